"""The centre's whole state as plain data. A centre that is restored from it goes on exactly as the first would have."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import MISSING, fields
from functools import partial
from heapq import heapify
from inspect import ismethod
from itertools import pairwise
from typing import Any

from msgspec import Struct

from ars.centre import Centre, Policy
from ars.journal import inventory
from ars.journal.records import Header
from ars.journal.references import Codec, Codecs, Table, hints
from ars.plan.steps import Run, Step
from ars.tracking import Hop, Tracked
from ars.working import Working
from ctc.layout.elements import Line, Route, Track
from ctc.layout.layout import Layout, Way
from ctc.train import Train
from timetable.course import Choice
from timetable.running import running

_WHOLE = (Working, Tracked, Hop)  # Each refers only to those after it.

# A step: its choice, time, whether it is forward, short, granted and passed, and the step that decides its time.
_Step = tuple[int | None, int, bool, bool, bool, bool, tuple[int, int] | None]
# A timer: its time and number, the part of the centre and the method to call, and the arguments.
_Timer = tuple[float, int, str, str, list[Any]]


class _Run(Struct, frozen=True, array_like=True):
    train: int
    steps: list[_Step]
    fields: dict[str, Any]


class Checkpoint(Struct, frozen=True):
    """Things refer to each other by their positions in these lists. `queues` has each segment's order of steps."""

    attributes: dict[str, Any]
    timers: list[_Timer]
    whole: list[list[dict[str, Any]]]
    runs: list[_Run]
    queues: dict[str, list[tuple[int, int]]]
    choices: list[Any]
    trains: list[Train]


def at_rest(centre: Centre) -> bool:
    """Whether no day is half planned. The rest of that work is the one thing that a checkpoint cannot hold."""
    return all(action != centre.rollover._plan for _, _, action in centre.traffic.timers._heap)


def capture(centre: Centre) -> Checkpoint:
    """Call it only between events."""
    links = _Links(centre.traffic.layout)
    codecs, runs = links.codecs, links.tables[Run]
    attributes = {path: codecs.of(kind).flatten(getattr(part, name)) for path, part, name, kind in _attributes(centre)}
    owners = {id(part): path for path, part in _parts(centre).items()}
    timers = [(*timer[:2], *_flat_action(timer[2], owners, codecs)) for timer in centre.traffic.timers._heap]
    whole = [[codecs.flatten_fields(thing, hints(kind)) for thing in links.tables[kind].things] for kind in _WHOLE]
    queues = {
        segment: [(runs.number(step.run), step.index) for step in queue.steps]
        for segment, queue in centre.traffic.plan.queues.items()
    }
    flat_runs = [_flat_run(run, links) for run in runs.things]
    choices = [links.choice.flatten(choice) for choice in links.tables[Choice].things]
    trains = links.tables[Train].things
    return Checkpoint(attributes, timers, whole, flat_runs, queues, choices, trains)


def restore(header: Header, checkpoint: Checkpoint) -> Centre:
    centre = Centre(header.layout, (), Policy(header.policy))
    traffic, links = centre.traffic, _Links(header.layout)
    codecs, tables = links.codecs, links.tables
    tables[Train].things += checkpoint.trains
    tables[Choice].things += map(links.choice.restore, checkpoint.choices)
    _restore_plan(centre, checkpoint, links)
    for kind, flat in zip(_WHOLE, checkpoint.whole, strict=True):
        tables[kind].things += (_blank(kind) for _ in flat)
    for kind, flat in zip(_WHOLE, checkpoint.whole, strict=True):
        for thing, data in zip(tables[kind].things, flat, strict=True):
            codecs.restore_fields(thing, hints(kind), data)
    for path, part, name, declared in _attributes(centre):
        if path in checkpoint.attributes:
            value = codecs.of(declared).restore(checkpoint.attributes[path])
            setattr(part, name, _refilled(getattr(part, name), value))
    parts = _parts(centre)
    traffic.timers._heap += ((*timer[:2], _action(timer, parts, codecs)) for timer in checkpoint.timers)
    heapify(traffic.timers._heap)
    return centre


