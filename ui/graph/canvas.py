"""The graph as a widget that scrolls and zooms. Its field is painted in tiles, so a pan paints only what is new."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import replace
from math import floor

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from ctc.base.text import DAY_S, Text, say
from ctc.model.railway import Railway, TrainClass
from ui.charts.surface import Box
from ui.charts.train_graph import margins
from ui.charts.train_graph.axis import Axis
from ui.charts.train_graph.inks import SCREEN, class_inks
from ui.charts.train_graph.plot import HOUR_S, paint_chosen, paint_marks, paint_now, paint_plot, paint_proposals
from ui.charts.train_graph.scene import Frame, Scene, Stroke, strokes_of
from ui.charts.train_graph.traces import Kind, Mark, Trace
from ui.toolkit.painting import QtLettering, QtSurface
from ui.toolkit.wording import keep_worded

TILE_WIDTH, TILE_HEIGHT, MOST_TILES = 448, 1024, 40
PAD_PX, KEY_INDENT_PX = 14, 8
LEAST_PX_PER_PLACE, ENOUGH_PX = 7, 300  # In a lower window the line scrolls, and is not squeezed flat.
USUAL_PX_PER_S, MOST_PX_PER_S, MOST_PX_PER_KM = 0.06, 2.0, 400.0
PROPOSAL = say("Proposal")


class GraphCanvas(QAbstractScrollArea):
    """With `days`, it runs from yesterday to tomorrow. Without, it is one day's timetable, on past midnight."""

    def __init__(self, railway: Railway, axis: Axis, *, days: bool = False) -> None:
        super().__init__()
        self.railway, self.scene = railway, Scene(axis)
        self.inks = class_inks(SCREEN, railway.classes.values(), railway.label)
        self.today_s = 0 if days else None
        self.station: str | None = None
        self.now_s: float | None = None
        self.selected: tuple[Hashable, ...] = ()
        self.proposals: tuple[Trace, ...] = ()
        self.proposal_name = PROPOSAL
        self.span_s = (-DAY_S, 2 * DAY_S) if days else (0, DAY_S + 2 * HOUR_S)
        self._px_per_s, self._stretch = USUAL_PX_PER_S, 1.0
        self._held_span_s: float | None = None
        self._left, self._key_px = 0, margins.KEY_PX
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
        height = max(size.height() - top - self._key_px - self._chart_px(), 3 * PAD_PX)
        box = Box(self._left, top, max(size.width() - self._left, 1), height)
        least = min(LEAST_PX_PER_PLACE * len(self.scene.axis.places), ENOUGH_PX)
        px_per_km = self._stretch * max(height - 2 * PAD_PX, least) / self.scene.axis.km[-1]
        start_s = self.horizontalScrollBar().value() / self._px_per_s
        return Frame(box, start_s, (self.verticalScrollBar().value() - PAD_PX) / px_per_km, self._px_per_s, px_per_km)

    @property
    def chart_frame(self) -> Frame:
        frame = self.frame
        box = Box(frame.box.left, frame.box.bottom + 4, frame.box.width, self._chart_px() - 4)
        return replace(frame, box=box)

    def set_axis(self, axis: Axis) -> None:
        self.scene = Scene(axis, self.scene.traces, self.scene.marks)
        self.station = self.station if self.station in axis.places else None
        self._stretch = 1.0
        self.propose(self.proposals, self.proposal_name)
        self._redraw()

    def set_classes(self, classes: Iterable[TrainClass]) -> None:
        self.inks = class_inks(SCREEN, classes, self.railway.label)
        self._redraw()

    def set_traces(self, traces: Iterable[Trace]) -> None:
        self.scene.show(traces)
        if self.today_s is None:
            last_s = max((trace.visits[-1].departure_s for trace in self.scene.traces), default=0)
            self.span_s = 0, max(DAY_S, last_s) // HOUR_S * HOUR_S + 2 * HOUR_S
        self._redraw()

    def set_marks(self, marks: Iterable[Mark]) -> None:
        self.scene.marks = tuple(marks)
        self._fit_bars()

    def propose(self, traces: Iterable[Trace], name: Text = PROPOSAL) -> None:
        """Lay an alternative over the graph, in place of the one before."""
        self.proposal_name = name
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
        self.horizontalScrollBar().setValue(round(time_s * frame.px_per_s - frame.box.width / 2))
        if km is not None:
            self.verticalScrollBar().setValue(round(km * frame.px_per_km + PAD_PX - frame.box.height / 2))

    def show_times(self, start_s: float, end_s: float) -> None:
        self.zoom(self.frame.box.width / (end_s - start_s) / self._px_per_s, 1)
        self.centre_on((start_s + end_s) / 2)

    def hold_span(self, span_s: float) -> None:
        """Show this much time whatever the width becomes, until it is zoomed."""
        self._held_span_s = span_s
        self._fit_bars()

    def reveal(self, key: Hashable) -> bool:
        """Bring a train into view, if it runs on this path at all."""
        strokes, frame = self.scene.of([key]), self.frame
        corners = [corner for stroke in strokes for corner in zip(stroke.times_s, stroke.km, strict=True)]
        if corners and not any(frame.box.contains(frame.x(time_s), frame.y(km)) for time_s, km in corners):
            self.centre_on(*corners[len(corners) // 2])
        return bool(corners)

    def zoom(self, in_time: float, in_distance: float, about: QPointF | None = None) -> None:
        before = self.frame
        about = QPointF(*before.box.middle) if about is None else about
        self._held_span_s = self._held_span_s if in_time == 1 else None
        least = before.box.width / (self.span_s[1] - self.span_s[0])
        self._px_per_s = min(max(self._px_per_s * in_time, least), MOST_PX_PER_S)
        self._stretch = max(self._stretch * min(in_distance, MOST_PX_PER_KM / before.px_per_km), 1.0)
        self._fit_bars()
        after, inside = self.frame, about - QPointF(before.box.left, before.box.top)
        self.horizontalScrollBar().setValue(round(before.time_s(about.x()) * after.px_per_s - inside.x()))
        self.verticalScrollBar().setValue(round(before.km(about.y()) * after.px_per_km + PAD_PX - inside.y()))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_bars()

    def paintEvent(self, event: QPaintEvent) -> None:
        frame, scene, inks = self.frame, self.scene, self.inks
        whole = Box(0, 0, self.viewport().width(), self.viewport().height())
        key = margins.key_of(
            scene, frame.start_s, frame.end_s, inks, self.proposal_name if self._proposed_strokes else None
        )
        with QPainter(self.viewport()) as painter:
            surface = QtSurface(painter, crisp=True)
            surface.box(whole, inks.palette.margin)
            margins.paint_hours(surface, frame, inks, 0, self.today_s)
            margins.paint_stations(surface, scene.axis, frame, inks, 0, self.station)
            margins.paint_key(surface, key, inks, whole.inset(KEY_INDENT_PX, whole.height - self._key_px, 0, 0))
            if self.station is not None:
                margins.paint_tracks(surface, scene, self.station, self.chart_frame, inks, 0, self.selected)
            surface.clip(frame.box)
            self._paint_tiles(painter, frame)
            paint_marks(surface, scene, frame, inks)
            paint_chosen(surface, self._selected_strokes, frame, inks, handles=len(self.selected) == 1)
            paint_proposals(surface, self._proposed_strokes, frame, inks, self.proposal_name)
            surface.clip(None)
            paint_now(surface, frame, inks, self.now_s, whole.height - self._key_px)

    def _paint_tiles(self, painter: QPainter, frame: Frame) -> None:
        ratio = self.devicePixelRatioF()
        if (scale := (frame.px_per_s, frame.px_per_km, ratio)) != self._tile_scale or len(self._tiles) > MOST_TILES:
            self._tiles, self._tile_scale = {}, scale
        left, top = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        for column in range(left // TILE_WIDTH, floor((left + frame.box.width - 1) / TILE_WIDTH) + 1):
            for row in range(top // TILE_HEIGHT, floor((top + frame.box.height - 1) / TILE_HEIGHT) + 1):
                x, y = column * TILE_WIDTH, row * TILE_HEIGHT
                if (column, row) not in self._tiles:
                    tile = self._tiles[column, row] = QPixmap(round(TILE_WIDTH * ratio), round(TILE_HEIGHT * ratio))
                    tile.setDevicePixelRatio(ratio)
                    box = Box(0, 0, TILE_WIDTH, TILE_HEIGHT)
                    part = replace(frame, box=box, start_s=x / frame.px_per_s, top_km=(y - PAD_PX) / frame.px_per_km)
                    with QPainter(tile) as tiler:
                        paint_plot(QtSurface(tiler, crisp=True), self.scene, part, self.inks)
                painter.drawPixmap(
                    QPointF(frame.box.left + x - left, frame.box.top + y - top), self._tiles[column, row]
                )

    def _chart_px(self) -> int:
        return min(margins.tracks_height(self.scene, self.station), self.viewport().height() // 2)

    def _redraw(self) -> None:
        self._tiles = {}
        self._left = margins.stations_width(QtLettering(), self.scene.axis)
        self._selected_strokes = self.scene.of(self.selected)
        self._fit_bars()

    def _fit_bars(self) -> None:
        # The key has room for all that it could list, so that the graph keeps its height while it is panned.
        fullest = margins.key_of(self.scene, *self.span_s, self.inks, PROPOSAL)
        self._key_px = margins.key_height(QtLettering(), fullest, self.viewport().width() - KEY_INDENT_PX)
        if self._held_span_s:
            self._px_per_s = self.frame.box.width / self._held_span_s
        frame, across, down = self.frame, self.horizontalScrollBar(), self.verticalScrollBar()
        first, last = (round(time_s * frame.px_per_s) for time_s in self.span_s)
        width, height = round(frame.box.width), round(frame.box.height)
        across.setRange(first, max(first, last - width))
        down.setRange(0, max(0, round(self.scene.axis.km[-1] * frame.px_per_km) + 2 * PAD_PX - height))
        for bar, page in ((across, width), (down, height)):
            bar.setPageStep(page)
            bar.setSingleStep(40)
        self.viewport().update()
