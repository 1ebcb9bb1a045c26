"""What a ts2 simulation has that its track graph lacks, and the other way about."""

from __future__ import annotations

from ctc.layout.graph import TrackGraph
from ctc.layout.importers.imported import Account
from ctc.layout.importers.ts2_file import LINES, Simulation


def note_differences(simulation: Simulation, graph: TrackGraph, account: Account) -> None:
    laid = {link.item for link in graph.links.values()}
    if simulation.services:
        account.left_out("its services and trains, which --timetable reads from the simulation itself")
    for key, item in simulation.track_items.items():
        if item.kind in LINES and key not in laid:
            account.left_out("line items that are joined to nothing", key)
        elif item.kind == "SignalItem" and f"S{key}" not in graph.signals:
            account.assumed("signals of the type BUFFER are buffer stops", item.name or key)
        elif item.kind == "TextItem":
            account.left_out("text on the drawing", item.name or key)
    marked = {item.place_code for item in simulation.track_items.values() if item.kind in LINES}
    for place in graph.places.values():
        if place.code not in marked:
            account.assumed("where trains enter, leave or start, there are places of these names", place.name)
    if simulation.routes:
        account.assumed("signals with no route, or with one that stays set, are automatic")
    else:
        account.assumed("it has no routes, so they are derived from each signal to the next")
    account.assumed("circuits are derived from the points and signals")
