"""The last resort of tracking: joins a number that has long been without a train to a train without a number.

Several faults together can leave a number ahead of its train, or with no route to follow it by.
"""

from __future__ import annotations

from ars.numbering import Numbering
from ars.traffic import Traffic
from ars.working import Working
from ctc.alarms import AlarmKind
from ctc.layout.elements import Line, Segment
from ctc.messages import Lamp, State
from ctc.text import say

LOST_S = 120
STEADY_S = 20
MOST_STAGES = 4


def rescue(traffic: Traffic, numbering: Numbering, working: Working) -> None:
    tracked, now_s = working.tracked, traffic.now_s
    if tracked is None or not tracked.lost or now_s < tracked.lost_s + LOST_S or working.at < 0:
        return
    rivals = [other for train, other in traffic.of_tracked.items() if train.lost and other is not working]
    for circuit, since_s in traffic.tracker.strays.items():
        segment = traffic.layout.segment_of.get(circuit)
        found = _on_course(traffic, working, segment) if segment and now_s >= since_s + STEADY_S else None
        if segment and found and all((_on_course(traffic, other, segment) or found) >= found for other in rivals):
            numbering.relocate(working, segment, found[1], circuit)
            text = say(
                "{train} was lost, and has been moved to {track}: check its number",
                train=working.number,
                track=traffic.layout.describe(segment.id),
            )
            traffic.alarms.sound(AlarmKind.OVERDUE, working.number, segment.place, text, now_s)
            return


def _on_course(traffic: Traffic, working: Working, segment: Segment) -> tuple[int, bool] | None:
    """How many stages a segment is from where a train is thought to be, and which way it would face there."""
    direction = traffic.picture.state(Lamp.DIRECTION, segment.id) if isinstance(segment, Line) else None
    found = [
        (abs(index - working.at), choice.forward != stage.reverses)
        for index, stage in enumerate(working.run.running.stages if working.run else ())
        if abs(index - working.at) <= MOST_STAGES
        for choices in stage.choices.values()
        for choice in choices
        if choice.segment == segment.id and direction in (None, State.FORWARD if choice.forward else State.BACKWARD)
    ]
    return min(found, default=None)
