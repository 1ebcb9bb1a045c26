"""The schematics of one desk. Each shows what it likes, and all share the selection and the marks."""

from __future__ import annotations

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from ctc.base.refusal import Refusal
from ctc.base.text import Name, say
from ctc.layout.layout import Layout
from ui.console import terms
from ui.console.desk import Desk
from ui.console.panel.targets import Detail, Kind, Overview, Scope, Target, Wall
from ui.console.panel.view import PanelView
from ui.toolkit.widgets import Chooser, action, button
from ui.toolkit.wording import keep_worded, worded

MOST_PLACES_ON_A_WALL = 60


def opening_scope(layout: Layout) -> Wall:
    """The whole of a small railway, or the first region of a large one."""
    railway = layout.railway
    return Wall((railway.areas[0].name,) if railway.areas and len(railway.places) > MOST_PLACES_ON_A_WALL else ())


class Panels(QObject):
    picked = Signal(object)
    activated = Signal(object)
    dismissed = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._desk = desk
        self.views: list[PanelView] = []
        self.main = self.add(opening_scope(desk.layout))
        desk.selection.sought.connect(self._show)

    def add(self, scope: Scope) -> PanelView:
        view = PanelView(self._desk.state, scope)
        selection = self._desk.selection
        selection.changed.connect(view.point_at)
        view.cursor_moved.connect(selection.select)
        view.picked.connect(selection.select)
        view.picked.connect(self.picked)
        view.activated.connect(self.activated)
        view.dismissed.connect(self.dismissed)
        view.menu_requested.connect(selection.open_menu)
        keep_worded(view, view.retranslate)
        self.views.append(view)
        return view

    def highlight(self, refusal: Refusal | None) -> None:
        for view in self.views:
            view.highlight(refusal.elements if refusal else (), refusal.trains if refusal else ())

    def trace(self, entrance: str | None, routes: Iterable[str] = ()) -> None:
        for view in self.views:
            view.mark_entrance(entrance, () if routes else None)
            view.preview(routes)

    def _show(self, target: Target) -> None:
        if target.kind is Kind.TRAIN:
            self.main.show_train(target.id)
        elif target.kind is Kind.PLACE:
            self.main.show_place(target.id)
        else:
            self.main.show_element(target.id)


class ScopeBar(QWidget):
    """Chooses between the three views of specification 4.1 and 3.3.1, and the station or region to show."""

    def __init__(self, desk: Desk, view: PanelView, shortcuts: tuple[str, str, str] = ("", "", "")) -> None:
        super().__init__()
        self._desk, self._view = desk, view
        self._wall = view.scope if isinstance(view.scope, Wall) else opening_scope(desk.layout)
        self.views = {
            Overview: action(self, "overview", say("Overview"), lambda: self._go(Overview(self._near())), shortcuts[0]),
            Detail: action(self, "detail", say("Station detail"), lambda: self._go(Detail(self._near())), shortcuts[1]),
            Wall: action(self, "wall", say("Wall panel"), lambda: self._go(self._wall), shortcuts[2]),
        }
        areas = [(area.name, terms.verbatim(Name(area.name, area.local_name))) for area in desk.layout.railway.areas]
        self.region = Chooser([("", say("Whole railway")), *areas])
        self.station = Chooser(terms.place_options(desk.layout, terms.stations(desk.layout)))
        worded(self, self.region.setAccessibleName, say("Region"))
        worded(self, self.station.setAccessibleName, say("Station"))
        self.region.activated.connect(lambda: view.set_scope(Wall((self.region.key,) if self.region.key else ())))
        self.station.activated.connect(self._choose_station)
        box = QHBoxLayout(self)
        box.setContentsMargins(0, 0, 0, 0)
        box.setSpacing(3)
        for each in self.views.values():
            each.setCheckable(True)
            box.addWidget(button(each))
        box.addWidget(self.region)
        box.addWidget(self.station)
        view.scope_changed.connect(self._follow)
        self._follow(view.scope)

    def _near(self) -> str:
        selection = self._desk.selection
        if self._desk.layout.drawn and (near := self._view.place_near_cursor()):
            return near
        if station := self._desk.layout.place_of.get(selection.circuit or "") or selection.station:
            return station
        areas = [area for area in self._desk.layout.railway.areas if area.name in self._wall.areas]
        return areas[0].places[0] if areas and isinstance(self._view.scope, Wall) else self.station.key

    def _go(self, scope: Scope) -> None:
        self._view.set_scope(scope)
        self._follow(self._view.scope)
        self._view.setFocus()

    def _choose_station(self) -> None:
        code = self.station.key
        self._view.set_scope(Detail(code) if isinstance(self._view.scope, Detail) else Overview(code))

    def _follow(self, scope: Scope) -> None:
        for kind, each in self.views.items():
            each.setChecked(isinstance(scope, kind))
        self.region.setHidden(not isinstance(scope, Wall))
        self.station.setHidden(isinstance(scope, Wall))
        if isinstance(scope, Wall):
            self._wall = scope
            self.region.choose(scope.areas[0] if scope.areas else "")
        elif scope.place:
            self.station.choose(scope.place)
