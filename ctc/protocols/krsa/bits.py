"""The control codes of 3.6, the indication types of 3.7 and the events of 3.5.2 5).

Each row names bits 0 to 7, with "-" for one that is unused. Names in lower case are not the standard's: they are
our use of its spare bits, or belong to a code or a type that we add. docs/protocols/krsa.md lists them.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True, eq=False)
class Bits:
    title: str
    row: str

    @cached_property
    def _values(self) -> dict[str, int]:
        return {name: 1 << bit for bit, name in enumerate(self.row.split()) if name != "-"}

    @cached_property
    def standard(self) -> int:
        """The bits that the standard defines."""
        return sum(value for name, value in self._values.items() if not name.islower())

    def mask(self, names: str) -> int:
        return sum(self._values[name] for name in names.split())

    def names(self, state: int) -> list[str]:
        """The bits that are set, with CU and its number for one that is unused."""
        return [f"CU{bit}" if name == "-" else name for bit, name in enumerate(self.row.split()) if state >> bit & 1]


@dataclass(frozen=True, eq=False)
class ControlCode(Bits):
    code: int
    concentrator_only: bool = False
    has_element: bool = True


# fmt: off
SET_MODE          = ControlCode("Operating mode",      "CTL  ECTC ERC  RCT  auto  -     RCA  LTCA", 0x01)
THROW_POINTS      = ControlCode("Points",              "PON  POR  -    -    -     -     -    -",    0x02)
SET_ROUTE         = ControlCode("Route",               "TRS  TRR  TTB  TTCB -     RRS   -    -",    0x03)
SET_SHUNT_ROUTE   = ControlCode("Shunt route",         "SRS  SRR  -    -    -     ShRRS -    -",    0x04)
SET_DIRECTION     = ControlCode("Block direction",     "SRS  SRA  SRO  SRD  -     -     -    -",    0x05)
RELEASE_TRACK     = ControlCode("Track",               "RRER -    IRRR -    -     -     -    -",    0x06, True)
RUN_EIS           = ControlCode("EIS run",             "E1R  E2R  -    -    -     -     -    -",    0x07, True, False)
LIGHT_SHUNTS      = ControlCode("Shunt signal lights", "-    -    -    -    SHOFF SHON  -    -",    0x08, True, False)
STOP_SIGNALS      = ControlCode("All signals to stop", "-    -    -    -    ASOF  ASO   -    -",    0x09, True, False)
HEAT_POINTS       = ControlCode("Points heater",       "-    -    -    -    -     PHO   PHOF -",    0x0A, True)
SWITCH_BLOCK      = ControlCode("Block to traffic",    "on   off  -    -    -     -     -    -",    0x81)
SWITCH_DEPARTURE  = ControlCode("Departure permit",    "on   off  -    -    -     -     -    -",    0x82)
SWITCH_SHUNT      = ControlCode("Shunting",            "on   off  -    -    -     -     -    -",    0x83)
SWITCH_WORK       = ControlCode("Maintenance",         "on   off  -    -    -     -     -    -",    0x84)
SWITCH_CALL       = ControlCode("Maintenance call",    "on   off  -    -    -     -     -    -",    0x85)

POINTS            = Bits("Points",                "NP    RP      LK      PF        MN      MR      WRN  WRR")   # 1)
MAIN_SIGNAL       = Bits("Main signal",           "SG    SF      YGS     TTB       AL      CG      PK   YYS")   # 2)
SHUNT_SIGNAL      = Bits("Shunt signal",          "SSG   SSF     -       -         AL      NCS     PK   -")     # 3)
BLOCK_SIGNAL      = Bits("Block signal",          "BF    BSG     -       -         -       -       -    -")     # 4)
YARD_SIGNAL       = Bits("Station block signal",  "HBG   HBF     YGS     -         -       -       -    YYS")   # 5)
ROUTE             = Bits("Route",                 "RTTB  setting used    releasing -       -       -    RLK")   # 6)
TRACK             = Bits("Track circuit",         "TK    TCY     TCG     pending   TCF     blocked ERTC -")     # 7)
DIRECTION         = Bits("Block direction",       "PYF   PY      PR      PRF       pending blocked -    -")     # 8)
MODE              = Bits("Operating mode",        "LOC   MR      REM     ML        RC      MRC     auto -")     # 9)
CROSSING          = Bits("Level crossing",        "RC    closed  -       -         -       -       -    -")     # 10)
EIS               = Bits("Interlocking",          "PR    PO      PRU     -         -       SRU     SR   SO")    # 11)
LDTS              = Bits("LDTS",                  "SR    SO      SL      -         PR      PO      PL   -")     # 12)
SUPPLY            = Bits("Power supply",          "N1    N2      REC     UPS       C       N1A     N2A  SSPO")  # 13)
ALL_STOP          = Bits("All signals at stop",   "SES   -       -       -         -       -       -    -")     # 14)
OBSTACLE          = Bits("Obstacle detector",     "OBF   OBA     -       -         -       -       -    -")     # 15)
DRAGGING          = Bits("Dragging detector",     "DRF   DRA     -       -         -       -       -    -")     # 16)
NEUTRAL_SECTION   = Bits("Neutral section sign",  "ISF   ISA     -       -         -       -       -    -")     # 17)
HEATER            = Bits("Points heater",         "PHC   PHO     -       -         -       -       -    PHF")   # 18)
OTHER             = Bits("Other equipment",       "SF    PF      TF      DOOR      SPP     NPP     FUSE -")     # 19)
SWITCHES          = Bits("Station switches",      "shunt work    call    -         -       -       -    -")
DEPARTURE         = Bits("Departure permit",      "on    -       -       -         -       -       -    -")
ELECTRIC_LOCK     = Bits("Electric lock",         "normal reverse -      -         -       -       -    -")
WIND              = Bits("Anemometer",            "calm  caution danger  -         -       -       -    -")
CATENARY          = Bits("Catenary section",      "live  dead    -       -         -       -       -    -")
UNKNOWNS          = Bits("Unknown lamps",         "u0    u1      u2      u3        u4      u5      u6   u7")

CONTROLS = {control.code: control for control in (
    SET_MODE, THROW_POINTS, SET_ROUTE, SET_SHUNT_ROUTE, SET_DIRECTION, RELEASE_TRACK, RUN_EIS, LIGHT_SHUNTS,
    STOP_SIGNALS, HEAT_POINTS, SWITCH_BLOCK, SWITCH_DEPARTURE, SWITCH_SHUNT, SWITCH_WORK, SWITCH_CALL,
)}
# fmt: on

# {0} and {1} are the two arguments.
EVENTS = {
    10: "system {0}: interface card failed",
    11: "system {0}: output card {1} failed",
    12: "system {0}: points card {1} failed",
    14: "system {0}: output card {1} gives a false output",
    16: "input card {0}, port {1}: the two systems disagree",
    17: "system {0}: input card {1} failed",
    21: "system run operated",
    22: "route {0} set",
    23: "route {0} cancelled",
    24: "route {0} cleared again",
    25: "route {0}: TTB set",
    26: "route {0}: TTB cancelled",
    27: "track {0}: emergency sectional release",
    28: "points {0} called normal",
    29: "points {0} called reverse",
    30: "block {0}: departure operated",
    31: "block {0}: arrival operated",
    32: "block {0}: line clear operated",
    33: "block {0}: cancel operated",
    34: "CTC control requested",
    35: "RC control requested",
    36: "local control requested",
    37: "cancellation of CTC control requested",
    38: "cancellation of RC control requested",
    39: "cancellation of local control requested",
    40: "emergency RC control operated",
    41: "emergency local control operated",
    42: "heater {0} switched on",
    43: "heater {0} switched off",
    44: "shunt signals put out",
    45: "shunt signals lit",
    46: "all signals put to stop",
    47: "all signals released from stop",
    51: "system {0}: VRD relay dropped",
    52: "system {0}: VRD relay picked up",
    61: "system {0}: false input, VRD relay dropped",
}
