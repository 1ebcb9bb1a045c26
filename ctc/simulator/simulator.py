"""The whole field: interlocking, equipment and trains. It jumps from event to event."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from ctc.base.refusal import Refusal
from ctc.interlocking.interlocking import Interlocking
from ctc.layout.layout import Layout
from ctc.model.messages import OFFER_LEAD_S, Admit, Control, Indication, IndicationKind, Instruct, Order, Report
from ctc.model.performance import Conduct
from ctc.model.scenario import Incident
from ctc.model.situation import Situation
from ctc.model.train import Train
from ctc.simulator.agenda import Agenda
from ctc.simulator.equipment.lineside import Lineside
from ctc.simulator.equipment.occupations import Occupation, Occupations
from ctc.simulator.equipment.patrol import Patrol
from ctc.simulator.equipment.transmission import Transmission
from ctc.simulator.incidents import Incidents
from ctc.simulator.resuming import resume, situation_of
from ctc.simulator.trains.depot import Depot
from ctc.simulator.trains.journey import Movement

__all__ = ["Movement", "Occupation", "Simulator"]


class Simulator:
    """Time starts at 0, or at the first offer if that is earlier. Whatever takes `now_s` first runs up to then.

    `interlocking` stands in for the stations' own, where the equipment is worked from elsewhere.
    """

    def __init__(
        self,
        layout: Layout,
        trains: Iterable[Train],
        incidents: Iterable[Incident] = (),
        *,
        interlocking: Interlocking | None = None,
    ) -> None:
        trains = tuple(trains)
        self.layout = layout
        self.interlocking = interlocking or Interlocking(layout, (train.train_class for train in trains))
        self._agenda = Agenda(min([0.0, *(train.start_s - OFFER_LEAD_S for train in trains)]))
        self.lineside = Lineside(self.interlocking, self._agenda)
        self._patrol = Patrol(self.lineside, self.interlocking)
        self._transmission = Transmission(layout, self._agenda, self.interlocking.scan)
        self._depot = Depot(self.lineside, self._transmission.announce)
        self._incidents = Incidents(self.lineside, self._depot, self._transmission, self._set_cable)
        self._depot.enrol(trains)
        # Incidents are booked before offers, so that one which starts at the moment of an offer affects it.
        for incident in incidents:
            self._incidents.book(incident)
        for train in trains:
            self._depot.reconsider(train.number)

    @property
    def now_s(self) -> float:
        return self._agenda.now_s

    def drive_by(self, conduct: Conduct) -> None:
        """From now on, trains run and dwell as this says."""
        self._depot.drive_by(conduct)

    def _set_cable(self, place: str, whole: bool) -> None:
        """Only a ring has a cable that can be cut without losing the place."""

    def scan(self) -> list[Indication]:
        """Every lamp of every element. Those of a place whose link is down are UNKNOWN."""
        return self._transmission.scan()

    def take_reports(self) -> list[Report]:
        return self._transmission.take()

    def next_event_s(self) -> float:
        return min(self._agenda.next_s(), self.interlocking.next_event_s())

    @property
    def has_more_to_come(self) -> bool:
        """Whether anything would yet happen with no order from the centre: a move, an offer or a repair."""
        return self._agenda.next_s() < inf

    def advance(self, to_s: float) -> None:
        """Runs all events up to and including that time."""
        agenda, interlocking = self._agenda, self.interlocking
        while True:
            event_s, timer_s = agenda.next_s(), interlocking.next_event_s()
            if event_s <= timer_s and event_s <= to_s and event_s < inf:
                agenda.run_next()
            elif timer_s <= to_s and timer_s < inf:
                agenda.now_s = timer_s
                interlocking.advance(timer_s)
            else:
                break
            self._settle()
        if agenda.now_s < to_s < inf:
            agenda.now_s = float(to_s)

    def receive(self, order: Order, now_s: float) -> None:
        """An order that is refused, or makes no sense, gets no answer. `Instruct` and `Form` need no link."""
        self.advance(now_s)
        if isinstance(order, Control):
            if self._transmission.reaches(order.element):
                self.interlocking.control(order, self.now_s)
        elif isinstance(order, Admit):
            if self._transmission.reaches(order.segment):
                self._depot.admit(order)
        elif isinstance(order, Instruct):
            self._depot.instruct(order.train)
        else:
            self._depot.form(order)
        self._settle()

    def work_locally(self, control: Control, now_s: float) -> Refusal | None:
        """A control from a station's own panel."""
        self.advance(now_s)
        refusal = self.interlocking.control(control, self.now_s, local=True)
        self._settle()
        return refusal

    def inject(self, incident: Incident, now_s: float) -> None:
        self.advance(now_s)
        self._incidents.book(incident)
        self.advance(self.now_s)

    def repair(self, incident: Incident, now_s: float) -> None:
        """Ends one of `incidents`, or takes it back if it has not begun. A cancelled train stays cancelled."""
        self.advance(now_s)
        self._incidents.repair(incident)
        self._settle()

    @property
    def incidents(self) -> tuple[Incident, ...]:
        return self._incidents.present_and_future()

    def situation(self) -> Situation:
        return situation_of(self.lineside, self._depot, self._incidents)

    def resume(self, situation: Situation, now_s: float) -> list[str]:
        """Goes on from another's situation, if it has no trains yet. Returns those that there was no place for."""

        def advance(to_s: float) -> None:
            self._settle()
            self.advance(to_s)

        gone = resume(situation, now_s, self.lineside, self._depot, self._incidents, advance)
        self._settle()
        # The first scan tells all that these would.
        for report in self._transmission.take():
            if not isinstance(report, Indication):
                self._transmission.announce(report)
        return gone

    def note_occupations(self) -> list[Occupation]:
        """Call it before any train runs. The list grows as they do."""
        self.lineside.occupations = Occupations(self.layout)
        return self.lineside.occupations.rows

    def movements(self) -> list[Movement]:
        journeys = (*self._depot.earlier, *self._depot.journeys.values())
        return [movement for journey in journeys for movement in journey.movements()]

    @property
    def finished_count(self) -> int:
        """Trains that have run and been taken off, or have formed another."""
        return len(self._depot.finished)

    @property
    def cancelled(self) -> tuple[str, ...]:
        """Trains that will never start."""
        return tuple(self._depot.cancelled)

    def cut_short(self) -> list[str]:
        """Finished trains that did not make all their calls."""
        journeys = (self._depot.journeys[number] for number in self._depot.finished)
        return [journey.train.number for journey in journeys if journey.visits and not journey.complete]

    def unfinished(self) -> list[str]:
        """Trains that are running, or have yet to."""
        return self._depot.unfinished()

    @property
    def all_finished(self) -> bool:
        return self._depot.all_finished

    def whereabouts(self) -> dict[str, tuple[str, ...]]:
        """The circuits under each train, from its tail to its head."""
        return {number: driver.circuits for number, driver in self._depot.drivers.items()}

    def speed_kmh(self, train: str, now_s: float) -> float | None:
        """None unless it is on the railway."""
        driver = self._depot.drivers.get(train)
        return driver.speed_kmh(now_s) if driver else None

    def _settle(self) -> None:
        """Carries what the interlocking has just done to the point machines, the centre and the drivers."""
        for points, lie in self.interlocking.take_drives():
            self.lineside.drive(points, lie)
        if indications := self.interlocking.take_indications():
            if self.interlocking.relays.held:
                self._patrol.call_out()
            self._transmission.send(indications)
            watchers, signal = self._depot.watchers, IndicationKind.SIGNAL
            for indication in indications:
                if indication.lamp is signal and (drivers := watchers.get(indication.element)):
                    for driver in tuple(drivers):
                        driver.think()
