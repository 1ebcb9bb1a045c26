"""The train list, a train's time sheet, and a station's sheet."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from msgspec.structs import replace
from PySide6.QtGui import QColor

from ctc.base.text import DAY_S, Text, say
from ctc.base.values import Codes, Range, fold, parse_number
from ctc.model.railway import Railway
from timetable import edits
from timetable.days import parse_days
from timetable.document import Plan, Service, Visit
from timetable.formats.cells import parse_clock
from timetable.stays import station_stays
from ui.editor.draft import Draft
from ui.editor.models.sheet import TICKED, Field, Sheet, is_ticked, number_order, short_clock, span
from ui.language.words import place_name, render
from ui.toolkit.theme import Tone

USUAL_DWELL_S = 60


def class_label(railway: Railway, code: str) -> str:
    name = say("{words}", words=railway.label(railway.train_class(code).name))
    return f"{render(name)} ({code})"


def find_class(railway: Railway, text: str) -> str:
    """By its code, its label, or a name that no other class has."""
    names = [
        (name, code)
        for code, each in railway.classes.items()
        for name in (each.name, railway.label(each.name).local, class_label(railway, code))
    ]
    return Codes("class", ((code, code) for code in railway.classes), names).find(text)


def _of_train(edit: Callable[[Service, str], Service]) -> Callable[[Plan, Service, str], Plan]:
    return lambda plan, train, text: edits.put(plan, edit(plan.train(train.id), text))


class TrainSheet(Sheet[Service]):
    def __init__(self, draft: Draft, colour_of: Callable[[str], str]) -> None:
        self._wanted = ""
        self._conflicts = Counter[int]()
        super().__init__(
            draft,
            [
                Field(
                    say("Train"),
                    9,
                    lambda train: train.number,
                    _of_train(edits.with_number),
                    tone=self._tone,
                    order=lambda train: number_order(train.number),
                    swatch=lambda train: QColor(colour_of(draft.railway.train_class(train.class_code).name)),
                ),
                Field(
                    say("Departs"),
                    7,
                    lambda train: short_clock(train.start_s),
                    _of_train(lambda train, text: edits.moved(train, parse_clock(text) - train.start_s)),
                ),
                Field(say("From"), 9, lambda train: self._name(train.visits[0]), names=True),
                Field(say("To"), 9, lambda train: self._name(train.visits[-1]), names=True),
                Field(say("Arrives"), 7, lambda train: short_clock(train.finish_s)),
                Field(
                    say("Runs on"),
                    14,
                    lambda train: train.days.text if draft.plan.period else "",
                    lambda plan, train, text: edits.with_days(plan, train.id, parse_days(text)),
                ),
                Field(
                    say("Class"),
                    20,
                    lambda train: class_label(draft.railway, train.class_code),
                    _of_train(lambda train, text: replace(train, class_code=find_class(draft.railway, text))),
                    options=lambda: [class_label(draft.railway, code) for code in draft.railway.classes],
                    names=True,
                ),
                Field(
                    say("Conflicts"),
                    5,
                    lambda train: f"{Tone.BAD.mark} {self._conflicts[train.id]}" if self._conflicts[train.id] else "",
                    tone=lambda _: Tone.BAD,
                    order=lambda train: -self._conflicts[train.id],
                ),
                Field(
                    say("Freight"),
                    5,
                    lambda train: TICKED * train.freight,
                    _of_train(lambda train, text: replace(train, freight=is_ticked(text))),
                    tick=True,
                ),
                Field(say("Note"), 24, lambda train: train.note, _of_train(lambda t, text: replace(t, note=text))),
            ],
            lambda: self._trains(draft),
            lambda train: train.id,
        )
        draft.changed.connect(self.refresh)
        draft.checked.connect(self.refresh)

    def narrow_to(self, words: str) -> None:
        self._wanted = _plain(words)
        self.refresh()

    def _tone(self, train: Service) -> Tone:
        if self._conflicts[train.id]:
            return Tone.BAD
        return Tone.QUIET if self.draft.day and self.draft.day not in train.days else Tone.PLAIN

    def _name(self, visit: Visit) -> str:
        return place_name(self.draft.railway.places[visit.place])

    def _trains(self, draft: Draft) -> list[Service]:
        self._conflicts = Counter(train for conflict in draft.conflicts for train in conflict.trains)
        trains = filter(self._matches, draft.plan.trains) if self._wanted else draft.plan.trains
        return sorted(trains, key=lambda train: train.start_s)

    def _matches(self, train: Service) -> bool:
        railway = self.draft.railway
        ends = (railway.places[train.visits[end].place] for end in (0, -1))
        names = (f"{place.name} {place.local_name}" for place in ends)
        kind = railway.label(railway.train_class(train.class_code).name)
        words = _plain(" ".join([train.number, kind.english, kind.local, train.note, *names]))
        return all(word in words for word in self._wanted.split())


def _plain(words: str) -> str:
    return fold(words).replace("臺", "台")


class Call(NamedTuple):
    """A row of a time sheet or a station sheet. `track` is the one that it has, or that it would be given."""

    train: Service
    at: int
    track: int

    @property
    def visit(self) -> Visit:
        return self.train.visits[self.at]

    @property
    def tone(self) -> Tone:
        return Tone.PLAIN if self.visit.stops else Tone.NOTE if self.visit.stands else Tone.QUIET


class CallSheet(Sheet[Call]):
    """With `ripple`, a change of time moves all the train's later times with it."""

    def __init__(self, draft: Draft, before: list[Field[Call]], after: list[Field[Call]]) -> None:
        self.ripple = True
        times = [
            Field[Call](say("Stop"), 3, lambda c: TICKED * c.visit.stops, self._of_call(self._stop), tick=True),
            self._time(say("Arrives"), lambda visit: visit.arrival_s, self._arrive),
            self._time(say("Departs"), lambda visit: visit.departure_s, self._depart),
            Field[Call](
                say("Trk"),
                3,
                lambda call: str(call.track or ""),
                self._of_call(self._route),
                tone=lambda call: Tone.PLAIN if call.visit.pinned else Tone.QUIET,
            ),
        ]
        super().__init__(draft, [*before, *times, *after], self._calls, lambda call: (call.train.id, call.at))
        draft.changed.connect(self.refresh)

    def _calls(self) -> list[Call]:
        raise NotImplementedError

    def _time(
        self, title: Text, read: Callable[[Visit], int], edit: Callable[[Service, int, str], Service]
    ) -> Field[Call]:
        return Field(title, 8, lambda call: short_clock(read(call.visit)), self._of_call(edit), lambda call: call.tone)

    @staticmethod
    def _of_call(edit: Callable[[Service, int, str], Service]) -> Callable[[Plan, Call, str], Plan]:
        return lambda plan, call, text: edits.put(plan, edit(plan.train(call.train.id), call.at, text))

    def _arrive(self, train: Service, at: int, text: str) -> Service:
        time_s = _time_near(text, train.visits[at].arrival_s)
        same = time_s == train.visits[at].arrival_s
        return train if same else edits.with_times(train, at, arrival_s=time_s, ripple=self.ripple)

    def _depart(self, train: Service, at: int, text: str) -> Service:
        time_s = _time_near(text, train.visits[at].departure_s)
        same = time_s == train.visits[at].departure_s
        return train if same else edits.with_times(train, at, departure_s=time_s, ripple=self.ripple)

    def _stop(self, train: Service, at: int, text: str) -> Service:
        timing = self.draft.timing
        if is_ticked(text) == train.visits[at].stops:
            return train
        dwell_s = timing.dwell_s(train.class_code, train.visits[at].place) or USUAL_DWELL_S
        return timing.with_stop(train, at, dwell_s if is_ticked(text) else None)

    def _route(self, train: Service, at: int, text: str) -> Service:
        tracks = self.draft.railway.places[train.visits[at].place].tracks
        return edits.with_track(train, at, int(parse_number(text, Range(1, tracks, whole=True))) if text else 0)


