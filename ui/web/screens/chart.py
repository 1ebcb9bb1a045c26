"""Charts as SVG, in the visitor's language. The style sheet scales them to the page."""

from __future__ import annotations

from functools import partial

from ui.charts.lines import LineChart
from ui.charts.surface import Box, Words
from ui.charts.svg import Svg
from ui.charts.train_graph.whole import TrainGraph
from ui.web.markup import worded
from ui.web.visit import Visit

PLOT, GRAPH = Box(0, 0, 440, 190), Box(0, 0, 1040, 440)


def chart(drawn: LineChart | TrainGraph, title: Words, visit: Visit) -> str:
    svg, whole = Svg(partial(worded, language=visit.lang)), PLOT if isinstance(drawn, LineChart) else GRAPH
    drawn.draw(svg, whole)
    return svg.element(whole, title)
