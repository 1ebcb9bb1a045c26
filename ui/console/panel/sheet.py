"""Arranges the stations of a scope, and the gaps between them, in strips that suit a viewport."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF

from ctc.layout.layout import Layout
from ctc.model.railway import End
from ui.console.panel import style
from ui.console.panel.chains import Chain, Network, Stop
from ui.console.panel.drawing import Drawing, Kit
from ui.console.panel.fans import Fan, Join
from ui.console.panel.folding import CHAIN_SPACING, Measure, Run, Strip, extent, fit
from ui.console.panel.station import StationDrawing
from ui.console.panel.style import Scale
from ui.console.panel.targets import Detail, Overview, Scope

MARGIN = 10.0
# The most that a gap may grow to fill a strip, in pitches.
MOST_STRETCH = 24.0
# A panel that has lost room shrinks to this share of its scale's least zoom, and only then has to be scrolled.
MOST_SHRINKING = 0.72

Room = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Placed:
    drawing: Drawing
    origin: QPointF
    strip: int


@dataclass(frozen=True, slots=True)
class Sheet:
    """`middles` has where each station is."""

    zoom: float
    rect: QRectF
    bands: list[QRectF]
    placed: list[Placed]
    middles: dict[str, QPointF]


def controlled_place(layout: Layout, place: str | None) -> str:
    """The place itself, or the station that works a halt, or the railway's first station."""
    if place is not None and (layout.drawn or place in layout.tracks_at):
        return place
    worked_from = (line.place for line in layout.lines.values() if place in line.places)
    return next(worked_from, None) or next(code for code in layout.railway.places if code in layout.tracks_at)


def inside(room: Room) -> Room:
    return max(1.0, room[0] - 4 * MARGIN), room[1] - MARGIN


