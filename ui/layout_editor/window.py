"""The layout editor's window. It puts the parts together."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QColor, QShowEvent
from PySide6.QtWidgets import (
    QFileDialog,
    QListWidget,
    QMainWindow,
    QMessageBox,
    QSplitter,
    QToolBar,
    QToolButton,
    QWidget,
)

from ctc.base.problems import BadInput
from ctc.base.text import Text, say
from ctc.layout.drawing import schematic
from ctc.layout.graph import TrackGraph
from ui.language.words import render, sentence, tr
from ui.layout_editor.canvas import Canvas
from ui.layout_editor.document import Document, blank_graph
from ui.layout_editor.edits import equipment
from ui.layout_editor.edits.geometry import CannotEdit, Kind
from ui.layout_editor.inspector import Inspector
from ui.layout_editor.opening import SUFFIX, open_graph
from ui.layout_editor.tools import STATIONS, TOOLS, Tool
from ui.layout_editor.trying import TrialBar
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, action, menu, stack
from ui.toolkit.wording import keep_worded, worded

USUAL_SIZE = (1366, 768)
Answer = QMessageBox.StandardButton


class LayoutEditor(QMainWindow):
    def __init__(self, graph: TrackGraph, path: Path | None = None, note: Text | None = None) -> None:
        super().__init__()
        self.document = document = Document(graph, path, self)
        self.canvas, self.inspector, self.mistakes = Canvas(document), Inspector(document), QListWidget()
        self.trial, self.remark, self._counts = (
            TrialBar(document, self.canvas),
            Label(wrap=True),
            Label(tone=Tone.QUIET),
        )
        self._fitted = False
        self.tools = {name: self._tool(name, tool) for name, tool in (TOOLS | STATIONS).items()}
        group = QActionGroup(self)
        for each in self.tools.values():
            group.addAction(each)
        self._make_menus()
        self._assemble()
        document.remarked.connect(self.remark.tell)
        document.changed.connect(self._follow)
        document.history.cleanChanged.connect(self._entitle)
        self.mistakes.currentRowChanged.connect(self._seek_mistake)
        self.tools["select" if graph.links else "track"].trigger()
        keep_worded(self, self._follow)
        if note:
            self.remark.tell(note, Tone.NOTE)
        self.resize(*USUAL_SIZE)

    def showEvent(self, event: QShowEvent) -> None:
        if not self._fitted:
            self._fitted = True
            self.canvas.setFocus()
            QTimer.singleShot(0, self, self.canvas.fit)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self._may_leave())

    def _tool(self, name: str, tool: Tool) -> QAction:
        def take_up() -> None:
            self.canvas.take_up(tool)
            self.canvas.setFocus()
            self.remark.tell(tool.hint, Tone.QUIET)

        made = action(self, name, tool.name, take_up, tool.key)
        made.setCheckable(True)
        return made

    def _edit(self, name: str, label: Text, change: Callable[[TrackGraph], object], key: str = "") -> QAction:
        return action(self, name, label, partial(self.document.edit, label, change), key)

    def _make_menus(self) -> None:
        document, history = self.document, self.document.history
        undo = action(self, "undo", say("Undo"), history.undo, "Ctrl+Z")
        redo = action(self, "redo", say("Redo"), history.redo, "Ctrl+Shift+Z")
        for each, able in ((undo, history.canUndoChanged), (redo, history.canRedoChanged)):
            each.setEnabled(False)
            able.connect(each.setEnabled)
        files = [
            action(self, "new", say("New"), self._new, "Ctrl+N"),
            action(self, "open", say("Open…"), self._open, "Ctrl+O"),
            action(self, "save", say("Save"), self._save, "Ctrl+S"),
            action(self, "save_as", say("Save as…"), self._save_as, "Ctrl+Shift+S"),
        ]
        edits = [
            self._edit("delete", say("Delete"), lambda graph: equipment.remove(graph, document.selection), "Delete"),
            self._edit("turn", say("Turn the signal round"), self._turn, "R"),
            self._edit("swap", say("Swap normal and reverse"), self._swap),
            self._edit("derive_routes", say("Derive routes from the track"), self._forget_routes),
            action(self, "redraw", say("Redraw automatically"), self._redraw),
        ]
        self.addAction(action(self, "put_down", say("Select"), self.tools["select"].trigger, "Esc"))
        views = [
            action(self, "zoom_in", say("Zoom in"), self.canvas.zoom_in, "Ctrl++"),
            action(self, "zoom_out", say("Zoom out"), self.canvas.zoom_out, "Ctrl+-"),
            action(self, "fit", say("Show everything"), self.canvas.fit, "Ctrl+0"),
        ]
        tools, stations = ([self.tools[name] for name in names] for names in (TOOLS, STATIONS))
        for made in (
            menu(self, say("File"), files, [action(self, "quit", say("Quit"), self.close, "Ctrl+Q")]),
            menu(self, say("Edit"), [undo, redo], edits),
            menu(self, say("Draw"), tools, stations, [self.trial.start]),
            menu(self, say("View"), views),
        ):
            self.menuBar().addMenu(made)
        bar, templates = QToolBar(self, movable=False), QToolButton()
        worded(templates, templates.setText, say("Station from a template"))
        templates.setMenu(menu(templates, say("Station from a template"), stations))
        templates.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        bar.addActions(tools)
        bar.addWidget(templates)
        for strip in (bar, self.trial):
            strip.toggleViewAction().setVisible(False)
            self.addToolBar(strip)

    def _assemble(self) -> None:
        side, centre, splitter = QWidget(), QWidget(), QSplitter(childrenCollapsible=False)
        heading = Label(say("Mistakes"))
        heading.enlarge(1.1)
        worded(self.mistakes, self.mistakes.setAccessibleName, say("Mistakes"))
        self.mistakes.setWordWrap(True)
        self.mistakes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        stack(side, self.inspector, heading, self.mistakes, self._counts).setStretchFactor(self.mistakes, 1)
        side.setMinimumWidth(42 * self.fontMetrics().horizontalAdvance("0"))
        self.remark.setMinimumHeight(2 * self.fontMetrics().height() + 2)
        stack(centre, self.canvas, self.remark).setStretchFactor(self.canvas, 1)
        splitter.addWidget(centre)
        splitter.addWidget(side)
        splitter.setStretchFactor(0, 1)
        self.setCentralWidget(splitter)

    def _follow(self) -> None:
        document, layout = self.document, self.document.layout
        self.remark.tell(self.canvas.tool.hint, Tone.QUIET)
        self.mistakes.blockSignals(True)
        self.mistakes.clear()
        for row, mistake in enumerate(document.mistakes):
            tone = Tone.BAD if mistake.grave else Tone.WARN
            self.mistakes.addItem(f"{tone.mark} {sentence(mistake.text)}")
            self.mistakes.item(row).setForeground(QColor(tone.colour))
        self.mistakes.blockSignals(False)
        counts = say(
            "Points: {points}. Signals: {signals}. Routes: {routes}.",
            points=len(document.graph.points),
            signals=len(document.graph.signals),
            routes=len(layout.routes) if layout else "?",
        )
        self._counts.tell(counts)
        self._entitle()

    def _entitle(self) -> None:
        document = self.document
        title = say(
            "{file} – meetpass layout editor", file=document.path.name if document.path else document.graph.name
        )
        self.setWindowTitle(f"{'• ' * (not document.history.isClean())}{render(title)}")

    def _seek_mistake(self, row: int) -> None:
        if row >= 0 and (thing := self.document.mistakes[row].thing):
            self.document.select([thing])
            self.canvas.reveal(thing)

    def _chosen(self, kind: Kind) -> list[str]:
        return [thing.id for thing in self.document.selection if thing.kind is kind]

    def _turn(self, graph: TrackGraph) -> None:
        if not (signals := self._chosen(Kind.SIGNAL)):
            raise CannotEdit(say("Select a signal first."))
        for key in signals:
            equipment.turn_signal(graph, key)

    def _swap(self, graph: TrackGraph) -> None:
        if not (chosen := [each.id for each in graph.points.values() if each.node in self._chosen(Kind.NODE)]):
            raise CannotEdit(say("Select points first."))
        for key in chosen:
            equipment.swap_legs(graph, key)

    def _forget_routes(self, graph: TrackGraph) -> None:
        """Those of the selected signals, or else all."""
        signals = self._chosen(Kind.SIGNAL)
        graph.routes = [route for route in graph.routes if signals and route.entrance not in signals]

    def _redraw(self) -> None:
        self.document.edit(say("Redraw automatically"), lambda graph: vars(graph).update(vars(schematic(graph))))
        self.canvas.fit()

    def _may_leave(self) -> bool:
        self.canvas.setFocus()  # What has been typed is taken in first.
        if self.document.history.isClean():
            return True
        question = sentence(say("Save the changes to {plan}?", plan=self.document.graph.name))
        box = QMessageBox(
            QMessageBox.Icon.Question, "meetpass", question, Answer.Save | Answer.Discard | Answer.Cancel, self
        )
        box.setTextFormat(Qt.TextFormat.PlainText)
        answer = box.exec()
        return self._save() if answer == Answer.Save else answer == Answer.Discard

    def _new(self) -> None:
        if self._may_leave():
            self.document.open(blank_graph(tr("New railway")), None)
            self.canvas.fit()

    def _open(self) -> None:
        if self._may_leave() and (name := QFileDialog.getOpenFileName(self, tr("Open…"))[0]):
            try:
                graph, path, note = open_graph(Path(name))
                self.document.open(graph, path)
                self.remark.tell(note, Tone.NOTE)
            except BadInput as bad:
                self.remark.tell(say("{words}", words=str(bad.problems[0])), Tone.BAD)
            self.canvas.fit()

    def _save(self) -> bool:
        self.canvas.setFocus()
        return self.document.save(self.document.path) if self.document.path else self._save_as()

    def _save_as(self) -> bool:
        kind = tr("Layout file")
        dialog = QFileDialog(self, tr("Save as…"), filter=f"{kind} (*{SUFFIX})", defaultSuffix=SUFFIX[1:])
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        saved = bool(dialog.exec()) and self.document.save(Path(dialog.selectedFiles()[0]))
        self._entitle()
        return saved
