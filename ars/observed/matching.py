"""Puts each sample on a call of a timetabled train, or counts why it could not be."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import cache
from itertools import accumulate, pairwise
from operator import attrgetter

from ars.observed.running import ObservedDay, ObservedTrain, Sighting, Tally
from ars.observed.samples import AHEAD_S, Batch, Event, LeftOut, Sample
from ars.observed.timetables import Timetable
from ctc.base.text import DAY_S
from ctc.base.values import BadValue, Codes
from ctc.layout.importers.tables import place_codes
from ctc.model.railway import Railway
from ctc.model.train import Train

MOST_EARLY_S, MOST_LATE_S = 1800, 12 * 3600
MOST_STALE_S = 3600  # How far the time of a live sample may be from when it says that the train was there.
_EXPORTED_TRIP = re.compile(r"_\d{8}$")  # Our own GTFS feeds add a date to a train that has several timings.
# Looking a member up on its enum takes longer than all else that is done with a sample.
_ARRIVAL, _DEPARTURE, _CANCELLED = Event.ARRIVAL, Event.DEPARTURE, Event.CANCELLED
_KNOWN_S = attrgetter("known_s")


def match(day: date | None, batch: Batch, timetable: Timetable, railway: Railway) -> ObservedDay:
    return _Matching(batch, timetable, railway).day(day)


def due_times_s(train: Train, railway: Railway) -> list[tuple[int, int]]:
    calls = train.calls
    due_s = [(call.arrival_s or 0, call.departure_s or 0) for call in calls]
    for here, there in pairwise(at for at, call in enumerate(calls) if call.arrival_s is not None):
        if there > here + 1:
            *km, whole_km = accumulate(
                railway.between[a.place, b.place].km for a, b in pairwise(calls[here : there + 1])
            )
            leaves_s, run_s = due_s[here][1], due_s[there][0] - due_s[here][1]
            due_s[here + 1 : there] = ((leaves_s + round(run_s * each / whole_km),) * 2 for each in km)
    return due_s


def _find(codes: Codes, text: str) -> str | None:
    with suppress(BadValue):  # A spelling that fits two things is not known.
        return codes.get(text)
    return None


class _Matching:
    def __init__(self, batch: Batch, timetable: Timetable, railway: Railway) -> None:
        self._batch, self._timetable, self._railway = batch, timetable, railway
        self._entries = {entry.number: entry for entry in timetable.read.entries}
        self._numbers = Codes("train", ((number, number) for number in self._entries))
        places = place_codes(railway.places)
        self._place = cache(lambda station: _find(places, station))
        stations = {stop.station for entry in self._entries.values() for stop in entry.stops}
        self._stations = Codes("station", ((code, code) for code in stations))
        self._left_out = Counter(batch.left_out)
        self._unknown_trains: dict[str, None] = {}
        self._unknown_stations: dict[str, None] = {}
        self._used = 0

    def day(self, day: date | None) -> ObservedDay:
        named, of_train = defaultdict(list), defaultdict[str, list[Sample]](list)
        for sample in self._batch.samples:
            named[sample.train].append(sample)
        here = {train.number for train in self._timetable.read.trains}
        for name, samples in named.items():
            number = self._number(name)
            if number in here:
                of_train[number] += samples
            elif number or all(each.station and not self._place(each.station) for each in samples):
                self._left_out[LeftOut.ELSEWHERE] += len(samples)
            else:
                self._left_out[LeftOut.UNKNOWN_TRAIN] += len(samples)
                self._unknown_trains[name] = None
        trains = [self._train(train, of_train[train.number]) for train in self._timetable.read.trains]
        tally = Tally(self._used, +self._left_out, tuple(self._unknown_trains), tuple(self._unknown_stations))
        return ObservedDay(day, trains, tally)

    def _number(self, name: str) -> str | None:
        found = self._timetable.numbers.get(name) or _find(self._numbers, name)
        return found or _find(self._numbers, _EXPORTED_TRIP.sub("", name))

    def _train(self, train: Train, samples: list[Sample]) -> ObservedTrain:
        due_s, calls_at = due_times_s(train, self._railway), defaultdict[str | None, list[int]](list)
        for at, each in enumerate(train.calls):
            calls_at[each.place].append(at)
        if None not in map(_KNOWN_S, samples):
            samples.sort(key=_KNOWN_S)
        sightings: list[Sighting] = []
        latest: dict[tuple[int, Event], Sighting] = {}
        repeated, left_out, place_of, by_trip = 0, self._left_out, self._place, self._timetable.stations
        for sample in samples:
            station = sample.station if sample.station and not by_trip else self._station(train.number, sample)
            if not (calls := [0] if sample.event is _CANCELLED else calls_at.get(place_of(station))):
                left_out[self._astray(station)] += 1
                continue
            call = calls[0] if len(calls) == 1 else _visit(calls, sample, due_s, sightings[-1].call if sightings else 0)
            if not isinstance(sighting := _sighting(sample, call, due_s), Sighting):
                left_out[sighting] += 1
                continue
            if former := latest.get(key := (call, sighting.event)):
                # A live board that says the same again later tells that the train has got no further.
                says_the_same = not sample.live and sighting.event <= _DEPARTURE and former.late_s == sighting.late_s
                if former == sighting or says_the_same:
                    repeated += 1
                    continue
                if sample.known_s is None:  # A table's later row corrects the earlier, whatever their times.
                    sightings.remove(former)
                    left_out[LeftOut.SUPERSEDED] += 1
            latest[key] = sighting
            sightings.append(sighting)
        self._used += len(latest)
        left_out.update({LeftOut.REPEATED: repeated, LeftOut.SUPERSEDED: len(sightings) - len(latest)})
        starts_here = self._entries[train.number].stops[0].departure_s == train.start_s
        return ObservedTrain(train, due_s, sorted(sightings, key=_KNOWN_S), starts_here)

    def _station(self, number: str, sample: Sample) -> str:
        """The station of a trip update. With no feed to go by, a stop_sequence counts from 1, as in our exports."""
        stations, stops = self._timetable.stations, self._entries[number].stops
        if stations:
            name = sample.station or sample.sequence or 0
            return stations.get((sample.train, name)) or stations.get((number, name), sample.station)
        return stops[sample.sequence - 1].station if sample.sequence and sample.sequence <= len(stops) else ""

    def _astray(self, station: str) -> LeftOut:
        if self._place(station) or not station:
            return LeftOut.OFF_ROUTE
        if _find(self._stations, station):
            return LeftOut.ELSEWHERE
        self._unknown_stations[station] = None
        return LeftOut.UNKNOWN_STATION


def _visit(calls: list[int], sample: Sample, due_s: Sequence[tuple[int, int]], reached: int) -> int:
    """Which of a train's visits to one place is meant: the nearest in time, or else the next."""
    if sample.time_s is not None:
        moment_s = sample.time_s - (sample.late_s or 0)
    elif sample.live and sample.known_s is not None:
        moment_s = sample.known_s - (sample.late_s or 0)
    else:
        return next((call for call in calls if call >= reached), calls[-1])
    return min(calls, key=lambda call: abs(_nearest_s(moment_s - due_s[call][1])))


