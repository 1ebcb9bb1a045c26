"""A day that the centre recorded itself, in the form of observed running."""

from __future__ import annotations

from collections import Counter
from datetime import date

from ars.observed.matching import due_times_s
from ars.observed.running import ObservedDay, ObservedTrain, Sighting, Tally
from ars.observed.samples import Event, LeftOut
from ars.statistics.record import DayRecord, TrainRecord
from ctc.base.problems import BadInput, Problem
from ctc.model.railway import ANY_CLASS, Railway
from ctc.model.train import Call
from timetable.paths import NoPath, Paths


def observed_day(record: DayRecord, railway: Railway, name: str) -> ObservedDay:
    """Raises `BadInput`, in which the record goes by `name`. Between stops a train is taken to go the shortest way."""
    if strange := {each.code for each in record.stations} - railway.places.keys():
        cause = (
            f"this is a day of another railway, {record.railway}: {railway.name} lacks {len(strange):,} of its places"
        )
        raise BadInput([Problem(name, cause)])
    paths, classes = Paths(railway), {each.name: each for each in railway.classes.values()}
    trains, left_out = [], Counter[LeftOut]()
    for each in record.trains:
        stops = [Call(stop.place, stop.due_in_s, stop.due_out_s) for stop in each.stops]
        try:
            train = paths.train(each.number, classes.get(each.class_name) or railway.train_class(ANY_CLASS), stops)
        except NoPath:
            left_out[LeftOut.OFF_ROUTE] += len(_sightings(each, list(range(len(stops)))))
            continue
        calls = [at for at, call in enumerate(train.calls) if call.stops]
        trains.append(ObservedTrain(train, due_times_s(train, railway), _sightings(each, calls)))
    tally = Tally(sum(len(each.sightings) for each in trains), +left_out)
    return ObservedDay(date.fromisoformat(record.date) if record.date else None, trains, tally)


def _sightings(train: TrainRecord, calls: list[int]) -> list[Sighting]:
    return [
        Sighting(call, event, time_s - due_s, time_s)
        for call, stop in zip(calls, train.stops, strict=True)
        for event, time_s, due_s in (
            (Event.ARRIVAL, stop.arrival_s, stop.due_in_s),
            (Event.DEPARTURE, stop.departure_s, stop.due_out_s),
        )
        if time_s is not None
    ]
