"""What follows for places from where their platforms lie: which works each piece of track, and which are neighbours."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from heapq import heappop, heappush
from statistics import median
from typing import NamedTuple

from ctc.layout.building.segments import Stand
from ctc.layout.building.topology import Pass, Topology
from ctc.model.railway import End, Place, PlaceKind, Section

LEAST_KM = 0.01
UNKNOWN_KMH = 160.0


def interlocking_of_nodes(topology: Topology, stands: Sequence[Stand]) -> dict[str, str]:
    """All the track between one line and the next is one interlocking, so that no route is worked from two.

    It goes by the station that has most tracks in it, or else by the nearest place.
    """
    import networkx as nx  # Tables need none of it, and it takes longer to load than they do.

    graph = topology.graph
    on_lines = {each.link for stand in stands if stand.is_line for each in stand.passes}
    track: nx.Graph[str] = nx.Graph()
    track.add_weighted_edges_from((link.start, link.finish, link.length_m) for link in graph.links.values())
    within: nx.Graph[str] = nx.Graph()
    within.add_nodes_from(track)
    within.add_edges_from((link.start, link.finish) for link in graph.links.values() if link.id not in on_lines)
    marked = {graph.links[link].start: each.place for link, found in graph.platforms.items() for each in found}
    inner = {node: code for node, code in marked.items() if graph.places[code].kind is not PlaceKind.BOUNDARY}
    centres = inner or marked
    cells = nx.voronoi_cells(track, set(centres))
    nearest = {node: centres[centre] for centre, nodes in cells.items() if centre in centres for node in nodes}
    stations = {stand.passes[0].near: stand.platform.place for stand in stands if stand.platform}
    stated = {each.node: each.place for each in graph.points.values() if each.place}
    stated |= {each.node: each.place for each in graph.signals.values() if each.place}
    found: dict[str, str] = {}
    for nodes in map(sorted, nx.connected_components(within)):
        votes = Counter(stated[node] for node in nodes if node in stated)
        votes = votes or Counter(stations[node] for node in nodes if node in stations)
        votes = votes or Counter(nearest[node] for node in nodes if node in nearest)
        found |= dict.fromkeys(nodes, votes.most_common(1)[0][0] if votes else next(iter(marked.values())))
    return found


def as_laid(topology: Topology, stands: Sequence[Stand]) -> dict[str, Place]:
    """Each place with its number of tracks. A station none of whose platforms is at a signal is a halt."""
    graph, numbers = topology.graph, defaultdict(set)
    for each in (each for found in graph.platforms.values() for each in found):
        numbers[each.place].add(each.number)
    stations = {stand.platform.place for stand in stands if stand.platform}
    return {
        code: replace(
            place,
            tracks=max(1, len(numbers[code])),
            kind=PlaceKind.HALT if place.controlled and code not in stations else place.kind,
        )
        for code, place in graph.places.items()
    }


class _Trip(NamedTuple):
    length_m: float
    leaves_by: End
    enters_by: End
    passes: tuple[Pass, ...]


def find_sections(topology: Topology, usable: Collection[Pass]) -> tuple[list[Section], list[tuple[str, str]]]:
    """One for each two places that a train can run between, over the `usable` track, without passing a third.

    With them come the directions in which no train can.
    """
    graph, rank = topology.graph, {code: index for index, code in enumerate(topology.graph.places)}
    trips: dict[tuple[str, str], list[_Trip]] = defaultdict(list)
    run: set[tuple[str, str]] = set()
    for link in graph.platforms:
        ends = graph.links[link].start, graph.links[link].finish
        for along in (topology.leaving(node, link) for node in ends):
            for here, there, trip in _trips(topology, along, usable) if along in usable else ():
                run.add((here, there))
                if rank[here] > rank[there]:
                    here, there, trip = there, here, trip._replace(leaves_by=trip.enters_by, enters_by=trip.leaves_by)
                trips[here, there].append(trip)
    sections = []
    for (here, there), found in sorted(trips.items(), key=lambda entry: (rank[entry[0][0]], rank[entry[0][1]])):
        ends_used = Counter((trip.leaves_by, trip.enters_by) for trip in found).most_common(1)[0][0]
        km = max(LEAST_KM, round(median(trip.length_m for trip in found) / 1000, 3))
        kmh = max(graph.links[each.link].max_kmh or UNKNOWN_KMH for trip in found for each in trip.passes)
        sections.append(Section(here, ends_used[0], there, ends_used[1], km, _tracks(found), kmh, graph.name))
    return sections, sorted((there, here) for here, there in run if (there, here) not in run)


def _trips(topology: Topology, first: Pass, usable: Collection[Pass]) -> Iterator[tuple[str, str, _Trip]]:
    """From each platform of a link to the next platforms, if those are another place's."""

    def end(along: Pass, leaving: bool) -> End:
        return End.B if topology.runs_right([along]) == leaving else End.A

    *before, last = platforms = topology.platforms(first)
    for one, other in zip(before, platforms[1:], strict=True):
        if one.place != other.place:
            yield one.place, other.place, _Trip(other.at_m - one.at_m, end(first, True), end(first, False), (first,))
    links, settled = topology.graph.links, set()
    queue: list[tuple[float, tuple[Pass, ...]]] = [(links[first.link].length_m - last.at_m, (first,))]
    while queue:
        run_m, passes = heappop(queue)
        for way, _ in topology.onward(passes[-1]):
            if way in settled or way not in usable:
                continue
            settled.add(way)
            if not (found := topology.platforms(way)):
                heappush(queue, (run_m + links[way.link].length_m, (*passes, way)))
            elif found[0].place != last.place:
                trip = _Trip(run_m + found[0].at_m, end(first, True), end(way, False), (*passes, way))
                yield last.place, found[0].place, trip


def _tracks(trips: Sequence[_Trip]) -> int:
    """How many of the trips can be made at once, with no link in common."""
    taken: set[str] = set()
    count = 0
    for trip in sorted(trips, key=lambda trip: len(trip.passes)):
        if taken.isdisjoint(links := [each.link for each in trip.passes]):
            taken.update(links)
            count += 1
    return count
