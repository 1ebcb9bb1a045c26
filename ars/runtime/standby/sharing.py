"""How a server uses its database: PostgreSQL may be shared with a standby, and an SQLite file with no other server."""

from __future__ import annotations

import os
import socket
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import sqlalchemy as sa
from sqlalchemy.exc import ArgumentError

from ctc.base.files import refuse

# Left to itself, TCP waits for a quarter of an hour or more on a cable that has been cut.
_TIME_LIMITS = {
    "connect_timeout": "5",
    "keepalives_idle": "2",
    "keepalives_interval": "1",
    "keepalives_count": "3",
    "tcp_user_timeout": "5000",
}


def is_postgresql(where: str) -> bool:
    return "://" in where and where.partition("://")[0].partition("+")[0] in ("postgres", "postgresql")


def for_server(where: str) -> str:
    """Gives PostgreSQL time limits, unless the URL has its own, and a name by which this process is known there."""
    if is_postgresql(where):
        with suppress(ArgumentError, ValueError):  # Opening it will say what is wrong.
            url = sa.make_url(where)
            name = f"meetpass {os.getpid()} on {socket.gethostname()}"
            query = {**_TIME_LIMITS, **url.query, "application_name": name}
            return url.set(query=query).render_as_string(hide_password=False)
    return where


@contextmanager
def alone_on(file: Path) -> Iterator[None]:
    """Raises `BadInput` if another server has this file. SQLite's own lock works anywhere, and dies with us."""
    try:
        lock = sqlite3.connect(f"{file.resolve()}-server", timeout=0, isolation_level=None)
    except sqlite3.Error as error:
        raise refuse(file, f"its folder cannot be written: {error}") from None
    with closing(lock):
        try:
            lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            busy = "another server is using this file; a standby needs PostgreSQL"
            raise refuse(file, busy if error.sqlite_errorname == "SQLITE_BUSY" else str(error)) from None
        yield
