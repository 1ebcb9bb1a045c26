"""Finds trains that stand in a ring, each waiting for the next, and names the way out.

The plan holds no such ring. One can only be made by what the plan does not hold: a route that a person has set or
stored, or a train that has no timetable.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ars.routing.manual import ManualRoutes
from ars.routing.setter import Hindrance
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.refusal import Refusal
from ctc.base.text import Text, say
from ctc.layout.elements import Route, Track
from ctc.model.alarms import AlarmKind
from ctc.model.messages import IndicationKind

STANDING_S = 60


class Standstill:
    def __init__(self, traffic: Traffic, manual: ManualRoutes, hindrances: Mapping[Working, Hindrance | None]) -> None:
        self._traffic, self._manual, self._hindrances = traffic, manual, hindrances

    def watch(self, working: Working) -> None:
        """A ring that waits for a stored or following route is opened by giving that up. Any other is an alarm."""
        traffic = self._traffic
        ring = self._ring_from(working, [], set()) if self._stands(working) else None
        if ring is None:
            if working.run and working.run.planned:
                traffic.alarms.clear(AlarmKind.DEADLOCK, working.number)
            return
        trains = ", ".join(each.number for each in ring)
        for each in ring:
            if route := self._awaited_by(each):
                self._manual.give_way(route, each, say("{trains} wait for each other", trains=trains))
                return
        if len(ring) > 1 and not any(traffic.alarms.is_active(AlarmKind.DEADLOCK, each.number) for each in ring):
            text = say("{trains} wait for each other: {way_out}", trains=trains, way_out=way_out(traffic, ring))
            traffic.alarm(AlarmKind.DEADLOCK, working.number, working.place, text)

    def _ring_from(self, working: Working, chain: list[Working], seen: set[Working]) -> list[Working] | None:
        if chain and working is chain[0]:
            return chain
        if working in seen or not self._stands(working):
            return None
        seen.add(working)
        for other in self._waits_for(working):
            if ring := self._ring_from(other, [*chain, working], seen):
                return ring
        return None

    def _stands(self, working: Working) -> bool:
        """What hinders a train that is about to be attended to may be out of date."""
        if not working.active or working.run is None or working in self._traffic.due:
            return False
        return working.standing_s(self._traffic.now_s) >= STANDING_S

    def _awaited_by(self, working: Working) -> Route | None:
        tracked = working.tracked
        if tracked and tracked.signal and tracked.head == len(tracked.path) - 1:
            return self._manual.awaited().get(tracked.signal)
        return None

    def _waits_for(self, working: Working) -> Iterator[Working]:
        traffic, tracked = self._traffic, working.tracked
        if tracked and tracked.head + 1 < len(tracked.path):
            if ahead := traffic.tracker.owner.get(tracked.path[tracked.head + 1]):
                yield traffic.of_tracked[ahead]
        elif route := self._awaited_by(working):
            yield from self._behind(self._manual.hindrance(route) or self._manual.warning([route]), working)
        elif hindrance := self._hindrances.get(working):
            if hindrance.other and hindrance.other.run in traffic.of_run:
                yield traffic.of_run[hindrance.other.run]
            yield from self._behind(hindrance.refusal, working)

    def _behind(self, refusal: Refusal | None, working: Working) -> Iterator[Working]:
        """The trains that would have to move for a refusal to end."""
        if refusal is None:
            return
        traffic, tracker = self._traffic, self._traffic.tracker
        numbers = [number for number in refusal.trains if number != working.number]
        for element in refusal.elements:
            if tracked := tracker.owner.get(element) or tracker.holder.get(element, (None,))[0]:
                yield traffic.of_tracked[tracked]
            elif (preset := traffic.obstacles.get(IndicationKind.ROUTE, element)) and preset.exempt:
                numbers.append(preset.exempt)
        yield from filter(None, map(traffic.workings.get, numbers))


def way_out(traffic: Traffic, stuck: Sequence[Working]) -> Text:
    """What a dispatcher can do to free trains that block each other, the mildest thing first."""
    describe = traffic.layout.describe
    for working in stuck:
        for hop in working.tracked.hops if working.tracked else ():
            assert working.tracked is not None
            if hop.gate > working.tracked.head and hop.route.id not in traffic.own_routes:
                return say("cancel {route}", route=describe(hop.route.id))
    numbers = [working.number for working in stuck]
    for (cause, route), obstacle in traffic.obstacles.all().items():
        if cause == IndicationKind.ROUTE and obstacle.exempt in numbers:
            return say("cancel {route}", route=describe(route))
    for working in stuck:
        if working.tracked and isinstance(track := working.tracked.position()[0], Track) and track.station:
            if working.at == 0:
                return say("cancel {train}, to free {track}", train=working.number, track=describe(track.id))
            return say(
                "turn {train} short at {place}, to free {track}",
                train=working.number,
                place=describe(track.station),
                track=describe(track.id),
            )
    return say("check each train's number and position")
