"""How each symbol should look, read from the desk's state by the lamp table of specification 3.3.1.

A look is a small value. A symbol is repainted only when its look has changed.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple, Protocol

from ars.desk.views import Progress, TrainView
from ctc.layout.elements import Boundary, Line, Signal, SignalKind, Window
from ctc.model.alarms import Alarm, AlarmKind
from ctc.model.messages import IndicationKind, State
from ui.console.panel.style import Ink
from ui.console.state import DeskState
from ui.language.words import tr

APPROACH_BLOCKS = 2
BEAT_MS = 140
BEATS = 8
CRIES = (AlarmKind.EMERGENCY, AlarmKind.INTERCOM)


class Flash(Enum):
    """The beats of the cycle on which a lamp is dark. Every lamp is lit on the first."""

    STEADY = ()
    SINGLE = (5, 6, 7)
    DOUBLE = (1, 3, 4, 5, 6, 7)


class Look(Protocol):
    @property
    def flash(self) -> Flash: ...


class LampLook(NamedTuple):
    state: State
    flash: Flash = Flash.STEADY


class PointsLook(NamedTuple):
    """`idle` is while the circuit is clear and free. At other times the rails' own colour shows the lie."""

    lie: State
    idle: bool = True
    flash: Flash = Flash.STEADY


class CrossingLook(NamedTuple):
    closed: State
    fault: State = State.OFF
    flash: Flash = Flash.STEADY


class Fill(Enum):
    DARK = auto()
    LIT = auto()
    HOLLOW = auto()


class Chip(NamedTuple):
    """A lamp with letters on it. It is hollow while a control waits for its answer."""

    text: str
    ink: Ink
    fill: Fill = Fill.LIT
    flashing: bool = False


class ChipsLook(NamedTuple):
    chips: tuple[Chip, ...]

    @property
    def flash(self) -> Flash:
        return _flash_if(any(chip.flashing for chip in self.chips))


class SignalLook(NamedTuple):
    aspect: State
    pending: bool = False
    failed: bool = False
    manual: bool = False
    tags: tuple[Chip, ...] = ()

    @property
    def flash(self) -> Flash:
        return _flash_if(self.pending or any(tag.flashing for tag in self.tags))


class Plate(NamedTuple):
    """A train's number. `heading` is 1 to the right, -1 to the left, and 0 for a train that is going nowhere."""

    number: str
    heading: int
    automatic: bool = True
    late_min: int = 0
    held: bool = False
    arrived: bool = False
    offered: bool = False
    stale: bool = False
    cry: Chip | None = None


class WindowLook(NamedTuple):
    """`window` is which of the windows that share a slot the train is in. `behind` are the rest of its queue."""

    plate: Plate | None = None
    behind: tuple[Plate, ...] = ()
    block: LampLook = LampLook(State.OFF)
    window: int = 0

    @property
    def flash(self) -> Flash:
        if self.plate is None:
            return self.block.flash
        return _flash_if(self.plate.arrived or bool(self.plate.cry and self.plate.cry.flashing))


def _flash_if(flashing: bool) -> Flash:
    return Flash.SINGLE if flashing else Flash.STEADY


UNKNOWN_CHIP = Chip("?", Ink.UNKNOWN, Fill.HOLLOW)


def lamp_look(lamp: IndicationKind, element: str, state: DeskState) -> LampLook:
    return LampLook(state.lamp(lamp, element))


def lock_look(lock: str, state: DeskState) -> LampLook:
    lie = state.lamp(IndicationKind.ELECTRIC_LOCK, lock)
    return LampLook(lie, _flash_if(lie is State.REVERSE))


def wind_look(anemometer: str, state: DeskState) -> ChipsLook:
    chips = {
        State.OFF: Chip("W", Ink.DIM, Fill.DARK),
        State.CAUTION: Chip("W20", Ink.YELLOW),
        State.DANGER: Chip("W25", Ink.RED),
    }
    return ChipsLook((chips.get(state.lamp(IndicationKind.WIND, anemometer), UNKNOWN_CHIP),))


