"""A railway as tables and version 1 files give it: a track plan for each station, and the lines between them.

Its graph states its `tracks` and `lines`. Their ids, and the names and order of its routes, are wired into equipment.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import accumulate, pairwise

from ctc.layout.elements import Line, LineEnd, Link, Node, Platform, Route
from ctc.layout.graph import Post, TrackGraph
from ctc.model.railway import PlaceKind, Railway

HALT_CLEARANCE_M = 200.0  # A train at the platform stands in one block, clear of its signals.


def empty_graph(railway: Railway) -> TrackGraph:
    """With all that the tables say, and as yet no track."""
    return TrackGraph(
        *(railway.name, dict(railway.places), dict(railway.classes)),
        sections=list(railway.sections),
        areas=list(railway.areas),
        priorities=list(railway.priorities),
        local_names=dict(railway.local_names),
    )


def joined(graph: TrackGraph) -> TrackGraph:
    """A copy in which the lines are track too, with block signals, and in which platforms lie on links."""
    graph = replace(
        graph,
        nodes=dict(graph.nodes),
        links=dict(graph.links),
        signals=dict(graph.signals),
        platforms={},
        boundaries={},
    )
    links_in = defaultdict(list)
    for link in graph.links.values():
        links_in[link.circuit].append(link)
    for track in graph.tracks.values():
        links = sorted(links_in[track.circuit], key=lambda link: graph.nodes[link.start].x)
        _put(graph, links, Platform(track.station, track.number, track.length_m / 2, "", track.platform))
    for line in graph.lines.values():
        _lay_line(graph, line)
    return graph


def _lay_line(graph: TrackGraph, line: Line) -> None:
    joints_m = [round(at_m, 6) for at_m in accumulate((block.length_m for block in line.blocks), initial=0.0)]
    cuts_m = sorted({*joints_m, *(at_m for at_m, _ in line.speeds[:-1] if 0 < at_m < joints_m[-1])})
    nodes = [f"{line.id}/{index}" for index in range(len(cuts_m))]
    for index, end in ((0, line.start), (-1, line.finish)):
        if end:
            nodes[index] = end.node
        elif graph.places[line.places[index]].kind is PlaceKind.BOUNDARY:
            graph.boundaries[nodes[index]] = line.places[index]
    graph.nodes |= {key: Node(key, "", 0.0, 0.0) for key in nodes if key not in graph.nodes}
    links: list[Link] = []
    blocks = iter(zip(line.blocks, joints_m[1:], strict=True))
    block, up_to_m = next(blocks)
    for number, ((start, finish), (from_m, to_m)) in enumerate(zip(pairwise(nodes), pairwise(cuts_m), strict=True), 1):
        key = f"{line.id}~{number}"
        if from_m == up_to_m:
            behind, (block, up_to_m) = block, next(blocks)
            for signal, into in ((behind.backward_signal, links[-1].id), (block.forward_signal, key)):
                if signal:
                    place, _, name = signal.rpartition(":")
                    graph.signals[signal] = Post(signal, name, start, into, automatic=True, place=place)
        kmh = next((kmh for at_m, kmh in line.speeds if at_m > from_m), line.speeds[-1][1])
        links.append(Link(key, start, finish, round(to_m - from_m, 6), block.circuit, kmh))
        graph.links[key] = links[-1]
    for code, at_m in line.halts:
        _put(graph, links, Platform(code, line.number, at_m, "", graph.places[code].kind is PlaceKind.HALT))


def _put(graph: TrackGraph, links: list[Link], platform: Platform) -> None:
    """Its `at_m` is from the start of the first link."""
    at_m = platform.at_m
    for link in links:
        if at_m <= link.length_m or link is links[-1]:
            if link is not links[0]:
                platform = replace(platform, at_m=min(round(at_m, 6), link.length_m))
            graph.platforms.setdefault(link.id, []).append(platform)
            return
        at_m -= link.length_m


def line_names(lines: Iterable[Line], nodes: Mapping[str, Node]) -> dict[tuple[str, bool], str]:
    """What a route onto a line, forward or backward, calls it: B1 is the top one at end B."""
    at_end: dict[tuple[str, str], list[tuple[LineEnd, tuple[str, bool]]]] = defaultdict(list)
    for line in lines:
        for end, forward in ((line.start, True), (line.finish, False)):
            if end:
                at_end[end.place, end.end].append((end, (line.id, forward)))
    return {
        way: f"{end.end}{number}"
        for found in at_end.values()
        for number, (end, way) in enumerate(sorted(found, key=lambda each: nodes[each[0].node].y), 1)
    }


def line_speeds(lines: Mapping[str, Line], routes: Iterable[Route]) -> dict[str, float]:
    """For each route, the speed of the line that it joins, or of the slowest if it can join several."""
    leaving: dict[str, list[Route]] = defaultdict(list)
    arriving: dict[str | None, list[Route]] = defaultdict(list)
    outward = []
    for route in routes:
        leaving[route.entrance].append(route)
        if route.onto is None:
            arriving[route.exit].append(route)
        elif route.onto in lines:
            outward.append((route, lines[route.onto].speeds[0 if route.onto_forward else -1][1]))
    speeds: dict[str, float] = {}

    def spread(route: Route, kmh: float, outwards: bool) -> None:
        waiting = [route]
        while waiting:
            route = waiting.pop()
            if route.id not in speeds or kmh < speeds[route.id]:
                speeds[route.id] = kmh
                if outwards:
                    waiting += arriving.get(route.entrance, ())
                elif route.onto is None:
                    waiting += leaving[route.exit or ""]

    for line in lines.values():
        for end, (_, kmh) in ((line.start, line.speeds[0]), (line.finish, line.speeds[-1])):
            for route in leaving[end.home or ""] if end else ():
                spread(route, kmh, outwards=False)
    for route, kmh in outward:
        spread(route, kmh, outwards=True)
    return speeds
