"""Adds updates together."""

from __future__ import annotations

from collections.abc import Sequence

from msgspec.structs import replace

from ars.desk.views import Decision, Settings, TrainView, Update
from ctc.model.alarms import Alarm
from ctc.model.messages import Control, Indication, IndicationKind


class Changes:
    """One update with the effect of many. If the first is a snapshot, so is their sum."""

    def __init__(self) -> None:
        self.time_s = 0.0
        self.lamps: dict[tuple[IndicationKind, str], Indication] = {}
        self.trains: dict[str, TrainView] = {}
        self.alarms: dict[int, Alarm] = {}
        self.decisions: list[Decision] = []
        self.controls: tuple[Control, ...] | None = None
        self.settings: Settings | None = None
        self._removed: dict[str, None] = {}

    def add(self, update: Update) -> None:
        self.time_s = update.time_s
        for indication in update.indications:
            self.lamps[indication.lamp, indication.element] = indication
        for number in update.removed:
            self.trains.pop(number, None)
            self._removed[number] = None
        for train in update.trains:
            self.trains[train.number] = train
            self._removed.pop(train.number, None)
        for alarm in update.alarms:
            self.alarms[alarm.id] = alarm
        self.decisions += update.decisions
        if update.controls is not None:
            self.controls = update.controls
        self.settings = update.settings or self.settings

    def total(self) -> Update:
        return Update(
            self.time_s,
            tuple(self.lamps.values()),
            self.controls,
            tuple(self.trains.values()),
            tuple(self._removed),
            tuple(self.alarms.values()),
            tuple(self.decisions),
            self.settings,
        )


def added_up(updates: Sequence[Update]) -> Update:
    """Their sum, with the simulation's latest state. Only the last may have `links`, whose frames are told once."""
    if len(updates) == 1:
        return updates[0]
    changes, simulation = Changes(), None
    for update in updates:
        changes.add(update)
        simulation = update.simulation or simulation
    return replace(changes.total(), simulation=simulation, links=updates[-1].links)
