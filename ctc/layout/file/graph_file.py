"""Version 2 of the layout file: a track graph, as TOML."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ctc.base.files import read_text, refuse
from ctc.layout.building.structure import MOST_PLACES, TOO_MANY_PLACES, Part, flaws
from ctc.layout.elements import Anemometer, CatenarySection, Circuit, CircuitId, Crossing, ElectricLock, Lie
from ctc.layout.file import graph_schema as rows
from ctc.layout.file.graph_ids import route_between, short_name
from ctc.layout.file.graph_rows import graph_document
from ctc.layout.file.mistakes import Mistakes, unknown
from ctc.layout.file.network import read_classes, read_lists
from ctc.layout.file.runs import Runs
from ctc.layout.file.shape import shaped
from ctc.layout.file.toml_text import MOST_BYTES, document_text, parse, save
from ctc.layout.graph import StatedRoute, TrackGraph
from ctc.model.railway import Place, Railway

MOST_ROWS = 100_000
MOST_ENTRIES = 200_000  # In all runs together.


def read_graph(path: Path) -> TrackGraph:
    """Raises `BadInput` with every mistake that is found."""
    raw = parse(read_text(path, MOST_BYTES), str(path))
    if raw["version"] != rows.VERSION:
        raise refuse(path, f"is not in version {rows.VERSION} of the layout file")
    return graph_from(raw, str(path))


def write_graph(graph: TrackGraph, path: Path) -> None:
    save(graph_text(graph), path)


def graph_text(graph: TrackGraph) -> str:
    return document_text(graph_document(graph), ("track",))


def graph_from(raw: dict[str, Any], file: str) -> TrackGraph:
    mistakes = Mistakes(file)
    _check_size(raw, mistakes)
    document = shaped(rows.GraphDocument, raw, mistakes, lambda _: MOST_ROWS)
    graph = TrackGraph(document.name, flank_protection=document.flank_protection, addresses=document.addresses)
    for row in document.places:
        if mistakes.claim(row.code, f"place {row.code}"):
            graph.places[row.code] = Place(row.code, row.name, row.local_name, row.kind, row.tracks or 0, row.alias)
    graph.classes = read_classes(document.classes, mistakes)
    sections, areas, priorities, graph.local_names = read_lists(document)
    graph.sections, graph.areas, graph.priorities = list(sections), list(areas), list(priorities)

    runs = Runs(document, graph, mistakes)
    for circuit in document.circuits:
        key, name, place = runs.named(circuit, f"circuit {circuit.id}")
        graph.circuits[circuit.id] = Circuit(CircuitId(key), name, place, circuit.max_kmh)
    runs.read()
    _check_lists(graph, mistakes)
    if runs.whole:
        _count_tracks(document.places, graph)
        used = {link.circuit for link in graph.links.values()}
        for key in (key for key in graph.circuits if key not in used):
            mistakes.add(f"circuit {key}", "no link is in it")
        graph.routes = [_route(row, graph, runs, mistakes) for row in document.routes]
        _read_equipment(document, graph, runs, mistakes)
    mistakes.raise_any()
    return graph


def _check_size(raw: dict[str, Any], mistakes: Mistakes) -> None:
    tracks, places = raw.get("track"), raw.get("places")
    runs = [each.get("run") for each in tracks if isinstance(each, dict)] if isinstance(tracks, list) else []
    if (entries := sum(len(run) for run in runs if isinstance(run, list))) > MOST_ENTRIES:
        mistakes.add("", f"its runs have {entries} entries, and the limit is {MOST_ENTRIES}")
    if isinstance(places, list) and len(places) > MOST_PLACES:
        mistakes.add("", TOO_MANY_PLACES)


def _check_lists(graph: TrackGraph, mistakes: Mistakes) -> None:
    """As far as they can be checked before the interlockings are known."""
    for flaw in flaws(Railway(graph.name, graph.places, (), graph.classes)):
        if flaw.part is Part.CLASS or flaw.column == "alias":
            mistakes.add("classes" if flaw.part is Part.CLASS else "places", flaw.cause)
    mentioned = [
        *((f"section {s.start}-{s.finish}", code) for s in graph.sections for code in (s.start, s.finish)),
        *((f"area {area.name}", code) for area in graph.areas for code in area.places),
        *(("priorities", each.place) for each in graph.priorities),
    ]
    for where, code in mentioned:
        if code not in graph.places:
            mistakes.add(where, unknown("place", code, graph.places))
    for each in graph.priorities:
        if each.class_code not in graph.classes:
            mistakes.add("priorities", unknown("class", each.class_code, graph.classes))


def _count_tracks(places: Sequence[rows.Place], graph: TrackGraph) -> None:
    numbers = defaultdict(set)
    for platform in (each for found in graph.platforms.values() for each in found):
        numbers[platform.place].add(platform.number)
    for row in places:
        if row.tracks is None:
            graph.places[row.code] = replace(graph.places[row.code], tracks=len(numbers[row.code]))


def _route(row: rows.Route, graph: TrackGraph, runs: Runs, mistakes: Mistakes) -> StatedRoute:
    key = row.id or route_between(row.entrance, row.to, graph.places)
    where = f"route {key}"
    mistakes.claim(key, where)
    if row.entrance not in graph.signals:
        mistakes.add(where, unknown("signal", row.entrance, graph.signals))
    if row.to not in graph.signals and row.to not in graph.nodes:
        mistakes.add(where, unknown("signal or node", row.to, runs.node_called))
    lies = tuple((each[:-1], Lie.NORMAL if each[-1] == "N" else Lie.REVERSE) for each in row.points)
    for points, _ in lies:
        # Points that are badly laid have been reported already.
        if points not in runs.node_called or points in graph.signals or points in graph.nodes:
            mistakes.add(where, unknown("set of points", points, graph.points))
    name = short_name(key, graph.places) if row.name is None else row.name
    return StatedRoute(key, name, row.entrance, row.to, lies, row.max_kmh)


def _read_equipment(document: rows.GraphDocument, graph: TrackGraph, runs: Runs, mistakes: Mistakes) -> None:
    def checked(kind: str, row: rows.Named, *circuits: str) -> tuple[str, str, str]:
        where = f"{kind} {row.id}"
        if not circuits:
            mistakes.add(where, "has no circuits")
        for circuit in circuits:
            if circuit not in graph.circuits:
                mistakes.add(where, unknown("circuit", circuit, graph.circuits))
        return runs.named(row, where)

    for x in document.crossings:
        graph.crossings[x.id] = Crossing(*checked("crossing", x, x.circuit), CircuitId(x.circuit), x.at_departure)
    for w in document.anemometers:
        graph.anemometers[w.id] = Anemometer(*checked("anemometer", w, w.circuit), CircuitId(w.circuit))
    for k in document.electric_locks:
        graph.electric_locks[k.id] = ElectricLock(*checked("electric lock", k, k.circuit), CircuitId(k.circuit))
    for c in document.catenary:
        graph.catenary[c.id] = CatenarySection(
            *checked("catenary section", c, *c.circuits), tuple(map(CircuitId, c.circuits))
        )
