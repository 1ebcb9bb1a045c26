"""The conflicts of a plan on all of its days, found a piece at a time and kept up as it is edited."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date

from msgspec.structs import replace

from ars.studies.checking.causes import conflicts_in
from ars.studies.checking.fixes import seek_fix
from ars.studies.checking.rehearsal import Rehearsal, Runnings
from ctc.layout.layout import Layout
from timetable.conflicts import Conflict
from timetable.document import Plan
from timetable.periods import KindOfDay, kind_of, kinds_of_day, on_days

MOST_FOLLOWED = 8  # With more trains changed at once, the day is planned afresh.


def check_plan(plan: Plan, layout: Layout, *, fixes: bool = True) -> list[Conflict]:
    check = Check(layout, fixes=fixes)
    check.update(plan)
    for _ in check.work:
        pass
    return check.conflicts


class Check:
    """`rehearsal` is that of the day in hand, once it has been planned.

    An edit is followed at once. `work` then finds the fixes, plans the day afresh as the centre would, and goes on to
    the other kinds of day. It yields True when there is news.
    """

    def __init__(self, layout: Layout, *, fixes: bool = True) -> None:
        self._layout, self._fixes, self._plan = layout, fixes, Plan()
        self._runnings = Runnings(layout, self._plan.patterns)
        self._kinds: list[KindOfDay] = []
        self._found: dict[frozenset[date], list[Conflict]] = {}
        self._finished: list[tuple[Plan, list[Conflict]]] = []
        self.rehearsal: Rehearsal | None = None
        self.work: Iterator[bool | None] = iter(())

    @property
    def days_left(self) -> int:
        """Kinds of day of which nothing is known yet."""
        return len(self._kinds) - len(self._found)

    @property
    def conflicts(self) -> list[Conflict]:
        """One that occurs on several days is given once, as it is on the first of them that was checked."""
        merged: dict[object, Conflict] = {}
        for dates, conflicts in self._found.items():
            for conflict in conflicts:
                first = merged.get(conflict.key, conflict)
                merged[conflict.key] = replace(first, dates=first.dates | dates)
        dated = (replace(each, days=on_days(self._plan, each.dates)) for each in merged.values())
        return sorted(dated, key=lambda conflict: (conflict.start_s, conflict.key))

    def update(self, plan: Plan, day: date | None = None) -> None:
        kinds = kinds_of_day(plan)
        shown = kind_of(kinds, day)
        self._plan, self._kinds = plan, [shown, *(kind for kind in kinds if kind is not shown)]
        if not self._runnings.serve(plan.patterns):
            self._runnings, self.rehearsal = Runnings(self._layout, plan.patterns), None
        if self.rehearsal and len(self.rehearsal.differing(shown.plan)) > MOST_FOLLOWED:
            self.rehearsal = None
        if self.rehearsal and self.rehearsal.plan.possessions != shown.plan.possessions:
            self.rehearsal = None
        self._finished = [each for each in self._finished if any(each[0] == kind.plan for kind in kinds)]
        self._found = {kind.dates: found for kind in self._kinds if (found := self._known(kind)) is not None}
        if self.rehearsal:
            self.rehearsal.follow(shown.plan)
            self._found = {shown.dates: conflicts_in(self.rehearsal)} | self._found
        self.work = self._pieces()

    def _known(self, kind: KindOfDay) -> list[Conflict] | None:
        return next((conflicts for plan, conflicts in self._finished if plan == kind.plan), None)

    def _pieces(self) -> Iterator[bool | None]:
        shown = self._kinds[0]
        if self.rehearsal and not self.rehearsal.fresh and self._known(shown) is None:
            yield from self._find_fixes(shown, self.rehearsal)
        for kind in self._kinds:
            rehearsal = self.rehearsal if kind is shown else None
            if not (rehearsal and rehearsal.fresh) and (kind is shown or self._known(kind) is None):
                rehearsal = Rehearsal(self._runnings)
                yield from rehearsal.open(kind.plan)
                self.rehearsal = rehearsal if kind is shown else self.rehearsal
            if rehearsal and self._known(kind) is None:
                self._found[kind.dates] = conflicts_in(rehearsal)
                yield True
                yield from self._find_fixes(kind, rehearsal)
                self._finished.append((kind.plan, self._found[kind.dates]))
            yield True

    def _find_fixes(self, kind: KindOfDay, rehearsal: Rehearsal) -> Iterator[bool | None]:
        found = self._found[kind.dates]
        for at, conflict in enumerate(found if self._fixes else ()):
            found[at] = replace(conflict, fix=(yield from seek_fix(rehearsal, conflict)))
            yield True
