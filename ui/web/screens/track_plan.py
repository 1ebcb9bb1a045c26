"""The running diagram of a railway that has one drawing: its own track, from a place as far as the neighbours."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from statistics import fmean
from typing import NamedTuple

from ctc.layout.elements import Link, Platform
from ctc.layout.layout import Layout
from ui.web.information import Information
from ui.web.journeys import Journey

ACROSS_PX, DOWN_PX, MARGIN_PX = 22, 26, 50  # For a track spacing, and round the edge.
NAME_ABOVE_PX = 22
LETTER_PX = 9


class Label(NamedTuple):
    text: str
    x: float
    y: float


class Plate(NamedTuple):
    journey: Journey
    text: str
    x: float
    y: float

    @property
    def width_px(self) -> int:
        return LETTER_PX * (len(self.text) + 1)


class Sheet:
    """What does not change. `paths` are in SVG, and `middles` are where a number goes, both by circuit."""

    def __init__(self, layout: Layout, place: str) -> None:
        self._layout = layout
        platforms = _platforms(layout)
        links = [link for link in _near(layout, place, platforms) if not link.hidden]
        nodes = [layout.nodes[key] for link in links for key in (link.start, link.finish)]
        self._left, self._top = min((n.x for n in nodes), default=0), min((n.y for n in nodes), default=0)
        self.width_px = round(max((self._at(n.id)[0] for n in nodes), default=0)) + MARGIN_PX
        self.height_px = round(max((self._at(n.id)[1] for n in nodes), default=0)) + MARGIN_PX // 2
        self.paths: dict[str, str] = defaultdict(str)
        self.middles: dict[str, tuple[float, float]] = {}
        self.tracks: list[Label] = []
        spots = defaultdict(list)
        for link in sorted(links, key=lambda link: abs(self._at(link.start)[0] - self._at(link.finish)[0])):
            (x, y), (to_x, to_y) = self._at(link.start), self._at(link.finish)
            self.paths[link.circuit] += f"M{x:g} {y:g}L{to_x:g} {to_y:g}"
            self.middles[link.circuit] = middle = (x + to_x) / 2, (y + to_y) / 2
            for platform in platforms.get(link.id, ()):
                spots[platform.place].append(middle)
                if platform.passengers:
                    self.tracks.append(Label(platform.name or str(platform.number), min(x, to_x) + 2, middle[1] - 6))
        self.places = [
            Label(code, min(found, key=lambda spot: spot[1])[0], min(y for _, y in found) - NAME_ABOVE_PX)
            for code, found in spots.items()
        ]

    def plates(self, information: Information) -> Iterator[Plate]:
        for circuit, (x, y) in self.middles.items():
            for index, journey in enumerate(information.heads.get(circuit, ())):
                text = journey.view.number + f" +{journey.late_so_far_min}" * bool(journey.late_so_far_min)
                yield Plate(journey, f"{text} ›" if self._runs_right(journey) else f"‹ {text}", x, y + 20 * index)

    def _runs_right(self, journey: Journey) -> bool:
        layout, view = self._layout, journey.view
        segment = layout.segments[layout.windows[view.window or ""].segment]
        links = [layout.links[key] for key, _ in segment.profiles[view.forward].links] if segment.profiles else []
        if len(links) < 2:
            ahead = layout.signals.get(segment.exit_signal(view.forward) or "")
            node = ahead.node if ahead and links else None
            return layout.nodes[node].x > layout.nodes[links[0].far_node(node)].x if node else view.forward
        first, last = (fmean(layout.nodes[key].x for key in (k.start, k.finish)) for k in (links[0], links[-1]))
        return first < last

    def _at(self, node: str) -> tuple[float, float]:
        at = self._layout.nodes[node]
        return round(MARGIN_PX + (at.x - self._left) * ACROSS_PX, 1), round(MARGIN_PX + (at.y - self._top) * DOWN_PX, 1)


@lru_cache(maxsize=64)
def sheet_of(information: Information, place: str) -> Sheet:
    return Sheet(information.layout, place)


def _platforms(layout: Layout) -> dict[str, list[Platform]]:
    """By link."""
    profiles = [segment.profiles[True] for segment in layout.segments.values() if segment.profiles]
    found: dict[str, dict[tuple[str, int], Platform]] = defaultdict(dict)
    for profile in (*profiles, *(route.profile for route in layout.routes.values())):
        for each in profile.platforms:
            link = next((key for key, end_m in profile.links if each.at_m <= end_m), profile.links[-1][0])
            found[link][each.place, each.number] = each
    return {link: list(each.values()) for link, each in found.items()}


def _near(layout: Layout, place: str, platforms: dict[str, list[Platform]]) -> list[Link]:
    """The track that can be reached from a place's platforms without passing another's."""
    meeting = defaultdict(list)
    for link in layout.links.values():
        meeting[link.start].append(link)
        meeting[link.finish].append(link)
    own = {key for key, found in platforms.items() if any(each.place == place for each in found)}
    reached, seen = [link for link in layout.links.values() if link.id in own], set(own)
    for link in reached:
        passable = link.id in own or link.id not in platforms
        for onward in (*meeting[link.start], *meeting[link.finish]) if passable else ():
            if onward.id not in seen:
                seen.add(onward.id)
                reached.append(onward)
    return reached
