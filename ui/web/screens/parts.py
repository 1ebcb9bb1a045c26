"""What several screens say. Their markup is in the templates."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple, TypeAlias

from ars.desk.days import day_of
from ars.desk.views import Progress
from ctc.base.text import Name, Text, say
from ctc.model.railway import Area
from ui.server.bodies import Rejected
from ui.web.information import Information
from ui.web.journeys import Journey, Timing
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

Words: TypeAlias = Text | Name | str | int


class Badge(NamedTuple):
    tone: str
    words: Words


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


def rank_style(rank: int) -> str:
    return f"rank{min(rank, 5)}"


def position(information: Information, journey: Journey) -> tuple[Words, ...]:
    """Where it stands, or the two places that it runs between."""
    view, layout = journey.view, information.layout
    if view.window is None:
        entering = say("About to enter at {place}", place=place(information, view.origin))
        return (entering if view.approach else _STANDING[view.progress],)
    segment = layout.windows[view.window].segment
    if (line := layout.lines.get(segment)) is None or line.places[0] == line.places[-1]:
        return (layout.describe(segment),)
    first, *_, last = line.places if view.forward else line.places[::-1]
    return place(information, first), place(information, last)


def tone(minutes: int) -> str:
    return "bad" if minutes >= VERY_LATE_MIN else "warn" if minutes > 0 else "good"


def expected(journey: Journey, timing: Timing, *, leaving: bool) -> Badge:
    """For a cell under the title "Expected". Unknown is never shown as on time."""
    if timing.is_cancelled(leaving=leaving):
        return Badge("bad", say("Cancelled"))
    if minutes := timing.late_min(leaving=leaving):
        return Badge(tone(minutes), say("{minutes} min late", minutes=minutes))
    return Badge("quiet", say("Unconfirmed")) if journey.unseen or minutes is None else Badge("good", say("On time"))


def verdicts(journey: Journey, arrival: Timing | None, departure: Timing | None) -> Sequence[tuple[Text | None, Badge]]:
    """A row with two times has one verdict, with no title, only if it is true of both."""
    sides = [(say("Arrives"), arrival, False), (say("Leaves"), departure, True)]
    if arrival is not departure:
        sides.reverse()  # It leaves one station, and then arrives at another.
    said = [(title, expected(journey, timing, leaving=leaving)) for title, timing, leaving in sides if timing]
    if all(verdict == said[0][1] for _, verdict in said):
        return [(None, verdict) for _, verdict in said[:1]]
    return said
