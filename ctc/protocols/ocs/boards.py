"""Boards that run the IPOCS firmware: what is wired to each pin, and the site data that tells a board so."""

from __future__ import annotations

from binascii import crc_hqx
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from typing import Annotated

from msgspec import Meta, Struct

from ctc.protocols.ocs.units import Kind

MOST_SITE_DATA = 100  # The buffer in which the firmware checks its site data. More overruns the board's stack.
LONGEST_UNIT_ID = 29
SETTLE_MS = 200  # How long an input must hold its permissive state before the board reports it.

_OBJECT_TYPES = {Kind.POINTS: 1, Kind.OUTPUT: 10, Kind.INPUT: 11}
_PULSE_MOTOR, _SERVO_MOTOR = 1, 2

Pin = Annotated[int, Meta(ge=2, le=255)]  # Pins 0 and 1 carry the serial link inside the board.


class Motor(StrEnum):
    SERVO = "servo"
    PULSE = "pulse"


class Build(StrEnum):
    ESP8266 = "esp8266"  # With an Arduino Uno or Mega, which has the pins.
    ESP32 = "esp32"


# Those that can be an input or an output, and have nothing to do with starting up, serial links or the status lamp.
FREE_PINS = {Build.ESP8266: tuple(range(2, 13)), Build.ESP32: (13, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33)}


class Wire(Struct, frozen=True, kw_only=True):
    """One object's pins. All but `object` and `pin` are for points, and a pulse on `pin` throws them left."""

    object: str
    pin: Pin
    motor: Motor | None = None
    right_pin: Pin | None = None
    pulse_s: Annotated[float, Meta(ge=0.1, le=25.5)] = 0.5
    low_to_throw: bool = False
    sensor: Annotated[int, Meta(ge=0, le=15)] | None = None
    reversed: bool = False
    frog_pin: Pin | None = None

    @property
    def pins(self) -> tuple[int, ...]:
        return tuple(pin for pin in (self.pin, self.right_pin, self.frog_pin) if pin is not None)


def site_data(wiring: Sequence[Wire], kinds: Mapping[str, Kind], permissive_off: Iterable[str] = ()) -> bytes:
    """`permissive_off` are the inputs that permit while they are off. Raises `ValueError`."""
    for wire in wiring:
        if cause := next(_mistakes(wire, kinds[wire.object]), None):
            raise ValueError(f"{wire.object} {cause}")
    if twice := [pin for pin, count in Counter(pin for wire in wiring for pin in wire.pins).items() if count > 1]:
        raise ValueError(f"pin {twice[0]} is wired twice")
    if twice := [
        pin for pin, count in Counter(wire.sensor for wire in wiring).items() if pin is not None and count > 1
    ]:
        raise ValueError(f"sensor {twice[0]} is wired twice")
    if (size := sum(_size(wire, kinds[wire.object]) for wire in wiring)) > MOST_SITE_DATA:
        raise ValueError(f"its site data is {size} bytes and a board holds {MOST_SITE_DATA}; move objects to another")
    inverted = set(permissive_off)
    return b"".join(_record(wire, kinds[wire.object], wire.object in inverted) for wire in wiring)


def version_of(data: bytes) -> str:
    """What a board announces: the CRC-16/CCITT-FALSE of all its site data, in decimal."""
    return str(crc_hqx(data, 0xFFFF))


def could_announce(version: str) -> bool:
    return version.isascii() and version.isdecimal() and str(int(version)) == version and int(version) <= 0xFFFF


def least_size(kinds: Mapping[str, Kind]) -> int:
    """Of the site data for these objects, however they are wired."""
    return sum(_size(_wire(name, kind, Motor.SERVO, (2, 3)), kind) for name, kind in kinds.items())


def share_out(kinds: Mapping[str, Kind], build: Build, motor: Motor) -> list[list[Wire]]:
    """Each object goes on the first board that has the bytes and the pins for it. Raises `ValueError`."""
    boards: list[list[Wire]] = []
    pins = FREE_PINS[build]
    for name, kind in kinds.items():
        trial = _wire(name, kind, motor, pins)
        if _size(trial, kind) > MOST_SITE_DATA:
            raise ValueError(f"the name {name} is too long for a board's {MOST_SITE_DATA} bytes of site data")
        for board in (*boards, []):
            free = pins[sum(len(wire.pins) for wire in board) :]
            size = sum(_size(wire, kinds[wire.object]) for wire in (*board, trial))
            if size <= MOST_SITE_DATA and len(free) >= len(trial.pins):
                break
        if not board:
            boards.append(board)
        board.append(_wire(name, kind, motor, free))
    return boards


def _wire(name: str, kind: Kind, motor: Motor, free: Sequence[int]) -> Wire:
    if kind is not Kind.POINTS:
        return Wire(object=name, pin=free[0])
    return Wire(object=name, pin=free[0], motor=motor, right_pin=free[1] if motor is Motor.PULSE else None)


def _mistakes(wire: Wire, kind: Kind) -> Iterator[str]:
    plain = Wire(object=wire.object, pin=wire.pin)
    if kind is not Kind.POINTS and wire != plain:
        yield f"is an {kind}, so it takes a pin and nothing else"
    if kind is Kind.POINTS and wire.motor is None:
        yield 'needs motor = "servo" or "pulse"'
    if wire.motor is Motor.PULSE and wire.right_pin is None:
        yield "has a pulse motor, so it needs right_pin"
    if wire.motor is Motor.SERVO and (wire.right_pin or wire.low_to_throw or wire.pulse_s != plain.pulse_s):
        yield "has a servo, which takes no right_pin, pulse_s or low_to_throw"
    if wire.reversed and wire.sensor is None:
        # The firmware would report a servo as lying opposite to its order, and ignore it for a pulse motor.
        yield "cannot be reversed without a sensor"


def _size(wire: Wire, kind: Kind) -> int:
    return 3 + len(wire.object.encode()) + len(_settings(wire, kind, permissive_off=False))


def _record(wire: Wire, kind: Kind, permissive_off: bool) -> bytes:
    """The type, a length that counts itself, the name with a null byte, and the settings."""
    rest = wire.object.encode() + b"\0" + _settings(wire, kind, permissive_off)
    return bytes([_OBJECT_TYPES[kind], 1 + len(rest)]) + rest


def _settings(wire: Wire, kind: Kind, permissive_off: bool) -> bytes:
    pin = wire.pin - 1  # The firmware adds 1 to every pin but the frog's.
    if kind is Kind.OUTPUT:
        return bytes([pin])
    if kind is Kind.INPUT:
        # The delay in going on, in ms, and in going off, in tenths. News that withholds is never delayed.
        return bytes([pin, 0, SETTLE_MS // 100] if permissive_off else [pin, SETTLE_MS, 0])
    frog, sensor = wire.frog_pin or 0, 0 if wire.sensor is None else wire.sensor + 1
    if wire.right_pin is None:
        return bytes([frog, _SERVO_MOTOR, pin, sensor, wire.reversed])
    pulse = round(wire.pulse_s * 10)
    return bytes([frog, _PULSE_MOTOR, pin, wire.right_pin - 1, sensor, wire.reversed, wire.low_to_throw, pulse])
