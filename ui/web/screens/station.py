"""A station's departure board, its expected arrivals (預定到達) and its timetable (時刻表)."""

from __future__ import annotations

from datetime import date
from typing import NamedTuple

from markupsafe import Markup

from ctc.base.text import DAY_S, say
from ctc.model.train import Train
from ui.web import boards
from ui.web.information import Information
from ui.web.journeys import Journey, Timing, booked
from ui.web.rendering import render, render_list
from ui.web.screens import parts
from ui.web.visit import Visit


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


def board(information: Information, visit: Visit) -> Markup:
    return render("screens/board", information, visit, ways=boards.departures(information, visit.place))


async def arrivals(information: Information, visit: Visit) -> Markup:
    coming = boards.arrivals(information, visit.place)
    return await render_list("screens/arrivals", information, visit, arrivals=coming)


async def timetable(information: Information, visit: Visit) -> Markup:
    day: date = visit.day or parts.today(information)
    trains = {train.number: train for train in await information.planned(day)}
    ours = {key: each for key, each in information.journeys.items() if information.day_of(each.view) == day}
    trains |= {key: journey.train for key, journey in ours.items() if journey.train}
    number = information.number_of(visit.train).upper()
    found = (_leg(train, ours.get(key), visit) for key, train in trains.items() if number in key.upper())
    legs = sorted(filter(None, found), key=lambda leg: (leg.leaves_s, leg.train.number))
    whole = visit.show or number or day != parts.today(information)
    shown = [(leg, gone) for leg in legs if not (gone := _is_gone(information, leg, day)) or whole]
    empty = say("No train makes this journey") if trains else say("There is no timetable for this date")
    return await render_list(
        "screens/timetable",
        information,
        visit,
        day=day,
        legs=shown,
        earlier=len(legs) - len(shown),
        running=bool(ours),
        empty=say("No more trains") if legs else empty,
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