class Composer:
    """Holds the part of the work that does not depend on the viewport."""

    def __init__(self, layout: Layout, scope: Scope, scale: Scale | None = None) -> None:
        self._network = network = Network(layout)
        if isinstance(scope, Detail):
            self.scale, self.chains = style.DETAIL, [network.around(controlled_place(layout, scope.place), 1)]
        elif isinstance(scope, Overview):
            around = network.around(controlled_place(layout, scope.place), max(1, scope.stations))
            self.scale, self.chains = style.OVERVIEW, [around]
        else:
            places = [place for area in layout.railway.areas if area.name in scope.areas for place in area.places]
            self.scale, self.chains = style.WALL, network.chains(places or None)
        self.scale = scale or self.scale
        self._kit = Kit(layout, self.scale, {stop.place for chain in self.chains for stop in chain})
        self._usual: dict[Room, tuple[float, list[Strip]]] = {}
        self._stations = {
            stop.place: StationDrawing(self._kit, stop.place, stop.turned) for chain in self.chains for stop in chain
        }
        self._in_full = self._share_legs()
        self._opening: dict[str, Fan] = {}
        self._closing: dict[str, Fan] = {}
        self._joins: dict[str, Join] = {}
        self._levels: dict[str, float] = {}
        self._measures = [self._measure(chain) for chain in self.chains]

    def place_along(self, stations: int) -> str:
        """So many stations along the line from the middle one."""
        shown = self.chains[0]
        place = shown[(len(shown) - 1) // 2].place
        along = [stop.place for stop in self._network.around(place, 2 * abs(stations) + 1)]
        return along[max(0, min(along.index(place) + stations, len(along) - 1))]

    def _share_legs(self) -> dict[str, set[str]]:
        """The legs that each place draws in full. A line that no chain runs along goes to a chain that it ends."""
        drawn = {stop.right.key for chain in self.chains for stop in chain[:-1] if stop.right}
        claims = [(stop.place, leg) for c in self.chains for stop, leg in ((c[0], c[0].left), (c[-1], c[-1].right))]
        claims += [(place, leg) for place in self._stations for end in End for leg in self._network.legs(place, end)]
        shares: dict[str, set[str]] = {place: set() for place in self._stations}
        for place, leg in claims:
            if leg and leg.key not in drawn:
                drawn.add(leg.key)
                shares[place].add(leg.key)
        return shares

    def _fan(self, stop: Stop, outwards: int, joined: bool, also: Collection[str] = ()) -> Fan:
        end = End.B if (outwards > 0) != stop.turned else End.A
        legs, main = self._network.legs(stop.place, end), stop.right if outwards > 0 else stop.left
        return Fan(self._stations[stop.place], outwards, legs, main, joined, {*self._in_full[stop.place], *also})

    def _measure(self, chain: Chain) -> list[Measure]:
        measures, level, arriving = [], 0.0, None
        for stop, following in zip(chain, (*chain[1:], None), strict=True):
            place, station = stop.place, self._stations[stop.place]
            # Where a chain is folded, the upper strip draws the line and the lower one a stub of it.
            opening = self._opening[place] = self._fan(stop, -1, False)
            closing = self._closing[place] = self._fan(
                stop, 1, False, [stop.right.key] if following and stop.right else []
            )
            fans, self._levels[place], joined, step = [opening, closing, arriving or opening], level, 0.0, 0.0
            if following:
                leaving, arriving = self._fan(stop, 1, True), self._fan(following, -1, True)
                join = self._joins[place] = Join(leaving, arriving, self.scale.slant / self.scale.pitch)
                fans, joined, step = [*fans, leaving], join.width, join.step
            bounds = station.bounds()
            top, bottom = min(bounds.top(), *(f.top for f in fans)), max(bounds.bottom(), *(f.bottom for f in fans))
            measures.append(Measure(station.width, joined, opening.reach, closing.reach, level + top, level + bottom))
            level += step
        return measures

    def _fit(self, width: float, height: float, usual: Room | None) -> tuple[float, list[Strip]]:
        """The strips are those that suit the `usual` room, so that a station keeps its row when the room changes."""
        least, most = self.scale.least_zoom, self.scale.most_zoom
        across, down = inside((width, height))
        if usual is None:
            return fit(self._measures, across, down, least, most)
        if usual not in self._usual:
            self._usual = {usual: fit(self._measures, *inside(usual), least, most)}
        zoom, strips = self._usual[usual]
        wide, tall = extent(strips)
        floor = least * MOST_SHRINKING
        if across / wide < floor or wide * zoom > inside(usual)[0]:
            return fit(self._measures, across, down, least, most)
        whole = min(most, across / wide, down / tall)
        if whole >= (floor if tall * zoom <= inside(usual)[1] else zoom):
            return whole, strips
        return min(zoom, across / wide), strips

    def overflow(self, width: float, height: float, usual: Room | None = None) -> tuple[bool, bool]:
        """Whether the sheet would be too wide for a viewport, and whether too tall."""
        zoom, strips = self._fit(width, height, usual)
        (wide, tall), (across, down) = extent(strips), inside((width, height))
        return wide * zoom > across + 0.01, tall * zoom > down + 0.01

    def compose(self, width: float, height: float, usual: Room | None = None) -> Sheet:
        scale = self.scale
        zoom, strips = self._fit(width, height, usual)
        inner = max((width - 4 * MARGIN) / zoom, *(strip.width for strip in strips))
        spare = (height - MARGIN) / zoom - sum(strip.height for strip in strips)
        padding = spare / len(strips) if spare > -0.01 else scale.pitch / 2
        margin, top = MARGIN / zoom, 0.0
        placed: list[Placed] = []
        bands = []
        openings = [self._opening[self.chains[strip.runs[0].chain][strip.runs[0].first].place] for strip in strips]
        stubs = [fan.reach if fan.main and not fan.elastic else 0.0 for fan in openings]
        for number, strip in enumerate(strips):
            gaps = sum(self._elastic(run) for run in strip.runs)
            # Stubs are lengthened to match, so that the strips' first stations stand in a column.
            indent = min(max(stubs) - stubs[number], inner - strip.width) if stubs[number] else 0.0
            stretch = min((inner - indent - strip.width) / max(1, gaps), MOST_STRETCH * scale.pitch)
            left = (inner - indent - strip.width - stretch * gaps) / 2 if len(strips) == 1 else 0.0
            tall = strip.height + padding
            for run in strip.runs:
                origin = QPointF(left, top + (tall - run.top - run.bottom) / 2)
                placed += [Placed(drawing, at, number) for drawing, at in self._draw(run, origin, indent, stretch)]
                left += indent + run.width + stretch * self._elastic(run) + CHAIN_SPACING
                indent = 0.0
            bands.append(QRectF(-margin, top + 2, inner + 2 * margin, tall - 4))
            top += tall
        rect = QRectF(-2 * margin + 1, -margin / 2 + 1, inner + 4 * margin - 2, top + margin - 2)
        stations = ((each.drawing, each.origin) for each in placed if isinstance(each.drawing, StationDrawing))
        return Sheet(zoom, rect, bands, placed, {station.place: at + station.middle for station, at in stations})

    def _elastic(self, run: Run) -> int:
        """How many of a run's gaps can be lengthened: all but stubs and buffer stops."""
        chain = self.chains[run.chain]
        ends = self._opening[chain[run.first].place], self._closing[chain[run.stop - 1].place]
        return run.stop - run.first - 1 + sum(fan.elastic for fan in ends)

    def _draw(self, run: Run, origin: QPointF, indent: float, stretch: float) -> Iterator[tuple[Drawing, QPointF]]:
        """The gaps, and then the stations, whose home signals stand over them."""
        places = [stop.place for stop in self.chains[run.chain][run.first : run.stop]]
        opening, closing = self._opening[places[0]], self._closing[places[-1]]
        x = origin.x() + indent + opening.reach + stretch * opening.elastic
        origins = {}
        for place in places:
            origins[place] = QPointF(x, round(origin.y()) + self._levels[place])
            x += self._stations[place].width + (self._joins[place].width if place in self._joins else 0) + stretch
        for fan, place, extra in ((opening, places[0], indent), (closing, places[-1], 0.0)):
            gap = self._gap(origins, place)
            fan.draw(gap, origins[place], extra + stretch * fan.elastic)
            yield gap, QPointF()
        for place, following in pairwise(places):
            gap = self._gap(origins, place, following)
            self._joins[place].draw(gap, origins[place], origins[following])
            yield gap, QPointF()
        for place in places:
            yield self._stations[place], origins[place]

    def _gap(self, origins: dict[str, QPointF], *places: str) -> Drawing:
        taken = [
            s.shape.rect.translated(origins[p]) for p in places for s in self._stations[p].symbols if s.shape.solid
        ]
        return Drawing(self._kit, taken=taken)
