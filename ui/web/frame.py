"""Whole pages: the bar, the menu and the warning round a screen, and the pages that have no screen."""

from __future__ import annotations

from ars.runtime.people.roles import Login
from ctc.base.text import Text, clock, say
from ui.web.information import Information
from ui.web.menus import KINDS, SCREENS, menu
from ui.web.rendering import render
from ui.web.visit import Kind, Visit

MENU = "menu"


def time_of_day(information: Information) -> str:
    picture = information.context.hub.picture
    return clock(int(picture.time_s) % 86_400) if picture else ""


def screen_page(information: Information, visit: Visit, login: Login) -> str:
    """It is stale until the script has fetched the screen."""
    screen = SCREENS[visit.screen]
    form = screen.form and screen.form(information, visit, login.role)
    return _page("screen", information, visit, screen.title, login, form=form, screens=menu(visit.type, login.role))


def menu_page(information: Information, visit: Visit, login: Login) -> str:
    form = render("forms/station", information, visit, key="station", chosen=visit.station)
    screens, menus = menu(Kind.ANY, login.role), {kind: menu(kind, login.role) for kind in KINDS}
    return _page("menu", information, visit, say("Train information"), login, form=form, screens=screens, menus=menus)


def login_page(visit: Visit) -> str:
    return _page("login", None, visit, say("Log in"), None)


def trouble_page(visit: Visit, text: Text) -> str:
    return _page("trouble", None, visit, text, None)


def _page(
    name: str, information: Information | None, visit: Visit, title: Text, login: Login | None, **values: object
) -> str:
    return render(f"frame/{name}", information, visit, title=title, login=login, kinds=KINDS, **values)
