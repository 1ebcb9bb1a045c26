"""The way from the stations to the centre, and its faults. None of them changes what happens on the ground."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from functools import partial

from ctc.layout.layout import Layout
from ctc.model.messages import Cancellation, Indication, IndicationKind, Offer, Report, State
from ctc.simulator.agenda import Agenda

SHORTEST_FLICKER_S = 0.1

_OPPOSITE = {State.CLEAR: State.OCCUPIED, State.OCCUPIED: State.CLEAR}


class Transmission:
    """`truth` scans every lamp in the field."""

    def __init__(self, layout: Layout, agenda: Agenda, truth: Callable[[], list[Indication]]) -> None:
        self._layout, self._agenda, self._truth = layout, agenda, truth
        self._reports: list[Report] = []
        self._down: set[str] = set()
        self._losing: set[str] = set()
        self._late_s: dict[str, float] = {}
        self._queues: dict[str, deque[tuple[float, int]]] = {}  # When each late indication is due, and its ticket.
        self._flickers: dict[str, int] = {}
        self._inverted: set[str] = set()
        self._circuits: dict[str, State] = {}  # The true state of each flickering circuit.
        self._processor = State.ON

    def take(self) -> list[Report]:
        taken, self._reports = self._reports, []
        return taken

    def scan(self) -> list[Indication]:
        place_of, down = self._layout.place_of, self._down
        return [
            *(
                Indication(IndicationKind.LINK, place, State.OFF if place in down else State.ON)
                for place in self._layout.interlockings
            ),
            Indication(IndicationKind.PROCESSOR, "", self._processor),
            *(
                Indication(each.lamp, each.element, State.UNKNOWN) if place_of[each.element] in down else each
                for each in self._truth()
            ),
        ]

    def reaches(self, element: str) -> bool:
        return self._layout.place_of.get(element) not in self._down

    def link_of(self, place: str) -> str:
        """The controlled place through which a place's depot is heard: itself, unless it is a halt."""
        if place in self._layout.interlockings:
            return place
        return next(line.place for line in self._layout.lines.values() if place in line.places)

    def announce(self, report: Offer | Cancellation) -> None:
        if isinstance(report, Cancellation) or not self._down or self.link_of(report.place) not in self._down:
            self._reports.append(report)

    def send(self, indications: Iterable[Indication]) -> None:
        if not (self._down or self._losing or self._late_s or self._queues or self._flickers):
            self._reports += indications
            return
        for indication in indications:
            element = indication.element
            if indication.lamp is IndicationKind.TRACK and element in self._flickers:
                self._circuits[element] = indication.state
                if element in self._inverted:
                    indication = Indication(IndicationKind.TRACK, element, _OPPOSITE[indication.state])
            place = self._layout.place_of[element]
            if place in self._down or place in self._losing or element in self._losing:
                continue
            if place in self._late_s or place in self._queues:
                queue = self._queues.setdefault(place, deque())
                due_s = max(
                    self._agenda.now_s + self._late_s.get(place, 0.0), queue[-1][0] if queue else self._agenda.now_s
                )
                queue.append((due_s, self._agenda.at(due_s, partial(self._deliver, place, indication))))
            else:
                self._reports.append(indication)

    def _deliver(self, place: str, indication: Indication) -> None:
        self._reports.append(indication)
        self._queues[place].popleft()
        if not self._queues[place]:
            del self._queues[place]

    def set_link(self, place: str, up: bool) -> bool:
        """Returns whether the link has just recovered."""
        if up != (place in self._down):
            return False
        self._reports.append(Indication(IndicationKind.LINK, place, State.ON if up else State.OFF))
        if up:
            self._down.remove(place)
            self._rescan(place)
        else:
            self._down.add(place)
            for _, ticket in self._queues.pop(place, ()):
                self._agenda.drop(ticket)
        return up

    def set_processor(self, up: bool) -> None:
        state = State.ON if up else State.OFF
        if state is not self._processor:
            self._processor = state
            self._reports.append(Indication(IndicationKind.PROCESSOR, "", state))

    def set_losing(self, target: str, losing: bool) -> None:
        if losing:
            self._losing.add(target)
        elif target in self._losing:
            self._losing.remove(target)
            self._rescan(target)

    def set_late(self, place: str, late_s: float) -> None:
        if late_s > 0:
            self._late_s[place] = late_s
        else:
            self._late_s.pop(place, None)

    def set_flicker(self, circuit: str, period_s: float | None, state: State) -> None:
        """`state` is the circuit's true one, and no period ends the flicker."""
        self._agenda.drop(self._flickers.pop(circuit, 0))
        self._circuits[circuit] = state
        was_inverted = circuit in self._inverted
        self._inverted.discard(circuit)
        if period_s is not None:
            self._flip(circuit, max(period_s, SHORTEST_FLICKER_S))
        elif was_inverted:
            self.send([Indication(IndicationKind.TRACK, circuit, state)])

    def _flip(self, circuit: str, period_s: float) -> None:
        self._inverted ^= {circuit}
        self._flickers[circuit] = self._agenda.at(self._agenda.now_s + period_s, partial(self._flip, circuit, period_s))
        self.send([Indication(IndicationKind.TRACK, circuit, self._circuits[circuit])])

    def _rescan(self, target: str) -> None:
        place_of = self._layout.place_of
        self.send([each for each in self._truth() if target in (each.element, place_of[each.element])])
