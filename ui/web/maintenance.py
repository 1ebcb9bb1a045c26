"""What the server has heard from the maintenance links."""

from __future__ import annotations

from array import array
from collections import deque

from ctc.protocols.maintenance_views import MaintenanceView, PeerView, ThrowView

MEASUREMENTS_KEPT = 300


class Maintenance:
    """`voltages` has each peer's decivolts by time. They are empty for a time at which it was silent."""

    def __init__(self) -> None:
        self.peers: dict[str, PeerView] = {}
        self.throws: dict[str, ThrowView] = {}
        self.voltages: dict[str, deque[tuple[float, array[int]]]] = {}
        self.strangers = 0

    def take(self, view: MaintenanceView) -> None:
        self.strangers = view.strangers
        self.throws.update((throw.points, throw) for throw in view.throws)
        for peer in view.peers:
            self.peers[peer.health.place] = peer
            past = self.voltages.setdefault(peer.health.place, deque(maxlen=MEASUREMENTS_KEPT))
            measured = peer.measured_s if peer.decivolts or not past else past[-1][0], array("H", peer.decivolts)
            if measured != past[-1] if past else peer.decivolts:
                past.append(measured)
