"""Verbs as actions: in the menu bar, under their shortcuts, and in the menu of whatever is right-clicked."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from ctc.base.text import Text, say
from ui.console.controls.routes import RouteSetting, describe_way
from ui.console.controls.verbs import SIGNAL, STATION, Use, Verb
from ui.console.desk import Desk
from ui.console.panel.targets import Kind
from ui.console.selection import describe
from ui.language.words import sentence
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import action, menu

Group = Iterable[Verb]


def _literal(text: Text) -> str:
    """In a menu, one ampersand would mark a mnemonic."""
    return sentence(text).replace("&", "&&")


class VerbMenus(QObject):
    def __init__(self, desk: Desk, routes: RouteSetting, window: QWidget) -> None:
        super().__init__(window)
        self._desk, self._routes, self._window = desk, routes, window
        self._actions: dict[Verb, QAction] = {}
        self._groups: list[tuple[Verb, ...]] = []
        desk.selection.menu_wanted.connect(self._pop_up)

    def actions(self, group: Group) -> list[QAction]:
        verbs = tuple(group)
        if verbs not in self._groups:
            self._groups.append(verbs)
            for verb in verbs:
                made = action(self._window, verb.name, verb.label, partial(self._run, verb), verb.shortcut)
                made.setCheckable(verb.ticked is not None)
                self._actions[verb] = made
        return [self._actions[verb] for verb in verbs]

    def menu(self, title: Text, *groups: Group) -> QMenu:
        return self._watch(menu(self._window, title, *map(self.actions, groups)))

    def _watch(self, shown: QMenu) -> QMenu:
        """Verbs are greyed only while a menu is open, so that a shortcut can say what it needs selected."""
        shown.aboutToShow.connect(self._fit_selection)
        shown.aboutToHide.connect(self._enable_all)
        return shown

    def _use(self, verb: Verb) -> Use | None:
        found = verb.subject.find(self._desk) if verb.subject else ""
        return None if found is None else Use(self._desk, verb, found)

    def _run(self, verb: Verb) -> None:
        if self._desk.bar and not verb.looks:
            self._desk.remark(say("Refused: {cause}", cause=self._desk.bar), Tone.BAD)
        elif use := self._use(verb):
            verb.run(use)
        elif verb.subject:
            self._desk.remark(verb.subject.missing)

    def _fit_selection(self) -> None:
        for verb, each in self._actions.items():
            use = self._use(verb)
            each.setEnabled(use is not None and (verb.looks or self._desk.bar is None))
            each.setChecked(bool(use and verb.ticked and verb.ticked(use)))

    def _enable_all(self) -> None:
        for each in self._actions.values():
            each.setEnabled(True)

    def _pop_up(self, at: QPoint) -> None:
        target, layout = self._desk.selection.target, self._desk.layout
        assert target is not None
        shown = self._watch(QMenu(self._window))
        shown.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        shown.addAction(_literal(describe(layout, target))).setEnabled(False)
        shown.addSeparator()
        if signal := SIGNAL.find(self._desk):
            exits = shown.addMenu(sentence(say("Route to")))
            exits.setEnabled(self._desk.bar is None)
            for route in layout.routes_from.get(signal, ()):
                choice = exits.addAction(_literal(describe_way(layout, (route.id,))))
                choice.triggered.connect(lambda _=False, route=route: self._routes.propose([(route.id,)], route.onto))
        self._fill(shown, target.kind)
        if target.kind not in (Kind.PLACE, Kind.TRAIN) and (station := STATION.find(self._desk)):
            self._fill(shown.addMenu(_literal(layout.describe(station))), Kind.PLACE)
        shown.popup(at)

    def _fill(self, shown: QMenu, kind: Kind) -> None:
        for group in self._groups:
            fitting = [verb for verb in group if verb.subject and kind in verb.subject.menus and self._use(verb)]
            shown.addActions([self._actions[verb] for verb in fitting])
            shown.addSeparator()
