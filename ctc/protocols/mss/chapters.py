"""What passes between the MSS and each kind of peer."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from ctc.protocols.maintenance_views import Kind
from ctc.protocols.mss.messages import ats, monitoring, station, train_control
from ctc.protocols.mss.messages.base import Answer, Message


@dataclass(frozen=True, slots=True)
class Chapter:
    """The peer sends `reports`. The MSS sends `answers` to some at once, or else a `heartbeat` in every cycle.

    A peer that has a `sign_of_life` is lost without it, whatever else it sends.
    """

    reports: tuple[type[Message], ...]
    answers: Mapping[type[Message], type[Answer]] = field(default_factory=dict)
    heartbeat: type[Message] | None = None
    sign_of_life: type[Message] = Message
    crc_covers_length: bool = False


def _answered(answers: Mapping[type[Message], type[Answer]]) -> Chapter:
    return Chapter(tuple(answers), answers)


CHAPTERS = {
    Kind.ON_BOARD: Chapter((train_control.OnBoardStatus,)),
    Kind.MONITORING: Chapter(
        (
            *(monitoring.MonitoringHeartbeat, monitoring.VoltageAlarms, monitoring.TrackVoltages),
            *(monitoring.PointCurrent, monitoring.Insulation, monitoring.MonitoringVersions),
        ),
        heartbeat=monitoring.HeartbeatToMonitoring,
        sign_of_life=monitoring.MonitoringHeartbeat,
        crc_covers_length=True,
    ),
    Kind.ZONE_CONTROLLER: _answered({train_control.ZoneStatus: train_control.AnswerToZone}),
    Kind.DATA_STORAGE: _answered({train_control.StorageStatus: train_control.AnswerToStorage}),
    Kind.ATS: Chapter(
        (ats.AtsHeartbeat, ats.AtsAlarms, ats.AtsVersions, ats.AtsStation, ats.AtsOperations),
        heartbeat=ats.HeartbeatToAts,
        sign_of_life=ats.AtsHeartbeat,
        crc_covers_length=True,
    ),
    Kind.INTERLOCKING: Chapter(
        (station.InterlockingStatus, station.InterlockingVersions),
        heartbeat=station.HeartbeatToInterlocking,
        crc_covers_length=True,
    ),
    Kind.AXLE_COUNTER: _answered({station.AxleStatus: station.AnswerToAxleCounter}),
    Kind.POWER: _answered({station.PowerStatus: station.AnswerToPower, station.UpsStatus: station.AnswerToUps}),
    Kind.LEU: _answered({station.LeuStatus: station.AnswerToLeu}),
}
