"""The controls above each screen. They are not refreshed, so nothing that is being typed is lost."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from ars.runtime.people.roles import Role
from ctc.base.text import Text, say
from ui.server.wire import API
from ui.web.information import Information
from ui.web.markup import Content, Tag, Words, h
from ui.web.notices import USUAL_HOURS
from ui.web.schema import MOST_HOURS, MOST_LATE_MIN, MOST_LETTERS, MOST_NUMBER
from ui.web.screens.parts import EVERY_AREA, area_label, chosen_area, fault_area, today
from ui.web.visit import ROOT, Kind, Visit


def field(label: Text, control: Tag, style: str = "") -> Tag:
    return h(f"label.{style}", h("span", label), control)


def sending(
    method: str, path: str, button: Text, *fields: Content, then: str | None = None, stored: str | None = None
) -> Tag:
    """The script sends it as JSON, and then goes on to the address `then`.

    `stored` is where it reads what the form's keys already have. It shows that, and sends only what is changed.
    """
    sent = {"action": path, "data_send": method, "data_then": then, "data_stored": stored}
    # What a browser puts back into a form by itself would be shown, and not be sent.
    sent["autocomplete"] = "off" if stored else None
    return h("form.entry", fields, h("button", button), h("output", role="alert"), method="post", **sent)


def choosing(visit: Visit, *fields: Content, sets: tuple[str, ...], button: Text | None = None) -> Tag:
    kept = {"type": visit.type, "station": visit.station, "lang": visit.lang}
    hidden = (h("input", type="hidden", name=key, value=kept[key]) for key in kept if kept[key] and key not in sets)
    return h(
        "form.choice" if button else "form.choice.alone",
        hidden,
        fields,
        h("button", button or say("Show")),
        action=f"{ROOT}/{visit.screen}",
        autocomplete="off",
    )


def station_list(information: Information, name: str, chosen: str, blank: Text | None = None) -> Tag:
    groups: dict[Words, list[tuple[str, Words]]] = defaultdict(list)
    for code, place in information.layout.railway.places.items():
        groups[area_label(information.area_of.get(code))].append((code, place.label))
    listed = (h("optgroup", _options(places, chosen), label=area) for area, places in groups.items())
    return h("select", blank and h("option", blank, value=""), listed, name=name)


def _options(choices: Iterable[tuple[str, Words]], chosen: str) -> Content:
    return [h("option", words, value=value, selected=value == chosen) for value, words in choices]


def _line(name: str, most: int = MOST_LETTERS, value: str | None = None) -> Tag:
    return h("input", name=name, maxlength=most, value=value, autocomplete="off")


def _number(name: str, least: int, most: int, value: int | None = None, *, required: bool = False) -> Tag:
    """A browser's own number field drops the full-width digits of a Chinese keyboard."""
    limits = {"data_least": least, "data_most": most, "required": required}
    wrong = say("Give a whole number from {least} to {most}", least=least, most=most)
    return h("input", name=name, inputmode="numeric", autocomplete="off", value=value, data_wrong=wrong, **limits)


def station(information: Information, visit: Visit, _: Role) -> Content:
    listed = station_list(information, visit.place_key, visit.place)
    return choosing(visit, field(say("Station"), listed), sets=(visit.place_key,))


def board(information: Information, visit: Visit, role: Role) -> Content:
    return None if visit.type is Kind.PASSENGERS else station(information, visit, role)


def train(_: Information, visit: Visit, __: Role) -> Content:
    return choosing(visit, field(say("Train"), _line("train", 40, visit.train)), sets=(), button=say("Look up"))


def _areas(information: Information, chosen: str, *first: tuple[str, Words]) -> Tag:
    areas = ((name, area_label(each)) for name, each in information.context.territory.areas.items())
    return field(say("Area"), h("select", _options((*first, *areas), chosen), name="show"))


def area(information: Information, visit: Visit, _: Role) -> Content:
    return choosing(visit, _areas(information, chosen_area(information, visit).name), sets=())


def timetable(information: Information, visit: Visit, _: Role) -> Content:
    return choosing(
        visit,
        field(say("From"), station_list(information, "at", visit.place)),
        field(say("To"), station_list(information, "to", visit.to, say("Anywhere"))),
        field(say("Date"), h("input", type="date", name="day", value=str(visit.day or today(information)))),
        field(say("Train"), _line("train", 40, visit.train)),
        sets=(),
        button=say("Look up"),
    )


def faults(information: Information, visit: Visit, role: Role) -> Content:
    shown = fault_area(information, visit)
    areas = _areas(information, shown.name if shown else EVERY_AREA, (EVERY_AREA, say("Every area")))
    finding = sending(
        "PUT",
        f"{API}/faults/:number/finding",
        say("Save"),
        field(say("Fault number"), _number("number", 1, MOST_NUMBER, required=True)),
        field(say("Cause"), _line("cause"), "long"),
        field(say("Remark"), _line("remark"), "long"),
        stored=f"{API}/faults/:number/finding",
    )
    return (
        None if visit.type is Kind.SIGNAL_DEPOT else choosing(visit, areas, sets=()),
        h("details", h("summary", say("Record a cause")), finding)
        if role in (Role.TECHNICIAN, Role.SUPERVISOR)
        else None,
    )


def notice(information: Information, _: Visit, __: Role) -> Content:
    most_tracks = max((track.number for track in information.layout.tracks.values()), default=1)
    return sending(
        "POST",
        f"{API}/notices",
        say("Show on the terminals"),
        field(say("Train"), _line("train", 40)),
        field(say("Station"), station_list(information, "station", "", say("Every station"))),
        field(say("Minutes late"), _number("late_min", 0, MOST_LATE_MIN)),
        field(
            say("Track"),
            _number("track", 1, most_tracks),
        ),
        field(say("Hours to show it"), _number("hours", 1, MOST_HOURS, USUAL_HOURS, required=True)),
        field(say("Cancelled"), h("input", type="checkbox", name="cancelled"), "tick"),
        field(say("Message"), _line("text"), "long"),
        h("p.hint", say("A notice changes what terminals and passengers are told. It changes no route.")),
        stored=f"{API}/notices?train=:train&station=:station",
    )
