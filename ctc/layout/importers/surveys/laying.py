"""Lays a survey as a track graph."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise

from networkx.utils import UnionFind

from ctc.base.files import refuse
from ctc.base.values import quote
from ctc.layout.building.circuits import circuit_names
from ctc.layout.building.structure import MOST_PLACES, TOO_MANY_PLACES
from ctc.layout.building.topology import Topology
from ctc.layout.elements import Circuit, CircuitId, Lie, Link, Node, Platform, Points, PointsId
from ctc.layout.graph import Post, TrackGraph
from ctc.layout.importers.imported import ANY_TRAIN, Account
from ctc.layout.importers.naming import Ids, labels, plain
from ctc.layout.importers.surveys.figures import Figures
from ctc.layout.importers.surveys.itineraries import RouteTable
from ctc.layout.importers.surveys.junctions import MOST_PASSAGES, USUAL_THROW_S, Laid, lay_compound, plain_toe
from ctc.layout.importers.surveys.marks import Joint, Marking
from ctc.layout.importers.surveys.strands import Strand, Strands
from ctc.layout.importers.surveys.survey import MOST_MARKS, MOST_TRACKS, Junction, Port, Spot, Stop, Survey
from ctc.model.railway import Place, PlaceKind

SHORTEST_LINK_M = 1.0
MOST_PLATFORMS = 999


def lay(survey: Survey, account: Account) -> TrackGraph:
    """Its positions are only hints for a schematic. Raises `BadInput`."""
    things = survey.junctions, survey.signals, survey.detectors, survey.stops, survey.speeds, survey.gradients
    if not 0 < len(survey.tracks) <= MOST_TRACKS:
        raise refuse(account.path, f"it has {len(survey.tracks):,} tracks, and must have from 1 to {MOST_TRACKS:,}")
    if (marks := sum(len(each) for each in things) + len(survey.routes)) > MOST_MARKS:
        raise refuse(account.path, f"it has {marks:,} things along its tracks, and the limit is {MOST_MARKS:,}")
    if len(survey.places) + len(survey.open_ends) > MOST_PLACES:
        raise refuse(account.path, TOO_MANY_PLACES)
    for junction in survey.junctions:
        if len(junction.passages) > MOST_PASSAGES:
            account.mistake(
                f"switch {quote(junction.id)}", f"it has more than the limit of {MOST_PASSAGES} ways through"
            )
    account.check()
    graph = _Layer(survey, account).graph
    account.check()
    return graph


class _Layer:
    def __init__(self, survey: Survey, account: Account) -> None:
        self._survey, self._account, self._ids = survey, account, Ids()
        self.graph = TrackGraph(plain(survey.name) or "Railway", classes={ANY_TRAIN.code: ANY_TRAIN})
        self._strands = Strands(survey)
        self._marking, self._figures = Marking(survey, self._strands, account), Figures(survey, self._strands)
        junctions = [each for each in survey.junctions if len(each.passages) > 1]

        # What people know by name has first call on its id.
        self._places = {code: self._ids.claim(code) for code in survey.places}
        self._signals = {id(mast): self._ids.claim(mast.id) for mast in survey.signals}
        keys = [self._ids.claim(each.id) for each in junctions]
        self._labels = labels(((self._signals[id(mast)], mast.name) for mast in survey.signals), "signals", account)
        self._labels |= labels(zip(keys, (each.name for each in junctions), strict=True), "points", account)

        self._node_at: dict[Port, str] = {}
        self._link_at: dict[Port, str] = {}
        self._joints: set[str] = set()
        self._stops: dict[str, list[tuple[str, float, Stop]]] = defaultdict(list)
        laid = [self._junction(junction, key) for junction, key in zip(junctions, keys, strict=True)]
        for strand in self._strands.all:
            self._strand(strand)
        for junction, key, each in zip(junctions, keys, laid, strict=True):
            self._connect(junction, key, each)
        self._platforms()
        self._circuits(laid)
        self._routes({junction.id: each for junction, each in zip(junctions, laid, strict=True)})
        self._assumptions()

    def _node(self, key: str, spot: Spot) -> str:
        self.graph.nodes[key] = Node(key, "", *self._figures.position(spot))
        return key

    def _junction(self, junction: Junction, key: str) -> Laid:
        if toe := plain_toe(junction):
            node = self._node(self._ids.claim(f"{key}.node"), Spot(toe.track, toe.at_m))
            laid = Laid(dict.fromkeys((port for passage in junction.passages for port in passage), node))
        else:
            laid = lay_compound(junction, key, self._labels[key], self.graph, self._ids)
            port = junction.passages[0][0]
            for link in (self.graph.links[each] for each in laid.links):
                for node in (link.start, link.finish):
                    self._node(node, Spot(port.track, port.at_m))
            if len(laid.links) > 2:
                self._account.assumed("slips and three-ways are plain points, lettered a, b and so on", key)
        self._node_at |= laid.nodes
        return laid

    def _connect(self, junction: Junction, key: str, laid: Laid) -> None:
        graph = self.graph
        if toe := plain_toe(junction):
            legs = [self._link_at[b if a == toe else a] for a, b in junction.passages]
            throw_s = junction.throw_s or USUAL_THROW_S
            graph.points[key] = Points(
                PointsId(key),
                self._labels[key],
                "",
                CircuitId(""),
                laid.nodes[toe],
                self._link_at[toe],
                legs[0],
                legs[1],
                throw_s,
            )
            laid.lies = {frozenset(way): [(key, lie)] for way, lie in zip(junction.passages, Lie, strict=True)}
        beside = [graph.links[self._link_at[port]] for port in laid.nodes]
        max_kmh = max(filter(None, (link.max_kmh for link in beside)), default=None)
        graph.links |= {link: replace(graph.links[link], max_kmh=max_kmh) for link in laid.links}

    def _strand(self, strand: Strand) -> None:
        graph, figures, marks = self.graph, self._figures, self._marking.on[strand]
        first, last = self._end(strand, strand.first), self._end(strand, strand.last)
        fixed_m = [0.0, *(joint.at_m for joint in marks.joints), strand.length_m]
        cuts_m = figures.changes(strand, fixed_m)
        if first == last:  # A link needs two different nodes, and two links need different ends.
            cuts_m += [strand.length_m / 3, strand.length_m * 2 / 3]
        inner: list[tuple[float, Joint | None]] = [(joint.at_m, joint) for joint in marks.joints]
        inner = sorted([*inner, *((at_m, None) for at_m in cuts_m)], key=lambda each: each[0])
        nodes = [first, *(self._inner_node(strand.spot(at_m), joint) for at_m, joint in inner), last]
        at = [0.0, *(at_m for at_m, _ in inner), strand.length_m]
        links = []
        for (start, finish), (from_m, to_m) in zip(pairwise(nodes), pairwise(at), strict=True):
            track = plain(strand.spot((from_m + to_m) / 2).track)
            forward, back = (figures.max_kmh(strand, along, from_m, to_m) for along in (True, False))
            key, length_m = self._ids.next(f"{track}/"), round(max(SHORTEST_LINK_M, to_m - from_m), 3)
            graph.links[key] = Link(
                *(key, start, finish, length_m, "", forward or back, back if forward and back != forward else None),
                *(figures.gradient(strand, from_m, to_m), track),
            )
            links.append(key)
        self._link_at |= {strand.first: links[0], strand.last: links[-1]}
        for index, (_, joint) in enumerate(inner):
            for along, mast in joint.signals.items() if joint else ():
                key = self._signals[id(mast)]
                graph.signals[key] = Post(
                    key, self._labels[key], nodes[index + 1], links[index + along], mast.automatic
                )
        for at_m, stop in marks.stops:
            index = min(len(links), bisect_right(at, at_m)) - 1
            self._stops[stop.place].append(
                (links[index], min(at_m - at[index], graph.links[links[index]].length_m), stop)
            )
        for port, node, link in ((strand.first, first, links[0]), (strand.last, last, links[-1])):
            if node in graph.boundaries and port in self._survey.open_ends:
                at_m = graph.links[link].length_m * (port == strand.last)
                graph.platforms.setdefault(link, []).append(Platform(graph.boundaries[node], 1, at_m, passengers=False))

    def _inner_node(self, spot: Spot, joint: Joint | None) -> str:
        if joint and joint.detectors:
            node = self._ids.claim(joint.detectors[0])
        elif joint and joint.signals:
            node = self._ids.claim(f"{self._signals[id(next(iter(joint.signals.values())))]}.node")
        else:
            node = self._ids.next(f"{plain(spot.track)}.n")
        if joint:
            self._joints.add(node)
        return self._node(node, spot)

    def _end(self, strand: Strand, port: Port) -> str:
        if port in self._node_at:
            return self._node_at[port]
        key = self._ids.claim(f"{port.track}.{'begin' if port.up else 'end'}")
        node = self._node_at[port] = self._node(key, Spot(port.track, port.at_m))
        if strand.ring:
            self._node_at[strand.last] = node
        elif name := self._survey.open_ends.get(port):
            code = self.graph.boundaries[node] = self._ids.claim(name)
            self.graph.places[code] = Place(code, plain(name) or code, "", PlaceKind.BOUNDARY, 1)
        elif port not in self._survey.buffer_stops:
            self._account.assumed("tracks that end in nothing end at a buffer stop", port.track)
        return node

    def _platforms(self) -> None:
        graph, stations = self.graph, {}
        marked = ((marks, *each) for marks in self._marking.on.values() for each in marks.stops)
        worked = {stop.place for marks, at_m, stop in marked if not marks.in_automatic_block(at_m)}
        for source, code in self._places.items():
            stops = self._stops[source]
            if not stops:
                self._account.left_out("places that lie on no track", source)
                continue
            if len(stops) > MOST_PLATFORMS:
                self._account.mistake(f"place {quote(source)}", f"it has more than {MOST_PLATFORMS} platforms")
            kind = PlaceKind.STATION if source in worked else PlaceKind.HALT
            stations[code] = Place(code, plain(self._survey.places[source]) or code, "", kind, len(stops))
            for (link, at_m, stop), number in zip(stops, _numbers([stop for _, _, stop in stops]), strict=True):
                name = plain(stop.name) if stop.name.lstrip("0") != str(number) else ""
                graph.platforms.setdefault(link, []).append(Platform(code, number, round(at_m, 3), name))
        graph.places = stations | graph.places

    def _circuits(self, laid: list[Laid]) -> None:
        """A source with no detectors has its circuits derived, but only here is it known that a slip is one thing."""
        graph, topology = self.graph, Topology(self.graph)
        groups = [each.links for each in laid if each.links]
        if self._survey.detectors:
            groups += (
                [link.id for link in links] for node, links in topology.links_at.items() if node not in self._joints
            )
            groups += ([key] for key in graph.links)
        joined: UnionFind[str] = UnionFind()
        for keys in groups:
            joined.union(*keys)
        zones = defaultdict(list)
        for link in (link for link in graph.links.values() if link.id in joined.parents):
            zones[joined[link.id]].append(link)
        names: set[str] = set()
        for links in zones.values():
            name = next(each for each in circuit_names(topology, links) if each not in names)
            names.add(name)
            key = self._ids.claim(name)
            graph.circuits[key] = Circuit(CircuitId(key), name, "")
            graph.links |= {link.id: replace(link, circuit=key) for link in links}
        graph.points = {
            key: replace(each, circuit=CircuitId(graph.links[each.toe].circuit)) for key, each in graph.points.items()
        }
        for post in graph.signals.values():
            one, other = (graph.links[link.id].circuit for link in topology.links_at[post.node])
            if one and one == other:
                self._account.mistake(f"signal {quote(post.id)}", "no detector divides the track on its two sides")

    def _routes(self, laid: dict[str, Laid]) -> None:
        survey, table = self._survey, RouteTable(self.graph, self._ids, self._account)
        posts = {key: self.graph.signals[self._signals[id(mast)]] for key, mast in self._marking.guards.items()}
        for route in survey.routes:
            along = self._strands.find(survey.detectors[route.entry], route.up)[2]
            if (route.entry, along) not in posts:
                self._account.left_out("routes that begin at no signal", route.id)
                continue
            lies = {
                points: lie
                for junction, passages in route.passages.items()
                for passage in passages
                for points, lie in (laid[junction].lies.get(frozenset(passage), ()) if junction in laid else ())
            }
            last = [posts[route.exit, each] for each in (True, False) if (route.exit, each) in posts]
            table.add(route.id, posts[route.entry, along], last, lies)

    def _assumptions(self) -> None:
        survey, account, train = self._survey, self._account, ANY_TRAIN
        account.assumed(f"trains are {train.length_m:g} m long and run at up to {train.max_kmh:g} km/h")
        if not survey.detectors:
            account.assumed("it has no detectors, so circuits are derived from the points and signals")
        if not survey.routes:
            account.assumed("it has no routes, so they are derived from each signal to the next")
        if not survey.speeds:
            account.assumed("it has no speed limits, so each train runs at its own top speed")


def _numbers(stops: list[Stop]) -> list[int]:
    """A track that is called by a number of its own keeps it."""
    wanted = [int(stop.name) if stop.name.isdecimal() and len(stop.name) <= 3 else 0 for stop in stops]
    own = {number for number, uses in Counter(wanted).items() if number and uses == 1}
    free = (number for number in range(1, 2 * len(stops) + 1) if number not in own)
    return [number if number in own else next(free) for number in wanted]
