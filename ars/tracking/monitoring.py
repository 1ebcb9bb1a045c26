"""Watches the trains' running (specification 4.4.3 and rule 21), and raises alarms."""

from __future__ import annotations

from ars.plan.steps import Step
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.refusal import Refusal
from ctc.base.text import Text, say
from ctc.model.alarms import AlarmKind

DEFAULT_THRESHOLDS_S = {1: 180, 2: 300, 3: 300}
OTHER_THRESHOLD_S = 600
OVERDUE_ALARM_S = 180
HELD_ALARM_S = 60
TRAIN_ALARMS = (AlarmKind.DELAY, AlarmKind.OVERDUE, AlarmKind.NOT_APPEARED, AlarmKind.HELD, AlarmKind.DEADLOCK)


class Monitor:
    """`thresholds_s` gives, for each rank, how much a train must lose to raise each delay alarm."""

    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic
        ranks = sorted({stock.rank for stock in traffic.layout.railway.classes.values()})
        self.thresholds_s = {rank: DEFAULT_THRESHOLDS_S.get(rank, OTHER_THRESHOLD_S) for rank in ranks}
        self._announced: dict[Working, int] = {}
        self._obstructed: set[Working] = set()

    def recall(self) -> None:
        """After a restart, the lateness that each train has already is not news."""
        for working in self._traffic.of_tracked.values():
            if working.run:
                threshold_s = self.thresholds_s[working.run.running.train.train_class.rank]
                self._announced[working] = working.late_s // threshold_s

    def arrived(self, working: Working, step: Step) -> None:
        running = step.run.running
        if (at := running.stages[step.index].station) is None:
            return
        at_platform_s = self._traffic.now - step.times.clears_s + running.calls_s[at][0] - step.times.need_s
        if (due_s := running.train.calls[at].arrival_s) is not None:
            self._note_lateness(working, step, at_platform_s - due_s)

    def departed(self, working: Working, step: Step, time_s: float) -> None:
        run, traffic = step.run, self._traffic
        if (at := run.running.stages[step.index - 1].station) is None:
            return
        due_s = run.running.train.calls[at].departure_s
        if due_s is None:
            due_s = run.baseline_s[step.index]
        self._note_lateness(working, step, round(time_s) - step.times.passes_s - due_s)
        self._obstructed.discard(working)

        booked, calls = working.booked, run.running.train.calls
        if booked and booked is not run.running.train and booked.calls[: at + 1] == calls[: at + 1]:
            place, towards = (traffic.layout.describe(call.place) for call in calls[at : at + 2])
            text = say(
                "{train} has left {place} towards {towards}, which is not its booked direction",
                train=working.number,
                place=place,
                towards=towards,
            )
            traffic.alarm(AlarmKind.WRONG_DIRECTION, working.number, calls[at].place, text)
            if all(call.place != calls[-1].place for call in booked.calls):
                self.left_its_area(working)

    def left_its_area(self, working: Working) -> None:
        traffic, place = self._traffic, working.place
        text = say(
            "{train} has left {place} for a line outside its booked run",
            train=working.number,
            place=traffic.layout.describe(place),
        )
        traffic.alarm(AlarmKind.OUT_OF_AREA, working.number, place, text)

    def _note_lateness(self, working: Working, step: Step, late_s: int) -> None:
        traffic = self._traffic
        working.late_s = max(0, late_s)
        level = working.late_s // self.thresholds_s[step.run.running.train.train_class.rank]
        # Rule 21: a delay that an obstruction caused raises no alarm of its own.
        if level > self._announced.get(working, 0) and working not in self._obstructed:
            place = working.place
            text = say(
                "{train} is {minutes} min late at {place}",
                train=working.number,
                minutes=working.late_s // 60,
                place=traffic.layout.describe(place),
            )
            traffic.alarms.sound(AlarmKind.DELAY, working.number, place, text, traffic.now_s)
        elif not level:
            traffic.alarms.clear(AlarmKind.DELAY, working.number)
        self._announced[working] = max(level, self._announced.get(working, 0)) if level else 0

    def watch(self, working: Working, obstacle: Refusal | None, stands_s: float) -> None:
        """`obstacle` is what the train has stood at for `stands_s`, if it is not merely waiting its turn."""
        traffic, number = self._traffic, working.number
        if obstacle and stands_s > 0:
            self._obstructed.add(working)
        if obstacle and stands_s >= HELD_ALARM_S:
            self._raise(AlarmKind.HELD, working, say("{train} is held: {cause}", train=number, cause=obstacle.text))
        else:
            traffic.alarms.clear(AlarmKind.HELD, number)
        if not obstacle and working.overdue_s is not None and traffic.now_s - working.overdue_s >= OVERDUE_ALARM_S:
            text = say(
                "{train} is overdue at or after {place}", train=number, place=traffic.layout.describe(working.place)
            )
            self._raise(AlarmKind.OVERDUE, working, text)
        else:
            traffic.alarms.clear(AlarmKind.OVERDUE, number)

    def _raise(self, kind: AlarmKind, working: Working, text: Text) -> None:
        self._traffic.alarm(kind, working.number, working.place, text)

    def retired(self, working: Working) -> None:
        for kind in (*TRAIN_ALARMS, AlarmKind.WRONG_DIRECTION, AlarmKind.OUT_OF_AREA):
            self._traffic.alarms.clear(kind, working.number)
        self._announced.pop(working, None)
        self._obstructed.discard(working)
