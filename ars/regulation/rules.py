"""Applies the rules to a train, whenever it moves, stands too long, or is about to be given a route."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial

from ars.plan.plan import Deadlock
from ars.plan.proposals import Best, best_of, pinned, take
from ars.plan.steps import Precedence, Run, Step
from ars.regulation.conflicts import Conflict, Rule, conflicts, costs_something, is_over_throat, outranks, rule_for
from ars.regulation.record import place_of, record, span, standing_at, waits_for
from ars.regulation.tracks import TrackRules
from ars.routing.setter import YIELD_S, can_withdraw, withdraw
from ars.traffic.forecast import fearing_the_worst, may_go_at_any_moment, yield_to
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.text import Text, say
from ctc.layout.elements import Line

LEAST_GAIN = 25  # Weighted seconds. The plan is not changed for less.
LEAST_CROSSING_GAIN = 2
WAIT_WORTH = 0.2  # Of a second that a train is spared at a throat, though it would not have been late for it.
WITHDRAWAL_GAIN = 200
RELEASE_S = 70
RETRY_CHANGE_S = 60
MOST_CHANGES = 4
SETTLING_S = 180


def _overtakes(visit: Step, other: Step) -> bool:
    """Whether a train that comes to a station behind another leaves it in front."""
    leaves, follows = visit.exit, other.exit
    same_way = leaves.queue is not None and leaves.queue is follows.queue and leaves.forward == follows.forward
    return same_way and not follows.granted and leaves.time_s < follows.time_s and other.time_s < visit.time_s


class Rules:
    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic
        self._tracks = TrackRules(traffic)
        self._tried: dict[Run, dict[tuple[int, str], tuple[int, bool]]] = {}
        self._favoured_s: dict[tuple[str, str], float] = {}
        self._feared_s: dict[Run, float] = {}
        self._refused: set[tuple[str, str, str]] = set()

    def regulate(self, working: Working) -> None:
        if working.run is None or not working.run.planned:
            return
        self._tracks.avoid_obstacles(working)
        self._tracks.avoid_closures(working)
        for _ in range(MOST_CHANGES):
            if not any(self._weigh(conflict) for conflict in list(conflicts(working))):
                break
        self._tracks.first_arrival_takes_loop(working)

    def _is_new(self, conflict: Conflict) -> bool:
        """A conflict is weighed again only when it has changed by a minute, or its route has been taken back."""
        tried = self._tried.setdefault(conflict.waiter.run, {})
        key = (conflict.waiter.index, conflict.holder.run.number)
        wait_s, granted = tried.get(key, (-RETRY_CHANGE_S, False))
        if abs(conflict.wait_s - wait_s) < RETRY_CHANGE_S and granted <= conflict.holder.granted:
            return False
        tried[key] = (conflict.wait_s, conflict.holder.granted)
        return True

    def _weigh(self, conflict: Conflict) -> bool:
        """Returns whether the plan changed.

        Every change lowers the plan's cost, so they come to an end. One that is made for fear of a long stand may not,
        and so a train gets only one of those at a time.
        """
        traffic, waiter = self._traffic, conflict.waiter.run
        owner = traffic.of_run[conflict.holder.run]
        if not (conflict.holder.granted and may_go_at_any_moment(traffic, owner)):
            return self._settle(conflict)
        if self._feared_s.get(waiter) == traffic.now_s:
            return False
        with fearing_the_worst(traffic, owner):
            changed = self._settle(conflict._replace(wait_s=conflict.delayed.time_s - conflict.delayed.ready_s()))
        if changed:
            self._feared_s = {run: at_s for run, at_s in self._feared_s.items() if at_s == traffic.now_s}
            self._feared_s[waiter] = traffic.now_s
        return changed

    def _settle(self, conflict: Conflict) -> bool:
        traffic, waiter, holder = self._traffic, conflict.waiter, conflict.holder
        if not holder.run.planned or not waiter.run.planned or not self._is_new(conflict):
            return False
        may_cross = is_over_throat(conflict) and not holder.granted and not self._has_yielded(waiter, holder)
        if may_cross and self._crosses_first(conflict):
            return True
        owner = traffic.of_run[holder.run]
        rule = rule_for(waiter, holder, owner.at == holder.index - 1 and owner.at in owner.actuals)
        if rule is None or self._has_yielded(waiter, holder) or not costs_something(conflict):
            return False
        pin = Precedence(waiter.run, waiter.index, holder.run, holder.index)
        first, second, search = waiter.run, holder.run, traffic.search()
        if holder.granted:
            if self._withdraws(conflict, owner, pin):
                return False
            if isinstance(holder.segment, Line) and (owner.overdue_s is not None or self._is_stalled(holder)):
                search = replace(search, wrong_line=True)
            best = best_of(traffic.plan, [[first]], search)
            if isinstance(best, Best) and best.gain >= LEAST_GAIN and take(traffic.plan, best, search):
                self._record(conflict, rule, best)
                return True
            return False
        with pinned(pin):
            best = best_of(traffic.plan, [[second], [first, second]], search)
            if isinstance(best, Deadlock):
                self._record_deadlock(conflict, rule, best)
            elif best.gain >= self._least_gain(first, second) and take(traffic.plan, best, search):
                self._favoured_s[first.number, second.number] = traffic.now_s
                self._record(conflict, rule, best)
                return True
        return False

    def _has_yielded(self, waiter: Step, holder: Step) -> bool:
        """A train that has given its route up does not win it back before the other has had time to use it."""
        working = self._traffic.of_run[waiter.run]
        lasts = working.yields_s > self._traffic.now and waiter.index <= working.at + 1
        return lasts and working.yields_to == holder.run.number

    def _is_stalled(self, step: Step | None) -> bool:
        """Whether this train, or one in front of it on the same line, is overdue."""
        while step and not step.exit.passed:
            if self._traffic.of_run[step.run].overdue_s is not None:
                return True
            step = step.ahead
        return False

    def _least_gain(self, first: Run, second: Run) -> int:
        """It takes more to undo what has just been decided."""
        now_s = self._traffic.now_s
        self._favoured_s = {pair: at_s for pair, at_s in self._favoured_s.items() if now_s < at_s + SETTLING_S}
        return WITHDRAWAL_GAIN if (second.number, first.number) in self._favoured_s else LEAST_GAIN

    def _withdraws(self, conflict: Conflict, owner: Working, pin: Precedence) -> bool:
        """Rule 10: a train that stands overdue at a clear signal gives its routes back if another needs them."""
        traffic, run, index = self._traffic, conflict.holder.run, owner.at + 1
        if owner.overdue_s is None or conflict.holder.passed or not can_withdraw(traffic, owner, index):
            return False
        if conflict.wait_s < RELEASE_S:
            return False
        keep = index if owner.at in owner.actuals or conflict.holder.index == index else conflict.holder.index
        if run.steps[keep - 1].short:
            return False
        first = conflict.waiter.run

        def premise() -> None:
            traffic.plan.cut(run, keep)
            floor_s = max(first.floors_s[conflict.waiter.index], traffic.now + RELEASE_S)
            traffic.plan.set_floor(first, conflict.waiter.index, floor_s)

        with pinned(pin):
            best = best_of(traffic.plan, [[run], [first, run]], traffic.search(), premise)
        if isinstance(best, Deadlock) or best.gain < WITHDRAWAL_GAIN:
            return False
        place = place_of(run.steps[keep])
        text = say(
            "{train} is overdue, and gives its route at {place} up to {other}, which would otherwise lose {time}",
            train=run.number,
            place=traffic.layout.describe(place),
            other=first.number,
            time=span(conflict.wait_s),
        )
        self._give_up(owner, keep, text, place, first.number, conflict.delayed.ready_s(), conflict.wait_s)
        return True

    def _give_up(
        self, owner: Working, index: int, text: Text, place: str, other: str, needed_s: int = 0, gain_s: int = 0
    ) -> None:
        """Take back a train's routes from a step on, and keep it waiting until the other has had time to use them."""
        traffic = self._traffic
        if owner.run and not traffic.releasing(owner):
            record(traffic, Rule.LATE_TRAIN_GIVES_WAY, text, owner.number, place, other=other, gain_s=gain_s)
            withdraw(traffic, owner, owner.run, index)
            yield_to(owner, other, max(needed_s, traffic.now + RELEASE_S) + YIELD_S)

    def _crosses_first(self, conflict: Conflict) -> bool:
        """Two trains whose routes only cross keep their tracks, and change turns, if that loses less time."""
        traffic, plan, first, second = self._traffic, self._traffic.plan, conflict.waiter, conflict.holder
        if any({pin.first, pin.second} == {first.run, second.run} for pin in first.run.pins):
            return False
        before_s = conflict.delayed.time_s, second.time_s
        with plan.trial() as trial, suppress(Deadlock):
            steps = first.run.steps[conflict.delayed.index : first.index + 1]
            if [step for step in steps if plan.cross_before(step, second.run)]:
                plan.settle()
                gain_s, loss_s = before_s[0] - conflict.delayed.time_s, max(0, second.time_s - before_s[1])
                if gain_s > 0 and trial.gain + WAIT_WORTH * (gain_s - loss_s) > LEAST_CROSSING_GAIN:
                    trial.keep()
        if trial.kept:
            place = place_of(first)
            text = say(
                "{train} crosses in front of {other} at {place}, and saves {time}",
                train=first.run.number,
                other=second.run.number,
                place=traffic.layout.describe(place),
                time=span(gain_s),
            )
            note = partial(record, traffic, other=second.run.number, gain_s=gain_s, loss_s=loss_s)
            note(Rule.LATE_TRAIN_GIVES_WAY, text, first.run.number, place)
            traffic.replanned([first.run, second.run])
        return trial.kept

    def _record(self, conflict: Conflict, rule: Rule, best: Best) -> None:
        traffic, describe = self._traffic, self._traffic.layout.describe
        first, second = conflict.waiter.run, conflict.holder.run
        waiter, holder = first.steps[conflict.waiter.index], second.steps[conflict.holder.index]
        gain_s = max(0, conflict.delayed.time_s - first.steps[conflict.delayed.index].time_s)
        loss_s = max(0, holder.time_s - conflict.holder.time_s)
        note = partial(record, traffic, gain_s=gain_s, loss_s=loss_s)
        time = span(gain_s or conflict.wait_s)
        if waiter.queue is not holder.queue and not is_over_throat(conflict) and _overtakes(waiter, holder):
            rule = Rule.OVERTAKE if outranks(first, second) else Rule.LATE_TRAIN_GIVES_WAY
            waiter, holder = waiter.exit, holder.exit
        kept_tracks = waiter.queue is conflict.waiter.queue and holder.queue is conflict.holder.queue
        if waiter.queue is not holder.queue and not kept_tracks:
            moved, before = (
                (waiter, conflict.waiter) if waiter.queue is not conflict.waiter.queue else (holder, conflict.holder)
            )
            other = second if moved is waiter else first
            rule = Rule.WRONG_LINE if moved.choice and moved.choice.wrong_line else rule
            text = say(
                "{train} uses {track} instead of {planned}, so that {waiter} does not lose {time} waiting for {holder}",
                train=moved.run.number,
                track=describe(moved.segment.id),
                planned=describe(before.segment.id),
                waiter=first.number,
                holder=second.number,
                time=time,
            )
            note(rule, text, moved.run.number, place_of(moved), other=other.number)
        elif (step := waits_for(second, first, holder.index)) and not holder.granted:
            text = say(
                "{train} waits at {where} for {other}, which would otherwise lose {time}",
                train=second.number,
                where=standing_at(traffic, step),
                other=first.number,
                time=time,
            )
            note(rule, text, second.number, place_of(step), other=first.number)
            traffic.explain(step, first)
        elif not holder.granted:
            text = say(
                "{train} goes before {other} on {track}, and saves {time}",
                train=first.number,
                other=second.number,
                track=describe(waiter.segment.id),
                time=time,
            )
            note(rule, text, first.number, place_of(waiter), other=second.number)
        else:
            text = say(
                "{train} is {time} late behind {other}, and is given a new path",
                train=first.number,
                other=second.number,
                time=span(conflict.wait_s),
            )
            note(Rule.LATE_TRAIN_GIVES_WAY, text, first.number, place_of(waiter), other=second.number)
        traffic.replanned(best.runs)

    def _record_deadlock(self, conflict: Conflict, rule: Rule, deadlock: Deadlock) -> None:
        traffic, waiter, holder = self._traffic, conflict.waiter, conflict.holder
        key = (waiter.run.number, holder.run.number, waiter.segment.id)
        if key not in self._refused:
            self._refused.add(key)
            numbers = dict.fromkeys([waiter.run.number, holder.run.number, *(run.number for run in deadlock.runs)])
            text = say(
                "{train} cannot go before {other} on {track}: {trains} would deadlock",
                train=waiter.run.number,
                other=holder.run.number,
                track=traffic.layout.describe(waiter.segment.id),
                trains=", ".join(numbers),
            )
            record(traffic, rule, text, key[0], place_of(waiter), other=key[1], gain_s=conflict.wait_s, taken=False)

    def explain_wait(self, working: Working, step: Step, other: Step) -> None:
        """A wait that follows from an earlier change of plan goes on record when the train comes to it."""
        traffic, key = self._traffic, (working.number, step.index, other.run.number)
        wait_s, ahead = step.time_s - traffic.now, step.ahead
        if key in traffic.explained or wait_s < RETRY_CHANGE_S or ahead is None or ahead.run is not other.run:
            return
        traffic.explain(step, other.run)
        if rule := rule_for(ahead, step, True):
            text = say(
                "{train} waits {time} at {where} for {other}, to fit the changed plan",
                train=working.number,
                time=span(wait_s),
                where=standing_at(traffic, step),
                other=other.run.number,
            )
            record(traffic, rule, text, working.number, place_of(step), other=other.run.number, loss_s=wait_s)
