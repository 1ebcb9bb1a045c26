"""An interchange is one station to a timetable, and a place on each of the lines that do not join there.

The first place has the station's code, and the others have that code with `~2`, `~3` and so on after it.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from itertools import pairwise

from ctc.model.railway import Railway


def part_code(code: str, number: int) -> str:
    return f"{code}~{number}" if number > 1 else code


class Interchanges:
    def __init__(self, railway: Railway | None) -> None:
        self._parts: dict[str, list[str]] = defaultdict(list)
        self._system: dict[str, str] = {}
        self._neighbours: Container[tuple[str, str]] = ()
        if railway is None:
            return
        for code in railway.places:
            first, _, number = code.rpartition("~")
            if number.isdecimal() and first in railway.places:
                self._parts[first].append(code)
        if self._parts:
            from networkx.utils import UnionFind

            joined: UnionFind[str] = UnionFind()
            for section in railway.sections:
                joined.union(section.start, section.finish)
            self._system = {code: joined[code] for code in railway.places}
            self._neighbours = railway.between

    def on_one_line(self, places: Sequence[str | None]) -> Sequence[str | None]:
        """A train's places, with the part of each interchange that lies on the line that has most of them.

        If two lines have them all, it is on the one where they are next to each other.
        """
        if self._parts.keys().isdisjoint(places):
            return places
        choices = [
            {self._system[each]: each for each in (code, *self._parts.get(code, ()))} if code else {} for code in places
        ]
        stops = Counter(key for each in choices for key in each)
        hops = Counter(key for a, b in pairwise(choices) for key in a if (a[key], b.get(key)) in self._neighbours)
        system = max(stops, key=lambda key: (stops[key], hops[key]))
        return [each.get(system, code) for each, code in zip(choices, places, strict=True)]
