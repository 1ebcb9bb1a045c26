"""What makes a railway sound, whether it came from tables or from a layout file."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum

from ctc.base.values import Range, quote
from ctc.model.railway import ANY_CLASS, End, PlaceKind, Railway, Section

MOST_PLACES = 5_000
MOST_KM = 50_000
MOST_PLACES_IN_AREA = 20
TOO_MANY_PLACES = f"the railway has more than the limit of {MOST_PLACES:,} places"

PLACE_TRACKS = Range(1, 40, whole=True)
TRACK_LENGTH = Range(20, 4_000)
SECTION_FIGURES = {"km": Range(0.2, 500), "tracks": Range(1, 8, whole=True), "max_kmh": Range(5, 500)}
CLASS_FIGURES = {
    "rank": Range(1, 99, whole=True),
    "weight": Range(0, 999),
    "max_kmh": Range(5, 500),
    "accel": Range(0.02, 5),
    "brake": Range(0.05, 5),
    "length_m": Range(5, 4_000),
}


class Part(StrEnum):
    """The values are the names of the tables."""

    PLACE = "stations"
    SECTION = "sections"
    CLASS = "classes"
    AREA = "areas"
    PRIORITY = "priorities"


@dataclass(frozen=True, slots=True)
class Flaw:
    """`index` counts in the railway's own order of that part, and is None for the part as a whole.

    `cause` names its subject, so it reads without a row. `places` are those whose data the finding rests on.
    """

    part: Part
    index: int | None
    column: str | None
    cause: str
    places: tuple[str, ...] = ()


def flaws(railway: Railway) -> list[Flaw]:
    """Everything that is wrong with a railway's figures and structure."""
    if len(railway.places) > MOST_PLACES:
        return [Flaw(Part.PLACE, None, None, TOO_MANY_PLACES)]
    checks = (_figures, _aliases, _sections, _places, _areas, _priorities)
    return [flaw for check in checks for flaw in check(railway)]


def _title(railway: Railway, code: str) -> str:
    place = railway.places.get(code)
    return f"{place.name} ({code})" if place and place.name != code else code


def _figures(railway: Railway) -> Iterator[Flaw]:
    def check(part: Part, index: int, subject: str, ranges: Mapping[str, Range], *values: float) -> Iterator[Flaw]:
        for (column, allowed), value in zip(ranges.items(), values, strict=True):
            if value not in allowed:
                yield Flaw(part, index, column, f"{column} of {subject} is {value:g}, which is not {allowed}")

    for index, place in enumerate(railway.places.values()):
        yield from check(Part.PLACE, index, _title(railway, place.code), {"tracks": PLACE_TRACKS}, place.tracks)
    for index, s in enumerate(railway.sections):
        yield from check(Part.SECTION, index, f"{s.start}–{s.finish}", SECTION_FIGURES, s.km, s.tracks, s.max_kmh)
    for index, c in enumerate(railway.classes.values()):
        figures = c.rank, c.weight, c.max_kmh, c.accel_ms2, c.brake_ms2, c.length_m
        yield from check(Part.CLASS, index, f"class {c.code}", CLASS_FIGURES, *figures)
    if not railway.places:
        yield Flaw(Part.PLACE, None, None, "the railway has no places")
    if sum(section.km for section in railway.sections) > MOST_KM:
        yield Flaw(Part.SECTION, None, "km", f"the railway is longer than the limit of {MOST_KM:,} km")
    if ANY_CLASS not in railway.classes:
        yield Flaw(Part.CLASS, None, "code", f"class {ANY_CLASS} is needed, to serve any class that is not listed")


def _aliases(railway: Railway) -> Iterator[Flaw]:
    owners = {code: code for code in railway.places}
    for index, place in enumerate(railway.places.values()):
        if place.alias and (owner := owners.setdefault(place.alias, place.code)) != place.code:
            cause = f"alias {quote(place.alias)} of {place.name} already stands for {_title(railway, owner)}"
            yield Flaw(Part.PLACE, index, "alias", cause)


def _sections(railway: Railway) -> Iterator[Flaw]:
    pairs = set()
    for index, section in enumerate(railway.sections):
        pair = frozenset(((section.start, section.start_end), (section.finish, section.finish_end)))
        start, finish = _title(railway, section.start), _title(railway, section.finish)
        for column, code in (("from", section.start), ("to", section.finish)):
            if code not in railway.places:
                yield Flaw(Part.SECTION, index, column, f"there is no place {quote(code)}")
        if section.start == section.finish:
            yield Flaw(Part.SECTION, index, "to", f"a section joins {start} to itself")
        elif pair in pairs:
            cause = f"a second section joins the same ends of {start} and {finish}; make one section with more tracks"
            yield Flaw(Part.SECTION, index, "to", cause)
        pairs.add(pair)


