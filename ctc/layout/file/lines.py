"""Reads the running lines, and checks them against the sections."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from ctc.base.text import counted
from ctc.layout.building.parts import windows_along
from ctc.layout.building.stretches import Stretch, stretches
from ctc.layout.elements import Block, Circuit, CircuitId, Line, LineEnd, SegmentId, SignalId, SignalKind
from ctc.layout.file.mistakes import Mistakes, unknown
from ctc.layout.file.schema import LineRow
from ctc.layout.graph import TrackGraph
from ctc.layout.ids import element_id, line_id
from ctc.model.railway import End, Railway


@dataclass(frozen=True, slots=True)
class StatedLine:
    id: str
    row: LineRow
    stretch: Stretch


class Lines:
    """Lines get their halts and speeds later, from `distances`, once routes show how far off the platforms are."""

    def __init__(self, railway: Railway, graph: TrackGraph, outermost: dict[str, End], mistakes: Mistakes) -> None:
        self._railway, self._graph, self._mistakes = railway, graph, mistakes
        self._unjoined = outermost

    def read(self, rows: Sequence[LineRow]) -> list[StatedLine]:
        joined = stretches(self._railway)
        along = {stretch.places: stretch for stretch in joined}
        along |= {stretch.places[::-1]: Stretch(stretch.places[::-1], stretch.sections[::-1]) for stretch in joined}
        stated: dict[tuple[tuple[str, ...], int], StatedLine] = {}
        for row in rows:
            key = row.id or line_id(row.places[:1] + row.places[-1:], row.number)
            stretch = along.get(row.places)
            if stretch is None:
                self._wrong(key, row, self._why_no_stretch(row, joined))
            elif row.number > stretch.tracks:
                self._wrong(key, row, f"its sections have {stretch.tracks} track(s), so there is no line {row.number}")
            elif any((row.places[::-1], number) in stated for number in range(1, stretch.tracks + 1)):
                self._wrong(key, row, "must list its places in the same order as the line beside it")
            elif (row.places, row.number) in stated:
                self._wrong(key, row, "is defined twice")
            elif self._claim(key, f"line {key}", row, row.address):
                stated[row.places, row.number] = line = StatedLine(key, row, stretch)
                self._read_line(line)
        if len(stated) == len(rows):
            for stretch in joined:
                for number in range(1, stretch.tracks + 1):
                    if (stretch.places, number) not in stated and (stretch.places[::-1], number) not in stated:
                        cause = f"needs a [[line]] with number = {number}"
                        self._mistakes.add(f"section {'-'.join(stretch.places)}", cause, spoils=stretch.places)
        for signal in (self._graph.signals[key] for key in self._unjoined):
            if signal.place not in self._mistakes.spoiled:
                cause = "has no track behind it, and no line names it as from_home or to_home"
                self._mistakes.add(f"place {signal.place}, signal {signal.name}", cause, spoils=[signal.place])
        return [line for line in stated.values() if line.id in self._graph.lines]

    def _why_no_stretch(self, row: LineRow, joined: Sequence[Stretch]) -> str:
        for code in row.places:
            if code not in self._railway.places:
                return unknown("place", code, self._railway.places)
        cause = "places must follow the sections from one controlled place to the next, with every halt between"
        for stretch in joined:
            if row.places and {row.places[0], row.places[-1]} <= set(stretch.places):
                return f"{cause}: {', '.join(stretch.places)}"
        return cause

    def _read_line(self, stated: StatedLine) -> None:
        key, row, stretch = stated.id, stated.row, stated.stretch
        if not row.blocks:
            if not self._mistakes.spoiled.issuperset(row.places):
                self._wrong(key, row, "needs at least one block")
            return
        before = len(self._mistakes.problems)
        blocks = tuple(self._read_block(stated, index) for index in range(len(row.blocks)))
        start = self._read_end(stated, "from_home", row.places[0], stretch.start_end)
        finish = self._read_end(stated, "to_home", row.places[-1], stretch.finish_end)
        if len(self._mistakes.problems) == before and (start or finish):
            length_m = sum(block.length_m for block in blocks)
            speeds = row.speeds or ((0.0, stretch.sections[0].max_kmh), (length_m, stretch.sections[-1].max_kmh))
            self._graph.lines[key] = Line(
                SegmentId(key), row.number, stretch.tracks, start, finish, row.places, blocks, (), speeds
            )
        if row.windows is not None and sum(row.windows) != len(blocks):
            covered = counted(sum(row.windows), "block")
            self._mistakes.add(f"line {key}", f"its windows cover {covered}, but it has {len(blocks)}")
        elif row.windows:
            spans = pairwise(accumulate(row.windows, initial=0))
            self._graph.windows |= windows_along(key, [tuple(b.circuit for b in blocks[i:j]) for i, j in spans])

    def _read_block(self, stated: StatedLine, index: int) -> Block:
        line, row = stated.row, stated.row.blocks[index]
        if owner := self._owner(stated, row.circuit, "circuit", row.address):
            self._graph.circuits[row.circuit] = Circuit(CircuitId(row.circuit), owner[1], owner[0], row.max_kmh)
        for word, signal, address, behind in (
            ("forward", row.forward, row.forward_address, index - 1),
            ("backward", row.backward, row.backward_address, index + 1),
        ):
            inside = 0 <= behind < len(line.blocks)
            if inside and signal is None:
                self._wrong(stated.id, line, f"block {row.circuit} needs a {word} signal to protect it")
            elif signal and not inside:
                cause = f"block {row.circuit} takes no {word} signal, since trains enter it by a starting route"
                self._wrong(stated.id, line, cause)
            elif signal:
                self._owner(stated, signal, "signal", address)
        forward, backward = (SignalId(signal) if signal else None for signal in (row.forward, row.backward))
        return Block(CircuitId(row.circuit), row.length_m, forward, backward)

    def _owner(self, stated: StatedLine, element: str, kind: str, address: int | None) -> tuple[str, str] | None:
        """The place and name of a new circuit or signal on a line."""
        place, _, name = element.rpartition(":")
        ends = [code for code in (stated.row.places[0], stated.row.places[-1]) if self._railway.places[code].controlled]
        if place not in ends:
            self._wrong(stated.id, stated.row, f"{kind} {element} must belong to {' or '.join(ends)}")
        elif self._claim(element, f"line {stated.id}, {kind} {element}", stated.row, address):
            return place, name
        return None

    def _read_end(self, stated: StatedLine, key: str, place: str, end: End) -> LineEnd | None:
        name: str | None = getattr(stated.row, key)
        signal = self._graph.signals.get(element_id(place, name or ""))
        if not self._railway.places[place].controlled:
            cause = name and f"{place} is a halt, so leave out {key}"
        elif name is None:
            cause = f"{key} must name its home signal at {place}"
        elif signal is None:
            known = (each.name for each in self._graph.signals.values() if each.place == place)
            cause = None if place in self._mistakes.spoiled else unknown(f"signal at {place} named", name, known)
        elif signal.id not in self._unjoined:
            cause = f"signal {name} at {place} already has track or another line behind it"
        elif signal.kind is not SignalKind.HOME or self._unjoined[signal.id] is end:
            cause = f"it meets {place} at end {end}, so {name} must be a home signal that reads towards {end.other}"
        else:
            del self._unjoined[signal.id]
            return LineEnd(place, end, signal.node, SignalId(signal.id))
        if cause:
            self._wrong(stated.id, stated.row, cause)
        return None

    def _claim(self, element: str, where: str, row: LineRow, address: int | None) -> bool:
        fresh = self._mistakes.claim(element, where, spoils=row.places)
        if fresh and address:
            self._graph.addresses[element] = address
        return fresh

    def _wrong(self, key: str, row: LineRow, cause: str) -> None:
        self._mistakes.add(f"line {key}", cause, spoils=row.places)