def _nearest_s(late_s: int) -> int:
    """A time of day does not say which side of midnight it is."""
    return (late_s + DAY_S // 4) % DAY_S - DAY_S // 4


def _sighting(sample: Sample, call: int, due_s: Sequence[tuple[int, int]]) -> Sighting | LeftOut:
    event, late_s, known_s = sample.event, sample.late_s, sample.known_s
    if event > _DEPARTURE:
        if event is not Event.CALL:
            return Sighting(call, event, 0, due_s[call][0] if known_s is None else known_s)
        event = _ARRIVAL if call else _DEPARTURE
    booked_s = due_s[call][event is _DEPARTURE]
    if sample.time_s is not None:
        by_time_s = _nearest_s(sample.time_s - booked_s) if known_s is None else sample.time_s - booked_s
        if late_s is not None and abs(by_time_s - late_s) > MOST_EARLY_S:  # The feed is in another time zone.
            return LeftOut.MISTIMED
        late_s = by_time_s
    if late_s is None:
        return LeftOut.BLANK
    if not -MOST_EARLY_S < late_s <= MOST_LATE_S:
        return LeftOut.MISTIMED
    if known_s is None:
        known_s = booked_s + late_s
    elif not sample.live:
        if booked_s + late_s > known_s + AHEAD_S:
            return LeftOut.FORECAST
    elif known_s < due_s[0][1]:
        return LeftOut.BEFORE_START
    elif not due_s[call][0] - MOST_STALE_S <= known_s - late_s <= due_s[call][1] + MOST_STALE_S:
        return LeftOut.MISTIMED
    return Sighting(call, event, late_s, known_s, sample.cause)
