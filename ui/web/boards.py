"""The next trains at a station: its departure board (type F), and its expected arrivals."""

from __future__ import annotations

from typing import NamedTuple

from ars.desk.views import Progress
from ctc.model.railway import End
from ui.web.information import Information
from ui.web.journeys import Journey, Timing

EACH_WAY = 5  # 上下行最近 5 班列車
MOST_ARRIVALS = 30
GIVEN_UP_S = 2 * 3600  # A train that has not appeared by this long after its time would head the board for ever.


class Coming(NamedTuple):
    journey: Journey
    timing: Timing

    @property
    def destination(self) -> str:
        """A departure that is cancelled keeps the destination that people look for."""
        whole = self.timing.is_cancelled(leaving=True)
        return (None if whole else self.journey.cut_short_at) or self.journey.timings[-1].place


class Way(NamedTuple):
    """The trains that leave by one end of a station, and the places next along."""

    end: End
    towards: list[str]
    trains: list[Coming]


def departures(information: Information, place: str) -> list[Way]:
    railway = information.layout.railway
    ways = {end: Way(end, [], []) for end in End}
    for here, there in railway.between:
        if here == place:
            ways[railway.end_towards(place, there)].towards.append(there)
    for journey, at, timing in information.calling(place):
        boards = timing.stops and at + 1 < len(journey.timings) and not (journey.train and journey.train.freight)
        if boards and is_awaited(journey, timing, information.now_s, leaving=True):
            ways[railway.end_towards(place, journey.timings[at + 1].place)].trains.append(Coming(journey, timing))
    return [
        way._replace(trains=sorted(way.trains, key=lambda each: _order(each.timing, leaving=True))[:EACH_WAY])
        for way in ways.values()
        if way.towards
    ]


def arrivals(information: Information, place: str) -> list[Coming]:
    """Trains that pass are among them, since the station's staff have to watch them through."""
    found = (
        Coming(journey, timing)
        for journey, at, timing in information.calling(place)
        if at and (timing.stops or timing.expected_s)
        if is_awaited(journey, timing, information.now_s, leaving=False)
    )
    return sorted(found, key=lambda each: _order(each.timing, leaving=False))[:MOST_ARRIVALS]


def is_awaited(journey: Journey, timing: Timing, now_s: int, *, leaving: bool) -> bool:
    if timing.is_cancelled(leaving=leaving):
        return timing.told_until_s >= now_s
    if timing.left if leaving else timing.arrived:
        return False
    if journey.view.progress in (Progress.DUE, Progress.OFFERED):
        return timing.by_hand or journey.view.start_s > now_s - GIVEN_UP_S
    return timing.expected_s is not None or timing.planned_s[1] > now_s - GIVEN_UP_S


def _order(timing: Timing, *, leaving: bool) -> int:
    return (timing.planned_s if timing.is_cancelled(leaving=leaving) else timing.times_s)[leaving]
