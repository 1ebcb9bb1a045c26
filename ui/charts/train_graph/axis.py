"""The distance axis: a path through the network, laid out straight."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from re import split
from typing import NamedTuple

from ctc.base.text import Name, Text, say
from ctc.layout.importers.tables import place_codes
from ctc.model.railway import Railway, Section
from timetable.paths import NoPath, Paths


class Station(NamedTuple):
    """A place on the axis. One that is not `controlled` is a halt."""

    code: str
    name: Name | str
    km: float
    tracks: int = 0
    controlled: bool = True


@dataclass(frozen=True, eq=False)
class Axis:
    """Neighbouring places in order, from the top of the graph down. On a ring, the first is also the last.

    `line_tracks` counts the running lines from each place to the next. It is empty where there is no map, and `km`
    then only spaces the stations.
    """

    stations: tuple[Station, ...]
    line_tracks: tuple[int, ...] = ()
    line: Name | None = None

    @property
    def surveyed(self) -> bool:
        return bool(self.line_tracks)

    @cached_property
    def places(self) -> tuple[str, ...]:
        return tuple(station.code for station in self.stations)

    @cached_property
    def km(self) -> tuple[float, ...]:
        return tuple(station.km for station in self.stations)

    @cached_property
    def steps(self) -> dict[tuple[str, str], tuple[int, int]]:
        """The positions of each pair of neighbours, for a train that runs either way."""
        down = {pair: (at, at + 1) for at, pair in enumerate(pairwise(self.places))}
        return down | {pair[::-1]: (lower, upper) for pair, (upper, lower) in down.items()}

    @property
    def title(self) -> Text:
        first, last = self.stations[0].name, self.stations[-1].name
        if self.line:
            return say("{first} – {last} ({line})", first=first, last=last, line=self.line)
        return say("{first} – {last}", first=first, last=last)

    def station(self, place: str) -> Station:
        return self.stations[self.places.index(place)]

    def km_of(self, place: str) -> float | None:
        return self.km[self.places.index(place)] if place in self.places else None

    def part(self, first: int, last: int) -> Axis:
        """Between two positions, upside down if the second comes first."""
        upper, lower, way = min(first, last), max(first, last), 1 if first < last else -1
        stations = self.stations[upper : lower + 1][::way]
        measured = tuple(station._replace(km=abs(station.km - stations[0].km)) for station in stations)
        return Axis(measured, self.line_tracks[upper:lower][::way])


def axis_along(railway: Railway, places: Sequence[str], line_name: str = "") -> Axis:
    sections = [railway.between[pair] for pair in pairwise(places)]
    distances = accumulate((section.km for section in sections), initial=0.0)
    stations = (
        Station(place.code, place.label, km, place.tracks, place.controlled)
        for place, km in zip((railway.places[code] for code in places), distances, strict=True)
    )
    line = railway.label(line_name) if line_name else None
    return Axis(tuple(stations), tuple(section.tracks for section in sections), line)


def axis_through(railway: Railway, stations: Sequence[str]) -> Axis:
    """The shortest way through these places in turn. Raises `NoPath`."""
    if len(stations) < 2 or any(here == there for here, there in pairwise(stations)):
        raise NoPath("a graph runs between two different places")
    paths, places = Paths(railway), [stations[0]]
    for here, there in pairwise(stations):
        try:
            places += paths.between(here, there)[1:]
        except NoPath:
            places += _with_reversals(railway, here, there)[1:]
    if len({frozenset(pair) for pair in pairwise(places)}) < len(places) - 1:
        raise NoPath("that path runs over the same section twice")
    return axis_along(railway, places)


def _with_reversals(railway: Railway, origin: str, target: str) -> tuple[str, ...]:
    """A graph may follow a way that no train could take without turning back."""
    ways: list[tuple[str, ...]] = [(origin,)]
    seen = {origin}
    for way in ways:
        if way[-1] == target:
            return way
        for here, there in railway.between:
            if here == way[-1] and there not in seen:
                seen.add(there)
                ways.append((*way, there))
    raise NoPath(f"no line joins {railway.places[origin].name} to {railway.places[target].name}")


def places_in(railway: Railway, text: str) -> tuple[str, ...]:
    """The codes of the stations that are named, with commas between. Raises `BadValue`."""
    return tuple(map(place_codes(railway.places).find, filter(None, map(str.strip, split("[,，、]", text)))))


def line_axes(railway: Railway) -> list[Axis]:
    """Each named line, cut where it branches."""
    lines: dict[str, list[Section]] = defaultdict(list)
    for section in railway.sections:
        lines[section.line_name].append(section)
    return [axis_along(railway, chain, name) for name, sections in lines.items() for chain in _chains(sections)]


def usual_axes(railway: Railway) -> list[Axis]:
    """The whole railway first, if it is one line. A line that forks has each branch from where the line begins."""
    whole, lines = _chains(railway.sections), line_axes(railway)
    for index, axis in enumerate(lines):
        trunk = next(each for each in lines if each.line == axis.line)
        if axis.line and axis.places[0] in trunk.places[1:-1] and set(trunk.places).isdisjoint(axis.places[1:]):
            shared = trunk.places[: trunk.places.index(axis.places[0])]
            lines[index] = replace(axis_along(railway, (*shared, *axis.places)), line=axis.line)
    return [axis_along(railway, whole[0]), *lines] if len(whole) == 1 < len(lines) else lines


def _chains(sections: Sequence[Section]) -> list[tuple[str, ...]]:
    left = [(section.start, section.finish) for section in sections]
    chains = []
    while left:
        chain = list(left.pop(0))
        for _ in range(2):
            while pair := next((pair for pair in left if chain[-1] in pair), None):
                left.remove(pair)
                chain.append(pair[pair[0] == chain[-1]])
            chain.reverse()
        chains.append(tuple(chain))
    return chains
