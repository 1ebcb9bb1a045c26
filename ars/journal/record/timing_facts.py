"""The timekeeper's evidence as facts, and a timekeeper again from them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ars.centre import Centre
from ars.journal.format import facts as f
from ars.journal.format.facts import Fact, Facts
from ars.statistics.evidence import NEVER_S, Mark, Passing, Trail, Wait, marks_from_actuals
from ars.statistics.record import TrainRecord
from ars.statistics.timekeeper import Timekeeper
from ars.traffic.working import Working
from ctc.model.railway import Railway

SPELLS = 2  # Of a signal's history. No train that is still to come can need more.
_NO_SIGNAL = Passing("")


def train_timing_facts(timekeeper: Timekeeper, working: Working) -> Iterator[Fact]:
    """All but its `passages`."""
    number = working.number
    if number in timekeeper.offered_s or number in timekeeper.forms:
        yield f.Origin(number, timekeeper.offered_s.get(number), timekeeper.forms.get(number, ""))
    if record := timekeeper.closed.get(number):
        yield f.Closed(number, timekeeper.days.of_train.get(number, 0), record)
    if trail := timekeeper.trails.get(working):
        yield from (f.Wait(number, turn, *wait) for turn, wait in enumerate(trail.waits))


def passages(number: str, found: Iterable[Mark], first: int) -> Iterator[Fact]:
    for turn, (own_s, time_s, place, circuit, passing, stage, diverted) in enumerate(found, first):
        signal, cleared_s, stopped_s, after = passing or _NO_SIGNAL
        yield f.Passage(
            number,
            turn,
            circuit,
            time_s,
            own_s,
            place,
            signal,
            None if cleared_s == NEVER_S else cleared_s,
            None if stopped_s == NEVER_S else stopped_s,
            after,
            stage,
            diverted,
        )


def signal_fact(timekeeper: Timekeeper, signal: str) -> Fact:
    changes_s, passed = timekeeper.lineside.changes_s[signal], timekeeper.lineside.passed.get(signal, [])
    spell = max(0, len(changes_s) // 2 - SPELLS)
    return f.Aspects(signal, tuple(changes_s[2 * spell :]), tuple(passed[spell:]))


def lineside_facts(timekeeper: Timekeeper) -> list[Fact]:
    passed_on = timekeeper.days.passed_on
    return [
        *(f.Closed(each.number, day, each, passed_on=True) for day, records in passed_on.items() for each in records),
        *(f.Failure(*each) for each in enumerate(timekeeper.lineside.faults)),
        *(f.Episode(element, *times_s) for element, times_s in timekeeper.episodes_s.items()),
    ]


def timekeeper_from(facts: Facts, centre: Centre, *, has_gaps: bool = False) -> Timekeeper:
    """For a centre that has been rebuilt from the same facts. What happened at places that are gone is left out.

    Evidence that `has_gaps` is made up from the trains' times at stations.
    """
    timekeeper, traffic = Timekeeper(centre), centre.traffic
    railway, days, lineside = traffic.layout.railway, timekeeper.days, timekeeper.lineside
    days.of_train = {each.number: each.day for each in facts.all(f.Booking) if each.day}
    days.coming = {each.number: each.day for each in facts.all(f.NextBooking)}
    days.latest = max([0, *days.of_train.values(), *days.coming.values()])
    for closed in facts.all(f.Closed):
        if not _lies_on(railway, closed.record):
            continue
        if closed.passed_on:
            days.passed_on.setdefault(closed.day, []).append(closed.record)
        else:
            timekeeper.closed[closed.number] = closed.record
    for origin in facts.all(f.Origin):
        if origin.offered_s is not None:
            timekeeper.offered_s[origin.train] = origin.offered_s
        if origin.formed_from:
            timekeeper.forms[origin.train] = origin.formed_from
    for aspects in facts.all(f.Aspects):
        lineside.changes_s[aspects.signal] = list(aspects.changes_s)
        lineside.passed[aspects.signal] = list(aspects.passed)
    timekeeper.recall_faults([each.fault for each in sorted(facts.all(f.Failure), key=lambda each: each.turn)])
    timekeeper.episodes_s = {each.element: (each.since_s, each.last_s) for each in facts.all(f.Episode)}
    counts = (each for each in facts.all(f.RoutesSet) if each.place in railway.places)
    timekeeper.routes = {(each.place, each.hour): [each.automatic, each.by_hand] for each in counts}
    timekeeper.locked = {each.route for each in facts.all(f.Counted)}
    passed, waits = facts.by_train(f.Passage), facts.by_train(f.Wait)
    for number, working in traffic.workings.items():
        running = working.run.running if working.run else working.booked and traffic.running(working.booked)
        if not running or number in timekeeper.closed:
            continue
        found = [_mark(each) for each in passed.get(number, ()) if not each.place or each.place in railway.places]
        if has_gaps:
            found += marks_from_actuals(running, working.actuals, found[-1] if found else None)
        if found or number in waits:
            trail = timekeeper.trails.setdefault(working, Trail(running))
            trail.marks, trail.waits = found, [Wait(w.time_s, w.visit, w.cause) for w in waits.get(number, ())]
    return timekeeper


def _lies_on(railway: Railway, record: TrainRecord) -> bool:
    places = (*(stop.place for stop in record.stops), *(change.place for change in record.changes))
    return all(place in railway.places for place in places)


def _mark(passage: f.Passage) -> Mark:
    times_s = (NEVER_S if time_s is None else time_s for time_s in (passage.cleared_s, passage.stopped_s))
    passing = Passing(passage.signal, next(times_s), next(times_s), passage.after) if passage.signal else None
    return Mark(
        passage.unhindered_s, passage.time_s, passage.place, passage.circuit, passing, passage.visit, passage.diverted
    )
