"""The numbers by which records name a railway's places, windows and classes, and the kinds of fault."""

from __future__ import annotations

from collections.abc import Iterable

from ctc.layout.layout import Layout
from ctc.model.alarms import AlarmKind
from ctc.protocols.tid.records import MOST

# The four groups of 故障資訊: central equipment, the catenary, station equipment and lineside equipment.
FAULTS = {
    AlarmKind.PROCESSOR: 0x11,
    AlarmKind.LINK: 0x12,
    AlarmKind.POWER: 0x21,
    AlarmKind.STATION: 0x31,
    AlarmKind.TRACK_CIRCUIT: 0x41,
    AlarmKind.POINTS: 0x42,
    AlarmKind.SIGNAL: 0x43,
    AlarmKind.CROSSING: 0x44,
    AlarmKind.ELECTRIC_LOCK: 0x45,
    AlarmKind.WIND: 0x46,
}
FORWARD, BACKWARD = 1, 2


class Codes:
    """Each is numbered from 1 in the order of its id. Raises `ValueError` if a railway has too many for a record."""

    def __init__(self, layout: Layout) -> None:
        self.places = _numbered(layout.railway.places, MOST["origin"], "places")
        self.windows = _numbered(layout.windows, MOST["window"], "train number windows")
        self.classes = _numbered({each.name for each in layout.railway.classes.values()}, MOST["type"], "classes")


def _numbered(names: Iterable[str], most: int, what: str) -> dict[str, int]:
    numbers = {name: number for number, name in enumerate(sorted(names), 1)}
    if len(numbers) > most:
        raise ValueError(f"the TID feed can name {most} {what}, but this railway has {len(numbers)}")
    return numbers
