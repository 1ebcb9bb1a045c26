"""What goes wrong on a simulated day. Only the simulator acts on it: the centre finds out from indications."""

from __future__ import annotations

from enum import StrEnum

from msgspec import Struct


class Trouble(StrEnum):
    """The comments give the target, and the meaning of an incident's value."""

    DELAY = "delay"  # train: it is ready `value` seconds later at `place`, or else at its next stop
    STALL = "stall"  # train: it brakes to a stand wherever it is
    CANCEL = "cancel"  # train: it does not start. With value 1 the depot does not say so.
    TRACK_CIRCUIT = "track_circuit"  # circuit: it shows occupied
    LOSS_OF_SHUNT = "loss_of_shunt"  # circuit: it misses trains, for `value` seconds at a time, or with 0 throughout
    POINTS = "points"  # points: they neither move nor detect
    POINTS_WEAR = "points_wear"  # points: each throw is harder and slower, and throw number `value` jams
    SIGNAL = "signal"  # signal: it stays at stop
    BLOCK = "block"  # station track or line: it is blocked at the station, which may say for `value` minutes
    SPEED = "speed"  # station track, line or circuit: at most `value` km/h
    FLICKER = "flicker"  # circuit: the centre is told the opposite state, on and off, for `value` seconds at a time
    LATE = "late"  # place: its indications reach the centre `value` seconds late
    LOSE = "lose"  # place or circuit: its indications are lost without notice, until a scan at the end
    LINK = "link"  # place: its link to the centre is down
    CABLE = "cable"  # place: the ring's cable is cut between it and the node before it
    PROCESSOR = "processor"  # no target: the link to the ARS processor is down
    STATION = "station"  # place: its station equipment reports a fault
    WIND = "wind"  # anemometer: `value` m/s
    CROSSING = "crossing"  # crossing: it reports a fault
    ELECTRIC_LOCK = "electric_lock"  # electric lock: it is not normal
    POWER = "power"  # catenary section: it is dead
    EMERGENCY = "emergency"  # train: its radio raises emergency alarm number `value`
    INTERCOM = "intercom"  # train: passenger intercom `value` calls, or with 0 the crew
    DISPLAY = "display"  # train: its display number `value` fails
    RADIO = "radio"  # train: `value` per cent of its radio's messages are lost


RADIO_TROUBLES = (Trouble.EMERGENCY, Trouble.INTERCOM, Trouble.DISPLAY, Trouble.RADIO)


class Incident(Struct, frozen=True):
    """A trouble from `start_s` until `end_s`, or for the rest of the day. `target` is an id or a train number."""

    trouble: Trouble
    target: str
    start_s: float = 0.0
    end_s: float | None = None
    value: float = 0.0
    place: str = ""
