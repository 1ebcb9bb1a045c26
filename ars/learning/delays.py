"""Primary delays: where they arise, and those of one real day."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from ars.learning.laps import Delay, Outing
from ctc.model.performance import ANYWHERE, CHANCES, Risk
from ctc.model.scenario import Incident, Trouble

DOUBT = 30  # A place's own figures count for as much as the whole railway's once it has so many records.
MOST_DELAY_S = 6 * 3600


class Risks:
    """Counts the trains that could have been delayed at each place, and keeps the delays of those that were."""

    def __init__(self) -> None:
        self._trains: dict[str, float] = defaultdict(float)
        self._delayed: dict[str, float] = defaultdict(float)
        self._seconds: dict[str, list[int]] = defaultdict(list)

    def add(self, delays: list[Delay]) -> None:
        """Those of one train on one day."""
        for place in {place for delay in delays for place in delay.places}:
            self._trains[place] += 1
        for places, delay_s, belief in delays:
            if delay_s:
                for place in places:
                    self._delayed[place] += belief / len(places)
                self._seconds[places[-1]].append(min(delay_s, MOST_DELAY_S))

    def learned(self) -> dict[str, Risk]:
        chance = min(1, sum(self._delayed.values()) / max(1, sum(self._trains.values())))
        anywhere = _spread([each for seconds in self._seconds.values() for each in seconds] or [0])
        risks = {ANYWHERE: Risk(round(chance, 5), anywhere)}
        for place, trains in sorted(self._trains.items()):
            own = self._seconds.get(place, [])
            own_chance = min(1, (self._delayed.get(place, 0) + DOUBT * chance) / (trains + DOUBT))
            risks[place] = Risk(round(own_chance, 5), _spread(own) if len(own) >= DOUBT else anywhere)
        return risks


def _spread(seconds: list[int]) -> tuple[float, ...]:
    return tuple(np.quantile(seconds, CHANCES).round().tolist())


def real_delays(outings: Iterable[Outing]) -> Iterator[Incident]:
    for train, start_s, laps in outings:
        by_place: dict[str, int] = defaultdict(int, {train.calls[0].place: start_s})
        for lap in laps:
            by_place[lap.places[-1]] += lap.primary_s
        yield from (Incident(Trouble.DELAY, train.number, value=s, place=place) for place, s in by_place.items() if s)
