"""A station's departure board, its expected arrivals (預定到達) and its timetable (時刻表)."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from ctc.base.text import DAY_S, say
from ctc.model.train import Train
from ui.web import boards
from ui.web.information import Information
from ui.web.journeys import Journey, Timing, booked
from ui.web.markup import Content, Tag, h
from ui.web.screens import parts
from ui.web.screens.parts import NOTHING, place, row, table
from ui.web.visit import Visit

_BOARD = ((say("Time"), "when"), (say("Destination"), "where"), (say("Track"), "track"), (say("Expected"), "end"))
_ARRIVALS = (
    *((say("Arrival"), "when"), (say("Train"), ""), (say("Journey"), "wide"), (say("Position"), "")),
    *((say("Track"), ""), (say("Departure"), "wide"), (say("Expected"), "end")),
)
_TIMETABLE = (
    *((say("Departure"), "when"), (say("Train"), ""), (say("Journey"), "wide")),
    *((say("Arrival"), "when"), (say("Minutes"), "end")),
)
_TIMETABLE_RUNNING = (*_TIMETABLE[:-1], (say("Minutes"), "wide"), (say("Expected"), "end"))


class Leg(NamedTuple):
    """Part of a train's run. It has a `journey` if the centre has the train."""

    train: Train
    journey: Journey | None
    start: Timing
    finish: Timing

    @property
    def leaves_s(self) -> int:
        """On the train's own day."""
        return self.start.planned_s[1] - self.train.start_s // DAY_S * DAY_S


def board(information: Information, visit: Visit) -> Content:
    def way(found: boards.Way) -> Tag:
        towards = [(" / " if at else "", place(information, code)) for at, code in enumerate(found.towards)]
        rows = (_departure(information, visit, each) for each in found.trains)
        return h(
            "section", h("h2", h("span", say("Towards")), " ", towards), table(_BOARD, rows, say("No more trains"))
        )

    return (
        h("h1.station", place(information, visit.place), h("small", say("Departures"))),
        parts.messages(information, visit.place),
        h("div.board", map(way, boards.departures(information, visit.place))),
    )


def _departure(information: Information, visit: Visit, coming: boards.Coming) -> Tag:
    journey, timing = coming
    view, cancelled = journey.view, timing.is_cancelled(leaving=True)
    return row(
        _BOARD,
        parts.times(timing, leaving=True),
        (
            h("b", place(information, coming.destination)),
            h(
                "small",
                parts.train_link(visit, view.number, view.rank),
                " ",
                information.layout.railway.label(view.class_name),
            ),
            None if cancelled else parts.cut_short(information, journey),
            (h("small.message", text) for text in journey.remarks(visit.place)),
        ),
        h("b", timing.track) if timing.track and not cancelled else NOTHING,
        (
            parts.expected(journey, timing, leaving=True),
            None if cancelled or timing.expected_s else parts.late_so_far_note(journey),
            h("small", say("At the platform")) if timing.arrived and not (journey.unseen or cancelled) else None,
        ),
    )


def arrivals(information: Information, visit: Visit) -> Content:
    rows = (_arrival(information, visit, *each) for each in boards.arrivals(information, visit.place))
    return (
        h("h1", place(information, visit.place), h("small", say("Expected arrivals"))),
        parts.messages(information, visit.place),
        table(_ARRIVALS, rows, say("No more trains")),
    )


def _arrival(information: Information, visit: Visit, journey: Journey, timing: Timing) -> Tag:
    ends = timing.ends or timing is journey.timings[-1]
    return row(
        _ARRIVALS,
        (parts.times(timing, leaving=False), parts.early(timing)),
        parts.train_cell(information, visit, journey),
        parts.ends(information, journey),
        (
            parts.position(information, journey),
            None if timing.cancelled else (parts.late_so_far_note(journey), parts.cut_short(information, journey)),
            (h("small.message", text) for text in journey.remarks(visit.place)),
        ),
        (timing.track or NOTHING, None if timing.stops else h("small", say("Passes"))),
        say("Ends here") if ends else parts.times(timing, leaving=True),
        (parts.by_hand(timing), parts.expected_both(journey, arrival=timing, departure=None if ends else timing)),
    )


