"""Commands to the field: routes, points, permissions, modes and blocks (specification 4.2 and 4.4.5)."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from ars.centre import Centre
from ars.desk import commands as c
from ars.handlers.lookup import Refused, find, refused, require
from ars.traffic.state import Traffic
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import listed, say
from ctc.layout.elements import Route, Signal, SignalKind
from ctc.model.messages import Control, IndicationKind, State
from ctc.supervision.route_checks import is_on, station_refusal, throw_refusal

MOST_STORED = 3


def check_routes(centre: Centre, command: c.SetRoutes) -> list[Route]:
    traffic, layout = centre.traffic, centre.traffic.layout
    routes = [find(layout.routes, route) for route in command.routes]
    joined = all(_next_signal(traffic, one) == other.entrance for one, other in pairwise(routes))
    if not routes or not joined or len(set(command.routes)) < len(routes):
        raise refused(Reason.INVALID, say("these routes do not follow on from each other"), *command.routes)
    for route in routes:
        require(centre.manual.refusal(route))
    _confirm(command, lambda: centre.manual.warning(routes))
    return routes


def _confirm(command: c.Command, warning: Callable[[], Refusal | None]) -> None:
    if not command.confirmed and (found := warning()):
        raise Refused(found, warning=True)


def _confirm_hazards(centre: Centre, command: c.Command, route: Route) -> None:
    """A route for later meets the other checks when its time comes."""
    _confirm(command, lambda: next(iter(centre.manual.hazards(route)), None))
    centre.manual.confirm_hazards(route)


def _next_signal(traffic: Traffic, route: Route) -> str | None:
    return traffic.layout.segments[route.onto].exit_signal(route.onto_forward) if route.onto else route.exit


def set_routes(centre: Centre, command: c.SetRoutes) -> None:
    centre.manual.set(check_routes(centre, command))


def _controlled(traffic: Traffic, signal_id: str) -> Signal:
    signal = find(traffic.layout.signals, signal_id)
    if signal.kind is SignalKind.BLOCK:
        text = say("{signal} is an automatic block signal", signal=traffic.layout.describe(signal_id))
        raise refused(Reason.INVALID, text, signal_id)
    return signal


def _route_at(traffic: Traffic, signal: Signal) -> Route:
    require(station_refusal(signal.place, traffic.picture))
    route = traffic.picture.route_at(signal.id)
    if route is None or traffic.picture.state(IndicationKind.ROUTE, route.id) is State.RELEASING:
        raise refused(
            Reason.ALREADY, say("no route is set from {signal}", signal=traffic.layout.describe(signal.id)), signal.id
        )
    return route


def cancel_route(centre: Centre, command: c.CancelRoute) -> None:
    traffic = centre.traffic
    route = _route_at(traffic, _controlled(traffic, command.signal))
    if held := traffic.tracker.holder.get(route.id):
        working = traffic.of_tracked[held[0]]
        # Rule 2: the ARS does not work this signal for this train again.
        for index in (index for index, leg in working.legs.items() if held[1] in leg):
            working.leave_to_hand(index)
        traffic.show(working)
    centre.manual.stop_following(command.signal)
    traffic.cancel_route(route)


def store_route(centre: Centre, command: c.StoreRoute) -> None:
    traffic = centre.traffic
    route = find(traffic.layout.routes, command.route)
    require(station_refusal(route.place, traffic.picture))
    here = [stored for stored in traffic.stored if stored.place == route.place]
    if route in here:
        raise refused(
            Reason.ALREADY, say("{route} is already stored", route=traffic.layout.describe(route.id)), route.id
        )
    if len(here) >= MOST_STORED:
        text = say("{place} already has three stored routes", place=traffic.layout.describe(route.place))
        raise refused(Reason.STORAGE_FULL, text, *(stored.id for stored in here))
    _confirm_hazards(centre, command, route)
    centre.manual.store(route)


def unstore_route(centre: Centre, command: c.UnstoreRoute) -> None:
    traffic = centre.traffic
    route = find(traffic.layout.routes, command.route)
    if route not in traffic.stored:
        raise refused(Reason.ALREADY, say("{route} is not stored", route=traffic.layout.describe(route.id)), route.id)
    centre.manual.unstore(route)


def follow(centre: Centre, command: c.Follow) -> None:
    traffic = centre.traffic
    signal = _controlled(traffic, command.signal)
    require(station_refusal(signal.place, traffic.picture))
    _require_change(traffic, signal.id, is_on(IndicationKind.FOLLOW, signal.id, traffic.picture) == command.on)
    if command.on:
        _confirm_hazards(centre, command, route := _route_at(traffic, signal))
        centre.manual.following[signal.id] = route
    else:
        centre.manual.following.pop(signal.id, None)
    traffic.send(Control(IndicationKind.FOLLOW, signal.id, State.ON if command.on else State.OFF))


def throw_points(centre: Centre, command: c.ThrowPoints) -> None:
    traffic, state = centre.traffic, State(command.lie.value)
    find(traffic.layout.points, command.points)
    require(throw_refusal(command.points, traffic.picture))
    _require_change(traffic, command.points, traffic.picture.state(IndicationKind.POINTS, command.points) is state)
    traffic.send(Control(IndicationKind.POINTS, command.points, state))


def permit(centre: Centre, command: c.Permit) -> None:
    traffic, lamp, element = centre.traffic, command.lamp, command.element
    if lamp is IndicationKind.DEPARTURE:
        if find(traffic.layout.signals, element).kind is not SignalKind.STARTING:
            raise refused(
                Reason.INVALID,
                say("{signal} is not a starting signal", signal=traffic.layout.describe(element)),
                element,
            )
    elif lamp in (IndicationKind.SHUNT, IndicationKind.MAINTENANCE, IndicationKind.CALL):
        find(traffic.layout.interlockings, element)
    else:
        raise refused(Reason.INVALID, say("{name} is not a permission", name=lamp.value))
    require_link(traffic, element)
    _require_change(traffic, element, is_on(lamp, element, traffic.picture) == command.on)
    if command.on and lamp in (IndicationKind.SHUNT, IndicationKind.MAINTENANCE):
        for route in traffic.picture.held_at[element].values():
            raise refused(
                Reason.CONFLICTING_ROUTE,
                say("{route} is in the way", route=traffic.layout.describe(route.id)),
                route.id,
            )
    traffic.send(Control(lamp, element, State.ON if command.on else State.OFF))


def set_mode(centre: Centre, command: c.SetMode) -> None:
    traffic = centre.traffic
    find(traffic.layout.interlockings, command.place)
    if command.mode not in (State.AUTOMATIC, State.CENTRAL, State.LOCAL):
        raise refused(Reason.INVALID, say("{name} is not a mode", name=command.mode.value))
    require_link(traffic, command.place)
    _require_change(traffic, command.place, traffic.picture.state(IndicationKind.MODE, command.place) is command.mode)
    traffic.send(Control(IndicationKind.MODE, command.place, command.mode))


def area_automatic(centre: Centre, command: c.AreaAutomatic) -> None:
    traffic, layout = centre.traffic, centre.traffic.layout
    places = find({area.name: area.places for area in layout.areas}, command.area)
    modes = {place: traffic.picture.state(IndicationKind.MODE, place) for place in places}
    central = [place for place, mode in modes.items() if mode is State.CENTRAL]
    if not central:
        raise refused(Reason.ALREADY, say("no station of area {area} is in Central mode", area=command.area))
    if left := [place for place, mode in modes.items() if mode in (State.LOCAL, State.UNKNOWN)]:
        text = say(
            "these stations are in Local mode or out of touch, and stay as they are: {places}",
            places=listed([layout.describe(place) for place in left]),
        )
        _confirm(command, lambda: Refusal(Reason.WRONG_MODE, text, tuple(left)))
    for place in central:
        traffic.send(Control(IndicationKind.MODE, place, State.AUTOMATIC))


def vouch_direction(centre: Centre, command: c.VouchDirection) -> None:
    traffic = centre.traffic
    line = find(traffic.layout.lines, command.line)
    require_link(traffic, line.id)
    _require_change(traffic, line.id, traffic.picture.state(IndicationKind.DIRECTION, line.id) is not State.UNKNOWN)
    if not command.confirmed:
        text = say(
            "the interlocking will take your word that every train on {track} runs towards {place}",
            track=traffic.layout.describe(line.id),
            place=traffic.layout.describe(line.places[-1 if command.forward else 0]),
        )
        raise Refused(Refusal(Reason.NO_INDICATION, text, (line.id,)), warning=True)
    traffic.send(Control(IndicationKind.DIRECTION, line.id, State.FORWARD if command.forward else State.BACKWARD))


def vouch_clear(centre: Centre, command: c.VouchClear) -> None:
    traffic = centre.traffic
    circuit = find(traffic.layout.circuits, command.circuit).id
    require_link(traffic, circuit)
    _require_change(traffic, circuit, traffic.picture.state(IndicationKind.TRACK, circuit) is State.CLEAR)
    if not command.confirmed:
        text = say(
            "the interlocking will take your word that no train is on {circuit}, or hidden beyond it",
            circuit=traffic.layout.describe(circuit),
        )
        raise Refused(Refusal(Reason.OCCUPIED, text, (circuit,)), warning=True)
    traffic.send(Control(IndicationKind.TRACK, circuit, State.CLEAR))


def signal_automatic(centre: Centre, command: c.SignalAutomatic) -> None:
    traffic = centre.traffic
    signal = _controlled(traffic, command.signal)
    by_hand = [
        (working, step.index)
        for working in traffic.of_tracked.values()
        for step in (working.run.steps if working.run and working.by_hand else ())
        if step.index in working.by_hand and step.choice and step.choice.way and step.choice.way.signal == signal.id
    ]
    _require_change(
        traffic,
        signal.id,
        (signal.id not in traffic.manual_signals and not by_hand)
        if command.on
        else signal.id in traffic.manual_signals,
    )
    centre.manual.work_by_hand(signal.id, not command.on)
    for working, index in by_hand if command.on else ():
        working.leave_to_hand(index, False)
        traffic.show(working)


def require_link(traffic: Traffic, element: str) -> None:
    place = traffic.layout.place_of[element]
    if traffic.picture.state(IndicationKind.MODE, place) is State.UNKNOWN:
        require(station_refusal(place, traffic.picture))


def _require_change(traffic: Traffic, element: str, already: bool) -> None:
    if already:
        raise refused(
            Reason.ALREADY,
            say("nothing to change: that is how {element} is now", element=traffic.layout.describe(element)),
            element,
        )
