"""`meetpass graph`"""

import os
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ctc.base.text import counted
from ui.cli.commands.editor import FileOption, PlanOption, slot_named
from ui.cli.commands.timetable import DatabaseOption, DateOption
from ui.cli.messages import MOST_WARNINGS, fail, note, tell_warnings
from ui.cli.observed import ObservedOption, ZoneOption, tell_samples
from ui.cli.options import FeedRailway, LanguageOption, RoutesOption, WorkingsOption
from ui.graph.paper import SUFFIXES, Paper

if TYPE_CHECKING:
    from ars.observed.running import ObservedDay
    from ctc.model.railway import Railway
    from timetable.document import Plan
    from ui.charts.train_graph.axis import Axis

HOUR_S = 3600


def graph(
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to write: .pdf, .svg or .png.")],
    railway: FeedRailway = None,
    timetable: FileOption = None,
    day: DateOption = None,
    routes: RoutesOption = None,
    workings: WorkingsOption = None,
    plan: PlanOption = None,
    database: DatabaseOption = None,
    observed: ObservedOption = None,
    timetables: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Timetables named by date, to take the observed day's from.")
    ] = None,
    timezone: ZoneOption = None,
    beside: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Another timetable, to draw faintly under this one.")
    ] = None,
    line: Annotated[str | None, typer.Option(metavar="NAME", help="A named line.", show_default="the first")] = None,
    stations: Annotated[
        str | None, typer.Option(metavar="A,B,...", help="A path in place of a line: its ends, and any places between.")
    ] = None,
    start: Annotated[
        str | None, typer.Option(metavar="HH:MM", help="From when.", show_default="the first train")
    ] = None,
    end: Annotated[str | None, typer.Option(metavar="HH:MM", help="Until when.", show_default="the last train")] = None,
    tracks: Annotated[str | None, typer.Option(metavar="STATION", help="Add this station's track occupation.")] = None,
    stairs: Annotated[bool, typer.Option("--stairs", help="Draw each train's blocking times.")] = False,
    conflicts: Annotated[bool, typer.Option("--conflicts", help="Mark the conflicts.")] = False,
    paper: Annotated[Paper, typer.Option(case_sensitive=False, help="The size of a page.")] = Paper.A3,
    hours: Annotated[int, typer.Option(min=1, max=48, help="Hours on each page of a PDF.")] = 6,
    language: LanguageOption = None,
) -> None:
    """Draw the train graph of a timetable file, or of a plan in the database, or of a day as it really ran."""
    if observed and (plan or beside or tracks or bool(timetable) == bool(timetables)):
        raise typer.BadParameter(
            "it goes with one of --timetable and --timetables, and not with --plan, --beside or --tracks",
            param_hint="--observed",
        )
    if not observed and (timetables or timezone):
        raise typer.BadParameter("--timetables and --timezone go with --observed")
    if not observed and (timetable is None) == (plan is None):
        raise typer.BadParameter("give one of --timetable and --plan")
    if observed and workings:
        raise typer.BadParameter("it does not go with --observed", param_hint="--workings")
    if routes and (observed or plan):
        raise typer.BadParameter("it does not go with --observed or --plan", param_hint="--route")
    if line and stations:
        raise typer.BadParameter("give only one of --line and --stations")
    if out.suffix.lower() not in SUFFIXES:
        raise typer.BadParameter("its name must end in .pdf, .svg or .png", param_hint="--out")
    from ars.studies.checking.check import check_plan
    from ars.studies.meets import needs_working_out, rehearsed, work_out
    from ctc.base.output import check_writable
    from timetable.document import Refused, railway_for
    from ui.cli.display import OFFSCREEN, qt_obstacle
    from ui.cli.inputs import layout_of

    start_s, end_s = _time(start, "--start"), _time(end, "--end")
    check_writable(out.parent, [out.name])
    layout = layout_of(railway, timetable, day, routes)
    axis = _axis(layout.railway, line, stations)
    station = _station(layout.railway, axis, tracks)
    if obstacle := qt_obstacle(offscreen=True):
        fail(obstacle)

    def worked_out(read: "Plan") -> "Plan":
        return work_out(read, layout) if needs_working_out(read) else read

    try:
        if observed and (given := timetable or timetables):
            drawn, ran = _read_observed(layout.railway, observed, given, day, timezone)
        else:
            drawn, ran = _read(layout.railway, timetable, day, plan, database, workings, routes or ()), None
        drawn = drawn if plan else worked_out(drawn)
        other = worked_out(_read(layout.railway, beside, day, None, None)) if beside else None
    except Refused as refused:
        raise typer.BadParameter(str(refused.text), param_hint="--plan" if plan else "--timetable") from None

    os.environ["QT_QPA_PLATFORM"] = OFFSCREEN
    from ars.studies.checking.rehearsal import Runnings
    from timetable.stays import station_stays
    from ui.charts.train_graph.inks import PAPER, class_inks
    from ui.charts.train_graph.scene import Scene
    from ui.charts.train_graph.traces import Kind, mark_of, trace_of
    from ui.console.app import application
    from ui.graph.observed import traces_of
    from ui.graph.pages import Sheet, save
    from ui.graph.stairs import trace_with_stairs
    from ui.toolkit.wording import set_language

    application()
    set_language(language or "en")
    known = railway_for(drawn.patterns, layout.railway)
    marks = map(mark_of, check_plan(drawn, layout, fixes=False) if conflicts else ())
    traces = [trace_of(train, known, Kind.FORMER if ran else Kind.PLAN) for train in drawn.trains]
    if stairs:
        rehearsal = rehearsed(drawn, Runnings(layout, drawn.patterns))
        traces = [trace_with_stairs(rehearsal, t.id)._replace(kind=traces[0].kind) for t in drawn.trains]
    keys = {trace.number: trace.key for trace in traces}
    for seen in ran.trains if ran else ():
        traces += traces_of(seen, keys[seen.train.number])
    for train in other.trains if other else ():
        traces.append(trace_of(train, known, Kind.FORMER)._replace(key=keys.get(train.number, train.number)))
    scene = Scene(axis, traces, marks)
    if station:
        scene.allot(station, {(stay.train.id, stay.at): stay.track for stay in station_stays(drawn, layout, station)})
    if start_s is None:
        start_s = min((stroke.times_s[0] for stroke in scene.strokes), default=0) // HOUR_S * HOUR_S
    if end_s is None:
        end_s = (max([start_s, *(stroke.times_s[-1] for stroke in scene.strokes)]) // HOUR_S + 1) * HOUR_S
    if end_s <= start_s:
        raise typer.BadParameter("it must be after the start; write 25:00 for 1 o'clock next day", param_hint="--end")
    inks = class_inks(PAPER, known.classes.values(), known.label)
    save(Sheet(scene, inks, drawn.name, start_s, end_s, hours * HOUR_S, station, paper), out)
    shown = len({stroke.trace.key for stroke in scene.between(start_s, end_s)})
    if not shown:
        note("No train runs there at that time.")
    typer.echo(f"Wrote {out}: {axis.title}, {counted(shown, 'train')}")


def _read_observed(
    railway: "Railway", observed: list[Path], timetables: Path, day: date | None, zone: str | None
) -> "tuple[Plan, ObservedDay]":
    """The day's timetable, and how it ran."""
    from ars.observed.archive import Archive

    archive = Archive(railway, observed, timetables, zone, undated=day)
    dates = archive.dates()
    span = " to ".join(dict.fromkeys(map(str, (dates[0], dates[-1]))))
    if day is None:
        both = [each for each in dates if archive.timetables.path_of(each)] or dates[:1]
        if len(both) > 1:
            raise typer.BadParameter(f"choose one of the observed days, from {span}", param_hint="--date")
        day = both[0]
    elif day not in dates:
        raise typer.BadParameter(f"that day was not observed; the records have {span}", param_hint="--date")
    ran = archive.day(day)
    tell_warnings(archive.problems)
    tell_samples([ran.tally])
    path = archive.timetables.path_of(day)
    assert path is not None
    return archive.timetables.read(path, day).read.plan(str(day or path.stem)), ran


def _read(
    railway: "Railway",
    file: Path | None,
    day: date | None,
    slot: str | None,
    database: str | None,
    workings: Path | None = None,
    routes: Sequence[str] = (),
) -> "Plan":
    from msgspec.structs import replace

    from timetable.document import check_fits
    from timetable.formats.files import examine
    from timetable.formats.workings import read_workings
    from timetable.periods import kinds_of_day, plan_on
    from timetable.store import PlanStore
    from ui.cli.inputs import with_workings

    links = read_workings(workings) if workings else None
    if file:
        read = examine(file, railway, day, workings=links, routes=routes).accepted()
        tell_warnings(read.warnings, MOST_WARNINGS)
        return read.plan(file.stem)
    with PlanStore(database, create=False) as store:
        plan = store.load(slot_named(str(slot))).plan
    check_fits(plan, railway)
    if plan.period:
        day = day or min(kinds_of_day(plan)[0].dates)
        plan = replace(plan_on(plan, day), name=f"{plan.name or slot}, {day}")
    plan, warnings = with_workings(plan, railway, links, str(slot))
    tell_warnings(warnings)
    return replace(plan, name=plan.name or str(slot))


def _time(text: str | None, option: str) -> int | None:
    from ctc.base.values import BadValue
    from timetable.formats.cells import parse_clock

    try:
        return None if text is None else parse_clock(text)
    except BadValue as error:
        raise typer.BadParameter(str(error), param_hint=option) from None


def _axis(railway: "Railway", line: str | None, stations: str | None) -> "Axis":
    from ctc.base.values import BadValue
    from timetable.paths import NoPath
    from ui.charts.train_graph.axis import axis_through, places_in, usual_axes
    from ui.cli.lines import axes_named

    if stations:
        try:
            return axis_through(railway, places_in(railway, stations))
        except (BadValue, NoPath) as error:
            raise typer.BadParameter(str(error), param_hint="--stations") from None
    if line is None:
        return usual_axes(railway)[0]
    return max(axes_named(railway, line), key=lambda axis: axis.km[-1])


def _station(railway: "Railway", axis: "Axis", name: str | None) -> str | None:
    from ctc.base.values import BadValue
    from ctc.layout.importers.tables import place_codes

    try:
        code = None if name is None else place_codes(railway.places).find(name)
    except BadValue as error:
        raise typer.BadParameter(str(error), param_hint="--tracks") from None
    if code is not None and code not in axis.places:
        raise typer.BadParameter(f"{name} is not on the path {axis.title}", param_hint="--tracks")
    return code
