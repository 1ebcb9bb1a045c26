"""Builds a layout from a track graph, a layer at a time: circuits, walks from signal to signal, segments, routes."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace

from ctc.base.problems import BadInput, Problem
from ctc.layout.building.circuits import with_circuits
from ctc.layout.building.parts import Parts
from ctc.layout.building.places import UNKNOWN_KMH, as_laid, find_sections, interlocking_of_nodes
from ctc.layout.building.plans import joined
from ctc.layout.building.routes import Along, Signalling
from ctc.layout.building.segments import Stand, find_stands
from ctc.layout.building.topology import Pass, Topology, faults, reverse
from ctc.layout.building.walks import NoWalk, Walk, derived_walks, stated_walk
from ctc.layout.elements import Block, Boundary, CircuitId, Line, LineEnd, Profile, SegmentId, SignalId, Track
from ctc.layout.graph import StatedRoute, TrackGraph
from ctc.layout.ids import line_id, track_id
from ctc.layout.layout import Layout
from ctc.model.railway import End, Place, PlaceKind, Railway, Section

MOST_PROBLEMS = 200


def build_layout(graph: TrackGraph, file: str = "") -> Layout:
    """Raises `BadInput`, whose problems name `file`."""

    def refuse(found: list[tuple[str, str]]) -> None:
        if found:
            raise BadInput(Problem(file or graph.name, why, where=at or None) for at, why in found[:MOST_PROBLEMS])

    graph = joined(graph) if graph.tracks else graph
    topology = Topology(graph)
    refuse(list(faults(topology)))
    topology = topology if graph.tracks else Topology(with_circuits(graph))
    walks, wrong = _walks(topology)
    refuse(wrong)
    builder = _Stated(topology) if graph.tracks else _Found(topology, walks)
    builder.signalling.lay_routes(walk for walk in walks if builder.parts.signals[walk.entrance.id].controlled)
    refuse(list(builder.faults()))
    return builder.parts.finish(builder.railway)


def draft(graph: TrackGraph) -> tuple[Topology, Parts, Signalling]:
    """The signals of a graph that states its segments, and may still have faults, for a reader to check routes by."""
    builder = _Stated(topology := Topology(joined(graph)))
    return topology, builder.parts, builder.signalling


def _walks(topology: Topology) -> tuple[list[Walk], list[tuple[str, str]]]:
    """A signal from which no route is stated has those that the track allows."""
    graph, walks, wrong = topology.graph, [], []
    stated: dict[str, list[StatedRoute | None]] = defaultdict(list)
    for route in graph.routes:
        stated[route.entrance].append(route)
    # Where the lines are stated, it is known already that their automatic signals have no routes.
    worked = (key for key, post in graph.signals.items() if not (graph.lines and post.automatic))
    for signal in dict.fromkeys([*worked, *stated]):
        routes: list[StatedRoute | None] = stated.get(signal) or [None]
        for each in routes:
            try:
                walks += [stated_walk(topology, each)] if each else derived_walks(topology, graph.signals[signal])
            except NoWalk as error:
                wrong.append(error.args)
    return walks, wrong


class _Builder:
    """All but the routes, which `signalling` then lays."""

    railway: Railway
    signalling: Signalling

    def __init__(self, topology: Topology, parts: Parts) -> None:
        self._topology, self._graph, self.parts = topology, topology.graph, parts
        self._along: Along = {}

    def _lay_boundaries(self, line: str, first: str, last: str) -> None:
        for node, outward in ((first, False), (last, True)):
            if place := self._graph.boundaries.get(node):
                self.parts.boundaries[f"{node}/in"] = Boundary(f"{node}/in", place, node, SegmentId(line), outward)

    def _railway(self, places: dict[str, Place], sections: Sequence[Section]) -> Railway:
        graph = self._graph
        extras = tuple(graph.areas), tuple(graph.priorities), graph.local_names
        return Railway(graph.name, places, tuple(sections), graph.classes, *extras)

    def faults(self) -> Iterator[tuple[str, str]]:
        graph, parts = self._graph, self.parts
        for node, place in graph.boundaries.items():
            boundary = parts.boundaries.get(f"{node}/in")
            if boundary and place not in dict(parts.lines[boundary.line].halts):
                yield f"boundary {node}", f"{place} needs a platform on the plain track that leads there"
        for route in parts.routes.values() if self._topology.paired else ():
            lies = dict(route.points)
            if any(lies.get(parts.points[key].pair or key) is not lie for key, lie in route.points):
                yield f"route {route.name}", "it needs two paired points to lie different ways"
        for kind in (parts.crossings, parts.anemometers, parts.electric_locks):
            for each in kind.values():
                if each.circuit not in parts.circuits:
                    yield each.id, f"there is no circuit {each.circuit}"
        groups = parts.circuits, parts.points, parts.signals, parts.routes, parts.tracks, parts.lines, graph.places
        for key, count in Counter(key for group in groups for key in group).items():
            if count > 1:
                yield key, "two different things have this id"
        yield from parts.address_clashes(self.railway)


class _Stated(_Builder):
    """Takes the segments, and the place of everything, as they are stated. Only the stations' own track is kept."""

    def __init__(self, topology: Topology) -> None:
        graph = topology.graph
        taken = "circuits points tracks lines windows crossings anemometers electric_locks catenary addresses"
        super().__init__(topology, Parts(**{name: copy(getattr(graph, name)) for name in taken.split()}))
        segments: dict[str, str] = {track.circuit: key for key, track in graph.tracks.items()}
        segments |= {block.circuit: key for key, line in graph.lines.items() for block in line.blocks}
        for key, link in graph.links.items():
            if segment := segments.get(link.circuit):
                self._along[Pass(key, link.start, link.finish)] = segment, True
                self._along[Pass(key, link.finish, link.start)] = segment, False
            if segment in graph.lines:
                self._lay_boundaries(segment, link.start, link.finish)
            else:
                self.parts.links[key] = link
        self.parts.nodes = {key: node for key, node in graph.nodes.items() if node.place}
        self.signalling = Signalling(topology, self.parts, self._along)
        automatic = {key for key, post in graph.signals.items() if post.automatic}
        self.signalling.lay_signals(automatic, {key: post.place for key, post in graph.signals.items()})
        self.railway = self._railway(graph.places, graph.sections)


