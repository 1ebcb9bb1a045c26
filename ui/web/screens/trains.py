"""Lists of running trains (全線列車, 區間列車), and one train's whole run (任一列車資訊)."""

from __future__ import annotations

from markupsafe import Markup

from ars.desk.views import Progress
from ctc.base.text import say
from ctc.layout.elements import Line
from ui.web.information import Information
from ui.web.journeys import Journey
from ui.web.rendering import render, render_list
from ui.web.screens import parts
from ui.web.visit import Visit

MOST_SUGGESTIONS = 60
PASSED_SHOWN = 2


async def every_train(information: Information, visit: Visit) -> Markup:
    return await _listed(information, visit, say("All trains"), information.running)


async def in_area(information: Information, visit: Visit) -> Markup:
    area, layout = parts.chosen_area(information, visit), information.layout

    def is_inside(journey: Journey) -> bool:
        if journey.view.window is None:
            return False
        segment = layout.segments[layout.windows[journey.view.window].segment]
        return not set(area.places).isdisjoint((segment.place, *(segment.places if isinstance(segment, Line) else ())))

    return await _listed(information, visit, parts.area_label(area), list(filter(is_inside, information.running)))


async def _listed(information: Information, visit: Visit, title: parts.Words, journeys: list[Journey]) -> Markup:
    late = sum(journey.late_so_far_min > 0 for journey in journeys)
    trains = [train_row(information, each) for each in sorted(journeys, key=_lateness_min, reverse=True)]
    return await render_list("screens/trains", information, visit, title=title, trains=trains, late=late)


def _lateness_min(journey: Journey) -> int:
    stop = journey.next_stop
    return max(journey.late_so_far_min, (stop and stop.late_min(leaving=False)) or 0)


def train_row(information: Information, journey: Journey) -> tuple[Journey, str | None, str | int | None]:
    """With the name of its line, and of its track."""
    layout = information.layout
    segment = layout.segments[layout.windows[journey.view.window].segment] if journey.view.window else None
    passed = sum(timing.left for timing in journey.timings)
    pair = tuple(timing.place for timing in journey.timings[max(0, passed - 1) :][:2])
    section = layout.railway.between.get((pair[0], pair[-1])) if pair else None
    track = (segment.name or segment.number) if segment and segment.number else None
    return journey, section.line_name if section else None, track


def look_up(information: Information, visit: Visit) -> Markup:
    number = information.number_of(visit.train)
    if (journey := information.journeys.get(number)) is None:
        return _suggestions(information, visit, number)
    view = journey.view
    calls = [(at, each) for at, each in enumerate(journey.timings) if each.stops or each.meets]
    row = next((row for row, (_, each) in enumerate(calls) if not each.left), None) if view.window else None
    earlier = 0 if visit.show or row is None else max(0, row - PASSED_SHOWN)
    return render(
        "screens/train",
        information,
        visit,
        journey=journey,
        waiting=view.waiting if view.progress is Progress.RUNNING else None,
        calls=calls[earlier:],
        here=None if row is None else calls[row][0],
        earlier=earlier,
    )


def _suggestions(information: Information, visit: Visit, number: str) -> Markup:
    like = [each for key, each in information.journeys.items() if number and number.upper() in key]
    views = sorted((each.view for each in like or information.running), key=lambda v: (len(v.number), v.number))
    views = views[:MOST_SUGGESTIONS]
    return render("screens/train_numbers", information, visit, unknown=bool(number), similar=bool(like), views=views)
