"""The graph on paper: printed, or as PDF, SVG or PNG."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter, QPen
from PySide6.QtSvg import QSvgGenerator

from ctc.base.files import refuse
from ctc.base.output import check_writable, staged
from ctc.base.text import DAY_S, clock
from ctc.model.railway import TrainClass
from ui.graph import margins
from ui.graph.inks import PAPER, Inks, font
from ui.graph.paper import SUFFIXES, Paper
from ui.graph.plot import paint_marks, paint_plot
from ui.graph.scene import Frame, Scene
from ui.language.words import render, tr

UNITS_PER_MM = 5.0  # The drawing's unit, in which a train number is about 6 points high.
PNG_SCALE = 2
BORDER, TITLE_PX, PAD_PX = 45, 30, 16


@dataclass(frozen=True, slots=True)
class Sheet:
    """`page_s` is the time on each page of a PDF or a print. A picture has all of it on one."""

    scene: Scene
    classes: tuple[TrainClass, ...]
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
        target = str(scratch / path.name)
        written = _write_pdf(sheet, target) if path.suffix.lower() == ".pdf" else _write_picture(sheet, target)
        if not written:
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
        _paint_page(painter, page, size, pages[0].end_s - pages[0].start_s, folio)
    return painter.end()


def _write_pdf(sheet: Sheet, target: str) -> bool:
    writer = QPdfWriter(target)
    writer.setPageLayout(sheet.layout)
    writer.setTitle(sheet.title)
    writer.setCreator("meetpass")
    return print_on(writer, sheet)


def _write_picture(sheet: Sheet, target: str) -> bool:
    size = sheet.layout.fullRect(QPageLayout.Unit.Millimeter).size() * UNITS_PER_MM
    device: QSvgGenerator | QImage
    if target.lower().endswith(".svg"):
        device = QSvgGenerator()
        device.setFileName(target)
        device.setResolution(round(UNITS_PER_MM * 25.4))
        device.setSize(size.toSize())
        device.setViewBox(QRectF(QPointF(), size))
        device.setTitle(sheet.title)
        device.setDescription(render(sheet.scene.axis.title))
    else:
        device = QImage(QSize(size.toSize()) * PNG_SCALE, QImage.Format.Format_RGB32)
        device.setDevicePixelRatio(PNG_SCALE)
    painter = QPainter()
    if not painter.begin(device):
        return False
    _paint_page(painter, sheet, size, sheet.end_s - sheet.start_s, "")
    return painter.end() and (isinstance(device, QSvgGenerator) or device.save(target))


def _paint_page(painter: QPainter, sheet: Sheet, size: QSizeF, span_s: int, folio: str) -> None:
    scene, inks = sheet.scene, Inks(PAPER, sheet.classes)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillRect(QRectF(QPointF(), size), QColor(PAPER.margin))
    page = QRectF(QPointF(), size).adjusted(BORDER, BORDER, -BORDER, -BORDER)
    chart_px = margins.chart_height(scene, sheet.station)
    foot_px = margins.HOURS_PX + chart_px + margins.KEY_PX + 6
    box = page.adjusted(margins.stations_width(scene.axis), TITLE_PX + margins.HOURS_PX, -10, -foot_px)
    px_per_s, px_per_km = box.width() / span_s, (box.height() - 2 * PAD_PX) / scene.axis.km[-1]
    box.setWidth((sheet.end_s - sheet.start_s) * px_per_s)
    frame = Frame(box, sheet.start_s, -PAD_PX / px_per_km, px_per_s, px_per_km)

    start, end = (clock(s if sheet.today_s is None else s % DAY_S)[:5] for s in (sheet.start_s, sheet.end_s))
    painter.setPen(QColor(PAPER.ink))
    painter.setFont(font(19, bold=True))
    painter.drawText(page, Qt.AlignmentFlag.AlignLeft, f"{render(scene.axis.title)}    {start} – {end}")
    painter.setFont(font(14))
    painter.drawText(page, Qt.AlignmentFlag.AlignRight, f"{sheet.title}    {folio}".strip())

    paint_plot(painter, scene, frame, inks)
    painter.save()
    painter.setClipRect(box)
    paint_marks(painter, scene, frame, inks)
    painter.restore()
    painter.setPen(QPen(QColor(PAPER.quiet), 1))
    painter.drawRect(box)
    margins.paint_stations(painter, scene.axis, frame, inks, page.left(), sheet.station)
    for top in (box.top() - margins.HOURS_PX, box.bottom()):
        margins.paint_hours(painter, frame, inks, top, sheet.today_s)
    if sheet.station is not None:
        chart = replace(frame, box=QRectF(box.left(), box.bottom() + margins.HOURS_PX, box.width(), chart_px))
        margins.paint_chart(painter, scene, sheet.station, chart, inks, page.left())
    margins.paint_key(painter, scene, inks, page.adjusted(0, page.height() - margins.KEY_PX, 0, 0))
