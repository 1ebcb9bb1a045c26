"""What a click or a drag on the sheet does, with each tool."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ctc.base.text import Text, say
from ctc.layout.graph import TrackGraph
from ui.layout_editor.edits import equipment, track
from ui.layout_editor.edits.geometry import Kind, Spot, Thing, snapped
from ui.layout_editor.edits.templates import TEMPLATES, Template, add_station, shifted

BESIDE = 0.5  # A signal or a platform is placed by a click beside its track.


class Tool(NamedTuple):
    """`use` and `outline` are given where the mouse was pressed and where it is now. An outline is lines of track."""

    name: Text
    hint: Text
    key: str = ""
    use: Callable[[TrackGraph, Spot, Spot], object] | None = None
    outline: Callable[[TrackGraph, Spot, Spot], Sequence[Sequence[Spot]]] | None = None


def _course(graph: TrackGraph, start: Spot, finish: Spot) -> list[Spot]:
    return track.course(graph, snapped(graph, start), snapped(graph, finish))


def _lay(graph: TrackGraph, start: Spot, finish: Spot) -> list[Thing]:
    return [Thing(Kind.LINK, key) for key in track.lay(graph, *_course(graph, start, finish))]


def _signal(graph: TrackGraph, _: Spot, spot: Spot) -> Thing:
    foot = snapped(graph, spot, BESIDE)
    return equipment.add_signal(graph, foot, rightwards=spot[1] <= foot[1])


def _station(template: Template) -> Tool:
    return Tool(
        template.name,
        say(
            "Click where the station's top left end will be: on an empty spot, on the end of a track, or on plain line."
        ),
        use=lambda graph, _, spot: add_station(graph, template, snapped(graph, spot)),
        outline=lambda graph, _, spot: [shifted(corners, snapped(graph, spot)) for corners in template.tracks],
    )


SELECT = Tool(say("Select"), say("Click a thing to change it, drag it to move it, or drag round several."), "V")
TOOLS = {
    "select": SELECT,
    "track": Tool(
        say("Track"),
        say("Drag to lay track. Begin or end on another track to make points there."),
        "T",
        _lay,
        lambda *drag: [_course(*drag)],
    ),
    "siding": Tool(
        say("Siding"),
        say("Drag from a track to where the siding's buffer stop will be, beside that track."),
        "D",
        lambda graph, start, finish: equipment.add_siding(graph, snapped(graph, start), snapped(graph, finish)),
        lambda *drag: [_course(*drag)],
    ),
    "signal": Tool(
        say("Signal"),
        say("Click above a track for a signal that reads to the right, or below it for the left."),
        "S",
        _signal,
    ),
    "platform": Tool(
        say("Platform"),
        say("Click a track. The platform joins the station that is near, or begins a new one."),
        "P",
        lambda graph, _, spot: equipment.add_platform(graph, snapped(graph, spot, BESIDE)),
    ),
    "circuit": Tool(
        say("Track circuit"),
        say("Drag along a track, from one end of the circuit to the other."),
        "C",
        lambda graph, start, finish: equipment.add_circuit(graph, snapped(graph, start), snapped(graph, finish)),
        lambda graph, start, finish: [[snapped(graph, start), snapped(graph, finish)]],
    ),
    "boundary": Tool(
        say("Boundary"),
        say("Click a buffer stop to make it a boundary."),
        "B",
        lambda graph, _, spot: equipment.add_boundary(graph, snapped(graph, spot)),
    ),
}
STATIONS = {name: _station(template) for name, template in TEMPLATES.items()}
