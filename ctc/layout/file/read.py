"""Reads version 1 of the layout file, in stages. Each checks whatever the mistakes found so far have left sound."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ctc.layout.building.derive import draft
from ctc.layout.building.plans import empty_graph
from ctc.layout.building.walks import stated_route
from ctc.layout.elements import Anemometer, CatenarySection, CircuitId, Crossing, ElectricLock
from ctc.layout.file.distances import measured
from ctc.layout.file.lines import Lines
from ctc.layout.file.mistakes import Mistakes, unknown
from ctc.layout.file.network import read_network
from ctc.layout.file.route_table import read_routes
from ctc.layout.file.schema import CatenaryRow, DeviceRow, Document, PlaceKind, PlaceRow
from ctc.layout.file.shape import shaped
from ctc.layout.file.track_plan import TrackPlan
from ctc.layout.graph import TrackGraph
from ctc.layout.ids import element_id, local_part
from ctc.layout.layout import Layout
from ctc.model.railway import End

MOST_ROWS = 10_000
MOST_ROWS_IN_A_PLAN = {"nodes": 1000, "circuits": 1000, "points": 500, "signals": 500, "links": 1000}


def plans_from(raw: dict[str, Any], file: str) -> TrackGraph:
    mistakes = Mistakes(file)
    document = shaped(Document, raw, mistakes, lambda key: MOST_ROWS_IN_A_PLAN.get(key, MOST_ROWS))
    railway = read_network(document, mistakes)
    graph, outermost = empty_graph(railway), dict[str, End]()
    controlled = [row for row in document.place if row.kind is not PlaceKind.HALT]
    for row in document.place:
        if row.kind is PlaceKind.HALT:
            if row != PlaceRow(row.code, row.name, row.local_name, row.kind, row.alias):
                cause = "a halt has no address, track plan or equipment; those belong to a neighbouring station"
                mistakes.add(f"place {row.code}", cause)
        elif row.code not in mistakes.spoiled:
            plan = TrackPlan(row, graph, mistakes)
            plan.read()
            outermost |= plan.outermost
        if row.address:
            graph.addresses[row.code] = row.address
    lines = Lines(railway, graph, dict(outermost), mistakes).read(document.line)
    for row in controlled:
        _read_equipment(row, graph, mistakes)

    # A signal whose line is missing or wrong has nothing behind it, and its place is spoiled already.
    joined = {end.home for line in graph.lines.values() for end in (line.start, line.finish) if end}
    behind = {key: post for key, post in graph.signals.items() if key in joined or key not in outermost}
    topology, parts, signalling = draft(replace(graph, signals=behind))
    sound = [row for row in controlled if row.code not in mistakes.spoiled]
    routes = [route for row in sound for route in read_routes(row, topology, parts, signalling, mistakes)]
    parts.routes = {route.id: route for route in routes if route.place not in mistakes.spoiled}
    laid = Layout(railway, **vars(parts))
    graph.lines |= {
        line.id: measured(line, laid, mistakes) for line in lines if mistakes.spoiled.isdisjoint(line.row.places)
    }
    for where, cause in parts.address_clashes(railway):
        mistakes.add(where, cause)
    mistakes.raise_any()
    graph.addresses = parts.addresses
    graph.routes = [stated_route(route, topology) for route in routes]
    return graph


def _read_equipment(place: PlaceRow, graph: TrackGraph, mistakes: Mistakes) -> None:
    code = place.code

    def checked(kind: str, row: DeviceRow | CatenaryRow) -> tuple[str, str, str, tuple[CircuitId, ...]]:
        key, where = element_id(code, row.id), f"place {code}, {kind} {row.id}"
        if mistakes.claim(key, where) and row.address:
            graph.addresses[key] = row.address
        names = row.circuits if isinstance(row, CatenaryRow) else (row.circuit,)
        circuits = tuple(CircuitId(name if ":" in name else element_id(code, name)) for name in names)
        if not circuits:
            mistakes.add(where, "has no circuits")
        for name, circuit in zip(names, circuits, strict=True):
            if circuit not in graph.circuits and mistakes.spoiled.isdisjoint((code, circuit.rpartition(":")[0])):
                known = (local_part(code, each.id) for each in graph.circuits.values() if each.place == code)
                mistakes.add(where, unknown("circuit", name, known))
        return key, row.name or row.id, code, circuits

    for crossing in place.crossings:
        key, name, _, (circuit,) = checked("crossing", crossing)
        graph.crossings[key] = Crossing(key, name, code, circuit, crossing.at_departure)
    for device in place.anemometers:
        key, name, _, (circuit,) = checked("anemometer", device)
        graph.anemometers[key] = Anemometer(key, name, code, circuit)
    for device in place.electric_locks:
        key, name, _, (circuit,) = checked("electric lock", device)
        graph.electric_locks[key] = ElectricLock(key, name, code, circuit)
    for wires in place.catenary:
        section = CatenarySection(*checked("catenary section", wires))
        graph.catenary[section.id] = section
