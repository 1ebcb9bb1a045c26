"""The link screen's view of the wires: each link's counters, and the frames that pass, decoded."""

from __future__ import annotations

import json

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QSplitter, QWidget

from ctc.base.text import Text, say
from ctc.protocols.ends import LinkHealth
from ctc.protocols.traffic import Heard, LinkView, Notice
from ui.console import terms
from ui.console.desk import Desk
from ui.console.lists.decisions import time_of_day
from ui.language.words import render
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, row, stack
from ui.toolkit.wording import keep_worded

MOST_ROWS = 1_000

Entry = tuple[int, Heard | Notice]


def _way(entry: Entry) -> Text:
    if isinstance(entry[1], Notice):
        return say("Notice")
    return say("Received") if entry[1].to_centre else say("Sent")


def _words(entry: Entry) -> Text | str:
    if isinstance(item := entry[1], Notice):
        return item.text
    return item.headline if item.fields else say("Bad frame: {cause}", cause=item.headline)


def _tone(entry: Entry) -> Tone:
    return Tone.WARN if isinstance(entry[1], Notice) else Tone.PLAIN if entry[1].fields else Tone.BAD


def _count(title: Text, name: str, tone: Tone = Tone.PLAIN) -> Column[LinkHealth]:
    return Column(
        title,
        lambda link: f"{getattr(link, name):,}",
        6,
        lambda link: getattr(link, name),
        lambda link: tone if getattr(link, name) else Tone.PLAIN,
    )


class LinkTraffic(QWidget):
    """It stays hidden on a simulated day, which has no wires. Choosing a frame shows all its fields."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._layout = layout = desk.layout
        self._count = 0
        order = {place: index for index, place in enumerate(terms.interlockings(layout))}
        health = (
            Column[LinkHealth](
                say("Station"),
                lambda link: terms.place(layout, link.place) if link.place in order else link.place,
                9,
                tone=lambda link: Tone.PLAIN if link.up else Tone.BAD,
                grows=True,
            ),
            *(_count(say("Sent"), "sent"), _count(say("Received"), "received")),
            *(_count(say("Retries"), "retries", Tone.WARN), _count(say("Rejected"), "rejected", Tone.WARN)),
            Column[LinkHealth](
                say("Round trip"),
                lambda link: f"{link.round_trip_s * 1000:.1f} ms" if link.up and link.round_trip_s is not None else "",
                9,
                lambda link: link.round_trip_s or 0.0,
            ),
        )
        frames = (
            Column[Entry](say("Time"), lambda entry: time_of_day(entry[1].time_s), 8, lambda entry: entry[0], _tone),
            Column[Entry](say("Link"), self._link, 12, tone=_tone),
            Column[Entry](say("Way"), _way, 9, tone=_tone),
            Column[Entry](say("Message"), _words, 30, tone=_tone, grows=True),
        )
        links = Rows(health, lambda it: it.place, lambda it: (it.up, order.get(it.place, len(order))))
        self.links = Table(links, say("No stations"))
        self.frames = Table(Rows(frames, lambda it: it[0], lambda it: -it[0]), say("Nothing but polls so far"))
        self.detail = QPlainTextEdit(readOnly=True)
        self.detail.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.detail.hide()
        self.hold = QCheckBox()
        keep_worded(self, lambda: self.hold.setText(render(say("Hold the list"))))
        panes = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        for pane, share in ((self.links, 0), (self.frames, 3), (self.detail, 1)):
            panes.addWidget(pane)
            panes.setStretchFactor(panes.count() - 1, share)
        digit = self.fontMetrics().horizontalAdvance("0")
        self.links.setMinimumWidth(55 * digit)
        panes.setMinimumHeight(7 * self.fontMetrics().height())
        hint = Label(say("Idle polls and signs of life are counted, and not listed"), Tone.QUIET)
        stack(self, row(hint, None, self.hold), panes).setStretchFactor(panes, 1)
        self.frames.selectionModel().selectionChanged.connect(self._show_detail)
        desk.state.links_heard.connect(self._take)
        self.hide()

    def _link(self, entry: Entry) -> Text | str:
        name = entry[1].link
        return terms.place(self._layout, name) if name in self._layout.interlockings else name

    def _take(self, view: LinkView) -> None:
        self.show()
        self.links.rows.put(view.health)
        if view.radio:
            self.links.rows.put((view.radio,))
        if view.maintenance:
            self.links.rows.put(peer.health for peer in view.maintenance.peers)
        if self.hold.isChecked():
            return
        items: list[Heard | Notice] = [*view.frames, *view.notices]
        for item in sorted(items, key=lambda item: item.time_s):
            self.frames.rows.put(((self._count, item),))
            self.frames.rows.drop((self._count - MOST_ROWS,))
            self._count += 1

    def _show_detail(self) -> None:
        item = entry[1] if (entry := self.frames.chosen) else None
        self.detail.setVisible(isinstance(item, Heard))
        if isinstance(item, Heard):
            fields = json.dumps(json.loads(item.fields), indent=1, ensure_ascii=False) if item.fields else item.headline
            self.detail.setPlainText(f"{bytes.fromhex(item.hex).hex(' ').upper()}\n\n{fields}")
