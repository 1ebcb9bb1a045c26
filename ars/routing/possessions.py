"""Blocks that have a start and an expected end. Each is put on at its start, and only a person lifts it."""

from __future__ import annotations

from functools import partial

from msgspec.structs import replace

from ars.routing.standing_orders import StandingOrders
from ars.traffic.state import Traffic
from ctc.base.text import say
from ctc.model.alarms import AlarmKind
from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.model.possession import Possession


class Possessions:
    """`booked` has those that are to come, and those in force."""

    def __init__(self, traffic: Traffic, standing: StandingOrders) -> None:
        self._traffic, self._standing = traffic, standing
        self.booked: tuple[Possession, ...] = ()

    def find(self, segment: str, start_s: int | None) -> Possession | None:
        """The one that is booked to start then, or else the one in force."""
        ours = (each for each in self.booked if each.segment == segment)
        return next((it for it in ours if it.start_s == start_s or (start_s is None and self._has_begun(it))), None)

    def book(self, possession: Possession) -> None:
        self._keep(*self.booked, possession)
        if self._has_begun(possession):
            self._begin(possession.segment, possession.start_s)
        else:
            self._traffic.timers.at(possession.start_s, partial(self._begin, possession.segment, possession.start_s))
        self._traffic.timers.at(possession.end_s, partial(self._fall_due, possession))

    def revise(self, segment: str, start_s: int | None, end_s: int) -> None:
        """A block that had no expected end is given one."""
        traffic = self._traffic
        before = self.find(segment, start_s) or Possession(segment, traffic.now, end_s, traffic.blocks.get(segment, ""))
        self._keep(*(each for each in self.booked if each != before), revised := replace(before, end_s=end_s))
        traffic.timers.at(end_s, partial(self._fall_due, revised))

    def end(self, segment: str, start_s: int | None = None) -> None:
        """The one that is booked to start then, or else all that are in force."""
        ends = (lambda each: each.start_s == start_s) if start_s is not None else self._has_begun
        self._keep(*(each for each in self.booked if not (each.segment == segment and ends(each))))

    def note(self, indication: Indication) -> None:
        """A station has lifted its own block."""
        lifted = indication.lamp is IndicationKind.BLOCK and indication.state is State.OFF
        if lifted and self.booked and indication.element not in self._traffic.blocks:
            self._keep(*(each for each in self.booked if each.reason or each.segment != indication.element))

    def _has_begun(self, possession: Possession) -> bool:
        return possession.start_s <= self._traffic.now_s

    def _keep(self, *booked: Possession) -> None:
        traffic = self._traffic
        for each in set(self.booked).difference(booked):
            traffic.alarms.clear(AlarmKind.OVERDUE, each.segment)
        self.booked = tuple(sorted(booked, key=lambda each: (each.start_s, each.segment)))
        traffic.plan.close(self.booked)
        traffic.plan.settle()
        traffic.obstacles.note_change()

    def _begin(self, segment: str, start_s: int) -> None:
        possession = self.find(segment, start_s)
        if possession and possession.reason and segment not in self._traffic.blocks:
            self._standing.block(segment, possession.reason)
            self._traffic.send(Control(IndicationKind.BLOCK, segment, State.ON))

    def _fall_due(self, possession: Possession) -> None:
        traffic, segment = self._traffic, possession.segment
        if possession not in self.booked:
            return
        if any(each.segment == segment and self._has_begun(each) and each.end_s > traffic.now for each in self.booked):
            self._keep(*(each for each in self.booked if each != possession))
        elif possession.reason:
            text = say(
                "the block on {track} is due to end: lift it, or revise its end", track=traffic.layout.describe(segment)
            )
            traffic.alarm(AlarmKind.OVERDUE, segment, traffic.layout.place_of[segment], text)
