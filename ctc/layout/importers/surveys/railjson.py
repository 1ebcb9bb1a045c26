"""Reads RailJSON, the infrastructure file of OSRD, as of its version 3.4."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import accumulate, pairwise
from math import dist
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, ValidationError, convert

from ctc.base.files import refuse
from ctc.base.values import quote
from ctc.layout.importers.imported import Account
from ctc.layout.importers.naming import plain
from ctc.layout.importers.surveys.survey import (
    LONGEST_TRACK_M,
    Itinerary,
    Junction,
    Mast,
    Passage,
    Port,
    Reach,
    Spot,
    Stop,
    Survey,
)

KMH_PER_MS = 3.6
LONGEST_THROW_S = 60.0
SLACK_M = 1.0  # Programs round a position and a length differently.

Id = Annotated[str, Meta(min_length=1, max_length=255)]
Metres = Annotated[float, Meta(ge=-SLACK_M, le=LONGEST_TRACK_M)]
Direction = Literal["START_TO_STOP", "STOP_TO_START"]
Groups = Mapping[str, tuple[tuple[str, str], ...]]

STRAIGHT_ACROSS = ("A1", "B1"), ("A2", "B2")
# The ports that each position of a switch joins. Straight ways come first.
SWITCH_TYPES: dict[str, Groups] = {
    "link": {"STATIC": (("A", "B"),)},
    "point_switch": {"A_B1": (("A", "B1"),), "A_B2": (("A", "B2"),)},
    "crossing": {"STATIC": STRAIGHT_ACROSS},
    "single_slip_switch": {"STATIC": STRAIGHT_ACROSS, "A1_B2": (("A1", "B2"),)},
    "double_slip_switch": {f"{a}_{b}": ((a, b),) for a, b in (*STRAIGHT_ACROSS, ("A1", "B2"), ("A2", "B1"))},
}


class _Labels(Struct):
    label: str | None = None
    name: str | None = None
    trigram: str | None = None
    track_name: str | None = None


class _Extensions(Struct):
    sncf: _Labels | None = None
    identifier: _Labels | None = None


class _Named(Struct, kw_only=True):
    id: Id
    extensions: _Extensions | None = None

    @property
    def sncf(self) -> _Labels:
        return (self.extensions and self.extensions.sncf) or _Labels()


class _Slope(Struct):
    begin: Metres
    end: Metres
    gradient: Annotated[float, Meta(ge=-200, le=200)]


class _Geometry(Struct):
    coordinates: list[Annotated[list[Annotated[float, Meta(ge=-1e9, le=1e9)]], Meta(min_length=2)]] = []


class _Track(_Named):
    length: Annotated[float, Meta(gt=0, le=LONGEST_TRACK_M)]
    slopes: list[_Slope] = []
    geo: _Geometry | None = None
    curves: list[Any] = []
    loading_gauge_limits: list[Any] = []


class _Endpoint(Struct):
    track: Id
    endpoint: Literal["BEGIN", "END"]


class _Switch(_Named):
    switch_type: Id
    ports: dict[str, _Endpoint]
    group_change_delay: Annotated[float, Meta(ge=0, le=600)] = 0.0


class _Connection(Struct):
    src: str
    dst: str


class _SwitchType(Struct):
    id: Id
    groups: dict[str, list[_Connection]]


class _Located(_Named):
    track: Id
    position: Metres


class _Aspects(Struct):
    settings: dict[str, str | bool] = {}


class _Signal(_Located):
    direction: Direction
    logical_signals: list[_Aspects] | None = None


class _Part(Struct):
    track: Id
    position: Metres
    local_track_name: str | None = None


class _OperationalPoint(_Named):
    parts: list[_Part]
    name: str | None = None


class _Range(Struct):
    track: Id
    begin: Metres
    end: Metres
    applicable_directions: Literal["START_TO_STOP", "STOP_TO_START", "BOTH"] = "BOTH"


class _SpeedSection(_Named):
    track_ranges: list[_Range]
    speed_limit: Annotated[float, Meta(ge=0.5, le=275)] | None = None
    speed_limit_by_tag: dict[str, Any] = {}
    on_routes: list[str] | None = None


class _Waypoint(Struct):
    type: Literal["Detector", "BufferStop"]
    id: Id


class _Route(_Named):
    entry_point: _Waypoint
    entry_point_direction: Direction
    exit_point: _Waypoint
    switches_directions: dict[str, str] = {}


class _Infrastructure(Struct):
    track_sections: list[_Track]
    switches: list[_Switch] = []
    extended_switch_types: list[_SwitchType] = []
    switch_types: list[_SwitchType] = []
    signals: list[_Signal] = []
    detectors: list[_Located] = []
    buffer_stops: list[_Located] = []
    operational_points: list[_OperationalPoint] = []
    speed_sections: list[_SpeedSection] = []
    routes: list[_Route] = []


def read_railjson(data: dict[str, Any], account: Account) -> Survey:
    try:
        source = convert(data, _Infrastructure, strict=False)
    except ValidationError as error:
        raise refuse(account.path, _in_words(str(error), data)) from None
    for key in _Infrastructure.__struct_fields__:
        for twice, uses in Counter(each.id for each in getattr(source, key)).items():
            if uses > 1:
                account.mistake(key, f"{uses} of them have the id {quote(twice)}")
    for key, value in data.items():
        if key not in _Infrastructure.__struct_fields__ and value and isinstance(value, list):
            account.left_out("these lists", plain(key))
    reader = _Reader(source, account)
    account.check()
    return reader.survey


def _in_words(message: str, data: dict[str, Any]) -> str:
    """msgspec gives a path by index, and people search a file by id."""
    cause, _, path = message.partition(" - at `$.")
    where = path.rstrip("`")
    if found := re.match(r"(\w+)\[(\d+)\]", where):
        element = data[found[1]][int(found[2])]
        where += f", of {quote(element['id'])}" if isinstance(element, dict) and "id" in element else ""
    return f"{where}{': ' * bool(where)}{cause[0].lower()}{cause[1:200]}"


class _Reader:
    def __init__(self, source: _Infrastructure, account: Account) -> None:
        self._source, self._account = source, account
        self.survey = Survey(account.path.stem, {track.id: track.length for track in source.track_sections})
        self._groups: dict[str, dict[str, tuple[Passage, ...]]] = {}
        self._used: dict[Port, str] = {}
        self._tracks()
        types = SWITCH_TYPES | {
            kind.id: {name: tuple((way.src, way.dst) for way in ways) for name, ways in kind.groups.items()}
            for kind in (*source.switch_types, *source.extended_switch_types)
            if kind.id not in SWITCH_TYPES
        }
        for switch in source.switches:
            self._switch(switch, types)
        self._lineside()
        self._places()
        self._speeds()
        self._routes()

    def _spot(self, where: str, track: str, at_m: float) -> Spot:
        length_m = self.survey.tracks.get(track)
        if length_m is None:
            self._account.mistake(where, f"there is no track section {quote(track)}")
        elif at_m > length_m + SLACK_M:
            self._account.mistake(where, f"it is at {at_m:g} m along {quote(track)}, which is {length_m:g} m long")
        return Spot(track, min(max(0.0, at_m), length_m or 0.0))

    def _tracks(self) -> None:
        for track in self._source.track_sections:
            for slope in track.slopes:
                self.survey.gradients.append(Reach(track.id, *_ordered(slope.begin, slope.end), True, slope.gradient))
            if track.geo and len(line := track.geo.coordinates) > 1:
                reached = list(accumulate((dist(a[:2], b[:2]) for a, b in pairwise(line)), initial=0.0))
                scale = track.length / (reached[-1] or 1.0)
                self.survey.shapes[track.id] = [
                    (each * scale, east, -north) for each, (east, north, *_) in zip(reached, line, strict=True)
                ]
            if track.curves:
                self._account.left_out("curves", track.id)
            if track.loading_gauge_limits:
                self._account.left_out("loading gauges", track.id)

    def _switch(self, switch: _Switch, types: Mapping[str, Groups]) -> None:
        where, groups = f"switch {quote(switch.id)}", types.get(switch.switch_type)
        if groups is None:
            self._account.mistake(where, f"there is no switch type {quote(switch.switch_type)}")
            return
        needed = sorted({name for ways in groups.values() for way in ways for name in way})
        ports = {}
        for name in needed:
            if (end := switch.ports.get(name)) is None:
                self._account.mistake(where, f"it has no port {quote(name)}, which a {switch.switch_type} needs")
            elif end.track not in self.survey.tracks:
                self._account.mistake(where, f"there is no track section {quote(end.track)}")
            elif (port := self.survey.end(end.track, first=end.endpoint == "BEGIN")) in self._used:
                cause = f"the {end.endpoint} of {quote(end.track)} is already joined at {quote(self._used[port])}"
                self._account.mistake(where, cause)
            else:
                ports[name], self._used[port] = port, switch.id
        if needed and len(ports) == len(needed):
            joined = {name: tuple((ports[a], ports[b]) for a, b in ways if a != b) for name, ways in groups.items()}
            self._groups[switch.id] = joined
            passages = tuple({frozenset(way): way for ways in joined.values() for way in ways}.values())
            throw_s = min(switch.group_change_delay, LONGEST_THROW_S) or None
            self.survey.junctions.append(Junction(switch.id, switch.sncf.label or switch.id, passages, throw_s))

    def _lineside(self) -> None:
        for signal in self._source.signals:
            spot = self._spot(f"signal {quote(signal.id)}", signal.track, signal.position)
            settings = [aspects.settings for aspects in signal.logical_signals or ()]
            # Nf is "non franchissable": a signal that may be passed at danger is a block signal.
            absolute = [str(each["Nf"]).lower() == "true" for each in settings if "Nf" in each]
            if settings and all(str(each.get("distant")).lower() == "true" for each in settings):
                self._account.left_out("distant signals, at which no train stops", signal.id)
                continue
            up, automatic = signal.direction == "START_TO_STOP", bool(absolute) and not any(absolute)
            self.survey.signals.append(Mast(signal.id, signal.sncf.label or signal.id, spot, up, automatic))
        for detector in self._source.detectors:
            where = f"detector {quote(detector.id)}"
            self.survey.detectors[detector.id] = self._spot(where, detector.track, detector.position)
        for stop in self._source.buffer_stops:
            spot = self._spot(f"buffer stop {quote(stop.id)}", stop.track, stop.position)
            if stop.track not in self.survey.tracks:
                continue
            ends = [self.survey.end(stop.track, first=first) for first in (True, False)]
            free = [end for end in ends if end not in self._used]
            if not free:
                self._account.left_out("buffer stops on track that is joined at both ends", stop.id)
                continue
            end = min(free, key=lambda port: abs(port.at_m - spot.at_m))
            self.survey.buffer_stops.add(end)
            if abs(end.at_m - spot.at_m) > SLACK_M:
                self._account.assumed("buffer stops stand at the very end of their track", stop.id)

    def _places(self) -> None:
        names = {track.id: track.sncf.track_name or "" for track in self._source.track_sections}
        for point in self._source.operational_points:
            identifier = point.extensions and point.extensions.identifier
            self.survey.places[point.id] = (identifier.name if identifier else point.name) or point.id
            for part in point.parts:
                spot = self._spot(f"operational point {quote(point.id)}", part.track, part.position)
                self.survey.stops.append(Stop(point.id, spot, part.local_track_name or names.get(part.track, "")))

    def _speeds(self) -> None:
        for section in self._source.speed_sections:
            if section.speed_limit_by_tag:
                self._account.left_out("the limits for particular kinds of train in these speed sections", section.id)
            if section.on_routes is not None:
                self._account.left_out("speed limits for particular routes", section.id)
            elif section.speed_limit:
                self.survey.speeds += self._reaches(section, section.speed_limit * KMH_PER_MS)

    def _reaches(self, section: _SpeedSection, kmh: float) -> Iterable[Reach]:
        for part in section.track_ranges:
            self._spot(f"speed section {quote(section.id)}", part.track, min(part.begin, part.end))
            for up, direction in ((True, "START_TO_STOP"), (False, "STOP_TO_START")):
                if part.applicable_directions in (direction, "BOTH"):
                    yield Reach(part.track, *_ordered(part.begin, part.end), up, kmh)

    def _routes(self) -> None:
        switches = {switch.id for switch in self._source.switches}
        known = {"Detector": set(self.survey.detectors), "BufferStop": {each.id for each in self._source.buffer_stops}}
        for route in self._source.routes:
            where, passages = f"route {quote(route.id)}", {}
            for point in (route.entry_point, route.exit_point):
                if point.id not in known[point.type]:
                    self._account.mistake(where, f"there is no {point.type} {quote(point.id)}")
            for switch, group in route.switches_directions.items():
                if switch not in switches:
                    self._account.mistake(where, f"there is no switch {quote(switch)}")
                elif group in self._groups.get(switch, ()):
                    passages[switch] = self._groups[switch][group]
                elif switch in self._groups:
                    self._account.mistake(where, f"switch {quote(switch)} has no position {quote(group)}")
            if route.entry_point.type == "BufferStop":
                self._account.left_out("routes from a buffer stop, where there is no signal", route.id)
            else:
                up = route.entry_point_direction == "START_TO_STOP"
                self.survey.routes.append(Itinerary(route.id, route.entry_point.id, up, route.exit_point.id, passages))


def _ordered(one_m: float, other_m: float) -> tuple[float, float]:
    return min(one_m, other_m), max(one_m, other_m)
