"""`meetpass layout draw` and `meetpass layout edit`, which need Qt."""

from __future__ import annotations

import os
from pathlib import Path

import typer

from ctc.base.output import check_writable
from ctc.layout.load import load_layout
from ui.cli.display import OFFSCREEN, qt_obstacle
from ui.cli.inputs import find_railway
from ui.cli.messages import fail
from ui.language.words import choose_language

SUFFIXES = (".svg", ".png", ".pdf")


def draw_layout(railway: Path, out: Path, place: str | None, language: str | None) -> None:
    if out.suffix.lower() not in SUFFIXES:
        raise typer.BadParameter("its name must end in .svg, .png or .pdf", param_hint="--out")
    layout = load_layout(find_railway(railway))
    check_writable(out.parent, [out.name])
    if obstacle := qt_obstacle(offscreen=True):
        fail(obstacle)
    from PySide6.QtWidgets import QApplication

    from ui.console.panel.paper import save_plan
    from ui.console.search import places_named

    found = places_named(place, layout.railway) if place else []
    if place and len(found) != 1:
        names = ", ".join(layout.railway.places[code].name for code in found[:8])
        cause = f"could be {names}" if found else "is not a place on this railway"
        raise typer.BadParameter(f"{place} {cause}", param_hint="--place")
    choose_language(language or "en")
    _application = QApplication.instance() or QApplication(["meetpass", "-platform", OFFSCREEN])
    save_plan(layout, out, next(iter(found), None))
    typer.echo(f"Wrote {out}")


def edit_layout(file: Path | None, language: str | None, size: tuple[int, int] | None, screenshot: Path | None) -> None:
    from ui.layout_editor.opening import SUFFIX, open_graph

    if screenshot:
        if screenshot.suffix.lower() != ".png":
            raise typer.BadParameter("its name must end in .png", param_hint="--screenshot")
        check_writable(screenshot.parent, [screenshot.name])
    opened = None
    if file and (os.path.exists(file) or file.suffix.lower() != SUFFIX):
        opened = open_graph(find_railway(file))
    if obstacle := qt_obstacle(offscreen=screenshot is not None):
        fail(f"{obstacle}\nA layout file can also be edited as text, and `meetpass layout draw` needs no window.")
    from ui.layout_editor.app import run_editor

    run_editor(opened, file, language, size, screenshot)
    if screenshot:
        typer.echo(f"Saved {screenshot}")
