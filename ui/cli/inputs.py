"""Reads everything that a command was given, and gathers the problems of all the files."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from ctc.layout import equipment
from ctc.layout.generate import generate_parts
from ctc.layout.layout import Layout
from ctc.layout.load import load_layout
from ctc.problems import BadInput, Problem
from ctc.scenario import Incident
from ctc.tables.files import refuse
from ctc.tables.incidents import read_delays, read_scenario
from ctc.tables.railway import read_railway
from ctc.train import Train
from timetable.course import CannotRun, Courses, preferred
from timetable.formats.tra import check_tra_form, read_tra
from ui.cli.shipped import shipped_railways

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Inputs:
    layout: Layout
    trains: tuple[Train, ...]
    incidents: tuple[Incident, ...]
    warnings: tuple[Problem, ...]


def find_railway(given: Path) -> Path:
    if os.path.exists(given):
        return given
    shipped = shipped_railways()
    if str(given).lower() not in shipped:
        raise refuse(given, f"there is no such folder or file, and the shipped railways are {' and '.join(shipped)}")
    return shipped[str(given).lower()]


def read_inputs(
    railway: Path, timetable: Path | None = None, delays: Path | None = None, scenario: Path | None = None
) -> Inputs:
    """Raises `BadInput`. A file that depends on a faulty one is still checked, as far as it can be."""
    problems: list[Problem] = []

    def attempt(read: Callable[[], T]) -> T | None:
        try:
            return read()
        except BadInput as bad:
            problems.extend(bad.problems)
            return None

    layout = attempt(lambda: load_layout(find_railway(railway)))
    day = None
    if timetable and layout:
        known = layout.railway
        day = attempt(lambda: read_tra(timetable, known))
        if day and day.full_codes and railway.is_dir():
            layout = _respelt(railway, day.full_codes)
            day = read_tra(timetable, layout.railway)
        if day:
            problems += _without_a_course(layout, day.trains, timetable)
    elif timetable:
        attempt(lambda: check_tra_form(timetable))

    trains = day.trains if day else None
    incidents: list[Incident] = []
    if delays:
        incidents += attempt(lambda: read_delays(delays, layout.railway if layout else None, trains)) or ()
    if scenario:
        incidents += attempt(lambda: read_scenario(scenario, layout, trains)) or ()
    if problems or layout is None:
        raise BadInput([*problems, *(day.warnings if day else ())])
    return Inputs(layout, trains or (), tuple(incidents), day.warnings if day else ())


def _respelt(folder: Path, full_codes: Iterable[str]) -> Layout:
    """The layout again, with the leading zeros that a spreadsheet took from its codes and the timetable still has."""
    railway = read_railway(folder, full_codes)
    parts = generate_parts(railway)
    for table in folder.glob("*"):
        if table.name.lower() == equipment.TABLE:
            equipment.add_equipment(table, railway, parts)
    return parts.finish(railway)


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
