"""What a desk would be told about a railway at rest, and about routes and trains on it, without running a day."""

from ars.desk.views import Progress, TrainView, Update
from ctc.layout.elements import SignalKind
from ctc.model.messages import Indication, IndicationKind, State
from ui.console.state import DeskState


def at_rest(layout):
    controlled = [signal.id for signal in layout.signals.values() if signal.kind is not SignalKind.BLOCK]
    groups = (
        (layout.circuits, {IndicationKind.TRACK: State.CLEAR, IndicationKind.LOCK: State.FREE}),
        (layout.signals, {IndicationKind.SIGNAL: State.STOP, IndicationKind.FAULT: State.OFF}),
        (controlled, dict.fromkeys((IndicationKind.FOLLOW, IndicationKind.DEPARTURE), State.OFF)),
        (layout.points, {IndicationKind.POINTS: State.NORMAL}),
        (layout.routes, {IndicationKind.ROUTE: State.FREE}),
        (layout.lines, {IndicationKind.DIRECTION: State.FORWARD}),
        (layout.segments, {IndicationKind.BLOCK: State.OFF}),
        (layout.interlockings, {IndicationKind.MODE: State.AUTOMATIC, IndicationKind.LINK: State.ON}),
        (
            layout.interlockings,
            dict.fromkeys(
                (IndicationKind.FAULT, IndicationKind.SHUNT, IndicationKind.MAINTENANCE, IndicationKind.CALL), State.OFF
            ),
        ),
        (layout.crossings, {IndicationKind.CROSSING: State.OFF, IndicationKind.FAULT: State.OFF}),
        (layout.anemometers, {IndicationKind.WIND: State.OFF}),
        (layout.electric_locks, {IndicationKind.ELECTRIC_LOCK: State.NORMAL}),
        (layout.catenary, {IndicationKind.POWER: State.ON}),
        ([""], {IndicationKind.PROCESSOR: State.ON}),
    )
    state = DeskState(layout)
    tell(state, *((lamp, each, now) for group, lamps in groups for each in group for lamp, now in lamps.items()))
    return state


def tell(state, *lamps, **news):
    """`tell(state, (IndicationKind.TRACK, "B:1T", State.OCCUPIED), trains=(...))`"""
    state.apply(Update(state.time_s, tuple(Indication(*lamp) for lamp in lamps), **news))


def route_set(layout, route_id):
    route = layout.routes[route_id]
    onto = [layout.tracks[route.onto].circuit] if route.onto in layout.tracks else []
    return [
        (IndicationKind.ROUTE, route.id, State.LOCKED),
        (IndicationKind.SIGNAL, route.entrance, State.PROCEED),
        *((IndicationKind.POINTS, points, State(lie.value)) for points, lie in route.points),
        *((IndicationKind.LOCK, circuit, State.LOCKED) for circuit in (*route.circuits, *onto)),
    ]


def train_in(window, number="101", **changes):
    usual = {"origin": None, "destination": None, "start_s": 0, "progress": Progress.RUNNING, "automatic": True}
    return TrainView(number, "Express", 1, window=window, **usual | changes)
