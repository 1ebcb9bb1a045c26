"""The rules that a solution must keep. This shares nothing with the search, and checks all that leaves it."""

from __future__ import annotations

from collections.abc import Sequence

from ars.optimiser.solver.model import Event, Problem


class BrokenRule(ValueError):
    """A list of events is not a solution of the problem."""


def _broken(event: Event, cause: str) -> BrokenRule:
    return BrokenRule(f"train {event.train}, operation {event.operation}, time {event.time}: {cause}")


def check_order(problem: Problem, events: Sequence[Event]) -> None:
    """Whatever the times, each train that appears runs from entry to exit, and no two hold a resource at once."""
    latest: dict[int, Event] = {}
    holders: dict[str, int] = {}
    for event in events:
        if not (0 <= event.train < len(problem.trains) and 0 <= event.operation < len(problem.trains[event.train])):
            raise _broken(event, "the problem has no such operation")
        train = problem.trains[event.train]
        if previous := latest.get(event.train):
            if event.operation not in train[previous.operation].successors:
                raise _broken(event, f"it is no successor of operation {previous.operation}")
            for use in train[previous.operation].resources:
                holders.pop(use.resource, None)
        elif event.operation != 0:
            raise _broken(event, "a train must enter by operation 0")
        for use in train[event.operation].resources:
            if (holder := holders.setdefault(use.resource, event.train)) != event.train:
                raise _broken(event, f"train {holder} still holds {use.resource}")
        latest[event.train] = event
    for event in latest.values():
        if problem.trains[event.train][event.operation].successors:
            raise _broken(event, "the train stops short of its exit")


def cost_of(problem: Problem, events: Sequence[Event]) -> int:
    """The cost of a complete solution. Raises `BrokenRule` if it is not one."""
    check_order(problem, events)
    latest: dict[int, Event] = {}
    # The last train to leave each resource, and when others may follow. It has waited for all before it.
    released: dict[str, tuple[int, int]] = {}
    now = 0
    for event in events:
        train = problem.trains[event.train]
        op = train[event.operation]
        if event.time < now:
            raise _broken(event, "it is earlier than the event before it")
        now = event.time
        if now < op.start_lb or (op.start_ub is not None and now > op.start_ub):
            raise _broken(event, "it starts outside its window")
        if previous := latest.get(event.train):
            if now - previous.time < train[previous.operation].min_duration:
                raise _broken(event, f"operation {previous.operation} has not lasted long enough")
            for use in train[previous.operation].resources:
                free_at = released[use.resource][1] if use.resource in released else 0
                released[use.resource] = event.train, max(free_at, now + use.release_time)
        for use in op.resources:
            user, free_at = released.get(use.resource, (event.train, 0))
            if user != event.train and now < free_at:
                raise _broken(event, f"train {user} does not release {use.resource} until {free_at}")
        latest[event.train] = event
    for number in range(len(problem.trains)):
        if number not in latest:
            raise BrokenRule(f"train {number} never enters")
    times = {(event.train, event.operation): event.time for event in events}
    return sum(
        term.increment + term.coeff * late
        for term in problem.objective
        if (late := times.get((term.train, term.operation), -1) - term.threshold) >= 0
    )
