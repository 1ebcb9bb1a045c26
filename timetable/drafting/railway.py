"""Puts a drafted railway together, and gives an account of every guess in it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise
from pathlib import Path
from statistics import fmean, median

from ctc.base.problems import BadInput, Problem
from ctc.layout.building.structure import PLACE_TRACKS, SECTION_FIGURES
from ctc.layout.generate.network import generate
from ctc.layout.importers.imported import Account, Note
from ctc.layout.layout import Layout
from ctc.model.railway import ANY_CLASS, Place, PlaceKind, Railway, Section, TrainClass
from timetable.drafting import needs
from timetable.drafting.network import LONGEST_KNOWN_DETOUR, find_network, part_lines
from timetable.drafting.survey import FeedSurvey, Pair, pair_of, survey_feed
from timetable.paths import NoPath, Paths

TRAIN_M = 100.0
LINES = {1: "one line, as no trains meet there", 2: "two lines", 4: "four lines, as trains run side by side there"}
LONGEST_WITHOUT_POINTS_KM = 8.0
MOST_RANKS = 3
FASTER = 1.1  # A class goes up a rank for being this much quicker than the usual train.


def draft_layout(path: Path, day: date | None = None, routes: Sequence[str] = ()) -> tuple[Layout, tuple[Note, ...]]:
    """For the trains of one day, on the `routes` if any are named. Raises `BadInput`."""
    account = Account(path)
    survey = survey_feed(path, day, routes, account)
    part_lines(survey, account)
    railway = _Draft(survey, account).railway
    try:
        return generate(railway), account.notes
    except BadInput as bad:
        raise BadInput(
            Problem(str(path), f"no railway can be drafted: {each.cause}") for each in bad.problems
        ) from None


class _Draft:
    def __init__(self, survey: FeedSurvey, account: Account) -> None:
        self._survey, self._account = survey, account
        self._bare = self._connected()
        paths = Paths(self._bare)
        self._runs = [needs.visits_of(train, self._bare, paths) for train in survey.trains]
        section_kmh, class_kmh = needs.speeds(survey.trains, paths)
        lines, names = self._lines(), self._line_names(paths)
        sections = tuple(
            replace(
                each, tracks=lines.get(pair, 1), max_kmh=section_kmh[pair] or needs.LEAST_KMH, line_name=names[pair]
            )
            for each in self._bare.sections
            for pair in [pair_of(each.start, each.finish)]
        )
        self.railway = Railway(survey.name, self._places(sections), sections, self._classes(class_kmh))
        self._tell()

    def _connected(self) -> Railway:
        """A run that could be made only by reversing, or by going a long way round, has a line of its own."""
        survey, direct = self._survey, set[Pair]()
        limits = SECTION_FIGURES["km"]
        while True:
            network = find_network(survey, direct)
            sections = [
                Section(a, network.ends[a, b], b, network.ends[b, a], min(limits.most, max(limits.least, km)), 1, 0, "")
                for a, b in network.sections
                for km in [round(survey.metres[pair_of(a, b)] / 1000, 3)]
            ]
            codes = dict.fromkeys(code for pair in network.sections for code in pair)
            places = {c: Place(c, survey.sites[c].name, "", PlaceKind.STATION, 1, survey.sites[c].alias) for c in codes}
            railway = Railway(survey.name, places, tuple(sections), {})
            paths = Paths(railway)
            if not (
                cut_off := {pair for pair in survey.metres if not _leads(paths, pair, survey.metres[pair])} - direct
            ):
                return railway
            direct.add(min(cut_off, key=lambda pair: (survey.metres[pair], pair)))

    def _lines(self) -> dict[Pair, int]:
        """A short piece between two with more lines is not worth narrowing."""
        lines, railway = needs.running_lines(self._runs), self._bare
        beside = defaultdict(list)
        for each in railway.sections:
            for side in ((each.start, each.start_end), (each.finish, each.finish_end)):
                beside[side].append(lines.get(pair_of(each.start, each.finish), 1))
        return {
            pair: max(lines.get(pair, 1), min(max(beside[side], default=1) for side in far))
            for each in railway.sections
            for pair in [pair_of(each.start, each.finish)]
            for far in [((each.start, each.start_end.other), (each.finish, each.finish_end.other))]
        }

    def _line_names(self, paths: Paths) -> dict[Pair, str]:
        """A railway without branches is one line. Otherwise each part goes by the longest of its busy routes."""
        survey, users = self._survey, defaultdict[Pair, Counter[str]](Counter)
        sides = Counter(
            side for s in self._bare.sections for side in ((s.start, s.start_end), (s.finish, s.finish_end))
        )
        if max(sides.values()) == 1 and len(self._bare.places) <= len(self._bare.sections) + 1:
            return defaultdict(lambda: survey.name)
        for hop, routes in survey.users.items():
            for pair in pairwise(paths.between(*hop)):
                users[pair_of(*pair)].update(routes)
        reach = Counter(route for found in users.values() for route in found)
        usual = {
            pair: [route for route, trains in found.items() if 4 * trains >= max(found.values())]
            for pair, found in users.items()
        }
        names = {pair: max(routes, key=reach.__getitem__) for pair, routes in usual.items() if routes}
        return defaultdict(lambda: survey.name, names)

    def _places(self, sections: Sequence[Section]) -> dict[str, Place]:
        """A stop on plain line where no train needs to wait or turn is a halt, with points every so often."""
        survey, needed = self._survey, needs.station_tracks(self._survey.trains, self._runs)
        turning = {visits[at].place for visits in self._runs for at in (0, -1)}
        for visits in self._runs:
            for before, here, after in zip(visits, visits[1:], visits[2:], strict=False):
                if len({self._bare.end_towards(here.place, each.place) for each in (before, after)}) == 1:
                    turning.add(here.place)
        meeting, places, plain_km = defaultdict(list), {}, dict[str, float]()
        for each in sections:
            meeting[each.start].append(each)
            meeting[each.finish].append(each)
        for code, place in self._bare.places.items():
            found, platforms = meeting[code], survey.sites[code].platforms
            lines = max(each.tracks for each in found)
            tracks = max(lines, needed.get(code, 1), platforms if platforms in PLACE_TRACKS else 0)
            ends = {each.start_end if each.start == code else each.finish_end for each in found}
            plain = len(found) == len(ends) == 2 and found[0].tracks == found[1].tracks == tracks > 1
            since_km = sum(
                plain_km.get(each.start if each.finish == code else each.finish, 0) + each.km for each in found
            )
            if plain and code not in turning and not platforms and since_km <= LONGEST_WITHOUT_POINTS_KM:
                plain_km[code] = since_km - found[-1].km
                places[code] = replace(place, kind=PlaceKind.HALT, tracks=tracks)
            else:
                places[code] = replace(place, tracks=min(int(PLACE_TRACKS.most), max(2, tracks)))
        return places

    def _classes(self, top_kmh: Mapping[str, int]) -> dict[str, TrainClass]:
        """Where one class is faster than another over the same stations, it ranks higher."""
        survey, railway = self._survey, self._bare
        paces: dict[Pair, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        for train, visits in zip(survey.trains, self._runs, strict=True):
            for here, there in pairwise(visits):
                paces[pair_of(here.place, there.place)][train.class_code].append(there.departure_s - here.departure_s)
        own_s, usual_s = Counter[str](), Counter[str]()
        for found in paces.values():
            means_s = {code: round(fmean(each)) for code, each in found.items()}
            own_s.update(means_s)
            usual_s.update(dict.fromkeys(means_s, round(median(time_s for each in found.values() for time_s in each))))
        # The shortest section sets the shortest platform.
        length_m = min(TRAIN_M, 500 * min(each.km for each in railway.sections))
        figures = needs.RATE_MS2, needs.RATE_MS2, length_m
        classes = {}
        for code in sorted(top_kmh):
            steps = sum(usual_s[code] > own_s[code] * FASTER**step for step in range(1, MOST_RANKS))
            classes[code] = TrainClass(
                code, survey.line_name(code), MOST_RANKS - steps, 1 + steps, top_kmh[code], *figures
            )
        other = TrainClass(ANY_CLASS, "Other", MOST_RANKS, 1, max(top_kmh.values()), *figures)
        return classes | {ANY_CLASS: classes.get(ANY_CLASS, other)}

    def _tell(self) -> None:
        railway, assumed = self.railway, self._account.assumed
        names = {
            each: f"{railway.places[each.start].name}–{railway.places[each.finish].name}" for each in railway.sections
        }
        for each in sorted(names, key=lambda each: each.tracks):
            assumed(f"these sections have {LINES[each.tracks]}", names[each])
        for each, name in names.items():
            assumed("line speeds, in km/h, are what the quickest runs need", f"{name} {each.max_kmh:g}")
            if abs(each.km * 1000 - self._survey.metres[pair_of(each.start, each.finish)]) > 1:
                assumed(f"these sections are {each.km:g} km long, which is the limit", name)
        for place in railway.places.values():
            if place.controlled:
                assumed("stations have as many tracks as their trains need at once", f"{place.name} {place.tracks}")
            else:
                assumed("these are halts, with no points", place.name)
        for kind in railway.classes.values():
            what = f"trains are {kind.length_m:g} m long, and gain and lose speed at {needs.RATE_MS2:g} m/s²"
            assumed(f"each route is a class; its {what}", f"{kind.name} rank {kind.rank} at {kind.max_kmh:g} km/h")
        assumed("junctions are at stations, every line is signalled both ways, and all track is level")


def _leads(paths: Paths, pair: Pair, metres: float) -> bool:
    try:
        return len(paths.between(*pair)) == 2 or paths.km(*pair) * 1000 <= LONGEST_KNOWN_DETOUR * metres
    except NoPath:
        return False
