"""How full each line is in each hour, by compression in the manner of UIC 406.

The trains that enter a line in an hour keep their order and their running times, and are pushed together until their
blocking times touch. The first is then put after the last once more. The time from it to itself is the occupation.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ars.plan.steps import LEAST_HEADWAY_S, ROUTE_SETTING_S
from ars.studies.blocking import Passage, overlapping
from ars.studies.checking.rehearsal import Rehearsal
from ctc.layout.elements import Line

HOUR_S = 3600


class Load(NamedTuple):
    """`hour` counts on past 23."""

    line: Line
    hour: int
    trains: tuple[str, ...]
    occupied_s: int

    @property
    def share(self) -> float:
        return self.occupied_s / HOUR_S


def loads(rehearsal: Rehearsal) -> list[Load]:
    """For each line, in the layout's order, the hours in which a train enters it."""
    blocking, found = rehearsal.runnings.blocking, []
    for queue in rehearsal.traffic.queues.values():
        if isinstance(queue.segment, Line):
            for hour, group in groupby(queue.steps, lambda step: max(0, step.time_s) // HOUR_S):
                steps = list(group)
                occupied_s = compressed_s([blocking.passage(step.run, step.index) for step in steps])
                found.append(Load(queue.segment, hour, tuple(step.run.number for step in steps), occupied_s))
    return found


def bottleneck(found: Sequence[Load]) -> Load:
    return max(found, key=lambda load: load.occupied_s)


def compressed_s(passages: Sequence[Passage]) -> int:
    return sum(headway_s(*pair) for pair in pairwise([*passages, passages[0]]))


def headway_s(first: Passage, second: Passage) -> int:
    """The least time from letting one train onto a line to letting on the next, with neither hindered."""
    if first.forward != second.forward:
        return first.free_s + ROUTE_SETTING_S
    return max([LEAST_HEADWAY_S, *(one.end_s - other.start_s for one, other in overlapping(first, second))])
