"""Puts each decision on record, in figures and as a sentence."""

from __future__ import annotations

from ars.desk.views import Decision
from ars.plan.steps import Run, Step
from ars.regulation.conflicts import Rule
from ars.traffic.state import Traffic
from ctc.base.text import Text, say


def span(seconds: float) -> Text:
    if seconds < 60:
        return say("{seconds} s", seconds=max(0, round(seconds)))
    return say("{minutes} min", minutes=round(seconds / 60))


def record(
    traffic: Traffic,
    rule: Rule,
    text: Text,
    train: str,
    place: str,
    *,
    other: str = "",
    gain_s: int = 0,
    loss_s: int = 0,
    taken: bool = True,
) -> None:
    if rule is Rule.DISPATCHER:
        text = say("{decision} (dispatcher)", decision=text)
    else:
        text = say("{decision} (rule {rule})", decision=text, rule=int(rule))
    traffic.decide(Decision(traffic.now, int(rule), train, other, place, taken, gain_s, loss_s, text))


def standing_at(traffic: Traffic, step: Step) -> Text:
    """Where a train stands while it waits to make a step."""
    describe = traffic.layout.describe
    if step.prev is None:
        return say("the depot at {place}", place=describe(step.run.running.train.calls[0].place))
    if step.prev.segment.id in traffic.layout.tracks or not step.choice or not step.choice.way:
        return describe(step.prev.segment.id)
    return say("the home signal of {place}", place=describe(step.choice.way.place))


def place_of(step: Step) -> str:
    """The station whose signal a step passes."""
    if step.choice and step.choice.way:
        return step.choice.way.place
    return step.run.running.train.calls[-1 if step.index else 0].place


def waits_for(run: Run, other: Run, near: int) -> Step | None:
    """The step, at or shortly before an index, at which a run now waits for another."""
    steps = run.steps[max(0, near - 6) : near + 1]
    return next((step for step in steps if step.cause and step.cause.run is other and not step.granted), None)
