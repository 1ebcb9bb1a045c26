"""The centre's end of a ring: its boundary node (區界節點), which makes the frames and takes them off again."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import inf

from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.protocols.ends import CONTROL_VALID_S, LinkHealth
from ctc.protocols.ring96.frames import BOUNDARY_NODE, CYCLE_S, EMPTY, UNITS, Frame, Pair, Special, following
from ctc.protocols.ring96.node import MOST_GAP_S
from ctc.protocols.ring96.plan import NodePlan, RingPlan
from ctc.protocols.ring96.side import Side, Way

LOST_S = 8.0  # Long enough for backup frames to begin and be received twice, so that one break loses no station.
LAST_SENT_S = CONTROL_VALID_S - (MOST_GAP_S - CYCLE_S)  # A node takes a frame that is this much behind its time.


@dataclass(slots=True)
class _Station:
    plan: NodePlan
    up: bool = False
    heard_s: float = -inf
    before: list[bytes] = field(default_factory=lambda: [b"", b""])
    accepted: bytes = b""
    counter: int = 0
    image: int = 0
    received: int = 0
    rejected: int = 0


@dataclass(slots=True)
class _Order:
    control: Control
    unit: bytes
    until_s: float
    frames: int = 0


class RingCentre:
    """`right` and `left` are the `End`s of its two cables, and it works with either alone.

    `backups` gives the node whose backup frames last came each way. The ring is broken just upstream of it.
    """

    def __init__(self, plan: RingPlan) -> None:
        self.plan = plan
        self.right, self.left = Side(self, Way.L), Side(self, Way.R)
        self.backups: dict[Way, int] = {}
        self._stations = {place: _Station(node) for place, node in plan.nodes.items()}
        self._orders: list[_Order] = []
        self._indications: list[Indication] = []
        self._serial = self._sequence = self._cycles = 0
        self._cycle_s = self._sent_s = -inf
        self._round_trip_s: float | None = None
        self._latest = [(0, 0), (0, 0)]

    @property
    def idle(self) -> bool:
        return not self._orders

    def control(self, control: Control, now_s: float) -> None:
        """It is dropped if its station is lost, or has no such control."""
        station = self._stations.get(self.plan.layout.place_of.get(control.element, ""))
        self._serial = (self._serial + 1) % 0x10000
        if station and station.up and (unit := station.plan.order(control, self._serial)):
            self._orders.append(_Order(control, unit, now_s + LAST_SENT_S))

    def scan(self) -> list[Indication]:
        return [indication for station in self._stations.values() for indication in _scan(station)]

    def take_indications(self) -> list[Indication]:
        taken, self._indications = self._indications, []
        return taken

    def health(self) -> list[LinkHealth]:
        bad = self.right.finder.rejected + self.left.finder.rejected
        return [
            LinkHealth(place, it.up, self._cycles, it.received, 0, it.rejected + bad, self._round_trip_s)
            for place, it in self._stations.items()
        ]

    def next_due_s(self) -> float:
        return self._cycle_s

    def advance(self, now_s: float) -> None:
        """Call it at `next_due_s` even while neither side is connected, so that stations are found to be lost."""
        if now_s < self._cycle_s:
            return
        on_time = now_s - self._cycle_s < CYCLE_S / 4
        self._cycle_s, self._sent_s = (self._cycle_s if on_time else now_s) + CYCLE_S, now_s
        for place, station in self._stations.items():
            if station.up and now_s >= station.heard_s + LOST_S:
                station.up, station.accepted, station.before = False, b"", [b"", b""]
                self._indications.append(Indication(IndicationKind.LINK, place, State.OFF))
        self._orders = [order for order in self._orders if now_s <= order.until_s]
        for order in self._orders[:UNITS]:
            order.frames += 1
        self._sequence, self._cycles = following(self._sequence), self._cycles + 1
        controls = b"".join(order.unit for order in self._orders[:UNITS]).ljust(len(EMPTY), b"\0")
        for pair, units in (Pair.CONTROL, controls), (Pair.INDICATION, EMPTY):
            frame = Frame(Special.NORMAL, BOUNDARY_NODE, self._sequence, pair, units)
            self.right.send(frame, now_s)
            self.left.send(frame, now_s)

    def take(self, frame: Frame, way: Way, now_s: float) -> None:
        if frame.pair is Pair.CONTROL or self._latest[way] == (frame.origin, frame.sequence):
            return
        self._latest[way] = frame.origin, frame.sequence
        if frame.special is Special.BACKUP:
            self.backups[way], self._round_trip_s = frame.origin, None
        else:
            self.backups.pop(way, None)
            if frame.sequence == self._sequence:
                self._round_trip_s = now_s - self._sent_s
        for station in self._stations.values():
            units = frame.units[station.plan.span]
            before, station.before[way] = station.before[way], units
            if units[0]:
                station.received += 1
                if units == before and (units == station.accepted or self._accept(station, units)):
                    station.heard_s = now_s

    def _accept(self, station: _Station, units: bytes) -> bool:
        unpacked = station.plan.unpack(units)
        if unpacked is None:
            station.rejected += 1
            return False
        counter, image = unpacked
        if station.up and not 0 < (counter - station.counter) % 256 < 128:
            return False  # It came the slower way round, and a newer one is already shown.
        changed, station.accepted, station.counter, station.image = image ^ station.image, units, counter, image
        if not station.up:
            station.up = True
            self._indications += _scan(station)
            return True
        while changed:
            slot = station.plan.slot_at_bit[(changed & -changed).bit_length() - 1]
            changed &= ~slot.mask
            self._indications.append(slot.read(image))
            self._release(self._indications[-1])
        return True

    def _release(self, shown: Indication) -> None:
        """A control is repeated until it is answered (至控制被解除為止), which takes at least two frames."""
        state = State.LOCKED if shown.state is State.SETTING else shown.state
        for order in self._orders:
            if order.frames >= 2 and order.control == Control(shown.lamp, shown.element, state):
                self._orders.remove(order)
                return


def _scan(station: _Station) -> list[Indication]:
    link = Indication(IndicationKind.LINK, station.plan.place, State.ON if station.up else State.OFF)
    return [link, *(slot.read(station.image if station.up else 0) for slot in station.plan.slots)]
