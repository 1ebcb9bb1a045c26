"""What the desks showed at any moment of a recording. The core is not run again, so old recordings stay true."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import inf

from msgspec.structs import replace

from ars.desk.changes import Changes
from ars.desk.days import booked_detail
from ars.desk.views import CallView, TrainView, Update
from ars.journal.format import records as r
from ars.journal.format.records import Page, Recording, Stream
from ctc.base.problems import BadInput, Problem


@dataclass(frozen=True, slots=True)
class _Reel:
    """From one keyframe up to the next. `moments_s` has the time of each update."""

    keyframe: Update
    updates: list[Update]
    moments_s: list[float]
    unrecorded_s: float


class Playback:
    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self.layout = recording.header.layout
        self._index = recording.index()
        self._pages: list[list[Page]] = []
        for page in self._index:
            if page.stream == Stream.KEYFRAME:
                self._pages.append([page])
            elif page.stream == Stream.LOG and self._pages:
                self._pages[-1].append(page)
        if not self._pages:
            raise BadInput([*recording.warnings, Problem(recording.source, "this journal holds nothing to replay")])
        self._starts_s = [pages[0].first_s for pages in self._pages]
        self.first_s, self.last_s = self._starts_s[0], self._pages[-1][-1].last_s
        self._reel = lru_cache(3)(self._load)

    def at(self, time_s: float) -> Changes:
        """Everything, after all that happened up to and at this moment."""
        reel, whole = self._reel(self._which(time_s)), Changes()
        for update in (reel.keyframe, *reel.updates[: bisect_right(reel.moments_s, time_s)], Update(time_s)):
            whole.add(update)
        return whole

    def between(self, after_s: float, until_s: float) -> Update | None:
        """What changed, or None if the desk has to begin again from a snapshot."""
        if until_s < after_s:
            return None
        changes, first = Changes(), self._which(after_s)
        for which in range(first, self._which(until_s) + 1):
            reel = self._reel(which)
            if until_s > reel.unrecorded_s or which > first + 1:
                return None
            for update in reel.updates[bisect_right(reel.moments_s, after_s) : bisect_right(reel.moments_s, until_s)]:
                changes.add(update)
        return replace(changes.total(), time_s=until_s)

    def is_recorded(self, time_s: float) -> bool:
        """False while the centre was down, or could store nothing."""
        return time_s <= self._reel(self._which(time_s)).unrecorded_s

    def after(self, time_s: float) -> float:
        """The next moment at which anything changed."""
        which = self._which(time_s)
        moments_s = self._reel(which).moments_s
        if (index := bisect_right(moments_s, time_s)) < len(moments_s):
            return moments_s[index]
        return self._starts_s[which + 1] if which + 1 < len(self._starts_s) else self.last_s

    def before(self, time_s: float) -> float:
        which = max(0, bisect_left(self._starts_s, time_s) - 1)
        moments_s = self._reel(which).moments_s
        return moments_s[index - 1] if (index := bisect_left(moments_s, time_s)) else self._starts_s[which]

    def calls(self, train: TrainView, time_s: float) -> tuple[CallView, ...]:
        """With the actual times that were known by then. Forecasts are not recorded."""
        found = self._calls.get((train.number, train.start_s), ())

        def known(actual_s: int | None) -> int | None:
            return actual_s if actual_s is not None and actual_s <= time_s else None

        return tuple(replace(call, forecast_s=None, actual_s=tuple(map(known, call.actual_s))) for call in found)

    @cached_property
    def _calls(self) -> dict[tuple[str, int], tuple[CallView, ...]]:
        """By number and start, since each day has a train of the same number."""
        found = {(train.number, train.start_s): booked_detail(train).calls for train in self.recording.header.trains}
        for page in self.recording.read([page for page in self._index if page.stream == Stream.CALLS]):
            stored = r.unpack(page.data, r.Calls, self.recording.source)
            found |= {(number, calls[0].planned_s[1]): calls for number, calls in stored.items() if calls}
        return found

    def _which(self, time_s: float) -> int:
        return max(0, bisect_right(self._starts_s, time_s) - 1)

    def _load(self, which: int) -> _Reel:
        source, updates, unrecorded_s = self.recording.source, [], inf
        pages = self.recording.read(self._pages[which])
        if (first := next(pages, None)) is None:
            raise BadInput([Problem(source, "this part of the journal has been archived since it was opened")])
        for page in pages:
            for record in r.unpack(page.data, list[r.ForReplay], source):
                if isinstance(record, r.Shown):
                    if record.update.indications or record.update != Update(record.time_s):
                        updates.append(record.update)
                elif isinstance(record, r.Restarted | r.Dropped):
                    unrecorded_s = record.since_s
        return _Reel(r.unpack(first.data, Update, source), updates, [u.time_s for u in updates], unrecorded_s)
