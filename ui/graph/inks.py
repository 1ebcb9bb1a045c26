"""The graph's colours and pens, for the screen and for paper."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPen

from ctc.model.railway import TrainClass
from ui.graph.traces import Kind
from ui.toolkit import theme


@dataclass(frozen=True, slots=True)
class Palette:
    """`ranks` has a family of colours for each rank of class, from the highest: warm is fast, and cool is slow."""

    ground: str
    margin: str
    single: str
    faint_rule: str
    rule: str
    strong_rule: str
    quiet: str
    ink: str
    bad: str
    warning: str
    ranks: tuple[tuple[str, ...], ...]


SCREEN = Palette(
    *(theme.BASE, theme.WINDOW, "#1b1a15", "#1d232b", "#2b343f", "#465362", theme.FAINT, theme.INK),
    *("#ff4d4d", theme.Tone.WARN.colour),
    (
        ("#ff9d5c", "#ff7fb6", "#ff7a70", "#dd9bff", "#d9ab8c"),
        ("#efd04f", "#c9b56a"),
        ("#62d28b", "#b4d96a"),
        ("#62b2ff", "#62d6d6"),
        ("#aab3bf",),
    ),
)
PAPER = Palette(
    *("#ffffff", "#ffffff", "#fcf7e6", "#e3e6e9", "#c0c6cc", "#858e97", "#59626b", "#111111", "#e00000", "#c77700"),
    (
        ("#e06a00", "#d11a82", "#cc1f1f", "#8431c4", "#86502a"),
        ("#a08300", "#6f6420"),
        ("#0d8a3e", "#5d8500"),
        ("#1259c3", "#00838f"),
        ("#454c55",),
    ),
)

_WIDTHS = {Kind.FORMER: 1.0, Kind.PLAN: 1.0, Kind.FORECAST: 1.4, Kind.ACTUAL: 2.2, Kind.PROPOSAL: 2.2}
_TOP_RANK_WIDTH = 1.6
_FORMER_ALPHA = 105


class Inks:
    """A colour for each name of class. A name that the railway does not list gets the lowest rank's."""

    def __init__(self, palette: Palette, classes: Iterable[TrainClass]) -> None:
        self.palette = palette
        self._colours: dict[str, str] = {}
        self._top: set[str] = set()
        self._pens: dict[tuple[str, Kind], QPen] = {}
        used = Counter[int]()
        for each in sorted(classes, key=lambda each: each.rank):
            if each.name not in self._colours:
                rank = min(max(each.rank, 1), len(palette.ranks))
                family = palette.ranks[rank - 1]
                self._colours[each.name] = family[used[rank] % len(family)]
                used[rank] += 1
                if rank == 1:
                    self._top.add(each.name)

    def in_order(self, names: Iterable[str]) -> list[str]:
        wanted = set(names)
        return [name for name in self._colours if name in wanted] + sorted(wanted - self._colours.keys())

    def colour(self, class_name: str) -> QColor:
        return QColor(self._colours.get(class_name, self.palette.ranks[-1][0]))

    def pen(self, class_name: str, kind: Kind = Kind.PLAN) -> QPen:
        if (class_name, kind) not in self._pens:
            colour = QColor(self.palette.ink) if kind is Kind.PROPOSAL else self.colour(class_name)
            if kind is Kind.FORMER:
                colour.setAlpha(_FORMER_ALPHA)
            pen = QPen(colour, _TOP_RANK_WIDTH if kind is Kind.PLAN and class_name in self._top else _WIDTHS[kind])
            pen.setCapStyle(Qt.PenCapStyle.FlatCap)
            if kind in (Kind.FORECAST, Kind.PROPOSAL):
                pen.setDashPattern([4, 2] if kind is Kind.FORECAST else [1.5, 1.5])
            self._pens[class_name, kind] = pen
        return self._pens[class_name, kind]


def font(pixels: int, *, bold: bool = False) -> QFont:
    """Sized in the drawing's own units, so that it scales with the drawing on any device."""
    made = QFont(QGuiApplication.font())
    made.setFamilies([made.family(), *theme.TRADITIONAL_FONTS])
    made.setPixelSize(pixels)
    made.setBold(bold)
    made.setStyleStrategy(theme.SEARCHABLE)
    made.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return made
