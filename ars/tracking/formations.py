"""A set that has arrived takes the number of its next train (rule 19), and a link that has ended is made known."""

from __future__ import annotations

from contextlib import suppress

from ars.desk.views import Progress
from ars.plan.diagrams import can_form, start_after
from ars.plan.plan import Deadlock
from ars.plan.steps import Run, Step
from ars.tracking.numbering import Numbering
from ars.tracking.progress import Follower
from ars.traffic.forecast import expect
from ars.traffic.life import Event
from ars.traffic.repair import unplan
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.text import Text, say
from ctc.layout.elements import Track
from ctc.model.alarms import AlarmKind
from ctc.model.messages import Form, IndicationKind, State
from ctc.model.train import least_turnaround_s

GONE_S = 300


class Formations:
    def __init__(self, traffic: Traffic, follower: Follower, numbering: Numbering) -> None:
        self._traffic, self._follower, self._numbering = traffic, follower, numbering

    def keep(self, working: Working) -> None:
        run = working.run
        if run and run.forms and run.planned and working.tracked and run.steps[-2].index in working.actuals:
            self._form(working, run, run.forms, run.steps[-2])
        elif working.at <= 0 and working.formed:
            self._look_for_set(working)

    def _form(self, working: Working, run: Run, leaving: Run, arrival: Step) -> None:
        """To the rest of the centre, the next train is offered and admitted in the same moment."""
        traffic, plan, track = self._traffic, self._traffic.plan, arrival.segment
        assert isinstance(track, Track) and arrival.choice is not None
        start, following = start_after(arrival.choice, leaving.running), traffic.of_run[leaving]
        if start is None or traffic.tracker.owner.get(track.circuit, working.tracked) is not working.tracked:
            plan.part(run)
            return
        stands_s = run.running.calls_s[-1][0] - arrival.times.need_s - arrival.times.clears_s
        ready_s = round(working.actuals[arrival.index].arrival_s) + stands_s
        ready_s += least_turnaround_s(run.running.train, leaving.running.train)
        as_planned = bool(leaving.steps) and leaving.steps[0].ahead is arrival
        plan.hand_over(run)
        if as_planned:
            plan.grant(leaving.steps[0])
        self._follower.retire(working, Event.ENDED)
        following.undergo(Event.OFFERED)
        following.admit(traffic.now_s)
        tracked = traffic.tracker.place(track, start.forward, track.circuit, traffic.now_s)
        if as_planned:
            traffic.number(following, tracked)
        else:
            self._numbering.attach(following, tracked)
        if following.run:
            plan.set_floor(following.run, 1, ready_s)
            expect(following, following.run.floors_s[1])

    def _look_for_set(self, working: Working) -> None:
        """A set that vanishes before it leaves has gone to the depot, and its train must not keep the track."""
        traffic, tracked = self._traffic, working.tracked
        if tracked is None or working.run is None or (tracked.seen and not tracked.lost):
            return
        if tracked.head or any(hop.used for hop in tracked.hops):
            return
        gone_s = GONE_S + (tracked.lost_s if tracked.seen else tracked.entered_s[0])
        if traffic.now_s < gone_s or traffic.picture.state(IndicationKind.LINK, tracked.segment.place) is not State.ON:
            traffic.wake_at(working, max(gone_s, traffic.now_s + GONE_S / 10))
            return
        track = traffic.layout.describe(tracked.segment.id)
        text = say("{train} now comes from the depot, as its set is not on {track}", train=working.number, track=track)
        traffic.alarms.announce(AlarmKind.NEXT_WORKING, working.number, working.place, text, traffic.now_s)
        for hop in tracked.hops:
            if hop.route.id in traffic.own_routes:
                traffic.cancel_route(hop.route)
        self._follower.lift(working)
        unplan(traffic, working)
        self._numbering.await_again(working)

    def tell_parted(self) -> None:
        traffic = self._traffic
        while traffic.plan.parted:
            arriving, leaving = traffic.plan.parted.pop(0)
            holder = traffic.workings.get(arriving.number)  # The number may be another day's by now.
            if not (holder and holder.next_working):
                traffic.tell(Form(arriving.number, ""))
            if (following := traffic.of_run.get(leaving)) is None:
                continue
            traffic.attend_to(*filter(None, (traffic.of_run.get(arriving), following)))
            if following.progress is Progress.DUE and not leaving.steps:
                with suppress(Deadlock):
                    traffic.path_again([leaving])
            if following.active and leaving.formed_by is None:
                text = say(
                    "{train} no longer forms {other}, as {cause}",
                    train=arriving.number,
                    other=leaving.number,
                    cause=self._why_parted(arriving, following, leaving),
                )
                place = leaving.running.train.calls[0].place
                traffic.alarms.announce(AlarmKind.NEXT_WORKING, leaving.number, place, text, traffic.now_s)

    def _why_parted(self, arriving: Run, following: Working, leaving: Run) -> Text:
        working, origin = self._traffic.of_run.get(arriving), leaving.running.train.calls[0].place
        place = self._traffic.layout.describe(origin)
        if following.progress is not Progress.DUE:
            return say("{train} has another set", train=leaving.number)
        if working and working.progress is Progress.CANCELLED:
            return say("{train} is cancelled", train=arriving.number)
        if not (working and working.active and working.run) or arriving.running.train.calls[-1].place != origin:
            return say("it does not end at {place}", place=place)
        if arriving.forms:
            return say("it forms {train}", train=arriving.forms.number)
        if not can_form(arriving.running, leaving.running):
            return say("no track at {place} suits both", place=place)
        return say("its set would block {place} for good", place=place)
