"""A whole railway's forecasts at one moment of an observed day."""

from __future__ import annotations

from msgspec.structs import replace

from ars.forecasting.forecaster import Expected, Forecaster
from ars.observed.running import ObservedDay, ObservedTrain
from ctc.base.problems import Problem
from ctc.model.performance import Performance
from ctc.model.railway import Railway
from timetable.diagrams import Ends, Workings, fit, linked

LOST_S = 1800  # A train that has not been seen for so long, and should have finished, is taken to have.


def with_sets(day: ObservedDay, workings: Workings, railway: Railway) -> tuple[ObservedDay, list[Problem]]:
    trains = [each.train for each in day.trains]
    ends = {it.number: Ends(it.calls[0].place, it.start_s, it.calls[-1].place, it.finish_s) for it in trains}
    links, warnings = fit(workings, ends, railway)
    joined = [replace(each, train=train) for each, train in zip(day.trains, linked(trains, links), strict=True)]
    return replace(day, trains=joined), warnings


def board(
    railway: Railway, performance: Performance | None, day: ObservedDay, now_s: int
) -> list[tuple[ObservedTrain, list[Expected]]]:
    """Each train that has stops to come. `day` has only what was known by then."""
    wanted = [at for at, train in enumerate(day.trains) if _may_be_running(train, now_s)]
    if not wanted:
        return []
    found = []
    for at, stops in Forecaster(railway, performance, day.trains, day.date).forecast(now_s, wanted).items():
        train = day.trains[at]
        missed, lately = train.missed(), train.sightings and train.sightings[-1].known_s > now_s - LOST_S
        if stops := [each for each in stops if each.call not in missed and (lately or each.departure_s >= now_s)]:
            found.append((train, stops))
    return found


def _may_be_running(train: ObservedTrain, now_s: int) -> bool:
    latest = train.sightings[-1] if train.sightings else None
    return (
        max(train.train.finish_s + (latest.late_s if latest else 0), latest.known_s if latest else 0) > now_s - LOST_S
    )
