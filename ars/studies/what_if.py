"""Runs two copies of the plan through the next two hours, one with a dispatcher's change and one without.

No train is simulated: each makes its steps when the plan forecasts them. The rules regulate the trains that the change
reaches, in both copies, so that what they would have gained anyway is not put down to the change.
"""

from __future__ import annotations

from collections.abc import Iterator

from ars.day.optimising import present_situation
from ars.desk import commands as c
from ars.desk.views import Decision
from ars.desk.what_if import AHEAD_S, Difference, Prospect, WhatIf
from ars.handlers import blocks, running
from ars.handlers.lookup import Refused, refused
from ars.optimiser.solver.displib import format_problem
from ars.optimiser.weighing import LEAST_EFFECT_S
from ars.plan.steps import Run, Step
from ars.regulation.rules import Rules
from ars.studies.what_if_copy import Present
from ars.traffic.forecast import LOOK_AHEAD, forecast, look_afresh, set_obstructed
from ars.traffic.life import Event
from ars.traffic.state import REPAIR_GUESS_S, Traffic
from ars.traffic.working import Working
from ctc.base.refusal import Reason
from ctc.base.text import say
from ctc.model.messages import OFFER_LEAD_S, Indication, IndicationKind, State

TICK_S = 60
MOST_WORK = 140_000  # Of the plan's units, which is about a second.
MOST_THOROUGH_WORK = 1_500_000


def present_for(traffic: Traffic, question: WhatIf) -> Present:
    return Present(traffic, [getattr(question.command, name, "") for name in ("train", "other")])


def try_out(present: Present, question: WhatIf) -> Prospect:
    start_s, changed = int(present.now_s), _Rehearsal(present)
    try:
        changed.make(question)
    except Refused as no:
        return Prospect(start_s, no.refusal)
    both = (unchanged := _Rehearsal(present)), changed
    reached, cut_short_s = set[str](), None
    most_work = MOST_THOROUGH_WORK if question.thorough else MOST_WORK
    most_work += sum(each.traffic.plan.work for each in both)
    for now_s in range(start_s, start_s + AHEAD_S, TICK_S):
        for each in both:
            each.begin(now_s)
        for working in changed.about() if cut_short_s is None else ():
            number = working.number
            if number in reached or changed.differs(working, unchanged.traffic.workings[number]):
                reached.add(number)
                for each in both:
                    each.regulate(number)
                if sum(each.traffic.plan.work for each in both) > most_work:
                    cut_short_s = now_s
                    break
        for each in both:
            each.move(now_s + TICK_S)
    found = (_difference(unchanged.traffic.workings[run.number].run, run, start_s) for run in changed.traffic.of_run)
    anyway = set(map(_gist, unchanged.traffic.decisions))
    decisions = (each for each in changed.traffic.decisions if each.taken and each.rule and _gist(each) not in anyway)
    differences = sorted(filter(None, found), key=lambda difference: difference.gain_s)
    return Prospect(start_s, None, tuple(differences), tuple(decisions), cut_short_s)


def as_displib(present: Present) -> bytes | None:
    """None if no train runs in the next hours, or if one has no path."""
    situation = present_situation(present.centre().traffic)
    return format_problem(situation.problem) if situation and situation.problem.trains else None


