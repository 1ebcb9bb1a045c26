"""The centre's clock counts on for days on end. These put moments and trains into days."""

from __future__ import annotations

from msgspec.structs import replace

from ars.desk.views import CallView, Progress, TrainDetail, TrainView
from ctc.base.text import DAY_S
from ctc.model.train import Train

CUT_S = 3 * 3600  # A day's last trains run past midnight, so the next day begins at 03:00.


def day_of(time_s: float) -> int:
    """Which of the centre's days a moment is in, from 0."""
    return max(0, int((time_s - CUT_S) // DAY_S))


def booked_detail(train: Train) -> TrainDetail:
    """A train of which only the timetable is known. It has its stops, but no passing times."""
    stock, ends = train.train_class, (train.calls[0].place, train.calls[-1].place)
    view = TrainView(train.number, stock.name, stock.rank, *ends, train.start_s, Progress.DUE, not train.freight)
    calls = (
        CallView(call.place, True, None, (call.arrival_s or 0, call.departure_s or 0), None, (None, None))
        for call in train.calls
        if call.stops
    )
    return TrainDetail(view, tuple(calls), ())


def later(train: Train, by_s: int) -> Train:
    def move(time_s: int | None) -> int | None:
        return None if time_s is None else time_s + by_s

    calls = (replace(call, arrival_s=move(call.arrival_s), departure_s=move(call.departure_s)) for call in train.calls)
    return replace(train, calls=tuple(calls))


def moved(detail: TrainDetail, by_s: int) -> TrainDetail:
    if not by_s:
        return detail

    def move(times_s: tuple[int | None, int | None] | None) -> tuple[int | None, ...] | None:
        return times_s and tuple(None if time_s is None else time_s + by_s for time_s in times_s)

    calls = (
        replace(call, planned_s=move(call.planned_s), forecast_s=move(call.forecast_s), actual_s=move(call.actual_s))
        for call in detail.calls
    )
    return replace(detail, train=replace(detail.train, start_s=detail.train.start_s + by_s), calls=tuple(calls))
