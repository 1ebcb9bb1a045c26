"""The Help menu: how to read the graph, every key, and the version."""

from __future__ import annotations

from functools import partial
from importlib.metadata import version

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QMainWindow, QMenu, QWidget

from ctc.base.text import Text, say
from ui.language.words import render
from ui.toolkit.shortcuts import ShortcutSheet
from ui.toolkit.widgets import Label, action, menu, stack

GRAPH_KEYS = (
    ("← ↑ → ↓", say("Move over the graph")),
    ("+  −", say("Show less or more time")),
    ("Esc", say("Abandon a drag")),
)
GUIDE = (
    say("Time runs across and the stations run down. Each sloping line is a train, in the colour of its class."),
    say("A shaded band is single track, where opposing trains can pass only at a station."),
    say("A ring is where a train starts, and a bar where it ends. A small digit is the last of a stop's minute."),
    say("A red patch is a conflict. Choose it to see the suggested fix as a dotted line."),
    say("Click a train to choose it, and then drag it to another time. Drag its square at a stop to change the dwell."),
    say("Drag the paper to move over it. Ctrl and the wheel zoom the time, and with Shift the distance."),
    say("Click a station's name to see its tracks under the graph."),
)


def help_menu(window: QMainWindow) -> QMenu:
    guide = action(window, "graph_help", say("Reading and using the graph"), partial(_show_guide, window))
    keys = action(window, "keys", say("Keys"), partial(_show_keys, window), "F1")
    return menu(window, say("&Help"), (guide, keys), (action(window, "about", say("About"), partial(_about, window)),))


def _show(window: QWidget, title: Text, *parts: QWidget) -> QDialog:
    sheet = QDialog(window)
    sheet.setWindowTitle(render(title))
    sheet.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    sheet.setMinimumWidth(520)
    box = stack(sheet, *parts)
    box.setContentsMargins(14, 14, 14, 14)
    box.setSpacing(10)
    sheet.show()
    return sheet


def _show_guide(window: QMainWindow) -> None:
    _show(window, say("Reading and using the graph"), *(Label(line, wrap=True) for line in GUIDE))


def _show_keys(window: QMainWindow) -> None:
    _show(window, say("Keys"), ShortcutSheet(window.menuBar(), GRAPH_KEYS)).resize(520, 640)


def _about(window: QMainWindow) -> None:
    _show(window, say("About"), Label(say("The timetable editor of meetpass {version}", version=version("meetpass"))))
