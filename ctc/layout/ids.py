"""How ids follow from names. Generated layouts and layout files share these rules."""

from __future__ import annotations

from collections.abc import Sequence


def element_id(place: str, name: str) -> str:
    """For nodes, circuits, signals, routes and equipment."""
    return f"{place}:{name}"


def points_id(place: str, name: str) -> str:
    return f"{place}:P{name}"


def track_id(place: str, number: int) -> str:
    return f"{place}:T{number}"


def line_id(places: Sequence[str], number: int) -> str:
    return f"{'-'.join(places)}:L{number}"


def link_id(place: str, start: str, finish: str) -> str:
    """`start` and `finish` are the ids of its nodes."""
    prefix = f"{place}:"
    return f"{prefix}{start.removeprefix(prefix)}~{finish.removeprefix(prefix)}"


def local_part(place: str, element: str) -> str:
    """An id as its own place writes it. The id of another place's element stays whole."""
    return element.removeprefix(f"{place}:")
