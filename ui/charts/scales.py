"""Round figures for the marks along an axis."""

from __future__ import annotations

from math import ceil, floor, log10

TIME_STEPS_S = (1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 86_400)


def round_step(least: float) -> float:
    """1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def clock_step_s(least_s: float) -> int:
    """A step that falls on round times of day."""
    return next((step_s for step_s in TIME_STEPS_S if step_s >= least_s), ceil(least_s / 86_400) * 86_400)


def multiples(step: float, least: float, most: float) -> list[float]:
    return [index * step for index in range(ceil(least / step - 1e-9), floor(most / step + 1e-9) + 1)]
