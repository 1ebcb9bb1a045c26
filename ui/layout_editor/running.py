"""Runs one train over a layout, with the real centre, interlocking and simulator."""

from __future__ import annotations

from typing import NamedTuple

from ars.day.assembly import SimulatedDay
from ctc.base.text import Text, say
from ctc.layout.layout import Layout
from ctc.model.messages import IndicationKind, State
from ctc.model.train import Call
from timetable.course import CannotRun
from timetable.paths import NoPath, build_train

NUMBER = "1"
START_S, END_S = 600, 601  # It is always late, and so runs as fast as it may.
STEP_S = 2
MOST_STILL_S = 1200

Stop = tuple[str, int]  # A place, and its track or 0 for any.


class Moment(NamedTuple):
    """The links of the routes that are set, and those that the train is on."""

    locked: frozenset[str]
    occupied: frozenset[str]


class Run(NamedTuple):
    arrived: bool
    text: Text
    moments: tuple[Moment, ...] = ()


def run_train(layout: Layout, origin: Stop, destination: Stop) -> Run:
    if origin[0] == destination[0]:
        return Run(False, say("Choose two different places for the test train."))
    shortest = min(layout.railway.classes.values(), key=lambda each: each.length_m)
    stops = Call(origin[0], START_S, START_S, origin[1]), Call(destination[0], END_S, END_S, destination[1])
    try:
        return _watch(layout, SimulatedDay(layout, [build_train(layout.railway, NUMBER, shortest, stops)]))
    except (NoPath, CannotRun) as refusal:
        return Run(False, say("The test train cannot run: {cause}", cause=str(refusal)))


def _watch(layout: Layout, day: SimulatedDay) -> Run:
    moments: list[Moment] = []
    routed, moved_s, where = frozenset[str](), day.now_s, day.simulator.whereabouts()
    while day.simulator.unfinished():
        day.run_until(day.now_s + STEP_S)
        if where != day.simulator.whereabouts():
            moved_s, where = day.now_s, day.simulator.whereabouts()
            moments.append(_moment(layout, day, routed))
            routed |= moments[-1].locked
        elif day.now_s > max(moved_s, START_S) + MOST_STILL_S:
            cause = day.publisher.view(day.centre.traffic.workings[NUMBER]).waiting or say("Unknown")
            return Run(False, say("The test train is stuck: {cause}", cause=cause), tuple(moments))
    first, *_, last = day.simulator.movements()
    places, taken_s = layout.railway.places, round(last.arrival_s - first.departure_s)
    text = say(
        "The test train ran from {origin} to {destination} track {track} in {minutes} min {seconds} s.",
        origin=places[first.station].label,
        destination=places[last.station].label,
        track=last.track,
        minutes=taken_s // 60,
        seconds=taken_s % 60,
    )
    return Run(True, text, tuple(moments))


def _moment(layout: Layout, day: SimulatedDay, routed: frozenset[str]) -> Moment:
    """On points, the train is on the links of the routes that were set for it."""
    lamps = day.simulator.scan()
    routes = [each.element for each in lamps if each.lamp is IndicationKind.ROUTE and each.state is not State.FREE]
    circuits = {each.element for each in lamps if each.lamp is IndicationKind.TRACK and each.state is State.OCCUPIED}
    locked = frozenset(link for route in routes for link in layout.routes[route].links)
    under = (link for link in layout.links.values() if link.circuit in circuits)
    return Moment(locked, frozenset(e.id for e in under if e.circuit in layout.segment_of or e.id in routed | locked))
