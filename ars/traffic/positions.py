"""Train tracking from indications alone (specification 4.4.2).

A number can move only along its own path: the circuits up to the end of the routes set for it. It moves forward when
the next circuit is occupied, and back again if that was false. It never passes another number. An occupied circuit
that no train accounts for is a stray, and never becomes a train. So a false, late or lost indication can misplace a
number for a while, but cannot make one or lose one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ctc.layout.elements import Route, Segment
from ctc.layout.layout import Layout
from ctc.model.messages import IndicationKind, State
from ctc.supervision.picture import Picture

FLICKER_S = 15  # A circuit that has been clear for longer than this has really been left.


@dataclass(slots=True, eq=False)
class Hop:
    """A route on a train's path. `gate` is the index of its first circuit, and `first` that of the segment beyond."""

    route: Route
    onto: Segment | None
    gate: int
    first: int
    used: bool = False
    cancelled: bool = False
    dropped: bool = False


@dataclass(slots=True, eq=False)
class Tracked:
    """A train on the panel. `head` and `tail` index its path, and `signal` is where that ends.

    `terminus` is a circuit short of that signal in which the train is expected to vanish, and is not looked for.
    """

    segment: Segment
    forward: bool
    path: list[str]
    head: int
    tail: int
    signal: str | None
    hops: list[Hop] = field(default_factory=list)
    entered_s: dict[int, float] = field(default_factory=dict)
    seen: bool = False
    lost: bool = False
    lost_s: float = 0.0
    terminus: str | None = None
    readmissions: int = 0

    def lengthen(self, layout: Layout, route: Route) -> Hop:
        onto = layout.segments[route.onto] if route.onto else None
        self.hops.append(hop := Hop(route, onto, len(self.path), len(self.path) + len(route.circuits)))
        self.path += (*route.circuits, *(layout.circuits_of(onto.id, route.onto_forward) if onto else ()))
        self.signal = onto.exit_signal(route.onto_forward) if onto else route.exit
        return hop

    def position(self) -> tuple[Segment, bool, int]:
        """The segment where its head is, or which it is running into; its direction; and its circuit's index there."""
        for hop in reversed(self.hops):
            if hop.onto and hop.gate <= self.head:
                return hop.onto, hop.route.onto_forward, max(0, self.head - hop.first)
        return self.segment, self.forward, self.head


