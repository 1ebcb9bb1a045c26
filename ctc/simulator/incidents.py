"""Makes incidents happen. The state of a thing follows from all that are in force on it, so they may overlap."""

from __future__ import annotations

from collections.abc import Callable, Container
from functools import partial
from math import inf, isfinite

from msgspec.structs import replace

from ctc.model.messages import IndicationKind, State
from ctc.model.scenario import RADIO_TROUBLES, Incident, Trouble
from ctc.simulator.equipment.lineside import Lineside
from ctc.simulator.equipment.transmission import Transmission
from ctc.simulator.trains.depot import Depot

CAUTION_WIND_MS = 20.0
DANGER_WIND_MS = 25.0
LEAST_RESTRICTION_KMH = 1.0

# Troubles that only change a lamp: the lamp, and its state in trouble and out of it.
_LAMPS = {
    Trouble.SIGNAL: (IndicationKind.FAULT, State.ON, State.OFF),
    Trouble.STATION: (IndicationKind.FAULT, State.ON, State.OFF),
    Trouble.CROSSING: (IndicationKind.FAULT, State.ON, State.OFF),
    Trouble.BLOCK: (IndicationKind.BLOCK, State.ON, State.OFF),
    Trouble.ELECTRIC_LOCK: (IndicationKind.ELECTRIC_LOCK, State.REVERSE, State.NORMAL),
    Trouble.POWER: (IndicationKind.POWER, State.OFF, State.ON),
}


