"""Where a simulated railway has got to. A journal stores this, and a new simulator goes on from it."""

from __future__ import annotations

from typing import Literal

from msgspec import Struct

from ctc.model.messages import Control
from ctc.model.scenario import Incident
from ctc.model.train import Train


class DepotTrain(Struct, frozen=True, tag=True, omit_defaults=True, gc=False):
    """A train as the depot and its driver have it. One that is `curtailed` ends at its next stop."""

    number: str
    train: Train
    state: Literal["waiting", "running", "finished", "cancelled"]
    forms: str = ""
    curtailed: bool = False


class Whereabouts(Struct, frozen=True, tag=True, omit_defaults=True, gc=False):
    """A running train's head is `along_m` into a station track or line, or is on its way in over the points.

    It reached the last of its `calls` so far at `arrived_s`. It is `standing` if it has not yet left there.
    """

    number: str
    segment: str
    forward: bool
    along_m: float
    calls: int
    arrived_s: float
    standing: bool = False
    on_course: bool = True


class Situation(Struct, frozen=True):
    """`controls` would bring interlockings that are at rest to their present state. DIRECTION is one of them."""

    trains: tuple[DepotTrain, ...]
    whereabouts: tuple[Whereabouts, ...]
    controls: tuple[Control, ...]
    incidents: tuple[Incident, ...]
