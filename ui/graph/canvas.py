"""The graph as a widget that scrolls and zooms. Its field is painted in tiles, so a pan paints only what is new."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import replace
from math import floor

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from ctc.base.text import DAY_S
from ctc.model.railway import TrainClass
from ui.charts.axis import Axis
from ui.graph import margins
from ui.graph.inks import SCREEN, Inks
from ui.graph.plot import HOUR_S, paint_marks, paint_plot, paint_stroke
from ui.graph.scene import Frame, Scene, Stroke, strokes_of
from ui.graph.traces import Kind, Mark, Trace
from ui.toolkit.theme import FOCUS
from ui.toolkit.wording import keep_worded

TILE_WIDTH, TILE_HEIGHT, MOST_TILES = 448, 1024, 40
PAD_PX = 14
LEAST_PX_PER_PLACE, ENOUGH_PX = 7, 300  # In a lower window the line scrolls, and is not squeezed flat.
USUAL_PX_PER_S, MOST_PX_PER_S, MOST_PX_PER_KM = 0.06, 2.0, 400.0


class GraphCanvas(QAbstractScrollArea):
    """With `days`, it runs from yesterday to tomorrow. Without, it is one day's timetable, on past midnight."""

    def __init__(self, axis: Axis, *, days: bool = False) -> None:
        super().__init__()
        self.scene = Scene(axis)
        self.inks = Inks(SCREEN, axis.railway.classes.values())
        self.today_s = 0 if days else None
        self.station: str | None = None
        self.now_s: float | None = None
        self.selected: tuple[Hashable, ...] = ()
        self.proposals: tuple[Trace, ...] = ()
        self.span_s = (-DAY_S, 2 * DAY_S) if days else (0, DAY_S + 2 * HOUR_S)
        self._px_per_s, self._stretch = USUAL_PX_PER_S, 1.0
        self._left = 0
        self._tiles: dict[tuple[int, int], QPixmap] = {}
        self._tile_scale = (0.0, 0.0, 0.0)
        self._selected_strokes: list[Stroke] = []
        self._proposed_strokes: list[Stroke] = []
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMinimumSize(320, 200)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        keep_worded(self, self._redraw)

    @property
    def frame(self) -> Frame:
        size, top = self.viewport().size(), margins.HOURS_PX
        height = max(size.height() - top - margins.KEY_PX - self._chart_px(), 3 * PAD_PX)
        box = QRectF(self._left, top, max(size.width() - self._left, 1), height)
        least = min(LEAST_PX_PER_PLACE * len(self.scene.axis.places), ENOUGH_PX)
        px_per_km = self._stretch * max(height - 2 * PAD_PX, least) / self.scene.axis.km[-1]
        start_s = self.horizontalScrollBar().value() / self._px_per_s
        return Frame(box, start_s, (self.verticalScrollBar().value() - PAD_PX) / px_per_km, self._px_per_s, px_per_km)

    @property
    def chart_frame(self) -> Frame:
        frame = self.frame
        box = QRectF(frame.box.left(), frame.box.bottom() + 4, frame.box.width(), self._chart_px() - 4)
        return replace(frame, box=box)

    def set_axis(self, axis: Axis) -> None:
        self.scene = Scene(axis, self.scene.traces, self.scene.marks)
        self.station = self.station if self.station in axis.places else None
        self._stretch = 1.0
        self.propose(self.proposals)
        self._redraw()

    def set_classes(self, classes: Iterable[TrainClass]) -> None:
        self.inks = Inks(SCREEN, classes)
        self._redraw()

    def set_traces(self, traces: Iterable[Trace]) -> None:
        self.scene.show(traces)
        if self.today_s is None:
            last_s = max((trace.visits[-1].departure_s for trace in self.scene.traces), default=0)
            self.span_s = 0, max(DAY_S, last_s) // HOUR_S * HOUR_S + 2 * HOUR_S
        self._redraw()

    def set_marks(self, marks: Iterable[Mark]) -> None:
        self.scene.marks = tuple(marks)
        self.viewport().update()

    def propose(self, traces: Iterable[Trace]) -> None:
        """Lay an alternative over the graph, in place of the one before."""
        self.proposals = tuple(trace._replace(kind=Kind.PROPOSAL) for trace in traces)
        self._proposed_strokes = [stroke for trace in self.proposals for stroke in strokes_of(self.scene.axis, trace)]
        self.viewport().update()

    def select(self, keys: Iterable[Hashable]) -> None:
        self.selected = tuple(keys)
        self._selected_strokes = self.scene.of(self.selected)
        self.viewport().update()

    def show_station(self, place: str | None) -> None:
        """Open a station's track occupation chart under the graph, or close it."""
        self.station = place
        self._fit_bars()

    def set_now(self, time_s: float) -> None:
        moved = self.now_s is None or round(time_s * self._px_per_s) != round(self.now_s * self._px_per_s)
        self.now_s = time_s
        if (today_s := int(max(time_s, 0) // DAY_S) * DAY_S) != self.today_s:
            self.today_s, self.span_s = today_s, (today_s - DAY_S, today_s + 2 * DAY_S)
            self._fit_bars()
        if moved:
            self.viewport().update()

    def centre_on(self, time_s: float, km: float | None = None) -> None:
        frame = self.frame
        self.horizontalScrollBar().setValue(round(time_s * frame.px_per_s - frame.box.width() / 2))
        if km is not None:
            self.verticalScrollBar().setValue(round(km * frame.px_per_km + PAD_PX - frame.box.height() / 2))

    def show_times(self, start_s: float, end_s: float) -> None:
        self.zoom(self.frame.box.width() / (end_s - start_s) / self._px_per_s, 1)
        self.centre_on((start_s + end_s) / 2)

    def reveal(self, key: Hashable) -> bool:
        """Bring a train into view, if it runs on this path at all."""
        strokes, frame = self.scene.of([key]), self.frame
        corners = [corner for stroke in strokes for corner in zip(stroke.times_s, stroke.km, strict=True)]
        if corners and not any(frame.box.contains(frame.x(time_s), frame.y(km)) for time_s, km in corners):
            self.centre_on(*corners[len(corners) // 2])
        return bool(corners)

    def zoom(self, in_time: float, in_distance: float, about: QPointF | None = None) -> None:
        before = self.frame
        about = before.box.center() if about is None else about
        least = before.box.width() / (self.span_s[1] - self.span_s[0])
        self._px_per_s = min(max(self._px_per_s * in_time, least), MOST_PX_PER_S)
        self._stretch = max(self._stretch * min(in_distance, MOST_PX_PER_KM / before.px_per_km), 1.0)
        self._fit_bars()
        after, inside = self.frame, about - before.box.topLeft()
        self.horizontalScrollBar().setValue(round(before.time_s(about.x()) * after.px_per_s - inside.x()))
        self.verticalScrollBar().setValue(round(before.km(about.y()) * after.px_per_km + PAD_PX - inside.y()))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_bars()

    def paintEvent(self, event: QPaintEvent) -> None:
        frame, scene, inks, whole = self.frame, self.scene, self.inks, QRectF(self.viewport().rect())
        with QPainter(self.viewport()) as painter:
            painter.fillRect(whole, QColor(inks.palette.margin))
            margins.paint_hours(painter, frame, inks, 0, self.today_s)
            margins.paint_stations(painter, scene.axis, frame, inks, 0, self.station)
            margins.paint_key(painter, scene, inks, whole.adjusted(8, whole.height() - margins.KEY_PX, 0, 0))
            if self.station is not None:
                margins.paint_chart(painter, scene, self.station, self.chart_frame, inks, 0, self.selected)
            painter.setClipRect(frame.box)
            self._paint_tiles(painter, frame)
            paint_marks(painter, scene, frame, inks)
            self._paint_overlay(painter, frame)
            if self.now_s is not None and (x := round(frame.x(self.now_s))) >= frame.box.left():
                painter.setClipping(False)
                painter.setPen(QPen(QColor(FOCUS), 2))
                painter.drawLine(QLineF(x, frame.box.top(), x, whole.height() - margins.KEY_PX))

    def _paint_tiles(self, painter: QPainter, frame: Frame) -> None:
        ratio = self.devicePixelRatioF()
        if (scale := (frame.px_per_s, frame.px_per_km, ratio)) != self._tile_scale or len(self._tiles) > MOST_TILES:
            self._tiles, self._tile_scale = {}, scale
        left, top = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        for column in range(left // TILE_WIDTH, floor((left + frame.box.width() - 1) / TILE_WIDTH) + 1):
            for row in range(top // TILE_HEIGHT, floor((top + frame.box.height() - 1) / TILE_HEIGHT) + 1):
                x, y = column * TILE_WIDTH, row * TILE_HEIGHT
                if (column, row) not in self._tiles:
                    tile = self._tiles[column, row] = QPixmap(round(TILE_WIDTH * ratio), round(TILE_HEIGHT * ratio))
                    tile.setDevicePixelRatio(ratio)
                    box = QRectF(0, 0, TILE_WIDTH, TILE_HEIGHT)
                    part = replace(frame, box=box, start_s=x / frame.px_per_s, top_km=(y - PAD_PX) / frame.px_per_km)
                    with QPainter(tile) as tiler:
                        paint_plot(tiler, self.scene, part, self.inks)
                painter.drawPixmap(frame.box.topLeft() + QPointF(x - left, y - top), self._tiles[column, row])

    def _paint_overlay(self, painter: QPainter, frame: Frame) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        ink = QColor(self.inks.palette.ink)
        for stroke in self._selected_strokes:
            pen = QPen(self.inks.pen(stroke.trace.class_name, stroke.trace.kind))
            pen.setWidthF(1.5 if stroke.trace.kind is Kind.FORMER else 3.4)
            paint_stroke(painter, stroke, frame, pen)
            if len(self.selected) == 1 and stroke.trace.kind is Kind.PLAN:
                for time_s, km, at in zip(stroke.times_s, stroke.km, stroke.visits, strict=True):
                    if stroke.trace.visits[at].stops and time_s == stroke.trace.visits[at].departure_s:
                        painter.fillRect(QRectF(frame.x(time_s) - 2.5, frame.y(km) - 2.5, 5, 5), ink)
        for stroke in self._proposed_strokes:
            paint_stroke(painter, stroke, frame, self.inks.pen("", Kind.PROPOSAL))

    def _chart_px(self) -> int:
        return min(margins.chart_height(self.scene, self.station), self.viewport().height() // 2)

    def _redraw(self) -> None:
        self._tiles = {}
        self._left = margins.stations_width(self.scene.axis)
        self._selected_strokes = self.scene.of(self.selected)
        self._fit_bars()

    def _fit_bars(self) -> None:
        frame, across, down = self.frame, self.horizontalScrollBar(), self.verticalScrollBar()
        first, last = (round(time_s * frame.px_per_s) for time_s in self.span_s)
        width, height = round(frame.box.width()), round(frame.box.height())
        across.setRange(first, max(first, last - width))
        down.setRange(0, max(0, round(self.scene.axis.km[-1] * frame.px_per_km) + 2 * PAD_PX - height))
        for bar, page in ((across, width), (down, height)):
            bar.setPageStep(page)
            bar.setSingleStep(40)
        self.viewport().update()
