"""Links between trains: the set that arrives as one train stays on its track, and leaves as the next.

A chain of links is one set's *diagram*.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from enum import StrEnum
from typing import NamedTuple

from msgspec.structs import replace

from ctc.base.problems import Problem
from ctc.base.text import counted
from ctc.base.values import BadValue, Codes
from ctc.model.railway import Railway
from ctc.model.train import Train

MOST_NAMED = 8


class Link(NamedTuple):
    """`row` and `sheet` say where it stands, in a file that has rows."""

    train: str
    next_train: str
    turnaround_s: int | None = None
    row: int | None = None
    sheet: str = ""


class Workings(NamedTuple):
    """All the links of a day, and the name of what they were read from."""

    file: str
    links: tuple[Link, ...]


class Ends(NamedTuple):
    """Where and when a train takes its set and gives it up. Either station may lie beyond the railway."""

    origin: str
    start_s: int
    destination: str
    finish_s: int


class Misfit(StrEnum):
    ABSENT = "a train does not run here that day"
    ELSEWHERE = "the next starts at another station"
    BEYOND = "the set turns beyond the railway"
    HALT = "the set would wait at a halt"
    TOO_EARLY = "the next leaves before the set arrives"
    TWICE = "the set is used twice"


def misfit(first: Ends | None, second: Ends | None, railway: Railway) -> Misfit | None:
    if first is None or second is None:
        return Misfit.ABSENT
    if first.destination != second.origin:
        return Misfit.ELSEWHERE
    if first.destination not in railway.places:
        return Misfit.BEYOND
    if not railway.places[first.destination].controlled:
        return Misfit.HALT
    return Misfit.TOO_EARLY if second.start_s < first.finish_s else None


def fit(workings: Workings, ends: Mapping[str, Ends], railway: Railway) -> tuple[list[Link], list[Problem]]:
    """The links that can be worked by the trains in `ends`, and one warning for all the others."""
    kept: dict[str, Link] = {}
    passed: dict[Misfit, list[Link]] = defaultdict(list)
    formed = set()
    for link in respelt(workings.links, ends):
        twice = link.train in kept or link.next_train in formed
        if reason := misfit(ends.get(link.train), ends.get(link.next_train), railway) or (twice and Misfit.TWICE):
            passed[reason].append(link)
        else:
            kept[link.train] = link
            formed.add(link.next_train)
    for ring in list(_rings(kept)):  # Only trains that take no time at all can fit in a ring.
        passed[Misfit.TOO_EARLY].append(kept.pop(ring[-1].train))
    if not passed:
        return list(kept.values()), []
    reasons = (f"{len(passed[each]):,} where {each} ({_example(passed[each])})" for each in Misfit if each in passed)
    total = len(workings.links)
    cause = f"{total - len(kept):,} of {counted(total, 'link')} between trains cannot be worked: {'; '.join(reasons)}"
    return list(kept.values()), [Problem(workings.file, cause, warning=True)]


def _example(links: Sequence[Link]) -> str:
    link = links[0]
    return f"{'such as ' * (len(links) > 1)}{link.train} to {link.next_train}{_in_row(link)}"


def _in_row(link: Link) -> str:
    return f" in row {link.row}{f' of {link.sheet}' * bool(link.sheet)}" if link.row else ""


def respelt(links: Sequence[Link], numbers: Iterable[str]) -> Iterator[Link]:
    """With the timetable's own spelling of each number, since a spreadsheet takes off leading zeros."""
    codes = Codes("train", ((number, number) for number in numbers if links))

    def spelt(number: str) -> str:
        with suppress(BadValue):
            return codes.get(number) or number
        return number

    return (link._replace(train=spelt(link.train), next_train=spelt(link.next_train)) for link in links)


def linked(trains: Iterable[Train], links: Iterable[Link]) -> tuple[Train, ...]:
    """The `links` must be ones that fit these trains."""
    of = {link.train: link for link in links}
    return tuple(
        replace(train, next_train=link.next_train, turnaround_s=link.turnaround_s)
        if (link := of.get(train.number))
        else train
        for train in trains
    )


def faults(links: Iterable[Link]) -> Iterator[tuple[Link, str]]:
    """What no timetable could make right: a set that is used twice, and a ring."""
    onward: dict[str, Link] = {}
    formed: dict[str, Link] = {}
    for link in links:
        train, then = link.train, link.next_train
        if other := onward.get(train):
            yield link, f"the set of {train} cannot form {then}: it already forms {other.next_train}{_in_row(other)}"
        elif other := formed.get(then):
            yield link, f"the set of {train} cannot form {then}: that of {other.train} already does{_in_row(other)}"
        else:
            onward[train] = formed[then] = link
    for ring in _rings(onward):
        steps = ", ".join(f"{link.train} forms {link.next_train}{_in_row(link)}" for link in ring[:MOST_NAMED])
        more = f", and {len(ring) - MOST_NAMED:,} more" * (len(ring) > MOST_NAMED)
        yield ring[-1], f"the links make a ring: {steps}{more}; a set's last train of the day has no next"


def _rings(onward: Mapping[str, Link]) -> Iterator[list[Link]]:
    """No two of the links lead to one train."""
    left = dict(onward)
    for start in onward:
        chain, train = [], start
        while link := left.pop(train, None):
            chain.append(link)
            train = link.next_train
        if chain and train == start:
            yield chain


def diagrams(links: Iterable[Link]) -> list[list[str]]:
    """The trains that each set works, in order, for the sets that work more than one. The links have no `faults`."""
    onward = {link.train: link.next_train for link in links}
    formed = set(onward.values())
    found = [[train] for train in onward if train not in formed]
    for diagram in found:
        while diagram[-1] in onward:
            diagram.append(onward[diagram[-1]])
    return found
