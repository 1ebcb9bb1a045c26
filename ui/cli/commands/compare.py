"""`meetpass compare`"""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ctc.base.text import counted
from ui.cli.commands.timetable import DateOption
from ui.cli.messages import MOST_WARNINGS, fail, note, tell_warnings
from ui.cli.options import ModelOption, Policy, RailwayOption, ScenarioOption, TimetableOption, WorkingsOption

if TYPE_CHECKING:
    from ars.studies.comparing import Case, Score
    from ui.cli.inputs import Inputs

USUAL_SEEDS, MOST_SEEDS = "10", 1000
INTERRUPTED = 130


def compare(
    railway: RailwayOption,
    timetable: TimetableOption,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="The folder for the tables and the chart.")] = None,
    day: DateOption = None,
    workings: WorkingsOption = None,
    seeds: Annotated[
        str | None, typer.Option(metavar="N|A-B", help="Random delays from seeds 1 to N, or A to B. By default, 10.")
    ] = None,
    delays: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="A table of delays, as one day. Repeat it for more.")
    ] = None,
    scenario: ScenarioOption = None,
    model: ModelOption = None,
    policy: Annotated[
        list[Policy] | None, typer.Option(case_sensitive=False, help="Repeat it for each. By default, all three.")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, max=64, help="Days to run at once. By default, one a core.")
    ] = None,
) -> None:
    """Run the policies on the same delayed days, and compare their lateness."""
    numbers = _seeds(seeds or USUAL_SEEDS) if seeds or not delays else range(0)
    policies = [each.value for each in Policy if each in (policy or Policy)]

    from ars.studies.comparing import FailedDay, scores
    from ctc.base.output import check_writable, staged
    from ui.cli.comparison import FILES, summed_up, write_comparison
    from ui.cli.inputs import read_inputs

    inputs = read_inputs(railway, timetable, None, scenario, day, workings, model=model)
    tell_warnings(inputs.warnings, MOST_WARNINGS)
    cases = _cases(inputs, list(dict.fromkeys(delays or ())), numbers)
    if out:
        check_writable(out, FILES)
    found: list[Score] = []
    total = len(cases) * len(policies)
    try:
        with closing(scores(inputs.layout, inputs.trains, cases, policies, jobs or _cores())) as coming:
            for each in _with_progress(coming, total):
                found.append(each)
    except FailedDay as failed:
        fail(f"A day failed, so the comparison was stopped, and nothing was written.\n{failed}")
    except KeyboardInterrupt:
        note(f"Stopped after {len(found)} of {counted(total, 'run')}. Nothing was written.")
        raise typer.Exit(INTERRUPTED) from None
    names = [case.name for case in cases]
    found.sort(key=lambda each: (names.index(each.case), policies.index(each.policy)))
    typer.echo(summed_up(found))
    if out:
        with staged(out) as scratch:
            write_comparison(found, inputs.layout.railway.name, scratch)
        typer.echo(f"\nWrote {', '.join(FILES)} to {out}")


def _seeds(text: str) -> range:
    if found := re.fullmatch(r"\s*(?:(\d{1,9})\s*-\s*)?(\d{1,9})\s*", text):
        seeds = range(int(found[1] or 1), int(found[2]) + 1)
        if seeds.start and 0 < len(seeds) <= MOST_SEEDS:
            return seeds
    cause = f"write a count such as 30, or a range such as 101-130, of up to {MOST_SEEDS:,} seeds from 1 upwards"
    raise typer.BadParameter(cause, param_hint="--seeds")


def _cases(inputs: Inputs, files: Sequence[Path], seeds: range) -> list[Case]:
    from ars.studies.comparing import Case
    from ars.studies.trial import random_delays
    from ctc.base.problems import BadInput, Problem
    from ctc.scenarios.incidents import read_delays

    cases: list[Case] = []
    problems: list[Problem] = []
    alike = len({file.name for file in files}) < len(files)
    for file in files:
        try:
            given = read_delays(file, inputs.layout.railway, inputs.trains)
        except BadInput as bad:
            problems += bad.problems
        else:
            cases.append(Case(str(file) if alike else file.name, (*given, *inputs.incidents)))
    if problems:
        raise BadInput(problems)
    for seed in seeds:
        drawn = random_delays(inputs.trains, seed, inputs.layout.performance)
        cases.append(Case(f"seed {seed}", (*drawn, *inputs.incidents), seed))
    return cases


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _with_progress(coming: Iterable[Score], total: int) -> Iterator[Score]:
    """A bar on a terminal, and otherwise a line for each run."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

        columns = "Runs finished", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
        with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            yield from bar.track(coming, total)
    else:
        for count, each in enumerate(coming, 1):
            note(f"{count} of {total}: {each.case}, {each.policy}, {each.weighted_lateness_s} s")
            yield each
