"""The plan, its forecast, and changes that can be tried and taken back.

Each wait has a length above zero, so a forecast exists only if the waits hold no cycle. Settling the forecast after a
change is therefore also the proof that every train can still finish.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from heapq import heappop, heappush
from itertools import pairwise

from ars.plan.closures import Closures
from ars.plan.diagrams import can_form
from ars.plan.steps import Claim, Queue, Run, Step, followers, waits
from ctc.layout.elements import Line, Segment
from ctc.layout.layout import Layout
from ctc.model.possession import Possession
from timetable.course import Choice
from timetable.running import RunningTimes

NEAR_CLAIMS = 4

_Undo = list[Callable[[], None] | tuple[Step, int, Step | None]]


class Deadlock(Exception):
    """These trains would wait for each other in a circle, or the first of them would have no way on."""

    def __init__(self, runs: Iterable[Run]) -> None:
        self.runs = list(dict.fromkeys(runs))
        super().__init__(", ".join(run.number for run in self.runs))


class Trial:
    """A change is taken back at the end of its `with` block, unless it is kept."""

    def __init__(self, plan: Plan, undo: _Undo) -> None:
        self._plan, self._undo = plan, undo
        self._cost = plan.cost
        self.kept = False

    @property
    def gain(self) -> float:
        return self._cost - self._plan.cost

    def moved(self) -> dict[Step, int]:
        """The steps whose forecast it has changed, each with its time before."""
        return {entry[0]: entry[1] for entry in reversed(self._undo) if isinstance(entry, tuple)}

    def keep(self) -> None:
        self.kept = True


class Plan:
    """`cost` is the forecast weighted lateness, plus the cost of the choices. `work` counts effort, not seconds."""

    def __init__(self, layout: Layout) -> None:
        longest_m = max(stock.length_m for stock in layout.railway.classes.values())
        self.queues = {key: Queue(it, longest_m, _is_dead_end(layout, it)) for key, it in layout.segments.items()}
        self.throats: dict[str, list[Claim]] = defaultdict(list)
        self.closures = Closures()
        self.cost = 0.0
        self.work = 0
        self.touched: set[str] = set()  # Trains whose path or place in an order may have changed.
        self.regranted: set[str] = set()  # Trains that may have had a step granted, or taken back.
        self.parted: list[tuple[Run, Run]] = []  # Links that have ended, and that the field has not been told of.
        self._unsettled: list[Step] = []
        self._undo: _Undo | None = None

    @contextmanager
    def trial(self) -> Iterator[Trial]:
        self.settle()
        outer, cost, touched = self._undo, self.cost, self.touched
        undo: _Undo = []
        self.touched = set()
        self._undo, trial = undo, Trial(self, undo)
        try:
            yield trial
        finally:
            self._undo = None
            if not trial.kept:
                for entry in reversed(undo):
                    if isinstance(entry, tuple):
                        entry[0].time_s, entry[0].cause = entry[1:]
                    else:
                        entry()
                self.cost = cost
                self._unsettled.clear()
            elif outer is not None:
                outer += undo
            if trial.kept:
                touched |= self.touched
            self._undo, self.touched = outer, touched

    def on_undo(self, action: Callable[[], None]) -> None:
        if self._undo is not None:
            self._undo.append(action)

    def cut(self, run: Run, keep: int | None = None) -> None:
        """Take out all but the first steps of a run, by default the granted ones, and leave it an open end.

        The other trains of its diagram lose all that is not granted, since they depend on the track where it ends.
        """
        for each in reversed(run.diagram()):
            self._cut(each, keep if each is run else None)

    def _cut(self, run: Run, keep: int | None) -> None:
        keep = run.granted if keep is None else keep
        if keep == len(run.running.times):
            return
        while len(run.steps) > keep:
            self._pop(run)
        if keep:
            self._push(Step(run, keep, None, None, run.steps[-1].time_s), 0)

    def link(self, arriving: Run, leaving: Run) -> None:
        """Let one train's set form another. Their diagram is cut."""
        self.cut(arriving)
        self.cut(leaving)
        self._set_link(arriving, leaving, True)

    def part(self, arriving: Run) -> None:
        """Let a train's set go to the depot, and the train that it was to form come from there. No order changes."""
        if leaving := arriving.forms:
            self._set_link(arriving, leaving, False)
            self.parted.append((arriving, leaving))
            self.on_undo(partial(self.parted.remove, (arriving, leaving)))

    def isolate(self, run: Run) -> None:
        self.part(run)
        if run.formed_by:
            self.part(run.formed_by)

    def hand_over(self, arriving: Run) -> None:
        """The set has arrived, and is now the next train's."""
        assert arriving.forms is not None
        self._set_link(arriving, arriving.forms, False)

    def _set_link(self, arriving: Run, leaving: Run, linked: bool) -> None:
        self.on_undo(partial(self._set_link, arriving, leaving, not linked))
        arriving.forms, leaving.formed_by = (leaving, arriving) if linked else (None, None)
        self.touched |= {arriving.number, leaving.number}
        self._unsettled += leaving.steps[:1]

    def lay(self, orders: Mapping[Queue, list[Step]], turns: Mapping[str, list[Step]]) -> None:
        """Take up whole runs whose steps are in no order yet, into a plan that has none.

        `turns` has the order over each throat. A step that is not in all those that it needs is fitted in.
        """
        for queue, order in orders.items():
            queue.steps = order
            for ahead, behind in pairwise(order):
                ahead.behind, behind.ahead = behind, ahead
            for step in order:
                assert step.choice is not None
                self.cost += step.choice.cost + _lateness(step, step.time_s)
                self._unsettled += (step, step.exit)
        steps = [step for order in orders.values() for step in order if step.choice and step.choice.needs]
        ranks = {(throat, step): at for throat, order in turns.items() for at, step in enumerate(order)}
        needed = [(need.throat, step) for step in steps if step.choice for need in step.choice.needs]
        users = Counter(throat for throat, _ in needed)
        ranks |= {(throat, step): 0 for throat, step in needed if users[throat] == 1}  # A lone step needs no order.

        def rank(claim: Claim) -> int:
            return ranks[claim.need.throat, claim.step]

        for step, claims in ((step, self._claims(step)) for step in steps):
            if all((claim.need.throat, step) in ranks for claim in claims):
                self._claim(step, claims, [bisect_right(claim.order, rank(claim), key=rank) for claim in claims])
        self.claim_throats(step for step in steps if not step.claims)

    def claim_throats(self, steps: Iterable[Step]) -> None:
        """Give steps that have no turns over their throats those that fit the forecast, which makes no new cycle."""
        if steps := [step for step in steps if step.choice and step.choice.needs]:
            self.settle()
        for step in sorted(steps, key=lambda step: (_turn(step), step.run.running.train.start_s, step.index)):
            claims, turn = self._claims(step), _turn(step)
            self._claim(step, claims, [bisect_right(it.order, turn, key=lambda c: _turn(c.step)) for it in claims])

    @contextmanager
    def _throats_reordered(self, steps: Sequence[Step]) -> Iterator[None]:
        for step in steps:
            self._unclaim(step)
        yield
        self.claim_throats(steps)

    def cross_before(self, step: Step, other: Run) -> bool:
        """Let a step go over its throats before a train that is just in front there. Returns whether it now does."""
        positions, moved = [], False
        for claim in step.claims:
            position = claim.order.index(claim)
            for at in reversed(range(max(0, position - NEAR_CLAIMS), position)):
                ahead = claim.order[at].step
                if ahead.is_promised or ahead.run is step.run:
                    break
                if ahead.run is other:
                    position, moved = at, True
            positions.append(position)
        if moved:
            claims = step.claims
            self._unclaim(step)
            self._claim(step, claims, positions)
        return moved

    def _claims(self, step: Step) -> list[Claim]:
        return [Claim(step, need, self.throats[need.throat]) for need in step.choice.needs] if step.choice else []

    def _claim(self, step: Step, claims: Sequence[Claim], positions: Sequence[int]) -> None:
        step.claims = claims
        self.touched.add(step.run.number)
        for claim, position in zip(claims, positions, strict=True):
            order = claim.order
            claim.ahead = order[position - 1] if position else None
            claim.behind = order[position] if position < len(order) else None
            order.insert(position, claim)
            if claim.ahead:
                claim.ahead.behind = claim
            if claim.behind:
                claim.behind.ahead = claim
                self._unsettled.append(claim.behind.step)
                self.touched.add(claim.behind.step.run.number)
        self._unsettled.append(step)
        self.on_undo(partial(self._unclaim, step))

    def _unclaim(self, step: Step) -> None:
        claims, positions = step.claims, []
        if not claims:
            return
        step.claims = ()
        for claim in claims:
            positions.append(position := claim.order.index(claim))
            del claim.order[position]
            if claim.ahead:
                claim.ahead.behind = claim.behind
            if claim.behind:
                claim.behind.ahead = claim.ahead
                self._unsettled.append(claim.behind.step)
                self.touched.add(claim.behind.step.run.number)
        self._unsettled.append(step)
        self.on_undo(partial(self._claim, step, claims, positions))

    def extend(
        self,
        run: Run,
        choice: Choice,
        ahead: Step | None,
        time_s: int,
        before: Mapping[str, Claim | None] | None = None,
    ) -> Step:
        """Add a step at a run's open end, behind `ahead` in its segment's order.

        Over each throat it goes `before` a claim, or last. If nothing is said, it goes before all that are not granted.
        """
        if run.steps:
            self._pop(run)
        queue = self.queues[choice.segment]
        step = Step(run, len(run.steps), choice, queue, time_s)
        self._push(step, queue.steps.index(ahead) + 1 if ahead else 0)
        self._push(Step(run, step.index + 1, None, None, time_s + 1), 0)
        if choice.needs:
            claims = self._claims(step)
            self._claim(step, claims, [_position(claim, before) for claim in claims])
        return step

    def resume(self, run: Run, index: int, choice: Choice, ahead: Step | None, time_s: int) -> None:
        """Put a run that has no steps on a segment part of the way along, as if it had made all those before."""
        for earlier in range(index + 1):
            step = Step(run, earlier, None, None, time_s)
            step.granted = step.passed = earlier < index
            self._push(step, 0)
        step = self.extend(run, choice, ahead, time_s)
        step.granted = step.passed = True

    def exchange(self, one: Step, other: Step, ways: tuple[Choice, Choice], other_ways: tuple[Choice, Choice]) -> None:
        """Give each of two visits to a station the other's track, and its place in that track's order."""
        with self._throats_reordered((one, one.exit, other, other.exit)):
            self._exchange(one, other, ways, other_ways)

    def _exchange(self, one: Step, other: Step, ways: tuple[Choice, Choice], other_ways: tuple[Choice, Choice]) -> None:
        assert one.queue and one.choice and one.exit.choice and other.queue and other.choice and other.exit.choice
        self.on_undo(
            partial(self._exchange, one, other, (one.choice, one.exit.choice), (other.choice, other.exit.choice))
        )
        places = [(step.queue, step.queue.steps.index(step)) for step in (other, one) if step.queue]
        for step, (queue, position), choices in zip((one, other), places, (ways, other_ways), strict=True):
            for changed, choice in zip((step, step.exit), choices, strict=True):
                self.cost += choice.cost - (changed.choice.cost if changed.choice else 0)
                changed.choice = choice
            step.queue, queue.steps[position] = queue, step
            self._link(queue, position)

    def rearrange(
        self, choices: Mapping[Step, Choice], orders: Mapping[Queue, list[Step]], runs: Iterable[Run] = ()
    ) -> None:
        """Give steps other choices, and segments other orders. Each step must end up in the order of its segment.

        Those steps, and all of the `runs`, take their turns over throats afresh.
        """
        steps = (*choices, *(step for run in runs for step in run.steps if not step.granted))
        with self._throats_reordered(list(dict.fromkeys(steps))):
            self._rearrange(choices, orders)

    def _rearrange(self, choices: Mapping[Step, Choice], orders: Mapping[Queue, list[Step]]) -> None:
        before = {step: step.choice for step in choices if step.choice}
        self.on_undo(partial(self._rearrange, before, {queue: queue.steps for queue in orders}))
        for step, choice in choices.items():
            self.cost += choice.cost - before[step].cost
            step.choice, step.queue, step.short = choice, self.queues[choice.segment], choice.short
            step.forward, step.room = choice.forward, self.queues[choice.segment].room(choice)
            self._unsettled.append(step)
        for queue, order in orders.items():
            queue.steps = order
            for position, step in enumerate(order):
                ahead = order[position - 1] if position else None
                step.behind = order[position + 1] if position + 1 < len(order) else None
                if step.ahead is not ahead or step in choices:
                    step.ahead = ahead
                    self._reorder(queue, position)

    def grant(self, step: Step, granted: bool = True) -> None:
        self.on_undo(partial(setattr, step, "granted", step.granted))
        step.granted = granted
        self.regranted.add(step.run.number)
        self.touch(step)

    def record(self, step: Step, time_s: int) -> None:
        """The train has made this step."""
        step.granted = step.passed = True
        if time_s != step.time_s:
            self.cost += _lateness(step, time_s) - _lateness(step, step.time_s)
            step.time_s = time_s
            self._unsettled += followers(step)
        step.cause = None

    def set_floor(self, run: Run, index: int, time_s: int) -> None:
        """Expect a step no sooner than this, or than the timetable allows."""
        self.on_undo(partial(run.floors_s.__setitem__, index, run.floors_s[index]))
        run.floors_s[index] = max(time_s, run.running.times[index].floor_s)
        if index < len(run.steps):
            self.touch(run.steps[index])

    def revise(self, run: Run, running: RunningTimes) -> None:
        """Give a run that has been cut new calls, which begin with the stages of its granted steps."""
        before, floors, baseline = run.running, run.floors_s, run.baseline_s
        self.on_undo(partial(self._retable, run, before, floors, baseline))
        shift_s = max((step.time_s - step.times.need_s for step in run.steps[:1]), default=0)
        baseline = baseline[: len(running.times)]
        baseline += [max(times.floor_s, times.need_s + shift_s) for times in running.times[len(baseline) :]]
        kept = min(max(run.granted, 2), len(running.times))
        self._retable(run, running, floors[:kept] + [times.floor_s for times in running.times[kept:]], baseline)
        for arriving in (run.formed_by, run):
            if arriving and arriving.forms and not can_form(arriving.running, arriving.forms.running):
                self.part(arriving)

    def _retable(self, run: Run, running: RunningTimes, floors_s: list[int], baseline_s: list[int]) -> None:
        run.running, run.floors_s, run.baseline_s = running, floors_s, baseline_s
        for step in run.steps:
            self.cost -= _lateness(step, step.time_s)
            step.times = running.times[step.index]
            self.cost += _lateness(step, step.time_s)
            self._unsettled += (step, *followers(step))

    def close(self, possessions: Iterable[Possession]) -> None:
        """In place of those that it had."""
        before, self.closures = self.closures, Closures(each for each in possessions if each.segment in self.queues)
        self.on_undo(partial(setattr, self, "closures", before))
        for segment in before.on | self.closures.on:
            if before.on.get(segment) != self.closures.on.get(segment):
                self._unsettled += self.queues[segment].steps

    def touch(self, step: Step) -> None:
        self._unsettled.append(step)

    def _push(self, step: Step, position: int) -> None:
        step.run.append(step)
        self.touched.add(step.run.number)
        if step.queue and step.choice:
            step.queue.steps.insert(position, step)
            self._link(step.queue, position)
            self.cost += step.choice.cost + _lateness(step, step.time_s)
        self._unsettled.append(step)
        if step.prev and (step.prev.behind or step.prev.claims):
            self._unsettled += followers(step)
        self.on_undo(partial(self._pop, step.run))

    def _link(self, queue: Queue, position: int) -> None:
        order = queue.steps
        step = order[position]
        self.touched.add(step.run.number)
        step.ahead = order[position - 1] if position else None
        step.behind = order[position + 1] if position + 1 < len(order) else None
        if step.ahead:
            step.ahead.behind = step
        if step.behind:
            step.behind.ahead = step
        self._unsettled.append(step)
        self._reorder(queue, position + 1)

    def _pop(self, run: Run) -> None:
        self._unclaim(run.steps[-1])
        step, position = run.steps.pop(), 0
        self.touched.add(run.number)
        if step.prev:
            step.prev.next = None
        if step.queue and step.choice:
            position = step.queue.steps.index(step)
            del step.queue.steps[position]
            if step.ahead:
                step.ahead.behind = step.behind
            if step.behind:
                step.behind.ahead = step.ahead
            self._reorder(step.queue, position)
            self.cost -= step.choice.cost + _lateness(step, step.time_s)
        self.on_undo(partial(self._push, step, position))

    def _reorder(self, queue: Queue, position: int) -> None:
        """The order has changed just before `position`, which matters to as many trains as the segment holds."""
        after = queue.steps[position : position + queue.capacity]
        self._unsettled += after
        if after:
            self.touched.add(after[0].run.number)
        if after and queue.capacity > 1 and after[0].next:
            self._unsettled.append(after[0].next)

    def settle(self) -> None:
        """Bring the forecast up to date, or raise Deadlock. Only the steps that a change reaches are looked at."""
        if not self._unsettled:
            return
        heap: list[tuple[int, int, Step]] = []
        queued: set[Step] = set()
        moved: set[Step] = set()
        count, undo, closures = 0, self._undo, self.closures if self.closures.on else None
        due = [s for s in self._unsettled if s.index < len(s.run.steps) and s.run.steps[s.index] is s]
        self._unsettled = []
        while True:
            for other in due:
                if other not in queued and not other.passed:
                    queued.add(other)
                    heappush(heap, (other.time_s, count := count + 1, other))
                if other.prev and other.prev.short:
                    due.append(other.prev)
            if not heap:
                break
            step = heappop(heap)[2]
            queued.remove(step)
            time_s, cause = step.ready_s(), None
            for other, lag_s in waits(step):
                if other.time_s + lag_s > time_s:
                    time_s, cause = other.time_s + lag_s, other
            while closures and not step.granted and (closure := closures.before(step, time_s)):
                time_s, cause = closure.end_s, None
            due = []
            if time_s == step.time_s and cause is step.cause:
                continue
            if undo is not None:
                undo.append((step, step.time_s, step.cause))
            step.cause = cause
            if time_s != step.time_s:
                if step.times.dues_s:
                    self.cost += _lateness(step, time_s) - _lateness(step, step.time_s)
                if step in moved and time_s > step.time_s:
                    _refuse_cycle(step, moved)
                moved.add(step)
                step.time_s = time_s
                due += followers(step)
                if step.next:
                    due.append(step.next)
        self.work += count


