"""`meetpass field`"""

import sys
from collections.abc import Iterable, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ctc.base.text import counted
from ctc.protocols.ocs.boards import Build, Motor
from ui.cli.commands.timetable import DateOption
from ui.cli.messages import MOST_WARNINGS, tell_warnings
from ui.cli.options import (
    CaptureOption,
    DelaysOption,
    FieldOption,
    OptionalRailway,
    OptionalTimetable,
    RailwayOption,
    ScenarioOption,
    WorkingsOption,
    parse_at,
)

app = typer.Typer(invoke_without_command=True, no_args_is_help=True)

OutOption = Annotated[Path, typer.Option(metavar="FILE", help="The file to write.")]


class Protocol(StrEnum):
    KRSA = "krsa"
    OCS = "ocs"


@app.callback()
def field(
    context: typer.Context,
    railway: OptionalRailway = None,
    field: FieldOption = None,
    timetable: OptionalTimetable = None,
    day: DateOption = None,
    workings: WorkingsOption = None,
    delays: DelaysOption = None,
    scenario: ScenarioOption = None,
    at: Annotated[
        str | None,
        typer.Option(metavar="HH:MM", help="When the day begins.", show_default="just before the first departure"),
    ] = None,
    speed: Annotated[float, typer.Option(min=0.1, max=100, help="How many times faster than real time.")] = 1.0,
    state: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Keep the day here, and resume it if it is here already.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write movements.csv here on stopping.")] = None,
    capture: CaptureOption = None,
) -> None:
    """Run simulated stations on serial ports, pseudo-terminals and TCP, for `meetpass console --field`."""
    if context.invoked_subcommand:
        return
    if railway is None or field is None:
        raise typer.BadParameter("both are needed", param_hint="--railway and --field")
    if workings and not timetable:
        raise typer.BadParameter("it needs a --timetable", param_hint="--workings")
    if speed != speed:
        raise typer.BadParameter("it must be a number", param_hint="--speed")
    from ui.cli.connection import read_field
    from ui.cli.inputs import read_inputs
    from ui.cli.stations import run_stations

    began_s = parse_at(at)
    inputs = read_inputs(railway, timetable, delays, scenario, day, workings)
    plan = read_field(field, inputs.layout)
    tell_warnings([*plan.warnings, *inputs.warnings], MOST_WARNINGS)
    run_stations(plan, inputs, began_s, speed, state, out, capture)


@app.command()
def init(
    railway: RailwayOption,
    out: OutOption,
    protocol: Annotated[Protocol, typer.Option(case_sensitive=False, help="The places' protocol.")] = Protocol.KRSA,
    ocs: Annotated[
        list[str] | None, typer.Option(metavar="PLACE", help="Put this place on OCS. It can be repeated.")
    ] = None,
    board: Annotated[
        Build | None,
        typer.Option(case_sensitive=False, help="Wire the OCS places to real IPOCS boards. Without --ocs, all places."),
    ] = None,
    motor: Annotated[
        Motor | None, typer.Option(case_sensitive=False, help="The boards' points motors.", show_default="servo")
    ] = None,
    tcp: Annotated[bool, typer.Option("--tcp", help="Carry KRSA over TCP, and not pseudo-terminals.")] = False,
    mss: Annotated[bool, typer.Option("--mss", help="Add an MSS to report to, and peers to collect from.")] = False,
    radio: Annotated[bool, typer.Option("--radio", help="Add a gateway to the trains' radios.")] = False,
    port: Annotated[int, typer.Option(min=1, max=64_000, help="The first of the TCP ports to use.")] = 10_000,
) -> None:
    """Write a field file to start from."""
    from ctc.base.files import refuse
    from ctc.base.output import staged
    from ctc.layout.file.mistakes import unknown
    from ctc.protocols.fieldbus.starter import starting_file
    from ctc.protocols.ocs.mixing import boundaries, unsafe_mixes
    from ui.cli.inputs import read_inputs

    if motor and not board:
        raise typer.BadParameter("it needs --board", param_hint="--motor")
    layout = read_inputs(railway).layout
    on_ocs = list(layout.interlockings) if protocol is Protocol.OCS or (board and not ocs) else ocs or []
    causes = [
        unknown("controlled place", place, layout.interlockings)
        for place in on_ocs
        if place not in layout.interlockings
    ]
    if causes := causes or [str(text) for text in unsafe_mixes(layout, on_ocs, boundaries(layout, on_ocs))]:
        raise typer.BadParameter("; ".join(causes), param_hint="--ocs")
    if out.exists():
        raise refuse(out, "this exists already, and may have been edited; remove it, or choose another name")
    terminals = not tcp and sys.platform != "win32"
    try:
        text = starting_file(layout, on_ocs, port, terminals=terminals, build=board, motor=motor or Motor.SERVO)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--board") from None
    with staged(out.parent) as scratch:
        if mss:
            from ctc.protocols.fieldbus.links.mss_starter import maintenance_tables

            text += maintenance_tables(layout, port)
        if radio:
            from ctc.protocols.otc.settings import radio_table

            text += radio_table(port + 2 + len(layout.interlockings))
        (scratch / out.name).write_text(text, encoding="utf-8")
    typer.echo(f"Wrote {out}")
    if board:
        typer.echo("Match its pins to your wiring. Then `meetpass field boards` gives the site data for each board.")


