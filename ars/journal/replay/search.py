"""Finds entries of the journal by time, station, train, operator and kind."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import NamedTuple

from msgspec.structs import astuple

from ars.desk import commands as c
from ars.desk.views import Progress, TrainView, Update
from ars.journal.format import records as r
from ars.journal.format.kinds import Kind
from ars.journal.replay.wording import command_words, elements_of, lamp_words, order_words
from ctc.base.text import DAY_S, Text, clock, say
from ctc.layout.layout import Layout
from ctc.model.alarms import Alarm, Topic
from ctc.model.messages import Admit, Control, Indication, Offer

KINDS = {
    Kind.COMMAND: say("Command"),
    Kind.CONTROL: say("Control"),
    Kind.INDICATION: say("Indication"),
    Kind.TRAIN: say("Train"),
    Kind.DECISION: say("Decision"),
    Kind.ALARM: say("Alarm"),
    Kind.CENTRE: say("Centre"),
}


@dataclass(frozen=True, slots=True)
class Query:
    """What is left empty matches everything. `operator` matches a desk as well."""

    from_s: float = -inf
    until_s: float = inf
    place: str = ""
    train: str = ""
    operator: str = ""
    kinds: frozenset[Kind] = frozenset()


class Entry(NamedTuple):
    """A control with no `caller` is automatic. `words` is called only for the entries that someone reads."""

    time_s: float
    kind: Kind
    places: tuple[str, ...]
    trains: tuple[str, ...]
    words: Callable[[], Text]
    caller: c.Caller | None = None


def search(recording: r.Recording, query: Query, stopped: Callable[[], bool] = bool) -> Iterator[Entry]:
    """In the order in which things happened. It gives up when `stopped` says so."""
    reader = _Reader(recording.header.layout, query)
    pages = [
        page
        for page in recording.index()
        if page.stream == r.Stream.LOG and page.last_s >= query.from_s and page.first_s <= query.until_s
    ]
    # A page need not be decoded unless its bytes hold the words that every match must have.
    needles = [word.encode() for word in (query.train, query.operator) if word]
    marks = [mark for kind in query.kinds or Kind for mark in _MARKS[kind]]
    for page in recording.read(pages):
        if stopped():
            return
        encoded = r.inflate(page.data, recording.source)
        if all(needle in encoded for needle in needles) and any(mark in encoded for mark in marks):
            for record in r.decode(encoded, list[r.Record], recording.source):
                yield from (entry for entry in reader.entries(record) if _matches(entry, query))


_MARKS = {
    Kind.COMMAND: (b"Commanded", b"Instructed"),
    Kind.CONTROL: (b"Sent",),
    Kind.INDICATION: (b"Received",),
    Kind.TRAIN: (b"trains", b"Received"),
    Kind.DECISION: (b"decisions",),
    Kind.ALARM: (b"alarms",),
    Kind.CENTRE: (b"Restarted", b"Dropped"),
}


def _matches(entry: Entry, query: Query) -> bool:
    return (
        (not query.kinds or entry.kind in query.kinds)
        and (not query.place or query.place in entry.places)
        and (not query.train or query.train in entry.trains)
        and query.from_s <= entry.time_s <= query.until_s
        and (not query.operator or (entry.caller is not None and query.operator in astuple(entry.caller)))
    )


class _Reader:
    def __init__(self, layout: Layout, query: Query) -> None:
        self._layout, self._query = layout, query
        self._lamps = not (query.train or query.operator) and Kind.INDICATION in (query.kinds or set(Kind))
        self._trains = not query.operator and Kind.TRAIN in (query.kinds or set(Kind))
        self._whereabouts: dict[str, tuple[Progress, str]] = {}

    def entries(self, record: r.Record) -> Iterator[Entry]:
        time_s, layout = record.time_s, self._layout
        if isinstance(record, r.Received):
            yield from self._reports(record)
        elif isinstance(record, r.Shown):
            yield from self._changes(record.update)
        elif isinstance(record, r.Sent):
            for order, train in zip(record.orders, record.trains, strict=True):
                at = order.element if isinstance(order, Control) else order.segment if isinstance(order, Admit) else ""
                words = partial(order_words, layout, order)
                yield Entry(time_s, Kind.CONTROL, self._places(at), (train,) if train else (), words, record.caller)
        elif isinstance(record, r.Commanded | r.Instructed):
            command = record.command
            places = self._places(*elements_of(layout, command))
            trains = tuple(filter(None, (getattr(command, name, "") for name in ("train", "other", "number"))))
            yield Entry(time_s, Kind.COMMAND, places, trains, partial(_answered, layout, record), record.caller)
        elif isinstance(record, r.Restarted | r.Dropped):
            yield Entry(time_s, Kind.CENTRE, (), (), partial(_gap, record))

    def _reports(self, record: r.Received) -> Iterator[Entry]:
        layout, wanted = self._layout, self._query.place
        for report in record.reports:
            if isinstance(report, Indication):
                if self._lamps and (not wanted or wanted in self._places(report.element)):
                    words = partial(lamp_words, layout, report)
                    yield Entry(record.time_s, Kind.INDICATION, self._places(report.element), (), words)
            elif isinstance(report, Offer):
                text = say("{train} is offered at {place}", train=report.train, place=layout.describe(report.place))
                yield Entry(record.time_s, Kind.TRAIN, (report.place,), (report.train,), _given(text))

    def _changes(self, update: Update) -> Iterator[Entry]:
        for train in update.trains if self._trains else ():
            segment = self._layout.windows[train.window].segment if train.window else ""
            before = self._whereabouts.get(train.number)
            self._whereabouts[train.number] = (train.progress, segment)
            if before != (train.progress, segment) and (segment or train.progress in _ENDS):
                places = self._places(segment or train.destination or "")
                words = partial(_whereabouts, self._layout, train, segment)
                yield Entry(update.time_s, Kind.TRAIN, places, (train.number,), words)
        for decision in update.decisions:
            trains = tuple(filter(None, (decision.train, decision.other)))
            text = decision.text if decision.taken else say("not taken: {decision}", decision=decision.text)
            yield Entry(update.time_s, Kind.DECISION, self._places(decision.place), trains, _given(text))
        for alarm in update.alarms:
            trains = (alarm.subject,) if alarm.topic is Topic.TRAFFIC else ()
            yield Entry(update.time_s, Kind.ALARM, self._places(alarm.place), trains, partial(_alarm, alarm))

    def _places(self, *elements: str) -> tuple[str, ...]:
        """A line belongs to every place along it."""
        layout = self._layout
        found: list[str] = []
        for element in elements:
            if element in layout.lines:
                found += layout.lines[element].places
            elif element in layout.railway.places:
                found.append(element)
            elif element in layout.place_of:
                found.append(layout.place_of[element])
        return tuple(dict.fromkeys(found))


_ENDS = (Progress.FINISHED, Progress.CANCELLED)


def _given(text: Text) -> Callable[[], Text]:
    return lambda: text


def _answered(layout: Layout, record: r.Commanded | r.Instructed) -> Text:
    words, refusal = command_words(layout, record.command), record.answer.refusal
    if refusal is None:
        return say("{command}: accepted", command=words)
    if record.answer.outcome is c.Outcome.CONFIRM:
        return say("{command}: to be confirmed, as {cause}", command=words, cause=refusal.text)
    return say("{command}: refused, as {cause}", command=words, cause=refusal.text)


def _whereabouts(layout: Layout, train: TrainView, segment: str) -> Text:
    if segment:
        return say("{train} is on {track}", train=train.number, track=layout.describe(segment))
    if train.progress is Progress.FINISHED:
        return say("{train} has finished", train=train.number)
    return say("{train} is cancelled", train=train.number)


def _alarm(alarm: Alarm) -> Text:
    if alarm.acknowledged:
        acknowledged = say("acknowledged: {alarm}", alarm=alarm.text)
        return acknowledged if alarm.active else say("over: {alarm}", alarm=acknowledged)
    return alarm.text if alarm.active else say("over: {alarm}", alarm=alarm.text)


def _gap(record: r.Restarted | r.Dropped) -> Text:
    since = clock(int(record.since_s % DAY_S))
    if isinstance(record, r.Restarted):
        return say("the centre has restarted; it last recorded at {time}", time=since)
    return say("the journal could not be written, and all since {time} is lost", time=since)
