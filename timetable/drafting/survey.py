"""What a feed tells of its railway: the stations, the runs between them, and how far those are."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from itertools import accumulate, groupby, pairwise
from math import cos, dist, isfinite, radians
from pathlib import Path
from statistics import median

from msgspec.structs import replace

from ctc.base.files import refuse
from ctc.base.problems import BadInput
from ctc.base.text import DAY_S
from ctc.layout.building.structure import MOST_PLACES, TOO_MANY_PLACES
from ctc.layout.importers.imported import Account
from timetable.formats.entries import LATEST_S, Entry, Reading
from timetable.formats.gtfs import Trip, kinds_of_day, read_gtfs
from timetable.formats.gtfs_stations import Position, platform_number, position_of, shortest_name
from timetable.formats.gtfs_tables import Members, Row, Tables, members
from timetable.publisher import Publisher, Route

EARTH_M = 6_371_000.0
SAME_STATION_M = 400.0
WINDING = 1.05  # How much longer the track is than the straight line.
USUAL_MS = 15.0  # From stop to stop, where nothing but the times is known.
UNITS_M = (1.0, 1000.0, 1609.344, 0.3048)  # GTFS leaves the unit of shape_dist_traveled to the feed.
MOST_KINDS_OF_DAY = 12
MOST_SHAPE_STEPS = 5_000_000

Pair = tuple[str, str]


@dataclass
class Site:
    """A station. `platforms` is the highest platform number that the feed gives it."""

    name: str
    position: Position | None
    alias: str = ""
    platforms: int = 0


@dataclass
class FeedSurvey:
    """The stops of the `trains` are keys of `sites`.

    `metres` has each pair of consecutive stops, in sorted order, and `users` the trips there by their route's name.
    """

    name: str
    trains: list[Entry]
    routes: Mapping[str, Route]
    sites: dict[str, Site] = field(default_factory=dict)
    metres: dict[Pair, float] = field(default_factory=dict)
    users: dict[Pair, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))

    def line_name(self, class_code: str) -> str:
        route = self.routes.get(class_code, Route())
        return route.short_name or route.long_name or class_code


def pair_of(one: str, other: str) -> Pair:
    return (one, other) if one < other else (other, one)


def flat(position: Position, near: Position) -> tuple[float, float]:
    """Metres east and north of a position near by."""
    east = (position[1] - near[1] + 180) % 360 - 180
    return EARTH_M * radians(east) * cos(radians((position[0] + near[0]) / 2)), EARTH_M * radians(position[0] - near[0])


def straight_m(one: Position | None, other: Position | None) -> float | None:
    return dist(flat(one, other), (0, 0)) if one and other else None


def survey_feed(path: Path, day: date | None, routes: Sequence[str], account: Account) -> FeedSurvey:
    """With no `day`, it has one of each kind of day, well apart in time. Raises `BadInput`."""
    files, publisher, trains, trips = members(path), Publisher(), list[Entry](), dict[str, tuple[Trip, ...]]()
    for index, each in enumerate([day] if day else _days(path, routes, account)):
        reading, found = Reading(str(path), None, whole=True, routes=routes), dict[str, tuple[Trip, ...]]()
        read = reading.of(partial(_read_day, path, each, files, found)).accepted()
        publisher = publisher.over(read.publisher)
        trains += (_on_day(entry, index) for entry in read.entries)
        trips |= {f"{index}/{number}": parts for number, parts in found.items()}
    survey = FeedSurvey(publisher.name or path.stem, trains, publisher.routes)
    _Surveyor(Tables(path, files, reading), survey, trips, account)
    if not survey.trains:
        raise refuse(path, "no train runs between two stations, so there is no railway to draft")
    return survey


def _days(path: Path, routes: Sequence[str], account: Account) -> list[date]:
    kinds: list[tuple[frozenset[date], bool]] = []
    Reading(str(path), None, routes=routes).of(lambda reading: kinds.extend(kinds_of_day(path, reading))).accepted()
    days = [min(dates) for dates, runs in sorted(kinds, key=lambda kind: -len(kind[0])) if runs]
    if not days:
        raise refuse(path, "no train runs on any day")
    if rare := days[MOST_KINDS_OF_DAY:]:
        account.left_out(f"all but the {MOST_KINDS_OF_DAY} commonest kinds of day", *map(str, rare))
    return days[:MOST_KINDS_OF_DAY]


def _read_day(path: Path, day: date, files: Members, trips: dict[str, tuple[Trip, ...]], reading: Reading) -> None:
    trips.update(read_gtfs(path, reading, day, files))


def _on_day(train: Entry, index: int) -> Entry:
    by_s = index * (LATEST_S + DAY_S)
    stops = tuple(replace(s, arrival_s=s.arrival_s + by_s, departure_s=s.departure_s + by_s) for s in train.stops)
    next_train = train.next_train and f"{index}/{train.next_train}"
    return replace(train, number=f"{index}/{train.number}", stops=stops, next_train=next_train)


class _Surveyor:
    def __init__(
        self, tables: Tables, survey: FeedSurvey, trips: Mapping[str, tuple[Trip, ...]], account: Account
    ) -> None:
        self._tables, self._survey, self._account = tables, survey, account
        self._trips = {trip.id: trip for parts in trips.values() for trip in parts}
        self._stops = tables.by_id("stops.txt", "stop_id")
        self._code_of = {
            stop_id: train.stops[trip.first + at].station
            for train in survey.trains
            for trip in trips[train.number]
            for at, (stop_id, _) in enumerate(trip.stops)
        }
        if len(set(self._code_of.values())) > MOST_PLACES:
            raise refuse(tables.path, f"{TOO_MANY_PLACES}; choose part of the feed with --route")
        self._sites()
        routes = tables.by_id("routes.txt", "route_id")
        for row, pairs in self._runs():
            route = routes.get(row.get("route_id"), row)
            for pair in pairs:
                survey.users[pair][
                    route.words("route_short_name") or route.words("route_long_name") or survey.name
                ] += 1
        self._distances()

    def _runs(self) -> Iterator[tuple[Row, list[Pair]]]:
        for row in self._tables.rows("trips.txt"):
            if trip := self._trips.get(row.get("trip_id")):
                yield row, [pair_of(*each) for each in pairwise(self._code_of[stop_id] for stop_id, _ in trip.stops)]

    def _sites(self) -> None:
        """Feeds with no parent stations have a stop for each side of a station."""
        survey, namesakes, merged = self._survey, defaultdict[str, list[str]](list), dict[str, str]()
        neighbours = {pair_of(a.station, b.station) for train in survey.trains for a, b in pairwise(train.stops)}
        for stop_id, code in self._code_of.items():
            stop = self._stops[stop_id]
            parent = self._stops.get(stop.get("parent_station"), stop)
            site = Site(parent.words("stop_name") or code, position_of(parent) or position_of(stop))
            if code not in merged:
                name = shortest_name(site.name, [survey.name])
                if parent is not stop and name != shortest_name(site.name, ()):
                    site.name = name  # It had the agency's name in it.
                twins = (
                    other
                    for other in namesakes[name.casefold()]
                    if parent is stop
                    and (straight_m(site.position, survey.sites[other].position) or 0) <= SAME_STATION_M
                    and pair_of(code, other) not in neighbours
                )
                merged[code] = next(twins, code)
                if merged[code] == code:
                    survey.sites[code] = site
                    namesakes[name.casefold()].append(code)
                else:
                    first = survey.sites[merged[code]]
                    first.name, first.alias = first.name if first.name == site.name else name, first.alias or code
                    self._account.assumed("stops that lie together under one name are one station", name)
            site = survey.sites[merged[code]]
            site.platforms = max(site.platforms, platform_number(stop))
        self._code_of = {stop_id: merged[code] for stop_id, code in self._code_of.items()}
        renamed = ((train, [replace(s, station=merged[s.station]) for s in train.stops]) for train in survey.trains)
        trains = (
            replace(train, stops=tuple(next(same) for _, same in groupby(stops, key=lambda stop: stop.station)))
            for train, stops in renamed
        )
        survey.trains = [train for train in trains if len(train.stops) > 1]

    def _distances(self) -> None:
        survey, account = self._survey, self._account
        running_s = defaultdict(list)
        for train in survey.trains:
            for here, there in pairwise(train.stops):
                running_s[pair_of(here.station, there.station)].append(there.arrival_s - here.departure_s)
        straight = {pair: straight_m(*(survey.sites[code].position for code in pair)) for pair in running_s}
        survey.metres = self._believed(self._stated(), straight, UNITS_M)
        if unknown := running_s.keys() - survey.metres.keys():
            survey.metres = self._believed(self._along_shapes(unknown), straight, (1.0,)) | survey.metres
        for pair in (pair for pair in running_s if pair not in survey.metres):
            if metres := straight[pair]:
                survey.metres[pair] = metres * WINDING
                account.assumed(
                    f"where the feed has no distances, track is {WINDING - 1:.0%} longer than a straight line"
                )
            else:
                survey.metres[pair] = max(60, median(running_s[pair])) * USUAL_MS
                account.assumed(f"between stops with no positions, trains average {USUAL_MS * 3.6:g} km/h")
        survey.metres = {pair: survey.metres[pair] for pair in running_s}

    def _believed(
        self, figures: Iterator[tuple[Pair, float]], straight: Mapping[Pair, float | None], units_m: Sequence[float]
    ) -> dict[Pair, float]:
        """In the unit that fits the map best, and without those that the map rules out."""
        found = defaultdict(list)
        for pair, figure in figures:
            if pair in straight and isfinite(figure) and figure > 0:
                found[pair].append(figure)
        usual = {pair: median(each) for pair, each in found.items()}
        if not usual:
            return {}
        if ratios := [metres / figure for pair, figure in usual.items() if (metres := straight[pair])]:
            ratio = median(ratios) * WINDING
            unit_m = min(units_m, key=lambda unit: max(unit / ratio, ratio / unit))
        else:
            unit_m = 1000.0 if median(usual.values()) < 100 else 1.0
            self._account.assumed(f"the feed's distances are in {'km' if unit_m > 1 else 'metres'}")
        scaled = {pair: figure * unit_m for pair, figure in usual.items()}
        return {pair: m for pair, m in scaled.items() if 0.8 <= m / (straight[pair] or m) <= 5}

    def _stated(self) -> Iterator[tuple[Pair, float]]:
        reached = defaultdict(list)
        for row in self._tables.rows("stop_times.txt"):
            if "shape_dist_traveled" not in row.cells:
                return
            if row.get("trip_id") in self._trips and (code := self._code_of.get(row.get("stop_id"))):
                with suppress(ValueError):
                    reached[row.get("trip_id")].append(
                        (float(row.get("stop_sequence")), code, float(row.get("shape_dist_traveled")))
                    )
        for calls in reached.values():
            for (_, here, from_), (_, there, to) in pairwise(sorted(calls)):
                yield pair_of(here, there), to - from_

    def _along_shapes(self, wanted: set[Pair]) -> Iterator[tuple[Pair, float]]:
        """Each stop is at the point of its trip's shape that is nearest to it."""
        ways: dict[str, dict[Pair, None]] = defaultdict(dict)
        for row, pairs in self._runs():
            if row.get("shape_id"):
                new = [pair for pair in pairs if pair in wanted]
                wanted.difference_update(new)
                ways[row.get("shape_id")].update(dict.fromkeys(new))
        steps = 0
        for key, line in self._shapes({key for key, pairs in ways.items() if pairs}).items():
            sites = {code: self._survey.sites[code].position for pair in ways[key] for code in pair}
            if (steps := steps + len(line) * len(sites)) > MOST_SHAPE_STEPS:
                return
            points = [flat(each, line[0]) for each in line]
            reached = list(accumulate((dist(flat(a, b), (0, 0)) for a, b in pairwise(line)), initial=0.0))
            at_m = {code: _along(points, reached, flat(at, line[0])) for code, at in sites.items() if at}
            yield from ((pair, abs(at_m[pair[0]] - at_m[pair[1]])) for pair in ways[key] if at_m.keys() >= set(pair))

    def _shapes(self, wanted: set[str]) -> dict[str, list[Position]]:
        found = defaultdict(list)
        rows: Iterator[Row] = self._tables.rows("shapes.txt", optional=True) if wanted else iter(())
        try:
            for row in (row for row in rows if row.get("shape_id") in wanted):
                order, lat, lon = (float(row.get(f"shape_pt_{column}")) for column in ("sequence", "lat", "lon"))
                if abs(lat) <= 90 and abs(lon) <= 180:
                    found[row.get("shape_id")].append((order, (lat, lon)))
        except (BadInput, ValueError):
            self._account.left_out("shapes.txt, which is too large or has figures that are not numbers")
            return {}
        return {key: [position for _, position in sorted(line)] for key, line in found.items() if len(line) > 1}


def _along(points: Sequence[tuple[float, float]], reached: Sequence[float], spot: tuple[float, float]) -> float:
    nearest = min(range(len(points)), key=lambda index: dist(points[index], spot))
    beside = (index for index in (nearest - 1, nearest + 1) if 0 <= index < len(points))

    def projected(index: int) -> tuple[float, float]:
        (x, y), (to_x, to_y) = points[nearest], points[index]
        reach = ((spot[0] - x) * (to_x - x) + (spot[1] - y) * (to_y - y)) / (dist((x, y), (to_x, to_y)) ** 2 or 1.0)
        share = min(1.0, max(0.0, reach))
        off_m = dist((x + share * (to_x - x), y + share * (to_y - y)), spot)
        return off_m, reached[nearest] + share * (reached[index] - reached[nearest])

    return min(map(projected, beside))[1]
