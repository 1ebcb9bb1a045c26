"""Puts the routes together, behind the checks that every request passes."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache, partial
from typing import Any, Protocol

from fastapi import APIRouter, FastAPI, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ctc.base.problems import BadInput
from ctc.base.text import say
from timetable.document import Refused
from timetable.store import Overtaken
from ui.server import wire
from ui.server.bodies import Rejected, describe, malformed, reply
from ui.server.context import Context, address_of
from ui.server.filing import Clash
from ui.server.routes import areas, commanding, days, plans, sessions, status, trying, watching

ROUTERS = (
    trying.router,
    *(status.router, sessions.router, watching.router, commanding.router, areas.router, plans.router, days.router),
)

ABOUT = """Log in with `POST /api/v1/session`, and send its token as `Authorization: Bearer TOKEN`.

The WebSocket `/api/v1/stream` sends a `Snapshot`, and then `Changed`, `Staffing`, `Absent` and `Beat` messages.
Times are seconds from the midnight that began the day. A `Text` is an English template and the values for its gaps."""

_ALWAYS = {b"x-content-type-options": b"nosniff", b"cache-control": b"no-store", b"x-frame-options": b"SAMEORIGIN"}


class Pages(Protocol):
    """The web pages that are served beside the API. A refusal is a page too, for a browser that asked for one."""

    router: APIRouter

    def refusal(self, connection: HTTPConnection, rejected: Rejected) -> Response: ...


def build_app(context: Context, pages: Pages) -> FastAPI:
    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        context.centre_host.events = asyncio.get_running_loop()
        chores = [asyncio.create_task(chore) for chore in (context.logins.watch(), context.hub.beat())]
        yield
        for chore in chores:
            chore.cancel()

    # FastAPI's own pages of documentation load scripts from the Internet.
    app = FastAPI(
        title="meetpass",
        version=wire.REVISION,
        description=ABOUT,
        lifespan=lifespan,
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.context = context
    for router in (pages.router, *ROUTERS):
        app.include_router(router)
    for kind in (Rejected, Refused, BadInput, HTTPException, RequestValidationError, ClientDisconnect):
        app.add_exception_handler(kind, partial(_explain, pages))
    app.add_middleware(_Gate, context=context, pages=pages)
    outline = app.openapi

    @cache
    def openapi() -> dict[str, Any]:
        return describe(outline())

    app.openapi = openapi  # type: ignore[method-assign]
    return app


async def _explain(pages: Pages, connection: HTTPConnection, error: Exception) -> Response:
    match error:
        case Overtaken():
            return reply(Clash(str(error.text), error.text, error.latest), 409)
        case Rejected():
            rejected = error
        case Refused():
            rejected = Rejected(422, error.text)
        case BadInput():
            rejected = Rejected(503, say("{name}", name=error.problems[0].cause))
        case HTTPException():
            rejected = Rejected(error.status_code, say("{name}", name=error.detail), dict(error.headers or {}))
        case RequestValidationError():
            rejected = malformed("; ".join(f"`{each['loc'][-1]}`: {each['msg']}" for each in error.errors()))
        case _:
            rejected = malformed("it was cut short")
    return pages.refusal(connection, rejected)


class _Gate:
    def __init__(self, app: ASGIApp, context: Context, pages: Pages) -> None:
        self._app, self._context, self._pages = app, context, pages

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def finish(message: Message) -> None:
            if message["type"] == "http.response.start":
                self._context.metrics.requests.labels(message["status"]).inc()
                given = {name for name, _ in message["headers"]}
                message["headers"] = [*message["headers"], *(pair for pair in _ALWAYS.items() if pair[0] not in given)]
            await send(message)

        try:
            if scope["type"] != "lifespan":
                self._check(HTTPConnection(scope))
        except Rejected as rejected:
            await self._pages.refusal(HTTPConnection(scope), rejected)(scope, receive, finish)
        else:
            await self._app(scope, receive, finish)

    def _check(self, connection: HTTPConnection) -> None:
        """A browser names the site whose page is calling. Another site's must not use the cookie of this one."""
        self._context.limits.requests.spend(address_of(connection))
        if (origin := connection.headers.get("origin", "").lower()) and origin not in self._context.origins:
            scheme = "https" if connection.scope["scheme"] in ("https", "wss") else "http"
            if origin != f"{scheme}://{connection.headers.get('host', '').lower()}":
                raise Rejected(403, say("pages from {origin} may not call this server", origin=origin[:100]))
