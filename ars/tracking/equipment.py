"""Watches the field's equipment: what its indications put in the way of trains, and the alarms that go with that."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from ars.traffic.obstacles import Obstacle
from ars.traffic.state import Traffic
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import Text, say
from ctc.model.alarms import Alarm, AlarmKind
from ctc.model.equipment_room import ROOM_FAULTS
from ctc.model.messages import Control, Indication, IndicationKind, State

STRAY_S = 10  # An occupation that no train explains is believed after this long.
ANSWER_S = 10  # How long a control is valid (3.3.13).
WAIT_FOR_SILENT_S = 300
LINK_BLIP_S = 30
_WATCHED = (
    *(
        IndicationKind.POINTS,
        IndicationKind.FAULT,
        IndicationKind.SHUNT,
        IndicationKind.MAINTENANCE,
        IndicationKind.BLOCK,
    ),
    *(IndicationKind.ELECTRIC_LOCK, IndicationKind.WIND, IndicationKind.POWER, IndicationKind.LINK),
)
_LAMP_OF = {
    **dict.fromkeys((AlarmKind.SIGNAL, AlarmKind.CROSSING, AlarmKind.STATION), IndicationKind.FAULT),
    AlarmKind.POINTS: IndicationKind.POINTS,
    AlarmKind.ELECTRIC_LOCK: IndicationKind.ELECTRIC_LOCK,
    AlarmKind.WIND: IndicationKind.WIND,
    AlarmKind.POWER: IndicationKind.POWER,
    AlarmKind.LINK: IndicationKind.LINK,
}


class Equipment:
    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic
        self._troubled: set[tuple[IndicationKind, str]] = set()
        self._heard_s: dict[str, float] = {}
        self.outages: dict[str, State] = {}  # The sections that SCADA has as dead, and what the field says of each.

    def recall(self, alarms: Iterable[Alarm]) -> None:
        """After a restart, a fault whose alarm is up is not news, and ends when the field says that it is over."""
        for alarm in alarms:
            if alarm.active and alarm.kind in _LAMP_OF:
                self._troubled.add((_LAMP_OF[alarm.kind], alarm.subject))
            elif alarm.active and alarm.kind is AlarmKind.TRACK_CIRCUIT:
                self._traffic.tracker.changed_strays[alarm.subject] = None

    def hear(self, indication: Indication) -> Indication:
        """What to believe of an indication from the field. A section is dead while SCADA says so."""
        traffic, element = self._traffic, indication.element
        if indication.state is not State.UNKNOWN:
            self._heard_s[traffic.layout.place_of.get(element, "")] = traffic.now_s
        if indication.lamp is IndicationKind.POWER and element in self.outages:
            self.outages[element] = indication.state
            return Indication(IndicationKind.POWER, element, State.OFF)
        return indication

    def hear_from_scada(self, section: str, *, on: bool) -> Indication:
        field_says = self.outages.pop(section, self._traffic.picture.state(IndicationKind.POWER, section))
        if not on:
            self.outages[section] = field_says
        return Indication(IndicationKind.POWER, section, State.ON if on and field_says is not State.OFF else State.OFF)

    def note(self, indication: Indication) -> None:
        lamp, element, state = indication.lamp, indication.element, indication.state
        if lamp in ROOM_FAULTS:
            self._note_room_fault(lamp, element, state)
        if (
            lamp not in _WATCHED
            or state is State.UNKNOWN
            or (lamp is IndicationKind.POINTS and state is not State.FAILED and (lamp, element) not in self._troubled)
        ):
            return
        traffic = self._traffic
        kind, text, reason, elements = self._trouble(lamp, element, state)
        if text is None:
            if (lamp, element) in self._troubled:
                self._troubled.remove((lamp, element))
                traffic.obstacles.put(lamp, element, None)
                if kind:
                    traffic.alarms.clear(kind, element)
            return
        self._troubled.add((lamp, element))
        obstacle = Obstacle(Refusal(reason, text, (element,)), elements, fleeting=lamp is IndicationKind.LINK)
        traffic.obstacles.put(lamp, element, obstacle if elements else None)
        if obstacle.fleeting:
            traffic.timers.at(traffic.now_s + LINK_BLIP_S, partial(self._link_stays_down, element, traffic.now_s))
        if kind:
            traffic.alarms.keep(kind, element, traffic.layout.place_of[element], text, traffic.now_s)

    def _note_room_fault(self, lamp: IndicationKind, place: str, state: State) -> None:
        """Each has an alarm of its own. It stands while the lamp is unknown, and stops no train."""
        traffic, subject = self._traffic, f"{place}:{lamp}"
        if state is State.OFF:
            traffic.alarms.clear(AlarmKind.STATION, subject)
        elif state is State.ON and not traffic.alarms.is_active(AlarmKind.STATION, subject):
            text = say("{place} reports: {fault}", place=traffic.layout.describe(place), fault=ROOM_FAULTS[lamp])
            traffic.alarms.sound(AlarmKind.STATION, subject, place, text, traffic.now_s)

    def _link_stays_down(self, place: str, since_s: float) -> None:
        if self._traffic.silences.get((IndicationKind.LINK, place)) == since_s:
            self._traffic.obstacles.prolong(IndicationKind.LINK, place)

    def _trouble(
        self, lamp: IndicationKind, element: str, state: State
    ) -> tuple[AlarmKind | None, Text | None, Reason, tuple[str, ...]]:
        """The lamp's alarm, what is wrong (None if nothing is), and the elements that are out of use for it."""
        layout, failed = self._traffic.layout, Reason.EQUIPMENT_FAILED
        name, on = layout.describe(element), state in (State.ON, State.PENDING)
        match lamp:
            case IndicationKind.POINTS:
                return (
                    AlarmKind.POINTS,
                    say("{points} have failed", points=name) if state is State.FAILED else None,
                    failed,
                    (element,),
                )
            case IndicationKind.FAULT if element in layout.signals:
                return (
                    AlarmKind.SIGNAL,
                    say("{equipment} has failed", equipment=name) if on else None,
                    failed,
                    (element,),
                )
            case IndicationKind.FAULT if element in layout.crossings:
                crossing = layout.crossings[element]
                text = say("{equipment} has failed", equipment=name) if on else None
                return AlarmKind.CROSSING, text, failed, (crossing.circuit,) if crossing.at_departure else ()
            case IndicationKind.FAULT:
                return (
                    AlarmKind.STATION,
                    say("the station equipment at {place} has a fault", place=name) if on else None,
                    failed,
                    (),
                )
            case IndicationKind.SHUNT:
                return None, say("{place} is shunting", place=name) if on else None, Reason.SHUNTING, (element,)
            case IndicationKind.MAINTENANCE:
                return (
                    None,
                    say("{place} is under maintenance", place=name) if on else None,
                    Reason.MAINTENANCE,
                    (element,),
                )
            case IndicationKind.BLOCK:
                on = on or element in self._traffic.blocks
                return None, say("{track} is blocked", track=name) if on else None, Reason.BLOCKED, (element,)
            case IndicationKind.ELECTRIC_LOCK:
                text = None if state is State.NORMAL else say("{lock} is not normal", lock=name)
                return AlarmKind.ELECTRIC_LOCK, text, failed, (layout.electric_locks[element].circuit,)
            case IndicationKind.WIND if state is State.DANGER:
                text = say("{anemometer} reads over 25 m/s", anemometer=name)
                return AlarmKind.WIND, text, Reason.HIGH_WIND, (layout.anemometers[element].circuit,)
            case IndicationKind.WIND:
                text = say("{anemometer} reads 20 to 25 m/s", anemometer=name) if state is State.CAUTION else None
                return AlarmKind.WIND, text, Reason.HIGH_WIND, ()
            case IndicationKind.POWER:
                text = None if on else say("{section} is dead", section=name)
                return AlarmKind.POWER, text, Reason.NO_POWER, layout.catenary[element].circuits
            case _:
                lines = [
                    line.id for line in layout.lines.values() if not on and element in (line.places[0], line.places[-1])
                ]
                return (
                    AlarmKind.LINK,
                    None if on else say("the link to {place} is down", place=name),
                    Reason.NO_INDICATION,
                    (element, *lines),
                )

    def note_strays(self) -> None:
        traffic, tracker = self._traffic, self._traffic.tracker
        for circuit in tracker.changed_strays:
            if circuit in tracker.strays:
                traffic.timers.at(tracker.strays[circuit] + STRAY_S, partial(self._believe_stray, circuit))
            else:
                traffic.obstacles.put(IndicationKind.TRACK, circuit, None)
                traffic.alarms.clear(AlarmKind.TRACK_CIRCUIT, circuit)
        tracker.changed_strays.clear()

    def _believe_stray(self, circuit: str) -> None:
        traffic = self._traffic
        if traffic.tracker.strays.get(circuit, traffic.now_s) + STRAY_S <= traffic.now_s:
            text = say("{circuit} shows occupied with no train known", circuit=traffic.layout.describe(circuit))
            traffic.obstacles.put(
                IndicationKind.TRACK, circuit, Obstacle(Refusal(Reason.OCCUPIED, text, (circuit,)), (circuit,))
            )
            traffic.alarm(AlarmKind.TRACK_CIRCUIT, circuit, traffic.layout.place_of[circuit], text)

    def time_controls(self) -> None:
        """Start the clock on the controls that have just been sent."""
        traffic = self._traffic
        for order in traffic.orders:
            if isinstance(order, Control):
                self.await_answer(order, traffic.now_s)

    def await_answer(self, control: Control, sent_s: float) -> None:
        self._traffic.timers.at(sent_s + ANSWER_S, partial(self._check_answer, control, sent_s))

    def _check_answer(self, control: Control, sent_s: float) -> None:
        traffic, element = self._traffic, control.element
        if traffic.picture.pending.get((control.lamp, element)) != (control, sent_s):
            return
        place = traffic.layout.place_of[element]
        if traffic.picture.state(control.lamp, element) not in (control.state, State.MOVING):
            text = say("no answer to the control of {element}", element=traffic.layout.describe(element))
            traffic.alarm(AlarmKind.NO_ANSWER, element, place, text)
        # A station that has said nothing since may have obeyed all the same, so its route stays the train's for now.
        patient = traffic.now_s < sent_s + WAIT_FOR_SILENT_S
        silent = patient and self._heard_s.get(place, 0) <= sent_s
        held = traffic.tracker.holder.get(element) if control.state is State.LOCKED else None
        unknown = traffic.picture.state(IndicationKind.ROUTE, element) is State.UNKNOWN
        if held and (silent or unknown or (patient and held[0].lost)):
            traffic.timers.at(traffic.now_s + ANSWER_S, partial(self._check_answer, control, sent_s))
            return
        traffic.picture.give_up(control)
        traffic.changed(element)
        if element in traffic.tracker.holder:
            traffic.tracker.update((), (element,), traffic.now_s)
