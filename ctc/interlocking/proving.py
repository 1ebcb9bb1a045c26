"""What must hold, all the time, for a signal to show proceed."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from ctc.base.refusal import Reason, Refusal
from ctc.base.text import say
from ctc.interlocking.crossings import CLOSING_S
from ctc.interlocking.relays import DETECTED, Locking, Relays
from ctc.interlocking.setting import first_occupied
from ctc.layout.elements import SignalKind
from ctc.model.messages import IndicationKind, State


class BlockSignal(NamedTuple):
    """An automatic signal, and the circuits from it to the next."""

    id: str
    line: str
    forward: bool
    circuits: tuple[str, ...]


def route_is_locked(relays: Relays, locking: Locking) -> Refusal | None:
    if locking.state is not State.LOCKED:
        route = locking.route.id
        return Refusal(Reason.NO_PERMISSION, say("{route} is not locked", route=relays.name(route)), (route,))
    return None


def route_is_clear(relays: Relays, locking: Locking) -> Refusal | None:
    return first_occupied(relays, locking.route.circuits)


def destination_is_clear(relays: Relays, locking: Locking) -> Refusal | None:
    return first_occupied(relays, locking.destination)


def overlap_stays_clear(relays: Relays, locking: Locking) -> Refusal | None:
    return first_occupied(relays, locking.route.overlap)


def points_are_detected(relays: Relays, locking: Locking) -> Refusal | None:
    detected = relays.lamps[IndicationKind.POINTS]
    for points, lie in locking.route.points:
        if detected[points] is not DETECTED[lie]:
            text = say("{points} are not detected", points=relays.name(points))
            return Refusal(Reason.EQUIPMENT_FAILED, text, (points,))
    return None


def line_is_set_for_route(relays: Relays, locking: Locking) -> Refusal | None:
    route = locking.route
    return _wrong_direction(relays, route.onto, route.onto_forward) if route.onto in relays.forward else None


def line_holds_only_trains_going_away(relays: Relays, locking: Locking) -> Refusal | None:
    """Whatever has appeared on the line, and has not been seen to move with its direction, may be coming this way."""
    if line := relays.layout.lines.get(locking.route.onto or ""):
        for block in line.blocks:
            if block.circuit in relays.occupied:
                trail = relays.trails.get(block.circuit)
                if not (trail and trail.is_train and relays.detects_train(block.circuit)):
                    return relays.occupation(block.circuit)
    return None


def crossings_work(relays: Relays, locking: Locking) -> Refusal | None:
    for crossing in locking.crossings:
        if relays.is_on(IndicationKind.FAULT, crossing):
            text = say("{equipment} has failed", equipment=relays.name(crossing))
            return Refusal(Reason.EQUIPMENT_FAILED, text, (crossing,))
    return None


def crossings_have_had_time_to_close(relays: Relays, locking: Locking) -> Refusal | None:
    """A home signal that cleared before its train came near enough to close the crossing stays clear."""
    entrance = locking.route.entrance
    for crossing in locking.crossings:
        if relays.now_s < relays.closing_since_s.get(crossing, -CLOSING_S) + CLOSING_S:
            arriving = relays.layout.signals[entrance].kind is not SignalKind.STARTING
            if not (arriving and relays.lamps[IndicationKind.SIGNAL][entrance] is State.PROCEED):
                return _not_closed(relays, crossing)
    return None


def barriers_are_down(relays: Relays, locking: Locking) -> Refusal | None:
    for crossing in locking.crossings:
        if crossing in relays.open_crossings and relays.now_s >= relays.closing_since_s.get(crossing, inf) + CLOSING_S:
            return _not_closed(relays, crossing)
    return None


def sidings_on_route_are_locked(relays: Relays, locking: Locking) -> Refusal | None:
    return _open_siding(relays, locking.route.circuits + locking.destination)


def entrance_signal_works(relays: Relays, locking: Locking) -> Refusal | None:
    return _failed(relays, locking.route.entrance)


def departure_is_permitted(relays: Relays, locking: Locking) -> Refusal | None:
    signal = locking.route.entrance
    if relays.is_local(locking.route.place) and relays.lamps[IndicationKind.DEPARTURE].get(signal) is State.OFF:
        text = say("The centre has not permitted a departure from {signal}", signal=relays.name(signal))
        return Refusal(Reason.NO_PERMISSION, text, (signal,))
    return None


CONTROLLED_SIGNAL = (
    route_is_locked,
    route_is_clear,
    destination_is_clear,
    overlap_stays_clear,
    points_are_detected,
    line_is_set_for_route,
    line_holds_only_trains_going_away,
    crossings_work,
    crossings_have_had_time_to_close,
    barriers_are_down,
    sidings_on_route_are_locked,
    entrance_signal_works,
    departure_is_permitted,
)


def block_is_clear(relays: Relays, signal: BlockSignal) -> Refusal | None:
    return first_occupied(relays, signal.circuits)


def line_is_set_for_signal(relays: Relays, signal: BlockSignal) -> Refusal | None:
    return _wrong_direction(relays, signal.line, signal.forward)


def sidings_in_block_are_locked(relays: Relays, signal: BlockSignal) -> Refusal | None:
    return _open_siding(relays, signal.circuits)


def block_signal_works(relays: Relays, signal: BlockSignal) -> Refusal | None:
    return _failed(relays, signal.id)


AUTOMATIC_SIGNAL = (line_is_set_for_signal, block_is_clear, sidings_in_block_are_locked, block_signal_works)


def _wrong_direction(relays: Relays, line: str, forward: bool) -> Refusal | None:
    if relays.forward[line] != forward:
        text = say("{line} is set for the other direction", line=relays.name(line))
        return Refusal(Reason.OPPOSING_DIRECTION, text, (line,))
    return None


def _not_closed(relays: Relays, crossing: str) -> Refusal:
    return Refusal(Reason.NO_PERMISSION, say("{crossing} is not closed", crossing=relays.name(crossing)), (crossing,))


def _open_siding(relays: Relays, circuits: Iterable[str]) -> Refusal | None:
    for circuit in circuits:
        for lock in relays.electric_locks_in.get(circuit, ()):
            if relays.lamps[IndicationKind.ELECTRIC_LOCK][lock] is not State.NORMAL:
                return Refusal(Reason.EQUIPMENT_FAILED, say("{lock} is not normal", lock=relays.name(lock)), (lock,))
    return None


def _failed(relays: Relays, signal: str) -> Refusal | None:
    if relays.is_on(IndicationKind.FAULT, signal):
        return Refusal(Reason.EQUIPMENT_FAILED, say("{signal} has failed", signal=relays.name(signal)), (signal,))
    return None
