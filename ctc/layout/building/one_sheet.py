"""Turns a graph of station plans and lines into plain track, which version 2 of the layout file can hold."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from ctc.layout.building.derive import build_layout
from ctc.layout.building.plans import joined
from ctc.layout.building.topology import Topology
from ctc.layout.building.walks import stated_route
from ctc.layout.elements import Link, Track
from ctc.layout.graph import TrackGraph
from ctc.layout.layout import Layout


def plain_track(graph: TrackGraph, file: str, *, with_routes: bool) -> TrackGraph:
    """Its circuits, points, signals and any routes keep their ids and addresses. It is still to be drawn."""
    layout, whole = build_layout(graph, file), joined(graph)
    topology = Topology(whole)
    dropped = {*layout.segments, *(() if with_routes else layout.routes)}
    return replace(
        whole,
        nodes={key: replace(node, x=0.0) for key, node in whole.nodes.items()},
        links=whole.links | _with_speeds(layout),
        signals={key: replace(post, kind=None) for key, post in whole.signals.items()},
        diamonds=list(_diamonds(layout)),
        routes=[stated_route(route, topology) for route in layout.routes.values() if with_routes],
        addresses={key: address for key, address in layout.addresses.items() if key not in dropped},
        tracks={},
        lines={},
        windows={},
    )


def _with_speeds(layout: Layout) -> dict[str, Link]:
    """A station's track takes the speed of the fastest route that runs over it, onto it or away from it."""
    fastest: dict[str, float] = defaultdict(float)
    for route in layout.routes.values():
        tracks = layout.segment_of.get(layout.signals[route.entrance].rear), layout.tracks.get(route.onto or "")
        for key in (*route.links, *(each.circuit for each in tracks if isinstance(each, Track))):
            fastest[key] = max(fastest[key], route.max_kmh or 0)
    return {
        key: replace(link, max_kmh=fastest[key] or fastest[link.circuit] or None) for key, link in layout.links.items()
    }


def _diamonds(layout: Layout) -> Iterator[tuple[str, str]]:
    def parts(one: Link, other: Link) -> bool:
        """Whether the other's ends lie on opposite sides of it."""
        a, b, *ends = (layout.nodes[node] for node in (one.start, one.finish, other.start, other.finish))
        first, second = ((b.x - a.x) * (end.y - a.y) - (b.y - a.y) * (end.x - a.x) for end in ends)
        return first * second < 0

    links_in = defaultdict(list)
    for link in layout.links.values():
        links_in[link.circuit].append(link)
    for links in links_in.values():
        yield from (
            (one.id, other.id) for one, other in combinations(links, 2) if parts(one, other) and parts(other, one)
        )
