"""`meetpass serve`"""

import logging
import signal
import sys
from contextlib import closing
from pathlib import Path
from threading import Event
from typing import Annotated

import typer

from ctc.base.garbage_collection import collect_briefly
from ui.cli.commands.timetable import DateOption
from ui.cli.commands.user import DatabaseOption
from ui.cli.messages import MOST_WARNINGS, note, tell_warnings
from ui.cli.options import (
    CaptureOption,
    DelaysOption,
    FieldOption,
    ModelOption,
    OptionalRailway,
    OptionalTimetable,
    Policy,
    PolicyOption,
    ScenarioOption,
    WorkingsOption,
    date_of,
    parse_at,
)
from ui.cli.shipped import DEMO_MODEL, DEMO_RAILWAY, DEMO_SCENARIO, DEMO_TIMETABLE, ESTIMATES

PORT = 8470
LEASE_S = 2.0
SWITCH_S = 0.001  # How long the centre's thread may keep the server's from running, and the other way about.


def serve(
    railway: OptionalRailway = None,
    timetable: OptionalTimetable = None,
    day: DateOption = None,
    workings: WorkingsOption = None,
    field: FieldOption = None,
    database: DatabaseOption = None,
    new: Annotated[bool, typer.Option("--new", help="Begin a new recording, and do not recover the last.")] = False,
    policy: PolicyOption = Policy.RULES,
    delays: DelaysOption = None,
    scenario: ScenarioOption = None,
    model: ModelOption = None,
    at: Annotated[
        str | None, typer.Option(metavar="HH:MM", help="When a simulation starts.", show_default="the first departure")
    ] = None,
    speed: Annotated[float, typer.Option(min=0, max=3600, help="A simulation's seconds to a real second.")] = 1,
    capture: CaptureOption = None,
    gtfs: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The GTFS export that is published, for trip updates to match.")
    ] = None,
    lease: Annotated[
        float, typer.Option(min=1, max=60, metavar="SECONDS", help="How long a leader may go without PostgreSQL.")
    ] = LEASE_S,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="Any but loopback needs TLS.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any that is free.")] = PORT,
    certificate: Annotated[Path | None, typer.Option(metavar="FILE", help="Serve TLS with this PEM file.")] = None,
    key: Annotated[Path | None, typer.Option(metavar="FILE", help="The certificate's key, if it is apart.")] = None,
    insecure: Annotated[bool, typer.Option("--insecure", help="Allow any address without TLS.")] = False,
    origin: Annotated[
        list[str] | None, typer.Option(metavar="URL", help="The address that browsers use, if a proxy changes it.")
    ] = None,
) -> None:
    """Run the centre for desks on the network. With no railway and no timetable, it runs the demo day."""
    if field and (delays or scenario or at or speed != 1):
        raise typer.BadParameter(
            "give --delays, --scenario, --at and --speed to `meetpass field`", param_hint="--field"
        )
    if capture and not field:
        raise typer.BadParameter("only the links of a --field have bytes to capture", param_hint="--capture")
    if key and not certificate:
        raise typer.BadParameter("a key needs its --certificate", param_hint="--key")
    for option, number in (("--speed", speed), ("--lease", lease)):
        if not number >= 0:
            raise typer.BadParameter("this is not a number", param_hint=option)
    from ars.runtime.standby.sharing import for_server
    from ctc.base.storage import default_file
    from ui.cli.commands.demo import QUIET_S
    from ui.cli.connection import read_field
    from ui.cli.duty import Post, claim_post, keep_post
    from ui.cli.inputs import find_railway, read_inputs
    from ui.cli.running import Running
    from ui.server.context import Context
    from ui.server.listening import open_port, serving
    from ui.server.published import Published
    from ui.web import routes as pages

    start_s, railway = parse_at(at), railway or DEMO_RAILWAY
    database, timetable = database and for_server(database), timetable and for_server(timetable)
    demo = timetable is None and find_railway(railway).resolve() == DEMO_RAILWAY
    timetable = timetable or (str(DEMO_TIMETABLE) if demo else database or str(default_file()))
    incident = demo and not (field or scenario)
    # The port comes first, so that a second server by mistake does not depose the first.
    with closing(open_port(host, port, certificate, key, insecure=insecure)) as opened:
        scenario, model = DEMO_SCENARIO if incident else scenario, model or (DEMO_MODEL if demo else None)
        inputs = read_inputs(railway, timetable, delays, scenario, day, workings, model=model)
        plan = read_field(field, inputs.layout) if field else None
        tell_warnings([*(plan.warnings if plan else ()), *inputs.warnings], MOST_WARNINGS)
        if demo:
            typer.echo(f"This is the demo: a made-up day on Taiwan's east coast line.\n{ESTIMATES}")
        if start_s is None:
            start_s = min(train.start_s for train in inputs.trains)
            if incident and not delays:
                start_s = min(each.start_s for each in inputs.incidents) - QUIET_S
        plans, day = inputs.database or (None, day)
        date = date_of(timetable, day)
        running = Running(inputs, policy.value, date, database or str(default_file()), new)
        post = Post(running, plan, capture, start_s, speed, opened.url, lease)
        published = Published(inputs.layout.railway, inputs.trains, gtfs, date)
        context = Context(inputs.layout, database, plans=plans, origins=origin or (), date=date)
        context.published = published
        with closing(context), claim_post(post, context), serving(context, opened, pages):
            _prepare_process(stop := Event())
            typer.echo(f"Serving {inputs.layout.railway.name} at {opened.url}, with {context.logins.accounts.name}.")
            if not context.logins.accounts.users():
                option = f" --database {context.logins.accounts.name}" if database else ""
                note(f"Nobody can log in yet. Add a user: meetpass user add NAME --role supervisor{option}")
            typer.echo(f"Train information is at {opened.url}/terminals in a browser.")
            typer.echo(f"Open a desk with `meetpass console --connect {opened.url}`. Ctrl-C stops the server.")
            keep_post(post, context, stop)


def _prepare_process(stop: Event) -> None:
    sys.setswitchinterval(SWITCH_S)
    collect_briefly()
    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%H:%M:%S")
    logging.getLogger("meetpass.server").setLevel(logging.INFO)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
