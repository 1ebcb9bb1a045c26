"""Reads one place's track plan, and checks that trains could run over it.

Track always runs from left to right, end A to end B. That tells a signal's rear from its front, and rules out loops.
"""

from __future__ import annotations

import re
from collections import defaultdict

from ctc.layout.elements import Circuit, CircuitId, Link, Node, Points, PointsId, SegmentId, SignalId, SignalKind, Track
from ctc.layout.file.mistakes import Mistakes, unknown
from ctc.layout.file.schema import CircuitRow, PlaceKind, PlaceRow, PointsRow, SignalRow, TrackRow
from ctc.layout.graph import Post, TrackGraph
from ctc.layout.ids import element_id, link_id, local_part, points_id, track_id
from ctc.model.railway import End

MOST_LINKS = 2000
# A route is named for its signal and its exit: track T2, line B1 (the top one at end B), or another signal.
EXIT_NAME = re.compile(r"[TAB]\d+")


class TrackPlan:
    """`outermost` has the signals with no track behind them, each with the end that it reads towards."""

    def __init__(self, row: PlaceRow, graph: TrackGraph, mistakes: Mistakes) -> None:
        self._row, self._code, self._graph, self._mistakes = row, row.code, graph, mistakes
        self._nodes: dict[str, Node] = {}
        self._links_in: dict[str, list[Link]] = {}
        # The links on the A side and the B side of each node.
        self._beside: dict[tuple[str, End], list[Link]] = defaultdict(list)
        self._signal_at: dict[tuple[str, End], str] = {}
        self.outermost: dict[str, End] = {}

    def read(self) -> None:
        row = self._row
        if not row.tracks:
            self._wrong("", "a station or signal place needs at least one track")
        if sum(len(circuit.links) for circuit in row.circuits) > MOST_LINKS:
            self._wrong("", f"has more than {MOST_LINKS} links, which is the limit")
            return
        for node in row.nodes:
            if self._claim(element_id(self._code, node.name), f"node {node.name}"):
                self._nodes[node.name] = Node(element_id(self._code, node.name), self._code, node.x, node.y)
        self._graph.nodes |= {node.id: node for node in self._nodes.values()}
        for circuit in row.circuits:
            self._read_circuit(circuit)
        # With a link missing, every joint, signal and track near it would look wrong too.
        joined = self._sound
        if joined:
            self._check_joints()
            self._check_crossings()
        for points in row.points:
            if self._known(f"points {points.name}", points.node, points.normal, points.reverse) and joined:
                self._read_points(points)
        before = len(self._mistakes.problems)
        for signal in row.signals:
            if self._known(f"signal {signal.name}", signal.node) and joined:
                self._read_signal(signal)
        signalled = len(self._mistakes.problems) == before
        for track in row.tracks:
            if track.circuit not in self._links_in:
                self._wrong(f"track {track.number}", unknown("circuit", track.circuit, self._links_in))
            elif joined:
                self._read_track(track, signalled)

    def _read_circuit(self, row: CircuitRow) -> None:
        circuit, where = (
            Circuit(CircuitId(element_id(self._code, row.name)), row.name, self._code, row.max_kmh),
            f"circuit {row.name}",
        )
        if not self._claim(circuit.id, where, row.address):
            return
        self._graph.circuits[circuit.id] = circuit
        self._links_in[row.name] = []
        if not row.links:
            self._wrong(where, "has no links")
        for first, second, length_m in row.links:
            if not self._known(where, first, second):
                continue
            left, right = sorted((self._nodes[first], self._nodes[second]), key=lambda node: node.x)
            link = Link(link_id(self._code, left.id, right.id), left.id, right.id, length_m, circuit.id)
            if left.x == right.x:
                self._wrong(
                    where, f"nodes {first} and {second} have the same x, so their link runs towards neither end"
                )
            elif self._claim(link.id, f"link {self._title(link)}"):
                self._graph.links[link.id] = link
                self._links_in[row.name].append(link)
                self._beside[left.id, End.B].append(link)
                self._beside[right.id, End.A].append(link)

    def _check_joints(self) -> None:
        with_points = {row.node for row in self._row.points}
        for name, node in self._nodes.items():
            sides = sorted(len(self._beside[node.id, end]) for end in End)
            if sides == [0, 0]:
                self._wrong(f"node {name}", "no link uses it")
            elif sum(sides) > 3:
                self._wrong(
                    f"node {name}", f"{sum(sides)} links meet here; for a diamond, cross two links with no node"
                )
            elif sides[0] == 0 and sides[1] > 1:
                self._wrong(
                    f"node {name}", "all its links lead the same way, so no train could pass from one to another"
                )
            elif sides == [1, 2] and name not in with_points:
                self._wrong(f"node {name}", "three links meet here, but no points stand here")

    def _check_crossings(self) -> None:
        """Only a shared circuit keeps two trains off a diamond at once."""
        nodes = self._graph.nodes
        links = sorted((link for found in self._links_in.values() for link in found), key=lambda k: nodes[k.start].x)
        for index, link in enumerate(links):
            for other in links[index + 1 :]:
                if nodes[other.start].x > nodes[link.finish].x:
                    break
                apart = link.circuit != other.circuit and not {link.start, link.finish} & {other.start, other.finish}
                if apart and self._meet(link, other):
                    cause = f"crosses link {self._title(other)}; both links of a diamond must be in one circuit"
                    self._wrong(f"link {self._title(link)}", cause)

    def _meet(self, link: Link, other: Link) -> bool:
        nodes = self._graph.nodes

        def height(of: Link, x: float) -> float:
            left, right = nodes[of.start], nodes[of.finish]
            return left.y + (right.y - left.y) * (x - left.x) / (right.x - left.x)

        shared = nodes[other.start].x, min(nodes[link.finish].x, nodes[other.finish].x)
        first, last = (height(link, x) - height(other, x) for x in shared)
        return first * last <= 0

    def _read_points(self, row: PointsRow) -> None:
        where, node = f"points {row.name}", self._nodes[row.node].id
        toes, legs = sorted((self._beside[node, end] for end in End), key=len)
        if (len(toes), len(legs)) != (1, 2):
            self._wrong(where, f"points need one link on one side of node {row.node} and two on the other")
            return
        leg_to = {local_part(self._code, leg.finish if leg.start == node else leg.start): leg.id for leg in legs}
        if {row.normal, row.reverse} != set(leg_to):
            self._wrong(where, f"its legs lead to {' and '.join(leg_to)}: one is normal, and the other reverse")
        elif len({link.circuit for link in (*toes, *legs)}) > 1:
            self._wrong(where, "its three links must be in one circuit, or it could move under a train")
        elif sum(other.node == row.node for other in self._row.points) > 1:
            self._wrong(where, f"other points also stand at node {row.node}")
        elif self._claim(key := points_id(self._code, row.name), where, row.address):
            self._graph.points[key] = Points(
                PointsId(key),
                row.name,
                self._code,
                CircuitId(toes[0].circuit),
                node,
                toes[0].id,
                leg_to[row.normal],
                leg_to[row.reverse],
                row.throw_s,
            )

    def _read_signal(self, row: SignalRow) -> None:
        where, node, key = f"signal {row.name}", self._nodes[row.node].id, element_id(self._code, row.name)
        behind, ahead = self._beside[node, row.towards.other], self._beside[node, row.towards]
        if not ahead:
            self._wrong(where, f"no track leads on from node {row.node} towards end {row.towards}")
        elif len(behind) > 1 or len(ahead) > 1 or (behind and behind[0].circuit == ahead[0].circuit):
            self._wrong(where, f"node {row.node} is not at a boundary between two circuits")
        elif (node, row.towards) in self._signal_at:
            self._wrong(where, f"another signal at node {row.node} already reads towards end {row.towards}")
        elif EXIT_NAME.fullmatch(row.name):
            self._wrong(where, "names such as T1, A1 and B1 are kept for the tracks and lines that routes lead to")
        elif self._claim(key, where, row.address):
            post = Post(key, row.name, node, ahead[0].id, place=self._code, kind=SignalKind(row.kind))
            self._graph.signals[key] = post
            if not behind:
                self.outermost[key] = row.towards
            self._signal_at[node, row.towards] = key

    def _read_track(self, row: TrackRow, signalled: bool) -> None:
        where, key, links = f"track {row.number}", track_id(self._code, row.number), self._links_in[row.circuit]
        if row.number > len(self._row.tracks):
            self._wrong(where, f"tracks must be numbered 1 to {len(self._row.tracks)}, with no gap")
        if sum(other.circuit == row.circuit for other in self._row.tracks) > 1:
            self._wrong(where, f"circuit {row.circuit} is also another track's")
        starts, finishes = {link.start for link in links}, {link.finish for link in links}
        if len(starts - finishes) != 1 or not len(starts) == len(finishes) == len(links):
            self._wrong(where, f"circuit {row.circuit} must be one unbroken length of track, with no points")
            return
        signals = {}
        for end, (node,) in ((End.A, starts - finishes), (End.B, finishes - starts)):
            signal = self._signal_at.get((node, end))
            signals[end] = SignalId(signal) if signal else None
            if signal is None and self._beside[node, end] and signalled:
                name = local_part(self._code, node)
                self._wrong(
                    where, f"track goes on beyond node {name}, so a starting signal must read towards {end} there"
                )
            elif signal and self._graph.signals[signal].kind is not SignalKind.STARTING:
                self._wrong(where, f"signal {local_part(self._code, signal)} at its end must be a starting signal")
        if self._claim(key, where, row.address):
            length_m = round(sum(link.length_m for link in links), 6)
            platform = row.platform and self._row.kind is PlaceKind.STATION
            code, ends = self._code, (signals[End.A], signals[End.B])
            self._graph.tracks[key] = Track(
                SegmentId(key), code, row.number, CircuitId(links[0].circuit), length_m, platform, *ends, code
            )

    @property
    def _sound(self) -> bool:
        return self._code not in self._mistakes.spoiled

    def _known(self, where: str, *nodes: str) -> bool:
        missing = [name for name in nodes if name not in self._nodes]
        for name in missing:
            self._wrong(where, unknown("node", name, self._nodes))
        return not missing

    def _claim(self, element: str, where: str, address: int | None = None) -> bool:
        fresh = self._mistakes.claim(element, f"place {self._code}, {where}", spoils=[self._code])
        if fresh and address:
            self._graph.addresses[element] = address
        return fresh

    def _wrong(self, where: str, cause: str) -> None:
        self._mistakes.add(f"place {self._code}, {where}".removesuffix(", "), cause, spoils=[self._code])

    def _title(self, link: Link) -> str:
        return f"{local_part(self._code, link.start)}-{local_part(self._code, link.finish)}"
