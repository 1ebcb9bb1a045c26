"""A whole layout, and the look-ups that follow from it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ctc.base.text import Text, say
from ctc.layout.elements import (
    Anemometer,
    Boundary,
    CatenarySection,
    Circuit,
    Crossing,
    ElectricLock,
    Line,
    Link,
    Node,
    Platform,
    Points,
    Profile,
    Route,
    Segment,
    Signal,
    Track,
    Window,
)
from ctc.model.performance import Performance
from ctc.model.railway import Area, Railway


@dataclass(frozen=True, slots=True, eq=False)
class Way:
    """The routes that take a train from one segment to the next."""

    routes: tuple[Route, ...]
    origin: str
    origin_forward: bool
    target: str
    target_forward: bool
    circuits: tuple[str, ...]

    @property
    def place(self) -> str:
        return self.routes[0].place

    @property
    def length_m(self) -> float:
        return sum(sum(route.lengths_m) for route in self.routes)

    @property
    def signal(self) -> str:
        return self.routes[0].entrance


@dataclass(frozen=True)
class Layout:
    """Each mapping is keyed by id. `addresses` gives an element or a place its address on the field bus."""

    railway: Railway
    nodes: Mapping[str, Node]
    links: Mapping[str, Link]
    circuits: Mapping[str, Circuit]
    points: Mapping[str, Points]
    signals: Mapping[str, Signal]
    routes: Mapping[str, Route]
    tracks: Mapping[str, Track]
    lines: Mapping[str, Line]
    windows: Mapping[str, Window]
    crossings: Mapping[str, Crossing] = field(default_factory=dict)
    anemometers: Mapping[str, Anemometer] = field(default_factory=dict)
    electric_locks: Mapping[str, ElectricLock] = field(default_factory=dict)
    catenary: Mapping[str, CatenarySection] = field(default_factory=dict)
    addresses: Mapping[str, int] = field(default_factory=dict)
    boundaries: Mapping[str, Boundary] = field(default_factory=dict)
    drawn: bool = False  # Whether it has one drawing of all its track, lines included.
    performance: Performance | None = None  # How its trains really run, if a model has been given.

    @cached_property
    def segments(self) -> Mapping[str, Segment]:
        return {**self.tracks, **self.lines}

    @cached_property
    def segment_of(self) -> Mapping[str, Segment]:
        """The station track or line that each circuit belongs to. Circuits with points belong to none."""
        blocks: dict[str, Line] = {block.circuit: line for line in self.lines.values() for block in line.blocks}
        return {**blocks, **{track.circuit: track for track in self.tracks.values()}}

    def circuits_of(self, segment_id: str, forward: bool = True) -> list[str]:
        """A station track's circuit, or a line's blocks in running order."""
        segment = self.segments[segment_id]
        if isinstance(segment, Track):
            return [segment.circuit]
        return [block.circuit for block in segment.blocks_along(forward)]

    def reads_into(self, route: Route) -> tuple[str, ...]:
        """The circuits beyond a route's own that must be clear for it: a track, or a line up to its first signal."""
        onto = self.segments.get(route.onto or "")
        if isinstance(onto, Line):
            return self._first_sections[onto.id, route.onto_forward]
        return (onto.circuit,) if onto else ()

    def first_circuit(self, route: Route) -> str:
        """The one just beyond its signal."""
        return (route.circuits or self.reads_into(route))[0]

    @cached_property
    def _first_sections(self) -> Mapping[tuple[str, bool], tuple[str, ...]]:
        return {
            (line.id, forward): tuple(block.circuit for block in line.sections(forward)[0])
            for line in self.lines.values()
            for forward in (True, False)
        }

    def profile(self, segment: Segment, forward: bool) -> Profile:
        if segment.profiles:
            return segment.profiles[forward]
        if (key := (segment.id, forward)) not in self._profiles:
            self._profiles[key] = _plain_profile(segment, forward)
        return self._profiles[key]

    @cached_property
    def _profiles(self) -> dict[tuple[str, bool], Profile]:
        return {}

    @cached_property
    def known_leads(self) -> dict[tuple[str, bool, str, str], bool]:
        """The answers that `road.leads_to` has given."""
        return {}

    def platforms_on(self, segment: Segment, forward: bool) -> list[tuple[Platform, bool]]:
        """In running order, each with whether the segment is one of that station's own tracks."""
        station = segment.station if isinstance(segment, Track) else ""
        return [(each, each.place == station) for each in self.profile(segment, forward).platforms]

    def platforms_along(self, way: Way) -> list[tuple[Platform, bool]]:
        """Those within its routes, and then those of the segment that it leads to."""
        within = [(each, False) for route in way.routes for each in route.profile.platforms]
        return within + self.platforms_on(self.segments[way.target], way.target_forward)

    @cached_property
    def segments_at(self) -> Mapping[str, list[Segment]]:
        """Those on which each place has a platform: its own tracks in order, and then the others."""
        found: dict[str, list[Segment]] = defaultdict(list, {code: [*each] for code, each in self.tracks_at.items()})
        for segment in sorted(self.segments.values(), key=lambda segment: segment.number):
            for place in {each.place: None for each, own in self.platforms_on(segment, True) if not own}:
                found[place].append(segment)
        return dict(found)

    @cached_property
    def track_names(self) -> Mapping[tuple[str, int], str]:
        """By place and number, for the tracks that people call something else."""
        profiles = [each.profiles[True] for each in self.segments.values() if each.profiles]
        platforms = (
            each for profile in (*profiles, *(r.profile for r in self.routes.values())) for each in profile.platforms
        )
        return {(each.place, each.number): each.name for each in platforms if each.name}

    @cached_property
    def served_places(self) -> frozenset[str]:
        """Those with a platform for passengers."""
        profiles = [self.profile(segment, True) for segment in self.segments.values()]
        profiles += (route.profile for route in self.routes.values())
        return frozenset(each.place for profile in profiles for each in profile.platforms if each.passengers)

    @cached_property
    def window_of(self) -> Mapping[str, Window]:
        return {circuit: window for window in self.windows.values() for circuit in window.circuits}

    @cached_property
    def tracks_at(self) -> Mapping[str, list[Track]]:
        """Each station's own tracks."""
        found = defaultdict(list)
        for track in sorted(self.tracks.values(), key=lambda track: track.number):
            if track.station:
                found[track.station].append(track)
        return dict(found)

    @cached_property
    def interlockings(self) -> Mapping[str, None]:
        """The controlled places: those that have equipment, a mode, a link to the centre and a field address."""
        tracks = sorted(self.tracks.values(), key=lambda track: track.number)
        return dict.fromkeys([*(track.place for track in tracks), *(each.place for each in self.circuits.values())])

    @cached_property
    def boundary_beyond(self) -> Mapping[tuple[str, bool], Boundary]:
        """For each line and direction that leads out of the railway."""
        return {(each.line, each.forward): each for each in self.boundaries.values()}

    @cached_property
    def areas(self) -> tuple[Area, ...]:
        """A railway that names no areas is one area."""
        return self.railway.areas or (Area(self.railway.name, "", "Desk 1", tuple(self.interlockings)),)

    @cached_property
    def lines_along(self) -> Mapping[tuple[str, str], list[tuple[Line, bool]]]:
        """The lines from a place to its neighbour, each with whether that is forward."""
        found = defaultdict(list)
        for line in sorted(self.lines.values(), key=lambda line: line.number):
            for here, there in zip(line.places, line.places[1:], strict=False):
                found[here, there].append((line, True))
                found[there, here].append((line, False))
        return dict(found)

    @cached_property
    def routes_from(self) -> Mapping[str, list[Route]]:
        """The routes that begin at each controlled signal. Of two with the same exit, the first is the usual one."""
        found: dict[str, list[Route]] = defaultdict(list)
        for route in self.routes.values():
            found[route.entrance].append(route)
        return dict(found)

    @cached_property
    def ways_from(self) -> Mapping[tuple[str, bool], list[Way]]:
        """The ways on for a train that leaves a segment in a direction."""
        return {
            (segment.id, forward): [
                Way(
                    routes,
                    segment.id,
                    forward,
                    routes[-1].onto or "",
                    routes[-1].onto_forward,
                    tuple(circuit for route in routes for circuit in route.circuits),
                )
                for routes in self._chains(segment.exit_signal(forward), ())
            ]
            for segment in self.segments.values()
            for forward in (True, False)
        }

    def _chains(self, signal: str | None, before: tuple[Route, ...]) -> Iterator[tuple[Route, ...]]:
        for route in self.routes_from.get(signal or "", ()):
            if route.onto is not None:
                yield (*before, route)
            elif route not in before:
                yield from self._chains(route.exit, (*before, route))

    @cached_property
    def place_of(self) -> Mapping[str, str]:
        """The controlled place that works each element, and each controlled place itself."""
        groups = (
            *(self.circuits, self.points, self.signals, self.routes, self.tracks, self.lines),
            *(self.crossings, self.anemometers, self.electric_locks, self.catenary),
        )
        found = {key: element.place for group in groups for key, element in group.items()}
        return found | {code: code for code in self.interlockings}

    def describe(self, element: str) -> Text:
        """An element, or a place, in a dispatcher's words."""
        if element not in self._descriptions:
            text = self._describe(element)
            if element not in self.place_of and element not in self.railway.places:
                return text
            self._descriptions[element] = text
        return self._descriptions[element]

    @cached_property
    def _descriptions(self) -> dict[str, Text]:
        return {}

    def _describe(self, element: str) -> Text:
        places = self.railway.places
        if element in places:
            return say("{place}", place=places[element].label)
        if line := self.lines.get(element):
            start, finish = places[line.places[0]].label, places[line.places[-1]].label
            signal = self.signals.get(line.exit_signal(True) or line.exit_signal(False) or "")
            if signal and self.drawn and line.places[0] == line.places[-1]:
                return say("the line to signal {name} at {place}", name=signal.name, place=start)
            if line.name and self.drawn:
                return say("line {name} from {start} to {finish}", name=line.name, start=start, finish=finish)
            if line.name:
                return say("line {name} at {place}", name=line.name, place=places[line.place].label)
            if line.tracks == 1:
                return say("the {start}–{finish} line", start=start, finish=finish)
            return say("{start}–{finish} line {number}", start=start, finish=finish, number=line.number)
        if element not in self.place_of:
            return say("{name}", name=element)
        place = places[self.place_of[element]].label
        if (track := self.tracks.get(element)) and not track.station:
            if signal := self.signals.get(track.signal_b or track.signal_a or ""):
                return say("the berth of signal {name} at {place}", name=signal.name, place=place)
            return say("berth {name} at {place}", name=track.name, place=place)
        if track:
            return say("{place} track {number}", place=places[track.station].label, number=track.name or track.number)
        for group, words in (
            (self.circuits, say("track circuit {name} at {place}")),
            (self.points, say("points {name} at {place}")),
            (self.signals, say("signal {name} at {place}")),
            (self.routes, say("route {name} at {place}")),
            (self.crossings, say("level crossing {name} at {place}")),
            (self.anemometers, say("anemometer {name} at {place}")),
            (self.electric_locks, say("electric lock {name} at {place}")),
            (self.catenary, say("catenary section {name} at {place}")),
        ):
            if element in group:
                return Text(words.template, (("name", group[element].name), ("place", place)))
        raise KeyError(element)


def _plain_profile(segment: Segment, forward: bool) -> Profile:
    """Of a segment that has no links of its own."""
    if isinstance(segment, Track):
        platform = Platform(segment.station, segment.number, segment.length_m / 2, passengers=segment.platform)
        return Profile(platforms=(platform,) if segment.station else ())
    line_m, order = segment.length_m, 1 if forward else -1
    starts_m = (0.0, *(to_m for to_m, _ in segment.speeds))
    speeds = [
        (from_m, to_m, kmh) if forward else (line_m - to_m, line_m - from_m, kmh)
        for from_m, (to_m, kmh) in zip(starts_m, segment.speeds, strict=False)
    ]
    halts = [Platform(place, segment.number, at_m if forward else line_m - at_m) for place, at_m in segment.halts]
    return Profile(tuple(speeds[::order]), platforms=tuple(halts[::order]))
