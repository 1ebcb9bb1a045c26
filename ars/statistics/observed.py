"""Observed running as timing records, so that a railway's real days are reported as the centre's own are."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from ars.observed.archive import Archive
from ars.observed.running import ObservedDay, ObservedTrain, Sighting, Tally
from ars.observed.samples import Event
from ars.statistics.chains import trace
from ars.statistics.codes import marked
from ars.statistics.inference import Inference
from ars.statistics.notes import append_note, read_notes
from ars.statistics.record import Change, DayRecord, Outcome, Stop, TrainRecord
from ars.statistics.source import Code, Day, Note
from ars.statistics.stations import stations_of
from ctc.base.garbage_collection import not_collecting
from ctc.base.problems import BadInput, Problem
from ctc.model.railway import Railway

NEAR_END_S = 900
_DEPARTURE = Event.DEPARTURE


class ObservedRecord(DayRecord, frozen=True, kw_only=True):
    """It is made afresh from the railway's files, and never stored. Its causes are inferred.

    `near_end_s` has the lateness of trains that were last timed close to their last stop.
    `recorded` has the causes that the railway itself gave, by incident.
    """

    tally: Tally
    near_end_s: dict[str, int]
    recorded: dict[str, str]


def record_of(day: ObservedDay, railway: Railway) -> ObservedRecord:
    timings = [train.timings() for train in day.trains]
    inference = Inference(railway, day.trains, timings)
    trains, near_end_s, given = list[TrainRecord](), {}, []
    for train, own in zip(day.trains, timings, strict=True):
        calls = train.train.calls
        at_stops = [
            each for each in own if calls[each.call].arrival_s is not None and (each.call or each.event is _DEPARTURE)
        ]
        changes = list(inference.changes(train, at_stops))
        given += [(len(trains), index, cause) for index, (_, cause) in enumerate(changes) if cause]
        trains.append(_train(train, at_stops, tuple(change for change, _ in changes), seen=bool(own)))
        if own and own[-1].call and train.due_s[-1][0] - train.due_s[own[-1].call][1] <= NEAR_END_S:
            near_end_s[train.train.number] = max(0, own[-1].late_s)
    traced, incidents = trace(trains)
    return ObservedRecord(
        railway=railway.name,
        date=day.date.isoformat() if day.date else "",
        until_s=max((train.sightings[-1].known_s for train in day.trains if train.sightings), default=0),
        stations=stations_of(railway),
        trains=traced,
        incidents=incidents,
        faults=(),
        routes=(),
        local_names=dict(railway.local_names),
        tally=day.tally,
        near_end_s=near_end_s,
        recorded={incidents[traced[which].changes[index].roots[0][0]].key: cause for which, index, cause in given},
    )


def _train(train: ObservedTrain, at_stops: Sequence[Sighting], changes: tuple[Change, ...], seen: bool) -> TrainRecord:
    arrivals_s, departures_s, due_s = {}, {}, train.due_s
    for each in at_stops:
        if each.event is _DEPARTURE:
            departures_s[each.call] = due_s[each.call][1] + each.late_s
        else:
            arrivals_s[each.call] = due_s[each.call][0] + each.late_s
    stops = tuple(
        Stop(call.place, call.arrival_s, due_s[at][1], arrivals_s.get(at), departures_s.get(at))
        for at, call in enumerate(train.train.calls)
        if call.arrival_s is not None
    )
    if missed := len(train.missed()):
        outcome = Outcome.CANCELLED if missed == len(stops) and not seen else Outcome.CUT_SHORT
    else:
        outcome = Outcome.SEEN if seen else Outcome.NOT_SEEN
    return TrainRecord(train.train.number, train.train.train_class.name, outcome, stops, changes, missed)


class ObservedDays:
    """A source of days for reports. Supervisors' notes go to the file `notes`."""

    def __init__(self, archive: Archive, notes: Path) -> None:
        self.problems = archive.problems
        self._archive, self._notes = archive, notes
        self._records: dict[str, ObservedRecord] = {}

    def days(self) -> list[Day]:
        if self._archive.refresh():
            self._records.clear()
        keys = [str(day or "") for day in self._archive.dates()]
        return [Day(key, key, key or self._archive.timetables.given.stem) for key in keys]

    def record(self, day: Day) -> ObservedRecord:
        if day.key not in self._records:
            with not_collecting():
                observed = self._archive.day(date.fromisoformat(day.date) if day.date else None)
                self._records[day.key] = record_of(observed, self._archive.railway)
        return self._records[day.key]

    def notes(self, day: Day) -> list[Note]:
        """The railway's recorded causes come first, so that a supervisor can correct them."""
        recorded = self.record(day).recorded.items()
        notes = [Note(incident, Code.OTHER, marked(cause, ""), "", "") for incident, cause in recorded]
        return notes + read_notes(self._notes, self._about(day), self.problems)

    def add_note(self, day: Day, note: Note) -> None:
        append_note(self._notes, self._about(day), note)

    def replay_arguments(self, day: Day) -> list[str]:
        raise BadInput([Problem(day.name, "observed running has no journal to replay")])

    def close(self) -> None:
        self._records.clear()

    def _about(self, day: Day) -> str:
        return f"observed/{self._archive.railway.name}/{day.name}"