class Incidents:
    def __init__(
        self, lineside: Lineside, depot: Depot, transmission: Transmission, set_cable: Callable[[str, bool], None]
    ) -> None:
        self._set_cable = set_cable
        self._lineside, self._depot, self._transmission = lineside, depot, transmission
        self._agenda = lineside.agenda
        layout = lineside.layout
        self._targets: dict[Trouble, Container[str]] = {
            **dict.fromkeys((Trouble.DELAY, Trouble.STALL, Trouble.CANCEL, *RADIO_TROUBLES), depot.journeys),
            **dict.fromkeys((Trouble.TRACK_CIRCUIT, Trouble.LOSS_OF_SHUNT, Trouble.FLICKER), layout.circuits),
            **dict.fromkeys((Trouble.LATE, Trouble.LINK, Trouble.CABLE, Trouble.STATION), layout.interlockings),
            Trouble.POINTS: layout.points,
            Trouble.POINTS_WEAR: layout.points,
            Trouble.SIGNAL: layout.signals,
            Trouble.BLOCK: layout.segments,
            Trouble.SPEED: {*layout.segments, *layout.circuits},
            Trouble.LOSE: {*layout.interlockings, *layout.circuits},
            Trouble.WIND: layout.anemometers,
            Trouble.CROSSING: layout.crossings,
            Trouble.ELECTRIC_LOCK: layout.electric_locks,
            Trouble.POWER: layout.catenary,
        }
        self._booked: dict[int, Incident] = {}  # By the ticket of its start.
        self._ends: dict[int, int] = {}
        self._in_force: dict[tuple[Trouble, str], dict[int, Incident]] = {}

    def present_and_future(self) -> tuple[Incident, ...]:
        return tuple(self._booked.values())

    def still_to_act(self) -> tuple[Incident, ...]:
        """As another simulator should book them. A delay counts from when it began, and is left out once served."""
        found = []
        for key, incident in self._booked.items():
            begun = self._in_force.get(_subject(incident), {}).get(key)
            if not (begun and incident.trouble is Trouble.DELAY):
                found.append(incident)
            elif any(delay is begun for delay in self._depot.journeys[incident.target].delays):
                found.append(begun)
        return tuple(found)

    def book(self, incident: Incident) -> None:
        """One that is already over, or has no meaning on this railway, is left out."""
        start_s = max(incident.start_s, self._agenda.now_s)
        known = incident.trouble is Trouble.PROCESSOR or incident.target in self._targets[incident.trouble]
        if not (known and isfinite(start_s + incident.value)) or incident.value < 0:
            return
        if incident.end_s is not None and not incident.end_s > start_s:
            return
        key: int = self._agenda.at(start_s, lambda: self._begin(key))
        self._booked[key] = incident
        if incident.end_s is not None and isfinite(incident.end_s):
            self._ends[key] = self._agenda.at(incident.end_s, partial(self._end, key))

    def repair(self, incident: Incident) -> None:
        key = next((key for key, booked in self._booked.items() if booked == incident), None)
        if key is not None:
            self._end(key)

    def _begin(self, key: int) -> None:
        incident = self._booked[key]
        begun = replace(incident, start_s=self._agenda.now_s)
        self._in_force.setdefault(_subject(incident), {})[key] = begun
        if incident.trouble is Trouble.DELAY:
            self._depot.journeys[incident.target].delays.append(begun)
        self._apply(*_subject(incident))

    def _end(self, key: int) -> None:
        incident = self._booked.pop(key)
        self._agenda.drop(key)
        self._agenda.drop(self._ends.pop(key, 0))
        if begun := self._in_force.get(_subject(incident), {}).pop(key, None):
            if incident.trouble is Trouble.DELAY:
                journey = self._depot.journeys[incident.target]
                journey.delays = [delay for delay in journey.delays if delay is not begun]
            self._apply(*_subject(incident))

    def _apply(self, trouble: Trouble, target: str) -> None:
        lineside, depot, transmission = self._lineside, self._depot, self._transmission
        values = [incident.value for incident in self._in_force[trouble, target].values()]
        active = bool(values)
        if trouble in _LAMPS:
            lamp, troubled, normal = _LAMPS[trouble]
            lineside.sense(lamp, target, troubled if active else normal)
        match trouble:
            case Trouble.DELAY:
                depot.reconsider(target)
            case Trouble.STALL:
                depot.journeys[target].stalled = active
                depot.reconsider(target)
            case Trouble.CANCEL if active:
                depot.cancel(target, silently=values[-1] == 1)
            case Trouble.TRACK_CIRCUIT:
                lineside.fail_circuit(target, active)
            case Trouble.LOSS_OF_SHUNT:
                lineside.lose_shunt(target, max((value or inf for value in values), default=None))
            case Trouble.POINTS:
                lineside.fail_points(target, active)
            case Trouble.POINTS_WEAR:
                lineside.wear_points(target, int(min(values)) if active else None)
            case Trouble.SPEED:
                lineside.restrictions_kmh.pop(target, None)
                if active:
                    lineside.restrictions_kmh[target] = max(min(values), LEAST_RESTRICTION_KMH)
                self._tell_drivers()
            case Trouble.POWER:
                self._switch_power()
            case Trouble.WIND:
                lineside.sense(IndicationKind.WIND, target, _wind(max(values, default=0.0)))
            case Trouble.FLICKER:
                state = lineside.interlocking.relays.lamps[IndicationKind.TRACK][target]
                transmission.set_flicker(target, (min(values) or 1.0) if active else None, state)
            case Trouble.LATE:
                transmission.set_late(target, max(values, default=0.0))
            case Trouble.LOSE:
                transmission.set_losing(target, active)
            case Trouble.LINK:
                if transmission.set_link(target, up=not active):
                    for offer in depot.open_offers():
                        if transmission.link_of(offer.place) == target:
                            transmission.announce(offer)
            case Trouble.CABLE:
                self._set_cable(target, not active)
            case Trouble.PROCESSOR:
                transmission.set_processor(up=not active)

    def _switch_power(self) -> None:
        catenary = self._lineside.layout.catenary
        dead = [target for (trouble, target), found in self._in_force.items() if trouble is Trouble.POWER and found]
        self._lineside.dead_circuits = {circuit for section in dead for circuit in catenary[section].circuits}
        self._tell_drivers()

    def _tell_drivers(self) -> None:
        for driver in self._depot.drivers.values():
            driver.think(limits_changed=True)


def _subject(incident: Incident) -> tuple[Trouble, str]:
    return incident.trouble, "" if incident.trouble is Trouble.PROCESSOR else incident.target


def _wind(speed_ms: float) -> State:
    if speed_ms > DANGER_WIND_MS:
        return State.DANGER
    return State.CAUTION if speed_ms >= CAUTION_WIND_MS else State.OFF
