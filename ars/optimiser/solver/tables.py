"""A problem and the state of one search, as the flat tables that the kernels work on.

Operations are numbered through all trains. A schedule is nothing but a list of operations in the order in which
they start: that fixes each train's route and each resource's order, holds no deadlock, and implies the times.
"""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from ars.optimiser.solver.compiling import SOURCE_DIGEST
from ars.optimiser.solver.model import Problem

NONE = -1
NEVER = 2**60
END = 2**30  # A place after every place in a schedule.


def _record(times: str = "", numbers: str = "", reals: str = "") -> np.dtype[np.void]:
    kinds = ((times, "i8"), (reals, "f8"), (numbers, "i4"))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


# Given: the window, the duration, and its rows in the tables of uses, successors and terms.
# Running alone: it starts at `earliest`, and the rest of the run costs `base` and `slope` a second past `relaxed`.
# In the schedule: its `time` and `place`, its train's `previous` and `next`, and the train that it is `behind`,
# which it `waited` for that long (or had that long to spare, if negative). Started after `own_by` it costs its
# train `own_rate` a second, after `others_by` it costs other trains too, and after `must_by` it breaks a window.
OPERATION = _record(
    "lb ub duration time waited own_by others_by must_by earliest",
    "train use use_end successor successor_end term term_end place previous next behind label",
    "own_rate others_rate base slope relaxed toll",
)
USE = _record("release", "resource")
TERM = _record("threshold", reals="coeff increment")
# A train that is taken out keeps its events up to `cut_at`. It is `placed` if the kept schedule has it.
TRAIN = _record(numbers="entry exit latest cut_at placed out tries", reals="cost kept_cost")
# Its slots are the rows from `slot` to `slot_end`, in order.
RESOURCE = _record("free_at", "user slot slot_end")
# An operation holds a resource from the place `start` to the place `end`, and it is free again at `free_at`.
SLOT = _record("free_at", "start end op train")
# One way to reach an operation: at `time`, inserted at `place`, to be left by the place `limit` and by `must_by`.
# Staying on pushes the operation `ahead_of`, which needs `release` after us. The step here cost the train
# `pushed` a `charge`, and `last_push` is the latest label on the way that pushed anyone.
LABEL = _record(
    "time must_by release",
    "op place limit parent sibling ahead_of pushed last_push depth beaten",
    "cost charge rank",
)
KEPT = _record("time waited", "op behind")
STATE = _record(
    "random work moves count kept_count best_count missing labels queued removed holding step",
    reals=f"kept_cost best_cost floor source_{SOURCE_DIGEST[:12]}",
)


class Tables(NamedTuple):
    ops: Any
    uses: Any
    successors: Any
    terms: Any
    trains: Any
    turns: Any  # The trains in the order in which they are first placed.
    resources: Any
    slots: Any
    labels: Any
    queue: Any  # A heap of labels.
    removed: Any  # The trains that the present move takes out.
    order: Any  # The schedule that is being changed.
    kept: Any  # The schedule that the search stands on.
    best: Any
    state: Any

    def copy(self) -> Tables:
        return Tables(*(table.copy() for table in self))

    def as_lists(self) -> Tables:
        """A copy that interpreted kernels read many times faster than they would read arrays."""
        return Tables(*map(_as_list, self))


def _as_list(table: Any) -> list[Any]:
    if not (names := table.dtype.names):
        return list(table.tolist())
    return [SimpleNamespace(**dict(zip(names, row, strict=True))) for row in table.tolist()]


def _table(kind: np.dtype[np.void], rows: int, **columns: Any) -> Any:
    table = np.zeros(rows, kind)
    for name, column in columns.items():
        table[name] = column
    return table.view(np.dtype((np.record, kind)))


def _spans(name: str, sizes: Any) -> dict[str, Any]:
    ends = np.cumsum(sizes)
    return {name: ends - sizes, f"{name}_end": ends}


def pack(problem: Problem) -> Tables:
    """The tables of a problem that has at least one train."""
    sizes = [len(train) for train in problem.trains]
    entries = np.cumsum(sizes) - sizes
    flat = [op for train in problem.trains for op in train]
    used = [use for op in flat for use in op.resources]
    numbers: dict[str, int] = {}
    resources = np.array([numbers.setdefault(use.resource, len(numbers)) for use in used], np.int64)
    priced = entries[[term.train for term in problem.objective]] + np.array(
        [term.operation for term in problem.objective], np.int64
    )
    terms = _table(
        TERM,
        len(priced),
        threshold=[term.threshold for term in problem.objective],
        coeff=[term.coeff for term in problem.objective],
        increment=[term.increment for term in problem.objective],
    )
    branches = [len(op.successors) for op in flat]
    ops = _table(
        OPERATION,
        len(flat),
        lb=[op.start_lb for op in flat],
        ub=[NEVER if op.start_ub is None else op.start_ub for op in flat],
        duration=[op.min_duration for op in flat],
        train=np.repeat(np.arange(len(sizes)), sizes),
        **_spans("use", [len(op.resources) for op in flat]),
        **_spans("successor", branches),
        **_spans("term", np.bincount(priced, minlength=len(flat))),
    )
    successors = np.array([successor for op in flat for successor in op.successors], np.int64)
    labels = 2 * len(sizes) + 100 * max(sizes) + 2000
    return Tables(
        ops=ops,
        uses=_table(USE, len(used), resource=resources, release=[use.release_time for use in used]),
        successors=(successors + np.repeat(entries[ops["train"]], branches)).astype(np.int32),
        terms=terms[np.argsort(priced, kind="stable")],
        trains=_table(TRAIN, len(sizes), entry=entries, exit=entries + sizes - 1, cut_at=NONE),
        turns=np.array(sorted(range(len(sizes)), key=lambda train: _urgency(problem, train)), np.int32),
        resources=_table(RESOURCE, len(numbers), **_spans("slot", np.bincount(resources))),
        slots=_table(SLOT, len(used)),
        labels=_table(LABEL, labels),
        queue=np.zeros(labels, np.int32),
        removed=np.zeros(len(sizes), np.int32),
        order=np.zeros(len(flat), np.int32),
        kept=_table(KEPT, len(flat)),
        best=_table(KEPT, len(flat)),
        state=_table(STATE, 1, best_cost=np.inf),
    )


def _urgency(problem: Problem, train: int) -> tuple[int, int]:
    """Trains that cannot wait off the railway come first, and then the others as they arrive."""
    first = next((op for op in problem.trains[train] if op.resources), problem.trains[train][0])
    return NEVER if first.start_ub is None else first.start_ub, first.start_lb
