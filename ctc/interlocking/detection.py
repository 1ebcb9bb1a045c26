"""Train detection: from what a track circuit reads to what the interlocking believes of it.

A circuit can read clear under a train (a loss of shunt). So "occupied" is believed at once, and "clear" only when it
has lasted for the clear delay and passes the sequence check. For that check, circuits that become occupied one after
another, along a line or a locked route, form a trail. A train's trail can move, but cannot vanish: its last circuit is
held occupied until the train is seen again, or someone says that it is not there.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from itertools import pairwise
from math import inf

from ctc.interlocking import sequence
from ctc.interlocking.relays import Relays, Trail, first_refusal
from ctc.layout.elements import Line
from ctc.layout.layout import Layout
from ctc.model.messages import State

CLEAR_DELAY_S = 5.0
SKEW_S = 1.0  # How much later than its neighbour a circuit may be heard from, and still count as in sequence.
LIFTED_OFF_S = 30.0  # Where no depot says so, a train that has vanished at a platform for this long has been taken off.

Alarm = Callable[[float, Callable[[str], None], str], None]


class Detection:
    """`believe` is told each circuit's state. `at` books a call, with a circuit, for a later time.

    `lifted_off_unannounced` is for a railway whose trains are taken off with no word to the interlocking.
    """

    def __init__(
        self, relays: Relays, believe: Callable[[str, State], None], at: Alarm, *, lifted_off_unannounced: bool
    ) -> None:
        self._relays, self._believe, self._at = relays, believe, at
        self._layout = layout = relays.layout
        self._due_s: dict[str, float] = {}
        self._platforms = set(_platform_circuits(layout)) if lifted_off_unannounced else set()
        self._unwatched = _circuits_worked_from(layout, relays.elsewhere)
        # The neighbours of a block for a train going each way, where no route of ours says what they are.
        self._before: dict[tuple[str, bool], list[str]] = defaultdict(list)
        self._after: dict[tuple[str, bool], list[str]] = defaultdict(list)
        for line in layout.lines.values():
            for forward in (True, False):
                circuits = layout.circuits_of(line.id, forward)
                for one, other in pairwise(circuits):
                    self._after[one, forward].append(other)
                    self._before[other, forward].append(one)
                if (end := line.exit_end(forward)) and end.place in relays.elsewhere:
                    throat = {layout.first_circuit(route): None for route in layout.routes_from.get(end.home or "", ())}
                    self._after[circuits[-1], forward] += throat
                    self._before[circuits[-1], not forward] += throat

    def read(self, circuit: str, state: State) -> None:
        relays = self._relays
        if state is State.CLEAR:
            if circuit in relays.occupied and circuit not in relays.reading_clear:
                relays.reading_clear[circuit] = relays.now_s
                self._judge_after(CLEAR_DELAY_S, circuit)
            return
        relays.reading_clear.pop(circuit, None)
        self._due_s.pop(circuit, None)
        if state is State.OCCUPIED:
            relays.held.pop(circuit, None)
            if trail := relays.trails.get(circuit):
                trail.cleared_early.discard(circuit)
            elif circuit not in self._unwatched:
                self._enter(circuit)
        self._believe(circuit, state)
        if relays.held:
            for trail in [relays.trails[held] for held in relays.held]:
                if trail.circuits[-1] in relays.held:
                    self._look_ahead(trail)

    def take_off(self, circuits: Iterable[str]) -> None:
        """The train that was on these circuits is no longer on the railway."""
        for circuit in circuits:
            if trail := self._relays.trails.get(circuit):
                trail.taken_off = True
                for held in [each for each in trail.circuits if each in self._relays.held]:
                    self.vouch(held)

    def turn_back(self, circuits: Iterable[str]) -> None:
        """The train on these circuits has changed ends."""
        for trail in {self._relays.trails[each] for each in circuits if each in self._relays.trails}:
            trail.circuits.reverse()

    def vouch(self, circuit: str) -> None:
        """A person has seen that no train is on a circuit which reads clear, or hidden beyond it."""
        relays = self._relays
        if circuit in relays.reading_clear:
            if trail := relays.trails.get(circuit):
                trail.circuits.remove(circuit)
            if (locking := relays.circuit_locks.get(circuit)) and locking.used:
                locking.seen.update(locking.route.circuits + locking.beyond)
            self._release(circuit)

    def _enter(self, circuit: str) -> None:
        relays = self._relays
        from_outside = False
        for behind in self._behind(circuit):
            trail = relays.trails.get(behind)
            if trail and trail.circuits[-1] == behind and not trail.taken_off:
                if relays.now_s > relays.reading_clear.get(behind, inf) + SKEW_S:
                    trail.cleared_early.add(behind)
                trail.circuits.append(circuit)
                relays.trails[circuit] = trail
                return
            from_outside |= behind in self._unwatched and relays.detects_train(behind)
        segment = self._layout.segment_of.get(circuit)
        admitted = segment is not None and relays.awaits_train(segment.id)
        relays.trails[circuit] = Trail([circuit], is_train=admitted or from_outside)

    def _judge_after(self, delay_s: float, circuit: str) -> None:
        self._due_s[circuit] = due_s = self._relays.now_s + delay_s
        self._at(due_s, self._judge, circuit)

    def _judge(self, circuit: str) -> None:
        relays = self._relays
        if self._due_s.get(circuit, inf) > relays.now_s:
            return
        del self._due_s[circuit]
        trail = relays.trails.get(circuit)
        if trail is None:
            self._release(circuit)
        elif circuit in relays.held:
            if not relays.detects_train(circuit):
                self._hold(circuit)
            elif circuit == trail.circuits[-1]:
                self.take_off([circuit])
        elif circuit != trail.circuits[0] and self._is_clearing_in_rear(trail, circuit):
            self._judge_after(CLEAR_DELAY_S, circuit)  # Routes are released only by circuits that clear in order.
        elif self._is_out_of_sequence(trail, circuit):
            self._hold(circuit)
        else:
            self._leave(trail, circuit)

    def _is_clearing_in_rear(self, trail: Trail, circuit: str) -> bool:
        return any(each in self._due_s and each not in self._relays.held for each in _in_rear(trail, circuit))

    def _is_out_of_sequence(self, trail: Trail, circuit: str) -> bool:
        """Nothing is known of the sequence in a circuit that has been silent, or of a train that runs into one."""
        relays = self._relays
        if not trail.is_train or trail.taken_off or not relays.detects_train(circuit):
            return False
        if circuit == trail.circuits[-1] and all(each in relays.reading_clear for each in trail.circuits):
            if any(each in relays.occupied and each not in relays.trails for each in self._ahead(circuit)):
                return False
            self._look_ahead(trail)
        return first_refusal(sequence.LEAVING_A_CIRCUIT, relays, sequence.Leaving(trail, circuit)) is not None

    def _look_ahead(self, trail: Trail) -> None:
        """A train that has vanished may have run on to a circuit that had failed occupied, or over one that is dead."""
        relays, head = self._relays, trail.circuits[-1]
        for onward in self._ahead(head):
            dead = onward not in relays.occupied and onward not in self._unwatched
            for circuit in self._ahead(onward) if dead else (onward,):
                found = relays.trails.get(circuit)
                if found and found is not trail and (found.taken_off or not found.is_train):
                    trail.circuits += [onward] * dead + found.circuits
                    relays.trails |= dict.fromkeys(trail.circuits, trail)
                    if dead:
                        relays.reading_clear[onward] = relays.now_s
                        self._hold(onward)
                    return

    def _leave(self, trail: Trail, circuit: str) -> None:
        relays, in_rear = self._relays, _in_rear(trail, circuit)
        if circuit == trail.circuits[-1] and not all(each in relays.reading_clear for each in in_rear):
            trail.circuits.pop()
            trail.cleared_early.discard(trail.circuits[-1])
        else:
            del trail.circuits[: len(in_rear) + 1]
            trail.is_train = True
            for each in in_rear:
                if each in relays.held and each in relays.reading_clear:
                    self._release(each)
                else:  # The train's tail has gone beyond it, so it has failed.
                    relays.held.pop(each, None)
                    relays.trails[each] = Trail([each])
        self._release(circuit)

    def _hold(self, circuit: str) -> None:
        self._relays.held[circuit] = None
        if circuit in self._platforms:
            self._judge_after(LIFTED_OFF_S - CLEAR_DELAY_S, circuit)
        self._believe(circuit, State.OCCUPIED)

    def _release(self, circuit: str) -> None:
        relays = self._relays
        if trail := relays.trails.pop(circuit, None):
            trail.cleared_early.discard(circuit)
        del relays.reading_clear[circuit]
        relays.held.pop(circuit, None)
        self._due_s.pop(circuit, None)
        self._believe(circuit, State.CLEAR)

    def is_unexplained(self, circuit: str) -> bool:
        """Whether a circuit is held, other than for a train that may just have been taken off."""
        return circuit in self._relays.held and circuit not in self._platforms

    def _behind(self, circuit: str) -> list[str]:
        """The circuits from which a train may now run into this one."""
        relays = self._relays
        segment = self._layout.segment_of.get(circuit)
        locking = relays.circuit_locks.get(circuit)
        if segment is None or (locking and circuit in locking.route.circuits):
            if locking is None or not locking.signal_cleared:
                return []
            return [(locking.rear, *locking.route.circuits)[locking.route.circuits.index(circuit)]]
        if isinstance(segment, Line) and (before := self._before.get((circuit, relays.forward[segment.id]))):
            return before
        return [
            (each.rear, *each.route.circuits)[-1] for each in relays.routes_onto[segment.id] if circuit in each.beyond
        ]

    def _ahead(self, circuit: str) -> list[str]:
        """The circuits that a train may now run into from this one."""
        relays = self._relays
        segment = self._layout.segment_of.get(circuit)
        if isinstance(segment, Line) and (after := self._after.get((circuit, relays.forward[segment.id]))):
            return after
        found: list[str] = []
        for locking in relays.watching[circuit]:
            way = (locking.rear, *locking.route.circuits, *locking.destination)
            if locking.signal_cleared and not (locking.used and circuit == locking.rear):
                found += (other for one, other in pairwise(way) if one == circuit)
        return found


def _in_rear(trail: Trail, circuit: str) -> list[str]:
    return trail.circuits[: trail.circuits.index(circuit)]


def _platform_circuits(layout: Layout) -> Iterable[str]:
    yield from (track.circuit for track in layout.tracks.values() if track.station)
    yield from (layout.circuits_of(line, forward)[-1] for line, forward in layout.boundary_beyond)
    for line in layout.lines.values():
        start_m = 0.0
        for block in line.blocks:
            if any(start_m <= halt_m <= start_m + block.length_m for _, halt_m in line.halts):
                yield block.circuit
            start_m += block.length_m


def _circuits_worked_from(layout: Layout, places: Collection[str]) -> set[str]:
    """Those of these places, except on a line that leads to some other place."""
    found: set[str] = {circuit.id for circuit in layout.circuits.values() if circuit.place in places}
    for line in layout.lines.values():
        if any(end and end.place not in places for end in (line.start, line.finish)):
            found.difference_update(layout.circuits_of(line.id))
    return found
