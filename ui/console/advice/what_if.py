"""What would come of the change that was last tried, until it is applied or discarded."""

from __future__ import annotations

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from ars.desk.commands import Answer, BlockSegment, HoldTrain, MoveMeet, Outcome
from ars.desk.views import Decision
from ars.desk.what_if import Difference, Prospect, WhatIf
from ctc.base.text import Text, say, wall_clock
from ctc.layout.layout import Layout
from ui.console import terms
from ui.console.advice.gains import gain, gain_tone, lateness, minutes
from ui.console.advice.strip import keyed_button
from ui.console.desk import Desk
from ui.console.panel.targets import Kind, Target
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, action, button, row, stack

STALE_S = 120
HINT = say("Select a train or a line, and choose a change from the What if menu. Nothing happens until you apply it.")


def describe(layout: Layout, question: WhatIf) -> Text:
    match question.command:
        case HoldTrain(train, place, until_s):
            text = say("{train} is held at {place}", train=train, place=layout.describe(place))
        case MoveMeet(train, other, place):
            return say("{train} and {other} meet at {place}", train=train, other=other, place=layout.describe(place))
        case BlockSegment(segment):
            text, until_s = say("{track} is blocked", track=layout.describe(segment)), question.lifted_s
    return text if until_s is None else say("{change} until {time}", change=text, time=wall_clock(until_s))


class Trial(QObject):
    """An answer that was cut short is shown at once, and a thorough one takes its place when it comes."""

    changed = Signal()
    begun = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._desk = desk
        self.tried: tuple[WhatIf, Prospect] | None = None
        self.apply = action(self, "apply_what_if", say("Apply"), self._apply, "Ctrl+I, A")
        self.discard = action(self, "discard_what_if", say("Discard"), lambda: self._show(None), "Ctrl+I, D")
        self.again = action(self, "repeat_what_if", say("Try again"), self._repeat, "Ctrl+I, T")
        desk.tried.connect(self._take)
        desk.state.forgotten.connect(lambda: self._show(None))
        desk.barred.connect(self._enable)
        self._enable()

    def _take(self, question: WhatIf, prospect: Prospect) -> None:
        if not question.thorough:
            self._show((question, prospect))
            self.begun.emit()
            if prospect.cut_short_s is not None:
                self._desk.what_if(replace(question, thorough=True), lambda _: None)
        elif self.tried and replace(self.tried[0], thorough=True) == question and self.tried[1].cut_short_s is not None:
            self._show((self.tried[0], prospect))

    def _show(self, tried: tuple[WhatIf, Prospect] | None) -> None:
        self.tried = tried
        self._enable()
        self.changed.emit()

    def _enable(self) -> None:
        self.discard.setEnabled(self.tried is not None)
        for each in (self.apply, self.again):
            each.setEnabled(self.tried is not None and self._desk.bar is None)

    def _repeat(self) -> None:
        def answered(answer: Answer) -> None:
            if answer.refusal:
                self._desk.remark(say("Refused: {cause}", cause=answer.refusal.text), Tone.BAD)

        if self.tried:
            self._desk.what_if(self.tried[0], answered)

    def _apply(self) -> None:
        def answered(answer: Answer) -> None:
            if answer.outcome is Outcome.ACCEPTED and self.tried and self.tried[0].command == question.command:
                self._show(None)

        if self.tried:
            question = WhatIf(self.tried[0].command)  # A block stays until the dispatcher lifts it.
            self._desk.send(question.command, describe(self._desk.layout, question), answered)


class WhatIfScreen(QWidget):
    def __init__(self, desk: Desk, trial: Trial) -> None:
        super().__init__()
        self._desk, self._trial = desk, trial
        self.heading, self.total, self.age = Label(wrap=True), Label(wrap=True), Label(wrap=True)
        columns = (
            Column[Difference](say("Train"), lambda d: d.train, 5),
            Column[Difference](say("At"), lambda d: terms.place(desk.layout, d.place), 9, grows=True),
            Column[Difference](say("Without"), lambda d: lateness(d.without_s), 7, lambda d: d.without_s),
            Column[Difference](say("With"), lambda d: lateness(d.with_s), 7, lambda d: d.with_s),
            Column[Difference](
                say("Effect (min:s)"), lambda d: gain(d.gain_s), 11, lambda d: d.gain_s, lambda d: gain_tone(d.gain_s)
            ),
        )
        rows = Rows(columns, lambda difference: difference.train, lambda difference: -abs(difference.gain_s))
        self.table = Table(rows, say("Who gains and loses"), desk.selection, lambda d: Target(Kind.TRAIN, d.train))
        following = (
            Column[Decision](say("Time"), lambda decision: wall_clock(decision.time_s), 5),
            Column[Decision](say("What the rules would then do"), lambda decision: decision.text, 30, grows=True),
        )
        later = Rows(following, lambda decision: (decision.time_s, str(decision.text)), lambda d: d.time_s)
        self.decisions = Table(later, say("Nothing more"), desk.selection, lambda d: Target(Kind.TRAIN, d.train))
        self.decisions.setWordWrap(True)
        self.decisions.verticalHeader().setDefaultSectionSize(3 * self.fontMetrics().height() + 4)
        buttons = row(keyed_button(trial.apply), button(trial.discard), button(trial.again), None)
        buttons.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        box = stack(self, self.heading, self.total, self.table, self.decisions, self.age, buttons)
        box.setStretchFactor(self.table, 1)
        box.setStretchFactor(self.decisions, 1)
        self.setFocusProxy(self.table)
        trial.changed.connect(self._refresh)
        desk.state.time_changed.connect(self._show_age)
        self._refresh()

    def _refresh(self) -> None:
        question, prospect = self._trial.tried or (None, Prospect(0))
        if question:
            self.heading.tell(say("What if {change}?", change=describe(self._desk.layout, question)), Tone.NOTE)
        else:
            self.heading.tell(HINT, Tone.QUIET)
        self.total.tell(_total(prospect) if question else None, Tone.WARN if prospect.cut_short_s else Tone.PLAIN)
        self.table.rows.replace(prospect.differences)
        self.decisions.rows.replace(prospect.decisions)
        self._show_age()

    def _show_age(self) -> None:
        if self._trial.tried is None:
            self.age.tell(None)
            return
        time_s = self._trial.tried[1].time_s
        if self._desk.state.time_s < time_s + STALE_S:
            self.age.tell(say("Two hours from {time}", time=wall_clock(time_s)), Tone.QUIET)
        else:
            self.age.tell(say("Tried at {time}, and trains have moved since", time=wall_clock(time_s)), Tone.WARN)


def _total(prospect: Prospect) -> Text:
    gains_s = [difference.gain_s for difference in prospect.differences]
    lost_s, gained_s = sum(s for s in gains_s if s < 0), sum(s for s in gains_s if s > 0)
    text = say("In all, trains lose {lost} and gain {gained} (min:s).", lost=minutes(lost_s), gained=minutes(gained_s))
    if not gains_s:
        text = say("No train gains or loses.")
    if prospect.cut_short_s is None:
        return text
    time = wall_clock(prospect.cut_short_s)
    return say("{total} This is a rough figure: so far, trains are regulated only until {time}.", total=text, time=time)
