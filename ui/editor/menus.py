"""The editor's menus and tool bar. Every command is here, with its shortcut."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QToolBar

from ctc.base.text import say
from ui.editor.grid import Grid
from ui.editor.help import help_menu
from ui.language.words import LANGUAGES, tr
from ui.toolkit.widgets import action, menu
from ui.toolkit.wording import keep_worded, set_language

if TYPE_CHECKING:
    from ui.editor.window import EditorWindow


def fill_menus(window: EditorWindow) -> None:
    trains, graph, conflicts, filing = window.commands, window.graph, window.conflicts, window.filing
    undo, redo = _history(window)
    save = action(window, "save", say("Save"), filing.save, "Ctrl+S")
    clipboard = [
        action(window, "cut", say("Cut"), partial(_cut, window), "Ctrl+X"),
        action(window, "copy", say("Copy"), partial(_copy, window), "Ctrl+C"),
        action(window, "paste", say("Paste"), partial(_paste, window), "Ctrl+V"),
        action(window, "erase", say("Delete"), partial(_erase, window), "Del"),
    ]
    changes = [trains.repeat, trains.duplicate, trains.move, trains.earlier, trains.later, trains.shorten, trains.join]
    menus = (
        menu(
            window,
            say("&Plan"),
            (
                action(window, "plans", say("Plans and calendar"), partial(window.tabs.setCurrentIndex, 2), "Ctrl+O"),
                save,
                action(window, "save_as", say("Save as…"), filing.ask_save_as, "Ctrl+Shift+S"),
                window.plans.assign,
                trains.period,
            ),
            (
                action(window, "import", say("Import a timetable…"), window.exchange.ask_import, "Ctrl+I"),
                action(window, "export", say("Export the timetable…"), window.exchange.ask_export, "Ctrl+E"),
            ),
            (graph.export, graph.print),
            (action(window, "quit", say("Quit"), window.close, "Ctrl+Q"),),
        ),
        menu(
            window,
            say("&Edit"),
            (undo, redo),
            clipboard,
            (action(window, "find", say("Find a train"), partial(_find, window), "Ctrl+F"),),
        ),
        menu(
            window,
            say("&Train"),
            (trains.new,),
            changes,
            (trains.days, trains.split),
            (trains.retime, trains.path),
            (trains.delete,),
        ),
        menu(
            window,
            say("&Check"),
            (conflicts.next, conflicts.fix, conflicts.resolve),
            (trains.meets, window.trial.start),
        ),
        menu(
            window,
            say("&View"),
            (
                action(window, "graph", say("Train graph"), partial(window.tabs.setCurrentIndex, 0), "F3"),
                action(window, "patterns", say("Patterns"), partial(window.tabs.setCurrentIndex, 1), "F4"),
                action(window, "possessions", say("Possessions"), partial(window.tabs.setCurrentIndex, 3)),
            ),
            (dock.summon for dock in window.docks.values()),
            (action(window, "panels", say("Hide or show all panels"), partial(_toggle_panels, window), "F11"),),
            (graph.published, graph.stairs),
            (graph.choose_path, *graph.zooms),
            (action(window, "end_comparison", say("End the comparison"), partial(graph.underlay, ())),),
            (
                action(window, code, say("{words}", words=name), partial(set_language, code))
                for code, name in LANGUAGES.items()
            ),
        ),
        help_menu(window),
    )
    graph.print.setShortcut("Ctrl+P")
    for each in menus:
        window.menuBar().addMenu(each)
    for view in (graph.view, window.trains.grid):
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        view.addActions([trains.new, *changes, trains.days, trains.retime, trains.path, trains.delete])

    bar = QToolBar(window, movable=False)
    bar.setObjectName("tools")
    bar.toggleViewAction().setVisible(False)
    bar.addWidget(window.chooser)
    window.day_chooser.appear_in(bar)
    for group in (
        (save, window.plans.assign),
        (undo, redo),
        (trains.new, trains.repeat, trains.path),
        (trains.meets, window.trial.start),
    ):
        bar.addActions(list(group))
        bar.addSeparator()
    window.addToolBar(bar)


def _history(window: EditorWindow) -> tuple[QAction, QAction]:
    group = window.histories
    undo = action(window, "undo", say("Undo"), group.undo, "Ctrl+Z")
    redo = action(window, "redo", say("Redo"), group.redo)
    redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])

    def reword() -> None:
        for command, verb, what in ((undo, tr("Undo"), group.undoText()), (redo, tr("Redo"), group.redoText())):
            command.setEnabled(bool(what))
            command.setIconText(verb)
            command.setText(f"{verb}: {what.replace('&', '&&')}" if what else verb)

    group.undoTextChanged.connect(reword)
    group.redoTextChanged.connect(reword)
    keep_worded(undo, reword)
    return undo, redo


def _cells(window: EditorWindow) -> Grid[object] | None:
    """The sheet whose cells the clipboard works on. In the train list and on the graph, it works on whole trains."""
    focus = QApplication.focusWidget() or window.focusWidget()
    return focus if isinstance(focus, Grid) and focus is not window.trains.grid else None


def _copy(window: EditorWindow) -> None:
    (_cells(window) or window.commands).copy()


def _cut(window: EditorWindow) -> None:
    _copy(window)
    _erase(window)


def _paste(window: EditorWindow) -> None:
    if grid := _cells(window):
        grid.paste()
    elif not window.commands.paste():
        window.exchange.paste()


def _erase(window: EditorWindow) -> None:
    if grid := _cells(window):
        grid.erase()
    elif window.tabs.currentIndex() == 0 or window.trains.grid.hasFocus():
        window.commands.delete.trigger()


def _toggle_panels(window: EditorWindow) -> None:
    shown = any(dock.isVisible() for dock in window.docks.values())
    for dock in window.docks.values():
        dock.setVisible(not shown)


def _find(window: EditorWindow) -> None:
    window.docks["trains"].bring_forward()
    window.trains.search.setFocus()
    window.trains.search.selectAll()
