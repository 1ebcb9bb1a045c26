"""Placing and removing what lies on the track: signals, platforms, sidings, boundaries and circuits."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import count, pairwise
from math import dist

import networkx as nx

from ctc.base.text import say
from ctc.layout.drawing.splitting import unused_id
from ctc.layout.elements import Circuit, CircuitId, Lie, Platform
from ctc.layout.graph import Post, TrackGraph
from ctc.model.railway import Place, PlaceKind
from ui.layout_editor.edits import track
from ui.layout_editor.edits.geometry import (
    CannotEdit,
    Kind,
    Spot,
    Thing,
    between,
    ends_of,
    link_near,
    links_at,
    node_near,
    place_of,
    platforms_of,
    share_along,
    spot_of,
)

SAME_STATION = 6.0  # In spacings: a new platform that is as near to another is the same station's.
_NOT_ON_TRACK = say("There is no track here.")


def add_signal(graph: TrackGraph, spot: Spot, rightwards: bool) -> Thing:
    if link_near(graph, spot, track.TOUCH) is None:
        raise CannotEdit(_NOT_ON_TRACK)
    node = track.joint_at(graph, spot)
    links = sorted(links_at(graph, node), key=lambda link: spot_of(graph, link.far_node(node)))
    if len(links) != 2:
        raise CannotEdit(say("A signal needs plain track on both sides: not points, and not the end of the track."))
    key = unused_id(graph, "S")
    _stand(graph, Post(key, key, node, links[rightwards].id))
    return Thing(Kind.SIGNAL, key)


def turn_signal(graph: TrackGraph, key: str) -> None:
    post = graph.signals[key]
    _stand(graph, replace(post, link=next(link.id for link in links_at(graph, post.node) if link.id != post.link)))


def swap_legs(graph: TrackGraph, key: str) -> None:
    """Stated routes keep to their track."""
    points, other = graph.points[key], {Lie.NORMAL: Lie.REVERSE, Lie.REVERSE: Lie.NORMAL}
    graph.points[key] = replace(points, normal=points.reverse, reverse=points.normal)
    graph.routes = [
        replace(route, points=tuple((each, other[lie] if each == key else lie) for each, lie in route.points))
        for route in graph.routes
    ]


def _stand(graph: TrackGraph, post: Post) -> None:
    if any((each.node, each.link) == (post.node, post.link) for each in graph.signals.values()):
        raise CannotEdit(say("A signal that reads this way stands here already."))
    graph.signals[post.id] = post


def new_place(graph: TrackGraph, kind: PlaceKind) -> str:
    stem, name = ("B", "Boundary") if kind is PlaceKind.BOUNDARY else ("ST", "Station")
    code = unused_id(graph, stem)
    graph.places[code] = Place(code, f"{name} {code.removeprefix(stem)}", "", kind, 1)
    return code


def free_number(graph: TrackGraph, place: str) -> int:
    taken = {each.number for found in graph.platforms.values() for each in found if each.place == place}
    return next(number for number in count(1) if number not in taken)


def add_platform(graph: TrackGraph, spot: Spot, place: str = "", passengers: bool = True) -> Thing:
    if (link := link_near(graph, spot, track.TOUCH)) is None:
        raise CannotEdit(_NOT_ON_TRACK)
    place = place or _station_near(graph, spot) or new_place(graph, PlaceKind.STATION)
    at_m = round(link.length_m * share_along(*ends_of(graph, link), spot), 3)
    found = graph.platforms.setdefault(link.id, [])
    if any(each.place == place for each in found):
        raise CannotEdit(say("This track has a platform of {place} already.", place=graph.places[place].label))
    found.append(Platform(place, free_number(graph, place), at_m, passengers=passengers))
    return Thing(Kind.PLATFORM, link.id, len(found) - 1)


def _station_near(graph: TrackGraph, spot: Spot) -> str | None:
    places = [
        (dist(spot, place_of(graph, each)), graph.platforms[each.id][each.nth].place) for each in platforms_of(graph)
    ]
    near = (code for apart, code in sorted(places) if apart <= SAME_STATION)
    return next((code for code in near if graph.places[code].kind is not PlaceKind.BOUNDARY), None)


def add_siding(graph: TrackGraph, start: Spot, finish: Spot) -> Thing:
    """A dead end with a signal to leave it by. It is a track of the nearest station, but not for passengers."""
    corners = track.course(graph, start, finish)
    if link_near(graph, start, track.TOUCH) is None or link_near(graph, finish, track.TOUCH) or len(corners) < 3:
        raise CannotEdit(say("Drag from a track to where the siding's buffer stop will be, beside that track."))
    track.lay(graph, *corners)
    add_signal(graph, between(corners[1], finish, min(0.25, 0.5 / dist(corners[1], finish))), finish[0] < start[0])
    return add_platform(graph, between(corners[1], finish, 0.6), _station_near(graph, start) or "", passengers=False)


def add_boundary(graph: TrackGraph, spot: Spot) -> Thing:
    """Ends of track that are side by side are one place."""
    node = node_near(graph, spot, track.TOUCH)
    if node is None or len(links := links_at(graph, node)) != 1 or node in graph.boundaries:
        raise CannotEdit(say("Click a buffer stop to make it a boundary."))
    beside = (code for each, code in graph.boundaries.items() if dist(spot, spot_of(graph, each)) < 1.5)
    code = graph.boundaries[node] = next(beside, None) or new_place(graph, PlaceKind.BOUNDARY)
    far = spot_of(graph, links[0].far_node(node))
    add_platform(graph, between(spot, far, min(0.5, 1 / (dist(spot, far) or 1))), code, passengers=False)
    return Thing(Kind.NODE, node)


def add_circuit(graph: TrackGraph, start: Spot, finish: Spot) -> list[Thing]:
    """The track between two spots becomes one track circuit."""
    if start == finish or not all(link_near(graph, spot, track.TOUCH) for spot in (start, finish)):
        raise CannotEdit(say("Drag along a track, from one end of the circuit to the other."))
    ends = [track.joint_at(graph, spot) for spot in (start, finish)]
    network: nx.Graph[str] = nx.Graph()
    network.add_edges_from((link.start, link.finish, {"id": link.id}) for link in graph.links.values())
    if not nx.has_path(network, *ends):
        raise CannotEdit(say("No track joins these two spots."))
    links = [network[one][other]["id"] for one, other in pairwise(nx.shortest_path(network, *ends))]
    name_circuit(graph, links, unused_id(graph, "T"))
    return [Thing(Kind.LINK, key) for key in links]


def name_circuit(graph: TrackGraph, links: Iterable[str], name: str) -> None:
    """With no name, their circuits are derived. A new name for the whole of a circuit renames it."""
    links = track.bound_to(graph, links)
    own = {graph.links[key].circuit for key in links}
    key = name if name in graph.circuits else next((c.id for c in graph.circuits.values() if c.name == name), "")
    if name and not key:
        key = own.pop() if len(own) == 1 else ""
        if key and links == {link.id for link in graph.links.values() if link.circuit == key}:
            graph.circuits[key] = replace(graph.circuits[key], name=name)
        else:
            key = unused_id(graph, "T")
            graph.circuits[key] = Circuit(CircuitId(key), name, "")
    track.put_in_circuit(graph, links, key)


def remove(graph: TrackGraph, things: Iterable[Thing]) -> None:
    """A node that is chosen with its track goes with that. Alone, it loses its boundary, or its turnout, or itself."""
    things = sorted(things, key=lambda thing: (-thing.kind.value, -thing.nth))
    lifting = any(thing.kind is Kind.LINK for thing in things)
    for thing in (each for each in things if each.is_in(graph)):
        if thing.kind is Kind.PLATFORM:
            del graph.platforms[thing.id][thing.nth]
        elif thing.kind is Kind.SIGNAL:
            del graph.signals[thing.id]
        elif thing.kind is Kind.LINK:
            track.lift(graph, thing.id)
        elif not lifting:
            _remove_at(graph, thing.id)


def _remove_at(graph: TrackGraph, node: str) -> None:
    links = links_at(graph, node)
    if code := graph.boundaries.pop(node, None):
        graph.platforms[links[0].id] = [each for each in graph.platforms.get(links[0].id, ()) if each.place != code]
    elif points := next((each for each in graph.points.values() if each.node == node), None):
        track.lift(graph, points.reverse)
    elif len(links) == 2:
        track.weld(graph, node)
    elif links:
        track.lift(graph, links[0].id)
