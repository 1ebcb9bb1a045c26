"""Laying, moving and lifting track. Points appear where three tracks meet, and a diamond where two cross."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import pairwise
from math import copysign, dist

from ctc.base.text import say
from ctc.layout.drawing.splitting import split_link, unused_id
from ctc.layout.elements import CircuitId, Link, Node, Points, PointsId
from ctc.layout.graph import TrackGraph
from ui.layout_editor.edits.geometry import (
    CannotEdit,
    Spot,
    away,
    between,
    cross,
    ends_of,
    link_near,
    links_at,
    node_near,
    share_along,
    spot_of,
)

TOUCH = 0.01
LEVEL_M, SLANT_M = 100.0, 40.0  # What a spacing of new track is taken to be, until its length is given.
LEVEL_KMH, SLANT_KMH = 100.0, 40.0


def course(graph: TrackGraph, start: Spot, finish: Spot) -> list[Spot]:
    """From one track to another it is straight. Otherwise it is level, but for a diagonal where it turns out."""
    across, down = finish[0] - start[0], abs(finish[1] - start[1])
    leaves, joins = (_is_running_track(graph, spot) for spot in (start, finish))
    if not down or abs(across) <= down or (leaves and joins):
        return [start, finish]
    if joins:
        return [start, (finish[0] - copysign(down, across), start[1]), finish]
    return [start, (start[0] + copysign(down, across), finish[1]), finish]


def _is_running_track(graph: TrackGraph, spot: Spot) -> bool:
    node = node_near(graph, spot, TOUCH)
    return len(links_at(graph, node)) > 1 if node else link_near(graph, spot, TOUCH) is not None


def lay(graph: TrackGraph, *corners: Spot) -> list[str]:
    """Returns the new links."""
    return [key for start, finish in pairwise(corners) for key in _lay_link(graph, start, finish)]


def _lay_link(graph: TrackGraph, start: Spot, finish: Spot) -> list[str]:
    if dist(start, finish) < TOUCH:
        raise CannotEdit(say("Drag from where the track begins to where it ends."))
    for node in graph.nodes:
        at = spot_of(graph, node)
        if away(start, finish, at) < TOUCH < min(dist(at, start), dist(at, finish)):
            raise CannotEdit(say("The new track would run through a joint of another. End it there, or move it."))
    if any(max(away(*ends_of(graph, link), end) for end in (start, finish)) < TOUCH for link in graph.links.values()):
        raise CannotEdit(say("There is track here already."))
    ends, level = [joint_at(graph, spot) for spot in (start, finish)], start[1] == finish[1]
    for node in ends:
        _check_joinable(graph, node)
    length_m = round(dist(start, finish) * (LEVEL_M if level else SLANT_M)) or 1.0
    link = Link(unused_id(graph, "t"), ends[0], ends[1], float(length_m), max_kmh=LEVEL_KMH if level else SLANT_KMH)
    crossed = [
        each for each in graph.links.values() if not each.hidden and cross((start, finish), ends_of(graph, each))
    ]
    graph.links[link.id] = link
    graph.diamonds += [(link.id, each.id) for each in crossed]
    for node in ends:
        graph.boundaries.pop(node, None)
        if len(links_at(graph, node)) == 3:
            _make_points(graph, node, link)
    laid = [link.id]
    if not crossed and sum(bool(each.circuit) for node in ends for each in links_at(graph, node)) > 2:
        # Each end joins the circuit of its own points, so that parallel moves stay apart.
        laid += [
            each.id for each in links_at(graph, joint_at(graph, between(start, finish, 0.5))) if each.id != link.id
        ]
    for key in laid:
        together = bound_to(graph, [key])
        if circuit := max(graph.links[each].circuit for each in together):
            put_in_circuit(graph, together, circuit)
    return laid


def _check_joinable(graph: TrackGraph, node: str) -> None:
    if len(links_at(graph, node)) > 2:
        raise CannotEdit(say("There are points here already. Join the track a little way along."))
    if any(post.node == node for post in graph.signals.values()):
        raise CannotEdit(say("A signal stands here, and cannot stand on points. Join the track a little way along."))


def _make_points(graph: TrackGraph, node: str, reverse: Link) -> None:
    """The toe is the link that leads most nearly away from the new one."""
    here = spot_of(graph, node)

    def heading(link: Link) -> Spot:
        there = spot_of(graph, link.far_node(node))
        length = dist(here, there) or 1.0
        return (there[0] - here[0]) / length, (there[1] - here[1]) / length

    others = (link for link in links_at(graph, node) if link.id != reverse.id)
    normal, toe = sorted(others, key=lambda link: dist(heading(link), heading(reverse)))
    key = unused_id(graph, "P")
    graph.points[key] = Points(PointsId(key), key, "", CircuitId(toe.circuit), node, toe.id, normal.id, reverse.id)


def joint_at(graph: TrackGraph, spot: Spot) -> str:
    """The node at a spot. If there is none, one is made, in the track if that is there."""
    if found := node_near(graph, spot, TOUCH):
        return found
    node = Node(unused_id(graph, "n"), "", *spot)
    if (link := link_near(graph, spot, TOUCH)) is None:
        graph.nodes[node.id] = node
        return node.id
    at_m = round(link.length_m * share_along(*ends_of(graph, link), spot), 6)
    beyond = split_link(graph, link.id, at_m, node, unused_id(graph, "t"))
    for index, pair in enumerate(graph.diamonds):
        other = pair[pair[0] == link.id]
        if link.id in pair and cross(ends_of(graph, beyond), ends_of(graph, graph.links[other])):
            graph.diamonds[index] = beyond.id, other
    return node.id


def bound_to(graph: TrackGraph, links: Iterable[str]) -> set[str]:
    """Those links, and all that must share their circuit: the three of any points, and the two of any diamond."""
    found = set(links)
    groups = [*({each.toe, each.normal, each.reverse} for each in graph.points.values()), *map(set, graph.diamonds)]
    while more := [group for group in groups if group & found and not group <= found]:
        found.update(*more)
    return found


def put_in_circuit(graph: TrackGraph, links: Collection[str], circuit: str) -> None:
    for key in links:
        graph.links[key] = replace(graph.links[key], circuit=circuit)
    for points in graph.points.values():
        if points.toe in links:
            graph.points[points.id] = replace(points, circuit=CircuitId(circuit))


def move(graph: TrackGraph, nodes: Iterable[str], across: float, down: float) -> None:
    """Only the drawing changes."""
    for node in (graph.nodes[key] for key in nodes):
        graph.nodes[node.id] = replace(node, x=round(node.x + across, 4), y=round(node.y + down, 4))


def lift(graph: TrackGraph, key: str) -> None:
    """Points that lose their toe are left as two ends, since no train could pass from leg to leg."""
    del graph.links[key]
    for points in [each for each in graph.points.values() if key in (each.toe, each.normal, each.reverse)]:
        del graph.points[points.id]
        if key == points.toe:
            leg = graph.links[points.reverse]
            spot = between(spot_of(graph, points.node), spot_of(graph, leg.far_node(points.node)), 0.3)
            end = graph.nodes[unused_id(graph, "n")] = Node(unused_id(graph, "n"), "", *spot)
            graph.links[leg.id] = (
                replace(leg, start=end.id) if leg.start == points.node else replace(leg, finish=end.id)
            )


def weld(graph: TrackGraph, node: str) -> None:
    """Makes one link of the two at a plain joint."""
    kept, gone = links_at(graph, node)
    kept, gone = (gone, kept) if kept.finish != node else (kept, gone)
    figures = [(each.circuit, each.max_kmh, each.back_kmh, each.gradient, each.hidden) for each in (kept, gone)]
    same_way = kept.finish == node == gone.start
    if figures[0] != figures[1] or (not same_way and (kept.back_kmh or kept.gradient)):
        raise CannotEdit(say("The track on each side has its own circuit, speed or gradient, so the joint is needed."))
    near, far = kept.far_node(node), gone.far_node(node)
    if near == far or any({kept.id, gone.id} == set(pair) for pair in graph.diamonds):
        raise CannotEdit(say("Without this joint, the track would meet itself."))
    graph.links[kept.id] = replace(kept, start=near, finish=far, length_m=round(kept.length_m + gone.length_m, 6))
    del graph.links[gone.id], graph.nodes[node]
    platforms = [
        replace(each, at_m=before_m + (each.at_m if link.start == first else link.length_m - each.at_m))
        for link, first, before_m in ((kept, near, 0.0), (gone, node, kept.length_m))
        for each in graph.platforms.pop(link.id, ())
    ]
    graph.platforms[kept.id] = platforms

    def renamed(key: str) -> str:
        return kept.id if key == gone.id else key

    graph.diamonds = [(renamed(one), renamed(other)) for one, other in graph.diamonds]
    graph.signals = {key: replace(each, link=renamed(each.link)) for key, each in graph.signals.items()}
    for key, each in graph.points.items():
        graph.points[key] = replace(
            each, toe=renamed(each.toe), normal=renamed(each.normal), reverse=renamed(each.reverse)
        )
