"""Tells the plan when each train can be expected, from where it is and how long it has been there (rule 24)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ars.desk.views import Progress
from ars.plan.steps import Run, Step, waits
from ars.traffic.positions import Hop, Tracked
from ars.traffic.state import REPAIR_GUESS_S, Traffic
from ars.traffic.working import Working
from ctc.layout.elements import Line
from ctc.model.messages import IndicationKind, State
from ctc.model.performance import ANYWHERE, USUAL, at_chance

LOOK_AHEAD = 6  # Steps, which is three stations.
DRIFT_S = 12
GRACE_S = 20
SLOW, MOST_SLOW_S = 0.9, 60
RECHECK_S = 30
DOUBT_S = 75
TAKE_BACK_S = 100
LEAST_GUESS_S, MOST_GUESS_S = 150, 600
LEAST_BLOCKING_S = 480


def forecast(traffic: Traffic, working: Working) -> None:
    run = working.run
    if run is None or not run.steps:
        return
    if working.tracked and working.at >= 0:
        _follow_clock(traffic, working, run, working.tracked)
    elif working.progress is Progress.OFFERED:
        if run.floors_s[0] < traffic.now - DRIFT_S:
            traffic.plan.set_floor(run, 0, traffic.now)
        traffic.wake_at(working, traffic.now_s + RECHECK_S)
    if traffic.obstacles or working.obstructed or working.holds:
        _allow_for_obstacles(traffic, working, run)
    traffic.plan.settle()


def expect(working: Working, time_s: int) -> None:
    """It should need its next signal then."""
    assert working.run is not None
    working.expected_s = working.run.eta_s = time_s


def look_afresh(working: Working) -> None:
    """It has made a step, or is another train."""
    working.head, working.overdue_s = -1, None


def yield_to(working: Working, other: str, until_s: int) -> None:
    working.yields_to, working.yields_s = other, until_s


def set_obstructed(working: Working, indexes: Iterable[int]) -> None:
    working.obstructed = set(indexes)


def guess_s(overdue_s: float) -> int:
    """How much longer a train that is overdue will stand. The longer it has stood, the more serious the cause."""
    return min(MOST_GUESS_S, LEAST_GUESS_S + round(overdue_s))


def may_go_at_any_moment(traffic: Traffic, working: Working) -> bool:
    """A train that stands at a clear starting signal holds up others only for as long as its route takes to release.

    It is therefore expected that soon, and gives its route up when even that would be too late for another train.
    On single track that would be too late to move a meet.
    """
    if not (traffic.patient and working.overdue_s is not None and working.automatic and working.at in working.actuals):
        return False
    line = working.legs[working.at + 1][-1].onto if working.at + 1 in working.legs else None
    return isinstance(line, Line) and line.tracks > 1


@contextmanager
def fearing_the_worst(traffic: Traffic, working: Working) -> Iterator[None]:
    """While what such a train holds is weighed, it is expected to stand as long as any other overdue train."""
    assert working.run is not None and working.overdue_s is not None
    run, index = working.run, working.at + 1
    floor_s = run.floors_s[index]
    traffic.plan.set_floor(run, index, traffic.now + guess_s(traffic.now_s - working.overdue_s))
    traffic.plan.settle()
    yield
    traffic.plan.set_floor(run, index, floor_s)
    traffic.plan.settle()


def _follow_clock(traffic: Traffic, working: Working, run: Run, tracked: Tracked) -> None:
    now, step = traffic.now, run.steps[working.at + 1]
    assert step.prev is not None
    leg, next_leg = working.legs.get(working.at), working.legs.get(step.index)
    blocks_s = step.prev.times.blocks_s
    block = max(-1, tracked.head - leg[-1].first) if leg else tracked.position()[2]
    beyond = next_leg is not None and tracked.head >= next_leg[0].gate
    if tracked.head > working.head:
        working.head, working.overdue_s, working.yields_s = tracked.head, None, 0
        if beyond and next_leg:
            working.expected_s = max(
                working.expected_s, round(tracked.entered_s[next_leg[0].gate]) - step.times.passes_s
            )
        elif leg and 0 <= block < len(blocks_s):
            working.expected_s = round(tracked.entered_s[tracked.head]) + step.times.run_s - blocks_s[block]

    # The next thing that the train should be seen to do, counted from when it needs its next signal.
    midway = not beyond and block + 1 < len(blocks_s)
    if midway:
        mark_s = blocks_s[block + 1] - step.times.run_s
        due_s = max(working.expected_s, step.times.floor_s) + mark_s
    else:
        mark_s = step.times.vacates_s if beyond else step.times.passes_s
        due_s = max(working.expected_s, run.floors_s[step.index] if step.granted else step.times.floor_s) + mark_s

    eta_s = working.expected_s
    if now <= (until_s := due_s + _grace_s(traffic, step)):
        traffic.wake_at(working, until_s + 1)
    else:
        traffic.wake_at(working, now + RECHECK_S)
        eta_s = now - mark_s if midway else now
        if working.yields_s and not step.granted and not midway:
            # At a red signal it cannot show that it is ready. Trying it again costs little, so it is taken to be.
            eta_s = max(eta_s, working.yields_s)
        elif _has_reason_to_stand(traffic, working, step, midway):
            # A guess is kept, or the train that was let go first because of it would be put back at once.
            eta_s = max(eta_s, run.eta_s)
        elif working.overdue_s is None and not (step.granted or midway or traffic.left_to_dispatcher(working, step)):
            # The ARS has kept its signal at red, so the fault is not the train's own.
            eta_s += LEAST_GUESS_S
        else:
            if working.overdue_s is None:
                working.overdue_s = max(due_s, now - RECHECK_S)
            stands_s = guess_s(now - working.overdue_s)
            if not beyond and isinstance(line := step.prev.segment, Line) and line.tracks > 1:
                # Going round it costs little, and a train that has followed it onto the line can no longer do so.
                stands_s = max(stands_s, LEAST_BLOCKING_S)
            eta_s += TAKE_BACK_S if may_go_at_any_moment(traffic, working) else stands_s
        # A train that is too long for a track right behind its signal stands there with its tail in rear of that.
        astride = step.short and not step.routes[0].circuits
        if next_leg and not astride and _never_came_on(traffic, tracked, next_leg[0]):
            traffic.tracker.doubt(tracked)
    if abs(eta_s - run.eta_s) > DRIFT_S:
        run.eta_s = eta_s
        traffic.plan.touch(step)


def _grace_s(traffic: Traffic, step: Step) -> int:
    """Where running times are known to vary, a train that is only as slow as many are is not yet overdue."""
    if (learned := traffic.layout.performance) is None:
        return GRACE_S
    spread = learned.running[ANYWHERE]
    return GRACE_S + min(MOST_SLOW_S, round(step.times.run_s * (at_chance(spread, SLOW) - at_chance(spread, USUAL))))


def _never_came_on(traffic: Traffic, tracked: Tracked, hop: Hop) -> bool:
    return (
        tracked.head == hop.gate
        and traffic.now_s > tracked.entered_s[hop.gate] + DOUBT_S
        and traffic.picture.state(IndicationKind.ROUTE, hop.route.id) is State.LOCKED
    )


def _has_reason_to_stand(traffic: Traffic, working: Working, step: Step, midway: bool) -> bool:
    """Whether it waits for another train, whose forecast then decides its own."""
    assert step.prev is not None and working.tracked is not None
    if midway or (step.queue is None and isinstance(step.prev.segment, Line)):
        path, head = working.tracked.path, working.tracked.head
        return head + 1 < len(path) and path[head + 1] in traffic.tracker.owner
    if step.granted:
        return False
    if step.index in working.obstructed or step.index + 1 in working.obstructed or working.is_held(traffic.now_s):
        return True
    return any(not other.passed or other.time_s + lag_s + DOUBT_S > traffic.now for other, lag_s in waits(step))


def _allow_for_obstacles(traffic: Traffic, working: Working, run: Run) -> None:
    now, obstructed = traffic.now, set()
    for step in run.steps[working.at + 1 : working.at + 2 + LOOK_AHEAD]:
        if step.index in working.holds and (until_s := working.holds[step.index]) is not None:
            if run.floors_s[step.index] < until_s:
                traffic.plan.set_floor(run, step.index, until_s)
        elif step.index in working.holds or (
            traffic.obstacles.in_way(step.choice, working.number) and not _has_other_track(traffic, working, step)
        ):
            obstructed.add(step.index)
            refusal = None if step.index in working.holds else traffic.obstacles.in_way(step.choice, working.number)
            if refusal and (end_s := traffic.expected_end_s(refusal)):
                if run.floors_s[step.index] != max(end_s, step.times.floor_s):
                    traffic.plan.set_floor(run, step.index, end_s)
            elif run.floors_s[step.index] < now + REPAIR_GUESS_S // 2:
                traffic.plan.set_floor(run, step.index, now + REPAIR_GUESS_S)
            traffic.wake_at(working, now + 2 * RECHECK_S)
    for index in sorted(working.obstructed - obstructed):
        if working.at < index < len(run.floors_s):
            traffic.plan.set_floor(run, index, now)
    working.obstructed = obstructed


def _has_other_track(traffic: Traffic, working: Working, step: Step) -> bool:
    """A train whose track is obstructed loses no time yet if it can still be given another (rules 15 and 16)."""
    stage, prev = step.run.running.stages[step.index], step.prev
    if stage.on_line or step.index in step.run.required or not traffic.regulated:
        return False
    choices = stage.choices.get((prev.segment.id, prev.forward) if prev else None, ())
    return any(choice.listed and not traffic.obstacles.in_way(choice, working.number) for choice in choices)
