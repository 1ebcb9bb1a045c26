"""The result of `meetpass compare`: in the terminal, as tables, and as a chart."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import ceil, floor
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from ars.day.outputs import write_table
from ars.studies.comparing import CONFIDENCE, Estimate, Pairing, Score, estimate, lateness_s, pairing
from ctc.base.text import counted
from ui.charts.drawing import FULL, PAPER, Canvas
from ui.charts.scales import round_step
from ui.charts.surface import Box, Pen
from ui.charts.svg import Svg

FILES = RUNS, POLICIES, DIFFERENCES, CHART = "runs.csv", "policies.csv", "differences.csv", "comparison.svg"
LEFT, RIGHT, ROW, MARGIN = 130, FULL - 130, 38, 16


class _Row(NamedTuple):
    name: str
    values: list[float]


def _policies(found: Sequence[Score]) -> list[str]:
    return list(dict.fromkeys(each.policy for each in found))


def _pairings(found: Sequence[Score]) -> list[Pairing]:
    return [pairing(found, policy, baseline) for baseline, policy in combinations(_policies(found), 2)]


def _means(found: Sequence[Score]) -> Iterator[tuple[str, Estimate, float, float, int]]:
    for policy in _policies(found):
        days = [each for each in found if each.policy == policy]
        shares = fmean(day.within_60_s for day in days), fmean(day.within_300_s for day in days)
        yield policy, estimate(lateness_s(found, policy)), *shares, max(day.worst_s for day in days)


def _words(figure: Estimate, sign: str = "") -> str:
    return f"{figure.mean:{sign}.1f}{'' if figure.margin is None else f' ± {figure.margin:.1f}'} s"


def summed_up(found: Sequence[Score]) -> str:
    days = len(found) // len(_policies(found))
    lines = [f"{'Policy':<10}{'Weighted lateness':>20}{'Within 60 s':>14}{'Within 300 s':>14}{'Worst':>10}"]
    lines += [f"{p:<10}{_words(late):>20}{a:>14.1%}{b:>14.1%}{worst:>8,} s" for p, late, a, b, worst in _means(found)]
    if pairings := _pairings(found):
        lines += ["", f"{'Day by day':<20}{'Difference':>18}{'Share':>9}{'Better':>8}{'Worse':>7}"]
    for each in pairings:
        name, share = f"{each.policy} - {each.baseline}", "" if each.share is None else f"{each.share:+.1%}"
        mean_s, margin_s = each.difference_s
        doubt = "" if margin_s is not None and abs(mean_s) > margin_s else "  may be chance"
        lines.append(f"{name:<20}{_words(each.difference_s, '+'):>18}{share:>9}{each.better:>8}{each.worse:>7}{doubt}")
    interval = (
        f"± is the {CONFIDENCE:.0%} confidence interval of a mean." if days > 1 else "It takes two to judge chance."
    )
    return "\n".join([*lines, "", f"{counted(days, 'day')}. {interval}"])


def write_comparison(found: Sequence[Score], railway: str, folder: Path) -> None:
    def cells(*figures: float | None) -> list[float | None]:
        return [None if figure is None else round(figure, 4) for figure in figures]

    write_table(folder / RUNS, ("day", *Score._fields[1:]), found)
    write_table(
        folder / POLICIES,
        ("policy", "weighted_lateness_s", "margin_s", "within_60_s", "within_300_s", "worst_s"),
        ((policy, *cells(*late, *rest)) for policy, late, *rest in _means(found)),
    )
    write_table(
        folder / DIFFERENCES,
        ("policy", "baseline", "difference_s", "margin_s", "share", "days_better", "days_worse"),
        ((p.policy, p.baseline, *cells(*p.difference_s, p.share), p.better, p.worse) for p in _pairings(found)),
    )
    (folder / CHART).write_text(_chart(found, railway), encoding="utf-8")


def _chart(found: Sequence[Score], railway: str) -> str:
    canvas, days = Canvas(FULL, PAPER), {policy: lateness_s(found, policy) for policy in _policies(found)}
    mean = f"Mean, with {CONFIDENCE:.0%} interval"
    canvas.heading(f"{railway}: weighted lateness, in seconds", [("One day", PAPER.plain), (mean, PAPER.primary)])
    y = _plot(canvas, 30, [_Row(*item) for item in days.items()], "")
    if pairs := list(combinations(days, 2)):
        canvas.heading("Difference on the same day, in seconds (below zero is better)", top=y + 9)
        rows = [_Row(f"{b} − {a}", [new - old for old, new in zip(days[a], days[b], strict=True)]) for a, b in pairs]
        y = _plot(canvas, y + 39, rows, "+")
    svg, whole = Svg(), Box(0, 0, FULL, y).grown(MARGIN)
    svg.box(whole, "#ffffff")
    canvas.chart(y).draw(svg)
    return svg.document(whole, railway)


def _plot(canvas: Canvas, top: float, rows: Sequence[_Row], sign: str) -> float:
    """A dot for each day, on an axis that has zero. Returns where it ends."""
    figures = [estimate(row.values) for row in rows]
    ends = [mean + side * (margin or 0) for mean, margin in figures for side in (-1, 1)]
    ticks = _ticks([0, *ends, *(value for row in rows for value in row.values)])
    bottom = top + ROW * len(rows)

    def x(value: float) -> float:
        return LEFT + (RIGHT - LEFT) * (value - ticks[0]) / (ticks[-1] - ticks[0])

    for tick in ticks:
        canvas.line([(x(tick), top), (x(tick), bottom)], Pen(PAPER.rule if tick else PAPER.faint))
        canvas.text(x(tick), bottom + 14, f"{tick:g}", 10, PAPER.faint, "middle")
    for index, (row, figure) in enumerate(zip(rows, figures, strict=True)):
        y, margin = top + ROW * index, figure.margin or 0
        canvas.text(0, y + 23, row.name, 12, room=LEFT - 8)
        for day, value in enumerate(row.values):
            canvas.box(Box(x(value) - 2.5, y + 5 + 4 * (day % 3), 5, 5), PAPER.plain, 2.5)
        canvas.line([(x(figure.mean - margin), y + 27), (x(figure.mean + margin), y + 27)], Pen(PAPER.primary, 2))
        canvas.box(Box(x(figure.mean) - 1.5, y + 21, 3, 12), PAPER.primary)
        canvas.text(FULL, y + 23, _words(figure, sign), 12, anchor="end")
    return bottom + 20


def _ticks(values: Sequence[float]) -> list[float]:
    low, high = min(values), max(max(values), min(values) + 1)
    step = round_step((high - low) / 6)
    return [step * count for count in range(floor(low / step), ceil(high / step) + 1)]
