"""The train graph with its margins, fitted to a box: for paper, a web page or a report."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ui.charts.surface import Box, Pen, Surface
from ui.charts.train_graph import margins
from ui.charts.train_graph.inks import Inks
from ui.charts.train_graph.plot import paint_marks, paint_now, paint_plot
from ui.charts.train_graph.scene import Frame, Scene

PAD_PX = 16


@dataclass(frozen=True, slots=True)
class TrainGraph:
    """`station` has its tracks drawn underneath. `span_s` is the time that would fill the width, if it is longer."""

    scene: Scene
    inks: Inks
    start_s: int
    end_s: int
    station: str | None = None
    today_s: int | None = None
    now_s: float | None = None
    span_s: int | None = None

    def draw(self, surface: Surface, whole: Box) -> None:
        scene, inks = self.scene, self.inks
        tracks_px = margins.tracks_height(scene, self.station)
        key = margins.key_of(scene, self.start_s, self.end_s, inks)
        key_px = margins.key_height(surface, key, whole.width)
        foot_px = margins.HOURS_PX + tracks_px + key_px + 6
        box = whole.inset(margins.stations_width(surface, scene.axis), margins.HOURS_PX, 18, foot_px)
        px_per_s = box.width / (self.span_s or self.end_s - self.start_s)
        px_per_km = (box.height - 2 * PAD_PX) / scene.axis.km[-1]
        box = box._replace(width=(self.end_s - self.start_s) * px_per_s)
        frame = Frame(box, self.start_s, -PAD_PX / px_per_km, px_per_s, px_per_km)

        surface.clip(box)
        paint_plot(surface, scene, frame, inks)
        paint_marks(surface, scene, frame, inks)
        surface.clip(None)
        paint_now(surface, frame, inks, self.now_s, box.bottom)
        surface.box(box, None, edge=Pen(inks.palette.strong_rule))
        margins.paint_stations(surface, scene.axis, frame, inks, whole.left, self.station)
        for top in (box.top - margins.HOURS_PX, box.bottom):
            margins.paint_hours(surface, frame, inks, top, self.today_s)
        if self.station is not None:
            tracks = replace(frame, box=Box(box.left, box.bottom + margins.HOURS_PX, box.width, tracks_px))
            margins.paint_tracks(surface, scene, self.station, tracks, inks, whole.left)
        margins.paint_key(surface, key, inks, whole.inset(0, whole.height - key_px, 0, 0))
