"""Runs the simulated field until it is told to stop."""

from __future__ import annotations

import asyncio
import signal
from contextlib import ExitStack, closing
from pathlib import Path

import typer

from ars.day.outputs import write_movements
from ctc.base.output import check_writable, staged
from ctc.base.text import clock, counted
from ctc.model.messages import OFFER_LEAD_S
from ctc.protocols.capture import Capture
from ctc.protocols.fieldbus.clock import Clock
from ctc.protocols.fieldbus.field_file import FieldPlan
from ctc.protocols.fieldbus.links.depot import DepotEntry
from ctc.simulator.equipment.safety import UnsafeEvent
from ctc.simulator.peers.state_file import Memory
from ctc.simulator.peers.stations import Stations, beginning
from ui.cli.connection import log_links
from ui.cli.inputs import Inputs
from ui.cli.messages import fail, note

MOVEMENTS = "movements.csv"
CONNECT_S = 3  # Real seconds for a centre to connect before the first train is offered.


def run_stations(
    plan: FieldPlan,
    inputs: Inputs,
    began_s: float | None,
    speed: float,
    state: Path | None,
    out: Path | None,
    capture: Path | None,
) -> None:
    depots, trains = plan.all(DepotEntry), inputs.trains
    if not any(depot.clock for depot in depots):
        if began_s is not None or speed != 1:
            fail("--at and --speed need a [depot] link that carries the clock. Without one, both ends keep local time.")
        began_s = Clock.local().now_s()
    if trains and not depots:
        note("The field file has no [depot] link, so no train can be admitted. The stations run without trains.")
        trains = ()
    if began_s is None:
        first_s = min((train.start_s - OFFER_LEAD_S - CONNECT_S * speed for train in trains), default=None)
        began_s = Clock.local().now_s() if first_s is None else max(0.0, first_s)
    if out:
        check_writable(out, [MOVEMENTS])
    log_links()
    with ExitStack() as stack:
        began = beginning(plan, trains, inputs.incidents, began_s, speed)
        memory = stack.enter_context(closing(Memory(state, began))) if state else None
        began = memory.beginning if memory else began
        tap = stack.enter_context(closing(Capture(capture))) if capture else None
        try:
            stations = Stations(plan, trains, inputs.incidents, began, memory, tap)
            if not any(link.places for link in stations.links):
                fail("No station can be simulated. A real serial port needs a field_address for the field's own end.")
            asyncio.run(_run(stations, resumed=bool(memory and memory.resumed)))
        except UnsafeEvent as event:
            fail(f"UNSAFE EVENT. The field has stopped.\n{event}")
    if out:
        with staged(out) as scratch:
            write_movements(scratch / MOVEMENTS, stations.simulator.movements())
        typer.echo(f"Wrote {out / MOVEMENTS}")


async def _run(stations: Stations, *, resumed: bool) -> None:
    loop, stop, simulator = asyncio.get_running_loop(), asyncio.Event(), stations.simulator
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop.set))
    finished = simulator.finished_count

    def tell() -> None:
        nonlocal finished
        if simulator.finished_count != finished:
            finished = simulator.finished_count
            typer.echo(f"{clock(simulator.now_s)} {finished} of {counted(len(stations.trains), 'train')} finished")

    stations.on_change = tell
    places = counted(sum(len(link.places) for link in stations.links), "place")
    typer.echo(
        f"{clock(stations.clock.now_s())} {'Resumed' if resumed else 'Running'} {places} and "
        f"{counted(len(stations.trains), 'train')} at speed {stations.clock.speed:g}. Ctrl-C stops the field."
    )
    await stations.run(stop.wait())
