"""Where one train's set can stay to form the next."""

from __future__ import annotations

from contextlib import suppress

from timetable.course import CannotRun, Choice, Courses
from timetable.running import RunningTimes, running


def start_after(arrival: Choice, leaving: RunningTimes) -> Choice | None:
    """How a train starts from the track that its set has arrived on, if both fit there and it has a way on."""
    first, *later = leaving.stages
    if arrival.short or first.on_line:
        return None
    for choice in first.choices[None]:
        if choice.segment == arrival.segment and later and later[0].choices.get((choice.segment, choice.forward)):
            return choice
    return None


def can_form(arriving: RunningTimes, leaving: RunningTimes) -> bool:
    arrivals = (choice for choices in arriving.stages[-1].choices.values() for choice in choices)
    return any(choice.listed and start_after(choice, leaving) for choice in arrivals)


def made_to_meet(courses: Courses, arriving: RunningTimes, leaving: RunningTimes) -> tuple[RunningTimes, RunningTimes]:
    """Two trains' own courses may share no track at a station, though other courses would. Those are returned."""
    tracks = courses.layout.tracks_at.get(leaving.train.calls[0].place, ())
    first = [arriving.usual[-1].segment, leaving.usual[0].segment]
    for track in dict.fromkeys([*first, *(each.id for each in tracks)]) if tracks else ():
        with suppress(CannotRun):
            one, other = (running(courses, each.train, each.via | {track}) for each in (arriving, leaving))
            for pair in ((arriving, other), (one, leaving), (one, other)):
                if can_form(*pair):
                    return pair
    return arriving, leaving
