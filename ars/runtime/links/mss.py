"""Makes the ATS's reports to an MSS (T/CAMET 04011.7, chapter 9) from what a desk is shown. It has no I/O.

The standard leaves the contents of station state and operation records to the user. docs/protocols/mss.md has ours.
"""

from __future__ import annotations

import struct
from collections import defaultdict
from collections.abc import Iterator

import msgspec

from ars.desk.commands import Answer, Caller, Command, Outcome
from ars.desk.views import Progress, Update
from ctc.layout.layout import Layout
from ctc.model.alarms import Alarm, Topic
from ctc.model.messages import IndicationKind
from ctc.protocols.mss.codes import ALARM_TYPES, OTHER_ALARM, Devices
from ctc.protocols.mss.messages.ats import AtsAlarm, AtsAlarms, AtsOperations, AtsStation, Operation
from ctc.protocols.mss.messages.base import Message

MOST_ALARMS = 1100  # As many as the longest frame holds. The most severe come first.
ITEMS_A_FRAME = 200
LONGEST_RECORD = 1200
LONGEST_NAME = 32
OPERATION_TYPES = {Outcome.ACCEPTED: 1, Outcome.REFUSED: 2, Outcome.CONFIRM: 3}

_PLACE = struct.Struct(">II")
_TRAIN = struct.Struct(">IBhB")


class AtsReports:
    """Give it every `Update`. `number` is the centre's ATS_ID."""

    def __init__(self, layout: Layout, number: int) -> None:
        self._layout, self._number, self._devices = layout, number, Devices(layout)
        self._lamps: dict[str, dict[tuple[IndicationKind, str], bytes]] = defaultdict(dict)
        self._power: dict[str, dict[str, bytes]] = defaultdict(dict)
        self._trains: dict[str, dict[str, bytes]] = defaultdict(dict)
        self._place_of_train: dict[str, str] = {}
        self._alarms: dict[int, Alarm] = {}
        self._time_s: float | None = None

    def update(self, update: Update) -> None:
        layout, devices, self._time_s = self._layout, self._devices, update.time_s
        for each in update.indications:
            place, item = layout.place_of.get(each.element, ""), devices.lamp(each.lamp, each.element, each.state)
            if each.lamp is IndicationKind.POWER:
                self._power[place][each.element] = item
            else:
                self._lamps[place][each.lamp, each.element] = item
        for number in (*update.removed, *(train.number for train in update.trains)):
            if number in self._place_of_train:
                del self._trains[self._place_of_train.pop(number)][number]
        for train in update.trains:
            if train.progress is Progress.RUNNING and train.window:
                segment, name = layout.windows[train.window].segment, train.number.encode()[:LONGEST_NAME]
                place = self._place_of_train[train.number] = layout.place_of[segment]
                late_s = max(-0x8000, min(train.late_s, 0x7FFF))
                fixed = _TRAIN.pack(devices.numbers[segment], 1 if train.forward else 2, late_s, len(name))
                self._trains[place][train.number] = fixed + name
        for alarm in update.alarms:
            if alarm.active:
                self._alarms[alarm.id] = alarm
            else:
                self._alarms.pop(alarm.id, None)

    def cycle(self) -> Iterator[Message]:
        """Each frame is made as it is asked for. There are none before the first update, when nothing is known."""
        if self._time_s is None:
            return
        alarms = sorted(self._alarms.values(), key=lambda alarm: (-alarm.severity, alarm.id))[:MOST_ALARMS]
        yield AtsAlarms(alarms=tuple(map(self._alarm, alarms)))
        for place in self._layout.interlockings:
            which = _PLACE.pack(self._devices.numbers[place], max(0, int(self._time_s)))
            lamps, trains, power = (list(items[place].values()) for items in (self._lamps, self._trains, self._power))
            for start in range(0, max(1, len(lamps), len(trains), len(power)), ITEMS_A_FRAME):
                part = slice(start, start + ITEMS_A_FRAME)
                yield AtsStation(
                    state=b"".join(lamps[part]),
                    synchronisation=which,
                    trains=b"".join(trains[part]),
                    power=b"".join(power[part]),
                )

    def operation(self, command: Command, caller: Caller, answer: Answer) -> AtsOperations:
        who = {"operator": caller.operator[:LONGEST_NAME], "desk": caller.desk[:LONGEST_NAME]}
        if len(record := msgspec.json.encode({**who, "command": command})) > LONGEST_RECORD:
            record = msgspec.json.encode({**who, "command": {"type": type(command).__name__}})
        return AtsOperations(records=(Operation(self._number, OPERATION_TYPES[answer.outcome], record),))

    def _alarm(self, alarm: Alarm) -> AtsAlarm:
        numbers, of_train = self._devices.numbers, alarm.topic is Topic.TRAFFIC
        device = (0 if of_train else numbers.get(alarm.subject)) or numbers.get(alarm.place, 0)
        train = int(alarm.subject) if of_train and alarm.subject.isdecimal() and len(alarm.subject) <= 5 else 0
        return AtsAlarm(device, ALARM_TYPES.get(alarm.kind, OTHER_ALARM), train if train <= 0xFFFF else 0)