def block_look(segment: str, state: DeskState) -> LampLook:
    block = State.PENDING if state.asked(IndicationKind.BLOCK, segment) else state.lamp(IndicationKind.BLOCK, segment)
    return LampLook(block, _flash_if(block is State.PENDING))


def points_look(points: str, state: DeskState) -> PointsLook:
    lie, circuit = state.lamp(IndicationKind.POINTS, points), state.layout.points[points].circuit
    idle = (
        state.lamp(IndicationKind.TRACK, circuit) is State.CLEAR
        and state.lamp(IndicationKind.LOCK, circuit) is State.FREE
    )
    if lie is State.FAILED:
        return PointsLook(lie, idle, Flash.DOUBLE)
    return PointsLook(
        lie, idle, _flash_if(lie is State.MOVING or state.asked(IndicationKind.POINTS, points) is not None)
    )


def crossing_look(crossing: str, state: DeskState) -> CrossingLook:
    fault = state.lamp(IndicationKind.FAULT, crossing)
    return CrossingLook(state.lamp(IndicationKind.CROSSING, crossing), fault, _flash_if(fault is State.ON))


def approach_look(line: Line, forward: bool, state: DeskState) -> LampLook:
    """A train within two blocks of the home signal that a `forward` train comes to, and heading for it."""
    direction = state.lamp(IndicationKind.DIRECTION, line.id)
    tracks = {
        state.lamp(IndicationKind.TRACK, block.circuit) for block in line.blocks_along(forward)[-APPROACH_BLOCKS:]
    }
    if direction is (State.BACKWARD if forward else State.FORWARD) or tracks == {State.CLEAR}:
        return LampLook(State.OFF)
    return LampLook(State.ON if State.OCCUPIED in tracks and direction is not State.UNKNOWN else State.UNKNOWN)


def signal_look(signal: Signal, state: DeskState) -> SignalLook:
    aspect, fault = state.lamp(IndicationKind.SIGNAL, signal.id), state.lamp(IndicationKind.FAULT, signal.id)
    if signal.kind is SignalKind.BLOCK:
        return SignalLook(aspect, failed=fault is State.ON)
    routes = [route.id for route in state.layout.routes_from.get(signal.id, ())]
    stages = {state.lamp(IndicationKind.ROUTE, route) for route in routes}
    tags = [_switch(state, IndicationKind.FOLLOW, signal.id, "F", Ink.YELLOW)]
    if signal.kind is SignalKind.STARTING:
        tags.append(_switch(state, IndicationKind.DEPARTURE, signal.id, "D", Ink.GREEN))
    if State.RELEASING in stages:
        tags.append(Chip("T", Ink.ORANGE, flashing=True))
    if any(route in state.settings.stored_routes for route in routes):
        tags.append(Chip("S", Ink.MARK))
    return SignalLook(
        aspect,
        pending=State.SETTING in stages or any(state.asked(IndicationKind.ROUTE, route) for route in routes),
        failed=fault is State.ON,
        manual=signal.id in state.settings.manual_signals,
        tags=_shown(tags, doubts=aspect is not State.UNKNOWN),
    )


def modes_look(place: str, compact: bool, state: DeskState) -> ChipsLook:
    """U and L go dark when the ARS processor has been silent for 10 s, and C flashes after 90 s."""
    mode, asked, processor = (
        state.lamp(IndicationKind.MODE, place),
        state.asked(IndicationKind.MODE, place),
        state.lamp(IndicationKind.PROCESSOR, ""),
    )
    silent = processor in (State.PENDING, State.OFF)
    chips = {}
    for shows, letter, ink in (
        (State.AUTOMATIC, "U", Ink.DEEP_GREEN),
        (State.CENTRAL, "C", Ink.GREEN),
        (State.LOCAL, "L", Ink.GREEN),
    ):
        if shows is asked:
            chips[shows] = Chip(letter, Ink.GREEN, Fill.HOLLOW, flashing=True)
        elif shows is State.CENTRAL and processor is State.OFF:
            chips[shows] = Chip("C!", Ink.ORANGE, flashing=True)
        elif mode is State.UNKNOWN:
            chips[shows] = UNKNOWN_CHIP
        else:
            lit = shows is mode and (shows is State.CENTRAL or not silent)
            chips[shows] = Chip(letter, ink, Fill.LIT if lit else Fill.DARK)
    if not compact:
        return ChipsLook(tuple(chips.values()))
    return ChipsLook((next((chip for chip in chips.values() if chip.flashing), chips.get(mode, UNKNOWN_CHIP)),))