def _time_near(text: str, present_s: int) -> int:
    """A blank leaves the time as it is. `0:10` typed over `23:58` is ten past midnight, not that morning."""
    if not text:
        return present_s
    time_s = parse_clock(text)
    return time_s + DAY_S if present_s - time_s > 3 * DAY_S // 4 else time_s


class TimeSheet(CallSheet):
    """The first chosen train."""

    def __init__(self, draft: Draft) -> None:
        self.stops_only = False
        station = Field[Call](
            say("Station"),
            8,
            lambda call: place_name(draft.railway.places[call.visit.place]),
            tone=lambda c: c.tone,
            names=True,
        )
        run = Field[Call](say("Run"), 5, _run, tone=lambda _: Tone.QUIET)
        super().__init__(draft, [station], [run])
        draft.chosen_changed.connect(self.refresh)

    def _calls(self) -> list[Call]:
        calls = [Call(t, at, visit.track) for t in self.draft.trains[:1] for at, visit in enumerate(t.visits)]
        return [call for call in calls if call.visit.stands or not self.stops_only]


def _run(call: Call) -> str:
    """The time from where it last stood."""
    before = [visit for visit in call.train.visits[: call.at] if visit.stands]
    return span(call.visit.arrival_s - before[-1].departure_s) if before and call.visit.stands else ""


class StationSheet(CallSheet):
    def __init__(self, draft: Draft) -> None:
        self.place: str | None = None

        def end(call: Call, at: int) -> str:
            return place_name(draft.railway.places[call.train.visits[at].place])

        train = Field[Call](
            say("Train"),
            5,
            lambda c: c.train.number,
            tone=lambda c: c.tone,
            order=lambda c: number_order(c.train.number),
        )
        ends = [
            Field[Call](say("To"), 9, lambda call: end(call, -1), names=True),
            Field[Call](say("From"), 9, lambda c: end(c, 0), names=True),
        ]
        super().__init__(draft, [train], ends)
        draft.checked.connect(self.refresh)

    def _calls(self) -> list[Call]:
        stays = station_stays(self.draft.worked, self.draft.layout, self.place) if self.place else ()
        return sorted((Call(stay.train, stay.at, stay.track) for stay in stays), key=lambda call: call.visit.arrival_s)
