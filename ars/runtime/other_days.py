"""Yesterday and tomorrow for the console's graph (specification 3.3.9), from the plans and the timing records."""

from __future__ import annotations

from contextlib import closing, suppress
from datetime import date

from ars.desk.days import moved
from ars.desk.views import CallView, Progress, TrainDetail, TrainView
from ars.statistics.database import StoredDays
from ars.statistics.record import Stop
from ctc.base.problems import BadInput
from ctc.model.railway import Railway
from timetable.document import Plan, Service, check_fits, railway_for


def recorded_stops(where: str, day: date, railway: Railway) -> dict[str, tuple[Stop, ...]]:
    """Of the trains that moved. A day may have been recorded in several parts, or not at all."""
    found: dict[str, tuple[Stop, ...]] = {}
    with suppress(BadInput), closing(StoredDays(where)) as source:
        for record in (source.record(each) for each in source.days() if each.date == day.isoformat()):
            if record.railway == railway.name:
                found |= {t.number: t.stops for t in record.trains if t.stops[0].departure_s is not None}
    return found


def planned_details(
    plan: Plan, railway: Railway, recorded: dict[str, tuple[Stop, ...]], by_s: int
) -> dict[str, TrainDetail]:
    """With their times moved on `by_s`. Raises `Refused`."""
    check_fits(plan, railway)
    railway = railway_for(plan.patterns, railway)
    return {t.number: moved(_detail(t, railway, list(recorded.get(t.number, ()))), by_s) for t in plan.trains}


def _detail(train: Service, railway: Railway, stops: list[Stop]) -> TrainDetail:
    stock, way = railway.train_class(train.class_code), train.way
    progress = Progress.FINISHED if stops else Progress.DUE
    view = TrainView(train.number, stock.name, stock.rank, way[0], way[-1], train.start_s, progress, not train.freight)
    calls = []
    for visit in train.visits:
        stop = next((stop for stop in stops if stop.place == visit.place), None)
        if stop:
            stops.remove(stop)  # A train may come to a place twice.
        actual_s = (stop.arrival_s, stop.departure_s) if stop else (None, None)
        planned_s = visit.arrival_s, visit.departure_s
        calls.append(CallView(visit.place, visit.stops, visit.track or None, planned_s, None, actual_s))
    return TrainDetail(view, tuple(calls), ())
