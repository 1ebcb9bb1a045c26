"""Reads the [[track]] tables of version 2: runs of nodes and links, in the order in which a train meets them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, pairwise

from ctc.layout.elements import Circuit, CircuitId, Link, Node, Platform, Points, PointsId
from ctc.layout.file import graph_schema as rows
from ctc.layout.file.graph_ids import link_between, node_under, owner, short_name
from ctc.layout.file.graph_schema import LINK_KEYS, NODE_KEYS, Entry
from ctc.layout.file.mistakes import Mistakes, unknown
from ctc.layout.file.positions import Gap, spaced
from ctc.layout.graph import Post, TrackGraph
from ctc.model.railway import PlaceKind

_BARE = Entry()


@dataclass
class _Run:
    """`links[i]` joins `nodes[i]` to `nodes[i + 1]`. A node that is written elsewhere has no entry in `own`."""

    row: rows.Track
    title: str
    nodes: list[str] = field(default_factory=list)
    own: dict[int, tuple[Entry, str]] = field(default_factory=dict)
    stated: list[tuple[Entry, str]] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)


class Runs:
    """`node_called` has every name by which a node can be joined: its own, and those of its points and signals."""

    def __init__(self, document: rows.GraphDocument, graph: TrackGraph, mistakes: Mistakes) -> None:
        self._document, self._graph, self._mistakes = document, graph, mistakes
        self.node_called: dict[str, str] = {}
        self.links_at: dict[str, list[Link]] = defaultdict(list)
        self._diamonds: dict[str, list[str]] = defaultdict(list)
        self._where: dict[str, str] = {}
        self._taken: dict[str, set[int]] = defaultdict(set)
        self.whole = True

    def read(self) -> None:
        runs = [self._nodes(row, index) for index, row in enumerate(self._document.track, 1)]
        joined = [run for run in runs if self._join(run)]
        # With a link missing, the points and signals near it would look wrong too.
        self.whole &= len(joined) == len(runs)
        for run in joined:
            self._links(run)
        if not self.whole:
            return
        self._place(runs)
        for run in runs:
            for index in run.own:
                self._equip(run, index)
        self._pair_points()
        for node in self._graph.boundaries:
            self._time_at_boundary(node)
        for name, links in self._diamonds.items():
            if len(set(links)) != 2 or len(links) != 2:
                self._mistakes.add(f"diamond {name}", f"must be named by two links, not {len(set(links))}")
            else:
                self._graph.diamonds.append((links[0], links[1]))

    def named(self, row: rows.Named, where: str) -> tuple[str, str, str]:
        """The id, name and place of a new element."""
        places = self._graph.places
        self._mistakes.claim(row.id, where)
        name = short_name(row.id, places) if row.name is None else row.name
        return row.id, name, self._owner(row.id, row.place, where)

    def _owner(self, element: str, stated: str | None, where: str) -> str:
        if stated:
            self._known_place(stated, where)
        return owner(element, self._graph.places) if stated is None else stated

    def _known_place(self, code: str, where: str) -> bool:
        if code not in self._graph.places:
            self._mistakes.add(where, unknown("place", code, self._graph.places))
        return code in self._graph.places

    def _nodes(self, row: rows.Track, number: int) -> _Run:
        run = _Run(row, f"track {row.name or f'no. {number}'}")

        def add(entry: Entry, where: str) -> None:
            things = [_id(each) for each in (entry.facing, entry.trailing, entry.signal, entry.back_signal) if each]
            nameless = f"{row.name or f'track{number}'}.{len(run.nodes) + 1}"
            node = entry.node or (node_under(things[0]) if things else nameless)
            if node in self.node_called:
                self._broken(
                    where,
                    f"{entry.node or (*things, node)[0]} is written twice; to join it, give only its name in quotes",
                )
            else:
                self._mistakes.claim(node, where)
            self.node_called |= dict.fromkeys((node, *things), node)
            self._where[node] = where
            run.own[len(run.nodes)] = entry, where
            run.nodes.append(node)

        for index, item in enumerate(row.run, 1):
            where = f"{run.title}, entry {index}"
            entry = Entry(length_m=item) if isinstance(item, float) else item
            if isinstance(entry, Entry):
                self._check_keys(entry, where)
            if isinstance(entry, Entry) and entry.length_m is not None:
                if len(run.nodes) == len(run.stated):
                    add(_BARE, where)
                run.stated.append((entry, where))
                continue
            if len(run.nodes) > len(run.stated):
                self._broken(where, "follows another node; put the length of the track between them")
                run.stated.append((Entry(length_m=1), where))
            if isinstance(entry, str):
                run.nodes.append(entry)
            else:
                add(entry, where)
        if not run.stated:
            self._broken(run.title, "its run needs at least one length of track")
        elif len(run.nodes) == len(run.stated):
            add(_BARE, run.stated[-1][1])
        return run

    def _check_keys(self, entry: Entry, where: str) -> None:
        is_link = entry.length_m is not None
        if strays := [
            key for key in (NODE_KEYS if is_link else LINK_KEYS) if getattr(entry, key) != getattr(_BARE, key)
        ]:
            kinds = "a node, and length_m makes this a link" if is_link else "a link, which needs length_m"
            self._broken(where, f"{strays[0]} is a key of {kinds}")

    def _broken(self, where: str, cause: str) -> None:
        self._mistakes.add(where, cause)
        self.whole = False

    def _join(self, run: _Run) -> bool:
        missing = [name for name in run.nodes if name not in self.node_called]
        for name in missing:
            self._mistakes.add(run.title, unknown("node, points or signal", name, self.node_called))
        if not missing:
            run.nodes = [name if index in run.own else self.node_called[name] for index, name in enumerate(run.nodes)]
        return not missing

    def _links(self, run: _Run) -> None:
        graph, row = self._graph, run.row
        for ends, (entry, where) in zip(pairwise(run.nodes), run.stated, strict=True):
            start, finish = ends[::-1] if entry.reversed else ends
            if start == finish:
                self._broken(where, "leads back to the node that it leaves; divide a loop into two lengths or more")
            key = entry.link or link_between(start, finish, graph.places)
            if not entry.link and key in graph.links:
                key = f"{key}.{len(self.links_at[start]) + 1}"
            if self.whole and not self._mistakes.claim(key, where):
                self.whole = False
            kmh, back_kmh, gradient = row.max_kmh or self._document.max_kmh, row.back_kmh, row.gradient
            if entry.reversed:
                kmh, back_kmh, gradient = back_kmh or kmh, back_kmh and kmh, -gradient
            graph.links[key] = link = Link(
                *(key, start, finish, entry.length_m or 0.0, entry.circuit or row.circuit or ""),
                max_kmh=entry.max_kmh or kmh,
                back_kmh=entry.back_kmh or (None if entry.max_kmh else back_kmh),
                gradient=gradient if entry.gradient is None else entry.gradient,
                item=entry.item,
                hidden=entry.hidden,
            )
            run.links.append(link)
            self.links_at[start].append(link)
            self.links_at[finish].append(link)
            if link.circuit and link.circuit not in graph.circuits:
                key, name, place = self.named(rows.Named(link.circuit), f"circuit {link.circuit}")
                graph.circuits[key] = Circuit(CircuitId(key), name, place)
            if entry.platform:
                graph.platforms[key] = list(self._platforms(entry, link, where))
            for name in (entry.diamond,) if isinstance(entry.diamond, str) else entry.diamond:
                self._diamonds[name].append(key)

    def _platforms(self, entry: Entry, link: Link, where: str) -> Iterator[Platform]:
        for row in entry.platform if isinstance(entry.platform, tuple) else (entry.platform,):
            if isinstance(row, str):
                code, _, number = row.rpartition(":")
                row = rows.Platform(code, int(number))
            at_m = link.length_m / 2 if row.at_m is None else row.at_m
            if at_m > link.length_m:
                self._mistakes.add(where, f"its platform is at {at_m:g} m, but it is only {link.length_m:g} m long")
            if self._known_place(row.place, where):
                usual = self._graph.places[row.place].kind in (PlaceKind.STATION, PlaceKind.HALT)
                yield Platform(
                    row.place, row.number, at_m, row.name, usual if row.passengers is None else row.passengers
                )

    def _place(self, runs: Sequence[_Run]) -> None:
        """A file with no positions at all is left for its reader to draw."""
        entries = {run.nodes[index]: (entry, run.row) for run in runs for index, (entry, _) in run.own.items()}
        xs = {node: entry.x for node, (entry, _) in entries.items() if entry.x is not None}
        ys = {n: y for n, (entry, row) in entries.items() if (y := row.y if entry.y is None else entry.y) is not None}
        drawn = bool(xs)
        xs, ys = (spaced(known, (gap for run in runs for gap in _gaps(run, known))) for known in (xs, ys))
        unplaced = [node for node in entries if drawn and (node not in xs or node not in ys)]
        ends = {node for run in runs for node in (run.nodes[0], run.nodes[-1])}
        for node in [node for node in unplaced if node in ends] or unplaced:
            cause = f"needs {'x' if node not in xs else 'y'}, since no node on both sides of it has one"
            self._mistakes.add(self._where[node], cause)
        for node, (entry, _) in entries.items():
            place = self._owner(node, entry.place, self._where[node])
            self._graph.nodes[node] = Node(node, place, xs.get(node, 0.0), ys.get(node, 0.0) if drawn else 0.0)

    def _equip(self, run: _Run, index: int) -> None:
        (entry, where), node = run.own[index], run.nodes[index]
        meeting = self.links_at[node]
        behind = run.links[index - 1] if index else None
        ahead = run.links[index] if index < len(run.links) else None
        if run.nodes[0] == run.nodes[-1] == node:
            behind, ahead = run.links[-1], run.links[0]
        elif len(meeting) == 2:
            other = meeting[meeting[0] in (behind, ahead)]
            behind, ahead = behind or other, ahead or other

        if len(meeting) > 3:
            self._mistakes.add(where, f"{len(meeting)} links meet here; a diamond is two links with no node")
        elif entry.facing and entry.trailing:
            self._mistakes.add(where, "points are either facing or trailing")
        elif points := entry.facing or entry.trailing:
            self._points(points, node, *((behind, ahead) if entry.facing else (ahead, behind)))
        elif len(meeting) == 3:
            self._mistakes.add(where, "three links meet here, so it needs facing or trailing points")
        for signal, into in ((entry.signal, ahead), (entry.back_signal, behind)):
            if signal:
                self._signal(rows.Signal(signal) if isinstance(signal, str) else signal, entry, node, into)
        if entry.boundary and self._known_place(entry.boundary, where):
            if len(meeting) == 1:
                self._graph.boundaries[node] = entry.boundary
            else:
                self._mistakes.add(where, "a boundary must be where the track ends")

    def _points(self, stated: str | rows.Points, node: str, toe: Link | None, normal: Link | None) -> None:
        row = rows.Points(stated) if isinstance(stated, str) else stated
        where, meeting = f"points {row.id}", self.links_at[node]
        key, name, place = self.named(row, where)
        if not (toe and normal):
            self._mistakes.add(where, "write them in the run that passes through them when they lie normal")
        elif len(meeting) < 3:
            self._mistakes.add(where, f'have no reverse leg; begin or end another run with "{row.id}"')
        elif len({link.circuit for link in meeting}) > 1:
            self._mistakes.add(where, "their three links must be in one circuit, or they could move under a train")
        else:
            (reverse,) = (link for link in meeting if link not in (toe, normal))
            legs = toe.id, normal.id, reverse.id
            self._graph.points[key] = Points(
                PointsId(key),
                name,
                place,
                CircuitId(toe.circuit),
                node,
                *legs,
                row.throw_s,
                PointsId(row.pair) if row.pair else None,
            )

    def _pair_points(self) -> None:
        points = self._graph.points
        for key, pair in [(each.id, each.pair) for each in points.values() if each.pair]:
            if pair == key:
                self._mistakes.add(f"points {key}", "cannot be their own pair")
            elif pair in points and points[pair].pair not in (None, key):
                self._mistakes.add(f"points {key}", f"their pair {pair} is paired with {points[pair].pair}")
            elif pair in points:
                points[pair] = replace(points[pair], pair=key)
            elif pair not in self.node_called or pair in self._graph.signals or pair in self._graph.nodes:
                self._mistakes.add(f"points {key}", unknown("pair of points", pair, points))

    def _signal(self, row: rows.Signal, entry: Entry, node: str, into: Link | None) -> None:
        where = f"signal {row.id}"
        key, name, place = self.named(row, where)
        if len(self.links_at[node]) > 2:
            self._mistakes.add(where, "cannot stand on points; put a length of track between them")
        elif into is None:
            self._mistakes.add(where, "no track leads on from it; `signal` reads along its run, and `back_signal` back")
        overlap_m = self._document.overlap_m if row.overlap_m is None else row.overlap_m
        automatic = row.automatic or entry.automatic
        self._graph.signals[key] = Post(key, name, node, into.id if into else "", automatic, overlap_m, place)

    def _time_at_boundary(self, node: str) -> None:
        """Unless the file says where, trains are timed in the middle of the last length of track, or of what is
        left of it beyond another platform.
        """
        graph, code = self._graph, self._graph.boundaries[node]
        last = link = self.links_at[node][0]
        others_m = [each.at_m for each in graph.platforms.get(last.id, ())]
        if last.start == node:
            at_m = min(others_m, default=last.length_m) / 2
        else:
            at_m = (max(others_m, default=0) + last.length_m) / 2
        while all(platform.place != code for platform in graph.platforms.get(link.id, ())):
            node = link.far_node(node)
            if len(meeting := self.links_at[node]) != 2:
                taken = self._numbers(code)
                number = next(number for number in count(1) if number not in taken)
                taken.add(number)
                graph.platforms.setdefault(last.id, []).append(Platform(code, number, at_m, "", False))
                return
            link = meeting[meeting[0] is link]

    def _numbers(self, code: str) -> set[int]:
        if not self._taken:
            for platform in (each for found in self._graph.platforms.values() for each in found):
                self._taken[platform.place].add(platform.number)
        return self._taken[code]


def _id(stated: str | rows.Named) -> str:
    return stated if isinstance(stated, str) else stated.id


def _gaps(run: _Run, known: dict[str, float]) -> Iterator[Gap]:
    fixed = [index for index, node in enumerate(run.nodes) if node in known or index not in run.own]
    for first, last in pairwise(fixed):
        if last > first + 1:
            yield run.nodes[first : last + 1], [link.length_m for link in run.links[first:last]]
