"""Chooses which day of a period the graph and the station sheet show."""

from __future__ import annotations

from datetime import date

from PySide6.QtWidgets import QToolBar

from ctc.base.text import say
from timetable.days import days_of
from ui.editor.draft import Draft
from ui.toolkit.widgets import Chooser


class DayChooser(Chooser):
    """It has an entry for each set of dates on which the same trains run."""

    def __init__(self, draft: Draft) -> None:
        super().__init__(letters=24)
        self._draft = draft
        self.activated.connect(lambda: draft.show_day(date.fromisoformat(self.key)))
        draft.changed.connect(self._refresh)

    def appear_in(self, bar: QToolBar) -> None:
        shown = bar.addWidget(self)
        shown.setVisible(False)
        self._draft.changed.connect(lambda: shown.setVisible(self._draft.plan.period is not None))

    def _refresh(self) -> None:
        draft = self._draft
        if (period := draft.plan.period) is None:
            return
        options = [
            (str(min(dates)), say("{days} (trains: {count})", days=days_of(dates, period).text, count=len(plan.trains)))
            for dates, plan in draft.kinds
        ]
        if options != self.options:
            self.offer(options)
        self.choose(next(str(min(kind.dates)) for kind in draft.kinds if draft.day in kind.dates))
