"""What a desk is shown. Times are seconds from the midnight that began the day, and count on past the next."""

from __future__ import annotations

from enum import StrEnum

from msgspec import Struct

from ars.desk.advice import Advice, Optimising
from ctc.base.text import Text
from ctc.model.alarms import Alarm
from ctc.model.messages import Control, Indication
from ctc.model.possession import Possession
from ctc.model.scenario import Incident
from ctc.protocols.otc.views import RadioView
from ctc.protocols.traffic import LinkView


class Progress(StrEnum):
    DUE = "due"
    OFFERED = "offered"
    RUNNING = "running"
    FINISHED = "finished"
    CANCELLED = "cancelled"


class TrainView(Struct, frozen=True, omit_defaults=True, gc=False):
    """A train in the list and in its number window. A number that no timetable knows has no origin or destination.

    `window` is None unless it is running, and `forward` is along that window's segment. Of the trains that share a
    window, the one with the lowest `position` is in front. `arrived` says that it has reached its last stop.
    One that is about to come over a boundary is in that boundary's `approach` window.
    """

    number: str
    class_name: str
    rank: int
    origin: str | None
    destination: str | None
    start_s: int
    progress: Progress
    automatic: bool
    window: str | None = None
    forward: bool = True
    position: int = 0
    late_s: int = 0
    arrived: bool = False
    held: bool = False
    next_stop: str | None = None
    waiting: Text | None = None
    approach: str | None = None


class CallView(Struct, frozen=True):
    """A place on a train's path. Each pair is arrival and departure. `meets` are the trains it crosses or passes."""

    place: str
    stops: bool
    track: int | None
    planned_s: tuple[int, int]
    forecast_s: tuple[int, int] | None
    actual_s: tuple[int | None, int | None]
    meets: tuple[str, ...] = ()


class Decision(Struct, frozen=True):
    """A change of plan, or a proposal that was not `taken`. `rule` is from section 4.5.

    0 stands for the dispatcher, and `advice.OPTIMISER` for the optimiser.
    """

    time_s: int
    rule: int
    train: str
    other: str
    place: str
    taken: bool
    gain_s: int
    loss_s: int
    text: Text


class TrainDetail(Struct, frozen=True):
    """If the centre has a model, `likely_s` has an entry for each call: for a stop to come, the earliest and latest
    times at which the train is likely to leave it, or to reach its last.
    """

    train: TrainView
    calls: tuple[CallView, ...]
    decisions: tuple[Decision, ...]
    next_working: str | None = None
    radio: RadioView | None = None
    likely_s: tuple[tuple[int, int] | None, ...] = ()


class Settings(Struct, frozen=True):
    """What dispatchers have asked for and the field does not show. `desks` has each area that was handed over.

    `optimising` is empty unless the policy is `optimise`, and `advice` is all that is on offer.
    """

    manual_signals: tuple[str, ...] = ()
    stored_routes: tuple[str, ...] = ()
    block_reasons: tuple[tuple[str, str], ...] = ()
    delay_thresholds_s: tuple[tuple[int, int], ...] = ()
    desks: tuple[tuple[str, str], ...] = ()
    optimising: tuple[tuple[str, Optimising], ...] = ()
    advice: tuple[Advice, ...] = ()
    possessions: tuple[Possession, ...] = ()


class Simulation(Struct, frozen=True):
    """The state of a simulated day. `failure` says what unsafe event, or fault of the program, stopped it."""

    speed: float
    incidents: tuple[Incident, ...] = ()
    finished: bool = False
    failure: str | None = None


class Update(Struct, frozen=True, omit_defaults=True, gc=False):
    """The first update to a desk is a snapshot of everything. Each later one has only what has changed.

    `indications` include what the centre adds to the field's: lamps go UNKNOWN when a link is lost.
    `controls` are all those that still wait for an answer, and `removed` are numbers that no longer exist.
    A field that is None has not changed. `links` comes only from a real field, and is not recorded.
    """

    time_s: float
    indications: tuple[Indication, ...] = ()
    controls: tuple[Control, ...] | None = None
    trains: tuple[TrainView, ...] = ()
    removed: tuple[str, ...] = ()
    alarms: tuple[Alarm, ...] = ()
    decisions: tuple[Decision, ...] = ()
    settings: Settings | None = None
    simulation: Simulation | None = None
    links: LinkView | None = None
