"""A maintenance unit that reports to the MSS, as the field file describes it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Annotated

from msgspec import Meta, Struct

from ctc.layout.elements import Circuit, Points
from ctc.layout.file.mistakes import unknown
from ctc.layout.layout import Layout
from ctc.protocols.maintenance_views import Kind, default_name
from ctc.protocols.mss.chapters import CHAPTERS
from ctc.protocols.mss.frames import LEU_DEVICES, Crc
from ctc.protocols.transport.address import Address

MOST_CIRCUITS = 255  # Table 27 has one byte for the device.
MOST_NUMBER = {
    Kind.POWER: 0xFF,
    Kind.LEU: 0xFF,
    Kind.ON_BOARD: 0xFFF,
    Kind.AXLE_COUNTER: 0xFFFF,
    Kind.MONITORING: 0xFFFF,
}
AT_A_PLACE = (Kind.INTERLOCKING, Kind.AXLE_COUNTER, Kind.POWER, Kind.LEU, Kind.MONITORING)
# The keys that only some kinds of peer have.
KEYS = {
    "train": (Kind.ON_BOARD,),
    "circuits": (Kind.AXLE_COUNTER, Kind.MONITORING),
    "points": (Kind.MONITORING,),
    "heartbeat_id": (Kind.INTERLOCKING, Kind.MONITORING),
    "devices": (Kind.LEU,),
    "faulty": (Kind.AXLE_COUNTER,),
}

Byte = Annotated[int, Meta(ge=0, le=255)]
Number = Annotated[int, Meta(ge=0, le=0xFFFF_FFFF)]


class Peer(Struct, frozen=True, kw_only=True):
    """`circuits` and `points` are in the order of its frames. `faulty` are an axle counter's states of fault."""

    kind: Kind
    address: Address
    name: Annotated[str, Meta(max_length=60)] = ""
    place: str = ""
    number: Number = 1
    crc: Crc | None = None
    train: str | None = None
    circuits: tuple[str, ...] | None = None
    points: tuple[str, ...] | None = None
    heartbeat_id: Byte | None = None
    devices: Byte | None = None
    faulty: tuple[Byte, ...] | None = None

    @property
    def label(self) -> str:
        return self.name or default_name(self.kind, self.train or self.place or self.number)

    @property
    def leu_devices(self) -> int:
        return LEU_DEVICES if self.devices is None else self.devices

    @property
    def fault_states(self) -> tuple[int, ...]:
        return (0xFF,) if self.faulty is None else self.faulty

    def circuits_in(self, layout: Layout) -> tuple[str, ...]:
        return self._here(layout.circuits) if self.circuits is None else self.circuits

    def points_in(self, layout: Layout) -> tuple[str, ...]:
        return self._here(layout.points) if self.points is None else self.points

    def _here(self, elements: Mapping[str, Circuit | Points]) -> tuple[str, ...]:
        return tuple(sorted(each.id for each in elements.values() if each.place == self.place))

    def mistakes(self, layout: Layout) -> Iterator[str]:
        if self.kind is Kind.MSS:
            yield "an MSS is not a peer of this table; give it an [[mss]] table"
            return
        if self.place and self.place not in layout.interlockings:
            yield unknown("controlled place", self.place, layout.interlockings)
        elif not self.place and self.kind in AT_A_PLACE:
            yield "place is missing"
        for key, kinds in KEYS.items():
            if getattr(self, key) is not None and self.kind not in kinds:
                yield f"{key} is only for {' and '.join(kinds)}"
        if self.number > (most := MOST_NUMBER.get(self.kind, self.number)):
            yield f"number must be at most {most}"
        if self.heartbeat_id in {report.id for report in CHAPTERS[self.kind].reports}:
            yield "heartbeat_id is that of one of the peer's own messages"
        for what, given, known in (("circuit", self.circuits, layout.circuits), ("points", self.points, layout.points)):
            yield from (unknown(what, each, known) for each in given or () if each not in known)
        if self.kind in KEYS["circuits"] and len(self.circuits_in(layout)) > MOST_CIRCUITS:
            yield f"it can have {MOST_CIRCUITS} circuits; share them between peers with `circuits`"
