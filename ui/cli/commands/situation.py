"""`meetpass situation`"""

from pathlib import Path
from typing import Annotated

import typer

from ctc.base.text import counted
from ui.cli.commands.timetable import DateOption
from ui.cli.messages import MOST_WARNINGS, fail, tell_warnings
from ui.cli.options import (
    DelaysOption,
    Policy,
    PolicyOption,
    RailwayOption,
    ScenarioOption,
    TimetableOption,
    WorkingsOption,
    parse_at,
)


def situation(
    railway: RailwayOption,
    timetable: TimetableOption,
    at: Annotated[str, typer.Option(metavar="HH:MM", help="The moment of the simulated day.")],
    out: Annotated[Path, typer.Option(metavar="PROBLEM.json", help="Where to write the problem.")],
    day: DateOption = None,
    workings: WorkingsOption = None,
    delays: DelaysOption = None,
    scenario: ScenarioOption = None,
    policy: PolicyOption = Policy.RULES,
    minutes: Annotated[
        int | None, typer.Option(min=1, max=1440, help="How far ahead. By default, as far as the optimiser looks.")
    ] = None,
) -> None:
    """Simulate a day up to a moment, and write the centre's situation as a DISPLIB problem."""
    from ars.day.optimising import present_situation
    from ars.optimiser.solver.displib import format_problem
    from ars.studies.comparing import simulated_day
    from ctc.base.files import refuse
    from ctc.base.output import check_writable, staged
    from ctc.simulator.equipment.safety import UnsafeEvent
    from ui.cli.inputs import read_inputs

    at_s = parse_at(at) or 0
    inputs = read_inputs(railway, timetable, delays, scenario, day, workings)
    tell_warnings(inputs.warnings, MOST_WARNINGS)
    check_writable(out.parent, [out.name])
    if any(
        given and out.resolve() == Path(given).resolve() for given in (railway, timetable, workings, delays, scenario)
    ):
        raise refuse(out, "this is one of the inputs; give --out another name")
    simulated = simulated_day(inputs.layout, inputs.trains, inputs.incidents, policy.value)
    try:
        simulated.run_until(at_s)
    except UnsafeEvent as event:
        fail(f"UNSAFE EVENT. The run was stopped, and nothing was written.\n{event}")
    present = present_situation(simulated.centre.traffic, minutes and 60 * minutes)
    if present is None:
        fail(f"at {at} a train has no path, so the situation cannot be stated as a problem. Try another moment.")
    if not (trains := present.problem.trains):
        fail(f"no train runs at {at} or soon after, so there is no problem to write.")
    with staged(out.parent) as scratch:
        (scratch / out.name).write_bytes(format_problem(present.problem))
    typer.echo(f"Wrote {counted(len(trains), 'train')} and {counted(sum(map(len, trains)), 'operation')} to {out}.")
