"""The pieces that several screens are made of."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from datetime import date, timedelta

from ars.desk.days import day_of
from ars.desk.views import Progress
from ctc.railway import Area
from ctc.text import Name, Text, say, wall_clock
from ui.server.bodies import Rejected
from ui.web.information import Information
from ui.web.journeys import Journey, Timing
from ui.web.markup import Content, Tag, Words, h
from ui.web.visit import Kind, Visit

EVERY_AREA = "*"
VERY_LATE_MIN = 10
NOTHING = "–"

_STANDING = {
    Progress.DUE: say("Not started"),
    Progress.OFFERED: say("Ready to start"),
    Progress.RUNNING: say("Position unknown"),
    Progress.FINISHED: say("Finished"),
    Progress.CANCELLED: say("Cancelled"),
}

Column = tuple[Words, str]  # Its title, and its style: `wide` is left out on a phone, and `end` is set to the right.


def table(columns: Sequence[Column], rows: Iterable[Tag], empty: Text, style: str = "") -> Tag:
    if not (listed := list(rows)):
        return h("p.empty", empty)
    titles = h("tr", (h(f"th.{kind}", title) for title, kind in columns))
    return h(f"table.{style}", h("thead", titles), h("tbody", listed))


def row(columns: Sequence[Column], *cells: Content, style: str = "") -> Tag:
    return h(f"tr.{style}", [h(f"td.{kind}", cell) for (_, kind), cell in zip(columns, cells, strict=True)])


def badge(tone: str, words: Words) -> Tag:
    """The style gives each tone a mark as well as a colour."""
    return h(f"span.badge.{tone}", words)


def place(information: Information, code: str | None) -> Words:
    found = information.layout.railway.places.get(code or "")
    return found.label if found else NOTHING


def area_label(area: Area | None) -> Words:
    return Name(area.name, area.local_name) if area else NOTHING


def chosen_area(information: Information, visit: Visit) -> Area:
    areas = information.office.territory.areas
    if visit.show and visit.show not in areas:
        raise Rejected(404, say("there is no area {area}", area=visit.show))
    return areas.get(visit.show) or information.area_of.get(visit.station) or next(iter(areas.values()))


def fault_area(information: Information, visit: Visit) -> Area | None:
    """A depot's terminal has its own area, and any other has all of them until it chooses."""
    if visit.type is Kind.SIGNAL_DEPOT:
        return information.area_of.get(visit.station)
    return information.office.territory.areas.get(visit.show)


def today(information: Information) -> date:
    picture = information.office.hub.picture
    return information.first_day + timedelta(day_of(picture.time_s) if picture else 0)


def train_link(visit: Visit, number: str, rank: int) -> Tag:
    return h(f"a.train.rank{min(rank, 5)}", number, href=visit.link("train", train=number))


def train_cell(information: Information, visit: Visit, journey: Journey) -> Content:
    view = journey.view
    return train_link(visit, view.number, view.rank), h(
        "small.class", information.layout.railway.label(view.class_name)
    )


def ends(information: Information, journey: Journey) -> Content:
    view = journey.view
    if view.origin is None:
        return say("Not in the timetable")
    return place(information, view.origin), " → ", place(information, view.destination)


def position(information: Information, journey: Journey) -> Content:
    view, layout = journey.view, information.layout
    if view.window is None:
        return _STANDING[view.progress]
    unseen = (" ", badge("bad", say("No indication"))) if journey.unseen else None
    segment = layout.windows[view.window].segment
    if (line := layout.lines.get(segment)) is None:
        return layout.describe(segment), unseen
    first, *_, last = line.places if view.forward else line.places[::-1]
    return place(information, first), " → ", place(information, last), unseen


def lateness(late_s: int, *, doubtful: bool = False) -> Tag:
    """Unknown is never shown as on time."""
    minutes = int(late_s / 60)
    if minutes > 0:
        return badge("bad" if minutes >= VERY_LATE_MIN else "warn", say("{minutes} min late", minutes=minutes))
    return badge("quiet", say("Unconfirmed")) if doubtful else badge("good", say("On time"))


def standing(journey: Journey, timing: Timing, *, leaving: bool) -> Content:
    if timing.cancelled:
        return badge("bad", say("Cancelled"))
    return lateness(timing.late_s(leaving=leaving), doubtful=journey.unseen or timing.expected_s is None)


def by_hand(timing: Timing | None) -> Content:
    return h("abbr.hand", "✎", title=say("Entered by hand")) if timing and timing.by_hand else None


def times(timing: Timing, *, leaving: bool) -> Content:
    """The timetable's time, and under it the expected one if that is a minute or more later."""
    late = timing.late_s(leaving=leaving) >= 60
    planned = h("s" if timing.cancelled else "time", wall_clock(timing.planned_s[leaving]))
    return planned, h("small.later", wall_clock(timing.times_s[leaving])) if late else None


def early(timing: Timing) -> Content:
    """The expected arrival, if that is a minute or more before the timetable's."""
    return h("small", wall_clock(timing.times_s[0])) if timing.late_s(leaving=False) <= -60 else None


def messages(information: Information, code: str) -> Content:
    return [h("p.message", text) for text in information.messages(code)]


def simulation_note(information: Information) -> Content:
    if simulation := information.office.hub.simulation:
        if simulation.failure:
            return h("p.halted", say("The simulation has stopped, so nothing here will change"))
        if not simulation.speed:
            return h("p.paused", say("The simulation is paused"))
    return None
