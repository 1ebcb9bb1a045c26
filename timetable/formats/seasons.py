"""Reads many days at once: a GTFS feed with its calendar, or a file for each day."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ctc.base.files import refuse
from ctc.base.problems import Problem
from ctc.base.values import BadValue
from ctc.model.railway import Railway
from timetable.days import Period
from timetable.diagrams import Workings
from timetable.document import Plan
from timetable.formats import files
from timetable.formats.entries import Entry, Imported, Reading
from timetable.formats.gtfs import kinds_of_day
from timetable.formats.wording import listed
from timetable.periods import KindOfDay, merged
from timetable.publisher import Publisher


@dataclass(frozen=True, slots=True)
class Season(Imported):
    """`kinds` has each reading with the dates that it holds for. The rest is all of them together, by train number."""

    kinds: tuple[tuple[frozenset[date], Imported | None], ...] = ()

    def plan(self, name: str = "") -> Plan:
        self.accepted()
        return merged((KindOfDay(dates, read.plan() if read else Plan()) for dates, read in self.kinds), name)

    def days(self) -> dict[date, Sequence[Entry]]:
        return {day: read.entries if read else () for dates, read in self.kinds for day in dates}


def daily_files(path: Path) -> list[Path]:
    """Those in a folder that are named by their day. Any other path stands for itself."""
    if not path.is_dir() or (path / "trips.txt").exists():
        return [path]
    found = (each for each in path.iterdir() if each.suffix.lower() in files.READS and files.day_in_name(each))
    return sorted(found) or [path]


def holds_many_days(path: Path) -> bool:
    return files.is_feed(path) or daily_files(path) != [path]


def examine_season(
    paths: Sequence[Path],
    railway: Railway,
    within: Period | None = None,
    *,
    whole: bool = False,
    workings: Workings | None = None,
    routes: Sequence[str] = (),
) -> Season:
    """Raises `BadInput` if the files' dates cannot be told. A lone file with no date holds for all days `within`."""
    problems: list[Problem] = []
    paths = [each for path in paths for each in daily_files(path)]
    wanted = [(dates, path) for path in paths for dates in _dates_in(path, within, len(paths) == 1, routes, problems)]
    _check_dates(paths[0], [(dates, path) for (dates, _), path in wanted], problems)
    kinds = [
        (
            dates,
            files.examine(path, railway, min(dates), whole=whole, workings=workings, routes=routes) if runs else None,
        )
        for (dates, runs), path in wanted
    ]
    if not (reads := [read for _, read in kinds if read]):
        raise refuse(paths[0], f"no train runs from {within.text}" if within else "no train runs on any day")
    publisher = Publisher()
    for read in reads:
        publisher = publisher.over(read.publisher)
    return Season(
        railway,
        reads[0].form,
        tuple({entry.number: entry for read in reads for entry in read.entries}.values()),
        tuple({train.number: train for read in reads for train in read.trains}.values()),
        tuple(dict.fromkeys((*problems, *(problem for read in reads for problem in read.problems)))),
        publisher=publisher,
        kinds=tuple(kinds),
    )


def _dates_in(
    path: Path, within: Period | None, alone: bool, routes: Sequence[str], problems: list[Problem]
) -> Iterator[tuple[frozenset[date], bool]]:
    """The dates that one reading of a file serves for, and whether anything runs on them."""
    day = files.day_in_name(path)
    if files.is_feed(path):
        reading, found = Reading(str(path), None, routes=routes), list[tuple[frozenset[date], bool]]()
        read = reading.of(lambda _: found.extend(kinds_of_day(path, reading, within)))
        problems += read.accepted().warnings
        yield from found
    elif within and alone:
        weekly = defaultdict(set)  # TDX's general timetable differs by the day of the week.
        for each in within:
            weekly[each.weekday() if path.suffix.lower() == ".json" and not day else 0].add(each)
        yield from ((frozenset(dates), True) for dates in weekly.values())
    elif day is None:
        advice = "give the period with --date and --until" if alone else "name it by its day, as in 20260701.json"
        raise refuse(path, f"nothing says which days this file is for; {advice}")
    elif within is None or day in within:
        yield frozenset([day]), True
    else:
        problems.append(Problem(str(path), "this day lies outside the period, and was left out", warning=True))


def _check_dates(first: Path, wanted: Sequence[tuple[frozenset[date], Path]], problems: list[Problem]) -> None:
    source: dict[date, Path] = {}
    for dates, path in wanted:
        if twice := dates & source.keys():
            raise refuse(path, f"{source[min(twice)]} is for {min(twice)} too")
        source |= dict.fromkeys(dates, path)
    try:
        missing = [str(day) for day in (Period(min(source), max(source)) if source else ()) if day not in source]
    except BadValue as error:
        raise refuse(first, f"the files run from {min(source)} to {max(source)}, but {error}") from None
    if missing:
        cause = f"there is no file for {listed(missing)}, so no train runs then"
        problems.append(Problem(str(first.parent), cause, warning=True))
