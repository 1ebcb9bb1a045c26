"""The period that a timetable is for, and the days in it on which a train runs."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator
from datetime import date, timedelta
from functools import lru_cache
from itertools import groupby
from typing import Annotated

from msgspec import Meta, Struct

from ctc.base.text import Text, listed, say
from ctc.base.values import BadValue, fold, quote

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
WHOLE_WEEK = (0, 1, 2, 3, 4, 5, 6)
MOST_PERIOD_DAYS = 1830

_SHORT_NAMES = say("Mon"), say("Tue"), say("Wed"), say("Thu"), say("Fri"), say("Sat"), say("Sun")
_MOST_JOINED = 20


class Period(Struct, frozen=True):
    """Both dates are in it."""

    first: date
    last: date

    def __post_init__(self) -> None:
        if not 0 <= (self.last - self.first).days < MOST_PERIOD_DAYS:
            raise BadValue(f"a period ends on or after its first day, and has at most {MOST_PERIOD_DAYS:,} days")

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def __iter__(self) -> Iterator[date]:
        return each_day(self.first, self.last)

    @property
    def text(self) -> Text:
        return say("{first} to {last}", first=self.first.isoformat(), last=self.last.isoformat())


class Days(Struct, frozen=True, omit_defaults=True, cache_hash=True):
    """A train runs on its `weekdays`, where Monday is 0, from `first` to `last` or else throughout its period.

    It runs on the dates in `also` as well, and never on those in `but`.
    """

    weekdays: tuple[Annotated[int, Meta(ge=0, le=6)], ...] = WHOLE_WEEK
    first: date | None = None
    last: date | None = None
    also: tuple[date, ...] = ()
    but: tuple[date, ...] = ()

    def __contains__(self, day: date) -> bool:
        return day not in self.but and (day in self.also or self.usually(day.weekday(), day))

    def usually(self, weekday: int, around: date) -> bool:
        """Whether it runs on that day of the week at that time of the year, leaving exceptions aside."""
        return weekday in self.weekdays and (self.first or around) <= around <= (self.last or around)

    @property
    def text(self) -> Text:
        """`parse_days` reads it back, in either language."""
        if not self.weekdays:
            also = [day for day in self.also if day not in self.but]
            return say("only {dates}", dates=_dates(also)) if also else say("never")
        text = say("daily") if self.weekdays == WHOLE_WEEK else _weekdays(self.weekdays)
        if self.first:
            text = say("{days} from {date}", days=text, date=self.first.isoformat())
        if self.last:
            text = say("{days} until {date}", days=text, date=self.last.isoformat())
        if self.but:
            text = say("{days}, except {dates}", days=text, dates=_dates(self.but))
        return say("{days}, also {dates}", days=text, dates=_dates(self.also)) if self.also else text


DAILY = Days()


def each_day(first: date, last: date) -> Iterator[date]:
    return (first + timedelta(days) for days in range((last - first).days + 1))


@lru_cache(4096)
def dates_of(days: Days, period: Period) -> frozenset[date]:
    usual = (day for day in period if days.usually(day.weekday(), day))
    return frozenset((*usual, *filter(period.__contains__, days.also))).difference(days.but)


@lru_cache(4096)
def days_of(dates: frozenset[date], period: Period) -> Days:
    """The shortest way to say that a train runs on just these dates of a period."""
    if len(dates) > (period.last - period.first).days:
        return DAILY
    bounds = [(first, last) for first in (None, min(dates)) for last in (None, max(dates))] if dates else []
    ways = [*(_by_weekday(dates, period, *each) for each in bounds), Days((), also=tuple(sorted(dates)))]
    return min(ways, key=lambda days: len(days.also) + len(days.but) + bool(days.first) + bool(days.last))


def _by_weekday(dates: frozenset[date], period: Period, first: date | None, last: date | None) -> Days:
    """It runs on the days of the week on which it mostly does, and the other dates are its exceptions."""
    span, votes = list(each_day(first or period.first, last or period.last)), Counter[int]()
    for day in span:
        votes[day.weekday()] += 1 if day in dates else -1
    weekdays = tuple(weekday for weekday in WHOLE_WEEK if votes[weekday] > 0)
    also = tuple(day for day in span if day in dates and day.weekday() not in weekdays)
    return Days(weekdays, first, last, also, tuple(d for d in span if d not in dates and d.weekday() in weekdays))


def _weekdays(weekdays: Collection[int]) -> Text:
    parts: list[Text] = []
    for runs, group in groupby(WHOLE_WEEK, weekdays.__contains__):
        names = [_SHORT_NAMES[weekday] for weekday in group] * runs
        parts += [say("{first}–{last}", first=names[0], last=names[-1])] if len(names) > 2 else names
    return listed(parts)


def _dates(dates: Collection[date]) -> Text:
    """A long list is one value, since each item of `listed` nests a sentence deeper."""
    words = [day.isoformat() for day in sorted(dates)]
    return listed(words if len(words) <= _MOST_JOINED else [", ".join(words)], _MOST_JOINED)


_NAMED = {name[:size]: at for at, name in enumerate(WEEKDAYS) for size in range(3, len(name) + 1)}
_NAMED |= {f"{week}{day}": at for week in ("週", "周", "星期") for at, day in enumerate("一二三四五六日")}
_GROUPS = {"daily": WHOLE_WEEK, "每日": WHOLE_WEEK, "weekdays": WHOLE_WEEK[:5], "weekends": WHOLE_WEEK[5:]}
_ROLES = {
    "from": "first", "自": "first", "until": "last", "to": "last", "至": "last", "-": "last", "–": "last",
    "except": "but", "not": "but", "停駛": "but", "also": "also", "加開": "also", "only": "also", "僅": "also",
    "never": "also", "不行駛": "also",
}  # fmt: skip
_WORD = re.compile(r"\d{4}-\d\d-\d\d|[a-z]+|(?:週|周|星期).|每日|停駛|加開|不行駛|\d[\d/.-]*|[^\s,;、起止]")


def parse_days(text: str) -> Days:
    """Such as `Mon-Fri from 2026-07-01, except 2026-07-06, also 2026-07-11`. Raises `BadValue`."""
    weekdays, role, previous = set[int](), "", None
    dates: dict[str, list[date]] = {"first": [], "last": [], "also": [], "but": []}
    words = [word for word in _WORD.findall(fold(text)) if word != "and"]
    for word in words:
        if word in _NAMED:
            start = previous if role == "last" and previous is not None else _NAMED[word]
            weekdays.update((start + step) % 7 for step in range((_NAMED[word] - start) % 7 + 1))
            if role in ("but", "also", "first"):
                raise BadValue(f"a date must follow, not {quote(word)}; name the days of the week first")
            role, previous = "", _NAMED[word]
        elif word in _GROUPS and not role:
            weekdays.update(_GROUPS[word])
        elif word in _ROLES:
            role = _ROLES[word]
        else:
            dates[role or "also"].append(_date(word))
    first, last = (next(iter(dates[end]), None) for end in ("first", "last"))
    if len(dates["first"]) > 1 or len(dates["last"]) > 1 or (first and last and last < first):
        raise BadValue("give one first date and one last date, in that order")
    if words and words[-1] in _ROLES and words[-1] not in ("never", "不行駛", "only"):
        raise BadValue(f"something must follow {quote(words[-1])}")
    if not weekdays and (first or last or not (dates["also"] or role == "also")):
        weekdays.update(WHOLE_WEEK)
    also, but = (tuple(sorted(set(dates[each]))) for each in ("also", "but"))
    return Days(tuple(sorted(weekdays)), first, last, also, but)


def _date(word: str) -> date:
    try:
        return date.fromisoformat(word)
    except ValueError:
        raise BadValue(
            f"{quote(word)} is not a day; write days as in: Mon-Fri from 2026-07-01, except 2026-07-06, also 2026-07-11"
        ) from None
