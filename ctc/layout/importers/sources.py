"""Reads another program's track plan, whose format is told by what the file holds."""

from __future__ import annotations

from pathlib import Path

from ctc.base.files import MEGABYTE, read_bytes, refuse
from ctc.base.markup import decode_markup, parse_json
from ctc.layout.drawing import schematic
from ctc.layout.importers.imported import Account, Imported
from ctc.layout.importers.surveys.laying import lay
from ctc.layout.importers.surveys.railjson import read_railjson
from ctc.layout.importers.surveys.railml import read_railml
from ctc.layout.importers.ts2 import ts2_graph
from ctc.layout.importers.ts2_file import is_simulation, simulation_of
from ctc.layout.importers.ts2_notes import note_differences

MOST_BYTES = 50 * MEGABYTE
FORMATS = "a ts2 simulation, RailJSON or railML 2"


def read_source(path: Path) -> Imported:
    """A source with no drawing of its own is given a schematic. Raises `BadInput`."""
    data, account = read_bytes(path, MOST_BYTES), Account(path)
    text = decode_markup(path, data)
    first = text.lstrip()[0]
    if first == "<":
        graph = lay(read_railml(text, account), account)
    elif first not in "{[":
        raise refuse(path, f"this is neither JSON nor XML, so it is not {FORMATS}")
    elif is_simulation(document := parse_json(path, text, "a track plan", str)):
        graph = ts2_graph(simulation := simulation_of(path, document), path)
        note_differences(simulation, graph, account)
        return Imported("a ts2 simulation", graph, account.notes)
    elif isinstance(document, dict) and "track_sections" in document:
        graph = lay(read_railjson(document, account), account)
    else:
        raise refuse(path, f"this JSON has neither trackItems nor track_sections, so it is not {FORMATS}")
    return Imported("railML" if first == "<" else "RailJSON", schematic(graph), account.notes)
