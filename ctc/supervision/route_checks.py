"""The conditions of specification 4.4.5, as the centre checks them before it asks for a route.

Safety belongs to the interlocking. These checks only keep the centre from asking in vain, and let it say why.
"""

from __future__ import annotations

from collections.abc import Iterator

from ctc.base.refusal import Reason, Refusal
from ctc.base.text import say
from ctc.layout.elements import Line, Route, Track
from ctc.model.messages import IndicationKind, State
from ctc.supervision.picture import Picture


def route_refusal(route: Route, picture: Picture, *, automatic: bool) -> Refusal | None:
    return (
        station_refusal(route.place, picture, automatic=automatic)
        or _no_route_conflicts(route, picture)
        or _circuits_are_clear(route, picture)
        or _points_work(route, picture)
        or _station_is_not_given_up(route.place, picture)
        or _destination_is_open(route, picture)
    )


def station_refusal(place: str, picture: Picture, *, automatic: bool = False) -> Refusal | None:
    """The ARS works a station in CPU mode only, and a dispatcher in CPU or CTC mode."""
    mode = picture.state(IndicationKind.MODE, place)
    if mode is State.AUTOMATIC or (mode is State.CENTRAL and not automatic):
        return None
    name = picture.layout.describe(place)
    if mode is State.UNKNOWN:
        return Refusal(Reason.NO_INDICATION, say("the link to {place} is down", place=name), (place,))
    if mode is State.LOCAL:
        return Refusal(Reason.WRONG_MODE, say("{place} is in Local mode", place=name), (place,))
    return Refusal(Reason.WRONG_MODE, say("{place} is worked by the dispatcher", place=name), (place,))


def _no_route_conflicts(route: Route, picture: Picture) -> Refusal | None:
    describe = picture.layout.describe
    for other in picture.held_at[route.place].values():
        if other is route:
            return Refusal(Reason.ALREADY, say("{route} is already set", route=describe(route.id)), (route.id,))
        shared: list[str] = [circuit for circuit in route.circuits if circuit in other.circuits]
        if picture.state(IndicationKind.ROUTE, other.id) is State.USED:
            shared = [circuit for circuit in shared if picture.state(IndicationKind.LOCK, circuit) is not State.FREE]
        elif other.entrance == route.entrance:
            shared.append(route.entrance)
        if route.onto and route.onto == other.onto and route.onto in picture.layout.tracks:
            shared.append(route.onto)
        if picture.layout.drawn:
            shared += _fouled(route, other, picture)
        if shared:
            text = say("{route} is in the way", route=describe(other.id))
            return Refusal(Reason.CONFLICTING_ROUTE, text, (other.id, *shared))
    return None


def _fouled(route: Route, other: Route, picture: Picture) -> Iterator[str]:
    """What two routes cannot both have, besides their own circuits: overlaps, tracks run over, and flank points."""
    layout = picture.layout
    used = picture.state(IndicationKind.ROUTE, other.id) is State.USED
    locked = [it for it in other.circuits if not used or picture.state(IndicationKind.LOCK, it) is not State.FREE]
    mine, theirs = layout.reads_into(route), layout.reads_into(other)
    yield from (circuit for circuit in mine if circuit in locked)
    yield from (circuit for circuit in route.circuits if circuit in theirs)
    if other.entrance != route.exit:
        yield from (circuit for circuit in route.overlap if circuit in locked or circuit in theirs)
    if route.entrance != other.exit:
        yield from (circuit for circuit in other.overlap if circuit in route.circuits or circuit in mine)
    lies = dict(route.points)
    for points, lie in other.points:
        circuit = layout.points[points].circuit
        if lies.get(points, lie) is not lie and (circuit in locked or circuit not in other.circuits):
            yield points


def circuit_refusal(circuit: str, picture: Picture) -> Refusal | None:
    state = picture.state(IndicationKind.TRACK, circuit)
    if state is State.CLEAR:
        return None
    segment = picture.layout.segment_of.get(circuit)
    name = picture.layout.describe(segment.id if isinstance(segment, Track) else circuit)
    if state is State.UNKNOWN:
        return Refusal(Reason.NO_INDICATION, say("there is no indication from {track}", track=name), (circuit,))
    return Refusal(Reason.OCCUPIED, say("{track} is occupied", track=name), (circuit,))


def _circuits_are_clear(route: Route, picture: Picture) -> Refusal | None:
    for circuit in route.circuits + route.overlap:
        if refusal := circuit_refusal(circuit, picture):
            return refusal
    for track in filter(None, map(picture.layout.segment_of.get, route.circuits)):
        if refusal := _is_not_blocked(track.id, picture):
            return refusal
    return None


