"""The terminals' two tables. Each holds numbered records, as JSON."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from threading import Lock
from typing import Generic, Protocol, Self, TypeVar

import msgspec
import sqlalchemy as sa

from ctc.base.storage import Database, Part

PART = Part("terminals", Path(__file__).parent / "migrations")


class Record(Protocol):
    @property
    def number(self) -> int: ...

    @property
    def identity(self) -> str:
        """Two records with the same identity are one, so writing it again does no harm."""

    def stored(self) -> msgspec.Struct:
        """As `schema` has it."""

    @classmethod
    def from_stored(cls, body: bytes, number: int) -> Self: ...


R = TypeVar("R", bound=Record)


class Store:
    """The database is opened when it is first needed, so the terminals start without it."""

    def __init__(self, where: str | None) -> None:
        self._where, self._opening = where, Lock()
        self._database: Database | None = None

    def database(self) -> Database:
        with self._opening:
            self._database = self._database or Database(self._where, PART)
            return self._database

    def close(self) -> None:
        with self._opening:
            if self._database:
                self._database.close()


class Shelf(Generic[R]):
    """One table. Every method waits for the database, and may raise `BadInput`."""

    def __init__(self, store: Store, table: str, kind: type[R]) -> None:
        self._store, self._kind = store, kind
        columns = sa.Column("number", sa.Integer, primary_key=True), sa.Column("identity", sa.String)
        self._table = sa.Table(table, sa.MetaData(), *columns, sa.Column("body", sa.LargeBinary))

    def read(self) -> list[R]:
        """The oldest first."""
        table = self._table
        with self._store.database().reading() as connection:
            rows = connection.execute(sa.select(table.c.number, table.c.body).order_by(table.c.number)).all()
        return [self._kind.from_stored(body, number) for number, body in rows]

    def write(self, records: Iterable[R], remove: Iterable[R] = ()) -> list[R]:
        """Returns the records with their numbers."""
        table, written = self._table, []
        with self._store.database().writing() as connection:
            connection.execute(table.delete().where(table.c.identity.in_([record.identity for record in remove])))
            for record in records:
                body = msgspec.json.encode(record.stored())
                number = connection.scalar(sa.select(table.c.number).where(table.c.identity == record.identity))
                if number is None:
                    added = table.insert().values(identity=record.identity, body=body).returning(table.c.number)
                    number = connection.execute(added).scalar_one()
                else:
                    connection.execute(table.update().where(table.c.number == number).values(body=body))
                written.append(_numbered(record, number))
        return written


def _numbered(record: R, number: int) -> R:
    assert isinstance(record, msgspec.Struct)
    return msgspec.structs.replace(record, number=number)
