"""Where one train's set can stay to form the next."""

from __future__ import annotations

from timetable.course import Choice
from timetable.running import RunningTimes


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
