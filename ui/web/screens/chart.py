"""Charts as SVG, in the visitor's language. The style sheet scales them to the page."""

from __future__ import annotations

from markupsafe import Markup

from ui.charts.lines import LineChart
from ui.charts.surface import Box, Words
from ui.charts.svg import Svg
from ui.charts.train_graph.whole import TrainGraph
from ui.language.catalogue import in_language
from ui.web.visit import Visit

PLOT, GRAPH, PHONE_GRAPH = Box(0, 0, 440, 190), Box(0, 0, 1040, 440), Box(0, 0, 380, 520)


def chart(drawn: LineChart | TrainGraph, title: Words, visit: Visit) -> Markup:
    """The SVG back end has escaped its words."""
    svg = Svg(lambda words: words if isinstance(words, str) else in_language(words, visit.lang))
    drawn.draw(svg, whole := PLOT if isinstance(drawn, LineChart) else PHONE_GRAPH if visit.phone else GRAPH)
    return Markup(svg.element(whole, title))
