"""`meetpass console`"""

from typing import Annotated

import typer

from ui.cli.options import (
    CaptureOption,
    DelaysOption,
    FieldOption,
    LanguageOption,
    Policy,
    PolicyOption,
    RailwayOption,
    ScenarioOption,
    ScreenshotOption,
    SizeOption,
    TimetableOption,
    parse_at,
    parse_size,
)
from ui.cli.telling import MOST_WARNINGS, fail, tell_warnings


def console(
    railway: RailwayOption,
    timetable: TimetableOption,
    delays: DelaysOption = None,
    scenario: ScenarioOption = None,
    policy: PolicyOption = Policy.RULES,
    at: Annotated[
        str | None, typer.Option(metavar="HH:MM", help="The time to open at.", show_default="the first departure")
    ] = None,
    field: FieldOption = None,
    capture: CaptureOption = None,
    screenshot: ScreenshotOption = None,
    language: LanguageOption = None,
    size: SizeOption = None,
) -> None:
    """Open the dispatcher's console on a simulated day, or with --field on station equipment."""
    if field and (delays or scenario or at):
        raise typer.BadParameter("give --delays, --scenario and --at to `meetpass field`", param_hint="--field")
    if capture and not field:
        raise typer.BadParameter("only the links of a --field have bytes to capture", param_hint="--capture")
    from ctc.fieldbus.field_file import read_field
    from ui.cli.inputs import read_inputs
    from ui.cli.window import Window

    start_s = parse_at(at)
    window = Window(screenshot, language, parse_size(size))
    inputs = read_inputs(railway, timetable, delays, scenario)
    plan = read_field(field, inputs.layout) if field else None
    tell_warnings([*(plan.warnings if plan else ()), *inputs.warnings], MOST_WARNINGS)
    if obstacle := window.obstacle():
        fail(f"{obstacle}\n`meetpass simulate` runs the day with no window.")
    if plan:
        window.connect(inputs, policy, plan, capture)
    else:
        first_s = min(train.start_s for train in inputs.trains)
        window.open(inputs, policy, first_s if start_s is None else start_s, speed=1)
