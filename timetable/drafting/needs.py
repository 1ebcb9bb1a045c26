"""The speeds and tracks that a timetable needs, if every train is to run on time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from math import ceil, inf
from statistics import quantiles
from typing import NamedTuple

from ctc.model.messages import OFFER_LEAD_S, TAKE_OFF_S
from ctc.model.motion import KMH
from ctc.model.railway import Railway
from timetable.drafting.survey import Pair, pair_of
from timetable.formats.entries import Entry
from timetable.paths import Paths

RATE_MS2 = 1.0  # Of accelerating, and of braking.
LEAST_KMH, USUAL_TOP_KMH, MOST_KMH = 60, 160, 400
RECOVERY = 1.1  # A train must be able to make up a little time.
LONG_RUN_S = 300  # Times in whole minutes say little of the speed of a shorter run.
HEADWAY_S = 100
MEET_S = 120  # From one train's leaving a single line to another's entering it.
REOCCUPATION_S = 90

Interval = tuple[float, float]


class Visit(NamedTuple):
    place: str
    arrival_s: float
    departure_s: float


def visits_of(train: Entry, railway: Railway, paths: Paths) -> list[Visit]:
    """With the places that it passes, at times in proportion to distance. Raises `NoPath`."""
    found = [Visit(train.stops[0].station, train.stops[0].arrival_s, train.stops[0].departure_s)]
    for here, there in pairwise(train.stops):
        way = paths.between(here.station, there.station)
        *reached, whole = accumulate(railway.between[pair].km for pair in pairwise(way))
        for place, km in zip(way[1:], reached, strict=False):
            at_s = here.departure_s + (there.arrival_s - here.departure_s) * km / whole
            found.append(Visit(place, at_s, at_s))
        found.append(Visit(there.station, there.arrival_s, there.departure_s))
    return found


def speeds(trains: Iterable[Entry], paths: Paths) -> tuple[dict[Pair, int], dict[str, int]]:
    """The km/h of each section, and of each class."""
    runs = {
        (train.class_code, here.station, there.station, there.arrival_s - here.departure_s)
        for train in trains
        for here, there in pairwise(train.stops)
    }
    needed = {run: _needed_kmh(paths.km(run[1], run[2]) * 1000, run[3]) for run in runs}
    long = [kmh for run, kmh in needed.items() if run[3] >= LONG_RUN_S and kmh < MOST_KMH]
    top_kmh = max(USUAL_TOP_KMH, quantiles(long, n=20, method="inclusive")[-1] if long[1:] else max(long, default=0))
    sections, classes = defaultdict[Pair, int](int), defaultdict[str, int](int)
    for (code, here, there, _), kmh in needed.items():
        kmh = 10 * ceil(min(top_kmh, max(LEAST_KMH, kmh)) / 10)
        classes[code] = max(classes[code], kmh)
        for pair in (pair_of(*each) for each in pairwise(paths.between(here, there))):
            sections[pair] = max(sections[pair], kmh)
    return sections, classes


def _needed_kmh(length_m: float, allowed_s: float) -> float:
    """The speed to reach, from rest to rest."""
    time_s = allowed_s / RECOVERY
    spare = time_s**2 - 4 * length_m / RATE_MS2
    return RATE_MS2 * (time_s - spare**0.5) / 2 / KMH if spare > 0 else inf


def running_lines(runs: Iterable[Sequence[Visit]]) -> dict[Pair, int]:
    """One where no trains meet, two where they do, and four where they also run side by side."""
    using: dict[Pair, dict[bool, list[Interval]]] = defaultdict(lambda: {True: [], False: []})
    for visits in runs:
        for here, there in pairwise(visits):
            using[pair_of(here.place, there.place)][here.place < there.place].append(
                (here.departure_s, there.arrival_s)
            )
    found = {}
    for pair, ways in using.items():
        abreast = max(_abreast(each) for each in ways.values())
        meets = most_at_once(span for each in ways.values() for span in _merged(each)) > 1
        found[pair] = 2 * abreast if meets else abreast
    return found


def _merged(runs: list[Interval]) -> list[Interval]:
    found: list[Interval] = []
    for from_s, to_s in sorted(runs):
        if found and from_s <= found[-1][1]:
            from_s, to_s = found[-1][0], max(found.pop()[1] - MEET_S, to_s)
        found.append((from_s, to_s + MEET_S))
    return found


def _abreast(runs: list[Interval]) -> int:
    """Two if a train overtakes another, or if trains are often less than a headway apart."""
    gaps_s = [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(sorted(runs))]
    close = sum(sum(each) < 2 * HEADWAY_S for each in gaps_s)
    return 2 if close > 2 + len(runs) // 100 or any(leaving_s < -HEADWAY_S for _, leaving_s in gaps_s) else 1


def station_tracks(trains: Sequence[Entry], runs: Sequence[Sequence[Visit]]) -> dict[str, int]:
    """A set that forms another train stays on its track."""
    starts = {train.number: visits[0] for train, visits in zip(trains, runs, strict=True)}
    stays, formed = defaultdict(list), set()
    for train, visits in zip(trains, runs, strict=True):
        last, onward = visits[-1], starts.get(train.next_train)
        until_s = last.arrival_s + TAKE_OFF_S
        if onward and onward.place == last.place and onward.departure_s >= last.arrival_s:
            formed.add(train.next_train)
            until_s = onward.departure_s
        for visit in (*visits[1:-1], last._replace(departure_s=until_s)):
            stays[visit.place].append((visit.arrival_s - REOCCUPATION_S, visit.departure_s))
    for number, first in starts.items():
        if number not in formed:
            stays[first.place].append((first.departure_s - OFFER_LEAD_S - REOCCUPATION_S, first.departure_s))
    return {place: most_at_once(each) for place, each in stays.items()}


def most_at_once(spans: Iterable[Interval]) -> int:
    changes = sorted(change for from_s, to_s in spans for change in ((from_s, 1), (to_s, -1)))
    return max(accumulate(step for _, step in changes), default=0)
