"""A train as the terminals tell of it: the centre's record and forecast, with what was entered by hand laid over."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from msgspec import Struct

from ars.desk.views import CallView, Progress, TrainView
from ctc.base.text import DAY_S
from ctc.layout.layout import Layout
from ctc.model.train import Train
from ui.web.notices import Notice

HALT_GRACE_S = 60  # No circuit shows a train leave a halt, so it is taken to have gone this long after its time.
CANCELLED_SHOWN_S = 600  # However late the train, those who wait for it have this long to read that it is cancelled.


class Timing(Struct, gc=False):
    """A place on a journey. Each pair is arrival and departure, and `expected_s` has the actual time once there is one.

    `expected_s` is None where nothing is known, as at a halt that has been passed. A call that is `cancelled` has
    neither arrival nor departure. Where a cancellation `ends` the run early, the train arrives and does not leave.
    Either is worth telling until `told_until_s`.
    """

    place: str
    stops: bool
    track: int | None
    planned_s: tuple[int, int]
    expected_s: tuple[int, int] | None
    arrived: bool = False
    left: bool = False
    cancelled: bool = False
    by_hand: bool = False
    meets: tuple[str, ...] = ()
    ends: bool = False
    told_until_s: int = 0

    @property
    def times_s(self) -> tuple[int, int]:
        return self.expected_s or self.planned_s

    def is_cancelled(self, *, leaving: bool) -> bool:
        return self.cancelled or (leaving and self.ends)

    def late_s(self, *, leaving: bool) -> int:
        return self.times_s[leaving] - self.planned_s[leaving]

    def late_min(self, *, leaving: bool) -> int | None:
        """As expected. Under a minute is on time, and more is the difference of the two times as a clock shows them."""
        if self.expected_s is None or self.is_cancelled(leaving=leaving):
            return None
        if self.late_s(leaving=leaving) < 60:
            return 0
        return self.expected_s[leaving] // 60 - self.planned_s[leaving] // 60


class Journey(Struct, frozen=True):
    """`train` is None for a number that no timetable knows. `unseen` says that no track circuit shows it."""

    view: TrainView
    train: Train | None
    timings: tuple[Timing, ...]
    visits: dict[str, list[int]]
    notices: tuple[Notice, ...] = ()
    unseen: bool = False

    @property
    def day(self) -> int:
        """Counted from the centre's first."""
        return max(0, self.view.start_s // DAY_S)

    @property
    def next_stop(self) -> Timing | None:
        """It is a cancelled one only if no other is left."""
        ahead = [each for each in self.timings[1:] if each.stops and not each.arrived]
        return min(ahead, key=lambda each: each.cancelled, default=None)

    @property
    def late_so_far_min(self) -> int:
        """What the centre has seen, which no forecast and no notice changes."""
        return max(0, self.view.late_s // 60)

    @property
    def started(self) -> bool:
        return self.view.progress in (Progress.RUNNING, Progress.FINISHED)

    @property
    def all_remarks(self) -> str:
        return " · ".join(each.text for each in self.notices if each.text)

    @property
    def cut_short_at(self) -> str | None:
        return next((each.place for each in self.timings if each.ends), None)

    @property
    def destination(self) -> str | None:
        """A train that is cancelled from a later station is still worth boarding as far as it goes."""
        return self.cut_short_at or (self.timings[-1].place if self.timings else self.view.destination)

    def remarks(self, place: str) -> list[str]:
        return [each.text for each in self.notices if each.text and each.station in ("", place)]


def journey_of(
    layout: Layout,
    view: TrainView,
    train: Train | None,
    first_booked: Train | None,
    calls: Sequence[CallView],
    now_s: int,
    notices: Sequence[Notice],
    *,
    unseen: bool,
    changed_s: int,
    before: Journey | None,
) -> Journey:
    """A train with no `calls` is one that the plan cannot speak for, so only its booked stops are known.

    `changed_s` is when a person last changed its running or its notices, and `before` is what was last told of it.
    """
    timings = list(_reported(layout, calls) if calls else booked(train))
    _mark_passed(layout, view, timings, now_s)
    if first_booked != train:
        _restore_lost_calls(timings, list(booked(first_booked)))
    visits: dict[str, list[int]] = {}
    for index, timing in enumerate(timings):
        visits.setdefault(timing.place, []).append(index)
    for notice in notices:
        _overlay(notice, [each for each in timings if not each.left])
    _end_at_last_stop_served(timings)
    _keep_ahead_of_clock(timings, now_s)
    if any(each.cancelled for each in timings):
        late_s = view.late_s if timings[0].left else changed_s - view.start_s
        late_s = max(late_s, *(60 * (notice.late_min or 0) for notice in notices), 0)
        _keep_cancellations_told(timings, late_s, changed_s, before.timings if before else ())
    return Journey(view, train, tuple(timings), visits, tuple(notices), unseen)


def _reported(layout: Layout, calls: Sequence[CallView]) -> Iterator[Timing]:
    for call in calls:
        controlled = call.place in layout.tracks_at
        arrival_s, departure_s = call.actual_s if controlled or call is calls[-1] else (None, None)
        expected_s = call.forecast_s
        if arrival_s is not None:
            expected_s = arrival_s, departure_s or max(arrival_s, expected_s[1] if expected_s else 0)
        arrived, left = arrival_s is not None, departure_s is not None
        track = call.track if controlled else None
        yield Timing(call.place, call.stops, track, call.planned_s, expected_s, arrived, left, meets=call.meets)


def booked(train: Train | None) -> Iterator[Timing]:
    """A place that it passes is given the time of the stop before, which serves only to put it in order."""
    last_s = 0
    for call in train.calls if train else ():
        planned_s = (call.arrival_s or 0, call.departure_s or 0) if call.stops else (last_s, last_s)
        last_s = planned_s[1]
        yield Timing(call.place, call.stops, None, planned_s, None)


def _mark_passed(layout: Layout, view: TrainView, timings: list[Timing], now_s: int) -> None:
    passed = max((at + each.left for at, each in enumerate(timings) if each.arrived), default=0)
    if view.progress is Progress.FINISHED:
        passed = len(timings)
    elif view.window and (line := layout.lines.get(layout.windows[view.window].segment)):
        blocks = line.blocks_along(view.forward)
        behind_m = sum(block.length_m for block in blocks[: len(blocks) - view.position])
        ahead_m = behind_m + blocks[-view.position].length_m
        halts_m = {place: at_m if view.forward else line.length_m - at_m for place, at_m in line.halts}
        for timing in timings[passed:-1]:
            at_m = halts_m.get(timing.place, line.length_m + 1)
            if at_m > ahead_m or (at_m >= behind_m and now_s < timing.times_s[1] + HALT_GRACE_S):
                break
            passed += 1
    for timing in timings[:passed]:
        timing.expected_s = timing.expected_s if timing.arrived else None
        timing.arrived = timing.left = True
    if view.progress is Progress.CANCELLED:
        for timing in timings[passed:]:
            timing.cancelled, timing.expected_s = True, None


def _restore_lost_calls(timings: list[Timing], first: list[Timing]) -> None:
    """Stops that a dispatcher has cut out, or cut off, stay on the boards as cancelled."""
    if all(now.place == before.place for now, before in zip(timings, first, strict=False)):
        for at, before in enumerate(first):
            before.cancelled = True
            if at >= len(timings):
                timings.append(before)
            elif before.stops and not timings[at].stops:
                before.arrived = before.left = timings[at].left
                timings[at] = before
            elif before.stops:
                timings[at].planned_s = before.planned_s


def _overlay(notice: Notice, ahead: list[Timing]) -> None:
    start = next((at for at, each in enumerate(ahead) if each.place == notice.station), 0)
    if notice.track and ahead and ahead[start].place == notice.station:
        ahead[start].track, ahead[start].by_hand = notice.track, True
    if notice.late_min is not None:
        for timing in (each for each in ahead[start:] if not each.cancelled):
            arrival_s, departure_s = (time_s + notice.late_min * 60 for time_s in timing.planned_s)
            timing.expected_s, timing.by_hand = (timing.times_s[0] if timing.arrived else arrival_s, departure_s), True
    if notice.cancelled and ahead:
        # It still runs to the station that it is cancelled from. From its last, only the call there can be meant.
        reaches = ahead[start].arrived or (ahead[start].place == notice.station and start + 1 < len(ahead))
        ahead[start].by_hand = True
        for timing in ahead[start + reaches :]:
            timing.cancelled, timing.by_hand, timing.expected_s = True, True, None


def _end_at_last_stop_served(timings: list[Timing]) -> None:
    """It makes no difference whether a dispatcher or a notice took away the rest of the run."""
    if not (timings and timings[-1].cancelled):
        return
    last = max((at for at, each in enumerate(timings) if each.stops and not each.cancelled), default=0)
    timings[last].ends = bool(last)
    for timing in timings[last + bool(last) :]:
        if not timing.left:
            timing.cancelled, timing.expected_s = True, None


def _keep_cancellations_told(timings: list[Timing], late_s: int, changed_s: int, before: Sequence[Timing]) -> None:
    """People come for a late train at the time that they were last told, and not at the timetable's."""
    for at, timing in enumerate(timings):
        if timing.is_cancelled(leaving=True):
            times_s = [timing.planned_s[1] + late_s]
            if timing.ends or not timing.left:
                times_s.append(changed_s + CANCELLED_SHOWN_S)
            if at < len(before) and (was := before[at]).place == timing.place:
                times_s.append(was.told_until_s if was.is_cancelled(leaving=True) else was.times_s[1])
            timing.told_until_s = max(times_s)


def _keep_ahead_of_clock(timings: list[Timing], now_s: int) -> None:
    """What has not happened is not expected in the past. The whole run of a train that has not begun slips with it."""
    slip_s = 0
    if timings and not timings[0].arrived and (first_s := timings[0].expected_s):
        slip_s = max(0, now_s - first_s[1])
    for timing in timings:
        if timing.expected_s and not timing.left:
            arrival_s, departure_s = timing.expected_s
            if not timing.arrived:
                arrival_s = now_s = max(arrival_s + slip_s, now_s)
            now_s = max(departure_s + slip_s, now_s)
            timing.expected_s = arrival_s, now_s
