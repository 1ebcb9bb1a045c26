"""The part of a layout that a person means: by its id, or by its station and the name on the panel."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum

from ctc.base.values import BadValue, fold, quote
from ctc.layout.ids import element_id
from ctc.layout.importers.tables import place_codes
from ctc.layout.layout import Layout

_LINE_NUMBER = re.compile(r"(.+?),? (?:line ?|l)?(\d)")
_MOST_LISTED = 12


class Kind(StrEnum):
    """The values are the words for messages."""

    TRAIN = "train"
    PLACE = "controlled place"
    TRACK = "station track"
    LINE = "line"
    CIRCUIT = "track circuit"
    POINTS = "points"
    SIGNAL = "signal"
    ANEMOMETER = "anemometer"
    CROSSING = "level crossing"
    ELECTRIC_LOCK = "electric lock"
    CATENARY = "catenary section"


class Targets:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.places = place_codes(layout.railway.places)
        named = (
            (Kind.CIRCUIT, layout.circuits),
            (Kind.POINTS, layout.points),
            (Kind.SIGNAL, layout.signals),
            (Kind.ANEMOMETER, layout.anemometers),
            (Kind.CROSSING, layout.crossings),
            (Kind.ELECTRIC_LOCK, layout.electric_locks),
            (Kind.CATENARY, layout.catenary),
        )
        self._ids: dict[Kind, Mapping[str, object]] = dict(named)
        self._ids |= {Kind.PLACE: layout.interlockings, Kind.TRACK: layout.tracks, Kind.LINE: layout.lines}
        self._names: dict[tuple[Kind, str], dict[str, str]] = {}
        for kind, group in named:
            for key, element in group.items():
                self._names.setdefault((kind, element.place), {})[element.name] = key
        for key, track in layout.tracks.items():
            label = f"track {track.name or track.number}" if track.station else f"berth {track.name}"
            self._names.setdefault((Kind.TRACK, track.station or track.place), {})[label] = key

    def has(self, kinds: Iterable[Kind], element: str) -> bool:
        return any(element in self._ids.get(kind, ()) for kind in kinds)

    def at(self, kinds: Iterable[Kind], place: str) -> dict[str, str]:
        """What a place has of these kinds: each one's id, under a name that `find` takes."""
        found: dict[str, str] = {}
        for kind in kinds:
            owner = place if kind is Kind.TRACK else self._worked_from(place)
            found |= self._lines_from(place) if kind is Kind.LINE else self._names.get((kind, owner), {})
        return found

    def find(self, kinds: Sequence[Kind], place: str | None, name: str) -> str:
        """The id of what `name` means at a place, or anywhere if it is an id. Raises `BadValue`."""
        what = " or ".join(kinds)
        if place is None:
            if self.has(kinds, name):
                return name
            if Kind.PLACE in kinds and (code := self.places.get(name)):
                return self.find(kinds, code, "")
            raise BadValue(f"{quote(name)} is not the id of any {what}; give the station too, to use a panel name")
        title = self._layout.railway.places[place].name
        choices = self.at(kinds, place)
        if Kind.PLACE in kinds and (not name or self.places.get(name) == place):
            if not self.has([Kind.PLACE], owner := self._worked_from(place)):
                kind = self._layout.railway.places[place].kind
                raise BadValue(f"{title} is a {kind}, which has no equipment of its own")
            return owner
        if name in choices.values():
            return name
        spellings = {
            fold(name),
            f"track {fold(name)}",
            f"berth {fold(name)}",
            re.sub(r"^(t|track)(?=\d+$)", "track ", fold(name)),
        }
        short_id = fold(element_id(place, name))
        found = [key for label, key in choices.items() if fold(label) in spellings or fold(key) == short_id]
        if Kind.LINE in kinds:
            found += [key for key in self._lines_towards(place, name) if key not in found]
        if not found and Kind.CIRCUIT in kinds:
            tracks = self.at([Kind.TRACK], place)
            found = [self._layout.tracks[key].circuit for label, key in tracks.items() if fold(label) in spellings]
        if len(found) == 1:
            return found[0]
        if found:
            labels = [label for label, key in choices.items() if key in found]
            raise BadValue(f"{quote(name)} at {title} could be {' or '.join(map(quote, labels))}; say which")
        listed = ", ".join([*choices][:_MOST_LISTED]) + ", …" * (len(choices) > _MOST_LISTED)
        lacks = f"{title} has no {what} {quote(name)}" if name else f"say which {what} at {title}"
        raise BadValue(f"{lacks}; it has {listed or 'none'}")

    def _worked_from(self, place: str) -> str:
        """A station's equipment may be part of a neighbour's interlocking."""
        tracks = self._layout.tracks_at.get(place)
        return tracks[0].place if tracks and place not in self._layout.interlockings else place

    def _lines_from(self, place: str) -> dict[str, str]:
        found: dict[str, str] = {}
        for line in self._layout.lines.values():
            if place in line.places:
                far = self._layout.railway.places[line.places[0 if line.places[-1] == place else -1]]
                label = far.name + f" line {line.number}" * (line.tracks > 1 or far.code == place)
                found[line.id if label in found else label] = line.id
        return found

    def _lines_towards(self, place: str, name: str) -> list[str]:
        other, number = self.places.get(name), None
        if other is None and (numbered := _LINE_NUMBER.fullmatch(fold(name))):
            other, number = self.places.get(numbered[1]), int(numbered[2])
        return [
            line.id
            for line in self._layout.lines.values()
            if other != place and place in line.places and other in line.places and number in (None, line.number)
        ]
