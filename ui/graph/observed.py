"""Observed running as lines on the graph."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import pairwise

from ars.observed.running import ObservedTrain, Sighting
from ars.observed.samples import Event
from ui.charts.train_graph.traces import Kind, Trace, Visit

MOST_GAP_S = 1800


def traces_of(train: ObservedTrain, key: Hashable) -> Iterator[Trace]:
    """From where it was first timed to where it was last, with a gap where it passed half an hour's places unseen."""
    pieces: list[list[Sighting]] = []
    for timing in train.timings():
        last = pieces[-1][-1].call if pieces else None
        if last is None or (timing.call > last + 1 and train.due_s[timing.call][0] - train.due_s[last][1] > MOST_GAP_S):
            pieces.append([])
        pieces[-1].append(timing)
    for piece in pieces:
        if piece[0].call < piece[-1].call:
            yield Trace(
                key, train.train.number, train.train.train_class.name, tuple(_visits(train, piece)), Kind.ACTUAL
            )


def _visits(train: ObservedTrain, timings: list[Sighting]) -> Iterator[Visit]:
    """Lateness is spread evenly between timings. Only a stop that was timed is marked as one, and gets its minutes."""
    # Each call has two moments, its arrival and its departure.
    due_s = [time_s for pair in train.due_s for time_s in pair]
    known = {2 * each.call + (each.event is Event.DEPARTURE): each.late_s for each in timings}
    # A live board has no arrivals, but a train that grows later from sample to sample at one place is standing there.
    for each in train.sightings:
        if each.event is Event.DEPARTURE and each.late_s < known.get(2 * each.call + 1, each.late_s):
            known.setdefault(2 * each.call, max(0, each.late_s))
    known = dict(sorted(known.items()))
    first, last = min(known), max(known)
    lates_s = {first - first % 2: known[first], last | 1: known[last], **known}
    for here, there in pairwise(known):
        for moment in range(here + 1, there):
            part = (due_s[moment] - due_s[here]) / max(1, due_s[there] - due_s[here])
            lates_s[moment] = round(known[here] + (known[there] - known[here]) * part)
    reached_s = 0
    for at in range(first // 2, last // 2 + 1):
        arrival_s = max(reached_s, due_s[2 * at] + lates_s[2 * at])
        reached_s = max(arrival_s, due_s[2 * at + 1] + lates_s[2 * at + 1])
        call = train.train.calls[at]
        yield Visit(call.place, arrival_s, reached_s, call.stops and (2 * at in known or 2 * at + 1 in known))
