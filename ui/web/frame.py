"""Whole pages: the bar, the menu and the warning round a screen, and the pages that have no screen."""

from __future__ import annotations

from ars.runtime.people.roles import Login
from ctc.base.text import Text, clock, say
from ui.language.catalogue import CHINESE, ENGLISH
from ui.server.wire import API
from ui.web.forms import choosing, field, sending, station_list
from ui.web.information import Information
from ui.web.markup import Content, Tag, Words, h, html
from ui.web.menus import KINDS, SCREENS, menu
from ui.web.screens.parts import place
from ui.web.visit import ROOT, Kind, Visit

STATIC = "/static"
MENU = "menu"

_SAID = {
    "data_busy": say("Sending…"),
    "data_done": say("It is saved"),
    "data_done_before": say("It is saved, but not what you have typed since"),
    "data_lost": say("The server does not answer"),
}


def time_of_day(information: Information) -> str:
    picture = information.context.hub.picture
    return clock(int(picture.time_s) % 86_400) if picture else ""


def screen_page(information: Information, visit: Visit, login: Login) -> str:
    """It is stale until the script has fetched the screen."""
    screen = SCREENS[visit.screen]
    links = (
        h("a", each.title, href=visit.link(key), aria_current=key == visit.screen and "page")
        for key, each in menu(visit.type, login.role).items()
    )
    warning = h("strong", say("Out of date")), h("span.why"), h("span.since", say("Last heard at"), " ", h("time"))
    return _document(
        visit,
        screen.title,
        _bar(visit, login, h("time.clock"), place(information, visit.station)),
        None if visit.type is Kind.PASSENGERS else h("nav", links),
        h("div.warning", warning, role="alert"),
        h(
            "main",
            screen.form and screen.form(information, visit, login.role),
            h("noscript", say("These pages need JavaScript to stay up to date")),
            h("div", id="live", data_from=visit.again("/live")),
        ),
    )


def menu_page(information: Information, visit: Visit, login: Login) -> str:
    kinds = []
    for kind, title in KINDS.items():
        screens = menu(kind, login.role)
        listed = h("ul", (h("li", screen.title) for screen in screens.values()))
        kinds.append(
            h("a.kind", h("b", kind), h("strong", title), listed, href=visit.link(next(iter(screens)), type=kind))
        )
    tiles = (h("a", each.title, href=visit.link(key, type="")) for key, each in menu(Kind.ANY, login.role).items())
    return _document(
        visit,
        say("Train information"),
        _bar(visit, login),
        h(
            "main",
            choosing(
                visit, field(say("Station"), station_list(information, "station", visit.station)), sets=("station",)
            ),
            h("h1", say("Train information"), h("small", information.layout.railway.name)),
            h("div.tiles", tiles),
            h("h2", say("Set this terminal up as")),
            h("div.kinds", kinds),
        ),
    )


def login_page(visit: Visit) -> str:
    name = h("input", name="name", required=True, autofocus=True, autocomplete="username", autocapitalize="none")
    password = h("input", type="password", name="password", required=True, autocomplete="current-password")
    token = h("input", type="password", name="token", required=True, autocomplete="off")
    by_name = field(say("Name"), name, "long"), field(say("Password"), password, "long")
    return _document(
        visit,
        say("Log in"),
        _bar(visit, None),
        h(
            "main.narrow",
            h("h1", say("Train information")),
            sending("POST", f"{API}/session", say("Log in"), by_name, then=visit.again()),
            h(
                "details",
                h("summary", say("A terminal that is always on")),
                sending("POST", f"{ROOT}/token", say("Log in"), field(say("Token"), token, "long"), then=visit.again()),
            ),
        ),
    )


def trouble_page(visit: Visit, text: Text) -> str:
    back = h("a", say("Main menu"), href=visit.link(MENU, station=""))
    return _document(visit, text, _bar(visit, None), h("main.narrow", h("p.empty.sentence", text), h("p", back)))


def _bar(visit: Visit, login: Login | None, time: Tag | None = None, station: Words = "") -> Tag:
    other, named = (CHINESE, "中文") if visit.lang == ENGLISH else (ENGLISH, "English")
    leave = login and visit.type is not Kind.PASSENGERS and login.name
    return h(
        "header",
        h("a.brand", "meetpass", href=visit.link(MENU, type=""), title=say("Main menu")),
        h("span.type", h("b", visit.type), h("span.wide", KINDS[visit.type], " · ", station)) if visit.type else None,
        h("a.language", named, href=visit.again(lang=other)),
        h(
            "form",
            h("button.plain", say("Log out"), title=leave),
            action=f"{ROOT}/token",
            data_send="DELETE",
            data_then=visit.again(),
        )
        if leave
        else None,
        time,
    )


def _document(visit: Visit, title: Text, *body: Content) -> str:
    head = h(
        "head",
        h("meta", charset="utf-8"),
        h("meta", name="viewport", content="width=device-width, initial-scale=1"),
        h("title", title, " · meetpass"),
        h("link", rel="icon", href=f"{STATIC}/icon.svg"),
        (h("link", rel="stylesheet", href=f"{STATIC}/{name}.css") for name in ("page", "railway")),
        h("script", type="module", src=f"{STATIC}/terminal.js"),
    )
    outcome = h("output.outcome", role="alert")  # For a button that has no form round it to say so in.
    page = h("html", head, h("body", body, outcome, data_type=visit.type, **_SAID), lang=visit.lang.replace("_", "-"))
    return f"<!doctype html>{html(page, visit.lang)}"
