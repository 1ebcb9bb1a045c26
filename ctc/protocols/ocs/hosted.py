"""The interlocking, worked at a distance for a set of OCS places. It is not a certified vital interlocking.

All the places share one `Interlocking`, so a line between two of them has one direction lock, which sees the block
circuits of both. Nothing here does what the interlocking would not allow.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ctc.base.refusal import Reason, Refusal
from ctc.base.text import say
from ctc.interlocking.detection import CLEAR_DELAY_S
from ctc.interlocking.interlocking import Interlocking
from ctc.interlocking.relays import DETECTED, first_refusal
from ctc.interlocking.setting import AUTHORITY, SETTING_A_ROUTE, Request, points_are_unlocked, points_are_unoccupied
from ctc.layout.elements import Line, Route
from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.model.railway import TrainClass
from ctc.protocols.ocs.mixing import Boundary
from ctc.protocols.ocs.objects import Contact, Reading, Subject
from ctc.protocols.ocs.outage import Outage
from ctc.protocols.ocs.site import Site
from ctc.protocols.ocs.start_up import StartUp
from ctc.protocols.ocs.undetected import UndetectedPoints
from ctc.protocols.ocs.units import Kind

GRANT_WAIT_S = 3.0  # How long a route waits for a neighbour's grant. Its points must still be ordered in good time.

_SHOWN_AS_REPORTED = (IndicationKind.SIGNAL, IndicationKind.CROSSING, IndicationKind.DIRECTION)
_FREE_AND_CLEAR = (points_are_unlocked, points_are_unoccupied)


class TurnedFromOutside(Interlocking):
    def turn(self, line: str, forward: bool) -> None:
        """For a direction that is locked elsewhere, or that a person has vouched for."""
        self._turn(line, forward)
        self._prove_all()

    def throw_again(self, points: str) -> None:
        """Drives points to the lie last asked of them, if the centre could throw them now."""
        relays, lie = self.relays, self.relays.ordered[points]
        request = Request(
            Control(IndicationKind.POINTS, points, DETECTED[lie]), self.layout.place_of[points], local=False
        )
        if not (first_refusal(AUTHORITY, relays, request) or first_refusal(_FREE_AND_CLEAR, relays, points)):
            self._drive(points, lie)


@dataclass(slots=True)
class Handshake:
    """Our half of a block interface. Each route onto the line needs a new grant."""

    boundary: Boundary
    grant: State = State.UNKNOWN
    giving_back: bool = False
    waiting: Route | None = None
    waiting_until_s: float = 0.0

    @property
    def granted(self) -> bool:
        return self.grant is State.ON and not self.giving_back


class Hosted:
    """Readings and controls go in, and orders and indications come out. A place is lost until it is `found`."""

    def __init__(
        self, site: Site, classes: Iterable[TrainClass] = (), speed: float = 1.0, *, hears_of_take_off: bool = False
    ) -> None:
        self._site = site
        self._grant_wait_s = GRANT_WAIT_S * speed
        self._layout = layout = site.layout
        elsewhere = layout.interlockings.keys() - site.units_at.keys()
        self.interlocking = TurnedFromOutside(
            layout, classes, elsewhere=elsewhere, lifted_off_unannounced=not hears_of_take_off
        )
        self._undetected = UndetectedPoints(speed)
        self._relays = self.interlocking.relays
        self._now_s = 0.0
        self.up: set[str] = set()
        self.start_up = StartUp(site, self.interlocking)
        self._outages: dict[str, Outage] = {}
        self._back_s: dict[str, float] = {}  # When the circuits of each place that has been found again are known.
        self._handshakes = {line: Handshake(boundary) for line, boundary in site.boundaries.items()}
        self._shaking: dict[str, Handshake] = {}  # Those that are not at rest.
        self._reported = {key: State.UNKNOWN for key in site.objects_for if key[0] in _SHOWN_AS_REPORTED}
        self._ordered: dict[tuple[Subject, str], State] = {}
        self._orders: list[Reading] = []
        self._indications: list[Indication] = []
        self._driven = {each.element for each in site.objects.values() if each.kind is Kind.OUTPUT}
        self._line_of = {signal: line.id for line in layout.lines.values() for signal in _block_signals(line)}
        self._cancelling: dict[str, Route] = {}  # By the signal that has yet to be reported at stop.
        self._lamps_at: dict[str, list[tuple[IndicationKind, str]]] = {place: [] for place in site.units_at}
        for each in self.interlocking.scan():
            self._lamps_at.get(layout.place_of[each.element], []).append((each.lamp, each.element))
        for circuit in layout.circuits:
            self.interlocking.sense(IndicationKind.TRACK, circuit, State.UNKNOWN, 0.0)
        for place in site.units_at:
            self._forget(place)
        self.interlocking.take_indications()

    def scan(self, place: str) -> list[Indication]:
        link = Indication(IndicationKind.LINK, place, State.ON if place in self.up else State.OFF)
        return [link, *(Indication(lamp, each, self._state(place, lamp, each)) for lamp, each in self._lamps_at[place])]

    def take_indications(self) -> list[Indication]:
        taken, self._indications = self._indications, []
        return taken

    def take_orders(self) -> list[Reading]:
        taken, self._orders = self._orders, []
        return taken

    def next_due_s(self) -> float:
        due_s = min(self.interlocking.next_event_s(), self._undetected.next_due_s(), *self._back_s.values())
        return min(due_s, self.start_up.next_due_s(self._now_s)) if self.start_up.places else due_s

    def advance(self, now_s: float) -> None:
        self._now_s = now_s
        self.interlocking.advance(now_s)
        self._settle()

    def lost(self, place: str, now_s: float) -> None:
        self.advance(now_s)
        self.up.remove(place)
        circuits = frozenset(
            each.element for each in self._site.objects_at(place) if each.subject is IndicationKind.TRACK
        )
        if self._back_s.pop(place, None) is None:
            self._outages[place] = Outage(self.interlocking, circuits)
        self._forget(place)
        for signal in [signal for signal, route in self._cancelling.items() if route.place == place]:
            self._ask(self._cancelling.pop(signal), State.FREE)
        self._indications += self.scan(place)
        self._work_outputs(place)  # Its other units may still be listening.
        self._settle()

    def found(self, place: str, readings: Iterable[Reading], now_s: float) -> None:
        self.advance(now_s)
        for reading in readings:
            if reading.subject is IndicationKind.POINTS and reading.state is State.FAILED:
                self._undetected.found(reading.element, now_s)
            self._take(reading)
        if place in self._outages:
            self._back_s[place] = now_s + CLEAR_DELAY_S
        self.start_up.heard_from(place, now_s)
        self._settle()
        self.up.add(place)
        self._indications += self.scan(place)
        for each in self._site.objects_at(place):
            self._ordered.pop((each.subject, each.element), None)
        self._work_outputs(place)
        self._settle()

    def sense(self, reading: Reading, now_s: float) -> None:
        """From a place that is up."""
        if self.next_due_s() <= now_s:
            self.advance(now_s)
        self._now_s = now_s
        key = reading.subject, reading.element
        before = self._reported.get(key)
        self._take(reading)
        if before is not None and before is not reading.state:
            self._show(IndicationKind(reading.subject), reading.element, reading.state)
            if before is State.UNKNOWN and key in self._ordered:  # Its controller has restarted, and forgotten.
                self._orders.append(Reading(*key, self._ordered[key]))
        if (
            reading.element in self._cancelling
            and reading.subject is IndicationKind.SIGNAL
            and reading.state is not State.PROCEED
        ):
            self._ask(self._cancelling.pop(reading.element), State.FREE)
            self._work_signal(reading.element)
        self._settle()

    def control(self, control: Control, now_s: float, *, local: bool = False) -> Refusal | None:
        self.advance(now_s)
        if refusal := self._out_of_reach(
            control.element, moves_things=control.lamp in (IndicationKind.ROUTE, IndicationKind.POINTS)
        ):
            return refusal
        route = self._layout.routes.get(control.element) if control.lamp is IndicationKind.ROUTE else None
        has_authority = route is not None and local == self._relays.is_local(route.place)
        if route and has_authority and control.state is State.LOCKED:
            refusal = self._set(route)
        elif route and has_authority and control.state is State.FREE:
            refusal = self._cancel(route)
        else:
            refusal = self.interlocking.control(control, now_s, local=local)
        self._settle()
        return refusal

    def admit(self, segment: str, forward: bool, now_s: float, blocks: int = 0) -> Refusal | None:
        self.advance(now_s)
        refusal = (
            self._out_of_reach(segment, moves_things=True)
            or self._direction_in_doubt(segment)
            or self.interlocking.admit(segment, forward, now_s, blocks)
        )
        self._settle()
        return refusal

    def vouch_for_place(self, place: str, now_s: float) -> None:
        """A person says that no train at a place which is held since start-up will move without a new route."""
        self.start_up.places.pop(place, None)
        self.advance(now_s)

    def vouch_for_empty_railway(self, now_s: float) -> None:
        """For a simulated day, which begins with no train anywhere: what reads clear is clear at once."""
        self.advance(now_s)
        for circuit in tuple(self._relays.reading_clear):
            self.interlocking.detection.vouch(circuit)
        self._settle()

    def vouch_for_line(self, line_id: str, forward: bool, now_s: float) -> None:
        """A person says which way the trains are running on a line that is held since start-up."""
        self.advance(now_s)
        if line_id in self.start_up.lines:
            self.interlocking.turn(line_id, forward)
            self._settle()
            self._open(self.start_up.lines.pop(line_id, self._layout.lines[line_id]))

    def _set(self, route: Route) -> Refusal | None:
        handshake = self._handshakes.get(route.onto or "")
        if handshake is None:
            return self._direction_in_doubt(route.onto or "") or self._ask(route, State.LOCKED)
        if refusal := first_refusal(SETTING_A_ROUTE, self._relays, route):
            return refusal
        handshake.waiting, handshake.waiting_until_s = route, self._now_s + self._grant_wait_s
        self._shaking[handshake.boundary.line.id] = handshake
        return None

    def _cancel(self, route: Route) -> Refusal | None:
        """The link may have failed unnoticed, so the approach is judged only once the signal is reported at stop."""
        handshake, key = self._handshakes.get(route.onto or ""), (IndicationKind.SIGNAL, route.entrance)
        if handshake and handshake.waiting is route:
            handshake.waiting = None
            return None
        may_be_clear = State.PROCEED in (self._ordered.get(key), self._reported[key])
        if may_be_clear and self._reported[key] is not State.UNKNOWN and self.interlocking.route_from(key[1]) is route:
            self._cancelling[route.entrance] = route
            self._ordered.pop(key, None)
            self._work_signal(route.entrance)
            return None
        return self._ask(route, State.FREE)

    def _ask(self, route: Route, state: State) -> Refusal | None:
        """For a control whose authority has been checked, or that is our own."""
        control = Control(IndicationKind.ROUTE, route.id, state)
        return self.interlocking.control(control, self._now_s, local=self._relays.is_local(route.place))

    def _out_of_reach(self, element: str, *, moves_things: bool) -> Refusal | None:
        place, name = self._layout.place_of.get(element, ""), self._relays.name
        if place not in self._lamps_at:
            return Refusal(Reason.NOT_FOUND, say("{name} is not worked over OCS", name=self._layout.describe(element)))
        if place not in self.up:
            return Refusal(Reason.NO_INDICATION, say("The link to {place} is down", place=name(place)), (place,))
        if moves_things and place in self.start_up.places:
            text = say("Trains at {place} may be running on routes from before start-up", place=name(place))
            return Refusal(Reason.NO_INDICATION, text, (place,))
        return None

    def _direction_in_doubt(self, line: str) -> Refusal | None:
        name = self._relays.name
        if line in self.start_up.lines:
            return Refusal(Reason.NO_INDICATION, say("The direction of {line} is not known", line=name(line)), (line,))
        if line in self._handshakes:
            return Refusal(Reason.NOT_FOUND, say("{name} is not worked over OCS", name=name(line)))
        return None

    def _forget(self, place: str) -> None:
        for each in self._site.objects_at(place):
            self._take(Reading(each.subject, each.element, State.UNKNOWN))

    def _take(self, reading: Reading) -> None:
        subject, element, state = reading.subject, reading.element, reading.state
        if subject in _SHOWN_AS_REPORTED:
            self._reported[subject, element] = state
            if subject is IndicationKind.DIRECTION and state is not State.UNKNOWN:
                self.interlocking.turn(element, state is State.FORWARD)
            elif subject is IndicationKind.CROSSING:
                self.interlocking.sense(IndicationKind.CROSSING, element, state, self._now_s)
        elif subject is IndicationKind.POINTS:
            if self._undetected.is_believed(element, state, self._now_s):
                self.interlocking.sense(IndicationKind.POINTS, element, state, self._now_s)
        elif isinstance(subject, IndicationKind):
            self.interlocking.sense(subject, element, state, self._now_s)
        elif subject is Contact.GRANT:
            self._shaking[element] = self._handshakes[element]
            self._shaking[element].grant = state

    def _state(self, place: str, lamp: IndicationKind, element: str) -> State:
        if place not in self.up or (lamp is IndicationKind.DIRECTION and element in self.start_up.lines):
            return State.UNKNOWN
        return self._reported.get((lamp, element)) or self._relays.lamps[lamp][element]

    def _show(self, lamp: IndicationKind, element: str, state: State) -> None:
        if self._layout.place_of[element] in self.up:
            self._indications.append(Indication(lamp, element, state))

    def _settle(self) -> None:
        """Signals are ordered before points, and a unit takes its orders in turn."""
        if self.start_up.places or self.start_up.lines:
            for line in self.start_up.release(self._now_s):
                self._open(line)
        if self._back_s:
            self._cancel_stale_routes()
        if self._undetected:
            self._work_undetected_points()
        for handshake in tuple(self._shaking.values()):
            self._shake(handshake)
        place_of = self._layout.place_of
        for indication in self.interlocking.take_indications():
            lamp, element = indication.lamp, indication.element
            if lamp is IndicationKind.SIGNAL:
                self._work_signal(element)
            elif lamp is IndicationKind.CROSSING:
                self._work_crossing(element)
            elif lamp is IndicationKind.DIRECTION and (element in self._handshakes or element in self.start_up.lines):
                continue
            elif place_of[element] in self.up:
                self._indications.append(indication)
                if lamp is IndicationKind.BLOCK:
                    self._work_block(element)
        for points, lie in self.interlocking.take_drives():
            self._orders.append(Reading(IndicationKind.POINTS, points, DETECTED[lie]))
            self._undetected.thrown(points, self._now_s)

    def _cancel_stale_routes(self) -> None:
        for place in [place for place, back_s in self._back_s.items() if back_s <= self._now_s]:
            del self._back_s[place]
            for route in self._outages.pop(place).stale_routes():
                self._ask(route, State.FREE)

    def _work_undetected_points(self) -> None:
        for points in tuple(self._undetected.owed_a_throw):
            place = self._layout.place_of[points]
            if place in self.up and place not in self.start_up.places:
                self.interlocking.throw_again(points)
        for points in self._undetected.overdue(self._now_s):
            self.interlocking.sense(IndicationKind.POINTS, points, State.FAILED, self._now_s)

    def _open(self, line: Line) -> None:
        self._show(IndicationKind.DIRECTION, line.id, self._relays.lamps[IndicationKind.DIRECTION][line.id])
        for signal in _block_signals(line):
            self._work_signal(signal)
        for crossing in self._layout.crossings.values():
            if self._layout.segment_of.get(crossing.circuit) is line:
                self._work_crossing(crossing.id)

    def _shake(self, handshake: Handshake) -> None:
        line, place = handshake.boundary.line, handshake.boundary.place
        if self._now_s > handshake.waiting_until_s or place not in self.up:
            handshake.waiting = None
        if handshake.grant is State.OFF:
            handshake.giving_back = False
        if handshake.waiting and handshake.granted:
            self._ask(handshake.waiting, State.LOCKED)
            handshake.waiting = None
        routes = self._relays.routes_onto[line.id]
        if handshake.granted and not routes and place not in self.start_up.places:
            handshake.giving_back = True
        for locking in routes:
            self._work_signal(locking.route.entrance)
        self._switch(Contact.GIVE_BACK, line.id, handshake.giving_back)
        self._switch(Contact.REQUEST, line.id, handshake.waiting is not None and not handshake.giving_back)
        if handshake.grant is not State.ON and not handshake.waiting:
            del self._shaking[line.id]

    def _work_outputs(self, place: str) -> None:
        for lamp, element in self._lamps_at[place]:
            if lamp is IndicationKind.SIGNAL:
                self._work_signal(element)
            elif lamp is IndicationKind.CROSSING:
                self._work_crossing(element)
            elif lamp is IndicationKind.BLOCK:
                self._work_block(element)
        self._shaking |= {line: each for line, each in self._handshakes.items() if each.boundary.place == place}

    def _work_block(self, segment: str) -> None:
        if segment in self._handshakes:
            in_touch = self._layout.place_of[segment] in self.up
            self._switch(Contact.OPEN, segment, in_touch and not self._relays.is_on(IndicationKind.BLOCK, segment))

    def _work_signal(self, signal: str) -> None:
        if signal not in self._driven:
            return
        clear = (
            self._relays.lamps[IndicationKind.SIGNAL][signal] is State.PROCEED
            and self._layout.place_of[signal] in self.up
            and signal not in self._cancelling
            and self._line_of.get(signal) not in self.start_up.lines
        )
        if clear and self._handshakes and (route := self.interlocking.route_from(signal)):
            clear = route.onto not in self._handshakes or self._handshakes[route.onto].granted
        self._order(IndicationKind.SIGNAL, signal, State.PROCEED if clear else State.STOP)

    def _work_crossing(self, crossing: str) -> None:
        """It stays closed while the direction from which trains come is in doubt."""
        if (IndicationKind.CROSSING, crossing) in self._reported:
            segment = self._layout.segment_of.get(self._layout.crossings[crossing].circuit)
            in_doubt = segment is not None and segment.id in self.start_up.lines
            self._switch(
                IndicationKind.CROSSING, crossing, in_doubt or self._relays.is_on(IndicationKind.CROSSING, crossing)
            )

    def _switch(self, subject: Subject, element: str, on: bool) -> None:
        self._order(subject, element, State.ON if on else State.OFF)

    def _order(self, subject: Subject, element: str, state: State) -> None:
        if self._ordered.get((subject, element)) is not state:
            self._ordered[subject, element] = state
            self._orders.append(Reading(subject, element, state))


def _block_signals(line: Line) -> list[str]:
    return [signal for block in line.blocks for signal in (block.forward_signal, block.backward_signal) if signal]
