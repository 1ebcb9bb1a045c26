"""The map of a railway that has one drawing is that drawing, made small."""

from __future__ import annotations

from statistics import median

from ctc.layout.layout import Layout
from ui.console.map.geography import Spot
from ui.console.map.marks import Whereabouts
from ui.console.panel.drawn.survey import Survey


class Miniature:
    """`spots` has every node and place, with x from 0 to 1. A place is at the top of its platforms."""

    def __init__(self, layout: Layout) -> None:
        self._survey = survey = Survey(layout)
        xs, ys = zip(*((node.x, node.y) for node in layout.nodes.values()), strict=True)
        left, top, width = min(xs), min(ys), max(xs) - min(xs) or 1.0
        self.spots: dict[str, Spot] = {
            key: ((node.x - left) / width, (node.y - top) / width) for key, node in layout.nodes.items()
        }
        for code in layout.railway.places:
            xs, ys = zip(*(self.spots[node] for node in survey.nodes_of.get(code) or layout.nodes), strict=True)
            self.spots[code] = median(xs), min(ys)
        self.rails = [(link.start, link.finish) for link in layout.links.values() if link.id not in survey.hidden]

    def whereabouts(self, window: str, forward: bool) -> Whereabouts:
        survey, layout = self._survey, self._survey.layout
        circuit, segment = survey.berths[window], layout.segments[layout.windows[window].segment]
        behind, ahead = survey.straights[circuit][:: 1 if forward == survey.forward_is_right(segment, circuit) else -1]
        return Whereabouts(behind.id, ahead.id, 0.5)
