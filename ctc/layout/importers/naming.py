"""Keeps a source's ids and names wherever they can serve."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from itertools import count, takewhile

from ctc.layout.importers.imported import Account

LONGEST_LABEL = 16
LONGEST_ID = 80


def plain(text: str) -> str:
    """One short line."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text[:LONGEST_ID]).split())


class Ids:
    """A source may use one id for things of different kinds, and a layout may not."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._counts: Counter[str] = Counter()

    def claim(self, wanted: str) -> str:
        wanted = plain(wanted) or "x"
        found = wanted if wanted not in self._taken else self.next(f"{wanted}.", 2)
        self._taken.add(found)
        return found

    def next(self, stem: str, least: int = 1) -> str:
        for number in count(max(least, self._counts[stem] + 1)):
            if (found := f"{stem}{number}") not in self._taken:
                break
        self._counts[stem] = number
        self._taken.add(found)
        return found


def labels(named: Iterable[tuple[str, str]], kind: str, account: Account) -> dict[str, str]:
    """What the panel calls each thing of one kind, from pairs of id and name."""
    names = {key: plain(name) for key, name in named}
    uses = Counter(names.values())
    if shared := [key for key, name in names.items() if name and uses[name] > 1]:
        account.assumed(f"{kind} that share a name go by their ids", *shared)
    long = {key: name for key, name in names.items() if len(name) > LONGEST_LABEL and uses[name] == 1}
    if len(long) > 1:
        words = [re.findall(r"[^\s,]+[\s,]*", name) for name in long.values()]
        before, after = _shared(words), _shared([each[::-1] for each in words])
        short = ["".join(each[before : len(each) - after]).strip(" ,") for each in words]
        if before + after and all(short) and not uses.keys() & short:
            account.assumed(f"the long names of {kind} lose the words that they all share", *short)
            names |= zip(long, short, strict=True)
    return {key: name if name and uses[name] < 2 else key for key, name in names.items()}


def _shared(names: list[list[str]]) -> int:
    """How many of their first words are the same."""
    return sum(1 for _ in takewhile(lambda words: len(set(words)) == 1, zip(*names, strict=False)))
