"""The services of a ts2 simulation, each with its unit's class, linked as the units work them.

A service lists the places where it is timed. Its unit may appear before the first, stand elsewhere from its last
service, or run on out of the layout after the last. The train gains a call for each of those.
"""

from __future__ import annotations

from collections import deque
from pathlib import Path

from msgspec.structs import replace

from ctc.base.text import counted, say
from ctc.base.values import BadValue, parse_time, quote
from ctc.layout.building.topology import Topology
from ctc.layout.importers.ts2 import ts2_graph
from ctc.layout.importers.ts2_file import Service, ServiceLine, Unit, simulation_of
from ctc.layout.importers.ts2_places import plain_track, starting_pass
from ctc.model.motion import KMH
from ctc.model.railway import PlaceKind
from ctc.model.train import Appearance
from timetable.formats.entries import Entry, Reading, Stop, Timeline
from timetable.formats.wording import listed

LEAST_TURNAROUND_S = 120
UNTIMED_RUN_S = 300  # To a place for which the file gives no time, and after which it gives none.


def read_ts2(path: Path, document: object, reading: Reading) -> None:
    reading.form = say("a ts2 simulation")
    _Services(path, document, reading).read()


def _time_s(text: str | None) -> int | None:
    return parse_time(text) if text and text != "00:00:00" else None


