"""Folds chains into strips, much as words are set in lines, and finds the zoom at which they fill a viewport."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import floor

CHAIN_SPACING = 36.0
STRIP_SPACING = 6.0
ZOOM_STEP = 0.025
# A fold breaks the line for the eye: twice the strips must buy a third more zoom.
FOLD_COST = 0.4


@dataclass(frozen=True, slots=True)
class Measure:
    """The room that a station takes. `top` and `bottom` are from a level that is common to its chain.

    `joined` is the gap to the next station. `opening` and `closing` replace the gaps where a strip begins or ends.
    """

    width: float
    joined: float
    opening: float
    closing: float
    top: float
    bottom: float


@dataclass(frozen=True, slots=True)
class Run:
    """The stations of a chain from `first` up to but not including `stop`, side by side."""

    chain: int
    first: int
    stop: int
    width: float
    top: float
    bottom: float


@dataclass(frozen=True, slots=True)
class Strip:
    runs: tuple[Run, ...]

    @property
    def width(self) -> float:
        return sum(run.width for run in self.runs) + CHAIN_SPACING * (len(self.runs) - 1)

    @property
    def height(self) -> float:
        return max(run.bottom - run.top for run in self.runs) + STRIP_SPACING


def fold(chains: Sequence[Sequence[Measure]], width: float) -> list[Strip]:
    """As few strips as will do, of even lengths. Only a lone station can make a strip wider than `width`."""
    strips: list[Strip] = []
    after_whole_chain = False
    for number, chain in enumerate(chains):
        runs = _even_runs(number, chain, width)
        whole = len(runs) == 1
        if whole and after_whole_chain and strips[-1].width + CHAIN_SPACING + runs[0].width <= width:
            strips[-1] = Strip((*strips[-1].runs, *runs))
        else:
            strips += [Strip((run,)) for run in runs]
        after_whole_chain = whole
    return strips


def fit(
    chains: Sequence[Sequence[Measure]], width: float, height: float, least_zoom: float, most_zoom: float
) -> tuple[float, list[Strip]]:
    """The best zoom that shows everything. If none does, the strips suit the width and have to be scrolled."""
    fitting = []
    least_area = sum(measure.width * (measure.bottom - measure.top) for chain in chains for measure in chain)
    for step in range(floor((most_zoom - least_zoom) / ZOOM_STEP + 1e-6) + 1):
        zoom = least_zoom + step * ZOOM_STEP
        if least_area * zoom**2 > width * height:
            break
        strips = fold(chains, width / zoom)
        if sum(s.height for s in strips) * zoom <= height and all(s.width * zoom <= width for s in strips):
            fitting.append((zoom, strips))
    if not fitting:
        folds = ((zoom, fold(chains, width / zoom)) for zoom in (max(least_zoom, min(1.0, most_zoom)), least_zoom))
        fitting = [(zoom, strips) for zoom, strips in folds if all(strip.width * zoom <= width for strip in strips)]
    best = max(fitting, key=lambda found: found[0] / len(found[1]) ** FOLD_COST, default=None)
    return best or (least_zoom, fold(chains, width / least_zoom))


def extent(strips: Sequence[Strip]) -> tuple[float, float]:
    return max(strip.width for strip in strips), sum(strip.height for strip in strips)


def _even_runs(number: int, chain: Sequence[Measure], width: float) -> list[Run]:
    starts = list(accumulate((measure.width + measure.joined for measure in chain), initial=0.0))

    def span(first: int, stop: int) -> float:
        last = chain[stop - 1]
        return chain[first].opening + starts[stop] - starts[first] - last.joined + last.closing

    # For each number of stations set so far: the strips used, their unevenness, and where the last one began.
    best = [(0, 0.0, 0)]
    for stop in range(1, len(chain) + 1):
        options = []
        for first in range(stop - 1, -1, -1):
            if span(first, stop) <= width or first == stop - 1:
                options.append((best[first][0] + 1, best[first][1] + span(first, stop) ** 2, first))
            elif starts[stop - 1] - starts[first] > width:
                break
        best.append(min(options))

    runs, stop = [], len(chain)
    while stop:
        first = best[stop][2]
        top, bottom = min(m.top for m in chain[first:stop]), max(m.bottom for m in chain[first:stop])
        runs.append(Run(number, first, stop, span(first, stop), top, bottom))
        stop = first
    return runs[::-1]
