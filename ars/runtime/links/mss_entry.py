"""Joins the field file's `[[mss]]` and `[maintenance]` to a running centre."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from math import inf

from ars.day.loop import Observer
from ars.desk.commands import Answer, Caller, Command, ReportConditions, ReportPlans, ReportRadios, Revise
from ars.desk.door import Door
from ars.desk.views import Update
from ars.runtime.links.mss import AtsReports
from ars.runtime.live import LiveDay
from ctc.base.text import Text
from ctc.model.alarms import AlarmKind
from ctc.protocols.fieldbus.links.link import Setup
from ctc.protocols.fieldbus.links.mss import Collecting, MaintenanceLink, SimulatedMss, plug
from ctc.protocols.fieldbus.links.mss_entries import CollectingEntry, ReportingEntry, is_simulated
from ctc.protocols.maintenance_views import Kind, PeerView
from ctc.protocols.mss.codes import version_number
from ctc.protocols.mss.ends import Reporter
from ctc.protocols.mss.messages.ats import AtsHeartbeat, AtsVersions
from ctc.protocols.mss.messages.base import Version
from ctc.protocols.mss.peer import Peer
from ctc.protocols.transport.stream import Port

REVIEW_S = 0.5  # However fast a peer changes its mind, the centre is told no oftener than this.
CALLER = Caller(operator="MSS")

Tell = Callable[[Callable[[], None]], None]


class _Alarming(MaintenanceLink):
    """Keeps the centre's alarms in step with the link's conditions. They go in as commands, and so are journalled."""

    _review_s = inf

    def follow(self, door: Door, tell: Tell) -> None:
        """`tell` runs an action on the links' thread."""
        self._send = partial(door.send, caller=CALLER) if isinstance(door, LiveDay) else door.send
        self._raised: dict[str, Text | None] = {}
        waiting = True

        def listen(update: Update) -> None:
            nonlocal waiting
            if waiting:
                waiting = False
                tell(partial(self._begin, update))

        door.follow(listen)

    def _begin(self, snapshot: Update) -> None:
        """A recovered centre has alarms already. Each stays until there is news of its subject."""
        ours = (AlarmKind.POINT_MACHINE, AlarmKind.MAINTENANCE)
        self._raised = {alarm.subject: alarm.text for alarm in snapshot.alarms if alarm.kind in ours and alarm.active}
        self._review_s = 0.0

    def next_due_s(self) -> float:
        return self._review_s

    def advance(self, now_s: float) -> None:
        self._review_s = now_s + REVIEW_S
        if changed := tuple(each for each in self.conditions(now_s) if each.text != self._raised.get(each.subject)):
            self._raised |= {each.subject: each.text for each in changed}
            self._send(ReportConditions(changed))


class CentreAsMss(_Alarming, Collecting):
    pass


class CentreAsAts(_Alarming):
    def __init__(self, entry: ReportingEntry, setup: Setup) -> None:
        self._name, port = f"mss {entry.address.host}:{entry.address.port}", Port(entry.listen)
        self._reports = AtsReports(setup.layout, entry.number)
        versions = AtsVersions(ats_id=entry.number, versions=(Version(0, _own_version()),))
        terms = entry.terms(Peer(kind=Kind.ATS, address=entry.listen), setup)
        self._end = Reporter(terms, self._reports.cycle, lambda: [versions], AtsHeartbeat())
        super().__init__(
            port, [plug(self._name, self._end, port, entry.address)], entry.silence_s, setup.layout.railway
        )
        self.ends = [self._end]

    def peers(self) -> list[PeerView]:
        return [PeerView(Kind.MSS, "", self._health(self._name, self._end))]

    def follow(self, door: Door, tell: Tell) -> None:
        """Only a centre in this process can be asked for its operators' commands."""
        super().follow(door, tell)
        door.follow(lambda update: tell(partial(self._reports.update, update)))
        if isinstance(door, LiveDay):
            recorder = _Recorder(lambda *record: tell(lambda: self._end.send(self._reports.operation(*record))))
            door.ask(lambda session: session.loop.observers.append(recorder))


class _Recorder(Observer):
    def __init__(self, record: Callable[[Command, Caller, Answer], None]) -> None:
        self._record = record

    def commanded(self, command: Command, caller: Caller, answer: Answer, now_s: float) -> None:
        if not isinstance(command, ReportRadios | ReportConditions | ReportPlans | Revise):  # No operator gives these.
            self._record(command, caller, answer)


def _own_version() -> int:
    try:
        return version_number(version("meetpass"))
    except PackageNotFoundError:
        return 0


class MssEntry(ReportingEntry, frozen=True, kw_only=True):
    def at_centre(self, setup: Setup) -> CentreAsAts:
        return CentreAsAts(self, setup)

    def at_field(self, setup: Setup) -> SimulatedMss | None:
        return SimulatedMss(self, setup) if is_simulated(self.address) else None


class MaintenanceEntry(CollectingEntry, frozen=True, kw_only=True):
    """Its simulated peers read the simulator, and so are made with it."""

    def at_centre(self, setup: Setup) -> CentreAsMss:
        return CentreAsMss(self, setup)
