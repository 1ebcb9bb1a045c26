"""Writes a layout file from a GTFS feed or another program's track plan, and tells what was guessed."""

from __future__ import annotations

import os
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from textwrap import wrap

import typer

from ctc.base.files import refuse
from ctc.base.output import check_writable, staged
from ctc.base.problems import BadInput, Problem
from ctc.base.text import counted
from ctc.layout.file.toml_text import save
from ctc.layout.importers.imported import Note
from ctc.layout.layout import Layout
from ctc.layout.load import load_layout
from timetable.formats.files import is_feed

MOST_NAMED = 6
COMMENT_WIDTH = 118


def import_layout(source: Path, out: Path, day: date | None, routes: Sequence[str]) -> None:
    if out.suffix.lower() != ".toml":
        raise typer.BadParameter("its name must end in .toml", param_hint="--out")
    if os.path.realpath(source) == os.path.realpath(out):
        raise refuse(out, "this is the source; give the layout file another name")
    check_writable(out.parent, [out.name])
    form, text, notes = _from_feed(source, day, routes) if is_feed(source) else _from_plan(source, day, routes)
    heading = [Note(f"Imported from {source.name}, which is {form}"), *notes]
    comments = (line for note in heading for line in wrap(note.words(), COMMENT_WIDTH, subsequent_indent="  "))
    with staged(out.parent) as scratch:
        save("".join(f"# {line}\n" for line in comments) + f"\n{text}", scratch / out.name)
        try:
            layout = load_layout(scratch / out.name)  # What cannot be read back is not written.
        except BadInput as bad:
            raise BadInput(Problem(str(source), each.cause, where=each.where) for each in bad.problems) from None
    typer.echo(f"Read {source}, which is {form}.")
    for note in notes:
        typer.echo(f"  {note.words(MOST_NAMED)}")
    typer.echo(f"Wrote {out}: {_contents(layout)}.{' These notes are at its top, in full.' * bool(notes)}")


def _from_feed(source: Path, day: date | None, routes: Sequence[str]) -> tuple[str, str, Sequence[Note]]:
    from ctc.layout.file.write import layout_text
    from timetable.drafting.railway import draft_layout

    layout, notes = draft_layout(source, day, routes)
    return "a GTFS feed", layout_text(layout), notes


def _from_plan(source: Path, day: date | None, routes: Sequence[str]) -> tuple[str, str, Sequence[Note]]:
    from ctc.layout.building.derive import build_layout
    from ctc.layout.file.graph_file import graph_text
    from ctc.layout.importers.sources import read_source

    if source.is_dir() or source.suffix.lower() == ".zip":
        raise refuse(source, "this is not a GTFS feed, as it has no stop_times.txt; for tables, use `layout export`")
    if day or routes:
        raise typer.BadParameter("only a GTFS feed has days and routes", param_hint="--date" if day else "--route")
    read = read_source(source)
    build_layout(read.graph, str(source))
    return read.form, graph_text(read.graph), read.notes


def _contents(layout: Layout) -> str:
    counts = {
        "place": layout.railway.places,
        "signal": layout.signals,
        "circuit": layout.circuits,
        "route": layout.routes,
    }
    places, *others = (counted(len(things), noun) for noun, things in counts.items())
    return ", ".join((places, f"{len(layout.points):,} set{'s' * (len(layout.points) != 1)} of points", *others))
