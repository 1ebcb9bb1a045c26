"""`meetpass report`"""

import os
import sys
from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ui.cli.options import Language
from ui.cli.telling import counted, fail, tell_warnings

DEFAULT_MINUTES = (1.0, 5.0)


class TableName(StrEnum):
    INCIDENTS = "incidents"
    CAUSES = "causes"
    CODES = "codes"
    PLACES = "places"
    DAYS = "days"
    LINES = "lines"
    AREAS = "areas"
    CLASSES = "classes"
    HOURS = "hours"
    STATIONS = "stations"
    TRAINS = "trains"
    OFTEN_LATE = "often-late"
    CANCELLATIONS = "cancellations"
    ROUTES = "routes"
    FAULTS = "faults"
    RUNS = "runs"
    STOPS = "stops"
    CHANGES = "changes"


SourceArgument = Annotated[
    list[str], typer.Argument(metavar="SOURCE...", help="Output folders of `simulate`, or a centre's database or URL.")
]
FromOption = Annotated[str | None, typer.Option("--from", metavar="YYYY-MM-DD", help="The first day.")]
ToOption = Annotated[str | None, typer.Option("--to", metavar="YYYY-MM-DD", help="The last day.")]
WithinOption = Annotated[
    list[float] | None,
    typer.Option(metavar="MINUTES", help="A punctuality threshold; repeat for more.", show_default="1 and 5"),
]


def report(
    source: SourceArgument,
    out: Annotated[Path, typer.Option(metavar="FILE", help="A .pdf, .xlsx, .csv or .html file.")],
    first: FromOption = None,
    last: ToOption = None,
    within: WithinOption = None,
    line: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Only this line.")] = None,
    area: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Only this area.")] = None,
    train_class: Annotated[list[str] | None, typer.Option("--class", metavar="NAME", help="Only this class.")] = None,
    station: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Only this station.")] = None,
    train: Annotated[list[str] | None, typer.Option(metavar="NUMBER", help="Only this train.")] = None,
    hour: Annotated[list[int] | None, typer.Option(metavar="H", min=0, max=47, help="Only this hour.")] = None,
    table: Annotated[
        TableName | None, typer.Option(case_sensitive=False, help="Only this table, whole (Excel and CSV).")
    ] = None,
    language: Annotated[Language, typer.Option(case_sensitive=False, help="The report's language.")] = Language.ENGLISH,
) -> None:
    """Write a report of punctuality and of why trains were late. Each filter can be repeated."""
    from ctc.tables.files import refuse
    from ui.cli.days import days_between, open_source, select, thresholds_s
    from ui.cli.output import check_writable
    from ui.reports.export import SUFFIXES, save_report

    suffix = out.suffix.lower()
    if suffix not in SUFFIXES:
        raise refuse(out, "the name must end in .pdf, .xlsx, .csv or .html, which chooses the kind of file")
    if table and suffix not in (".xlsx", ".csv"):
        raise typer.BadParameter("one table alone is written as .xlsx or .csv", param_hint="--table")
    limits_s = thresholds_s(within or DEFAULT_MINUTES)
    check_writable(out.parent, [out.name])
    with closing(open_source(source)) as opened:
        days = days_between(opened, first, last)
        from ui.reports.frames import load

        frames = load(opened, days)
        tell_warnings(opened.problems)
    selection = select(frames, hour or (), line=line, area=area, train_class=train_class, station=station, train=train)
    _start_qt(language, draws=suffix == ".pdf")

    from ui.reports.drawing import PAPER
    from ui.reports.front import compose

    composed = compose(frames, selection, limits_s, PAPER)
    save_report(composed, out, next((each for each in composed.tables if each.name == table), None))
    typer.echo("\n".join([*composed.story, f"Wrote {out}, covering {counted(len(frames.days), 'day')}"]))


def _start_qt(language: str, *, draws: bool) -> None:
    """Translations need only Qt's core, which asks nothing of the system."""
    from PySide6.QtCore import QCoreApplication

    from ui.cli.display import OFFSCREEN, qt_obstacle
    from ui.console.words import set_language

    if not draws:
        _ = QCoreApplication.instance() or QCoreApplication([])
    elif obstacle := qt_obstacle(offscreen=True):
        fail(f"{obstacle}\nAn .html, .xlsx or .csv report can be written without it.")
    else:
        from PySide6.QtGui import QGuiApplication

        if sys.platform == "linux":  # Elsewhere Qt needs no display, and finds no fonts off screen.
            os.environ["QT_QPA_PLATFORM"] = OFFSCREEN
        _ = QGuiApplication.instance() or QGuiApplication([])
    set_language(language)
