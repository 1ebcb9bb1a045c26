"""The graph on paper: printed, or as PDF, SVG or PNG."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QMarginsF, QSizeF
from PySide6.QtGui import QImage, QPagedPaintDevice, QPageLayout, QPageSize, QPainter

from ctc.base.files import refuse
from ctc.base.output import check_writable, staged
from ctc.base.text import DAY_S, clock
from ui.charts.surface import Box, Surface
from ui.charts.svg import Svg
from ui.charts.train_graph.inks import Inks
from ui.charts.train_graph.scene import Scene
from ui.charts.train_graph.whole import TrainGraph
from ui.graph.paper import SUFFIXES, Paper
from ui.language.words import render, tr
from ui.toolkit.painting import QtSurface
from ui.toolkit.pdf import pdf_file

UNITS_PER_MM = 5.0  # The drawing's unit, in which a train number is about 6 points high.
PNG_SCALE = 2
BORDER, TITLE_PX = 45, 30


@dataclass(frozen=True, slots=True)
class Sheet:
    """`page_s` is the time on each page of a PDF or a print. A picture has all of it on one."""

    scene: Scene
    inks: Inks
    title: str
    start_s: int
    end_s: int
    page_s: int
    station: str | None = None
    paper: Paper = Paper.A3
    today_s: int | None = None

    @property
    def layout(self) -> QPageLayout:
        return QPageLayout(QPageSize(QPageSize.PageSizeId[self.paper]), QPageLayout.Orientation.Landscape, QMarginsF())

    def pages(self) -> list[Sheet]:
        """A short last page keeps the scale of the others, so that they can be joined."""
        span_s = min(self.page_s, self.end_s - self.start_s)
        starts = range(self.start_s, self.end_s, span_s)
        return [replace(self, start_s=start_s, end_s=min(start_s + span_s, self.end_s)) for start_s in starts]


def save(sheet: Sheet, path: Path) -> None:
    """Raises `BadInput`. The file appears whole or not at all."""
    if path.suffix.lower() not in SUFFIXES:
        raise refuse(path, "the name must end in .pdf, .svg or .png")
    check_writable(path.parent, [path.name])
    with staged(path.parent) as scratch:
        write = {".pdf": _write_pdf, ".svg": _write_svg, ".png": _write_png}[path.suffix.lower()]
        if not write(sheet, scratch / path.name):
            raise refuse(path, "the graph could not be written")


def print_on(device: QPagedPaintDevice, sheet: Sheet) -> bool:
    painter = QPainter()
    if not painter.begin(device):
        return False
    size = device.pageLayout().paintRect(QPageLayout.Unit.Millimeter).size() * UNITS_PER_MM
    painter.scale(device.width() / size.width(), device.width() / size.width())
    pages = sheet.pages()
    for index, page in enumerate(pages):
        if index:
            device.newPage()
        folio = tr("Page {page} of {pages}").format(page=index + 1, pages=len(pages))
        _paint_page(QtSurface(painter), page, size, pages[0].end_s - pages[0].start_s, folio)
    return painter.end()


def _write_pdf(sheet: Sheet, path: Path) -> bool:
    with pdf_file(path, sheet.title) as writer:
        writer.setPageLayout(sheet.layout)
        return print_on(writer, sheet)


def _write_svg(sheet: Sheet, path: Path) -> bool:
    size = sheet.layout.fullRect(QPageLayout.Unit.Millimeter).size() * UNITS_PER_MM
    _paint_page(svg := Svg(render), sheet, size)
    path.write_text(svg.document(Box(0, 0, size.width(), size.height()), sheet.title, UNITS_PER_MM), encoding="utf-8")
    return True


def _write_png(sheet: Sheet, path: Path) -> bool:
    size = sheet.layout.fullRect(QPageLayout.Unit.Millimeter).size() * UNITS_PER_MM
    image = QImage(size.toSize() * PNG_SCALE, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(PNG_SCALE)
    painter = QPainter()
    if not painter.begin(image):
        return False
    _paint_page(QtSurface(painter), sheet, size)
    return painter.end() and image.save(str(path))


def _paint_page(surface: Surface, sheet: Sheet, size: QSizeF, span_s: int | None = None, folio: str = "") -> None:
    palette, whole = sheet.inks.palette, Box(0, 0, size.width(), size.height())
    surface.box(whole, palette.margin)
    page = whole.grown(-BORDER)
    start, end = (clock(s if sheet.today_s is None else s % DAY_S)[:5] for s in (sheet.start_s, sheet.end_s))
    heading, foot = f"{render(sheet.scene.axis.title)}  ·  {start} – {end}", page.top + 19
    surface.text(page.left, foot, heading, 19, palette.ink, bold=True)
    surface.text(page.right, foot, "  ·  ".join(filter(None, (sheet.title, folio))), 14, palette.ink, "end")
    graph = TrainGraph(sheet.scene, sheet.inks, sheet.start_s, sheet.end_s, sheet.station, sheet.today_s, span_s=span_s)
    graph.draw(surface, page.inset(0, TITLE_PX, 0, 0))
