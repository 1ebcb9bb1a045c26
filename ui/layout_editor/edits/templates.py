"""Stations to start from. Each is laid with the ordinary edits, so it joins or uses whatever track is there."""

from __future__ import annotations

from typing import NamedTuple

from ctc.base.text import Text, say
from ctc.layout.graph import TrackGraph
from ctc.model.railway import PlaceKind
from ui.layout_editor.edits import equipment, track
from ui.layout_editor.edits.geometry import Spot, Thing, between, link_near


class Template(NamedTuple):
    """Spots are from its top left end. Signals read to the `right` or the `left`."""

    name: Text
    tracks: tuple[tuple[Spot, ...], ...]
    right: tuple[Spot, ...]
    left: tuple[Spot, ...]
    platforms: tuple[Spot, ...]

    def mirrored(self, name: Text) -> Template:
        width = max(x for corners in self.tracks for x, _ in corners)

        def turned(spots: tuple[Spot, ...]) -> tuple[Spot, ...]:
            return tuple((width - x, y) for x, y in spots)

        return Template(name, tuple(map(turned, self.tracks)), *map(turned, (self.left, self.right, self.platforms)))


_TERMINUS = Template(
    say("Terminus, with buffer stops on the right"),
    tracks=(((0, 0), (9, 0)), ((3, 0), (4, 1), (9, 1))),
    right=((2, 0),),
    left=((4.5, 0), (4.5, 1)),
    platforms=((7, 0), (7, 1)),
)
TEMPLATES = {
    "loop": Template(
        say("Passing loop"),
        tracks=(((0, 0), (13, 0)), ((3, 0), (4, 1), (9, 1), (10, 0))),
        right=((2, 0), (8.5, 0), (8.5, 1)),
        left=((11, 0), (4.5, 0), (4.5, 1)),
        platforms=((6.5, 0), (6.5, 1)),
    ),
    "double": Template(
        say("Double track, with crossovers"),
        tracks=(((0, 0), (14, 0)), ((0, 1), (14, 1)), ((3, 0), (4, 1)), ((10, 0), (11, 1))),
        right=((2, 0), (9, 0), (9, 1)),
        left=((12, 1), (5, 0), (5, 1)),
        platforms=((7, 0), (7, 1)),
    ),
    "terminus_right": _TERMINUS,
    "terminus_left": _TERMINUS.mirrored(say("Terminus, with buffer stops on the left")),
}


def shifted(spots: tuple[Spot, ...], by: Spot) -> list[Spot]:
    return [(round(x + by[0], 4), round(y + by[1], 4)) for x, y in spots]


def add_station(graph: TrackGraph, template: Template, at: Spot) -> Thing:
    for corners in (shifted(each, at) for each in template.tracks):
        along = (between(corners[0], corners[1], share) for share in (0, 0.5, 1))
        if len(corners) > 2 or not all(link_near(graph, spot, track.TOUCH) for spot in along):
            track.lay(graph, *corners)
    for spots, rightwards in ((template.right, True), (template.left, False)):
        for spot in shifted(spots, at):
            equipment.add_signal(graph, spot, rightwards)
    place = equipment.new_place(graph, PlaceKind.STATION)
    platforms = [equipment.add_platform(graph, spot, place) for spot in shifted(template.platforms, at)]
    return platforms[0]
