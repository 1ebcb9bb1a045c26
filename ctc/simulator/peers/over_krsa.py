"""Stands in for a `Simulator`, with a KRSA line between the centre and each place, on the simulated clock."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from math import inf, nextafter

from ctc.layout.layout import Layout
from ctc.model.messages import Control, Indication, IndicationKind, Order, Report, State
from ctc.model.scenario import Incident
from ctc.model.train import Train
from ctc.protocols.ends import End, LinkHealth
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.centre_end import KrsaCentre
from ctc.protocols.krsa.frames import Frame, codec_for
from ctc.protocols.krsa.settings import DEFAULTS
from ctc.protocols.krsa.station_end import KrsaStation
from ctc.protocols.traffic import Tap
from ctc.simulator.peers.noise import QUIET, BitErrors, Noise
from ctc.simulator.simulator import Simulator

IDLE_POLL_BITS = 8 * sum(len(codec_for(DEFAULTS).encode(Frame(1, message))) for message in (m.POLL, m.ACK))


class SerialLine:
    """Bytes cross it at once, so the delay is that of waiting for a poll.

    Call `catch_up` before giving either end anything, and `run` afterwards and at `due_s`. A poll goes before whatever
    else happens at the same instant, whether it is skipped or not, and a poll that noise will spoil is never skipped.
    """

    def __init__(self, layout: Layout, place: str, noise: Noise, skip_idle: bool, tap: Tap | None) -> None:
        self.centre, self.station = KrsaCentre(layout, place), KrsaStation(layout, place)
        self.errors = BitErrors(noise, place)
        self.whole = True
        self.due_s = inf
        self._place, self._skip_idle, self._tap = place, skip_idle, tap
        self._skipping = False

    def catch_up(self, now_s: float) -> None:
        if self._skipping:
            self._skipping = False
            skipped = self.centre.skip_to(nextafter(now_s, inf))
            self.station.skip(skipped)
            self.errors.clean_bits -= IDLE_POLL_BITS * sum(each.polls for each in skipped)
        elif self.due_s <= now_s:
            self._exchange(now_s)
        self.due_s = inf

    def run(self, now_s: float) -> None:
        self._exchange(now_s)
        centre, station, clean_bits = self.centre, self.station, self.errors.clean_bits
        self.due_s = min(centre.next_due_s(), station.next_due_s())
        clean = self.whole and clean_bits >= IDLE_POLL_BITS
        self._skipping = self._skip_idle and clean and station.idle and centre.idle
        if self._skipping:  # Until just after the last poll that is sure to be clean.
            self.due_s += (clean_bits // IDLE_POLL_BITS - 0.5) * DEFAULTS.period_s if clean_bits < inf else inf

    def _exchange(self, now_s: float) -> None:
        centre, station = self.centre, self.station
        while True:
            if request := centre.bytes_to_send(now_s):
                self._carry(request, station, now_s)
            if not (reply := station.bytes_to_send(now_s)):
                return
            self._carry(reply, centre, now_s)

    def _carry(self, data: bytes, to: End, now_s: float) -> None:
        if self.whole:
            data = self.errors.spoil(data)
            if self._tap:
                self._tap(now_s, "krsa", self._place, to is self.centre, data)
            to.receive(data, now_s)


class KrsaSimulator(Simulator):
    """Every control and indication crosses a `SerialLine` as bytes. A link incident cuts the line."""

    def __init__(
        self,
        layout: Layout,
        trains: Iterable[Train],
        incidents: Iterable[Incident] = (),
        noise: Noise = QUIET,
        tap: Tap | None = None,
        *,
        skip_idle: bool = True,
    ) -> None:
        super().__init__(layout, trains, incidents)
        self.lines = {place: SerialLine(layout, place, noise, skip_idle, tap) for place in layout.interlockings}
        self._line_of = {element: self.lines[at] for element, at in layout.place_of.items() if at in self.lines}
        self._reports: list[Report] = []
        self._shown = {(IndicationKind.LINK, place): State.OFF for place in self.lines} | {
            (IndicationKind.PROCESSOR, ""): State.ON
        }
        self._busy: dict[SerialLine, None] = {}
        self._booked: dict[SerialLine, tuple[float, int]] = {}
        for indication in self.interlocking.scan():
            self._line_of[indication.element].station.report(indication, 0.0)
        for number, line in enumerate(self.lines.values()):
            # Real lines are not polled in step.
            start_s = -DEFAULTS.period_s * number / len(self.lines)
            line.station.connected(start_s)
            line.centre.connected(start_s)
            self._run(line, start_s)
        self._reports.clear()  # As with any simulator, the state at the start is had from `scan`.

    def scan(self) -> list[Indication]:
        shown, place_of = self._shown, self.layout.place_of
        return [
            Indication(lamp, element, state)
            for (lamp, element), state in shown.items()
            if lamp in (IndicationKind.LINK, IndicationKind.PROCESSOR)
            or shown[IndicationKind.LINK, place_of[element]] is State.ON
        ]

    def take_reports(self) -> list[Report]:
        taken, self._reports = self._reports, []
        return taken

    def receive(self, order: Order, now_s: float) -> None:
        if not isinstance(order, Control):
            super().receive(order, now_s)
            return
        self.advance(now_s)
        if line := self._line_of.get(order.element):
            self._wake(line)
            with suppress(ValueError):  # A control that makes no sense gets no answer.
                line.centre.control(order, self.now_s)
            self._settle()

    def set_room_fault(self, place: str, fault: IndicationKind, on: bool) -> None:
        """Starts or ends one of `ROOM_FAULTS` at a station. The interlocking knows nothing of it."""
        self._wake(line := self.lines[place])
        line.station.report(Indication(fault, place, State.ON if on else State.OFF), self.now_s)
        self._settle()

    def health(self) -> list[LinkHealth]:
        for line in self.lines.values():
            self._wake(line)
        self._settle()
        return [health for line in self.lines.values() for health in line.centre.health()]

    def _settle(self) -> None:
        now_s, busy = self.now_s, self._busy
        while True:
            super()._settle()
            for report in self._transmission.take():
                if not isinstance(report, Indication):
                    self._reports.append(report)
                elif report.lamp is IndicationKind.PROCESSOR:
                    self._show([report])
                else:
                    self._wake(line := self._line_of[report.element])
                    if report.lamp is IndicationKind.LINK:
                        line.whole = report.state is State.ON
                    line.station.report(report, now_s)
            if not busy:
                return
            line = next(iter(busy))
            del busy[line]
            self._run(line, now_s)

    def _wake(self, line: SerialLine) -> None:
        if line not in self._busy:
            self._busy[line] = None
            line.catch_up(self.now_s)

    def _run(self, line: SerialLine, now_s: float) -> None:
        line.run(now_s)
        for control in line.station.take_controls():
            self.interlocking.control(control, now_s)
        self._show(line.centre.take_indications())
        booked_s, ticket = self._booked.get(line, (inf, 0))
        if line.due_s != booked_s:
            self._agenda.drop(ticket)
            ticket = self._agenda.at(line.due_s, partial(self._wake, line)) if line.due_s < inf else 0
            self._booked[line] = line.due_s, ticket

    def _show(self, indications: list[Indication]) -> None:
        self._reports += indications
        for indication in indications:
            self._shown[indication.lamp, indication.element] = indication.state
