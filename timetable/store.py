"""The plans in a database: periods, 16 base plans, the calendar, and the working timetables (specification 4.4.1).

A *slot* is the name of a period or a base plan, or a date as `YYYY-MM-DD`. Saving adds a version to a slot, and no
version is ever changed or removed. A day with no version yet follows the period that it lies in, or else its base plan.
A weekday's base plan that is empty follows the nearest period.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from pathlib import Path
from typing import Self

import sqlalchemy as sa
from msgspec import Struct

from ctc.base.storage import Database, Part
from ctc.base.text import say
from timetable.days import WEEKDAYS, Period
from timetable.document import Plan, Refused, decode, encode, period_in
from timetable.periods import plan_on, usual_plan

BASE_PLANS = (*WEEKDAYS, *(f"spare{n}" for n in range(1, 10)))
PERIODS = tuple(f"period{n}" for n in range(1, 5))
PLANS = Part("plans", Path(__file__).parent / "migrations")

_VERSIONS = sa.table(
    "plan_versions",
    *(sa.column("slot", sa.String), sa.column("number", sa.Integer), sa.column("saved_at", sa.DateTime)),
    *(sa.column(name, sa.Text) for name in ("author", "note", "name")),
    *(sa.column("trains", sa.Integer), sa.column("body", sa.LargeBinary)),
)
_CALENDAR = sa.table(
    "plan_calendar", sa.column("day", sa.Date), sa.column("slot", sa.String), sa.column("name", sa.Text)
)


class Version(Struct, frozen=True):
    slot: str
    number: int
    saved_at: datetime
    author: str
    note: str
    name: str
    trains: int


class Saved(Struct, frozen=True):
    """`number` is 0 for a slot that has never been saved."""

    plan: Plan
    number: int


class Slot(Struct, frozen=True):
    """`follows` is where its trains come from while it has none of its own. Only periods have a `period`."""

    key: str
    version: Version | None
    follows: str = ""
    period: Period | None = None


class Holiday(Struct, frozen=True):
    """A day that runs to another base plan than its weekday's."""

    day: date
    slot: str
    name: str = ""


class Overtaken(Refused):
    """Someone else has saved the slot since this plan was loaded from it."""

    def __init__(self, latest: Version) -> None:
        super().__init__(say("someone else has saved version {number} of this plan meanwhile", number=latest.number))
        self.latest = latest


