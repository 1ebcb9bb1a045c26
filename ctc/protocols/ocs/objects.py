"""Which OCS object stands for each piece of a layout's equipment, and what its values mean.

A generic input is on in its permissive state, and a generic output permits only while it is on, so that a broken
wire or a lost centre fails safe.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from msgspec import Struct

from ctc.layout.elements import Line, Points
from ctc.layout.layout import Layout
from ctc.model.messages import IndicationKind, State
from ctc.protocols.ocs.units import Kind
from ctc.protocols.ocs.variables import CrossingState, Hand, InputState, LockState, PointsState

ON, OFF = InputState.ON, InputState.OFF  # An output has the same two values.


class Contact(StrEnum):
    """The block interface of a line to a place that is not on OCS. Each is ON or OFF."""

    REQUEST = "request"  # To the neighbour: turn the line away from here, and hold it.
    GRANT = "grant"  # From the neighbour: it is held, and will be until it is given back.
    GIVE_BACK = "give_back"  # To the neighbour: no route leads onto it from here.
    OPEN = "open"  # To the neighbour: it is not blocked here.


Subject = IndicationKind | Contact


class Reading(Struct, frozen=True, gc=False):
    """The state that a piece of equipment has or, as an order, is to take."""

    subject: Subject
    element: str
    state: State


@dataclass(frozen=True, slots=True)
class SiteObject:
    """`meanings` gives the states that each value of its status allows. Any other value leaves it unknown."""

    name: str
    kind: Kind
    subject: Subject
    element: str
    meanings: Mapping[int, tuple[State, ...]]

    def value_for(self, state: State) -> int | None:
        for value, states in self.meanings.items():
            if state in states:
                return value
        return None

    def inverted(self) -> SiteObject:
        return replace(self, meanings={ON: self.meanings[OFF], OFF: self.meanings[ON]})

    def generic(self) -> SiteObject:
        """For a unit that has only points, inputs and outputs."""
        if self.kind is Kind.CROSSING:
            return _output(self.subject, self.element, "", State.OFF, State.ON)
        if self.kind is Kind.LOCK:
            return _input(self.subject, self.element, "", State.NORMAL, State.REVERSE)
        return self


_CROSSING: dict[int, tuple[State, ...]] = {
    CrossingState.CLOSED: (State.ON,),
    **dict.fromkeys(
        (CrossingState.OPEN, CrossingState.PREPARED, CrossingState.CLOSING, CrossingState.OPENING), (State.OFF,)
    ),
}
_LOCK: dict[int, tuple[State, ...]] = {
    LockState.LOCKED_RIGHT: (State.NORMAL,),
    LockState.UNLOCKED: (State.REVERSE,),
    LockState.LOCKED_LEFT: (State.REVERSE,),
}
_BELOW_CAUTION: dict[int, tuple[State, ...]] = {ON: (State.OFF,), OFF: (State.CAUTION, State.DANGER)}
_BELOW_DANGER: dict[int, tuple[State, ...]] = {ON: (State.OFF, State.CAUTION), OFF: (State.DANGER,)}


def normal_hand(layout: Layout, points: Points) -> Hand:
    """Where normal points send a train that faces them, as the track plan is drawn."""
    here = layout.nodes[points.node]

    def leg(link_id: str) -> tuple[float, float]:
        link = layout.links[link_id]
        there = layout.nodes[link.finish if link.start == points.node else link.start]
        return there.x - here.x, there.y - here.y

    (normal_x, normal_y), (reverse_x, reverse_y) = leg(points.normal), leg(points.reverse)
    reverse_is_to_the_right = normal_x * reverse_y > normal_y * reverse_x  # y grows downwards.
    return Hand.LEFT if reverse_is_to_the_right else Hand.RIGHT


def objects_of(layout: Layout, place: str, boundaries: Collection[Line]) -> Iterator[SiteObject]:
    """`boundaries` are its lines to places that are not on OCS. Their automatic block is only watched from here."""
    blocks = [block for line in boundaries for block in line.blocks]
    repeated = {block.circuit for block in blocks}
    watched = {signal for block in blocks for signal in (block.forward_signal, block.backward_signal)}
    for circuit in layout.circuits.values():
        if circuit.place == place or circuit.id in repeated:
            yield _input(IndicationKind.TRACK, circuit.id, "", State.CLEAR, State.OCCUPIED)
    for points in layout.points.values():
        if points.place == place:
            yield _points(layout, points)
    for signal in layout.signals.values():
        if signal.place == place:
            yield (_input if signal.id in watched else _output)(
                IndicationKind.SIGNAL, signal.id, "", State.PROCEED, State.STOP
            )
            yield _input(IndicationKind.FAULT, signal.id, ".ok", State.OFF, State.ON)
    for crossing in layout.crossings.values():
        if crossing.place == place:
            yield SiteObject(crossing.id, Kind.CROSSING, IndicationKind.CROSSING, crossing.id, _CROSSING)
            yield _input(IndicationKind.FAULT, crossing.id, ".ok", State.OFF, State.ON)
    for lock in layout.electric_locks.values():
        if lock.place == place or lock.circuit in repeated:
            yield SiteObject(lock.id, Kind.LOCK, IndicationKind.ELECTRIC_LOCK, lock.id, _LOCK)
    for meter in layout.anemometers.values():
        if meter.place == place:
            yield SiteObject(f"{meter.id}.calm", Kind.INPUT, IndicationKind.WIND, meter.id, _BELOW_CAUTION)
            yield SiteObject(f"{meter.id}.safe", Kind.INPUT, IndicationKind.WIND, meter.id, _BELOW_DANGER)
    for section in layout.catenary.values():
        if section.place == place:
            yield _input(IndicationKind.POWER, section.id, "", State.ON, State.OFF)
    for segment in layout.segments.values():
        if segment.place == place:
            yield _input(IndicationKind.BLOCK, segment.id, ".unblocked", State.OFF, State.ON)
    yield _input(IndicationKind.FAULT, place, ".ok", State.OFF, State.ON)
    for line in boundaries:
        yield _input(IndicationKind.DIRECTION, line.id, ".forward", State.FORWARD, State.BACKWARD)
        yield _input(Contact.GRANT, line.id, ".grant", State.ON, State.OFF)
        for contact in (Contact.REQUEST, Contact.GIVE_BACK, *([Contact.OPEN] if line.place == place else [])):
            yield _output(contact, line.id, f".{contact}", State.ON, State.OFF)


def _points(layout: Layout, points: Points) -> SiteObject:
    right_is_normal = normal_hand(layout, points) is Hand.RIGHT
    meanings: dict[int, tuple[State, ...]] = {
        PointsState.RIGHT: (State.NORMAL if right_is_normal else State.REVERSE,),
        PointsState.LEFT: (State.REVERSE if right_is_normal else State.NORMAL,),
        PointsState.MOVING: (State.MOVING,),
        PointsState.OUT_OF_CONTROL: (State.FAILED,),
    }
    return SiteObject(points.id, Kind.POINTS, IndicationKind.POINTS, points.id, meanings)


def _input(subject: Subject, element: str, suffix: str, on: State, off: State) -> SiteObject:
    return SiteObject(element + suffix, Kind.INPUT, subject, element, {ON: (on,), OFF: (off,)})


def _output(subject: Subject, element: str, suffix: str, on: State, off: State) -> SiteObject:
    return replace(_input(subject, element, suffix, on, off), kind=Kind.OUTPUT)
