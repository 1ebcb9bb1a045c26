"""The controls above each screen. They are not refreshed, so nothing that is being typed is lost."""

from __future__ import annotations

from markupsafe import Markup

from ars.runtime.people.roles import Role
from ui.web import schema
from ui.web.information import Information
from ui.web.notices import USUAL_HOURS
from ui.web.rendering import render
from ui.web.screens.parts import EVERY_AREA, chosen_area, fault_area, today
from ui.web.visit import Kind, Visit


def station(information: Information, visit: Visit, _: Role) -> Markup:
    return render("forms/station", information, visit, key=visit.place_key, chosen=visit.place)


def board(information: Information, visit: Visit, role: Role) -> Markup:
    return Markup() if visit.type is Kind.PASSENGERS else station(information, visit, role)


def train(information: Information, visit: Visit, _: Role) -> Markup:
    return render("forms/train", information, visit)


def area(information: Information, visit: Visit, _: Role) -> Markup:
    return render("forms/area", information, visit, chosen=chosen_area(information, visit).name)


def timetable(information: Information, visit: Visit, _: Role) -> Markup:
    return render("forms/timetable", information, visit, day=visit.day or today(information))


def faults(information: Information, visit: Visit, role: Role) -> Markup:
    chosen = shown.name if (shown := fault_area(information, visit)) else EVERY_AREA
    may_record = role in (Role.TECHNICIAN, Role.SUPERVISOR)
    return render(
        "forms/faults", information, visit, chosen=chosen, every=EVERY_AREA, may_record=may_record, schema=schema
    )


def notice(information: Information, visit: Visit, _: Role) -> Markup:
    most_tracks = max((track.number for track in information.layout.tracks.values()), default=1)
    return render("forms/notice", information, visit, most_tracks=most_tracks, usual_hours=USUAL_HOURS, schema=schema)
