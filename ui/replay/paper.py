"""Entries of the journal on paper."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

from PySide6.QtGui import QFont, QPagedPaintDevice, QTextDocument

from ars.journal.replay.listing import HEADINGS
from ui.language.words import render
from ui.toolkit.theme import SEARCHABLE


def print_rows(printer: QPagedPaintDevice, title: str, rows: Iterable[Sequence[str]]) -> None:
    """Each page repeats the headings, and has its number."""
    head = "".join(f"<th align='left'>{escape(render(heading))}</th>" for heading in HEADINGS)
    body = "".join(
        "<tr>{}<td>{}</td></tr>".format(
            "".join(f"<td style='white-space: nowrap'>{escape(cell)}</td>" for cell in row[:-1]), escape(row[-1])
        )
        for row in rows
    )
    document = QTextDocument()
    font = QFont(document.defaultFont())
    font.setPointSize(7)
    font.setStyleStrategy(SEARCHABLE)
    document.setDefaultFont(font)
    document.setHtml(
        f"<body style='color: black'><h2>{escape(title)}</h2>"
        "<table width='100%' border='0.5' cellpadding='2' style='border-collapse: collapse; border-color: silver'>"
        f"<thead><tr>{head}</tr></thead>{body}</table></body>"
    )
    document.print_(printer)
