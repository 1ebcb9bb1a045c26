"""Chapters 6 to 8: the on-board controller, the zone controller and the data storage unit."""

from typing import Annotated

from msgspec import Struct

from ctc.protocols.mss.messages.base import NO_TIME, NORMAL, Answer, Message, Stamped
from ctc.protocols.mss.wire import U8, U16, U32, Group, Many, Numbers, Octets, Private, Stamp, Whole

NO_SPEED, NOT_STOPPED, NOBODY, NO_HANDOVER = 0xFFFF, 0x7F, 0xFFFF_FFFF, 0xFF

Centimetres = Annotated[int, Whole(1, signed=True)]
Devices = Annotated[tuple[int, ...], Numbers(1, "B"), "Device"]
Software = Annotated[tuple[int, ...], Numbers(1, "I"), "NID_SOFT_Ver"]


class OnBoardStatus(Message, frozen=True, kw_only=True):
    """Table 4, after the last three fields of table 2. Each fault and reason is a maker's own set of bits."""

    id = 202
    sender: Annotated[U32, "发送方标识"] = 0x0100_0000
    receiver: Annotated[U32, "接收方标识"] = 0x2000_0000
    sn: Annotated[U32, "序列号"] = 0
    version: Annotated[U16, "Version_No"] = 0x2001
    stamp: Annotated[Stamp, "Time"] = NO_TIME
    driver: Annotated[U16, "DriverNo"] = 0
    highest_mode: Annotated[U8, "ChoiceMode"] = 1
    control_level: Annotated[U8, "CtrlLevel"] = 1
    drive_mode: Annotated[U8, "DriveMode"] = 1
    speed_kmh: Annotated[U16, "Speed"] = NO_SPEED
    braking_kmh: Annotated[U16, "EbiSpeed"] = NO_SPEED
    atp_faults: Annotated[U32, "AtpDetailFault"] = 0
    self_test_faults: Annotated[U8, "AtpInitRst"] = 0
    device_faults: Annotated[U16, "DeviceFault"] = 0
    ato_faults: Annotated[U32, "AtoDetailFault"] = 0
    platform: Annotated[U32, "PlatformId"] = NOBODY
    ato_running_faults: Annotated[U8, "AtoOperationFault"] = 0
    traction_cut: Annotated[U8, "AtpCutoffPropulsion"] = 0
    traction_cut_reasons: Annotated[int, Whole(8), "AtpCutoffPropulsionReason"] = 0
    service_brake: Annotated[U8, "AtpEbA"] = 0
    service_brake_reasons: Annotated[U32, "AtpEbAReason"] = 0
    emergency_brake: Annotated[U8, "AtpEb"] = 0
    emergency_brake_reasons: Annotated[U32, "AtpEbReason"] = 0
    position_lost: Annotated[U8, "AtpLoseLoc"] = 0
    position_lost_reasons: Annotated[U32, "AtpLoseLocReason"] = 0
    brake_fault: Annotated[U8, "TrainBrakeFault"] = 0
    load_percent: Annotated[U8, "FullLoad_Ratio"] = 255
    map_version: Annotated[U32, "电子地图版本"] = 0
    atp_version: Annotated[U32, "ATP_Version"] = 0
    ato_version: Annotated[U32, "ATO_Version"] = 0
    mmi_version: Annotated[U32, "MMI_Version"] = 0
    atp_short_cm: Annotated[Centimetres, "Stopped_PrecisionATP"] = NOT_STOPPED
    ato_short_cm: Annotated[Centimetres, "Stopped_PrecisionATO"] = NOT_STOPPED
    check_result: Annotated[bytes, Octets(6), "Check_Result"] = b"\xff" * 6
    zone: Annotated[U32, "VOBC_ZCID1"] = 0
    zone_heard: Annotated[U8, "VOBC_ZCCOMFault1"] = 0
    next_zone: Annotated[U32, "VOBC_ZCID2"] = NOBODY
    next_zone_heard: Annotated[U8, "VOBC_ZCCOMFault2"] = NO_HANDOVER
    ats: Annotated[U32, "VOBC_ATSID1"] = 0
    ats_heard: Annotated[U8, "VOBC_ATSCOMFault1"] = 0
    next_ats: Annotated[U32, "VOBC_ATSID2"] = NOBODY
    next_ats_heard: Annotated[U8, "VOBC_ATSCOMFault2"] = NO_HANDOVER
    interlocking: Annotated[U32, "VOBC_CIID"] = 0
    interlocking_heard: Annotated[U8, "VOBC_CICOMFault"] = 0
    other_cab_fault: Annotated[U8, "TrainComFault"] = 0
    tms_fault: Annotated[U8, "TmsComFault"] = 0
    active_cab: Annotated[U8, "VOBC_HeadOrTail"] = 0xFF
    reserve: Annotated[bytes, Octets(10), "TrainReserve"] = bytes(10)


class Standing(Struct, frozen=True):
    """How a neighbour, a section or a train stands with a zone controller."""

    id: U32
    state: U8


Standings = Annotated[tuple[Standing, ...], Many(1, Group(Standing))]


class ZoneStatus(Stamped, frozen=True, kw_only=True):
    id = 0x20
    zc_index: U32 = 0
    sn: U32 = 0
    devices: Devices = ()
    hosts: Annotated[U8, "HostStyle"] = NORMAL
    data_storage: Annotated[U8, "ZC_DSU_COM"] = NORMAL
    ats: Annotated[U8, "ZC_ATS_COM"] = NORMAL
    interlockings: Annotated[Standings, "ZC_CI"] = ()
    neighbours: Annotated[Standings, "ZC_ZC"] = ()
    software: Software = ()
    sections: Annotated[Standings, "ALXE_SEG"] = ()
    trains: Annotated[Standings, "Train"] = ()
    private: Private = b""


class AnswerToZone(Answer, frozen=True, kw_only=True):
    id = 0x21


class StorageStatus(Stamped, frozen=True, kw_only=True):
    id = 0x90
    dsu_index: U32 = 0
    sn: U32 = 0
    devices: Devices = ()
    hosts: Annotated[U8, "HostStyle"] = NORMAL
    software: Software = ()
    vote_status_a: U8 = NORMAL
    vote_status_b: U8 = NORMAL
    private: Private = b""


class AnswerToStorage(Answer, frozen=True, kw_only=True):
    id = 0x91
