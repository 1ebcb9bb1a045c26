"""Joins a number's timetable to a train on the panel, and parts them again."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ars.plan.pathing import last_granted
from ars.plan.plan import Deadlock
from ars.plan.steps import Run, Step
from ars.tracking.progress import Follower
from ars.traffic.forecast import expect, look_afresh
from ars.traffic.life import Event
from ars.traffic.obstacles import Obstacle
from ars.traffic.positions import Hop, Tracked
from ars.traffic.repair import accept, unplan
from ars.traffic.rings import would_change_ends
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import say
from ctc.layout.elements import Route, Segment, Track
from ctc.model.alarms import AlarmKind
from ctc.model.messages import IndicationKind, State
from timetable.course import Choice
from timetable.running import running

GONE_S = 60
UNPLANNED = "unplanned"


class Numbering:
    def __init__(self, traffic: Traffic, follower: Follower, route_changed: Callable[[Route], None]) -> None:
        self._traffic, self._follower, self._route_changed = traffic, follower, route_changed
        self._lost_s: dict[Working, float] = {}

    def release(self, working: Working) -> None:
        """Part a number from its train, which is left for another number to take."""
        traffic = self._traffic
        traffic.unnumber(working)
        working.forget_legs(afresh=True)
        unplan(traffic, working)
        traffic.obstacles.put(UNPLANNED, working.number, None)
        traffic.show(working)
        if working.booked is None:
            traffic.remove(working)
        elif not working.admitted:
            self.await_again(working)

    def await_again(self, working: Working) -> None:
        """A number that is on no train turns out not to have started."""
        working.undergo(Event.NOT_THERE)
        if working.offered:
            working.undergo(Event.OFFERED)
        working.unstart()
        self._restore_timetable(working)
        self._traffic.attend_to(working)

    def delete(self, working: Working) -> None:
        traffic, tracked = self._traffic, working.tracked
        assert tracked is not None
        routes = [hop.route for hop in tracked.hops if hop.gate > tracked.head]
        self.release(working)
        traffic.tracker.remove(tracked, traffic.now_s)
        self._leave_set(routes)

    def relocate(self, working: Working, segment: Segment, forward: bool, circuit: str) -> None:
        """Move a number that is on no train. The ARS's routes for it are then for nobody, and are cancelled."""
        traffic = self._traffic
        self._follower.lift(working)
        self.attach(working, traffic.tracker.place(segment, forward, circuit, traffic.now_s))

    def _leave_set(self, routes: list[Route]) -> None:
        """The train is still there, and may be running up to them."""
        for route in routes:
            self._traffic.disown(route)
            self._route_changed(route)

    def booked_direction(self, working: Working, track: Track) -> bool:
        """Which way a number would face on a station track: as a route is set, or as its timetable has it."""
        for forward in (True, False):
            if (signal := track.exit_signal(forward)) and self._traffic.picture.route_at(signal):
                return forward
        self._restore_timetable(working)
        if working.run and (found := _stage_on(working.run, track, None, working.at)):
            return found[1].forward != working.run.running.stages[found[0]].reverses
        return track.exit_signal(True) is not None

    def _restore_timetable(self, working: Working) -> None:
        traffic = self._traffic
        if working.booked and (working.run is None or working.run.running.train is not working.booked):
            if working.run:
                traffic.plan.isolate(working.run)
            unplan(traffic, working)
            run = Run(running(traffic.courses, working.booked))
            run.baseline_s = run.running.unhindered_s()
            traffic.give_run(working, run)

    def attach(self, working: Working, tracked: Tracked) -> None:
        """Give a train a number. If that number's timetable comes this way, the plan takes it up from here."""
        traffic = self._traffic
        traffic.number(working, tracked)
        look_afresh(working)
        working.undergo(Event.NUMBERED)
        traffic.tracker.changed[tracked] = None
        self._restore_timetable(working)
        unplan(traffic, working)
        behind = [hop for hop in tracked.hops if hop.gate <= tracked.tail]
        while behind and not behind[-1].onto:
            behind.pop()
        segment = behind[-1].onto if behind and behind[-1].onto else tracked.segment
        forward = behind[-1].route.onto_forward if behind else tracked.forward
        if not (working.run and self._resume(working, working.run, segment, forward, behind)):
            self._follower.detach(working)
            self._leave_set([hop.route for hop in tracked.hops[len(behind) :]])

    def _resume(self, working: Working, run: Run, segment: Segment, forward: bool, behind: list[Hop]) -> bool:
        traffic = self._traffic
        found = _stage_on(run, segment, forward, working.at)
        if found is None:
            return False
        index, choice = found
        expect(working, traffic.now + (0 if isinstance(segment, Track) else run.running.times[index + 1].run_s))
        run.floors_s = [times.floor_s for times in run.running.times]
        traffic.unpin(run)
        try:
            accept(traffic, run, partial(self._stand, working, run, index, choice))
        except Deadlock:
            return False
        working.resume_at(index, behind)
        if not behind and isinstance(segment, Track) and segment.station:
            working.arrive(index, segment, traffic.now_s)
        return True

    def _stand(self, working: Working, run: Run, index: int, choice: Choice) -> None:
        order = self._traffic.plan.queues[choice.segment].steps
        granted = order[: last_granted(order) + 1]
        ahead = next((step for step in reversed(granted) if self._is_in_front(step, working)), None)
        self._traffic.plan.resume(run, index, choice, ahead, self._traffic.now - 1)

    def _is_in_front(self, step: Step, working: Working) -> bool:
        theirs, ours = self._traffic.of_run[step.run].tracked, working.tracked
        if not step.passed or step.exit.passed or theirs is None or ours is None:
            return step.passed
        return ours.path[ours.head] not in theirs.path[theirs.head :]

    def watch_unplanned(self, working: Working) -> None:
        """A train that the plan knows nothing of is in the way of the others, until it has gone."""
        traffic, tracked = self._traffic, working.tracked
        if tracked is None:
            return
        segment = tracked.position()[0]
        text = say(
            "{train}, which has no timetable, is on {track}",
            train=working.number,
            track=traffic.layout.describe(segment.id),
        )
        refusal = Refusal(Reason.OCCUPIED, text, (segment.id,), (working.number,))
        traffic.obstacles.put(UNPLANNED, working.number, Obstacle(refusal, (segment.id,)))
        if not tracked.lost or not isinstance(segment, Track):
            self._lost_s.pop(working, None)
        elif traffic.now_s < (gone_s := self._lost_s.setdefault(working, traffic.now_s) + GONE_S):
            traffic.wake_at(working, gone_s)
        else:
            del self._lost_s[working]
            traffic.obstacles.put(UNPLANNED, working.number, None)
            self._follower.retire(working, Event.ENDED)

    def turn_for(self, route: Route) -> None:
        """A train with no timetable goes whichever way a route is set for it, and one on a ring may."""
        traffic = self._traffic
        signal = traffic.layout.signals[route.entrance]
        tracked, track = traffic.tracker.owner.get(signal.rear), traffic.layout.segment_of.get(signal.rear)
        if tracked and isinstance(track, Track) and tracked.tail == len(tracked.path) - 1:
            working = traffic.of_tracked[tracked]
            if working.run is None and tracked.signal != signal.id:
                self._follower.turn(working, track, signal.forward, track.circuit)
            elif tracked.signal != signal.id:
                traffic.attend_to(working)

    def change_ends(self, working: Working) -> None:
        """The number follows a driver who takes a route that is set by hand behind him."""
        traffic, tracked = self._traffic, working.tracked
        if tracked is None or working.run is None or tracked.tail != len(tracked.path) - 1:
            return
        track, forward = tracked.position()[:2]
        behind = track.exit_signal(not forward) if isinstance(track, Track) else None
        route = traffic.picture.route_at(behind) if behind else None
        if (
            route
            and route.id not in traffic.own_routes
            and route.id not in traffic.tracker.holder
            and traffic.picture.state(IndicationKind.ROUTE, route.id) is State.LOCKED
            and would_change_ends(traffic, working, route.entrance) is working.run.running.train
        ):
            self.relocate(working, track, not forward, traffic.layout.signals[route.entrance].rear)
            if working.run is None:
                text = say("{train} takes a route that was set behind it, and has no timetable", train=working.number)
                traffic.alarms.announce(AlarmKind.WRONG_DIRECTION, working.number, route.place, text, traffic.now_s)


def _stage_on(run: Run, segment: Segment, forward: bool | None, near: int) -> tuple[int, Choice] | None:
    """The stage of a run that could be on a segment, nearest to where it was last known."""
    found = [
        (index, choice)
        for index, stage in enumerate(run.running.stages)
        for choices in stage.choices.values()
        for choice in choices
        if choice.segment == segment.id and forward in (None, choice.forward != stage.reverses)
    ]
    return min(found, key=lambda entry: abs(entry[0] - near), default=None)
