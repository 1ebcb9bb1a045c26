"""A chart of lines that fills whatever width it is given, while its lettering keeps its size."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ui.web.markup import Content, Tag, Words, h

LABEL_PERCENT = 4


class Scale(NamedTuple):
    """From the left or the top, to the right or the bottom."""

    first: float
    last: float
    ticks: Sequence[tuple[float, Words]]

    def percent(self, value: float) -> float:
        return round(100 * (value - self.first) / ((self.last - self.first) or 1), 2)


class Trace(NamedTuple):
    """A point that is None breaks the line. The `label` is written on its first slope that has room."""

    style: str
    points: Sequence[tuple[float, float] | None]
    label: Words = ""


def chart(style: str, title: Words, across: Scale, down: Scale, traces: Iterable[Trace]) -> Tag:
    lines: list[Content] = [h("path.rule", d=f"M{across.percent(x)} 0v100") for x, _ in across.ticks]
    lines += [h("path.rule", d=f"M0 {down.percent(y)}h100") for y, _ in down.ticks]
    words = [h("text.below", text, x=f"{across.percent(x)}%", y="100%", dy=18) for x, text in across.ticks]
    words += [h("text.beside", text, x=-8, y=f"{down.percent(y)}%", dy=4) for y, text in down.ticks]
    labels: list[tuple[float, float]] = []
    for trace in traces:
        points = [point and (across.percent(point[0]), down.percent(point[1])) for point in trace.points]
        steps = (f"{'L' if before else 'M'}{at[0]} {at[1]}" for before, at in pairwise([None, *points]) if at)
        lines.append(h(f"path.trace.{trace.style}", d="".join(steps)))
        slopes = (((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in pairwise(points) if a and b and a[1] != b[1])
        free = (at for at in slopes if 2 < at[0] < 98 and not any(_overlap(at, other) for other in labels))
        if trace.label and (inside := next(free, None)):
            labels.append(inside)
            words.append(h(f"text.label.{trace.style}", trace.label, x=f"{inside[0]:.1f}%", y=f"{inside[1]:.1f}%"))
    stretched = h("svg", lines, viewBox="0 0 100 100", preserveAspectRatio="none")
    return h(f"figure.chart.{style}", h("svg", stretched, words, role="img", aria_label=title))


def _overlap(one: tuple[float, float], other: tuple[float, float]) -> bool:
    return max(abs(one[0] - other[0]), abs(one[1] - other[1])) < LABEL_PERCENT
