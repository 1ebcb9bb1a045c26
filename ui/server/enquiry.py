"""The terminals' one question to the centre. It runs on the centre's thread, and gives only frozen values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ars.desk.views import CallView, TrainView
from ars.runtime.session import Session
from ars.traffic.working import Working
from ctc.model.train import Train

MEETS_S = 60  # Another train can change a meet and leave this one's plan as it was. That is seen within this.


class Report(NamedTuple):
    view: TrainView
    train: Train | None
    calls: tuple[CallView, ...]


class Enquiry:
    """A train's calls cost far more than anything else here, so they are worked out again only if they may differ."""

    def __init__(self) -> None:
        self._calls: dict[str, tuple[object, tuple[CallView, ...]]] = {}

    def reports(self, numbers: Sequence[str], session: Session) -> list[Report]:
        traffic, reports = session.loop.centre.traffic, []
        for working in filter(None, map(traffic.workings.get, numbers)):
            # Each train has its own moment in the minute, so that they do not all fall due in one round.
            state = _state(working), (traffic.now_s + hash(working.number) % MEETS_S) // MEETS_S
            kept = self._calls.get(working.number)
            if kept is None or kept[0] != state:
                kept = self._calls[working.number] = state, session.publisher.calls(working)
            reports.append(Report(session.publisher.view(working), working.booked, kept[1]))
        return reports


def _state(working: Working) -> object:
    if (run := working.run) is None:
        return None
    steps = [(step.time_s, step.queue and step.queue.segment.id) for step in run.steps]
    actuals = [(each.track, each.arrival_s, each.departure_s) for each in working.actuals.values()]
    return run.running.train, run.planned, working.at, steps, actuals
