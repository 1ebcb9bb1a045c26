"""Every packet of sections 2.1 and 2.2. Each field has the specification's name for it, and its width in bytes."""

from __future__ import annotations

from typing import Annotated, ClassVar, NamedTuple

from msgspec import Struct


class Wire(NamedTuple):
    name: str
    size: int = 1


RESET, RESET_DONE = 1, 2
PART_RECEIVED, TEXT_SHOWN, TEXT_NOT_SHOWN = 1, 2, 3

Console = Annotated[int, Wire("Console")]
Model = Annotated[int, Wire("Model")]
Unit = Annotated[int, Wire("D_PISI")]
Status = Annotated[int, Wire("Ack Status")]
Error = Annotated[int, Wire("Error Code")]
Count = Annotated[int, Wire("AckMcount", 2)]
Position = Annotated[str, Wire("TROU Position")]
Panel = Annotated[int, Wire("D_TRCP")]
Cabin = Annotated[str, Wire("D_Cabin")]
Intercoms = Annotated[frozenset[int], Wire("D_PI", 12)]  # A byte each, and here the IDs of those that are activated.


class Packet(Struct, frozen=True):
    """Numbers below 100 are the centre's, and the rest the train's."""

    number: ClassVar[int]


class Ack(Packet, frozen=True):
    count: Count


class Result(Packet, frozen=True):
    console: Console
    status: Status
    error: Error
    count: Count


class CallResult(Packet, frozen=True):
    console: Console
    unit: Unit
    status: Status
    error: Error
    count: Count


class CentreReset(Packet, frozen=True):
    number = 1
    model: Model


class ResetIntercom(Packet, frozen=True):
    number = 2


class Terminate(Packet, frozen=True):
    number = 3


class CentreAck(Ack, frozen=True):
    number = 9


class AnswerCall(Packet, frozen=True):
    number = 31
    unit: Unit


class JoinCall(Packet, frozen=True):
    number = 33
    unit: Unit


class RemoveFromCall(Packet, frozen=True):
    number = 34
    unit: Unit


class StatusRequest(Packet, frozen=True):
    number = 41


class VersionsRequest(Packet, frozen=True):
    number = 42
    mode: Annotated[int, Wire("Mode")]


class EquipmentAck(Ack, frozen=True):
    number = 43


class EmergencyAck(Ack, frozen=True):
    number = 44


class PanelRequest(Packet, frozen=True):
    number = 46


class Announce(Packet, frozen=True):
    number = 51
    stop_after_s: Annotated[int, Wire("AutoStop", 2)]
    group: Annotated[int, Wire("GTSI", 4)]


class PlayRecording(Packet, frozen=True):
    number = 52
    recording: Annotated[int, Wire("MessageId", 4)]
    languages: Annotated[int, Wire("Lang")]
    level: Annotated[int, Wire("Type")]
    times: Annotated[int, Wire("Loop")]
    interval_s: Annotated[int, Wire("Interval")]


class InterruptionAck(Ack, frozen=True):
    number = 53


class DriverAnswersAck(Ack, frozen=True):
    number = 62


class DriverTalksAck(Ack, frozen=True):
    number = 63


class DisplayText(Packet, frozen=True):
    number = 71
    level: Annotated[int, Wire("Level")]
    times: Annotated[int, Wire("Loop Count")]
    total: Annotated[int, Wire("Total")]
    current: Annotated[int, Wire("Current")]
    text: Annotated[bytes, Wire("Message Detail", 40)]


class ClearDisplay(Packet, frozen=True):
    number = 72
    message: Annotated[int, Wire("Message No")]


class MonitorCar(Packet, frozen=True):
    number = 81
    unit: Annotated[int, Wire("D_PI")]


class TrainReset(Packet, frozen=True):
    number = 101
    model: Model


class CommandFailed(Packet, frozen=True):
    number = 102
    console: Console
    error: Annotated[int, Wire("Reason")]
    unit: Annotated[int, Wire("N_Target")]
    channel: Annotated[int, Wire("CommType")]


class TrainAck(Packet, frozen=True):
    number = 109
    console: Console
    count: Count


class PassengerCalls(Packet, frozen=True):
    number = 131
    units: Intercoms


