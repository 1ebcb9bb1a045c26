"""Keeps a train's steps in the plan in line with where tracking says it is, and takes its actuals (4.4.3)."""

from __future__ import annotations

from functools import partial

from ars.plan.plan import Deadlock
from ars.plan.steps import Run, Step
from ars.tracking.monitoring import Monitor
from ars.traffic.forecast import RECHECK_S, expect, look_afresh
from ars.traffic.life import Event
from ars.traffic.positions import Hop, Tracked
from ars.traffic.repair import force_way, insist, take_back, take_way, unplan, way_of
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.layout.elements import Line, Segment, Track
from ctc.layout.layout import Way
from ctc.model.messages import TAKE_OFF_S, IndicationKind, State
from timetable.course import CannotRun
from timetable.running import running

UNSEEN_FINISH_S = 600
NEAR_CIRCUITS = 4


class Follower:
    def __init__(self, traffic: Traffic, monitor: Monitor) -> None:
        self._traffic = traffic
        self._monitor = monitor

    def follow(self, working: Working) -> None:
        run, tracked = working.run, working.tracked
        if run is None or tracked is None:
            return
        self._drop_cancelled(working, run)
        for hop in tracked.hops:
            if (hop.used or tracked.head >= hop.gate) and tracked.head < hop.first:
                self._put_off_admission(hop)
        self._adopt_routes(working, run, tracked)
        if working.run:
            self._record_steps(working, run, tracked)
            tracked.terminus = _last_halt_circuit(working, run)
            self._finish_if_gone(working, run, tracked)

    def _drop_cancelled(self, working: Working, run: Run) -> None:
        traffic = self._traffic
        while working.legs and working.legs[index := next(reversed(working.legs))][-1].dropped:
            hops = working.drop_leg(index)
            take_back(traffic, run, partial(traffic.plan.grant, run.steps[index], False))
            for hop in hops:
                held = hop.route.id in traffic.picture.held_at[hop.route.place]
                if hop.dropped and held and hop.route.id in traffic.own_routes:
                    traffic.cancel_route(hop.route)
            if working.booked and run.running.train is not working.booked:
                self._undivert(working, run, index)

    def _undivert(self, working: Working, run: Run, index: int) -> None:
        """The route that led a train off its path has been cancelled, so it keeps its timetable after all."""
        assert working.booked is not None
        calls = run.running.train.calls[: run.running.stages[index].calls.start + 1]
        reached = len(calls) - 1
        if (
            index
            and run.running.stages[index - 1].station is not None
            and calls[:reached] == working.booked.calls[:reached]
        ):
            take_back(self._traffic, run, partial(self._traffic.plan.cut, run))
            self._traffic.plan.revise(run, running(self._traffic.courses, working.booked))

    def _adopt_routes(self, working: Working, run: Run, tracked: Tracked) -> None:
        """Routes in front of a train that the ARS did not set for it are facts."""
        while working.run and (leg := _next_leg(tracked, working.hops_taken)):
            index = run.granted
            way = way_of(self._traffic, run, [hop.route for hop in leg]) if index < len(run.running.stages) else None
            if way is None or not self._adopt(working, run, way):
                if tracked.tail >= leg[0].gate:
                    self._monitor.left_its_area(working)
                    self.detach(working)
                return
            working.take_leg(index, leg)

    def _put_off_admission(self, hop: Hop) -> None:
        """A train is running onto a track where one from the depot is awaited, and would arrive as that one.

        A route that merely shows locked proves nothing: that word may be late, and the other train admitted since.
        """
        traffic = self._traffic
        tracked = traffic.tracker.owner.get(hop.onto.circuit) if isinstance(hop.onto, Track) else None
        if tracked is None or tracked.seen or tracked.hops:
            return
        awaited = traffic.of_tracked[tracked]
        if awaited.run and awaited.at < 0:
            self.lift(awaited)
            take_back(traffic, awaited.run, partial(traffic.plan.grant, awaited.run.steps[0], False))
            traffic.changed(awaited.run)

    def _adopt(self, working: Working, run: Run, way: Way) -> bool:
        traffic = self._traffic
        step = run.steps[run.granted]
        table, usual = run.running, run.running.usual[step.index]
        try:
            try:
                traffic.replanned(take_way(traffic, run, way))
            except Deadlock:
                insist(traffic, run, partial(force_way, traffic, run, way))
        except (CannotRun, Deadlock):
            return False
        if run.running is not table:
            working.keep_holds(table)
        traffic.plan.set_floor(run, step.index, traffic.now)
        if run.running.train.freight and way.target in traffic.layout.tracks and way.target != usual.segment:
            working.leave_to_hand(step.index + 1)  # Rules 17 and 20.
        return True

    def _record_steps(self, working: Working, run: Run, tracked: Tracked) -> None:
        traffic = self._traffic
        if working.at < 0 and tracked.seen:
            self._make(working, run.steps[0], traffic.now)
            expect(working, max(run.eta_s, run.floors_s[1]))  # A late offer says when it is ready.
            self._arrive(working, run.steps[0])
            working.undergo(Event.SEEN)
        while (leg := working.legs.get(working.at + 1)) and tracked.tail >= leg[-1].gate:
            step, passed_s = run.steps[working.at + 1], tracked.entered_s.get(leg[0].gate, traffic.now_s)
            if step.prev and isinstance(step.prev.segment, Track) and step.prev.segment.station:
                self._arrive(working, step.prev)
                working.depart(step.prev.index, passed_s)
                self._monitor.departed(working, step, passed_s)
            self._make(
                working,
                step,
                max(round(passed_s) - step.times.passes_s, min(run.floors_s[step.index], round(passed_s))),
            )
        leg = working.legs.get(working.at)
        if leg and working.at not in working.actuals and tracked.tail >= leg[-1].first:
            self._arrive(working, run.steps[working.at])
        for index, leg in list(working.legs.items()):
            # A train that is too long for its track never leaves the points behind it.
            if run.steps[index].short and tracked.head >= leg[-1].first:
                self._arrive(working, run.steps[index])

    def _make(self, working: Working, step: Step, time_s: int) -> None:
        working.reach(step.index)
        look_afresh(working)
        expect(working, time_s + step.exit.times.run_s)
        self._traffic.plan.record(step, time_s)
        self._traffic.plan.touch(step.exit)
        self._traffic.changed(step.run)

    def _arrive(self, working: Working, step: Step) -> None:
        track, traffic = step.segment, self._traffic
        if not isinstance(track, Track) or not track.station or step.index in working.actuals:
            return
        working.arrive(step.index, track, traffic.now_s)
        if step.index:
            self._monitor.arrived(working, step)
        if step.run.running.stages[step.index].reverses and working.tracked:
            self.turn(working, track, not step.forward, track.circuit)

    def turn(self, working: Working, segment: Segment, forward: bool, circuit: str) -> None:
        self.lift(working)
        self._traffic.number(working, self._traffic.tracker.place(segment, forward, circuit, self._traffic.now_s))

    def turn_at_halt(self, working: Working) -> None:
        """A train that reverses at the end of a line turns the line's direction, and so is seen to have."""
        run, tracked, traffic = working.run, working.tracked, self._traffic
        if not (run and tracked and working.at >= 0 and tracked.signal is None):
            return
        step = run.steps[working.at]
        if run.running.stages[working.at].reverses and isinstance(line := step.segment, Line):
            if traffic.picture.state(IndicationKind.DIRECTION, line.id) is not (
                State.BACKWARD if step.forward else State.FORWARD
            ):
                traffic.wait_for(working, [line.id])
            elif tracked.position()[1] == step.forward:
                self.turn(working, line, not step.forward, tracked.path[tracked.head])

    def _finish_if_gone(self, working: Working, run: Run, tracked: Tracked) -> None:
        """The number of a train that has been taken off at its last stop is deleted (rule 19)."""
        traffic, last = self._traffic, len(run.running.stages) - 1
        if not tracked.lost or (working.at != last and last not in working.actuals) or working.tracked is not tracked:
            return
        segment, forward, block = tracked.position()
        terminus = run.running.train.calls[-1].place
        if isinstance(segment, Line) and terminus in dict(segment.halts):
            there = block >= halt_block(segment, forward, terminus)
            gone_s = working.expected_s + (-TAKE_OFF_S if there else UNSEEN_FINISH_S)
        else:
            actual = working.actuals.get(last) if isinstance(segment, Track) else None
            gone_s = round(actual.arrival_s) + TAKE_OFF_S if actual else working.expected_s + UNSEEN_FINISH_S
            # A train that was not seen to arrive may be what stands outside the station.
            unseen = actual is None or tracked.lost_s <= actual.arrival_s
            if unseen and not traffic.tracker.strays.keys().isdisjoint(tracked.path[-NEAR_CIRCUITS:]):
                gone_s = traffic.now + RECHECK_S
        if traffic.tracker.is_displaced(tracked):
            self.retire(working, Event.ENDED)
        elif traffic.now_s < gone_s or traffic.picture.state(IndicationKind.LINK, segment.place) is not State.ON:
            traffic.wake_at(working, max(gone_s, traffic.now_s + 1))
        else:
            self.take_as_ended(working, run)

    def take_as_ended(self, working: Working, run: Run) -> None:
        """A train has gone unseen to its last stop. If its set stays there, that is where it is looked for."""
        if run.forms and run.planned and run.steps[-2].granted:
            self._arrive(working, run.steps[-2])
        else:
            self.retire(working, Event.ENDED)

    def retire(self, working: Working, event: Event) -> None:
        working.ended_with_s = working.call_times() if self._traffic.layout.drawn else None
        self.lift(working)
        if working.run:
            self._traffic.plan.isolate(working.run)
        unplan(self._traffic, working)
        working.undergo(event)
        self._monitor.retired(working)
        self._traffic.show(working)

    def lift(self, working: Working) -> None:
        """Take a number off the panel."""
        if tracked := working.tracked:
            self._traffic.tracker.remove(tracked, self._traffic.now_s)
        self._traffic.unnumber(working)
        working.forget_legs(afresh=True)

    def detach(self, working: Working) -> None:
        """Go on tracking a train that the plan can no longer speak for."""
        if working.run:
            self._traffic.plan.isolate(working.run)
        unplan(self._traffic, working)
        self._traffic.give_run(working, None)
        working.work_automatically(False)


def _next_leg(tracked: Tracked, taken: int) -> list[Hop] | None:
    for index in range(taken, len(tracked.hops)):
        if tracked.hops[index].onto:
            return tracked.hops[taken : index + 1]
    return None


def _last_halt_circuit(working: Working, run: Run) -> str | None:
    """The circuit in which a train will be taken off, once it is on the line of the halt where it ends."""
    if working.at != len(run.running.stages) - 1:
        return None
    step, halt = run.steps[working.at], run.running.train.calls[-1].place
    if not isinstance(line := step.segment, Line) or halt not in dict(line.halts):
        return None
    forward = step.forward != run.running.stages[working.at].reverses
    return line.blocks_along(forward)[halt_block(line, forward, halt)].circuit


def halt_block(line: Line, forward: bool, halt: str) -> int:
    """Which block a halt's platform is in, counted in the direction of travel."""
    along_m = dict(line.halts)[halt]
    along_m = along_m if forward else line.length_m - along_m
    for index, block in enumerate(line.blocks_along(forward)):
        along_m -= block.length_m
        if along_m <= 0:
            return index
    return len(line.blocks) - 1
