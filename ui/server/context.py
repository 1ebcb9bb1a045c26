"""All that a route can reach, and who is asking.

@router.get("/api/v1/example", **described(gives=Example))
async def example(context: TheContext, login: Technician) -> Response:
    return reply(Example(login.name, context.picture().time_s))
"""

from __future__ import annotations

import gzip
import platform
import time
from collections.abc import Awaitable, Callable, Sequence
from hashlib import sha256
from importlib.metadata import PackageNotFoundError, version
from typing import Annotated

import msgspec
from fastapi import Depends, Request
from fastapi.security import HTTPBearer
from starlette.requests import HTTPConnection

from ars.desk.changes import Changes
from ars.journal.format.records import FORMAT_VERSION
from ars.runtime.people.accounts import Accounts
from ars.runtime.people.roles import AT_DESKS, Login, Role
from ars.runtime.people.territory import Territory
from ars.runtime.standby.roster import ServerView
from ars.statistics.database import StoredDays
from ctc.base.text import say
from ctc.layout.layout import Layout
from ctc.layout.stored import to_stored, to_version_1
from ctc.model.alarms import AlarmKind
from timetable.store import PlanStore
from ui.server.bodies import Rejected
from ui.server.centre_host import CentreHost
from ui.server.hub import Hub
from ui.server.logins import Logins
from ui.server.metrics import Metrics
from ui.server.published import Published
from ui.server.throttle import Limits
from ui.server.wire import Health

COOKIE = "meetpass_session"


class Context:
    """Plans are kept in `database` unless they have their own. `origins` are other sites whose pages may call.

    `date` is that of the centre's first midnight, as YYYY-MM-DD.
    """

    def __init__(
        self,
        layout: Layout,
        database: str | None,
        *,
        plans: str | None = None,
        origins: Sequence[str] = (),
        date: str = "",
    ) -> None:
        self.layout, self.database, self.date = layout, database, date or time.strftime("%Y-%m-%d")
        self.origins = {origin.lower().rstrip("/") for origin in origins}
        self.version, self.journal_format, self.started_s = _version(), FORMAT_VERSION, time.time()
        encoded, version_1 = msgspec.json.encode(to_stored(layout)), to_version_1(layout)
        self.zipped_graph, self.layout_tag = gzip.compress(encoded, 3), f'"{sha256(encoded).hexdigest()[:32]}"'
        self.zipped_layout = gzip.compress(msgspec.json.encode(version_1), 3) if version_1 else None
        self.territory = Territory(layout)
        self.published = Published(layout.railway)  # What the trip updates have to match.
        self.servers: tuple[ServerView, ...] = ()  # All that share a PostgreSQL database.
        self.limits = Limits()
        self.logins = Logins(Accounts(database))
        self.plans, self.days = PlanStore(plans or database), StoredDays(database, create=True)
        self.hub = Hub(self.territory, self.layout_tag)
        self.metrics = Metrics(self.hub, self.logins, self.database_fault)
        self.centre_host = CentreHost(self.hub, self.metrics, database)

    def picture(self) -> Changes:
        """The lamps, trains and alarms as they are now. Raises `Rejected` while there is no centre."""
        if self.hub.picture is None:
            raise self.centre_host.absent()
        return self.hub.picture

    def journal_fault(self) -> str | None:
        """A database that can still be read may be full, locked or read-only, which only the journal finds out."""
        alarms = self.hub.picture.alarms.values() if self.hub.picture else ()
        unwritten = (each for each in alarms if each.active and (each.kind, each.subject) == (AlarmKind.JOURNAL, ""))
        return next((str(alarm.text) for alarm in unwritten), None)

    def database_fault(self) -> str | None:
        return self.logins.fault or self.journal_fault()

    def health(self) -> Health:
        hub = self.hub
        cause, time_s = (None, hub.picture.time_s) if hub.picture else (str(hub.absence.cause), None)
        return Health(hub.standing, cause, self.database_fault(), self.layout.railway.name, time_s, self.version)

    def all_servers(self) -> tuple[ServerView, ...]:
        """This one alone, if it shares its database with none."""
        health = self.health()
        return self.servers or (ServerView(platform.node(), "", health.version, health.standing, health.time_s, 0),)

    async def identify(self, connection: HTTPConnection) -> Login:
        """Raises `Rejected` if there is no open session."""
        if token := token_of(connection):
            if self.logins.find(token) is None:
                # It may have been opened a moment ago, on the other server.
                self.limits.unknown_tokens.spend(address_of(connection))
                if self.logins.fault:
                    raise Rejected(503, say("the database cannot be used: {cause}", cause=self.logins.fault))
                await self.logins.refresh()
            if login := self.logins.find(token):
                return login
        text = say("the session has ended; log in again") if token else say("log in first")
        raise Rejected(401, text, {"WWW-Authenticate": "Bearer"})

    def close(self) -> None:
        for store in (self.logins, self.plans, self.days):
            store.close()


def token_of(connection: HTTPConnection) -> str:
    scheme, _, token = connection.headers.get("authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else connection.cookies.get(COOKIE, "")


def address_of(connection: HTTPConnection) -> str:
    return connection.client.host if connection.client else ""


def _version() -> str:
    try:
        return version("meetpass")
    except PackageNotFoundError:
        return "unknown"


async def _context(connection: HTTPConnection) -> Context:
    context: Context = connection.app.state.context
    return context


TheContext = Annotated[Context, Depends(_context)]
_BEARER = HTTPBearer(auto_error=False, description="The token that a login returns. Browsers get it as a cookie.")


def signed_in(*roles: Role) -> Callable[..., Awaitable[Login]]:
    """A dependency that admits these roles, or with none given any role."""

    async def admit(request: Request, _: Annotated[object, Depends(_BEARER)]) -> Login:
        context = await _context(request)
        login = await context.identify(request)
        if roles and login.role not in roles:
            raise Rejected(403, say("the role {role} may not do this", role=login.role.value))
        if request.method != "GET":
            context.limits.changes_by_user.spend(login.name)
        return login

    return admit


Anyone = Annotated[Login, Depends(signed_in())]
AtDesk = Annotated[Login, Depends(signed_in(*AT_DESKS))]
Supervisor = Annotated[Login, Depends(signed_in(Role.SUPERVISOR))]
Planner = Annotated[Login, Depends(signed_in(Role.PLANNER))]
Technician = Annotated[Login, Depends(signed_in(Role.TECHNICIAN, Role.SUPERVISOR))]