def flags_look(place: str, compact: bool, dark_too: bool, state: DeskState) -> ChipsLook:
    """The station's own lamps. Those that are out are left off the panel, unless `dark_too`."""
    link = state.lamp(IndicationKind.LINK, place)
    fail = Chip("FAIL", Ink.RED, Fill.DARK)
    chips = [
        {State.OFF: fail._replace(fill=Fill.LIT, flashing=True), State.UNKNOWN: UNKNOWN_CHIP}.get(link, fail),
        _switch(state, IndicationKind.FAULT, place, "!" if compact else tr("FAULT"), Ink.YELLOW),
        _switch(state, IndicationKind.SHUNT, place, tr("SH") if compact else tr("SHUNT"), Ink.YELLOW),
        _switch(state, IndicationKind.MAINTENANCE, place, tr("MT") if compact else tr("MAINT"), Ink.RED),
        _switch(state, IndicationKind.CALL, place, "MC", Ink.MARK),
    ]
    if dark_too:
        return ChipsLook(tuple(chips))
    return ChipsLook(_shown(chips, doubts=state.lamp(IndicationKind.MODE, place) is not State.UNKNOWN))


def _switch(state: DeskState, lamp: IndicationKind, element: str, text: str, ink: Ink) -> Chip:
    if state.asked(lamp, element):
        return Chip(text, ink, Fill.HOLLOW, flashing=True)
    now = state.lamp(lamp, element)
    return UNKNOWN_CHIP if now is State.UNKNOWN else Chip(text, ink, Fill.LIT if now is State.ON else Fill.DARK)


def _shown(chips: Sequence[Chip], doubts: bool) -> tuple[Chip, ...]:
    """The chips that are not dark, and one question mark for all unknown ones unless the main lamp has said so."""
    known = tuple(chip for chip in chips if chip.fill is not Fill.DARK and chip != UNKNOWN_CHIP)
    return (*known, UNKNOWN_CHIP) if doubts and UNKNOWN_CHIP in chips else known


def trains_along(windows: Sequence[Window], state: DeskState) -> list[tuple[int, TrainView]]:
    """The trains in neighbouring windows, each with its window's index. The one in front comes first."""
    found = [(index, train) for index, window in enumerate(windows) for train in state.trains_in(window.id)]
    return sorted(found, key=lambda entry: -entry[0] if entry[1].forward else entry[0])


def at_home_signal(window: Window, forward: bool, state: DeskState) -> TrainView | None:
    """The train in the last block of a line, given the window at the end that a `forward` train comes to."""
    last = window.circuits[-1 if forward else 0]
    if len(window.circuits) > 1 and state.lamp(IndicationKind.TRACK, last) is not State.OCCUPIED:
        return None
    return next((train for train in state.trains_in(window.id) if train.forward == forward), None)


def window_look(windows: Sequence[Window], forward_is_right: bool, folded: bool | None, state: DeskState) -> WindowLook:
    """The line is `folded` at its forward end, or its backward one: its home signal there is on another strip."""
    block = block_look(windows[0].segment, state)
    elsewhere = None if folded is None else at_home_signal(windows[-1 if folded else 0], folded, state)
    trains = [(index, train) for index, train in trains_along(windows, state) if train is not elsewhere]
    if not trains:
        return WindowLook(block=block)
    front, *behind = (_running_plate(train, windows[index], forward_is_right, state) for index, train in trains)
    return WindowLook(front, tuple(behind), block, trains[0][0])


