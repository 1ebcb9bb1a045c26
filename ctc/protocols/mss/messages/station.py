"""Chapters 10 to 13: the interlocking, the axle counter, the power supply and the LEUs."""

from typing import Annotated

from msgspec import Struct

from ctc.protocols.mss.messages.base import Answer, Numbered, Stamped, Version
from ctc.protocols.mss.wire import U8, U16, U32, Flags, Group, Many, Numbers, Private, Rest, Whole, Words

States = Annotated[tuple[int, ...], Numbers(2, "B")]


class InterlockingStatus(Numbered, frozen=True, kw_only=True):
    """Nothing in the frame says where one of its three last fields ends."""

    id = 0x40
    ci_id: U32 = 0
    content: Annotated[Rest, "CI_INFO, CI_IO, Private"] = b""


class InterlockingVersions(Numbered, frozen=True, kw_only=True):
    id = 0x41
    ci_id: U32 = 0
    versions: Annotated[tuple[Version, ...], Many(2, Group(Version)), "DEVICE"] = ()
    private: Private = b""


class HeartbeatToInterlocking(Numbered, frozen=True, kw_only=True):
    id = None


class AxleStatus(Numbered, frozen=True, kw_only=True):
    """A byte for each section comes first. The frame does not say how many there are, or of sensors and devices."""

    id = 0x70
    axle_index: U16 = 0
    content: Annotated[Rest, "AXLE_SECTION_STATUS, AXLE_SENSOR_STATUS, AXLE_TYPE, Private"] = b""


class AnswerToAxleCounter(Answer, frozen=True, kw_only=True):
    id = 0x78


class Module(Struct, frozen=True):
    id: Annotated[U8, "PWR_MODULE_ID"]
    hundredths: Annotated[Words, "PWR_MODULE_OUTPUT"]
    states: Annotated[States, "PWR_MODULE_STATUS"]
    alarms: Annotated[Flags, "PWR_MODULE_ALARM"]


class ModuleType(Struct, frozen=True):
    type: U8
    modules: Annotated[tuple[Module, ...], Many(1, Group(Module)), "PWR_MODULE"]


class _OfStation(Stamped, frozen=True, kw_only=True):
    station_index: U8 = 0
    sn: U32 = 0


class PowerStatus(_OfStation, frozen=True, kw_only=True):
    id = 0x30
    input_hundredths: Annotated[Words, "PMS_INPUT_ANALOG"] = ()
    switches: Annotated[States, "PMS_SWITCH_STATE"] = ()
    alarms: Annotated[Flags, "PMS_ALARM"] = ()
    output_hundredths: Annotated[Words, "PMS_OUTPUT_ANALOG"] = ()
    module_types: Annotated[tuple[ModuleType, ...], Many(1, Group(ModuleType)), "PWR_MODULE_TYPE"] = ()
    private: Private = b""


class Ups(Struct, frozen=True):
    id: Annotated[U8, "UPS_ID"]
    values: Annotated[tuple[float, ...], Numbers(2, "f"), "UPS_ANALOG"]
    alarms: Annotated[Flags, "UPS_ALARM"]


class UpsStatus(_OfStation, frozen=True, kw_only=True):
    id = 0x33
    units: Annotated[tuple[Ups, ...], Many(1, Group(Ups)), "UPS"] = ()
    private: Private = b""


class AnswerToPower(Answer, frozen=True, kw_only=True):
    id = 0x36


class AnswerToUps(Answer, frozen=True, kw_only=True):
    id = 0x39


class Leu(Struct, frozen=True):
    index: Annotated[U32, "LEU_INDEX"]
    status: U8
    devices: Annotated[tuple[int, ...], Numbers(0, "B"), "DEV_STATUS"]
    software: Annotated[tuple[int, ...], Many(1, Whole(3)), "NID_SW"]


class LeuStatus(_OfStation, frozen=True, kw_only=True):
    id = 0x80
    units: Annotated[tuple[Leu, ...], Many(1, Group(Leu)), "LEU"] = ()
    private: Private = b""


class AnswerToLeu(Answer, frozen=True, kw_only=True):
    id = 0x88
