"""`meetpass check`"""

import typer

from ctc.base.text import counted
from ui.cli.commands.timetable import DateOption
from ui.cli.messages import tell_warnings
from ui.cli.options import (
    DelaysOption,
    FeedRailway,
    OptionalTimetable,
    RoutesOption,
    ScenarioOption,
    WorkingsOption,
)


def check(
    railway: FeedRailway = None,
    timetable: OptionalTimetable = None,
    delays: DelaysOption = None,
    scenario: ScenarioOption = None,
    day: DateOption = None,
    routes: RoutesOption = None,
    workings: WorkingsOption = None,
) -> None:
    """Check the input files, and list every problem at once."""
    from ui.cli.inputs import read_inputs

    inputs = read_inputs(railway, timetable, delays, scenario, day, workings, routes)
    tell_warnings(inputs.warnings)
    layout = inputs.layout
    km = sum(section.km for section in layout.railway.sections)
    equipment = counted(len(layout.signals), "signal"), counted(len(layout.routes), "route")
    typer.echo(f"Railway: {counted(len(layout.railway.places), 'place')}, {km:,.1f} km, {', '.join(equipment)}.")
    if timetable:
        stops = sum(call.stops for train in inputs.trains for call in train.calls)
        typer.echo(f"Timetable: {counted(len(inputs.trains), 'train')} on this railway, {counted(stops, 'stop')}.")
        if links := sum(bool(train.next_train) for train in inputs.trains):
            typer.echo(
                f"Diagrams: {counted(links, 'link')} between trains, {counted(len(inputs.trains) - links, 'set')}."
            )
        if any(beyond := inputs.beyond):
            typer.echo(
                f"Not on it: {counted(beyond.trains, 'train')}, and {counted(beyond.stops, 'stop')} of those that are."
            )
    elif workings:
        typer.echo("Workings: the links are matched to trains only with --timetable.")
    if delays or scenario:
        unchecked = "" if timetable else " Train numbers are checked only with --timetable."
        typer.echo(f"Incidents: {len(inputs.incidents):,}.{unchecked}")
    typer.echo(f"No problems, {counted(len(inputs.warnings), 'warning')}." if inputs.warnings else "No problems.")
