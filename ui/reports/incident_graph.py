"""The train graph around a report's costliest incident.

A timing record has stops and no map, so the graph follows one train's stops, spaced by its timetable.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from math import isnan
from typing import Any

import pandas as pd

from ui.charts import drawing
from ui.charts.drawing import FULL, Canvas, Chart
from ui.charts.surface import Box
from ui.charts.train_graph import inks
from ui.charts.train_graph.axis import Axis, Station
from ui.charts.train_graph.scene import Scene, with_passes
from ui.charts.train_graph.traces import Kind, Trace, Visit
from ui.charts.train_graph.whole import TrainGraph
from ui.language.words import render, tr
from ui.reports.frames import Frames
from ui.reports.tables import Tables
from ui.reports.terms import Names

MOST_STOPS = 18
BEFORE_S, SPAN_S, RULE_S = 1800, 3 * 3600, 1800
TOP, HEIGHT = 28, 380


def incident_graph(frames: Frames, tables: Tables) -> Chart | None:
    """`frames` are unfiltered, since the trains that a filter hides were there all the same."""
    if tables.costs.empty:
        return None
    incident: Any = next(tables.costs.head(1).itertuples())
    stops = frames.stops[frames.stops["day"] == incident.day]
    delayed = set(frames.roots.loc[frames.roots["incident"] == incident.incident, "run"])
    palette, names = tables.palette, tables.names
    axis = _axis(stops, incident.place, incident.time_s, delayed, names)
    if len(axis.places) < 2:
        return None
    runs: dict[int, list[Any]] = {}
    row: Any
    for row in stops[stops["station"].isin(axis.places)].itertuples():
        runs.setdefault(row.run, []).append(row)
    hurt, other = tr("Delayed by it"), tr("Other trains")
    # The delayed trains come first, and so have first call on the room for numbers.
    order = sorted(runs, key=lambda run: run not in delayed)
    traces = [trace for run in order for trace in _traces(axis, runs[run], hurt if run in delayed else other)]
    ground = inks.PAPER if palette is drawing.PAPER else inks.SCREEN
    pens = inks.Inks(ground, {hurt: palette.primary, other: palette.plain})
    start_s = max(0, int(incident.time_s - BEFORE_S) // RULE_S * RULE_S)
    canvas = Canvas(FULL, palette, render)
    canvas.heading(tr("Train graph of the costliest incident, {day}").format(day=names.of("day", incident.day)))
    TrainGraph(Scene(axis, traces), pens, start_s, start_s + SPAN_S).draw(canvas, Box(0, TOP, FULL, HEIGHT))
    return canvas.chart(TOP + HEIGHT)


def _traces(axis: Axis, rows: Sequence[Any], group: str) -> Iterator[Trace]:
    for kind, columns in ((Kind.FORMER, ("due_in_s", "due_out_s")), (Kind.ACTUAL, ("arrival_s", "departure_s"))):
        timed = ((row, [round(s) for column in columns if not isnan(s := getattr(row, column))]) for row in rows)
        visits = [Visit(row.station, times_s[0], times_s[-1]) for row, times_s in timed if times_s]
        if len(visits) > 1:
            yield Trace(rows[0].run, rows[0].train, group, with_passes(axis, visits), kind)


def _axis(stops: pd.DataFrame, place: str, time_s: float, delayed: set[int], names: Names) -> Axis:
    """Of the delayed train that has most stops, those around the incident. One that stops at its place is preferred."""
    own = stops[stops["run"].isin(delayed)]
    there = own[own["run"].isin(own.loc[own["station"] == place, "run"])]
    if (choice := there if len(there) else own).empty:
        return Axis(())
    rows: list[Any] = list(
        own[own["run"] == choice["run"].value_counts().idxmax()].drop_duplicates("station").itertuples()
    )
    middle = min(range(len(rows)), key=lambda at: (rows[at].station != place, abs(rows[at].due_out_s - time_s)))
    first = max(0, min(middle - MOST_STOPS // 2, len(rows) - MOST_STOPS))
    rows = rows[first : first + MOST_STOPS]
    marks_s = list(accumulate((max(1, b.due_in_s - a.due_out_s) for a, b in pairwise(rows)), initial=0))
    spaced = zip(rows, marks_s, strict=True)
    return Axis(tuple(Station(row.station, names.station(row.station), mark_s) for row, mark_s in spaced))
