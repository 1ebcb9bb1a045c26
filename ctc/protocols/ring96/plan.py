"""Which places are on which ring, and what each bit of their units means. All of it is our own choice.

An indication unit is a node's number and five bytes of its image. An image is a counter, a check of the node's table
and then its lamps, from the lowest bit up. A control unit is `ORDER`.
"""

from __future__ import annotations

import struct
from binascii import crc_hqx
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ctc.interlocking.interlocking import Interlocking
from ctc.layout.layout import Layout
from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.protocols.ring96.frames import BOUNDARY_NODE, MOST_NODES, UNIT_BYTES, UNITS

_SWITCH = (State.OFF, State.ON)

# A state's code is its place in its row, from 1. Code 0 is UNKNOWN, so that a unit of zeros permits nothing.
STATES: dict[IndicationKind, tuple[State, ...]] = {
    IndicationKind.TRACK: (State.CLEAR, State.OCCUPIED),
    IndicationKind.LOCK: (State.FREE, State.LOCKED),
    IndicationKind.POINTS: (State.NORMAL, State.REVERSE, State.MOVING, State.FAILED),
    IndicationKind.ROUTE: (State.FREE, State.SETTING, State.LOCKED, State.USED, State.RELEASING),
    IndicationKind.DIRECTION: (State.FORWARD, State.BACKWARD),
    IndicationKind.SIGNAL: (State.STOP, State.PROCEED),
    IndicationKind.MODE: (State.AUTOMATIC, State.CENTRAL, State.LOCAL),
    IndicationKind.FAULT: _SWITCH,
    IndicationKind.FOLLOW: _SWITCH,
    IndicationKind.SHUNT: _SWITCH,
    IndicationKind.MAINTENANCE: _SWITCH,
    IndicationKind.CALL: _SWITCH,
    IndicationKind.DEPARTURE: _SWITCH,
    IndicationKind.BLOCK: (State.OFF, State.ON, State.PENDING),
    IndicationKind.ELECTRIC_LOCK: (State.NORMAL, State.REVERSE),
    IndicationKind.WIND: (State.OFF, State.CAUTION, State.DANGER),
    IndicationKind.CROSSING: _SWITCH,
    IndicationKind.POWER: _SWITCH,
}
CONTROLS: dict[IndicationKind, tuple[State, ...]] = {
    IndicationKind.ROUTE: (State.FREE, State.LOCKED),
    IndicationKind.POINTS: (State.NORMAL, State.REVERSE),
    IndicationKind.MODE: STATES[IndicationKind.MODE],
    **dict.fromkeys(
        (
            IndicationKind.FOLLOW,
            IndicationKind.SHUNT,
            IndicationKind.MAINTENANCE,
            IndicationKind.CALL,
            IndicationKind.DEPARTURE,
            IndicationKind.BLOCK,
        ),
        _SWITCH,
    ),
}
ORDER = struct.Struct(">BHHB")  # Node, serial number, the lamp's number, and the code of the state that is wanted.
HEADER = struct.Struct(">BH")  # The image's counter, and the check of the table.
_DATA_BYTES = UNIT_BYTES - 1


class Slot(NamedTuple):
    """One lamp's bits in the image of its node."""

    number: int
    lamp: IndicationKind
    element: str
    shift: int
    mask: int

    def code(self, state: State) -> int:
        return 0 if state is State.UNKNOWN else STATES[self.lamp].index(state) + 1

    def state(self, code: int) -> State:
        states = STATES[self.lamp]
        return states[code - 1] if 1 <= code <= len(states) else State.UNKNOWN

    def read(self, image: int) -> Indication:
        return Indication(self.lamp, self.element, self.state((image & self.mask) >> self.shift))


class Row(NamedTuple):
    place: str
    node: int
    number: int
    lamp: str
    element: str
    first_bit: int
    bits: int
    codes: str


