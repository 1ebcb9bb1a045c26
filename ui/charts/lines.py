"""Measurements against time, from zero up: the currents of a point machine, and the voltage of a track circuit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import groupby
from math import ceil
from typing import NamedTuple

from ctc.base.text import DAY_S, Text, clock, say
from ctc.protocols.maintenance_views import SAMPLE_S, ThrowView
from ui.charts.drawing import SCREEN
from ui.charts.scales import clock_step_s, multiples, round_step
from ui.charts.surface import MIDDLE, Box, Pen, Point, Surface

SIZE = 12
WIDTH = 1.6
PHASE_COLOURS = ("#ff9d5c", "#62d28b", "#62b2ff")

Reading = tuple[float, float | None]


class Curve(NamedTuple):
    """Its points are seconds and values. A value of None breaks the line."""

    name: Text
    pen: Pen
    points: Sequence[Reading]


class LineChart(NamedTuple):
    unit: str
    time_words: Callable[[float], str]
    curves: Sequence[Curve]

    @property
    def known(self) -> list[Point]:
        return [(at_s, value) for curve in self.curves for at_s, value in curve.points if value is not None]

    def draw(self, surface: Surface, whole: Box) -> None:
        if not (known := self.known):
            return
        area = whole.inset(4 * SIZE, 2.2 * SIZE, 2.5 * SIZE, 1.8 * SIZE)
        first_s, most = min(known)[0], max(1.0, *(value for _, value in known))
        span_s = max(1.0, max(known)[0] - first_s)
        step = round_step(most / max(1, area.height // (2.5 * SIZE)))
        top = step * ceil(most / step)

        def spot(at_s: float, value: float) -> Point:
            return area.left + (at_s - first_s) / span_s * area.width, area.bottom - value / top * area.height

        for value in multiples(step, 0, top):
            x, y = spot(first_s, value)
            surface.line([(x, y), (area.right, y)], Pen(SCREEN.rule, 0.8))
            surface.text(x - 6, y + MIDDLE * SIZE, f"{value:g} {self.unit}", SIZE, SCREEN.faint, "end")
        for at_s in multiples(clock_step_s(span_s * 6 * SIZE / max(1.0, area.width)), first_s, first_s + span_s):
            x, y = spot(at_s, 0)
            surface.line([(x, y), (x, area.top)], Pen(SCREEN.rule, 0.8))
            surface.text(x, y + 1.3 * SIZE, self.time_words(at_s), SIZE, SCREEN.faint, "middle")
        x, y = whole.left + SIZE, whole.top + SIZE
        for curve in self.curves:
            for _, run in groupby(curve.points, lambda point: point[1] is None):
                if points := [spot(at_s, value) for at_s, value in run if value is not None]:
                    surface.line(points, curve.pen)
            name = surface.worded(curve.name)
            surface.line([(x, y), (x + 16, y)], curve.pen)
            surface.text(x + 21, y + MIDDLE * SIZE, name[:1].upper() + name[1:], SIZE, curve.pen.colour)
            x += 32 + surface.width_of(name, SIZE)


def currents(throw: ThrowView) -> LineChart:
    def amps(centiamps: Sequence[int]) -> list[Reading]:
        return [(at * SAMPLE_S, value / 100) for at, value in enumerate(centiamps)]

    curves = [
        Curve(say("Phase {phase}", phase=phase), Pen(colour, WIDTH), amps(centiamps))
        for phase, colour, centiamps in zip("ABC", PHASE_COLOURS, throw.centiamps, strict=False)
    ]
    if throw.normal:
        curves.append(Curve(say("Normal throw"), Pen(SCREEN.ink, WIDTH, (4, 2)), amps(throw.normal)))
    return LineChart("A", lambda at_s: f"{at_s:g} s", curves)


def voltages(circuit: Text, volts: Sequence[Reading]) -> LineChart:
    return LineChart("V", lambda at_s: clock(at_s % DAY_S), [Curve(circuit, Pen(PHASE_COLOURS[-1], WIDTH), volts)])
