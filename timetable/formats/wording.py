"""Lists, for what the readers tell."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

MOST_LISTED = 8


def listed(things: Iterable[str], most: int = MOST_LISTED) -> str:
    first = list(islice(things, most + 1))
    return ", ".join(first[:most]) + ", …" * (len(first) > most)
