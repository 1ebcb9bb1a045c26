"""Lays any junction as plain points: a slip or a three-way has a set wherever two of its passages part."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import combinations

from ctc.layout.elements import CircuitId, Lie, Link, Node, Points, PointsId
from ctc.layout.graph import TrackGraph
from ctc.layout.importers.naming import Ids
from ctc.layout.importers.surveys.survey import Junction, Passage, Port

INNER_M = 2.0  # A source gives a junction no length, and each link needs one.
USUAL_THROW_S = 5.0
MOST_PASSAGES = 16


@dataclass
class Laid:
    """`nodes` are where the strands end. `links` are the junction's own, and `lies` make each passage."""

    nodes: dict[Port, str] = field(default_factory=dict)
    links: list[str] = field(default_factory=list)
    lies: dict[frozenset[Port], list[tuple[str, Lie]]] = field(default_factory=lambda: defaultdict(list))


def passages_from(junction: Junction) -> dict[Port, list[Passage]]:
    found = defaultdict(list)
    for passage in junction.passages:
        for port in passage:
            found[port].append(passage)
    return found


def plain_toe(junction: Junction) -> Port | None:
    """If it is one set of points."""
    ports = passages_from(junction)
    return max(ports, key=lambda port: len(ports[port])) if (len(junction.passages), len(ports)) == (2, 3) else None


def lay_compound(junction: Junction, key: str, name: str, graph: TrackGraph, ids: Ids) -> Laid:
    """Each port leads by a stub to its points, so that all of the junction can be one circuit."""
    laid, ports = Laid(), passages_from(junction)
    links = {passage: ids.next(f"{key}.way") for passage in junction.passages}
    ends: dict[Passage, list[str]] = defaultdict(list)
    letters = iter([""] if sum(len(each) - 1 for each in ports.values()) == 1 else "abcdefghijklmnopqrstuvwxyzABCDEF")

    def node() -> str:
        found = ids.next(f"{key}.n")
        graph.nodes[found] = Node(found, "", 0.0, 0.0)
        return found

    def link(link_id: str, start: str, finish: str) -> None:
        graph.links[link_id] = Link(link_id, start, finish, INNER_M, item=key)
        laid.links.append(link_id)

    for port, passages in ports.items():
        here = laid.nodes[port] = node()
        toe = ids.next(f"{key}.leg") if len(passages) > 1 else ""
        for index in range(len(passages) - 1, 0, -1):
            link(toe, here, here := node())
            normal = links[passages[0]] if index == 1 else ids.next(f"{key}.leg")
            letter = next(letters)
            points = ids.claim(key + letter) if letter else key
            legs = toe, normal, links[passages[index]]
            graph.points[points] = Points(
                PointsId(points), name + letter, "", CircuitId(""), here, *legs, junction.throw_s or USUAL_THROW_S
            )
            for before in passages[:index]:
                laid.lies[frozenset(before)].append((points, Lie.NORMAL))
            laid.lies[frozenset(passages[index])].append((points, Lie.REVERSE))
            ends[passages[index]].append(here)
            toe = normal
        ends[passages[0]].append(here)
    for passage, link_id in links.items():
        link(link_id, *ends[passage])
    crossing = (pair for pair in combinations(junction.passages, 2) if set(pair[0]).isdisjoint(pair[1]))
    if pair := next(crossing, None):
        graph.diamonds.append((links[pair[0]], links[pair[1]]))
    return laid
