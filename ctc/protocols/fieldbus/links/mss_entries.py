"""The field file's tables. With `[[mss]]` the centre reports as the ATS, and with `[maintenance]` it is the MSS."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from ipaddress import IPv4Address
from typing import Annotated, ClassVar

from msgspec import Meta

from ctc.base.values import quote
from ctc.layout.layout import Layout
from ctc.protocols.fieldbus.links.link import Entry, Setup
from ctc.protocols.mss.ends import Calendar, Terms
from ctc.protocols.mss.frames import Codec, Crc
from ctc.protocols.mss.peer import Number, Peer
from ctc.protocols.transport.address import Address

MOST_PEERS = 2000
Seconds = Annotated[float, Meta(ge=0.05, le=3600)]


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
            if count > 1 or label in layout.interlockings:
                yield f"the name {quote(label)} is taken; give each peer a name of its own"


def is_simulated(address: Address) -> bool:
    """`meetpass field` stands in only for what is on loopback. Anything else is real."""
    return IPv4Address(address.host).is_loopback
