"""The screens, and the types of terminal that have each."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import NamedTuple

from markupsafe import Markup

from ars.runtime.people.roles import AT_DESKS, Role
from ctc.base.text import Text, say
from ui.web import forms
from ui.web.information import Information
from ui.web.screens import entries, graph, maintenance, running, station, technician, trains
from ui.web.visit import Kind, Visit


class Screen(NamedTuple):
    """`live` is refreshed, and `form` is not. `kinds` has the letters of its types. With no `roles` it is for all.

    Unless it is `local`, it is the same at every station, and so one copy serves them all.
    """

    title: Text
    kinds: str
    live: Callable[[Information, Visit], Markup | Awaitable[Markup]]
    form: Callable[[Information, Visit, Role], Markup] | None = None
    roles: tuple[Role, ...] = ()
    local: bool = True


_STAFF = (Role.TECHNICIAN, Role.SUPERVISOR)

SCREENS = {
    "running": Screen(say("Running diagram"), "ADE", running.diagram, forms.station),
    "graph": Screen(say("Train graph"), "ADE", graph.graph, forms.station),
    "train": Screen(say("Train look-up"), "ABCDE", trains.look_up, forms.train, local=False),
    "area": Screen(say("Trains in the area"), "A", trains.in_area, forms.area),
    "trains": Screen(say("All trains"), "AC", trains.every_train, local=False),
    "arrivals": Screen(say("Expected arrivals"), "A", station.arrivals, forms.station),
    "board": Screen(say("Departures"), "AF", station.board, forms.board),
    "timetable": Screen(say("Timetable"), "ABCDE", station.timetable, forms.timetable),
    "faults": Screen(say("Faults"), "DE", entries.faults, forms.faults),
    "console": Screen(say("TID console"), "", entries.notices, forms.notice, AT_DESKS),
    "technician": Screen(say("Technician"), "", technician.overview, None, _STAFF),
    "maintenance": Screen(say("Maintenance links"), "", maintenance.equipment, None, _STAFF),
}
KINDS = {
    Kind.OPERATING_ROOM: say("Station operating room"),
    Kind.YARD: say("Shunting yard"),
    Kind.CREW: say("Drivers and conductors"),
    Kind.SIGNAL_DEPOT: say("Signal depot"),
    Kind.SIGNAL_DISTRICT: say("Signal district"),
    Kind.PASSENGERS: say("Passenger information"),
}


def menu(kind: Kind, role: Role) -> dict[str, Screen]:
    return {
        key: screen for key, screen in SCREENS.items() if kind in screen.kinds and role in (screen.roles or (role,))
    }