class _Links:
    """How the parts of one checkpoint refer to each other, and to the layout."""

    def __init__(self, layout: Layout) -> None:
        self.tables: dict[type, Table] = {kind: Table() for kind in (*_WHOLE, Run, Choice, Train)}
        self._layout = layout
        segment = Codec(lambda segment: segment.id, layout.segments.__getitem__)
        elements: dict[type, Codec] = {
            Route: Codec(lambda route: route.id, layout.routes.__getitem__),
            Track: segment,
            Line: segment,
            Way: Codec(lambda way: (way.origin, way.origin_forward, [route.id for route in way.routes]), self._way),
        }
        self.choice = Codecs(elements).of(Choice)
        numbered = {kind: table.codec for kind, table in self.tables.items()}
        self.codecs = Codecs(elements | numbered | {Step: Codec(self.place_of, self.step_at)})

    def place_of(self, step: Step) -> tuple[int, int] | None:
        """None for a step that has left the plan."""
        steps = step.run.steps
        in_plan = step.index < len(steps) and steps[step.index] is step
        return (self.tables[Run].number(step.run), step.index) if in_plan else None

    def step_at(self, place: tuple[int, int] | None) -> Step | None:
        return None if place is None else self.tables[Run].things[place[0]].steps[place[1]]

    def _way(self, data: tuple[str, bool, list[str]]) -> Way:
        origin, forward, routes = data
        return next(way for way in self._layout.ways_from[origin, forward] if [r.id for r in way.routes] == routes)


def _flat_run(run: Run, links: _Links) -> _Run:
    choice, place_of = links.tables[Choice].number, links.place_of
    steps: list[_Step] = [
        (
            choice(s.choice) if s.choice else None,
            *(s.time_s, s.forward, s.short, s.granted, s.passed),
            place_of(s.cause) if s.cause else None,
        )
        for s in run.steps
    ]
    return _Run(links.tables[Train].number(run.running.train), steps, links.codecs.flatten_fields(run, inventory.RUN))


def _restore_plan(centre: Centre, checkpoint: Checkpoint, links: _Links) -> None:
    queues, choices, runs = centre.traffic.plan.queues, links.tables[Choice].things, links.tables[Run].things
    for flat in checkpoint.runs:
        runs.append(run := Run(running(centre.traffic.courses, checkpoint.trains[flat.train])))
        for index, (chosen, time_s, *flags, _) in enumerate(flat.steps):
            choice = None if chosen is None else choices[chosen]
            step = Step(run, index, choice, queues[choice.segment] if choice else None, time_s)
            step.forward, step.short, step.granted, step.passed = flags
            if index:
                step.prev, run.steps[-1].next = run.steps[-1], step
            run.steps.append(step)
    for run, flat in zip(runs, checkpoint.runs, strict=True):
        links.codecs.restore_fields(run, inventory.RUN, flat.fields)
        for step, data in zip(run.steps, flat.steps, strict=True):
            step.cause = links.step_at(data[-1])
    for segment, places in checkpoint.queues.items():
        order = queues[segment].steps = [runs[run].steps[index] for run, index in places]
        for ahead, behind in pairwise(order):
            ahead.behind, behind.ahead = behind, ahead


def _parts(centre: Centre) -> dict[str, object]:
    """By their paths from the centre. A policy may do without some."""
    parts: dict[str, object] = {"": centre}
    for path in (*inventory.CENTRE, *(f"{part}." for part in inventory.STATELESS)):
        owner = ""
        for name in path.split(".")[:-1]:
            if (part := getattr(parts[owner], name)) is None:
                break
            parts[owner := f"{owner}.{name}".lstrip(".")] = part
    return parts


def _attributes(centre: Centre) -> Iterator[tuple[str, object, str, object]]:
    parts = _parts(centre)
    for path, kind in inventory.CENTRE.items():
        owner, _, name = path.rpartition(".")
        if owner in parts:
            yield path, parts[owner], name, kind


def _flat_action(action: Any, owners: dict[int, str], codecs: Codecs) -> tuple[str, str, list[Any]]:
    """A timer is a method of a part, with its arguments. A plain function only brings the centre back to work."""
    method, arguments = (action.func, action.args) if isinstance(action, partial) else (action, ())
    if not ismethod(method):
        return "", "", []
    kinds = hints(method.__func__).values()
    flat = [codecs.of(kind).flatten(value) for kind, value in zip(kinds, arguments, strict=False)]
    return owners[id(method.__self__)], method.__name__, flat


def _action(timer: _Timer, parts: dict[str, object], codecs: Codecs) -> Callable[[], None]:
    _, _, owner, name, flat = timer
    if not name:
        return lambda: None
    method = getattr(parts[owner], name)
    kinds = hints(method.__func__).values()
    return partial(method, *(codecs.of(kind).restore(data) for kind, data in zip(kinds, flat, strict=False)))


def _blank(kind: Any) -> object:
    """A field that is newer than a checkpoint keeps its default."""
    return kind(*(None for each in fields(kind) if each.default is MISSING and each.default_factory is MISSING))


def _refilled(old: Any, new: Any) -> Any:
    """A dictionary stays the same object, since it may have a default or be shared between parts."""
    if not isinstance(old, dict):
        return new
    merged = {key: _refilled(old.get(key), value) for key, value in new.items()}
    old.clear()
    old.update(merged)
    return old
