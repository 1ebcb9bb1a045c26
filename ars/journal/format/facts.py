"""The facts that a centre is rebuilt from. These classes are a stored format, and no part of the centre.

A checkpoint holds all of them, and the log then has each as it changes. A fact takes the place of the earlier one
with the same key, which is its kind and its first `KEYED` fields. Trains go by number, and elements by id.
Nothing here is a guess or a forecast: the centre works those out again.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, Literal, TypeVar

from msgspec import Struct
from msgspec.structs import astuple

from ars.desk.advice import Optimising
from ars.desk.views import Decision, Progress
from ars.statistics.record import Cause, Fault, TrainRecord
from ctc.model.alarms import Alarm
from ctc.model.messages import Control, Form, IndicationKind, Instruct, State
from ctc.model.scenario import Incident
from ctc.model.situation import DepotTrain, Whereabouts
from ctc.model.train import Train
from ctc.protocols.otc.views import RadioView


class _Fact(Struct, frozen=True, tag=True, omit_defaults=True, gc=False):
    KEYED: ClassVar[int] = 1


# Trains


class Booking(_Fact, frozen=True):
    """A train as the timetable has it, or as a dispatcher added it (`extra`), on the centre's `day`.

    `changed` has its calls since a dispatcher changed them, and `diverted` since a route led it off its path.
    It has been sent `via` some segments if those are not on the course that it would choose.
    """

    number: str
    train: Train
    day: int = 0
    extra: bool = False
    changed: Train | None = None
    diverted: Train | None = None
    via: tuple[str, ...] = ()


class NextBooking(_Fact, frozen=True):
    """A later day's train, whose number is still in use."""

    number: str
    train: Train
    day: int


class Precedence(Struct, frozen=True, gc=False):
    """A dispatcher has put one train's visit before another's."""

    first: str
    first_visit: int
    second: str
    second_visit: int


class TrainState(_Fact, frozen=True):
    """`reached` is the last of its visits that it has made. One that is `off_timetable` is only tracked.

    Nobody waits for one that is `left_out` until it comes.
    """

    number: str
    progress: Progress
    automatic: bool = True
    reached: int = -1
    late_s: int = 0
    offered: bool = False
    admitted_s: float | None = None
    forms: str = ""
    off_timetable: bool = False
    left_out: bool = False
    precedences: tuple[Precedence, ...] = ()


class HeldRoute(Struct, frozen=True, omit_defaults=True, gc=False):
    route: str
    used: bool = False
    cancelled: bool = False
    released: bool = False


class Position(_Fact, frozen=True):
    """A number on the panel. Its way begins on `segment`, and goes on over `routes`.

    `circuits` lie on that way, from its tail to its head, each with when it was entered. It has not yet been `seen`
    if it is only admitted, and it vanished at `lost_s`. It should need its next signal at `expected_s`.
    """

    number: str
    segment: str
    forward: bool
    circuits: tuple[tuple[str, float], ...]
    routes: tuple[HeldRoute, ...] = ()
    seen: bool = True
    lost_s: float | None = None
    expected_s: int = 0
    overdue_s: float | None = None


class Visit(_Fact, frozen=True):
    """A train at the station of one of its calls, or with `onward` on a line or berth that it takes after that call.

    The plan gives it `segment`, by way of `routes`, next after the visit that is `behind`: so each track and line has
    its order of trains. So has each throat, by the throat, train and visit that it `crosses_behind`.
    `planned_s` is when the day's first plan gave it its signal, and `made_s` when it took that.
    A dispatcher may have `held` it short of here, kept its signal for setting `by_hand`, or `required` a track.
    """

    KEYED = 2
    train: str
    index: int
    call: int
    onward: bool = False
    planned_s: int | None = None
    segment: str = ""
    forward: bool = True
    routes: tuple[str, ...] = ()
    behind: tuple[str, int] | None = None
    granted: bool = False
    made_s: int | None = None
    track: int = 0
    arrival_s: float | None = None
    departure_s: float | None = None
    held: bool = False
    held_until_s: int | None = None
    by_hand: bool = False
    required: tuple[str, ...] = ()
    crosses_behind: tuple[tuple[str, str, int], ...] = ()


# What dispatchers have asked for. All of it stands from one day to the next.


class Block(_Fact, frozen=True):
    segment: str
    reason: str


class BookedBlock(_Fact, frozen=True):
    """A block with an expected end, which is in force or to come. One with no `reason` is a station's own."""

    KEYED = 2
    segment: str
    start_s: int
    end_s: int
    reason: str


class StationOrder(_Fact, frozen=True):
    """A station's mode, or a permission that is on."""

    KEYED = 2
    lamp: IndicationKind
    element: str
    state: State


class ManualSignal(_Fact, frozen=True):
    signal: str


class StoredRoute(_Fact, frozen=True):
    route: str
    turn: int


class FollowingRoute(_Fact, frozen=True):
    route: str


class DelayThreshold(_Fact, frozen=True):
    rank: int
    threshold_s: int


class AreaDesk(_Fact, frozen=True):
    area: str
    desk: str


class AreaOptimising(_Fact, frozen=True):
    area: str
    how: Optimising


class Outage(_Fact, frozen=True):
    """SCADA has said that this catenary section is dead."""

    section: str


# The centre and its field


