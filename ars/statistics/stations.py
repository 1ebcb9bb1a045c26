"""The line and the area under which each station counts."""

from __future__ import annotations

from ars.statistics.record import Station
from ctc.base.text import Name
from ctc.model.railway import Railway


def stations_of(railway: Railway) -> tuple[Station, ...]:
    """A junction counts on the first line that the tables give it, and a place with no area in its neighbour's."""
    areas = {code: Name(area.name, area.local_name) for area in railway.areas for code in area.places}
    lines: dict[str, str] = {}
    for section in railway.sections:
        lines.setdefault(section.start, section.line_name)
        lines.setdefault(section.finish, section.line_name)
    for near, far in [
        *((s.start, s.finish) for s in railway.sections),
        *((s.finish, s.start) for s in railway.sections),
    ]:
        if near in areas:
            areas.setdefault(far, areas[near])
    return tuple(
        Station(code, place.label, lines.get(code, ""), areas.get(code)) for code, place in railway.places.items()
    )
