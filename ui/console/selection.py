"""The one thing that the menus and shortcuts act on, wherever it was chosen."""

from __future__ import annotations

from dataclasses import astuple

from PySide6.QtCore import QObject, QPoint, Signal

from ctc.base.text import Text, say
from ctc.layout.layout import Layout
from ctc.model.messages import IndicationKind, State
from ui.console import terms
from ui.console.panel.targets import Kind, Target
from ui.console.state import DeskState


class Selection(QObject):
    changed = Signal(object)  # Target
    sought = Signal(object)  # Target: bring it into view.
    menu_wanted = Signal(QPoint)

    def __init__(self, state: DeskState) -> None:
        super().__init__(state)
        self._state = state
        self.target: Target | None = None

    def select(self, target: Target | None) -> None:
        if target is not None and (self.target is None or astuple(target) != astuple(self.target)):
            self.target = target
            self.changed.emit(target)

    def seek(self, target: Target | None) -> None:
        if target is not None:
            self.sought.emit(target)
            self.select(target)

    def open_menu(self, target: Target | None, at: QPoint) -> None:
        if target is not None:
            self.select(target)
            self.menu_wanted.emit(at)

    def id_of(self, kind: Kind) -> str | None:
        return self.target.id if self.target and self.target.kind is kind else None

    @property
    def window(self) -> str | None:
        """The selected window, or that of the selected train or station track."""
        layout = self._state.layout
        if train := self._state.trains.get(self.id_of(Kind.TRAIN) or ""):
            return train.window
        if track := layout.tracks.get(self.id_of(Kind.TRACK) or ""):
            return layout.window_of[track.circuit].id if track.circuit in layout.window_of else None
        return self.id_of(Kind.WINDOW)

    @property
    def segment(self) -> str | None:
        """The selected station track or line, or the one that the selected window or train is on."""
        window = self._state.layout.windows.get(self.window or "")
        return window.segment if window else self.id_of(Kind.TRACK) or self.id_of(Kind.LINE)

    @property
    def circuit(self) -> str | None:
        """The track circuit that was clicked, or the one that whatever is selected stands on."""
        layout, target = self._state.layout, self.target
        if target is None:
            return None
        if target.circuit:
            return target.circuit
        if window := layout.windows.get(self.window or ""):
            train = self._state.trains.get(self.id_of(Kind.TRAIN) or "")
            front_first = window.circuits[::-1] if train and train.forward else window.circuits
            occupied = (each for each in front_first if self._state.lamp(IndicationKind.TRACK, each) is State.OCCUPIED)
            return next(occupied, front_first[0])
        if line := layout.lines.get(target.id):
            return line.blocks[0].circuit
        if signal := layout.signals.get(target.id):
            return signal.rear
        on_a_circuit = (layout.tracks, layout.points, layout.crossings, layout.anemometers, layout.electric_locks)
        return next((group[target.id].circuit for group in on_a_circuit if target.id in group), None)

    @property
    def station(self) -> str | None:
        """The controlled place that works whatever is selected."""
        if self.target is None or (self.target.kind is Kind.TRAIN and self.segment is None):
            return None
        layout = self._state.layout
        tracks = layout.tracks_at.get(self.target.id)
        return layout.place_of.get(self.segment or self.target.id) or (tracks[0].place if tracks else None)


def describe(layout: Layout, target: Target) -> Text:
    if target.kind is Kind.TRAIN:
        return say("train {number}", number=target.id)
    return terms.window(layout, target.id) if target.kind is Kind.WINDOW else layout.describe(target.id)


def target_of(layout: Layout, element: str) -> Target | None:
    """What stands for an element on the panel. One that cannot be pointed at is represented by its nearest."""
    circuit = ""
    if element in layout.routes:
        element = layout.routes[element].entrance
    elif element in layout.segment_of:
        element, circuit = layout.segment_of[element].id, element
    elif element in layout.catenary:
        return target_of(layout, layout.catenary[element].circuits[0])
    for kind, group in (
        (Kind.PLACE, layout.railway.places),
        (Kind.SIGNAL, layout.signals),
        (Kind.POINTS, layout.points),
        (Kind.TRACK, layout.tracks),
        (Kind.LINE, layout.lines),
        (Kind.CROSSING, layout.crossings),
        (Kind.ANEMOMETER, layout.anemometers),
        (Kind.ELECTRIC_LOCK, layout.electric_locks),
    ):
        if element in group:
            return Target(kind, element, circuit)
    return Target(Kind.PLACE, layout.place_of[element]) if element in layout.place_of else None
