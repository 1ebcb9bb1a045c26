"""Joins the sections on either side of each halt into stretches, which run from one controlled place to the next."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ctc.model.railway import End, Railway, Section


@dataclass(frozen=True, slots=True)
class Stretch:
    """`sections[i]` joins `places[i]` to `places[i + 1]`. It ends at a halt only where the railway does."""

    places: tuple[str, ...]
    sections: tuple[Section, ...]

    @property
    def tracks(self) -> int:
        return min(section.tracks for section in self.sections)

    @property
    def start_end(self) -> End:
        return _end_at(self.sections[0], self.places[0])

    @property
    def finish_end(self) -> End:
        return _end_at(self.sections[-1], self.places[-1])


def stretches(railway: Railway) -> list[Stretch]:
    """In the order of the sections. Each points the way that most of its sections do."""
    meeting: dict[tuple[str, End], list[Section]] = defaultdict(list)
    for section in railway.sections:
        meeting[section.start, section.start_end].append(section)
        meeting[section.finish, section.finish_end].append(section)

    joined: list[Stretch] = []
    used: set[Section] = set()
    for section in railway.sections:
        if section in used:
            continue
        behind = list(_beyond(railway, meeting, section, section.start))[::-1]
        ahead = list(_beyond(railway, meeting, section, section.finish))
        places = (*(code for _, code in behind), section.start, section.finish, *(code for _, code in ahead))
        sections = (*(each for each, _ in behind), section, *(each for each, _ in ahead))
        used.update(sections)
        if 2 * sum(each.start == code for each, code in zip(sections, places, strict=False)) < len(sections):
            places, sections = places[::-1], sections[::-1]
        joined.append(Stretch(places, sections))
    return joined


def _beyond(
    railway: Railway, meeting: Mapping[tuple[str, End], list[Section]], section: Section, place: str
) -> Iterator[tuple[Section, str]]:
    """The sections that follow `section` through halts, from `place` on, each with the place that it leads to."""
    while not railway.places[place].controlled:
        onward = meeting.get((place, _end_at(section, place).other))
        if not onward:
            return
        section = onward[0]
        place = section.finish if section.start == place else section.start
        yield section, place


def _end_at(section: Section, place: str) -> End:
    return section.start_end if section.start == place else section.finish_end
