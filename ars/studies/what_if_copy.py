"""Copies the next hours of the plan. Taking the notes is quick, and a centre can be built from them on any thread."""

from __future__ import annotations

from collections.abc import Collection
from copy import copy
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ars.centre import Centre, Policy
from ars.desk.what_if import AHEAD_S
from ars.plan.steps import Precedence, Run, Step
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from timetable.course import Choice

MARGIN_S = 1800  # A train that starts just after the two hours can still decide where an earlier one waits.


class _Noted(NamedTuple):
    working: Working
    steps: list[tuple[Choice | None, int, bool, bool, Step | None]]


class Present:
    """Make it on the centre's thread, between events. It changes nothing there, and shares only what never changes.

    It has the trains that start within the next hours, and those that are `named`.
    """

    def __init__(self, traffic: Traffic, named: Collection[str] = ()) -> None:
        self.layout, self.now_s, self.regulated = traffic.layout, traffic.now_s, traffic.regulated
        self.obstacles = traffic.obstacles.all()
        self._lamps = {lamp: dict(states) for lamp, states in traffic.picture.lamps.items()}
        self._closures = traffic.plan.closures
        self._own_routes = set(traffic.own_routes)
        self._orders = {segment: list(queue.steps) for segment, queue in traffic.plan.queues.items()}
        until_s = traffic.now + AHEAD_S + MARGIN_S
        self._trains = {
            working.run or working.number: _Noted(
                _copy_of(working),
                [
                    (s.choice, s.time_s, s.granted, s.passed, s.cause)
                    for s in (working.run.steps if working.run else ())
                ],
            )
            for working in traffic.workings.values()
            if working.number in named or (working.run and working.run.steps and working.run.steps[0].time_s < until_s)
        }

    def centre(self) -> Centre:
        """A new one each time. It has the plan and the lamps, but tracks no train."""
        centre = Centre(self.layout, (), Policy.RULES if self.regulated else Policy.FIXED)
        traffic, runs = centre.traffic, dict[object, Run]()
        traffic.now_s, traffic.own_routes = self.now_s, set(self._own_routes)
        traffic.plan.closures = self._closures
        for lamp, states in self._lamps.items():
            traffic.picture.lamps[lamp].update(states)
        for key, obstacle in self.obstacles.items():
            traffic.obstacles.put(*key, obstacle)
        for original, noted in self._trains.items():
            traffic.add(working := _copy_of(noted.working))
            if working.run:
                runs[original] = working.run
                _lay_steps(traffic, working.run, noted)
        for run in runs.values():
            run.forms, run.formed_by = runs.get(run.forms), runs.get(run.formed_by)
            pins = (pin for pin in run.pins if pin.first in runs and pin.second in runs)
            run.pins = [Precedence(runs[first], i, runs[second], j) for first, i, second, j in pins]
        for segment, order in self._orders.items():
            steps = traffic.plan.queues[segment].steps = [runs[s.run].steps[s.index] for s in order if s.run in runs]
            for ahead, behind in pairwise(steps):
                ahead.behind, behind.ahead = behind, ahead
        traffic.plan.claim_throats(step for run in runs.values() for step in run.steps)
        traffic.plan.settle()
        return centre


def _copy_of(working: Working) -> Working:
    """Its run has no steps yet."""
    if run := copy(working.run):
        run.steps, run.floors_s, run.baseline_s = [], list(run.floors_s), list(run.baseline_s)
        run.pins, run.required = list(run.pins), dict(run.required)
    return replace(
        working,
        run=run,
        tracked=copy(working.tracked),
        legs={index: [copy(hop) for hop in leg] for index, leg in working.legs.items()},
        actuals=dict(working.actuals),
        holds=dict(working.holds),
        by_hand=set(working.by_hand),
        obstructed=set(working.obstructed),
    )


def _lay_steps(traffic: Traffic, run: Run, noted: _Noted) -> None:
    plan = traffic.plan
    for index, (choice, time_s, granted, passed, cause) in enumerate(noted.steps):
        step = Step(run, index, choice, plan.queues[choice.segment] if choice else None, time_s)
        step.granted, step.passed = granted, passed
        run.append(step)
        if cause:
            plan.touch(step)  # Settling finds the cause again, among the copies.
