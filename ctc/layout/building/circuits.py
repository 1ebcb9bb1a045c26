"""Divides into track circuits whatever track has none.

Each set of points has its own, so that parallel moves are kept apart, and so has each diamond. Plain track is divided
only at signals. A short piece that no train waits on goes with the points next to it, which makes no new conflict.
"""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from dataclasses import replace

from ctc.layout.building.topology import Topology
from ctc.layout.elements import Circuit, CircuitId, Link, Node
from ctc.layout.graph import TrackGraph

CLEARANCE_M = 30.0  # From points to where a train on one leg no longer fouls the other.
SHORT_M = 150.0


def with_circuits(graph: TrackGraph) -> TrackGraph:
    """A copy in which every link has a circuit."""
    graph = copy(graph)
    for name in ("nodes", "links", "points", "signals", "platforms", "circuits"):
        setattr(graph, name, dict(getattr(graph, name)))
    if not all(link.circuit for link in graph.links.values()):
        _cut_legs(graph)
        names = {circuit.name for circuit in graph.circuits.values()}
        topology = Topology(graph)
        for links in _groups(topology):
            name = next(each for each in circuit_names(topology, links) if each not in names)
            names.add(name)
            circuit = graph.circuits[f"{links[0].id}/T"] = Circuit(CircuitId(f"{links[0].id}/T"), name, "")
            graph.links |= {link.id: replace(link, circuit=circuit.id) for link in links}
    for link in graph.links.values():
        graph.circuits.setdefault(link.circuit, Circuit(CircuitId(link.circuit), link.circuit.rpartition(":")[2], ""))
    graph.points = {
        key: replace(each, circuit=CircuitId(graph.links[each.toe].circuit)) for key, each in graph.points.items()
    }
    return graph


def _cut_legs(graph: TrackGraph) -> None:
    """A leg that runs on beyond its points' clearance, or to other points, is cut in two."""
    at_points = {points.node for points in graph.points.values()}
    crossing = {link for pair in graph.diamonds for link in pair}
    for key, node in [(key, points.node) for key, points in graph.points.items()]:
        for role in ("toe", "normal", "reverse"):
            link = graph.links[getattr(graph.points[key], role)]
            far = link.far_node(node)
            if link.circuit:
                continue
            if link.id in crossing or far in at_points or link.length_m > 1.5 * CLEARANCE_M:
                length_m = min(CLEARANCE_M, link.length_m / (4 if link.id in crossing else 2))
                leg = _cut(graph, link, node, length_m)
                graph.points[key] = replace(graph.points[key], **{role: leg})  # type: ignore[arg-type]


def _cut(graph: TrackGraph, link: Link, node: str, length_m: float) -> str:
    """Returns the new link that is next to the node. The rest keeps its id."""
    near, far, share = graph.nodes[node], graph.nodes[link.far_node(node)], max(0.2, length_m / link.length_m)
    at_start = link.start == node
    key, rest_m = f"{link.id}/{'a' if at_start else 'b'}", round(link.length_m - length_m, 6)
    joint = Node(f"{key}/j", near.place, near.x + share * (far.x - near.x), near.y + share * (far.y - near.y))
    graph.nodes[joint.id] = joint
    start, finish = (node, joint.id) if at_start else (joint.id, node)
    graph.links[key] = replace(link, id=key, start=start, finish=finish, length_m=length_m, item=link.item or link.id)
    start, finish = (joint.id, far.id) if at_start else (far.id, joint.id)
    graph.links[link.id] = replace(link, start=start, finish=finish, length_m=rest_m, item=link.item or link.id)
    if link.id in graph.platforms:
        shift_m = length_m * at_start
        graph.platforms[link.id] = [
            replace(each, at_m=min(max(0.0, each.at_m - shift_m), rest_m)) for each in graph.platforms[link.id]
        ]
    return key


def _groups(topology: Topology) -> list[list[Link]]:
    from networkx.utils import UnionFind  # Tables need none of networkx, which takes longer to load than they do.

    graph = topology.graph
    bare = {key: link for key, link in graph.links.items() if not link.circuit}
    joined = UnionFind(bare)
    legs = [(each.toe, each.normal, each.reverse) for each in graph.points.values() if each.toe in bare]
    diamonds = [pair for pair in graph.diamonds if pair[0] in bare]
    for links in (*legs, *diamonds):
        joined.union(*links)
    special = {link for links in (*legs, *diamonds) for link in links}
    joints = [
        (links[0].id, links[1].id)
        for node, links in topology.links_at.items()
        if len(links) == 2 and node not in topology.signalled and links[0].id in bare and links[1].id in bare
    ]
    for pair in joints:
        if special.isdisjoint(pair):
            joined.union(*pair)
    runs = {joined[next(iter(run))]: run for run in joined.to_sets() if special.isdisjoint(run)}
    crossed = {joined[pair[0]] for pair in diamonds}
    absorbed = {}
    for one, other in (*joints, *(pair[::-1] for pair in joints)):
        run = runs.get(joined[one])
        if run and other in special and joined[other] not in crossed and _is_filler(topology, run):
            absorbed[joined[one]] = other
    for pair in absorbed.items():
        joined.union(*pair)
    groups: dict[str, list[Link]] = {}
    for key, link in bare.items():
        groups.setdefault(joined[key], []).append(link)
    return list(groups.values())


def _is_filler(topology: Topology, run: set[str]) -> bool:
    graph = topology.graph
    links = [graph.links[key] for key in run]
    if (length_m := sum(link.length_m for link in links)) > SHORT_M or not run.isdisjoint(graph.platforms):
        return False
    ends = [topology.leaving(node, link.id) for link in links for node in (link.start, link.finish)]
    stub = any(
        topology.is_dead_end(end.far) and (length_m > CLEARANCE_M or end.far in graph.boundaries) for end in ends
    )
    return not stub and not any(map(topology.signal_after, ends))


def circuit_names(topology: Topology, links: list[Link]) -> Iterator[str]:
    """After its points, or else the signal that a train waits for on it, or else its track or the signal before it."""
    nodes = [(link, node) for link in links for node in (link.start, link.finish)]
    points = (topology.points_at[node].name for _, node in nodes if node in topology.points_at)
    posts = (topology.signal_after(topology.leaving(node, link.id)) for link, node in nodes)
    stem = next(points, None) or next((post.name for post in posts if post), None) or links[0].item
    into = (topology.posts.get((node, link.id)) for link, node in nodes)
    stem = stem or next((f"{post.name}A" for post in into if post), links[0].id)
    yield f"{stem}T"
    yield from (f"{stem}-{number}T" for number in range(2, 1 << 30))