class Tracker:
    """`changed` collects the trains that have moved, or whose routes have, and `strays` says since when."""

    def __init__(self, picture: Picture) -> None:
        self._picture = picture
        self._layout = picture.layout
        self._tracks = picture.lamps[IndicationKind.TRACK]
        self.owner: dict[str, Tracked] = {}
        self.holder: dict[str, tuple[Tracked, Hop]] = {}
        self.strays: dict[str, float] = {}
        self.changed: dict[Tracked, None] = {}
        self.changed_strays: dict[str, None] = {}
        self._over: dict[str, list[Tracked]] = defaultdict(list)
        self._approaching: dict[str | None, list[Tracked]] = defaultdict(list)
        self._lost: dict[Tracked, None] = {}
        self._now_s = 0.0

    def place(self, segment: Segment, forward: bool, circuit: str, now_s: float) -> Tracked:
        """Put a number on a circuit that no other number has."""
        self._now_s = now_s
        path = self._layout.circuits_of(segment.id, forward)
        at = path.index(circuit)
        train = Tracked(segment, forward, path, at, at, segment.exit_signal(forward))
        train.entered_s[at] = now_s
        self._own(train, circuit)
        for circuit in path[at:]:
            self._over[circuit].append(train)
        queue = self._approaching[train.signal]
        queue.insert(sum(other.path[other.head] in path[at:] for other in queue), train)
        self._follow(train)
        self.offer_route(train.signal)
        self.changed[train] = None
        return train

    def restore(self, trains: Sequence[Tracked], held: Iterable[tuple[Tracked, Hop]]) -> None:
        """Take up numbers that were on the panel before a restart, with the routes that they still hold."""
        for train in sorted(trains, key=lambda train: (train.lost, len(train.path) - train.head)):
            for circuit in train.path[train.tail : train.head + 1]:
                self.owner.setdefault(circuit, train)
            for circuit in train.path[train.tail :]:
                self._over[circuit].append(train)
            if train.lost:
                self._lost[train] = None
        for train in sorted(trains, key=lambda train: len(train.path) - train.head):
            self._approaching[train.signal].append(train)
        self.holder |= {hop.route.id: (train, hop) for train, hop in held}

    def remove(self, train: Tracked, now_s: float) -> None:
        self._now_s = now_s
        self._cut(train, next((hop for hop in train.hops if hop.gate > train.head), None))
        for index in range(train.tail, len(train.path)):
            self._leave(train, index)
        for route in [route for route, (holder, _) in self.holder.items() if holder is train]:
            del self.holder[route]
        self._approaching[train.signal].remove(train)
        self._lost.pop(train, None)
        self.changed.pop(train, None)
        self.offer_route(train.signal)

    def next_at(self, signal: str) -> Tracked | None:
        """The train that a route from this signal would be for."""
        queue = self._approaching[signal]
        return queue[0] if queue else None

    def give(self, train: Tracked, route: Route) -> None:
        """Lengthen a train's path by a route from the signal at its end."""
        self._approaching[train.signal].remove(train)
        hop = train.lengthen(self._layout, route)
        for circuit in train.path[hop.gate :]:
            self._over[circuit].append(train)
        self.holder[route.id] = (train, hop)
        self._approaching[train.signal].append(train)
        self.changed[train] = None
        self.offer_route(train.signal)

    def update(self, circuits: Iterable[str], routes: Iterable[str], now_s: float) -> None:
        """Follow a batch of indications, which the picture already shows."""
        self._now_s = now_s
        routes = list(routes)
        for route in routes:
            if self._picture.state(IndicationKind.ROUTE, route) in (State.SETTING, State.LOCKED, State.USED):
                self.offer_route(self._layout.routes[route].entrance)
        circuits = list(circuits)
        for circuit in circuits:
            if self._tracks[circuit] is not State.OCCUPIED and self.strays.pop(circuit, None) is not None:
                self.changed_strays[circuit] = None
            if self._lost:
                self._make_way(circuit)
            for train in tuple(self._over[circuit]):
                self._follow(train)
        for circuit in circuits:
            self._note_stray(circuit)
        for train in tuple(self._lost):
            self._find(train)
        for route in routes:
            self._route_changed(route)

    def _make_way(self, circuit: str) -> None:
        """A train has been let into the circuit where a number was last seen, so that number's own has gone on."""
        ghost = self.owner.get(circuit)
        if ghost is None or not ghost.lost or self._now_s < ghost.lost_s + FLICKER_S:
            return
        followed = any(t is not ghost and t.path[t.head + 1 : t.head + 2] == [circuit] for t in self._over[circuit])
        if followed and self._tracks[circuit] is State.OCCUPIED:
            self._push_on(ghost)

    def _push_on(self, ghost: Tracked) -> None:
        onward = ghost.head + 1
        if onward < len(ghost.path) and (other := self.owner.get(ghost.path[onward])) and other.lost:
            self._push_on(other)
        if onward < len(ghost.path) and ghost.path[onward] not in self.owner:
            self._move(ghost, onward, onward)
            return
        for circuit in ghost.path[ghost.tail : onward]:
            self._disown(ghost, circuit)
        self.changed[ghost] = None

    def is_displaced(self, train: Tracked) -> bool:
        """Whether another train has since come to where this one was last seen."""
        return self.owner.get(train.path[train.head]) is not train

    def doubt(self, train: Tracked) -> None:
        """The circuit beyond a signal is occupied, yet the train has not come on: the circuit has failed."""
        self._move(train, train.tail, train.head - 1)

    def offer_route(self, signal: str | None) -> None:
        """A route that nobody has asked for on a train's behalf goes to the first train that will come to it."""
        train = self.next_at(signal) if signal else None
        route = self._picture.route_at(signal) if signal and train else None
        if (
            train
            and route
            and route.id not in self.holder
            and self._picture.asked(IndicationKind.ROUTE, route.id) is not State.FREE
        ):
            state = self._picture.state(IndicationKind.ROUTE, route.id)
            if state not in (State.USED, State.RELEASING):
                self.give(train, route)

    def _route_changed(self, route: str) -> None:
        if route not in self.holder:
            return
        (train, hop), state = self.holder[route], self._picture.state(IndicationKind.ROUTE, route)
        if state is State.USED:
            hop.used = True
        elif state is State.RELEASING:
            hop.cancelled = True
        elif state is State.FREE:
            del self.holder[route]
            unseen = not hop.used and self._has_gone_unseen(train, hop)
            hop.used |= unseen or (train.lost and not hop.cancelled) or train.tail >= hop.gate or train.head > hop.gate
            # A long train on two short tracks in series gives no more proof than this. `_follow` undoes a mistake.
            hop.used |= train.head == hop.gate == hop.first
            if not hop.used:
                self._cut(train, hop)
            elif (
                (unseen or train.lost)
                and train.head < hop.first < len(train.path)
                and train.path[hop.first] not in self.owner
            ):
                self._move(train, hop.first, hop.first)
                if unseen:
                    self._follow(train)
                for lost in tuple(self._lost) if unseen else (train,):
                    self._find(lost)
            elif train.tail < hop.first <= train.head:
                self._move(train, hop.first, train.head)
            self.offer_route(hop.route.entrance)
        self.changed[train] = None

    def _has_gone_unseen(self, train: Tracked, hop: Hop) -> bool:
        """A route is free with no word of how. The train has used it if the one behind has vanished, and so moved up.

        So it has if nothing is heard from where it was, and something now stands where the route led.
        """
        if hop.cancelled:
            return False
        if (
            self._tracks.get(train.path[train.head]) is State.UNKNOWN
            and hop.onto
            and train.path[hop.first] in self.strays
        ):
            return True
        behind = (other for other in self._over[train.path[train.head]] if other is not train)
        return train.head == hop.gate - 1 and any(other.lost for other in behind)

    def _cut(self, train: Tracked, hop: Hop | None) -> None:
        if hop is None:
            return
        if train.head >= hop.gate:
            self._move(train, min(train.tail, hop.gate - 1), hop.gate - 1)
        for index in range(hop.gate, len(train.path)):
            self._leave(train, index)
        del train.path[hop.gate :]
        while not hop.dropped:
            last = train.hops.pop()
            last.dropped = True
            if self.holder.get(last.route.id, (None,))[0] is train:
                del self.holder[last.route.id]
        self._approaching[train.signal].remove(train)
        train.signal = hop.route.entrance
        self._approaching[train.signal].insert(0, train)
        self.changed[train] = None

    def _follow(self, train: Tracked) -> None:
        tracks, path, head = self._tracks, train.path, train.head
        if train.lost and self.is_displaced(train):
            return
        for index in range(head + 1, len(path)):
            state = tracks.get(path[index])
            if state is State.CLEAR or path[index] in self.owner:
                break
            if state is State.OCCUPIED and path[index] not in self.strays:
                head = index
        while head >= train.tail and tracks.get(path[head]) is State.CLEAR:
            head -= 1
        if head < train.tail:
            if train.seen and not train.lost:
                train.lost, train.lost_s = True, self._now_s
                self._lost[train] = self.changed[train] = None
                self._catch_up(train)
            return
        tail = head
        while tail > train.tail and tracks.get(path[tail - 1]) is not State.CLEAR:
            tail -= 1
        if train.lost or not train.seen:
            train.seen, train.lost = True, False
            self._lost.pop(train, None)
            self.changed[train] = None
        before = train.head
        self._move(train, tail, head)
        if head < before:
            given_up = (hop for hop in train.hops if hop.route.id not in self.holder)
            self._cut(train, next((hop for hop in given_up if head < hop.gate == hop.first <= before), None))

    def _catch_up(self, train: Tracked) -> None:
        """The indications behind a train can come so late that the routes ahead have been used and released."""
        for hop in train.hops:
            released = hop.used and hop.route.id not in self.holder
            if released and train.head < hop.gate and hop.onto and train.path[hop.first] not in self.owner:
                if any(circuit in self.owner or circuit in self.strays for circuit in train.path[train.head + 1 :]):
                    return
                self._move(train, hop.first, hop.first)

    def _find(self, train: Tracked, behind: tuple[Tracked, ...] = ()) -> bool:
        """Move a train to the first stray ahead of it. A train that is in the way has to move on to one first."""
        if train.lost and train.path[train.head] == train.terminus:
            return False
        barred = next((hop.gate for hop in train.hops if hop.gate > train.head and self._unused(hop)), len(train.path))
        for index in range(train.head + 1, barred):
            circuit = train.path[index]
            other, chain = self.owner.get(circuit), (*behind, train)
            if other and (other in chain or not self._find(other, chain)):
                return False
            if circuit in self.strays:
                head = index
                while head + 1 < barred and train.path[head + 1] in self.strays:
                    head += 1
                self._move(train, index, head)
                self._follow(train)
                return True
        return False

    def _unused(self, hop: Hop) -> bool:
        return not hop.used and self._picture.state(IndicationKind.ROUTE, hop.route.id) in (State.SETTING, State.LOCKED)

    def _move(self, train: Tracked, tail: int, head: int) -> None:
        if (tail, head) == (train.tail, train.head):
            return
        for index in range(train.tail, tail):
            self._leave(train, index)
        for index in range(head + 1, train.head + 1):
            self._disown(train, train.path[index])
        for index in range(train.head + 1, head + 1):
            train.entered_s[index] = self._now_s
            if index >= tail:
                self._own(train, train.path[index])
        train.tail, train.head = tail, head
        self.changed[train] = None

    def _own(self, train: Tracked, circuit: str) -> None:
        self.owner[circuit] = train
        if self.strays.pop(circuit, None) is not None:
            self.changed_strays[circuit] = None

    def _leave(self, train: Tracked, index: int) -> None:
        self._over[train.path[index]].remove(train)
        self._disown(train, train.path[index])

    def _disown(self, train: Tracked, circuit: str) -> None:
        if self.owner.get(circuit) is train:
            del self.owner[circuit]
            self._note_stray(circuit)

    def _note_stray(self, circuit: str) -> None:
        if self._tracks.get(circuit) is State.OCCUPIED and circuit not in self.owner and circuit not in self.strays:
            self.strays[circuit] = self._now_s
            self.changed_strays[circuit] = None
