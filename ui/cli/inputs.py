"""Reads everything that a command was given, and gathers the problems of all the files."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import typer

from ctc.base.files import refuse
from ctc.base.problems import BadInput, Problem
from ctc.base.refusal import Reason
from ctc.base.text import counted
from ctc.layout.layout import Layout
from ctc.layout.load import load_layout
from ctc.model.possession import Possession, possessions_on
from ctc.model.railway import Railway
from ctc.model.scenario import Incident
from ctc.model.train import Train
from ctc.scenarios.incidents import read_delays, read_scenario
from ctc.scenarios.possessions import read_possessions
from timetable.course import CannotRun, Courses, preferred
from timetable.diagrams import Workings, fit
from timetable.document import Plan, Refused, check_runnable, ends_of, layout_for, links_of, trains_of
from timetable.edits import with_links
from timetable.formats.files import examine, is_feed
from timetable.formats.unknown_stations import Beyond
from timetable.formats.workings import read_workings
from ui.cli.messages import note
from ui.cli.models import with_model
from ui.cli.shipped import shipped_railways

if TYPE_CHECKING:
    from ars.day.loop import Loop

T = TypeVar("T")
MOST_GUESSES = 3


@dataclass(frozen=True, slots=True)
class Inputs:
    """`database` is where the trains came from, and their day, if that was the plans database."""

    layout: Layout
    trains: tuple[Train, ...]
    incidents: tuple[Incident, ...]
    warnings: tuple[Problem, ...]
    database: tuple[str, date] | None = None
    beyond: Beyond = field(default_factory=Beyond)
    possessions: tuple[Possession, ...] = ()

    def closed_by(self, path: Path | None, day: date | None) -> Inputs:
        """With the possessions of a file as well. Raises `BadInput`."""
        found = of_the_day(read_possessions(path, self.layout), day, path) if path else ()
        return replace(self, possessions=tuple(dict.fromkeys((*self.possessions, *found))))

    def attach(self, loop: Loop, records: str | None = None) -> None:
        """Keep the working timetable, and roll the day over. Call it after adding the loop's other observers.

        `records` is the database in which the centre records its days.
        """
        from ars.desk.commands import BlockSegment, Caller

        for each in (each for each in self.possessions if each.end_s > loop.now_s):
            refusal = loop.command(BlockSegment(each.segment, each.reason, each.start_s, each.end_s), Caller()).refusal
            if refusal and refusal.reason is not Reason.ALREADY:
                note(f"A possession of {loop.layout.describe(each.segment)} is not booked: {refusal.text}")
        if self.database:
            from ars.runtime.working_timetable import WorkingTimetable
            from timetable.store import PlanStore

            where, day = self.database
            loop.observers.append(WorkingTimetable(PlanStore(where), day, loop, records or where))


def of_the_day(possessions: Sequence[Possession], day: date | None, path: Path) -> tuple[Possession, ...]:
    if not any(each.day for each in possessions):
        return tuple(possessions)
    if day is None:
        raise refuse(path, "some of its possessions have dates; say which day this is with --date")
    return possessions_on(possessions, day)


def find_railway(given: Path) -> Path:
    if os.path.exists(given):
        return given
    shipped = shipped_railways()
    if str(given).lower() not in shipped:
        raise refuse(given, f"there is no such folder or file, and the shipped railways are {' and '.join(shipped)}")
    return shipped[str(given).lower()]


def layout_of(
    railway: Path | None, timetable: str | Path | None, day: date | None = None, routes: Sequence[str] | None = None
) -> Layout:
    """The railway that was named, or else one that is drafted for a GTFS feed. Raises `BadInput`."""
    if railway:
        return load_layout(find_railway(railway))
    if timetable and "://" not in str(timetable) and not os.path.exists(timetable):
        raise refuse(Path(timetable), "there is no such file")
    if not timetable or not is_feed(Path(timetable)):
        raise typer.BadParameter("name one; only for a GTFS feed can a railway be drafted", param_hint="--railway")
    from timetable.drafting.railway import draft_layout

    layout, notes = draft_layout(Path(timetable), day, routes or ())
    km = sum(section.km for section in layout.railway.sections)
    note(f"Drafted a railway of {counted(len(layout.railway.places), 'place')} and {km:,.1f} km from the feed.")
    for each in notes:
        note(f"  {each.words(MOST_GUESSES)}")
    note("`meetpass layout import` writes it as a file to correct, with every guess in full.")
    return layout


def read_inputs(
    railway: Path | None,
    timetable: str | Path | None = None,
    delays: Path | None = None,
    scenario: Path | None = None,
    day: date | None = None,
    workings: Path | None = None,
    routes: Sequence[str] | None = None,
    model: Path | None = None,
) -> Inputs:
    """Raises `BadInput`. A file that depends on a faulty one is still checked, as far as it can be."""
    if routes and (not timetable or is_database(timetable)):
        raise typer.BadParameter("it needs a GTFS feed as --timetable", param_hint="--route")
    problems: list[Problem] = []

    def attempt(read: Callable[[], T]) -> T | None:
        try:
            return read()
        except BadInput as bad:
            problems.extend(bad.problems)
            return None

    layout = attempt(lambda: layout_of(railway, timetable, day, routes))
    links = attempt(lambda: read_workings(workings)) if workings else None
    trains: tuple[Train, ...] | None = None
    warnings: list[Problem] = []
    database, beyond, closed = None, Beyond(), list[Possession]()
    if timetable and is_database(timetable):
        database = str(timetable), day or date.today()
        if known := layout:
            layout, trains = attempt(lambda: _from_database(*database, known, links, warnings, closed)) or (
                layout,
                None,
            )
    elif timetable and (layout or railway):
        path = Path(timetable)
        read = examine(path, layout.railway if layout else None, day, workings=links, routes=routes or ())
        if read.ok and read.full_codes and railway and railway.is_dir():
            layout = load_layout(railway, read.full_codes)
            read = examine(path, layout.railway, day, workings=links, routes=routes or ())
        warnings, beyond = list(read.warnings), read.beyond
        if attempt(read.accepted) and layout:
            trains = read.trains
            problems += _without_a_course(layout, trains, path)

    if model and layout:
        layout = attempt(partial(with_model, layout, model)) or layout
    incidents: list[Incident] = []
    if delays:
        incidents += attempt(lambda: read_delays(delays, layout.railway if layout else None, trains, warnings)) or ()
    if scenario:
        incidents += attempt(lambda: read_scenario(scenario, layout, trains)) or ()
    if problems or layout is None:
        raise BadInput([*problems, *warnings])
    return Inputs(layout, trains or (), tuple(incidents), tuple(warnings), database, beyond, tuple(closed))


def is_database(timetable: str | Path) -> bool:
    """A URL, or an SQLite file, which goes by its first bytes and not by its name."""
    if "://" in str(timetable) or Path(timetable).suffix.lower() in (".db", ".sqlite", ".sqlite3"):
        return True
    with suppress(OSError):
        if Path(timetable).is_file():
            with open(timetable, "rb") as file:
                return file.read(15) == b"SQLite format 3"
    return False


def with_workings(plan: Plan, railway: Railway, workings: Workings | None, name: str) -> tuple[Plan, list[Problem]]:
    """The plan with those links in place of its own, if any are given, and a warning for what cannot be worked."""
    links, warnings = fit(workings, ends_of(plan), railway) if workings else links_of(plan, railway, name)
    return with_links(plan, links), warnings


def _from_database(
    where: str,
    day: date,
    layout: Layout,
    workings: Workings | None,
    warnings: list[Problem],
    closed: list[Possession],
) -> tuple[Layout, tuple[Train, ...]]:
    from timetable.store import PlanStore

    with PlanStore(where, create=False) as store:
        try:
            plan = store.load(day.isoformat()).plan
            check_runnable(plan, layout)
        except Refused as refused:
            raise BadInput([Problem(store.name, str(refused.text), where=str(day))]) from None
        if not plan.trains:
            cause = f"there are no trains for {day}, whose base plan is {store.base_for(day)}; choose a day with --date"
            raise BadInput([Problem(store.name, cause)])
    plan, passed_over = with_workings(plan, layout.railway, workings, store.name)
    warnings += passed_over
    closed += plan.possessions
    return layout_for(plan.patterns, layout), trains_of(plan, layout.railway)


def _without_a_course(layout: Layout, trains: Iterable[Train], timetable: Path) -> Iterator[Problem]:
    """Trains that have a path on the map, but no chain of tracks and routes along it."""
    courses, sound = Courses(layout), set()
    for train in trains:
        pattern = train.train_class.code, *((call.place, call.stops) for call in train.calls)
        try:
            if pattern not in sound:
                preferred(layout, train, courses.stages(train))
                sound.add(pattern)
        except CannotRun as error:
            yield Problem(str(timetable), str(error))
