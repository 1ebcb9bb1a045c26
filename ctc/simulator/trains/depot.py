"""Offers trains, puts them on the railway, passes on the centre's instructions, and takes them off again."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial

from msgspec.structs import replace

from ctc.layout.elements import Line, Segment, Track
from ctc.layout.road import leads_to, starting_blocks
from ctc.model.messages import OFFER_LEAD_S, Admit, Cancellation, Form, Offer
from ctc.model.performance import Conduct
from ctc.model.situation import DepotTrain
from ctc.model.train import Train, lead_s
from ctc.simulator.equipment.lineside import Lineside
from ctc.simulator.path import Path
from ctc.simulator.trains.driver import Driver
from ctc.simulator.trains.journey import Journey, can_be_run

EARLY_S = 5  # An admission that comes this much too soon is kept.


class Depot:
    def __init__(self, lineside: Lineside, report: Callable[[Offer | Cancellation], None]) -> None:
        self._lineside, self._report = lineside, report
        self._layout, self._agenda = lineside.layout, lineside.agenda
        self.journeys: dict[str, Journey] = {}
        self.earlier: list[Journey] = []
        self.drivers: dict[str, Driver] = {}
        self.watchers: dict[str, list[Driver]] = defaultdict(list)
        self.finished: list[str] = []
        self.cancelled: list[str] = []
        self._waiting: dict[str, int] = {}  # Trains that have yet to start, each with the ticket of its offer.
        self._offered: dict[str, Offer] = {}
        self.forms: dict[str, str] = {}
        self._conduct: Conduct | None = None

    def drive_by(self, conduct: Conduct) -> None:
        self._conduct = conduct
        for journey in self.journeys.values():
            journey.conduct = conduct

    def enrol(self, trains: Iterable[Train]) -> None:
        for train in trains:
            self.journeys[train.number] = Journey(train, self._conduct)
            self._waiting[train.number] = 0

    def recall(self, noted: DepotTrain) -> None:
        """Takes up a train of an earlier simulation. One that was running has still to be put back."""
        self.journeys[noted.number] = journey = Journey(noted.train, self._conduct)
        journey.curtailed = noted.curtailed or noted.state == "finished"
        if noted.state == "waiting":
            self._waiting[noted.number] = 0
        elif noted.state != "running":
            (self.finished if noted.state == "finished" else self.cancelled).append(noted.number)
        if noted.forms:
            self.forms[noted.number] = noted.forms

    def put_back(self, journey: Journey, path: Path, rest_m: float, standing: bool) -> None:
        stock, where = journey.train.train_class, (rest_m, standing)
        self.drivers[journey.train.number] = Driver(
            journey, stock, path, self._lineside, self.watchers, self._ended, where
        )

    def unfinished(self) -> list[str]:
        return [number for number in self.journeys if number in self._waiting or number in self.drivers]

    @property
    def all_finished(self) -> bool:
        return not (self._waiting or self.drivers)

    def open_offers(self) -> list[Offer]:
        return list(self._offered.values())

    def reconsider(self, number: str) -> None:
        """Something about a train has changed: its calls, its delays, or whether it can move."""
        if driver := self.drivers.get(number):
            driver.think()
        elif number in self._waiting and number not in self._offered:
            offer_s = self.journeys[number].ready_at_origin_s() - OFFER_LEAD_S
            self._waiting[number] = self._agenda.at(
                offer_s, partial(self._offer, number), replacing=self._waiting[number]
            )

    def _offer(self, number: str) -> None:
        if number not in self.forms.values():
            self._offered[number] = offer = Offer(number, self.journeys[number].train.calls[0].place)
            self._report(offer)

    def admit(self, order: Admit) -> None:
        segment = self._layout.segments.get(order.segment)
        if order.train not in self._offered or segment is None:
            return
        journey = self.journeys[order.train]
        if not self._leads_on(journey.train, segment, order.forward):
            return
        stock, lead = journey.train.train_class, lead_s(self._layout.railway, journey.train)
        if lead < OFFER_LEAD_S and (due_s := journey.ready_at_origin_s() - lead) > self._agenda.now_s:
            if due_s < self._agenda.now_s + EARLY_S:
                self._agenda.at(due_s, partial(self.admit, order))
            return
        blocks, origin = order.blocks, journey.train.calls[0].place
        if blocks and isinstance(segment, Line):
            blocks = max(blocks, starting_blocks(self._layout, segment, order.forward, origin, stock.length_m).stop)
        if self._lineside.interlocking.admit(segment.id, order.forward, self._agenda.now_s, blocks):
            return
        self._stop_waiting(order.train)
        path = Path(self._layout, stock.length_m, segment, order.forward)
        self.drivers[order.train] = driver = Driver(journey, stock, path, self._lineside, self.watchers, self._ended)
        driver.think()

    def _leads_on(self, train: Train, segment: Segment, forward: bool) -> bool:
        """Whether a train there would be at its origin, and facing its second call."""
        return leads_to(self._layout, segment, forward, train.calls[0].place, train.calls[1].place)

    def instruct(self, train: Train) -> None:
        number = train.number
        journey = self.journeys.get(number)
        if driver := self.drivers.get(number):
            if not train.calls and driver.at_origin:
                train = replace(train, calls=driver.journey.train.calls[:1])
            if can_be_run(self._layout, train) and driver.journey.fits(train):
                driver.journey.follow(train)
                driver.think()
        elif len(train.calls) < 2:
            self._withdraw(number)
        elif can_be_run(self._layout, train) and self._lineside.interlocking.approaches.cover(train.train_class):
            if journey is None or (number not in self._waiting and train.start_s > journey.train.finish_s):
                self._make_way(number)
                self.enrol([train])
                self.reconsider(number)
            elif not journey.visits and not journey.curtailed:
                self._rebook(journey, train)

    def _make_way(self, number: str) -> None:
        """The number runs again on a later day."""
        if journey := self.journeys.pop(number, None):
            self.earlier.append(journey)
        if number in self.cancelled:
            self.cancelled.remove(number)

    def _rebook(self, journey: Journey, train: Train) -> None:
        if train.number in self.cancelled:
            self.cancelled.remove(train.number)
        self._stop_waiting(train.number)
        self._waiting[train.number] = 0
        journey.follow(train)
        self.reconsider(train.number)

    def cancel(self, number: str, *, silently: bool) -> None:
        self.journeys[number].curtailed = True
        if self._withdraw(number) and not silently:
            self._report(Cancellation(number))
        self.reconsider(number)

    def _withdraw(self, number: str) -> bool:
        if number not in self._waiting:
            return False
        self._stop_waiting(number)
        self.cancelled.append(number)
        self._drop_form(number)
        return True

    def _stop_waiting(self, number: str) -> None:
        self._agenda.drop(self._waiting.pop(number, 0))
        self._offered.pop(number, None)

    def form(self, order: Form) -> None:
        """The centre cannot see a train come to rest, so an order that comes early is kept until it does."""
        if not order.next_train:
            self._drop_form(order.train)
        if order.next_train not in self._waiting or order.next_train in self.forms.values():
            return
        if order.train not in self.drivers and order.train not in self._waiting:
            return
        later: str | None = order.next_train
        while later is not None:
            if later == order.train:
                return  # Each would wait for the other's vehicles.
            later = self.forms.get(later)
        if self.journeys[order.train].train.calls[-1].place == self.journeys[order.next_train].train.calls[0].place:
            self._drop_form(order.train)
            self.forms[order.train] = order.next_train
            self.reconsider(order.train)

    def _drop_form(self, number: str) -> None:
        """The train that this one was to form comes from the depot after all."""
        if next_train := self.forms.pop(number, None):
            self.reconsider(next_train)

    def _ended(self, driver: Driver) -> None:
        number = driver.number
        following = self.forms.get(number, "")
        forward = self._way_on(driver, self.journeys[following].train) if following in self._waiting else None
        if forward is not None:
            del self.forms[number]
            self._stop_waiting(following)
            self.finished.append(number)
            self.drivers[following] = self.drivers.pop(number)
            driver.become(self.journeys[following], forward)
            driver.think()
        else:
            driver.wait_to_be_taken_off(partial(self._take_off, number))

    def _way_on(self, driver: Driver, train: Train) -> bool | None:
        """The direction in which a set would leave as a train, if it can from where it stands."""
        visit = driver.journey.visits[-1]
        turns = isinstance(visit.segment, Track) and driver.path.head == 0
        ways = (True, False) if turns else (driver.path.pieces[driver.path.head].forward,)
        if visit.place != train.calls[0].place or visit.segment is None or visit.boundary:
            return None
        return next((way for way in ways if self._leads_on(train, visit.segment, way)), None)

    def _take_off(self, number: str) -> None:
        self.drivers.pop(number).take_off()
        self.finished.append(number)
        self._drop_form(number)
