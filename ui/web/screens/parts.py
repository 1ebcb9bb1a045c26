"""The pieces that several screens are made of."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from datetime import date, timedelta

from ars.desk.days import day_of
from ars.desk.views import Progress
from ctc.base.text import Name, Text, say, wall_clock
from ctc.model.railway import Area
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


def place(information: Information, code: str | None) -> Name | str:
    found = information.layout.railway.places.get(code or "")
    return found.label if found else NOTHING


def area_label(area: Area | None) -> Words:
    return Name(area.name, area.local_name) if area else NOTHING


def chosen_area(information: Information, visit: Visit) -> Area:
    areas = information.context.territory.areas
    if visit.show and visit.show not in areas:
        raise Rejected(404, say("there is no area {area}", area=visit.show))
    return areas.get(visit.show) or information.area_of.get(visit.station) or next(iter(areas.values()))


def fault_area(information: Information, visit: Visit) -> Area | None:
    """A depot's terminal has its own area, and any other has all of them until it chooses."""
    if visit.type is Kind.SIGNAL_DEPOT:
        return information.area_of.get(visit.station)
    return None if visit.show in ("", EVERY_AREA) else chosen_area(information, visit)


def today(information: Information) -> date:
    picture = information.context.hub.picture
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
    return place(information, view.origin), " → ", place(information, journey.destination)


def cut_short(information: Information, journey: Journey) -> Content:
    code = journey.cut_short_at
    return h("small.message", say("Ends at {place}", place=place(information, code))) if code else None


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


def _tone(minutes: int) -> str:
    return "bad" if minutes >= VERY_LATE_MIN else "warn" if minutes > 0 else "good"


def late_so_far(journey: Journey) -> Content:
    """For a cell under the title "Late so far". Unknown is never shown as on time."""
    if minutes := journey.late_so_far_min:
        return h(f"b.so-far.{_tone(minutes)}", say("{minutes} min", minutes=minutes))
    if journey.unseen or journey.train is None:
        return badge("quiet", say("Unconfirmed"))
    started = journey.view.progress in (Progress.RUNNING, Progress.FINISHED)
    return h("span.so-far.quiet", say("{minutes} min", minutes=0)) if started else NOTHING


def late_so_far_note(journey: Journey) -> Content:
    minutes = journey.late_so_far_min
    return h("small", say("{minutes} min late so far", minutes=minutes)) if minutes else None


def expected(journey: Journey, timing: Timing, *, leaving: bool) -> Tag:
    """For a cell under the title "Expected". Unknown is never shown as on time."""
    if timing.is_cancelled(leaving=leaving):
        return badge("bad", say("Cancelled"))
    if minutes := timing.late_min(leaving=leaving):
        return badge(_tone(minutes), say("{minutes} min late", minutes=minutes))
    return badge("quiet", say("Unconfirmed")) if journey.unseen or minutes is None else badge("good", say("On time"))


def expected_both(journey: Journey, *, arrival: Timing | None, departure: Timing | None) -> Content:
    """A row with two times has one verdict only if it is true of both."""
    sides = [(say("Arrives"), arrival, False), (say("Leaves"), departure, True)]
    if arrival is not departure:
        sides.reverse()  # It leaves one station, and then arrives at another.
    said = [(title, expected(journey, timing, leaving=leaving)) for title, timing, leaving in sides if timing]
    if all(verdict == said[0][1] for _, verdict in said):
        return [verdict for _, verdict in said[:1]]
    return [h("div", h("span.side", title), " ", verdict) for title, verdict in said]


def by_hand(timing: Timing | None) -> Content:
    return h("abbr.hand", "✎", title=say("Entered by hand")) if timing and timing.by_hand else None


def times(timing: Timing, *, leaving: bool) -> Content:
    """The timetable's time, and under it the expected one if that is a minute or more later."""
    late = timing.late_min(leaving=leaving)
    planned = h("s" if timing.is_cancelled(leaving=leaving) else "time", wall_clock(timing.planned_s[leaving]))
    return planned, h("small.later", wall_clock(timing.times_s[leaving])) if late else None


def early(timing: Timing) -> Content:
    """The expected arrival, if that is a minute or more before the timetable's."""
    return h("small", wall_clock(timing.times_s[0])) if timing.late_s(leaving=False) <= -60 else None


def messages(information: Information, code: str) -> Content:
    return [h("p.message", text) for text in information.messages(code)]


def simulation_note(information: Information) -> Content:
    if simulation := information.context.hub.simulation:
        if simulation.failure:
            return h("p.halted", say("The simulation has stopped, so nothing here will change"))
        if not simulation.speed:
            return h("p.paused", say("The simulation is paused"))
    return None
