"""`meetpass demo`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ctc.base.text import wall_clock
from ui.cli import shipped
from ui.cli.messages import fail, note
from ui.cli.options import LanguageOption, Policy, ScreenshotOption, SizeOption, parse_size

SPEED = 5
# Time to look around before the training incident begins, in simulated seconds.
QUIET_S = 120
ADVICE = "F7 goes to the place, and F8 acknowledges the alarm. Click a train to see why it waits. F1 lists the keys."


class Demo(StrEnum):
    EAST = "east"
    TERMINUS = "terminus"


# Its railway, timetable and scenario, and where it is.
DEMOS = {
    Demo.EAST: (
        (shipped.DEMO_RAILWAY, shipped.DEMO_TIMETABLE, shipped.DEMO_SCENARIO),
        f"on Taiwan's east coast line.\n{shipped.ESTIMATES}",
    ),
    Demo.TERMINUS: (
        (shipped.TERMINUS_RAILWAY, shipped.TERMINUS_TIMETABLE, shipped.TERMINUS_SCENARIO),
        "at Saltmarket, an invented terminus with a junction and a siding.",
    ),
}


def demo(
    which: Annotated[
        Demo, typer.Argument(metavar="[east|terminus]", help="Taiwan's east coast, or a busy city terminus.")
    ] = Demo.EAST,
    screenshot: ScreenshotOption = None,
    headless: Annotated[bool, typer.Option("--headless", help="Run the whole day with no window.")] = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Run headless, and keep the records here.")] = None,
    language: LanguageOption = None,
    size: SizeOption = None,
) -> None:
    """Open the console at a busy hour, with an incident to handle."""
    from ui.cli.inputs import read_inputs
    from ui.cli.window import Window

    if screenshot and (headless or out):
        raise typer.BadParameter("a headless run has no window to save", param_hint="--screenshot")
    window = Window(screenshot, language, parse_size(size))
    (railway, timetable, scenario), setting = DEMOS[which]
    inputs = read_inputs(
        railway, timetable, scenario=scenario, model=shipped.DEMO_MODEL if which is Demo.EAST else None
    )
    typer.echo(f"The demo runs a made-up day of {len(inputs.trains)} trains {setting}")
    if not headless and not out:
        obstacle = window.obstacle()
        if obstacle is None:
            first = min(inputs.incidents, key=lambda incident: incident.start_s)
            if not screenshot:
                where = inputs.layout.describe(first.target)
                typer.echo(f"At {wall_clock(first.start_s)} there will be trouble with {where}.\n{ADVICE}")
            window.open(inputs, Policy.RULES, first.start_s - QUIET_S, SPEED)
            return
        if screenshot:
            fail(obstacle)
        note(f"{obstacle}\nRunning the day headless instead.")

    from ui.cli.headless import run_day

    run_day(inputs, Policy.RULES, out)
