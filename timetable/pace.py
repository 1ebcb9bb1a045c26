"""How long a real train takes over what the tables say could be done in `least_s`.

Each time is that of a train which is late, and so waits for nothing. `chance` picks it from the learned spread.
"""

from __future__ import annotations

from itertools import pairwise

from ctc.model.performance import ANYWHERE, USUAL, Performance, at_chance, section_key
from ctc.model.railway import Railway
from ctc.model.train import Call, Train

# A timetable that allows more than these shares of the least time means the train to stand somewhere.
MOST_SPENT, MOST_EASING = 0.6, 0.3


def running_s(
    performance: Performance, railway: Railway, calls: tuple[Call, ...], least_s: float, chance: float = USUAL
) -> float:
    """From the first of these calls to the last, which are the only stops among them."""
    ways, spreads = [(a.place, b.place) for a, b in pairwise(calls)], performance.running
    kms = [max(0.01, railway.between[way].km) if way in railway.between else 1.0 for way in ways]
    stretches = (at_chance(spreads.get(section_key(*way), spreads[ANYWHERE]), chance) for way in ways)
    stretch = sum(km * each for km, each in zip(kms, stretches, strict=True)) / sum(kms)
    allowance_s = (calls[-1].arrival_s or 0) - (calls[0].departure_s or 0) - least_s
    spent_s = min((1 - performance.regained_running) * allowance_s, MOST_SPENT * least_s)
    return least_s + max(0.0, stretch * least_s + spent_s)


def dwell_s(performance: Performance, call: Call, chance: float = USUAL) -> float:
    least_s, spreads = call.least_dwell_s, performance.dwells
    allowance_s = (call.departure_s or 0) - (call.arrival_s or 0) - least_s
    stretch = at_chance(spreads.get(call.place, spreads[ANYWHERE]), chance)
    return least_s + max(0.0, stretch * least_s + (1 - performance.regained_dwell) * allowance_s)


def eased_s(train: Train, stop: int, leaves_s: float, least_s: float, hurried_s: float) -> float:
    """A driver who has time in hand spends it on the way to his next stop."""
    return max(hurried_s, min((train.calls[stop].arrival_s or 0) - leaves_s, least_s * (1 + MOST_EASING)))