@app.command()
def check(railway: RailwayOption, field: Annotated[Path, typer.Option(metavar="FILE", help="The field file.")]) -> None:
    """Name every mistake in a field file."""
    from ui.cli.connection import read_field
    from ui.cli.inputs import read_inputs

    plan = read_field(field, read_inputs(railway).layout)
    tell_warnings(plan.warnings)
    places = sum(len(entry.worked()) for entry in plan.entries)
    typer.echo(f"{field} is sound: {counted(len(plan.entries), 'link')} to {counted(places, 'place')}.")


@app.command()
def elements(railway: RailwayOption, out: OutOption, field: FieldOption = None) -> None:
    """Write KRSA's element IDs as CSV: for a field file's places and settings, or else for every place."""
    from ctc.protocols.fieldbus.links.krsa import KrsaEntry
    from ctc.protocols.krsa.elements import ElementRow, ElementTable, element_rows
    from ui.cli.connection import read_field
    from ui.cli.inputs import read_inputs

    layout = read_inputs(railway).layout
    if field is None:
        _export(out, ElementRow._fields, element_rows(layout))
    else:
        entries = read_field(field, layout).all(KrsaEntry)
        tables = [ElementTable(layout, place, entry.settings) for entry in entries for place in entry.worked()]
        _export(out, ElementRow._fields, [row for table in tables for row in table.rows()])


@app.command()
def objects(railway: RailwayOption, out: OutOption, field: FieldOption = None) -> None:
    """Write the OCS units and their objects as CSV: for a field file's places, or else for every place."""
    from ctc.protocols.fieldbus.links.ocs import OcsEntry
    from ctc.protocols.ocs.site import Row
    from ui.cli.connection import read_field
    from ui.cli.inputs import read_inputs

    layout = read_inputs(railway).layout
    entries = read_field(field, layout).all(OcsEntry) if field else [OcsEntry(places=tuple(layout.interlockings))]
    _export(out, Row._fields, [row for entry in entries for row in entry.site(layout).rows()])


@app.command()
def boards(
    railway: RailwayOption, field: Annotated[Path, typer.Option(metavar="FILE", help="The field file.")], out: OutOption
) -> None:
    """Write each IPOCS board's id, site data and pins as CSV, to enter on the board's own web page."""
    from ctc.base.files import refuse
    from ctc.protocols.fieldbus.links.ocs import OcsEntry
    from ctc.protocols.ocs.site import BoardRow
    from ui.cli.connection import read_field
    from ui.cli.inputs import read_inputs

    plan = read_field(field, read_inputs(railway).layout)
    tell_warnings(plan.warnings, MOST_WARNINGS)
    if not (rows := [row for entry in plan.all(OcsEntry) for row in entry.site(plan.layout).boards]):
        raise refuse(field, "no unit has wiring; `meetpass field init --board` writes a file in which they do")
    _export(out, BoardRow._fields, rows)


@app.command()
def devices(railway: RailwayOption, out: OutOption) -> None:
    """Write the device numbers that the centre gives an MSS as CSV."""
    from ctc.protocols.mss.codes import Devices
    from ui.cli.inputs import read_inputs

    layout = read_inputs(railway).layout
    rows = [(number, each, str(layout.describe(each))) for number, each in Devices(layout).ids.items()]
    _export(out, ("device", "id", "name"), rows)


def _export(out: Path, header: Iterable[str], rows: Sequence[Sequence[object]]) -> None:
    from ars.day.outputs import write_table
    from ctc.base.output import check_writable, staged

    check_writable(out.parent, [out.name])
    with staged(out.parent) as scratch:
        write_table(scratch / out.name, list(header), rows)
    typer.echo(f"Wrote {counted(len(rows), 'row')} to {out}")
