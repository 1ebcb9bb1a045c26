"""The track of a ts2 simulation as a graph, with its own routes, train types and drawing.

Only its line items have length. Each becomes a link, and so do the toe and legs of its points, which are next to
nothing long. A signal becomes the joint between its neighbours.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from networkx.utils import UnionFind

from ctc.base.problems import BadInput, Problem
from ctc.layout.elements import CircuitId, Lie, Link, Node, Points, PointsId
from ctc.layout.graph import Post, StatedRoute, TrackGraph
from ctc.layout.importers.ts2_file import LINES, PERSISTENT, PIXELS, Item, Simulation, read_simulation
from ctc.layout.importers.ts2_places import add_places
from ctc.model.motion import KMH
from ctc.model.railway import ANY_CLASS, TrainClass

LEAST_M = 0.1
MOST_PROBLEMS = 200
_TRACK = (*LINES, "PointsItem", "SignalItem", "EndItem")
_LEGS = ("toe", "normal", "reverse")

Port = tuple[str, int]  # An item, and which of its neighbours.


def read_ts2(path: Path) -> TrackGraph:
    return ts2_graph(read_simulation(path), path)


def ts2_graph(simulation: Simulation, path: Path) -> TrackGraph:
    """Raises `BadInput`."""
    if found := [Problem(str(path), why, where=where) for where, why in _faults(simulation)]:
        raise BadInput(found[:MOST_PROBLEMS])
    graph = TrackGraph(simulation.options.title or path.stem, classes=_classes(simulation))
    add_places(simulation, graph, _Laying(simulation, graph).buffer_stops)
    return graph


def _faults(simulation: Simulation) -> Iterator[tuple[str, str]]:
    items = simulation.track_items
    for key, item in items.items():
        for other in filter(None, item.neighbours) if item.kind in _TRACK else ():
            if other not in items or items[other].kind not in _TRACK:
                yield f"item {key}", f"it joins item {other}, which is not a piece of track in this file"
            elif item.neighbours.count(other) != items[other].neighbours.count(key) or other == key:
                yield f"item {key}", f"it joins item {other}, which does not join it in turn"
        if item.conflict_ti_id and item.conflict_ti_id not in items:
            yield f"item {key}", f"it crosses item {item.conflict_ti_id}, which is not in this file"
    for key, route in simulation.routes.items():
        for signal in (route.begin_signal, route.end_signal):
            if signal not in items or items[signal].kind != "SignalItem":
                yield f"route {key}", f"item {signal} is not a signal in this file"


def _classes(simulation: Simulation) -> dict[str, TrainClass]:
    """The file ranks no train above another."""
    classes = {
        code: TrainClass(
            *(code, each.description or code, 1, 1.0, round(each.max_speed / KMH, 2)),
            *(each.std_accel, each.std_braking, each.length),
        )
        for code, each in simulation.train_types.items()
    }
    return {ANY_CLASS: TrainClass(ANY_CLASS, "Other", 1, 1.0, 120.0, 0.5, 0.5, 100.0)} | classes


class _Laying:
    def __init__(self, simulation: Simulation, graph: TrackGraph) -> None:
        self._simulation, self._graph = simulation, graph
        self._items = {key: item for key, item in simulation.track_items.items() if item.kind in _TRACK}
        self._speeds = {i.place_code: i.max_speed for i in simulation.track_items.values() if i.kind == "Place"}
        self._states = defaultdict(list)
        for route in simulation.routes.values():
            self._states[route.begin_signal].append(route.initial_state)
        self._buffers = {k for k, item in self._items.items() if item.signal_type == "BUFFER" and k not in self._states}
        self._signals = {k: i for k, i in self._items.items() if i.kind == "SignalItem" and k not in self._buffers}
        self._joints: UnionFind[Port] = UnionFind()
        self._names: dict[Port, str] = {}
        self._join()
        self._links: dict[Port, str] = {}
        for key, item in self._items.items():
            if item.kind in LINES:
                self._lay_line(key, item)
            elif item.kind == "PointsItem":
                self._lay_points(key, item)
        self._lay_signals()
        self._lay_routes()
        self.buffer_stops = {self._node((key, 0)) for key in self._buffers}
        crossings = (sorted((key, item.conflict_ti_id)) for key, item in self._items.items() if item.conflict_ti_id)
        pairs = ((self._links.get((one, 0)), self._links.get((other, 0))) for one, other in crossings)
        graph.diamonds = list(dict.fromkeys((one, other) for one, other in pairs if one and other))
        self._drop_loose_ends()

    def _facing(self, port: Port) -> Port | None:
        """The port of the neighbour. Two items may join twice, round a loop."""
        key, side = port
        neighbours = self._items[key].neighbours
        if not (other := neighbours[side]):
            return None
        sides = [at for at, each in enumerate(self._items[other].neighbours) if each == key]
        return other, sides[-1 - neighbours[:side].count(other)]

    def _join(self) -> None:
        for key, item in self._items.items():
            for port in ((key, side) for side in range(len(item.neighbours))):
                self._joints.union(port, self._facing(port) or port)
        for key in self._signals:
            if not self._needs_link(key):
                self._joints.union((key, 0), (key, 1))

    def _needs_link(self, key: str) -> bool:
        """Whether a signal has no track behind it: it is at the edge, or right after another that reads its way."""
        behind = self._facing((key, 0))
        while behind and behind[0] in self._signals and behind[1] == 0:
            behind = self._facing((behind[0], 1))
        return behind is None or self._items[behind[0]].kind in ("EndItem", "SignalItem")

    def _node(self, port: Port, x: float | None = None, y: float = 0.0) -> str:
        item = self._items[port[0]]
        key = self._names.setdefault(self._joints[port], f"n{port[0]}{'abc'[port[1]]}")
        at = (item.x, item.y) if x is None else (x, y)
        self._graph.nodes.setdefault(key, Node(key, "", at[0] / PIXELS, at[1] / PIXELS))
        return key

    def _kmh(self, item: Item) -> float:
        at_place = self._speeds.get(item.place_code) if item.place_code and item.kind in LINES else None
        return round((item.max_speed or at_place or self._simulation.options.default_max_speed) / KMH, 2)

    def _lay_line(self, key: str, item: Item) -> None:
        start, finish = self._node((key, 0)), self._node((key, 1), item.xf, item.yf)
        length_m, hidden = max(LEAST_M, item.real_length), item.kind != "LineItem"
        link = Link(f"t{key}", start, finish, length_m, max_kmh=self._kmh(item), item=key, hidden=hidden)
        self._graph.links[link.id] = link
        self._links[key, 0] = link.id

    def _lay_points(self, key: str, item: Item) -> None:
        graph, centre = self._graph, Node(f"n{key}", "", item.x / PIXELS, item.y / PIXELS)
        graph.nodes[centre.id] = centre
        for side, (x, y) in enumerate(((item.xf, item.yf), (item.xn, item.yn), (item.xr, item.yr))):
            end = self._node((key, side), item.x + x, item.y + y)
            link = Link(f"t{key}/{_LEGS[side]}", centre.id, end, LEAST_M, max_kmh=self._kmh(item), item=key)
            graph.links[link.id] = link
            self._links[key, side] = link.id
        toe, normal, reverse = (self._links[key, side] for side in range(3))
        graph.points[f"P{key}"] = Points(
            PointsId(f"P{key}"), item.name or key, "", CircuitId(""), centre.id, toe, normal, reverse
        )

    def _lay_signals(self) -> None:
        graph = self._graph
        for key in self._signals:
            if self._needs_link(key):
                link = Link(f"t{key}/rear", self._node((key, 0)), self._node((key, 1)), LEAST_M, hidden=True)
                graph.links[link.id] = link
        at_node = defaultdict(list)
        for link in graph.links.values():
            at_node[link.start].append(link.id)
            at_node[link.finish].append(link.id)
        names = Counter(item.name for item in self._signals.values())
        for key, item in self._signals.items():
            node, rear = self._node((key, 1)), self._rear(key)
            ahead = next((link for link in at_node[node] if link != rear), f"t{key}/beyond")
            if ahead not in graph.links:
                graph.nodes[f"n{key}c"] = Node(f"n{key}c", "", graph.nodes[node].x, graph.nodes[node].y)
                graph.links[ahead] = Link(ahead, node, f"n{key}c", LEAST_M, hidden=True)
                at_node[node].append(ahead)
            name = item.name if item.name and names[item.name] == 1 else f"{item.name or ''}#{key}".lstrip("#")
            # A file with no routes at all says nothing of which signals work by themselves.
            automatic = bool(self._states) and self._states.get(key) in (None, [PERSISTENT])
            graph.signals[f"S{key}"] = Post(f"S{key}", name, node, ahead, automatic)

    def _rear(self, key: str) -> str:
        if self._needs_link(key):
            return f"t{key}/rear"
        behind = self._facing((key, 0))
        while behind and behind[0] in self._signals:
            if self._needs_link(behind[0]):
                return f"t{behind[0]}/rear"
            behind = self._facing((behind[0], 1))
        assert behind is not None
        return self._links.get(behind) or self._links[behind[0], 0]

    def _lay_routes(self) -> None:
        graph, names = self._graph, Counter[str]()
        for key, route in self._simulation.routes.items():
            entrance, exit = graph.signals[f"S{route.begin_signal}"], graph.signals.get(f"S{route.end_signal}")
            name = f"{entrance.name}-{exit.name if exit else self._platform_before(route.end_signal)}"
            names[name] += 1
            lies = tuple(
                (f"P{points}", Lie.REVERSE if direction else Lie.NORMAL)
                for points, direction in route.directions.items()
                if f"P{points}" in graph.points
            )
            name += f".{names[name]}" * (names[name] > 1)
            ends_at = exit.id if exit else self._node((route.end_signal, 0))
            graph.routes.append(StatedRoute(f"R{key}", name, entrance.id, ends_at, lies))

    def _platform_before(self, buffer: str) -> str:
        before = self._items.get(self._items[buffer].previous_ti_id or "")
        return f"T{before.track_code}" if before and before.track_code else self._items[buffer].name or buffer

    def _drop_loose_ends(self) -> None:
        """What lies beyond a buffer stop, or is only scenery: no signal or points are joined to it."""
        graph = self._graph
        joined: UnionFind[str] = UnionFind()
        for link in graph.links.values():
            joined.union(link.start, link.finish)
        worked = [each.node for each in graph.signals.values()] + [each.node for each in graph.points.values()]
        worked += [graph.links[link].start for pair in graph.diamonds for link in pair]
        kept = {joined[node] for node in worked}
        graph.links = {key: link for key, link in graph.links.items() if joined[link.start] in kept}
        graph.nodes = {key: node for key, node in graph.nodes.items() if joined[key] in kept}
