"""The four tables of specification 3.3.10. A figure that comes from the railway, not from the plan, is shown faint."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from re import split
from typing import Any

from msgspec.structs import replace

from ctc.base.text import Text, say
from ctc.base.values import Range, fold, parse_number
from ctc.layout.building.structure import CLASS_FIGURES
from ctc.model.railway import End, Place, PlaceKind, PriorityRoutes, TrainClass
from timetable.document import Plan, Refused, RunningTime, railway_for
from timetable.timing import Timing
from ui.editor.draft import Draft
from ui.editor.models.sheet import TICKED, Field, Sheet, is_ticked
from ui.editor.models.trains import USUAL_DWELL_S
from ui.language.words import place_name
from ui.toolkit.theme import Tone

DWELL_S, RUNNING_S, EXTRA_S = Range(0, 7200, whole=True), Range(1, 36_000, whole=True), Range(0, 900, whole=True)
Pair = tuple[str, str]


def with_patterns(plan: Plan, **changes: Any) -> Plan:
    return replace(plan, patterns=replace(plan.patterns, **changes))


def with_class(plan: Plan, train_class: TrainClass) -> Plan:
    classes = {each.code: each for each in (*plan.patterns.classes, train_class)}
    return with_patterns(plan, classes=tuple(classes.values()))


def _own(is_own: bool) -> Tone:
    return Tone.PLAIN if is_own else Tone.QUIET


def class_sheet(draft: Draft) -> Sheet[TrainClass]:
    def tone(row: TrainClass) -> Tone:
        return _own(row in draft.plan.patterns.classes)

    def write(plan: Plan, row: TrainClass, **changes: Any) -> Plan:
        present = railway_for(plan.patterns, draft.layout.railway).classes[row.code]
        return with_class(plan, dataclasses.replace(present, **changes))

    def figure(title: Text, name: str, column: str) -> Field[TrainClass]:
        def take(plan: Plan, row: TrainClass, text: str) -> Plan:
            value = parse_number(text, CLASS_FIGURES[column])
            return write(plan, row, **{name: int(value) if CLASS_FIGURES[column].whole else value})

        return Field(title, 8, lambda row: f"{getattr(row, name):g}", take, tone)

    fields: list[Field[TrainClass]] = [
        Field(say("Code"), 8, lambda row: row.code, tone=tone),
        Field(say("Name"), 22, lambda row: row.name, lambda p, row, text: write(p, row, name=text or row.code), tone),
        figure(say("Rank"), "rank", "rank"),
        figure(say("Cost of lateness"), "weight", "weight"),
        figure(say("Top speed (km/h)"), "max_kmh", "max_kmh"),
        figure(say("Acceleration (m/s²)"), "accel_ms2", "accel"),
        figure(say("Braking (m/s²)"), "brake_ms2", "brake"),
        figure(say("Length (m)"), "length_m", "length_m"),
    ]
    return Sheet(draft, fields, lambda: draft.railway.classes.values(), lambda row: row.code)


def stop_sheet(draft: Draft, code: Callable[[], str]) -> Sheet[Place]:
    def places() -> list[Place]:
        return [place for place in draft.railway.places.values() if place.kind is not PlaceKind.SIGNAL]

    def dwell_s(place: Place) -> int | None:
        return draft.timing.dwell_s(code(), place.code)

    def write(plan: Plan, place: Place, new_s: int | None) -> Plan:
        stops = plan.patterns.stops.get(code())
        if stops is None:
            stops = {each.code: usual_s for each in places() if (usual_s := dwell_s(each)) is not None}
        stops = {at: s for at, s in (stops | {place.code: new_s}).items() if s is not None}
        return with_patterns(plan, stops=plan.patterns.stops | {code(): stops})

    def tick(plan: Plan, place: Place, text: str) -> Plan:
        return write(plan, place, (dwell_s(place) or USUAL_DWELL_S) if is_ticked(text) else None)

    fields: list[Field[Place]] = [
        Field(say("Station"), 20, place_name),
        Field(say("Stop"), 5, lambda place: TICKED * (dwell_s(place) is not None), tick, tick=True),
        Field(
            say("Dwell (seconds)"),
            8,
            lambda place: "" if dwell_s(place) is None else str(dwell_s(place)),
            lambda plan, place, text: write(plan, place, int(parse_number(text, DWELL_S)) if text else None),
            lambda _: _own(code() in draft.plan.patterns.stops),
        ),
    ]
    return Sheet(draft, fields, places, lambda place: place.code)


def priority_sheet(draft: Draft, code: Callable[[], str]) -> Sheet[tuple[Place, End]]:
    railway = draft.layout.railway
    beside: dict[tuple[Place, End], list[Place]] = {}
    for here, there in railway.between:
        beside.setdefault((railway.places[here], railway.end_towards(here, there)), []).append(railway.places[there])

    def is_of(entry: PriorityRoutes, row: tuple[Place, End]) -> bool:
        return (entry.place, entry.class_code, entry.enters_by) == (row[0].code, code(), row[1])

    def read(row: tuple[Place, End]) -> str:
        return " ".join(str(track) for entry in draft.railway.priorities if is_of(entry, row) for track in entry.tracks)

    def write(plan: Plan, row: tuple[Place, End], text: str) -> Plan:
        words = filter(None, split(r"[\s,;、]+", fold(text)))
        tracks = tuple(int(parse_number(word, Range(1, row[0].tracks, whole=True))) for word in words)
        if len(set(tracks)) < len(tracks):
            raise Refused(say("a track is listed twice"))
        kept = [entry for entry in plan.patterns.priorities if not is_of(entry, row)]
        new = [PriorityRoutes(row[0].code, code(), row[1], tracks)] if tracks else []
        return with_patterns(plan, priorities=(*kept, *new))

    def tone(row: tuple[Place, End]) -> Tone:
        return _own(any(is_of(entry, row) for entry in draft.plan.patterns.priorities))

    fields: list[Field[tuple[Place, End]]] = [
        Field(say("Station"), 20, lambda row: place_name(row[0])),
        Field(say("Coming from"), 24, lambda row: ", ".join(map(place_name, beside[row]))),
        Field(say("Tracks there"), 6, lambda row: str(row[0].tracks)),
        Field(say("Tracks to use, best first"), 20, read, write, tone),
    ]
    rows = [(place, end) for place in railway.places.values() for end in End if place.controlled]
    return Sheet(draft, fields, lambda: [row for row in rows if row in beside])


def running_sheet(draft: Draft, code: Callable[[], str]) -> Sheet[Pair]:
    railway = draft.layout.railway

    def is_of(entry: RunningTime, pair: Pair) -> bool:
        return entry.class_code == code() and (entry.start, entry.finish) == pair

    def figure(title: Text, name: str, allowed: Range) -> Field[Pair]:
        def write(plan: Plan, pair: Pair, text: str) -> Plan:
            """A blank gives the section back to the layout."""
            present = Timing(railway, plan.patterns).running_time(code(), *pair)
            new = [replace(present, class_code=code(), **{name: int(parse_number(text, allowed))})] if text else []
            kept = (entry for entry in plan.patterns.running_times if not is_of(entry, pair))
            return with_patterns(plan, running_times=(*kept, *new))

        def tone(pair: Pair) -> Tone:
            return _own(any(is_of(entry, pair) for entry in draft.plan.patterns.running_times))

        return Field(title, 8, lambda pair: str(getattr(draft.timing.running_time(code(), *pair), name)), write, tone)

    fields: list[Field[Pair]] = [
        Field(say("From"), 18, lambda pair: place_name(railway.places[pair[0]])),
        Field(say("To"), 18, lambda pair: place_name(railway.places[pair[1]])),
        Field(say("km"), 6, lambda pair: f"{railway.between[pair].km:.1f}"),
        figure(say("At speed (s)"), "pass_s", RUNNING_S),
        figure(say("Starting adds (s)"), "start_s", EXTRA_S),
        figure(say("Stopping adds (s)"), "stop_s", EXTRA_S),
    ]
    pairs = [(section.start, section.finish) for section in railway.sections]
    return Sheet(draft, fields, lambda: [*pairs, *((finish, start) for start, finish in reversed(pairs))])
