"""`meetpass console`"""

from typing import Annotated

import typer

from ui.cli.options import (
    DelaysOption,
    LanguageOption,
    Policy,
    PolicyOption,
    RailwayOption,
    ScenarioOption,
    ScreenshotOption,
    SizeOption,
    TimetableOption,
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
    screenshot: ScreenshotOption = None,
    language: LanguageOption = None,
    size: SizeOption = None,
) -> None:
    """Open the dispatcher's console on a simulated day."""
    from ctc.tables.values import BadValue, parse_time
    from ui.cli.inputs import read_inputs
    from ui.cli.window import Window

    try:
        start_s = None if at is None else parse_time(at)
    except BadValue as error:
        raise typer.BadParameter(str(error), param_hint="--at") from None
    window = Window(screenshot, language, parse_size(size))
    inputs = read_inputs(railway, timetable, delays, scenario)
    tell_warnings(inputs.warnings, MOST_WARNINGS)
    if obstacle := window.obstacle():
        fail(f"{obstacle}\n`meetpass simulate` runs the day with no window.")
    window.open(inputs, policy, min(train.start_s for train in inputs.trains) if start_s is None else start_s, speed=1)