class _Found(_Builder):
    """Finds the segments and the interlockings from the track."""

    def __init__(self, topology: Topology, walks: list[Walk]) -> None:
        graph = topology.graph
        super().__init__(topology, Parts(links=graph.links, addresses=dict(graph.addresses), drawn=True))
        self._stands = find_stands(topology, walks)
        self._place_at = interlocking_of_nodes(topology, self._stands)
        self._circuit_places = {link.circuit: self._place_at[link.start] for link in graph.links.values()}
        self._automatic: set[str] = set()
        self._lay_lines([stand for stand in self._stands if stand.is_line])
        for stand in self._stands:
            if not stand.is_line:
                self._lay_track(stand)
        self._lay_equipment()
        self.railway = self._as_laid(walks)

    def _circuit(self, along: Pass) -> str:
        return self._graph.links[along.link].circuit

    def _signal(self, last: Pass) -> SignalId | None:
        post = self._topology.signal_after(last)
        return SignalId(post.id) if post else None

    def _profiles(self, key: str, stand: Stand) -> tuple[Profile, Profile]:
        for each in stand.passes:
            self._along[each], self._along[each.back] = (key, True), (key, False)
        return self._topology.profile(reverse(stand.passes)), self._topology.profile(stand.passes)

    def _lay_track(self, stand: Stand) -> None:
        passes, platform, tracks = stand.passes, stand.platform, self.parts.tracks
        circuit, signals = self._circuit(passes[0]), (self._signal(passes[0].back), self._signal(passes[-1]))
        key = track_id(platform.place, platform.number) if platform else ""
        key = key if key and key not in tracks else f"{circuit}/berth"
        profiles = self._profiles(key, stand)
        tracks[key] = Track(
            SegmentId(key),
            self._circuit_places[circuit],
            platform.number if platform else 0,
            CircuitId(circuit),
            profiles[1].links[-1][1],
            bool(platform and platform.passengers),
            *signals,
            station=platform.place if platform else "",
            name=platform.name if platform else self._graph.circuits[circuit].name,
            profiles=profiles,
        )

    def _lay_lines(self, stands: list[Stand]) -> None:
        """Those between the same two places are numbered from the top of the drawing."""
        beside: dict[frozenset[str], list[Stand]] = defaultdict(list)
        for stand in stands:
            places = self._places_along(stand)
            beside[frozenset((places[0], places[-1]))].append(stand)
        for pair, found in beside.items():
            found.sort(key=lambda stand: self._graph.nodes[stand.passes[len(stand.passes) // 2].near].y)
            for number, stand in enumerate(found, 1):
                self._lay_line(stand, number, len(found) if len(pair) > 1 else 1)

    def _places_along(self, stand: Stand) -> tuple[str, ...]:
        graph, passes = self._graph, stand.passes
        marked = [each.place for along in passes for each in self._topology.platforms(along)]
        first, last = (
            graph.boundaries.get(node) or (marked[at] if marked and self._topology.is_dead_end(node) else "")
            for node, at in ((passes[0].near, 0), (passes[-1].far, -1))
        )
        ends = first or self._place_at[passes[0].near], last or self._place_at[passes[-1].far]
        return ends[0], *(code for code in dict.fromkeys(marked) if code not in ends), ends[1]

    def _lay_line(self, stand: Stand, number: int, tracks: int) -> None:
        passes, places = stand.passes, self._places_along(stand)
        key = line_id((places[0], places[-1]), number)
        profiles, start, finish = self._profiles(key, stand), self._line_end(passes[0].back), self._line_end(passes[-1])
        blocks = []
        for index, plain in enumerate(stand.circuits):
            forward = self._signal(stand.circuits[index - 1][-1]) if index else None
            backward = self._signal(stand.circuits[index + 1][0].back) if plain is not stand.circuits[-1] else None
            length_m = round(sum(self._graph.links[each.link].length_m for each in plain), 6)
            blocks.append(Block(CircuitId(self._circuit(plain[0])), length_m, forward, backward))
            self._automatic.update(filter(None, (forward, backward)))
            owner = start if start and (2 * index < len(stand.circuits) or not finish) else finish
            assert owner is not None
            stated = self._graph.circuits[blocks[-1].circuit].place
            beside = stated in (end.place for end in (start, finish) if end)
            self._circuit_places[blocks[-1].circuit] = stated if beside else owner.place
        length_m, platforms = profiles[1].links[-1][1], profiles[1].platforms
        halts = tuple({each.place: each.at_m for each in platforms}.items())
        speeds = tuple((to_m, kmh) for _, to_m, kmh in profiles[1].speeds[:-1])
        speeds += ((length_m, profiles[1].speeds[-1][2] if profiles[1].speeds else UNKNOWN_KMH),)
        name = next((each.name for each in platforms if each.name and not each.passengers), "")
        self.parts.lines[key] = Line(
            *(
                SegmentId(key),
                number,
                max(tracks, 1 + stand.one_way),
                start,
                finish,
                places,
                tuple(blocks),
                halts,
                speeds,
            ),
            *(stand.one_way, name, profiles),
        )
        self._lay_boundaries(key, passes[0].near, passes[-1].far)

    def _line_end(self, last: Pass) -> LineEnd | None:
        if self._topology.is_dead_end(last.far):
            return None
        end = End.A if self._topology.runs_right([last]) else End.B
        return LineEnd(self._place_at[last.far], end, last.far, self._signal(last))

    def _lay_equipment(self) -> None:
        graph, parts, topology, owners = self._graph, self.parts, self._topology, self._circuit_places
        parts.circuits = {
            key: replace(each, place=owners[key]) for key, each in graph.circuits.items() if key in owners
        }
        parts.nodes = {key: replace(graph.nodes[key], place=place) for key, place in self._place_at.items()}
        parts.points = {key: replace(each, place=owners[each.circuit]) for key, each in graph.points.items()}
        places = {
            key: owners[graph.links[post.link].circuit] if key in self._automatic else self._place_at[post.node]
            for key, post in graph.signals.items()
        }
        self.signalling = Signalling(topology, parts, self._along)
        self.signalling.lay_signals(self._automatic, places)
        for kind_name in ("crossings", "anemometers", "electric_locks", "catenary"):
            for key, each in getattr(graph, kind_name).items():
                circuit = each.circuits[0] if kind_name == "catenary" else each.circuit
                getattr(parts, kind_name)[key] = replace(each, place=each.place or owners.get(circuit, ""))

    def faults(self) -> Iterator[tuple[str, str]]:
        yield from super().faults()
        known = {element for space in self.parts.address_spaces(self.railway) for element in space}
        for element in (element for element in self._graph.addresses if element not in known):
            yield "addresses", f"{element} is not an interlocking, or anything that one works"
        worked = dict.fromkeys(circuit.place for circuit in self.parts.circuits.values())
        listed = Counter(code for area in self._graph.areas for code in area.places)
        for code in {**listed, **worked} if listed else ():
            if code not in worked:
                yield "areas", f"{code} has no interlocking of its own; those that have are {', '.join(worked)}"
            elif listed[code] != 1:
                yield "areas", f"{code} must be in one area, and is in {listed[code]}"

    def _as_laid(self, walks: list[Walk]) -> Railway:
        graph, usable = self._graph, {each for walk in walks for each in walk.passes}
        for stand in self._stands:
            usable.update(stand.passes, () if stand.one_way else reverse(stand.passes))
        sections, barred = (graph.sections, []) if graph.sections else find_sections(self._topology, usable)
        entered = {boundary.station for boundary in self.parts.boundaries.values()}
        places = {
            code: replace(place, kind=PlaceKind.JUNCTION)
            if place.kind is PlaceKind.BOUNDARY and code not in entered
            else place
            for code, place in as_laid(self._topology, self._stands).items()
        }
        return replace(self._railway(places, sections), barred=tuple(barred))
