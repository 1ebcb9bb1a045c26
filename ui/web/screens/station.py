"""A station's departure board, its expected arrivals (預定到達) and its timetable (時刻表)."""

from __future__ import annotations

from datetime import date

from ctc.text import DAY_S, say, wall_clock
from ctc.train import Train
from ui.web import boards
from ui.web.information import Information
from ui.web.markup import Content, Tag, h
from ui.web.screens import parts
from ui.web.screens.parts import NOTHING, badge, place, row, table
from ui.web.visit import Visit

_BOARD = ((say("Time"), "when"), (say("Destination"), "where"), (say("Track"), "track"), (say("Status"), "end"))
_ARRIVALS = (
    *((say("Arrival"), "when"), (say("Train"), ""), (say("Journey"), "wide"), (say("Position"), "")),
    *((say("Track"), ""), (say("Departure"), "wide"), (say("Delay"), "end")),
)
_TIMETABLE = (
    *((say("Departure"), "when"), (say("Train"), ""), (say("Journey"), "wide")),
    *((say("Arrival"), "when"), (say("Minutes"), "end")),
)


def board(information: Information, visit: Visit) -> Content:
    def way(found: boards.Way) -> Tag:
        towards = [(" / " if at else "", place(information, code)) for at, code in enumerate(found.towards)]
        rows = (_departure(information, visit, each) for each in found.trains)
        return h(
            "section", h("h2", h("span", say("Towards")), " ", towards), table(_BOARD, rows, say("No more trains"))
        )

    return (
        h("h1.station", place(information, visit.station), h("small", say("Departures"))),
        parts.messages(information, visit.station),
        h("div.board", map(way, boards.departures(information, visit.station))),
    )


def _departure(information: Information, visit: Visit, coming: boards.Coming) -> Tag:
    journey, timing = coming
    view = journey.view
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
            (h("small.message", text) for text in journey.remarks(visit.station)),
        ),
        h("b", timing.track) if timing.track and not timing.cancelled else NOTHING,
        (
            parts.standing(journey, timing, leaving=True),
            h("small", say("At the platform")) if timing.arrived and not (journey.unseen or timing.cancelled) else None,
        ),
    )


def arrivals(information: Information, visit: Visit) -> Content:
    rows = (
        row(
            _ARRIVALS,
            (parts.times(timing, leaving=False), parts.early(timing)),
            parts.train_cell(information, visit, journey),
            parts.ends(information, journey),
            (parts.position(information, journey), (h("small.message", t) for t in journey.remarks(visit.station))),
            (timing.track or NOTHING, None if timing.stops else h("small", say("Passes"))),
            say("Ends here") if timing.place == journey.view.destination else parts.times(timing, leaving=True),
            (parts.by_hand(timing), parts.standing(journey, timing, leaving=False)),
        )
        for journey, timing in boards.arrivals(information, visit.station)
    )
    return (
        h("h1", place(information, visit.station), h("small", say("Expected arrivals"))),
        parts.messages(information, visit.station),
        table(_ARRIVALS, rows, say("No more trains")),
    )


async def timetable(information: Information, visit: Visit) -> Content:
    day: date = visit.day or parts.today(information)
    trains = {train.number: train for train in await information.planned(day)}
    ours = {key: each for key, each in information.journeys.items() if information.day_of(each.view) == day}
    trains |= {key: journey.train for key, journey in ours.items() if journey.train}
    legs = sorted(leg for train in trains.values() if visit.train in train.number and (leg := _leg(train, visit)))
    rows = []
    for _, leaves_s, arrives_s, number in legs:
        train, journey = trains[number], ours.get(number)
        calls = [journey.timings[at] for at in journey.visits.get(visit.station, ())] if journey else []
        minutes = (arrives_s - leaves_s) // 60
        rows.append(
            row(
                _TIMETABLE,
                wall_clock(leaves_s),
                (
                    parts.train_link(visit, number, train.train_class.rank),
                    h("small", information.layout.railway.label(train.train_class.name)),
                ),
                (place(information, train.calls[0].place), " → ", place(information, train.calls[-1].place)),
                wall_clock(arrives_s),
                badge("bad", say("Cancelled")) if calls and calls[0].cancelled else minutes,
                style="past" if calls and calls[0].left else "",
            )
        )
    title = place(information, visit.station), (" → ", place(information, visit.to)) if visit.to else None
    empty = say("No train makes this journey") if trains else say("There is no timetable for this date")
    return h("h1", title, h("small", day.isoformat())), table(_TIMETABLE, rows, empty)


def _leg(train: Train, visit: Visit) -> tuple[int, int, int, str] | None:
    """It begins with the departure on the train's own day, by which legs are sorted."""
    stops = [call for call in train.calls if call.stops]
    for at, start in enumerate(stops[:-1]):
        later = [call for call in stops[at + 1 :] if call.place == visit.to] if visit.to else stops[-1:]
        if start.place == visit.station and later:
            leaves_s = start.departure_s or 0
            return leaves_s - train.start_s // DAY_S * DAY_S, leaves_s, later[0].arrival_s or 0, train.number
    return None
