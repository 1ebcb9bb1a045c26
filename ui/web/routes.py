"""The terminals' pages. A page is a frame, whose script fetches the screen in it again and again."""

import asyncio
import gzip
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import cache
from inspect import isawaitable
from pathlib import Path

import msgspec
from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from msgspec.structs import replace
from starlette.requests import HTTPConnection

from ars.runtime.people.roles import Login
from ctc.base.text import say
from ui.language.catalogue import CHINESE, ENGLISH, Language, language_of, translations
from ui.server.bodies import JSON, Rejected, described, malformed, read
from ui.server.context import COOKIE, Anyone, TheContext, address_of
from ui.server.wire import API
from ui.web import api, frame
from ui.web.api import TheInformation, find_station
from ui.web.information import Information
from ui.web.menus import SCREENS
from ui.web.realtime import TripUpdates
from ui.web.rendering import render
from ui.web.schema import Token
from ui.web.typed import plain
from ui.web.visit import ROOT, STATIC, Kind, Visit

CLOCK_HEADER = "Meetpass-Clock"
SHARED_COOKIE = "meetpass_shared"  # The token was typed in, so other terminals may have it too.
POLICY = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'self'",
    "Referrer-Policy": "same-origin",
}
_STATIC = Path(__file__).parent / "static"
_MEDIA = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".json": JSON}


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    information = app.state.information = Information(app.state.context)
    app.state.trip_updates = TripUpdates(information)
    keeping = asyncio.create_task(information.keep_store())
    yield
    keeping.cancel()
    await asyncio.to_thread(information.store.close)


router = APIRouter(lifespan=_lifespan)
router.include_router(api.router)
pages = APIRouter(tags=["terminals"], default_response_class=HTMLResponse)


@pages.get("/", response_class=RedirectResponse)
@pages.get(ROOT, response_class=RedirectResponse, name="open_terminals")
async def open_menu() -> Response:
    return RedirectResponse(f"{ROOT}/{frame.MENU}")


@pages.get(STATIC + "/{name}", response_class=Response)
async def get_static_file(name: str) -> Response:
    """The pages' styles, script and words. They need no login."""
    if name not in _files():
        raise Rejected(404, say("there is no such page"))
    return Response(_files()[name], headers=POLICY, media_type=_MEDIA[Path(name).suffix])


@pages.post(ROOT + "/token", **described(Token))
async def adopt_token(request: Request, context: TheContext) -> Response:
    """Logs a browser in with a token from `meetpass user token`, for as long as that lasts."""
    context.limits.logins.spend(address_of(request))
    token = plain((await read(request, Token, api.MOST_BYTES)).token)
    await context.logins.refresh()
    if (login := context.logins.find(token)) is None:
        raise Rejected(403, say("that token is not known, or has ended"))
    response, left_s = Response(status_code=204), int(login.expires_s - time.time())
    for name, value in ((COOKIE, token), (SHARED_COOKIE, login.id)):
        response.set_cookie(name, value, left_s, secure=request.url.scheme == "https", httponly=True, samesite="strict")
    return response


@pages.delete(ROOT + "/token", **described())
async def forget_token(request: Request, context: TheContext) -> Response:
    """Logs this browser out. Its session ends if it opened that with a password, and a token goes on for the others."""
    login = context.logins.find(request.cookies.get(COOKIE, ""))
    # A token from `meetpass user token` was opened from no address.
    if login and login.address and request.cookies.get(SHARED_COOKIE) != login.id:
        await context.logins.change(lambda accounts: accounts.revoke(login.id))
    response = Response(status_code=204)
    for name in (COOKIE, SHARED_COOKIE):
        response.delete_cookie(name)
    return response


@pages.get(ROOT + "/{screen}")
async def show_page(screen: str, request: Request, information: TheInformation) -> Response:
    """`menu`, or a screen in its frame. A browser is given a page that asks for a login, or says what is wrong."""
    visit = _visit(screen, request)
    login = await information.context.identify(request)
    page = frame.menu_page if screen == frame.MENU else frame.screen_page
    return HTMLResponse(page(information, _admit(information, visit, login), login), 200, POLICY)


@pages.get(ROOT + "/{screen}/live")
async def show_screen(screen: str, request: Request, information: TheInformation, login: Anyone) -> Response:
    """The part of a page that is refreshed. Terminals that ask for the same thing share one copy of it."""
    if screen not in SCREENS:
        raise Rejected(404, say("there is no such page"))
    visit = _admit(information, _visit(screen, request), login)
    if not SCREENS[screen].local:
        visit = replace(visit, station="", at="", type=Kind.ANY)
    if screen != "graph":  # The style sheet fits the others to a phone.
        visit = replace(visit, phone=False)
    zipped = "gzip" in request.headers.get("accept-encoding", "")

    async def draw() -> bytes:
        content = SCREENS[screen].live(information, visit)
        drawn = render("frame/live", information, visit, screen=await content if isawaitable(content) else content)
        return gzip.compress(drawn.encode(), 1) if zipped else drawn.encode()

    # The technician needs the screen most when there is no centre.
    body = await (draw() if screen == "technician" else information.shared((visit, zipped), draw))
    headers = POLICY | {CLOCK_HEADER: frame.time_of_day(information)} | ({"Content-Encoding": "gzip"} if zipped else {})
    return HTMLResponse(body, 200, headers)


router.include_router(pages)


def refusal(request: HTTPConnection, rejected: Rejected) -> Response:
    """A page for a person who has opened an address in a browser, and JSON for a program."""
    if "text/html" not in request.headers.get("accept", "") or request.url.path.startswith(API):
        return rejected.response()
    visit = Visit(frame.MENU, _language(request))
    with suppress(Rejected):
        visit = _visit(request.path_params.get("screen", ""), request)
    page = frame.login_page(visit) if rejected.status == 401 else frame.trouble_page(visit, rejected.text)
    return HTMLResponse(page, rejected.status, POLICY | (rejected.headers or {}))


def _language(request: HTTPConnection) -> Language:
    asked = request.query_params.get("lang", "")
    wanted = asked if asked in (ENGLISH, CHINESE) else request.headers.get("accept-language", "")
    return language_of(wanted)


def _visit(screen: str, request: HTTPConnection) -> Visit:
    if screen not in (*SCREENS, frame.MENU):
        raise Rejected(404, say("there is no such page"))
    given = {key: value.strip() for key, value in request.query_params.items() if value.strip()}
    given |= {key: plain(given[key]) for key in ("type", "day", "page") if key in given}
    try:
        return msgspec.convert({"lang": _language(request), **given, "screen": screen}, Visit, strict=False)
    except msgspec.ValidationError as error:
        raise malformed(error) from None


def _admit(information: Information, visit: Visit, login: Login) -> Visit:
    if (screen := SCREENS.get(visit.screen)) and screen.roles and login.role not in screen.roles:
        raise Rejected(403, say("the role {role} may not do this", role=login.role.value))
    station, at, to = (code and find_station(information, code).code for code in (visit.station, visit.at, visit.to))
    return replace(visit, station=station or next(iter(information.layout.railway.places)), at=at, to=to)


@cache
def _files() -> dict[str, bytes]:
    found = {path.name: path.read_bytes() for path in _STATIC.iterdir() if path.suffix in _MEDIA}
    return found | {"zh-TW.json": msgspec.json.encode(translations(CHINESE))}
