"""Names what a restart could not carry over, in the terms of the layout that it was entered on."""

from __future__ import annotations

from ars.desk.advice import Optimising
from ars.desk.views import Progress
from ars.journal.format import facts as f
from ars.journal.format.facts import Facts
from ars.journal.replay.wording import lamp_words
from ars.tracking.monitoring import DEFAULT_THRESHOLDS_S, OTHER_THRESHOLD_S
from ctc.base.text import Text, say
from ctc.layout.layout import Layout
from ctc.model.messages import Indication, State


class Lapsed:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.had_one_area = not layout.railway.areas
        self._things: list[Text] = []
        self._trains: dict[Text, list[str]] = {}

    def sentences(self) -> list[Text]:
        trains = (Text(words.template, (("trains", ", ".join(found)),)) for words, found in self._trains.items())
        return [say("not carried over: {what}", what=what) for what in (*self._things, *trains)]

    def add(self, what: Text) -> None:
        self._things.append(what)

    def train(self, words: Text, number: str) -> None:
        """The trains that have the same words are named together, in its gap `trains`."""
        self._trains.setdefault(words, []).append(number)

    def standing(self, fact: f.Fact) -> None:
        """One that says only what a new centre would assume is no loss."""
        name = self._layout.describe
        match fact:
            case f.Block(segment, reason) | f.BookedBlock(segment, reason=reason):
                self.add(say("the block on {track} ({reason})", track=name(segment), reason=reason))
            case f.StationOrder(lamp, element, state) if state is not State.AUTOMATIC:
                self.add(lamp_words(self._layout, Indication(lamp, element, state)))
            case f.ManualSignal(signal):
                self.add(say("working {signal} by hand", signal=name(signal)))
            case f.StoredRoute(route):
                self.add(say("stored {route}", route=name(route)))
            case f.FollowingRoute(route):
                self.add(say("follow control of {route}", route=name(route)))
            case f.DelayThreshold(rank, seconds) if seconds != DEFAULT_THRESHOLDS_S.get(rank, OTHER_THRESHOLD_S):
                self.add(say("the delay threshold of rank {rank}", rank=rank))
            case f.AreaDesk(area, desk):
                self.add(say("the handover of area {area} to {desk}", area=area, desk=desk))
            case f.AreaOptimising(area, how) if how is not Optimising.AUTOMATIC:
                self.add(say("the optimiser's setting in area {area}", area=area or self._layout.railway.name))
            case f.Outage(section):
                self.add(say("the outage of {section}", section=name(section)))

    def position(self, number: str) -> None:
        self.train(say("the positions of {trains}"), number)

    def no_longer_fits(self, booking: f.Booking) -> None:
        self.train(say("the timetables of {trains}, which do not fit this railway"), booking.number)

    def meet(self, train: str, other: str) -> None:
        text = say("the order chosen for {train} and {other}", train=min(train, other), other=max(train, other))
        if text not in self._things:
            self.add(text)

    def visit(self, booking: f.Booking, visit: f.Visit, *, hold: bool = True) -> None:
        calls = (booking.diverted or booking.changed or booking.train).calls
        if not 0 <= visit.call < len(calls):
            return
        train, place = visit.train, self._layout.describe(calls[visit.call].place)
        if visit.held and hold:
            self.add(say("the hold on {train} at {place}", train=train, place=place))
        if visit.required:
            self.add(say("the track chosen for {train} at {place}", train=train, place=place))

    def all_trains(self, facts: Facts) -> None:
        """The day is over, and with it all that was entered for its trains."""
        visits = facts.by_train(f.Visit)
        for state in facts.all(f.TrainState):
            number, booking = state.number, facts.get(f.Booking, state.number)
            if facts.get(f.Position, number):
                self.position(number)
            if state.progress is Progress.CANCELLED:
                self.train(say("the cancellations of {trains}"), number)
            if booking is None or state.progress in (Progress.CANCELLED, Progress.FINISHED):
                continue
            if booking.extra:
                self.train(say("the extra trains {trains}"), number)
            elif booking.changed or state.forms not in ("", booking.train.next_train):
                self.train(say("the changes to the timetables of {trains}"), number)
            elif not state.automatic and not booking.train.freight:
                self.train(say("working {trains} by hand"), number)
            for visit in visits.get(number, ()):
                if visit.index > state.reached:
                    self.visit(booking, visit)
            for pin in state.precedences:
                self.meet(pin.first, pin.second)
