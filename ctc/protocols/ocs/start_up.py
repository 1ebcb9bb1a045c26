"""A hosted interlocking starts with no memory of the routes and directions that trains may still be relying on."""

from __future__ import annotations

from math import inf

from ctc.interlocking.interlocking import Interlocking
from ctc.layout.elements import Line
from ctc.protocols.ocs.site import Site


class StartUp:
    """A place is held until no train can be running on an old route, and a line until it is then seen to be empty."""

    def __init__(self, site: Site, interlocking: Interlocking) -> None:
        layout = site.layout
        self._interlocking = interlocking
        self.places = dict.fromkeys(site.units_at, inf)  # With when trains that saw an old signal will have stopped.
        self.lines: dict[str, Line] = {
            line.id: line
            for line in layout.lines.values()
            if line.place in site.units_at and line.id not in site.boundaries
        }
        self._throats: dict[str, set[str]] = {place: set() for place in self.places}
        self._approaches: dict[str, set[str]] = {place: set() for place in self.places}
        for route in layout.routes.values():
            if route.place in self.places:
                self._throats[route.place].update(route.circuits)
                self._approaches[route.place] |= interlocking.approaches.circuits(route.entrance)

    def heard_from(self, place: str, now_s: float) -> None:
        """Its signals are now known to be at stop."""
        if self.places.get(place) == inf:
            self.places[place] = now_s + self._interlocking.approaches.release_s

    def next_due_s(self, now_s: float) -> float:
        return min((until_s for until_s in self.places.values() if until_s > now_s), default=inf)

    def release(self, now_s: float) -> list[Line]:
        """Lets go of what it can, and gives the lines among that."""
        occupied = self._interlocking.relays.occupied
        for place, until_s in list(self.places.items()):
            stopped = now_s >= until_s or (until_s < inf and occupied.isdisjoint(self._approaches[place]))
            if stopped and occupied.isdisjoint(self._throats[place]):
                del self.places[place]
        return [
            self.lines.pop(line.id)
            for line in list(self.lines.values())
            if line.places[0] not in self.places
            and line.places[-1] not in self.places
            and occupied.isdisjoint(block.circuit for block in line.blocks)
        ]
