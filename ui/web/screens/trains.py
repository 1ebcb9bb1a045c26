"""Lists of running trains (全線列車, 區間列車), and one train's whole run (任一列車資訊)."""

from __future__ import annotations

from collections.abc import Sequence

from ars.desk.views import Progress
from ctc.base.text import say
from ctc.layout.elements import Line
from ui.web.information import Information
from ui.web.journeys import Journey
from ui.web.markup import Content, Tag, h
from ui.web.screens import parts
from ui.web.screens.entries import summary
from ui.web.screens.parts import NOTHING, place, row, table
from ui.web.visit import Visit

MOST_SUGGESTIONS = 60
PASSED_SHOWN = 2

_TRAINS = (
    *((say("Train"), ""), (say("Journey"), "wide"), (say("Position"), ""), (say("Line"), "wide")),
    *((say("Track"), "wide"), (say("Late so far"), "wide"), (say("Next stop"), ""), (say("Expected there"), "end")),
)
_CALLS = (
    *((say("Station"), "stop"), (say("Track"), ""), (say("Arrival"), ""), (say("Departure"), "")),
    *((say("Meets"), "wide"), (say("Expected"), "end")),
)


def every_train(information: Information, visit: Visit) -> Content:
    return _listed(information, visit, say("All trains"), information.running)


def in_area(information: Information, visit: Visit) -> Content:
    area, layout = parts.chosen_area(information, visit), information.layout

    def is_inside(journey: Journey) -> bool:
        if journey.view.window is None:
            return False
        segment = layout.segments[layout.windows[journey.view.window].segment]
        return not set(area.places).isdisjoint(segment.places if isinstance(segment, Line) else (segment.place,))

    return _listed(information, visit, parts.area_label(area), list(filter(is_inside, information.running)))


def _listed(information: Information, visit: Visit, title: Content, journeys: list[Journey]) -> Content:
    late = sum(journey.late_so_far_min > 0 for journey in journeys)
    counts = say("{running} running, {late} late so far", running=len(journeys), late=late)
    journeys = sorted(journeys, key=_lateness_min, reverse=True)
    return (
        h("h1", title, h("small", counts)),
        parts.messages(information, ""),
        trains_table(information, visit, journeys),
    )


def _lateness_min(journey: Journey) -> int:
    stop = journey.next_stop
    return max(journey.late_so_far_min, (stop and stop.late_min(leaving=False)) or 0)


def trains_table(information: Information, visit: Visit, journeys: Sequence[Journey]) -> Tag:
    return table(_TRAINS, (_train_row(information, visit, each) for each in journeys), say("No train is running here"))


def _train_row(information: Information, visit: Visit, journey: Journey) -> Tag:
    layout, stop = information.layout, journey.next_stop
    segment = layout.segments[layout.windows[journey.view.window].segment] if journey.view.window else None
    passed = sum(timing.left for timing in journey.timings)
    pair = tuple(timing.place for timing in journey.timings[max(0, passed - 1) :][:2])
    section = layout.railway.between.get((pair[0], pair[-1])) if pair else None
    return row(
        _TRAINS,
        parts.train_cell(information, visit, journey),
        parts.ends(information, journey),
        (
            parts.position(information, journey),
            h("div.phone", parts.late_so_far_note(journey)),
            h("small.message", text) if (text := _remark(journey)) else None,
        ),
        layout.railway.label(section.line_name) if section else NOTHING,
        segment.number if segment else NOTHING,
        parts.late_so_far(journey),
        (place(information, stop.place), h("div.times", parts.times(stop, leaving=False))) if stop else NOTHING,
        _at_next_stop(journey),
    )


def _remark(journey: Journey) -> str:
    return " · ".join(notice.text for notice in journey.notices if notice.text)


def _at_next_stop(journey: Journey) -> Content:
    stop = journey.next_stop
    return (parts.by_hand(stop), parts.expected(journey, stop, leaving=False)) if stop else NOTHING


def look_up(information: Information, visit: Visit) -> Content:
    number = information.number_of(visit.train)
    journey = information.journeys.get(number)
    if journey is None:
        like = [each for key, each in information.journeys.items() if number and number.upper() in key]
        views = sorted((each.view for each in like or information.running), key=lambda v: (len(v.number), v.number))
        return (
            h("p.empty.sentence", say("there is no train {train} today", train=visit.train)) if number else None,
            h("h2", say("Similar numbers") if like else say("Running now")),
            h("div.numbers", (parts.train_link(visit, view.number, view.rank) for view in views[:MOST_SUGGESTIONS])),
        )
    view, stop = journey.view, journey.next_stop
    facts = (
        (say("Position"), parts.position(information, journey)),
        (say("Late so far"), parts.late_so_far(journey)),
        (say("Next stop"), place(information, stop.place) if stop and not stop.cancelled else NOTHING),
        (say("Expected there"), _at_next_stop(journey)),
    )
    shown = [at for at, each in enumerate(journey.timings) if each.stops or each.meets]
    here = next((at for at in shown if not journey.timings[at].left), None) if view.window else None
    earlier = 0 if visit.show or here is None else max(0, shown.index(here) - PASSED_SHOWN)
    more = h("a", say("Show {count} earlier", count=earlier), href=visit.again(show="all"))
    rows = (_call_row(information, visit, journey, at, here=at == here) for at in shown[earlier:])
    return (
        h(
            "h1",
            parts.train_link(visit, view.number, view.rank),
            parts.ends(information, journey),
            h("small", information.layout.railway.label(view.class_name)),
        ),
        h("dl.facts", (h("div", h("dt", title), h("dd", value)) for title, value in facts)),
        h("p.waiting.sentence", view.waiting) if view.waiting and view.progress is Progress.RUNNING else None,
        (h("p.message", summary(information, notice)) for notice in journey.notices),
        h("p.pages", more) if earlier else None,
        table(_CALLS, rows, say("Not in the timetable"), "run"),
    )


def _call_row(information: Information, visit: Visit, journey: Journey, at: int, *, here: bool) -> Tag:
    timing = journey.timings[at]
    last = at == len(journey.timings) - 1
    arrival = timing if at and (timing.cancelled or not timing.arrived) else None
    departure = timing if not (last or timing.ends or timing.left) else None
    return row(
        _CALLS,
        (
            h("a", place(information, timing.place), href=visit.link("running", at=timing.place)),
            None if timing.stops else h("small", say("Does not stop")),
            h("small.message", say("Ends here")) if timing.ends else None,
        ),
        timing.track or NOTHING,
        parts.times(timing, leaving=False) if at else None,
        None if last else parts.times(timing, leaving=True),
        h(
            "div.numbers",
            (parts.train_link(visit, n, o.view.rank) for n in timing.meets if (o := information.journeys.get(n))),
        ),
        (parts.by_hand(timing), parts.expected_both(journey, arrival=arrival, departure=departure)),
        style="past" if timing.left else "here" if here else "",
    )
