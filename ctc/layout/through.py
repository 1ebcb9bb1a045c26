"""Through routes and their alternatives (specification 3.3.1 d and 4.2): the ways from an entrance to an exit."""

from __future__ import annotations

import heapq
from collections import Counter
from itertools import count

from ctc.layout.elements import Lie, Line, Route
from ctc.layout.layout import Layout

MOST_CHOICES = 12
MOST_ROUTES = 16  # A home and a starting route at each of the eight stations of an overview.


def route_choices(layout: Layout, entrance: str, exit: str) -> list[tuple[str, ...]]:
    """The chains of routes that lead from a controlled signal to a signal, a station track or a line.

    The usual way comes first: the fewest routes, then the least wrong-line running, then the fewest points reversed.
    No chain uses a station track, a line or a route twice.
    """
    found: list[tuple[str, ...]] = []
    order = count()
    visits: Counter[str] = Counter()
    queue: list[tuple[tuple[int, int, int], int, tuple[Route, ...]]] = [((0, 0, 0), next(order), ())]
    while queue and len(found) < MOST_CHOICES:
        (length, wrong, reversed_), _, chain = heapq.heappop(queue)
        if chain and _reaches(layout, chain[-1], exit):
            found.append(tuple(route.id for route in chain))
            continue
        signal = _next_signal(layout, chain[-1]) if chain else entrance
        if signal is None or length == MOST_ROUTES or visits[signal] == MOST_CHOICES:
            continue
        visits[signal] += 1
        used = {route.onto or route.id for route in chain}
        for route in layout.routes_from.get(signal, ()):
            if (route.onto or route.id) not in used:
                line = layout.lines.get(route.onto or "")
                cost = (
                    length + 1,
                    wrong + (line is not None and line.wrong_line(route.onto_forward)),
                    reversed_ + sum(lie is Lie.REVERSE for _, lie in route.points),
                )
                heapq.heappush(queue, (cost, next(order), (*chain, route)))
    return found


def _next_signal(layout: Layout, route: Route) -> str | None:
    """The next controlled signal, past any block signals."""
    return layout.segments[route.onto].exit_signal(route.onto_forward) if route.onto else route.exit


def _reaches(layout: Layout, route: Route, exit: str) -> bool:
    if exit in (route.exit, route.onto, _next_signal(layout, route)):
        return True
    line = layout.segments.get(route.onto or "")
    return isinstance(line, Line) and any(
        exit == (block.forward_signal if route.onto_forward else block.backward_signal) for block in line.blocks
    )