class PlanStore:
    """Raises `BadInput` when the database cannot be used, and `Refused` when what is asked cannot be done."""

    def __init__(self, where: str | Path | None = None, *, create: bool = True) -> None:
        self._database = Database(where, PLANS, create=create)
        self.name = self._database.name

    def close(self) -> None:
        self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def slots(self, today: date) -> list[Slot]:
        """The base plans, the three days around today, and the periods that have ever been saved."""
        with self._database.reading() as connection:
            periods, found = _periods(connection), []
            for key in BASE_PLANS:
                version = _latest(connection, key)
                found.append(Slot(key, version, _nearest(periods, today) if _is_blank_weekday(key, version) else ""))
            for day in (today + timedelta(days) for days in (-1, 0, 1)):
                version = _latest(connection, day.isoformat())
                found.append(Slot(day.isoformat(), version, "" if version else _base_for(connection, day)))
            versions = (version for key in PERIODS if (version := _latest(connection, key)))
            return found + [Slot(version.slot, version, period=periods.get(version.slot)) for version in versions]

    def versions(self, slot: str) -> list[Version]:
        """The newest first."""
        with self._database.reading() as connection:
            return _versions(connection, slot)

    def load(self, slot: str, number: int | None = None) -> Saved:
        with self._database.reading() as connection:
            return _load(connection, slot, number)

    def save(self, slot: str, plan: Plan, based_on: int, author: str = "", note: str = "") -> Version:
        """Raises `Overtaken`, unless `based_on` is the number of the slot's latest version."""
        with self._database.writing() as connection:
            if (latest := _latest(connection, slot)) and latest.number != based_on:
                raise Overtaken(latest)
            return _append(connection, slot, plan, author, note)

    def amend(self, slot: str, change: Callable[[Plan], Plan], author: str = "", note: str = "") -> Version:
        """Change the latest version, whoever saved it, with no chance for another to come between."""
        with self._database.writing() as connection:
            return _append(connection, slot, change(_load(connection, slot).plan), author, note)

    def assign(self, day: date, base_slot: str, author: str = "") -> Version:
        return self.copy(base_slot, day.isoformat(), author)

    def copy(self, source: str, target: str, author: str = "") -> Version:
        with self._database.writing() as connection:
            return _copy(connection, source, target, author)

    def move(self, source: str, target: str, author: str = "") -> Version:
        with self._database.writing() as connection:
            version = _copy(connection, source, target, author)
            _append(connection, source, Plan(), author, f"moved to {target}")
            return version

    def clear(self, slot: str, author: str = "") -> Version:
        with self._database.writing() as connection:
            return _append(connection, slot, Plan(), author, "cleared")

    def begin_day(self, day: date) -> Saved:
        """A day's working timetable, which from now on no longer follows its base plan. An empty one still does."""
        with self._database.writing() as connection:
            saved = _load(connection, day.isoformat())
            if saved.number or not saved.plan.trains:
                return saved
            source = _base_for(connection, day)
            note = _from(source, latest.number if (latest := _latest(connection, source)) else 0)
            return Saved(saved.plan, _append(connection, day.isoformat(), saved.plan, "", note).number)

    def calendar(self) -> list[Holiday]:
        with self._database.reading() as connection:
            return [Holiday(*row) for row in connection.execute(sa.select(_CALENDAR).order_by(_CALENDAR.c.day))]

    def set_holiday(self, holiday: Holiday) -> None:
        if holiday.slot not in BASE_PLANS:
            raise Refused(say("{name} is not a base plan", name=holiday.slot))
        with self._database.writing() as connection:
            connection.execute(sa.delete(_CALENDAR).where(_CALENDAR.c.day == holiday.day))
            connection.execute(
                sa.insert(_CALENDAR).values(day=holiday.day, slot=holiday.slot, name=_text(holiday.name))
            )

    def clear_holiday(self, day: date) -> None:
        with self._database.writing() as connection:
            connection.execute(sa.delete(_CALENDAR).where(_CALENDAR.c.day == day))

    def base_for(self, day: date) -> str:
        """The period or base plan that a day follows."""
        with self._database.reading() as connection:
            return _base_for(connection, day)


def day_of(slot: str) -> date | None:
    """None for a period or a base plan. Raises `Refused` for what is no slot."""
    if slot in BASE_PLANS or slot in PERIODS:
        return None
    with suppress(ValueError):
        if (day := date.fromisoformat(slot)).isoformat() == slot:
            return day
    raise Refused(
        say("{name} is not a plan: use monday to sunday, spare1 to spare9, period1 to period4, or a date", name=slot)
    )


def _text(text: str) -> str:
    """PostgreSQL cannot hold a zero in text."""
    return text.replace("\x00", "")


def followed(day: date, holiday_slot: str | None, periods: Mapping[str, Period]) -> str:
    """Of periods that overlap, the one that begins last comes first, so that a short one can lie within a season."""
    covering = [key for key, period in periods.items() if day in period]
    if covering and holiday_slot in (None, *WEEKDAYS):
        return max(covering, key=lambda key: (periods[key].first, key))
    return holiday_slot or WEEKDAYS[day.weekday()]


def as_kept_in(slot: str, plan: Plan) -> Plan:
    """A date or a weekday takes only its own trains from a plan for a period. Raises `Refused`."""
    if slot in PERIODS and plan.trains and plan.period is None:
        raise Refused(say("a plan needs its first and last day before it can be saved as {name}", name=slot))
    if slot in WEEKDAYS:
        return usual_plan(plan, WEEKDAYS.index(slot), date.today())
    return plan_on(plan, day) if (day := day_of(slot)) else plan


def _holiday_slot(connection: sa.Connection, day: date) -> str | None:
    slot: str | None = connection.scalar(sa.select(_CALENDAR.c.slot).where(_CALENDAR.c.day == day))
    return slot


def _base_for(connection: sa.Connection, day: date) -> str:
    return followed(day, _holiday_slot(connection, day), _periods(connection))


