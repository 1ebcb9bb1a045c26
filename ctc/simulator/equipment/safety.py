"""Detects accidents from where trains and point blades really are. It shares no logic with the interlocking."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NoReturn

from ctc.base.text import Text, clock, say
from ctc.layout.elements import Lie, Line
from ctc.layout.layout import Layout
from ctc.layout.road import Piece
from ctc.simulator.agenda import Agenda


class UnsafeEvent(Exception):
    def __init__(self, time_s: float, text: Text) -> None:
        super().__init__(time_s, text)
        self.time_s, self.text = time_s, text

    def __str__(self) -> str:
        return f"{clock(self.time_s)} {self.text}"


class Watch:
    """`blades` has the true lie of all points, which is None while they are between the two."""

    def __init__(self, layout: Layout, agenda: Agenda, blades: Mapping[str, Lie | None]) -> None:
        self._layout, self._agenda, self._blades = layout, agenda, blades
        self.trains: dict[str, tuple[str, Piece]] = {}

    def enters(self, train: str, piece: Piece) -> None:
        name = self._layout.describe
        if other := self.trains.get(piece.circuit):
            self._fail(
                say("{train} ran into {other} on {circuit}", train=train, other=other[0], circuit=name(piece.circuit))
            )
        for points, lie in piece.route.points if piece.route else ():
            if self._blades[points] is not lie and self._layout.points[points].circuit == piece.circuit:
                if self._blades[points] is None:
                    self._fail(
                        say("{train} ran onto {points} while they were moving", train=train, points=name(points))
                    )
                self._fail(say("{train} ran onto {points}, which lay wrongly", train=train, points=name(points)))
        self.trains[piece.circuit] = train, piece

    def joins_line(self, train: str, line: Line, forward: bool) -> None:
        for block in line.blocks:
            other, piece = self.trains.get(block.circuit, ("", None))
            if piece and piece.forward != forward:
                where = self._layout.describe(line.id)
                self._fail(say("{train} and {other} oppose each other on {line}", train=train, other=other, line=where))

    def leaves(self, circuit: str) -> None:
        del self.trains[circuit]

    def passes_at_stop(self, train: str, signal: str, *, committed: bool, route_held: bool) -> None:
        name = self._layout.describe(signal)
        if not committed:
            self._fail(say("{train} passed {signal} at stop", train=train, signal=name))
        if not route_held:
            self._fail(say("{train} passed {signal} after its route was released", train=train, signal=name))

    def runs_out_of_track(self, train: str, piece: Piece) -> NoReturn:
        name = self._layout.describe(piece.signal or piece.circuit)
        if piece.signal:
            self._fail(say("{train} passed {signal} at stop", train=train, signal=name))
        self._fail(say("{train} ran through the buffer stop on {circuit}", train=train, circuit=name))

    def points_move(self, points: str) -> None:
        train, piece = self.trains.get(self._layout.points[points].circuit, ("", None))
        if piece and piece.route and points in dict(piece.route.points):
            self._fail(say("{points} moved under {train}", points=self._layout.describe(points), train=train))

    def _fail(self, text: Text) -> NoReturn:
        raise UnsafeEvent(self._agenda.now_s, text)
