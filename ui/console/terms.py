"""What the console calls things."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce

from ars.desk.views import Progress, TrainView
from ctc.base.text import Name, Text, say
from ctc.layout.elements import Line
from ctc.layout.layout import Layout
from ctc.model.messages import State
from ui.toolkit.widgets import Option

UNKNOWN = say("Unknown")
MODES = {State.AUTOMATIC: say("Automatic (U)"), State.CENTRAL: say("Central (C)"), State.LOCAL: say("Local (L)")}
PROGRESS = {
    Progress.DUE: say("Not started"),
    Progress.OFFERED: say("Ready to start"),
    Progress.RUNNING: say("Running"),
    Progress.FINISHED: say("Finished"),
    Progress.CANCELLED: say("Cancelled"),
}


def verbatim(name: str | Name) -> Text:
    """A name, or something that a user typed, where a sentence is expected."""
    return say("{name}", name=name)


def place(layout: Layout, code: str | None) -> Text:
    found = layout.railway.places.get(code or "")
    return verbatim(found.label if found else "")


def place_options(layout: Layout, codes: Iterable[str]) -> list[Option]:
    return [(code, place(layout, code)) for code in dict.fromkeys(codes)]


def stations(layout: Layout) -> list[str]:
    """The places that have tracks or equipment of their own."""
    return [code for code in layout.railway.places if code in layout.tracks_at or code in layout.interlockings]


def interlockings(layout: Layout) -> list[str]:
    return [code for code in layout.railway.places if code in layout.interlockings]


def window(layout: Layout, window_id: str) -> Text:
    """A line's windows are told apart by the track circuit that each begins with."""
    found = layout.windows[window_id]
    segment = layout.describe(found.segment)
    line = layout.lines.get(found.segment)
    if line is None or len(found.circuits) >= len(line.blocks):
        return segment
    return say("{subject} ({detail})", subject=segment, detail=layout.describe(found.circuits[0]))


def position(layout: Layout, train: TrainView) -> Text:
    """Where a train is. On a line, the places are named in the order in which it passes them."""
    if train.window is None:
        return (
            say("About to enter at {place}", place=place(layout, train.origin))
            if train.approach
            else PROGRESS[train.progress]
        )
    segment = layout.segments[layout.windows[train.window].segment]
    ends = (segment.places[0], segment.places[-1]) if isinstance(segment, Line) else ()
    if len(set(ends)) < 2:
        signal = layout.signals.get(segment.exit_signal(train.forward) or "")
        if signal and layout.drawn and (ends or not layout.tracks[segment.id].station):
            return say("Approaching signal {name}", name=signal.name)
        if not ends:
            return layout.describe(segment.id)
    return chain(place(layout, code) for code in (ends if train.forward else ends[::-1]))


def journey(layout: Layout, train: TrainView) -> Text:
    if train.origin is None:
        return say("Not in the timetable")
    return chain((place(layout, train.origin), place(layout, train.destination)))


def train_options(layout: Layout, trains: Iterable[TrainView]) -> list[Option]:
    return [
        (train.number, say("{subject} ({detail})", subject=train.number, detail=journey(layout, train)))
        for train in trains
    ]


def by_number(train: TrainView) -> tuple[int, str]:
    """Sorts 92 before 306."""
    return len(train.number), train.number


def chain(parts: Iterable[Text]) -> Text:
    return reduce(lambda before, after: say("{before} → {after}", before=before, after=after), parts)


def minutes_late(late_s: int) -> str:
    return f"+{late_s // 60}" if late_s >= 60 else ""
