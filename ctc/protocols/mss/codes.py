"""Our own numbers, for the fields that the standard leaves to the user (用户自定义)."""

from __future__ import annotations

import struct

from ctc.layout.layout import Layout
from ctc.model.alarms import AlarmKind
from ctc.model.messages import IndicationKind, State
from ctc.protocols.tid.codes import FAULTS

ALARM_TYPES = {
    **FAULTS,  # Equipment has the same codes as in the TID feed.
    AlarmKind.DELAY: 0x01,
    AlarmKind.WRONG_DIRECTION: 0x02,
    AlarmKind.OUT_OF_AREA: 0x03,
    AlarmKind.OVERDUE: 0x04,
    AlarmKind.NOT_APPEARED: 0x05,
    AlarmKind.HELD: 0x06,
    AlarmKind.DEADLOCK: 0x07,
    AlarmKind.TIMETABLE: 0x08,
    AlarmKind.NO_ANSWER: 0x13,
    AlarmKind.JOURNAL: 0x14,
    AlarmKind.RESTART: 0x15,
    AlarmKind.OPTIMISER: 0x16,
    AlarmKind.POINT_MACHINE: 0x51,
    AlarmKind.MAINTENANCE: 0x52,
    AlarmKind.EMERGENCY: 0x61,
    AlarmKind.INTERCOM: 0x62,
    AlarmKind.RADIO: 0x63,
    AlarmKind.RADIO_GATEWAY: 0x64,
}
OTHER_ALARM = 0xFF
LAMPS = {lamp: code for code, lamp in enumerate(IndicationKind, 1)}
STATES = {state: code for code, state in enumerate(State)}

_LAMP = struct.Struct(">IBB")


class Devices:
    """Numbers a railway's places and elements from 1, in the order of their ids. The centre itself is 0."""

    def __init__(self, layout: Layout) -> None:
        self.ids = dict(enumerate(sorted({*layout.place_of, *layout.railway.places}), 1))
        self.numbers = {element: number for number, element in self.ids.items()}

    def lamp(self, lamp: IndicationKind, element: str, state: State) -> bytes:
        return _LAMP.pack(self.numbers.get(element, 0), LAMPS[lamp], STATES[state])


def version_number(version: str) -> int:
    """A byte each for the first three parts of `1.2.3`."""
    parts = [int(part) % 256 if part.isdecimal() else 0 for part in [*version.split("."), "", ""][:3]]
    return int.from_bytes(parts)
