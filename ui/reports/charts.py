"""The kinds of chart. They are given words and seconds, and know nothing of where those came from."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from math import ceil, floor, isnan
from typing import NamedTuple

from ui.charts.drawing import FULL, Canvas, Chart, Palette
from ui.charts.scales import round_step
from ui.charts.surface import Box, Pen, width_of
from ui.language.words import tr
from ui.reports.content import Unit
from ui.reports.frames import Selection
from ui.reports.terms import in_minutes

ROW = 21
HEAT_STEPS_S = (60, 180, 300, 600)
UNPUNCTUAL_STEPS = (0.02, 0.05, 0.1, 0.2)
Legend = Sequence[tuple[str, str]]


class Tile(NamedTuple):
    figure: str
    label: str
    colour: str
    leads_to: Selection


class Lead(NamedTuple):
    """The headline figure."""

    share: float
    target: float | None
    label: str
    remark: str


class Bar(NamedTuple):
    """`parts` are sizes with their colours, laid end to end. A negative one goes to the left."""

    label: str
    parts: Sequence[tuple[float, str]]
    figure: str
    leads_to: Selection


class Period(NamedTuple):
    label: str
    name: str
    primary_s: float
    knock_on_s: float
    regained_s: float
    punctuality: float
    leads_to: Selection


def delay_legend(palette: Palette) -> list[tuple[str, str]]:
    return [(tr("Primary"), palette.primary), (tr("Knock-on"), palette.knock_on), (tr("Regained"), palette.regained)]


def tiles(lead: Lead, items: Sequence[Tile], palette: Palette) -> Chart:
    canvas, pitch, top = Canvas(FULL, palette), (FULL + 8) / len(items), 72
    _draw_lead(canvas, lead, top - 8)
    room = pitch - 24
    size = min(22, *(floor(room / width_of(tile.figure, 1.1)) for tile in items))
    for index, tile in enumerate(items):
        x = index * pitch
        canvas.box(Box(x, top, pitch - 8, 56), palette.card, 4)
        canvas.box(Box(x, top, 3, 56), tile.colour)
        canvas.text(x + 12, top + 28, tile.figure, size, bold=True)
        canvas.text(x + 12, top + 45, tile.label, 10, palette.faint, room=room + 6)
        canvas.spot(Box(x, top, pitch - 8, 56), tile.label, tile.leads_to)
    return canvas.chart(top + 56)


def _draw_lead(canvas: Canvas, lead: Lead, height: float) -> None:
    palette, left = canvas.palette, 150
    colour = _against(lead.share, lead.target, palette)
    canvas.box(Box(0, 0, FULL, height), palette.card, 4)
    canvas.box(Box(0, 0, 3, height), colour)
    canvas.text(14, 44, "—" if isnan(lead.share) else Unit.SHARE.words(lead.share), 34, colour, bold=True)
    room = FULL - left - 14
    canvas.text(left, 20, lead.label, 13, bold=True, room=room)
    canvas.box(Box(left, 28, room, 10), palette.rule)
    canvas.box(Box(left, 28, room * lead.share, 10), colour)
    if lead.target is not None:
        canvas.box(Box(left + room * lead.target - 1, 24, 2, 18), palette.ink)
    canvas.text(left, 55, lead.remark, 10, palette.faint, room=room)
    canvas.spot(Box(0, 0, FULL, height), lead.label, Selection())


def _against(share: float, target: float | None, palette: Palette) -> str:
    if target is None or isnan(share):
        return palette.plain
    return palette.regained if share >= target else palette.primary


def shares(title: str, days: Sequence[tuple[str, float, Selection]], target: float | None, palette: Palette) -> Chart:
    """A column for each day, from 0 to 100%, with the target as a line across them."""
    canvas, left, top, height = Canvas(FULL, palette), 40, 36, 130
    met = [(tr("Target met"), palette.regained), (tr("Target missed"), palette.primary)]
    canvas.heading(title, () if target is None else met)
    pitch = (FULL - left) / max(1, len(days))
    for percent in range(0, 101, 25):
        y = top + height * (1 - percent / 100)
        canvas.line([(left, y), (FULL, y)], Pen(palette.rule, 0.6))
        canvas.text(left - 6, y + 3, f"{percent}%", 9, palette.faint, "end")
    every = ceil(max([1, *(width_of(name, 9) + 4 for name, *_ in days)]) / pitch)
    for index, (name, share, leads_to) in enumerate(days):
        middle, thick = left + (index + 0.5) * pitch, min(pitch * 0.72, 44)
        if index % every == 0:
            canvas.text(middle, top + height + 13, name, 9, palette.faint, "middle")
        if not isnan(share):
            tall = height * share
            canvas.box(Box(middle - thick / 2, top + height - tall, thick, tall), _against(share, target, palette))
            canvas.spot(Box(middle - pitch / 2, top, pitch, height), f"{name}: {Unit.SHARE.words(share)}", leads_to)
    if target is not None:
        canvas.line([(x, top + height * (1 - target)) for x in (left, FULL)], Pen(palette.ink, 1.2))
    return canvas.chart(top + height + 18)


def bars(
    title: str, items: Sequence[Bar], palette: Palette, width: float = FULL, legend: Legend = (), most: float = 0
) -> Chart:
    """With `most`, each bar lies in a trough of that size."""
    canvas = Canvas(width, palette)
    canvas.heading(title, legend)
    if not items:
        canvas.text(0, 44, tr("Nothing to report."), colour=palette.faint)
        return canvas.chart(52)
    left = min(width * 0.42, max(width_of(bar.label, 11) for bar in items) + 10)
    room = width - left - max(width_of(bar.figure, 10) for bar in items) - 10
    back = -min(0, *(size for bar in items for size, _ in bar.parts))
    scale = room / (most or back + max(sum(max(0, size) for size, _ in bar.parts) for bar in items) or 1)
    for index, bar in enumerate(items):
        x = zero = left + back * scale
        y = 30 + index * ROW
        canvas.text(0, y + 14, bar.label, room=left - 6)
        canvas.box(Box(x, y + 4, most * scale, 13), palette.card)
        for size, colour in bar.parts:
            canvas.box(Box(x if size > 0 else zero + size * scale, y + 4, abs(size) * scale, 13), colour)
            x += max(0, size) * scale
        canvas.text((left + room if most else x) + 6, y + 14, bar.figure, 10, palette.faint)
        canvas.spot(Box(0, y, width, ROW), f"{bar.label}: {bar.figure}", bar.leads_to)
    return canvas.chart(32 + len(items) * ROW)


def timeline(title: str, periods: Sequence[Period], punctual: str, palette: Palette) -> Chart:
    """Time lost above the axis and regained below it, over a strip of punctuality."""
    canvas, left, top, height = Canvas(FULL, palette), 40, 38, 170
    canvas.heading(title, delay_legend(palette))
    up_s = max([120, *(period.primary_s + period.knock_on_s for period in periods)])
    down_s = max([0, *(period.regained_s for period in periods)])
    scale, pitch = height / (up_s + down_s), (FULL - left) / max(1, len(periods))
    zero, strip = top + up_s * scale, top + height + 24
    step_s = _step_s(up_s + down_s)
    for level_s in range(-int(down_s // step_s) * step_s, int(up_s) + 1, step_s):
        canvas.line([(left, zero - level_s * scale), (FULL, zero - level_s * scale)], Pen(palette.rule, 0.6))
        canvas.text(left - 6, zero - level_s * scale + 3, f"{abs(level_s) // 60:,}", 9, palette.faint, "end")
    every = ceil(max([1, *(width_of(period.label, 9) + 4 for period in periods)]) / pitch)
    for index, period in enumerate(periods):
        x, thick = left + index * pitch, min(pitch * 0.72, 44)
        middle = x + pitch / 2
        primary, knock_on = period.primary_s * scale, period.knock_on_s * scale
        canvas.box(Box(middle - thick / 2, zero - primary, thick, primary), palette.primary)
        canvas.box(Box(middle - thick / 2, zero - primary - knock_on, thick, knock_on), palette.knock_on)
        canvas.box(Box(middle - thick / 2, zero, thick, period.regained_s * scale), palette.regained)
        if index % every == 0:
            canvas.text(middle, strip - 7, period.label, 9, palette.faint, "middle")
        tip = f"{period.name}: {in_minutes(period.primary_s + period.knock_on_s)}"
        if not isnan(period.punctuality):
            heat = bisect_left(UNPUNCTUAL_STEPS, 1 - period.punctuality)
            canvas.box(Box(x + 0.5, strip, max(0.5, pitch - 1), 18), palette.heat[heat], 2)
            if pitch > 19:
                ink = "#ffffff" if heat == len(UNPUNCTUAL_STEPS) else ""
                percent = floor(round(period.punctuality * 100, 6))
                canvas.text(middle, strip + 12.5, str(percent), 9, ink, "middle")
            tip += f" · {punctual} {Unit.SHARE.words(period.punctuality)}"
        canvas.spot(Box(x, top - 6, pitch, height + 50), tip, period.leads_to)
    canvas.line([(left, zero), (FULL, zero)], Pen(palette.faint, 0.8))
    canvas.text(left - 6, strip + 12.5, "%", 9, palette.faint, "end")
    canvas.text(left, strip + 31, tr("Arrivals: {within}").format(within=punctual.lower()), 9, palette.faint)
    return canvas.chart(strip + 35)


def heat_map(
    title: str, column: str, rows: Mapping[str, str], lates_s: Mapping[tuple[str, int], float], palette: Palette
) -> Chart:
    """`rows` gives the name of each value of `column`, and `lates_s` is keyed by that value and the hour."""
    canvas, height = Canvas(FULL, palette), 12 if len(rows) > 24 else 17
    steps = [f"≤{step_s // 60}" for step_s in HEAT_STEPS_S]
    canvas.heading(title, list(zip([*steps, f">{in_minutes(HEAT_STEPS_S[-1])}"], palette.heat, strict=True)))
    hours = range(min((hour for _, hour in lates_s), default=0), max((hour for _, hour in lates_s), default=0) + 1)
    left = min(150, max([20, *(width_of(name, 9) + 8 for name in rows.values())]))
    pitch = (FULL - left) / len(hours)
    for across, hour in enumerate(hours):
        canvas.text(left + (across + 0.5) * pitch, 38, f"{hour:02}", 9, palette.faint, "middle")
    for down, (key, name) in enumerate(rows.items()):
        y = 44 + down * height
        canvas.text(left - 6, y + height / 2 + 3, name, 9, anchor="end", room=left - 6)
        for across, hour in enumerate(hours):
            if (late_s := lates_s.get((key, hour))) is not None:
                x = left + across * pitch
                canvas.box(Box(x, y, pitch - 1, height - 1), palette.heat[bisect_left(HEAT_STEPS_S, late_s)], 1)
                leads_to = Selection(station=(key,)) if column == "station" else Selection(line=(key,))
                tip = f"{name} {hour:02}:00: {in_minutes(late_s)}"
                canvas.spot(Box(x, y, pitch, height), tip, leads_to.narrowed(Selection(hour=(hour,))))
    return canvas.chart(46 + len(rows) * height)


def journey(title: str, stops: Sequence[tuple[str, float, float]], palette: Palette, width: float = FULL) -> Chart:
    """A train's lateness in and out of each stop. Either is NaN where it has none."""
    canvas, left, top, height = Canvas(width, palette), 34, 34, 90
    canvas.heading(title)
    pitch = (width - left) / max(1, len(stops))
    lates = [
        (left + (index + side) * pitch, late_s)
        for index, (_, *pair) in enumerate(stops)
        for side, late_s in zip((0.35, 0.65), pair, strict=True)
        if not isnan(late_s)
    ]
    most_s = max([120, *(late_s for _, late_s in lates)])
    for level_s in range(0, int(most_s) + 1, _step_s(most_s)):
        y = top + height * (1 - level_s / most_s)
        canvas.line([(left, y), (width, y)], Pen(palette.rule, 0.6))
        canvas.text(left - 6, y + 3, f"{level_s // 60:,}", 9, palette.faint, "end")
    canvas.line([(x, top + height * (1 - late_s / most_s)) for x, late_s in lates], Pen(palette.primary, 2))
    free = [0.0, 0.0]
    for index, (name, *_) in enumerate(stops):
        x, half = left + (index + 0.5) * pitch, width_of(name, 9) / 2
        canvas.line([(x, top + height), (x, top + height + 4)], Pen(palette.faint))
        x = min(x, width - half)
        if (tier := next((tier for tier, edge in enumerate(free) if x - half >= edge), None)) is not None:
            canvas.text(x, top + height + 15 + 11 * tier, name, 9, palette.faint, "middle")
            free[tier] = x + half + 4
    return canvas.chart(top + height + 30)


def _step_s(span_s: float) -> int:
    """A round number of minutes that divides an axis into at most five parts."""
    return 60 * round(round_step(max(1, span_s / 60 / 5)))
