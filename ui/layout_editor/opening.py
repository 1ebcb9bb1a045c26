"""What the editor can open."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from ctc.base.text import Text, say
from ctc.layout.graph import TrackGraph
from ctc.layout.load import load_source, on_one_sheet

SUFFIX = ".toml"


class Opened(NamedTuple):
    """`path` is the file to save it in. What had to be converted has none, so that it is never written over."""

    graph: TrackGraph
    path: Path | None = None
    note: Text | None = None


def open_graph(path: Path) -> Opened:
    """Raises `BadInput`."""
    source = load_source(path)
    if not source.tracks:
        return Opened(source, path if path.suffix.lower() == SUFFIX else None)
    note = say("The stations and lines were joined into one drawing, with routes derived from its track.")
    return Opened(on_one_sheet(source, str(path), with_routes=False), None, note)
