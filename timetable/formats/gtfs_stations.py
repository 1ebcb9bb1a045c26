"""Finds a railway's stations and tracks for the stops of a GTFS feed."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from ctc.base.values import BadValue, Range, bare_code, fold, parse_number, quote
from ctc.layout.importers.tables import place_codes
from ctc.model.railway import Place
from timetable.formats.entries import Reading
from timetable.formats.gtfs_tables import Row, Tables
from timetable.formats.wording import listed

MOST_GUESSES_LISTED = 100

_PLATFORM = re.compile(r"(\d\d?)[a-z]?", re.ASCII)
_TRIMMING = re.compile(
    r"([ ,(-]+((rail(way)? |train )?station|(north|south|east|west|in|out)bound"
    r"|(platform|track) \w{1,3})\)?|火?車?站)$",
    re.IGNORECASE,
)
Position = tuple[float, float]  # Latitude and longitude.
_Families = Mapping[str, tuple[Row, Row]]  # Each stop's parent, or else itself, and the stop.


class Station(NamedTuple):
    """What a stop is part of. `place` is None beyond the railway, and `track` is 0 unless its platform names one."""

    code: str
    place: str | None
    name: str
    position: Position | None
    track: int


def stations(tables: Tables, stop_ids: Collection[str], agencies: Iterable[str]) -> dict[str, Station]:
    """By stop."""
    reading, stops = tables.reading, tables.by_id("stops.txt", "stop_id")
    places = reading.railway.places if reading.railway else {}
    families = {key: (stops.get(s.get("parent_station"), s), s) for key, s in stops.items() if key in stop_ids}
    codes = _matches(tables, families, places)
    codes |= _guesses(reading, families, codes, places, agencies)
    found, unused = {}, dict[str, None]()
    for key, (parent, stop) in families.items():
        place, track = reading.place(codes[key]) if key in codes else None, platform_number(stop)
        if (known := places.get(place or "")) and not (known.controlled and 0 < track <= known.tracks):
            if stop.get("platform_code") and known.controlled:
                unused[f"{quote(stop.get('platform_code'))} at {known.name}"] = None
            track = 0
        code = codes.get(key) or parent.get("stop_code") or parent.get("stop_id")
        found[key] = Station(code, place, parent.words("stop_name"), position_of(parent) or position_of(stop), track)
    if unused:
        cause = f"these platforms are not tracks of their stations, so any track will do: {listed(unused)}"
        reading.warn(cause, sheet="stops.txt")
    return found


def _matches(tables: Tables, families: _Families, places: Mapping[str, Place]) -> dict[str, str]:
    """A stop is known by its parent's or its own code, then id, then name."""
    by_name, found = place_codes(places), {}
    for key, family in families.items():
        own = (code for column in ("stop_code", "stop_id") for row in family if (code := row.get(column)))
        named = (by_name.get(row.get("stop_name")) for row in family)
        try:
            if match := next(filter(tables.reading.place, own), None) or next(filter(None, named), None):
                found[key] = match
        except BadValue as error:
            tables.complain(family[1], None, str(error))
    return found


def _guesses(
    reading: Reading,
    families: _Families,
    codes: Mapping[str, str],
    places: Mapping[str, Place],
    agencies: Iterable[str],
) -> dict[str, str]:
    """`Tamien Caltrain Station Northbound` is Tamien, unless another stop is that already."""
    by_name, taken = place_codes(places), set(map(reading.place, codes.values()))
    owners = {fold(name) for name in agencies if name}
    found, told = {}, {}
    for key in (key for key in families if key not in codes):
        name = families[key][0].words("stop_name")
        for shorter in _shortened(fold(name), owners):
            with suppress(BadValue):
                if (guess := by_name.get(shorter)) and guess not in taken:
                    found[key], told[name] = guess, places[guess].name
                    break
    if told:
        pairs = listed((f"{quote(name)} as {place}" for name, place in told.items()), MOST_GUESSES_LISTED)
        reading.warn(f"these stops were matched by a part of their names: {pairs}", sheet="stops.txt")
    return found


def shortest_name(name: str, agencies: Iterable[str] = ()) -> str:
    return [name, *_shortened(name, set(map(fold, agencies)))][-1]


def _shortened(name: str, agencies: Collection[str]) -> Iterator[str]:
    """The name as it loses, one at a time, the last words that do not tell it from another station's."""
    while True:
        ends = (name[:at] for at, letter in enumerate(name) if letter == " " and fold(name[at + 1 :]) in agencies)
        if (shorter := next(ends, None) or _TRIMMING.sub("", name)) in (name, ""):
            return
        yield (name := shorter)


def platform_number(stop: Row) -> int:
    """Platforms 2a and 2b are the ends of one track."""
    found = _PLATFORM.fullmatch(bare_code(stop.words("platform_code")))
    return int(found[1]) if found else 0


def position_of(stop: Row) -> Position | None:
    """0, 0 is what feeds write for a position that they lack."""
    try:
        found = parse_number(stop.get("stop_lat"), Range(-90, 90)), parse_number(stop.get("stop_lon"), Range(-180, 180))
    except BadValue:
        return None
    return found if any(found) else None