class Regulation(_Fact, frozen=True):
    KEYED = 0
    policy: Literal["fixed", "rules", "optimise"]


class AutomaticRoute(_Fact, frozen=True):
    """The ARS set it, and so may take it back."""

    route: str


class Unanswered(_Fact, frozen=True):
    control: Control
    sent_s: float


class Told(_Fact, frozen=True):
    """Nothing answers an order to a driver or a depot, so the latest are given again."""

    KEYED = 2
    sent_s: float
    turn: int
    order: Instruct | Form


class Stray(_Fact, frozen=True):
    """An occupation that no number explains."""

    circuit: str
    since_s: float


class AlarmEntry(_Fact, frozen=True):
    id: int
    alarm: Alarm


class Decided(_Fact, frozen=True):
    turn: int
    decision: Decision


class Radio(_Fact, frozen=True):
    issi: int
    radio: RadioView


class Simulated(_Fact, frozen=True):
    """The field is simulated by the centre's own process. `scenario` has the incidents that it was started with."""

    KEYED = 0
    scenario: tuple[Incident, ...]
    incidents: tuple[Incident, ...]


class Setting(_Fact, frozen=True):
    """Part of the state of a simulated interlocking."""

    control: Control


# The evidence for the day's timing record


class Passage(_Fact, frozen=True):
    """A train entered a circuit at `time_s`, which unhindered it would `unhindered_s` after its start.

    If it passed a `signal`, that had been at stop from `stopped_s` to `cleared_s`, behind the train `after`.
    A controlled signal lets it make a `visit`.
    """

    KEYED = 2
    train: str
    turn: int
    circuit: str
    time_s: float
    unhindered_s: int
    place: str = ""
    signal: str = ""
    cleared_s: float | None = None
    stopped_s: float | None = None
    after: str = ""
    visit: int = -1
    diverted: bool = False


class Wait(_Fact, frozen=True):
    """From `time_s`, this kept the route for one of a train's visits from being set."""

    KEYED = 2
    train: str
    turn: int
    time_s: float
    visit: int
    cause: Cause


class Origin(_Fact, frozen=True):
    train: str
    offered_s: float | None = None
    formed_from: str = ""


class Closed(_Fact, frozen=True):
    """The account of a train that has finished. One that is `passed_on` has given its number to a later day's."""

    KEYED = 2
    number: str
    day: int
    record: TrainRecord
    passed_on: bool = False


class Aspects(_Fact, frozen=True):
    """When a signal lately cleared and went back, in turn, and the train that put it back each time."""

    signal: str
    changes_s: tuple[float, ...]
    passed: tuple[str, ...]


class Failure(_Fact, frozen=True):
    turn: int
    fault: Fault


class Episode(_Fact, frozen=True):
    """Since when a block or a failure has been in some train's way, and when it last was."""

    element: str
    since_s: int
    last_s: int


class RoutesSet(_Fact, frozen=True):
    KEYED = 2
    place: str
    hour: int
    automatic: int
    by_hand: int


class Counted(_Fact, frozen=True):
    """A route that is still set, and is in `RoutesSet` already."""

    route: str


Fact = (
    Booking | NextBooking | TrainState | Position | Visit
    | Block | StationOrder | ManualSignal | StoredRoute | FollowingRoute | DelayThreshold | AreaDesk | AreaOptimising
    | BookedBlock | Outage | Regulation | AutomaticRoute | Unanswered | Told | Stray | AlarmEntry | Decided | Radio
    | Simulated | Setting | DepotTrain | Whereabouts
    | Passage | Wait | Origin | Closed | Aspects | Failure | Episode | RoutesSet | Counted
)  # fmt: skip
F = TypeVar("F", bound=Fact)
Key = tuple[Any, ...]


class Amendment(Struct, frozen=True, array_like=True):
    """Facts that have ceased to be so, and then those that are new or changed. A checkpoint has only the latter."""

    gone: list[Fact]
    facts: list[Fact]


def key_of(fact: Fact) -> Key:
    return type(fact), *astuple(fact)[: getattr(fact, "KEYED", 1)]


class Facts:
    """Those of each kind keep the order in which they first came."""

    def __init__(self, facts: Iterable[Fact] = ()) -> None:
        self._by_kind: dict[type, dict[Key, Any]] = defaultdict(dict)
        self.add(facts)

    def __iter__(self) -> Iterator[Fact]:
        return (fact for found in self._by_kind.values() for fact in found.values())

    def add(self, facts: Iterable[Fact]) -> None:
        for fact in facts:
            self._by_kind[type(fact)][key_of(fact)] = fact

    def remove(self, facts: Iterable[Fact]) -> None:
        for fact in facts:
            self._by_kind[type(fact)].pop(key_of(fact), None)

    def amend(self, amendment: Amendment) -> None:
        self.remove(amendment.gone)
        self.add(amendment.facts)

    def all(self, kind: type[F]) -> list[F]:
        return list(self._by_kind[kind].values())

    def get(self, kind: type[F], *key: object) -> F | None:
        return self._by_kind[kind].get((kind, *key))

    def by_train(self, kind: type[F]) -> dict[str, list[F]]:
        """For a kind that is keyed by a train and a number. Each train's are in that number's order."""
        found = defaultdict(list)
        for (_, train, _), fact in sorted(self._by_kind[kind].items(), key=lambda entry: entry[0][2]):
            found[train].append(fact)
        return found
