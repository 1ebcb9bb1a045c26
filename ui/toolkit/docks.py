"""Panels that dock, float to another monitor, and are remembered."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QByteArray, QObject, QSettings, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from ctc.base.text import Text
from ui.toolkit.widgets import action
from ui.toolkit.wording import worded

Area = Qt.DockWidgetArea
ARRANGEMENT_VERSION = 1
LEAST_TALL_LINES = 19


class Dock(QDockWidget):
    """Its content is built when it is first wanted, so a screen that nobody opens costs nothing.

    A `tall` one takes more height while it is in front, and then gives it back. One that is `apart` is not a tab.
    """

    def __init__(
        self,
        name: str,
        title: Text,
        home: Area,
        build: Callable[[], QWidget],
        shortcut: str = "",
        *,
        tall: bool = False,
        apart: bool = False,
    ) -> None:
        super().__init__()
        self.setObjectName(name)
        worded(self, self.setWindowTitle, title)
        self.home, self.tall, self.apart = home, tall, apart
        self._build = build
        self.summon = action(self, f"show_{name}", title, self._focus, shortcut)

    @property
    def content(self) -> QWidget:
        if (made := self.widget()) is None:
            made = self._build()
            if self.tall:  # Or it would hold the foot up from behind another tab.
                made.setMinimumHeight(6 * self.fontMetrics().height())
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


def usual_sizes(window: QMainWindow) -> tuple[int, int]:
    """The width of the docks at the side, and the height of those at the foot."""
    digit, line = window.fontMetrics().horizontalAdvance("0"), window.fontMetrics().height()
    return min(max(window.width() // 5, 52 * digit), 60 * digit), max(window.height() // 6, 25 * line // 2)


def arrange(window: QMainWindow, docks: Sequence[Dock], shown: Sequence[Dock]) -> None:
    """The usual arrangement: each dock is a tab in its home area, and the first of each area is in front."""
    window.setTabPosition(Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
    for corner in (Qt.Corner.TopRightCorner, Qt.Corner.BottomRightCorner):
        window.setCorner(corner, Area.RightDockWidgetArea)
    first: dict[Area, Dock] = {}
    for dock in docks:
        window.removeDockWidget(dock)
    for dock in docks:
        window.addDockWidget(dock.home, dock)
        dock.setFloating(False)
        if not dock.apart and first.setdefault(dock.home, dock) is not dock:
            window.tabifyDockWidget(first[dock.home], dock)
    for dock in docks:
        dock.setVisible(dock in shown)
    for dock in first.values():
        dock.raise_()
    width, height = usual_sizes(window)
    window.resizeDocks([first[Area.RightDockWidgetArea]], [width], Qt.Orientation.Horizontal)
    window.resizeDocks([first[Area.BottomDockWidgetArea]], [height], Qt.Orientation.Vertical)
    for dock in docks:
        if dock.apart and dock in shown:
            wanted = dock.content.sizeHint().height() + 3 * window.fontMetrics().height() // 2
            sizes = [wanted, window.height() - wanted]
            window.resizeDocks([dock, first[dock.home]], sizes, Qt.Orientation.Vertical)


class Headroom(QObject):
    """Raises the foot of a window while a tall dock is in front there, and afterwards puts it back as it was."""

    def __init__(self, window: QMainWindow, docks: Iterable[Dock]) -> None:
        super().__init__(window)
        self._window, self._docks = window, list(docks)
        self._before: int | None = None
        self._tall: Dock | None = None
        self._covered: Dock | None = None
        # Once the tabs have come to rest: in passing from one tall dock to another, neither is in front.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._adjust)
        for dock in self._docks:
            dock.visibilityChanged.connect(lambda _: self._soon.start())

    def give_back(self) -> None:
        if self._before is not None and (front := self._in_front()):
            self._window.resizeDocks(front[:1], [self._before], Qt.Orientation.Vertical)
            self._before = None

    def _in_front(self) -> list[Dock]:
        at_foot = (dock for dock in self._docks if self._window.dockWidgetArea(dock) is Area.BottomDockWidgetArea)
        return [dock for dock in at_foot if not dock.isFloating() and not dock.visibleRegion().isEmpty()]

    def _adjust(self) -> None:
        window, front = self._window, self._in_front()
        was, self._tall = self._tall, next((dock for dock in front if dock.tall), None)
        if self._tall is None:
            self.give_back()
            if was and was.isHidden() and self._covered:
                self._covered.raise_()
            else:
                self._covered = next(iter(front), None)
        elif self._before is None:
            self._before = window.height() - self._tall.y()  # With its tabs, as `resizeDocks` counts it.
            wanted = max(window.height() * 3 // 8, LEAST_TALL_LINES * window.fontMetrics().height())
            window.resizeDocks([self._tall], [max(self._before, wanted)], Qt.Orientation.Vertical)


def save_arrangement(window: QMainWindow, settings: QSettings) -> None:
    settings.setValue("geometry", window.saveGeometry())
    settings.setValue("docks", window.saveState(ARRANGEMENT_VERSION))


def restore_arrangement(window: QMainWindow, settings: QSettings, *, geometry: bool) -> bool:
    shape, docks = settings.value("geometry"), settings.value("docks")
    if geometry and isinstance(shape, QByteArray):
        window.restoreGeometry(shape)
    return isinstance(docks, QByteArray) and window.restoreState(docks, ARRANGEMENT_VERSION)
