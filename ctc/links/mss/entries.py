"""The field file's tables. With `[[mss]]` the centre reports as the ATS, and with `[maintenance]` it is the MSS."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from ipaddress import IPv4Address
from typing import Annotated, ClassVar

from msgspec import Meta, Struct

from ctc.fieldbus.links.link import Entry, Setup
from ctc.fieldbus.transport.address import Address
from ctc.layout.elements import Circuit, Points
from ctc.layout.file.mistakes import unknown
from ctc.layout.layout import Layout
from ctc.links.mss.chapters import CHAPTERS
from ctc.links.mss.ends import Calendar, Terms
from ctc.links.mss.frames import LEU_DEVICES, Codec, Crc
from ctc.links.mss.views import Kind
from ctc.tables.values import quote

MOST_PEERS = 2000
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
Seconds = Annotated[float, Meta(ge=0.05, le=3600)]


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
        return self.name or f"{self.kind} {self.train or self.place or self.number}".replace("_", " ")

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
        if self.place and self.place not in layout.tracks_at:
            yield unknown("controlled place", self.place, layout.tracks_at)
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


class _Entry(Entry, frozen=True, kw_only=True):
    datagrams: ClassVar[bool] = True

    listen: Address
    cycle_s: Seconds = 2.0
    silence_s: Seconds = 10.0
    crc: Crc = Crc.MPEG

    def terms(self, peer: Peer, setup: Setup) -> Terms:
        codec = Codec(peer.kind, peer.crc or self.crc, peer.leu_devices, peer.heartbeat_id)
        return Terms(codec, Calendar.from_today(setup.clock.now_s), self.cycle_s, self.silence_s)

    def mistakes(self, layout: Layout) -> Iterable[str]:
        if self.silence_s < 2 * self.cycle_s:
            yield "silence_s must be at least twice cycle_s"
        for address in self.addresses():
            try:
                if IPv4Address(address.host).is_unspecified and address is not self.listen:
                    yield f"{address} must name one machine"
            except ValueError:
                yield f"{address} must have an IPv4 address in figures"


class ReportingEntry(_Entry, frozen=True, kw_only=True):
    """`number` is the centre's ATS_ID."""

    address: Address
    number: Number = 1


class CollectingEntry(_Entry, frozen=True, kw_only=True):
    """A throw that takes `tolerance_percent` more time or current than a normal one raises a warning."""

    repeated: ClassVar[bool] = False

    peer: tuple[Peer, ...] = ()
    tolerance_percent: Annotated[float, Meta(ge=1, le=500)] = 20.0

    def addresses(self) -> list[Address]:
        return [*super().addresses(), *(peer.address for peer in self.peer if peer.address)]

    def mistakes(self, layout: Layout) -> Iterator[str]:
        if not 0 < len(self.peer) <= MOST_PEERS:
            yield f"it needs from 1 to {MOST_PEERS} [[maintenance.peer]] tables"
            return
        yield from super().mistakes(layout)
        for number, peer in enumerate(self.peer, 1):
            yield from (f"peer no. {number}: {cause}" for cause in peer.mistakes(layout))
        for label, count in Counter(peer.label for peer in self.peer).items():
            if count > 1 or label in layout.tracks_at:
                yield f"the name {quote(label)} is taken; give each peer a name of its own"


def is_simulated(address: Address) -> bool:
    """`meetpass field` stands in only for what is on loopback. Anything else is real."""
    return IPv4Address(address.host).is_loopback
