"""`meetpass forecast`"""

from pathlib import Path
from typing import Annotated

import typer

from ctc.base.text import DAY_S, clock, counted
from ui.cli.commands.timetable import DateOption
from ui.cli.messages import note, tell_warnings
from ui.cli.observed import ZoneOption
from ui.cli.options import RailwayOption, WorkingsOption, parse_at


def forecast(
    railway: RailwayOption,
    timetable: Annotated[Path, typer.Option(metavar="FILE", help="The day's timetable, or a folder named by date.")],
    observed: Annotated[list[Path], typer.Option(metavar="PATH", help="The day's records of real running.")],
    at: Annotated[str, typer.Option(metavar="HH:MM", help="Only what was known by this time is used.")],
    out: Annotated[Path, typer.Option(metavar="FILE.csv", help="The table of forecasts.")],
    model: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="What `meetpass learn` wrote.", show_default="a shipped railway's own"),
    ] = None,
    day: DateOption = None,
    workings: WorkingsOption = None,
    timezone: ZoneOption = None,
) -> None:
    """Forecast every train's stops to come, from the records as they stood at a time."""
    from ars.day.outputs import write_table
    from ars.forecasting.board import board, with_sets
    from ars.observed.samples import DAY_BEGINS_S
    from ctc.base.output import check_writable, staged
    from timetable.formats.workings import read_workings
    from ui.cli.inputs import layout_of
    from ui.cli.models import model_of, shipped_model
    from ui.cli.observed import one_day

    now_s = int(parse_at(at) or 0)
    now_s += DAY_S * (now_s < DAY_BEGINS_S)
    check_writable(out.parent, [out.name])
    network = layout_of(railway, timetable, day).railway
    learned = model_of(model, network) if model else shipped_model(network)
    if not (learned and learned.foresight):
        note("With no learned forecaster, each train is taken to stay as late as it is.")
    elif not model:
        note(f"Using the shipped model of {learned.railway}, learned from {learned.days[0]} to {learned.days[-1]}.")
    seen = one_day(network, observed, timetable, day, timezone).as_at(now_s)
    if workings:
        seen, warnings = with_sets(seen, read_workings(workings), network)
        tell_warnings(warnings)
    found = board(network, learned, seen, now_s)
    rows = [
        (
            train.train.number,
            train.train.calls[stop.call].place,
            *map(clock, (stop.arrival_s, stop.departure_s)),
            *(map(clock, stop.likely_s) if stop.likely_s else ("", "")),
            "yes" if train.sightings else "no",
        )
        for train, stops in found
        for stop in stops
    ]
    with staged(out.parent) as scratch:
        write_table(
            scratch / out.name, ("train", "station", "arrival", "departure", "earliest", "latest", "seen"), rows
        )
    unseen = sum(not train.sightings and train.train.start_s < now_s for train, _ in found)
    typer.echo(f"Forecast {counted(len(rows), 'stop')} of {counted(len(found), 'train')} in {out}")
    if unseen:
        note(f"Due to have started, but not seen: {counted(unseen, 'train')}. The column `seen` marks them.")
