"""The situation that a simulated field goes on from, after a restart."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal

from ars.centre import Centre
from ars.desk.views import Progress
from ars.journal.format import facts as f
from ars.journal.format.facts import Facts
from ars.traffic.working import Working
from ctc.layout.elements import Line
from ctc.model.messages import Control, IndicationKind, State
from ctc.model.scenario import Incident
from ctc.model.situation import DepotTrain, Situation, Whereabouts

_STATES: dict[Progress, Literal["finished", "cancelled"]] = {
    Progress.FINISHED: "finished",
    Progress.CANCELLED: "cancelled",
}
_TURN = {IndicationKind.ROUTE: 1, IndicationKind.MODE: 3}  # No route can be set at a station that has been given up.


def situation_from(facts: Facts, centre: Centre, scenario: Sequence[Incident]) -> Situation:
    """A recording that has none of its own is taken to have been as its centre saw it.

    An incident that has been taken out of the scenario is over, and one that has been put in is to come.
    """
    noted = facts.get(f.Simulated) or f.Simulated((), ())
    incidents = [each for each in noted.incidents if each in scenario or each not in noted.scenario]
    incidents += [each for each in scenario if each not in noted.scenario]
    controls = [each.control for each in facts.all(f.Setting)]
    trains, whereabouts = facts.all(DepotTrain), facts.all(Whereabouts)
    if not trains:
        workings = centre.traffic.workings.values()
        trains = [train for working in workings for train in _as_booked(working)]
        whereabouts = [where for working in workings for where in _as_tracked(working)]
        for where in whereabouts:
            controls.append(
                Control(IndicationKind.DIRECTION, where.segment, State.FORWARD if where.forward else State.BACKWARD)
            )
    controls = sorted({(c.lamp, c.element): c for c in controls}.values(), key=lambda c: _TURN.get(c.lamp, 2))
    return Situation(tuple(trains), tuple(whereabouts), tuple(controls), tuple(incidents))


def _as_booked(working: Working) -> Iterator[DepotTrain]:
    if working.booked:
        started: Literal["running", "waiting"] = "running" if working.progress is Progress.RUNNING else "waiting"
        yield DepotTrain(
            working.number, working.booked, _STATES.get(working.progress, started), working.next_working or ""
        )


def _as_tracked(working: Working) -> Iterator[Whereabouts]:
    if not (working.tracked and working.booked and working.progress is Progress.RUNNING):
        return
    segment, forward, block = working.tracked.position()
    along_m = sum(each.length_m for each in segment.blocks_along(forward)[:block]) if isinstance(segment, Line) else 0
    time_s = working.tracked.entered_s.get(working.tracked.head, 0.0)
    if working.run is None:
        yield Whereabouts(working.number, segment.id, forward, along_m, 1, time_s, on_course=False)
        return
    stages, index = working.run.running.stages, working.at
    index += working.run.steps[index].segment is not segment and index + 1 < len(stages)
    if isinstance(segment, Line):
        halts_m = (at_m if forward else segment.length_m - at_m for _, at_m in segment.halts)
        calls = stages[index].first_call + 1 + (sum(at_m < along_m for at_m in halts_m) if index else 0)
        yield Whereabouts(working.number, segment.id, forward, along_m, calls, time_s)
    else:
        arrived_s = actual.arrival_s if (actual := working.actuals.get(index)) else time_s
        yield Whereabouts(
            working.number, segment.id, forward, 0, stages[index].first_call + 1, arrived_s, standing=True
        )
