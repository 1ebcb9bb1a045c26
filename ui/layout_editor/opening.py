"""What the editor can open."""

from __future__ import annotations

from pathlib import Path

from ctc.base.files import refuse
from ctc.layout.graph import TrackGraph
from ctc.layout.load import load_source

SUFFIX = ".toml"


def open_graph(path: Path) -> tuple[TrackGraph, Path | None]:
    """With the file to save it in. Another program's file is never written over. Raises `BadInput`."""
    source = load_source(path)
    if not isinstance(source, TrackGraph):
        cause = "tables and version 1 layout files have a plan for each station, and no one drawing; edit them as text"
        raise refuse(path, cause)
    return source, path if path.suffix.lower() == SUFFIX else None
