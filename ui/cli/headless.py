"""Runs a day with no window, and sums it up."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import typer

from ars.centre import Centre
from ars.centre import Policy as CentrePolicy
from ars.day.assembly import SimulatedDay, Unfinished
from ars.day.outputs import summary, write_day, write_occupations
from ars.journal.record.tape import JOURNAL_FILE, Tape
from ars.statistics.folder import RECORD_FILE, write_record
from ars.statistics.timekeeper import Timekeeper
from ctc.base.output import check_writable, staged
from ctc.base.text import counted
from ctc.protocols.capture import Capture
from ctc.simulator.equipment.safety import UnsafeEvent
from ui.cli.inputs import Inputs
from ui.cli.messages import fail
from ui.cli.options import Bus, Policy

OCCUPATIONS_FILE = "occupations.csv"
FILES = ("movements.csv", "actuals.csv", "decisions.csv", "summary.json", RECORD_FILE, JOURNAL_FILE)


def run_day(
    inputs: Inputs,
    policy: Policy,
    out: Path | None,
    bus: Bus = Bus.DIRECT,
    capture: Path | None = None,
    date: str = "",
    *,
    occupations: bool = False,
    seed: int = 0,
    plain_centre: bool = False,
) -> None:
    """With no `out`, only the summary is kept. A `plain_centre` is not given the layout's model."""
    files = (*FILES, OCCUPATIONS_FILE) if occupations else FILES
    if out:
        check_writable(out, files)
    stuck = None
    try:
        with ExitStack() as stack:
            tap = stack.enter_context(closing(Capture(capture))) if capture else None
            centre = None
            if plain_centre:
                plain = replace(inputs.layout, performance=None)
                centre = Centre(plain, inputs.trains, CentrePolicy(policy.value), possessions=inputs.possessions)
            day = SimulatedDay(
                inputs.layout,
                inputs.trains,
                inputs.incidents,
                policy.value,
                bus=bus.value,
                tap=tap,
                possessions=inputs.possessions,
                centre=centre,
                seed=seed,
            )
            stays = day.simulator.note_occupations() if occupations else None
            if out:
                day.observers.append(keeper := Timekeeper(day.centre))
                tape = Tape(day, inputs.trains, policy.value, date)
            if policy is Policy.OPTIMISE:
                from ars.day.optimising import Optimiser

                day.observers.append(Optimiser(day))
            try:
                day.run(stack.enter_context(_progress_bar()))
            except Unfinished as unfinished:
                stuck = unfinished
    except UnsafeEvent as event:
        fail(f"UNSAFE EVENT. The run was stopped, and nothing was written.\n{event}")
    if out:
        with staged(out) as scratch:
            figures = write_day(day, scratch)
            write_record(scratch, keeper.record(date))
            tape.save(scratch)
            if stays is not None:
                write_occupations(scratch / OCCUPATIONS_FILE, stays)
        typer.echo(f"{_summed_up(figures)}\nWrote {', '.join(files)} to {out}")
    else:
        typer.echo(_summed_up(summary(day)))
    if stuck:
        fail(f"The day did not finish.\n{stuck}")


def _summed_up(figures: Mapping[str, Any]) -> str:
    cancelled = f", {figures['cancelled']:,} cancelled" if figures["cancelled"] else ""
    work = counted(figures["routes_set"], "route"), counted(figures["decisions"], "decision")
    lines = {
        "Trains": f"{figures['finished']:,} of {figures['trains']:,} finished{cancelled}",
        "Arrivals": f"{figures['within_60_s']:.1%} of {figures['arrivals']:,} within 60 s",
        "Lateness": f"{figures['weighted_lateness_s']:,} s weighted mean, {figures['worst_s']:,} s at worst",
        "Centre": f"policy {figures['policy']}, {', '.join(work)}, {counted(figures['alarms'], 'alarm')}",
    }
    return "\n".join(f"{label:<10}{line}" for label, line in lines.items())


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = "Trains finished", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda finished, total: bar.update(task, completed=finished, total=total)
