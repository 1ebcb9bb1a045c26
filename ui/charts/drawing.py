"""A chart of a fixed size, which is drawn once and can then be shown on any surface."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ctc.base.text import Text
from ui.charts.surface import Anchor, Box, Pen, Point, Surface

FULL, GAP = 720, 24
HALF = (FULL - GAP) // 2


@dataclass(frozen=True, slots=True)
class Palette:
    """Primary and knock-on delay differ in lightness as well as hue. `heat` runs from on time to very late."""

    ink: str
    faint: str
    rule: str
    card: str
    primary: str
    knock_on: str
    regained: str
    plain: str
    heat: tuple[str, ...]


PAPER = Palette(
    *("#1c2733", "#66727f", "#dde2e8", "#f2f5f8", "#c2432d", "#f0ad4e", "#3a9a84", "#3c6e9f"),
    heat=("#e6f0ee", "#fdebc4", "#f8c777", "#ec9352", "#c2432d"),
)
SCREEN = Palette(
    *("#d3d9e0", "#8a95a3", "#303945", "#1c222a", "#e8634e", "#f0bd5a", "#4fb39b", "#5b93c9"),
    heat=("#1d2f30", "#51492c", "#80602b", "#a85a30", "#d04a37"),
)


class Spot(NamedTuple):
    """A part of a chart, and whatever is behind it."""

    box: Box
    tip: str
    leads_to: object


class Chart(NamedTuple):
    width: float
    height: float
    marks: Sequence[Callable[[Surface], None]] = ()
    spots: Sequence[Spot] = ()

    def draw(self, surface: Surface) -> None:
        for mark in self.marks:
            mark(surface)


class Canvas(Surface):
    """A surface that keeps what is drawn on it, to make a `Chart`."""

    def __init__(self, width: float, palette: Palette, render: Callable[[Text], str] = str) -> None:
        super().__init__(render)
        self.width, self.palette = width, palette
        self._marks: list[Callable[[Surface], None]] = []
        self._spots: list[Spot] = []

    def box(self, box: Box, colour: str | None, radius: float = 0, edge: Pen | None = None) -> None:
        self._marks.append(lambda surface: surface.box(box, colour, radius, edge))

    def line(self, points: Sequence[Point], pen: Pen) -> None:
        self._marks.append(lambda surface: surface.line(points, pen))

    def text(
        self,
        x: float,
        y: float,
        words: str,
        size: int = 11,
        colour: str = "",
        anchor: Anchor = "start",
        *,
        bold: bool = False,
        angle: float = 0,
        room: float = FULL,
    ) -> None:
        words, colour = self.shortened(words, size, room), colour or self.palette.ink
        self._marks.append(lambda surface: surface.text(x, y, words, size, colour, anchor, bold=bold, angle=angle))

    def clip(self, box: Box | None) -> None:
        self._marks.append(lambda surface: surface.clip(box))

    def heading(self, title: str, legend: Sequence[tuple[str, str]] = (), top: float = 0) -> None:
        x = self.width
        for words, colour in reversed(legend):
            x -= self.width_of(words, 10) + 2
            self.text(x, top + 15, words, 10, self.palette.faint)
            self.box(Box(x - 13, top + 7, 9, 9), colour, 2)
            x -= 22
        self.text(0, top + 15, title, 13, bold=True, room=x)
        self.line([(0, top + 23.5), (self.width, top + 23.5)], Pen(self.palette.rule))

    def spot(self, box: Box, tip: str, leads_to: object) -> None:
        self._spots.append(Spot(box, tip, leads_to))

    def chart(self, height: float) -> Chart:
        return Chart(self.width, height, self._marks, self._spots)
