"""What the editor can open."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ctc.base.text import Text, say
from ctc.layout.building.derive import build_layout
from ctc.layout.drawing import schematic
from ctc.layout.drawing.joining import joined
from ctc.layout.graph import TrackGraph
from ctc.layout.layout import Layout
from ctc.layout.load import load_source

SUFFIX = ".toml"


class Opened(NamedTuple):
    """`path` is the file to save it in. What had to be converted has none, so that it is never written over."""

    graph: TrackGraph
    path: Path | None = None
    note: Text | None = None


def open_graph(path: Path) -> Opened:
    """Raises `BadInput`."""
    source = load_source(path)
    if isinstance(source, TrackGraph):
        return Opened(source, path if path.suffix.lower() == SUFFIX else None)
    graph = schematic(joined(source))
    moved = _settle(graph, source, build_layout(graph, str(path)))
    note = say(
        "The stations and lines were joined into one drawing, with routes derived from its track. "
        "Things that moved to another interlocking, and lost their field addresses: {count}.",
        count=moved,
    )
    return Opened(graph, None, note)


def _settle(graph: TrackGraph, before: Layout, after: Layout) -> int:
    """A name or an address is unique only within its interlocking, so one that moves goes by its id."""
    moved = {key for key in graph.addresses if before.place_of.get(key) != after.place_of.get(key)}
    graph.addresses = {key: address for key, address in graph.addresses.items() if key not in moved}
    groups: tuple[dict[str, Any], ...] = graph.signals, graph.points, graph.circuits
    for group in groups:
        group.update({key: replace(group[key], name=key) for key in moved.intersection(group)})
    return len(moved)
