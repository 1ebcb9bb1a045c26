"""All that the centre holds about one train number today.

Each field has one owner, which alone changes it. `forecast` has the guesses at its running, `Traffic` its run, its
place on the panel and when it is next attended to, and the monitor its lateness. The methods here have the rest.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from math import inf

from ars.desk.views import Progress
from ars.plan.steps import Run, Step
from ars.traffic.life import LIFE, Event
from ars.traffic.positions import Hop, Tracked
from ctc.layout.elements import Track
from ctc.model.train import Train
from timetable.running import RunningTimes


@dataclass(slots=True)
class Actual:
    """A train arrives when it leaves the points behind it, and departs when it reaches the next (4.4.3)."""

    place: str
    track: int
    arrival_s: float
    departure_s: float | None = None


@dataclass(slots=True, eq=False)
class Working:
    """`booked` is None for a number that no timetable knows, and `run` is None while the plan has no place for it.

    `published` is what was booked before a dispatcher changed its calls, and an `extra` train is a dispatcher's own.
    `at` is the last step that it has made, and `legs` has the routes of each granted step. `expected_s` is when it
    should need its next signal if it keeps going, and `overdue_s` is when it was first seen not to.
    An overdue train that has given its route up to the train `yields_to` is not expected before `yields_s`.
    """

    number: str
    booked: Train | None
    run: Run | None
    automatic: bool = True
    progress: Progress = Progress.DUE
    tracked: Tracked | None = None
    at: int = -1
    legs: dict[int, list[Hop]] = field(default_factory=dict)
    hops_taken: int = 0
    head: int = -1
    expected_s: int = 0
    overdue_s: float | None = None
    yields_s: int = 0
    yields_to: str = ""
    actuals: dict[int, Actual] = field(default_factory=dict)
    late_s: int = 0
    holds: dict[int, int | None] = field(default_factory=dict)
    by_hand: set[int] = field(default_factory=set)
    obstructed: set[int] = field(default_factory=set)
    offered: bool = False
    admitted_s: float = -inf
    wake_s: float = inf
    published: Train | None = None
    extra: bool = False
    ended_with_s: list[tuple[int, int]] | None = None  # Its times at its calls, as it left the plan.

    def undergo(self, event: Event) -> None:
        self.progress = LIFE.get((self.progress, event), self.progress)

    def call_times(self) -> list[tuple[int, int]] | None:
        """Timed from the signals that it has passed, and forecast beyond those."""
        run = self.run
        return run.running.call_times([step.time_s for step in run.steps]) if run and run.planned else None

    # Its start

    def offer(self) -> None:
        self.offered = True

    def admit(self, now_s: float) -> None:
        self.admitted_s = now_s

    def unstart(self) -> None:
        """It turns out never to have come."""
        self.at, self.admitted_s = -1, -inf
        self.actuals.clear()

    def rebook(self, train: Train) -> None:
        self.published, self.booked = self.published or self.booked, train

    # Its progress

    def take_leg(self, index: int, hops: list[Hop]) -> None:
        """These are the routes of a step that has been granted."""
        self.legs[index] = hops
        self.hops_taken += len(hops)

    def drop_leg(self, index: int) -> list[Hop]:
        hops = self.legs.pop(index)
        self.hops_taken -= len(hops)
        return hops

    def forget_legs(self, *, afresh: bool) -> None:
        """`afresh` if its number leaves the train, whose routes were counted."""
        self.legs.clear()
        self.hops_taken *= not afresh

    def reach(self, index: int) -> None:
        self.legs.pop(self.at, None)
        self.at = index

    def resume_at(self, index: int, behind: list[Hop]) -> None:
        """It is found part of the way along, having come over these routes."""
        self.at, self.hops_taken = index, len(behind)
        self.actuals = {stage: actual for stage, actual in self.actuals.items() if stage < index}
        if behind:
            self.legs[index] = behind[-1:]

    def arrive(self, index: int, track: Track, now_s: float) -> None:
        self.actuals[index] = Actual(track.station, track.number, now_s)

    def depart(self, index: int, time_s: float) -> None:
        """A long train that runs through has its head past the signal before its tail is in."""
        actual = self.actuals[index]
        actual.arrival_s, actual.departure_s = min(actual.arrival_s, time_s), time_s

    # What dispatchers ask

    def work_automatically(self, on: bool) -> None:
        self.automatic = on
        self.by_hand.clear()

    def leave_to_hand(self, index: int, left: bool = True) -> None:
        (self.by_hand.add if left else self.by_hand.discard)(index)

    def hold(self, index: int, until_s: int | None) -> None:
        self.holds[index] = until_s

    def end_holds(self, at_s: int | None = None) -> None:
        """All of them now, or those with no end at a time."""
        self.holds = {} if at_s is None else {index: until_s or at_s for index, until_s in self.holds.items()}

    @property
    def next_working(self) -> str | None:
        """The train that its set is to form."""
        return self.run.forms.number if self.run and self.run.forms else None

    @property
    def upcoming(self) -> Step | None:
        """Its first step that is not granted."""
        steps = self.run.steps if self.run else ()
        index = self.at + 1
        while index < len(steps) and steps[index].granted:
            index += 1
        return steps[index] if index < len(steps) else None

    @property
    def admitted(self) -> bool:
        return self.admitted_s > -inf

    @property
    def formed(self) -> bool:
        """Whether it has had its set from another train, and not from a depot."""
        return self.admitted and not self.offered

    def standing_s(self, now_s: float) -> float:
        """For how long it has needed its next signal."""
        times = self.run.running.times[self.at + 1 : self.at + 2] if self.run else ()
        return now_s - max([self.expected_s, *(each.floor_s for each in times)])

    def keep_holds(self, before: RunningTimes) -> None:
        """Its course has changed, and may take more stages or fewer to the stations where it is to be held."""
        assert self.run is not None
        after = {stage.station: index + 1 for index, stage in enumerate(self.run.running.stages)}
        after.pop(None, None)
        stations = {index: before.stages[index - 1].station for index in self.holds}
        holds = {after.get(stations[index], index): until_s for index, until_s in self.holds.items()}
        self.holds = {index: until_s for index, until_s in holds.items() if index < len(self.run.running.stages)}

    def is_held(self, now_s: float) -> bool:
        return any(index > self.at and (until_s or inf) > now_s for index, until_s in self.holds.items())

    @property
    def active(self) -> bool:
        return self.progress not in (Progress.FINISHED, Progress.CANCELLED)

    @property
    def place(self) -> str:
        """The last place that it has reached."""
        if self.run is None:
            return self.tracked.position()[0].place if self.tracked else ""
        return self.call_place(max(self.at, 0))

    def call_place(self, stage: int) -> str:
        """The station of a stage, or the place where a line begins."""
        assert self.run is not None
        stages, calls = self.run.running.stages, self.run.running.train.calls
        if stage >= len(stages):
            return calls[-1].place
        return calls[stages[stage].first_call].place
