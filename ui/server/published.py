"""The timetable as it was published in GTFS, which the trip updates have to match."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from ctc.base.files import refuse
from ctc.model.railway import Railway
from ctc.model.train import Train
from timetable.formats import gtfs
from timetable.formats.entries import Reading
from timetable.publisher import DEFAULT_ZONE


class StopTime(NamedTuple):
    """`sequence` is None where it is neither known nor needed. Times are from the midnight of the trip's own day."""

    place: str
    stop_id: str
    sequence: int | None
    arrival_s: int
    departure_s: int


class Trip(NamedTuple):
    """`start_s` tells apart the trains of a trip that has frequencies. The same train runs on as the `onward` trips."""

    id: str
    stops: tuple[StopTime, ...]
    start_s: int | None = None
    onward: tuple[Trip, ...] = ()


class Published:
    """`trains` are those that the server was given, for `day`. `feed` is the published one, which covers that day.

    Raises `BadInput` for a feed that cannot be used.
    """

    def __init__(self, railway: Railway, trains: Sequence[Train] = (), feed: Path | None = None, day: str = "") -> None:
        self._trains, self.feed, self.zone = trains, feed, ZoneInfo(DEFAULT_ZONE)
        self._day = date.fromisoformat(day) if day else None
        self._railway = railway
        if feed:
            self.read(self._day or date.today())

    def trains_on(self, day: date, first_day: date) -> Sequence[Train]:
        """Those with no date are of the centre's first day."""
        return self._trains if day == (self._day or first_day) else ()

    def read(self, day: date) -> dict[str, Trip]:
        """The feed's trips by train number, with their stops on this railway. Raises `BadInput`."""
        path = self.feed
        assert path is not None
        reading, found = Reading(str(path), self._railway, paths=False), dict[str, tuple[gtfs.Trip, ...]]()
        read = reading.of(lambda reading: found.update(gtfs.read_gtfs(path, reading, day))).accepted()
        try:
            self.zone = ZoneInfo(read.publisher.timezone)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise refuse(path, "agency.txt does not name a known time zone") from None
        trips = {}
        for entry in read.entries:
            parts = []
            for trip in found[entry.number]:
                stops = (
                    StopTime(place, stop_id, sequence, stop.arrival_s, stop.departure_s)
                    for (stop_id, sequence), stop in zip(trip.stops, entry.stops[trip.first :], strict=False)
                    if not stop.passes and (place := reading.place(stop.station))
                )
                parts.append(Trip(trip.id, tuple(stops), trip.start_s))
            trips[entry.number] = parts[0]._replace(onward=tuple(parts[1:]))
        return trips


def trips_of(trains: Iterable[Train]) -> dict[str, Trip]:
    """As an export of one day has them.

    A converted file keeps the stops beyond the railway, which shifts the sequence. So that is given only where GTFS
    demands it, at a station where the train stops twice.
    """
    trips = {}
    for train in trains:
        calls = [call for call in train.calls if call.stops]
        counts = Counter(call.place for call in calls)
        stops = (
            StopTime(at.place, at.place, n if counts[at.place] > 1 else None, at.arrival_s or 0, at.departure_s or 0)
            for n, at in enumerate(calls, 1)
        )
        trips[train.number] = Trip(train.number, tuple(stops))
    return trips
