"""Joins the field file's `[radio]` to a running centre. News goes in as commands, and so is journalled."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from math import inf
from time import monotonic

from msgspec.structs import replace

from ars.day.loop import Observer
from ars.desk.commands import ACCEPTED, Answer, Caller, Command, ReportRadios, UseRadio
from ars.desk.views import Update
from ars.handlers.radio import radio_of
from ars.runtime.live import LiveDay
from ars.runtime.session import Session
from ctc.base.text import say
from ctc.model.messages import Order
from ctc.protocols.fieldbus.links.link import CentreLink, Setup
from ctc.protocols.otc.analyser import DIALECT
from ctc.protocols.otc.centre import NAME, CentreEnd
from ctc.protocols.otc.messages import train_id
from ctc.protocols.otc.settings import Settings
from ctc.protocols.otc.views import RadioView
from ctc.protocols.traffic import LinkView
from ctc.protocols.transport.stream import Plug

REVIEW_S = 0.2  # However much the radios say, the centre is told no oftener than this.
CALLER = Caller(operator="Radio")

Tell = Callable[[Callable[[], None]], None]


class RadioEntry(Settings, frozen=True, kw_only=True):
    """Its simulated radios read the simulator, and so are made with it."""

    def at_centre(self, setup: Setup) -> RadioLink:
        return RadioLink(self)


class RadioLink(CentreLink):
    """An emergency is acknowledged to the train once the centre has journalled it, so a failover cannot lose it."""

    def __init__(self, settings: Settings, clock: Callable[[], float] = monotonic) -> None:
        self.end = end = CentreEnd(settings)
        plug = Plug(NAME, settings.address, lambda: end, DIALECT, baud=settings.baud, paced=True)
        super().__init__([plug], ends=[end])
        self.running: dict[str, str] = {}  # Each train on the railway, and what its radio calls it.
        self._settings, self._clock = settings, clock
        self._review_s = self._up_s = inf
        self._gateway: bool | None = None
        self._answered = True

    def follow(self, door: LiveDay, tell: Tell) -> None:
        """`tell` runs an action on the links' thread."""
        self._door, self._tell = door, tell

        def join(session: Session) -> None:
            centre = session.loop.centre
            session.loop.observers.append(_Watcher(self, session, tell))
            trains = [working.number for working in centre.traffic.of_tracked.values()]
            tell(partial(self._begin, list(centre.radios.values()), trains))

        door.ask(join)

    def request(self, issi: int, command: UseRadio) -> None:
        self.end.request(issi, command.action, command.number, command.text, command.urgent, self._clock())

    def move_trains(self, present: dict[str, bool]) -> None:
        for number, runs in present.items():
            if runs:
                self.running[number] = train_id(number).strip()
            else:
                self.running.pop(number, None)

    def give(self, item: Order, now_s: float, age_s: float = 0.0) -> None:
        """It works no place."""

    def take(self) -> tuple[()]:
        return ()

    def add_to(self, view: LinkView) -> LinkView:
        return replace(view, radio=self.end.health())

    def next_due_s(self) -> float:
        return self._review_s

    def advance(self, now_s: float) -> None:
        end, self._review_s = self.end, now_s + REVIEW_S
        end.advance(now_s)
        while end.given_up:
            view, packet = end.given_up.popleft()
            if end.up:
                text = say("Radio {issi} did not answer message {number}", issi=view.issi, number=packet.number)
                self.notice(NAME, text)
        if end.up:
            self._up_s = now_s
            end.retire(set(self.running.values()))
        gateway = now_s - self._up_s < self._settings.answer_s
        if not self._answered or (gateway and not end.up):  # A short break is no news, and a long one has one alarm.
            return
        views, gone, alarms = end.take_news() if end.up else ([], [], {})
        if views or gone or alarms or gateway != self._gateway:
            self._gateway, self._answered = gateway, False
            answer = self._door.send(ReportRadios(gateway, tuple(views), tuple(gone)), CALLER)
            answer.add_done_callback(lambda done: self._tell(partial(self._take_answer, alarms, done)))

    def _begin(self, known: list[RadioView], trains: list[str]) -> None:
        self._review_s = self._up_s = self._clock()
        self.move_trains(dict.fromkeys(trains, True))
        self.end.adopt(known, self._clock())

    def _take_answer(self, alarms: dict[int, list[int]], answer: Future[Answer]) -> None:
        self._answered = True
        if not answer.exception() and answer.result() == ACCEPTED:
            self.end.acknowledge(alarms)


class _Watcher(Observer):
    """On the centre's thread. It comes after the journal, so a request is written there before it is sent."""

    def __init__(self, link: RadioLink, session: Session, tell: Tell) -> None:
        self._link, self._centre, self._tell = link, session.loop.centre, tell
        self._requests: list[Callable[[], None]] = []

    def commanded(self, command: Command, caller: Caller, answer: Answer, now_s: float) -> None:
        if isinstance(command, UseRadio) and answer == ACCEPTED and (radio := radio_of(self._centre, command.train)):
            self._requests.append(partial(self._link.request, radio.issi, command))

    def settled(self, now_s: float) -> None:
        while self._requests:
            self._tell(self._requests.pop(0))

    def shown(self, update: Update) -> None:
        present = dict.fromkeys(update.removed, False) | {each.number: bool(each.window) for each in update.trains}
        if present:
            self._tell(partial(self._link.move_trains, present))
