"""Tooltips: an element's name, and its state in words."""

from __future__ import annotations

from collections.abc import Iterator

from ars.desk.views import TrainView
from ctc.base.text import say
from ctc.model.messages import IndicationKind, State
from ui.console.panel import looks
from ui.console.panel.drawing import Symbol
from ui.console.panel.targets import Kind
from ui.console.state import DeskState
from ui.language.words import place_name, render, tr


def _phrases() -> dict[IndicationKind, dict[State, str]]:
    """States that are not worth a word have none."""
    return {
        IndicationKind.TRACK: {State.CLEAR: tr("Track clear"), State.OCCUPIED: tr("Occupied")},
        IndicationKind.LOCK: {State.LOCKED: tr("Route locked")},
        IndicationKind.SIGNAL: {State.STOP: tr("Signal at stop"), State.PROCEED: tr("Signal at proceed")},
        IndicationKind.POINTS: {
            State.NORMAL: tr("Points normal"),
            State.REVERSE: tr("Points reverse"),
            State.MOVING: tr("Points moving"),
            State.FAILED: tr("Points failed"),
        },
        IndicationKind.ROUTE: {
            State.SETTING: tr("Being set"),
            State.LOCKED: tr("Route locked"),
            State.USED: tr("Being released behind a train"),
            State.RELEASING: tr("Timed release"),
        },
        IndicationKind.MODE: {
            State.AUTOMATIC: tr("Automatic mode"),
            State.CENTRAL: tr("Central mode"),
            State.LOCAL: tr("Local mode"),
        },
        IndicationKind.LINK: {State.OFF: tr("Link lost")},
        IndicationKind.FAULT: {State.ON: tr("Fault")},
        IndicationKind.FOLLOW: {State.ON: tr("Follow")},
        IndicationKind.DEPARTURE: {State.ON: tr("Departure permitted")},
        IndicationKind.SHUNT: {State.ON: tr("Shunting permitted")},
        IndicationKind.MAINTENANCE: {State.ON: tr("Maintenance permitted")},
        IndicationKind.CALL: {State.ON: tr("Maintenance call")},
        IndicationKind.BLOCK: {State.ON: tr("Blocked"), State.PENDING: tr("Block not yet complete")},
        IndicationKind.ELECTRIC_LOCK: {
            State.NORMAL: tr("Electric lock normal"),
            State.REVERSE: tr("Electric lock not normal"),
        },
        IndicationKind.WIND: {
            State.OFF: tr("Wind below 20 m/s"),
            State.CAUTION: tr("Wind 20 to 25 m/s"),
            State.DANGER: tr("Wind above 25 m/s"),
        },
        IndicationKind.CROSSING: {State.OFF: tr("Open to the road"), State.ON: tr("Closed to the road")},
        IndicationKind.POWER: {State.OFF: tr("Catenary dead")},
    }


# The first lamp of each is the one without which the element's state is unknown.
_LAMPS = {
    Kind.PLACE: (
        IndicationKind.MODE,
        IndicationKind.LINK,
        IndicationKind.FAULT,
        IndicationKind.SHUNT,
        IndicationKind.MAINTENANCE,
        IndicationKind.CALL,
    ),
    Kind.SIGNAL: (IndicationKind.SIGNAL, IndicationKind.FAULT, IndicationKind.FOLLOW, IndicationKind.DEPARTURE),
    Kind.POINTS: (IndicationKind.POINTS,),
    Kind.CROSSING: (IndicationKind.CROSSING, IndicationKind.FAULT),
    Kind.ANEMOMETER: (IndicationKind.WIND,),
    Kind.ELECTRIC_LOCK: (IndicationKind.ELECTRIC_LOCK,),
}


def tip(symbol: Symbol, state: DeskState) -> str:
    """Plain text."""
    return "\n".join(line[:1].upper() + line[1:] for line in _lines(symbol, state) if line)


def _lines(symbol: Symbol, state: DeskState) -> Iterator[str]:
    layout, target = state.layout, symbol.target
    windows = [layout.windows[element] for element in symbol.elements if element in layout.windows]
    if target and target.kind is Kind.TRAIN:
        yield from train_lines(state.trains[target.id], state)
    elif windows:
        yield tr("Train number window of {segment}").format(segment=render(layout.describe(windows[0].segment)))
        yield from _block_lines(windows[0].segment, state)
    elif symbol.elements and (boundary := layout.boundaries.get(symbol.elements[0])):
        yield tr("Approach window of {place}").format(place=render(layout.describe(boundary.station)))
    elif target and target.kind in _LAMPS:
        yield render(layout.describe(target.id))
        if target.id in layout.place_of:
            yield from _lamp_lines(target.id, _LAMPS[target.kind], state)
        if target.kind is Kind.SIGNAL:
            yield from _route_lines(target.id, state)
    else:
        circuit = symbol.elements[0]
        yield from (render(layout.describe(element)) for element in reversed(symbol.elements))
        yield from _lamp_lines(circuit, (IndicationKind.TRACK, IndicationKind.LOCK), state)
        for wires in filter(layout.catenary.__contains__, symbol.watches):
            yield _phrases()[IndicationKind.POWER].get(state.lamp(IndicationKind.POWER, wires), "")
        if target:
            yield from _block_lines(target.id, state)


def _lamp_lines(element: str, lamps: tuple[IndicationKind, ...], state: DeskState) -> Iterator[str]:
    phrases = _phrases()
    if state.lamp(lamps[0], element) is State.UNKNOWN:
        yield tr("State unknown")
    yield from (phrases[lamp].get(state.lamp(lamp, element), "") for lamp in lamps)
    if any(state.asked(lamp, element) for lamp in lamps):
        yield tr("Control sent, no answer yet")


def _block_lines(segment: str, state: DeskState) -> Iterator[str]:
    if phrase := _phrases()[IndicationKind.BLOCK].get(state.lamp(IndicationKind.BLOCK, segment)):
        yield phrase
        yield dict(state.settings.block_reasons).get(segment, "")


def _route_lines(signal: str, state: DeskState) -> Iterator[str]:
    stages = _phrases()[IndicationKind.ROUTE]
    if signal in state.settings.manual_signals:
        yield tr("Off automatic")
    for route in state.layout.routes_from.get(signal, ()):
        if stage := stages.get(state.lamp(IndicationKind.ROUTE, route.id)):
            yield f"{route.name}: {stage}"
        if route.id in state.settings.stored_routes:
            yield f"{route.name}: " + tr("Stored route")


def train_lines(train: TrainView, state: DeskState) -> Iterator[str]:
    places = state.layout.railway.places
    yield render(say("{number} {kind}", number=train.number, kind=state.layout.railway.label(train.class_name)))
    if train.origin and train.destination:
        yield f"{place_name(places[train.origin])} → {place_name(places[train.destination])}"
    if train.late_s >= 60:
        yield tr("{minutes} min late so far").format(minutes=train.late_s // 60)
    for applies, phrase in (
        (train.window is None, tr("Offered, not yet on a track")),
        (not train.automatic, tr("Off automatic")),
        (train.held, tr("Held")),
        (train.arrived, tr("At its last stop")),
        (state.stale, tr("State unknown")),
    ):
        if applies:
            yield phrase
    yield from (render(alarm.text) for alarm in looks.cries_of(train.number, state))
    if train.waiting:
        yield render(train.waiting)
