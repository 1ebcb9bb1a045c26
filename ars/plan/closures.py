"""Possessions in the plan: a segment is claimed from a start until an expected end, with no train."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from ars.plan.steps import Run, Step
from ctc.model.possession import Possession


class Closures:
    """They change when steps can be made, and never their order, so they cannot close a cycle."""

    def __init__(self, possessions: Iterable[Possession] = ()) -> None:
        on = defaultdict(list)
        for each in sorted(possessions, key=lambda each: each.start_s):
            on[each.segment].append(each)
        self.on: dict[str, list[Possession]] = dict(on)

    def in_way(self, segment: str, run: Run, index: int, time_s: int) -> Possession | None:
        """The last that a train has to wait for, as it could not be out of the segment before that begins."""
        found = None
        for each in self.on.get(segment, ()):
            leaves = run.running.times[index + 1]
            free_s = max(time_s + leaves.run_s, run.floors_s[index + 1])
            if run.forms and index + 1 == len(run.running.stages):
                free_s = max(free_s, run.forms.floors_s[1])
            if time_s < each.end_s and free_s + leaves.vacates_s > each.start_s:
                found, time_s = each, each.end_s
        return found

    def before(self, step: Step, time_s: int) -> Possession | None:
        """On its own segment, or on one that it has to go straight on to."""
        while step.queue:
            if found := self.in_way(step.queue.segment.id, step.run, step.index, time_s):
                return found
            if not (step.short and step.next):
                break
            step = step.next
            time_s += step.times.run_s
        return None
