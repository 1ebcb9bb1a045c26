"""A station's element IDs, in the order of 3.8, and where in them each lamp lies."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ctc.layout import elements as parts
from ctc.layout.layout import Layout
from ctc.model.messages import IndicationKind, State
from ctc.protocols.krsa import bits, lamps
from ctc.protocols.krsa.bits import Bits
from ctc.protocols.krsa.lamps import Spelling
from ctc.protocols.krsa.settings import DEFAULTS, LAST_ELEMENT_ID, Settings

_Worked = TypeVar(
    "_Worked",
    parts.Points,
    parts.Signal,
    parts.Route,
    parts.Circuit,
    parts.Line,
    parts.Crossing,
    parts.ElectricLock,
    parts.Anemometer,
    parts.CatenarySection,
)


@dataclass(frozen=True, slots=True)
class Element:
    """`subject` is the id of the thing in the layout. `rest` has the bits that stay set and belong to no lamp."""

    kind: Bits
    subject: str
    lamps: tuple[tuple[Spelling, str], ...] = ()
    rest: str = ""


@dataclass(frozen=True, slots=True, eq=False)
class Slot:
    """Where one lamp lies. Bit `unknown_mask` of element `unknown_id`, if it has one, says that it is unknown."""

    subject: str
    spelling: Spelling
    id: int
    unknown_id: int | None = None
    unknown_mask: int = 0


class ElementRow(NamedTuple):
    """A row of the exported table. `bits` names bits 0 to 7."""

    place: str
    element_id: int
    type: str
    element: str
    bits: str
    lamps: str
    extension: bool


class ElementTable:
    """`masks` has, for each element, the bits that this link uses, and `unknown` its state before any report."""

    def __init__(self, layout: Layout, place: str, settings: Settings = DEFAULTS) -> None:
        if place not in layout.interlockings:
            raise ValueError(f"{place!r} is not a controlled place of this railway")
        self.place, self.extended = place, settings.extensions
        first = settings.first_element_id
        elements = list(_standard(layout, place, settings))
        if settings.extensions:
            elements += _extensions(layout, place)

        self.slots: dict[tuple[IndicationKind, str], Slot] = {}
        flags = 0
        for element_id, element in enumerate(elements, first):
            for spelling, subject in element.lamps:
                slot = Slot(subject, spelling, element_id)
                if spelling.fallback and spelling.flagged and settings.extensions:
                    slot = Slot(subject, spelling, element_id, first + len(elements) + flags // 8, 1 << flags % 8)
                    flags += 1
                self.slots[spelling.lamp, subject] = slot
        elements += [Element(bits.UNKNOWNS, place)] * -(-flags // 8)

        self.ids = range(first, first + len(elements))
        if self.ids[-1] > LAST_ELEMENT_ID:
            raise ValueError(f"the {len(elements)} elements of {place} do not fit between ID {first} and 65535")
        self.elements = dict(zip(self.ids, elements, strict=True))
        self.masks = {key: 0xFF if settings.extensions else each.kind.standard for key, each in self.elements.items()}
        self.slots_in: dict[int, list[Slot]] = {element_id: [] for element_id in self.ids}
        states = bytearray(element.kind.mask(element.rest) for element in elements)
        for slot in self.slots.values():
            self.slots_in[slot.id].append(slot)
            states[slot.id - first] = slot.spelling.write(states[slot.id - first], State.UNKNOWN) & self.masks[slot.id]
            if slot.unknown_id is not None:
                self.slots_in[slot.unknown_id].append(slot)
                states[slot.unknown_id - first] |= slot.unknown_mask
        self.unknown = bytes(states)

    def id_of(self, kind: Bits, subject: str | None = None) -> int:
        """The element of a type that stands for a thing in the layout, or for the place itself."""
        for element_id, element in self.elements.items():
            if element.kind is kind and element.subject == (subject or self.place):
                return element_id
        raise ValueError(f"{self.place} has no element of the type {kind.title!r} for {subject or 'itself'}")

    def rows(self) -> list[ElementRow]:
        return [
            ElementRow(
                self.place,
                element_id,
                element.kind.title,
                element.subject,
                " ".join(
                    name if self.masks[element_id] >> bit & 1 else "-"
                    for bit, name in enumerate(element.kind.row.split())
                ),
                "; ".join(f"{slot.spelling.lamp} {slot.subject}" for slot in self.slots_in[element_id]),
                not element.kind.standard,
            )
            for element_id, element in self.elements.items()
        ]


def element_rows(layout: Layout, settings: Settings = DEFAULTS) -> list[ElementRow]:
    """The tables of all controlled places, one after another. `ElementRow._fields` is the header."""
    return [row for place in layout.interlockings for row in ElementTable(layout, place, settings).rows()]


def _at(layout: Layout, group: Mapping[str, _Worked], place: str) -> list[_Worked]:
    """In the order of their field addresses, so that an engineer can match the table of existing equipment."""
    found = [thing for thing in group.values() if thing.place == place]
    return sorted(found, key=lambda thing: layout.addresses.get(thing.id, 0))


def _element(subject: str, *spellings: Spelling, rest: str = "") -> Element:
    return Element(spellings[0].kind, subject, tuple((spelling, subject) for spelling in spellings), rest)


def _standard(layout: Layout, place: str, settings: Settings) -> Iterator[Element]:
    """3.8. A layout has nothing of types 6, 8 and 15 to 18."""
    signals, circuits = _at(layout, layout.signals, place), _at(layout, layout.circuits, place)
    routes = _at(layout, layout.routes, place)
    routed = {circuit for route in routes for circuit in route.circuits}

    def track(circuit: str) -> Element:
        segment = layout.segment_of.get(circuit)
        if isinstance(segment, parts.Line) and circuit not in routed:
            return Element(bits.TRACK, circuit, ((lamps.OCCUPANCY, circuit),), rest="TCY")
        block = ((lamps.TRACK_BLOCK, segment.id),) if isinstance(segment, parts.Track) else ()
        return Element(bits.TRACK, circuit, ((lamps.OCCUPANCY, circuit), (lamps.LOCK, circuit), *block))

    yield _element(place, lamps.RC_MODE if settings.numbered else lamps.CTC_MODE)  # 1)
    yield _element(place, *lamps.SUPPLY_FAULTS, rest="N1A")  # 2)
    yield _element(place, lamps.EIS_FAULT)  # 3)
    for points in _at(layout, layout.points, place):  # 4)
        yield _element(points.id, lamps.LIE)
    for signal in signals:  # 5)
        if signal.kind is not parts.SignalKind.BLOCK:
            yield _element(signal.id, lamps.MAIN_ASPECT, lamps.MAIN_FAULT, lamps.FOLLOW)
    for signal in signals:  # 7)
        if signal.kind is parts.SignalKind.BLOCK:
            yield _element(signal.id, lamps.BLOCK_ASPECT, lamps.BLOCK_FAULT)
    for route in routes:  # 9)
        yield _element(route.id, lamps.ROUTE)
    for circuit in sorted(circuits, key=lambda each: isinstance(layout.segment_of.get(each.id), parts.Line)):  # 10, 11)
        yield track(circuit.id)
    for crossing in _at(layout, layout.crossings, place):  # 12)
        yield _element(crossing.id, lamps.CROSSING_FAULT, lamps.CROSSING_CLOSED)
    for line in _at(layout, layout.lines, place):  # 13)
        yield _element(line.id, lamps.FROM_START if line.start else lamps.FROM_FINISH, lamps.LINE_BLOCK)
    yield Element(bits.ALL_STOP, place)  # 14)
    yield _element(place, *lamps.OTHER_FAULTS)  # 19)


def _extensions(layout: Layout, place: str) -> Iterator[Element]:
    """They follow the standard's elements, which therefore have the same IDs with and without them."""
    yield _element(place, lamps.SHUNT, lamps.MAINTENANCE, lamps.CALL)
    for signal in _at(layout, layout.signals, place):
        if signal.kind is parts.SignalKind.STARTING:
            yield _element(signal.id, lamps.DEPARTURE)
    yield from (_element(lock.id, lamps.ELECTRIC_LOCK) for lock in _at(layout, layout.electric_locks, place))
    yield from (_element(meter.id, lamps.WIND) for meter in _at(layout, layout.anemometers, place))
    yield from (_element(section.id, lamps.POWER) for section in _at(layout, layout.catenary, place))
