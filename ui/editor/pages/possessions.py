"""The possessions that are booked in a plan."""

from __future__ import annotations

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from ctc.base.problems import BadInput
from ctc.base.text import Text, say, wall_clock
from ctc.model.possession import MOST_POSSESSIONS, Possession
from ctc.scenarios.possessions import parse_possession
from timetable.days import DAILY
from timetable.document import Refused
from ui.editor.draft import Draft
from ui.editor.grid import Grid
from ui.editor.models.sheet import Field, Sheet
from ui.graph.forms import Form, entry
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label, action, button, row, stack


class PossessionsPage(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        fields: tuple[Field[Possession], ...] = (
            Field(say("Track or line"), 36, lambda each: draft.layout.describe(each.segment)),
            Field(say("Date"), 12, _date_words),
            Field(say("From"), 8, lambda each: wall_clock(each.start_s)),
            Field(say("Until"), 8, lambda each: wall_clock(each.end_s)),
            Field(say("Reason"), 40, lambda each: each.reason),
        )
        self.grid = Grid(Sheet(draft, fields, lambda: draft.plan.possessions), whole_rows=True)
        self.book = action(self, "book_possession", say("Book a possession…"), self._ask)
        self.cancel = action(self, "cancel_possession", say("Remove"), self._remove)
        hint = Label(say("The check keeps trains out of these, and the centre blocks each when it begins."), Tone.QUIET)
        stack(self, row(hint, None, button(self.book), button(self.cancel)), self.grid).setStretchFactor(self.grid, 1)
        draft.changed.connect(self.grid.sheet.refresh)

    def _ask(self) -> None:
        draft, layout = self._draft, self._draft.layout
        track = Chooser([(key, layout.describe(key)) for key in (*layout.lines, *layout.tracks)])
        start, until, day, reason = entry(), entry(), entry(), entry()
        day.setText(draft.day.isoformat() if draft.plan.period and draft.day else "")

        def take() -> None:
            try:
                new = parse_possession(layout, track.key, start.text(), until.text(), day.text(), reason.text())
            except BadInput as bad:
                raise Refused(say("{words}", words=f"{bad.problems[0].column}: {bad.problems[0].cause}")) from None
            if new.day and draft.plan.period and new.day not in draft.plan.period:
                raise Refused(
                    say("the plan is for {period}, and not for {day}", period=draft.plan.period.text, day=str(new.day))
                )
            if len(draft.plan.possessions) >= MOST_POSSESSIONS:
                raise Refused(say("at most {most} blocks can be booked", most=MOST_POSSESSIONS))
            booked = tuple(dict.fromkeys((*draft.plan.possessions, new)))
            draft.put(say("book a possession"), replace(draft.plan, possessions=booked))

        rows = [(say("Track or line"), track), (say("From"), start), (say("Until"), until), (say("Reason"), reason)]
        dated = [(say("Date, or empty for every day"), day)] if draft.plan.period else []
        Form(self, say("Book a possession"), [*rows, *dated], take).open()

    def _remove(self) -> None:
        kept = tuple(each for each in self._draft.plan.possessions if each not in self.grid.chosen)
        self._draft.edit(say("remove a possession"), lambda plan: replace(plan, possessions=kept))


def _date_words(possession: Possession) -> Text | str:
    return possession.day.isoformat() if possession.day else DAILY.text
