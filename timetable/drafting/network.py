"""Works out from trains' stops which stations are neighbours, and by which of its two ends each faces the other."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from dataclasses import replace as changed
from itertools import combinations, pairwise

import networkx as nx
from msgspec.structs import replace
from networkx.utils import UnionFind

from ctc.layout.importers.imported import Account
from ctc.model.railway import End
from timetable.drafting.survey import FeedSurvey, Pair, flat, pair_of
from timetable.formats.entries import Entry
from timetable.formats.interchanges import part_code
from timetable.publisher import RAIL

LONGEST_DETOUR = 1.25  # A run may pass stations that make its way this much longer.
LONGEST_KNOWN_DETOUR = 2.5  # And this much, if another train calls at them between the same two stops.
MOST_PASSED = 50

Side = tuple[str, str]  # A station, and a neighbour.


@dataclass(frozen=True, slots=True)
class Network:
    """`sections` are in order along each line, and `ends` has the end of a station that faces a neighbour."""

    sections: list[Pair]
    ends: Mapping[Side, End]


def part_lines(survey: FeedSurvey, account: Account) -> None:
    """Lines that share no track get a station each at an interchange. Changes the `survey`."""
    systems: UnionFind[object] = UnionFind()
    by_mode = defaultdict(list)
    for train in survey.trains:
        kind = survey.routes[train.class_code].kind if train.class_code in survey.routes else RAIL
        by_mode[RAIL if 100 <= kind < 200 else kind].append(train)
    for mode, trains in by_mode.items():
        ways = _ways(survey, trains)
        for pattern in {_pattern(train) for train in trains}:
            sections = (pair_of(*each) for hop in pairwise(pattern) for each in pairwise(ways[pair_of(*hop)]))
            systems.union((mode, pattern), *((mode, None, section) for section in sections))
    keys = {train.number: (mode, _pattern(train)) for mode, trains in by_mode.items() for train in trains}
    for train in survey.trains:
        if train.next_train in keys:
            systems.union(keys[train.number], keys[train.next_train])
    users: dict[str, dict[object, None]] = defaultdict(dict)
    for train in survey.trains:
        for stop in train.stops:
            users[stop.station][systems[keys[train.number]]] = None
    codes = {(code, each): part_code(code, at) for code, found in users.items() for at, each in enumerate(found, 1)}
    sites, was, trains, named = dict(survey.sites), {}, [], set()
    for train in survey.trains:
        stops = [replace(stop, station=codes[stop.station, systems[keys[train.number]]]) for stop in train.stops]
        trains.append(replace(train, stops=tuple(stops)))
        for before, after in zip(pairwise(_pattern(train)), pairwise(_pattern(trains[-1])), strict=True):
            was[pair_of(*after)] = pair_of(*before)
        for code, part in zip(_pattern(train), _pattern(trains[-1]), strict=True):
            if len(users[code]) > 1 and part not in named:
                named.add(part)
                site = survey.sites[code]
                name = f"{site.name} ({survey.line_name(train.class_code)})"
                sites[part] = changed(site, name=name, alias=site.alias * (part == code))
                account.assumed("lines that only share an interchange have a station each there", site.name)
    survey.sites, survey.trains = sites, trains
    survey.metres = {pair: survey.metres[before] for pair, before in was.items()}
    survey.users = {pair: survey.users[before] for pair, before in was.items()}


def find_network(survey: FeedSurvey, direct: set[Pair]) -> Network:
    """The `direct` pairs are neighbours whatever lies between."""
    ways = _ways(survey, survey.trains) | {pair: pair for pair in direct}
    passages, walks = Counter[tuple[bool, str, str, str]](), []
    for pattern, trains in Counter(map(_pattern, survey.trains)).items():
        walk = [pattern[0]]
        for here, there in pairwise(pattern):
            walk += ways[pair_of(here, there)][:: 1 if here < there else -1][1:]
        walks.append(walk)
        for before, here, after in zip(walk, walk[1:], walk[2:], strict=False):
            if before != after:
                passages[here in pattern, here, *pair_of(before, after)] += trains
    sections: dict[Pair, Pair] = {}
    for walk in sorted(walks, key=len, reverse=True):
        shared = next((hop for hop in pairwise(walk) if pair_of(*hop) in sections), None)
        for hop in pairwise(walk[::-1] if shared and sections[pair_of(*shared)] != shared else walk):
            sections.setdefault(pair_of(*hop), hop)
    # A train can reverse where it stops, so what the others do counts first.
    opposite = [key[1:] for key in sorted(passages, key=lambda key: (key[0], -passages[key]))]
    return Network(list(sections.values()), _ends(survey, list(sections.values()), opposite))


def _pattern(train: Entry) -> tuple[str, ...]:
    return tuple(stop.station for stop in train.stops)


def _ways(survey: FeedSurvey, trains: Iterable[Entry]) -> dict[Pair, tuple[str, ...]]:
    """The stations along each run between stops. A run is a section only if shorter ones do not lead that way."""
    patterns = dict.fromkeys(map(_pattern, trains))
    hops = {pair_of(*hop): survey.metres[pair_of(*hop)] for pattern in patterns for hop in pairwise(pattern)}
    skipping = {hop for pattern in patterns for hop in _skipped(pattern, hops)}
    track: nx.Graph[str] = nx.Graph()
    track.add_nodes_from(code for hop in hops for code in hop)
    found: dict[Pair, tuple[str, ...]] = {}
    for hop in sorted(hops, key=lambda hop: (hop in skipping, hops[hop])):
        longest_m = hops[hop] * (LONGEST_KNOWN_DETOUR if hop in skipping else LONGEST_DETOUR)
        try:
            found[hop] = tuple(nx.single_source_dijkstra(track, *hop, cutoff=longest_m)[1])
        except nx.NetworkXNoPath:
            track.add_edge(*hop, weight=hops[hop])
            found[hop] = hop
    return found


def _skipped(pattern: tuple[str, ...], hops: Mapping[Pair, float]) -> Iterator[Pair]:
    """The runs of other trains that this one makes with stops between."""
    for first, here in enumerate(pattern):
        run_m = 0.0
        for passed, (before, there) in enumerate(pairwise(pattern[first : first + MOST_PASSED])):
            run_m += hops[pair_of(before, there)]
            if passed and run_m <= LONGEST_KNOWN_DETOUR * hops.get(pair_of(here, there), 0.0):
                yield pair_of(here, there)


def _ends(survey: FeedSurvey, sections: list[Pair], opposite: Iterable[tuple[str, str, str]]) -> dict[Side, End]:
    """A train that runs through puts two neighbours at opposite ends. Where none does, the map tells."""
    alike: UnionFind[tuple[str, str, bool]] = UnionFind()
    neighbours = defaultdict(list)

    def relate(here: str, one: str, other: str, same: bool) -> None:
        if alike[here, one, True] != alike[here, other, not same]:
            alike.union((here, one, True), (here, other, same))
            alike.union((here, one, False), (here, other, not same))

    for here, one, other in opposite:
        relate(here, one, other, False)
    for start, finish in sections:
        neighbours[start].append((finish, End.B))
        neighbours[finish].append((start, End.A))
    found: dict[Side, End] = {}
    for here, near in neighbours.items():
        for (one, end), (other, other_end) in combinations(near[:MOST_PASSED], 2):
            at, *others = (survey.sites[code].position for code in (here, one, other))
            ways = [flat(each, at) for each in others if each and at]
            relate(
                here,
                one,
                other,
                ways[0][0] * ways[1][0] + ways[0][1] * ways[1][1] > 0 if ways[1:] else end is other_end,
            )
        first, end = near[0]
        found |= {
            (here, code): end if alike[here, code, True] == alike[here, first, True] else end.other for code, _ in near
        }
    return found
