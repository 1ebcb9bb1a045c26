"""Paints what surrounds the field: the stations, the hours, the key, and a station's track occupation chart."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator
from itertools import accumulate, pairwise
from math import lcm

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from ctc.base.text import DAY_S, clock, say
from ui.charts.axis import Axis
from ui.graph.inks import Inks, font
from ui.graph.plot import HOUR_S, NUMBER_PX, RULE_GAP_PX, paint_time_rules, time_step_s, times
from ui.graph.scene import PASSING_S, Frame, Scene, Stay
from ui.graph.traces import Kind
from ui.language.words import place_name, render, tr

NAME_PX, ROW_PX, HOURS_PX, KEY_PX, LANE_PX = 11, 12, 20, 20, 26
MOST_SPREAD_PX = 20  # A crowd of names may take this much more height than its stations do.
RAILS_PX, KM_PX, TRACKS_PX = 24, 36, 16
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter


def stations_width(axis: Axis) -> int:
    metrics = QFontMetricsF(font(NAME_PX, bold=True))
    longest = max(metrics.horizontalAdvance(place_name(axis.railway.places[code])) for code in axis.places)
    return round(min(max(longest, 50), 170)) + KM_PX + TRACKS_PX + RAILS_PX + 8


def station_rows(axis: Axis, frame: Frame) -> list[tuple[int, float]]:
    """The positions that are named, each with the height of its name. Where space is short, the largest are kept."""
    box, places = frame.box, axis.railway.places
    wanted = [(at, y) for at, y in enumerate(map(frame.y, axis.km)) if box.top() <= y <= box.bottom()]
    ends = (0, len(axis.places) - 1)

    def standing(row: tuple[int, float]) -> tuple[bool, bool, int]:
        place = places[axis.places[row[0]]]
        return row[0] in ends, place.controlled, place.tracks

    kept: list[tuple[int, float]] = []
    for row in sorted(wanted, key=standing, reverse=True):
        tried = sorted([*kept, row])
        spare = [y - index * ROW_PX for index, (_, y) in enumerate(tried)]
        if max(most - each for most, each in zip(accumulate(spare, max), spare, strict=True)) <= MOST_SPREAD_PX:
            kept = tried
    # Names that would overlap are pooled, and each pool is centred on its stations.
    pools: list[tuple[float, int]] = []
    for index, (_, y) in enumerate(kept):
        level, size = y - index * ROW_PX, 1
        while pools and pools[-1][0] > level:
            other, more = pools.pop()
            level, size = (level * size + other * more) / (size + more), size + more
        pools.append((level, size))
    highest, lowest = box.top() + ROW_PX / 2, box.bottom() - (len(kept) - 0.5) * ROW_PX
    levels = [max(min(level, lowest), highest) for level, size in pools for _ in range(size)]
    return [(at, level + index * ROW_PX) for index, ((at, _), level) in enumerate(zip(kept, levels, strict=True))]


def paint_stations(painter: QPainter, axis: Axis, frame: Frame, inks: Inks, left: float, chosen: str | None) -> None:
    """Distance, name and number of tracks, and then the line itself, with one rail or two."""
    palette, box = inks.palette, frame.box
    rails_x = box.left() - 7
    painter.save()
    painter.setClipRect(QRectF(left, box.top(), box.left() - left, box.height()))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for section, (upper, lower) in zip(axis.sections, pairwise(map(frame.y, axis.km)), strict=True):
        painter.setPen(QPen(QColor(palette.warning), 2) if section.tracks == 1 else QPen(QColor(palette.quiet), 1))
        for offset in (0,) if section.tracks == 1 else (-2, 2):
            painter.drawLine(QLineF(rails_x + offset, upper + 1, rails_x + offset, lower - 1))
    plain, bold, small = font(NAME_PX), font(NAME_PX, bold=True), font(NAME_PX - 2)
    names = QRectF(left + KM_PX, 0, box.left() - left - KM_PX - TRACKS_PX - RAILS_PX, 2 * ROW_PX)
    for at, y in station_rows(axis, frame):
        place = axis.railway.places[axis.places[at]]
        names.moveTop(y - ROW_PX)
        if place.code == chosen:
            painter.fillRect(QRectF(left, y - ROW_PX / 2, rails_x - left - 16, ROW_PX), QColor(palette.rule))
        painter.setPen(QPen(QColor(palette.strong_rule), 0.7))
        painter.drawLine(QLineF(box.left() - RAILS_PX + 2, y, rails_x - 4, frame.y(axis.km[at])))
        painter.setPen(QColor(palette.quiet))
        painter.setFont(small)
        painter.drawText(QRectF(left, names.top(), KM_PX - 4, names.height()), RIGHT, f"{axis.km[at]:.1f}")
        if place.controlled:
            painter.drawText(QRectF(names.right(), names.top(), TRACKS_PX, names.height()), RIGHT, str(place.tracks))
            painter.setPen(QColor(palette.ink))
        painter.setFont(bold if place.controlled and place.tracks > 4 else plain)
        painter.drawText(names, RIGHT, place_name(place))
    painter.restore()


def paint_hours(painter: QPainter, frame: Frame, inks: Inks, top: float, today_s: int | None) -> None:
    """Given when today began, the clock starts again at midnight and the day is named. Otherwise it runs past 24:00."""
    box = QRectF(frame.box.left(), top, frame.box.width(), HOURS_PX)
    plain, bold = font(NAME_PX), font(NAME_PX, bold=True)
    for time_s in times(frame, lcm(time_step_s(frame, 46), time_step_s(frame, RULE_GAP_PX))):
        if box.left() - 1 <= (x := frame.x(time_s)) <= box.right() + 1:
            painter.setFont(plain if time_s % HOUR_S else bold)
            painter.setPen(QColor(inks.palette.quiet if time_s % HOUR_S else inks.palette.ink))
            words = clock(time_s if today_s is None else time_s % DAY_S)[:5]
            painter.drawText(QRectF(x - 30, top, 60, HOURS_PX), CENTRE, words)
    painter.setFont(plain)
    painter.setPen(QColor(inks.palette.quiet))
    if today_s is not None:
        day = min(max(int(((frame.start_s + frame.end_s) / 2 - today_s) // DAY_S), -1), 1)
        words = (tr("Today"), tr("Tomorrow"), tr("Yesterday"))[day]
        painter.drawText(QRectF(box.left() - 124, top, 100, HOURS_PX), RIGHT, words)


def paint_key(painter: QPainter, scene: Scene, inks: Inks, box: QRectF) -> None:
    palette = inks.palette
    kinds = {stroke.trace.kind for stroke in scene.strokes}
    names = {Kind.ACTUAL: tr("Actual"), Kind.FORECAST: tr("Forecast"), Kind.PROPOSAL: tr("Proposal")}
    names[Kind.FORMER] = tr("Compared with") if Kind.PLAN in kinds else tr("Plan")
    entries = [(words, inks.pen("", kind)) for kind, words in names.items() if kind in kinds]
    if any(section.tracks == 1 for section in scene.axis.sections):
        band = QColor(palette.warning)
        band.setAlpha(60)
        entries.append((tr("Single track"), QPen(band, 10, c=Qt.PenCapStyle.FlatCap)))
    if any(not mark.warning for mark in scene.marks):
        entries.append((tr("Conflict"), QPen(QColor(palette.bad), 6)))
    if any(mark.warning for mark in scene.marks):
        entries.append((tr("Fragile spot"), QPen(QColor(palette.warning), 6)))
    classes = inks.in_order(stroke.trace.class_name for stroke in scene.strokes)
    entries += [(render(say("{words}", words=scene.axis.railway.label(name))), inks.pen(name)) for name in classes]
    painter.setFont(lettering := font(NAME_PX))
    x, metrics = box.left(), QFontMetricsF(lettering)
    for words, pen in entries:
        width = metrics.horizontalAdvance(words)
        if x + width + 22 > box.right():
            break
        painter.setPen(pen)
        painter.drawLine(QLineF(x, box.center().y(), x + 14, box.center().y()))
        painter.setPen(QColor(palette.quiet))
        painter.drawText(QPointF(x + 20, box.center().y() + 4), words)
        x += width + 32


def chart_height(scene: Scene, place: str | None) -> int:
    return 0 if place is None else LANE_PX * scene.lanes(place) + 6


def stay_boxes(scene: Scene, place: str, frame: Frame) -> Iterator[tuple[Stay, QRectF]]:
    pitch = (frame.box.height() - 6) / scene.lanes(place)
    start_s, end_s = frame.time_s(frame.box.left() - 40), frame.end_s + PASSING_S
    for stay in scene.stays(place):
        visit = stay.trace.visits[stay.at]
        if visit.arrival_s <= end_s and start_s <= visit.departure_s:
            left, right = frame.x(visit.arrival_s - PASSING_S), frame.x(visit.departure_s + PASSING_S)
            height = 8 if visit.stops else 4
            yield stay, QRectF(left, frame.box.top() + stay.lane * pitch - 2 - height / 2, max(right - left, 2), height)


def paint_chart(
    painter: QPainter,
    scene: Scene,
    place: str,
    frame: Frame,
    inks: Inks,
    left: float,
    chosen: Collection[Hashable] = (),
) -> None:
    """A row for each track. A thick bar is a stop, and a thin one a train that passes."""
    palette, box, station = inks.palette, frame.box, scene.axis.railway.places[place]
    pitch = (box.height() - 6) / scene.lanes(place)
    painter.save()
    painter.fillRect(box, QColor(palette.ground))
    painter.setFont(font(NAME_PX, bold=True))
    painter.setPen(QColor(palette.ink))
    painter.drawText(QPointF(left + 4, box.top() + NAME_PX), place_name(station))
    painter.setFont(font(NUMBER_PX - 1))
    for lane in range(1, scene.lanes(place) + 1):
        y, real = box.top() + lane * pitch - 2, lane <= station.tracks
        painter.setPen(QColor(palette.quiet if real else palette.bad))
        words = tr("Track {number}").format(number=lane) if real else tr("No track")
        painter.drawText(QRectF(left, y - ROW_PX, box.left() - left - 6, 2 * ROW_PX), RIGHT, words)
        painter.setPen(QPen(QColor(palette.strong_rule if real else palette.bad), 0.7))
        painter.drawLine(QLineF(box.left(), y, box.right(), y))
    painter.setClipRect(box)
    paint_time_rules(painter, frame, inks)
    metrics, free_from = QFontMetricsF(painter.font()), dict[int, float]()
    for stay, bar in stay_boxes(scene, place, frame):
        picked = stay.trace.key in chosen
        colour = QColor(palette.ink) if picked else inks.pen(stay.trace.class_name, stay.trace.kind).color()
        painter.fillRect(bar.adjusted(-1, -1, 1, 1) if picked else bar, colour)
        width = metrics.horizontalAdvance(stay.trace.number)
        x = max(bar.center().x() - width / 2, free_from.get(stay.lane, -1e9))
        if x <= bar.right():
            painter.setPen(colour)
            painter.drawText(QPointF(x, bar.center().y() - 7), stay.trace.number)
            free_from[stay.lane] = x + width + 3
    painter.restore()
