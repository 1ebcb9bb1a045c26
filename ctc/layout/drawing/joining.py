"""Makes one track graph of a layout that has a plan for each station, and lines between them."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from itertools import accumulate, combinations, pairwise

from ctc.layout.drawing.splitting import unused_id
from ctc.layout.elements import Line, Link, Node, Platform
from ctc.layout.graph import Post, TrackGraph
from ctc.layout.layout import Layout


def joined(layout: Layout) -> TrackGraph:
    """Circuits, points and signals keep their ids and addresses. It has no routes yet, and needs drawing."""
    railway = layout.railway
    graph = TrackGraph(
        railway.name,
        places=dict(railway.places),
        classes=dict(railway.classes),
        nodes=dict(layout.nodes),
        links=_with_speeds(layout),
        points=dict(layout.points),
        circuits=dict(layout.circuits),
        sections=list(railway.sections),
        areas=list(railway.areas),
        priorities=list(railway.priorities),
        local_names=dict(railway.local_names),
        crossings=dict(layout.crossings),
        anemometers=dict(layout.anemometers),
        electric_locks=dict(layout.electric_locks),
        catenary=dict(layout.catenary),
        addresses={
            key: at for key, at in layout.addresses.items() if key not in layout.routes and key not in layout.segments
        },
    )
    links_in = defaultdict(list)
    for link in layout.links.values():
        links_in[link.circuit].append(link)
    pairs = (pair for links in links_in.values() for pair in combinations(links, 2))
    graph.diamonds = [
        (one.id, other.id) for one, other in pairs if _parts(graph, one, other) and _parts(graph, other, one)
    ]
    for track in layout.tracks.values():
        link = max(links_in[track.circuit], key=lambda each: each.length_m)
        graph.platforms[link.id] = [
            Platform(track.station, track.number, link.length_m / 2, track.name, track.platform)
        ]
    for line in layout.lines.values():
        _lay_line(graph, layout, line)
    links_at = defaultdict(list)
    for link in graph.links.values():
        links_at[link.start].append(link)
        links_at[link.finish].append(link)
    for signal in layout.signals.values():
        if signal.node:
            into = next(link for link in links_at[signal.node] if link.circuit != signal.rear)
            graph.signals[signal.id] = Post(signal.id, signal.name, signal.node, into.id, place=signal.place)
    return graph


def _with_speeds(layout: Layout) -> dict[str, Link]:
    """A station's track takes the speed of the fastest route that runs over it, onto it or away from it."""
    speeds = defaultdict(list)
    for route in layout.routes.values():
        tracks = layout.segment_of.get(layout.signals[route.entrance].rear), layout.tracks.get(route.onto or "")
        for key in (
            *route.links,
            *(layout.circuits_of(each.id)[0] for each in tracks if each and each.id in layout.tracks),
        ):
            speeds[key].append(route.max_kmh or max((each.max_kmh for each in layout.railway.sections), default=0.0))
    fastest = {key: max(speeds[key] or speeds[link.circuit], default=None) for key, link in layout.links.items()}
    return {key: replace(link, max_kmh=link.max_kmh or fastest[key] or None) for key, link in layout.links.items()}


def _parts(graph: TrackGraph, one: Link, other: Link) -> bool:
    """Whether the other's ends lie on opposite sides of it."""
    a, b, *ends = (graph.nodes[node] for node in (one.start, one.finish, other.start, other.finish))
    first, second = ((b.x - a.x) * (end.y - a.y) - (b.y - a.y) * (end.x - a.x) for end in ends)
    return first * second < 0


def _lay_line(graph: TrackGraph, layout: Layout, line: Line) -> None:
    """A link for each block, divided where the speed changes."""
    ends_m = [round(at_m, 3) for at_m in accumulate((block.length_m for block in line.blocks), initial=0.0)]
    cuts_m = sorted({*ends_m, *(at_m for to_m, _ in line.speeds[:-1] if 0 < (at_m := round(to_m, 3)) < ends_m[-1])})
    nodes = {at_m: end.node for at_m, end in ((0.0, line.start), (ends_m[-1], line.finish)) if end}
    for at_m in (each for each in cuts_m if each not in nodes):
        nodes[at_m] = node = unused_id(graph, f"{line.id}.n")
        graph.nodes[node] = Node(node, "", 0.0, 0.0)
    halts = list(line.halts)
    for block, (first_m, last_m) in zip(line.blocks, pairwise(ends_m), strict=True):
        links = []
        for from_m, to_m in pairwise(at_m for at_m in cuts_m if first_m <= at_m <= last_m):
            kmh = next((kmh for end_m, kmh in line.speeds if end_m > (from_m + to_m) / 2), line.speeds[-1][1])
            link = Link(
                unused_id(graph, f"{line.id}."), nodes[from_m], nodes[to_m], round(to_m - from_m, 3), block.circuit, kmh
            )
            graph.links[link.id] = link
            links.append(link)
            while halts and (halts[0][1] <= to_m or to_m == ends_m[-1]):
                place, at_m = halts.pop(0)
                platform = Platform(place, line.number, min(link.length_m, round(at_m - from_m, 3)))
                graph.platforms.setdefault(link.id, []).append(platform)
        for key, at_m, link in ((block.forward_signal, first_m, links[0]), (block.backward_signal, last_m, links[-1])):
            if key:
                graph.signals[key] = Post(key, layout.signals[key].name, nodes[at_m], link.id, automatic=True)
