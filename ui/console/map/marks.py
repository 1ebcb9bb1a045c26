"""What the map shows of the traffic: where each train is, and where something is wrong."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from ars.desk.views import TrainView
from ctc.base.text import Text, say
from ctc.layout.layout import Layout
from ctc.model.alarms import Severity, Topic
from ctc.model.messages import IndicationKind, State
from ctc.model.railway import End
from ui.console.state import DeskState


@dataclass(frozen=True, slots=True)
class Whereabouts:
    """A `share` of the way from one place to its neighbour. The train is heading for `ahead`."""

    behind: str
    ahead: str
    share: float


def whereabouts(layout: Layout, window_id: str, forward: bool) -> Whereabouts:
    window, railway = layout.windows[window_id], layout.railway
    if track := layout.tracks.get(window.segment):
        place, end = track.place, End.B if forward else End.A
        neighbours = [other for here, other in railway.between if here == place]
        if ahead := [other for other in neighbours if railway.end_towards(place, other) is end]:
            return Whereabouts(place, ahead[0], 0.0)
        return Whereabouts(neighbours[0] if neighbours else place, place, 1.0)
    line = layout.lines[window.segment]
    first = [block.circuit for block in line.blocks].index(window.circuits[0])
    before_m = sum(block.length_m for block in line.blocks[:first])
    own_m = sum(block.length_m for block in line.blocks[first : first + len(window.circuits)])
    sections = [(a, b, railway.between[a, b].km) for a, b in pairwise(line.places)]
    left_km = (before_m + own_m / 2) / line.length_m * sum(km for _, _, km in sections)
    while len(sections) > 1 and left_km > sections[0][2]:
        left_km -= sections.pop(0)[2]
    start, finish, km = sections[0]
    return Whereabouts(start, finish, left_km / km) if forward else Whereabouts(finish, start, 1 - left_km / km)


def running(state: DeskState) -> list[TrainView]:
    """The latest first."""
    trains = (train for train in state.trains.values() if train.window in state.layout.windows)
    return sorted(trains, key=lambda train: (-max(0, train.late_s // 60), train.rank, train.number))


def incidents(state: DeskState) -> dict[str, list[Text]]:
    """By place: failures and emergencies that still last, acknowledged or not, and blocked track."""
    layout = state.layout
    found: dict[str, list[Text]] = defaultdict(list)
    for alarm in state.alarms.values():
        least = Severity.URGENT if alarm.topic is Topic.TRAFFIC else Severity.WARNING
        if alarm.active and alarm.severity >= least and alarm.place in layout.railway.places:
            found[alarm.place].append(alarm.text)
    for segment in layout.segments:
        if state.lamp(IndicationKind.BLOCK, segment) is State.ON:
            blocked = say("{subject}: {state}", subject=layout.describe(segment), state=say("Blocked"))
            found[layout.place_of[segment]].append(blocked)
    return found
