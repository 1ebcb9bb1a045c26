"""Loads a layout from a folder of tables, a layout file or another program's track plan."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from ctc.base.files import read_text, refuse
from ctc.base.garbage_collection import not_collecting
from ctc.layout.building.derive import build_layout
from ctc.layout.building.one_sheet import plain_track
from ctc.layout.generate.network import generate_graph
from ctc.layout.graph import TrackGraph
from ctc.layout.importers import equipment
from ctc.layout.importers.tables import read_tables
from ctc.layout.layout import Layout

_SOURCES = (".json", ".railjson", ".xml", ".railml")


def load_layout(path: Path, full_codes: Iterable[str] = ()) -> Layout:
    """Raises `BadInput` with every problem that is found. `full_codes` restore the leading zeros that tables lost."""
    with not_collecting():
        return build_layout(load_source(path, full_codes), str(path))


def on_one_sheet(graph: TrackGraph, file: str, *, with_routes: bool) -> TrackGraph:
    """Any railway as plain track with one drawing, to be edited or written as version 2 of the layout file."""
    return _drawn(plain_track(graph, file, with_routes=with_routes)) if graph.tracks else graph


def parse_layout(text: str, file: str) -> Layout:
    return build_layout(_parse(text, file), file)


def load_source(path: Path, full_codes: Iterable[str] = ()) -> TrackGraph:
    # Most runs use tables, and need not wait for the schemas of the other sources to be built.
    if path.suffix.lower() == ".csv" and path.is_file():
        raise refuse(path, "this is one table; name the folder that holds the railway's tables, or a layout file")
    if path.suffix.lower() in _SOURCES and not path.is_dir():
        from ctc.layout.importers.sources import read_source

        return read_source(path).graph
    if path.suffix.lower() == ".zip" and path.is_file():
        raise refuse(path, "a GTFS feed goes in --timetable, with no --railway; or use `meetpass layout import`")
    if path.is_file() or (path.suffix.lower() == ".toml" and not path.is_dir()):
        from ctc.layout.file.toml_text import MOST_BYTES

        return _parse(read_text(path, MOST_BYTES), str(path))
    graph = generate_graph(*read_tables(path, full_codes))
    for table in sorted(path.iterdir()):
        if table.name.lower() == equipment.TABLE:
            equipment.add_equipment(table, graph)
    return graph


def _parse(text: str, file: str) -> TrackGraph:
    from ctc.layout.file.graph_file import graph_from
    from ctc.layout.file.read import plans_from
    from ctc.layout.file.toml_text import parse

    raw = parse(text, file)
    if raw["version"] == 1:
        return plans_from(raw, file)
    graph = graph_from(raw, file)
    return graph if any(node.x for node in graph.nodes.values()) else _drawn(graph)


def _drawn(graph: TrackGraph) -> TrackGraph:
    from ctc.layout.drawing import schematic

    return schematic(graph)
