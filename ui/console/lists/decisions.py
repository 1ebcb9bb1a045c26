"""The log of what the ARS and the dispatchers changed in the plan, newest first."""

from __future__ import annotations

from collections.abc import Iterable

from ars.desk.advice import OPTIMISER
from ars.desk.views import Decision
from ctc.base.text import DAY_S, Text, clock, say
from ui.console.desk import Desk
from ui.console.panel.targets import Kind, Target
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.theme import Tone

MOST_DECISIONS = 2_000

Entry = tuple[int, Decision]


def time_of_day(time_s: float) -> str:
    return clock(time_s % DAY_S)


def _author(decision: Decision) -> Text:
    if decision.rule == OPTIMISER:
        return say("Optimiser")
    return say("Rule {number}", number=decision.rule) if decision.rule else say("Dispatcher")


def _tone(entry: Entry) -> Tone:
    return Tone.PLAIN if entry[1].taken else Tone.QUIET


COLUMNS = (
    Column[Entry](say("Time"), lambda entry: time_of_day(entry[1].time_s), 8, lambda entry: entry[0], _tone),
    Column[Entry](say("Train"), lambda entry: entry[1].train, 5, tone=_tone),
    Column[Entry](say("By"), lambda entry: _author(entry[1]), 9, lambda entry: entry[1].rule, _tone),
    Column[Entry](say("Outcome"), lambda entry: say("Taken") if entry[1].taken else say("Not taken"), 8, tone=_tone),
    Column[Entry](say("Decision"), lambda entry: entry[1].text, 40, tone=_tone, grows=True),
)


class DecisionLog(Table[Entry]):
    def __init__(self, desk: Desk) -> None:
        rows = Rows(COLUMNS, lambda entry: entry[0], lambda entry: -entry[0])
        super().__init__(rows, say("No decisions yet"), desk.selection, lambda e: Target(Kind.TRAIN, e[1].train))
        self._count = 0
        desk.state.decisions_added.connect(self._take)
        desk.state.forgotten.connect(rows.clear)
        self._take(desk.state.decisions)

    def _take(self, decisions: Iterable[Decision]) -> None:
        for decision in decisions:
            self.rows.put(((self._count, decision),))
            self.rows.drop((self._count - MOST_DECISIONS,))
            self._count += 1
