"""Notes where a simulation has got to, and starts another from there, on the same layout or one like it.

Every train begins at a stand, wholly on one station track or block. One that was on the points is put on the track or
line that it was running into.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Literal

from ctc.interlocking.interlocking import Interlocking
from ctc.layout.elements import Line, Platform, Segment, Track
from ctc.layout.road import OUTSIDE, Visit
from ctc.model.messages import Control, IndicationKind, State
from ctc.model.situation import DepotTrain, Situation, Whereabouts
from ctc.simulator.equipment.lineside import Lineside
from ctc.simulator.incidents import Incidents
from ctc.simulator.path import Path
from ctc.simulator.trains.depot import Depot
from ctc.simulator.trains.driver import Driver
from ctc.simulator.trains.journey import Journey, can_be_run

STEP_M = 200  # A position is noted this closely, so that it does not change every second.
_SWITCHES = (
    IndicationKind.FOLLOW,
    IndicationKind.SHUNT,
    IndicationKind.MAINTENANCE,
    IndicationKind.CALL,
    IndicationKind.DEPARTURE,
)


def situation_of(lineside: Lineside, depot: Depot, incidents: Incidents) -> Situation:
    states: dict[str, Literal["waiting", "running", "cancelled"]] = dict.fromkeys(depot.cancelled, "cancelled")
    states |= dict.fromkeys(depot.unfinished(), "waiting")
    states |= dict.fromkeys(depot.drivers, "running")
    trains = (
        DepotTrain(
            number, journey.train, states.get(number, "finished"), depot.forms.get(number, ""), journey.curtailed
        )
        for number, journey in depot.journeys.items()
    )
    found = (_whereabouts(lineside, driver) for driver in depot.drivers.values())
    return Situation(tuple(trains), tuple(found), tuple(_controls(lineside.interlocking)), incidents.still_to_act())


def _controls(interlocking: Interlocking) -> Iterator[Control]:
    """In the order in which they can be given. Blocks are left to the centre, which asks for each again."""
    relays = interlocking.relays
    for line, forward in relays.forward.items():
        yield Control(IndicationKind.DIRECTION, line, State.FORWARD if forward else State.BACKWARD)
    for points, lie in relays.ordered.items():
        if lie.value != State.NORMAL:
            yield Control(IndicationKind.POINTS, points, State(lie.value))
    for route, locking in relays.lockings.items():
        if locking.state in (State.SETTING, State.LOCKED):
            yield Control(IndicationKind.ROUTE, route, State.LOCKED)
    for lamp in (*_SWITCHES, IndicationKind.MODE):
        at_rest = State.AUTOMATIC if lamp is IndicationKind.MODE else State.OFF
        yield from (Control(lamp, key, state) for key, state in relays.lamps[lamp].items() if state is not at_rest)


def _whereabouts(lineside: Lineside, driver: Driver) -> Whereabouts:
    layout, path, journey = lineside.layout, driver.path, driver.journey
    piece = next((piece for piece in path.pieces[path.head :] if piece.segment), None)
    if piece is None and path.pieces[-1].circuit == OUTSIDE:
        piece = path.pieces[-2]
    if piece and piece.segment:
        segment, forward = piece.segment, piece.forward
        along_m = _starts_m(segment, forward)[piece.circuit]
        along_m += max(0.0, driver.position_m - piece.start_m) // STEP_M * STEP_M
    else:  # It waits at a second home or starting signal, and is put back.
        route = path.pieces[path.head].route
        assert route is not None
        way = next(way for ways in layout.ways_from.values() for way in ways if route in way.routes)
        segment, forward = layout.segments[way.origin], way.origin_forward
        along_m = segment.length_m
    last = journey.visits[-1]
    standing = last.segment is segment and (driver.is_standing or isinstance(segment, Track))
    return Whereabouts(
        driver.number, segment.id, forward, along_m, len(journey.visits), last.arrival_s, standing, journey.on_course
    )


def _starts_m(segment: Segment, forward: bool) -> dict[str, float]:
    if isinstance(segment, Track):
        return {segment.circuit: 0.0}
    found: dict[str, float] = {}
    at_m = 0.0
    for block in segment.blocks_along(forward):
        found[block.circuit], at_m = at_m, at_m + block.length_m
    return found


def resume(
    situation: Situation,
    now_s: float,
    lineside: Lineside,
    depot: Depot,
    incidents: Incidents,
    advance: Callable[[float], None],
) -> list[str]:
    """Into a simulator that has no trains. Returns the running trains that there is no place for, and so are gone."""
    layout, interlocking = lineside.layout, lineside.interlocking
    lamps = interlocking.relays.lamps
    controls = [control for control in situation.controls if control.element in lamps[control.lamp]]
    for control in controls:
        if control.lamp is IndicationKind.DIRECTION:  # An admission turns a line, and soon lapses.
            interlocking.admit(control.element, control.state is State.FORWARD, 0.0)
        elif control.lamp is IndicationKind.POINTS:
            interlocking.control(control, 0.0)
    advance(0.0)
    for each in situation.trains:
        if can_be_run(layout, each.train) and interlocking.approaches.cover(each.train.train_class):
            depot.recall(each)
    # The incidents begin at their own times, while the railway is still empty.
    for incident in situation.incidents:
        incidents.book(incident)
    advance(now_s)
    for where in sorted(situation.whereabouts, key=lambda where: -where.along_m):
        if journey := depot.journeys.get(where.number):
            _place(lineside, depot, journey, where)
    for control in controls:
        if control.lamp not in (IndicationKind.DIRECTION, IndicationKind.POINTS):
            interlocking.control(control, now_s)
    for number in depot.journeys:
        depot.reconsider(number)
    return [where.number for where in situation.whereabouts if where.number not in depot.drivers]


def _place(lineside: Lineside, depot: Depot, journey: Journey, where: Whereabouts) -> None:
    layout, train = lineside.layout, journey.train
    if (segment := layout.segments.get(where.segment)) is None:
        return
    if isinstance(segment, Line) and lineside.interlocking.relays.forward[segment.id] != where.forward:
        return
    path = Path(layout, train.train_class.length_m, segment, where.forward)
    made = train.calls[: max(1, where.calls)]
    places = [visit.place for visit in path.ahead]
    reached = made[-1].place in places and (where.standing or isinstance(segment, Line))
    behind = places.index(made[-1].place) + 1 if reached else 0
    last = path.ahead[behind - 1] if reached else None
    del path.ahead[:behind]
    rest_m = last.stop_m if last and where.standing else max(where.along_m, last.stop_m if last else 0) + 1
    rest_m = min([rest_m, path.pieces[-1].wait_m, segment.length_m, *(visit.stop_m - 1 for visit in path.ahead[:1])])
    head = sum(piece.start_m < rest_m for piece in path.pieces) - 1
    standing = where.standing and last is not None
    while head >= 0 and path.pieces[head].circuit in lineside.watch.trains:
        head, standing = head - 1, False
        rest_m = path.pieces[head].wait_m
    if head < 0:
        return
    del path.pieces[:head]
    journey.visits = [
        Visit(Platform(call.place, segment.number, 0), segment, 0, arrival_s=where.arrived_s) for call in made
    ]
    journey.unrecorded, journey.on_course = len(made), where.on_course
    if last:
        journey.visits[-1], last.arrival_s, last.stood = last, where.arrived_s, standing
    depot.put_back(journey, path, rest_m, standing)
    if trail := lineside.interlocking.relays.trails.get(path.pieces[0].circuit):
        trail.is_train = True
