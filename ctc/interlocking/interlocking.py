"""The interlocking of a whole layout. It has no I/O and knows nothing of trains.

Controls, what the equipment senses, and the time go in. Indications and points drives come out.
It starts with the railway empty and all points normal, so a host that does not know that senses UNKNOWN first.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from heapq import heappop, heappush
from math import inf

from ctc.base.refusal import Reason, Refusal
from ctc.base.text import say
from ctc.interlocking import proving, release, setting
from ctc.interlocking.approach import Approaches
from ctc.interlocking.crossings import CLOSING_S, Crossings, proved_crossings
from ctc.interlocking.detection import Detection
from ctc.interlocking.proving import BlockSignal
from ctc.interlocking.relays import DETECTED, Locking, Relays, first_refusal
from ctc.layout.elements import Crossing, Lie, Route
from ctc.layout.layout import Layout
from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.model.railway import TrainClass

ADMISSION_S = 60  # How long a segment is kept for an admitted train that has not yet occupied it.

_SWITCHES = (
    IndicationKind.FOLLOW,
    IndicationKind.SHUNT,
    IndicationKind.MAINTENANCE,
    IndicationKind.CALL,
    IndicationKind.DEPARTURE,
    IndicationKind.BLOCK,
)
_CONTROLS = {
    IndicationKind.ROUTE: (State.LOCKED, State.FREE),
    IndicationKind.POINTS: (State.NORMAL, State.REVERSE),
    IndicationKind.TRACK: (State.CLEAR,),
    IndicationKind.MODE: (State.AUTOMATIC, State.CENTRAL, State.LOCAL),
    **dict.fromkeys(_SWITCHES, (State.ON, State.OFF)),
}


class Interlocking:
    """`classes` are those that may run besides the railway's own. The worst of them all sets the approach locking.

    `elsewhere` are the places that another interlocking works. With `lifted_off_unannounced`, nobody calls `take_off`.
    """

    def __init__(
        self,
        layout: Layout,
        classes: Iterable[TrainClass] = (),
        *,
        elsewhere: Collection[str] = (),
        lifted_off_unannounced: bool = False,
    ) -> None:
        self.layout = layout
        self.relays = Relays(layout, elsewhere)
        self.detection = Detection(self.relays, self._believe, self._at, lifted_off_unannounced=lifted_off_unannounced)
        self.approaches = Approaches(layout, {*layout.railway.classes.values(), *classes})
        self._crossings = Crossings(self.relays)
        self._stale_crossings: dict[str, Crossing] = dict(layout.crossings)
        self._indications: list[Indication] = []
        self._drives: list[tuple[str, Lie]] = []
        self._timers: list[tuple[float, int, Callable[[str], None], str]] = []
        self._timers_set = 0
        self._station_faults: dict[str, State] = {}  # As sensed.
        self._out_of_sequence: dict[str, str] = {}  # Each such circuit's place.
        self._at_signal: dict[str, Locking] = {}
        self._blocks: dict[str, set[str]] = {}  # Who has blocked each segment: the "centre", the "station", or both.
        # Each automatic signal, by its own id, its line, and its block with the direction.
        self._automatic: dict[str | tuple[str, bool], list[BlockSignal]] = defaultdict(list)
        for line in layout.lines.values():
            for forward in (True, False):
                for section in line.sections(forward):
                    if signal_id := section[0].forward_signal if forward else section[0].backward_signal:
                        signal = BlockSignal(signal_id, line.id, forward, tuple(block.circuit for block in section))
                        for key in (signal_id, line.id):
                            self._automatic[key].append(signal)
                        for circuit in signal.circuits:
                            self._automatic[circuit, forward].append(signal)
            self._prove_automatic(line.id)
        self.take_indications()

    def scan(self) -> list[Indication]:
        lamps = self.relays.lamps
        return [Indication(lamp, element, state) for lamp in lamps for element, state in lamps[lamp].items()]

    def take_indications(self) -> list[Indication]:
        """The changes since they were last taken, each after its cause."""
        if self._stale_crossings:
            self._work_crossings()
        taken, self._indications = self._indications, []
        return taken

    def take_drives(self) -> list[tuple[str, Lie]]:
        taken, self._drives = self._drives, []
        return taken

    def route_from(self, signal: str) -> Route | None:
        locking = self._at_signal.get(signal)
        return locking.route if locking else None

    def next_event_s(self) -> float:
        return self._timers[0][0] if self._timers else inf

    def advance(self, now_s: float) -> None:
        if self._stale_crossings and now_s > self.relays.now_s:
            self._work_crossings()
        self.relays.now_s = now_s
        while self._timers and self._timers[0][0] <= now_s:
            _, _, action, element = heappop(self._timers)
            action(element)

    def control(self, control: Control, now_s: float, *, local: bool = False) -> Refusal | None:
        """Obeys a control from the centre, or from the place's own panel, unless a check refuses it."""
        self.advance(now_s)
        relays, lamp, element, state = self.relays, control.lamp, control.element, control.state
        if state not in _CONTROLS.get(lamp, ()):
            return Refusal(Reason.INVALID, say("The interlocking has no such control"))
        if element not in relays.lamps[lamp]:
            return Refusal(Reason.NOT_FOUND, say("{name} does not take that control", name=relays.name(element)))
        place = self.layout.place_of[element]
        if refusal := first_refusal(setting.AUTHORITY, relays, setting.Request(control, place, local)):
            return refusal
        if lamp is IndicationKind.ROUTE:
            return self._set(self.layout.routes[element]) if state is State.LOCKED else self._cancel(element)
        if lamp is IndicationKind.POINTS:
            return self._throw(element, Lie(state.value))
        if lamp is IndicationKind.TRACK:
            return self._vouch(element)
        if lamp is IndicationKind.BLOCK:
            self._block(element, "centre", state)
            return None
        permits_work = lamp in (IndicationKind.SHUNT, IndicationKind.MAINTENANCE) and state is State.ON
        if permits_work and (refusal := first_refusal(setting.PERMITTING_WORK, relays, place)):
            return refusal
        if self._show(lamp, element, state) and lamp is IndicationKind.MODE and state is not State.LOCAL:
            for signal in relays.lamps[IndicationKind.DEPARTURE]:
                if self.layout.place_of[signal] == place:
                    self._show(IndicationKind.DEPARTURE, signal, State.OFF)
        self._prove_all()
        return None

    def admit(self, segment: str, forward: bool, now_s: float, blocks: int = 0) -> Refusal | None:
        """Keeps a station track or a line for a train from a depot, until that train occupies it.

        On a line that is set its way already, a train may need only the first `blocks`.
        """
        self.advance(now_s)
        admission = setting.Admission(segment, forward, blocks)
        if refusal := first_refusal(setting.ADMITTING_A_TRAIN, self.relays, admission):
            return refusal
        self.relays.admitting[segment] = now_s + ADMISSION_S
        self._turn(segment, forward)
        return None

    def turn_back(self, line: str, now_s: float) -> Refusal | None:
        """The plunger at the end of a line, by which a driver who has changed ends turns the line for his return."""
        self.advance(now_s)
        if refusal := first_refusal(setting.TURNING_BACK, self.relays, line):
            return refusal
        self.detection.turn_back(self.relays.circuits_of(line))
        self._turn(line, not self.relays.forward[line])
        return None

    def take_off(self, circuits: Iterable[str], now_s: float) -> None:
        """A depot's word that it has taken the train on these circuits off the railway."""
        self.advance(now_s)
        self.detection.take_off(circuits)

    def sense(self, lamp: IndicationKind, element: str, state: State, now_s: float) -> None:
        """Takes the state of equipment: TRACK, POINTS, FAULT, ELECTRIC_LOCK, WIND, POWER, or a station's own BLOCK.

        A CROSSING that is never sensed is taken to close as it is told to, unless it has a fault.
        """
        self.advance(now_s)
        if lamp is IndicationKind.TRACK:
            self.detection.read(element, state)
        elif lamp is IndicationKind.CROSSING:
            (self.relays.open_crossings.discard if state is State.ON else self.relays.open_crossings.add)(element)
            self._prove_all()
        elif lamp is IndicationKind.FAULT and element in self.layout.interlockings:
            self._station_faults[element] = state
            self._show_station_fault(element)
        elif lamp is IndicationKind.POINTS:
            self._points_sensed(element, state)
        elif lamp is IndicationKind.BLOCK:
            self._block(element, "station", state)
        elif self._show(lamp, element, state) and lamp in (IndicationKind.FAULT, IndicationKind.ELECTRIC_LOCK):
            lock = self.layout.electric_locks.get(element)
            segment = self.layout.segment_of.get(lock.circuit) if lock else None
            self._prove_automatic(segment.id if segment else element)
            self._prove_all()

    def _at(self, time_s: float, action: Callable[[str], None], element: str) -> None:
        self._timers_set += 1
        heappush(self._timers, (time_s, self._timers_set, action, element))

    def _show(self, lamp: IndicationKind, element: str, state: State) -> bool:
        lamps = self.relays.lamps[lamp]
        if lamps[element] is state:
            return False
        lamps[element] = state
        self._indications.append(Indication(lamp, element, state))
        if element in self._crossings.concerned:
            self._stale_crossings |= self._crossings.concerned[element]
        return True

    def _points_sensed(self, points: str, state: State) -> None:
        relays = self.relays
        if relays.lamps[IndicationKind.POINTS][points] is State.UNKNOWN and state in DETECTED.values():
            relays.ordered[points] = Lie(state.value)  # Points that are heard of afresh are taken as they lie.
        if self._show(IndicationKind.POINTS, points, state):
            for locking in tuple(relays.points_locks[points]):
                self._work(locking)

    def _believe(self, circuit: str, state: State) -> None:
        if self._show(IndicationKind.TRACK, circuit, state):
            self._track_changed(circuit, state)
        if self.relays.held or self._out_of_sequence:
            before, held = self._out_of_sequence, filter(self.detection.is_unexplained, self.relays.held)
            self._out_of_sequence = {each: self.layout.place_of[each] for each in held}
            for place in (before | self._out_of_sequence).values():
                self._show_station_fault(place)

    def _show_station_fault(self, place: str) -> None:
        held = place in self._out_of_sequence.values()
        self._show(IndicationKind.FAULT, place, State.ON if held else self._station_faults.get(place, State.OFF))

    def _vouch(self, circuit: str) -> Refusal | None:
        if refusal := first_refusal(setting.VOUCHING_FOR_A_CIRCUIT, self.relays, circuit):
            return refusal
        self.detection.vouch(circuit)
        return None

    def _work_crossings(self) -> None:
        relays = self.relays
        while self._stale_crossings:
            _, crossing = self._stale_crossings.popitem()
            state = self._crossings.state(crossing)
            if self._show(IndicationKind.CROSSING, crossing.id, state) and crossing.at_departure:
                if state is State.ON:
                    relays.closing_since_s[crossing.id] = relays.now_s
                    self._at(relays.now_s + CLOSING_S, self._crossing_closed, crossing.id)
                else:
                    del relays.closing_since_s[crossing.id]

    def _crossing_closed(self, crossing: str) -> None:
        self._prove_all()

    def _track_changed(self, circuit: str, state: State) -> None:
        relays, clear = self.relays, state is State.CLEAR
        if clear:
            relays.occupied.discard(circuit)
        else:
            relays.occupied.add(circuit)
        if segment := self.layout.segment_of.get(circuit):
            if state is State.OCCUPIED:
                relays.admitting.pop(segment.id, None)
            if segment.id in relays.forward:
                # The signal that reads the other way stays at stop whatever the block does.
                self._prove_automatic((circuit, relays.forward[segment.id]))
                for locking in relays.routes_onto[segment.id]:
                    if not locking.used and circuit not in locking.beyond:
                        self._prove(locking)
        for locking in tuple(relays.watching[circuit]):
            passing = clear and circuit == locking.rear and not locking.used
            if passing and not first_refusal(release.TRAIN_HAS_PASSED, relays, locking):
                locking.used = locking.entered = True
                self._enter(locking, State.USED)
            self._work(locking)
        if segment and segment.id in self._blocks:
            self._show_block(segment.id)

    def _set(self, route: Route) -> Refusal | None:
        relays = self.relays
        if refusal := first_refusal(setting.SETTING_A_ROUTE, relays, route):
            return refusal
        crossings = (each.id for each in proved_crossings(self.layout, route) if each.place not in relays.elsewhere)
        locking = Locking(route, self.layout.signals[route.entrance].rear, relays.beyond(route), tuple(crossings))
        relays.lockings[route.id] = self._at_signal[route.entrance] = locking
        self._enter(locking, State.SETTING)
        for circuit in route.circuits + (locking.beyond if route.onto in self.layout.tracks else ()):
            relays.circuit_locks[circuit] = locking
            self._show(IndicationKind.LOCK, circuit, State.LOCKED)
        for circuit in _watched(locking):
            relays.watching[circuit].append(locking)
        for circuit in route.overlap:
            relays.overlaps[circuit].append(locking)
        if route.onto:
            relays.routes_onto[route.onto].append(locking)
            self._turn(route.onto, route.onto_forward)
            self._routes_onto_changed(route.onto)
        for points, lie in route.points:
            relays.points_locks[points].append(locking)
            if relays.must_move(points, lie):
                self._drive(points, lie)
        self._work(locking)
        return None

    def _cancel(self, route: str) -> Refusal | None:
        relays = self.relays
        locking = relays.lockings.get(route)
        if locking is None or locking.cancel_due_s is not None:
            return Refusal(Reason.ALREADY, say("{route} is not set", route=relays.name(route)), (route,))
        approach = self.approaches.circuits(locking.route.entrance)
        approached = locking.signal_cleared and not approach.isdisjoint(relays.occupied)
        locking.cancel_due_s = relays.now_s + (self.approaches.release_s if approached else 0.0)
        if approached:
            self._at(locking.cancel_due_s, self._time_out, route)
        if self._at_signal.get(locking.route.entrance) is locking:
            self._show(IndicationKind.SIGNAL, locking.route.entrance, State.STOP)
        if first_refusal(release.CANCELLATION, relays, locking) is None:
            self._free(locking)
        elif approached or not locking.used:
            self._enter(locking, State.RELEASING)
        return None

    def _time_out(self, route: str) -> None:
        if locking := self.relays.lockings.get(route):
            self._work(locking)

    def _throw(self, points: str, lie: Lie) -> Refusal | None:
        both = (points, self.layout.points[points].pair)
        moving = [each for each in both if each and self.relays.must_move(each, lie)]
        for each in moving:
            if refusal := first_refusal(setting.MOVING_POINTS, self.relays, each):
                return refusal
        for each in moving:
            self._drive(each, lie)
        return None

    def _drive(self, points: str, lie: Lie) -> None:
        # The old detection is dropped here, so that no signal can clear on it before the machine answers.
        self.relays.ordered[points] = lie
        if self.relays.lamps[IndicationKind.POINTS][points] is not State.FAILED:
            self._show(IndicationKind.POINTS, points, State.MOVING)
        self._drives.append((points, lie))

    def _turn(self, segment: str, forward: bool) -> None:
        if self.relays.forward.get(segment, forward) != forward:
            self.relays.forward[segment] = forward
            self._show(IndicationKind.DIRECTION, segment, State.FORWARD if forward else State.BACKWARD)
            self._prove_automatic(segment)

    def _enter(self, locking: Locking, state: State) -> None:
        locking.state = state
        self._show(IndicationKind.ROUTE, locking.route.id, state)

    def _work(self, locking: Locking) -> None:
        """Takes a route as far through its life as the present state of things allows."""
        relays, route = self.relays, locking.route
        if locking.state is State.SETTING:
            detected = relays.lamps[IndicationKind.POINTS]
            if all(detected[points] is DETECTED[lie] for points, lie in route.points):
                self._enter(locking, State.LOCKED)
        if not locking.used:
            self._prove(locking)
            if locking.signal_cleared and locking.rear in relays.occupied and locking.first in relays.occupied:
                locking.entered = True
        if locking.used and not route.circuits:
            self._free(locking)
            return
        if locking.entered and route.circuits:
            locking.seen.update(filter(relays.detects_train, route.circuits + locking.beyond))
            while first_refusal(release.SECTIONAL_RELEASE, relays, locking) is None:
                if locking.released == len(route.circuits) - 1:
                    self._free(locking)
                    return
                self._unlock(locking, route.circuits[locking.released])
                locking.released += 1
        if locking.cancel_due_s is not None and first_refusal(release.CANCELLATION, relays, locking) is None:
            self._free(locking)

    def _prove(self, locking: Locking) -> None:
        signal = locking.route.entrance
        if self._at_signal.get(signal) is not locking:
            return
        if locking.crossings:
            self._work_crossings()
        if first_refusal(proving.CONTROLLED_SIGNAL, self.relays, locking):
            self._show(IndicationKind.SIGNAL, signal, State.STOP)
        elif self._show(IndicationKind.SIGNAL, signal, State.PROCEED):
            locking.signal_cleared, locking.entered = True, False
            locking.seen.clear()

    def _prove_all(self) -> None:
        for locking in self._at_signal.values():
            self._prove(locking)

    def _prove_automatic(self, key: str | tuple[str, bool]) -> None:
        for signal in self._automatic.get(key, ()):
            refusal = first_refusal(proving.AUTOMATIC_SIGNAL, self.relays, signal)
            self._show(IndicationKind.SIGNAL, signal.id, State.STOP if refusal else State.PROCEED)

    def _unlock(self, locking: Locking, circuit: str) -> None:
        relays = self.relays
        if relays.circuit_locks.get(circuit) is locking:
            del relays.circuit_locks[circuit]
            self._show(IndicationKind.LOCK, circuit, State.FREE)
            for points, _ in locking.route.points:
                if self.layout.points[points].circuit == circuit:
                    relays.points_locks[points].remove(locking)

    def _free(self, locking: Locking) -> None:
        relays, route = self.relays, locking.route
        if self._at_signal.get(route.entrance) is locking:
            del self._at_signal[route.entrance]
            self._show(IndicationKind.SIGNAL, route.entrance, State.STOP)
        for circuit in route.circuits[locking.released :] + locking.destination:
            self._unlock(locking, circuit)
        for points, _ in route.points:
            # Points that only guard the flank lie in none of the route's circuits, and are held to the end.
            if locking in relays.points_locks[points]:
                relays.points_locks[points].remove(locking)
        for circuit in _watched(locking):
            relays.watching[circuit].remove(locking)
        for circuit in route.overlap:
            relays.overlaps[circuit].remove(locking)
        relays.lockings.pop(route.id, None)
        self._enter(locking, State.FREE)
        if route.onto:
            relays.routes_onto[route.onto].remove(locking)
            self._routes_onto_changed(route.onto)

    def _routes_onto_changed(self, segment: str) -> None:
        self._stale_crossings |= self._crossings.concerned.get(segment, {})
        if segment in self._blocks:
            self._show_block(segment)

    def _block(self, segment: str, who: str, state: State) -> None:
        holders = self._blocks.pop(segment, set()) - {who}
        if state is not State.OFF:
            holders.add(who)
        if holders:
            self._blocks[segment] = holders
            self._show_block(segment)
        else:
            self._show(IndicationKind.BLOCK, segment, State.OFF)

    def _show_block(self, segment: str) -> None:
        relays = self.relays
        busy = relays.routes_onto[segment] or not relays.occupied.isdisjoint(relays.circuits_of(segment))
        self._show(IndicationKind.BLOCK, segment, State.PENDING if busy else State.ON)


def _watched(locking: Locking) -> Iterable[str]:
    return dict.fromkeys((locking.rear, *locking.route.circuits, *locking.beyond, *locking.route.overlap))
