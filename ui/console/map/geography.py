"""Where each place goes on the map. A railway's tables have no coordinates, so its shape comes from its distances.

The method is stress majorisation (Gansner, Koren and North, 2004), begun from classical scaling: places are moved
until their distances on the map are as near as can be to their distances by rail.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import accumulate, pairwise
from math import ceil, sqrt

import numpy as np
from numpy.typing import NDArray

from ctc.model.railway import Railway

# Junctions, ends and about so many other places are solved for. The rest are spaced out between them.
MOST_SOLVED = 80
ROUNDS = 120

Spot = tuple[float, float]
Neighbours = Mapping[str, Mapping[str, float]]
Matrix = NDArray[np.float64]


def spots(railway: Railway) -> dict[str, Spot]:
    """x runs from 0 to 1 along the railway's longer axis, with its first place on the left. y is to the same scale."""
    neighbours: dict[str, dict[str, float]] = {code: {} for code in railway.places}
    for section in railway.sections:
        # The root gives a city's close stations more room than their kilometres would.
        neighbours[section.start][section.finish] = neighbours[section.finish][section.start] = sqrt(section.km)
    stretches = list(_stretches(neighbours, ceil(len(neighbours) / MOST_SOLVED)))
    inner = {code for stretch in stretches for code in stretch[1:-1]}
    index = {code: number for number, code in enumerate(code for code in neighbours if code not in inner)}
    if len(index) < 2:
        return dict.fromkeys(neighbours, (0.5, 0.0))
    along = [list(accumulate((neighbours[a][b] for a, b in pairwise(each)), initial=0.0)) for each in stretches]
    apart = np.where(np.eye(len(index)), 0.0, np.inf)
    for stretch, lengths in zip(stretches, along, strict=True):
        first, last = index[stretch[0]], index[stretch[-1]]
        apart[first, last] = apart[last, first] = min(apart[first, last], lengths[-1])
    solved = _upright(_least_stress(_by_rail(apart)))
    found = {code: solved[number] for code, number in index.items()}
    for stretch, lengths in zip(stretches, along, strict=True):
        start, finish = found[stretch[0]], found[stretch[-1]]
        found |= {code: start + (finish - start) * at / lengths[-1] for code, at in zip(stretch, lengths, strict=True)}
    return {code: (float(x), float(y)) for code, (x, y) in found.items()}


def _stretches(neighbours: Neighbours, most: int) -> Iterator[list[str]]:
    """Runs of plain line, each of up to `most` sections, which together hold every section once."""
    walked: set[frozenset[str]] = set()
    for start in sorted(neighbours, key=lambda code: len(neighbours[code]) == 2):
        for second in neighbours[start]:
            run, onwards = [start], [second]
            while len(onwards) == 1 and (section := frozenset((run[-1], onwards[0]))) not in walked:
                walked.add(section)
                run.append(onwards[0])
                onwards = [code for code in neighbours[run[-1]] if code != run[-2]]
            step = max(1, min(most, len(run) // 4))  # A short loop must keep enough corners to stay open.
            yield from (run[first : first + step + 1] for first in range(0, len(run) - 1, step))


def _by_rail(apart: Matrix) -> Matrix:
    """Floyd and Warshall's shortest paths. Parts that no rail joins are set a little way from each other."""
    for via in range(len(apart)):
        apart = np.minimum(apart, apart[:, via, None] + apart[None, via, :])
    joined = np.isfinite(apart)
    return np.where(joined, apart, max(1.0, 0.6 * apart[joined].max()))


def _least_stress(apart: Matrix) -> Matrix:
    count = len(apart)
    centring = np.eye(count) - 1 / count
    values, vectors = np.linalg.eigh(-centring @ apart**2 @ centring / 2)
    at: Matrix = vectors[:, -2:] * np.sqrt(np.maximum(values[-2:], 0))
    # Two lines between the same junctions begin on top of each other, and need a nudge to part.
    at += 1e-4 * apart.max() * np.sin(np.arange(2 * count).reshape(count, 2) ** 2)
    weights = 1 / np.where(apart > 0, apart, np.inf) ** 2
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights)
    for _ in range(ROUNDS):
        drawn = np.hypot(at[:, None, 0] - at[None, :, 0], at[:, None, 1] - at[None, :, 1])
        pulls = weights * apart / np.maximum(drawn, 1e-9)
        at = inverse @ (pulls.sum(axis=1)[:, None] * at - pulls @ at)
    return at


def _upright(at: Matrix) -> Matrix:
    at = at - at.mean(axis=0)
    at = at @ np.linalg.svd(at, full_matrices=False)[2].T
    at *= np.where(at[0] > 0, -1, 1)
    at -= at.min(axis=0)
    scaled: Matrix = at / at[:, 0].max()
    return scaled
