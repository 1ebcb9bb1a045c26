"""The specification's variables: their sizes, their ranges and the meanings of their values."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

TICK_S = 0.1  # The resolution of RT_DURATION, RT_INTERVAL and RT_OPERATION.


class Answer(IntEnum):
    ACCEPTED = 0
    REJECTED = 1
    UNKNOWN_RECEIVER = 2
    UNKNOWN_PACKET = 3
    WRONG_PACKET_FOR_RECEIVER = 4
    UNKNOWN_STATE = 5
    LOCALLY_RELEASED = 6


class AlarmState(IntEnum):
    ACTIVE = 1
    NOT_PRESENT = 2
    TRANSIENT = 3


class ControllerState(IntEnum):
    UNAVAILABLE = 1
    RESTARTING = 2
    OPERATIONAL = 3


class DerailerCommand(IntEnum):
    PASSABLE = 1
    NON_PASSABLE = 2


class DerailerState(IntEnum):
    PASSABLE = 1
    NON_PASSABLE = 2
    MOVING = 3
    OUT_OF_CONTROL = 4


class DisconnectReason(IntEnum):
    WRONG_SITE_DATA_VERSION = 1
    WRONG_PROTOCOL_VERSION = 2
    WRONG_SENDER_IDENTITY = 3
    WRONG_RECEIVER_IDENTITY = 4
    CLOSING_DOWN = 5


class InputState(IntEnum):
    ON = 1
    OFF = 2
    UNDEFINED = 3


class CrossingCommand(IntEnum):
    OPEN_NOW = 1
    OPEN_AFTER_PASSAGE = 2
    CLOSE = 3
    ACTIVATE_REDUCED_AUTOMATION = 4
    DEACTIVATE_REDUCED_AUTOMATION = 5


class CrossingState(IntEnum):
    OPEN = 1
    PREPARED = 2
    CLOSING = 3
    CLOSED = 4
    OPENING = 5
    OUT_OF_CONTROL = 6


class Output(IntEnum):
    """A command to a generic output, or its state."""

    ON = 1
    OFF = 2


class Hand(IntEnum):
    """Where points send a train that faces them."""

    RIGHT = 1
    LEFT = 2


class PointsState(IntEnum):
    NOT_KNOWN = 0  # Not in the specification, but the IPOCS firmware reports it.
    RIGHT = 1
    LEFT = 2
    MOVING = 3
    OUT_OF_CONTROL = 4


class LockCommand(IntEnum):
    UNLOCK = 1
    LOCK = 2


class LockState(IntEnum):
    LOCKED_RIGHT = 1
    LOCKED_LEFT = 2
    UNLOCKED = 3
    OUT_OF_CONTROL = 4


class ReleaseCommand(IntEnum):
    LOCAL = 1
    CENTRAL = 2


class ReleaseState(IntEnum):
    LOCAL = 1
    CENTRAL = 2
    UNKNOWN = 3


@dataclass(frozen=True, slots=True)
class Variable:
    """A number. `code` is its `struct` format, and gives its size."""

    name: str
    code: str
    least: int
    most: int
    meanings: type[IntEnum] | None = None


def _qualifier(name: str, meanings: type[IntEnum], code: str = "B") -> Variable:
    return Variable(name, code, min(meanings), max(meanings), meanings)


def words(value: IntEnum) -> str:
    return value.name.lower().replace("_", " ")


RM_PROTOCOL_VERSION = Variable("RM_PROTOCOL_VERSION", "H", 1, 0xFFFF)
RN_ALARM_LEVEL = Variable("RN_ALARM_LEVEL", "B", 1, 0xFF)
RN_PAR_1 = Variable("RN_PAR_1", "i", -(2**31), 2**31 - 1)
RN_PAR_2 = Variable("RN_PAR_2", "i", -(2**31), 2**31 - 1)
RNID_TRACK = Variable("RNID_TRACK", "B", 0, 0xFF)
RNID_XUSER = Variable("RNID_XUSER", "H", 1, 0xFFFF)
RQ_ACK = _qualifier("RQ_ACK", Answer, "H")  # Its least value is given as 1, yet 0 is what means "accepted".
RQ_ALARM_CODE = Variable("RQ_ALARM_CODE", "H", 1, 0xFFFF)
RQ_ALARM_STATE = _qualifier("RQ_ALARM_STATE", AlarmState)
RQ_CONTROLLER_STATE = _qualifier("RQ_CONTROLLER_STATE", ControllerState)
RQ_DERAILER_COMMAND = _qualifier("RQ_DERAILER_COMMAND", DerailerCommand)
RQ_DERAILER_STATE = _qualifier("RQ_DERAILER_STATE", DerailerState)
RQ_DISCONNECT = _qualifier("RQ_DISCONNECT", DisconnectReason, "H")
RQ_INPUT_STATE = _qualifier("RQ_INPUT_STATE", InputState)
RQ_LEVEL_CROSSING_COMMAND = _qualifier("RQ_LEVEL_CROSSING_COMMAND", CrossingCommand)
RQ_LEVEL_CROSSING_STATE = _qualifier("RQ_LEVEL_CROSSING_STATE", CrossingState)
RQ_OUTPUT_COMMAND = _qualifier("RQ_OUTPUT_COMMAND", Output)
RQ_OUTPUT_STATE = _qualifier("RQ_OUTPUT_STATE", Output)
RQ_POINTS_COMMAND = _qualifier("RQ_POINTS_COMMAND", Hand)
RQ_POINTS_LOCK_COMMAND = _qualifier("RQ_POINTS_LOCK_COMMAND", LockCommand)
RQ_POINTS_LOCK_STATE = _qualifier("RQ_POINTS_LOCK_STATE", LockState)
RQ_POINTS_STATE = _qualifier("RQ_POINTS_STATE", PointsState)
RQ_RELEASE_COMMAND = _qualifier("RQ_RELEASE_COMMAND", ReleaseCommand)
RQ_RELEASE_STATE = _qualifier("RQ_RELEASE_STATE", ReleaseState)
RT_DELAY = Variable("RT_DELAY", "H", 0, 0xFFFF)
RT_DURATION = Variable("RT_DURATION", "H", 0, 0xFFFF)
RT_INTERVAL = Variable("RT_INTERVAL", "H", 0, 0xFFFF)
RT_OPERATION = Variable("RT_OPERATION", "H", 0, 0xFFFF)
