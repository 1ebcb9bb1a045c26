"""The field as real equipment, or as `meetpass field`: a `Field` whose links run on a thread of their own."""

from __future__ import annotations

import asyncio
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from math import inf
from threading import Event, Thread
from time import monotonic
from typing import Self

from msgspec.structs import replace

from ctc.base.text import say
from ctc.model.messages import Admit, Control, Indication, IndicationKind, Order, Report, State
from ctc.model.train import Train
from ctc.protocols.fieldbus.bus import Bus
from ctc.protocols.fieldbus.clock import Clock
from ctc.protocols.fieldbus.depot import Tick
from ctc.protocols.fieldbus.field_file import FieldPlan
from ctc.protocols.fieldbus.links.depot import DepotAtCentre, DepotEntry
from ctc.protocols.fieldbus.links.link import CentreLink, Setup
from ctc.protocols.traffic import LinkView, Monitor, Tap

CLOCK_WAIT_S = 15.0
LINKS_WAIT_S = 3.0
VIEW_S = 0.5
STALE_S = 3.0  # How much of a control's 10 s the centre may use. OCS can need all the rest.


class NoField(Exception):
    """The field that keeps the clock does not answer, or the links have stopped on a fault."""


class RealField:
    """It waits for the field's clock, and then briefly for the links, so that the first scan is a whole one.

    `guard` is asked on the links' thread just before every write, so it must be quick. While it says no, nothing is
    sent and every port is let go. `trains` leaves out those that start before a simulated field began.
    """

    def __init__(
        self,
        plan: FieldPlan,
        trains: Iterable[Train],
        guard: Callable[[], bool] | None = None,
        capture: Tap | None = None,
        links_wait_s: float = LINKS_WAIT_S,
    ) -> None:
        self.layout = layout = plan.layout
        trains = tuple(trains)
        depot = next(iter(plan.all(DepotEntry)), None)
        self.local_clock: Clock | None = None  # Where it is the time of day. A recovery may move it on by whole days.
        if depot and depot.clock:
            tick, heard_s = asyncio.run(_read_clock(depot, Setup(layout, (), Clock(0)), guard))
            self._clock = Clock(tick.time_s + (monotonic() - heard_s) * tick.speed, tick.speed)
            self.trains = tuple(train for train in trains if train.start_s >= tick.began_s)
        else:
            self._clock = self.local_clock = Clock.local()
            self.trains = trains
        self.speed = self._clock.speed
        setup = Setup(layout, tuple({train.train_class: None for train in trains}), self._clock)
        self.links = [entry.at_centre(setup) for entry in plan.entries]
        self._link_at = {place: link for link in self.links for place in link.places}
        self._depot = next((link for link in self.links if isinstance(link, DepotAtCentre)), None)
        self.has_depot = self._depot is not None

        self._inbox: deque[tuple[float, list[Report]]] = deque()
        self._reports: list[Report] = []
        self._lamps: dict[str, dict[tuple[IndicationKind, str], Indication]] = {}  # Of the places that are up.
        self._up: set[str] = set()
        self._news, self._all_up = Event(), Event()
        self._view: LinkView | None = None
        self._fault: Exception | None = None
        self._monitor = Monitor(self.now_s, capture)
        self._bus = Bus(self.links, self._collect, self._monitor, at_centre=True, guard=guard)
        self._loop, self._closed = asyncio.new_event_loop(), asyncio.Event()
        self._thread = Thread(target=self._run, name="field bus", daemon=True)
        self._thread.start()
        self._all_up.wait(links_wait_s)

    def now_s(self) -> float:
        return self._clock.now_s()

    def scan(self) -> list[Indication]:
        self.advance(inf)
        self._reports = [report for report in self._reports if not isinstance(report, Indication)]
        return [
            *(
                Indication(IndicationKind.LINK, at, State.ON if at in self._lamps else State.OFF)
                for at in self.layout.interlockings
            ),
            Indication(IndicationKind.PROCESSOR, "", State.ON),
            *(indication for lamps in self._lamps.values() for indication in lamps.values()),
        ]

    def receive(self, order: Order, now_s: float) -> None:
        self.call(lambda: self._send(order, now_s))

    def advance(self, to_s: float) -> None:
        while self._inbox and self._inbox[0][0] <= to_s:
            reports = self._inbox.popleft()[1]
            self._reports += reports
            for report in reports:
                if isinstance(report, Indication):
                    self._remember(report)

    def take_reports(self) -> list[Report]:
        taken, self._reports = self._reports, []
        return taken

    def next_event_s(self) -> float:
        if self._fault:
            raise NoField(f"the links have stopped: {self._fault!r}") from self._fault
        return self._inbox[0][0] if self._inbox else inf

    def wait(self, timeout_s: float) -> None:
        """Returns early if there is something to report. The time is in real seconds."""
        self._news.clear()
        if not self._inbox and not self._fault:
            self._news.wait(timeout_s)

    def take_view(self) -> LinkView | None:
        """There is a new one twice a second."""
        view, self._view = self._view, None
        if view is None:
            return None
        heard = self._monitor.take_view(())
        return replace(view, frames=heard.frames, notices=heard.notices)

    def call(self, action: Callable[[], None]) -> None:
        """Runs something on the links' thread, which alone may touch them."""
        with suppress(RuntimeError):  # They have stopped.
            self._loop.call_soon_threadsafe(action)

    def tell(self, link: CentreLink, action: Callable[[], None]) -> None:
        """Does something to one of `links`, and then sends whatever that has given it to send."""
        self.call(action)
        self.call(lambda: self._bus.wake(link))

    def close(self) -> None:
        self.call(self._closed.set)
        self._thread.join()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _remember(self, indication: Indication) -> None:
        if indication.lamp is not IndicationKind.LINK:
            if (lamps := self._lamps.get(self.layout.place_of.get(indication.element, ""))) is not None:
                lamps[indication.lamp, indication.element] = indication
        elif indication.state is State.ON:
            self._lamps.setdefault(indication.element, {})
        else:
            self._lamps.pop(indication.element, None)

    # On the links' thread.

    def _run(self) -> None:
        try:
            with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
                runner.run(self._bus.run(self._watch_health()))
        except Exception as error:
            self._fault = error
        self._news.set()
        self._all_up.set()

    async def _watch_health(self) -> None:
        while not self._closed.is_set():
            view = LinkView(tuple(health for link in self.links for health in link.health()))
            for link in self.links:
                view = link.add_to(view)
            self._view = view
            with suppress(TimeoutError):
                await asyncio.wait_for(self._closed.wait(), VIEW_S)

    def _collect(self, link: CentreLink) -> None:
        if reports := list(link.take()):
            self._inbox.append((self.now_s(), reports))
            self._news.set()
            if not self._all_up.is_set():
                self._up.update(health.place for health in link.health() if health.up)
                if len(self._up) == len(self._link_at):
                    self._all_up.set()

    def _send(self, order: Order, given_s: float) -> None:
        if not self._bus.guard():
            return
        now_s, age_s = monotonic(), max(0.0, self.now_s() - given_s) / self.speed
        link: CentreLink | None = self._depot
        if isinstance(order, Control | Admit):
            place = self.layout.place_of.get(order.element if isinstance(order, Control) else order.segment, "")
            if (station := self._link_at.get(place)) is None:
                return
            if age_s > STALE_S:
                cause = say("the centre is too far behind the clock")
                self._monitor.notice(place, say("A control was not sent: {cause}", cause=cause))
                return
            if isinstance(order, Control):
                link = station
            elif link and station.admits(order, now_s):
                self._bus.wake(station)
            else:
                return
        if link:
            link.give(order, now_s, age_s)
            self._bus.wake(link)


async def _read_clock(entry: DepotEntry, setup: Setup, guard: Callable[[], bool] | None) -> tuple[Tick, float]:
    """With the monotonic time at which it came."""
    link = replace(entry, clock=False).at_centre(setup)
    reading: asyncio.Future[tuple[Tick, float]] = asyncio.get_running_loop().create_future()

    def collect(_: object) -> None:
        link.take()
        if link.tick and not reading.done():
            reading.set_result((link.tick, monotonic()))

    bus = Bus([link], collect, Monitor(monotonic, decodes=False), at_centre=True, guard=guard)
    try:
        await bus.run(asyncio.wait_for(reading, CLOCK_WAIT_S))
    except TimeoutError:
        raise NoField(
            f"The field at {entry.address} keeps the clock, and does not answer. Start `meetpass field` first. "
            "For equipment with no depot link, take [depot] out of the field file."
        ) from None
    return reading.result()
