"""The control table: what each route needs, and which routes it must exclude.

It is worked out from where the routes run, and not from the interlocking's checks, so that it can test those.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass

from ctc.layout.elements import Lie, Route
from ctc.layout.layout import Layout


@dataclass(frozen=True, slots=True)
class Controls:
    """`points` lie in the route, and `flank` outside it. `clear` has its circuits up to the next signal."""

    route: Route
    points: tuple[tuple[str, Lie], ...]
    flank: tuple[tuple[str, Lie], ...]
    clear: tuple[str, ...]
    conflicts: tuple[str, ...]


def control_table(layout: Layout) -> list[Controls]:
    order = {key: index for index, key in enumerate(layout.routes)}
    legs = defaultdict(list)
    for points in layout.points.values():
        legs[points.normal].append((points.id, Lie.NORMAL))
        legs[points.reverse].append((points.id, Lie.REVERSE))
    uses = {key: list(_uses(layout, route)) for key, route in layout.routes.items()}
    users: dict[Hashable, list[tuple[str, Hashable]]] = defaultdict(list)
    for key, found in uses.items():
        for thing, way in found:
            users[thing].append((key, way))
    table = []
    for key, route in layout.routes.items():
        rivals = {other for thing, way in uses[key] for other, other_way in users[thing] if other_way != way}
        run_over = tuple(setting for link in route.links for setting in legs[link])
        flank = tuple(each for each in route.points if each not in run_over)
        conflicts = tuple(sorted(rivals, key=order.__getitem__))
        table.append(Controls(route, run_over, flank, circuits_run_over(layout, route), conflicts))
    return table


def circuits_run_over(layout: Layout, route: Route) -> tuple[str, ...]:
    """As far as the next signal."""
    ahead = layout.circuits_of(route.onto) if route.onto else []
    if line := layout.lines.get(route.onto or ""):
        ahead = [block.circuit for block in line.sections(route.onto_forward)[0]]
    return tuple(dict.fromkeys((*(layout.links[link].circuit for link in route.links), *ahead)))


def _uses(layout: Layout, route: Route) -> Iterator[tuple[Hashable, Hashable]]:
    """Each thing that it needs, and the way in which it does. Routes may share a thing only in the same way."""
    yield ("signal", route.entrance), route.id
    for link in route.links:
        yield ("link", link), route.id
        yield ("circuit", layout.links[link].circuit), route.id
    for points, lie in route.points:
        yield ("points", points), lie
    if track := layout.tracks.get(route.onto or ""):
        yield ("circuit", track.circuit), route.id
    elif route.onto:
        yield ("line", route.onto), route.onto_forward


def unused(layout: Layout) -> Iterator[tuple[str, str]]:
    """Equipment that is safe, but of no use to any train: each element, and why."""
    run_over = {link for route in layout.routes.values() for link in route.links}
    entered = {route.onto for route in layout.routes.values()}
    for signal in layout.signals.values():
        if signal.controlled and signal.id not in layout.routes_from:
            yield signal.id, "no route begins there"
    for points in layout.points.values():
        if idle := [lie for lie, leg in zip(Lie, (points.normal, points.reverse), strict=True) if leg not in run_over]:
            yield points.id, "no route runs over them" + f" {idle[0]}" * (len(idle) == 1)
    for track in layout.tracks.values():
        if track.station and track.id not in entered:
            yield track.id, "no route leads there"
