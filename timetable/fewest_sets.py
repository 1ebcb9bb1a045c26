"""Finds the links with which the fewest sets work a timetable.

Each link saves one set, so the answer is a largest matching of arrivals to departures, for each station and class.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from ctc.base.text import say
from ctc.model.railway import Railway
from timetable.diagrams import Ends, Link
from timetable.document import Plan, Refused

MOST_PAIRS = 100_000


class Balance(NamedTuple):
    """How many sets start and finish their day at a station, and the most that wait there at once between trains.

    `imbalance` has, for each class where they differ, the arrivals less the departures.
    """

    station: str
    starting: int
    finishing: int
    most_waiting: int
    imbalance: dict[str, int]


def find_links(
    plan: Plan, ends: Mapping[str, Ends], railway: Railway, turnaround_s: int, longest_stand_s: int
) -> list[Link]:
    """In order of arrival. Raises `Refused`."""
    arriving, leaving = defaultdict(list), defaultdict(list)
    for train in plan.trains:
        kind, each = (train.class_code, train.freight), ends[train.number]
        arriving[each.destination, kind].append(train.number)
        leaving[each.origin, kind].append(train.number)
    groups, pairs = [], 0
    for (station, kind), arrivals in arriving.items():
        if station in railway.places and railway.places[station].controlled:
            departures = sorted(leaving[station, kind], key=lambda number: ends[number].start_s)
            times_s, choices = [ends[number].start_s for number in departures], {}
            for number in arrivals:
                # A train that takes no time at all must not come to form itself.
                ready_s = max(ends[number].finish_s + turnaround_s, ends[number].start_s + 1)
                latest_s = ends[number].finish_s + longest_stand_s
                choices[number] = departures[bisect_left(times_s, ready_s) : bisect_right(times_s, latest_s)]
                if (pairs := pairs + len(choices[number])) > MOST_PAIRS:
                    raise Refused(
                        say("more than {most} pairs of trains could be linked; allow a shorter stand", most=MOST_PAIRS)
                    )
            groups.append(choices)
    links = (Link(train, then, turnaround_s) for choices in groups for train, then in _matched(choices, ends))
    return sorted(links, key=lambda link: (ends[link.train].finish_s, link.train))


def _matched(choices: Mapping[str, Sequence[str]], ends: Mapping[str, Ends]) -> Iterator[tuple[str, str]]:
    """A stand costs the square of its length, so that two middling ones are preferred to a short and a long."""
    import networkx as nx

    source, sink = ("source", ""), ("sink", "")
    graph: nx.DiGraph[tuple[str, str]] = nx.DiGraph()
    for train, others in choices.items():
        for then in others:
            stand_s = ends[then].start_s - ends[train].finish_s
            graph.add_edge(source, ("arrives", train), capacity=1)
            graph.add_edge(("arrives", train), ("leaves", then), capacity=1, weight=stand_s**2)
            graph.add_edge(("leaves", then), sink, capacity=1)
    if graph:
        flows = nx.max_flow_min_cost(graph, source, sink)
        for train in choices:
            yield from ((train, then) for (_, then), flow in flows.get(("arrives", train), {}).items() if flow)


def balances(plan: Plan, ends: Mapping[str, Ends], links: Sequence[Link]) -> list[Balance]:
    """For each station where a train starts or finishes."""
    surplus: dict[str, Counter[str]] = defaultdict(Counter)
    for train in plan.trains:
        surplus[ends[train.number].origin][train.class_code] -= 1
        surplus[ends[train.number].destination][train.class_code] += 1
    starting, finishing = Counter(e.origin for e in ends.values()), Counter(e.destination for e in ends.values())
    changes: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for link in links:
        station = ends[link.train].destination
        starting[station] -= 1
        finishing[station] -= 1
        changes[station] += (ends[link.train].finish_s, 1), (ends[link.next_train].start_s, -1)
    return [
        Balance(
            station,
            starting[station],
            finishing[station],
            max(accumulate((change for _, change in sorted(changes[station])), initial=0)),
            {code: sets for code, sets in sorted(classes.items()) if sets},
        )
        for station, classes in surplus.items()
    ]
