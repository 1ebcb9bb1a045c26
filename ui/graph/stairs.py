"""A train with its blocking times, for the graph."""

from __future__ import annotations

from ars.studies.checking.rehearsal import Rehearsal
from ars.studies.meets import as_planned
from ui.charts.train_graph.traces import Trace, trace_of


def trace_with_stairs(rehearsal: Rehearsal, train_id: int) -> Trace:
    """It is drawn as it would run even where that is late, so that its line keeps within its stairs."""
    train, railway = rehearsal.trains[train_id], rehearsal.layout.railway
    if (run := rehearsal.runs.get(train_id)) is None:
        return trace_of(train, railway)
    return trace_of(as_planned(train, run), railway)._replace(stairs=rehearsal.runnings.blocking.stairs(run))
