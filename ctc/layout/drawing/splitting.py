"""Puts a node in a link, and keeps all that refers to the link true."""

from __future__ import annotations

from copy import copy
from dataclasses import fields, replace
from itertools import count

from ctc.layout.elements import Link, Node
from ctc.layout.graph import TrackGraph


def copied(graph: TrackGraph) -> TrackGraph:
    """One that can be changed without changing the first. The elements are frozen, so they are shared."""
    twin = replace(graph, **{field.name: copy(getattr(graph, field.name)) for field in fields(graph)})
    twin.platforms = {link: list(platforms) for link, platforms in graph.platforms.items()}
    return twin


def unused_id(graph: TrackGraph, stem: str) -> str:
    """The stem with the lowest number that makes it nobody's id."""
    groups = (graph.nodes, graph.links, graph.points, graph.signals, graph.circuits, graph.places)
    return next(key for n in count(1) if (key := f"{stem}{n}") and not any(key in group for group in groups))


def split_link(graph: TrackGraph, link_id: str, at_m: float, node: Node, new_id: str) -> Link:
    """The part before the node keeps the link's id and its diamonds. Returns the part beyond."""
    link = graph.links[link_id]
    beyond = replace(link, id=new_id, start=node.id, length_m=round(link.length_m - at_m, 6))
    graph.nodes[node.id] = node
    graph.links[link_id], graph.links[new_id] = replace(link, finish=node.id, length_m=at_m), beyond
    for points in graph.points.values():
        if points.node == link.finish:
            toe, normal, reverse = (
                new_id if leg == link_id else leg for leg in (points.toe, points.normal, points.reverse)
            )
            graph.points[points.id] = replace(points, toe=toe, normal=normal, reverse=reverse)
    for signal in graph.signals.values():
        if signal.link == link_id and signal.node == link.finish != link.start:
            graph.signals[signal.id] = replace(signal, link=new_id)
    platforms = graph.platforms.pop(link_id, [])
    for key, kept in (
        (link_id, [each for each in platforms if each.at_m <= at_m]),
        (new_id, [replace(each, at_m=round(each.at_m - at_m, 6)) for each in platforms if each.at_m > at_m]),
    ):
        if kept:
            graph.platforms[key] = kept
    return beyond
