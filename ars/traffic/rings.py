"""Where both ways lead to his next call, as on a ring, a driver at a stop takes a route that is set behind him."""

from __future__ import annotations

from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.layout.elements import Track
from ctc.layout.road import leads_to
from ctc.model.train import Train


def would_change_ends(traffic: Traffic, working: Working, signal: str) -> Train | None:
    """The train, or else the next that its set forms, that would leave by this signal against the plan."""
    tracked, run = working.tracked, working.run
    if not (tracked and run and working.at >= 0 and tracked.tail == len(tracked.path) - 1):
        return None
    (track, forward), train = tracked.position()[:2], run.running.train
    at = run.running.stages[working.at].station
    if at == len(train.calls) - 1 and run.forms and run.forms.steps:
        train, at, forward = run.forms.running.train, 0, run.forms.steps[0].forward
    if not isinstance(track, Track) or at is None or at + 1 == len(train.calls) or not train.calls[at].stops:
        return None
    here, there = train.calls[at].place, train.calls[at + 1].place
    turns = signal == track.exit_signal(not forward) and leads_to(traffic.layout, track, not forward, here, there)
    return train if turns else None
