"""What a desk has heard from the maintenance links."""

from __future__ import annotations

from array import array
from collections import defaultdict, deque

from PySide6.QtCore import QObject, Signal

from ctc.protocols.maintenance_views import PeerView, ThrowView
from ctc.protocols.traffic import LinkView
from ui.console.state import DeskState

MEASUREMENTS_KEPT = 600


class Records(QObject):
    """Make it with the desk, so that the voltages have a past by the time that somebody looks at them."""

    changed = Signal(object)  # MaintenanceView

    def __init__(self, state: DeskState) -> None:
        super().__init__(state)
        self.state = state
        self.peers: dict[str, PeerView] = {}
        self.throws: dict[str, ThrowView] = {}
        self.strangers = 0
        self.monitor_of: dict[str, tuple[str, int]] = {}  # Each circuit's peer, and its place in that peer's list.
        self._measured: dict[str, deque[tuple[float, array[int]]]] = defaultdict(
            lambda: deque(maxlen=MEASUREMENTS_KEPT)
        )
        state.links_heard.connect(self._take)

    def volts(self, circuit: str) -> list[tuple[float, float | None]]:
        """By time. None is a time at which its peer was silent."""
        name, index = self.monitor_of[circuit]
        return [(at_s, values[index] / 10 if index < len(values) else None) for at_s, values in self._measured[name]]

    def volts_now(self, circuit: str) -> float | None:
        name, index = self.monitor_of[circuit]
        values = self.peers[name].decivolts
        return values[index] / 10 if index < len(values) and not self.state.stale else None

    def _take(self, links: LinkView) -> None:
        if (view := links.maintenance) is None:
            return
        for peer in view.peers:
            name, before = peer.health.place, self.peers.get(peer.health.place)
            self.peers[name] = peer
            if before is None or peer.circuits != before.circuits:
                self.monitor_of |= {circuit: (name, index) for index, circuit in enumerate(peer.circuits)}
            if peer.decivolts and (before is None or peer.measured_s != before.measured_s):
                self._measured[name].append((peer.measured_s, array("H", peer.decivolts)))
            elif before and before.decivolts and not peer.decivolts:
                self._measured[name].append((before.measured_s, array("H")))
        self.throws |= {throw.points: throw for throw in view.throws}
        self.strangers = view.strangers
        self.changed.emit(view)
