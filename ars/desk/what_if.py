"""A change that a dispatcher tries on a copy of the present, and what would come of it."""

from __future__ import annotations

from msgspec import Struct

from ars.desk.commands import BlockSegment, HoldTrain, MoveMeet
from ars.desk.views import Decision
from ctc.base.refusal import Refusal

AHEAD_S = 7200


class WhatIf(Struct, frozen=True, forbid_unknown_fields=True):
    """`lifted_s` is when a block is expected to be lifted. With none, it stays. A `thorough` one may take longer."""

    command: HoldTrain | MoveMeet | BlockSegment
    lifted_s: int | None = None
    thorough: bool = False


class Difference(Struct, frozen=True):
    """A train's lateness without the change and with it, at the stop where they differ most.

    `calls` has each place on its path, with the arrival and departure that the change would give.
    """

    train: str
    place: str
    without_s: int
    with_s: int
    calls: tuple[tuple[str, int, int], ...]

    @property
    def gain_s(self) -> int:
        return self.without_s - self.with_s


class Prospect(Struct, frozen=True):
    """The two hours from `time_s`. `decisions` are those that the rules would take only because of the change.

    A change that reaches very many trains is regulated only until `cut_short_s`, and they keep their order after that.
    """

    time_s: int
    refusal: Refusal | None = None
    differences: tuple[Difference, ...] = ()
    decisions: tuple[Decision, ...] = ()
    cut_short_s: int | None = None
