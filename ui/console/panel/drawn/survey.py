"""What the panel needs to know of a drawn layout, at any scale: level lengths of track, and where the places lie."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ctc.layout.elements import Link, Node, Platform, Profile, Segment, Track, Window
from ctc.layout.layout import Layout

LEVEL = 0.02  # Of a track spacing: drawings by hand are a little out.
SHORT_BREAK = 5.0  # In track spacings. The eye follows a track across a gap as short as this.


class Straight(NamedTuple):
    left: Node
    right: Node

    @property
    def level(self) -> bool:
        return abs(self.left.y - self.right.y) < LEVEL

    @property
    def merit(self) -> tuple[bool, float]:
        return self.level, self.right.x - self.left.x


class Survey:
    """`straights` has the best length of each circuit for writing on, and `berths` the circuit that shows each window.

    `places` are those that lie on the track, from left to right.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.links_at: dict[str, list[Link]] = defaultdict(list)
        links_in: dict[str, list[Link]] = defaultdict(list)
        for link in layout.links.values():
            links_in[link.circuit].append(link)
            self.links_at[link.start].append(link)
            self.links_at[link.finish].append(link)
        self.hidden = {key for key, link in layout.links.items() if link.hidden and not self._is_missed(link)}
        self.straights = {
            circuit: max(
                self._straights([link for link in links if link.id not in self.hidden] or links), key=lambda s: s.merit
            )
            for circuit, links in links_in.items()
        }
        self.berths = {window.id: self._berth(window) for window in layout.windows.values() if window.circuits}
        self.platforms: dict[str, dict[str, Platform]] = defaultdict(dict)
        profiles = [each.profiles[1] for each in layout.segments.values() if each.profiles]
        for profile in (*profiles, *(route.profile for route in layout.routes.values())):
            for key, platform in _platforms(profile):
                self.platforms[platform.place].setdefault(key, platform)
        self.nodes_of = {
            code: [node for link in links for node in (layout.links[link].start, layout.links[link].finish)]
            for code, links in self.platforms.items()
        }
        worked = defaultdict(list)
        for node in layout.nodes.values():
            worked[node.place].append(node.id)
        self.nodes_of = {code: worked[code] for code in layout.interlockings if worked[code]} | self.nodes_of
        self._worked = worked
        self.places = sorted(self.nodes_of, key=lambda code: sum(self.extent([code], whole=False)))

    def extent(self, places: Iterable[str], whole: bool = True) -> tuple[float, float]:
        """From left to right: of the places' platforms, or of the `whole` of the track that they work."""
        nodes = (node for code in places for node in (*self.nodes_of[code], *(self._worked[code] if whole else ())))
        xs = [self.layout.nodes[node].x for node in nodes]
        return min(xs), max(xs)

    def way(self, link: Link, node: str) -> int:
        """1 if a link leaves a node to the right. One with no width goes the way of the track beyond it."""
        nodes, start = self.layout.nodes, node
        for _ in self.layout.links:
            node = link.far_node(node)
            if nodes[node].x != nodes[start].x:
                return 1 if nodes[node].x > nodes[start].x else -1
            if not (onward := [each for each in self.links_at[node] if each is not link]):
                break
            link = onward[0]
        return 0

    def forward_is_right(self, segment: Segment, circuit: str) -> bool:
        links = [self.layout.links[link] for link, _ in segment.profiles[1].links] if segment.profiles else []
        straight = self.straights[circuit]
        left, right = ([at for at, link in enumerate(links) if end.id in (link.start, link.finish)] for end in straight)
        if left != right:
            return left < right
        # The segment is one link. A line may be forward either way, and a track is forward to the right.
        if isinstance(segment, Track):
            return True
        ends = (segment.start, straight.left), (segment.finish, straight.right)
        return any(end and end.node == node.id for end, node in ends)

    def _is_missed(self, link: Link) -> bool:
        """Whether a hidden link is short and passes under nothing, so that the track would only look broken."""
        left, right = self._ends(link)
        if abs(left.y - right.y) + right.x - left.x > SHORT_BREAK:
            return False
        for one, other in (self._ends(each) for each in self.layout.links.values() if not each.hidden):
            if one.x < right.x and other.x > left.x and min(one.y, other.y) < left.y < max(one.y, other.y):
                return False
        return True

    def _ends(self, link: Link) -> Straight:
        return Straight(*sorted((self.layout.nodes[link.start], self.layout.nodes[link.finish]), key=lambda n: n.x))

    def _straights(self, links: list[Link]) -> list[Straight]:
        """Level links that follow each other are one."""
        pieces = list(map(self._ends, links))
        ending_at: dict[str, Straight] = {}
        for piece in sorted((each for each in pieces if each.level), key=lambda each: (each.left.x, each.right.x)):
            before = ending_at.get(piece.left.id, piece)
            ending_at[piece.right.id] = Straight(before.left, piece.right)
        return [*ending_at.values(), *pieces]

    def _berth(self, window: Window) -> str:
        return max(reversed(window.circuits), key=lambda circuit: self.straights[circuit].merit)


def _platforms(profile: Profile) -> Iterator[tuple[str, Platform]]:
    for platform in profile.platforms:
        yield next((link for link, end_m in profile.links if platform.at_m <= end_m), profile.links[-1][0]), platform
