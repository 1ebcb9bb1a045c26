"""The console's part in territory: who is at this desk, the areas that it has, and handing them over."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial, reduce
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QSplitter, QToolBar, QWidget

from ars.desk.commands import Answer
from ars.runtime.people.items import Item, Kind
from ars.runtime.people.roles import Login, Role
from ctc.base.text import Name, Text, say
from ui.console.desk import Desk
from ui.remote.door import RemoteDoor
from ui.remote.login import LoginDialog
from ui.remote.stream import ENDED
from ui.server.wire import AreaView, Handover, Staffing
from ui.toolkit.docks import Area, Dock
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label, action, beside, button

T = TypeVar("T")

REFRESH_MS = 2000
ROLES = {
    Role.VIEWER: say("viewer"),
    Role.DISPATCHER: say("dispatcher"),
    Role.SUPERVISOR: say("supervisor"),
    Role.PLANNER: say("planner"),
    Role.TECHNICIAN: say("technician"),
}
KINDS = {
    Kind.BLOCK: (say("Blocks"), Tone.BAD),
    Kind.HOLD: (say("Holds"), Tone.WARN),
    Kind.ALARM: (say("Alarms"), Tone.WARN),
    Kind.SETTING: (say("Settings"), Tone.NOTE),
}


def territory_parts(door: RemoteDoor, desk: Desk) -> list[Dock | QToolBar]:
    """The console's `extras`."""
    shift = Shift(door, desk)
    return [shift.dock, shift.bar]


def _name(area: AreaView) -> Text:
    return say("{name}", name=Name(area.name, area.local_name))


class Shift(QObject):
    """Tells the dispatcher when an area comes, goes or is offered, and asks for a new login when the session ends."""

    changed = Signal()
    posted = Signal(object)  # Something to call on the GUI thread.

    def __init__(self, door: RemoteDoor, desk: Desk) -> None:
        super().__init__(desk)
        self.door, self.desk = door, desk
        self.staffing = Staffing((), ())
        self.dialog: LoginDialog | None = None
        self.dock = Dock("territory", say("Territory"), Area.BottomDockWidgetArea, partial(HandoverPanel, self), "F9")
        self.summary = Label()
        self.log_in = action(self, "log_in", say("Log in"), self._ask_again)
        self.log_in.setVisible(False)
        self.bar = QToolBar(movable=False)
        self.bar.setObjectName("shift")
        self.bar.toggleViewAction().setVisible(False)
        self.bar.addActions([self.dock.summon, self.log_in])
        self.bar.addWidget(self.summary)
        self.posted.connect(lambda job: job(), Qt.ConnectionType.QueuedConnection)
        door.stream.staffings.append(lambda staffing: self.posted.emit(partial(self._take, staffing)))
        door.watch_link(lambda cause: self.posted.emit(partial(self._take_link, cause)))
        self._take(door.stream.staffing or self.staffing)

    @property
    def login(self) -> Login:
        return self.door.connection.admitted

    def _take(self, staffing: Staffing) -> None:
        before, self.staffing, login = {area.name: area for area in self.staffing.areas}, staffing, self.login
        mine = [area for area in staffing.areas if area.desk == login.desk]
        for area in staffing.areas if login.desk else ():
            self._announce(area, before.get(area.name))
        who = say("{subject} ({detail})", subject=login.name, detail=ROLES[login.role])
        if mine:
            areas = reduce(lambda one, other: say("{one}, {other}", one=one, other=other), map(_name, mine))
            self.summary.tell(
                say("{who} at {desk}, working {areas}", who=who, desk=login.desk, areas=areas), Tone.PLAIN
            )
        elif login.desk:
            self.summary.tell(say("{who} at {desk}, which has no area", who=who, desk=login.desk), Tone.PLAIN)
        else:
            self.summary.tell(say("{who}, only watching", who=who), Tone.PLAIN)
        places = {place for area in mine for place in area.places}
        if mine or login.role in (Role.SUPERVISOR, Role.TECHNICIAN):
            places.add("")
        if frozenset(places) != self.desk.places:
            self.desk.places = frozenset(places)
            self.desk.places_changed.emit()
        self.changed.emit()

    def _announce(self, area: AreaView, before: AreaView | None) -> None:
        here, name = self.login.desk, _name(area)
        if area.offered_to == here and not (before and before.offered_to == here):
            self.desk.remark(say("{desk} offers you area {area}.", desk=area.desk, area=name), Tone.NOTE)
            self.dock.bring_forward()
            if isinstance(panel := self.dock.content, HandoverPanel):
                panel.show_area(area.name)
        elif before and before.desk != area.desk and here in (before.desk, area.desk):
            text = say("Area {area} is now worked from {desk}.", area=name, desk=area.desk)
            self.desk.remark(text, Tone.GOOD if area.desk == here else Tone.WARN)

    def _take_link(self, cause: Text | None) -> None:
        self.log_in.setVisible(cause == ENDED)
        if cause == ENDED:
            self._ask_again()

    def _ask_again(self) -> None:
        if self.dialog is None or not self.dialog.isVisible():
            desks = [desk.name for desk in self.staffing.desks]
            self.dialog = LoginDialog(self.door.connection, desks, cause=ENDED, parent=self.bar.window())
            self.dialog.open()


