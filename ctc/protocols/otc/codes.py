"""The error table (2.2.1), the equipment table (3.2), and the meaning of the status and alarm bits."""

from __future__ import annotations

from collections.abc import Container, Sequence
from enum import IntEnum

from ctc.base.text import Text, say
from ctc.protocols.otc.packets import EmergencyAlarm, TrainStatus

PANELS, DISPLAYS, INTERCOMS = range(5, 7), range(11, 35), range(41, 53)


class Error(IntEnum):
    SUCCESS = 0
    UNDEFINE_ERROR = 1
    USER_MANUALLY_CANCEL_SI_OCC_TALK = 2
    INVALID_PI_PARAMETER_FROM_CMFT = 3
    INVALID_SI_PARAMETER_FROM_CMFT = 4
    INVALID_CONSOLE_ID_FROM_CMFT = 5
    INVALID_CANNED_MESSAGE_ID_FROM_CMFT = 6
    INVALID_REQUEST_FROM_CMFT = 7
    WRONG_SI_ID_FROM_CMFT = 8
    OCC_PA_IS_ALREADY_ACTIVATED = 9
    OCC_SI_IS_ALREADY_ACTIVATED = 10
    OCC_PI_IS_ALREADY_ACTIVATED = 11
    OCC_CAR_MONITOR_IS_ALREADY_ACTIVATED = 12
    SI_ORAL_PA_IS_ACTIVATED = 13
    SI_PI_IS_ALREADY_ACTIVATED = 14
    FAIL_TO_CONNECT_TO_PI = 15
    FAIL_TO_CONNECT_TO_PIDS = 16
    FAIL_TO_CONNECT_TO_TRCP = 17


class Channel(IntEnum):
    """What the one voice channel is used for, by the values of CommType (2.2.4). The displays need no channel."""

    NONE = 0
    DRIVER = 1
    PASSENGER = 2
    ANNOUNCEMENT = 3
    MONITOR = 4
    DISPLAYS = 5


_ERRORS = {
    1: say("the train gives no reason"),
    2: say("the crew has ended the call"),
    3: say("there is no such passenger intercom"),
    4: say("there is no such cab intercom"),
    5: say("another console is using the train's radio"),
    6: say("the train has no such recording"),
    7: say("the request does not suit what the radio is doing"),
    8: say("that intercom is in the other cab"),
    9: say("the centre is making an announcement"),
    10: say("the centre is talking to the crew"),
    11: say("the centre is talking to a passenger"),
    12: say("the car monitor is already on"),
    13: say("the crew is making an announcement"),
    14: say("the crew is talking to a passenger"),
    15: say("the passenger intercom cannot be reached"),
    16: say("the displays cannot be reached"),
    17: say("the cab's control panel cannot be reached"),
}

# The first ID, the part number, the car of each unit, its name, and the field of the status that has its bit.
_GROUPS = (
    (1, "TOU", "AB", say("radio unit"), "radios"),
    (3, "TIU", "AB", say("radio interface"), "interfaces"),
    (5, "TCP", "AB", say("cab panel"), "panels"),
    (11, "PID", "AAAAAABBBBBBCCCCCCDDDDDD", say("display"), "displays"),
    (41, "PEI", "AAABBBCCCDDD", say("intercom"), "intercoms"),
    (61, "MSW", "AABBCD", say("network switch"), None),
    (71, "NPT", "ABCD", say("serial server"), "ports"),
)
EQUIPMENT_CODES = {
    first + at: f"4{part}-{at + 1:03}/{car}" for first, part, cars, _, _ in _GROUPS for at, car in enumerate(cars)
}
EQUIPMENT = {
    first + at: say("{unit} {number} in car {car}", unit=name, number=at + 1, car=car)
    for first, _, cars, name, _ in _GROUPS
    for at, car in enumerate(cars)
}
_IN_STATUS = {field: range(first, first + len(cars)) for first, _, cars, _, field in _GROUPS if field}
NOT_IN_STATUS = frozenset(EQUIPMENT).difference(*_IN_STATUS.values())


def error_words(code: int) -> Text:
    return _ERRORS.get(code or 1) or say("error {code}", code=code)


def failed_units(status: TrainStatus) -> set[int]:
    return {unit for field, units in _IN_STATUS.items() for unit in _set_in(getattr(status, field), units)}


def status_of(failed: Container[int], other_issi: int) -> TrainStatus:
    bits = {
        field: sum(1 << at for at, unit in enumerate(units) if unit in failed) for field, units in _IN_STATUS.items()
    }
    return TrainStatus(master=1, position="A", controllers=0, other_issi=other_issi, **bits)


def emergencies(alarm: EmergencyAlarm) -> tuple[Text, ...]:
    """A spare bit or value is an emergency too, since the train has found it worth an alarm."""
    found = [
        *(say("smoke at sensor {number}", number=n) for n in _set_in(alarm.smoke, range(1, 17))),
        *(say("emergency stop handle {number} pulled", number=n) for n in _set_in(alarm.stop_handles, range(1, 13))),
        *(say("emergency door handle {number} pulled", number=n) for n in _set_in(alarm.door_handles, range(1, 13))),
        *(say("{unit} has failed", unit=EQUIPMENT[unit]) for unit in _set_in(alarm.panels, PANELS)),
        *map(cut_off, lost_controllers(alarm.controllers)),
    ]
    if alarm.door_open:
        found.append(say("a door has opened unexpectedly"))
    if alarm.stopped:
        found.append(say("emergency stop") if alarm.stopped == 1 else say("unintended stop between stations"))
    return tuple(found) or (() if alarm == EmergencyAlarm() else (say("an alarm of unknown kind"),))


def lost_controllers(bits: int) -> list[int]:
    """The radio interfaces that S_CC has as cut off."""
    return _set_in(bits, _IN_STATUS["interfaces"])


def cut_off(unit: int) -> Text:
    return say("{unit} has lost the train's controller", unit=EQUIPMENT[unit])


def _set_in(bits: int, things: Sequence[int]) -> list[int]:
    return [thing for at, thing in enumerate(things) if bits >> at & 1] if bits else []
