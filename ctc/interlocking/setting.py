"""What must hold before the interlocking obeys a control (specification 4.4.5), or admits a train."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ctc.base.refusal import Reason, Refusal
from ctc.base.text import say
from ctc.interlocking.relays import Relays, first_refusal
from ctc.layout.elements import Route
from ctc.model.messages import Control, IndicationKind, State


class Request(NamedTuple):
    """A control, the place that it is for, and whether it comes from that place's own panel."""

    control: Control
    place: str
    local: bool


class Admission(NamedTuple):
    segment: str
    forward: bool
    blocks: int = 0


def centre_has_control(relays: Relays, request: Request) -> Refusal | None:
    if (
        not request.local
        and request.control.lamp in (IndicationKind.ROUTE, IndicationKind.POINTS)
        and relays.is_local(request.place)
    ):
        text = say("{place} is in Local mode", place=relays.name(request.place))
        return Refusal(Reason.WRONG_MODE, text, (request.place,))
    return None


def local_panel_has_control(relays: Relays, request: Request) -> Refusal | None:
    """While shunting is permitted the station throws its own points, in any mode (specification 1.2(6))."""
    shunting = request.control.lamp is IndicationKind.POINTS and relays.is_on(IndicationKind.SHUNT, request.place)
    if request.local and not (relays.is_local(request.place) or shunting):
        text = say("{place} is not in Local mode", place=relays.name(request.place))
        return Refusal(Reason.WRONG_MODE, text, (request.place,))
    return None


def departure_is_permitted_by_centre(relays: Relays, request: Request) -> Refusal | None:
    if request.local and request.control.lamp is IndicationKind.DEPARTURE:
        return Refusal(Reason.NO_PERMISSION, say("Only the centre can permit a departure"), (request.control.element,))
    return None


def points_are_not_given_to_shunters(relays: Relays, request: Request) -> Refusal | None:
    return (
        _shunting(relays, request.place)
        if request.control.lamp is IndicationKind.POINTS and not request.local
        else None
    )


def points_are_not_given_to_maintainers(relays: Relays, request: Request) -> Refusal | None:
    return (
        _maintenance(relays, request.place)
        if request.control.lamp is IndicationKind.POINTS and not request.local
        else None
    )


AUTHORITY = (
    centre_has_control,
    local_panel_has_control,
    departure_is_permitted_by_centre,
    points_are_not_given_to_shunters,
    points_are_not_given_to_maintainers,
)


def points_are_heard_from(relays: Relays, points: str) -> Refusal | None:
    """Points that report that they are not detected may be thrown, since that can be all that they need."""
    return _failed(relays, points) if relays.lamps[IndicationKind.POINTS][points] is State.UNKNOWN else None


def points_are_unlocked(relays: Relays, points: str) -> Refusal | None:
    """A route locks the points that it needs, and all others in its circuits."""
    in_circuit = relays.circuit_locks.get(relays.layout.points[points].circuit)
    if holder := in_circuit or next(iter(relays.points_locks[points]), None):
        text = say("{points} are locked by {route}", points=relays.name(points), route=relays.name(holder.route.id))
        return Refusal(Reason.POINTS_LOCKED, text, (points, holder.route.id))
    return None


def points_are_unoccupied(relays: Relays, points: str) -> Refusal | None:
    return first_occupied(relays, (relays.layout.points[points].circuit,))


MOVING_POINTS = (points_are_heard_from, points_are_unlocked, points_are_unoccupied)


def route_is_free(relays: Relays, route: Route) -> Refusal | None:
    if route.id in relays.lockings:
        return Refusal(Reason.ALREADY, say("{route} is already set", route=relays.name(route.id)), (route.id,))
    return None


def nobody_is_shunting(relays: Relays, route: Route) -> Refusal | None:
    return _shunting(relays, route.place)


def nobody_is_maintaining(relays: Relays, route: Route) -> Refusal | None:
    return _maintenance(relays, route.place)


def target_is_open(relays: Relays, route: Route) -> Refusal | None:
    return _blocked(relays, route.onto) if route.onto else None


def tracks_on_the_way_are_open(relays: Relays, route: Route) -> Refusal | None:
    """A route runs right over a track that has no signal for its direction."""
    for track in filter(None, map(relays.layout.segment_of.get, route.circuits)):
        if refusal := _blocked(relays, track.id) or _awaited(relays, track.id):
            return refusal
    return None


def overlap_is_clear(relays: Relays, route: Route) -> Refusal | None:
    return first_occupied(relays, route.overlap)


