"""The graph's colours and pens, for the screen and for paper."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass

from ctc.model.railway import TrainClass
from ui.charts.surface import Pen, Words, faded
from ui.charts.train_graph.traces import Kind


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
    now: str
    ranks: tuple[tuple[str, ...], ...]


SCREEN = Palette(
    *("#0f1216", "#14181d", "#1b1a15", "#1d232b", "#2b343f", "#465362", "#8a95a3", "#d3d9e0"),
    *("#ff4d4d", "#f0bd5a", "#6aa9e4"),
    (
        ("#ff9d5c", "#ff5fd2", "#ff5060", "#a98bff", "#e8cfae"),
        ("#efd04f", "#9a8f45"),
        ("#62d28b", "#c2f542"),
        ("#62b2ff", "#2fe6e6"),
        ("#aab3bf",),
    ),
)
PAPER = Palette(
    *("#ffffff", "#ffffff", "#fcf7e6", "#e3e6e9", "#c0c6cc", "#858e97", "#59626b", "#111111"),
    *("#e00000", "#c77700", "#2c5a86"),
    (
        ("#e06a00", "#d11aa8", "#b8102c", "#6a31d4", "#4a2c14"),
        ("#a08300", "#6f6420"),
        ("#0d8a3e", "#5d8500"),
        ("#1259c3", "#00838f"),
        ("#454c55",),
    ),
)

_WIDTHS = {Kind.FORMER: 1.0, Kind.PLAN: 1.0, Kind.FORECAST: 1.4, Kind.ACTUAL: 2.2, Kind.PROPOSAL: 2.2}
_DASHES = {Kind.FORECAST: (4, 2), Kind.PROPOSAL: (1.5, 1.5)}
_TOP_RANK_WIDTH = 1.6
_FORMER_ALPHA = 105


class Inks:
    """A colour for each name of class. Any other name gets the lowest rank's. The `top` classes are drawn thicker."""

    def __init__(
        self,
        palette: Palette,
        colours: Mapping[str, str],
        top: Collection[str] = (),
        label: Callable[[str], Words] = str,
    ) -> None:
        self.palette, self.label = palette, label
        self._colours, self._top = colours, top
        self._pens: dict[tuple[str, Kind], Pen] = {}

    def in_order(self, names: Iterable[str]) -> list[str]:
        wanted = set(names)
        return [name for name in self._colours if name in wanted] + sorted(wanted - self._colours.keys())

    def colour(self, class_name: str) -> str:
        return self._colours.get(class_name, self.palette.ranks[-1][0])

    def pen(self, class_name: str, kind: Kind = Kind.PLAN) -> Pen:
        if (class_name, kind) not in self._pens:
            colour = self.palette.ink if kind is Kind.PROPOSAL else self.colour(class_name)
            self._pens[class_name, kind] = Pen(
                faded(colour, _FORMER_ALPHA) if kind is Kind.FORMER else colour,
                _TOP_RANK_WIDTH if kind is Kind.PLAN and class_name in self._top else _WIDTHS[kind],
                _DASHES.get(kind, ()),
            )
        return self._pens[class_name, kind]


def class_inks(palette: Palette, classes: Iterable[TrainClass], label: Callable[[str], Words] = str) -> Inks:
    colours, top, used = dict[str, str](), set[str](), Counter[int]()
    classes = sorted(classes, key=lambda each: each.rank)
    ranks = {each.rank for each in classes}
    for each in classes:
        if each.name not in colours:
            rank = min(max(each.rank, 1), len(palette.ranks))
            family = palette.ranks[rank - 1]
            if used[rank] >= len(family):  # It borrows those of the ranks that the railway does not have.
                family += tuple(c for at, other in enumerate(palette.ranks, 1) if at not in ranks for c in other)
            colours[each.name] = family[used[rank] % len(family)]
            used[rank] += 1
            if rank == 1:
                top.add(each.name)
    return Inks(palette, colours, top, label)
