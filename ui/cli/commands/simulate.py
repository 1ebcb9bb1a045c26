"""`meetpass simulate`"""

from pathlib import Path
from typing import Annotated

import typer

from ui.cli.commands.timetable import DateOption
from ui.cli.messages import MOST_WARNINGS, tell_warnings
from ui.cli.options import (
    Bus,
    CaptureOption,
    DelaysOption,
    FeedRailway,
    Policy,
    PolicyOption,
    PossessionsOption,
    RoutesOption,
    ScenarioOption,
    TimetableOption,
    WorkingsOption,
    date_of,
)


def simulate(
    timetable: TimetableOption,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the day's records.")],
    railway: FeedRailway = None,
    day: DateOption = None,
    routes: RoutesOption = None,
    workings: WorkingsOption = None,
    possessions: PossessionsOption = None,
    delays: DelaysOption = None,
    scenario: ScenarioOption = None,
    policy: PolicyOption = Policy.RULES,
    bus: Annotated[Bus, typer.Option(case_sensitive=False, help="How the centre reaches the field.")] = Bus.DIRECT,
    capture: CaptureOption = None,
    occupations: Annotated[
        bool, typer.Option("--occupations", help="Also write when each set was on each piece of track.")
    ] = False,
) -> None:
    """Run a whole day with no window, as fast as it will go, and write its records."""
    if capture and bus is Bus.DIRECT:
        raise typer.BadParameter("the direct bus has no bytes to capture", param_hint="--capture")
    from ui.cli.headless import run_day
    from ui.cli.inputs import read_inputs

    inputs = read_inputs(railway, timetable, delays, scenario, day, workings, routes).closed_by(possessions, day)
    tell_warnings(inputs.warnings, MOST_WARNINGS)
    run_day(
        inputs,
        policy,
        out,
        bus,
        capture,
        date_of(timetable, inputs.database[1] if inputs.database else day),
        occupations=occupations,
    )
