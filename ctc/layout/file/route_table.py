"""Reads a place's route table. What a route locks always comes from the track; the table must agree with it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ctc.layout.building.parts import Parts
from ctc.layout.building.routes import Signalling
from ctc.layout.building.topology import Topology
from ctc.layout.building.walks import NoWalk, derived_walks, walks_by_exit
from ctc.layout.elements import Lie, Route, RouteId, Signal, SignalKind
from ctc.layout.file.mistakes import Mistakes, unknown
from ctc.layout.file.schema import PlaceRow, RouteRow
from ctc.layout.ids import element_id, local_part, track_id
from ctc.layout.layout import Layout

MOST_WAYS = 2000


def settings(route: Route, parts: Parts | Layout) -> tuple[str, ...]:
    """The points of a route as its table writes them."""
    return tuple(parts.points[points].name + ("N" if lie is Lie.NORMAL else "R") for points, lie in route.points)


def read_routes(
    row: PlaceRow, topology: Topology, parts: Parts, signalling: Signalling, mistakes: Mistakes
) -> list[Route]:
    signals = {each.name: parts.signals[element_id(row.code, each.name)] for each in row.signals}
    paths: dict[str, list[Route]] = {}
    routes = []
    for name, signal in signals.items():
        post = topology.graph.signals[signal.id]
        try:
            if row.routes is None:
                routes += [route for route in signalling.routes(derived_walks(topology, post)) if route.circuits]
                continue
            walks = [walk for found in walks_by_exit(topology, post) for walk in found]
        except NoWalk as error:
            mistakes.add(f"place {row.code}, signal {name}", error.args[1], spoils=[row.code])
            return []
        found = (signalling.route(walk, "", signalling.name(walk)) for walk in walks)
        paths[name] = sorted((each for each in found if each and each.circuits), key=lambda r: (len(r.name), r.name))

    for route in routes:
        mistakes.claim(route.id, f"place {row.code}, route {route.name}", spoils=[row.code])
    seen: dict[tuple[str, ...], str] = {}
    for stated in row.routes or ():
        name = stated.name or f"{stated.entrance}-{stated.to}"
        key, where = element_id(row.code, name), f"place {row.code}, route {name}"
        path = _path_of(stated, paths, parts)
        if isinstance(path, str):
            mistakes.add(where, path, spoils=[row.code])
        elif mistakes.claim(key, where, spoils=[row.code]):
            if (first := seen.setdefault((path.entrance, *path.links), name)) != name:
                mistakes.add(where, f"runs over the same track as route {first}")
            routes.append(replace(path, id=RouteId(key), name=name, max_kmh=stated.max_kmh))
            if stated.address:
                parts.addresses[key] = stated.address
    if row.code not in mistakes.spoiled:
        _check_reach(row, signals, routes, parts, mistakes)
    return routes


def _path_of(row: RouteRow, paths: Mapping[str, Sequence[Route]], parts: Parts) -> Route | str:
    """The path that a row describes, or why there is none."""
    if row.entrance not in paths:
        return unknown("signal", row.entrance, paths)
    candidates = [path for path in paths[row.entrance] if path.name == f"{row.entrance}-{row.to}"]
    if not candidates:
        exits = dict.fromkeys(path.name.removeprefix(f"{row.entrance}-") for path in paths[row.entrance])
        return f"no track leads from signal {row.entrance} to {row.to}; it leads to {', '.join(exits) or 'nothing'}"

    def differences(path: Route) -> list[str]:
        found = []
        circuits = [local_part(path.place, circuit) for circuit in path.circuits]
        for kind, stated, real in (("points", row.points, settings(path, parts)), ("circuits", row.circuits, circuits)):
            if stated is not None and sorted(stated) != sorted(real):
                found.append(f"{kind} {' '.join(real) or 'none'}, but the route states {' '.join(stated) or 'none'}")
        return found

    def distance(path: Route) -> tuple[int, int]:
        return len(differences(path)), len(set(row.points or ()) ^ set(settings(path, parts)) if row.points else ())

    nearest = min(candidates, key=distance)
    if wrong := differences(nearest):
        return f"the track runs over {'; and over '.join(wrong)}"
    return nearest


def _check_reach(
    row: PlaceRow,
    signals: Mapping[str, Signal],
    routes: Sequence[Route],
    parts: Parts,
    mistakes: Mistakes,
) -> None:
    """Every signal leads somewhere, every track and line can be reached, and tracks and lines alternate."""

    def wrong(where: str, cause: str) -> None:
        mistakes.add(f"place {row.code}, {where}", cause, spoils=[row.code])

    leaving = defaultdict(list)
    for route in routes:
        leaving[route.entrance].append(route)
    # How many ways lead from each signal to each segment. Signals further on come first, so theirs are known.
    ways: dict[str | None, Counter[str]] = defaultdict(Counter)
    for signal in sorted(signals.values(), key=lambda s: parts.nodes[s.node or ""].x * (-1 if s.forward else 1)):
        where = f"signal {signal.name}"
        for route in leaving[signal.id]:
            ways[signal.id].update([route.onto] if route.onto else ways[route.exit])
        beyond, other = (parts.tracks, "line") if signal.kind is SignalKind.HOME else (parts.lines, "track")
        if not leaving[signal.id]:
            wrong(where, "no route leaves it; a route needs a circuit of its own, and a signal, track or line beyond")
        elif ways[signal.id].total() > MOST_WAYS:
            wrong(where, f"more than {MOST_WAYS} ways lead on from it, which is the limit")
            return
        elif strays := [segment for segment in ways[signal.id] if segment not in beyond]:
            rule = "a home signal must lead to station tracks, and a starting signal to lines"
            wrong(where, f"leads to {other} {strays[0]}, but {rule}")

    reached = {route.onto or route.exit for route in routes}
    tracks = [parts.tracks[track_id(row.code, track.number)] for track in row.tracks]
    for track in tracks:
        if track.id not in reached and signals:
            wrong(f"track {track.number}", "no route reaches it")
    at_tracks = {signal for track in tracks for signal in (track.signal_a, track.signal_b)}
    entered = {(route.onto, route.onto_forward) for route in routes}
    line_behind = {line.blocks[at].circuit: line for line in parts.lines.values() for at in (0, -1)}
    for signal in signals.values():
        if line := line_behind.get(signal.rear):
            if (line.id, bool(line.start and line.start.home == signal.id)) not in entered:
                wrong(f"line {line.id}", "no route leads onto it")
        elif signal.id not in reached and signal.id not in at_tracks:
            wrong(f"signal {signal.name}", "no route reaches it")
