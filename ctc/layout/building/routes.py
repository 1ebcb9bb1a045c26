"""Finds routes by following the track from each controlled signal to the next signal, station track or line."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from ctc.layout.building.parts import Parts
from ctc.layout.elements import Lie, Line, LineEnd, Link, Route, Signal
from ctc.layout.ids import element_id

MOST_STEPS = 20_000
# A route is named for its signal and its exit: track T2, line B1 (the top one at end B), or another signal.
EXIT_NAME = re.compile(r"[TAB]\d+")


class TooManyPaths(Exception):
    """The track beyond a signal branches and rejoins more often than any real throat does."""


class TrackGraph:
    """`line_at` has the line that meets each outermost node, and whether leaving by it is forward."""

    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        self._links_at: dict[str, list[Link]] = defaultdict(list)
        for link in parts.links.values():
            self._links_at[link.start].append(link)
            self._links_at[link.finish].append(link)
        self._points_at = {points.node: points for points in parts.points.values()}
        self._signal_at = {(signal.node, signal.rear): signal for signal in parts.signals.values() if signal.node}
        self._track_on = {track.circuit: track for track in parts.tracks.values()}
        self.line_at: dict[str, tuple[Line, bool]] = {}
        ends: dict[tuple[str, str], list[LineEnd]] = defaultdict(list)
        for line in parts.lines.values():
            for line_end, forward in ((line.start, True), (line.finish, False)):
                if line_end:
                    self.line_at[line_end.node] = line, forward
                    ends[line_end.place, line_end.end].append(line_end)
        self._exit_name = {
            line_end.node: f"{line_end.end}{number}"
            for found in ends.values()
            for number, line_end in enumerate(sorted(found, key=lambda each: parts.nodes[each.node].y), 1)
        }

    def paths_from(self, signal: Signal) -> list[Route]:
        """Every route that the track allows, the most direct first. Those with the same exit share a name.

        A route never comes back to a circuit that it has left, since sectional release could not tell the visits apart.
        """
        assert signal.node is not None
        found = []
        stack: list[tuple[str, tuple[Link, ...], tuple[tuple[str, Lie], ...]]] = [
            (_far_node(link, signal.node), (link,), ())
            for link in self._links_at[signal.node]
            if link.circuit != signal.rear and link.circuit not in self._track_on
        ]
        steps = 0
        while stack:
            node, links, lies = stack.pop()
            steps += 1
            if steps > MOST_STEPS:
                raise TooManyPaths(signal.id)
            last = links[-1]
            onward = self._onward(node, last)
            if node in self.line_at:
                line, forward = self.line_at[node]
                exit_signal = _first_signal(line, forward)
                found.append(_route(signal, self._exit_name[node], exit_signal, links, lies, line.id, forward))
            elif len(onward) == 1 and (track := self._track_on.get(onward[0][0].circuit)):
                forward = self._parts.nodes[_far_node(onward[0][0], node)].x > self._parts.nodes[node].x
                exit_signal = track.exit_signal(forward)
                found.append(_route(signal, f"T{track.number}", exit_signal, links, lies, track.id, forward))
            elif facing := self._signal_at.get((node, last.circuit)):
                found.append(_route(signal, facing.name, facing.id, links, lies, None, facing.forward))
            else:
                for link, lie in onward:
                    if link.circuit == last.circuit or all(link.circuit != before.circuit for before in links):
                        stack.append((_far_node(link, node), (*links, link), lies + lie))
        found.sort(key=lambda route: (len(route.name), route.name, _indirectness(route)))
        return found

    def exit_name(self, route: Route) -> str:
        if route.onto is None:
            return self._parts.signals[route.exit or ""].name
        if track := self._parts.tracks.get(route.onto):
            return f"T{track.number}"
        entry = self._parts.lines[route.onto].exit_end(not route.onto_forward)
        assert entry is not None
        return self._exit_name[entry.node]

    def _onward(self, node: str, behind: Link) -> list[tuple[Link, tuple[tuple[str, Lie], ...]]]:
        points = self._points_at.get(node)
        if points is None:
            return [(link, ()) for link in self._links_at[node] if link is not behind]
        links = self._parts.links
        if behind.id == points.toe:
            legs = ((points.normal, Lie.NORMAL), (points.reverse, Lie.REVERSE))
            return [(links[leg], ((points.id, lie),)) for leg, lie in legs]
        return [(links[points.toe], ((points.id, Lie.NORMAL if behind.id == points.normal else Lie.REVERSE),))]


def usual_routes(paths: Iterable[Route]) -> Iterator[Route]:
    """Of one signal's paths, the most direct to each exit, and the alternative that has least in common with it."""
    for _, same_exit in groupby(paths, key=lambda route: route.name):
        direct, *others = same_exit
        yield direct
        if others:
            other = min(others, key=lambda route: len(set(route.circuits) & set(direct.circuits)))
            yield replace(other, id=f"{other.id}.2", name=f"{other.name}.2")


