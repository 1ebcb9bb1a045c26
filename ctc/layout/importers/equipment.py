"""Reads `equipment.csv`, which adds level crossings, anemometers and electric locks to a generated layout."""

from __future__ import annotations

from collections import Counter
from enum import StrEnum
from pathlib import Path

from ctc.base.table_reader import Findings, Row, read_table
from ctc.base.values import bare_code, fold, quote, suggestion
from ctc.layout.elements import Anemometer, CircuitId, Crossing, ElectricLock
from ctc.layout.graph import TrackGraph
from ctc.layout.ids import element_id, track_id
from ctc.layout.importers.tables import place_codes
from ctc.model.railway import End

TABLE = "equipment.csv"


class Kind(StrEnum):
    CROSSING = "crossing"
    ANEMOMETER = "anemometer"
    ELECTRIC_LOCK = "electric_lock"


_LETTERS = {Kind.CROSSING: "X", Kind.ANEMOMETER: "W", Kind.ELECTRIC_LOCK: "K"}


def add_equipment(path: Path, graph: TrackGraph) -> None:
    """Raises `BadInput` with every problem in the table."""
    findings, codes = Findings(), place_codes(graph.places)
    counts: Counter[tuple[str, Kind]] = Counter()
    rows_by_name: dict[tuple[str, Kind, str], int] = {}
    blocks = {block.circuit for line in graph.lines.values() for block in line.blocks}
    in_throats = graph.circuits.keys() - blocks - {track.circuit for track in graph.tracks.values()}
    for row in read_table(path, findings, ("kind", "station", "name", "at")) or ():
        kind, code, name = row.choice("kind", Kind), row.parse("station", codes.find), row.text("name")
        if code and not graph.places[code].controlled:
            place = graph.places[code]
            row.complain("station", f"{place.name} is a {place.kind}; name the station that works the equipment")
            continue
        circuit = _circuit(row, code, graph) if code and row.text("at") else None
        if not (kind and code and name and circuit):
            continue
        if (first := rows_by_name.setdefault((code, kind, fold(name)), row.number)) != row.number:
            row.complain("name", f"row {first} already has {quote(name)} at this station")
        counts[code, kind] += 1
        key = element_id(code, f"{_LETTERS[kind]}{counts[code, kind]}")
        if kind is Kind.CROSSING:
            graph.crossings[key] = Crossing(key, name, code, CircuitId(circuit), at_departure=circuit in in_throats)
        elif kind is Kind.ANEMOMETER:
            graph.anemometers[key] = Anemometer(key, name, code, CircuitId(circuit))
        else:
            graph.electric_locks[key] = ElectricLock(key, name, code, CircuitId(circuit))
    findings.raise_any()


def _circuit(row: Row, code: str, graph: TrackGraph) -> str | None:
    """`at` is a track's number, a circuit's name, or an end, which stands for the top circuit of its throat."""
    at = bare_code(row["at"]).upper()
    if at in tuple(End):
        if home := graph.signals.get(element_id(code, "1R" if at == End.A else "1L")):
            return graph.links[home.link].circuit
        row.complain("at", f"no line meets end {at} of this station")
    elif at.isdecimal() and (track := graph.tracks.get(track_id(code, int(at)))):
        return track.circuit
    elif element_id(code, at) in graph.circuits:
        return element_id(code, at)
    else:
        hint = suggestion(at, (circuit.name for circuit in graph.circuits.values() if circuit.place == code))
        row.complain("at", f"{quote(row['at'])} is not A, B, or a track number or track circuit of this station{hint}")
    return None
