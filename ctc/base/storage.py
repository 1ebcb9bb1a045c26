"""Opens a database: an SQLite file, or any SQLAlchemy URL.

Several parts of the product may share one database. Each has its own folder of Alembic revisions and its own version
table. A revision's file is named `0001_what_it_does.py`, and its `revision` is those four digits, so a database that
is up to date opens without loading Alembic.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from threading import Lock
from typing import Any, Self
from zlib import crc32

import sqlalchemy as sa
from platformdirs import user_data_path
from sqlalchemy.exc import ArgumentError, DBAPIError

from ctc.base.problems import BadInput, Problem

BUSY_S = 30
CONNECT_S = 10
_VERSION_TABLE = "meetpass_version_"
_NOT_OURS = "this is not a meetpass database"
_ALEMBIC = Lock()  # A revision reaches its connection through a global.


@dataclass(frozen=True, slots=True)
class Part:
    """The tables of one part of the product. `migrations` holds only its revisions."""

    name: str
    migrations: Path

    @property
    def version_table(self) -> str:
        return _VERSION_TABLE + self.name

    def revisions(self) -> list[str]:
        return sorted(file.name[:4] for file in self.migrations.glob("[0-9][0-9][0-9][0-9]_*.py"))


def default_file(name: str = "meetpass") -> Path:
    return user_data_path("meetpass", appauthor=False) / f"{name}.db"


class Database:
    """A part's tables, brought up to date. It can be used from any thread.

    Whatever the database refuses, at opening or in a transaction, is raised as `BadInput`. `name` has no password.
    """

    def __init__(self, where: str | Path | None, part: Part, *, create: bool = True) -> None:
        url = _url(default_file() if where is None else where)
        self._part, self._sqlite = part, url.get_backend_name() == "sqlite"
        self.name = (url.database or "") if self._sqlite else url.set(query={}).render_as_string(hide_password=True)
        self.engine = self._sqlite_engine(url, create) if self._sqlite else self._server_engine(url)
        try:
            self._prepare(create)
        except BaseException:
            self.close()
            raise

    def reading(self) -> AbstractContextManager[sa.Connection]:
        """A transaction that sees one state of the database, and holds up no writer."""
        return self._transaction(write=False)

    def writing(self) -> AbstractContextManager[sa.Connection]:
        """The part's only writer. When the block ends it is on the disk whole, or not at all."""
        return self._transaction(write=True)

    def close(self) -> None:
        self.engine.dispose()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def refuse(self, cause: str) -> BadInput:
        return BadInput([Problem(self.name, cause)])

    @contextmanager
    def _transaction(self, *, write: bool) -> Iterator[sa.Connection]:
        postgresql = self.engine.dialect.name == "postgresql"
        try:
            with self.engine.connect() as connection:
                if postgresql and not write:
                    connection.execution_options(isolation_level="REPEATABLE READ")
                with connection.begin():
                    if self._sqlite:
                        connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
                    elif postgresql and write:
                        key = crc32(self._part.version_table.encode())
                        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(sa.cast(key, sa.BigInteger))))
                    yield connection
        except DBAPIError as error:
            cause = str(error.orig).strip().partition("\n")[0]
            raise self.refuse(f"the database cannot be used: {cause}") from error

    def _sqlite_engine(self, url: sa.URL, create: bool) -> sa.Engine:
        path = Path(self.name)
        try:
            if path.is_dir():
                raise self.refuse("this is a folder, and a database file is needed")
            if not path.exists():
                if not create:
                    raise self.refuse("there is no such database")
                path.parent.mkdir(parents=True, exist_ok=True)
            elif path.stat().st_size == 1:  # SQLite refuses any other stranger, and would write over this one.
                raise self.refuse(_NOT_OURS)
        except OSError as error:
            raise self.refuse(f"the database cannot be opened: {error.strerror}") from None
        engine = sa.create_engine(url, connect_args={"timeout": BUSY_S})

        @sa.event.listens_for(engine, "connect")
        def configure(connection: Any, _: object) -> None:
            # The driver's own transactions leave out reads and changes of schema, so they are begun by hand.
            connection.isolation_level = None
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("PRAGMA fullfsync = ON")  # On macOS a plain fsync stops at the drive's own cache.
            connection.execute("PRAGMA foreign_keys = ON")

        return engine

    def _server_engine(self, url: sa.URL) -> sa.Engine:
        if url.drivername in ("postgres", "postgresql"):
            url = url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() == "postgresql" and "connect_timeout" not in url.query:
            url = url.update_query_dict({"connect_timeout": str(CONNECT_S)})
        try:
            return sa.create_engine(url, pool_pre_ping=True)
        except ImportError as error:
            raise self.refuse(f"the driver for this database is not installed: {error}") from None
        except ArgumentError:
            raise self.refuse(f"{url.drivername} is not a known kind of database") from None

    def _prepare(self, create: bool) -> None:
        try:
            with self.reading() as connection:
                version = self._version(connection)
        except BadInput as bad:
            if getattr(getattr(bad.__cause__, "orig", None), "sqlite_errorname", "") == "SQLITE_NOTADB":
                raise self.refuse(_NOT_OURS) from None
            raise
        if version == self._part.revisions()[-1]:
            return
        if version is None and not create:
            raise self.refuse(f"this database holds no {self._part.name}")
        with self.writing() as connection:
            self._version(connection)
            self._upgrade(connection)
        if self._sqlite:
            with self.engine.connect() as connection:
                try:
                    connection.exec_driver_sql("PRAGMA journal_mode = WAL")
                except DBAPIError:
                    # Another process is at it too. Either journal is safe; this one only lets readers work meanwhile.
                    return

    def _version(self, connection: sa.Connection) -> str | None:
        tables = sa.inspect(connection).get_table_names()
        if self._sqlite and tables and not any(table.startswith(_VERSION_TABLE) for table in tables):
            raise self.refuse(f"{_NOT_OURS}: it holds another program's tables")
        if self._part.version_table not in tables:
            return None
        version: str | None = connection.scalar(
            sa.select(sa.column("version_num")).select_from(sa.table(self._part.version_table))
        )
        if version is not None and version not in self._part.revisions():
            raise self.refuse(f"a newer meetpass wrote the {self._part.name} here; upgrade meetpass to open it")
        return version

    def _upgrade(self, connection: sa.Connection) -> None:
        from alembic.operations import Operations
        from alembic.runtime.migration import MigrationContext, MigrationStep
        from alembic.script import ScriptDirectory

        scripts = ScriptDirectory(self._part.migrations, version_locations=[self._part.migrations])

        def steps(heads: tuple[str, ...], _: object) -> list[MigrationStep]:
            due = [script for script in scripts.walk_revisions() if script.revision > max(heads, default="")]
            return [MigrationStep.upgrade_from_script(scripts.revision_map, script) for script in reversed(due)]

        options = {"version_table": self._part.version_table, "fn": steps, "transactional_ddl": True}
        context = MigrationContext.configure(connection, opts=options)
        with _ALEMBIC, Operations.context(context):
            context.run_migrations()


def _url(where: str | Path) -> sa.URL:
    if isinstance(where, Path) or "://" not in where:
        return sa.URL.create("sqlite", database=str(Path(where).expanduser()))
    try:
        return sa.make_url(where)
    except (ArgumentError, ValueError):
        cause = "this is not a database URL; write one such as postgresql://user@host/name"
        raise BadInput([Problem(f"{where.partition('://')[0]}://…", cause)]) from None
