"""Time against distance for a station and its five neighbours each way: what ran, and what is forecast."""

from __future__ import annotations

from collections.abc import Iterator

from markupsafe import Markup

from ctc.base.text import DAY_S
from ui.charts.train_graph.axis import Axis, usual_axes
from ui.charts.train_graph.inks import SCREEN, class_inks
from ui.charts.train_graph.scene import Scene, with_passes
from ui.charts.train_graph.traces import Kind, Trace
from ui.charts.train_graph.traces import Visit as Call
from ui.charts.train_graph.whole import TrainGraph
from ui.web.information import Information
from ui.web.journeys import Journey
from ui.web.rendering import render
from ui.web.screens.chart import chart
from ui.web.visit import Visit

NEIGHBOURS = 5
BEFORE_S, AFTER_S = 1200, 3000
PHONE_BEFORE_S, PHONE_AFTER_S = 600, 1800


def graph(information: Information, visit: Visit) -> Markup:
    return render("screens/graph", information, visit, charts=train_graphs(information, visit))


def train_graphs(information: Information, visit: Visit) -> Iterator[Markup]:
    railway, now_s = information.layout.railway, information.now_s
    before_s, after_s = (PHONE_BEFORE_S, PHONE_AFTER_S) if visit.phone else (BEFORE_S, AFTER_S)
    first_s, last_s = now_s - before_s, now_s + after_s
    inks = class_inks(SCREEN, railway.classes.values(), railway.label)
    for axis in _axes(information, visit.place):
        near = {journey.view.number: journey for code in axis.places for journey, _, timing in information.calling(code)
                if timing.times_s[0] < last_s + BEFORE_S and first_s - BEFORE_S < timing.times_s[1]}  # fmt: skip
        scene = Scene(axis, (trace for _, journey in sorted(near.items()) for trace in _traces(journey, axis)))
        yield chart(TrainGraph(scene, inks, first_s, last_s, None, now_s - now_s % DAY_S, now_s), axis.title, visit)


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
    past, ahead, view = list[Call](), list[Call](), journey.view
    for timing in journey.timings:
        if timing.expected_s:
            call = Call(timing.place, *timing.expected_s, timing.stops)
            if timing.arrived or timing.left:
                past.append(call if timing.left else call._replace(departure_s=call.arrival_s))
                ahead = [call._replace(arrival_s=past[-1].departure_s)]
            else:
                ahead.append(call)
    for kind, calls in ((Kind.ACTUAL, past), (Kind.FORECAST, ahead)):
        yield Trace(view.number, view.number, view.class_name, with_passes(axis, calls), kind)