def _places(railway: Railway) -> Iterator[Flaw]:
    joined: dict[str, dict[tuple[str, End], Section]] = defaultdict(dict)  # By the far place, and the near end.
    for section in railway.sections:
        if section.start != section.finish:
            joined[section.start].setdefault((section.finish, section.start_end), section)
            joined[section.finish].setdefault((section.start, section.finish_end), section)
    seen: set[str] = set()
    for index, (code, place) in enumerate(railway.places.items()):
        title, sides = _title(railway, code), joined[code]
        if not sides:
            yield Flaw(Part.PLACE, index, "code", f"no section joins {title} to the railway", (code,))
        if place.controlled or not sides:
            continue
        what = f"{title} is a {place.kind}"
        for end in End:
            if len(beyond := [other for other, at in sides if at is end]) > 1:
                cause = f"{what}, which has no points, but its end {end} leads to {' and '.join(beyond)}"
                yield Flaw(Part.PLACE, index, "kind", cause, (code,))
        counts = sorted({section.tracks for section in sides.values()})
        if place.kind is PlaceKind.BOUNDARY and len({end for _, end in sides}) > 1:
            cause = f"{what}, where the railway ends, but sections meet it at both ends"
            yield Flaw(Part.PLACE, index, "kind", cause, (code,))
        elif len(counts) > 1:
            meeting = "single and double track" if counts == [1, 2] else f"{counts[0]} and {counts[1]} tracks"
            yield Flaw(Part.PLACE, index, "kind", f"{what}, which has no points, but {meeting} meet there", (code,))
        elif counts != [place.tracks]:
            cause = f"{what}, so it has the tracks of its line: {counts[0]}, not {place.tracks}"
            yield Flaw(Part.PLACE, index, "tracks", cause, (code,))
        if code not in seen:
            stretch = _connected(code, joined)
            seen.update(stretch)
            if not any(railway.places[other].controlled for other in stretch if other in railway.places):
                cause = f"the stretch through {title} has only halts; it needs a station or a signal place to work it"
                yield Flaw(Part.PLACE, index, "kind", cause, stretch)


def _connected(code: str, joined: Mapping[str, Mapping[tuple[str, End], object]]) -> tuple[str, ...]:
    found, waiting = {code: None}, [code]
    while waiting:
        fresh = [other for other, _ in joined[waiting.pop()] if other not in found]
        found.update(dict.fromkeys(fresh))
        waiting += fresh
    return tuple(found)


def _areas(railway: Railway) -> Iterator[Flaw]:
    area_of: dict[str, str] = {}
    first_called: dict[str, int] = {}
    for index, area in enumerate(railway.areas):
        if len(area.places) > MOST_PLACES_IN_AREA:
            cause = f"area {area.name} has {len(area.places)} places, and the most is {MOST_PLACES_IN_AREA}"
            yield Flaw(Part.AREA, index, "area", cause)
        if first_called.setdefault(area.name, index) != index:
            yield Flaw(Part.AREA, index, "area", f"two areas are called {area.name}")
        for code in area.places:
            if cause := _not_controlled(railway, code):
                yield Flaw(Part.AREA, index, "station", cause, (code,))
            elif code in area_of:
                cause = f"{_title(railway, code)} is already in area {area_of[code]}"
                yield Flaw(Part.AREA, index, "station", cause, (code,))
            area_of.setdefault(code, area.name)
    for code, place in railway.places.items():
        if railway.areas and place.controlled and code not in area_of:
            yield Flaw(Part.AREA, None, "station", f"{_title(railway, code)} is in no area", (code,))


def _not_controlled(railway: Railway, code: str) -> str:
    if code not in railway.places:
        return f"there is no place {quote(code)}"
    place = railway.places[code]
    return "" if place.controlled else f"{_title(railway, code)} is a {place.kind}, with nothing to control"


def _priorities(railway: Railway) -> Iterator[Flaw]:
    seen = set()
    for index, entry in enumerate(railway.priorities):
        code, key = entry.place, (entry.place, entry.class_code, entry.enters_by)
        if cause := _not_controlled(railway, code):
            yield Flaw(Part.PRIORITY, index, "station", cause, (code,))
            continue
        title, most = _title(railway, code), railway.places[code].tracks
        if entry.class_code not in railway.classes and entry.class_code != ANY_CLASS:
            yield Flaw(Part.PRIORITY, index, "class", f"there is no class {quote(entry.class_code)}")
        if key in seen:
            cause = f"class {entry.class_code} entering {title} by end {entry.enters_by} has its tracks already"
            yield Flaw(Part.PRIORITY, index, "class", cause)
        seen.add(key)
        if missing := [number for number in entry.tracks if not 1 <= number <= most]:
            yield Flaw(Part.PRIORITY, index, "tracks", f"{title} has no track {missing[0]}", (code,))
        elif not entry.tracks or len(set(entry.tracks)) < len(entry.tracks):
            yield Flaw(Part.PRIORITY, index, "tracks", f"list at least one track of {title}, and none twice")
