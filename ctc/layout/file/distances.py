"""Checks a line's length against its sections, and places its halts and speeds along it."""

from __future__ import annotations

from dataclasses import replace
from itertools import accumulate, pairwise
from statistics import fmean

from ctc.layout.building.plans import HALT_CLEARANCE_M
from ctc.layout.elements import Line, LineEnd, Track
from ctc.layout.file.lines import StatedLine
from ctc.layout.file.mistakes import Mistakes
from ctc.layout.layout import Layout

# Platforms of real stations are staggered, so no one figure is the distance between two of them.
TOLERANCE_M = 200.0
TOLERANCE_SHARE = 0.05


def measured(stated: StatedLine, layout: Layout, mistakes: Mistakes) -> Line:
    line, row, sections = layout.lines[stated.id], stated.row, stated.stretch.sections
    where, length_m = f"line {line.id}", round(line.length_m, 6)
    before_m, after_m = _reach_m(layout, line, line.start, False), _reach_m(layout, line, line.finish, True)
    run_m, sections_m = before_m + length_m + after_m, sum(section.km for section in sections) * 1000
    if not _agree(run_m, sections_m):
        cause = (
            f"a train runs {run_m:.0f} m from platform to platform over it, but its sections make {sections_m:.0f} m"
        )
        mistakes.add(where, cause)
        return line

    scale = run_m / sections_m
    centres_m = accumulate((section.km * 1000 * scale for section in sections), initial=-before_m)
    expected = [(code, round(at_m, 3)) for code, at_m in zip(line.places, centres_m, strict=True)]
    expected = expected[bool(line.start) : -1 if line.finish else None]
    halts = tuple(expected) if row.halts is None else row.halts
    if [code for code, _ in halts] != [code for code, _ in expected]:
        mistakes.add(where, f"halts must list {', '.join(code for code, _ in expected) or 'nothing'}, in that order")
        return line
    if not _rising(0.0, *(at_m for _, at_m in halts), length_m):
        mistakes.add(where, f"its halts must lie in order between 0 and {length_m:.0f} m")
    for (code, at_m), (_, expected_m) in zip(halts, expected, strict=True):
        if abs(at_m - expected_m) > max(TOLERANCE_M, TOLERANCE_SHARE * sections_m):
            mistakes.add(where, f"halt {code} is at {at_m:.0f} m, but the sections put it at {expected_m:.0f} m")

    if row.speeds is None:
        limits_m = (*(at_m for code, at_m in halts if code in line.places[1:-1]), length_m)
        speeds = tuple((up_to_m, section.max_kmh) for up_to_m, section in zip(limits_m, sections, strict=True))
        return replace(line, halts=halts, speeds=speeds)
    if not row.speeds or not _rising(*(m for m, _ in row.speeds)) or abs(row.speeds[-1][0] - length_m) > 0.001:
        mistakes.add(where, f"speeds must be in order of distance, and the last must hold up to {length_m:.10g} m")
    return replace(line, halts=halts)


def _reach_m(layout: Layout, line: Line, end: LineEnd | None, forward: bool) -> float:
    """From the end of the line to the platform, which is behind it if the line ends at a halt."""
    if end is None:
        return -HALT_CLEARANCE_M
    return fmean(
        sum(sum(route.lengths_m) for route in way.routes) + track.length_m / 2
        for way in layout.ways_from[line.id, forward]
        if isinstance(track := layout.segments[way.target], Track)
    )


def _agree(run_m: float, sections_m: float) -> bool:
    return run_m > 0 and abs(run_m - sections_m) <= max(TOLERANCE_M, TOLERANCE_SHARE * sections_m)


def _rising(*distances_m: float) -> bool:
    return all(near_m < far_m for near_m, far_m in pairwise(distances_m))
