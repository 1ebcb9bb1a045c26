"""The rules that choose another track or line for a train: 13 to 18."""

from __future__ import annotations

from dataclasses import replace

from ars.plan.loops import swap_for_loop
from ars.plan.proposals import Best, best_of, take
from ars.plan.steps import Run, Step
from ars.regulation.conflicts import Rule
from ars.regulation.record import place_of, record
from ars.routing.setter import LEAD_S
from ars.traffic.forecast import LOOK_AHEAD, set_obstructed
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import say
from ctc.layout.elements import Line
from ctc.model.possession import Possession

PATIENCE_S = 300  # Rules 15, 16 and 18.
RETRY_S = 120


class TrackRules:
    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic
        self._tried_s: dict[Run, tuple[int, Refusal | None, float]] = {}
        self._closed: dict[Run, tuple[int, Possession]] = {}

    def avoid_obstacles(self, working: Working) -> None:
        traffic, run = self._traffic, working.run
        if not traffic.obstacles or run is None:
            return
        for step in run.steps[working.at + 1 : working.at + 2 + LOOK_AHEAD]:
            refusal = None if step.granted else traffic.obstacles.in_way(step.choice, working.number)
            if refusal and self._is_time(working, step, refusal) and self._reroute(run, step, refusal):
                return

    def avoid_closures(self, working: Working) -> None:
        """A train that would come to a booked possession is sent round it, if that saves time."""
        traffic, run = self._traffic, working.run
        if not traffic.plan.closures.on or run is None:
            return
        for step in run.steps[working.at + 1 : working.at + 2 + LOOK_AHEAD]:
            closure = None if step.granted or step.cause else traffic.plan.closures.before(step, step.ready_s())
            if closure is None or self._closed.get(run) == (step.index, closure):
                continue
            self._closed[run], search = (step.index, closure), replace(traffic.search(), wrong_line=True)
            best = best_of(traffic.plan, [[run]], search)
            if isinstance(best, Best) and best.gain > 0 and take(traffic.plan, best, search):
                if run.steps[step.index].choice != step.choice:
                    text = closure.words(traffic.layout.describe(closure.segment))
                    self._record(run.steps[step.index], step, Refusal(Reason.BLOCKED, text, (closure.segment,)))
                traffic.replanned(best.runs)
                return

    def _is_time(self, working: Working, step: Step, refusal: Refusal) -> bool:
        """An obstructed track is given five minutes from the control timing, unless the train needs it sooner."""
        traffic, prev = self._traffic, step.prev
        if isinstance(step.segment, Line) or prev is None or refusal.reason is Reason.CONFLICTING_ROUTE:
            return True
        if step.index in working.obstructed:
            return True
        if not prev.granted:
            return False
        due_s = min(prev.time_s + PATIENCE_S, step.ready_s() - LEAD_S)
        if due_s > traffic.now_s:
            traffic.wake_at(working, due_s)
        return due_s <= traffic.now_s

    def _reroute(self, run: Run, step: Step, refusal: Refusal) -> bool:
        traffic = self._traffic
        index, cause, time_s = self._tried_s.get(run, (-1, None, 0.0))
        if index >= step.index and cause == refusal and traffic.now_s < time_s + RETRY_S:
            return False
        self._tried_s[run] = (step.index, refusal, traffic.now_s)
        ways = run.running.stages[step.index].choices.values()
        if all(traffic.obstacles.in_way(choice, run.number) for choices in ways for choice in choices):
            return False
        search = replace(traffic.search(), wrong_line=True)
        with traffic.plan.trial() as trial:
            # The forecast has to know of the obstacle, or going round it would seem to gain nothing.
            assert search.opens_s and step.choice
            floor_s, old_s = run.floors_s[step.index], search.opens_s(step.choice, run.number)
            traffic.plan.set_floor(run, step.index, old_s)
            rivals = [other.run for other in (step.ahead, step.behind) if other and other.run.planned]
            with traffic.plan.trial() as inner:
                best = best_of(
                    traffic.plan,
                    [[run], *([run, rival] for rival in rivals)],
                    search,
                    lambda: traffic.plan.set_floor(run, step.index, min(floor_s, traffic.now)),
                )
                inner.keep()
            if not isinstance(best, Best) or best.gain <= 0:
                return False
            traffic.plan.set_floor(run, step.index, min(floor_s, traffic.now))
            if not take(traffic.plan, best, search) or traffic.obstacles.in_way(
                run.steps[step.index].choice, run.number
            ):
                return False
            trial.keep()
        set_obstructed(traffic.of_run[run], traffic.of_run[run].obstructed - {step.index})
        self._record(run.steps[step.index], step, refusal)
        traffic.replanned(best.runs)
        return True

    def _record(self, step: Step, before: Step, refusal: Refusal) -> None:
        traffic, describe, number = self._traffic, self._traffic.layout.describe, step.run.number
        if step.choice and step.choice.wrong_line:
            rule = Rule.WRONG_LINE
        elif step.index == len(step.run.running.stages) - 1:
            rule = Rule.TERMINATING
        elif refusal.reason in (Reason.BLOCKED, Reason.CONFLICTING_ROUTE):
            rule = Rule.TRACK_BLOCKED
        else:
            rule = Rule.TRACK_OBSTRUCTED
        if step.queue is before.queue and step.prev and before.prev and step.prev.queue is not before.prev.queue:
            step, before = step.prev, before.prev
        if step.queue is before.queue:
            text = say(
                "{train} takes another route to {track}, as {cause}",
                train=number,
                track=describe(step.segment.id),
                cause=refusal.text,
            )
        else:
            text = say(
                "{train} uses {track} instead of {planned}, as {cause}",
                train=number,
                track=describe(step.segment.id),
                planned=describe(before.segment.id),
                cause=refusal.text,
            )
        record(traffic, rule, text, number, place_of(step))

    def first_arrival_takes_loop(self, working: Working) -> None:
        traffic, step = self._traffic, working.upcoming
        if step is None or step.index - working.at > 2 or traffic.obstacles:
            return
        if other := swap_for_loop(traffic.plan, step):
            step = step.run.steps[step.index]
            text = say(
                "{train} arrives first and takes {track}, to leave the main track to {other}",
                train=working.number,
                track=traffic.layout.describe(step.segment.id),
                other=other.number,
            )
            record(traffic, Rule.FIRST_ARRIVAL_TAKES_LOOP, text, working.number, place_of(step), other=other.number)
            traffic.replanned([step.run, other])
