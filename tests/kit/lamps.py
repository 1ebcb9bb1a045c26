"""What a desk would be told about a railway at rest, and about routes and trains on it, without running a day."""

from ars.desk.views import Progress, TrainView, Update
from ctc.layout.elements import SignalKind
from ctc.model.messages import Indication, Lamp, State
from ui.console.state import DeskState


def at_rest(layout):
    controlled = [signal.id for signal in layout.signals.values() if signal.kind is not SignalKind.BLOCK]
    groups = (
        (layout.circuits, {Lamp.TRACK: State.CLEAR, Lamp.LOCK: State.FREE}),
        (layout.signals, {Lamp.SIGNAL: State.STOP, Lamp.FAULT: State.OFF}),
        (controlled, dict.fromkeys((Lamp.FOLLOW, Lamp.DEPARTURE), State.OFF)),
        (layout.points, {Lamp.POINTS: State.NORMAL}),
        (layout.routes, {Lamp.ROUTE: State.FREE}),
        (layout.lines, {Lamp.DIRECTION: State.FORWARD}),
        (layout.segments, {Lamp.BLOCK: State.OFF}),
        (layout.tracks_at, {Lamp.MODE: State.AUTOMATIC, Lamp.LINK: State.ON}),
        (layout.tracks_at, dict.fromkeys((Lamp.FAULT, Lamp.SHUNT, Lamp.MAINTENANCE, Lamp.CALL), State.OFF)),
        (layout.crossings, {Lamp.CROSSING: State.OFF, Lamp.FAULT: State.OFF}),
        (layout.anemometers, {Lamp.WIND: State.OFF}),
        (layout.electric_locks, {Lamp.ELECTRIC_LOCK: State.NORMAL}),
        (layout.catenary, {Lamp.POWER: State.ON}),
        ([""], {Lamp.PROCESSOR: State.ON}),
    )
    state = DeskState(layout)
    tell(state, *((lamp, each, now) for group, lamps in groups for each in group for lamp, now in lamps.items()))
    return state


def tell(state, *lamps, **news):
    """`tell(state, (Lamp.TRACK, "B:1T", State.OCCUPIED), trains=(...))`"""
    state.apply(Update(state.time_s, tuple(Indication(*lamp) for lamp in lamps), **news))


def route_set(layout, route_id):
    route = layout.routes[route_id]
    onto = [layout.tracks[route.onto].circuit] if route.onto in layout.tracks else []
    return [
        (Lamp.ROUTE, route.id, State.LOCKED),
        (Lamp.SIGNAL, route.entrance, State.PROCEED),
        *((Lamp.POINTS, points, State(lie.value)) for points, lie in route.points),
        *((Lamp.LOCK, circuit, State.LOCKED) for circuit in (*route.circuits, *onto)),
    ]


def train_in(window, number="101", **changes):
    usual = {"origin": None, "destination": None, "start_s": 0, "progress": Progress.RUNNING, "automatic": True}
    return TrainView(number, "Express", 1, window=window, **usual | changes)
