"""What the interlocking remembers. Its checks read this, and only `Interlocking` and `Detection` change it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import TypeVar

from ctc.base.refusal import Reason, Refusal
from ctc.base.text import Text, say
from ctc.layout.elements import Lie, Route, SignalKind, Track
from ctc.layout.layout import Layout
from ctc.model.messages import IndicationKind, State

DETECTED = {Lie.NORMAL: State.NORMAL, Lie.REVERSE: State.REVERSE}

Subject = TypeVar("Subject")


@dataclass(slots=True, eq=False)
class Locking:
    """A route that is not free. `beyond` has the circuits that a train can run on to from its last."""

    route: Route
    rear: str
    beyond: tuple[str, ...]
    crossings: tuple[str, ...] = ()  # Those that its signal proves.
    state: State = State.SETTING
    signal_cleared: bool = False
    entered: bool = False  # Circuits on both sides of the signal were occupied at once, so a train may be in it.
    used: bool = False
    released: int = 0
    seen: set[str] = field(default_factory=set)
    cancel_due_s: float | None = None

    @property
    def first(self) -> str:
        """The circuit just beyond its signal."""
        return (self.route.circuits or self.beyond)[0]

    @property
    def destination(self) -> tuple[str, ...]:
        """The station track or first block that the signal reads into, if there is one."""
        return self.beyond if self.route.onto else ()


@dataclass(slots=True, eq=False)
class Trail:
    """Circuits that became occupied one after another, from tail to head.

    It may be only a failed circuit. It `is_train` once it has been admitted, or has left one circuit for the next.
    """

    circuits: list[str]
    is_train: bool = False
    taken_off: bool = False
    cleared_early: set[str] = field(default_factory=set)  # Those that read clear before the next was occupied.


class Relays:
    """`elsewhere` are the places whose routes another interlocking locks."""

    def __init__(self, layout: Layout, elsewhere: Collection[str] = ()) -> None:
        self.layout, self.elsewhere = layout, elsewhere
        self.name: Callable[[str], Text] = cache(layout.describe)
        self.occupation: Callable[[str], Refusal] = cache(self._occupation)  # Asked for at every step of a train.
        self.now_s = 0.0
        self.lamps = _lamps_at_rest(layout)
        self.occupied: set[str] = set()  # Every circuit that is not known to be clear.
        self.reading_clear: dict[str, float] = {}  # Those of them that read clear all the same, and since when.
        self.held: dict[str, None] = {}  # Those of them that cleared out of sequence.
        self.trails: dict[str, Trail] = {}  # By each of their circuits.
        self.closing_since_s: dict[str, float] = {}  # Crossings that have been told to close.
        self.open_crossings: set[str] = set()  # Those whose barriers are reported, and not as down.
        self.ordered = dict.fromkeys(layout.points, Lie.NORMAL)
        self.lockings: dict[str, Locking] = {}
        self.circuit_locks: dict[str, Locking] = {}
        self.overlaps: dict[str, list[Locking]] = defaultdict(list)
        self.points_locks: dict[str, list[Locking]] = defaultdict(list)
        self.routes_onto: dict[str, list[Locking]] = defaultdict(list)
        self.watching: dict[str, list[Locking]] = defaultdict(list)  # By each circuit in, behind or beyond a route.
        self.forward: dict[str, bool] = {line.id: not line.wrong_line(True) for line in layout.lines.values()}
        self.admitting: dict[str, float] = {}  # Segments that await a train from a depot, and until when.
        self.electric_locks_in: dict[str, list[str]] = {}
        for lock in layout.electric_locks.values():
            self.electric_locks_in.setdefault(lock.circuit, []).append(lock.id)

    def _occupation(self, circuit: str) -> Refusal:
        return Refusal(Reason.OCCUPIED, say("{circuit} is occupied", circuit=self.name(circuit)), (circuit,))

    def awaits_train(self, segment: str) -> bool:
        """Whether it is kept for a train from a depot."""
        return self.admitting.get(segment, self.now_s) > self.now_s

    def is_on(self, lamp: IndicationKind, element: str) -> bool:
        return self.lamps[lamp][element] is not State.OFF

    def is_local(self, place: str) -> bool:
        return self.lamps[IndicationKind.MODE][place] is State.LOCAL

    def detects_train(self, circuit: str) -> bool:
        """A circuit whose state is unknown is not clear, but neither is it evidence that a train has moved."""
        return self.lamps[IndicationKind.TRACK][circuit] is State.OCCUPIED

    def must_move(self, points: str, lie: Lie) -> bool:
        return self.ordered[points] is not lie or self.lamps[IndicationKind.POINTS][points] not in (
            DETECTED[lie],
            State.MOVING,
        )

    def circuits_of(self, segment: str) -> list[str]:
        found = self.layout.segments[segment]
        return [found.circuit] if isinstance(found, Track) else [block.circuit for block in found.blocks]

    def beyond(self, route: Route) -> tuple[str, ...]:
        onward = self.layout.routes_from.get(route.exit or "", ())
        return self.layout.reads_into(route) or tuple(dict.fromkeys(map(self.layout.first_circuit, onward)))


def first_refusal(
    checks: Iterable[Callable[[Relays, Subject], Refusal | None]], relays: Relays, subject: Subject
) -> Refusal | None:
    for check in checks:
        if (refusal := check(relays, subject)) is not None:
            return refusal
    return None


def _lamps_at_rest(layout: Layout) -> dict[IndicationKind, dict[str, State]]:
    places = list(layout.interlockings)
    lockable = [circuit for route in layout.routes.values() for circuit in route.circuits]
    lockable += [track.circuit for track in layout.tracks.values()]
    controlled = [signal for signal in layout.signals.values() if signal.controlled]
    return {
        IndicationKind.TRACK: dict.fromkeys(layout.circuits, State.CLEAR),
        IndicationKind.LOCK: dict.fromkeys(lockable, State.FREE),
        IndicationKind.POINTS: dict.fromkeys(layout.points, State.NORMAL),
        IndicationKind.ROUTE: dict.fromkeys(layout.routes, State.FREE),
        IndicationKind.DIRECTION: {
            line.id: State.BACKWARD if line.wrong_line(True) else State.FORWARD for line in layout.lines.values()
        },
        IndicationKind.SIGNAL: dict.fromkeys(layout.signals, State.STOP),
        IndicationKind.MODE: dict.fromkeys(places, State.AUTOMATIC),
        IndicationKind.FAULT: dict.fromkeys([*layout.signals, *layout.crossings, *places], State.OFF),
        IndicationKind.FOLLOW: {signal.id: State.OFF for signal in controlled},
        IndicationKind.SHUNT: dict.fromkeys(places, State.OFF),
        IndicationKind.MAINTENANCE: dict.fromkeys(places, State.OFF),
        IndicationKind.CALL: dict.fromkeys(places, State.OFF),
        IndicationKind.DEPARTURE: {signal.id: State.OFF for signal in controlled if signal.kind is SignalKind.STARTING},
        IndicationKind.BLOCK: dict.fromkeys(layout.segments, State.OFF),
        IndicationKind.ELECTRIC_LOCK: dict.fromkeys(layout.electric_locks, State.NORMAL),
        IndicationKind.WIND: dict.fromkeys(layout.anemometers, State.OFF),
        IndicationKind.CROSSING: dict.fromkeys(layout.crossings, State.OFF),
        IndicationKind.POWER: dict.fromkeys(layout.catenary, State.ON),
    }
