"""Routes are released by watching a train pass, which cannot be done while a place is lost."""

from __future__ import annotations

from ctc.interlocking.interlocking import Interlocking
from ctc.interlocking.relays import Locking
from ctc.layout.elements import Route
from ctc.model.messages import IndicationKind, State


class Outage:
    """Made just before `circuits` become unknown."""

    def __init__(self, interlocking: Interlocking, circuits: frozenset[str]) -> None:
        self._relays, self._approaches, self._circuits = interlocking.relays, interlocking.approaches, circuits
        self._approached = [
            locking
            for locking in self._concerned()
            if not self._relays.occupied.isdisjoint(self._approaches.circuits(locking.route.entrance))
        ]

    def stale_routes(self) -> list[Route]:
        """Asked once they are known again: the routes that would never release, or would clear for the wrong train."""
        return [locking.route for locking in self._concerned() if self._is_stale(locking)]

    def _concerned(self) -> list[Locking]:
        return [
            locking
            for locking in self._relays.lockings.values()
            if not self._circuits.isdisjoint((locking.rear, *locking.route.circuits, *locking.beyond))
        ]

    def _is_stale(self, locking: Locking) -> bool:
        relays, route = self._relays, locking.route
        if locking.state is State.SETTING:  # Its points may never have been told to move.
            return any(
                relays.must_move(points, lie) and relays.lamps[IndicationKind.POINTS][points] is not State.MOVING
                for points, lie in route.points
            )
        if locking.used:
            return True
        if not locking.signal_cleared or (
            relays.detects_train(locking.rear) and relays.detects_train(relays.layout.first_circuit(route))
        ):
            return False
        if any(map(relays.detects_train, route.circuits + locking.destination)):
            return True
        return locking in self._approached and not any(
            map(relays.detects_train, self._approaches.circuits(route.entrance))
        )
