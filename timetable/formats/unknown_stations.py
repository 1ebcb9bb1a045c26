"""Tells which of a timetable's stations the railway lacks, and what they may be meant for."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from difflib import get_close_matches
from typing import NamedTuple

from ctc.base.text import counted
from ctc.base.values import fold, quote
from ctc.model.railway import Place, PlaceKind, Railway
from timetable.formats.wording import listed
from timetable.paths import NoPath, Paths

MOST_SUGGESTED = 40  # Each one is compared with every place.

# Taiwan Railway's old codes were a line's number and a count along it. Nearly all of today's end in 0.
_OLD_CODE = re.compile(r"(1\d|2[0-4]|51)(0[1-9]|[1-4]\d)", re.ASCII)
_NEW_CODE = re.compile(r"[1-7]\d\d0", re.ASCII)
_PLAIN = re.compile(r"[\w.:-]{1,40}")


class _Train(NamedTuple):
    number: str
    codes: Sequence[str]
    places: Sequence[str | None]

    @property
    def unknown(self) -> list[str]:
        return [code for code, place in zip(self.codes, self.places, strict=True) if not place]

    @property
    def runs(self) -> bool:
        return len(self.codes) - self.places.count(None) >= 2

    @property
    def gap(self) -> list[str]:
        """The unknown codes between two that are known, which cannot simply lie beyond an end of the railway."""
        known = [at for at, place in enumerate(self.places) if place] or [0]
        return [self.codes[at] for at in range(known[0], known[-1]) if not self.places[at]]


class Beyond(NamedTuple):
    """The trains that do not run on the railway, and the stops elsewhere of those that do."""

    trains: int = 0
    stops: int = 0


class UnknownStations:
    """A reader may give `names`, by code. It sets `whole_network` for a file that is published for more than one line,
    where trains that are beyond the railway need no warning."""

    def __init__(self, railway: Railway | None) -> None:
        self.names: dict[str, str] = {}
        self.whole_network = False
        self._places = list(railway.places.values()) if railway else []
        self._paths = Paths(railway) if railway else None
        self._trains: list[_Train] = []

    def note(self, number: str, codes: Sequence[str], places: Sequence[str | None]) -> bool:
        """Returns whether the train has two stops on the railway."""
        self._trains.append(train := _Train(number, codes, places))
        return train.runs

    def beyond(self) -> Beyond:
        running = [train for train in self._trains if train.runs]
        return Beyond(len(self._trains) - len(running), sum(train.places.count(None) for train in running))

    def outdated(self) -> str:
        """The cause for refusing a file whose codes mean other stations now, or nothing."""
        codes = dict.fromkeys(code for train in self._trains for code in train.codes)
        unknown = dict.fromkeys(code for train in self._trains for code in train.unknown)
        renumbered = _most(_NEW_CODE.fullmatch(place.code) for place in self._places)
        old = all(map(_OLD_CODE.fullmatch, codes)) and _most(not code.endswith("0") for code in unknown)
        if not (renumbered and old and _most(code in unknown for code in codes)):
            return ""
        return (
            f"{len(unknown):,} of its {len(codes):,} station codes are unknown: {listed(unknown)}. They look like "
            "Taiwan Railway's codes of 2019 and before, so any that match mean other stations now. "
            "Use a file with today's codes"
        )

    def warnings(self, *, kept: bool) -> Iterator[str]:
        """`kept` says that nothing is left out, as in a conversion, so only what looks like a mistake is told."""
        calls = Counter(code for train in self._trains for code in train.unknown)
        if not calls:
            return
        meant = dict(self._suggestions(calls))
        if kept:
            doubtful = [train for train in self._trains if train.gap]
        else:
            doubtful = self._doubtful(calls) if self.whole_network else self._trains
        if doubtful:
            yield self._summary(doubtful, kept=kept)
        for code, place in meant.items():
            yield (
                f"{self._label(code)}, with {counted(calls[code], 'stop')}, is not on this railway; "
                f"did you mean {quote(place.name)}? If so, give {place.code} the alias {quote(code)}"
            )

    def _doubtful(self, calls: Counter[str]) -> list[_Train]:
        """If the file plainly is of a wider network, the codes that several trains share lie elsewhere on it."""
        wider = any(all(train.places) for train in self._trains) and 2 * len(self._uncalled()) < len(self._places)
        return [
            train
            for train in self._trains
            if train.gap or 2 * sum(not wider or calls[code] == 1 for code in train.unknown) > len(train.codes)
        ]

    def _summary(self, trains: Sequence[_Train], *, kept: bool) -> str:
        codes = {code for train in trains for code in train.codes}
        unknown = Counter(code for train in trains for code in train.unknown)
        gaps = {code: train.number for train in reversed(trains) for code in reversed(train.gap)}
        near = {code for train in trains if train.runs for code in train.unknown}
        worst_first = sorted(unknown, key=lambda code: (code not in gaps, code not in near, -unknown[code]))
        whose = "the file" if len(trains) == len(self._trains) else f"train {listed((t.number for t in trains), 3)}"
        cause = f"this railway lacks {len(unknown):,} of the {counted(len(codes), 'station code')} of {whose}"
        cause += f": {listed(map(self._label, worst_first))}"
        if not kept:
            stops = counted(sum(len(train.codes) for train in trains), "stop")
            cause += f". That leaves out {unknown.total():,} of {stops}"
            if lost := sum(not train.runs for train in trains):
                cause += f", and {counted(lost, 'whole train')}"
        if (code := worst_first[0]) in gaps:
            cause += f". Train {gaps[code]} has {self._label(code)} between two stations that are known"
        return cause

    def _uncalled(self) -> list[Place]:
        called = {place for train in self._trains for place in train.places}
        return [place for place in self._places if place.code not in called and place.kind is not PlaceKind.SIGNAL]

    def _suggestions(self, calls: Counter[str]) -> Iterator[tuple[str, Place]]:
        """Only places at which nothing stops are suggested: by their names, or else by where they lie."""
        uncalled = {place.code: place for place in self._uncalled()}
        spellings = {_words(s): p for p in uncalled.values() for s in (p.code, p.name, p.local_name) if _words(s)}
        near = {code for train in self._trains if any(train.places) for code in train.unknown}
        neighbours = {
            code: (before, after)
            for train in self._trains
            for before, code, after in zip(train.places, train.codes[1:], train.places[2:], strict=False)
            if before and after and code in calls
        }
        likeliest = sorted(calls, key=lambda code: (code not in neighbours, code not in near, -calls[code]))
        for code in likeliest[:MOST_SUGGESTED]:
            if spelling := _likest(_words(self.names.get(code) or code), spellings):
                yield code, spellings[spelling]
            elif code in neighbours and self._paths:
                with suppress(NoPath):
                    if len(between := uncalled.keys() & self._paths.between(*neighbours[code])) == 1:
                        yield code, uncalled[between.pop()]

    def _label(self, code: str) -> str:
        name = self.names.get(code, "")
        plain = code if _PLAIN.fullmatch(code) else quote(code)
        return f"{quote(name)} ({plain})" if name and name != code else plain


def _likest(name: str, spellings: Collection[str]) -> str | None:
    """One that is spelt much the same, holds the name or is part of it, or shares two words with it."""
    if name.isdecimal():  # Codes in digits are all much alike.
        return None
    words = set(name.split()) - {"station"}
    related = [
        spelling
        for spelling in spellings
        if (shared := words & set(spelling.split()))
        and len("".join(shared)) > 2
        and len(shared) >= min(2, len(words), len(spelling.split()))
    ]
    return next(iter(get_close_matches(name, spellings, 1, 0.8) or get_close_matches(name, related, 1, 0)), None)


def _most(facts: Iterable[object]) -> bool:
    counts = Counter(map(bool, facts))
    return counts[True] > counts[False]


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", fold(name[:200])))
