"""Where OCS places meet places that have an interlocking of their own, and when that is not safe."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from ctc.base.text import Text, say
from ctc.interlocking.crossings import WARNING_S
from ctc.layout.elements import Line
from ctc.layout.layout import Layout
from ctc.model.motion import KMH


@dataclass(frozen=True, slots=True)
class Boundary:
    """A line from `place`, which is on OCS, to one that is not. `outward` is its direction away from `place`."""

    line: Line
    place: str
    outward: bool


def boundaries(layout: Layout, places: Collection[str]) -> dict[str, Boundary]:
    found: dict[str, Boundary] = {}
    for line in layout.lines.values():
        if line.start and line.finish and (outward := line.start.place in places) != (line.finish.place in places):
            found[line.id] = Boundary(line, line.start.place if outward else line.finish.place, outward)
    return found


def unsafe_mixes(layout: Layout, places: Collection[str], interfaced: Collection[str]) -> list[Text]:
    """Why `places` cannot be on OCS. `interfaced` are the lines whose far end is known to have the block interface."""
    found = []
    for line_id, boundary in boundaries(layout, places).items():
        if line_id not in interfaced:
            text = say(
                "Two interlockings would each lock the direction of {line}, with no block interface between them",
                line=layout.describe(line_id),
            )
            found.append(text)
        found += _crossings_without_warning(layout, boundary.line)
    return found


def _crossings_without_warning(layout: Layout, line: Line) -> Iterator[Text]:
    """A crossing's own interlocking sees the whole line, but not the routes that lead onto it at the other end."""
    warning_m = WARNING_S * max(kmh for _, kmh in line.speeds) * KMH
    for crossing in layout.crossings.values():
        forward = crossing.place != line.place  # The way that trains come from the other interlocking.
        blocks = line.blocks_along(forward)
        circuits = [block.circuit for block in blocks]
        if crossing.circuit in circuits:
            ahead = blocks[: circuits.index(crossing.circuit)]
        elif any(end and end.place == crossing.place for end in (line.start, line.finish)) and any(
            route.onto == line.id and crossing.circuit in route.circuits for route in layout.routes.values()
        ):
            ahead = blocks
        else:
            continue
        if sum(block.length_m for block in ahead) < warning_m:
            yield say(
                "{crossing} would close too late for trains from the other interlocking on {line}",
                crossing=layout.describe(crossing.id),
                line=layout.describe(line.id),
            )
