"""The train graph around a report's costliest incident.

A timing record has stops and no map, so the graph follows one train's stops, spaced by its timetable.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from math import isnan
from typing import Any

import pandas as pd

from ctc.base.text import clock
from ui.language.words import tr
from ui.reports.content import Chart
from ui.reports.drawing import FULL, Canvas, width_of
from ui.reports.frames import Frames
from ui.reports.tables import Tables

MOST_STOPS = 18
BEFORE_S, SPAN_S, RULE_S = 1800, 3 * 3600, 1800
TOP, HEIGHT, LABEL_PX = 48, 300, 10

Point = tuple[float, float]


def train_graph(frames: Frames, tables: Tables) -> Chart | None:
    """`frames` are unfiltered, since the trains that a filter hides were there all the same."""
    if tables.costs.empty:
        return None
    incident: Any = next(tables.costs.head(1).itertuples())
    stops = frames.stops[frames.stops["day"] == incident.day]
    delayed = set(frames.roots.loc[frames.roots["incident"] == incident.incident, "run"])
    heights = _heights(stops, incident.place, incident.time_s, delayed)
    if len(heights) < 2:
        return None
    canvas, palette, names = Canvas(FULL, tables.palette), tables.palette, tables.names
    key = [(tr("Plan"), palette.rule), (tr("Actual"), palette.plain), (tr("Delayed by it"), palette.primary)]
    canvas.heading(tr("Train graph of the costliest incident, {day}").format(day=names.of("day", incident.day)), key)
    left = min(130, max(width_of(names.station(code), 9) for code in heights) + 10)
    start_s = max(0, int(incident.time_s - BEFORE_S) // RULE_S * RULE_S)
    right = FULL - 16

    def x(time_s: float) -> float:
        return left + (time_s - start_s) * (right - left) / SPAN_S

    for time_s in range(start_s, start_s + SPAN_S + 1, RULE_S):
        canvas.line([(x(time_s), TOP), (x(time_s), TOP + HEIGHT)], palette.rule, 0.5)
        canvas.text(x(time_s), TOP - 9, clock(time_s)[:5], 9, palette.faint, "middle")
    free_y = 0.0
    for code, y in heights.items():
        canvas.line([(left, y), (right, y)], palette.rule, 0.5)
        if y >= free_y:
            canvas.text(left - 6, y + 3, names.station(code), 9, anchor="end", room=left - 6)
            free_y = y + LABEL_PX
    runs: dict[int, list[Any]] = {}
    row: Any
    for row in stops[stops["station"].isin(heights)].itertuples():
        runs.setdefault(row.run, []).append(row)

    def line(rows: Sequence[Any], *columns: str) -> list[Point]:
        times = ((getattr(row, column), heights[row.station]) for row in rows for column in columns)
        points = [(x(time_s), y) for time_s, y in times if not isnan(time_s)]
        return list(_within(points, left, right)) if len({y for _, y in points}) > 1 else []

    for rows in runs.values():
        if points := line(rows, "due_in_s", "due_out_s"):
            canvas.line(points, palette.rule, 1.2)
    labels: list[Point] = []
    for run in sorted(runs, key=lambda run: run in delayed):
        if points := line(runs[run], "arrival_s", "departure_s"):
            canvas.line(points, *((palette.primary, 1.6) if run in delayed else (palette.plain, 0.9)))
    for run in sorted(runs, key=lambda run: run not in delayed):
        points, number = line(runs[run], "arrival_s", "departure_s"), runs[run][0].train
        middles = [((ax + bx) / 2 + 4, (ay + by) / 2 + 3) for (ax, ay), (bx, by) in pairwise(points) if ay != by]
        clear = (m for m in middles if all(abs(m[0] - lx) > 30 or abs(m[1] - ly) > LABEL_PX for lx, ly in labels))
        if spot := next((m for m in clear if m[0] + width_of(number, 8) < FULL), None):
            labels.append(spot)
            canvas.text(*spot, number, 8, palette.primary if run in delayed else palette.plain)
    return canvas.chart(TOP + HEIGHT + 8)


def _heights(stops: pd.DataFrame, place: str, time_s: float, delayed: set[int]) -> Mapping[str, float]:
    """Of the delayed train that has most stops, those around the incident. One that stops at its place is preferred."""
    own = stops[stops["run"].isin(delayed)]
    there = own[own["run"].isin(own.loc[own["station"] == place, "run"])]
    if (choice := there if len(there) else own).empty:
        return {}
    rows: list[Any] = list(
        own[own["run"] == choice["run"].value_counts().idxmax()].drop_duplicates("station").itertuples()
    )
    middle = min(range(len(rows)), key=lambda at: (rows[at].station != place, abs(rows[at].due_out_s - time_s)))
    first = max(0, min(middle - MOST_STOPS // 2, len(rows) - MOST_STOPS))
    rows = rows[first : first + MOST_STOPS]
    marks_s = list(accumulate((max(1, b.due_in_s - a.due_out_s) for a, b in pairwise(rows)), initial=0))
    return {row.station: TOP + HEIGHT * each / (marks_s[-1] or 1) for row, each in zip(rows, marks_s, strict=True)}


def _within(points: Sequence[Point], left: float, right: float) -> Iterator[Point]:
    """SVG Tiny cannot clip, so a line is cut at the edges here."""
    for (ax, ay), (bx, by) in pairwise(points):
        if max(ax, bx) >= left and min(ax, bx) <= right:
            for x, y in ((ax, ay), (bx, by)):
                edge = min(max(x, left), right)
                yield edge, y if edge == x else ay + (by - ay) * (edge - ax) / (bx - ax)
