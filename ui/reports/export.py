"""Writes a report to a file of the kind that its name asks for."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ctc.base.output import staged

if TYPE_CHECKING:
    from ui.reports.content import Report, Table

SUFFIXES = (".pdf", ".xlsx", ".csv", ".html", ".htm")


def save_report(report: Report, path: Path, only: Table | None = None) -> None:
    """The file appears whole or not at all. `only` is for Excel and CSV. Raises `BadInput`."""
    with staged(path.parent) as scratch:
        _write(report, scratch / path.name, only)


def _write(report: Report, path: Path, only: Table | None) -> None:
    """Each writer is imported late, since only the PDF needs Qt's graphics."""
    match path.suffix.lower():
        case ".pdf":
            from ui.reports.pdf import write_pdf

            write_pdf(report, path)
        case ".xlsx" | ".csv" as suffix:
            from ui.reports.sheets import write_csv, write_excel

            (write_csv if suffix == ".csv" else write_excel)(report, path, only)
        case _:
            from ui.reports.page import write_html

            write_html(report, path)
