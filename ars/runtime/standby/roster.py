"""The servers that share a database, as each last described itself. It is for people: no election depends on it."""

from __future__ import annotations

import sqlalchemy as sa
from msgspec import Struct
from msgspec.structs import asdict

SILENT_S = 5.0

_REPORT = sa.text("""
    INSERT INTO standby_servers (machine, url, version, standing, time_s, heard)
    VALUES (:machine, :url, :version, :standing, :time_s, now())
    ON CONFLICT (machine, url) DO UPDATE SET version = :version, standing = :standing, time_s = :time_s, heard = now()
""")
_READ = sa.text("""
    SELECT machine, url, version, standing, time_s, CAST(extract(epoch FROM now() - heard) AS float)
    FROM standby_servers WHERE heard > now() - interval '7 days' ORDER BY machine, url
""")


class ServerView(Struct, frozen=True):
    """`standing` is as /health gives it. `time_s` is its centre's time, or that of the last record it has followed.

    A server reports every second. One that has been `silent_s` for longer is dead, frozen or cut off.
    """

    machine: str
    url: str
    version: str
    standing: str
    time_s: float | None = None
    silent_s: float = 0.0

    @property
    def answers(self) -> bool:
        return self.silent_s < SILENT_S


def report(connection: sa.Connection, server: ServerView) -> tuple[ServerView, ...]:
    """Returns all that have been heard from in the last week."""
    connection.execute(_REPORT, asdict(server))
    return tuple(ServerView(*row) for row in connection.execute(_READ))
