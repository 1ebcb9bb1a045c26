"""Everything that passes between the centre and the field. Neither knows anything else about the other."""

from __future__ import annotations

from enum import StrEnum
from typing import Literal

from msgspec import Struct

from ctc.model.train import STANDING_S, Train

OFFER_LEAD_S = STANDING_S  # A depot offers a train this long before it is ready to leave.
TAKE_OFF_S = 30  # And takes it off this long after it reaches its last stop.


class State(StrEnum):
    UNKNOWN = "unknown"
    CLEAR = "clear"
    OCCUPIED = "occupied"
    STOP = "stop"
    PROCEED = "proceed"
    NORMAL = "normal"
    REVERSE = "reverse"
    MOVING = "moving"
    FAILED = "failed"
    FREE = "free"
    SETTING = "setting"
    LOCKED = "locked"
    USED = "used"
    RELEASING = "releasing"
    FORWARD = "forward"
    BACKWARD = "backward"
    AUTOMATIC = "automatic"
    CENTRAL = "central"
    LOCAL = "local"
    OFF = "off"
    PENDING = "pending"
    ON = "on"
    CAUTION = "caution"
    DANGER = "danger"


# The states that each kind of equipment can be in. With these, the type checker refuses to ask if points are occupied.
TrackState = Literal[State.UNKNOWN, State.CLEAR, State.OCCUPIED]
LockState = Literal[State.UNKNOWN, State.FREE, State.LOCKED]
Aspect = Literal[State.UNKNOWN, State.STOP, State.PROCEED]
PointsState = Literal[State.UNKNOWN, State.NORMAL, State.REVERSE, State.MOVING, State.FAILED]
RouteState = Literal[State.UNKNOWN, State.FREE, State.SETTING, State.LOCKED, State.USED, State.RELEASING]
Direction = Literal[State.UNKNOWN, State.FORWARD, State.BACKWARD]
Mode = Literal[State.UNKNOWN, State.AUTOMATIC, State.CENTRAL, State.LOCAL]
BlockState = Literal[State.UNKNOWN, State.OFF, State.PENDING, State.ON]
WindState = Literal[State.UNKNOWN, State.OFF, State.CAUTION, State.DANGER]
Switch = Literal[State.UNKNOWN, State.OFF, State.ON]


class IndicationKind(StrEnum):
    """What an indication is about. The comments give the kind of element, then the states besides UNKNOWN."""

    TRACK = "track"  # circuit: CLEAR, OCCUPIED
    LOCK = "lock"  # circuit of a route, or the station track that it leads to: FREE, LOCKED
    SIGNAL = "signal"  # signal: STOP, PROCEED
    POINTS = "points"  # points: NORMAL, REVERSE, MOVING, FAILED
    ROUTE = "route"  # route: FREE, SETTING, LOCKED, USED (being released behind a train), RELEASING (on the timer)
    DIRECTION = "direction"  # line: FORWARD, BACKWARD. It stays as last used.
    MODE = "mode"  # place: AUTOMATIC (U), CENTRAL (C), LOCAL (L)
    FAULT = "fault"  # signal, crossing or place (its station equipment): OFF, ON
    FOLLOW = "follow"  # controlled signal: OFF, ON
    SHUNT = "shunt"  # place: OFF, ON
    MAINTENANCE = "maintenance"  # place: OFF, ON
    CALL = "call"  # place, the maintenance call: OFF, ON
    DEPARTURE = "departure"  # starting signal, permitted to clear in Local mode: OFF, ON
    BLOCK = "block"  # station track or line: OFF, PENDING (a train or route is still in it), ON
    ELECTRIC_LOCK = "electric_lock"  # electric lock: NORMAL, REVERSE
    WIND = "wind"  # anemometer: OFF, CAUTION (20 to 25 m/s), DANGER (above 25 m/s)
    CROSSING = "crossing"  # crossing, closed to the road: OFF, ON
    POWER = "power"  # catenary section: ON, OFF
    LINK = "link"  # place, reported by the transmission: ON, OFF. A full scan of the place follows ON.
    PROCESSOR = "processor"  # no element (""), the link to the ARS processor: ON, OFF
    # The rest are of a place's equipment room: OFF, ON. Only equipment that watches for them reports them.
    RAILWAY_SUPPLY_FAULT = "railway_supply_fault"
    PUBLIC_SUPPLY_FAULT = "public_supply_fault"
    RECTIFIER_FAULT = "rectifier_fault"
    UPS_FAULT = "ups_fault"
    BATTERY_DISCHARGING = "battery_discharging"
    SOUTH_POINTS_SUPPLY_FAULT = "south_points_supply_fault"
    NORTH_POINTS_SUPPLY_FAULT = "north_points_supply_fault"
    FUSE_BLOWN = "fuse_blown"
    DOOR_OPEN = "door_open"
    COMMON_SIGNAL_FAULT = "common_signal_fault"
    COMMON_POINTS_FAULT = "common_points_fault"
    COMMON_TRACK_FAULT = "common_track_fault"


class Indication(Struct, frozen=True, tag=True, gc=False):
    lamp: IndicationKind
    element: str
    state: State


class Offer(Struct, frozen=True, tag=True):
    """A train is nearly ready to start from `place`, and waits to be admitted."""

    train: str
    place: str


class Cancellation(Struct, frozen=True, tag=True):
    """The depot says that a train which has not started will not run."""

    train: str


Report = Indication | Offer | Cancellation


class Control(Struct, frozen=True, tag=True, gc=False):
    """Asks for a lamp's element to take a state. The answer, if any, is an indication.

    ROUTE takes LOCKED (set) or FREE (cancel), POINTS takes NORMAL or REVERSE, and MODE takes any mode.
    FOLLOW, SHUNT, MAINTENANCE, CALL, DEPARTURE and BLOCK take ON or OFF.
    TRACK takes CLEAR, as a person's word for a circuit that is held occupied because it cleared out of sequence.
    """

    lamp: IndicationKind
    element: str
    state: State


class Admit(Struct, frozen=True, tag=True):
    """Places an offered train on a station track, or on a line at its halt. The answer is an occupied circuit.

    With `blocks`, it needs only so many of the line's first blocks, and may follow trains that are beyond those.
    """

    train: str
    segment: str
    forward: bool
    blocks: int = 0


class Instruct(Struct, frozen=True, tag=True):
    """Gives a driver new calls, or the depot an extra train. Calls already made are repeated unchanged.

    A train whose calls end where it stands is taken off there, and one with no calls does not start.
    """

    train: Train


class Form(Struct, frozen=True, tag=True):
    """A train that stands at its last stop stays on its track, and becomes `next_train`, which has not started.

    With no `next_train` it is taken off after all, and the train that it was to form comes from the depot.
    """

    train: str
    next_train: str


Order = Control | Admit | Instruct | Form