def _is_dead_end(layout: Layout, segment: Segment) -> bool:
    ends = (isinstance(segment, Line) and not segment.exit_end(way) and (segment.id, way) for way in (True, False))
    return any(end and end not in layout.boundary_beyond for end in ends)


def _position(claim: Claim, before: Mapping[str, Claim | None] | None) -> int:
    if before is None:
        return bisect_left(claim.order, True, key=lambda each: not each.step.granted)
    behind = before.get(claim.need.throat)
    return claim.order.index(behind) if behind else len(claim.order)


def _turn(step: Step) -> tuple[int, int]:
    """A set that stays on its track keeps the turn that it came in with."""
    if not step.index and (arriving := step.run.formed_by) and arriving.planned:
        step = arriving.steps[-2]
    return 2 - step.granted - step.passed, step.tied_s


def _lateness(step: Step, time_s: int) -> float:
    late_s = 0
    if step.queue:
        for due_s in step.times.dues_s:
            if time_s > due_s:
                late_s += time_s - due_s
    return late_s * step.run.running.weight


def _refuse_cycle(start: Step, moved: set[Step]) -> None:
    """A step that keeps getting later may be waiting for itself. Follow what it waits for, to see."""
    seen: dict[Step, int] = {}
    step: Step | None = start
    while step in moved and step:
        if step in seen:
            raise Deadlock(other.run for other in list(seen)[seen[step] :])
        seen[step] = len(seen)
        step = step.cause or step.prev
