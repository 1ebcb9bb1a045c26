"""Where no depot offers trains, a train takes its number from the timetable when it appears on its origin's track."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ars.desk.commands import InsertNumber
from ars.desk.views import Progress
from ars.tracking.equipment import STRAY_S
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.layout.elements import Track

EARLY_S = 300
LATE_S = 1800


def numbers_to_insert(traffic: Traffic) -> Iterator[InsertNumber]:
    """A train that is due takes its planned track, or else the only one that it could be on.

    Whatever would be a guess is left to the dispatcher. So is a place where a running train has lost its number.
    """
    layout, now_s = traffic.layout, traffic.now_s
    standing: dict[str, list[Track]] = defaultdict(list)
    for circuit, since_s in traffic.tracker.strays.items():
        if isinstance(track := layout.segment_of.get(circuit), Track) and now_s >= since_s + STRAY_S:
            standing[track.station].append(track)
    for place, tracks in standing.items():
        if any(it.lost and track.circuit in it.path[it.head :] for it in traffic.of_tracked for track in tracks):
            continue
        due = [working for working in traffic.workings.values() if _is_due(working, place, now_s)]
        for track in tracks:
            planned = [it for it in due if it.run and it.run.steps and it.run.steps[0].segment is track]
            if found := planned or (due if len(due) == len(tracks) == 1 else []):
                first = min(found, key=lambda working: working.booked.start_s if working.booked else 0)
                yield InsertNumber(layout.window_of[track.circuit].id, first.number)


def _is_due(working: Working, place: str, now_s: float) -> bool:
    train = working.booked
    if train is None or working.progress is not Progress.DUE or train.calls[0].place != place:
        return False
    return train.start_s - EARLY_S <= now_s <= train.start_s + LATE_S
