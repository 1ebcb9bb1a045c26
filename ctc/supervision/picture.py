"""What the centre knows of the field: the last state of every lamp, and the controls that await an answer."""

from __future__ import annotations

from collections import defaultdict
from typing import Literal, overload

from ctc.layout.elements import Route
from ctc.layout.layout import Layout
from ctc.model.messages import (
    Aspect,
    BlockState,
    Control,
    Direction,
    Indication,
    IndicationKind,
    LockState,
    Mode,
    PointsState,
    RouteState,
    State,
    Switch,
    TrackState,
    WindState,
)

_ANSWERS = {
    (IndicationKind.ROUTE, State.LOCKED): (State.SETTING, State.LOCKED, State.USED),
    (IndicationKind.ROUTE, State.FREE): (State.RELEASING, State.FREE),
    (IndicationKind.BLOCK, State.ON): (State.PENDING, State.ON),
}
_Switched = Literal[
    IndicationKind.FAULT, IndicationKind.FOLLOW, IndicationKind.LINK, IndicationKind.PROCESSOR, IndicationKind.POWER
]
_HELD = (State.SETTING, State.LOCKED, State.USED, State.RELEASING)


class Picture:
    """A lamp that has not been reported is UNKNOWN. `pending` gives each unanswered control, and when it was sent."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.lamps: dict[IndicationKind, dict[str, State]] = {lamp: {} for lamp in IndicationKind}
        self.pending: dict[tuple[IndicationKind, str], tuple[Control, float]] = {}
        self.held_at: dict[str, dict[str, Route]] = defaultdict(dict)
        self._reported: dict[str, list[tuple[IndicationKind, str]]] = defaultdict(list)

    @overload
    def state(self, lamp: Literal[IndicationKind.TRACK], element: str) -> TrackState: ...
    @overload
    def state(self, lamp: Literal[IndicationKind.LOCK], element: str) -> LockState: ...
    @overload
    def state(self, lamp: Literal[IndicationKind.SIGNAL], element: str) -> Aspect: ...
    @overload
    def state(self, lamp: Literal[IndicationKind.POINTS], element: str) -> PointsState: ...
    @overload
    def state(self, lamp: Literal[IndicationKind.ROUTE], element: str) -> RouteState: ...
    @overload
    def state(self, lamp: Literal[IndicationKind.DIRECTION], element: str) -> Direction: ...
    @overload
    def state(self, lamp: Literal[IndicationKind.MODE], element: str) -> Mode: ...
    @overload
    def state(self, lamp: Literal[IndicationKind.BLOCK], element: str) -> BlockState: ...
    @overload
    def state(self, lamp: Literal[IndicationKind.WIND], element: str) -> WindState: ...
    @overload
    def state(self, lamp: _Switched, element: str) -> Switch: ...
    @overload
    def state(self, lamp: IndicationKind, element: str) -> State: ...
    def state(self, lamp: IndicationKind, element: str) -> State:
        return self.lamps[lamp].get(element, State.UNKNOWN)

    def apply(self, indication: Indication) -> bool:
        """Returns whether the lamp changed."""
        lamp, element, state = indication.lamp, indication.element, indication.state
        states = self.lamps[lamp]
        before = states.get(element)
        states[element] = state
        if before is None:
            self._reported[self.layout.place_of.get(element, "")].append((lamp, element))
        if self.pending and (asked := self.pending.get((lamp, element))):
            wanted = asked[0].state
            if state is wanted or state in _ANSWERS.get((lamp, wanted), ()):
                del self.pending[lamp, element]
        if lamp is IndicationKind.ROUTE:
            self._index(self.layout.routes[element])
        return state is not before

    def darkened(self, place: str) -> list[Indication]:
        """What a place's lamps become when its link is lost."""
        lamps = self._reported[place]
        return [Indication(lamp, element, State.UNKNOWN) for lamp, element in lamps if lamp is not IndicationKind.LINK]

    def ask(self, control: Control, now_s: float) -> None:
        self.pending[control.lamp, control.element] = (control, now_s)
        if control.lamp is IndicationKind.ROUTE:
            self._index(self.layout.routes[control.element])

    def give_up(self, control: Control) -> None:
        self.pending.pop((control.lamp, control.element), None)
        if control.lamp is IndicationKind.ROUTE:
            self._index(self.layout.routes[control.element])

    def asked(self, lamp: IndicationKind, element: str) -> State | None:
        pending = self.pending.get((lamp, element))
        return pending[0].state if pending else None

    def route_at(self, signal: str) -> Route | None:
        """The route from a signal that is being asked for, is set, or has not yet been released."""
        routes = self.held_at[self.layout.place_of[signal]].values()
        return next((route for route in routes if route.entrance == signal), None)

    def _index(self, route: Route) -> None:
        if (
            self.state(IndicationKind.ROUTE, route.id) in _HELD
            or self.asked(IndicationKind.ROUTE, route.id) is State.LOCKED
        ):
            self.held_at[route.place][route.id] = route
        else:
            self.held_at[route.place].pop(route.id, None)
