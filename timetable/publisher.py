"""What a GTFS feed says of a timetable and a railway's tables do not."""

from __future__ import annotations

from typing import Annotated

from msgspec import Meta, Struct, field

DEFAULT_ZONE = "Asia/Taipei"
MOST_LETTERS = 200
RAIL = 2

_Words = Annotated[str, Meta(max_length=MOST_LETTERS)]


class Route(Struct, frozen=True, omit_defaults=True):
    """A class as passengers know it. The colours are RRGGBB, and `kind` is the `route_type`."""

    short_name: _Words = ""
    long_name: _Words = ""
    colour: _Words = ""
    text_colour: _Words = ""
    kind: int = RAIL


class Publisher(Struct, frozen=True, omit_defaults=True):
    """The agency, and by station code the latitudes and longitudes, and the names of stations beyond the railway.

    `routes` is by class code. Whatever is empty is not known.
    """

    name: _Words = ""
    url: _Words = ""
    timezone: _Words = ""
    positions: dict[str, tuple[float, float]] = field(default_factory=dict)
    stations: dict[str, _Words] = field(default_factory=dict)
    routes: dict[str, Route] = field(default_factory=dict)

    def over(self, other: Publisher) -> Publisher:
        """This one, with the other's facts wherever it has none."""
        return Publisher(
            self.name or other.name,
            self.url or other.url,
            self.timezone or other.timezone,
            other.positions | self.positions,
            other.stations | self.stations,
            other.routes | self.routes,
        )
