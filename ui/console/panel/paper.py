"""The track plan on paper, as SVG, PNG or PDF: the panel's own drawing, with every name and no lamps."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, sqrt
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPainter
from PySide6.QtSvg import QSvgGenerator

from ctc.base.files import refuse
from ctc.base.output import staged
from ctc.layout.layout import Layout
from ctc.model.messages import State
from ui.console.panel.circuits import RailLook
from ui.console.panel.drawing import UNLIT, Symbol
from ui.console.panel.lettering import lettering
from ui.console.panel.looks import CrossingLook, LampLook, Look, PointsLook, SignalLook, WindowLook
from ui.console.panel.shapes.lineside import Padlock, Road, SignalPost
from ui.console.panel.shapes.plates import Label, NumberWindow
from ui.console.panel.shapes.rails import Blades, Rails, Slab
from ui.console.panel.shapes.shape import Shape
from ui.console.panel.style import PAPER, Ink, colour, on_paper
from ui.console.panel.targets import Detail, Wall
from ui.console.panel.view import composer_for
from ui.toolkit.pdf import pdf_file

WIDTH = 3600.0
ENDLESS = 1e9
BORDER, TITLE_PX = 30.0, 26
DOTS_AN_INCH = 96
MOST_PNG_SIDE, MOST_PNG_PIXELS = 32_000, 120_000_000
AT_REST: dict[type[Shape[Any]], Look] = {
    Rails: RailLook(State.CLEAR),
    Blades: PointsLook(State.NORMAL),
    SignalPost: SignalLook(State.STOP),
    NumberWindow: WindowLook(),
    Road: CrossingLook(State.OFF),
    Padlock: LampLook(State.NORMAL),
    Label: UNLIT,
    Slab: UNLIT,
}


class Page(NamedTuple):
    title: str
    shapes: list[tuple[Shape[Any], QPointF]]

    @property
    def rect(self) -> QRectF:
        rect = QRectF()
        for shape, origin in self.shapes:
            rect |= shape.rect.translated(origin)
        rect.setWidth(max(rect.width(), lettering(self.title, TITLE_PX, True).width))
        return QRectF(rect.adjusted(-BORDER, -BORDER - 2 * TITLE_PX, BORDER, BORDER).toAlignedRect())

    def paint(self, painter: QPainter) -> None:
        rect = self.rect
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        painter.fillRect(QRectF(QPointF(), rect.size()), colour(Ink.GROUND))
        lettering(self.title, TITLE_PX, True).draw(painter, BORDER, BORDER + TITLE_PX / 2, Ink.TEXT)
        for shape, origin in self.shapes:
            painter.save()
            painter.translate(origin - rect.topLeft())
            shape.paint(painter, AT_REST[type(shape)], True)
            painter.restore()


def save_plan(layout: Layout, path: Path, place: str | None = None) -> None:
    """The whole railway, or one place. Raises `BadInput`. The file appears whole or not at all."""
    write = {".pdf": _write_pdf, ".svg": _write_svg, ".png": _write_png}[path.suffix.lower()]
    with on_paper(), staged(path.parent) as scratch:
        sheet = composer_for(layout, Detail(place) if place else Wall(), PAPER).compose(WIDTH, 1, (WIDTH, ENDLESS))
        strips = [Page(layout.railway.name, []) for _ in sheet.bands]
        for placed in sheet.placed:
            shapes = (symbol.shape for symbol in placed.drawing.symbols if _is_printed(symbol, layout))
            strips[placed.strip].shapes.extend((shape, placed.origin) for shape in shapes)
        if cause := write(strips, scratch / path.name):
            raise refuse(path, cause)


def _is_printed(symbol: Symbol, layout: Layout) -> bool:
    """Of the empty number windows, only those that name a track, or show where trains enter."""
    if isinstance(symbol.shape, NumberWindow):
        return bool(symbol.shape.track) or any(each in layout.boundaries for each in symbol.elements)
    return type(symbol.shape) in AT_REST


def _joined(strips: Sequence[Page]) -> Page:
    return Page(strips[0].title, [each for strip in strips for each in strip.shapes])


def _write_svg(strips: Sequence[Page], path: Path) -> str | None:
    page, buffer, svg = _joined(strips), QBuffer(), QSvgGenerator()
    svg.setOutputDevice(buffer)
    svg.setResolution(DOTS_AN_INCH)
    svg.setSize(page.rect.size().toSize())
    svg.setViewBox(QRectF(QPointF(), page.rect.size()))
    svg.setTitle(page.title)
    svg.setDescription("meetpass")
    with QPainter(svg) as painter:
        page.paint(painter)
    path.write_bytes(bytes(buffer.data().data()))
    return None


def _write_png(strips: Sequence[Page], path: Path) -> str | None:
    page = _joined(strips)
    width, height = ceil(page.rect.width()), ceil(page.rect.height())
    if max(width, height) > MOST_PNG_SIDE or width * height > MOST_PNG_PIXELS:
        return f"the picture would be {width:,} by {height:,} pixels; write a .pdf or an .svg, or choose a --place"
    image = QImage(width, height, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        page.paint(painter)
    return None if image.save(str(path)) else "the picture could not be written"


def _write_pdf(strips: Sequence[Page], path: Path) -> str | None:
    """A page has as many strips as keep it the shape of a sheet of paper on its side."""
    groups, rects = [[strips[0]]], [strip.rect for strip in strips]
    width, top = max(map(QRectF.width, rects)), rects[0].top()
    for strip, rect in zip(strips[1:], rects[1:], strict=True):
        if rect.bottom() - top > width / sqrt(2):
            groups.append([])
            top = rect.top()
        groups[-1].append(strip)
    pages = list(map(_joined, groups))
    size = QSizeF(max(page.rect.width() for page in pages), max(page.rect.height() for page in pages))
    with pdf_file(path, pages[0].title) as writer:
        writer.setResolution(DOTS_AN_INCH)
        writer.setPageSize(
            QPageSize(size / DOTS_AN_INCH, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch)
        )
        writer.setPageMargins(QMarginsF())
        with QPainter(writer) as painter:
            for index, page in enumerate(pages):
                if index:
                    writer.newPage()
                page.paint(painter)
    return None
