"""Reads a layout file, stage by stage. Each stage checks whatever the mistakes found so far have left sound."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ctc.base.files import read_text
from ctc.layout.building.parts import Parts
from ctc.layout.building.routes import TrackGraph, with_line_speeds
from ctc.layout.elements import Anemometer, CatenarySection, Crossing, ElectricLock
from ctc.layout.file.distances import measured
from ctc.layout.file.lines import Lines
from ctc.layout.file.mistakes import Mistakes, unknown
from ctc.layout.file.network import read_network
from ctc.layout.file.route_table import read_routes
from ctc.layout.file.schema import CatenaryRow, DeviceRow, Document, PlaceKind, PlaceRow
from ctc.layout.file.shape import shaped
from ctc.layout.file.toml_text import MOST_BYTES, parse
from ctc.layout.file.track_plan import TrackPlan
from ctc.layout.ids import element_id, local_part
from ctc.layout.layout import Layout
from ctc.model.railway import Railway

MOST_ROWS = 10_000
MOST_ROWS_IN_A_PLAN = {"nodes": 1000, "circuits": 1000, "points": 500, "signals": 500, "links": 1000}


def read_layout(path: Path) -> Layout:
    return parse_layout(read_text(path, MOST_BYTES), str(path))


def parse_layout(text: str, file: str) -> Layout:
    return layout_from(parse(text, file), file)


def layout_from(raw: dict[str, Any], file: str) -> Layout:
    mistakes = Mistakes(file)
    document = shaped(Document, raw, mistakes, lambda key: MOST_ROWS_IN_A_PLAN.get(key, MOST_ROWS))
    railway = read_network(document, mistakes)
    parts = Parts()
    controlled = [row for row in document.place if row.kind is not PlaceKind.HALT]
    for row in document.place:
        if row.kind is PlaceKind.HALT:
            if row != PlaceRow(row.code, row.name, row.local_name, row.kind, row.alias):
                cause = "a halt has no address, track plan or equipment; those belong to a neighbouring station"
                mistakes.add(f"place {row.code}", cause)
        elif row.code not in mistakes.spoiled:
            TrackPlan(row, parts, mistakes).read()
        if row.address:
            parts.addresses[row.code] = row.address
    lines = Lines(railway, parts, mistakes).read(document.line)
    for row in controlled:
        _read_equipment(row, parts, mistakes)

    graph = TrackGraph(parts)
    sound = [row for row in controlled if row.code not in mistakes.spoiled]
    routes = [route for row in sound for route in read_routes(row, graph, parts, mistakes)]
    parts.routes = {route.id: route for route in routes if route.place not in mistakes.spoiled}
    draft = Layout(railway, **vars(parts))
    parts.lines |= {
        line.id: measured(line, draft, mistakes) for line in lines if mistakes.spoiled.isdisjoint(line.row.places)
    }
    _check_addresses(railway, parts, mistakes)
    mistakes.raise_any()
    parts.routes = {route.id: route for route in with_line_speeds(parts, routes)}
    return parts.finish(railway)


def _read_equipment(place: PlaceRow, parts: Parts, mistakes: Mistakes) -> None:
    code = place.code

    def checked(kind: str, row: DeviceRow | CatenaryRow) -> tuple[str, str, str, tuple[str, ...]]:
        key, where = element_id(code, row.id), f"place {code}, {kind} {row.id}"
        if mistakes.claim(key, where) and row.address:
            parts.addresses[key] = row.address
        names = row.circuits if isinstance(row, CatenaryRow) else (row.circuit,)
        circuits = tuple(name if ":" in name else element_id(code, name) for name in names)
        if not circuits:
            mistakes.add(where, "has no circuits")
        for name, circuit in zip(names, circuits, strict=True):
            if circuit not in parts.circuits and mistakes.spoiled.isdisjoint((code, circuit.rpartition(":")[0])):
                known = (local_part(code, each.id) for each in parts.circuits.values() if each.place == code)
                mistakes.add(where, unknown("circuit", name, known))
        return key, row.name or row.id, code, circuits

    for crossing in place.crossings:
        key, name, _, (circuit,) = checked("crossing", crossing)
        parts.crossings[key] = Crossing(key, name, code, circuit, crossing.at_departure)
    for device in place.anemometers:
        key, name, _, (circuit,) = checked("anemometer", device)
        parts.anemometers[key] = Anemometer(key, name, code, circuit)
    for device in place.electric_locks:
        key, name, _, (circuit,) = checked("electric lock", device)
        parts.electric_locks[key] = ElectricLock(key, name, code, circuit)
    for wires in place.catenary:
        section = CatenarySection(*checked("catenary section", wires))
        parts.catenary[section.id] = section


def _check_addresses(railway: Railway, parts: Parts, mistakes: Mistakes) -> None:
    for space in parts.address_spaces(railway):
        holders: dict[int, str] = {}
        for element in space:
            address = parts.addresses.get(element)
            if address and holders.setdefault(address, element) != element:
                mistakes.add(element, f"address {address} already belongs to {holders[address]}")
