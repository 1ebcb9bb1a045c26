"""Makes a revision on the plan, and says what it changes, who gains and who loses."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

from ars.desk.advice import Effect, Revision
from ars.optimiser.revising import revise
from ars.plan.plan import Trial
from ars.plan.steps import Queue, Run, Step
from ars.regulation.record import place_of, span
from ars.routing.setter import LEAD_S
from ars.traffic.state import Traffic
from ctc.base.text import Text, say
from ctc.layout.elements import Line

LEAST_EFFECT_S = 15
MOST_NAMED = 4
NEIGHBOURS = 6


class Change(NamedTuple):
    """`action` is the first thing that is done otherwise, and `places` are all the stations where anything is."""

    action: Text
    train: str
    other: str
    place: str
    places: frozenset[str]
    deadline_s: int
    effects: tuple[Effect, ...]

    @property
    def text(self) -> Text:
        named = sorted(self.effects, key=lambda effect: -abs(effect.gain_s))[:MOST_NAMED]
        phrases = [_phrase(effect) for effect in sorted(named, key=lambda effect: -effect.gain_s) if effect.gain_s]
        if not phrases:
            return say("{action}: several trains gain a few seconds", action=self.action)
        effects = reduce(lambda first, second: say("{first}, {second}", first=first, second=second), phrases)
        return say("{action}: {effects}", action=self.action, effects=effects)


def _phrase(effect: Effect) -> Text:
    if effect.gain_s > 0:
        return say("{train} gains {time}", train=effect.train, time=span(effect.gain_s))
    return say("{train} loses {time}", train=effect.train, time=span(-effect.gain_s))


class _Before(NamedTuple):
    queue: Queue
    time_s: int
    ahead: list[Step]


def weigh(traffic: Traffic, trial: Trial, revision: Revision, least_gain: float) -> Change | None:
    """None if it is not worth making. Raises as `revise` does."""
    runs = {number: working.run for number, working in traffic.workings.items() if working.run}
    before = {
        step: _Before(step.queue, step.time_s, _ahead(step))
        for number in revision.trains
        for step in (runs[number].steps if number in runs else ())
        if step.queue and not step.granted
    }
    revise(traffic.plan, runs, revision)
    if trial.gain < least_gain:
        return None
    moved = [step for step, was in before.items() if step.queue is not was.queue]
    swaps = [(step, other) for step, was in before.items() for other in was.ahead if step in _ahead(other)]
    changed = [*moved, *(step for swap in swaps for step in swap)]
    if not changed:
        return None
    on_lines = [swap for swap in swaps if isinstance(swap[0].segment, Line)] or swaps
    if on_lines:
        step, other = min(on_lines, key=lambda swap: swap[0].time_s)
        action, place = _reordering(traffic, step, other, on_lines)
    else:
        other = step = min(moved, key=lambda step: step.time_s)
        describe, place = traffic.layout.describe, place_of(step)
        track, planned = describe(step.segment.id), describe(before[step].queue.segment.id)
        action = say("send {train} to {track}, not {planned}", train=step.run.number, track=track, planned=planned)
    deadline_s = min(min(s.time_s, before[s].time_s if s in before else s.time_s) for s in changed) - LEAD_S
    others = "" if other is step else other.run.number
    effects = tuple(_effects(trial, [runs[number] for number in revision.trains]))
    return Change(action, step.run.number, others, place, frozenset(map(place_of, changed)), deadline_s, effects)


def _ahead(step: Step) -> list[Step]:
    found: list[Step] = []
    while step.ahead and len(found) < NEIGHBOURS:
        found.append(step := step.ahead)
    return found


def _reordering(traffic: Traffic, step: Step, other: Step, swaps: list[tuple[Step, Step]]) -> tuple[Text, str]:
    """`step` now comes before `other`, and is the first of its train's that does."""
    describe, train, second = traffic.layout.describe, step.run.number, other.run.number
    if step.forward == other.forward or not isinstance(step.segment, Line):
        place = place_of(step)
        return say("let {train} go before {other} at {place}", train=train, other=second, place=describe(place)), place
    # The other train now waits at the far end of the last line on which they have changed order.
    _, waits = max(((a, b) for a, b in swaps if (a.run, b.run) == (step.run, other.run)), key=lambda s: s[0].index)
    place, planned = place_of(waits), describe(place_of(step))
    text = say(
        "cross {train} and {other} at {place}, not {planned}",
        train=train,
        other=second,
        place=describe(place),
        planned=planned,
    )
    return text, place


def _effects(trial: Trial, revised: list[Run]) -> Iterator[Effect]:
    """A train's gain is the most by which its lateness changes at any stop."""
    gains_s: dict[Run, int] = defaultdict(int, dict.fromkeys(revised, 0))
    for step, was_s in trial.moved().items():
        for due_s in step.times.dues_s:
            gain_s = max(was_s, due_s) - max(step.time_s, due_s)
            if abs(gain_s) >= LEAST_EFFECT_S:
                gains_s[step.run] = max(gains_s[step.run], gain_s, key=abs)
    for run, gain_s in gains_s.items():
        if run.planned:
            times = run.running.call_times([step.time_s for step in run.steps])
            calls = tuple((call.place, *pair) for call, pair in zip(run.running.train.calls, times, strict=True))
            yield Effect(run.number, gain_s, calls)
