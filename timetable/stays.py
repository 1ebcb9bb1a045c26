"""The trains at one station, each on a track, for showing. The check does not read them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ctc.layout.elements import Track
from ctc.layout.layout import Layout
from ctc.layout.road import holds
from timetable.document import Plan, Service, railway_for
from timetable.running import START_UP_S

REUSE_S = 20  # Between one train leaving a station track and the next standing on it.


def on_track_s(train: Service, at: int) -> int:
    """When a train takes its station track. At its origin it stands there to start up, however short its times."""
    visit = train.visits[at]
    return visit.reaches_s if at else max(0, min(visit.reaches_s, visit.leaves_s - START_UP_S))


def usable(tracks: Sequence[Track], length_m: float, *, stops: bool) -> list[int]:
    """The tracks that suit a train. One that passes can use any."""
    if not stops:
        return [track.number for track in tracks]
    long_enough = [track for track in tracks if holds(track, length_m)]
    return [track.number for track in sorted(long_enough, key=lambda track: not track.platform)]


class Stay(NamedTuple):
    train: Service
    at: int
    track: int
    start_s: int
    end_s: int


def station_stays(plan: Plan, layout: Layout, place: str) -> list[Stay]:
    """The trains at a place in order of time. One without a track is shown on a free one, or on 0 if there is none."""
    railway, tracks = railway_for(plan.patterns, layout.railway), layout.tracks_at.get(place, [])
    stays = [
        Stay(train, at, visit.track, on_track_s(train, at), visit.leaves_s)
        for train in plan.trains
        for at, visit in enumerate(train.visits)
        if visit.place == place
    ]
    stays.sort(key=lambda stay: stay.start_s)
    for index, stay in enumerate(stays):
        if stay.track:
            continue
        if tracks:
            taken = {o.track for o in stays if o.start_s < stay.end_s + REUSE_S and stay.start_s < o.end_s + REUSE_S}
            length_m = railway.train_class(stay.train.class_code).length_m
            suitable = usable(tracks, length_m, stops=stay.train.visits[stay.at].stands)
            track = next((number for number in suitable if number not in taken), 0)
        else:
            at = max(0, stay.at - 1)
            lines = layout.lines_along[stay.train.way[at], stay.train.way[at + 1]]
            track = min(lines, key=lambda each: each[0].wrong_line(each[1]))[0].number
        stays[index] = stay._replace(track=track)
    return stays
