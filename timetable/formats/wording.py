"""Counts and lists, for what the readers tell."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

MOST_LISTED = 8


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def listed(things: Iterable[str], most: int = MOST_LISTED) -> str:
    first = list(islice(things, most + 1))
    return ", ".join(first[:most]) + ", …" * (len(first) > most)
