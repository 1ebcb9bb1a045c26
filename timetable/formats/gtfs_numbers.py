"""Gives each trip of a GTFS feed a train number. They depend only on the feed and the day, and not on the railway."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import count

from timetable.document import MOST_NUMBER_LETTERS
from timetable.formats.cells import is_number
from timetable.formats.entries import one_line
from timetable.formats.gtfs_tables import Row


def _short_name(trip: Row) -> str:
    return trip.get("trip_short_name")


def _number_in_long_name(trip: Row) -> str:
    """As in `Pacific Surfliner 562`."""
    numbers = re.findall(r"\d+", name := _short_name(trip), re.ASCII)
    return numbers[0] if len(numbers) == 1 and not is_number(name) else ""


def _trip_id(trip: Row) -> str:
    return trip.get("trip_id")


_CHOICES: tuple[Callable[[Row], str], ...] = (_short_name, _number_in_long_name, _trip_id)


class Numbers:
    """`own` has, by trip, the first choice that is short enough and that no other trip has."""

    def __init__(self, trips: Sequence[Row]) -> None:
        self.own: dict[str, str] = {}
        self._taken: set[str] = set()
        self._repeats: dict[tuple[str, str], count[int]] = {}
        for choice in _CHOICES:
            wanted = {_trip_id(trip): choice(trip) for trip in trips if _trip_id(trip) not in self.own}
            rivals = Counter(wanted.values())
            for trip_id, number in wanted.items():
                if is_number(number) and rivals[number] == 1 and number not in self._taken:
                    self.own[trip_id] = number
                    self._taken.add(number)

    def by_departure(self, name: str, start_s: int) -> str:
        """A new number, such as `S1-0805`, and for the next at that minute `S1-0805.2`."""
        stem, time = one_line(name)[:MOST_NUMBER_LETTERS], f"-{start_s // 3600:02}{start_s // 60 % 60:02}"
        repeats = self._repeats.setdefault((stem, time), count(1))
        while True:
            end = time if (repeat := next(repeats)) == 1 else f"{time}.{repeat}"
            if (number := stem[: MOST_NUMBER_LETTERS - len(end)].rstrip() + end) not in self._taken:
                self._taken.add(number)
                return number
