"""Writes pages that have been laid out to a PDF. It needs a QGuiApplication, which may be off screen."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QMarginsF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter

from ui.charts.drawing import Chart
from ui.charts.surface import FONTS
from ui.language.words import local_names
from ui.toolkit.painting import QtSurface
from ui.toolkit.pdf import pdf_file
from ui.toolkit.theme import TRADITIONAL_FONTS

DOTS_PER_INCH = 100


def write_pages(path: Path, title: str, pages: Iterable[Chart]) -> None:
    """Each is A4, upright or on its side. Raises `OSError`."""
    families = [*TRADITIONAL_FONTS, *FONTS] if local_names() else list(FONTS)
    with pdf_file(path, title) as writer:
        writer.setResolution(DOTS_PER_INCH)
        painter = QPainter()
        for page in pages:
            turned = QPageLayout.Orientation.Landscape if page.width > page.height else QPageLayout.Orientation.Portrait
            writer.setPageLayout(QPageLayout(QPageSize(QPageSize.PageSizeId.A4), turned, QMarginsF()))
            if painter.isActive():
                writer.newPage()
            else:
                painter.begin(writer)
            page.draw(QtSurface(painter, families))
        painter.end()
