"""What dispatchers have ordered at stations and stands until they end it: blocks, modes and permissions.

The field can forget these, and some links cannot even carry them. So the centre remembers, and asks again.
"""

from __future__ import annotations

from collections.abc import Mapping

from ars.tracking.equipment import Equipment
from ars.traffic.state import Traffic
from ctc.base.text import listed, say
from ctc.model.alarms import AlarmKind
from ctc.model.messages import Control, Indication, IndicationKind, State

# Departure permission is left out: it lets a signal clear, so only a person gives it again.
REMEMBERED = (
    IndicationKind.MODE,
    IndicationKind.SHUNT,
    IndicationKind.MAINTENANCE,
    IndicationKind.CALL,
    IndicationKind.FOLLOW,
)


class StandingOrders:
    """`lamps` has each station's mode as last known, and the permissions that are on."""

    def __init__(self, traffic: Traffic, equipment: Equipment) -> None:
        self._traffic, self._equipment = traffic, equipment
        self.lamps: dict[tuple[IndicationKind, str], State] = {}
        self._unconfirmed: set[tuple[IndicationKind, str]] = set()
        self._unchosen: dict[str, None] = {}  # Places that are in Central mode by nobody's choice.
        self._told: list[str] | None = []

    def restore(self, lamps: Mapping[tuple[IndicationKind, str], State]) -> None:
        """A lamp whose control was still unanswered is left to that control."""
        self.lamps, self._told = dict(lamps), None
        self._unconfirmed = lamps.keys() - self._traffic.picture.pending.keys()

    def block(self, segment: str, reason: str) -> None:
        """No train is routed there from now on, whether or not the field has taken the block."""
        self._traffic.blocks[segment] = reason
        self._equipment.note(Indication(IndicationKind.BLOCK, segment, State.ON))

    def lift(self, segment: str) -> None:
        self._traffic.blocks.pop(segment, None)
        if self._traffic.picture.state(IndicationKind.BLOCK, segment) in (State.OFF, State.UNKNOWN):
            self._equipment.note(Indication(IndicationKind.BLOCK, segment, State.OFF))

    def note(self, indication: Indication) -> None:
        """Call it with each lamp that has changed."""
        traffic, lamp, element, state = self._traffic, indication.lamp, indication.element, indication.state
        if lamp is IndicationKind.BLOCK:
            if state is State.OFF and element in traffic.blocks:
                traffic.send(Control(lamp, element, State.ON))
        elif lamp in REMEMBERED and state is not State.UNKNOWN:
            self._remember(lamp, element, state)

    def _remember(self, lamp: IndicationKind, element: str, state: State) -> None:
        traffic, key = self._traffic, (lamp, element)
        if key in self._unconfirmed:
            self._unconfirmed.remove(key)
            # A station that has taken control meanwhile keeps it.
            if state not in (self.lamps[key], State.LOCAL) and not traffic.picture.asked(*key):
                traffic.send(Control(lamp, element, self.lamps[key]))
                return
        if state is State.OFF:
            self.lamps.pop(key, None)
        elif state is State.CENTRAL and key not in self.lamps:
            self._unchosen[element] = None
        else:
            self.lamps[key] = state
            if lamp is IndicationKind.MODE:
                self._unchosen.pop(element, None)

    def tell(self) -> None:
        """One alarm names all the stations that the ARS does not work, though nobody has said that it should not."""
        traffic, places = self._traffic, list(self._unchosen)
        if places == self._told:
            return
        before, self._told = self._told or [], places
        if not places:
            traffic.alarms.clear(AlarmKind.MODE, "")
        elif not set(places) <= set(before):
            text = say(
                "the ARS sets no routes at these stations, which were found in Central mode: {places}",
                places=listed([traffic.layout.describe(place) for place in places]),
            )
            traffic.alarms.keep(AlarmKind.MODE, "", "", text, traffic.now_s)
