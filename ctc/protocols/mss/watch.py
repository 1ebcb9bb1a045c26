"""What the MSS knows of one peer. However much the peer sends, that has a fixed size."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from itertools import chain, islice

from ctc.base.text import Text, say
from ctc.layout.layout import Layout
from ctc.protocols.maintenance_views import ThrowView
from ctc.protocols.mss.codes import Devices
from ctc.protocols.mss.ends import Collector, Terms
from ctc.protocols.mss.findings import Findings, readings
from ctc.protocols.mss.messages.base import Message
from ctc.protocols.mss.messages.monitoring import Insulation, PointCurrent, TrackVoltages, VoltageAlarms
from ctc.protocols.mss.peer import Peer
from ctc.protocols.mss.throws import Machine

MOST_FAULTS = 200
MOST_READINGS = 8


class Watch:
    """`end` is the link's end. Each throw of a point machine is judged, and given to `thrown`."""

    def __init__(
        self,
        peer: Peer,
        terms: Terms,
        layout: Layout,
        devices: Devices,
        tolerance: float = 0.0,
        thrown: Callable[[ThrowView], None] = lambda _: None,
    ) -> None:
        self.peer, self.end = peer, Collector(terms, self._hear)
        self.decivolts: tuple[int, ...] = ()
        self.measured_s = 0.0
        self._findings, self._thrown, self._now_s = Findings(peer, layout, devices), thrown, terms.calendar.now_s
        self._machines = [Machine(layout, points, tolerance) for points in peer.points_in(layout)]
        self._faults: dict[Hashable, tuple[Text, ...]] = {}
        self._readings: dict[type, tuple[Text, ...]] = {}
        self._alarms_sn: int | None = None

    @property
    def circuits(self) -> tuple[str, ...]:
        return self._findings.circuits if self.decivolts else ()

    @property
    def faults(self) -> tuple[Text, ...]:
        return tuple(islice(chain(*self._faults.values()), MOST_FAULTS))

    @property
    def readings(self) -> tuple[Text, ...]:
        return tuple(chain(*self._readings.values()))

    def _hear(self, message: Message) -> None:
        faults = tuple(islice(self._findings.faults(message), MOST_FAULTS))
        about: Hashable = type(message)
        match message:
            case VoltageAlarms():
                if message.sn == self._alarms_sn:  # Table 27: the parts of a long list share a number.
                    faults = tuple(dict.fromkeys((*self._faults.get(about, ()), *faults)))[:MOST_FAULTS]
                self._alarms_sn = message.sn
            case Insulation():
                about = message.item_no
            case TrackVoltages(decivolts=decivolts):
                fits = len(decivolts) == len(self._findings.circuits)
                self.decivolts, self.measured_s = decivolts if fits else (), self._now_s()
                faults = () if fits else (say("its voltages do not match the field file's circuits"),)
            case PointCurrent(item_no=number):
                if not 0 < number <= len(self._machines):
                    faults = (say("it reports points {number}, which the field file does not give it", number=number),)
                elif throw := self._machines[number - 1].judge(message, self._now_s()):
                    self._thrown(throw)
        self._readings[type(message)] = tuple(islice(readings(message), MOST_READINGS))
        if not faults:
            self._faults.pop(about, None)
        elif about in self._faults or len(self._faults) < MOST_FAULTS:
            self._faults[about] = faults
