"""All that the terminals read. The centre is asked once in a round, however many terminals there are."""

from __future__ import annotations

import asyncio
import logging
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable, Hashable, Iterator, Sequence
from datetime import date, datetime, timedelta
from math import inf

from ars.desk.views import Progress, TrainView, Update
from ctc.base.problems import BadInput
from ctc.base.text import DAY_S
from ctc.model.messages import IndicationKind, State
from ctc.model.railway import Area, Place
from ctc.model.train import Train
from timetable.document import trains_of
from ui.server.centre_host import TRAINS_AT_ONCE
from ui.server.context import Context
from ui.web.faults import FaultLog
from ui.web.journeys import Journey, Timing, journey_of
from ui.web.maintenance import Maintenance
from ui.web.notices import Notice, Notices
from ui.web.store import Store
from ui.web.typed import plain

ROUND_S = 2.0  # With a terminal's 2.5 s between requests, this keeps within the 5 s of the specification.
SOON_S = 1800  # Trains that start within this are read in every round, like those that are running.
OTHERS_A_ROUND = 20
IDLE_S = 60  # After this long with no terminal, every train is read again.
PLANS_S = 60
MOST_PLANS = 8
MOST_COPIES = 2000
RETRY_S = 2.0
BY_DISPATCHER = 0  # As the rule of a decision.

_OVER = Progress.FINISHED, Progress.CANCELLED

log = logging.getLogger("meetpass.server")


