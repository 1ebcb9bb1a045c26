"""Which rails of a track circuit are lit. The colour follows the lie of the points."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from ctc.layout.elements import Lie, Link, Points, Route
from ctc.layout.layout import Layout
from ctc.model.messages import IndicationKind, State
from ui.console.panel.looks import Flash
from ui.console.state import DeskState

_LIES = {Lie.NORMAL: State.NORMAL, Lie.REVERSE: State.REVERSE}


class RailLook(NamedTuple):
    """`state` is CLEAR, LOCKED, OCCUPIED or UNKNOWN, and colours every link but the `unlit`.

    `cut` has a link and a node wherever points lie against that leg.
    """

    state: State
    unlit: frozenset[str] = frozenset()
    cut: frozenset[tuple[str, str]] = frozenset()
    power: State = State.ON
    flash: Flash = Flash.STEADY


class Circuits:
    def __init__(self, layout: Layout) -> None:
        self.links: dict[str, list[Link]] = defaultdict(list)
        self._points: dict[str, list[Points]] = defaultdict(list)
        self._routes: dict[str, list[Route]] = defaultdict(list)
        for link in layout.links.values():
            self.links[link.circuit].append(link)
        for points in layout.points.values():
            self._points[points.circuit].append(points)
        for route in layout.routes.values():
            for circuit in route.circuits:
                self._routes[circuit].append(route)
        self._lockable = {*self._routes, *(track.circuit for track in layout.tracks.values())}
        self._wires: dict[str, str] = {
            circuit: wires.id for wires in layout.catenary.values() for circuit in wires.circuits
        }

    def watched(self, circuit: str) -> tuple[str, ...]:
        """The elements whose lamps decide a circuit's look."""
        points = [points.id for points in self._points.get(circuit, ())]
        routes = [route.id for route in self._routes.get(circuit, ())] if len(self.links[circuit]) > 1 else []
        return (circuit, *points, *routes, *([self._wires[circuit]] if circuit in self._wires else []))

    def look(self, circuit: str, state: DeskState) -> RailLook:
        shown = state.lamp(IndicationKind.TRACK, circuit)
        if shown is State.CLEAR and circuit in self._lockable:
            lock = state.lamp(IndicationKind.LOCK, circuit)
            shown = State.CLEAR if lock is State.FREE else lock
        known = shown is not State.UNKNOWN and circuit in self._wires
        power = state.lamp(IndicationKind.POWER, self._wires[circuit]) if known else State.ON
        lies: dict[str, State] = {
            points.id: state.lamp(IndicationKind.POINTS, points.id) for points in self._points.get(circuit, ())
        }
        cut = frozenset(
            (leg, points.node)
            for points in self._points.get(circuit, ())
            for leg, lie in ((points.normal, State.NORMAL), (points.reverse, State.REVERSE))
            if lies[points.id] is not lie
        )
        unlit: frozenset[str] = frozenset()
        if shown in (State.LOCKED, State.OCCUPIED) and len(links := self.links.get(circuit, [])) > 1:
            every = frozenset(link.id for link in links)
            # With any points undetected, a train could be anywhere in the circuit.
            detected = all(lie in _LIES.values() for lie in lies.values())
            routed = self._routed(circuit, lies if detected else {}, state) & every
            if routed and (detected or shown is State.LOCKED):
                unlit = every - routed
            elif detected:
                unlit = _reach({link for link, _ in cut}, links, cut)
            unlit = frozenset() if unlit == every else unlit
        return RailLook(shown, unlit, cut, power)

    def _routed(self, circuit: str, lies: Mapping[str, State], state: DeskState) -> set[str]:
        """The links of the routes that hold a circuit and agree with some lies.

        A route in use may have released this circuit already, so a newer one comes first.
        """
        for stages in ((State.SETTING, State.LOCKED), (State.USED, State.RELEASING)):
            routed = {
                link
                for route in self._routes.get(circuit, ())
                if state.lamp(IndicationKind.ROUTE, route.id) in stages
                and all(lies.get(points, _LIES[lie]) is _LIES[lie] for points, lie in route.points)
                for link in route.links
            }
            if routed:
                return routed
        return set()


def _reach(found: set[str], links: list[Link], cut: frozenset[tuple[str, str]]) -> frozenset[str]:
    """The links that are joined to any of those already found."""
    joints = {link.id: {node for node in (link.start, link.finish) if (link.id, node) not in cut} for link in links}
    while True:
        nodes = {node for link in found for node in joints[link]}
        more = {link for link, ends in joints.items() if ends & nodes} - found
        if not more:
            return frozenset(found)
        found |= more