def with_line_speeds(parts: Parts, routes: list[Route]) -> list[Route]:
    """Gives each route that has no speed that of the line it joins, or of the slowest if it can join several."""
    leaving: dict[str, list[Route]] = defaultdict(list)
    arriving: dict[str | None, list[Route]] = defaultdict(list)
    for route in routes:
        leaving[route.entrance].append(route)
        if route.onto is None:
            arriving[route.exit].append(route)
    speeds: dict[str, float] = {}

    def spread(route: Route, kmh: float, outwards: bool) -> None:
        waiting = [route]
        while waiting:
            route = waiting.pop()
            if route.id not in speeds or kmh < speeds[route.id]:
                speeds[route.id] = kmh
                if outwards:
                    waiting += arriving[route.entrance]
                elif route.onto is None:
                    waiting += leaving[route.exit or ""]

    for line in parts.lines.values():
        for line_end, (_, kmh) in ((line.start, line.speeds[0]), (line.finish, line.speeds[-1])):
            for route in leaving[line_end.home or ""] if line_end else ():
                spread(route, kmh, outwards=False)
    for route in routes:
        if onto := parts.lines.get(route.onto or ""):
            spread(route, onto.speeds[0 if route.onto_forward else -1][1], outwards=True)
    return [route if route.max_kmh else replace(route, max_kmh=speeds.get(route.id)) for route in routes]


def find_routes(parts: Parts) -> dict[str, Route]:
    graph = TrackGraph(parts)
    signals = [signal for signal in parts.signals.values() if signal.node]
    routes = [route for signal in signals for route in usual_routes(graph.paths_from(signal))]
    return {route.id: route for route in with_line_speeds(parts, routes)}


def _route(
    entrance: Signal,
    towards: str,
    exit_signal: str | None,
    links: tuple[Link, ...],
    lies: tuple[tuple[str, Lie], ...],
    onto: str | None,
    forward: bool,
) -> Route:
    lengths_m: dict[str, float] = {}
    for link in links:
        lengths_m[link.circuit] = lengths_m.get(link.circuit, 0.0) + link.length_m
    name = f"{entrance.name}-{towards}"
    return Route(
        id=element_id(entrance.place, name),
        name=name,
        place=entrance.place,
        entrance=entrance.id,
        exit=exit_signal,
        circuits=tuple(lengths_m),
        lengths_m=tuple([round(length_m, 6) for length_m in lengths_m.values()]),
        points=lies,
        links=tuple([link.id for link in links]),
        onto=onto,
        onto_forward=forward,
    )


def _indirectness(route: Route) -> tuple[int, int, float]:
    return sum(lie is Lie.REVERSE for _, lie in route.points), len(route.circuits), sum(route.lengths_m)


def _first_signal(line: Line, forward: bool) -> str | None:
    if len(line.blocks) == 1:
        return line.exit_signal(forward)
    return line.blocks[1].forward_signal if forward else line.blocks[-2].backward_signal


def _far_node(link: Link, near: str) -> str:
    return link.finish if link.start == near else link.start
