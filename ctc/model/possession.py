"""A closure of a track or a line that has a start and an expected end."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date, timedelta

from msgspec import Struct
from msgspec.structs import replace

from ctc.base.text import DAY_S, Text, say, wall_clock

MOST_POSSESSIONS = 2_000
MOST_REASON = 200


class Possession(Struct, frozen=True, omit_defaults=True):
    """Its times count on past midnight. One with no `reason` is a station's own block, whose end has been told.

    In a plan for a period it is for one `day`, or else for every day.
    """

    segment: str
    start_s: int
    end_s: int
    reason: str = ""
    day: date | None = None

    def words(self, track: Text) -> Text:
        start, end = wall_clock(self.start_s), wall_clock(self.end_s)
        return say("{track} is closed from {start} until {end}", track=track, start=start, end=end)


def possessions_on(possessions: Iterable[Possession], day: date) -> tuple[Possession, ...]:
    """With what is left of those that began the evening before."""
    found = []
    for each in possessions:
        if each.day in (None, day - timedelta(1)) and each.end_s > DAY_S:
            found.append(replace(each, start_s=max(0, each.start_s - DAY_S), end_s=each.end_s - DAY_S, day=None))
        if each.day in (None, day):
            found.append(replace(each, day=None))
    return tuple(found)
