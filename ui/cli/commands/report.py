"""`meetpass report`"""

import os
import sys
from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ctc.base.text import counted
from ui.cli.messages import fail, tell_warnings
from ui.cli.observed import NotesOption, ObservedOption, Observing, TimetablesOption, ZoneOption, tell_samples
from ui.cli.options import Language, OptionalRailway

DEFAULT_MINUTES = (1.0, 5.0)


class TableName(StrEnum):
    COMPARISON = "comparison"
    DESTINATIONS = "destinations"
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
    TIGHT = "tight"
    TIGHT_TRAINS = "tight-trains"
    SLACK = "slack"
    CANCELLATIONS = "cancellations"
    SAMPLES = "samples"
    ROUTES = "routes"
    FAULTS = "faults"
    RUNS = "runs"
    STOPS = "stops"
    CHANGES = "changes"


SourceArgument = Annotated[
    list[str] | None,
    typer.Argument(metavar="[SOURCE]...", help="Output folders of `simulate`, or a centre's database or URL."),
]
FromOption = Annotated[str | None, typer.Option("--from", metavar="YYYY-MM-DD", help="The first day.")]
ToOption = Annotated[str | None, typer.Option("--to", metavar="YYYY-MM-DD", help="The last day.")]
WithinOption = Annotated[
    list[float] | None,
    typer.Option(metavar="MINUTES", help="A punctuality threshold; repeat for more.", show_default="1 and 5"),
]
TargetOption = Annotated[
    float | None,
    typer.Option(metavar="PERCENT", help="The share of trains that should reach their destination on time."),
]
PreviousOption = Annotated[bool, typer.Option("--previous", help="Show the period before --from beside this one.")]
BesideOption = Annotated[
    list[str] | None,
    typer.Option(metavar="SOURCE", help="Show another run, or a run of another plan, beside this one."),
]
CodesOption = Annotated[Path | None, typer.Option(metavar="FILE", help="A table of the railway's own cause codes.")]


def report(
    out: Annotated[Path, typer.Option(metavar="FILE", help="A .pdf, .xlsx, .csv or .html file.")],
    source: SourceArgument = None,
    observed: ObservedOption = None,
    railway: OptionalRailway = None,
    timetables: TimetablesOption = None,
    timezone: ZoneOption = None,
    notes: NotesOption = None,
    target: TargetOption = None,
    previous: PreviousOption = False,
    beside: BesideOption = None,
    codes: CodesOption = None,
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
    from ars.statistics.codes import read_codes
    from ctc.base.files import refuse
    from ctc.base.output import check_writable
    from ui.cli.days import days_before, days_between, open_source, other_run, select, target_share, thresholds_s
    from ui.language.words import choose_language
    from ui.reports.export import SUFFIXES, save_report

    suffix = out.suffix.lower()
    if suffix not in SUFFIXES:
        raise refuse(out, "the name must end in .pdf, .xlsx, .csv or .html, which chooses the kind of file")
    if table and suffix not in (".xlsx", ".csv"):
        raise typer.BadParameter("one table alone is written as .xlsx or .csv", param_hint="--table")
    limits_s, share = thresholds_s(within or DEFAULT_MINUTES), target_share(target)
    observing = Observing(observed, railway, timetables, timezone, notes)
    if bool(source) == observing.wanted():
        raise typer.BadParameter("give output folders or a database, or else --observed", param_hint="SOURCE")
    if table is TableName.COMPARISON and not (previous or beside):
        raise typer.BadParameter("a comparison needs --previous or --beside", param_hint="--table")
    if table in ((TableName.ROUTES, TableName.FAULTS) if observed else (TableName.SAMPLES,)):
        cause = f"observed running has no {table}" if observed else "only --observed running has samples"
        raise typer.BadParameter(cause, param_hint="--table")
    check_writable(out.parent, [out.name])
    own_codes, other = read_codes(codes) if codes else None, other_run(beside, previous)
    with closing(open_source(source) if source else observing.source()) as opened:
        days = days_between(opened, first, last)
        earlier = days_before(opened, days, first, last) if previous else []
        from ui.reports.frames import load

        frames = load(opened, days, own_codes)
        other = load(opened, earlier) if earlier else other
        tell_warnings(opened.problems)
        tell_samples(frames.tallies)
    selection = select(frames, hour or (), line=line, area=area, train_class=train_class, station=station, train=train)
    (_start_qt if suffix == ".pdf" else choose_language)(language)

    from ui.charts.drawing import PAPER
    from ui.reports.front import compose

    composed = compose(frames, selection, limits_s, PAPER, share, other)
    save_report(composed, out, next((each for each in composed.tables if each.name == table), None))
    typer.echo("\n".join([*composed.story, f"Wrote {out}, covering {counted(len(frames.days), 'day')}"]))


def _start_qt(language: str) -> None:
    """Only the PDF is drawn by Qt."""
    from ui.cli.display import OFFSCREEN, qt_obstacle

    if obstacle := qt_obstacle(offscreen=True):
        fail(f"{obstacle}\nAn .html, .xlsx or .csv report can be written without it.")
    from PySide6.QtGui import QGuiApplication

    from ui.toolkit.wording import set_language

    if sys.platform == "linux":  # Elsewhere Qt needs no display, and finds no fonts off screen.
        os.environ["QT_QPA_PLATFORM"] = OFFSCREEN
    _ = QGuiApplication.instance() or QGuiApplication([])
    set_language(language)
