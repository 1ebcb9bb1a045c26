"""Reads `equipment.csv`, which adds level crossings, anemometers and electric locks to a generated layout."""

from __future__ import annotations

from collections import Counter
from enum import StrEnum
from pathlib import Path

from ctc.base.table_reader import Findings, Row, read_table
from ctc.base.values import bare_code, fold, quote, suggestion
from ctc.layout.building.parts import Parts
from ctc.layout.elements import Anemometer, Crossing, ElectricLock
from ctc.layout.ids import element_id, track_id
from ctc.layout.importers.tables import place_codes
from ctc.model.railway import End, Railway

TABLE = "equipment.csv"


class Kind(StrEnum):
    CROSSING = "crossing"
    ANEMOMETER = "anemometer"
    ELECTRIC_LOCK = "electric_lock"


_LETTERS = {Kind.CROSSING: "X", Kind.ANEMOMETER: "W", Kind.ELECTRIC_LOCK: "K"}


def add_equipment(path: Path, railway: Railway, parts: Parts) -> None:
    """Raises `BadInput` with every problem in the table."""
    findings, codes = Findings(), place_codes(railway.places)
    counts: Counter[tuple[str, Kind]] = Counter()
    rows_by_name: dict[tuple[str, Kind, str], int] = {}
    blocks = {block.circuit for line in parts.lines.values() for block in line.blocks}
    in_throats = parts.circuits.keys() - blocks - {track.circuit for track in parts.tracks.values()}
    for row in read_table(path, findings, ("kind", "station", "name", "at")) or ():
        kind, code, name = row.choice("kind", Kind), row.parse("station", codes.find), row.text("name")
        if code and not railway.places[code].controlled:
            row.complain("station", f"{railway.places[code].name} is a halt; name the station that works the equipment")
            continue
        circuit = _circuit(row, code, parts) if code and row.text("at") else None
        if not (kind and code and name and circuit):
            continue
        if (first := rows_by_name.setdefault((code, kind, fold(name)), row.number)) != row.number:
            row.complain("name", f"row {first} already has {quote(name)} at this station")
        counts[code, kind] += 1
        key = element_id(code, f"{_LETTERS[kind]}{counts[code, kind]}")
        if kind is Kind.CROSSING:
            parts.crossings[key] = Crossing(key, name, code, circuit, at_departure=circuit in in_throats)
        elif kind is Kind.ANEMOMETER:
            parts.anemometers[key] = Anemometer(key, name, code, circuit)
        else:
            parts.electric_locks[key] = ElectricLock(key, name, code, circuit)
    findings.raise_any()


def _circuit(row: Row, code: str, parts: Parts) -> str | None:
    """`at` is a track's number, a circuit's name, or an end, which stands for the top circuit of its throat."""
    at = bare_code(row["at"]).upper()
    if at in tuple(End):
        home = element_id(code, "1R" if at == End.A else "1L")
        for route in parts.routes.values():
            if route.entrance == home:
                return route.circuits[0]
        row.complain("at", f"no line meets end {at} of this station")
    elif at.isdecimal() and (track := parts.tracks.get(track_id(code, int(at)))):
        return track.circuit
    elif element_id(code, at) in parts.circuits:
        return element_id(code, at)
    else:
        hint = suggestion(at, (circuit.name for circuit in parts.circuits.values() if circuit.place == code))
        row.complain("at", f"{quote(row['at'])} is not A, B, or a track number or track circuit of this station{hint}")
    return None
