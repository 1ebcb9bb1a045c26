"""A station's signal monitoring: track voltages, point machine current and cable insulation.

The figures are plausible ones for a three-phase machine and a low-voltage track circuit. None was measured.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import exp, pi, sin
from random import Random

from ctc.layout.elements import Lie
from ctc.model.scenario import Trouble
from ctc.protocols.maintenance_views import SAMPLE_S
from ctc.protocols.mss.codes import Devices
from ctc.protocols.mss.ends import Calendar
from ctc.protocols.mss.messages import monitoring
from ctc.protocols.mss.messages.base import FAULT, NO_TIME, Message
from ctc.protocols.mss.messages.monitoring import VOLTAGE_OUT_OF_LIMITS, Direction, VoltageAlarm
from ctc.protocols.mss.peer import Peer
from ctc.simulator.equipment.point_machines import Throw
from ctc.simulator.peers.maintenance_units import SOFTWARE, Unit
from ctc.simulator.simulator import Simulator

CLEAR_V, SHUNTED_V, FAILED_V = (16.0, 20.0), 0.9, 6.5
WORKING_A, INRUSH_A, DETECTION_A = 2.0, 4.5, 0.5
WORN_A = 1.8  # What a machine that is about to jam draws on top, in the middle of its throw.
DETECTION_S = 0.6
MOST_SAMPLES = 1350
ALARMS_A_FRAME = 66  # Table 27: a list that takes more than 1024 bytes is sent in parts.
SOUND_CABLE, FAULTY_CABLE = 5000, 180
REPEAT_CYCLES = 30


class MonitoringUnit(Unit):
    def __init__(self, peer: Peer, simulator: Simulator, calendar: Calendar, devices: Devices) -> None:
        super().__init__(peer, simulator, calendar, devices)
        self.points = peer.points_in(simulator.layout)
        self.heartbeat = monitoring.MonitoringHeartbeat(station=peer.number)
        self._chance = Random(peer.label)
        self._clear_v = {circuit: self._chance.uniform(*CLEAR_V) for circuit in self._circuits}
        self._alarms: dict[int, VoltageAlarm] = {}
        self._bad_cables: set[str] = set()
        self._cycles = 0

    def greeting(self) -> Iterator[Message]:
        yield monitoring.MonitoringVersions(station=self._peer.number, versions=(monitoring.ShortVersion(1, SOFTWARE),))

    def reports(self) -> Iterator[Message]:
        # Without the MSS's heartbeat it cannot tell that a centre is new, so it repeats itself now and then.
        again, self._cycles = self._cycles % REPEAT_CYCLES == 0, self._cycles + 1
        if again and self._peer.heartbeat_id is None:
            yield from self.greeting()
        failed = self._troubled(Trouble.TRACK_CIRCUIT)
        decivolts = tuple(round(10 * self._volts(circuit, circuit in failed)) for circuit in self._circuits)
        yield monitoring.TrackVoltages(station=self._peer.number, decivolts=decivolts)
        yield from self._voltage_alarms(failed)
        before, self._bad_cables = self._bad_cables, self._troubled(Trouble.SIGNAL)
        for cable, signal in enumerate(self._signals, 1):
            if (bad := signal in self._bad_cables) != (signal in before) or (bad and again):
                hundredths = FAULTY_CABLE if bad else SOUND_CABLE
                yield monitoring.Insulation(station=self._peer.number, item_no=cable, hundredths=hundredths)

    def current(self, throw: Throw) -> Message:
        reverse = throw.lie is Lie.REVERSE
        if throw.jams:
            direction = Direction.FAILED_FROM_NORMAL if reverse else Direction.FAILED_FROM_REVERSE
        else:
            direction = Direction.TO_REVERSE if reverse else Direction.TO_NORMAL
        samples = range(min(MOST_SAMPLES, round((throw.takes_s + DETECTION_S) / SAMPLE_S)))
        curves = (
            tuple(round(100 * _amps(throw, at * SAMPLE_S, phase) * self._chance.gauss(1, 0.012)) for at in samples)
            for phase in range(3)
        )
        return monitoring.PointCurrent(
            station=self._peer.number,
            item_no=self.points.index(throw.points) + 1,
            start_time=self._calendar.stamp(throw.start_s),
            direction=direction,
            centiamps=tuple(curves),
            count=throw.count,
        )

    def _volts(self, circuit: str, failed: bool) -> float:
        level_v = SHUNTED_V if circuit in self._trains_on else FAILED_V if failed else self._clear_v[circuit]
        return level_v * self._chance.gauss(1, 0.005)

    def _voltage_alarms(self, failed: set[str]) -> Iterator[Message]:
        """An alarm that has ended stays in the list, with the time of its end."""
        now = self._calendar.stamp()
        for device, circuit in enumerate(self._circuits, 1):
            alarm = self._alarms.get(device)
            if circuit in failed and not (alarm and alarm.status):
                self._alarms[device] = VoltageAlarm(VOLTAGE_OUT_OF_LIMITS, device, now, NO_TIME, FAULT)
            elif circuit not in failed and alarm and alarm.status:
                self._alarms[device] = VoltageAlarm(VOLTAGE_OUT_OF_LIMITS, device, alarm.began, now, 0)
        alarms = tuple(self._alarms.values())
        for start in range(0, max(1, len(alarms)), ALARMS_A_FRAME):
            yield monitoring.VoltageAlarms(station=self._peer.number, alarms=alarms[start : start + ALARMS_A_FRAME])


def _amps(throw: Throw, at_s: float, phase: int) -> float:
    """Once the blades have locked, two phases feed the detection circuit for a moment. A jammed clutch slips."""
    if at_s >= throw.takes_s:
        return DETECTION_A if phase and not throw.jams else 0.0
    along = at_s / throw.takes_s
    friction = sin(pi * (min(along, 0.5) if throw.jams else along))
    locking = 0.0 if throw.jams else 0.35 * exp(-(((along - 0.93) / 0.04) ** 2))
    amps = WORKING_A + INRUSH_A * exp(-at_s / 0.12) + locking + WORN_A * throw.wear * friction
    return amps * (1 + 0.03 * (phase - 1))
