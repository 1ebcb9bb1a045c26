"""Panels that dock, float to another monitor, and are remembered."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from ctc.base.text import Text
from ui.toolkit.widgets import action
from ui.toolkit.wording import worded

Area = Qt.DockWidgetArea
ARRANGEMENT_VERSION = 1


class Dock(QDockWidget):
    """Its content is built when it is first wanted, so a screen that nobody opens costs nothing."""

    def __init__(self, name: str, title: Text, home: Area, build: Callable[[], QWidget], shortcut: str = "") -> None:
        super().__init__()
        self.setObjectName(name)
        worded(self, self.setWindowTitle, title)
        self.home = home
        self._build = build
        self.summon = action(self, f"show_{name}", title, self._focus, shortcut)

    @property
    def content(self) -> QWidget:
        if (made := self.widget()) is None:
            made = self._build()
            self.setWidget(made)
            made.show()
        return made

    def showEvent(self, event: QShowEvent) -> None:
        self.content.show()
        super().showEvent(event)

    def bring_forward(self) -> None:
        self.show()
        self.raise_()

    def _focus(self) -> None:
        self.bring_forward()
        self.activateWindow()
        self.content.setFocus(Qt.FocusReason.ShortcutFocusReason)


def arrange(window: QMainWindow, docks: Sequence[Dock], shown: Sequence[Dock]) -> None:
    """The usual arrangement: each dock is a tab in its home area, and the first of each area is in front."""
    window.setTabPosition(Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
    window.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
    first: dict[Area, Dock] = {}
    for dock in docks:
        window.removeDockWidget(dock)
    for dock in docks:
        window.addDockWidget(dock.home, dock)
        dock.setFloating(False)
        if first.setdefault(dock.home, dock) is not dock:
            window.tabifyDockWidget(first[dock.home], dock)
    for dock in docks:
        dock.setVisible(dock in shown)
    for dock in first.values():
        dock.raise_()
    digit, line = window.fontMetrics().horizontalAdvance("0"), window.fontMetrics().height()
    width = min(max(window.width() // 5, 52 * digit), 60 * digit)
    window.resizeDocks([first[Area.RightDockWidgetArea]], [width], Qt.Orientation.Horizontal)
    window.resizeDocks(
        [first[Area.BottomDockWidgetArea]], [max(window.height() // 6, 9 * line)], Qt.Orientation.Vertical
    )


def save_arrangement(window: QMainWindow, settings: QSettings) -> None:
    settings.setValue("geometry", window.saveGeometry())
    settings.setValue("docks", window.saveState(ARRANGEMENT_VERSION))


def restore_arrangement(window: QMainWindow, settings: QSettings, *, geometry: bool) -> bool:
    shape, docks = settings.value("geometry"), settings.value("docks")
    if geometry and isinstance(shape, QByteArray):
        window.restoreGeometry(shape)
    return isinstance(docks, QByteArray) and window.restoreState(docks, ARRANGEMENT_VERSION)
