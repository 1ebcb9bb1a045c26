"""A table of links between trains, kept apart from the timetable: `train,next`, and perhaps `turnaround`."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from ctc.base.problems import Problem
from ctc.base.table_reader import Findings, read_table
from timetable.diagrams import Link, Workings, faults
from timetable.formats.cells import parse_next, parse_train, parse_turnaround
from timetable.formats.grids import Cell, format_csv, unguarded


def read_workings(path: Path) -> Workings:
    """Raises `BadInput`. A row with no next train is the end of a diagram, and one that is repeated counts once."""
    findings, links = Findings(), dict[tuple[str, str, int | None], Link]()
    for row in read_table(path, findings, ("train", "next"), ("turnaround",)) or ():
        train = row.parse("train", lambda text: parse_train(unguarded(text)))
        next_train = row["next"] and row.parse("next", lambda text: parse_next(unguarded(text)))
        turnaround_s = row.parse("turnaround", parse_turnaround) if row["turnaround"] else None
        if train and next_train:
            links.setdefault((train, next_train, turnaround_s), Link(train, next_train, turnaround_s, row.number))
    for link, cause in faults(links.values()):
        findings.add(Problem(str(path), cause, link.row))
    findings.raise_any()
    return Workings(str(path), tuple(links.values()))


def format_workings(links: Iterable[Link]) -> bytes:
    rows: list[list[Cell]] = [["train", "next", "turnaround"]]
    rows += (
        [each.train, each.next_train, "" if each.turnaround_s is None else str(each.turnaround_s)] for each in links
    )
    return format_csv([("Workings", rows)])