def overlap_is_unlocked(relays: Relays, route: Route) -> Refusal | None:
    """Except by the route that the train will take next."""
    holders = ((circuit, relays.circuit_locks.get(circuit)) for circuit in route.overlap)
    return _first_locked(relays, (circuit for circuit, by in holders if by and by.route.entrance != route.exit))


def no_other_overlap_is_fouled(relays: Relays, route: Route) -> Refusal | None:
    if not relays.overlaps:
        return None
    return _first_overlap(relays, route.circuits + relays.layout.reads_into(route), route.entrance)


def circuits_are_clear(relays: Relays, route: Route) -> Refusal | None:
    return first_occupied(relays, route.circuits)


def circuits_are_unlocked(relays: Relays, route: Route) -> Refusal | None:
    return _first_locked(relays, route.circuits)


def points_are_working(relays: Relays, route: Route) -> Refusal | None:
    for points, _ in route.points:
        if relays.lamps[IndicationKind.POINTS][points] is State.FAILED:
            return _failed(relays, points)
    return None


def points_can_be_set(relays: Relays, route: Route) -> Refusal | None:
    """Unknown points count as having to move, since nobody knows how they lie."""
    for points, lie in route.points:
        if relays.must_move(points, lie) and (refusal := first_refusal(MOVING_POINTS, relays, points)):
            return refusal
    return None


def station_track_is_clear(relays: Relays, route: Route) -> Refusal | None:
    return first_occupied(relays, relays.beyond(route)) if route.onto in relays.layout.tracks else None


def station_track_is_unlocked(relays: Relays, route: Route) -> Refusal | None:
    return _first_locked(relays, relays.beyond(route)) if route.onto in relays.layout.tracks else None


def no_train_is_being_admitted(relays: Relays, route: Route) -> Refusal | None:
    return _awaited(relays, route.onto) if route.onto else None


def first_block_is_clear(relays: Relays, route: Route) -> Refusal | None:
    return first_occupied(relays, relays.beyond(route)) if route.onto in relays.layout.lines else None


def no_opposing_train(relays: Relays, route: Route) -> Refusal | None:
    """A line's direction turns only when the whole line is clear."""
    line = route.onto
    if line is None or relays.forward.get(line, route.onto_forward) == route.onto_forward:
        return None
    if occupied := [circuit for circuit in relays.circuits_of(line) if circuit in relays.occupied]:
        text = say("{line} is occupied in the other direction", line=relays.name(line))
        return Refusal(Reason.OPPOSING_DIRECTION, text, (line, *occupied))
    return None


def no_opposing_route(relays: Relays, route: Route) -> Refusal | None:
    for other in relays.routes_onto[route.onto] if route.onto and route.onto in relays.layout.lines else ():
        if other.route.onto_forward != route.onto_forward:
            text = say("{route} is set the other way", route=relays.name(other.route.id))
            return Refusal(Reason.OPPOSING_DIRECTION, text, (other.route.id,))
    return None


SETTING_A_ROUTE = (
    route_is_free,
    nobody_is_shunting,
    nobody_is_maintaining,
    target_is_open,
    tracks_on_the_way_are_open,
    circuits_are_clear,
    circuits_are_unlocked,
    overlap_is_clear,
    overlap_is_unlocked,
    no_other_overlap_is_fouled,
    points_are_working,
    points_can_be_set,
    station_track_is_clear,
    station_track_is_unlocked,
    no_train_is_being_admitted,
    no_opposing_train,
    no_opposing_route,
    first_block_is_clear,
)


def no_route_is_set(relays: Relays, place: str) -> Refusal | None:
    for locking in relays.lockings.values():
        if locking.route.place == place:
            text = say("{route} is set", route=relays.name(locking.route.id))
            return Refusal(Reason.CONFLICTING_ROUTE, text, (locking.route.id,))
    return None


PERMITTING_WORK = (no_route_is_set,)


def circuit_is_only_held(relays: Relays, circuit: str) -> Refusal | None:
    """Nobody's word clears a circuit that detects a train, or whose clear delay is still running."""
    if circuit not in relays.held or circuit not in relays.reading_clear:
        text = say("{circuit} has not cleared out of sequence", circuit=relays.name(circuit))
        return Refusal(Reason.OCCUPIED, text, (circuit,))
    return None


VOUCHING_FOR_A_CIRCUIT = (circuit_is_only_held,)


def segment_is_clear(relays: Relays, admission: Admission) -> Refusal | None:
    """Trains may be further along a line, if they are known to be going away."""
    segment, forward, blocks = admission
    circuits = relays.layout.circuits_of(segment, forward)
    if blocks > 0 and relays.forward.get(segment) == forward:
        circuits[blocks:] = (each for each in circuits[blocks:] if not _holds_a_train(relays, each))
    return first_occupied(relays, circuits)


