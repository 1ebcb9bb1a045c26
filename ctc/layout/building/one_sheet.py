"""Turns a graph of station plans and lines into plain track, which version 2 of the layout file can hold."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from ctc.layout.building.derive import build_layout
from ctc.layout.building.plans import joined
from ctc.layout.building.topology import Topology
from ctc.layout.building.walks import stated_route
from ctc.layout.graph import TrackGraph


def plain_track(graph: TrackGraph, file: str) -> TrackGraph:
    """Its circuits, points, signals and routes keep their ids and addresses. It is still to be drawn."""
    layout, whole = build_layout(graph, file), joined(graph)
    topology = Topology(whole)
    fastest: dict[str, float] = defaultdict(float)
    for route in layout.routes.values():
        for circuit in (*route.circuits, layout.signals[route.entrance].rear):
            fastest[circuit] = max(fastest[circuit], route.max_kmh or 0)
    return replace(
        whole,
        nodes={key: replace(node, x=0.0) for key, node in whole.nodes.items()},
        links={
            key: link if link.max_kmh else replace(link, max_kmh=fastest[link.circuit] or None)
            for key, link in whole.links.items()
        },
        signals={key: replace(post, kind=None) for key, post in whole.signals.items()},
        routes=[stated_route(route, topology) for route in layout.routes.values()],
        addresses={key: address for key, address in layout.addresses.items() if key not in layout.segments},
        tracks={},
        lines={},
        windows={},
    )
