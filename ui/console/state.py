"""The GUI thread's copy of what the centre has sent to this desk."""

from __future__ import annotations

from collections import deque

from PySide6.QtCore import QObject, Signal

from ars.desk.views import Decision, Settings, Simulation, TrainView, Update
from ctc.layout.layout import Layout
from ctc.model.alarms import Alarm, AlarmKind
from ctc.model.messages import Control, IndicationKind, State

DECISIONS_KEPT = 2000


class DeskState(QObject):
    """An update is taken in whole before any signal is emitted, so a slot never sees half of one."""

    time_changed = Signal(float)
    lamps_changed = Signal(object)  # A list of (IndicationKind, element).
    controls_changed = Signal(object)  # A list of the controls that began or ceased to wait for an answer.
    trains_changed = Signal(object)  # A list of the numbers that are new or changed.
    trains_removed = Signal(object)  # A list of numbers.
    windows_changed = Signal(object)  # A list of the windows whose trains changed.
    alarms_changed = Signal(object)  # A list of the alarms that are new or changed.
    decisions_added = Signal(object)  # A list of decisions.
    links_heard = Signal(object)  # LinkView: what has passed on the field's wires.
    settings_changed = Signal()
    simulation_changed = Signal()
    stale_changed = Signal(bool)
    forgotten = Signal()  # The alarms and decisions so far are void, and a new snapshot follows.
    updated = Signal()  # After all the others.

    def __init__(self, layout: Layout, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.layout = layout
        self.time_s = 0.0
        self.trains: dict[str, TrainView] = {}
        self.alarms: dict[int, Alarm] = {}
        self.alarm_ids: dict[tuple[AlarmKind, str], int] = {}  # By kind and subject.
        self.decisions: deque[Decision] = deque(maxlen=DECISIONS_KEPT)
        self.settings = Settings()
        self.controls: tuple[Control, ...] = ()
        self.simulation: Simulation | None = None
        self._lamps: dict[tuple[IndicationKind, str], State] = {}
        self._asked: dict[tuple[IndicationKind, str], State] = {}
        self._in_window: dict[str, set[str]] = {}
        self._stale = False

    @property
    def stale(self) -> bool:
        """Whether the desk has lost touch with the centre. Every lamp then reads UNKNOWN."""
        return self._stale

    @stale.setter
    def stale(self, stale: bool) -> None:
        if stale != self._stale:
            self._stale = stale
            self.stale_changed.emit(stale)

    def lamp(self, lamp: IndicationKind, element: str) -> State:
        return State.UNKNOWN if self._stale else self._lamps.get((lamp, element), State.UNKNOWN)

    def asked(self, lamp: IndicationKind, element: str) -> State | None:
        """The state that a control has asked a lamp to take, while it waits for an answer."""
        return None if self._stale else self._asked.get((lamp, element))

    def trains_in(self, window: str) -> list[TrainView]:
        """The trains in a number window, the one in front first."""
        trains = (self.trains[number] for number in self._in_window.get(window, ()))
        return sorted(trains, key=lambda train: (train.position, train.start_s if train.approach else 0, train.number))

    def forget(self) -> None:
        lamps, self._lamps = list(self._lamps), {}
        self.alarms.clear()
        self.alarm_ids.clear()
        self.decisions.clear()
        self.apply(Update(self.time_s, controls=(), removed=tuple(self.trains), settings=Settings()))
        self.lamps_changed.emit(lamps)
        self.forgotten.emit()

    def apply(self, update: Update) -> None:
        moved_on, self.time_s = update.time_s != self.time_s, update.time_s
        lamps = self._take_lamps(update)
        windows = self._take_trains(update)
        controls: list[Control] = []
        if update.controls is not None:
            controls = list(set(update.controls) ^ set(self.controls))
            self.controls = update.controls
            self._asked = {(control.lamp, control.element): control.state for control in self.controls}
        self.alarms.update((alarm.id, alarm) for alarm in update.alarms)
        self.alarm_ids.update(((alarm.kind, alarm.subject), alarm.id) for alarm in update.alarms)
        self.decisions.extend(update.decisions)
        self.settings = update.settings or self.settings
        self.simulation = update.simulation or self.simulation

        if moved_on:
            self.time_changed.emit(self.time_s)
        for signal, changes in (
            (self.lamps_changed, lamps),
            (self.controls_changed, controls),
            (self.trains_removed, [number for number in update.removed if number not in self.trains]),
            (self.trains_changed, [train.number for train in update.trains]),
            (self.windows_changed, windows),
            (self.alarms_changed, list(update.alarms)),
            (self.decisions_added, list(update.decisions)),
        ):
            if changes:
                signal.emit(changes)
        if update.settings is not None:
            self.settings_changed.emit()
        if update.simulation is not None:
            self.simulation_changed.emit()
        if update.links is not None:
            self.links_heard.emit(update.links)
        self.updated.emit()

    def _take_lamps(self, update: Update) -> list[tuple[IndicationKind, str]]:
        changed = []
        for indication in update.indications:
            key = indication.lamp, indication.element
            if self._lamps.get(key) is not indication.state:
                self._lamps[key] = indication.state
                changed.append(key)
        return changed

    def _take_trains(self, update: Update) -> list[str]:
        windows = set()
        for number in (*update.removed, *(train.number for train in update.trains)):
            before = self.trains.get(number)
            if before is not None and (window := before.window or before.approach):
                self._in_window[window].discard(number)
                windows.add(window)
        for number in update.removed:
            self.trains.pop(number, None)
        for train in {train.number: train for train in update.trains}.values():
            self.trains[train.number] = train
            if window := train.window or train.approach:
                self._in_window.setdefault(window, set()).add(train.number)
                windows.add(window)
        return sorted(windows)
