"""Opens the SOURCE of a report, and picks its days and filters."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from datetime import date
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from ars.statistics.folder import RECORD_FILE, Folders
from ars.statistics.source import Day, Source, period_before
from ctc.base.problems import BadInput, Problem
from ui.cli.messages import tell_warnings

if TYPE_CHECKING:
    from ui.reports.frames import Frames, Selection

MOST_DAYS = 400
MOST_THRESHOLDS, MOST_THRESHOLD_MINUTES = 5, 1440


def open_source(given: Sequence[str]) -> Source:
    paths = [Path(each) for each in given if "://" not in each]
    paths = [path.parent if path.name == RECORD_FILE else path for path in paths]
    if missing := [Problem(str(p), "there is no such folder or database") for p in paths if not os.path.exists(p)]:
        raise BadInput(missing)
    if len(paths) == len(given) and all(path.is_dir() for path in paths):
        return Folders(paths)
    if len(given) > 1:
        raise typer.BadParameter("give output folders, or else one database", param_hint="SOURCE")
    from ars.statistics.database import StoredDays

    return StoredDays(given[0])


def days_between(source: Source, first: str | None, last: str | None) -> list[Day]:
    days = list(source.days())
    if not days:
        raise BadInput([Problem("SOURCE", "no day has been recorded there yet")])
    start, end = _date(first, "--from") or "0", _date(last, "--to") or "9"
    chosen = [day for day in days if not (first or last) or start <= day.date <= end]
    if not chosen:
        have = " to ".join(dict.fromkeys([days[0].name, days[-1].name]))
        raise typer.BadParameter(f"no recorded day is in that range; the source has {have}", param_hint="--from, --to")
    if len(chosen) > MOST_DAYS:
        raise typer.BadParameter(f"a report covers at most {MOST_DAYS} days", param_hint="--from, --to")
    return chosen


def days_before(source: Source, days: Sequence[Day], first: str | None, last: str | None) -> list[Day]:
    """The period is the one that was asked for, even if its first or last days have no record."""
    bounds = [Day("", day, "") for day in (_date(first, "--from"), _date(last, "--to")) if day]
    if not (earlier := period_before([*days, *bounds], source.days())):
        cause = f"no day of the period before {days[0].name} is recorded; choose this period with --from and --to"
        raise typer.BadParameter(cause, param_hint="--previous")
    return earlier[-MOST_DAYS:]


def other_run(given: Sequence[str] | None, previous: bool) -> Frames | None:
    """All the days of `--beside`."""
    if not given:
        return None
    if previous:
        raise typer.BadParameter("give only one of --previous and --beside")
    from ui.reports.frames import load

    with closing(open_source(given)) as source:
        frames = load(source, days_between(source, None, None))
        tell_warnings(source.problems)
    return frames


def target_share(percent: float | None) -> float | None:
    if percent is not None and not 1 < percent <= 100:
        raise typer.BadParameter("give a percentage above 1 and up to 100, such as 95", param_hint="--target")
    return percent and percent / 100


def thresholds_s(minutes: Sequence[float]) -> list[int]:
    if len(minutes) > MOST_THRESHOLDS or not all(0 <= each <= MOST_THRESHOLD_MINUTES for each in minutes):
        limits = f"give at most {MOST_THRESHOLDS} thresholds, each from 0 to {MOST_THRESHOLD_MINUTES} minutes"
        raise typer.BadParameter(limits, param_hint="--within")
    return [round(each * 60) for each in minutes]


def select(frames: Frames, hours: Sequence[int], **wanted: Sequence[str] | None) -> Selection:
    """Anything may be given by its name in either language, in any case."""
    from ui.reports.frames import Selection

    stations, local = frames.stations.values(), frames.local_names
    known = {
        "line": {name: s.line for s in stations for name in (local.get(s.line, ""), s.line)},
        "area": {name: s.area.english for s in stations if s.area for name in (s.area.local, s.area.english)},
        "station": {name: s.code for s in stations for name in (s.name.local, s.name.english, s.code)},
        "train": {number: number for number in frames.runs["train"].unique()},
        "train_class": {name: c for c in frames.runs["train_class"].unique() for name in (local.get(c, ""), c)},
    }
    found = {column: _look_up(names or (), known[column], column) for column, names in wanted.items()}
    return Selection(hour=tuple(hours), **found)  # type: ignore[arg-type]


def _look_up(names: Iterable[str], known: Mapping[str, str], column: str) -> tuple[str, ...]:
    def folded(name: str) -> str:
        return name.strip().casefold().replace("台", "臺")

    keys, noun = {folded(name): key for name, key in known.items() if name}, column.removeprefix("train_")
    for name in names:
        if folded(name) not in keys:
            near = get_close_matches(name, known, cutoff=0.5)
            hint = f"; did you mean {' or '.join(near)}?" if near else ""
            raise typer.BadParameter(f"these days have no {noun} {name}{hint}", param_hint=f"--{noun}")
    return tuple(dict.fromkeys(keys[folded(name)] for name in names))


def _date(text: str | None, option: str) -> str | None:
    try:
        return date.fromisoformat(text.strip().replace("/", "-")).isoformat() if text else None
    except ValueError:
        raise typer.BadParameter(f"{text} is not a date; write YYYY-MM-DD", param_hint=option) from None