class Information:
    """It lives on the server's event loop.

    `heads` has the running trains by track circuit. `loaded` says that the stored notices and faults have been read,
    and `store_fault` why the database fails.
    """

    def __init__(self, context: Context) -> None:
        self.context, self.layout = context, context.layout
        self.store = Store(context.database)
        self.notices, self.faults = Notices(self.store, self.is_to_run), FaultLog(self.store, self.moment)
        self.maintenance = Maintenance()
        self.journeys: dict[str, Journey] = {}
        self.running: list[Journey] = []
        self.heads: dict[str, list[Journey]] = {}
        self.now_s = 0
        self.store_fault: str | None = None
        self.area_of = {place: area for area in context.territory.areas.values() for place in area.places}
        for code, segments in self.layout.segments_at.items():
            self.area_of.setdefault(code, self.area_of[segments[0].place])
        self.places_by_area: dict[Area | None, list[Place]] = {}
        for code, place in self.layout.railway.places.items():
            self.places_by_area.setdefault(self.area_of.get(code), []).append(place)
        self._seen: dict[str, TrainView] = {}
        self._first_booked: dict[str, Train] = {}
        self._callers: dict[str, dict[str, None]] = defaultdict(dict)
        self._turnstile = asyncio.Lock()
        self._round: asyncio.Task[None] | None = None
        self._began_s = self._all_read_s = -inf
        self._copies: dict[Hashable, asyncio.Future[bytes]] = {}
        self._plans: dict[date, tuple[float, asyncio.Future[Sequence[Train]]]] = {}
        self.loaded, self._chores = False, asyncio.Event()
        context.hub.listeners.append(self._hear)

    @property
    def first_day(self) -> date:
        """It changes when the server takes up a recording that began on an earlier day."""
        return date.fromisoformat(self.context.date)

    def moment(self, time_s: float) -> datetime:
        return datetime.combine(self.first_day, datetime.min.time()) + timedelta(seconds=int(time_s))

    def day_of(self, view: TrainView) -> date:
        return self.first_day + timedelta(max(0, view.start_s // DAY_S))

    def number_of(self, typed: str) -> str:
        """The train that somebody means by it."""
        known = self.context.picture().trains
        return next((each for each in (typed.strip(), plain(typed).upper()) if each in known), plain(typed))

    def is_to_run(self, number: str, day: date | None) -> bool:
        view = picture.trains.get(number) if (picture := self.context.hub.picture) else None
        return view is not None and self.day_of(view) == day and view.progress not in _OVER

    def calling(self, place: str) -> Iterator[tuple[Journey, int, Timing]]:
        for journey in filter(None, map(self.journeys.get, self._callers[place])):
            for at in journey.visits.get(place, ()):
                yield journey, at, journey.timings[at]

    def messages(self, place: str) -> list[str]:
        notices = self.notices.current(self.moment(self.now_s))
        return [each.text for each in notices if not each.train and each.station in ("", place)]

    def lamp(self, lamp: IndicationKind, element: str) -> State:
        picture = self.context.hub.picture
        return found.state if picture and (found := picture.lamps.get((lamp, element))) else State.UNKNOWN

    async def refresh(self) -> None:
        """Wait until the journeys are no older than a round. Raises `Rejected` while there is no centre."""
        self.context.picture()
        if self._round is None or (self._round.done() and time.monotonic() >= self._began_s + ROUND_S):
            self._began_s = time.monotonic()
            self._round = asyncio.create_task(self._read())
        await asyncio.shield(self._round)

    async def shared(self, key: Hashable, make: Callable[[], Awaitable[bytes]]) -> bytes:
        """One copy in a round for all who ask with this key."""
        await self.refresh()
        if key not in self._copies:
            if len(self._copies) >= MOST_COPIES:
                self._copies.clear()
            self._copies[key] = asyncio.ensure_future(self._in_turn(make))
        return await asyncio.shield(self._copies[key])

    def check_leading(self) -> None:
        """Raises `Rejected` on a server that may not store anything, such as one that was frozen and has woken."""
        if not self.context.centre_host.leads:
            raise self.context.centre_host.absent()

    def outdate(self) -> None:
        """Something was entered by hand, so the next request begins a round."""
        self._began_s = -inf

    async def planned(self, day: date) -> Sequence[Train]:
        """A day's trains as the planners have them, with times from its own midnight. Raises `BadInput`, `Refused`."""
        if given := self.context.published.trains_on(day, self.first_day):
            return given
        if day not in self._plans or time.monotonic() > self._plans[day][0] + PLANS_S:
            if len(self._plans) >= MOST_PLANS:
                self._plans.clear()
            self._plans[day] = time.monotonic(), asyncio.ensure_future(asyncio.to_thread(self._load_plan, day))
        return await asyncio.shield(self._plans[day][1])

    async def keep_store(self) -> None:
        """Reads the database whenever a centre is hosted, and stores each fault."""
        while True:
            await self._chores.wait()
            self._chores.clear()
            try:
                await self._catch_up()
            except BadInput as bad:
                if not self.store_fault:
                    log.warning("The terminals' notices and faults are not being stored: %s.", bad.problems[0].cause)
                self.store_fault = bad.problems[0].cause
                await asyncio.sleep(RETRY_S)
                self._chores.set()
            else:
                self.store_fault = None

    async def _catch_up(self) -> None:
        if not self.loaded:
            await self.notices.load()
            await self.faults.load()
            self.loaded = True
            if picture := self.context.hub.picture:
                self.faults.take(picture.alarms.values(), picture.time_s, whole=True)
            self.outdate()
        if self.faults.unsaved and self.context.centre_host.leads:
            await self.faults.save()

    async def _in_turn(self, make: Callable[[], Awaitable[bytes]]) -> bytes:
        """All who waited for a round wake together. One at a time, they let the desks' messages pass between."""
        async with self._turnstile:
            await self.context.centre_host.give_way()
        return await make()

    def _time_s(self, moment: datetime) -> int:
        return int((moment - self.moment(0)).total_seconds())

    def _load_plan(self, day: date) -> Sequence[Train]:
        return trains_of(self.context.plans.load(day.isoformat()).plan, self.layout.railway)

    def _hear(self, update: Update, snapshot: bool) -> None:
        if snapshot:
            self.loaded, self._began_s, self._all_read_s = False, -inf, -inf
            self.maintenance = Maintenance()
        if snapshot or update.alarms:
            self.faults.take(update.alarms, update.time_s, whole=snapshot)
        if snapshot or self.faults.unsaved:
            self._chores.set()
        if update.links and update.links.maintenance:
            self.maintenance.take(update.links.maintenance)

    async def _read(self) -> None:
        picture, began_s = self.context.picture(), time.monotonic()
        views, now_s = dict(picture.trains), int(picture.time_s)
        entered: dict[tuple[str, date | None], list[Notice]] = defaultdict(list)
        for notice in self.notices.current(self.moment(now_s)):
            entered[notice.train, notice.day].append(notice)
        changed_s = {each.train: each.time_s for each in picture.decisions if each.rule == BY_DISPATCHER}
        noticed = {number for number, _ in entered}
        old = self.journeys if began_s < self._all_read_s + IDLE_S else {}
        if not self._first_booked:
            given = self.context.published.trains_on(self.first_day, self.first_day)
            self._first_booked = {train.number: train for train in given}
        wanted, later = [], []
        for number, view in ({number: views[number] for number in old if number in views} | views).items():
            if number not in old or view is not self._seen.get(number) or number in noticed or old[number].notices:
                wanted.append(number)
            elif view.progress is Progress.DUE and abs(view.start_s - now_s) > SOON_S:
                later.append(number)
            elif view.progress not in _OVER:
                wanted.append(number)
        wanted += later[:OTHERS_A_ROUND]
        # Those that are read go to the back, so the later trains take turns.
        journeys = {number: journey for number, journey in old.items() if number in views}
        for start in range(0, len(wanted), TRAINS_AT_ONCE):
            some = wanted[start : start + TRAINS_AT_ONCE]
            for view, train, calls in await self.context.centre_host.reports(some):
                notices = entered.get((view.number, self.day_of(view)), ())
                journeys.pop(view.number, None)
                first = self._as_first_booked(train) if train else None
                before = self.journeys.get(view.number)
                journeys[view.number] = journey_of(
                    self.layout,
                    view,
                    train,
                    first,
                    calls,
                    now_s,
                    notices,
                    unseen=self._is_unseen(view),
                    changed_s=max([changed_s.get(view.number, 0), *(self._time_s(each.entered) for each in notices)]),
                    before=before if before and before.view.start_s == view.start_s else None,
                )
        self.now_s, self._seen, self._all_read_s = now_s, views, began_s
        self._publish(journeys)

    def _publish(self, journeys: dict[str, Journey]) -> None:
        for number, journey in journeys.items():
            if (before := self.journeys.get(number)) is not journey and (not before or before.visits != journey.visits):
                for place in journey.visits:
                    self._callers[place][number] = None
        running = (journey for journey in journeys.values() if journey.view.progress is Progress.RUNNING)
        self.running = sorted(running, key=lambda journey: (len(journey.view.number), journey.view.number))
        self.journeys, self.heads, self._copies = journeys, {}, {}
        for journey in self.running:
            if journey.view.window:
                self.heads.setdefault(self._circuits_ahead(journey.view)[0], []).append(journey)

    def _circuits_ahead(self, view: TrainView) -> list[str]:
        """From the one with its head on it to the end of its track or line."""
        return self.layout.circuits_of(self.layout.windows[view.window or ""].segment, view.forward)[-view.position :]

    def _as_first_booked(self, train: Train) -> Train:
        """The centre keeps only the calls that a train has now, and passengers must be told of those it has lost."""
        first = self._first_booked.get(train.number)
        if first is None or first.start_s != train.start_s:
            first = self._first_booked[train.number] = train
        return first

    def _is_unseen(self, view: TrainView) -> bool:
        """A number steps into its window before the train is on that circuit, so a clear one proves nothing."""
        if view.window is None:
            return view.progress is Progress.RUNNING
        states = [self.lamp(IndicationKind.TRACK, circuit) for circuit in self._circuits_ahead(view)[:2]]
        return states[0] is not State.OCCUPIED and State.UNKNOWN in states
