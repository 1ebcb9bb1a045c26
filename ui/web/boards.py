"""The next trains at a station: its departure board (type F), and its expected arrivals."""

from __future__ import annotations

from typing import NamedTuple

from msgspec.structs import replace

from ars.desk.views import Progress
from ctc.railway import End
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
        """A train that is cancelled from a later station is still worth boarding as far as it goes."""
        stops = (each for each in reversed(self.journey.timings) if each.stops)
        return next(each.place for each in stops if self.timing.cancelled or not each.cancelled)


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
        if boards and journey.timings[-1].cancelled and all(x.cancelled for x in journey.timings[at + 1 :] if x.stops):
            timing = replace(timing, cancelled=True, expected_s=None, arrived=False)
        if boards and (timing.cancelled or not timing.left) and _is_awaited(journey, timing, information.now_s):
            ways[railway.end_towards(place, journey.timings[at + 1].place)].trains.append(Coming(journey, timing))
    return [
        way._replace(trains=sorted(way.trains, key=lambda each: each.timing.times_s[1])[:EACH_WAY])
        for way in ways.values()
        if way.towards
    ]


def arrivals(information: Information, place: str) -> list[Coming]:
    """Trains that pass are among them, since the station's staff have to watch them through."""
    found = (
        Coming(journey, timing)
        for journey, at, timing in information.calling(place)
        if at and not timing.arrived and (timing.stops or timing.expected_s)
        if _is_awaited(journey, timing, information.now_s)
    )
    return sorted(found, key=lambda each: each.timing.times_s[0])[:MOST_ARRIVALS]


def _is_awaited(journey: Journey, timing: Timing, now_s: int) -> bool:
    if timing.cancelled:
        return timing.planned_s[1] >= now_s
    if journey.view.progress in (Progress.DUE, Progress.OFFERED):
        return timing.by_hand or journey.view.start_s > now_s - GIVEN_UP_S
    return timing.expected_s is not None or timing.planned_s[1] >= now_s
