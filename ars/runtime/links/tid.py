"""Makes the TID feed's records from what a desk is shown (specification 3.3.14). It has no I/O."""

from __future__ import annotations

from collections.abc import Collection
from itertools import pairwise
from math import inf

from msgspec.structs import replace

from ars.desk.views import Progress, TrainDetail, TrainView, Update
from ctc.layout.elements import Track
from ctc.layout.layout import Layout
from ctc.model.alarms import Alarm
from ctc.model.messages import IndicationKind, State
from ctc.protocols.tid.codes import BACKWARD, FAULTS, FORWARD, Codes
from ctc.protocols.tid.records import MOST, MOST_LATE_MIN, NO_TIME, Kind, Record, is_number
from ctc.protocols.tid.sender import Sender

REFRESH_S = 5.0  # 資料每 5 秒更新一次
DAY_MIN = 24 * 60


class TidFeed(Sender):
    """Give it every `Update`, and the `TrainDetail` of each number in `take_wanted`.

    With `places`, it tells only of the trains and faults there and on the lines that touch them. `timetable` is the
    code of the day's timetable (時刻表種別). `unsent` has the running trains whose numbers do not fit in a record.
    """

    def __init__(self, layout: Layout, places: Collection[str] = (), timetable: int = 0) -> None:
        super().__init__()
        if strangers := [place for place in places if place not in layout.railway.places]:
            raise ValueError(f"{strangers[0]} is not a place of this railway")
        if not 0 <= timetable <= MOST["timetable"]:
            raise ValueError(f"the timetable's code must be from 0 to {MOST['timetable']}, not {timetable}")
        self._layout, self._timetable = layout, timetable
        self._places = frozenset(places or layout.railway.places)
        self.codes = Codes(layout)
        self.unsent: set[str] = set()
        self._views: dict[str, TrainView] = {}
        self._details: dict[str, TrainDetail] = {}
        self._blocked: set[str] = set()
        self._stale: dict[str, None] = {}
        self._wanted: dict[str, None] = {}
        self._refresh_s = -inf

    def update(self, update: Update) -> None:
        for indication in update.indications:
            if indication.lamp is IndicationKind.BLOCK:
                blocked = indication.state in (State.ON, State.PENDING)
                (self._blocked.add if blocked else self._blocked.discard)(indication.element)
                self._stale |= dict.fromkeys(self._views)
        for number in update.removed:
            self._drop(number)
        for view in update.trains:
            if view.progress is not Progress.RUNNING or not self._is_ours(view):
                self._drop(view.number)
            elif is_number(view.number):
                self._views[view.number] = view
                self._stale[view.number] = self._wanted[view.number] = None
            else:
                self.unsent.add(view.number)
        for decision in update.decisions:
            self._wanted |= {number: None for number in (decision.train, decision.other) if number in self._views}
        for alarm in update.alarms:
            if alarm.kind in FAULTS and (not alarm.place or alarm.place in self._places):
                self.put(self._fault(alarm))

    def take_wanted(self) -> list[str]:
        """The trains whose platforms, times and meets may have changed."""
        wanted, self._wanted = self._wanted, {}
        return list(wanted)

    def detail(self, detail: TrainDetail) -> None:
        if (number := detail.train.number) in self._views:
            self._details[number], self._stale[number] = detail, None

    def bytes_to_send(self, now_s: float) -> bytes:
        if now_s >= self._refresh_s:
            self._refresh_s = now_s + REFRESH_S
            for number in self._stale:
                self.put(self._train(self._views[number]))
            self._stale.clear()
        return super().bytes_to_send(now_s)

    def _is_ours(self, view: TrainView) -> bool:
        if view.window is None:
            return view.number in self._views
        segment = self._layout.segments[self._layout.windows[view.window].segment]
        return not self._places.isdisjoint((segment.place,) if isinstance(segment, Track) else segment.places)

    def _drop(self, number: str) -> None:
        self.unsent.discard(number)
        if self._views.pop(number, None):
            self.put(Record(Kind.TRAIN_GONE, number))
            for table in (self._details, self._stale, self._wanted):
                table.pop(number, None)

    def _place(self, place: str | None) -> int:
        return self.codes.places.get(place or "", 0)

    def _train(self, view: TrainView) -> Record:
        segment = self._layout.segments[self._layout.windows[view.window].segment] if view.window else None
        record = Record(
            Kind.TRAIN,
            view.number,
            type=self.codes.classes.get(view.class_name, 0),
            origin=self._place(view.origin),
            destination=self._place(view.destination),
            late_min=max(-MOST_LATE_MIN, min(int(view.late_s / 60), MOST_LATE_MIN)),
            window=self.codes.windows.get(view.window or "", 0),
            timetable=self._timetable,
            blocked=int(segment is not None and segment.id in self._blocked),
            track=min(segment.number, MOST["track"]) if segment else 0,
            direction=(FORWARD if view.forward else BACKWARD) if segment else 0,
            next_stop=self._place(view.next_stop),
            rank=min(view.rank, MOST["rank"]),
        )
        detail = self._details.get(view.number)
        return self._with_calls(record, view, detail) if detail else record

    def _with_calls(self, record: Record, view: TrainView, detail: TrainDetail) -> Record:
        calls = detail.calls
        timed = max((index for index, call in enumerate(calls) if call.actual_s != (None, None)), default=-1)
        ahead = range(max(timed, 0), len(calls))
        stop = next((calls[at] for at in ahead if calls[at].stops and calls[at].place == view.next_stop), None)
        places = {calls[at].place for at in ahead}
        moved = (each.place for each in reversed(detail.decisions) if each.taken and each.other)
        overtakings = (calls[at].place for at in ahead if at and self._overtakes(detail, at))
        return replace(
            record,
            platform=min(stop.track or 0, MOST["platform"]) if stop else 0,
            time_min=(stop.forecast_s or stop.planned_s)[0] // 60 % DAY_MIN if stop else NO_TIME,
            changed_meet=self._place(next((place for place in moved if place in places), None)),
            overtaking=self._place(next(overtakings, None)),
            timed_at=self._place(calls[timed].place) if timed >= 0 else 0,
        )

    def _overtakes(self, detail: TrainDetail, at: int) -> bool:
        """Whether it meets a train there that comes from the same side, whichever of them goes on first."""
        way = detail.calls[at - 1].place, detail.calls[at].place
        others = (self._details[number].calls for number in detail.calls[at].meets if number in self._details)
        return any((before.place, call.place) == way for calls in others for before, call in pairwise(calls))

    def _fault(self, alarm: Alarm) -> Record:
        return Record(
            Kind.FAULT if alarm.active else Kind.FAULT_CLEARED,
            str(alarm.id + 1),
            type=FAULTS[alarm.kind],
            time_min=alarm.last_s // 60 % DAY_MIN,
            rank=alarm.severity,
            timed_at=self._place(alarm.place),
        )