def _periods(connection: sa.Connection) -> dict[str, Period]:
    """Those that have trains and dates."""
    versions = (version for key in PERIODS if (version := _latest(connection, key)) and version.trains)
    return {v.slot: period for v in versions if (period := _period_in(_body(connection, v.slot, v.number)))}


@lru_cache(len(PERIODS))
def _period_in(body: bytes) -> Period | None:
    return period_in(_unpacked(body))


def _nearest(periods: Mapping[str, Period], day: date) -> str:
    if (slot := followed(day, None, periods)) in periods:
        return slot
    return min(periods, key=lambda key: min(abs(periods[key].first - day), abs(periods[key].last - day)), default="")


def _is_blank_weekday(slot: str, version: Version | None) -> bool:
    return slot in WEEKDAYS and not (version and version.trains)


def _versions(connection: sa.Connection, slot: str, most: int | None = None) -> list[Version]:
    day_of(slot)
    columns = [_VERSIONS.c[name] for name in Version.__struct_fields__]
    query = sa.select(*columns).where(_VERSIONS.c.slot == slot).order_by(_VERSIONS.c.number.desc()).limit(most)
    return [Version(slot, row.number, row.saved_at.replace(tzinfo=UTC), *row[3:]) for row in connection.execute(query)]


def _latest(connection: sa.Connection, slot: str) -> Version | None:
    return next(iter(_versions(connection, slot, 1)), None)


def _load(connection: sa.Connection, slot: str, number: int | None = None) -> Saved:
    latest = _latest(connection, slot)
    if number and not (latest and 0 < number <= latest.number):
        raise Refused(say("{name} has no version {number}", name=slot, number=number))
    if latest and number != 0:
        saved = Saved(decode(_unpacked(_body(connection, slot, number or latest.number))), number or latest.number)
    else:
        saved = Saved(_inherited(connection, day) if (day := day_of(slot)) else Plan(), 0)
    if not number and _is_blank_weekday(slot, latest) and (source := _nearest(_periods(connection), date.today())):
        return Saved(as_kept_in(slot, _load(connection, source).plan), saved.number)
    return saved


def _inherited(connection: sa.Connection, day: date) -> Plan:
    holiday_slot = _holiday_slot(connection, day)
    latest = _latest(connection, followed(day, holiday_slot, _periods(connection)))
    plan = _load(connection, latest.slot, latest.number).plan if latest else Plan()
    if holiday_slot in WEEKDAYS:
        return usual_plan(plan, WEEKDAYS.index(holiday_slot), day)
    return plan_on(plan, day) if plan.period and day in plan.period else usual_plan(plan, day.weekday(), day)


def _body(connection: sa.Connection, slot: str, number: int) -> bytes:
    query = sa.select(_VERSIONS.c.body).where(_VERSIONS.c.slot == slot, _VERSIONS.c.number == number)
    return bytes(connection.execute(query).scalar_one())


def _unpacked(body: bytes) -> bytes:
    try:
        return zlib.decompress(body)
    except zlib.error as error:
        raise Refused(say("the plan is damaged: {cause}", cause=str(error))) from None


def _append(connection: sa.Connection, slot: str, plan: Plan, author: str, note: str) -> Version:
    plan = as_kept_in(slot, plan)
    latest, now = _latest(connection, slot), datetime.now(UTC).replace(microsecond=0)
    number = latest.number + 1 if latest else 1
    version = Version(slot, number, now, _text(author), _text(note), _text(plan.name), len(plan.trains))
    row = {name: getattr(version, name) for name in Version.__struct_fields__}
    row |= {"saved_at": now.replace(tzinfo=None), "body": zlib.compress(encode(plan), 1)}
    connection.execute(sa.insert(_VERSIONS).values(row))
    return version


def _copy(connection: sa.Connection, source: str, target: str, author: str) -> Version:
    if source == target:
        raise Refused(say("two different plans are needed"))
    saved = _load(connection, source)
    if saved.plan == Plan(saved.plan.name):
        raise Refused(say("{name} is empty", name=source))
    return _append(connection, target, saved.plan, author, _from(source, saved.number))


def _from(source: str, number: int) -> str:
    return f"from {source}" + f" version {number}" * bool(number)
