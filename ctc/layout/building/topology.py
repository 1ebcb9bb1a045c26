"""How a train can move over a track graph, and what is wrong with one that it could not."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ctc.layout.elements import Lie, Link, Platform, Profile, Span
from ctc.layout.graph import Post, TrackGraph

MOST_LINKS = 200_000
Settings = tuple[tuple[str, Lie], ...]


class Pass(NamedTuple):
    """A link, run over from node `near` to node `far`."""

    link: str
    near: str
    far: str

    @property
    def back(self) -> Pass:
        return Pass(self.link, self.far, self.near)


class Topology:
    def __init__(self, graph: TrackGraph) -> None:
        self.graph = graph
        self.links_at: dict[str, list[Link]] = defaultdict(list)
        for link in graph.links.values():
            self.links_at[link.start].append(link)
            self.links_at[link.finish].append(link)
        self.points_at = {points.node: points for points in graph.points.values()}
        self.posts = {(post.node, post.link): post for post in graph.signals.values()}
        self.signalled = {post.node for post in graph.signals.values()}
        self.paired = {key: points.pair for key, points in graph.points.items() if points.pair}
        self._onward: dict[Pass, list[tuple[Pass, Settings]]] = {}

    def leaving(self, node: str, link: str) -> Pass:
        return Pass(link, node, self.graph.links[link].far_node(node))

    def onward(self, behind: Pass) -> list[tuple[Pass, Settings]]:
        """Where a train can go next, with how the points must lie for that. At facing points, normal comes first."""
        if (found := self._onward.get(behind)) is None:
            found = self._onward[behind] = self._find_onward(behind)
        return found

    def _find_onward(self, behind: Pass) -> list[tuple[Pass, Settings]]:
        node, points = behind.far, self.points_at.get(behind.far)
        if points is None:
            return [(Pass(k.id, node, k.far_node(node)), ()) for k in self.links_at[node] if k.id != behind.link]
        if behind.link == points.toe:
            legs = (points.normal, Lie.NORMAL), (points.reverse, Lie.REVERSE)
            return [(self.leaving(node, leg), ((points.id, lie),)) for leg, lie in legs]
        lie = Lie.NORMAL if behind.link == points.normal else Lie.REVERSE
        return [(self.leaving(node, points.toe), ((points.id, lie),))]

    def signal_after(self, behind: Pass) -> Post | None:
        """The signal that faces a train at the end of a link."""
        if behind.far not in self.signalled:
            return None
        for link in self.links_at[behind.far]:
            if link.id != behind.link:
                return self.posts.get((behind.far, link.id))
        return None

    def is_dead_end(self, node: str) -> bool:
        return len(self.links_at[node]) == 1

    def runs_right(self, passes: Sequence[Pass]) -> bool:
        """Which way is called forward is a matter of labels, so the drawing decides it."""
        first, last = self.graph.nodes[passes[0].near], self.graph.nodes[passes[-1].far]
        return (first.x, first.y) <= (last.x, last.y)

    def platforms(self, along: Pass) -> list[Platform]:
        """Those of a link, in metres from where a train comes onto it."""
        found, link = self.graph.platforms.get(along.link, []), self.graph.links[along.link]
        if found and along.near != link.start:
            found = [replace(each, at_m=link.length_m - each.at_m) for each in reversed(found)]
        return sorted(found, key=lambda each: each.at_m)

    def profile(self, passes: Iterable[Pass]) -> Profile:
        speeds: list[Span] = []
        gradients: list[Span] = []
        platforms, links, at_m = [], [], 0.0
        for each in passes:
            link = self.graph.links[each.link]
            forward, end_m = each.near == link.start, round(at_m + link.length_m, 6)
            _extend(speeds, at_m, end_m, link.max_kmh if forward else link.back_kmh or link.max_kmh)
            _extend(gradients, at_m, end_m, link.gradient if forward else -link.gradient)
            platforms += [replace(found, at_m=round(at_m + found.at_m, 6)) for found in self.platforms(each)]
            links.append((link.id, at_m := end_m))
        return Profile(tuple(speeds), tuple(gradients), tuple(platforms), tuple(links))


def _extend(spans: list[Span], from_m: float, to_m: float, figure: float | None) -> None:
    if figure and spans and spans[-1][1:] == (from_m, figure):
        from_m = spans.pop()[0]
    if figure:
        spans.append((from_m, to_m, figure))


def reverse(passes: Sequence[Pass]) -> tuple[Pass, ...]:
    return tuple(each.back for each in reversed(passes))


def faults(topology: Topology) -> Iterator[tuple[str, str]]:
    """Each element that is wrong, and why."""
    graph = topology.graph
    if not 0 < len(graph.links) <= MOST_LINKS:
        yield "", f"it has {len(graph.links):,} links of track, and must have from 1 to {MOST_LINKS:,}"
        return
    for link in graph.links.values():
        if link.start not in graph.nodes or link.finish not in graph.nodes:
            yield f"link {link.id}", f"there is no node {link.finish if link.start in graph.nodes else link.start}"
        elif link.start == link.finish or not link.length_m > 0:
            yield f"link {link.id}", "it must join two different nodes, and have a length"
    for node, links in topology.links_at.items():
        if len(links) > 3:
            yield f"node {node}", f"{len(links)} links meet here; a diamond is two links that cross with no node"
        elif len(links) == 3 and node not in topology.points_at:
            yield f"node {node}", "three links meet here, but no points stand here"
    yield from _equipment_faults(graph, topology)
    yield from _place_faults(graph, topology)


def _equipment_faults(graph: TrackGraph, topology: Topology) -> Iterator[tuple[str, str]]:
    for points in graph.points.values():
        links = topology.links_at.get(points.node, [])
        if sorted((points.toe, points.normal, points.reverse)) != sorted(link.id for link in links):
            yield f"points {points.id}", f"its toe and two legs must be the three links at node {points.node}"
        elif len({link.circuit for link in links}) > 1:
            yield f"points {points.id}", "its three links must be in one circuit, or it could move under a train"
        elif topology.points_at[points.node] is not points:
            yield f"points {points.id}", f"other points also stand at node {points.node}"
        if points.pair and getattr(graph.points.get(points.pair), "pair", None) != points.id:
            yield f"points {points.id}", f"points {points.pair} must exist, and be paired with it in turn"
    for post in graph.signals.values():
        links = topology.links_at.get(post.node, [])
        if len(links) != 2 or post.link not in (link.id for link in links):
            yield f"signal {post.id}", f"it needs one link behind it at node {post.node}, and one that it reads into"
        elif links[0].circuit and links[0].circuit == links[1].circuit:
            yield f"signal {post.id}", f"node {post.node} is not at a joint between two circuits"
        elif topology.posts[post.node, post.link] is not post:
            yield f"signal {post.id}", f"another signal at node {post.node} reads the same way"
    for pair in graph.diamonds:
        if missing := [link for link in pair if link not in graph.links]:
            yield f"diamond {' × '.join(pair)}", f"there is no link {missing[0]}"
        elif graph.links[pair[0]].circuit != graph.links[pair[1]].circuit:
            yield f"diamond {' × '.join(pair)}", "both links of a diamond must be in one circuit"


def _place_faults(graph: TrackGraph, topology: Topology) -> Iterator[tuple[str, str]]:
    if not graph.platforms:
        yield "", "it has no platforms, so no timetable could name a place on it"
    for link, platforms in graph.platforms.items():
        for each in platforms:
            where = f"platform {each.name or each.number} of {each.place}"
            if link not in graph.links or each.place not in graph.places:
                yield where, f"there is no {f'place {each.place}' if link in graph.links else f'link {link}'}"
            elif not 0 <= each.at_m <= graph.links[link].length_m:
                yield where, f"it is {each.at_m:g} m along link {link}, which is {graph.links[link].length_m:g} m long"
    for node, place in graph.boundaries.items():
        if len(topology.links_at.get(node, [])) != 1 or place not in graph.places:
            yield f"boundary {node}", "it must be at the end of a track, and name a place"