class HandoverPanel(QWidget):
    """The areas, and beside them all that is open in the chosen one."""

    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift, self._door = shift, shift.door
        self._listed: str | None = None
        areas: tuple[Column[AreaView], ...] = (
            Column(say("Area"), _name, 14, tone=self._tone, grows=True),
            Column(say("Desk"), lambda area: area.desk, 12, tone=self._tone),
            Column(say("Operator"), self._operator, 12, tone=self._tone),
            Column(say("Offered to"), lambda area: area.offered_to, 12, tone=lambda _: Tone.NOTE),
        )
        items: tuple[Column[Item], ...] = (
            Column(say("Kind"), lambda item: KINDS[item.kind][0], 9, tone=lambda item: KINDS[item.kind][1]),
            Column(say("Open in this area"), lambda item: item.text, 30, grows=True),
        )
        kinds = list(Kind)
        area_rows = Rows(areas, lambda area: area.name, lambda area: area.desk != shift.login.desk)
        item_rows = Rows(items, lambda item: item.key, lambda item: (kinds.index(item.kind), not item.vital))
        self.areas = Table(area_rows, say("Waiting for the centre."))
        self.items = Table(item_rows, say("No block, hold or alarm is open here."))
        self.receiver = Chooser()
        self.take = action(self, "take_area", say("Take this area"), self._take)
        self.offer = action(self, "offer_area", say("Offer it to this desk"), self._offer)
        self.end_offer = action(self, "end_offer", say("Withdraw or decline the offer"), self._end_offer)
        self.give = action(self, "give_area", say("Give it to this desk now"), self._give)
        tables = QSplitter(childrenCollapsible=False)
        tables.addWidget(self.areas)
        tables.addWidget(self.items)
        tables.setStretchFactor(1, 1)
        tables.setSizes([self.fontMetrics().horizontalAdvance("0") * letters for letters in (60, 60)])
        self._give_button = button(self.give)
        beside(
            self,
            tables,
            button(self.take),
            self.receiver,
            button(self.offer),
            self._give_button,
            button(self.end_offer),
        )
        self.setFocusProxy(self.areas)
        self.areas.selectionModel().currentRowChanged.connect(self._choose)
        shift.changed.connect(self._restaff)
        shift.desk.barred.connect(self._enable)
        self.receiver.currentIndexChanged.connect(self._enable)
        timer = QTimer(self, interval=REFRESH_MS)
        timer.timeout.connect(lambda: self._fetch() if self.isVisible() else None)
        timer.start()
        self._restaff()

    @property
    def area(self) -> AreaView | None:
        row = self.areas.currentIndex().row()
        return self.areas.rows.item(row) if row >= 0 else None

    def show_area(self, name: str) -> None:
        self._restaff()
        self.areas.selectRow(self.areas.rows.row_of(name) or 0)

    def _tone(self, area: AreaView) -> Tone:
        return Tone.GOOD if area.desk == self._shift.login.desk else Tone.PLAIN

    def _operator(self, area: AreaView) -> Text | str:
        return next(desk.operator for desk in self._shift.staffing.desks if desk.name == area.desk) or say("nobody")

    def _restaff(self) -> None:
        staffing = self._shift.staffing
        self.areas.rows.replace(staffing.areas)
        self.areas.rows.reword()
        others = sorted(
            (desk for desk in staffing.desks if desk.name != self._shift.login.desk), key=lambda d: not d.operator
        )
        self.receiver.offer(
            (desk.name, say("{subject} ({detail})", subject=desk.name, detail=desk.operator or say("nobody")))
            for desk in others
        )
        if self.area is None:
            self.areas.selectRow(0)
        self._enable()

    def _choose(self) -> None:
        self._listed = None
        self.items.rows.clear()
        self.items.setEnabled(False)
        self._enable()
        self._fetch()

    def _fetch(self) -> None:
        if self.area and self._shift.desk.disconnection is None:
            self._when_done(self._door.handover(self.area.name), self._list)

    def _list(self, future: Future[Handover]) -> None:
        if future.exception() is None and self.area and (found := future.result()).area.name == self.area.name:
            self._listed = found.area.name
            self.items.rows.replace(found.items)
            self.items.setEnabled(True)
            self._enable()

    def _enable(self) -> None:
        login, area = self._shift.login, self.area
        supervises = login.role is Role.SUPERVISOR
        self._give_button.setVisible(supervises)
        if area is None or self._shift.desk.bar is not None:
            for command in (self.take, self.offer, self.end_offer, self.give):
                command.setEnabled(False)
            return
        mine, offered = area.desk == login.desk, area.offered_to == login.desk != ""
        self.take.setEnabled(bool(login.desk) and not mine and (offered or supervises) and self._listed == area.name)
        self.offer.setEnabled(mine)
        self.end_offer.setEnabled(offered or (mine and bool(area.offered_to)))
        self.give.setEnabled(supervises and self.receiver.key != area.desk)

    def _take(self) -> None:
        self._send(partial(self._door.take, seen=[item.key for item in self.items.rows.items()]))

    def _offer(self) -> None:
        self._send(partial(self._door.offer, desk=self.receiver.key))

    def _end_offer(self) -> None:
        self._send(self._door.end_offer)

    def _give(self) -> None:
        self._send(partial(self._door.take, desk=self.receiver.key))

    def _send(self, order: Callable[[str], Future[Answer]]) -> None:
        if self.area:
            self._when_done(order(self.area.name), self._answered)

    def _answered(self, future: Future[Answer]) -> None:
        if future.exception() is None and (refusal := future.result().refusal):
            self._shift.desk.remark(refusal.text, Tone.BAD)
        self._fetch()

    def _when_done(self, future: Future[T], then: Callable[[Future[T]], None]) -> None:
        def post(_: object) -> None:
            if not future.cancelled():
                self._shift.posted.emit(partial(then, future))

        future.add_done_callback(post)
