"""The last resorts of tracking, for a number long without a train, or trains out of the plan's order.

Several faults together can leave a number ahead of its train, or with no route to follow it by. They can also hide
that its train never left the depot, or that it has finished.
"""

from __future__ import annotations

from math import inf

from ars.plan.steps import Run
from ars.tracking.numbering import Numbering
from ars.tracking.progress import Follower
from ars.traffic.life import Event
from ars.traffic.positions import Tracked
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.text import say
from ctc.layout.elements import Line, Segment
from ctc.model.alarms import AlarmKind
from ctc.model.messages import IndicationKind, State

LOST_S = 120
GONE_S = 1200
STEADY_S = 20
MOST_STAGES = 4
MOST_READMISSIONS = 5


def find_lost_train(traffic: Traffic, numbering: Numbering, follower: Follower, working: Working) -> None:
    tracked, now_s = working.tracked, traffic.now_s
    if tracked and not tracked.seen and working.offered and tracked.hops:
        _make_way_for_admission(traffic, tracked)
    elif tracked and not tracked.seen and working.admitted:
        _join_stray_ahead(traffic, numbering, working, tracked)
    if tracked is None or not tracked.lost or now_s < tracked.lost_s + LOST_S or working.at < 0:
        return
    long_gone = now_s >= tracked.lost_s + GONE_S
    if _join_stray(traffic, numbering, working) or (
        long_gone and _take_over_at_terminus(traffic, numbering, follower, working)
    ):
        return
    displaced = long_gone and working.at > 0 and traffic.tracker.is_displaced(tracked)
    if not (displaced or _has_clear_signal(traffic, tracked)) or not working.run:
        return
    if working.at == 0 and not any(hop.used for hop in tracked.hops):
        if tracked.readmissions >= MOST_READMISSIONS:
            _take_as_finished(traffic, follower, working, working.run)
        elif not working.formed:
            _make_way_for_admission(traffic, tracked)
    elif long_gone and working.at == len(working.run.running.stages) - 2:
        _take_as_finished(traffic, follower, working, working.run)


def _take_as_finished(traffic: Traffic, follower: Follower, working: Working, run: Run) -> None:
    place = run.running.train.calls[-1].place
    follower.take_as_ended(working, run)
    text = say(
        "{train} vanished outside {place}, and is taken to have finished there: check this",
        train=working.number,
        place=traffic.layout.describe(place),
    )
    traffic.alarms.sound(AlarmKind.OVERDUE, working.number, place, text, traffic.now_s)


def restore_order(traffic: Traffic, numbering: Numbering, working: Working) -> None:
    """Late indications can let two trains onto a line in the opposite order to the plan's. The plan gives way."""
    tracked = working.tracked
    if tracked is None or tracked.signal is None or working.run is None or working.at < 0:
        return
    behind = working.run.steps[working.at].behind
    if behind and behind.passed and not behind.exit.passed and isinstance(behind.segment, Line):
        other = traffic.of_run[behind.run]
        if other.tracked and not other.tracked.lost and other.tracked is traffic.tracker.next_at(tracked.signal):
            numbering.attach(other, other.tracked)


def _has_clear_signal(traffic: Traffic, tracked: Tracked) -> bool:
    """A train that was only hidden would go on, and be seen."""
    route = next((hop.route for hop in tracked.hops if hop.gate > tracked.head), None)
    return (
        route is not None
        and traffic.picture.state(IndicationKind.ROUTE, route.id) is State.LOCKED
        and traffic.picture.state(IndicationKind.SIGNAL, route.entrance) not in (State.STOP, State.UNKNOWN)
    )


def _make_way_for_admission(traffic: Traffic, tracked: Tracked) -> None:
    """The train has not come, and cannot while a route is set from its track. It is admitted once those are gone."""
    if all(hop.route.id in traffic.own_routes for hop in tracked.hops):
        for hop in tracked.hops:
            hop.cancelled = True
            traffic.cancel_route(hop.route)
        tracked.lost_s, tracked.readmissions = traffic.now_s, tracked.readmissions + 1


def _join_stray(traffic: Traffic, numbering: Numbering, working: Working) -> bool:
    now_s = traffic.now_s
    rivals = [other for train, other in traffic.of_tracked.items() if train.lost and other is not working]
    for circuit, since_s in traffic.tracker.strays.items():
        segment = traffic.layout.segment_of.get(circuit)
        found = _on_course(traffic, working, segment) if segment and now_s >= since_s + STEADY_S else None
        if segment and found and all((_on_course(traffic, other, segment) or found) >= found for other in rivals):
            _move(traffic, numbering, working, segment, found[1], circuit)
            return True
    return False


def _join_stray_ahead(traffic: Traffic, numbering: Numbering, working: Working, tracked: Tracked) -> None:
    """A train that starts at a halt needs no signal, so it can run on with its admission unseen."""
    placed_s, strays = tracked.entered_s.get(tracked.head, traffic.now_s), traffic.tracker.strays
    if any(other.lost for other in traffic.of_tracked):
        return
    for circuit in traffic.layout.circuits_of(tracked.segment.id, tracked.forward)[tracked.head + 1 :]:
        if placed_s < strays.get(circuit, inf) < traffic.now_s - LOST_S:
            _move(traffic, numbering, working, tracked.segment, tracked.forward, circuit)
            return


def _take_over_at_terminus(traffic: Traffic, numbering: Numbering, follower: Follower, working: Working) -> bool:
    """A train that is never taken off at its last stop may be the lost one, under the number of one that finished."""
    for tracked, other in traffic.of_tracked.items():
        if not tracked.lost and traffic.now_s >= _ended_s(other) + GONE_S:
            segment, circuit = tracked.position()[0], tracked.path[tracked.head]
            if found := _on_course(traffic, working, segment):
                follower.retire(other, Event.ENDED)
                _move(traffic, numbering, working, segment, found[1], circuit)
                return True
    return False


def _ended_s(working: Working) -> float:
    """When it came to its last stop, or should have if that is a halt."""
    stages = working.run.running.stages if working.run else ()
    if actual := working.actuals.get(len(stages) - 1):
        return actual.arrival_s
    return working.expected_s if stages and working.at == len(stages) - 1 and stages[-1].on_line else inf


def _move(
    traffic: Traffic, numbering: Numbering, working: Working, segment: Segment, forward: bool, circuit: str
) -> None:
    numbering.relocate(working, segment, forward, circuit)
    text = say(
        "{train} was lost, and has been moved to {track}: check its number",
        train=working.number,
        track=traffic.layout.describe(segment.id),
    )
    traffic.alarms.sound(AlarmKind.OVERDUE, working.number, segment.place, text, traffic.now_s)


def _on_course(traffic: Traffic, working: Working, segment: Segment) -> tuple[int, bool] | None:
    """How many stages a segment is from where a train is thought to be, and which way it would face there."""
    direction = traffic.picture.state(IndicationKind.DIRECTION, segment.id) if isinstance(segment, Line) else None
    found = [
        (abs(index - working.at), choice.forward != stage.reverses)
        for index, stage in enumerate(working.run.running.stages if working.run else ())
        if abs(index - working.at) <= MOST_STAGES
        for choices in stage.choices.values()
        for choice in choices
        if choice.segment == segment.id and direction in (None, State.FORWARD if choice.forward else State.BACKWARD)
    ]
    return min(found, default=None)
