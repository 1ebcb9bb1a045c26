"""Time against distance for a station and its five neighbours each way: what ran, and what is forecast."""

from __future__ import annotations

from collections.abc import Iterator

from ctc.base.text import say, wall_clock
from ui.charts.axis import Axis, usual_axes
from ui.web.information import Information
from ui.web.journeys import Journey
from ui.web.markup import Content, h
from ui.web.screens.chart import Scale, Trace, chart
from ui.web.screens.parts import place
from ui.web.visit import Visit

NEIGHBOURS = 5
BEFORE_S, AFTER_S, TICK_S = 1200, 3000, 900


def graph(information: Information, visit: Visit) -> Content:
    now_s, charts = information.now_s, []
    first_s, last_s = now_s - BEFORE_S, now_s + AFTER_S
    ticks = [(at_s, wall_clock(at_s)) for at_s in range(first_s + -first_s % TICK_S, last_s, TICK_S)]
    for axis in _axes(information, visit.place):
        names = [(km, place(information, code)) for km, code in zip(axis.km, axis.places, strict=True)]
        near = {journey.view.number: journey for code in axis.places for journey, _, timing in information.calling(code)
                if first_s - BEFORE_S < timing.times_s[0] < last_s + BEFORE_S}  # fmt: skip
        traces = [trace for _, journey in sorted(near.items()) for trace in _traces(journey, axis)]
        traces.append(Trace("now", [(now_s, 0), (now_s, axis.km[-1])]))
        charts.append(chart("graph", axis.title, Scale(first_s, last_s, ticks), Scale(0, axis.km[-1], names), traces))
    key = h("li", h("i.stroke"), say("Actual")), h("li", h("i.stroke.forecast"), say("Forecast"))
    return h("h1", place(information, visit.place), h("small", say("Train graph"))), charts, h("ul.key", key)


def _axes(information: Information, code: str) -> Iterator[Axis]:
    """One for each line through the station, unless it shows no neighbour that an earlier one has not."""
    shown: set[str] = set()
    for axis in usual_axes(information.layout.railway):
        if code in axis.places:
            at = axis.places.index(code)
            if not shown.issuperset(neighbours := axis.places[max(0, at - 1) : at + 2]):
                shown.update(neighbours)
                yield axis.part(max(0, at - NEIGHBOURS), at + NEIGHBOURS)


def _traces(journey: Journey, axis: Axis) -> Iterator[Trace]:
    past: list[tuple[float, float] | None] = []
    ahead: list[tuple[float, float] | None] = []
    for timing in journey.timings:
        if (km := axis.km_of(timing.place)) is None:
            past.append(None)
            ahead.append(None)
        elif timing.expected_s:
            for time_s, happened in zip(timing.expected_s, (timing.arrived, timing.left), strict=True):
                if not (happened or any(ahead)) and past:
                    ahead.append(past[-1])
                (past if happened else ahead).append((time_s, km))
    style = f"rank{min(journey.view.rank, 5)}"
    yield Trace(style, past, journey.view.number)
    yield Trace(f"{style}.forecast", ahead, journey.view.number)
