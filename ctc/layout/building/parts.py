"""A layout while it is being put together, and the parts that follow from the rest."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from ctc.layout.elements import (
    Anemometer,
    Boundary,
    CatenarySection,
    Circuit,
    CircuitId,
    Crossing,
    ElectricLock,
    Line,
    Link,
    Node,
    Points,
    Route,
    SegmentId,
    Signal,
    Track,
    Window,
)
from ctc.layout.layout import Layout
from ctc.model.railway import Railway

BLOCKS_PER_WINDOW = 2  # 4.4.2: between stations, windows are bounded by every other block signal.

Worked = Circuit | Points | Signal | Route | Track | Line | Crossing | Anemometer | ElectricLock | CatenarySection


@dataclass
class Parts:
    """The mappings of a `Layout`, still open to additions."""

    nodes: dict[str, Node] = field(default_factory=dict)
    links: dict[str, Link] = field(default_factory=dict)
    circuits: dict[str, Circuit] = field(default_factory=dict)
    points: dict[str, Points] = field(default_factory=dict)
    signals: dict[str, Signal] = field(default_factory=dict)
    routes: dict[str, Route] = field(default_factory=dict)
    tracks: dict[str, Track] = field(default_factory=dict)
    lines: dict[str, Line] = field(default_factory=dict)
    windows: dict[str, Window] = field(default_factory=dict)
    crossings: dict[str, Crossing] = field(default_factory=dict)
    anemometers: dict[str, Anemometer] = field(default_factory=dict)
    electric_locks: dict[str, ElectricLock] = field(default_factory=dict)
    catenary: dict[str, CatenarySection] = field(default_factory=dict)
    addresses: dict[str, int] = field(default_factory=dict)
    boundaries: dict[str, Boundary] = field(default_factory=dict)
    drawn: bool = False

    def address_spaces(self, railway: Railway) -> Iterator[list[str]]:
        """The groups within which addresses must differ: the controlled places, and each kind of thing at each."""
        worked = {circuit.place for circuit in self.circuits.values()}
        yield [code for code in railway.places if code in worked]
        kinds: tuple[Mapping[str, Worked], ...] = (
            *(self.circuits, self.points, self.signals, self.routes, self.tracks, self.lines),
            *(self.crossings, self.anemometers, self.electric_locks, self.catenary),
        )
        for kind in kinds:
            at_place = defaultdict(list)
            for element in kind.values():
                at_place[element.place].append(element.id)
            yield from at_place.values()

    def address_clashes(self, railway: Railway) -> Iterator[tuple[str, str]]:
        for space in self.address_spaces(railway) if self.addresses else ():
            holders: dict[int, str] = {}
            for element in space:
                address = self.addresses.get(element)
                if address and holders.setdefault(address, element) != element:
                    yield element, f"address {address} already belongs to {holders[address]}"

    def finish(self, railway: Railway) -> Layout:
        """Gives windows to the segments that have none, and the lowest free address to whatever has none."""
        # One order, wherever the parts came from, so that a layout and its exported file run the same day.
        rank = {code: index for index, code in enumerate(railway.places)}
        for kind in (self.circuits, self.routes, self.crossings, self.anemometers, self.electric_locks, self.catenary):
            _sort(kind, lambda element: rank[element.place])
        _sort(self.signals, lambda signal: (rank[signal.place], not signal.controlled))
        shown = {window.segment for window in self.windows.values()}
        for track in self.tracks.values():
            if track.id not in shown:
                self.windows |= windows_along(track.id, [(track.circuit,)])
        for line in self.lines.values():
            if line.id not in shown:
                circuits = tuple(block.circuit for block in line.blocks)
                firsts = range(0, len(circuits), BLOCKS_PER_WINDOW)
                self.windows |= windows_along(line.id, [circuits[i : i + BLOCKS_PER_WINDOW] for i in firsts])
        position = {segment: index for index, segment in enumerate((*self.tracks, *self.lines))}
        _sort(self.windows, lambda window: position[window.segment])
        for space in self.address_spaces(railway):
            taken = {self.addresses.get(element) for element in space}
            spare = (address for address in count(1) if address not in taken)
            self.addresses |= {element: next(spare) for element in space if element not in self.addresses}
        return Layout(railway, **vars(self))


def _sort(elements: dict[str, Any], key: Callable[[Any], int | tuple[int, bool]]) -> None:
    ordered = sorted(elements.values(), key=key)
    elements.clear()
    elements.update((element.id, element) for element in ordered)


def windows_along(segment: str, groups: Iterable[tuple[str, ...]]) -> dict[str, Window]:
    windows = (
        Window(f"{segment}/W{number}", SegmentId(segment), tuple(map(CircuitId, circuits)))
        for number, circuits in enumerate(groups, 1)
    )
    return {window.id: window for window in windows}
