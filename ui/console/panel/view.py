"""The schematic as a widget. It sends no commands: it only says what was pointed at."""

from __future__ import annotations

from collections.abc import Iterable

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QGraphicsView, QWidget

from ui.console.panel.targets import Scope, Target
from ui.console.state import DeskState


class PanelView(QGraphicsView):
    picked = Signal(object)  # Target: a click, or Enter on the keyboard cursor.
    activated = Signal(object)  # Target: a double click, or Ctrl+Enter.
    menu_requested = Signal(object, QPoint)  # Target, and the global position for its menu.
    dismissed = Signal()  # Escape, or a click on nothing.
    scope_changed = Signal(object)  # Scope

    def __init__(self, state: DeskState, scope: Scope, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.state = state
        self.scope = scope
        self.cursor_target: Target | None = None

    def set_scope(self, scope: Scope) -> None:
        self.scope = scope
        self.scope_changed.emit(scope)

    def step(self, stations: int) -> None:
        """Move an overview or a detail along the line. PageUp and PageDown do the same."""

    def show_place(self, place: str) -> bool:
        """Bring a place into view and put the cursor on it, moving the scope if need be. False if there is none."""
        return False

    def show_train(self, number: str) -> bool:
        return False

    def show_element(self, element: str) -> bool:
        return False

    def highlight(self, elements: Iterable[str] = (), trains: Iterable[str] = ()) -> None:
        """Mark what is in the way. With no arguments, clear the marks."""

    def preview(self, route_ids: Iterable[str] = ()) -> None:
        """Trace routes that are not yet set."""

    def mark_entrance(self, signal: str | None, exits: Iterable[str] | None = None) -> None:
        """Mark a chosen entrance and its exits (signals, tracks or lines): by default, where its routes lead."""

    def fit(self) -> None: ...

    def zoom_in(self) -> None: ...

    def zoom_out(self) -> None: ...

    def retranslate(self) -> None: ...

    def hold_flash(self, held: bool = True) -> None:
        """Keep everything that flashes lit, as for a screenshot."""

    def position_of(self, target: Target) -> QPoint | None:
        """Scroll a target into view and say where it is in `viewport()`. None if this scope does not draw it."""
        return None
