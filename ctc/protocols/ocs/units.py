"""What both ends must know about a unit before it connects: its objects, its dialect and its timers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from ctc.protocols.ends import CONTROL_VALID_S
from ctc.protocols.ocs.codec import encode
from ctc.protocols.ocs.packets import Id, Packet
from ctc.protocols.ocs.variables import TICK_S, CrossingCommand, Output

PORT = 10_000
MDNS_SERVICE = "_ipocs._tcp"


class Kind(StrEnum):
    POINTS = "points"
    DERAILER = "derailer"
    CROSSING = "level crossing"
    INPUT = "input"
    OUTPUT = "output"
    LOCK = "electrical points lock"


STATUS_OF = {
    Kind.POINTS: Id.POINTS_STATUS,
    Kind.DERAILER: Id.DERAILER_STATUS,
    Kind.CROSSING: Id.LEVEL_CROSSING_STATUS,
    Kind.INPUT: Id.INPUT_STATUS,
    Kind.OUTPUT: Id.OUTPUT_STATUS,
    Kind.LOCK: Id.ELECTRICAL_POINTS_LOCK_STATUS,
}
ORDER_OF = {
    Kind.POINTS: Id.THROW_POINTS,
    Kind.DERAILER: Id.SET_DERAILER,
    Kind.CROSSING: Id.SET_LEVEL_CROSSING,
    Kind.OUTPUT: Id.SET_OUTPUT,
    Kind.LOCK: Id.SET_ELECTRICAL_POINTS_LOCK,
}
RELEASABLE = frozenset({Kind.POINTS, Kind.DERAILER, Kind.CROSSING})

OUTPUT_OFF = Packet(Id.SET_OUTPUT, (Output.OFF, 0))
# The least RT_DELAY, since 0 would leave it prepared for ever, and track 0, which is the whole crossing.
CLOSE_CROSSING = Packet(Id.SET_LEVEL_CROSSING, (CrossingCommand.CLOSE, 1, 0))
OPEN_CROSSING = Packet(Id.SET_LEVEL_CROSSING, (CrossingCommand.OPEN_NOW, 1, 0))


@dataclass(frozen=True)
class Profile:
    """A dialect. No packet outside `packets` is ever sent. Versions from `oldest_version` upwards are accepted."""

    name: str
    version: int
    oldest_version: int
    packets: frozenset[int]
    one_packet_per_message: bool = False
    concentrates_requests: bool = True

    @property
    def acknowledges(self) -> bool:
        return Id.ACKNOWLEDGEMENT in self.packets

    @property
    def sends_signs_of_life(self) -> bool:
        return Id.SIGN_OF_LIFE in self.packets


STANDARD = Profile("standard", 0x0100, 0x0100, frozenset(Id))
IPOCS = Profile(
    "ipocs",
    0x0101,
    0x0100,
    frozenset({1, 2, 5, 7, 10, 13, 17, 20, 22}),
    one_packet_per_message=True,
    concentrates_requests=False,
)
PROFILES = {profile.name: profile for profile in (STANDARD, IPOCS)}


@dataclass(frozen=True)
class Timers:
    """`silence_s` is how long a unit may say nothing, and how long an output stays on unless it is renewed."""

    connect_s: float = 5.0
    attempt_interval_s: float = 2.0
    acknowledgement_s: float = 1.0
    retries: int = 3
    sign_of_life_s: float = 1.0
    silence_s: float = 4.0
    scan_s: float = 3.0

    def __post_init__(self) -> None:
        waits = (self.connect_s, self.attempt_interval_s, self.acknowledgement_s, self.sign_of_life_s, self.scan_s)
        if not all(wait_s >= TICK_S for wait_s in waits) or self.retries < 0:
            raise ValueError(f"OCS timers must be at least {TICK_S} s, and retries at least 0")
        if not self.silence_s >= 2 * self.sign_of_life_s:
            raise ValueError("silence_s must be at least twice sign_of_life_s")
        if self.in_flight_s >= CONTROL_VALID_S:
            raise ValueError(f"a dead OCS link must be noticed in less than {CONTROL_VALID_S:g} s")

    @property
    def in_flight_s(self) -> float:
        """The longest that a packet can be on its way before the connection is given up."""
        return max(self.acknowledgement_s * (self.retries + 1), self.silence_s)


@dataclass(frozen=True)
class Unit:
    """An object controller or concentrator. A unit that is a single object has that object's name as its `id`."""

    id: str
    site_data_version: str
    objects: Mapping[str, Kind]
    profile: Profile = STANDARD

    def __post_init__(self) -> None:
        if not self.objects:
            raise ValueError(f"OCS unit {self.id} has no objects")
        request = Packet(Id.CONNECTION_REQUEST, (self.profile.version,), tail=self.site_data_version.encode())
        for name in (self.id, *self.objects):
            encode(name, request)
        for name, kind in self.objects.items():
            if STATUS_OF[kind] not in self.profile.packets:
                raise ValueError(f"OCS unit {self.id} has profile {self.profile.name}, which has no {kind} for {name}")
