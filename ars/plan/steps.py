"""What the plan is made of, and what each step of a train has to wait for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ctc.layout.elements import Line, Route, Segment
from ctc.model.train import least_turnaround_s
from timetable.course import STANDING_MARGIN_M, Choice
from timetable.running import RunningTimes, StageTimes

ROUTE_SETTING_S = 5
LEAST_HEADWAY_S = 60  # Rule 23.


class Queue:
    """The trains that use a segment, in order. `capacity` is how many can follow each other in it at once."""

    __slots__ = ("capacity", "segment", "steps")

    def __init__(self, segment: Segment, longest_m: float) -> None:
        self.segment = segment
        self.steps: list[Step] = []
        self.capacity = 1
        if isinstance(segment, Line):
            self.capacity = max(1, min(_standing_room(segment, forward, longest_m) for forward in (True, False)))


def _standing_room(line: Line, forward: bool, length_m: float) -> int:
    trains, free_m = 0, 0.0
    for block in line.blocks_along(not forward):
        free_m += block.length_m
        if free_m >= length_m + STANDING_MARGIN_M:
            trains, free_m = trains + 1, 0.0
    return trains


class Precedence(NamedTuple):
    """One train's stage must come before another's, if they use the same segment."""

    first: Run
    first_stage: int
    second: Run
    second_stage: int


class Run:
    """A train in the plan. Its granted steps, whose routes are set or used, always come first.

    A run that is not `planned` has only those, and an open end that stands for wherever it goes next.
    `eta_s` is when it will need the signal after the last one that it has passed.
    A run that has been `dropped` from the plan is not put back unless its train comes.
    If its set `forms` another train, that one's first step comes straight after this one's last, on the same track.
    """

    __slots__ = (
        "baseline_s", "dropped", "eta_s", "floors_s", "formed_by", "forms", "number", "pins", "required", "running",
        "steps",
    )  # fmt: skip

    def __init__(self, running: RunningTimes) -> None:
        self.number = running.train.number
        self.running = running
        self.steps: list[Step] = []
        self.floors_s = [times.floor_s for times in running.times]
        self.baseline_s: list[int] = []
        self.eta_s = 0
        self.dropped = False
        self.pins: list[Precedence] = []
        self.required: dict[int, tuple[Choice, ...]] = {}
        self.forms: Run | None = None
        self.formed_by: Run | None = None

    def diagram(self) -> list[Run]:
        """The trains that its set has yet to work, in order. They are cut and pathed as one."""
        first = self
        while first.formed_by:
            first = first.formed_by
        runs = [first]
        while following := runs[-1].forms:
            runs.append(following)
        return runs

    def append(self, step: Step) -> None:
        if self.steps:
            step.prev, self.steps[-1].next = self.steps[-1], step
        self.steps.append(step)

    @property
    def planned(self) -> bool:
        return len(self.steps) == len(self.running.times)

    @property
    def granted(self) -> int:
        """How many of its steps are granted."""
        return next((step.index for step in self.steps if not step.granted), len(self.steps))

    def __repr__(self) -> str:
        return f"Run({self.number})"


class Step:
    """A train enters a segment, and so gives up the one before. The last step of a run enters none.

    `time_s` is the forecast of when it gets the signal. `cause` is the other train's step that decides that.
    """

    __slots__ = (
        "ahead", "behind", "cause", "choice", "forward", "granted", "index", "next", "passed", "prev", "queue", "run",
        "short", "time_s", "times",
    )  # fmt: skip

    def __init__(self, run: Run, index: int, choice: Choice | None, queue: Queue | None, time_s: int) -> None:
        self.run = run
        self.index = index
        self.times: StageTimes = run.running.times[index]
        self.choice = choice
        self.forward = choice.forward if choice else True
        self.short = choice.short if choice else False
        self.queue = queue
        self.time_s = time_s
        self.granted = False
        self.passed = False
        self.cause: Step | None = None
        self.prev: Step | None = None
        self.next: Step | None = None
        self.ahead: Step | None = None
        self.behind: Step | None = None

    @property
    def exit(self) -> Step:
        """The step that gives up this one's segment."""
        assert self.next is not None
        return self.next

    @property
    def segment(self) -> Segment:
        assert self.queue is not None
        return self.queue.segment

    @property
    def routes(self) -> tuple[Route, ...]:
        return self.choice.way.routes if self.choice and self.choice.way else ()

    @property
    def is_promised(self) -> bool:
        """No train may be put before it: its route is set, or its train could not keep out of that one's way."""
        if self.prev:
            return self.granted or (self.prev.granted and self.prev.short)
        return self.granted or self.run.formed_by is not None

    def ready_s(self) -> int:
        """When the train would be here if no other train were in the way."""
        prev = self.prev
        own = 0 if prev is None else self.run.eta_s if prev.passed else prev.time_s + self.times.run_s
        return max(own, self.run.floors_s[self.index])

    def __repr__(self) -> str:
        return f"Step({self.run.number}, {self.choice.segment if self.choice else 'end'}, {self.time_s})"


