"""Learns a railway's performance from one day of records after another."""

from __future__ import annotations

from collections import deque

from ars.forecasting.features import FEATURES
from ars.forecasting.sheet import Seen, Sheet
from ars.learning.delays import Risks
from ars.learning.foresight import learn_foresight
from ars.learning.laps import Delay, outings
from ars.learning.timekeeping import Timekeeping
from ars.observed.running import ObservedDay
from ars.statistics.observed import ObservedRecord
from ars.statistics.record import DayRecord
from ctc.layout.layout import Layout
from ctc.model.performance import Performance

MOST_FORECAST_DAYS = 90  # Timetables change, so the forecaster learns only from the latest.


class Learner:
    """Give it the days in order. `timings` counts the arrivals and departures that it has been given."""

    def __init__(self, layout: Layout) -> None:
        self._railway = layout.railway
        self._timekeeping, self._starts, self._delays = Timekeeping(layout), Risks(), Risks()
        self._sheets: deque[tuple[Sheet, Seen]] = deque(maxlen=MOST_FORECAST_DAYS)
        self._days: list[str] = []
        self.timings = 0

    @property
    def late_laps(self) -> int:
        return self._timekeeping.count

    def add(self, day: ObservedDay, record: DayRecord) -> None:
        for train, start_s, laps in outings(day, record):
            self.timings += 1 + len(laps)
            self._timekeeping.add(laps)
            self._starts.add([Delay([train.calls[0].place], start_s)])
            self._delays.add([lap.delay(inferred=isinstance(record, ObservedRecord)) for lap in laps])
        self._days.append(record.date)
        if day.trains:
            sheet = Sheet(self._railway, day.trains, day.date)
            self._sheets.append((sheet, Seen(sheet, day.trains)))

    def learned(self, credit: str = "", features: tuple[str, ...] = FEATURES) -> Performance:
        pace = self._timekeeping.learned()
        return Performance(
            railway=self._railway.name,
            places=tuple(sorted(self._railway.places)),
            days=tuple(self._days),
            credit=credit,
            regained_running=pace.regained_running,
            regained_dwell=pace.regained_dwell,
            running=pace.running,
            dwells=pace.dwells,
            starts=self._starts.learned(),
            delays=self._delays.learned(),
            foresight=learn_foresight(list(self._sheets), features) if self._sheets else None,
        )