class _Services:
    def __init__(self, path: Path, document: object, reading: Reading) -> None:
        self._simulation, self._reading = simulation_of(path, document), reading
        self._graph = ts2_graph(self._simulation, path)
        self._topology = Topology(self._graph)
        platforms = (each for found in self._graph.platforms.values() for each in found)
        self._tracks = {(each.place, each.name or str(each.number)): each.number for each in platforms}

    def read(self) -> None:
        simulation, reading = self._simulation, self._reading
        idle, worked = [], set[str]()
        for number, unit in enumerate(simulation.trains):
            name = unit.train_id or str(number)
            diagram = [(code, service) for code, service in simulation.diagram(unit) if code not in worked]
            worked.update(code for code, _ in diagram)
            if not (entries := self._diagram(unit, name, diagram)):
                idle.append(name)
            for entry in entries:
                if reading.calls_at(entry.number, [stop.station for stop in entry.stops]):
                    reading.take(entry)
        if unworked := [code for code in simulation.services if code not in worked]:
            reading.warn(f"no unit works {counted(len(unworked), 'service')}, left out: {listed(unworked)}")
        if idle:
            reading.warn(f"there is no service for {counted(len(idle), 'unit')}, left out: {listed(idle)}")

    def _diagram(self, unit: Unit, name: str, diagram: list[tuple[str, Service]]) -> list[Entry]:
        entries: list[Entry] = []
        for code, service in diagram:
            try:
                if unit.train_type_code not in self._simulation.train_types:
                    raise BadValue(f"its unit {name} is of type {quote(unit.train_type_code)}, which the file lacks")
                stops = self._stops(service)
                entry = Entry(code, unit.train_type_code, (), note=service.description or "")
                if entries:
                    entries[-1], stops = self._formed(entries[-1], code, stops)
                else:
                    appearance, stops = self._appearing(unit, name, stops)
                    entry = replace(entry, appearance=appearance)
                if len(stops := self._ending(stops)) > 1:
                    entries.append(replace(entry, stops=_in_order(stops)))
                else:
                    self._reading.warn("it goes nowhere, and was left out", where=f"service {code}")
            except BadValue as error:
                self._reading.complain(str(error), where=f"service {code}")
                break
        return entries

    def _stops(self, service: Service) -> list[Stop]:
        """A time that the file does not give is -1."""
        if not service.lines:
            raise BadValue("it has no places")
        return [self._stop(line) for line in service.lines]

    def _stop(self, line: ServiceLine) -> Stop:
        if line.place_code not in self._graph.places:
            raise BadValue(f"no track is marked with its place {quote(line.place_code)}")
        times_s = [_time_s(line.scheduled_arrival_time), _time_s(line.scheduled_departure_time)]
        known_s = [time_s for time_s in times_s if time_s is not None] or [-1]
        track = self._tracks.get((line.place_code, line.track_code or ""), 0)
        return Stop(line.place_code, known_s[0 if line.must_stop else -1], known_s[-1], track, not line.must_stop)

    def _appearing(self, unit: Unit, name: str, stops: list[Stop]) -> tuple[Appearance, list[Stop]]:
        """A train comes over a boundary as soon as it may appear. At a platform it keeps to its timetable."""
        graph, appears_s = self._graph, parse_time(unit.appear_time or "00:00:00")
        if (along := starting_pass(self._simulation, graph, unit)) is None:
            raise BadValue(f"its unit {name} appears on item {unit.train_head.track_item}, which is not a line")
        outside = graph.boundaries.get(list(plain_track(self._topology, along.back))[-1].far)
        here = graph.platforms.get(along.link, [])
        if here and ((here[0].place == stops[0].station and not stops[0].passes) or not outside):
            place, track = here[0].place, here[0].number
        else:
            marks = (
                each for it in plain_track(self._topology, along.back) for each in graph.platforms.get(it.link, ())
            )
            place, track = outside or "", next((each.number for each in marks if each.place == outside), 0)
            track = track or (stops[0].track if stops[0].station == place else 0)
        leaves_s = appears_s
        if stops[0].station == place:
            leaves_s = appears_s if stops[0].passes else max(appears_s, stops[0].departure_s)
            stops = stops[1:]
        appearance = Appearance(leaves_s - appears_s, round(unit.initial_speed / KMH, 2), name)
        return appearance, [Stop(place, leaves_s, leaves_s, track), *stops]

    def _formed(self, arriving: Entry, code: str, stops: list[Stop]) -> tuple[Entry, list[Stop]]:
        last, first = arriving.stops[-1], stops[0]
        if self._graph.places[last.station].kind is PlaceKind.BOUNDARY:
            raise BadValue(f"its unit has left the layout as {arriving.number}")
        booked_s = first.departure_s - last.arrival_s if first.departure_s >= 0 else 0
        turnaround_s = max(0, min(LEAST_TURNAROUND_S, booked_s))
        if first.station == last.station:
            leaves_s, stops = max(first.departure_s, last.arrival_s), stops[1:]
        else:
            leaves_s = last.arrival_s + turnaround_s
        start = Stop(last.station, leaves_s, leaves_s, first.track if first.station == last.station else last.track)
        return replace(arriving, next_train=code, turnaround_s=turnaround_s), [start, *stops]

    def _ending(self, stops: list[Stop]) -> list[Stop]:
        last = stops[-1]
        if not last.passes or self._graph.places[last.station].kind is PlaceKind.BOUNDARY:
            return [*stops[:-1], replace(last, passes=False)]
        return [*stops, Stop(self._way_out(stops[-2].station, last.station), -1, -1)]

    def _way_out(self, before: str, place: str) -> str:
        """The nearest boundary for a train that has come from one place to another."""
        graph, topology = self._graph, self._topology
        links = (graph.links[link] for link, found in graph.platforms.items() if found[0].place == before)
        queue = deque((topology.leaving(node, link.id), False) for link in links for node in (link.start, link.finish))
        seen = set(queue)
        while queue:
            along, passed = queue.popleft()
            passed = passed or any(each.place == place for each in graph.platforms.get(along.link, ()))
            if passed and along.far in graph.boundaries:
                return graph.boundaries[along.far]
            onward = {(way, passed): None for way, _ in topology.onward(along) if (way, passed) not in seen}
            queue += onward
            seen.update(onward)
        raise BadValue(f"it does not stop at its last place, {place}, and no track leads on out of the layout")


def _in_order(stops: list[Stop]) -> tuple[Stop, ...]:
    """Missing times are spread between the others, and none is before the one before it."""
    timeline, found = Timeline(), list[Stop]()
    for at, stop in enumerate(stops):
        left_s = found[-1].departure_s if found else 0
        if stop.departure_s < 0:
            later = ((count, each.arrival_s) for count, each in enumerate(stops[at:], 1) if each.arrival_s >= 0)
            count, then_s = next(later, (1, left_s + UNTIMED_RUN_S))
            times_s = (left_s + max(0, then_s - left_s) // count,) * 2
        else:
            times_s = timeline.next(stop.arrival_s, stop.departure_s, strict=False)
        found.append(replace(stop, arrival_s=max(left_s, times_s[0]), departure_s=max(left_s, *times_s)))
    return tuple(found)