class CallReady(CallResult, frozen=True):
    number = 132


class JoinResult(CallResult, frozen=True):
    number = 133


class RemoveResult(CallResult, frozen=True):
    number = 134


class TrainStatus(Packet, frozen=True):
    number = 141
    master: Annotated[int, Wire("Master TROUID")]
    position: Position
    controllers: Annotated[int, Wire("S_CC")]
    radios: Annotated[int, Wire("S_TROU")]
    interfaces: Annotated[int, Wire("S_TRIU")]
    panels: Annotated[int, Wire("S_TRCP")]
    displays: Annotated[int, Wire("S_PID", 4)]
    intercoms: Annotated[int, Wire("S_PI", 2)]
    ports: Annotated[int, Wire("S_Nport")]
    other_issi: Annotated[int, Wire("S_Phone", 4)]


class Versions(Packet, frozen=True):
    number = 142
    position: Position
    mode: Annotated[int, Wire("Mode")]
    car_a: Annotated[str, Wire("V_PreDef A", 13)]
    car_b: Annotated[str, Wire("V_PreDef B", 13)]
    count: Count


class EquipmentChange(Packet, frozen=True):
    number = 143
    position: Position
    unit: Annotated[int, Wire("D_Equipment")]
    failed: Annotated[int, Wire("S_Equipment")]


class EmergencyAlarm(Packet, frozen=True):
    number = 144
    panels: Annotated[int, Wire("S_TRCP")] = 0
    smoke: Annotated[int, Wire("Smoke Sensors", 2)] = 0
    door_handles: Annotated[int, Wire("EDOH", 3)] = 0
    stop_handles: Annotated[int, Wire("ESH", 3)] = 0
    controllers: Annotated[int, Wire("S_CC")] = 0
    door_open: Annotated[int, Wire("Unexpected DoorOpen")] = 0
    stopped: Annotated[int, Wire("Unexpected TrainStop")] = 0


class PanelStatus(Packet, frozen=True):
    number = 146
    unit: Annotated[int, Wire("TRCPID")]
    functions: Annotated[int, Wire("TRCP Function", 2)]


class AnnounceReady(Result, frozen=True):
    number = 151


class RecordingResult(Result, frozen=True):
    number = 152


class AnnouncementInterrupted(Packet, frozen=True):
    number = 153
    console: Console
    error: Error


class DriverCalls(Packet, frozen=True):
    number = 161
    unit: Panel
    cabin: Cabin


class DriverAnswers(Packet, frozen=True):
    number = 162
    unit: Panel
    cabin: Cabin
    on: Annotated[int, Wire("D_Status")]


class DriverTalks(Packet, frozen=True):
    number = 163
    unit: Panel
    cabin: Cabin
    units: Intercoms


class DisplayResult(Result, frozen=True):
    number = 171


class ClearResult(Result, frozen=True):
    number = 172


class MonitorReady(Result, frozen=True):
    number = 181


PACKETS: dict[int, type[Packet]] = {
    kind.number: kind
    for base in (Packet, Ack, Result, CallResult)
    for kind in base.__subclasses__()
    if hasattr(kind, "number")
}

# What each sender waits for (1.5). The text gives 2 and 3 no answer of their own, so they take the general one.
ANSWERS: dict[type[Packet], type[Packet]] = {
    CentreReset: TrainReset,
    ResetIntercom: TrainAck,
    Terminate: TrainAck,
    AnswerCall: CallReady,
    JoinCall: JoinResult,
    RemoveFromCall: RemoveResult,
    StatusRequest: TrainStatus,
    VersionsRequest: Versions,
    PanelRequest: PanelStatus,
    Announce: AnnounceReady,
    PlayRecording: RecordingResult,
    DisplayText: DisplayResult,
    ClearDisplay: ClearResult,
    MonitorCar: MonitorReady,
    TrainReset: CentreReset,
}
ACKS: dict[type[Packet], type[Ack]] = {
    EquipmentChange: EquipmentAck,
    EmergencyAlarm: EmergencyAck,
    AnnouncementInterrupted: InterruptionAck,
    DriverAnswers: DriverAnswersAck,
    DriverTalks: DriverTalksAck,
}
