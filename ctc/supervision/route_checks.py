"""The conditions of specification 4.4.5, as the centre checks them before it asks for a route.

Safety belongs to the interlocking. These checks only keep the centre from asking in vain, and let it say why.
"""

from __future__ import annotations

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
        shared = [circuit for circuit in route.circuits if circuit in other.circuits]
        if picture.state(IndicationKind.ROUTE, other.id) is State.USED:
            shared = [circuit for circuit in shared if picture.state(IndicationKind.LOCK, circuit) is not State.FREE]
        elif other.entrance == route.entrance:
            shared.append(route.entrance)
        if route.onto and route.onto == other.onto and route.onto in picture.layout.tracks:
            shared.append(route.onto)
        if shared:
            text = say("{route} is in the way", route=describe(other.id))
            return Refusal(Reason.CONFLICTING_ROUTE, text, (other.id, *shared))
    return None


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
    for circuit in route.circuits:
        if refusal := circuit_refusal(circuit, picture):
            return refusal
    return None


def _points_work(route: Route, picture: Picture) -> Refusal | None:
    for points, _ in route.points:
        if picture.state(IndicationKind.POINTS, points) in (State.FAILED, State.UNKNOWN):
            text = say("{points} have failed", points=picture.layout.describe(points))
            return Refusal(Reason.EQUIPMENT_FAILED, text, (points,))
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
    first = segment.blocks[0 if route.onto_forward else -1].circuit
    return _no_opposing_move(segment, route.onto_forward, picture) or circuit_refusal(first, picture)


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


def admission_refusal(segment_id: str, picture: Picture) -> Refusal | None:
    """A train can be placed only on a segment that is wholly clear, with no route set into it."""
    segment = picture.layout.segments[segment_id]
    if isinstance(segment, Track):
        circuits, places = [segment.circuit], [segment.place]
    else:
        circuits = [block.circuit for block in segment.blocks]
        places = [end.place for end in (segment.start, segment.finish) if end]
    for route in (route for place in places for route in picture.held_at[place].values()):
        if route.onto == segment_id:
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
        if points.circuit in route.circuits and not released:
            text = say("{points} are locked by {route}", points=describe(points_id), route=describe(route.id))
            return Refusal(Reason.POINTS_LOCKED, text, (route.id,))
    return None
