"""Loads a layout from a folder of tables, a layout file or another program's track plan."""

from __future__ import annotations

from pathlib import Path

from ctc.base.files import read_text, refuse
from ctc.layout.generate.network import generate_parts
from ctc.layout.graph import TrackGraph
from ctc.layout.importers import equipment
from ctc.layout.importers.tables import read_railway
from ctc.layout.layout import Layout

_SOURCES = (".json", ".railjson", ".xml", ".railml")


def load_layout(path: Path) -> Layout:
    """Raises `BadInput` with every problem that is found."""
    source = load_source(path)
    if isinstance(source, Layout):
        return source
    from ctc.layout.building.derive import build_layout

    return build_layout(source, str(path))


def load_source(path: Path) -> Layout | TrackGraph:
    if path.suffix.lower() == ".csv" and path.is_file():
        raise refuse(path, "this is one table; name the folder that holds the railway's tables, or a layout file")
    if path.suffix.lower() in _SOURCES and not path.is_dir():
        from ctc.layout.importers.sources import read_source

        return read_source(path).graph
    if path.suffix.lower() == ".zip" and path.is_file():
        raise refuse(path, "a GTFS feed goes in --timetable, with no --railway; or use `meetpass layout import`")
    if path.is_file() or (path.suffix.lower() == ".toml" and not path.is_dir()):
        return _from_file(path)
    railway = read_railway(path)
    parts = generate_parts(railway)
    for table in sorted(path.iterdir()):
        if table.name.lower() == equipment.TABLE:
            equipment.add_equipment(table, railway, parts)
    return parts.finish(railway)


def _from_file(path: Path) -> Layout | TrackGraph:
    # Most runs use tables, and need not wait for the file's schemas to be built.
    from ctc.layout.file.graph_file import graph_from
    from ctc.layout.file.read import layout_from
    from ctc.layout.file.toml_text import MOST_BYTES, parse

    raw = parse(read_text(path, MOST_BYTES), str(path))
    if raw["version"] == 1:
        return layout_from(raw, str(path))
    graph = graph_from(raw, str(path))
    if any(node.x for node in graph.nodes.values()):
        return graph
    from ctc.layout.drawing import schematic

    return schematic(graph)
