"""Splits a solution into changes that can be made one by one, and makes them on a plan that has since moved on."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import combinations

from ars.desk.advice import Revision
from ars.optimiser.situation import Orders
from ars.plan.pathing import last_granted
from ars.plan.plan import Plan
from ars.plan.steps import Queue, Run, Step
from timetable.course import Choice


class Outdated(Exception):
    """A route has been set, or the dispatcher has decided something, that a revision would undo."""


def revisions(before: Orders, after: Orders, links: Iterable[tuple[str, str]] = ()) -> list[Revision]:
    """Trains are revised together if they change order, if one takes the other's track, or if they share a set."""
    segment_of = {visit: segment for segment, order in before.items() for visit in order}
    moved = {visit for segment, order in after.items() for visit in order if segment_of[visit] != segment}
    groups = {train: {train} for train, _ in sorted(moved)}

    def join(one: str, other: str) -> None:
        joined = groups.get(one, {one}) | groups.get(other, {other})
        groups.update(dict.fromkeys(sorted(joined), joined))

    for segment, order in after.items():
        if order == (old := before.get(segment, [])):
            continue
        rank = {visit: position for position, visit in enumerate(old)}
        for one, other in combinations((visit for visit in order if visit in rank), 2):
            if rank[one] > rank[other]:
                join(one[0], other[0])
        gaps = [_gaps(visits, moved) for visits in (old, order)]
        for gap in gaps[0].keys() & gaps[1].keys():
            for train in gaps[0][gap] + gaps[1][gap]:
                join(train, gaps[0][gap][0])
    for arriving, leaving in links:
        if arriving in groups and leaving in groups:
            join(arriving, leaving)
    return [_revision_of(trains, after) for trains in sorted({tuple(sorted(group)) for group in groups.values()})]


def _gaps(order: list[tuple[str, int]], moved: set[tuple[str, int]]) -> dict[int, list[str]]:
    """The trains that come to a segment or leave it, by how many of those that stay are before them."""
    found: dict[int, list[str]] = {}
    staying = 0
    for visit in order:
        if visit in moved:
            found.setdefault(staying, []).append(visit[0])
        else:
            staying += 1
    return found


def _revision_of(trains: Iterable[str], orders: Orders) -> Revision:
    numbers = set(trains)
    used = [(segment, tuple(order)) for segment, order in orders.items() if any(t in numbers for t, _ in order)]
    return Revision(tuple(sorted(numbers)), tuple(used))


def merged(parts: Iterable[Revision]) -> Revision:
    """Revisions that came from one solution, as one."""
    parts = list(parts)
    orders = dict(order for part in parts for order in part.orders)
    return Revision(tuple(sorted({train for part in parts for train in part.trains})), tuple(sorted(orders.items())))


def revise(plan: Plan, runs: Mapping[str, Run], revision: Revision) -> None:
    """Call it in a trial, which must not be kept if this raises `Outdated` or `Deadlock`."""

    def step_of(train: str, stage: int) -> Step | None:
        run = runs.get(train)
        return run.steps[stage] if run and run.planned and stage < len(run.steps) - 1 else None

    targets: dict[Step, str] = {}
    for segment, visits in revision.orders:
        for train, stage in visits:
            if train in revision.trains:
                if (step := step_of(train, stage)) is None or segment not in plan.queues:
                    raise Outdated
                targets[step] = segment
    choices = {step: choice for train in revision.trains for step, choice in _choices(runs.get(train), targets).items()}
    queues = dict.fromkeys([*(step.queue for step in targets), *(plan.queues[s] for s in targets.values())])
    orders = {queue: [step for step in queue.steps if step not in targets] for queue in queues if queue}
    for segment, visits in revision.orders:
        queue = plan.queues[segment]
        _fit_in(queue, orders[queue], [step for visit in visits if (step := step_of(*visit))], targets)
    plan.rearrange(choices, orders, (runs[train] for train in revision.trains))
    if not all(_keeps_pins(runs[train]) for train in revision.trains) or any(map(_parts_a_set, orders.values())):
        raise Outdated
    plan.settle()


def _choices(run: Run | None, targets: Mapping[Step, str]) -> dict[Step, Choice]:
    if run is None:
        raise Outdated
    found: dict[Step, Choice] = {}
    for step in run.steps[:-1]:
        if step in targets or step.prev in found:
            prev = found.get(step.prev, step.prev.choice) if step.prev else None
            ways = run.running.stages[step.index].choices.get((prev.segment, prev.forward) if prev else None, ())
            ways = tuple(way for way in ways if way.segment == targets.get(step, step.segment.id))
            if step.choice in ways:
                continue
            if not ways or step.granted or ways[0] not in run.required.get(step.index, ways):
                raise Outdated
            found[step] = ways[0]
    return found


def _fit_in(queue: Queue, order: list[Step], wanted: list[Step], targets: Mapping[Step, str]) -> None:
    """Put each of the revised steps behind the nearest one that is to be before it. Granted steps stay first."""
    granted = queue.steps[: last_granted(queue.steps) + 1]
    order[:] = [*granted, *(step for step in order if not step.granted)]
    position, passed_over = len(granted), False
    for step in wanted:
        if step.granted:
            if passed_over and step.queue is queue:
                raise Outdated
        elif step in targets:
            order.insert(position, step)
            position, passed_over = position + 1, True
        elif step.queue is queue:
            position = max(position, order.index(step) + 1)


def _parts_a_set(order: list[Step]) -> bool:
    """Whether a train no longer starts straight after the one that forms it."""
    for step in order:
        run = step.run
        if run.formed_by and not step.index and step.ahead is not run.formed_by.steps[-2]:
            return True
    return False


def _keeps_pins(run: Run) -> bool:
    for pin in run.pins:
        if pin.first_stage < len(pin.first.steps) and pin.second_stage < len(pin.second.steps):
            first, second = pin.first.steps[pin.first_stage], pin.second.steps[pin.second_stage]
            if first.queue and first.queue is second.queue:
                order = first.queue.steps
                if order.index(first) > order.index(second):
                    return False
    return True
