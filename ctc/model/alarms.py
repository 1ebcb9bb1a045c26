"""The alarm list. A repeating alarm is one entry with a count."""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum, StrEnum

from msgspec import Struct
from msgspec.structs import replace

from ctc.base.text import Text


class Severity(IntEnum):
    NOTICE = 1
    WARNING = 2
    URGENT = 3


class Topic(StrEnum):
    """Which of the screens of specification 4.3 an alarm belongs on."""

    TRAFFIC = "traffic"
    CENTRE = "centre"
    SIGNALLING = "signalling"
    LINK = "link"
    CROSSING = "crossing"
    CATENARY = "catenary"


class AlarmKind(StrEnum):
    DELAY = "delay"
    WRONG_DIRECTION = "wrong_direction"
    OUT_OF_AREA = "out_of_area"
    OVERDUE = "overdue"
    NOT_APPEARED = "not_appeared"
    HELD = "held"
    DEADLOCK = "deadlock"
    ROUTE_GIVEN_UP = "route_given_up"
    NEXT_WORKING = "next_working"
    TIMETABLE = "timetable"
    NO_ANSWER = "no_answer"
    PROCESSOR = "processor"
    JOURNAL = "journal"
    RESTART = "restart"
    MODE = "mode"
    OPTIMISER = "optimiser"
    TRACK_CIRCUIT = "track_circuit"
    POINTS = "points"
    SIGNAL = "signal"
    STATION = "station"
    ELECTRIC_LOCK = "electric_lock"
    WIND = "wind"
    LINK = "link"
    CROSSING = "crossing"
    POWER = "power"
    POINT_MACHINE = "point_machine"
    MAINTENANCE = "maintenance"
    EMERGENCY = "emergency"
    INTERCOM = "intercom"
    RADIO = "radio"
    RADIO_GATEWAY = "radio_gateway"


GRADES = {
    AlarmKind.DELAY: (Topic.TRAFFIC, Severity.NOTICE),
    AlarmKind.WRONG_DIRECTION: (Topic.TRAFFIC, Severity.URGENT),
    AlarmKind.OUT_OF_AREA: (Topic.TRAFFIC, Severity.URGENT),
    AlarmKind.OVERDUE: (Topic.TRAFFIC, Severity.WARNING),
    AlarmKind.NOT_APPEARED: (Topic.TRAFFIC, Severity.NOTICE),
    AlarmKind.HELD: (Topic.TRAFFIC, Severity.WARNING),
    AlarmKind.DEADLOCK: (Topic.TRAFFIC, Severity.URGENT),
    AlarmKind.ROUTE_GIVEN_UP: (Topic.TRAFFIC, Severity.WARNING),
    AlarmKind.NEXT_WORKING: (Topic.TRAFFIC, Severity.WARNING),
    AlarmKind.TIMETABLE: (Topic.TRAFFIC, Severity.WARNING),
    AlarmKind.NO_ANSWER: (Topic.CENTRE, Severity.WARNING),
    AlarmKind.PROCESSOR: (Topic.CENTRE, Severity.URGENT),
    AlarmKind.JOURNAL: (Topic.CENTRE, Severity.URGENT),
    AlarmKind.RESTART: (Topic.CENTRE, Severity.WARNING),
    AlarmKind.MODE: (Topic.CENTRE, Severity.WARNING),
    AlarmKind.OPTIMISER: (Topic.CENTRE, Severity.NOTICE),
    AlarmKind.TRACK_CIRCUIT: (Topic.SIGNALLING, Severity.URGENT),
    AlarmKind.POINTS: (Topic.SIGNALLING, Severity.URGENT),
    AlarmKind.SIGNAL: (Topic.SIGNALLING, Severity.URGENT),
    AlarmKind.STATION: (Topic.SIGNALLING, Severity.WARNING),
    AlarmKind.ELECTRIC_LOCK: (Topic.SIGNALLING, Severity.WARNING),
    AlarmKind.WIND: (Topic.SIGNALLING, Severity.WARNING),
    AlarmKind.LINK: (Topic.LINK, Severity.URGENT),
    AlarmKind.CROSSING: (Topic.CROSSING, Severity.URGENT),
    AlarmKind.POWER: (Topic.CATENARY, Severity.URGENT),
    AlarmKind.POINT_MACHINE: (Topic.SIGNALLING, Severity.WARNING),
    AlarmKind.MAINTENANCE: (Topic.SIGNALLING, Severity.NOTICE),
    AlarmKind.EMERGENCY: (Topic.TRAFFIC, Severity.URGENT),
    AlarmKind.INTERCOM: (Topic.TRAFFIC, Severity.URGENT),
    AlarmKind.RADIO: (Topic.TRAFFIC, Severity.WARNING),
    AlarmKind.RADIO_GATEWAY: (Topic.CENTRE, Severity.WARNING),
}


class Alarm(Struct, frozen=True):
    """`subject` is an element's id or a train's number. An alarm is `active` until its cause has gone."""

    id: int
    kind: AlarmKind
    subject: str
    place: str
    text: Text
    first_s: int
    last_s: int
    count: int = 1
    active: bool = True
    acknowledged: bool = False

    @property
    def topic(self) -> Topic:
        return GRADES[self.kind][0]

    @property
    def severity(self) -> Severity:
        return GRADES[self.kind][1]


class Alarms:
    def __init__(self) -> None:
        self.all: list[Alarm] = []
        self.changed: set[int] = set()
        self._ids: dict[tuple[AlarmKind, str], int] = {}

    def sound(self, kind: AlarmKind, subject: str, place: str, text: Text, now_s: float) -> None:
        """Raise an alarm. One that was raised before counts up, and needs acknowledging again."""
        now = round(now_s)
        index = self._ids.setdefault((kind, subject), len(self.all))
        if index == len(self.all):
            self.all.append(Alarm(index, kind, subject, place, text, now, now))
        else:
            before = self.all[index]
            self.all[index] = Alarm(index, kind, subject, place, text, before.first_s, now, before.count + 1)
        self.changed.add(index)

    def keep(self, kind: AlarmKind, subject: str, place: str, text: Text, now_s: float) -> None:
        """Raise an alarm, unless it is up already in the same words."""
        if not self.is_active(kind, subject) or self.all[self._ids[kind, subject]].text != text:
            self.sound(kind, subject, place, text, now_s)

    def announce(self, kind: AlarmKind, subject: str, place: str, text: Text, now_s: float) -> None:
        """News to acknowledge, and no lasting fault. Each is an entry of its own, so that none hides another."""
        now = round(now_s)
        self.changed.add(len(self.all))
        self.all.append(Alarm(len(self.all), kind, subject, place, text, now, now, active=False))

    def restore(self, alarms: Iterable[Alarm]) -> None:
        """Into an empty list. They are numbered afresh."""
        for alarm in alarms:
            if alarm.active or (alarm.kind, alarm.subject) not in self._ids:
                self._ids[alarm.kind, alarm.subject] = len(self.all)
            self.all.append(replace(alarm, id=len(self.all)))

    def is_active(self, kind: AlarmKind, subject: str) -> bool:
        index = self._ids.get((kind, subject))
        return index is not None and self.all[index].active

    def clear(self, kind: AlarmKind, subject: str) -> None:
        if self.is_active(kind, subject):
            index = self._ids[kind, subject]
            self.all[index] = replace(self.all[index], active=False)
            self.changed.add(index)

    def acknowledge(self, index: int) -> None:
        self.all[index] = replace(self.all[index], acknowledged=True)
        self.changed.add(index)
