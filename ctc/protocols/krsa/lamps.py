"""How the centre's lamps and controls are spelt in the bits of 3.6 and 3.7."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from ctc.model.messages import IndicationKind, State
from ctc.protocols.krsa import bits
from ctc.protocols.krsa.bits import Bits, ControlCode


@dataclass(frozen=True, eq=False)
class Spelling:
    """One lamp in one type of indication byte.

    A row is a state, the bits that are then set, and the bits that must be clear for it to be read. A byte is read
    as the first row that fits it, or else as UNKNOWN. A state is written as its first row.

    A lamp has a `fallback` if every byte reads as some state. UNKNOWN is then written as the fallback, which is the
    state that permits least, and is flagged in an element of the `bits.UNKNOWNS` type unless `flagged` is false.
    """

    lamp: IndicationKind
    kind: Bits
    rows: tuple[tuple[State, str, str], ...]
    fallback: State | None = None
    flagged: bool = True

    @cached_property
    def reading(self) -> tuple[State, ...]:
        """The state that each of the 256 bytes stands for."""
        rows = [(state, self.kind.mask(on), self.kind.mask(off)) for state, on, off in self.rows]
        return tuple(
            next((state for state, on, off in rows if byte & on == on and not byte & off), State.UNKNOWN)
            for byte in range(256)
        )

    @cached_property
    def states(self) -> tuple[State, ...]:
        return tuple(self._written)

    @cached_property
    def _written(self) -> dict[State, int]:
        written: dict[State, int] = {}
        for state, on, _ in self.rows:
            written.setdefault(state, self.kind.mask(on))
        return written | {State.UNKNOWN: written[self.fallback] if self.fallback else 0}

    @cached_property
    def _others(self) -> int:
        names = dict.fromkeys(name for _, on, off in self.rows for name in f"{on} {off}".split())
        return 0xFF & ~self.kind.mask(" ".join(names))

    def write(self, byte: int, state: State) -> int:
        if state is State.MOVING and byte & _LEAVES_NORMAL:
            return byte & self._others | _TO_REVERSE
        return byte & self._others | self._written[state]


_LEAVES_NORMAL, _TO_REVERSE = bits.POINTS.mask("NP MR"), bits.POINTS.mask("MR")


def _switch(lamp: IndicationKind, kind: Bits, bit: str, fallback: State) -> Spelling:
    return Spelling(lamp, kind, ((State.ON, bit, ""), (State.OFF, "", bit)), fallback)


def _room_fault(lamp: IndicationKind, kind: Bits, bit: str, *, when_set: bool) -> Spelling:
    """It permits nothing and forbids nothing, so a station that has not been told of it shows it off."""
    set_means, clear_means = (State.ON, State.OFF) if when_set else (State.OFF, State.ON)
    return Spelling(lamp, kind, ((set_means, bit, ""), (clear_means, "", bit)), State.OFF, flagged=False)


def _aspect(kind: Bits, bit: str) -> Spelling:
    return Spelling(IndicationKind.SIGNAL, kind, ((State.PROCEED, bit, ""), (State.STOP, "", bit)), State.STOP)


def _block(kind: Bits) -> Spelling:
    rows = (State.ON, "blocked", ""), (State.PENDING, "pending", ""), (State.OFF, "", "")
    return Spelling(IndicationKind.BLOCK, kind, rows, State.ON)


def _direction(outwards: State, inwards: State) -> Spelling:
    rows = (outwards, "PY", ""), (outwards, "PR", ""), (outwards, "PRF", ""), (inwards, "", "")
    return Spelling(IndicationKind.DIRECTION, bits.DIRECTION, rows, inwards)


def _mode(ours: str, theirs: str) -> Spelling:
    """A station that the other kind of centre controls is as far out of reach as one in local control."""
    rows = (State.LOCAL, "LOC", ""), (State.LOCAL, theirs, ""), (State.AUTOMATIC, f"{ours} auto", "")
    return Spelling(IndicationKind.MODE, bits.MODE, (*rows, (State.CENTRAL, ours, "")))


def _one_of(lamp: IndicationKind, kind: Bits, *choices: tuple[State, str]) -> Spelling:
    rows = tuple((state, bit, " ".join(other for _, other in choices if other != bit)) for state, bit in choices)
    return Spelling(lamp, kind, rows)


CTC_MODE, RC_MODE = _mode("REM", "RC"), _mode("RC", "REM")
EIS_FAULT = Spelling(
    IndicationKind.FAULT,
    bits.EIS,
    ((State.OFF, "PR PO PRU SRU SR", "SO"), (State.OFF, "PR SR", ""), (State.ON, "", "")),
    State.ON,
)
LIE = Spelling(
    IndicationKind.POINTS,
    bits.POINTS,
    (
        (State.FAILED, "PF", ""),
        (State.MOVING, "MN", ""),
        (State.MOVING, "MR", ""),
        (State.NORMAL, "NP", "RP"),
        (State.REVERSE, "RP", "NP"),
    ),
)
MAIN_ASPECT, BLOCK_ASPECT = _aspect(bits.MAIN_SIGNAL, "SG"), _aspect(bits.BLOCK_SIGNAL, "BSG")
MAIN_FAULT = _switch(IndicationKind.FAULT, bits.MAIN_SIGNAL, "SF", State.ON)
BLOCK_FAULT = _switch(IndicationKind.FAULT, bits.BLOCK_SIGNAL, "BF", State.ON)
FOLLOW = _switch(IndicationKind.FOLLOW, bits.MAIN_SIGNAL, "TTB", State.OFF)
ROUTE = Spelling(
    IndicationKind.ROUTE,
    bits.ROUTE,
    (
        (State.RELEASING, "RLK releasing", ""),
        (State.USED, "RLK used", ""),
        (State.LOCKED, "RLK", ""),
        (State.SETTING, "setting", ""),
        (State.FREE, "", ""),
    ),
    State.FREE,
)
# A circuit that has cleared out of turn shows TK with TCF. It is not to be trusted, so no row fits it.
OCCUPANCY = Spelling(
    IndicationKind.TRACK, bits.TRACK, ((State.CLEAR, "TK", "TCF"), (State.OCCUPIED, "", "TK")), State.OCCUPIED
)
LOCK = Spelling(IndicationKind.LOCK, bits.TRACK, ((State.FREE, "TCY", "TCG"), (State.LOCKED, "", "")), State.LOCKED)
TRACK_BLOCK, LINE_BLOCK = _block(bits.TRACK), _block(bits.DIRECTION)
FROM_START, FROM_FINISH = _direction(State.FORWARD, State.BACKWARD), _direction(State.BACKWARD, State.FORWARD)
CROSSING_FAULT = _switch(IndicationKind.FAULT, bits.CROSSING, "RC", State.ON)
CROSSING_CLOSED = _switch(IndicationKind.CROSSING, bits.CROSSING, "closed", State.OFF)
SHUNT = _switch(IndicationKind.SHUNT, bits.SWITCHES, "shunt", State.ON)
MAINTENANCE = _switch(IndicationKind.MAINTENANCE, bits.SWITCHES, "work", State.ON)
CALL = _switch(IndicationKind.CALL, bits.SWITCHES, "call", State.OFF)
DEPARTURE = _switch(IndicationKind.DEPARTURE, bits.DEPARTURE, "on", State.OFF)
ELECTRIC_LOCK = _one_of(
    IndicationKind.ELECTRIC_LOCK, bits.ELECTRIC_LOCK, (State.NORMAL, "normal"), (State.REVERSE, "reverse")
)
WIND = _one_of(
    IndicationKind.WIND, bits.WIND, (State.OFF, "calm"), (State.CAUTION, "caution"), (State.DANGER, "danger")
)
POWER = _one_of(IndicationKind.POWER, bits.CATENARY, (State.ON, "live"), (State.OFF, "dead"))
SUPPLY_FAULTS = (  # 3.7.1 13)
    _room_fault(IndicationKind.RAILWAY_SUPPLY_FAULT, bits.SUPPLY, "N1", when_set=False),
    _room_fault(IndicationKind.PUBLIC_SUPPLY_FAULT, bits.SUPPLY, "N2", when_set=False),
    _room_fault(IndicationKind.RECTIFIER_FAULT, bits.SUPPLY, "REC", when_set=False),
    _room_fault(IndicationKind.UPS_FAULT, bits.SUPPLY, "UPS", when_set=False),
    _room_fault(IndicationKind.BATTERY_DISCHARGING, bits.SUPPLY, "C", when_set=False),
)
OTHER_FAULTS = (  # 3.7.1 19)
    _room_fault(IndicationKind.COMMON_SIGNAL_FAULT, bits.OTHER, "SF", when_set=True),
    _room_fault(IndicationKind.COMMON_POINTS_FAULT, bits.OTHER, "PF", when_set=True),
    _room_fault(IndicationKind.COMMON_TRACK_FAULT, bits.OTHER, "TF", when_set=True),
    _room_fault(IndicationKind.DOOR_OPEN, bits.OTHER, "DOOR", when_set=False),
    _room_fault(IndicationKind.SOUTH_POINTS_SUPPLY_FAULT, bits.OTHER, "SPP", when_set=False),
    _room_fault(IndicationKind.NORTH_POINTS_SUPPLY_FAULT, bits.OTHER, "NPP", when_set=False),
    _room_fault(IndicationKind.FUSE_BLOWN, bits.OTHER, "FUSE", when_set=True),
)
ONLY_IN_EXTENSIONS = {each.lamp for each in (SHUNT, MAINTENANCE, CALL, DEPARTURE, ELECTRIC_LOCK, WIND, POWER)}

_SWITCHES = {
    IndicationKind.BLOCK: bits.SWITCH_BLOCK,
    IndicationKind.DEPARTURE: bits.SWITCH_DEPARTURE,
    IndicationKind.SHUNT: bits.SWITCH_SHUNT,
    IndicationKind.MAINTENANCE: bits.SWITCH_WORK,
    IndicationKind.CALL: bits.SWITCH_CALL,
}

# A station takes any of these rows, and no other mix of bits. The centre sends the first row of a control, except
# for a change of mode, which depends on what the station has asked for.
COMMANDS: tuple[tuple[IndicationKind, State, ControlCode, str], ...] = (
    (IndicationKind.MODE, State.LOCAL, bits.SET_MODE, "CTL"),
    *((IndicationKind.MODE, State.CENTRAL, bits.SET_MODE, bit) for bit in ("ECTC", "LTCA", "ERC", "RCA", "RCT")),
    *(
        (IndicationKind.MODE, State.AUTOMATIC, bits.SET_MODE, f"{bit} auto")
        for bit in ("ECTC", "LTCA", "ERC", "RCA", "RCT")
    ),
    (IndicationKind.POINTS, State.NORMAL, bits.THROW_POINTS, "PON"),
    (IndicationKind.POINTS, State.REVERSE, bits.THROW_POINTS, "POR"),
    (IndicationKind.ROUTE, State.LOCKED, bits.SET_ROUTE, "TRS"),
    (IndicationKind.ROUTE, State.LOCKED, bits.SET_ROUTE, "RRS"),
    (IndicationKind.ROUTE, State.FREE, bits.SET_ROUTE, "TRR"),
    (IndicationKind.FOLLOW, State.ON, bits.SET_ROUTE, "TTB"),
    (IndicationKind.FOLLOW, State.OFF, bits.SET_ROUTE, "TTCB"),
    (IndicationKind.FOLLOW, State.OFF, bits.SET_ROUTE, ""),
    *((lamp, state, code, state.value) for lamp, code in _SWITCHES.items() for state in (State.ON, State.OFF)),
)
MEANING = {(code.code, code.mask(names)): (lamp, state) for lamp, state, code, names in COMMANDS}
SENT_AS = {(lamp, state): (code, code.mask(names)) for lamp, state, code, names in reversed(COMMANDS)}