def _points_work(route: Route, picture: Picture) -> Refusal | None:
    for points, lie in route.points:
        if (state := picture.state(IndicationKind.POINTS, points)) in (State.FAILED, State.UNKNOWN):
            text = say("{points} have failed", points=picture.layout.describe(points))
            return Refusal(Reason.EQUIPMENT_FAILED, text, (points,))
        circuit = picture.layout.points[points].circuit
        if circuit not in route.circuits and state != lie.value and (refusal := circuit_refusal(circuit, picture)):
            return refusal
    return None


def _station_is_not_given_up(place: str, picture: Picture) -> Refusal | None:
    if is_on(IndicationKind.SHUNT, place, picture):
        return Refusal(Reason.SHUNTING, say("{place} is shunting", place=picture.layout.describe(place)), (place,))
    if is_on(IndicationKind.MAINTENANCE, place, picture):
        text = say("{place} is under maintenance", place=picture.layout.describe(place))
        return Refusal(Reason.MAINTENANCE, text, (place,))
    return None


def is_on(lamp: IndicationKind, element: str, picture: Picture) -> bool:
    """Whether a lamp is lit, or has been asked to light."""
    return picture.state(lamp, element) in (State.ON, State.PENDING) or picture.asked(lamp, element) is State.ON


def _destination_is_open(route: Route, picture: Picture) -> Refusal | None:
    if route.onto is None:
        return None
    segment = picture.layout.segments[route.onto]
    if refusal := _is_not_blocked(segment.id, picture):
        return refusal
    if isinstance(segment, Track):
        return circuit_refusal(segment.circuit, picture)
    refusals = (circuit_refusal(circuit, picture) for circuit in picture.layout.reads_into(route))
    return _no_opposing_move(segment, route.onto_forward, picture) or next(filter(None, refusals), None)


def _is_not_blocked(segment: str, picture: Picture) -> Refusal | None:
    if is_on(IndicationKind.BLOCK, segment, picture):
        return Refusal(Reason.BLOCKED, say("{track} is blocked", track=picture.layout.describe(segment)), (segment,))
    return None


def _no_opposing_move(line: Line, forward: bool, picture: Picture) -> Refusal | None:
    describe = picture.layout.describe
    if far := line.exit_end(forward):
        for other in picture.held_at[far.place].values():
            if other.onto == line.id and other.onto_forward != forward:
                text = say("{route} is set the other way", route=describe(other.id))
                return Refusal(Reason.OPPOSING_DIRECTION, text, (other.id, line.id))
    if picture.state(IndicationKind.DIRECTION, line.id) is not (State.FORWARD if forward else State.BACKWARD):
        for block in line.blocks:
            if refusal := circuit_refusal(block.circuit, picture):
                if refusal.reason is Reason.NO_INDICATION:
                    return refusal
                text = say("{line} is occupied in the other direction", line=describe(line.id))
                return Refusal(Reason.OPPOSING_DIRECTION, text, (block.circuit, line.id))
    return None


def admission_refusal(segment_id: str, forward: bool, blocks: int, picture: Picture) -> Refusal | None:
    """A train can be placed only where no route leads. It needs a whole line, unless that is set its way already."""
    segment, circuits = picture.layout.segments[segment_id], picture.layout.circuits_of(segment_id, forward)
    if isinstance(segment, Track):
        places = [segment.place]
    else:
        places = [end.place for end in (segment.start, segment.finish) if end]
        if blocks and picture.state(IndicationKind.DIRECTION, segment_id) is (
            State.FORWARD if forward else State.BACKWARD
        ):
            del circuits[blocks:]
    for route in (route for place in places for route in picture.held_at[place].values()):
        if route.onto == segment_id or circuits[0] in route.circuits + route.overlap:
            text = say("{route} is in the way", route=picture.layout.describe(route.id))
            return Refusal(Reason.CONFLICTING_ROUTE, text, (route.id,))
    refusals = (circuit_refusal(circuit, picture) for circuit in circuits)
    return _is_not_blocked(segment_id, picture) or next(filter(None, refusals), None)


def throw_refusal(points_id: str, picture: Picture) -> Refusal | None:
    points, describe = picture.layout.points[points_id], picture.layout.describe
    refusal = station_refusal(points.place, picture) or _station_is_not_given_up(points.place, picture)
    if refusal := refusal or circuit_refusal(points.circuit, picture):
        return refusal
    for route in picture.held_at[points.place].values():
        released = picture.state(IndicationKind.ROUTE, route.id) is State.USED
        released = released and picture.state(IndicationKind.LOCK, points.circuit) is State.FREE
        within = points.circuit in route.circuits
        if not released if within else points_id in dict(route.points):
            text = say("{points} are locked by {route}", points=describe(points_id), route=describe(route.id))
            return Refusal(Reason.POINTS_LOCKED, text, (route.id,))
    return None
