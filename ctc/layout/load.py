"""Loads a layout from a folder of tables, a layout file or a ts2 simulation."""

from __future__ import annotations

from pathlib import Path

from ctc.base.files import refuse
from ctc.layout.generate.network import generate_parts
from ctc.layout.importers import equipment
from ctc.layout.importers.tables import read_railway
from ctc.layout.layout import Layout


def load_layout(path: Path) -> Layout:
    """Raises `BadInput` with every problem that is found."""
    if path.suffix.lower() == ".csv" and path.is_file():
        raise refuse(path, "this is one table; name the folder that holds the railway's tables, or a layout file")
    if path.suffix.lower() == ".json" and not path.is_dir():
        from ctc.layout.building.derive import build_layout
        from ctc.layout.importers.ts2 import read_ts2

        return build_layout(read_ts2(path), str(path))
    if path.is_file() or (path.suffix.lower() == ".toml" and not path.is_dir()):
        # Most runs use tables, and need not wait for the file's schema to be built.
        from ctc.layout.file.read import read_layout

        return read_layout(path)
    railway = read_railway(path)
    parts = generate_parts(railway)
    for table in sorted(path.iterdir()):
        if table.name.lower() == equipment.TABLE:
            equipment.add_equipment(table, railway, parts)
    return parts.finish(railway)