def _holds_a_train(relays: Relays, circuit: str) -> bool:
    trail = relays.trails.get(circuit)
    return trail is not None and trail.is_train and relays.detects_train(circuit)


def no_route_runs_over(relays: Relays, admission: Admission) -> Refusal | None:
    circuits = relays.circuits_of(admission.segment)
    return _first_locked(relays, circuits) or _first_overlap(relays, circuits, "")


def no_route_leads_in(relays: Relays, admission: Admission) -> Refusal | None:
    for locking in relays.routes_onto[admission.segment]:
        text = say("{route} is set", route=relays.name(locking.route.id))
        return Refusal(Reason.CONFLICTING_ROUTE, text, (locking.route.id,))
    return None


def segment_is_open(relays: Relays, admission: Admission) -> Refusal | None:
    return _blocked(relays, admission.segment)


def no_other_train_is_awaited(relays: Relays, admission: Admission) -> Refusal | None:
    return _awaited(relays, admission.segment)


ADMITTING_A_TRAIN = (
    segment_is_clear,
    no_route_leads_in,
    no_route_runs_over,
    segment_is_open,
    no_other_train_is_awaited,
)


def line_ends_ahead(relays: Relays, line: str) -> Refusal | None:
    found, forward = relays.layout.lines[line], relays.forward[line]
    if found.exit_end(forward) or found.one_way or (line, forward) in relays.layout.boundary_beyond:
        return Refusal(Reason.INVALID, say("The interlocking has no such control"))
    return None


def only_one_train_is_on_the_line(relays: Relays, line: str) -> Refusal | None:
    occupied = [circuit for circuit in relays.circuits_of(line) if circuit in relays.occupied]
    trails = {relays.trails.get(circuit) for circuit in occupied}
    return first_occupied(relays, occupied) if len(trails) > 1 or None in trails else None


def no_other_train_is_coming(relays: Relays, line: str) -> Refusal | None:
    return no_route_leads_in(relays, Admission(line, True)) or _awaited(relays, line)


TURNING_BACK = (line_ends_ahead, only_one_train_is_on_the_line, no_other_train_is_coming)


def first_occupied(relays: Relays, circuits: Iterable[str]) -> Refusal | None:
    for circuit in circuits:
        if circuit in relays.occupied:
            return relays.occupation(circuit)
    return None


def _first_locked(relays: Relays, circuits: Iterable[str]) -> Refusal | None:
    for circuit in circuits:
        if holder := relays.circuit_locks.get(circuit):
            text = say(
                "{circuit} is locked by {route}", circuit=relays.name(circuit), route=relays.name(holder.route.id)
            )
            return Refusal(Reason.CONFLICTING_ROUTE, text, (circuit, holder.route.id))
    return None


def _first_overlap(relays: Relays, circuits: Iterable[str], entrance: str) -> Refusal | None:
    """A route from the signal that an overlap lies beyond may be set over it."""
    for circuit in circuits:
        for holder in relays.overlaps.get(circuit, ()):
            if holder.route.exit != entrance:
                name, route = relays.name(circuit), relays.name(holder.route.id)
                text = say("{circuit} is in the overlap of {route}", circuit=name, route=route)
                return Refusal(Reason.CONFLICTING_ROUTE, text, (circuit, holder.route.id))
    return None


def _failed(relays: Relays, points: str) -> Refusal:
    return Refusal(Reason.EQUIPMENT_FAILED, say("{points} have failed", points=relays.name(points)), (points,))


def _shunting(relays: Relays, place: str) -> Refusal | None:
    if relays.is_on(IndicationKind.SHUNT, place):
        return Refusal(Reason.SHUNTING, say("Shunting is permitted at {place}", place=relays.name(place)), (place,))
    return None


def _maintenance(relays: Relays, place: str) -> Refusal | None:
    if relays.is_on(IndicationKind.MAINTENANCE, place):
        text = say("Maintenance is permitted at {place}", place=relays.name(place))
        return Refusal(Reason.MAINTENANCE, text, (place,))
    return None


def _blocked(relays: Relays, segment: str) -> Refusal | None:
    if relays.is_on(IndicationKind.BLOCK, segment):
        return Refusal(Reason.BLOCKED, say("{segment} is blocked", segment=relays.name(segment)), (segment,))
    return None


def _awaited(relays: Relays, segment: str) -> Refusal | None:
    if relays.awaits_train(segment):
        text = say("A train is being admitted to {segment}", segment=relays.name(segment))
        return Refusal(Reason.OCCUPIED, text, (segment,))
    return None
