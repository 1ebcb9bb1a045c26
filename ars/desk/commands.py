"""What a desk can ask for, and the answers it gets. Elements are named by id, and trains by number."""

from __future__ import annotations

from enum import StrEnum

from msgspec import Struct

from ars.desk.advice import Optimising, Revision
from ctc.base.refusal import Refusal
from ctc.base.text import Text
from ctc.layout.elements import Lie
from ctc.model.alarms import AlarmKind
from ctc.model.messages import Control, IndicationKind, State
from ctc.model.scenario import Incident
from ctc.model.train import Train
from ctc.protocols.maintenance_views import Condition
from ctc.protocols.otc.views import Action, RadioView


class _Command(Struct, frozen=True, tag=True, kw_only=True):
    """`confirmed` repeats a command whose refusal was only a warning."""

    confirmed: bool = False


class SetRoutes(_Command, frozen=True):
    """One route, or a through route over several stations, in running order. All are set, or none."""

    routes: tuple[str, ...]


class CancelRoute(_Command, frozen=True):
    signal: str


class StoreRoute(_Command, frozen=True):
    """Sets the route as soon as nothing is in its way. A station holds three."""

    route: str


class UnstoreRoute(_Command, frozen=True):
    route: str


class Follow(_Command, frozen=True):
    """Sets the signal's present route again behind each train."""

    signal: str
    on: bool


class ThrowPoints(_Command, frozen=True):
    points: str
    lie: Lie


class Permit(_Command, frozen=True):
    """SHUNT, MAINTENANCE or CALL at a place, or DEPARTURE at a starting signal."""

    lamp: IndicationKind
    element: str
    on: bool


class SetMode(_Command, frozen=True):
    """AUTOMATIC, CENTRAL or LOCAL."""

    place: str
    mode: State


class AreaAutomatic(_Command, frozen=True):
    """Puts every station of a control area that is in Central mode into Automatic."""

    area: str


class BlockSegment(_Command, frozen=True):
    """From now, or booked from `start_s`. The plan expects it to end at `until_s`, which a booked one must have."""

    segment: str
    reason: str
    start_s: int | None = None
    until_s: int | None = None


class ReviseBlock(_Command, frozen=True):
    """Gives an expected end to the block that is in force, whoever put it on, or to the one booked from `start_s`."""

    segment: str
    until_s: int
    start_s: int | None = None


class LiftBlock(_Command, frozen=True):
    """With `start_s`, it cancels the one that is booked from then."""

    segment: str
    start_s: int | None = None


class VouchDirection(_Command, frozen=True):
    """Says which way the train on a line runs, when a restart has left the line's direction unknown."""

    line: str
    forward: bool


class VouchClear(_Command, frozen=True):
    """Says that a circuit is empty, when the interlocking holds it occupied because it cleared out of sequence."""

    circuit: str


class SignalAutomatic(_Command, frozen=True):
    signal: str
    on: bool


class TrainAutomatic(_Command, frozen=True):
    train: str
    on: bool


class InsertNumber(_Command, frozen=True):
    window: str
    train: str


class ChangeNumber(_Command, frozen=True):
    train: str
    number: str


class MoveNumber(_Command, frozen=True):
    train: str
    window: str


class SwapNumbers(_Command, frozen=True):
    train: str
    other: str


class DeleteNumber(_Command, frozen=True):
    train: str


class HoldTrain(_Command, frozen=True):
    """Keeps a train at a station until a time, or until it is released."""

    train: str
    place: str
    until_s: int | None = None


class ReleaseTrain(_Command, frozen=True):
    train: str


class ChangeTrack(_Command, frozen=True):
    train: str
    track: str


class MoveMeet(_Command, frozen=True):
    """Makes `place` the station where two trains cross, or where one overtakes the other."""

    train: str
    other: str
    place: str


class AddStop(_Command, frozen=True):
    train: str
    place: str
    dwell_s: int = 60


class SkipStop(_Command, frozen=True):
    train: str
    place: str


class TurnShort(_Command, frozen=True):
    """Ends the train's run at `place`."""

    train: str
    place: str


class CancelTrain(_Command, frozen=True):
    """A train that is already running ends at its next station."""

    train: str


