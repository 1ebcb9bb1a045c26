"""How a railway's trains really run, as learned from its records. This is also the schema of a model file."""

from __future__ import annotations

from bisect import bisect_right
from typing import Annotated, Protocol

from msgspec import Meta, Struct

from ctc.model.train import Train

FORMAT_VERSION = 1
CHANCES = (0.0, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.98, 0.995, 1.0)
USUAL = 0.5
ANYWHERE = "*"  # The figures for a place or section that has too few records of its own.

Share = Annotated[float, Meta(ge=0, le=1)]
Figure = Annotated[float, Meta(ge=-1e6, le=1e6)]
_TEN = Meta(min_length=len(CHANCES), max_length=len(CHANCES))
Stretches = Annotated[tuple[Annotated[float, Meta(ge=-1, le=10)], ...], _TEN]
"""The time beyond what is expected, as a share of the least time, that is not exceeded with each of `CHANCES`."""
Seconds = Annotated[tuple[Annotated[float, Meta(ge=0, le=86_400)], ...], _TEN]


def at_chance(spread: tuple[float, ...], chance: float) -> float:
    above = min(bisect_right(CHANCES, chance), len(CHANCES) - 1)
    part = (chance - CHANCES[above - 1]) / (CHANCES[above] - CHANCES[above - 1])
    return spread[above - 1] + part * (spread[above] - spread[above - 1])


def section_key(start: str, finish: str) -> str:
    return f"{start}>{finish}"


class Risk(Struct, frozen=True):
    """The chance of a primary delay, and how long one is."""

    chance: Share
    seconds: Seconds


class Tree(Struct, frozen=True):
    """Node 0 is the root. A case goes `left` if its `feature` is at most `bound`. Below zero, `~child` is a leaf."""

    feature: tuple[int, ...]
    bound: tuple[float, ...]
    left: tuple[int, ...]
    right: tuple[int, ...]
    leaves: tuple[Figure, ...]


class Habit(Struct, frozen=True, array_like=True, gc=False):
    """How late one train is at one place, and what it loses on the way there: on any day, and when already late."""

    days: Figure
    median_s: Figure
    lately_s: Figure
    weekday_s: Figure
    weekend_s: Figure
    loses_s: Figure
    late_loses_s: Figure


class Foresight(Struct, frozen=True):
    """What the forecaster knows. The `trees` add up to the change in a train's lateness, in minutes.

    `habits` are by train and place. `sections` has what all trains, and late ones, lose on each.
    `errors_s` has the likely range about a forecast, by how far ahead and how late it is.
    """

    features: tuple[str, ...]
    trees: tuple[Tree, ...]
    habits: dict[str, dict[str, Habit]]
    sections: dict[str, tuple[Figure, Figure]]
    errors_s: tuple[tuple[tuple[Figure, Figure], ...], ...]


class Performance(Struct, frozen=True, kw_only=True):
    """An *allowance* is the time that a timetable gives beyond the least. A late train regains only a share of it.

    `running` is by section and direction. `dwells`, `starts` and `delays` are by place; `starts` is for the trains
    that begin there, or come onto the railway there. Each has an entry for `ANYWHERE`.
    """

    format_version: int = FORMAT_VERSION
    railway: str
    places: tuple[str, ...]
    days: tuple[str, ...]
    credit: str = ""
    regained_running: Share
    regained_dwell: Share
    running: dict[str, Stretches]
    dwells: dict[str, Stretches]
    starts: dict[str, Risk]
    delays: dict[str, Risk]
    foresight: Foresight | None = None


class Conduct(Protocol):
    """How a simulated train's crew work it. `call` counts along its calls."""

    def top_kmh(self, train: Train, call: int, now_s: float) -> float:
        """The speed that the driver keeps to as far as his next stop, if he sets off now from that call or beyond."""

    def dwell_s(self, train: Train, call: int) -> float:
        """How long the stop takes, if the train does not have to wait for its time."""
