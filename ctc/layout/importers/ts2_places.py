"""The places of a ts2 simulation, which only marks line items with their codes. What each is follows from its use."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import count, islice
from math import hypot

from ctc.layout.building.topology import Pass, Topology
from ctc.layout.elements import Platform
from ctc.layout.graph import TrackGraph
from ctc.layout.importers.ts2_file import LINES, PIXELS, Simulation, Unit
from ctc.model.railway import Place, PlaceKind

MOST_TRACKS = 99
NEAR_LINKS = 50  # A signal that is further off is not a platform's.


def add_places(simulation: Simulation, graph: TrackGraph, buffer_stops: Collection[str]) -> None:
    _Places(simulation, graph, buffer_stops).add()


def starting_pass(simulation: Simulation, graph: TrackGraph, unit: Unit) -> Pass | None:
    """The link that a unit's head appears on, the way that it faces."""
    head = unit.train_head
    if (link := graph.links.get(f"t{head.track_item}")) is None:
        return None
    along = Pass(link.id, link.start, link.finish)
    return along if simulation.track_items[head.track_item].previous_ti_id == head.previous else along.back


def plain_track(topology: Topology, first: Pass) -> Iterator[Pass]:
    """From a link on, as far as the next points."""
    along = first
    while True:
        yield along
        if along.far in topology.points_at or not (onward := topology.onward(along)) or onward[0][0] == first:
            return
        along = onward[0][0]


class _Places:
    def __init__(self, simulation: Simulation, graph: TrackGraph, buffer_stops: Collection[str]) -> None:
        self._simulation, self._graph, self._buffer_stops = simulation, graph, buffer_stops
        self._topology = Topology(graph)
        items, services = simulation.track_items.values(), simulation.services.values()
        self._names = {item.place_code: item.name for item in items if item.kind == "Place"}
        self._drawn = {(item.place_code, item.track_code) for item in items if item.kind == "PlatformItem"}
        self._booked = {(x.place_code, x.track_code) for service in services for x in service.lines if x.must_stop}
        self._passed = {x.place_code for s in services for x in s.lines} - {place for place, _ in self._booked}
        self._on_the_way = {line.place_code for service in services for line in service.lines[1:-1]}
        self._ends = {x.place_code for s in services for x in (*s.lines[:1], *s.lines[-1:]) if x.must_stop}
        self._marked: set[str] = set()
        starts = (starting_pass(simulation, graph, unit) for unit in simulation.trains)
        self._starts = list(dict.fromkeys(filter(None, starts)))

    def add(self) -> None:
        marks = defaultdict(list)
        for key, item in self._simulation.track_items.items():
            if item.kind in LINES and item.place_code and f"t{key}" in self._graph.links:
                marks[item.place_code].append((f"t{key}", item.track_code or ""))
        for code, found in sorted(marks.items(), key=lambda entry: self._x(entry[1][0][0])):
            self._add_place(code, found)
        self._marked.update(marks)
        for node, links in list(self._topology.links_at.items()):
            if len(links) == 1 and node not in self._buffer_stops:
                self._add_boundary(self._topology.leaving(node, links[0].id))
        for along in self._starts:
            self._add_start(along)

    def _x(self, link: str) -> float:
        return self._graph.nodes[self._graph.links[link].start].x

    def _add_place(self, code: str, marks: list[tuple[str, str]]) -> None:
        graph = self._graph
        marks.sort(key=lambda mark: graph.nodes[graph.links[mark[0]].start].y)
        numbers = {t: int(t) for _, t in marks if t.isascii() and t.isdecimal() and 0 < int(t[:9]) <= MOST_TRACKS}
        spare = (number for number in count(1) if number not in numbers.values())
        drawn = any(place == code for place, _ in self._drawn)
        served = []
        for link, track in marks:
            if (key := track or link) not in numbers:
                numbers[key] = next(spare)
            passengers = (code, track) in self._drawn | self._booked if drawn else code not in self._passed
            name = "" if track == str(numbers[key]) else track
            graph.platforms[link] = [Platform(code, numbers[key], graph.links[link].length_m / 2, name, passengers)]
            served += [link] * passengers
        kind = PlaceKind.HALT if served else PlaceKind.JUNCTION
        if code in self._ends or any(map(self._can_be_held, served)):
            kind = PlaceKind.STATION
        graph.places[code] = Place(code, _title(self._names.get(code) or code), "", kind, len(numbers))

    def _can_be_held(self, link: str) -> bool:
        """Whether the first signal beyond a platform, either way, is one that a signaller works."""
        ends = self._graph.links[link].start, self._graph.links[link].finish
        runs = (islice(plain_track(self._topology, self._topology.leaving(node, link)), NEAR_LINKS) for node in ends)
        posts = (next(filter(None, map(self._topology.signal_after, run)), None) for run in runs)
        return any(post and not post.automatic for post in posts)

    def _add_boundary(self, inward: Pass) -> None:
        """An open end that has no place of its own is given one, if any train could use it."""
        graph, run = self._graph, list(plain_track(self._topology, inward))
        marked = next((at for at, along in enumerate(run) if along.link in graph.platforms), len(run))
        code = graph.platforms[run[marked].link][0].place if marked < len(run) else ""
        entered = any(along in run[:marked] for along in self._starts)
        if (
            code
            and graph.places[code].kind in (PlaceKind.JUNCTION, PlaceKind.BOUNDARY)
            and code not in self._on_the_way
        ):
            self._name_boundary(inward.near, code, graph.places[code].name)
        elif entered or any(along.far in self._topology.signalled for along in run[: max(0, marked - bool(code))]):
            code, name = self._beyond(inward)
            number = 1 + list(graph.boundaries.values()).count(code)
            self._name_boundary(inward.near, code, name)
            at_m = 0.0 if graph.links[inward.link].start == inward.near else graph.links[inward.link].length_m
            graph.platforms[inward.link] = [Platform(code, number, at_m, passengers=False)]

    def _beyond(self, inward: Pass) -> tuple[str, str]:
        """The code and name of the place that is drawn nearest to an open end, if no track is marked with it."""
        node, item = self._graph.nodes[inward.near], inward.link[1:].partition("/")[0]
        places = (each for each in self._simulation.track_items.values() if each.kind == "Place" and each.place_code)
        near = min(places, key=lambda each: hypot(each.x - node.x * PIXELS, each.y - node.y * PIXELS), default=None)
        if near and near.place_code and near.place_code not in self._marked:
            return near.place_code, _title(near.name or near.place_code)
        return f"END{item}", f"Boundary {item}"

    def _name_boundary(self, node: str, code: str, name: str) -> None:
        self._graph.boundaries[node] = code
        self._graph.places[code] = Place(code, name, "", PlaceKind.BOUNDARY, 1)

    def _add_start(self, along: Pass) -> None:
        """A unit that appears where no place is, as in a siding, starts from one of its own."""
        graph = self._graph
        behind = list(plain_track(self._topology, along.back))
        if along.link not in graph.platforms and behind[-1].far not in graph.boundaries:
            code, length_m = f"START{along.link[1:]}", graph.links[along.link].length_m
            graph.places[code] = Place(code, f"Siding {along.link[1:]}", "", PlaceKind.STATION, 1)
            graph.platforms[along.link] = [Platform(code, 1, length_m / 2, passengers=False)]


def _title(name: str) -> str:
    return name.title() if name.isupper() and len(name) > 3 else name
