"""The links of the field file's tables, apart from what they need of the centre."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from itertools import cycle, islice
from time import monotonic
from typing import TypeVar

from msgspec.structs import replace

from ctc.base.text import Text, say
from ctc.model.railway import Railway
from ctc.protocols.ends import LinkHealth
from ctc.protocols.fieldbus.links.link import CentreLink, FieldLink, Setup
from ctc.protocols.fieldbus.links.mss_entries import CollectingEntry, ReportingEntry
from ctc.protocols.maintenance_views import Condition, Kind, MaintenanceView, PeerView, ThrowView
from ctc.protocols.mss.analyser import dialect_of
from ctc.protocols.mss.codes import Devices
from ctc.protocols.mss.ends import Party
from ctc.protocols.mss.peer import Peer
from ctc.protocols.mss.watch import Watch
from ctc.protocols.traffic import LinkView
from ctc.protocols.transport.address import Address
from ctc.protocols.transport.stream import Plug, Port

IN_TURN = 8  # How many unchanged peers, and throws, each view repeats.

T = TypeVar("T")


def plug(name: str, end: Party, port: Port, peer: Address) -> Plug:
    return Plug(name, peer, lambda: end, dialect_of(end.terms.codec), port=port)


class MaintenanceLink(CentreLink):
    """It works no place. It tells the desks of its peers, and has a `Condition` for each that it knows about."""

    def __init__(self, port: Port, plugs: Sequence[Plug], silence_s: float, railway: Railway) -> None:
        super().__init__(plugs)
        self._port, self._patience_s = port, monotonic() + silence_s
        self._railway = railway
        self._shown: dict[str, PeerView] = {}
        self._turn = self._strangers = 0

    def give(self, item: object, now_s: float, age_s: float = 0.0) -> None:
        """No order is for it."""

    def take(self) -> tuple[()]:
        return ()

    @abstractmethod
    def peers(self) -> list[PeerView]: ...

    def conditions(self, now_s: float) -> list[Condition]:
        """A peer that has not been heard yet is given the time of a silence."""
        peers = (peer for peer in self.peers() if peer.health.up or now_s >= self._patience_s)
        return [Condition(f"peer {peer.health.place}", peer.place, _trouble(peer, self._railway)) for peer in peers]

    def add_to(self, view: LinkView) -> LinkView:
        peers = self.peers()
        changed = [peer for peer in peers if self._shown.get(peer.health.place) != peer]
        self._shown = {peer.health.place: peer for peer in peers}
        self._turn += IN_TURN
        shown = dict.fromkeys((*changed, *self._in_turn(peers)))
        if self._port.strangers > self._strangers:
            self._strangers = self._port.strangers
            self.notice("mss", say("Datagrams from senders that the field file does not name are being dropped"))
        before = view.maintenance or MaintenanceView()
        throws, strangers = (*before.throws, *self._take_throws()), before.strangers + self._strangers
        return replace(view, maintenance=MaintenanceView((*before.peers, *shown), throws, strangers))

    def _take_throws(self) -> Iterable[ThrowView]:
        return ()

    def _in_turn(self, items: Sequence[T]) -> Iterable[T]:
        start = self._turn % max(1, len(items))
        return islice(cycle(items), start, start + min(IN_TURN, len(items)))

    def _health(self, name: str, end: Party) -> LinkHealth:
        return LinkHealth(name, end.up, end.sent, end.received, 0, end.rejected + self._port.unread[name], None)


def _trouble(peer: PeerView, railway: Railway) -> Text | None:
    name, faults = peer.title(railway), peer.faults
    if not peer.health.up:
        return say("maintenance peer {name} is silent", name=name)
    if len(faults) > 1:
        return say("{name} reports: {fault}, and {more} more", name=name, fault=faults[0], more=len(faults) - 1)
    return say("{name} reports: {fault}", name=name, fault=faults[0]) if faults else None


class Collecting(MaintenanceLink):
    """The centre as the MSS."""

    def __init__(self, entry: CollectingEntry, setup: Setup) -> None:
        self._layout, port, devices = setup.layout, Port(entry.listen), Devices(setup.layout)
        self._throws: dict[str, ThrowView] = {}
        self._unshown: dict[str, ThrowView] = {}
        self._watches = [
            Watch(peer, entry.terms(peer, setup), setup.layout, devices, entry.tolerance_percent / 100, self._keep)
            for peer in entry.peer
        ]
        plugs = [plug(watch.peer.label, watch.end, port, watch.peer.address) for watch in self._watches]
        super().__init__(port, plugs, entry.silence_s, setup.layout.railway)

    def peers(self) -> list[PeerView]:
        return [self._view(watch) for watch in self._watches]

    def conditions(self, now_s: float) -> list[Condition]:
        place_of = self._layout.place_of
        machines = (Condition(points, place_of[points], throw.warning) for points, throw in self._throws.items())
        return [*super().conditions(now_s), *machines]

    def _view(self, watch: Watch) -> PeerView:
        peer = watch.peer
        known = peer.kind, peer.place, self._health(peer.label, watch.end)
        if not watch.end.up:
            return PeerView(*known)
        return PeerView(*known, watch.faults, watch.readings, watch.circuits, watch.decivolts, watch.measured_s)

    def _keep(self, throw: ThrowView) -> None:
        self._throws[throw.points] = self._unshown[throw.points] = throw

    def _take_throws(self) -> Iterable[ThrowView]:
        shown, self._unshown = self._unshown, {}
        every = list(self._throws.values())
        again = *self._in_turn([throw for throw in every if throw.warning]), *self._in_turn(every)
        return (shown | {throw.points: throw for throw in again}).values()


class SimulatedMss(FieldLink):
    """It logs each of the centre's alarms as it is raised and cleared."""

    def __init__(self, entry: ReportingEntry, setup: Setup) -> None:
        centre = Peer(kind=Kind.ATS, address=entry.listen)
        self._watch = Watch(centre, entry.terms(centre, setup), setup.layout, Devices(setup.layout))
        self._logged: tuple[Text, ...] = ()
        super().__init__([plug("mss", self._watch.end, Port(entry.address), entry.listen)])

    def give(self, item: object, now_s: float, age_s: float = 0.0) -> None:
        """It stands at no place."""

    def take(self) -> tuple[()]:
        before, self._logged = self._logged, self._watch.faults
        if before != self._logged:
            for alarm in set(self._logged).difference(before):
                self.notice("mss", say("Raised: {alarm}", alarm=alarm))
            for alarm in set(before).difference(self._logged):
                self.notice("mss", say("Cleared: {alarm}", alarm=alarm))
        return ()