class AddTrain(_Command, frozen=True):
    """An extra train, calling at `stops` from origin to destination. It starts as manual (rule 7)."""

    train: str
    class_code: str
    stops: tuple[str, ...]
    departure_s: int
    freight: bool = False


class NextWorking(_Command, frozen=True):
    """At its last stop, `train` stays on its track and takes the number and the timetable of `number`."""

    train: str
    number: str


class LoadDay(_Command, frozen=True):
    """Another day's trains, with times that count on past 24:00."""

    trains: tuple[Train, ...]


class ReportPlans(_Command, frozen=True):
    """The word of the plans database, which raises an alarm, or with no `text` clears it. No desk may send it."""

    kind: AlarmKind
    subject: str
    text: Text | None = None


class Acknowledge(_Command, frozen=True):
    alarm: int


class SetDelayThreshold(_Command, frozen=True):
    """A train of this rank raises an alarm each time it has lost this much more (rule 21)."""

    rank: int
    threshold_s: int


class HandOver(_Command, frozen=True):
    """Gives a control area to a desk. It is `forced` if a supervisor did so unasked."""

    area: str
    desk: str
    forced: bool = False


class ReportConditions(_Command, frozen=True):
    """The maintenance link's word on equipment, which raises and clears alarms. No desk may send it."""

    conditions: tuple[Condition, ...]


class UseRadio(_Command, frozen=True):
    """`number` is an intercom's equipment ID, or a recording. Only the displays take `text`."""

    train: str
    action: Action
    number: int = 0
    text: str = ""
    urgent: bool = False


class ReportRadios(_Command, frozen=True):
    """The radio link's word on its gateway, the radios that have changed, and those `gone`. No desk may send it."""

    gateway: bool
    radios: tuple[RadioView, ...] = ()
    gone: tuple[int, ...] = ()


class ReportPower(_Command, frozen=True):
    """SCADA's word on a catenary section. A section is dead while either SCADA or the field says so."""

    element: str
    on: bool


class Revise(_Command, frozen=True):
    """The optimiser's findings, or word that its search has `failed`. It is not for desks."""

    revisions: tuple[Revision, ...]
    failed: bool = False


class AnswerAdvice(_Command, frozen=True):
    advice: int
    accept: bool


class SetOptimising(_Command, frozen=True):
    area: str
    how: Optimising


Command = (
    SetRoutes | CancelRoute | StoreRoute | UnstoreRoute | Follow | ThrowPoints | Permit | SetMode | AreaAutomatic
    | BlockSegment | ReviseBlock | LiftBlock | VouchDirection | VouchClear | SignalAutomatic | TrainAutomatic
    | InsertNumber | ChangeNumber | MoveNumber | SwapNumbers | DeleteNumber
    | HoldTrain | ReleaseTrain | ChangeTrack | MoveMeet | AddStop | SkipStop | TurnShort | CancelTrain | AddTrain
    | NextWorking | LoadDay | ReportPlans | Acknowledge | SetDelayThreshold | HandOver | ReportPower
    | Revise | AnswerAdvice | SetOptimising
    | ReportConditions
    | UseRadio | ReportRadios
)  # fmt: skip


class SetPace(Struct, frozen=True, tag=True):
    """Simulated seconds to a real second. 0 pauses."""

    speed: float


class Inject(Struct, frozen=True, tag=True):
    """The instructor makes something go wrong. A start in the past means now."""

    incident: Incident


class Repair(Struct, frozen=True, tag=True):
    """The instructor ends an incident now."""

    incident: Incident


class WorkLocally(Struct, frozen=True, tag=True):
    """A ROUTE or POINTS control from the panel of a station in Local mode. It does not pass through the centre."""

    control: Control


SimulatorCommand = SetPace | Inject | Repair | WorkLocally


class Caller(Struct, frozen=True):
    """Who gave a command, and at which desk. `request` is the same each time that a client sends it again."""

    operator: str = ""
    desk: str = ""
    request: str = ""


NOBODY = Caller()


class Outcome(StrEnum):
    ACCEPTED = "accepted"
    REFUSED = "refused"
    CONFIRM = "confirm"


class Answer(Struct, frozen=True):
    """With CONFIRM, `refusal` is a warning, and the same command goes through if it is sent again as `confirmed`."""

    outcome: Outcome
    refusal: Refusal | None = None


ACCEPTED = Answer(Outcome.ACCEPTED)
