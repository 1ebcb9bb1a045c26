"""`meetpass simulate`"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ctc.base.text import counted
from ui.cli.commands.timetable import DateOption
from ui.cli.messages import MOST_WARNINGS, note, tell_warnings
from ui.cli.observed import ZoneOption, one_day
from ui.cli.options import (
    Bus,
    CaptureOption,
    DelaysOption,
    FeedRailway,
    ModelOption,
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
    model: ModelOption = None,
    policy: PolicyOption = Policy.RULES,
    bus: Annotated[Bus, typer.Option(case_sensitive=False, help="How the centre reaches the field.")] = Bus.DIRECT,
    capture: CaptureOption = None,
    occupations: Annotated[
        bool, typer.Option("--occupations", help="Also write when each set was on each piece of track.")
    ] = False,
    seed: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Draw delays by chance, and with --model running times and dwells too."),
    ] = None,
    observed: Annotated[
        list[Path] | None,
        typer.Option(metavar="PATH", help="Records of this day's real running, whose primary delays are replayed."),
    ] = None,
    timezone: ZoneOption = None,
    plain_centre: Annotated[
        bool, typer.Option("--plain-centre", help="Only the trains follow --model. The centre plans by the tables.")
    ] = False,
) -> None:
    """Run a whole day with no window, as fast as it will go, and write its records."""
    if capture and bus is Bus.DIRECT:
        raise typer.BadParameter("the direct bus has no bytes to capture", param_hint="--capture")
    if plain_centre and not model:
        raise typer.BadParameter("it goes with --model", param_hint="--plain-centre")
    if timezone and not observed:
        raise typer.BadParameter("it goes with --observed", param_hint="--timezone")
    from ui.cli.headless import run_day
    from ui.cli.inputs import is_database, read_inputs

    if observed and is_database(timetable):
        raise typer.BadParameter("it needs the day's timetable as a file", param_hint="--observed")
    inputs = read_inputs(railway, timetable, delays, scenario, day, workings, routes, model).closed_by(possessions, day)
    tell_warnings(inputs.warnings, MOST_WARNINGS)
    if observed:
        from ars.learning.delays import real_delays
        from ars.learning.laps import outings
        from ars.statistics.observed import record_of

        seen = one_day(inputs.layout.railway, observed, Path(timetable), day, timezone)
        numbers = {train.number for train in inputs.trains}
        real = [it for it in real_delays(outings(seen, record_of(seen, inputs.layout.railway))) if it.target in numbers]
        note(f"Replaying {counted(len(real), 'inferred primary delay')}.")
        inputs = replace(inputs, incidents=(*inputs.incidents, *real))
    elif seed:
        from ars.studies.trial import random_delays

        drawn = random_delays(inputs.trains, seed, inputs.layout.performance)
        inputs = replace(inputs, incidents=(*inputs.incidents, *drawn))
    run_day(
        inputs,
        policy,
        out,
        bus,
        capture,
        date_of(timetable, inputs.database[1] if inputs.database else day),
        occupations=occupations,
        seed=seed or 0,
        plain_centre=plain_centre,
    )
