"""Proves a layout, tells the result, and writes its control table."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import typer

from ctc.base.output import check_writable, staged
from ctc.base.text import counted
from ctc.interlocking.approach import Approaches
from ctc.interlocking.crossings import proved_crossings
from ctc.layout.elements import Circuit, Lie, Points, Route, Signal
from ctc.layout.layout import Layout
from ctc.proof.control_table import Controls, control_table, unused
from ctc.proof.trials import prove
from timetable.formats.grids import Sheet, format_csv, format_workbook
from ui.cli.messages import fail, note

MOST_LISTED = 10
HEADINGS = (
    *("route", "place", "from", "to", "onto", "points_normal", "points_reverse", "flank_points", "circuits_clear"),
    *("overlap", "crossings_closed", "approach_circuits", "release_s", "conflicting_routes", "result"),
)


def prove_layout(layout: Layout, out: Path | None) -> None:
    if out:
        check_writable(out.parent, [out.name])
    table = control_table(layout)
    results = list(prove(layout, table))
    idle = list(unused(layout))
    for element, why in idle[:MOST_LISTED]:
        note(f"{typer.style('warning:', fg='yellow')} {layout.describe(element)}: {why}")
    if len(idle) > MOST_LISTED:
        note(f"… and {len(idle) - MOST_LISTED:,} more, which an Excel control table lists.")
    if out:
        sheets: list[Sheet] = [("Control table", [list(row) for row in (HEADINGS, *_rows(layout, results))])]
        listed = [("equipment", "why"), *((str(layout.describe(key)), why) for key, why in idle)]
        spare: Sheet = "Unused", [list(row) for row in listed]
        data = format_csv(sheets) if out.suffix.lower() == ".csv" else format_workbook([*sheets, spare], 1)
        with staged(out.parent) as scratch:
            (scratch / out.name).write_bytes(data)
        typer.echo(f"Wrote the control table to {out}")
    if faults := [f"{layout.describe(controls.route.id)}: {fault}" for controls, fault in results if fault]:
        fail("\n  ".join([f"{len(faults):,} of {counted(len(table), 'route')} failed.", *faults]))
    if not table:
        fail("There is nothing to prove: the layout has no routes.")
    pairs = counted(sum(len(controls.conflicts) for controls in table) // 2, "conflicting pair")
    typer.echo(f"Proved {counted(len(table), 'route')}: each was set and run over, and {pairs} refused both ways.")


def _rows(layout: Layout, results: Iterable[tuple[Controls, str | None]]) -> Iterator[Sequence[str]]:
    approaches = Approaches(layout, list(layout.railway.classes.values()))

    def name(group: Mapping[str, Circuit | Points | Route | Signal], key: str) -> str:
        """Another place's equipment goes by that place's code too."""
        return f"{group[key].place}:" * (group[key].place != route.place) + group[key].name

    for controls, fault in results:
        route = controls.route
        yield (
            route.name,
            layout.railway.places[route.place].name,
            name(layout.signals, route.entrance),
            name(layout.signals, route.exit) if route.exit else "",
            str(layout.describe(route.onto)) if route.onto else "",
            *(", ".join(name(layout.points, key) for key, lie in controls.points if lie is way) for way in Lie),
            ", ".join(f"{name(layout.points, key)} {lie}" for key, lie in controls.flank),
            ", ".join(name(layout.circuits, key) for key in controls.clear),
            ", ".join(name(layout.circuits, key) for key in route.overlap),
            ", ".join(crossing.name for crossing in proved_crossings(layout, route)),
            ", ".join(sorted(name(layout.circuits, key) for key in approaches.circuits(route.entrance))),
            str(approaches.release_s),
            ", ".join(name(layout.routes, key) for key in controls.conflicts),
            f"failed: {fault}" if fault else "proved",
        )