class NodePlan:
    """A station's node, whose units follow each other from `first_unit` of every indication frame."""

    def __init__(self, place: str, lamps: Iterable[tuple[IndicationKind, str]], number: int, first_unit: int) -> None:
        self.place, self.number = place, number
        self.slots: list[Slot] = []
        self.slot_at_bit: list[Slot] = []
        for index, (lamp, element) in enumerate(lamps):
            bits, shift = len(STATES[lamp]).bit_length(), len(self.slot_at_bit)
            self.slots.append(Slot(index, lamp, element, shift, (1 << bits) - 1 << shift))
            self.slot_at_bit += [self.slots[-1]] * bits
        self.slot_of = {(slot.lamp, slot.element): slot for slot in self.slots}
        self.check = crc_hqx("\n".join(f"{slot.lamp} {slot.element}" for slot in self.slots).encode(), 0xFFFF)
        self.units = -(-(HEADER.size * 8 + len(self.slot_at_bit)) // (_DATA_BYTES * 8))
        self.span = slice(first_unit * UNIT_BYTES, (first_unit + self.units) * UNIT_BYTES)

    def pack(self, counter: int, image: int) -> bytes:
        data = HEADER.pack(counter, self.check) + image.to_bytes(self.units * _DATA_BYTES - HEADER.size, "little")
        return b"".join(self.number.to_bytes() + data[at : at + _DATA_BYTES] for at in range(0, len(data), _DATA_BYTES))

    def unpack(self, units: bytes) -> tuple[int, int] | None:
        """The counter and the image, or None if the units are another node's or were made from another table."""
        data = bytearray(units)
        del data[::UNIT_BYTES]
        counter, check = HEADER.unpack_from(data)
        if check != self.check or units[::UNIT_BYTES].count(self.number) != self.units:
            return None
        return counter, int.from_bytes(data[HEADER.size :], "little") & (1 << len(self.slot_at_bit)) - 1

    def order(self, control: Control, serial: int) -> bytes | None:
        """The control's unit, or None if the station has no such control."""
        slot = self.slot_of.get((control.lamp, control.element))
        if slot is None or control.state not in CONTROLS.get(control.lamp, ()):
            return None
        return ORDER.pack(self.number, serial, slot.number, slot.code(control.state))

    def control(self, unit: bytes) -> Control | None:
        _, _, number, code = ORDER.unpack(unit)
        if number >= len(self.slots):
            return None
        slot = self.slots[number]
        state = slot.state(code)
        return Control(slot.lamp, slot.element, state) if state in CONTROLS.get(slot.lamp, ()) else None


class RingPlan:
    """The places of one ring, in the order in which direction R visits them. Raises `ValueError`."""

    def __init__(self, layout: Layout, places: Sequence[str]) -> None:
        if not 1 <= len(places) < MOST_NODES:
            raise ValueError(f"a ring has the centre and 1 to {MOST_NODES - 1} stations, not {len(places)}")
        self.layout = layout
        self.nodes: dict[str, NodePlan] = {}
        lamps, units = _lamps_at(layout), 0
        for number, place in enumerate(places, BOUNDARY_NODE + 1):
            if place not in layout.interlockings:
                raise ValueError(f"{place} is not a controlled place of this railway")
            if place in self.nodes:
                raise ValueError(f"{place} is on the ring twice")
            self.nodes[place] = NodePlan(place, lamps[place], number, units)
            units += self.nodes[place].units
            if units > UNITS:
                raise ValueError(f"the ring's {UNITS} units are used up at {place}, so it must go on another ring")

    def rows(self) -> list[Row]:
        """The table that both ends work from, for export."""
        return [
            Row(
                node.place,
                node.number,
                slot.number,
                slot.lamp.value,
                slot.element,
                slot.shift,
                slot.mask.bit_count(),
                " ".join((State.UNKNOWN, *STATES[slot.lamp])),
            )
            for node in self.nodes.values()
            for slot in node.slots
        ]


def share_out(layout: Layout, places: Iterable[str]) -> list[RingPlan]:
    """Fills one ring after another with the places, in their order."""
    lamps = _lamps_at(layout)
    rings: list[list[str]] = []
    used = 0
    for place in places:
        units = NodePlan(place, lamps[place], 0, 0).units
        if not rings or used + units > UNITS or len(rings[-1]) == MOST_NODES - 1:
            rings.append([])
            used = 0
        rings[-1].append(place)
        used += units
    return [RingPlan(layout, ring) for ring in rings]


def _lamps_at(layout: Layout) -> dict[str, list[tuple[IndicationKind, str]]]:
    """In the order of `STATES` and then by id, so that the order of a layout file does not matter."""
    lamps, found = Interlocking(layout).relays.lamps, defaultdict(list)
    for lamp in STATES:
        for element in sorted(lamps[lamp]):
            found[layout.place_of[element]].append((lamp, element))
    return found