def slot_look(window: Window, slots: Sequence[str], own: str, forward_is_right: bool, state: DeskState) -> WindowLook:
    """A window has a slot on some of its circuits. Each train is shown in the one nearest to where its head is."""
    trains, plates = state.trains_in(window.id), []
    ahead_first = window.circuits[::-1] if trains and trains[0].forward else window.circuits
    occupied = [each for each in ahead_first if state.lamp(IndicationKind.TRACK, each) is State.OCCUPIED]
    for index, train in enumerate(trains):
        head = window.circuits.index(occupied[min(index, len(occupied) - 1)] if occupied else ahead_first[-1])
        if own == min(slots, key=lambda slot: abs(window.circuits.index(slot) - head)):
            plates.append(_running_plate(train, window, forward_is_right, state))
    return WindowLook(plates[0] if plates else None, tuple(plates[1:]), block_look(window.segment, state))


def home_look(window: Window, forward: bool, forward_is_right: bool, state: DeskState) -> WindowLook:
    train = at_home_signal(window, forward, state)
    return WindowLook(_running_plate(train, window, forward_is_right, state)) if train else WindowLook()


def queued_look(read_slot: Callable[[DeskState], Look], index: int, state: DeskState) -> WindowLook:
    slot = read_slot(state)
    return WindowLook(slot.behind[index] if isinstance(slot, WindowLook) and index < len(slot.behind) else None)


def _running_plate(train: TrainView, window: Window, forward_is_right: bool, state: DeskState) -> Plate:
    heading = 0 if train.arrived else 1 if train.forward == forward_is_right else -1
    tracks = {state.lamp(IndicationKind.TRACK, circuit) for circuit in window.circuits}
    return _plate(train, heading, State.UNKNOWN in tracks and State.OCCUPIED not in tracks, _cry(train, state))


def offered_at(place: str, state: DeskState) -> list[TrainView]:
    trains = (train for train in state.trains.values() if train.progress is Progress.OFFERED and train.origin == place)
    return sorted((train for train in trains if not train.approach), key=lambda train: (train.start_s, train.number))


def offer_look(place: str, state: DeskState) -> WindowLook:
    plates = [_plate(train, 0, state.stale, _cry(train, state)) for train in offered_at(place, state)]
    return WindowLook(plates[0], tuple(plates[1:])) if plates else WindowLook()


def boundary_look(boundary: Boundary, heading: int, state: DeskState) -> WindowLook:
    """An approach window: the trains that are about to enter, the first in front."""
    plates = [_plate(train, heading, state.stale, _cry(train, state)) for train in state.trains_in(boundary.id)]
    return WindowLook(plates[0], tuple(plates[1:])) if plates else WindowLook()


def cries_of(number: str, state: DeskState) -> list[Alarm]:
    """A train's emergency and its call. An emergency that is over still counts until it is acknowledged."""
    alarms = (state.alarms[index] for kind in CRIES if (index := state.alarm_ids.get((kind, number))) is not None)
    return [alarm for alarm in alarms if alarm.active or (alarm.kind is AlarmKind.EMERGENCY and not alarm.acknowledged)]


def cry_chip(kind: AlarmKind, flashing: bool) -> Chip:
    return (
        Chip("SOS", Ink.OBSTACLE, flashing=flashing)
        if kind is AlarmKind.EMERGENCY
        else Chip("TEL", Ink.MARK, flashing=flashing)
    )


def _cry(train: TrainView, state: DeskState) -> Chip | None:
    alarms = cries_of(train.number, state)
    worst = min(alarms, key=lambda alarm: (CRIES.index(alarm.kind), alarm.acknowledged), default=None)
    return cry_chip(worst.kind, not worst.acknowledged) if worst else None


def _plate(train: TrainView, heading: int, stale: bool, cry: Chip | None) -> Plate:
    late_min, offered = max(0, train.late_s // 60), train.progress is Progress.OFFERED
    return Plate(train.number, heading, train.automatic, late_min, train.held, train.arrived, offered, stale, cry)
