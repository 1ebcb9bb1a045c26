"""A train on the railway, and how it is driven.

The driver sees every signal ahead at once. Whenever one of them changes he plans the run to the end of his authority,
at the pace that he chose when he last set off. The only events on the way are his head or tail crossing a joint, his
passing a platform, and his stopping.
"""

from __future__ import annotations

from collections.abc import Callable
from math import inf

from ctc.layout.elements import PLATFORM_MARGIN_M, Line, Segment, Track
from ctc.layout.road import OUTSIDE, Visit, leads_to
from ctc.model.messages import TAKE_OFF_S, State
from ctc.model.motion import KMH, Limit, Phase, eased, run_to_stand, safe_speed_ms, time_at
from ctc.model.railway import TrainClass
from ctc.model.train import entry_kmh, least_turnaround_s
from ctc.simulator.equipment.lineside import Lineside
from ctc.simulator.path import Path
from ctc.simulator.trains.journey import Journey

CHANGEOVER_S = 5  # A train begins this long after the one that forms it has ended, so the two never share a track.
PLUNGER_S = 10
CLOSE_M = 1e-3  # Far above the error of the arithmetic, and far below anything that matters to a train.


class Driver:
    """`watchers` lists the drivers who are looking at each signal. `on_end` is called when he can be taken off.

    He begins at his origin, or else `part_way` through his journey: at these metres, and perhaps at a platform.
    """

    def __init__(
        self,
        journey: Journey,
        stock: TrainClass,
        path: Path,
        lineside: Lineside,
        watchers: dict[str, list[Driver]],
        on_end: Callable[[Driver], None],
        part_way: tuple[float, bool] | None = None,
    ) -> None:
        self.journey, self.stock, self.path = journey, stock, path
        self._lineside, self._agenda, self._watchers, self._on_end = lineside, lineside.agenda, watchers, on_end
        self._watching: list[str] = []
        self._phases: list[Phase] = []
        self._moving = False
        self._top_kmh = inf
        self._ticket = 0
        self.unit = (journey.train.appearance and journey.train.appearance.unit) or journey.train.number
        self.ended_s: float | None = None
        if part_way is None:
            self._start(path.start_at(journey.train.calls[0].place))
        self._last_platform = journey.visits[-1]
        # Where he stands, or will at the end of the run that he has planned; and whether at his latest platform.
        self._rest_m, self._standing = part_way or (self._last_platform.stop_m, True)
        if isinstance(line := path.pieces[0].segment, Line):
            lineside.watch.joins_line(self.number, line, path.pieces[0].forward)
        for piece in path.pieces[: path.head + 1]:
            lineside.occupy(self.number, piece)
        self._note_standing()

    @property
    def number(self) -> str:
        return self.journey.train.number

    @property
    def at_origin(self) -> bool:
        return self._standing and len(self.journey.visits) == 1

    @property
    def is_standing(self) -> bool:
        """At the platform of his latest visit."""
        return self._standing

    @property
    def position_m(self) -> float:
        return self._state(self._agenda.now_s)[0]

    @property
    def circuits(self) -> tuple[str, ...]:
        return tuple(piece.circuit for piece in self.path.pieces[: self.path.head + 1] if piece.circuit)

    def speed_kmh(self, now_s: float) -> float:
        return self._state(now_s)[1] / KMH

    def take_off(self) -> None:
        """Circuits clear from the tail to the head, as if he ran on, so that any route under him is released."""
        self._agenda.drop(self._ticket)
        self._watch([])
        if occupations := self._lineside.occupations:
            occupations.take_off(self.unit, self._agenda.now_s)
        self._lineside.take_off(self.circuits)

    def become(self, journey: Journey, forward: bool) -> None:
        """Starts another journey where this one has ended. At a station the set is made up to that one's class."""
        last = self.journey.visits[-1]
        journey.set_ready_s = last.arrival_s + least_turnaround_s(self.journey.train, journey.train)
        self.journey, self.ended_s = journey, None
        if isinstance(last.segment, Track) and self.path.head == 0:
            alike = self.stock.length_m == journey.train.train_class.length_m
            head_m = self._head_m(last.segment, forward) if alike else None
            self.stock = journey.train.train_class
            self._last_platform = self._stand_on(last.segment, forward, last.place, head_m)
        else:
            self._last_platform = Visit(last.platform, last.segment, last.stop_m, last.refuge, last.line)
        self._start(self._last_platform, CHANGEOVER_S)
        trains = self._lineside.watch.trains
        trains |= {circuit: (self.number, trains[circuit][1]) for circuit in self.circuits}

    def _head_m(self, segment: Segment, forward: bool) -> float:
        """How far along its segment the leading end of the train is, if it faces this way."""
        last = next(piece for piece in reversed(self.path.pieces) if piece.segment is segment)
        along_m = segment.length_m - (last.end_m - self._rest_m)
        along_m = along_m if forward == last.forward else segment.length_m - along_m + self.stock.length_m
        return min(along_m, segment.length_m - PLATFORM_MARGIN_M)

    def _stand_on(self, segment: Segment, forward: bool, place: str, head_m: float | None) -> Visit:
        self.path = Path(self._lineside.layout, self.stock.length_m, segment, forward)
        visit = self.path.start_at(place, head_m)
        self._rest_m = visit.stop_m if head_m is None else head_m
        trains = self._lineside.watch.trains
        trains |= {
            it.circuit: (self.number, it) for it in self.path.pieces[: self.path.head + 1] if it.circuit in trains
        }
        self._note_standing()
        return visit

    def _note_standing(self) -> None:
        if occupations := self._lineside.occupations:
            tail_m = self._rest_m - self.stock.length_m
            occupations.stand(self.unit, self.path.pieces, tail_m, self._rest_m, self._agenda.now_s)

    def _note_running(self, head_m: float) -> None:
        if occupations := self._lineside.occupations:
            occupations.run(self.unit, self.path.pieces, self._phases, self.stock.length_m, head_m)

    def _start(self, origin: Visit, after_s: float = 0) -> None:
        origin.stood = True
        self.journey.record(origin, self._agenda.now_s + after_s)

    def think(self, *, limits_changed: bool = False) -> None:
        """Looks at his calls and the signals afresh, and plans what to do."""
        now_s = self._agenda.now_s
        if self._standing and self._must_stay():
            self._watch([])
            return
        if self._standing and (signals := self._choose_end()):
            self._watch(signals)
            return
        position_m, speed_ms = self._state(now_s)
        reach_m = position_m + speed_ms**2 / (2 * self.stock.brake_ms2)
        stop_m, at_platform = self._look_ahead(reach_m)
        stop_m = max(stop_m, reach_m)
        if abs(stop_m - self._rest_m) < CLOSE_M:
            if not (limits_changed if self._moving else at_platform):
                return
            stop_m = self._rest_m
        self._note_running(position_m)
        limits, slopes = self._limits(), [slope for piece in self.path.pieces for slope in piece.slopes]
        if self._standing:
            self.journey.depart(now_s)
            if self.journey.visits[-1].boundary:
                speed_ms = min(
                    entry_kmh(self.journey.train) * KMH, safe_speed_ms(self.stock, limits, position_m, stop_m)
                )
        if not self._moving:
            self._top_kmh = self.journey.top_kmh(now_s)
        self._moving, self._standing, self._rest_m = True, False, stop_m
        self._phases = run_to_stand(
            eased(self.stock, self._top_kmh), limits, now_s, position_m, speed_ms, stop_m, slopes
        )
        self._plan_event()

    def _state(self, now_s: float) -> tuple[float, float]:
        for phase in self._phases:
            if now_s < phase.end_s:
                return phase.state_at(now_s)
        return self._rest_m, 0.0

    def _must_stay(self) -> bool:
        """At a platform: whether he is not yet ready, or goes no further."""
        journey, agenda = self.journey, self._agenda
        call = journey.call
        if call is None:
            ends = journey.visits[-1].refuge
        elif journey.complete or (journey.curtailed and call.stops):
            ends = True
        elif (faces := self._face_next_call()) is None:
            self._ticket = agenda.at(agenda.now_s + PLUNGER_S, self.think, replacing=self._ticket)
            return True
        else:
            ends = not faces
        if ends:
            self.ended_s = agenda.now_s if self.ended_s is None else self.ended_s
            self._ticket = agenda.at(agenda.now_s, lambda: self._on_end(self), replacing=self._ticket)
            return True
        self.ended_s = None
        agenda.drop(self._ticket)
        if (ready_s := journey.ready_s()) > agenda.now_s:
            self._ticket = agenda.at(ready_s, self.think)
            return True
        return False

    def wait_to_be_taken_off(self, action: Callable[[], None]) -> None:
        assert self.ended_s is not None
        self._ticket = self._agenda.at(self.ended_s + TAKE_OFF_S, action, replacing=self._ticket)

    def _face_next_call(self) -> bool | None:
        """Changes ends if he must. None while he waits for the line to turn.

        He cannot on a line that goes on, nor while his tail is beyond the signal that he would obey.
        """
        lineside, path, visits = self._lineside, self.path, self.journey.visits
        layout, piece, here = lineside.layout, path.pieces[path.head], visits[-1].place
        there, segment = self.journey.train.calls[len(visits)].place, piece.segment
        if (
            segment is None
            or segment is not visits[-1].segment
            or leads_to(layout, segment, piece.forward, here, there)
        ):
            return True
        if path.pieces[0].segment is not segment or not leads_to(layout, segment, not piece.forward, here, there):
            return False
        if isinstance(segment, Line):
            if not visits[-1].refuge:
                return False
            if lineside.interlocking.turn_back(segment.id, self._agenda.now_s):
                return None
        self._stand_on(segment, not piece.forward, here, self._head_m(segment, not piece.forward))
        return True

    def _choose_end(self) -> list[str]:
        """On a ring both ways may lead to his next call. Returns the two signals, until one clears to say which."""
        journey, layout, piece = self.journey, self._lineside.layout, self.path.pieces[0]
        track, back, aspects = piece.segment, not piece.forward, self._lineside.aspects
        if self.path.head or not isinstance(track, Track) or not (journey.call and journey.call.stops):
            return []
        ahead, behind = track.exit_signal(piece.forward), track.exit_signal(back)
        if not (ahead and behind) or aspects[ahead] is State.PROCEED:
            return []
        here, there = journey.call.place, journey.train.calls[len(journey.visits)].place
        if not leads_to(layout, track, back, here, there):
            return []
        if aspects[behind] is not State.PROCEED:
            return [ahead, behind]
        self._stand_on(track, back, here, self._head_m(track, back))
        return []

    def _look_ahead(self, reach_m: float) -> tuple[float, bool]:
        """Where he must next stand, and whether that is for a call. `reach_m` is the nearest that he could."""
        lineside, journey, path = self._lineside, self.journey, self.path
        pieces, ahead, aspects = path.pieces, path.ahead, lineside.aspects
        stalled = journey.stalled or (lineside.dead_circuits and not lineside.dead_circuits.isdisjoint(self.circuits))
        on_course, made, before, passed = journey.on_course, len(journey.visits), journey.visits[-1].place, 0
        index, signals, stop_m, at_platform = path.head, [], None, False
        while True:
            piece = pieces[index]
            if stalled and reach_m <= piece.end_m + CLOSE_M:
                stop_m = reach_m
            while stop_m is None and passed < len(ahead) and (visit := ahead[passed]).stop_m <= piece.end_m:
                wanted = visit.refuge and piece.signal is None
                if (answer := journey.answers(lineside.layout, visit, made, before)) is not None:
                    on_course = on_course and answer
                    wanted = wanted or ((journey.stops_at(made) and not visit.boundary) if on_course else visit.refuge)
                    made, before = made + 1, visit.place
                if wanted and reach_m <= visit.stop_m + CLOSE_M:
                    stop_m, at_platform = visit.stop_m, True
                passed += 1
            if stop_m is not None:
                break
            known = index + 1 < len(pieces)
            if piece.signal:
                signals.append(piece.signal)
                if aspects[piece.signal] is not State.PROCEED:
                    piece.committed = known and min(reach_m, self._rest_m) > piece.end_m + CLOSE_M
                    known = piece.committed
                elif not known and (route := lineside.interlocking.route_from(piece.signal)):
                    path.extend(route)
                    known = True
            if not known:
                stop_m = piece.wait_m
                break
            index += 1
        path.cut_after(index)
        self._watch(signals)
        return stop_m, at_platform

    def _watch(self, signals: list[str]) -> None:
        for signal in self._watching:
            self._watchers[signal].remove(self)
        for signal in signals:
            self._watchers[signal].append(self)
        self._watching = signals

    def _limits(self) -> list[Limit]:
        limits = [limit for piece in self.path.pieces for limit in piece.limits]
        if restrictions := self._lineside.restrictions_kmh:
            for piece in self.path.pieces:
                for target in (piece.circuit, piece.segment.id if piece.segment else ""):
                    if target in restrictions:
                        limits.append(Limit(piece.start_m, piece.end_m, restrictions[target] * KMH))
        return limits

    def _plan_event(self) -> None:
        path = self.path
        at_m, action = path.pieces[path.head].end_m, self._head_crosses
        if (tail_m := path.pieces[0].end_m + self.stock.length_m) < at_m:
            at_m, action = tail_m, self._tail_crosses
        if path.ahead and path.ahead[0].stop_m < at_m:
            at_m, action = path.ahead[0].stop_m, self._passes_platform
        if at_m + CLOSE_M >= self._rest_m:
            at_m, action = inf, self._comes_to_rest
        time_s = time_at(self._phases, at_m) if self._phases else self._agenda.now_s
        self._ticket = self._agenda.at(time_s, action, replacing=self._ticket)

    def _head_crosses(self) -> None:
        lineside, path, number = self._lineside, self.path, self.number
        behind = path.pieces[path.head]
        if path.head + 1 == len(path.pieces):
            lineside.watch.runs_out_of_track(number, behind)
        path.head += 1
        piece = path.pieces[path.head]
        if piece.circuit == OUTSIDE:
            self._plan_event()
            return
        if signal := behind.signal:
            if lineside.aspects[signal] is not State.PROCEED:
                held = piece.gate is None or lineside.routes[piece.gate.id] is not State.FREE
                lineside.watch.passes_at_stop(number, signal, committed=behind.committed, route_held=held)
            if signal in self._watching:
                self._watching.remove(signal)
                self._watchers[signal].remove(self)
        if piece.visit:
            self._last_platform = piece.visit
        elif (behind.route or piece.gate) and isinstance(piece.segment, Line):
            self._last_platform.line = piece.segment.number
            lineside.watch.joins_line(number, piece.segment, piece.forward)
        lineside.occupy(number, piece)
        self._plan_event()
        if piece.circuit in lineside.dead_circuits:
            self.think()

    def _tail_crosses(self) -> None:
        pieces = self.path.pieces
        if self._lineside.occupations:
            self._note_running(max(self.position_m, pieces[0].end_m + self.stock.length_m))
        if pieces[1].circuit == OUTSIDE:
            self.ended_s = self._agenda.now_s - TAKE_OFF_S
            self._on_end(self)
            return
        self.path.head -= 1
        circuit = self.path.pieces.pop(0).circuit
        self._lineside.vacate(circuit)
        self._plan_event()
        if circuit in self._lineside.dead_circuits:
            self.think()

    def _passes_platform(self) -> None:
        self._reach_platform()
        self._plan_event()

    def _reach_platform(self) -> bool:
        """Returns whether it counts as a visit."""
        journey, visit = self.journey, self.path.ahead.pop(0)
        if journey.answers(self._lineside.layout, visit, len(journey.visits), journey.visits[-1].place) is None:
            return False
        journey.record(visit, self._agenda.now_s)
        return True

    def _comes_to_rest(self) -> None:
        path, journey, now_s = self.path, self.journey, self._agenda.now_s
        self._note_running(self._rest_m)
        self._moving, self._phases = False, []
        arrives = False
        while path.ahead and path.ahead[0].stop_m <= self._rest_m + CLOSE_M and not arrives:
            arrives = self._reach_platform()
        visit, head = journey.visits[-1], path.pieces[path.head]
        # He is also at a station's platform if he has overrun it, or has started and been stopped again.
        again = head.segment is visit.segment and visit is self._last_platform and bool(head.visit)
        self._standing = again or (arrives and not visit.boundary and visit.segment in (None, head.segment))
        if self._standing and not visit.stood:
            visit.arrival_s = visit.departure_s = now_s
            visit.stood = True
        self.think()
