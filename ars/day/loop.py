"""Joins a centre to a field. Everything that goes into the centre or comes out of it passes here."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import inf

from ars.centre import Centre
from ars.day.publisher import Publisher
from ars.desk.commands import Answer, Caller, Command, SimulatorCommand
from ars.desk.views import TrainDetail, Update
from ars.handlers.dispatch import carry_out
from ctc.model.field import Field
from ctc.model.messages import Order, Report


class Observer:
    """Is told what passes through a loop, in order."""

    def received(self, reports: Sequence[Report], now_s: float) -> None:
        """The centre has taken in these reports, which may be none, and done all that was due."""

    def instructed(self, command: Command | SimulatorCommand, caller: Caller, answer: Answer, now_s: float) -> None:
        """A command has gone straight to a simulated field, or been turned away. The centre knows nothing of it."""

    def commanded(self, command: Command, caller: Caller, answer: Answer, now_s: float) -> None:
        """Neither the answer nor any order that follows from the command has gone out yet."""

    def sending(self, orders: Sequence[Order], now_s: float) -> None:
        """These orders go to the field when this returns. If it raises, they do not."""

    def settled(self, now_s: float) -> None:
        """Neither the centre nor the field has more to say at this moment. A command is answered after this."""

    def shown(self, update: Update) -> None:
        """What has changed for the desks since the loop last published."""

    def trains_on(self, day: int) -> Mapping[str, TrainDetail]:
        """What it can tell of one of the centre's days, which the centre itself may not hold. The first day is 0."""
        return {}


class Loop:
    """`is_settled` is false during an event, and so for good after one that raised."""

    def __init__(self, centre: Centre, field: Field, now_s: float) -> None:
        self.centre, self.field, self.now_s = centre, field, now_s
        self.layout = centre.traffic.layout
        self.publisher = Publisher(centre)
        self.observers: list[Observer] = []
        self.is_settled = True
        self._started = False

    def run_until(self, time_s: float) -> None:
        self._start()
        field, centre = self.field, self.centre
        while (next_s := min(field.next_event_s(), due_s := centre.next_due_s())) <= time_s and next_s < inf:
            self.now_s = max(self.now_s, next_s)
            field.advance(self.now_s)
            if (reports := field.take_reports()) or due_s <= self.now_s:
                self._receive(reports)
                self.exchange()
        self.now_s = max(self.now_s, time_s)
        centre.traffic.advance(self.now_s)

    def publish(self) -> None:
        update = self.publisher.changes()
        for observer in self.observers:
            observer.shown(update)

    def command(self, command: Command, caller: Caller) -> Answer:
        self._start()
        self.is_settled = False
        answer = carry_out(self.centre, command, self.now_s)
        for observer in self.observers:
            observer.commanded(command, caller, answer, self.now_s)
        self.exchange()
        return answer

    def exchange(self) -> None:
        """Carry orders and reports back and forth until both sides have nothing more to say at this moment."""
        while True:
            if orders := self.centre.take_orders():
                for observer in self.observers:
                    observer.sending(orders, self.now_s)
                for order in orders:
                    self.field.receive(order, self.now_s)
            if not (reports := self.field.take_reports()):
                break
            self._receive(reports)
        self.is_settled = True
        for observer in self.observers:
            observer.settled(self.now_s)

    def _start(self) -> None:
        """The first scan waits until now, so that observers which are added after the loop is made see it too."""
        if not self._started:
            self._started = True
            self._receive(self.field.scan())
            self.exchange()

    def _receive(self, reports: Sequence[Report]) -> None:
        self.is_settled = False
        self.centre.receive(reports, self.now_s)
        for observer in self.observers:
            observer.received(reports, self.now_s)
