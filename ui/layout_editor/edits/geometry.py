"""Where things are on the sheet, in track spacings, and what is at a spot."""

from __future__ import annotations

from enum import Enum, auto
from math import dist
from typing import NamedTuple

from ctc.base.text import Text
from ctc.layout.elements import Link
from ctc.layout.graph import Post, TrackGraph

Spot = tuple[float, float]
REACH = 0.24
SIGNAL_OUT, SIGNAL_BACK = 0.3, 0.2
PLATFORM_OUT = 0.27
_TINY = 1e-6


class CannotEdit(Exception):
    def __init__(self, text: Text) -> None:
        super().__init__(str(text))
        self.text = text


class Kind(Enum):
    NODE = auto()
    LINK = auto()
    SIGNAL = auto()
    PLATFORM = auto()


class Thing(NamedTuple):
    """Points and a boundary are their node. A platform is its link, and which of that link's it is."""

    kind: Kind
    id: str
    nth: int = 0

    def is_in(self, graph: TrackGraph) -> bool:
        if self.kind is Kind.PLATFORM:
            return self.nth < len(graph.platforms.get(self.id, ()))
        return self.id in (
            graph.nodes if self.kind is Kind.NODE else graph.links if self.kind is Kind.LINK else graph.signals
        )


def spot_of(graph: TrackGraph, node: str) -> Spot:
    return graph.nodes[node].x, graph.nodes[node].y


def ends_of(graph: TrackGraph, link: Link) -> tuple[Spot, Spot]:
    return spot_of(graph, link.start), spot_of(graph, link.finish)


def links_at(graph: TrackGraph, node: str) -> list[Link]:
    return [link for link in graph.links.values() if node in (link.start, link.finish)]


def between(one: Spot, other: Spot, share: float) -> Spot:
    return round(one[0] + share * (other[0] - one[0]), 4), round(one[1] + share * (other[1] - one[1]), 4)


def share_along(one: Spot, other: Spot, spot: Spot) -> float:
    """How far from `one` to `other` the nearest point to a spot is."""
    along = (spot[0] - one[0]) * (other[0] - one[0]) + (spot[1] - one[1]) * (other[1] - one[1])
    return max(0.0, min(1.0, along / (dist(one, other) ** 2 or 1.0)))


def away(one: Spot, other: Spot, spot: Spot) -> float:
    return dist(spot, between(one, other, share_along(one, other, spot)))


def cross(one: tuple[Spot, Spot], other: tuple[Spot, Spot]) -> bool:
    def parts(line: tuple[Spot, Spot], ends: tuple[Spot, Spot]) -> bool:
        (ax, ay), (bx, by) = line
        first, second = ((bx - ax) * (y - ay) - (by - ay) * (x - ax) for x, y in ends)
        return first * second < -_TINY

    return parts(one, other) and parts(other, one)


def node_near(graph: TrackGraph, spot: Spot, reach: float = REACH) -> str | None:
    nearest = min(graph.nodes, key=lambda node: dist(spot, spot_of(graph, node)), default=None)
    return nearest if nearest and dist(spot, spot_of(graph, nearest)) <= reach else None


def link_near(graph: TrackGraph, spot: Spot, reach: float = REACH) -> Link | None:
    nearest = min(graph.links.values(), key=lambda link: away(*ends_of(graph, link), spot), default=None)
    return nearest if nearest and away(*ends_of(graph, nearest), spot) <= reach else None


def snapped(graph: TrackGraph, spot: Spot, reach: float = REACH) -> Spot:
    """To a node, or else onto a track, or else to the grid, which has half spacings across and whole ones down."""
    if node := node_near(graph, spot):
        return spot_of(graph, node)
    across = round(2 * spot[0]) / 2
    if link := link_near(graph, spot, reach):
        one, other = ends_of(graph, link)
        return between(one, other, share_along(one, other, (across, spot[1]) if one[1] == other[1] else spot))
    return across, float(round(spot[1]))


def facing(graph: TrackGraph, post: Post) -> int:
    """1 if it reads to the right, and -1 if to the left."""
    x = graph.nodes[post.node].x
    if (ahead := graph.nodes[graph.links[post.link].far_node(post.node)].x) != x:
        return 1 if ahead > x else -1
    behind = (link.far_node(post.node) for link in links_at(graph, post.node) if link.id != post.link)
    return 1 if graph.nodes[next(behind, post.node)].x <= x else -1


def place_of(graph: TrackGraph, thing: Thing) -> Spot:
    """Where it is drawn. A signal is on the driver's left, and a platform below its track."""
    if thing.kind is Kind.NODE:
        return spot_of(graph, thing.id)
    if thing.kind is Kind.SIGNAL:
        post = graph.signals[thing.id]
        (x, y), way = spot_of(graph, post.node), facing(graph, post)
        return x - way * SIGNAL_BACK, y - way * SIGNAL_OUT
    link = graph.links[thing.id]
    if thing.kind is Kind.LINK:
        return between(*ends_of(graph, link), 0.5)
    x, y = between(*ends_of(graph, link), graph.platforms[thing.id][thing.nth].at_m / link.length_m)
    return x, y + PLATFORM_OUT


def platforms_of(graph: TrackGraph) -> list[Thing]:
    return [Thing(Kind.PLATFORM, link, index) for link, found in graph.platforms.items() for index in range(len(found))]


def thing_at(graph: TrackGraph, spot: Spot) -> Thing | None:
    beside = [(Thing(Kind.SIGNAL, key), 0.2, 0.18) for key in graph.signals]
    for thing, across, down in (*beside, *((each, 0.8, 0.14) for each in platforms_of(graph))):
        x, y = place_of(graph, thing)
        if abs(x - spot[0]) <= across and abs(y - spot[1]) <= down:
            return thing
    if node := node_near(graph, spot, 0.16):
        return Thing(Kind.NODE, node)
    link = link_near(graph, spot)
    return Thing(Kind.LINK, link.id) if link else None
