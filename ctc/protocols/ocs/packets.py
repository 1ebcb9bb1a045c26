"""The 23 packets, as a table that can be read beside the specification."""

from __future__ import annotations

import struct
from enum import Enum, IntEnum

from msgspec import Struct

from ctc.protocols.ocs import variables as v

PACKET_HEADER_BYTES = 3  # RNID_PACKET, RL_PACKET and RM_ACK. Also the shortest packet, though RL_PACKET says 6.
LONGEST_PACKET_BYTES = 240
LONGEST_SITE_DATA_VERSION_BYTES = 40


class Id(IntEnum):
    CONNECTION_REQUEST = 1
    CONNECTION_RESPONSE = 2
    DISCONNECT = 3
    ACKNOWLEDGEMENT = 4
    APPLICATION_DATA = 5
    RESET_CONTROLLER = 6
    REQUEST_STATUS = 7
    SIGN_OF_LIFE_TIMER = 8
    LOCAL_RELEASE = 9
    THROW_POINTS = 10
    SET_DERAILER = 11
    SET_LEVEL_CROSSING = 12
    SET_OUTPUT = 13
    SET_ELECTRICAL_POINTS_LOCK = 14
    CONTROLLER_STATUS = 15
    ALARM = 16
    POINTS_STATUS = 17
    DERAILER_STATUS = 18
    LEVEL_CROSSING_STATUS = 19
    INPUT_STATUS = 20
    ELECTRICAL_POINTS_LOCK_STATUS = 21
    OUTPUT_STATUS = 22
    SIGN_OF_LIFE = 23


class Tail(Enum):
    """The part of variable length that ends a packet."""

    TEXT = "RXID_SITE_DATA_VERSION"
    DATA = "data"


class Packet(Struct, frozen=True, gc=False):
    """`values` are in the order of the table. `tail` is a site data version without its null, or other data."""

    id: int
    values: tuple[int, ...] = ()
    ack: int = 0
    tail: bytes = b""


class Message(Struct, frozen=True, gc=False):
    """`name` is RXID_OBJECT: the object or unit that the message is for, or from."""

    name: str
    packets: tuple[Packet, ...]


class Form:
    """The layout of one packet. `also` is a second reading of it, which is accepted but never sent."""

    def __init__(self, *variables: v.Variable, tail: Tail | None = None, also: str | None = None) -> None:
        self.variables = variables
        self.tail = tail
        codes = "".join(variable.code for variable in variables)
        self.whole = struct.Struct(f">BBB{codes}")
        self.body = struct.Struct(f">{codes}")
        bodies = [self.body, struct.Struct(f">{also}")] if also else [self.body]
        self.readings = {PACKET_HEADER_BYTES + body.size: body for body in bodies}
        if tail is Tail.TEXT:
            lengths = range(self.whole.size + 1, self.whole.size + LONGEST_SITE_DATA_VERSION_BYTES + 2)
            self.readings = dict.fromkeys(lengths, self.body)
        elif tail is Tail.DATA:
            self.readings = dict.fromkeys(range(self.whole.size, LONGEST_PACKET_BYTES + 1), self.body)

    def out_of_range(self, values: tuple[int, ...]) -> str | None:
        """Names the first value that its variable cannot take."""
        for variable, value in zip(self.variables, values, strict=True):
            if not variable.least <= value <= variable.most:
                return f"{variable.name} is {value}, but must be from {variable.least} to {variable.most}"
        return None


FORMS: dict[int, Form] = {
    Id.CONNECTION_REQUEST: Form(v.RM_PROTOCOL_VERSION, tail=Tail.TEXT),
    Id.CONNECTION_RESPONSE: Form(v.RM_PROTOCOL_VERSION),
    # The packet's table gives RQ_DISCONNECT two bytes, and the variable's own definition one.
    Id.DISCONNECT: Form(v.RQ_DISCONNECT, also="B"),
    Id.ACKNOWLEDGEMENT: Form(v.RQ_ACK),
    Id.APPLICATION_DATA: Form(v.RNID_XUSER, tail=Tail.DATA),
    Id.RESET_CONTROLLER: Form(),
    Id.REQUEST_STATUS: Form(),
    Id.SIGN_OF_LIFE_TIMER: Form(v.RT_INTERVAL),
    Id.LOCAL_RELEASE: Form(v.RQ_RELEASE_COMMAND),
    Id.THROW_POINTS: Form(v.RQ_POINTS_COMMAND),
    Id.SET_DERAILER: Form(v.RQ_DERAILER_COMMAND),
    Id.SET_LEVEL_CROSSING: Form(v.RQ_LEVEL_CROSSING_COMMAND, v.RT_DELAY, v.RNID_TRACK),
    Id.SET_OUTPUT: Form(v.RQ_OUTPUT_COMMAND, v.RT_DURATION),
    Id.SET_ELECTRICAL_POINTS_LOCK: Form(v.RQ_POINTS_LOCK_COMMAND),
    Id.CONTROLLER_STATUS: Form(v.RQ_CONTROLLER_STATE),
    Id.ALARM: Form(v.RQ_ALARM_CODE, v.RN_ALARM_LEVEL, v.RQ_ALARM_STATE, v.RN_PAR_1, v.RN_PAR_2),
    Id.POINTS_STATUS: Form(v.RQ_POINTS_STATE, v.RQ_RELEASE_STATE, v.RT_OPERATION),
    Id.DERAILER_STATUS: Form(v.RQ_DERAILER_STATE, v.RQ_RELEASE_STATE, v.RT_OPERATION),
    # Its length is given as 8, but its variables add up to 7.
    Id.LEVEL_CROSSING_STATUS: Form(v.RQ_LEVEL_CROSSING_STATE, v.RQ_RELEASE_STATE, v.RT_OPERATION, also="BBHx"),
    Id.INPUT_STATUS: Form(v.RQ_INPUT_STATE),
    Id.ELECTRICAL_POINTS_LOCK_STATUS: Form(v.RQ_POINTS_LOCK_STATE),
    Id.OUTPUT_STATUS: Form(v.RQ_OUTPUT_STATE),
    Id.SIGN_OF_LIFE: Form(),
}


def title(packet_id: int) -> str:
    return v.words(Id(packet_id)).capitalize() if packet_id in FORMS else f"Packet {packet_id}"
