"""Draws a chart as SVG Tiny, which browsers and Qt both show, so that each chart is drawn once for every medium."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from unicodedata import east_asian_width

from ui.reports.content import Chart, Spot
from ui.reports.frames import Selection

FONTS = (
    "Segoe UI",
    "Helvetica Neue",
    "Liberation Sans",
    "Arial",
    "Noto Sans CJK TC",
    "Microsoft JhengHei",
    "PingFang TC",
)
FULL, GAP = 720, 24
HALF = (FULL - GAP) // 2
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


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


def width_of(words: str, size: float) -> float:
    """An estimate on the wide side, since the font is whichever the reader has."""
    return size * sum(1 if east_asian_width(letter) in "WF" else 0.56 for letter in words)


def shortened(words: str, size: float, room: float) -> str:
    if width_of(words, size) <= room:
        return words
    words = words[: int(room / size * 2)]
    while words and width_of(f"{words}…", size) > room:
        words = words[:-1]
    return f"{words}…"


class Canvas:
    def __init__(self, width: float, palette: Palette) -> None:
        self.width, self.palette = width, palette
        self._parts: list[str] = []
        self._spots: list[Spot] = []

    def box(self, x: float, y: float, width: float, height: float, colour: str, radius: float = 0) -> None:
        if width > 0 and height > 0:
            self._parts.append(f'<rect {_place(x, y, width, height)} rx="{radius}" fill="{colour}"/>')

    def line(self, points: Iterable[tuple[float, float]], colour: str, width: float = 1) -> None:
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        self._parts.append(
            f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round"/>'
        )

    def text(
        self,
        x: float,
        y: float,
        words: str,
        size: float = 11,
        colour: str = "",
        anchor: str = "start",
        *,
        bold: bool = False,
        room: float = FULL,
    ) -> None:
        weight = ' font-weight="bold"' if bold else ""
        self._parts.append(
            f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size}" fill="{colour or self.palette.ink}" '
            f'text-anchor="{anchor}"{weight}>{_plain(shortened(words, size, room))}</text>'
        )

    def heading(self, title: str, legend: Sequence[tuple[str, str]] = ()) -> None:
        x = self.width
        for words, colour in reversed(legend):
            x -= width_of(words, 10) + 2
            self.text(x, 15, words, 10, self.palette.faint)
            self.box(x - 13, 7, 9, 9, colour, 2)
            x -= 22
        self.text(0, 15, title, 13, bold=True, room=x)
        self.line([(0, 23.5), (self.width, 23.5)], self.palette.rule)

    def spot(self, x: float, y: float, width: float, height: float, tip: str, leads_to: Selection) -> None:
        self._spots.append(Spot(x, y, width, height, tip, leads_to))
        self._parts.append(f'<rect {_place(x, y, width, height)} fill-opacity="0"><title>{_plain(tip)}</title></rect>')

    def chart(self, height: float) -> Chart:
        """It names no font, because Qt takes a list of them for one name. Each medium sets `FONTS` around it."""
        head = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width} {height}">'
        return Chart(f"{head}{''.join(self._parts)}</svg>", self.width, height, self._spots)


def _place(x: float, y: float, width: float, height: float) -> str:
    return f'x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"'


def _plain(words: str) -> str:
    return escape(_NOT_IN_XML.sub(" ", words))
