"""Makes signals from their posts, and routes from the walks between them, once the segments are known."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from itertools import groupby, takewhile

from ctc.layout.building.parts import Parts
from ctc.layout.building.plans import line_names, line_speeds
from ctc.layout.building.topology import Pass, Topology
from ctc.layout.building.walks import Walk, lengths_in_circuits, overlap
from ctc.layout.elements import CircuitId, PointsId, Profile, Route, RouteId, SegmentId, Signal, SignalId, SignalKind
from ctc.layout.ids import element_id

Along = dict[Pass, tuple[str, bool]]  # The segment of each link, and whether that way is forward.
_NO_PROFILE = Profile()


class Signalling:
    def __init__(self, topology: Topology, parts: Parts, along: Along) -> None:
        self._topology, self._graph, self._parts, self._along = topology, topology.graph, parts, along
        self._blocks = {block.circuit for line in parts.lines.values() for block in line.blocks}  # No overlap has one.
        self._line_names = {} if parts.drawn else line_names(parts.lines.values(), topology.graph.nodes)

    def lay_signals(self, automatic: Collection[str], place_of: Mapping[str, str]) -> None:
        parts, topology = self._parts, self._topology
        for key, post in self._graph.signals.items():
            one, other = topology.links_at[post.node]
            rear = other if one.id == post.link else one
            behind = Pass(rear.id, rear.far_node(post.node), post.node)
            segment, forward = self._along.get(behind, ("", False))
            if not segment or not (parts.drawn or key in automatic):
                forward = topology.runs_right([topology.leaving(post.node, post.link)])
            kind = SignalKind.STARTING if segment in parts.tracks and parts.tracks[segment].station else SignalKind.HOME
            kind = SignalKind.BLOCK if key in automatic else post.kind or kind
            node = post.node if parts.drawn or key not in automatic else None
            link = post.link if parts.drawn else None
            parts.signals[key] = Signal(
                SignalId(key), post.name, place_of[key], kind, CircuitId(rear.circuit), forward, node, link
            )

    def lay_routes(self, walks: Iterable[Walk]) -> None:
        parts = self._parts
        for route in self.routes(walks):
            parts.routes[route.id] = route
        if not parts.drawn:
            for key, kmh in line_speeds(parts.lines, parts.routes.values()).items():
                # Nothing else holds these routes yet, and copying them would add a tenth to the time of loading.
                object.__setattr__(parts.routes[key], "max_kmh", parts.routes[key].max_kmh or kmh)

    def routes(self, walks: Iterable[Walk]) -> list[Route]:
        """Those that are not stated go by the names of their exits, and a second to one exit is named with `.2`."""
        found: dict[str, Route] = {}
        for _, of_signal in groupby(walks, key=lambda walk: walk.entrance.id):
            named = [(self.name(walk), walk) for walk in of_signal]
            if not named[0][1].stated:
                named.sort(key=lambda each: (len(each[0]), each[0]))
            for stem, walk in named:
                place, name, number = self._parts.signals[walk.entrance.id].place, stem, 1
                while not walk.stated and element_id(place, name) in found:
                    name = f"{stem}.{(number := number + 1)}"
                if route := self.route(walk, walk.stated.id if walk.stated else element_id(place, name), name):
                    found[route.id] = route
        return list(found.values())

    def name(self, walk: Walk) -> str:
        if walk.stated:
            return walk.stated.name
        onto, _ = position = self._along.get(walk.passes[-1], ("", False))
        track, line = self._parts.tracks.get(onto), self._parts.lines.get(onto)
        if track and track.station:
            towards = f"T{track.name or track.number}"
        elif position in self._line_names:
            towards = self._line_names[position]
        else:
            towards = walk.exit.name if walk.exit else (line.name or f"L{line.number}") if line else "end"
        return f"{walk.entrance.name}-{towards}"

    def route(self, walk: Walk, key: str, name: str) -> Route | None:
        topology, passes, along = self._topology, walk.passes, self._along
        onto, forward = position = along.get(passes[-1]) or (None, topology.runs_right(passes[-1:]))
        if onto is None and walk.exit is None:
            return None  # No train could stand clear of the points at such a buffer stop.
        while passes and along.get(passes[-1]) == position:
            passes = passes[:-1]
        lengths_m, lies = lengths_in_circuits(topology, passes), dict(walk.points + walk.flank)
        if paired := topology.paired:
            lies |= {paired[key]: lie for key, lie in lies.items() if key in paired and paired[key] not in lies}
        entrance = self._parts.signals[walk.entrance.id]
        return Route(
            RouteId(key),
            name,
            entrance.place,
            entrance.id,
            SignalId(walk.exit.id) if walk.exit else None,
            tuple(map(CircuitId, lengths_m)),
            tuple(lengths_m.values()),
            tuple([(PointsId(points), lie) for points, lie in lies.items()]),
            tuple([each.link for each in passes]),
            SegmentId(onto) if onto else None,
            forward,
            walk.stated.max_kmh if walk.stated else None,
            tuple(takewhile(lambda circuit: circuit not in self._blocks, map(CircuitId, overlap(topology, walk)))),
            topology.profile(passes) if self._parts.drawn else _NO_PROFILE,
        )
