"""What the plan is made of, and what each step of a train has to wait for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ctc.layout.elements import Line, Route, Segment
from ctc.layout.road import STANDING_MARGIN_M
from ctc.model.train import least_turnaround_s
from timetable.course import Choice
from timetable.running import RunningTimes, StageTimes
from timetable.throats import Need

ROUTE_SETTING_S = 5
TAIL_S = 10  # From a train's head entering a block until its tail has, where that has not been worked out.
LEAST_HEADWAY_S = 60  # Rule 23.


class Queue:
    """The trains that use a segment, in order. `capacity` is how many can follow each other in it at once.

    A line that ends at a buffer stop takes one train, which may have to come back.
    """

    __slots__ = ("capacity", "longest_m", "segment", "steps")

    def __init__(self, segment: Segment, longest_m: float, dead_end: bool = False) -> None:
        self.segment, self.longest_m = segment, longest_m
        self.steps: list[Step] = []
        self.capacity = 1
        if isinstance(segment, Line) and not dead_end:
            ways = (True,) if segment.one_way else (True, False)
            self.capacity = max(1, min(_standing_room(segment, forward, longest_m) for forward in ways))

    def room(self, choice: Choice) -> int:
        """How many trains may still be in front when one enters, or starts part of the way along."""
        if choice.first_blocks and isinstance(self.segment, Line):
            beyond = _standing_room(self.segment, choice.forward, self.longest_m, choice.first_blocks)
            return min(beyond, self.capacity - 1)
        return self.capacity - 1


def _standing_room(line: Line, forward: bool, length_m: float, after_blocks: int = 0) -> int:
    trains, free_m, left = 0, 0.0, len(line.blocks)
    for section in reversed(line.sections(forward)):
        if (left := left - len(section)) < after_blocks:
            break
        free_m += sum(block.length_m for block in section)
        if free_m >= length_m + STANDING_MARGIN_M:
            trains, free_m = trains + 1, 0.0
    return trains


class Claim:
    """A step's turn over a throat. `order` has all the turns over that throat, and this one's neighbours are linked."""

    __slots__ = ("ahead", "behind", "kept", "need", "order", "step")

    def __init__(self, step: Step, need: Need, order: list[Claim]) -> None:
        self.step, self.need, self.order = step, need, order
        self.kept = need.kept or step.short  # Whether the train can stand on it until its next step.
        self.ahead: Claim | None = None
        self.behind: Claim | None = None

    def freed(self) -> tuple[Step, int]:
        """The step that gives it up, and how much later another train can have it."""
        step = self.step
        if not self.kept:
            return step, throat_lag_s(step.times, self.need)
        leaves = step.exit
        if self.need.track:
            return leaves, leaves.times.vacates_s + ROUTE_SETTING_S
        return leaves, max(1, throat_lag_s(step.times, self.need) - leaves.times.run_s)


def throat_lag_s(times: StageTimes, need: Need) -> int:
    return times.vacates_s + int(need.share * (times.clears_s - times.vacates_s)) + ROUTE_SETTING_S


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
        "ahead", "behind", "cause", "choice", "claims", "forward", "granted", "index", "next", "passed", "prev",
        "queue", "room", "run", "short", "time_s", "times",
    )  # fmt: skip

    def __init__(self, run: Run, index: int, choice: Choice | None, queue: Queue | None, time_s: int) -> None:
        self.run = run
        self.index = index
        self.times: StageTimes = run.running.times[index]
        self.choice = choice
        self.forward = choice.forward if choice else True
        self.short = choice.short if choice else False
        self.queue = queue
        self.room = queue.room(choice) if queue and choice else 0
        self.claims: Sequence[Claim] = ()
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

    @property
    def tied_s(self) -> int:
        """When its route is wanted. One out of a segment that is too short for the train goes with the one into it."""
        step = self
        while (prev := step.prev) and prev.short and not prev.granted:
            step = prev
        return step.time_s

    def ready_s(self) -> int:
        """When the train would be here if no other train were in the way."""
        prev = self.prev
        own = 0 if prev is None else self.run.eta_s if prev.passed else prev.time_s + self.times.run_s
        return max(own, self.run.floors_s[self.index])

    def __repr__(self) -> str:
        return f"Step({self.run.number}, {self.choice.segment if self.choice else 'end'}, {self.time_s})"


def follows(ahead: Step, forward: bool, room: int) -> bool:
    """Whether a train may enter a line while the one ahead is still on it."""
    return room > 0 and ahead.forward == forward


def entry_waits(ahead: Step, choice: Choice, room: int) -> list[tuple[Step, int]]:
    """The steps that must come before a train enters a segment behind `ahead`, each with the seconds between."""
    forward = choice.forward
    if not room or ahead.forward != forward:
        leaves = ahead.exit
        lag = leaves.times.vacates_s if ahead.forward == forward else leaves.times.clears_s
        return [(leaves, lag + ROUTE_SETTING_S)]
    times, lag = ahead.times, ahead.times.headway_s
    if 1 < choice.first_blocks < len(times.blocks_s):
        lag = max(lag, times.blocks_s[choice.first_blocks] + TAIL_S)
    waits = [(ahead, max(lag + ROUTE_SETTING_S, LEAST_HEADWAY_S))]
    for _ in range(room):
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
    elif prev.room and prev.ahead and prev.ahead.forward == prev.forward:
        found.append((prev.ahead.exit, exit_lag_s(prev.ahead.exit, step.times)))
    if step.choice and step.ahead:
        found += entry_waits(step.ahead, step.choice, step.room)
    for claim in step.claims:
        if claim.ahead and claim.ahead.step.run is not step.run:
            found.append(claim.ahead.freed())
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
    for claim in step.claims:
        if claim.behind and not claim.kept:
            yield claim.behind.step
    if (prev := step.prev) is None:
        return
    for claim in prev.claims:
        if claim.behind and claim.kept:
            yield claim.behind.step
    if prev.queue and (behind := prev.behind):
        yield behind
        if prev.queue.capacity > 1 and behind.forward == prev.forward:
            yield behind.exit
            for between in range(1, prev.queue.capacity):
                if behind.behind is None or behind.behind.forward != prev.forward:
                    return
                behind = behind.behind
                if behind.room == between:
                    yield behind
