"""Automatic schematics."""

import random
from collections import defaultdict
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

from ctc.layout.drawing import schematic
from ctc.layout.elements import Link, Node, Platform, Points
from ctc.layout.graph import Post, TrackGraph


def track(*runs, platforms="", diamonds=()):
    """Each run is nodes from left to right. One that begins or ends on an earlier run makes points there.

    A run that ends in `!` joins the earlier one from the right, as a balloon does.
    """
    graph, lefts, rights = TrackGraph("test"), defaultdict(list), defaultdict(list)
    for run in runs:
        nodes = run.removesuffix("!").split()
        for start, finish in pairwise(nodes):
            key = f"{start}-{finish}"
            graph.links[key] = Link(key, start, finish, 300.0)
            rights[start].append(key)
            (rights if run.endswith("!") and finish == nodes[-1] else lefts)[finish].append(key)
        graph.nodes |= {node: Node(node, "", 0, 0) for node in nodes}
    for node in graph.nodes:
        toe, legs = sorted((lefts[node], rights[node]), key=len)
        if len(legs) == 2:
            graph.points[f"P{node}"] = Points(f"P{node}", node, "", "", node, *toe, *legs)
    graph.platforms = {link: [Platform("A", number, 150.0)] for number, link in enumerate(platforms.split(), 1)}
    graph.diamonds = list(diamonds)
    return graph


def spot(graph, node):
    return graph.nodes[node].x, graph.nodes[node].y


def shown(graph):
    return [
        sorted((spot(graph, each.start), spot(graph, each.finish))) for each in graph.links.values() if not each.hidden
    ]


def side(a, b, c):
    turn = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    return (turn > 1e-3) - (turn < -1e-3)


def crossings(graph):
    pairs = combinations(shown(graph), 2)
    return sum(side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0 for (a, b), (c, d) in pairs)


def assert_clean(graph, drawn):
    assert sum(link.length_m for link in drawn.links.values()) == pytest.approx(300 * len(graph.links))
    assert (drawn.points.keys(), drawn.signals.keys()) == (graph.points.keys(), graph.signals.keys())
    assert len({spot(drawn, node) for node in drawn.nodes}) == len(drawn.nodes)
    for (a, b), (c, d) in combinations(shown(drawn), 2):
        assert side(a, b, c) or side(a, b, d) or min(b[0], d[0]) <= max(a[0], c[0]), "two tracks lie on each other"
    for points in drawn.points.values():
        x = drawn.nodes[points.node].x
        legs = (drawn.links[leg].far_node(points.node) for leg in (points.toe, points.normal, points.reverse))
        toe, normal, reverse = (drawn.nodes[node].x - x for node in legs)
        assert toe * normal < 0 and toe * reverse < 0
    for signal in drawn.signals.values():
        assert signal.node in (drawn.links[signal.link].start, drawn.links[signal.link].finish)


def test_a_loop_lies_beside_a_straight_main_line_with_its_platform_abreast():
    graph = track("w a b c d e", "a f g d", platforms="b-c f-g")
    drawn = schematic(graph)
    assert_clean(graph, drawn)
    assert len({drawn.nodes[node].y for node in "wabcde"}) == 1
    assert abs(drawn.nodes["f"].y - drawn.nodes["b"].y) == 1
    assert [drawn.nodes[node].x for node in "fg"] == [drawn.nodes[node].x for node in "bc"]
    assert {spot(graph, node) for node in graph.nodes} == {(0, 0)}


def test_crossovers_are_diagonal_and_four_tracks_are_stacked_so_that_none_cross():
    lines = [" ".join(f"{line}{n}" for n in range(8)) for line in "acbd"]
    drawn = schematic(track(*lines, "a1 b2", "b3 c4", "c5 d6"))
    assert crossings(drawn) == 0
    assert {abs(b[1] - a[1]) / (b[0] - a[0]) for a, b in shown(drawn)} == {0, 1}


def test_the_two_roads_of_a_scissors_cross():
    assert crossings(schematic(track("a b c d", "e f g h", "b g", "f c", diamonds=[("b-g", "f-c")]))) == 1


@pytest.mark.parametrize("runs", [("a b c d a",), ("a b c d", "d e f b!"), ("a b c d e", "b f g", "g h d!")])
def test_a_ring_a_balloon_or_a_triangle_is_broken_in_one_place(runs):
    graph = track(*runs)
    drawn = schematic(graph)
    assert_clean(graph, drawn)
    assert sum(link.hidden for link in drawn.links.values()) == 1


def test_a_turnout_keeps_the_hand_that_it_has_on_the_ground():
    for below in (1, -1):
        graph = track("a b c", "b d")
        for node, (x, y) in zip("abcd", ((0, 0), (50, 0), (90, 0), (90, 3 * below)), strict=True):
            graph.nodes[node] = Node(node, "", x, y)
        drawn = schematic(graph)
        assert drawn.nodes["d"].y - drawn.nodes["c"].y == below


@pytest.mark.parametrize("seed", range(25))
def test_any_yard_is_drawn_cleanly(seed):
    chance = random.Random(seed)
    lines = range(chance.randint(1, 4))
    runs = [" ".join(f"{line}.{n}" for n in range(14)) for line in lines]
    free = [(n, line) for line in lines for n in range(1, 13)]
    chance.shuffle(free)
    for index in range(chance.randint(1, 5)):
        (n, one), (m, other) = sorted((free.pop(), free.pop()))
        ways = [f"{one}.{n} s{index}", f"s{index} {one}.{n}", f"{one}.{n} s{index} t{index} {other}.{m}"]
        runs.append(chance.choice(ways[: 2 + (n < m)] + [f"{one}.{n} {other}.{m}"] * (n < m and one != other)))
    graph = track(*runs)
    for n, line in free[:2]:
        graph.signals[f"S{n}.{line}"] = Post(f"S{n}.{line}", "S", f"{line}.{n}", f"{line}.{n}-{line}.{n + 1}")
    for link in chance.sample(list(graph.links.values()), 6):
        graph.links[link.id] = replace(link, start=link.finish, finish=link.start)
    assert_clean(graph, schematic(graph))
