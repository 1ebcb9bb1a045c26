"""Chapter 14: signal monitoring (微机监测). Its frames have a STATIONID ahead of their MSG_ID."""

from enum import IntEnum
from typing import Annotated

from msgspec import Struct

from ctc.protocols.mss.messages.base import NO_TIME, Message
from ctc.protocols.mss.wire import U8, U16, U32, Group, Many, Numbers, Private, Stamp, Words

VOLTAGE_OUT_OF_LIMITS = 0x21
INSULATION_TYPE = 0x41
PRINTED_TYPE = 0x33  # Table 28 reads "033" for both currents and voltages, so this tells nothing apart.
ALTERNATING = 0


class Direction(IntEnum):
    TO_REVERSE = 0
    TO_NORMAL = 1
    BACK_TO_NORMAL = 2
    BACK_TO_REVERSE = 3
    FAILED_FROM_NORMAL = 4
    FAILED_FROM_REVERSE = 5


class Monitored(Message, frozen=True, kw_only=True):
    station: Annotated[U16, "STATIONID"] = 0


class _Plain(Monitored, frozen=True, kw_only=True):
    stamp: Stamp = NO_TIME
    sn: U32 = 0


class _Analogue(Monitored, frozen=True, kw_only=True):
    type_id: U8 = PRINTED_TYPE
    stamp: Stamp = NO_TIME
    sn: U32 = 0


class MonitoringHeartbeat(_Plain, frozen=True, kw_only=True):
    id = 0x10


class HeartbeatToMonitoring(_Plain, frozen=True, kw_only=True):
    id = None


class VoltageAlarm(Struct, frozen=True):
    type: Annotated[U8, "ALARM_TYPE"]
    device: Annotated[U8, "ALARM_DEV"]
    began: Annotated[Stamp, "ALARM_STIME"]
    ended: Annotated[Stamp, "ALARM_NTIME"]
    status: Annotated[U8, "ALARM_STATUS"]


class VoltageAlarms(_Plain, frozen=True, kw_only=True):
    id = 0x20
    alarms: Annotated[tuple[VoltageAlarm, ...], Many(2, Group(VoltageAlarm)), "ALARM"] = ()
    private: Private = b""


class TrackVoltages(_Analogue, frozen=True, kw_only=True):
    id = 0x30
    decivolts: Annotated[Words, "ANALOG"] = ()
    private: Private = b""


class PointCurrent(_Analogue, frozen=True, kw_only=True):
    id, routine = 0x40, False
    item_no: U16 = 0
    start_time: Stamp = NO_TIME
    direction: U8 = 0
    curve_type: U8 = ALTERNATING
    centiamps: Annotated[tuple[tuple[int, ...], ...], Many(1, Numbers(2, "H")), "CURVE"] = ()
    count: Annotated[U32, "SWITCH_CNT"] = 0
    private: Private = b""


class Insulation(_Analogue, frozen=True, kw_only=True):
    """In hundredths of a megohm."""

    id, routine = 0x40, False
    type_id: U8 = INSULATION_TYPE
    item_no: U16 = 0
    hundredths: Annotated[U16, "ANALOG"] = 0
    private: Private = b""


class ShortVersion(Struct, frozen=True):
    device_id: U16
    device_version: U32


class MonitoringVersions(_Plain, frozen=True, kw_only=True):
    id, routine = 0x50, False
    versions: Annotated[tuple[ShortVersion, ...], Many(2, Group(ShortVersion)), "DEVICE"] = ()
    private: Private = b""
