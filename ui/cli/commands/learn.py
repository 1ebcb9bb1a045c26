"""`meetpass learn`"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ctc.base.text import counted
from ui.cli.commands.report import FromOption, SourceArgument, ToOption
from ui.cli.messages import fail, tell_warnings
from ui.cli.observed import ObservedOption, TimetablesOption, ZoneOption, tell_samples
from ui.cli.options import RailwayOption

if TYPE_CHECKING:
    from ars.observed.archive import Archive
    from ars.observed.running import ObservedDay
    from ars.statistics.record import DayRecord
    from ctc.model.performance import Performance
    from ctc.model.railway import Railway

LEAST_TIMINGS = 100
MOST_NAMED = 5


def learn(
    railway: RailwayOption,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The model to write, as JSON. A .gz name packs it.")],
    source: SourceArgument = None,
    observed: ObservedOption = None,
    timetables: TimetablesOption = None,
    timezone: ZoneOption = None,
    first: FromOption = None,
    last: ToOption = None,
    credit: Annotated[str, typer.Option(metavar="TEXT", help="Whose records these are. It is kept in the model.")] = "",
) -> None:
    """Learn how trains really run, from a railway's records, from the centre's own, or from both."""
    if not (source or observed):
        raise typer.BadParameter("give --observed and --timetables, or a SOURCE that the centre recorded")
    if bool(observed) != bool(timetables):
        raise typer.BadParameter("--observed and --timetables go together")
    from heapq import merge

    from ars.learning.learner import Learner
    from ars.learning.model_file import write_model
    from ars.observed.archive import Archive
    from ctc.base.files import refuse
    from ctc.base.output import check_writable, staged
    from ui.cli.inputs import layout_of

    try:
        import_module("lightgbm")
    except OSError as error:
        fail(f"LightGBM could not start. It needs OpenMP: the package libgomp1, or on macOS libomp.\n{error}")
    layout = layout_of(railway, None)
    check_writable(out.parent, [out.name])
    days = [_recorded(source, layout.railway, first, last)] if source else []
    if observed and timetables:
        days.append(_observed(Archive(layout.railway, observed, timetables, timezone), first, last))
    learner, tallies = Learner(layout), []
    for day, record in merge(*days, key=lambda pair: pair[1].date):
        learner.add(day, record)
        tallies.append(day.tally)
    tell_samples(tallies)
    if learner.timings < LEAST_TIMINGS:
        cause = f"the records have {counted(learner.timings, 'timing')} at stops, and learning needs {LEAST_TIMINGS}"
        raise refuse(Path([*(observed or ()), "SOURCE"][0]), cause)
    model = learner.learned(credit)
    with staged(out.parent) as scratch:
        write_model(model, scratch / out.name)
    typer.echo(f"{_summed_up(model, layout.railway, learner.timings, learner.late_laps)}\nWrote {out}")


def _observed(archive: Archive, first: str | None, last: str | None) -> Iterator[tuple[ObservedDay, DayRecord]]:
    """A day that cannot be used is left out with a warning, unless all are."""
    from datetime import date

    from ars.statistics.observed import ObservedDays, record_of
    from ctc.base.problems import BadInput, Problem
    from ui.cli.days import days_between

    refused, used = list[Problem](), 0
    for each in days_between(ObservedDays(archive, Path()), first, last):
        try:
            day = archive.day(date.fromisoformat(each.date) if each.date else None)
        except BadInput as bad:
            refused += bad.problems
        else:
            used += 1
            yield day, record_of(day, archive.railway)
    if not used:
        raise BadInput([*archive.problems, *refused])
    tell_warnings([*archive.problems, *refused])


def _recorded(
    given: Sequence[str], railway: Railway, first: str | None, last: str | None
) -> Iterator[tuple[ObservedDay, DayRecord]]:
    from ars.learning.recorded import observed_day
    from ui.cli.days import days_between, open_source

    with closing(open_source(given)) as source:
        for each in days_between(source, first, last):
            record = source.record(each)
            yield observed_day(record, railway, each.name), record
        tell_warnings(source.problems)


def _summed_up(model: Performance, railway: Railway, timings: int, laps: int) -> str:
    from ctc.model.performance import ANYWHERE, USUAL, at_chance

    risks = {railway.places[place].name: risk.chance for place, risk in model.delays.items() if place != ANYWHERE}
    worst = sorted((name for name in risks if risks[name]), key=lambda name: -risks[name])[:MOST_NAMED]
    start, delay = model.starts[ANYWHERE], model.delays[ANYWHERE]
    lines = {
        "Records": f"{counted(len(model.days), 'day')}, {counted(timings, 'timing')} at stops",
        "Running": f"{counted(len(model.running) - 1, 'section')} by direction and "
        f"{counted(len(model.dwells) - 1, 'stop')}, from {counted(laps, 'run')} of late trains",
        "Regained": f"{model.regained_running:.0%} of running allowances, {model.regained_dwell:.0%} of spare dwell",
        "Starts": f"{start.chance:.1%} late, usually by {at_chance(start.seconds, USUAL):,.0f} s",
        "Delays": f"at {delay.chance:.1%} of stops, usually of {at_chance(delay.seconds, USUAL):,.0f} s",
        "Most at": ", ".join(f"{name} {risks[name]:.1%}" for name in worst) or "no place",
        "Forecasts": f"the habits of {counted(len(model.foresight.habits), 'train')}"
        if model.foresight
        else "too few records, so a train is forecast to stay as late as it is",
    }
    return "\n".join(f"{label:<11}{line}" for label, line in lines.items())