class _Rehearsal:
    """Obstacles and open holds that are there already end when the forecast guesses that they will."""

    def __init__(self, present: Present) -> None:
        self._centre = present.centre()
        self.traffic = traffic = self._centre.traffic
        self._rules = Rules(traffic) if traffic.regulated else None
        guess_s = traffic.now + REPAIR_GUESS_S
        # A route that was set by hand is in the plan already, and goes with its train.
        self._ends_s = {
            key: 0 if key[0] == IndicationKind.ROUTE else traffic.expected_end_s(obstacle.refusal) or guess_s
            for key, obstacle in present.obstacles.items()
        }
        self._blocked = ""
        for working in traffic.workings.values():
            working.end_holds(guess_s)

    def make(self, question: WhatIf) -> None:
        centre, traffic = self._centre, self.traffic
        open_end_s = traffic.now + AHEAD_S
        match command := question.command:
            case c.MoveMeet():
                running.move_meet(centre, command)
            case c.HoldTrain():
                running.hold_train(centre, command)
                working = traffic.workings[command.train]
                working.end_holds(open_end_s)
                self._release_routes(working)
            case c.BlockSegment(segment):
                blocks.block_segment(centre, command)
                if question.lifted_s is not None and question.lifted_s <= traffic.now:
                    raise refused(Reason.INVALID, say("that time has passed"))
                self._ends_s[IndicationKind.BLOCK, segment] = question.lifted_s or open_end_s
                self._blocked = segment
                centre.receive([Indication(IndicationKind.BLOCK, segment, State.ON)], traffic.now_s)

    def _release_routes(self, working: Working) -> None:
        """As the interlocking would, for the routes that a hold has cancelled."""
        assert working.run is not None
        for index, leg in working.legs.items():
            if self.traffic.picture.asked(IndicationKind.ROUTE, leg[0].route.id) is State.FREE:
                self.traffic.plan.grant(working.run.steps[index], False)

    def about(self) -> Iterator[Working]:
        """The trains that are on the railway, or ready to start."""
        for run, working in self.traffic.of_run.items():
            if run.planned and not run.steps[-1].passed and run.steps[0].time_s < self.traffic.now + OFFER_LEAD_S:
                yield working

    def begin(self, now_s: int) -> None:
        traffic = self.traffic
        traffic.advance(now_s)
        for key in [key for key, end_s in self._ends_s.items() if end_s <= now_s]:
            del self._ends_s[key]
            traffic.obstacles.put(*key, None)
        traffic.plan.settle()
        ends_s = {obstacle.refusal: self._ends_s[key] for key, obstacle in traffic.obstacles.all().items()}
        for working in self.about():
            traffic.unnumber(working)
            working.undergo(Event.NUMBERED)
            forecast(traffic, working)
            # A real centre keeps putting its guess back, and regulates anew each time. Here the end is known.
            for step in (working.run.steps[index] for index in working.obstructed if working.run):
                if refusal := traffic.obstacles.in_way(step.choice, working.number):
                    traffic.plan.set_floor(step.run, step.index, ends_s[refusal])
        traffic.plan.settle()

    def differs(self, working: Working, twin: Working) -> bool:
        """Whether the change makes a difference to a train within the stations that the rules look at."""
        assert working.run and twin.run
        near = slice(working.at + 1, working.at + 2 + LOOK_AHEAD)
        return any(
            step.time_s != other.time_s or step.choice != other.choice or step.choice.segment == self._blocked
            for step, other in zip(working.run.steps[near], twin.run.steps[near], strict=False)
            if step.choice
        )

    def regulate(self, number: str) -> None:
        working = self.traffic.workings[number]
        if self._rules:
            barred = {step.index for step in self._barred(working, self.traffic.now + TICK_S)}
            set_obstructed(working, working.obstructed | barred)
            self._rules.regulate(working)
            self.traffic.plan.settle()

    def move(self, until_s: int) -> None:
        plan, workings = self.traffic.plan, list(self.about())
        for working in workings:
            for step in self._barred(working, until_s):
                plan.set_floor(step.run, step.index, until_s)
        plan.settle()
        for working in workings:
            for step in list(_due(working, until_s)):
                plan.record(step, step.time_s)
                working.reach(step.index)
                look_afresh(working)
                if step.next:
                    step.run.eta_s = step.time_s + step.next.times.run_s
                    if step.short:
                        plan.grant(step.next)

    def _barred(self, working: Working, until_s: int) -> list[Step]:
        obstacles = self.traffic.obstacles
        steps = _due(working, until_s) if obstacles else ()
        return [step for step in steps if not step.granted and obstacles.in_way(step.choice, working.number)]


def _due(working: Working, until_s: int) -> Iterator[Step]:
    steps = working.run.steps if working.run else []
    step = steps[working.at + 1] if working.at + 1 < len(steps) else None
    while step and step.time_s < until_s:
        yield step
        step = step.next


def _gist(decision: Decision) -> tuple[str, str, str]:
    return decision.train, decision.other, decision.place


def _difference(before: Run | None, after: Run, start_s: int) -> Difference | None:
    """It looks as far as the first stop after the two hours."""
    if before is None or not (before.planned and after.planned):
        return None
    old, new = ([step.time_s for step in run.steps] for run in (before, after))
    if old == new:
        return None
    calls, times = after.running.train.calls, after.running.call_times(new)
    stops = []
    for call, (was_s, _), (will_s, _) in zip(calls, before.running.call_times(old), times, strict=True):
        if call is not calls[0] and call.arrival_s is not None:
            stops.append((call.place, max(0, was_s - call.arrival_s), max(0, will_s - call.arrival_s)))
            if was_s > start_s + AHEAD_S:
                break
    place, without_s, with_s = max(stops, key=lambda stop: abs(stop[1] - stop[2]))
    if abs(without_s - with_s) < LEAST_EFFECT_S:
        return None
    path = tuple((call.place, *pair) for call, pair in zip(calls, times, strict=True))
    return Difference(after.number, place, without_s, with_s, path)
