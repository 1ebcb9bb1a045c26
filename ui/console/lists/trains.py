"""The train list, and the train positions screen of specification 4.3."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtWidgets import QWidget

from ars.desk.views import Progress, TrainView
from ctc.base.text import Text, say, wall_clock
from ctc.layout.layout import Layout
from ui.console import terms
from ui.console.desk import Desk
from ui.console.panel.targets import Kind, Target
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label, beside, row, stack

VERY_LATE_S = 300
FILTERS: dict[str, tuple[Text, Callable[[TrainView], bool]]] = {
    "running": (say("Running"), lambda train: train.progress in (Progress.RUNNING, Progress.OFFERED)),
    "late": (say("Running late"), lambda train: train.progress is Progress.RUNNING and train.late_s >= 60),
    "due": (say("Not started"), lambda train: train.progress in (Progress.DUE, Progress.OFFERED)),
    "all": (say("All of today"), lambda train: True),
}


def lateness_tone(train: TrainView) -> Tone:
    return Tone.BAD if train.late_s >= VERY_LATE_S else Tone.WARN


def control(train: TrainView) -> Text:
    return say("Held") if train.held else say("Auto") if train.automatic else say("Manual")


def _where(layout: Layout, train: TrainView) -> Text:
    if train.progress is Progress.DUE:
        return say("{time} from {place}", time=wall_clock(train.start_s), place=terms.place(layout, train.origin))
    return terms.position(layout, train)


def _columns(layout: Layout, *, full: bool) -> Sequence[Column[TrainView]]:
    number = Column[TrainView](say("Train"), lambda train: train.number, 5, terms.by_number)
    where = Column[TrainView](say("Position"), lambda train: _where(layout, train), 16, grows=True)
    late = Column[TrainView](say("Late"), lambda t: terms.minutes_late(t.late_s), 4, lambda t: -t.late_s, lateness_tone)
    worked = Column[TrainView](
        say("Control"), control, 6, tone=lambda train: Tone.QUIET if train.automatic and not train.held else Tone.WARN
    )
    if not full:
        return number, where, late, worked
    return (
        number,
        Column(
            say("Class"), lambda train: say("{words}", words=layout.railway.label(train.class_name)), 14, grows=True
        ),
        Column(say("Journey"), lambda train: terms.journey(layout, train), 18, grows=True),
        where,
        Column(say("Next stop"), lambda train: terms.place(layout, train.next_stop), 11),
        late,
        worked,
        Column(say("Why it waits"), lambda train: train.waiting, 26, grows=True),
    )


class TrainList(QWidget):
    def __init__(self, desk: Desk, *, full: bool = False) -> None:
        super().__init__()
        self._state = desk.state
        self.rows = Rows(_columns(desk.layout, full=full), lambda train: train.number, self._order)
        self.table = Table(self.rows, say("No trains"), desk.selection, lambda train: Target(Kind.TRAIN, train.number))
        self.filter = Chooser([(key, words) for key, (words, _) in FILTERS.items()], letters=10)
        self.count = Label(tone=Tone.QUIET)
        if full:
            beside(self, self.table, self.filter, self.count)
        else:
            stack(self, row(self.filter, None, self.count), self.table)
        self.setFocusProxy(self.table)
        self.filter.activated.connect(self._refill)
        desk.state.trains_changed.connect(self._take)
        desk.state.trains_removed.connect(self._take)
        self._refill()

    @staticmethod
    def _order(train: TrainView) -> tuple[int, tuple[int, str]]:
        """Trains on the railway by number, then those to come by time."""
        return train.start_s if train.progress is Progress.DUE else -1, terms.by_number(train)

    def _refill(self) -> None:
        self._take(list(self._state.trains))

    def _take(self, numbers: Iterable[str]) -> None:
        trains, wanted = self._state.trains, FILTERS[self.filter.key][1]
        for number in numbers:
            if number in trains and wanted(trains[number]):
                self.rows.put((trains[number],))
            else:
                self.rows.drop((number,))
        self.count.tell(say("{shown} of {total}", shown=self.rows.rowCount(), total=len(trains)))
