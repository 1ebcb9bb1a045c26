"""What is in the way for longer than a train takes to pass: failures, blocks, and routes that wait for no train."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ctc.base.refusal import Refusal
from ctc.layout.elements import Track
from ctc.layout.layout import Layout
from timetable.course import Choice


class Obstacle(NamedTuple):
    """It closes every way that uses one of `elements`, except to the train that is `exempt`.

    One that is `fleeting` may be gone in a moment. It stops routes, but the plan does not allow for it yet.
    """

    refusal: Refusal
    elements: tuple[str, ...]
    exempt: str | None = None
    fleeting: bool = False


class Obstacles:
    """`version` counts up whenever one comes or goes."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._present: dict[tuple[str, str], Obstacle] = {}
        self._by_element: dict[str, list[Obstacle]] = {}
        self._elements: dict[Choice, tuple[str, ...]] = {}
        self.version = 0

    def __bool__(self) -> bool:
        return bool(self._present)

    def all(self) -> dict[tuple[str, str], Obstacle]:
        return dict(self._present)

    def get(self, cause: str, subject: str) -> Obstacle | None:
        return self._present.get((cause, subject))

    def has(self, cause: str, subject: str) -> bool:
        return (cause, subject) in self._present

    def put(self, cause: str, subject: str, obstacle: Obstacle | None) -> None:
        before = self._present.get((cause, subject))
        if obstacle == before:
            return
        if before:
            del self._present[cause, subject]
            for element in before.elements:
                self._by_element[element].remove(before)
        if obstacle:
            self._present[cause, subject] = obstacle
            for element in obstacle.elements:
                self._by_element.setdefault(element, []).append(obstacle)
        self.version += 1

    def note_change(self) -> None:
        """What is expected of one has changed."""
        self.version += 1

    def prolong(self, cause: str, subject: str) -> None:
        if obstacle := self._present.get((cause, subject)):
            self.put(cause, subject, obstacle._replace(fleeting=False))

    def in_way(self, choice: Choice | None, train: str, *, fleeting: bool = False) -> Refusal | None:
        if choice is None or not self._present:
            return None
        if choice not in self._elements:
            self._elements[choice] = self._needs(choice)
        return next(self.on(self._elements[choice], train, fleeting=fleeting), None)

    def on(self, elements: tuple[str, ...], train: str, *, fleeting: bool = False) -> Iterator[Refusal]:
        for element in elements:
            for obstacle in self._by_element.get(element, ()):
                if obstacle.exempt != train and (fleeting or not obstacle.fleeting):
                    yield obstacle.refusal

    def _needs(self, choice: Choice) -> tuple[str, ...]:
        segment = self._layout.segments[choice.segment]
        needs: list[str] = [segment.id]
        for route in choice.way.routes if choice.way else ():
            needs += (route.place, route.entrance, *route.circuits, *(points for points, _ in route.points))
            run_over = filter(None, map(self._layout.segment_of.get, route.circuits))
            needs += (*route.overlap, *(track.id for track in run_over))
        if isinstance(segment, Track):
            return (*needs, segment.place, segment.circuit)
        for block in segment.blocks:
            needs += filter(None, (block.circuit, block.forward_signal if choice.forward else block.backward_signal))
        return tuple(needs)
