"""A track graph as the rows of a version 2 file, which leave out whatever the reader would take for granted."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from ctc.layout.elements import Lie, Link, Platform, Points
from ctc.layout.file import graph_schema as rows
from ctc.layout.file.graph_ids import link_between, node_under, owner, route_between, short_name
from ctc.layout.file.network import list_rows
from ctc.layout.file.schema import FORMAT
from ctc.layout.graph import Post, StatedRoute, TrackGraph
from ctc.model.railway import PlaceKind, Railway


def graph_document(graph: TrackGraph) -> rows.GraphDocument:
    return _Rows(graph).document()


class _Rows:
    def __init__(self, graph: TrackGraph) -> None:
        self._graph, self._places = graph, graph.places
        self._links_at: dict[str, list[Link]] = defaultdict(list)
        for link in graph.links.values():
            self._links_at[link.start].append(link)
            self._links_at[link.finish].append(link)
        self._points_at = {points.node: points for points in graph.points.values()}
        self._signal_at = {(post.node, post.link): post for post in graph.signals.values()}
        self._diamonds: dict[str, list[str]] = defaultdict(list)
        for number, pair in enumerate(graph.diamonds, 1):
            for key in pair:
                self._diamonds[key].append(f"D{number}")
        self._parallel = Counter((link.start, link.finish) for link in graph.links.values())

    def document(self) -> rows.GraphDocument:
        graph, named = self._graph, self._named
        numbers = defaultdict(set)
        for platform in (each for found in graph.platforms.values() for each in found):
            numbers[platform.place].add(platform.number)
        lists = tuple(graph.sections), graph.classes, tuple(graph.areas), tuple(graph.priorities), graph.local_names
        return rows.GraphDocument(
            format=FORMAT,
            version=rows.VERSION,
            name=graph.name,
            flank_protection=graph.flank_protection,
            **list_rows(Railway(graph.name, graph.places, *lists)),
            places=tuple(
                rows.Place(
                    *(p.code, p.name or p.code, p.local_name, p.kind, p.alias),
                    tracks=None if p.tracks == len(numbers[p.code]) else p.tracks,
                )
                for p in graph.places.values()
            ),
            circuits=tuple(rows.Circuit(**named(c), max_kmh=c.max_kmh) for c in graph.circuits.values()),
            routes=tuple(map(self._route, graph.routes)),
            crossings=tuple(
                rows.Crossing(**named(x), circuit=x.circuit, at_departure=x.at_departure)
                for x in graph.crossings.values()
            ),
            anemometers=tuple(rows.Device(**named(w), circuit=w.circuit) for w in graph.anemometers.values()),
            electric_locks=tuple(rows.Device(**named(k), circuit=k.circuit) for k in graph.electric_locks.values()),
            catenary=tuple(rows.Catenary(**named(c), circuits=c.circuits) for c in graph.catenary.values()),
            track=tuple(self._track(*run) for run in self._runs()),
            addresses=graph.addresses,
        )

    def _named(self, element: Any) -> dict[str, Any]:
        name, place = short_name(element.id, self._places), owner(element.id, self._places)
        return {
            "id": element.id,
            "name": None if element.name == name else element.name,
            "place": None if element.place == place else element.place,
        }

    def _route(self, route: StatedRoute) -> rows.Route:
        return rows.Route(
            entrance=route.entrance,
            to=route.exit,
            id=None if route.id == route_between(route.entrance, route.exit, self._places) else route.id,
            name=None if route.name == short_name(route.id, self._places) else route.name,
            points=tuple(points + ("N" if lie is Lie.NORMAL else "R") for points, lie in route.points),
            max_kmh=route.max_kmh,
        )

    def _runs(self) -> Iterator[tuple[list[str], list[Link]]]:
        """Each goes as far as a train could with all points normal."""
        written: set[str] = set()

        def beyond(link: Link, node: str) -> Iterator[tuple[Link, str]]:
            while (onward := self._straight_on(link, node)) and onward.id not in written:
                written.add(onward.id)
                link, node = onward, onward.far_node(node)
                yield link, node

        for link in self._graph.links.values():
            if link.id not in written:
                written.add(link.id)
                ahead = list(beyond(link, link.finish))
                behind = list(beyond(link, link.start))[::-1]
                nodes = [*(node for _, node in behind), link.start, link.finish, *(node for _, node in ahead)]
                links = [*(each for each, _ in behind), link, *(each for each, _ in ahead)]
                along = sum(each.start == node for each, node in zip(links, nodes, strict=False))
                yield (nodes, links) if 2 * along >= len(links) else (nodes[::-1], links[::-1])

    def _straight_on(self, link: Link, node: str) -> Link | None:
        if points := self._points_at.get(node):
            return self._graph.links.get({points.toe: points.normal, points.normal: points.toe}.get(link.id, ""))
        return next((other for other in self._links_at[node] if other is not link), None)

    def _track(self, nodes: list[str], links: list[Link]) -> rows.Track:
        graph = self._graph
        ring = self._straight_on(links[-1], nodes[-1]) is links[0]
        y = Counter(graph.nodes[node].y for node in nodes).most_common(1)[0][0]
        speeds = Counter(link.max_kmh for link in links)
        kmh = None if None in speeds else speeds.most_common(1)[0][0]
        run: list[str | float | rows.Entry] = []
        for index, node in enumerate(nodes):
            behind = links[index - 1] if index or ring else None
            ahead = links[index] if index < len(links) else None
            if (ring and not ahead) or (node in self._points_at and not (behind and ahead)):
                run.append(self._points_at[node].id if node in self._points_at else node)
            else:
                run.append(self._node(node, behind, ahead, y))
            if ahead:
                run.append(self._link(ahead, node, kmh))
        own = any(isinstance(entry, rows.Entry) for entry in run[::2])
        return rows.Track(y=y if own else None, max_kmh=kmh, run=tuple(run))

    def _node(self, key: str, behind: Link | None, ahead: Link | None, y: float) -> rows.Entry:
        node, points = self._graph.nodes[key], self._points_at.get(key)
        onward, back = (self._signal_at.get((key, link.id)) if link else None for link in (ahead, behind))
        first = points or onward or back
        facing = points is not None and behind is not None and points.toe == behind.id
        return rows.Entry(
            node=None if first and key == node_under(first.id) else key,
            facing=self._points(points) if facing else None,
            trailing=None if facing else self._points(points),
            signal=self._signal(onward),
            back_signal=self._signal(back),
            boundary=self._graph.boundaries.get(key),
            place=None if node.place == owner(key, self._places) else node.place,
            x=node.x,
            y=None if node.y == y else node.y,
        )

    def _points(self, points: Points | None) -> str | rows.Points | None:
        if points is None:
            return None
        row = rows.Points(**self._named(points), pair=points.pair, throw_s=points.throw_s)
        return points.id if row == rows.Points(points.id) else row

    def _signal(self, post: Post | None) -> str | rows.Signal | None:
        if post is None:
            return None
        row = rows.Signal(**self._named(post), automatic=post.automatic, overlap_m=post.overlap_m or None)
        return post.id if row == rows.Signal(post.id) else row

    def _link(self, link: Link, near: str, kmh: float | None) -> float | rows.Entry:
        usual = link.id == link_between(link.start, link.finish, self._places)
        platforms = tuple(self._platform(each, link) for each in self._graph.platforms.get(link.id, ()))
        diamonds = tuple(self._diamonds.get(link.id, ()))
        entry = rows.Entry(
            length_m=link.length_m,
            link=None if usual and self._parallel[link.start, link.finish] == 1 else link.id,
            circuit=link.circuit or None,
            platform=platforms[0] if len(platforms) == 1 else platforms,
            diamond=diamonds[0] if len(diamonds) == 1 else diamonds,
            max_kmh=None if link.max_kmh == kmh else link.max_kmh,
            back_kmh=link.back_kmh,
            gradient=link.gradient or None,
            reversed=link.start != near,
            item=link.item,
            hidden=link.hidden,
        )
        return link.length_m if entry == rows.Entry(length_m=link.length_m) else entry

    def _platform(self, platform: Platform, link: Link) -> str | rows.Platform:
        usual = self._places[platform.place].kind in (PlaceKind.STATION, PlaceKind.HALT)
        row = rows.Platform(
            *(platform.place, platform.number, platform.name),
            at_m=None if platform.at_m == link.length_m / 2 else platform.at_m,
            passengers=None if platform.passengers == usual else platform.passengers,
        )
        short = platform.number and row == rows.Platform(platform.place, platform.number)
        return f"{platform.place}:{platform.number}" if short else row
