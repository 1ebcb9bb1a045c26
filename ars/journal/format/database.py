"""The journal in SQLite or PostgreSQL.

One centre leads. Taking the lead moves an epoch on, and a page is stored by one statement that checks the epoch. So a
deposed centre stores nothing more, and one that freezes holds no lock that could keep its successor waiting.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from functools import cached_property
from itertools import chain, count
from pathlib import Path
from typing import Any, Self

import sqlalchemy as sa
from msgspec.structs import asdict
from sqlalchemy.exc import DBAPIError
from sqlalchemy.sql.compiler import SQLCompiler

from ars.journal.format.records import FORMAT_VERSION, Header, Page, Stream, newer, pack_header, unpack_header
from ctc.base.problems import Problem
from ctc.base.storage import Database, Part

PART = Part("journal", Path(__file__).parent / "migrations")
BUSY_MS = 2000  # The longest that another writer may keep the centre from its trains.
PAGES_AT_ONCE = 500

_LEADER = sa.table("journal_leader", sa.column("epoch", sa.BigInteger))
_RECORDINGS = sa.table(
    "journal_recordings", *map(sa.column, ("id", "name", "version", "fingerprint")), sa.column("header", sa.LargeBinary)
)
_PAGES = sa.table(
    "journal_pages",
    sa.column("recording", sa.Integer),
    sa.column("number", sa.BigInteger),
    sa.column("stream", sa.String),
    sa.column("first_s", sa.Double),
    sa.column("last_s", sa.Double),
    sa.column("data", sa.LargeBinary),
)
_PAGE = tuple(_PAGES.c)[1:]
_FENCED_INSERT = _PAGES.insert().from_select(
    list(_PAGES.c),
    sa.select(*(sa.bindparam(column.name, type_=column.type) for column in _PAGES.c))
    .where(_LEADER.c.epoch == sa.bindparam("epoch"))
    .with_for_update(read=True),
)
_PRUNE = _PAGES.delete().where(
    _PAGES.c.recording == sa.bindparam("recording"),
    _PAGES.c.stream == sa.bindparam("stream"),
    _PAGES.c.number < sa.bindparam("number"),
)


class Deposed(Exception):
    """Another centre has taken the lead. This one must send nothing more."""


class Unwritable(Exception):
    """The database is full, busy or out of reach. The same page can be offered again."""


class Journal:
    """Raises `BadInput` if the database cannot be used, or a newer version wrote it."""

    def __init__(self, where: str | Path | None, *, create: bool = True) -> None:
        self.database = Database(where, PART, create=create)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.database.close()

    def recordings(self) -> list[StoredRecording]:
        """The oldest first."""
        columns = _RECORDINGS.c
        with self.database.reading() as connection:
            rows = connection.execute(sa.select(columns.id, columns.name, columns.version).order_by(columns.id)).all()
        if any(row.version > FORMAT_VERSION for row in rows):
            raise newer(self.database.name)
        return [StoredRecording(self.database, *row[:2]) for row in rows]

    def recoverable(self) -> StoredRecording | None:
        """The last recording, unless its centre died before it had stored anything to go on from."""
        return next((each for each in reversed(self.recordings()) if each.last_checkpoint() is not None), None)

    def lead(self) -> Leader:
        """Depose whichever centre leads. When this returns, all that it will ever store is there to be read."""
        self.recordings()
        with self.database.writing() as connection:
            connection.execute(_LEADER.update().values(epoch=_LEADER.c.epoch + 1))
            return Leader(self.database, connection.execute(sa.select(_LEADER.c.epoch)).scalar_one())


class StoredRecording:
    """A `Recording` in a database."""

    def __init__(self, database: Database, key: int, name: str) -> None:
        self.source, self.name, self.key = database.name, name, key
        self.warnings: list[Problem] = []
        self._database = database
        self._mine = _PAGES.c.recording == key

    @cached_property
    def packed_header(self) -> bytes:
        with self._database.reading() as connection:
            data: bytes = connection.scalar(sa.select(_RECORDINGS.c.header).where(_RECORDINGS.c.id == self.key))
        return data

    @cached_property
    def header(self) -> Header:
        return unpack_header(self.packed_header, self.source)

    def index(self) -> list[Page]:
        return self._pages(sa.select(*_PAGE[:-1]).order_by(_PAGES.c.number))

    def read(self, pages: Sequence[Page]) -> Iterator[Page]:
        for start in range(0, len(pages), PAGES_AT_ONCE):
            numbers = [page.number for page in pages[start : start + PAGES_AT_ONCE]]
            yield from self._pages(sa.select(*_PAGE).where(_PAGES.c.number.in_(numbers)).order_by(_PAGES.c.number))

    def log_after(self, number: int) -> Iterator[Page]:
        """The pages of records after this one, up to the last that is stored."""
        query = sa.select(*_PAGE).where(_PAGES.c.stream == Stream.LOG).order_by(_PAGES.c.number).limit(PAGES_AT_ONCE)
        while pages := self._pages(query.where(_PAGES.c.number > number)):
            yield from pages
            number = pages[-1].number

    def last(self, stream: Stream | None = None) -> Page | None:
        query = sa.select(*_PAGE).order_by(_PAGES.c.number.desc()).limit(1)
        return next(iter(self._pages(query.where(_PAGES.c.stream == stream) if stream else query)), None)

    def last_checkpoint(self) -> int | None:
        """Its number. The pages are searched from the end, so the search stops there."""
        query = sa.select(_PAGES.c.number).where(self._mine, _PAGES.c.stream == Stream.CHECKPOINT)
        with self._database.reading() as connection:
            number: int | None = connection.scalar(query.order_by(_PAGES.c.number.desc()).limit(1))
        return number

    def discard(self, pages: Sequence[Page]) -> None:
        """A few at a time, since a running centre may be waiting to write."""
        for start in range(0, len(pages), PAGES_AT_ONCE):
            numbers = [page.number for page in pages[start : start + PAGES_AT_ONCE]]
            with self._database.writing() as connection:
                connection.execute(_PAGES.delete().where(self._mine, _PAGES.c.number.in_(numbers)))

    def _pages(self, query: sa.Select[*tuple[Any, ...]]) -> list[Page]:
        with self._database.reading() as connection:
            return [Page(*row) for row in connection.execute(query.where(self._mine))]


class Leader:
    """The right to write, until another centre takes it."""

    def __init__(self, database: Database, epoch: int) -> None:
        self.epoch = epoch
        self._database = database
        self._connection: sa.Connection | None = None
        self._driver = database.engine.dialect.loaded_dbapi
        self._insert, self._prune = (each.compile(database.engine) for each in (_FENCED_INSERT, _PRUNE))

    def begin(self, header: Header) -> StoredRecording:
        """A recording is named by its date. Later ones of the same date have `.2`, `.3` and so on after it."""
        with self._database.writing() as connection:
            if connection.scalar(sa.select(_LEADER.c.epoch)) != self.epoch:
                raise self._deposed()
            taken = set(connection.scalars(sa.select(_RECORDINGS.c.name)))
            names = chain([header.date], (f"{header.date}.{number}" for number in count(2)))
            name = next(name for name in names if name not in taken)
            row = {"name": name, "version": FORMAT_VERSION, "fingerprint": "", "header": pack_header(header)}
            key = connection.execute(_RECORDINGS.insert().values(row).returning(_RECORDINGS.c.id)).scalar_one()
        return StoredRecording(self._database, key, name)

    def go_on_with(self, recording: StoredRecording) -> None:
        """Its next pages are of this version, which an older release must then refuse."""
        with self._database.writing() as connection:
            mine = _RECORDINGS.c.id == recording.key
            connection.execute(_RECORDINGS.update().where(mine).values(version=FORMAT_VERSION))

    def write(self, recording: StoredRecording, page: Page) -> None:
        """The page is on the disk when this returns. A checkpoint takes the place of those before it."""
        try:
            if self._connection is None:
                self._connection = self._connect()
            # The page is there already if only the answer to an earlier attempt was lost.
            with suppress(self._driver.IntegrityError):
                values = {"recording": recording.key, "epoch": self.epoch, **asdict(page), "stream": str(page.stream)}
                if not self._execute(self._insert, values):
                    raise self._deposed()
            if page.stream == Stream.CHECKPOINT:
                self._execute(self._prune, {"recording": recording.key, "number": page.number, "stream": "checkpoint"})
        except (DBAPIError, self._driver.Error) as error:
            self.close()
            raise Unwritable(str(getattr(error, "orig", error)).strip().partition("\n")[0]) from error

    def close(self) -> None:
        if self._connection is not None:
            self._connection.invalidate()  # Its settings must not go back into the pool.
            self._connection.close()
        self._connection = None

    def _execute(self, statement: SQLCompiler, values: dict[str, object]) -> int:
        """Every control waits for this, so it goes straight to the driver. Returns the number of rows."""
        assert self._connection is not None
        names = statement.positiontup
        with closing(self._connection.connection.cursor()) as cursor:
            cursor.execute(statement.string, [values[name] for name in names] if names else values)
            return cursor.rowcount

    def _connect(self) -> sa.Connection:
        connection = self._database.engine.connect().execution_options(isolation_level="AUTOCOMMIT")
        if connection.dialect.name == "sqlite":
            connection.exec_driver_sql(f"PRAGMA busy_timeout = {BUSY_MS}")
        elif connection.dialect.name == "postgresql":
            connection.exec_driver_sql(f"SET lock_timeout = {BUSY_MS}")
        return connection

    def _deposed(self) -> Deposed:
        return Deposed(f"another centre has taken over {self._database.name}")
