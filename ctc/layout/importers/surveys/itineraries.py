"""Cuts a source's routes, which run from detector to detector, into routes from each signal to the next."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ctc.base.files import refuse
from ctc.layout.building.topology import Topology
from ctc.layout.elements import Lie
from ctc.layout.graph import Post, StatedRoute, TrackGraph
from ctc.layout.importers.imported import Account
from ctc.layout.importers.naming import Ids

MOST_STEPS = 1_000_000

Piece = tuple[Post, str, tuple[tuple[str, Lie], ...]]  # An entrance, an exit, and the points between.


class RouteTable:
    def __init__(self, graph: TrackGraph, ids: Ids, account: Account) -> None:
        self._graph, self._topology, self._ids, self._account = graph, Topology(graph), ids, account
        self._known: set[Piece] = set()
        self._names = Ids()
        self._steps = 0

    def add(self, source_id: str, entrance: Post, last: Sequence[Post], lies: Mapping[str, Lie]) -> None:
        """It ends at one of the `last` signals. With none, it goes as far as its points lead."""
        graph, pieces = self._graph, list(self._pieces(entrance, last, lies))
        if not pieces:
            self._account.left_out("routes that come to facing points for which they give no position", source_id)
        for index, piece in enumerate(pieces):
            post, exit_id, points = piece
            if piece not in self._known and (points or not post.automatic):
                self._known.add(piece)
                towards = graph.signals[exit_id].name if exit_id in graph.signals else exit_id
                key = self._ids.claim(f"{source_id}.{index + 1}" if index else source_id)
                name = self._names.claim(f"{post.name}-{towards}")
                graph.routes.append(StatedRoute(key, name, post.id, exit_id, points))

    def _pieces(self, entrance: Post, last: Sequence[Post], lies: Mapping[str, Lie]) -> Iterator[Piece]:
        topology, points, passed = self._topology, list[tuple[str, Lie]](), {entrance}
        way, left = topology.leaving(entrance.node, entrance.link), set(lies)
        while True:
            self._steps += 1
            if self._steps > MOST_STEPS:
                raise refuse(self._account.path, f"its routes run over more than the limit of {MOST_STEPS:,} links")
            post, onward = topology.signal_after(way), topology.onward(way)
            if post or not onward:
                yield entrance, post.id if post else way.far, tuple(points)
                if post is None or post in last or post in passed or not (last or left or post.automatic):
                    return
                passed.add(entrance := post)
                points = []
            if len(onward) > 1:
                onward = [each for each in onward if lies.get(each[1][0][0]) is each[1][0][1]]
            if not onward or any(each in points for each in onward[0][1]):
                return
            way = onward[0][0]
            points += onward[0][1]
            left.difference_update(key for key, _ in onward[0][1])
