"""What the maintenance links show to the centre and its technician. Times are the railway's."""

from __future__ import annotations

from enum import StrEnum

from msgspec import Struct

from ctc.base.text import Text, say
from ctc.model.railway import Railway
from ctc.protocols.ends import LinkHealth

SAMPLE_S = 0.04  # Table 30: between two points of a current curve.


class Kind(StrEnum):
    """Who is at the other end. All but the MSS itself have a chapter of the standard."""

    ON_BOARD = "on_board"
    ZONE_CONTROLLER = "zone_controller"
    DATA_STORAGE = "data_storage"
    ATS = "ats"
    INTERLOCKING = "interlocking"
    AXLE_COUNTER = "axle_counter"
    POWER = "power"
    LEU = "leu"
    MONITORING = "monitoring"
    MSS = "mss"


KIND_NAMES = {
    Kind.ON_BOARD: say("On-board controller"),
    Kind.ZONE_CONTROLLER: say("Zone controller"),
    Kind.DATA_STORAGE: say("Data storage unit"),
    Kind.ATS: say("Another ATS"),
    Kind.INTERLOCKING: say("Interlocking"),
    Kind.AXLE_COUNTER: say("Axle counter"),
    Kind.POWER: say("Power supply"),
    Kind.LEU: say("Lineside electronic units"),
    Kind.MONITORING: say("Signal monitoring"),
    Kind.MSS: say("Maintenance support system"),
}


def default_name(kind: Kind, which: str | int) -> str:
    """For a peer that the field file does not name. Captures and alarms know it by this, in any language."""
    return f"{kind} {which}".replace("_", " ")


class PeerView(Struct, frozen=True, omit_defaults=True):
    """`health.place` is the peer's name. While it is down, its state is unknown and all that it said is left out.

    `decivolts` are those of `circuits`, as measured at `measured_s`.
    """

    kind: Kind
    place: str
    health: LinkHealth
    faults: tuple[Text, ...] = ()
    readings: tuple[Text, ...] = ()
    circuits: tuple[str, ...] = ()
    decivolts: tuple[int, ...] = ()
    measured_s: float = 0.0

    def title(self, railway: Railway) -> Text:
        """What people see: the name that it was given, or else its kind and its station, train or number."""
        name, place = self.health.place, railway.places.get(self.place)
        which = name.removeprefix(default_name(self.kind, ""))
        if place and name == default_name(self.kind, place.code):
            return say("{subject} ({detail})", subject=KIND_NAMES[self.kind], detail=place.label)
        if which != name and (which.isdigit() or self.kind in (Kind.ON_BOARD, Kind.MSS)):
            return say("{subject} ({detail})", subject=KIND_NAMES[self.kind], detail=which)
        return say("{name}", name=name)


class ThrowView(Struct, frozen=True):
    """A point machine's latest throw. `centiamps` has a curve for each phase, and `normal` is the phases' mean."""

    points: str
    time_s: float
    count: int
    centiamps: tuple[tuple[int, ...], ...]
    normal: tuple[int, ...]
    warning: Text | None


class MaintenanceView(Struct, frozen=True):
    """What has changed, and a few of the rest in turn, so that a desk that joins late soon has everything.

    `strangers` counts the datagrams from senders that are not configured.
    """

    peers: tuple[PeerView, ...] = ()
    throws: tuple[ThrowView, ...] = ()
    strangers: int = 0


class Condition(Struct, frozen=True):
    """What is wrong with a peer, or with the machine of some points. With no `text`, nothing is."""

    subject: str
    place: str
    text: Text | None
