"""After an edit, takes away whatever has lost the thing that it stood on or referred to."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import replace
from typing import Any

from ctc.layout.graph import TrackGraph


def tidy(graph: TrackGraph) -> None:
    meeting = Counter(node for link in graph.links.values() for node in (link.start, link.finish))
    graph.nodes = {key: node for key, node in graph.nodes.items() if meeting[key]}
    graph.signals = {key: post for key, post in graph.signals.items() if meeting[post.node] == 2}
    graph.boundaries = {node: code for node, code in graph.boundaries.items() if meeting[node] == 1}
    graph.platforms = {link: found for link, found in graph.platforms.items() if found and link in graph.links}
    graph.diamonds = [pair for pair in graph.diamonds if all(link in graph.links for link in pair)]
    for points in graph.points.values():
        if points.pair and points.pair not in graph.points:
            graph.points[points.id] = replace(points, pair=None)
    graph.routes = [
        replace(route, points=tuple(setting for setting in route.points if setting[0] in graph.points))
        for route in graph.routes
        if route.entrance in graph.signals and (route.exit in graph.signals or route.exit in graph.nodes)
    ]
    _tidy_circuits(graph)
    _tidy_places(graph)


def _tidy_circuits(graph: TrackGraph) -> None:
    used = {link.circuit for link in graph.links.values()}
    graph.circuits = {key: circuit for key, circuit in graph.circuits.items() if key in used}
    graph.crossings = {key: each for key, each in graph.crossings.items() if each.circuit in used}
    graph.anemometers = {key: each for key, each in graph.anemometers.items() if each.circuit in used}
    graph.electric_locks = {key: each for key, each in graph.electric_locks.items() if each.circuit in used}
    wires = (
        replace(each, circuits=tuple(filter(used.__contains__, each.circuits))) for each in graph.catenary.values()
    )
    graph.catenary = {each.id: each for each in wires if each.circuits}


def _tidy_places(graph: TrackGraph) -> None:
    """Stated sections would leave a new place out, so once the places change they are derived from the track."""
    numbers = defaultdict(set)
    for platform in (each for found in graph.platforms.values() for each in found):
        numbers[platform.place].add(platform.number)
    for code in [code for code in graph.places if code not in numbers and code not in graph.boundaries.values()]:
        recode(graph, code, "")
    graph.places = {code: replace(place, tracks=max(1, len(numbers[code]))) for code, place in graph.places.items()}
    if {code for section in graph.sections for code in (section.start, section.finish)} != set(graph.places):
        graph.sections = []


def recode(graph: TrackGraph, old: str, new: str) -> None:
    """Gives a place another code, or with none takes it away."""

    def coded(code: str) -> str:
        return new if code == old else code

    graph.places = {coded(code): replace(each, code=coded(code)) for code, each in graph.places.items() if coded(code)}
    graph.boundaries = {node: coded(code) for node, code in graph.boundaries.items()}
    graph.addresses = {coded(key): address for key, address in graph.addresses.items() if coded(key)}
    graph.platforms = {
        link: [replace(each, place=coded(each.place)) for each in found] for link, found in graph.platforms.items()
    }
    graph.sections = [replace(each, start=coded(each.start), finish=coded(each.finish)) for each in graph.sections]
    graph.areas = [replace(each, places=tuple(filter(None, map(coded, each.places)))) for each in graph.areas]
    graph.priorities = [replace(each, place=coded(each.place)) for each in graph.priorities if coded(each.place)]
    for group in (graph.nodes, *equipment_of(graph)):
        group.update({key: replace(each, place=new) for key, each in group.items() if each.place == old})


def equipment_of(graph: TrackGraph) -> tuple[dict[str, Any], ...]:
    lineside = graph.crossings, graph.anemometers, graph.electric_locks, graph.catenary
    return graph.points, graph.signals, graph.circuits, *lineside


def lost(before: TrackGraph, after: TrackGraph) -> list[str]:
    """The names of what an edit took away. Their field addresses go with them."""
    routes = [{route.id: route for route in graph.routes} for graph in (before, after)]
    pairs = zip((*equipment_of(before), routes[0]), (*equipment_of(after), routes[1]), strict=True)
    gone = {key: each.name for old, new in pairs for key, each in old.items() if key not in new}
    after.addresses = {key: address for key, address in after.addresses.items() if key not in gone}
    places = [each.name for code, each in before.places.items() if code not in after.places]
    return [*(places if len(after.places) < len(before.places) else ()), *gone.values()]