async def timetable(information: Information, visit: Visit) -> Content:
    day: date = visit.day or parts.today(information)
    trains = {train.number: train for train in await information.planned(day)}
    ours = {key: each for key, each in information.journeys.items() if information.day_of(each.view) == day}
    trains |= {key: journey.train for key, journey in ours.items() if journey.train}
    number = information.number_of(visit.train).upper()
    found = (_leg(train, ours.get(key), visit) for key, train in trains.items() if number in key.upper())
    legs = sorted(filter(None, found), key=lambda leg: (leg.leaves_s, leg.train.number))
    whole = visit.show or number or day != parts.today(information)
    shown = legs if whole else [leg for leg in legs if not _is_gone(information, leg, day)]
    more = h("a", say("Show earlier trains ({count})", count=len(legs) - len(shown)), href=visit.again(show="all"))
    columns = _TIMETABLE_RUNNING if ours else _TIMETABLE
    rows = (
        row(columns, *_cells(information, visit, leg)[: len(columns)], style="past" * _is_gone(information, leg, day))
        for leg in shown
    )
    title = place(information, visit.place), (" → ", place(information, visit.to)) if visit.to else None
    empty = say("No train makes this journey") if trains else say("There is no timetable for this date")
    return (
        h("h1", title, h("small", day.isoformat())),
        h("p.pages", more) if len(shown) < len(legs) else None,
        table(columns, rows, say("No more trains") if legs else empty),
    )


def _leg(train: Train, journey: Journey | None, visit: Visit) -> Leg | None:
    stops = [timing for timing in (journey.timings if journey else booked(train)) if timing.stops]
    for at, start in enumerate(stops[:-1]):
        if start.place == visit.place:
            later = stops[at + 1 :]
            last = next((each for each in later if each.ends), later[-1])
            if finish := next((each for each in later if each.place == visit.to), None) if visit.to else last:
                return Leg(train, journey, start, finish)
    return None


def _is_gone(information: Information, leg: Leg, day: date) -> bool:
    if leg.journey:
        return not boards.is_awaited(leg.journey, leg.start, information.now_s, leaving=True)
    midnight_s = (day - information.first_day).days * DAY_S
    return day == parts.today(information) and midnight_s + leg.leaves_s < information.now_s


def _cells(information: Information, visit: Visit, leg: Leg) -> Sequence[Content]:
    train, journey, start, finish = leg
    whole = place(information, train.calls[0].place), " → ", place(information, train.calls[-1].place)
    return (
        parts.times(start, leaving=True),
        (
            parts.train_link(visit, train.number, train.train_class.rank),
            h("small", information.layout.railway.label(train.train_class.name)),
            parts.cut_short(information, journey) if journey else None,
            (h("small.message", text) for text in (journey.remarks(visit.place) if journey else ())),
        ),
        parts.ends(information, journey) if journey else whole,
        parts.times(finish, leaving=False),
        (finish.planned_s[0] - start.planned_s[1]) // 60,
        _outlook(journey, start, finish) if journey else None,
    )


def _outlook(journey: Journey, start: Timing, finish: Timing) -> Content:
    """A journey that has lost either end cannot be made."""
    if start.is_cancelled(leaving=True) or finish.cancelled:
        return parts.by_hand(finish), parts.badge("bad", say("Cancelled"))
    if finish.arrived:
        return None
    return (
        parts.by_hand(finish if finish.by_hand else start),
        parts.expected_both(journey, arrival=finish, departure=None if start.left else start),
        None if finish.expected_s else parts.late_so_far_note(journey),
    )
