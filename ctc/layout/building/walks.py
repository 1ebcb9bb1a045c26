"""Follows the track from each signal to the next: as a route table states, or every way that the track allows."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from ctc.layout.building.topology import Pass, Settings, Topology
from ctc.layout.elements import Lie, Route
from ctc.layout.graph import Post, StatedRoute

MOST_STEPS = 200_000
SHORTEST_LINE_M = 500.0  # One circuit that is shorter lies within an interlocking, and needs no direction.


class Walk(NamedTuple):
    """It ends at the signal `exit`, or else where the track does. `flank` are points that it does not run over."""

    entrance: Post
    exit: Post | None
    passes: tuple[Pass, ...]
    points: Settings
    flank: Settings = ()
    stated: StatedRoute | None = None


class NoWalk(Exception):
    """The arguments are the element and the cause."""


def stated_walk(topology: Topology, route: StatedRoute) -> Walk:
    graph, where, lies = topology.graph, f"route {route.name}", dict(route.points)
    if (entrance := graph.signals.get(route.entrance)) is None:
        raise NoWalk(where, f"there is no signal {route.entrance}")
    if unknown := [key for key in lies if key not in graph.points]:
        raise NoWalk(where, f"there are no points {unknown[0]}")
    passes, points = [topology.leaving(entrance.node, entrance.link)], list[tuple[str, Lie]]()
    while True:
        post, onward = topology.signal_after(passes[-1]), topology.onward(passes[-1])
        if (post and post.id == route.exit) or (not onward and passes[-1].far == route.exit):
            break
        ways = [way for way in onward if all(lies.get(key, lie) is lie for key, lie in way[1])]
        if not ways or len(passes) > len(graph.links):
            raise NoWalk(where, f"with its points so, the track does not lead to {route.exit}")
        passes.append(ways[0][0])
        points += ways[0][1]
    if _comes_back(topology, passes):
        raise NoWalk(where, "it comes back to a circuit that it has left, so it could not be released in sections")
    flank = tuple(setting for setting in route.points if setting not in points)
    return Walk(entrance, post, tuple(passes), tuple(points), flank, route)


def stated_route(route: Route, topology: Topology) -> StatedRoute:
    """What must be stated for a route to be built again as it is."""
    way = topology.leaving((post := topology.graph.signals[route.entrance]).node, post.link)
    while not route.exit and (onward := topology.onward(way)):
        way = next(each for each, lies in onward if set(lies) <= set(route.points))
    return StatedRoute(route.id, route.name, route.entrance, route.exit or way.far, route.points, route.max_kmh)


def derived_walks(topology: Topology, entrance: Post) -> list[Walk]:
    """The most direct to each exit, and the alternative that has least in common with it."""
    links, found, by_exit = topology.graph.links, [], walks_by_exit(topology, entrance)
    if not topology.graph.lines:
        right_way = ([walk for walk in walks if not _wrong_way(topology, walk)] for walks in by_exit)
        by_exit = list(filter(None, right_way)) or by_exit
    for direct, *others in by_exit:
        found.append(direct)
        if others:
            used = {links[each.link].circuit for each in direct.passes}
            found.append(min(others, key=lambda walk: len(used & {links[each.link].circuit for each in walk.passes})))
    return [walk._replace(flank=_flank(topology, walk)) for walk in found] if topology.graph.flank_protection else found


def walks_by_exit(topology: Topology, entrance: Post) -> list[list[Walk]]:
    """All that the track allows. Of those to one exit, the most direct comes first."""

    def indirectness(walk: Walk) -> tuple[int, int, float]:
        lengths_m = lengths_in_circuits(topology, walk.passes)
        return _turnouts(walk), len(lengths_m), round(sum(lengths_m.values()), 3)

    by_exit: dict[str, list[Walk]] = defaultdict(list)
    for walk in _every_walk(topology, entrance):
        if not topology.paired or _can_lie(topology, walk.points):
            by_exit[walk.passes[-1].link].append(walk)
    return [sorted(walks, key=indirectness) if len(walks) > 1 else walks for walks in by_exit.values()]


def lengths_in_circuits(topology: Topology, passes: Iterable[Pass]) -> dict[str, float]:
    links, lengths_m = topology.graph.links, dict[str, float]()
    for each in passes:
        link = links[each.link]
        lengths_m[link.circuit] = lengths_m.get(link.circuit, 0.0) + link.length_m
    return {circuit: round(length_m, 6) for circuit, length_m in lengths_m.items()}


def _every_walk(topology: Topology, entrance: Post) -> Iterator[Walk]:
    links, signalled = topology.graph.links, topology.signalled
    first = topology.leaving(entrance.node, entrance.link)
    # No route can lead back to where its own train waits.
    barred = links[topology.onward(first.back)[0][0].link].circuit, links[first.link].circuit
    stack: list[tuple[tuple[Pass, ...], Settings, tuple[str, ...]]] = [((first,), (), barred)]
    for _ in range(MOST_STEPS):
        if not stack:
            return
        passes, points, circuits = stack.pop()
        last = passes[-1]
        post = topology.signal_after(last) if last.far in signalled else None
        if post or not (onward := topology.onward(last)):
            yield Walk(entrance, post, passes, points)
            continue
        for way, lies in onward:
            beyond = links[way.link].circuit
            if beyond not in circuits:
                stack.append(((*passes, way), points + lies, (*circuits, beyond)))
            # It can come back to a link that it has run over only through points that it has run over.
            elif beyond == circuits[-1] and not (lies and points and lies[0][0] in dict(points)):
                stack.append(((*passes, way), points + lies, circuits))
    raise NoWalk(f"signal {entrance.name}", "too many paths lead on from it; divide the throat with more signals")


def _wrong_way(topology: Topology, walk: Walk) -> bool:
    """Whether it passes the back of a signal onto a line that has no signal for it at the far end."""
    plain_m, automatic = None, False
    for each in walk.passes[1:]:
        if each.near in topology.points_at:
            if automatic or (plain_m or 0) >= SHORTEST_LINE_M:
                return True
            plain_m = None
        elif behind := topology.signal_after(each.back):
            plain_m, automatic = plain_m or 0.0, automatic or behind.automatic
        if plain_m is not None:
            plain_m += topology.graph.links[each.link].length_m
    return automatic and walk.passes[-1].far in topology.graph.boundaries


def _can_lie(topology: Topology, settings: Settings) -> bool:
    lies = dict(settings)
    return all(lies.get(topology.paired.get(key, key), lie) is lie for key, lie in settings)


def _turnouts(walk: Walk) -> int:
    return sum(lie is Lie.REVERSE for _, lie in walk.points)


def _comes_back(topology: Topology, passes: list[Pass]) -> bool:
    circuits = [circuit for circuit, _ in groupby(topology.graph.links[each.link].circuit for each in passes)]
    return len(set(circuits)) < len(circuits)


def _flank(topology: Topology, walk: Walk) -> Settings:
    """Down each leg that it does not take, the first points that could turn a movement away, short of any signal."""
    found: dict[str, Lie] = {}
    for key, lie in walk.points:
        points = topology.graph.points[key]
        way = topology.leaving(points.node, points.reverse if lie is Lie.NORMAL else points.normal)
        while way.far not in topology.signalled and len(onward := topology.onward(way)) == 1:
            way, lies = onward[0]
            if lies:
                found.setdefault(lies[0][0], Lie.REVERSE if lies[0][1] is Lie.NORMAL else Lie.NORMAL)
                break
    flank: Settings = ()
    for setting in found.items():
        if setting[0] not in dict(walk.points) and _can_lie(topology, (*walk.points, *flank, setting)):
            flank += (setting,)
    return flank


def overlap(topology: Topology, walk: Walk) -> tuple[str, ...]:
    """The circuits beyond its exit, as far as that signal asks. The next signal ends it, and so do facing points."""
    if walk.exit is None or not walk.exit.overlap_m:
        return ()
    links, way, left_m = topology.graph.links, topology.leaving(walk.exit.node, walk.exit.link), walk.exit.overlap_m
    circuits = [links[way.link].circuit]
    while (left_m := left_m - links[way.link].length_m) > 0 and not topology.signal_after(way):
        if len(onward := topology.onward(way)) != 1:
            break
        way = onward[0][0]
        circuits.append(links[way.link].circuit)
    own = {links[each.link].circuit for each in walk.passes}
    return tuple(circuit for circuit in dict.fromkeys(circuits) if circuit not in own)
