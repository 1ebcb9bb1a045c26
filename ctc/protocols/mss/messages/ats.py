"""Chapter 9: the ATS, which is the centre."""

from typing import Annotated

from msgspec import Struct

from ctc.protocols.mss.messages.base import Numbered, Version
from ctc.protocols.mss.wire import U8, U16, U32, Group, Many, Octets, Private, Rest, Sized

Section = Annotated[bytes, Sized(Octets())]


class AtsHeartbeat(Numbered, frozen=True, kw_only=True):
    id = 0x50


class AtsAlarm(Struct, frozen=True):
    device: Annotated[U32, "ALARM_DEV"]
    type: Annotated[U8, "ALARM_TYPE"]
    parameter: Annotated[U16, "ALARM_PARA"]


class AtsAlarms(Numbered, frozen=True, kw_only=True):
    id = 0x51
    alarms: Annotated[tuple[AtsAlarm, ...], Many(2, Group(AtsAlarm)), "ALARM"] = ()
    private: Private = b""


class AtsVersions(Numbered, frozen=True, kw_only=True):
    id, routine = 0x52, False
    ats_id: U32 = 0
    versions: Annotated[tuple[Version, ...], Many(2, Group(Version)), "DEVICE"] = ()
    private: Private = b""


class AtsStation(Numbered, frozen=True, kw_only=True):
    id = 0x53
    state: Annotated[Section, "站场状态数据"] = b""
    synchronisation: Annotated[Section, "站场同步数据"] = b""
    trains: Annotated[Section, "车次追踪数据"] = b""
    restrictions: Annotated[Section, "临时限速状态数据"] = b""
    power: Annotated[Section, "牵引供电信息"] = b""
    private: Private = b""


class Operation(Struct, frozen=True):
    machine: Annotated[U32, "源机器ID"]
    type: Annotated[U8, "操作类型"]
    parameters: Annotated[Rest, "操作参数"]


class AtsOperations(Numbered, frozen=True, kw_only=True):
    id, routine = 0x54, False
    records: Annotated[tuple[Operation, ...], Many(2, Sized(Group(Operation))), "RECORD"] = ()
    private: Private = b""


class HeartbeatToAts(Numbered, frozen=True, kw_only=True):
    id = 0x57
