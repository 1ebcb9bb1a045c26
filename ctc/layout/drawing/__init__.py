"""Automatic schematics: level main lines, parallel tracks and diagonal crossovers, for any track graph."""

from __future__ import annotations

from dataclasses import replace

from ctc.layout.drawing.direction import directed
from ctc.layout.drawing.levels import levels
from ctc.layout.drawing.positions import positions
from ctc.layout.drawing.rows import rows_of
from ctc.layout.drawing.splitting import copied
from ctc.layout.drawing.tracing import trace
from ctc.layout.graph import TrackGraph


def schematic(graph: TrackGraph) -> TrackGraph:
    """A copy of a graph with every node placed. The normal road of each set of points is drawn straight.

    A link is split where it bends, and its first part keeps its id. Where a ring, a balloon or a triangle cannot run
    from left to right, part of a link is hidden. Positions that the nodes already have, even on a map, tell only
    which side each turnout leaves on, and which end is on the left.
    """
    drawn = copied(graph)
    drawn.links = {key: replace(link, hidden=False) for key, link in graph.links.items()}
    if graph.links:
        track = directed(graph)
        plan = rows_of(graph, track)
        ys = levels(graph, plan)
        trace(drawn, track, plan, positions(graph, plan, ys), ys)
    return drawn
