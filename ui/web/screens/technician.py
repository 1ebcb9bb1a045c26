"""The technician's screen (specification 3.3.7): servers, desks, links, database and versions."""

from __future__ import annotations

import platform
import time
from datetime import timedelta
from functools import cache
from importlib.metadata import version

from ars.journal.format.records import FORMAT_VERSION
from ars.runtime.standby.roster import ServerView
from ctc.base.text import Text, say
from ctc.model.messages import Lamp, State
from ui.server.wire import API, Standing
from ui.web.information import Information
from ui.web.markup import Content, Tag, Words, h
from ui.web.screens.entries import faults_table
from ui.web.screens.maintenance import peers_table
from ui.web.screens.parts import NOTHING, area_label, badge, place, row, table
from ui.web.visit import Visit

MOST_FAULTS = 20

_STANDINGS = {
    Standing.LEADING: ("good", say("Leading")),
    Standing.STANDBY: ("good", say("Standing by")),
    Standing.STARTING: ("warn", say("Starting")),
    Standing.STOPPED: ("bad", say("Stopped")),
}
_SERVERS = ((say("Server"), ""), (say("Version"), ""), (say("Behind"), ""), (say("State"), "end"))
_DESKS = ((say("Desk"), ""), (say("Areas"), ""), (say("Operator"), "end"))
_LINKS = (
    *((say("Station"), ""), (say("Sent"), "wide"), (say("Received"), "wide"), (say("Retries"), "")),
    *((say("Rejected"), ""), (say("Round trip"), "wide"), (say("State"), "end")),
)


def overview(information: Information, visit: Visit) -> Content:
    context, hub = information.context, information.context.hub
    known = hub.picture is not None
    up = {code: information.lamp(Lamp.LINK, code) is State.ON for code in information.layout.tracks_at}
    present, peers = information.faults.present(), list(information.maintenance.peers.values())
    database_fault = context.logins.fault or information.store_fault
    troubled = sum(bool(peer.faults) or not peer.health.up for peer in peers)
    unknown = "quiet", say("Unknown")
    links = "good" if all(up.values()) else "bad", say("{up} of {count} up", up=sum(up.values()), count=len(up))
    tiles: list[tuple[Text, tuple[str, Words]]] = [
        (say("This server"), _STANDINGS[hub.standing]),
        (say("Database"), ("bad", say("Failed")) if database_fault else ("good", say("Answering"))),
        (say("Links"), links if known else unknown),
        (say("Present faults"), ("bad" if present else "good", len(present)) if known else unknown),
    ]
    if peers and known:
        sound = say("{sound} of {count} sound", sound=len(peers) - troubled, count=len(peers))
        tiles.append((say("Maintenance links"), ("warn" if troubled else "good", sound)))
    return (
        h("dl.facts", (h("div", h("dt", title), h("dd", badge(*state))) for title, state in tiles)),
        None if known else h("p.halted.sentence", hub.absence.cause),
        h("p.halted.sentence", database_fault) if database_fault else None,
        _section(say("Present faults"), faults_table(information, present[:MOST_FAULTS]))
        if known and present
        else None,
        h(
            "div.columns",
            h(
                "div",
                _section(say("Servers"), _servers(information)),
                _section(say("Desks"), _desks(information)),
                _section(say("Database and versions"), _versions(information)),
            ),
            h(
                "div",
                _section(say("Links"), _links(information, up)) if known else None,
                _section(say("Maintenance links"), peers_table(information, visit)) if known and peers else None,
            ),
        ),
    )


def _section(title: Text, content: Content) -> Tag:
    return h("section", h("h2", title), content)


def _servers(information: Information) -> Tag:
    health = information.context.health()
    servers = information.context.servers or (
        ServerView(platform.node(), "", health.version, health.standing, health.time_s, 0),
    )
    leading_s = max((each.time_s or 0 for each in servers), default=0)
    rows = (
        row(
            _SERVERS,
            (server.machine, h("small", server.url)),
            server.version,
            f"{leading_s - server.time_s:.0f} s" if server.time_s and server.standing == Standing.STANDBY else NOTHING,
            badge(*_STANDINGS[Standing(server.standing)]) if server.answers else badge("bad", say("Silent")),
        )
        for server in servers
    )
    return table(_SERVERS, rows, say("Unknown"))


def _desks(information: Information) -> Tag:
    """A desk that has no area and no operator is left out."""
    context, rows = information.context, []
    staffing, addresses = context.hub.staffing(), {feed.login.desk: feed.address for feed in context.hub.feeds}
    for desk in staffing.desks:
        areas = [area_label(context.territory.areas[area.name]) for area in staffing.areas if area.desk == desk.name]
        if areas or desk.operator:
            operator = badge("good", desk.operator), h("small", addresses.get(desk.name))
            listed = [(", " if at else "", area) for at, area in enumerate(areas)] if context.hub.picture else None
            rows.append(
                row(_DESKS, desk.name, listed or NOTHING, operator if desk.operator else badge("warn", say("Nobody")))
            )
    return table(_DESKS, rows, say("Unknown"))


def _links(information: Information, up: dict[str, bool]) -> Content:
    """Every station has a lamp. Those that are down come first, and a real field adds its counts."""
    links = information.context.hub.links
    order = sorted(up, key=lambda code: up[code])
    lamps = h("div.lamps", (badge("good" if up[code] else "bad", place(information, code)) for code in order))
    rows = (
        row(
            _LINKS,
            place(information, each.place) if each.place in up else each.place,
            *(f"{count:,}" for count in (each.sent, each.received, each.retries, each.rejected)),
            NOTHING if each.round_trip_s is None else f"{each.round_trip_s * 1000:.0f} ms",
            badge("good", say("Connected")) if each.up else badge("bad", say("Silent")),
        )
        for each in sorted(links.health if links else (), key=lambda each: each.up)
    )
    return table(_LINKS, rows, say("Unknown")) if links and links.health else lamps


def _versions(information: Information) -> Tag:
    context = information.context
    facts: tuple[tuple[Words, Words], ...] = (
        (say("Database"), context.logins.accounts.name),
        (say("Railway"), f"{context.layout.railway.name} · {context.layout_tag[1:9]}"),
        (say("Up for"), str(timedelta(seconds=int(time.time() - context.started_s)))),
        (say("Open sessions"), len(context.logins.all())),
        ("meetpass", context.version),
        ("API", API),
        (say("Journal format"), FORMAT_VERSION),
        *_libraries(),
    )
    return h("table.pairs", h("tbody", (h("tr", h("th", title), h("td", value)) for title, value in facts)))


@cache
def _libraries() -> list[tuple[str, str]]:
    return [("Python", platform.python_version()), *((name, version(name)) for name in ("FastAPI", "SQLAlchemy"))]
