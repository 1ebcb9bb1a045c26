"""`meetpass console`"""

from typing import Annotated

import typer

from ui.cli.commands.timetable import DateOption
from ui.cli.connect import ConnectOption, DeskOption, UserOption, check_alone
from ui.cli.messages import MOST_WARNINGS, fail, tell_warnings
from ui.cli.options import (
    CaptureOption,
    DelaysOption,
    FeedRailway,
    FieldOption,
    LanguageOption,
    ModelOption,
    OptionalTimetable,
    Policy,
    PolicyOption,
    PossessionsOption,
    RoutesOption,
    ScenarioOption,
    ScreenshotOption,
    SizeOption,
    WorkingsOption,
    date_of,
    parse_at,
    parse_size,
)


def console(
    railway: FeedRailway = None,
    timetable: OptionalTimetable = None,
    day: DateOption = None,
    routes: RoutesOption = None,
    workings: WorkingsOption = None,
    possessions: PossessionsOption = None,
    delays: DelaysOption = None,
    scenario: ScenarioOption = None,
    model: ModelOption = None,
    policy: PolicyOption = Policy.RULES,
    at: Annotated[
        str | None, typer.Option(metavar="HH:MM", help="The time to open at.", show_default="the first departure")
    ] = None,
    field: FieldOption = None,
    capture: CaptureOption = None,
    database: Annotated[
        str | None, typer.Option(metavar="FILE|URL", help="Record the day here, and recover it after a restart.")
    ] = None,
    new: Annotated[bool, typer.Option("--new", help="Begin a new recording, and do not recover the last.")] = False,
    connect: ConnectOption = None,
    user: UserOption = None,
    desk: DeskOption = None,
    screenshot: ScreenshotOption = None,
    language: LanguageOption = None,
    size: SizeOption = None,
) -> None:
    """Open the dispatcher's console on a simulated day, with --field on station equipment, or on a server."""
    from ui.cli.window import Window

    day_given = {"railway": railway, "timetable": timetable, "date": day, "delays": delays, "scenario": scenario}
    run_given = {"at": at, "field": field, "capture": capture, "database": database, "new": new, "route": routes}
    run_given |= {"possessions": possessions, "model": model}
    check_alone(
        connect, user, screenshot, **day_given, **run_given, workings=workings, policy=policy is not Policy.RULES
    )
    window = Window(screenshot, language, parse_size(size))
    if connect:
        if obstacle := window.obstacle():
            fail(obstacle)
        window.connect(connect, user, desk)
        return
    if not (timetable or railway) or desk:
        raise typer.BadParameter("give --railway and --timetable, or else --connect and perhaps --desk")
    if not timetable and (delays or workings):
        raise typer.BadParameter("--delays and --workings need a --timetable")
    if field and (delays or scenario or at):
        raise typer.BadParameter("give --delays, --scenario and --at to `meetpass field`", param_hint="--field")
    if capture and not field:
        raise typer.BadParameter("only the links of a --field have bytes to capture", param_hint="--capture")
    from ui.cli.connection import read_field
    from ui.cli.inputs import read_inputs
    from ui.cli.running import Running

    start_s = parse_at(at)
    inputs = read_inputs(railway, timetable, delays, scenario, day, workings, routes, model).closed_by(possessions, day)
    plan = read_field(field, inputs.layout) if field else None
    tell_warnings([*(plan.warnings if plan else ()), *inputs.warnings], MOST_WARNINGS)
    if obstacle := window.obstacle():
        fail(f"{obstacle}\n`meetpass simulate` runs the day with no window.")
    date = date_of(timetable or "", inputs.database[1] if inputs.database else day)
    running = Running(inputs, policy.value, date, database, new)
    if plan:
        window.show(running, running.connected(plan, capture))
    else:
        first_s = min((train.start_s for train in inputs.trains), default=0)
        window.show(running, running.simulated(first_s if start_s is None else start_s, speed=1))
