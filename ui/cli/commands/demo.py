"""`meetpass demo`"""

from pathlib import Path
from typing import Annotated

import typer

from ctc.base.text import wall_clock
from ui.cli.messages import fail, note
from ui.cli.options import LanguageOption, Policy, ScreenshotOption, SizeOption, parse_size
from ui.cli.shipped import DEMO_RAILWAY, DEMO_SCENARIO, DEMO_TIMETABLE, ESTIMATES

SPEED = 5
# Time to look around before the training incident begins, in simulated seconds.
QUIET_S = 120
ADVICE = "F7 goes to the place, and F8 acknowledges the alarm. Click a train to see why it waits. F1 lists the keys."


def demo(
    screenshot: ScreenshotOption = None,
    headless: Annotated[bool, typer.Option("--headless", help="Run the whole day with no window.")] = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Run headless, and keep the records here.")] = None,
    language: LanguageOption = None,
    size: SizeOption = None,
) -> None:
    """Open the console on Taiwan's east coast at a busy hour, with an incident to handle."""
    from ui.cli.inputs import read_inputs
    from ui.cli.window import Window

    if screenshot and (headless or out):
        raise typer.BadParameter("a headless run has no window to save", param_hint="--screenshot")
    window = Window(screenshot, language, parse_size(size))
    inputs = read_inputs(DEMO_RAILWAY, DEMO_TIMETABLE, scenario=DEMO_SCENARIO)
    typer.echo(f"The demo runs a made-up day of {len(inputs.trains)} trains on Taiwan's east coast line.\n{ESTIMATES}")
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
