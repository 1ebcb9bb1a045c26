"""The timing records and notes in a centre's database."""

from __future__ import annotations

from collections import Counter
from pathlib import Path

import sqlalchemy as sa

from ars.statistics.record import DayRecord, pack, unpack
from ars.statistics.source import Code, Day, Note, check_note
from ctc.base.problems import Problem
from ctc.base.storage import Database, Part

PART = Part("statistics", Path(__file__).parent / "migrations")
_RECORDS = sa.table("timing_records", sa.column("day"), sa.column("date"), sa.column("record", sa.LargeBinary))
_NOTES = sa.table("delay_notes", *map(sa.column, ("id", "day", *Note.__struct_fields__)))


class StoredDays:
    """A centre opens it with `create`, and saves its day as it goes. A report opens it without."""

    def __init__(self, where: str | Path | None, *, create: bool = False) -> None:
        self.problems: list[Problem] = []
        self._where = where
        self._database = Database(where, PART, create=create)

    def save(self, key: str, record: DayRecord) -> None:
        """Takes the place of what was last saved of that day. Its notes stay."""
        packed = pack(record)
        with self._database.writing() as connection:
            connection.execute(_RECORDS.delete().where(_RECORDS.c.day == key))
            connection.execute(_RECORDS.insert().values(day=key, date=record.date, record=packed))

    def rename(self, key: str, new_key: str) -> None:
        """A day's record and its notes pass to the recording that goes on with it."""
        with self._database.writing() as connection:
            for table in (_RECORDS, _NOTES):
                connection.execute(table.update().where(table.c.day == key).values(day=new_key))

    def days(self) -> list[Day]:
        with self._database.reading() as connection:
            rows = connection.execute(sa.select(_RECORDS.c.day, _RECORDS.c.date)).all()
        runs = Counter(date for _, date in rows)

        def name(key: str, date: str) -> str:
            if date and runs[date] == 1:
                return date
            return key if date and key.startswith(date) else f"{date} #{key}".strip()

        days = [Day(key, date, name(key, date)) for key, date in rows]
        return sorted(days, key=lambda day: (day.date, len(day.key), day.key))

    def record(self, day: Day) -> DayRecord:
        with self._database.reading() as connection:
            packed = connection.scalar(sa.select(_RECORDS.c.record).where(_RECORDS.c.day == day.key))
        if packed is None:
            raise self._database.refuse(f"there is no timing record of {day.name}")
        return unpack(packed, f"{self._database.name}, {day.name}")

    def notes(self, day: Day) -> list[Note]:
        query = sa.select(*(_NOTES.c[name] for name in Note.__struct_fields__)).where(_NOTES.c.day == day.key)
        with self._database.reading() as connection:
            rows = connection.execute(query.order_by(_NOTES.c.id)).all()
        return [Note(incident, Code(code), *rest) for incident, code, *rest in rows]

    def add_note(self, day: Day, note: Note) -> None:
        check_note(note, self._database.name)
        # PostgreSQL's text cannot hold a zero byte.
        values = {name: str(getattr(note, name)).replace("\0", "") for name in Note.__struct_fields__}
        with self._database.writing() as connection:
            connection.execute(_NOTES.insert().values(day=day.key, **values))

    def replay_arguments(self, day: Day) -> list[str]:
        return [str(self._where or self._database.name), "--day", day.key]

    def close(self) -> None:
        self._database.close()
