"""`meetpass timetable`"""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from ctc.model.train import LEAST_TURNAROUND_S
from ui.cli.options import FeedRailway, Language, PossessionsOption, RailwayOption, RoutesOption, WorkingsOption

LONGEST_STAND_S, MOST_STAND_S = 3600, 172_800

app = typer.Typer(
    no_args_is_help=True, help="Convert, check and publish timetables, and keep the plans in the database."
)


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter("write a date as YYYY-MM-DD") from None


def _date_option(name: str, help: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(name, parser=_date, metavar="YYYY-MM-DD", help=help)
    return option


DateOption = Annotated[
    date | None, _date_option("--date", "The day to take from a GTFS feed, a period or the plans database.")
]
DateArgument = Annotated[date, typer.Argument(parser=_date, metavar="YYYY-MM-DD")]
DatabaseOption = Annotated[
    str | None, typer.Option(metavar="FILE|URL", help="The plans database.", show_default="in your data folder")
]
_PLAN = "monday to sunday, spare1 to spare9, period1 to period4, a date, yesterday, today or tomorrow"
PlanArgument = Annotated[str, typer.Argument(metavar="PLAN", help=f"{_PLAN}.")]
SourceArgument = Annotated[str, typer.Argument(metavar="PLAN|FILE", help=f"A file, or {_PLAN}; add @3 for version 3.")]
OutArgument = Annotated[Path, typer.Argument(metavar="OUT", help="A .json, .csv, .xlsx or GTFS .zip file.")]
PrintedOption = Annotated[
    bool, typer.Option("--printed", help="Write a column for each train, not a row for each stop.")
]
UrlOption = Annotated[str | None, typer.Option(metavar="URL", help="For GTFS: the railway's web address.")]
ZoneOption = Annotated[
    str | None,
    typer.Option(metavar="ZONE", help="For GTFS: the railway's time zone.", show_default="the feed's, or Asia/Taipei"),
]
PositionsOption = Annotated[Path | None, typer.Option(metavar="FILE", help="For GTFS: a table of station, lat, lon.")]


@app.command()
def convert(
    source: Annotated[
        Path, typer.Argument(metavar="IN", help="A TRA or TDX file, a .csv or Excel table, or a GTFS feed.")
    ],
    out: OutArgument,
    railway: FeedRailway = None,
    day: Annotated[date | None, _date_option("--date", "The one day that a GTFS feed is read or written for.")] = None,
    routes: RoutesOption = None,
    printed: PrintedOption = False,
    agency_url: UrlOption = None,
    timezone: ZoneOption = None,
    positions: PositionsOption = None,
    workings: WorkingsOption = None,
) -> None:
    """Write a timetable in another format. Trains and stops beyond the railway are kept."""
    from ui.cli.inputs import layout_of
    from ui.cli.plans import Planner

    with Planner(None, railway or layout_of(None, source, day, routes), workings, routes or ()) as planner:
        planner.convert(source, out, day, printed, planner.publisher(agency_url, timezone, positions))


@app.command("list")
def list_plans(
    plan: Annotated[str | None, typer.Argument(metavar="[PLAN]", help="List this plan's versions.")] = None,
    database: DatabaseOption = None,
) -> None:
    """List the plans and the calendar, or one plan's versions."""
    from ui.cli.plans import Planner

    with Planner(database) as planner:
        if plan:
            planner.list_versions(plan)
        else:
            planner.list_plans()


@app.command("import")
def import_plan(
    source: Annotated[Path, typer.Argument(metavar="FILE", help="Or a folder with a file for each day.")],
    plans: Annotated[list[str], typer.Argument(metavar="[FILE]... PLAN...", help=f"{_PLAN}.")],
    railway: RailwayOption,
    day: DateOption = None,
    until: Annotated[date | None, _date_option("--until", "Take every day from --date to this one.")] = None,
    database: DatabaseOption = None,
    workings: WorkingsOption = None,
    possessions: PossessionsOption = None,
) -> None:
    """Save a file's trains as a new version of each plan, with their meets worked out.

    A GTFS feed, or several daily files, go into a period whole: each train once, with its days.
    """
    from ui.cli.plans import Planner

    with Planner(database, railway, workings, possessions=possessions) as planner:
        planner.import_files(source, plans, day, until)


@app.command()
def export(
    plan: SourceArgument,
    out: OutArgument,
    railway: RailwayOption,
    until: Annotated[
        date | None, _date_option("--until", "For GTFS: every day from the date PLAN to this one.")
    ] = None,
    day: DateOption = None,
    printed: PrintedOption = False,
    agency_url: UrlOption = None,
    timezone: ZoneOption = None,
    positions: PositionsOption = None,
    database: DatabaseOption = None,
    workings: WorkingsOption = None,
) -> None:
    """Write a plan to a file, or a season to a GTFS feed."""
    from ui.cli.plans import Planner

    with Planner(database, railway, workings) as planner:
        publisher = planner.publisher(agency_url, timezone, positions)
        if until:
            planner.export_season(plan, until, out, publisher)
        else:
            planner.export(plan, out, day, printed, publisher)


@app.command()
def assign(
    plan: PlanArgument,
    target: Annotated[str, typer.Argument(metavar="DAY", help="A date, today, tomorrow, or another base plan.")],
    database: DatabaseOption = None,
) -> None:
    """Copy a plan to a day's working timetable."""
    from ui.cli.plans import Planner

    with Planner(database) as planner:
        planner.assign(plan, target)


@app.command()
def holiday(
    day: DateArgument,
    plan: Annotated[
        str | None, typer.Argument(metavar="[PLAN]", help="A base plan. Without it, the weekday's.")
    ] = None,
    name: Annotated[str, typer.Option(help="What the day is called.")] = "",
    database: DatabaseOption = None,
) -> None:
    """Put a day in the calendar, to run to another base plan than its weekday's, or take it out."""
    from ui.cli.plans import Planner

    with Planner(database) as planner:
        planner.holiday(day, plan, name)


@app.command()
def compare(
    old: SourceArgument,
    new: SourceArgument,
    railway: RailwayOption,
    day: DateOption = None,
    database: DatabaseOption = None,
    workings: WorkingsOption = None,
) -> None:
    """List how two plans, versions or files differ. --workings go with the second."""
    from ui.cli.plans import Planner

    with Planner(database, railway, workings) as planner:
        planner.compare(old, new, day)


@app.command()
def check(
    plan: SourceArgument,
    railway: RailwayOption,
    seeds: Annotated[int, typer.Option(min=0, max=100, help="Also simulate it with this many sets of delays.")] = 0,
    day: DateOption = None,
    database: DatabaseOption = None,
    workings: WorkingsOption = None,
    possessions: PossessionsOption = None,
) -> None:
    """List a plan's conflicts, each with a suggested fix. The exit status is 1 if there are any, or a trial fails."""
    from ui.cli.plans import Planner

    with Planner(database, railway, workings, possessions=possessions) as planner:
        if not planner.check(plan, day, seeds):
            raise typer.Exit(1)


@app.command()
def capacity(
    plan: SourceArgument,
    railway: RailwayOption,
    out: Annotated[Path, typer.Option(metavar="FILE", help="A .pdf or .xlsx file.")],
    language: Annotated[Language, typer.Option(case_sensitive=False, help="The sheet's language.")] = Language.ENGLISH,
    day: DateOption = None,
    database: DatabaseOption = None,
    workings: WorkingsOption = None,
) -> None:
    """Write how full each line is in each hour, in the manner of UIC 406, and name the bottleneck."""
    from ui.cli.plans import Planner

    with Planner(database, railway, workings) as planner:
        planner.capacity(plan, out, day, language)


@app.command()
def public(
    plan: SourceArgument,
    railway: RailwayOption,
    out: Annotated[Path, typer.Option(metavar="FILE", help="A .pdf or .html file.")],
    line: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Only this line's timetables.")] = None,
    station: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Only this station's poster.")] = None,
    language: Annotated[
        Language, typer.Option(case_sensitive=False, help="The passengers' language.")
    ] = Language.ENGLISH,
    day: DateOption = None,
    database: DatabaseOption = None,
) -> None:
    """Write line timetables and station posters for passengers. --line and --station may be repeated."""
    from ui.cli.plans import Planner

    with Planner(database, railway) as planner:
        planner.public(plan, out, day, line or (), station or (), language)


@app.command()
def diagrams(
    plan: SourceArgument,
    out: Annotated[Path, typer.Argument(metavar="OUT", help="A .csv file, for --workings.")],
    railway: RailwayOption,
    turnaround: Annotated[
        int, typer.Option(min=0, max=86_400, metavar="SECONDS", help="The least time from arriving to leaving again.")
    ] = LEAST_TURNAROUND_S,
    longest_stand: Annotated[
        int, typer.Option(min=0, max=MOST_STAND_S, metavar="SECONDS", help="The longest that a set may keep its track.")
    ] = LONGEST_STAND_S,
    day: DateOption = None,
    database: DatabaseOption = None,
) -> None:
    """Link the trains so that the fewest sets work them, and write the links as a workings file."""
    if longest_stand < turnaround:
        raise typer.BadParameter(f"it must be at least the turnaround of {turnaround} s", param_hint="--longest-stand")
    from ui.cli.plans import Planner

    with Planner(database, railway) as planner:
        planner.diagrams(plan, out, day, turnaround, longest_stand)
