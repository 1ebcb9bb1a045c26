"""Where a line is divided into block sections."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import ceil

from ctc.layout.building.plans import HALT_CLEARANCE_M

LONGEST_BLOCK_M = 2000.0
LONGEST_DOUBLE_TRACK_BLOCK_M = 1500.0  # Trains follow each other here, so the block sets the headway.
LONGEST_UNDIVIDED_LINE_M = 1200.0
SHORTEST_BLOCK_M = 400.0
HALT_BLOCK_REACH_M = 500.0


def block_boundaries(length_m: float, halts_m: Sequence[float], tracks: int) -> list[float]:
    """Metres from the start of the line, both ends included. Each halt has a block to itself if there is room."""
    fixed = [0.0, *_around_halts(length_m, halts_m), length_m]
    boundaries = [0.0]
    for start_m, finish_m in pairwise(fixed):
        has_halt = any(start_m <= halt_m <= finish_m for halt_m in halts_m)
        longest_m = LONGEST_BLOCK_M if tracks == 1 or has_halt else LONGEST_DOUBLE_TRACK_BLOCK_M
        least = 2 if len(fixed) == 2 and length_m > LONGEST_UNDIVIDED_LINE_M else 1
        blocks = max(least, ceil((finish_m - start_m) / longest_m))
        boundaries += [float(round(start_m + (finish_m - start_m) * step / blocks)) for step in range(1, blocks)]
        boundaries.append(finish_m)
    return boundaries


def _around_halts(length_m: float, halts_m: Sequence[float]) -> list[float]:
    if not halts_m:
        return []
    cuts = []
    if halts_m[0] >= SHORTEST_BLOCK_M + HALT_CLEARANCE_M:
        cuts.append(max(SHORTEST_BLOCK_M, halts_m[0] - HALT_BLOCK_REACH_M))
    for here_m, next_m in pairwise(halts_m):
        if next_m - here_m >= 2 * HALT_BLOCK_REACH_M + 1.5 * SHORTEST_BLOCK_M:
            cuts += [here_m + HALT_BLOCK_REACH_M, next_m - HALT_BLOCK_REACH_M]
        elif next_m - here_m >= 2 * HALT_CLEARANCE_M:
            cuts.append((here_m + next_m) / 2)
    if length_m - halts_m[-1] >= SHORTEST_BLOCK_M + HALT_CLEARANCE_M:
        cuts.append(min(length_m - SHORTEST_BLOCK_M, halts_m[-1] + HALT_BLOCK_REACH_M))
    return cuts
