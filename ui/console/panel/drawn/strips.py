"""Fits a drawn layout to a viewport. A long, thin one is cut into strips where only plain track would be cut."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF

from ctc.layout.layout import Layout
from ui.console.panel import style
from ui.console.panel.drawing import Drawing, Kit, Symbol
from ui.console.panel.drawn.plan import PlanDrawing
from ui.console.panel.drawn.survey import Survey
from ui.console.panel.folding import Measure, Strip, extent, fit
from ui.console.panel.lettering import lettering
from ui.console.panel.shapes.plates import Label
from ui.console.panel.shapes.rails import Rails
from ui.console.panel.sheet import MARGIN, MOST_SHRINKING, Placed, Room, Sheet, inside
from ui.console.panel.style import Ink, Scale
from ui.console.panel.targets import Detail, Overview, Scope, Wall

DETAIL_PLACES = 5
WIDE, DEEP = 70, 12  # In track spacings.
CUT_MARK = 22.0  # The room for the letter at each side of a cut.
LEAST_PART = 120.0


class DrawnComposer:
    """It draws again only when a viewport needs another scale."""

    def __init__(self, layout: Layout, scope: Scope, scale: Scale | None = None) -> None:
        self._survey, self._scope = Survey(layout), scope
        scales = [{Wall: style.DRAWN_WALL, Overview: style.DRAWN_OVERVIEW, Detail: style.DETAIL}[type(scope)]]
        xs, ys = zip(*((node.x, node.y) for node in layout.nodes.values()), strict=True)
        self._depth = max(ys) - min(ys)
        if isinstance(scope, Wall) and max(xs) - min(xs) > WIDE and self._depth > DEEP:
            scales = [style.DEEP_WALL, style.LOW_WALL]
        self._scales = [scale] if scale else scales
        self.scale = self._scales[0]
        self._drawn_at: Scale | None = None

    def _draw_for(self, height: float) -> None:
        """At the first scale that is low enough, or else at the last."""
        low = (each for each in self._scales if (self._depth + 2) * each.pitch * each.least_zoom <= height)
        self.scale = next(low, self._scales[-1])
        if self.scale is not self._drawn_at:
            self._drawn_at = self.scale
            self._plan = PlanDrawing(Kit(self._survey.layout, self.scale), self._survey, *self._extent())
            bounds = self._plan.bounds()
            self._edges = [
                bounds.left(),
                *(self._cuts(bounds) if isinstance(self._scope, Wall) else ()),
                bounds.right(),
            ]
            self._measures = [self._measure(left, right) for left, right in pairwise(self._edges)]

    def place_along(self, stations: int) -> str:
        """So many places to the right of the scope's own."""
        places, own = self._survey.places, None if isinstance(self._scope, Wall) else self._scope.place
        return places[max(0, min((places.index(own) if own in places else 0) + stations, len(places) - 1))]

    def _extent(self) -> tuple[float, float]:
        survey, scope = self._survey, self._scope
        if isinstance(scope, Wall):
            areas = (area for area in survey.layout.railway.areas if area.name in scope.areas)
            places = [code for area in areas for code in area.places if code in survey.nodes_of] or survey.places
        else:
            most = DETAIL_PLACES if isinstance(scope, Detail) else max(1, scope.stations)
            first = survey.places.index(self.place_along(0)) - (most - 1) // 2
            first = max(0, min(first, len(survey.places) - most))
            places = survey.places[first : first + most]
        left, right = survey.extent(places)
        # Beyond the railway's last places there may still be track.
        return -float("inf") if survey.places[0] in places else left, float("inf") if survey.places[
            -1
        ] in places else right

    def _cuts(self, bounds: QRectF) -> Iterator[float]:
        """Where nothing but level running lines crosses."""
        layout, spans = self._survey.layout, []
        for symbol in self._plan.symbols:
            shape = symbol.shape
            if isinstance(shape, Rails) and symbol.elements[-1] in layout.lines:
                spans += [(piece.line.x1(), piece.line.x2()) for piece in shape.pieces if piece.line.dy()]
            else:
                spans.append((shape.rect.left(), shape.rect.right()))
        reached = last = bounds.left()
        for left, right in sorted(spans):
            if left > reached and last + LEAST_PART < reached < bounds.right() - LEAST_PART:
                yield (last := (reached + left) / 2)
            reached = max(reached, right)

    def _measure(self, left: float, right: float) -> Measure:
        rects = [
            rect for each in self._plan.symbols if (rect := each.shape.rect).left() < right and rect.right() > left
        ]
        opening, closing = (CUT_MARK * (edge in self._edges[1:-1]) for edge in (left, right))
        top, bottom = min(map(QRectF.top, rects), default=0.0), max(map(QRectF.bottom, rects), default=0.0)
        return Measure(right - left, 0.0, opening, closing, top, bottom)

    def _fit(self, width: float, height: float, usual: Room | None) -> tuple[float, list[Strip]]:
        """The strips suit the `usual` room. If they would have to be scrolled downwards, one is scrolled sideways."""
        (across, down), folded_for = inside((width, height)), inside(usual or (width, height))
        self._draw_for(folded_for[1])
        least, most = self.scale.least_zoom, self.scale.most_zoom
        zoom, strips = fit([self._measures], *folded_for, least, most)
        wide, tall = extent(strips)
        if len(strips) > 1 and (wide * zoom > folded_for[0] or tall * zoom / len(strips) > folded_for[1] / 2):
            strips = fit([self._measures], float("inf"), float("inf"), 1, 1)[1]
            wide, tall = extent(strips)
        whole = min(most, across / wide, down / tall)
        if whole >= least * (MOST_SHRINKING if wide * least <= folded_for[0] and tall * least <= folded_for[1] else 1):
            return whole, strips
        if len(strips) > 1:
            return max(least * MOST_SHRINKING, min(1.0, across / wide)), strips
        return max(least, min(1.0, down / tall, across / wide if across / wide >= least else 1.0)), strips

    def overflow(self, width: float, height: float, usual: Room | None = None) -> tuple[bool, bool]:
        zoom, strips = self._fit(width, height, usual)
        (wide, tall), (across, down) = extent(strips), inside((width, height))
        return wide * zoom > across + 0.01, tall * zoom > down + 0.01

    def compose(self, width: float, height: float, usual: Room | None = None) -> Sheet:
        zoom, strips = self._fit(width, height, usual)
        inner, margin = max((width - 4 * MARGIN) / zoom, extent(strips)[0]), MARGIN / zoom
        spare = (height - MARGIN) / zoom - extent(strips)[1]
        padding = spare / len(strips) if spare > -0.01 else self.scale.pitch / 2
        placed, bands, middles, top = [], [], dict[str, QPointF](), 0.0
        for number, strip in enumerate(strips):
            (run,), tall = strip.runs, strip.height + padding
            left, right = self._edges[run.first], self._edges[run.stop]
            indent = (inner - strip.width) / 2 if len(strips) == 1 else CUT_MARK * bool(number)
            origin = QPointF(indent - left, round(top + (tall - run.top - run.bottom) / 2))
            placed.append(Placed(self._plan if len(strips) == 1 else self._part(left, right, number), origin, number))
            middles |= {code: origin + at for code, at in self._plan.middles.items() if left <= at.x() <= right}
            bands.append(QRectF(-margin, top + 2, inner + 2 * margin, tall - 4))
            top += tall
        rect = QRectF(-2 * margin + 1, -margin / 2 + 1, inner + 4 * margin - 2, top + margin - 2)
        return Sheet(zoom, rect, bands, placed, middles)

    def _part(self, left: float, right: float, number: int) -> Drawing:
        """A circuit that is cut is an echo on the second strip. Both sides of a cut have the same letter."""
        part, cut_ys = Drawing(self._plan.kit), {left: list[float](), right: list[float]()}
        for symbol in self._plan.symbols:
            shape = symbol.shape
            if not isinstance(shape, Rails):
                if bisect((left, right), shape.rect.center().x()) == 1:
                    part.symbols.append(symbol)
                continue
            pieces = []
            for piece in (each for each in shape.pieces if each.line.x1() < right and each.line.x2() > left):
                line = piece.line
                pieces.append(
                    piece._replace(line=QLineF(max(line.x1(), left), line.y1(), min(line.x2(), right), line.y2()))
                )
                for edge, ys in cut_ys.items():
                    ys += [line.y1()] * (line.x1() < edge < line.x2())
            if pieces:
                echo = symbol.echo or shape.extent.left() < left
                part.symbols.append(replace(symbol, shape=Rails(pieces, shape.joints, self.scale), echo=echo))
        for edge, cut, way in ((left, number - 1, -1), (right, number, 1)):
            if ys := cut_ys[edge]:
                word = lettering(chr(ord("A") + cut % 26), self.scale.title_px, True)
                corner = QPointF(edge + way * CUT_MARK / 2 - word.width / 2, (min(ys) + max(ys) - word.height) / 2)
                part.symbols.append(Symbol(Label(corner, [[(word, Ink.LOCAL_TEXT)]])))
        return part
