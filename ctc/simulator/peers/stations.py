"""The simulator as a process of its own: stations and a depot behind real streams, on the wall clock."""

from __future__ import annotations

import hashlib
import time
from collections.abc import Awaitable, Callable, Sequence
from math import inf

import msgspec

from ctc.layout.stored import to_stored, to_version_1
from ctc.model.messages import Cancellation, Indication, IndicationKind, Offer, Order, Report, State
from ctc.model.scenario import Incident
from ctc.model.train import Train
from ctc.protocols.fieldbus.bus import Bus, Timer
from ctc.protocols.fieldbus.clock import Clock
from ctc.protocols.fieldbus.field_file import FieldPlan
from ctc.protocols.fieldbus.links.depot import DepotAtField
from ctc.protocols.fieldbus.links.link import FieldLink, Setup
from ctc.protocols.fieldbus.links.mss_entries import CollectingEntry
from ctc.protocols.fieldbus.links.ocs import OcsEntry
from ctc.protocols.ocs.objects import Contact, Reading
from ctc.protocols.ocs.site import Site
from ctc.protocols.ocs.units import Kind
from ctc.protocols.otc.settings import Settings
from ctc.protocols.traffic import Monitor, Tap
from ctc.simulator.peers.bare import BareSimulator
from ctc.simulator.peers.maintenance import SimulatedPeers
from ctc.simulator.peers.radio import SimulatedRadios, is_simulated
from ctc.simulator.peers.state_file import FORMAT, VERSION, Beginning, Memory


def beginning(
    plan: FieldPlan, trains: Sequence[Train], incidents: Sequence[Incident], began_s: float, speed: float
) -> Beginning:
    """For a day that begins now."""
    # A state file that an earlier release began must still be known as this railway's.
    layout = to_version_1(plan.layout) or to_stored(plan.layout)
    on_ocs = [entry.places for entry in plan.all(OcsEntry)]
    plant = [list(group.values()) for group in (layout.routes, layout.lines, layout.tracks, layout.points)]
    inputs = msgspec.json.encode((plant, on_ocs, trains, incidents), order="deterministic")
    return Beginning(FORMAT, VERSION, hashlib.sha256(inputs).hexdigest(), began_s, time.time(), speed)


class _Simulator(BareSimulator):
    def standing(self) -> list[Offer | Cancellation]:
        """Offers from a place whose link is cut are not heard."""
        link_of, reaches = self._transmission.link_of, self._transmission.reaches
        return [offer for offer in self._depot.open_offers() if reaches(link_of(offer.place))]


class Stations:
    """It runs the trains that start at or after the beginning. With a `memory`, it first lives through all that again.

    The clock has run on while it was down, and so have the trains, as far as their signals allowed.
    """

    def __init__(
        self,
        plan: FieldPlan,
        trains: Sequence[Train],
        incidents: Sequence[Incident],
        began: Beginning,
        memory: Memory | None = None,
        tap: Tap | None = None,
    ) -> None:
        layout, past = plan.layout, memory.inputs if memory else []
        self._layout, self._memory = layout, memory
        self.trains = [train for train in trains if train.start_s >= began.began_s]
        site = next((entry.site(layout) for entry in plan.all(OcsEntry)), Site(layout, ()))
        self.simulator = _Simulator(site, self.trains, incidents)
        time_s = began.began_s + max(0.0, time.time() - began.unix_s) * began.speed
        self.clock = Clock(max(time_s, past[-1][0]) if past else time_s, began.speed)
        setup = Setup(layout, (), self.clock, began.began_s)
        self.links = [link for entry in plan.entries if (link := entry.at_field(setup))]
        self.links += (SimulatedPeers(entry, setup, self.simulator) for entry in plan.all(CollectingEntry))
        for radio in filter(is_simulated, plan.all(Settings)):
            self.links.append(SimulatedRadios(radio, self.simulator, [train.number for train in trains]))
        self._link_at = {place: link for link in self.links for place in link.places}
        self._depot = next((link for link in self.links if isinstance(link, DepotAtField)), None)
        self._objects = next((self._link_at[place] for place in site.units_at), None)
        self._cancellations: list[Cancellation] = []
        if self._depot:
            self._depot.end.standing = lambda: [*self._cancellations, *self.simulator.standing()]
        self._bus = Bus(self.links, self._collect, Monitor(self.clock.now_s, tap, decodes=False), at_centre=False)
        self._timer = Timer(self._move_on)
        self.on_change: Callable[[], None] = lambda: None

        for indication in self.simulator.scan():
            self._pass_on(indication)
        for given_s, order in past:
            self._obey(order, given_s)
            self._take_news()
        if past:
            self._lose_power(site)

    async def run(self, until: Awaitable[object]) -> None:
        """Raises `UnsafeEvent`."""
        self._timer.set(0.0)
        try:
            await self._bus.run(until)
        finally:
            self._timer.set(inf)

    def _lose_power(self, site: Site) -> None:
        """The object controllers have started again, with every output off."""
        for each in site.objects.values():
            if each.kind is Kind.OUTPUT and (
                each.subject is IndicationKind.SIGNAL or isinstance(each.subject, Contact)
            ):
                off = State.STOP if each.subject is IndicationKind.SIGNAL else State.OFF
                self._give(Reading(each.subject, each.element, off))

    def _collect(self, link: FieldLink) -> None:
        if orders := link.take():
            for order in orders:
                self._give(order)
            self._move_on()

    def _give(self, order: Order | Reading) -> None:
        now_s = self.clock.now_s()
        if self._memory:
            self._memory.keep(now_s, order)
        self._obey(order, now_s)

    def _obey(self, order: Order | Reading, now_s: float) -> None:
        if isinstance(order, Reading):
            self.simulator.obey([order], now_s)
        else:
            self.simulator.receive(order, now_s)

    def _move_on(self) -> None:
        self.simulator.advance(self.clock.now_s())
        for link in self._take_news():
            self._bus.wake(link)
        self._timer.set(time.monotonic() + (self.simulator.next_event_s() - self.clock.now_s()) / self.clock.speed)
        self.on_change()

    def _take_news(self) -> list[FieldLink]:
        """Gives the links that have been told something."""
        news = *self.simulator.take_reports(), *self.simulator.take_readings()
        return [link for link in dict.fromkeys(map(self._pass_on, news)) if link]

    def _pass_on(self, news: Report | Reading) -> FieldLink | None:
        link: FieldLink | None = self._depot
        if isinstance(news, Cancellation):
            self._cancellations.append(news)
        elif isinstance(news, Indication | Reading):
            subject = news.lamp if isinstance(news, Indication) else news.subject
            link = self._link_at.get(self._layout.place_of.get(news.element, ""))
            if subject is IndicationKind.LINK:
                for plug in link.plugs_of(news.element) if link else ():
                    self._bus.set_cut(plug, news.state is State.OFF)
            elif isinstance(news, Reading):  # A block interface also reports elements that belong to its neighbour.
                link = self._objects
        if link:
            link.give(news, time.monotonic())
        return link
