"""The technician's screen (specification 3.3.7): servers, desks, links, database and versions."""

from __future__ import annotations

import platform
import time
from collections.abc import Iterator
from datetime import timedelta
from functools import cache
from importlib.metadata import version

from markupsafe import Markup

from ctc.base.text import Text, say
from ctc.model.messages import IndicationKind, State
from ctc.model.railway import Area
from ui.server.wire import API, Standing
from ui.web.information import Information
from ui.web.rendering import render
from ui.web.screens.entries import fault_rows
from ui.web.screens.maintenance import peer_rows
from ui.web.screens.parts import NOTHING, Words
from ui.web.visit import Visit

MOST_FAULTS = 20

_STANDINGS = {
    Standing.LEADING: ("good", say("Leading")),
    Standing.STANDBY: ("good", say("Standing by")),
    Standing.STARTING: ("warn", say("Starting")),
    Standing.STOPPED: ("bad", say("Stopped")),
}


def overview(information: Information, visit: Visit) -> Markup:
    context, hub = information.context, information.context.hub
    known = hub.picture is not None
    up = {code: information.lamp(IndicationKind.LINK, code) is State.ON for code in information.layout.interlockings}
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
    return render(
        "screens/technician",
        information,
        visit,
        tiles=tiles,
        known=known,
        troubles=(None if known else hub.absence.cause, database_fault),
        faults=fault_rows(present[:MOST_FAULTS]),
        servers=_servers(information),
        desks=list(_desks(information)),
        versions=_versions(information),
        up=up,
        links=hub.links.health if hub.links else (),
        peers=peer_rows(information),
    )


def _servers(information: Information) -> Iterator[tuple[object, str, tuple[str, Words]]]:
    """Each with how far it is behind the leader, and its state."""
    servers = information.context.all_servers()
    leading_s = max((each.time_s or 0 for each in servers), default=0)
    for each in servers:
        behind = f"{leading_s - each.time_s:.0f} s" if each.time_s and each.standing == Standing.STANDBY else NOTHING
        yield each, behind, _STANDINGS[Standing(each.standing)] if each.answers else ("bad", say("Silent"))


def _desks(information: Information) -> Iterator[tuple[object, list[Area], str | None]]:
    """Each with its areas and its address. A desk that has no area and no operator is left out."""
    context = information.context
    staffing, addresses = context.hub.staffing(), {feed.login.desk: feed.address for feed in context.hub.feeds}
    for desk in staffing.desks:
        areas = [context.territory.areas[area.name] for area in staffing.areas if area.desk == desk.name]
        if areas or desk.operator:
            yield desk, areas, addresses.get(desk.name)


def _versions(information: Information) -> tuple[tuple[Words, Words], ...]:
    context = information.context
    return (
        (say("Database"), context.logins.accounts.name),
        (say("Railway"), f"{context.layout.railway.name} · {context.layout_tag[1:9]}"),
        (say("Up for"), str(timedelta(seconds=int(time.time() - context.started_s)))),
        (say("Open sessions"), len(context.logins.all())),
        ("meetpass", context.version),
        ("API", API),
        (say("Journal format"), context.journal_format),
        *_libraries(),
    )


@cache
def _libraries() -> list[tuple[str, str]]:
    return [("Python", platform.python_version()), *((name, version(name)) for name in ("FastAPI", "SQLAlchemy"))]