def follows(queue: Queue, ahead: Step, forward: bool, index: int) -> bool:
    """Whether a train may enter a line while the one ahead is still on it. One that starts at a halt may not."""
    return queue.capacity > 1 and ahead.forward == forward and index > 0


def entry_waits(queue: Queue, ahead: Step, forward: bool, index: int) -> list[tuple[Step, int]]:
    """The steps that must come before a train enters a segment behind `ahead`, each with the seconds between."""
    if not follows(queue, ahead, forward, index):
        leaves = ahead.exit
        lag = leaves.times.vacates_s if ahead.forward == forward else leaves.times.clears_s
        return [(leaves, lag + ROUTE_SETTING_S)]
    waits = [(ahead, max(ahead.times.headway_s + ROUTE_SETTING_S, LEAST_HEADWAY_S))]
    for _ in range(queue.capacity - 1):
        if ahead.ahead is None or ahead.ahead.forward != forward:
            return waits
        ahead = ahead.ahead
    return [*waits, (ahead.exit, ahead.exit.times.vacates_s)]


def exit_lag_s(leader_exit: Step, times: StageTimes) -> int:
    """The least time between two trains that leave a line by the same signal."""
    return leader_exit.times.vacates_s + times.last_block_s


def handover_s(arriving: Run, leaving: Run) -> int:
    """From one train's last step to the first of the train that it forms, which makes up the least turnaround."""
    ends_s = arriving.running.times[-1].need_s - arriving.running.calls_s[-1][0]
    turnaround_s = least_turnaround_s(arriving.running.train, leaving.running.train)
    return max(1 + ROUTE_SETTING_S, turnaround_s - ends_s - leaving.running.times[1].run_s)


def waits(step: Step) -> list[tuple[Step, int]]:
    """Every step of another train that must come before this one, with the seconds between, which exceed zero.

    A train is let into a segment that is too short for it only when it can go straight on, so that it never stands
    across the points for another train. That step therefore waits for all that the next one does.
    """
    found: list[tuple[Step, int]] = []
    if step.granted:
        return found
    prev = step.prev
    if prev is None:
        if (arriving := step.run.formed_by) and arriving.planned:
            found.append((arriving.steps[-1], handover_s(arriving, step.run)))
    elif prev.queue and prev.ahead and follows(prev.queue, prev.ahead, prev.forward, prev.index):
        found.append((prev.ahead.exit, exit_lag_s(prev.ahead.exit, step.times)))
    if step.queue and step.ahead:
        found += entry_waits(step.queue, step.ahead, step.forward, step.index)
    if step.short and step.next:
        onward = (wait for wait in waits(step.next) if wait[0].run is not step.run)  # Its own tail will have gone.
        found += [(other, max(1, lag - step.next.times.run_s)) for other, lag in onward]
    return found


def followers(step: Step) -> Iterator[Step]:
    """Every step of another train that may wait for this one."""
    if step.behind:
        yield step.behind
    elif step.queue is None and (leaving := step.run.forms):
        yield from leaving.steps[:1]
    prev = step.prev
    if prev and prev.queue and (behind := prev.behind):
        yield behind
        if prev.queue.capacity > 1 and behind.forward == prev.forward:
            yield behind.exit
            for _ in range(prev.queue.capacity - 1):
                if behind.behind is None or behind.behind.forward != prev.forward:
                    return
                behind = behind.behind
            yield behind
