"""The reports' words for causes, codes and incidents."""

from __future__ import annotations

from collections.abc import Iterator
from math import isnan
from typing import Any

from ars.observed.samples import LeftOut
from ars.statistics.codes import unmarked
from ars.statistics.record import Cause, Kind, Outcome
from ars.statistics.source import Code, Note
from ctc.base.text import say
from ui.language.words import local_names, render, sentence, tr
from ui.reports.content import Table, Unit
from ui.reports.frames import Frames, Selection

KINDS = {
    Kind.LATE_START: say("Late start"),
    Kind.LONG_DWELL: say("Long dwell"),
    Kind.SLOW_RUN: say("Slow run"),
    Kind.EQUIPMENT: say("Equipment failure"),
    Kind.HELD: say("Held by the dispatcher"),
    Kind.WAITED: say("Waited for a train"),
    Kind.DIVERTED: say("Took a slower track"),
    Kind.LATE_STOCK: say("Incoming train late"),
    Kind.BLOCK: say("Waited for a block"),
    Kind.REGAINED: say("Time regained"),
    Kind.ALREADY_LATE: say("Late when first seen"),
    Kind.LOST_ON_THE_WAY: say("Lost on the way"),
}
CODES = {
    Code.NONE: say("No cause code"),
    Code.ROLLING_STOCK: say("Rolling stock"),
    Code.CREW: say("Crew"),
    Code.PASSENGERS: say("Passengers"),
    Code.SIGNALLING: say("Signalling equipment"),
    Code.TRACK: say("Permanent way"),
    Code.POWER: say("Power supply"),
    Code.WORKS: say("Engineering works"),
    Code.DISPATCHING: say("Dispatching"),
    Code.TIMETABLE: say("Timetable planning"),
    Code.WEATHER: say("Weather or earthquake"),
    Code.EXTERNAL: say("Outside cause"),
    Code.OTHER: say("Other cause"),
}
OUTCOMES = {
    Outcome.DUE: say("Not yet started"),
    Outcome.RUNNING: say("Still running"),
    Outcome.FINISHED: say("Ran in full"),
    Outcome.CUT_SHORT: say("Partly cancelled"),
    Outcome.CANCELLED: say("Wholly cancelled"),
    Outcome.SEEN: say("Seen running"),
    Outcome.NOT_SEEN: say("Not in the records"),
}
LEFT_OUT = {
    LeftOut.REPEATED: say("Repeated"),
    LeftOut.SUPERSEDED: say("Replaced by a later one at the same place"),
    LeftOut.BEFORE_START: say("From before the train was due to start"),
    LeftOut.FORECAST: say("Only a forecast"),
    LeftOut.BLANK: say("With no time or lateness"),
    LeftOut.ELSEWHERE: say("Beyond this railway"),
    LeftOut.MISTIMED: say("Stale, or hours from the timetable"),
    LeftOut.OFF_ROUTE: say("Off the train's route"),
    LeftOut.UNKNOWN_TRAIN: say("Of a train that the timetable lacks"),
    LeftOut.UNKNOWN_STATION: say("At an unknown station"),
}


def minutes(seconds: float) -> str:
    return f"{seconds / 60:,.0f}" if seconds >= 57 or not seconds else f"{seconds / 60:.1f}"


def in_minutes(seconds: float) -> str:
    return tr("{minutes} min").format(minutes=minutes(seconds))


def threshold(seconds: int) -> str:
    return tr("Within {minutes} min").format(minutes=f"{seconds / 60:.3g}")


def limit(seconds: int) -> str:
    return tr("{minutes} min").format(minutes=f"{seconds / 60:.3g}")


def short_day(day: str) -> str:
    """A day's name without its year."""
    return day[5:] if day[:4].isdigit() and day[4:5] == "-" else day


def share(figure: float) -> str:
    return "—" if isnan(figure) else Unit.SHARE.words(figure)


def inferred(words: str, marked: bool = True) -> str:
    return tr("{cause} (inferred)").format(cause=words) if marked else words


def cause(why: Cause) -> str:
    if why.text:
        return sentence(why.text)
    if why.other:
        named = {
            Kind.WAITED: tr("Waited for {train}"),
            Kind.DIVERTED: tr("Took a slower track for {train}"),
            Kind.LATE_STOCK: tr("Formed from {train}, which was late"),
        }
        return named.get(why.kind, "{train}").format(train=why.other)
    return render(KINDS[why.kind])


class Names:
    """Puts the keys of some frames into words."""

    def __init__(self, frames: Frames) -> None:
        local, stations = local_names(), frames.stations.values()
        self._frames = frames
        self._stations = {each.code: (local and each.name.local) or each.name.english for each in stations}
        self._areas = {s.area.english: (local and s.area.local) or s.area.english for s in stations if s.area}

    def station(self, code: str) -> str:
        return self._stations.get(code, "")

    def of(self, column: str, value: Any) -> str:
        match column:
            case "day":
                return self._frames.days[int(value)].name
            case "station":
                return self.station(value)
            case "area":
                return self._areas.get(value, "—")
            case "line" | "train_class" if local_names():
                return self._frames.local_names.get(value, value) or "—"
            case "hour":
                return f"{value:02}:00–{value + 1:02}:00"
            case "kind":
                return render(KINDS[value])
            case "incident":
                return self.incident(self._frames.incidents.iloc[value]) if value >= 0 else tr("Trains delayed")
        return str(value) or "—"

    def period(self) -> str:
        """The days that the frames still have trains of."""
        days = self._frames.runs["day"]
        ends = (days.min(), days.max()) if len(days) else (0, len(self._frames.days) - 1)
        return " – ".join(dict.fromkeys(self.of("day", day) for day in ends))

    def leg(self, row: Any) -> str:
        return f"{self.station(row.station)} → {self.station(row.next_station)}"

    def cause(self, why: Cause) -> str:
        return inferred(cause(why), self._frames.observed and why.kind is not Kind.REGAINED)

    def own_code(self, code: str) -> str:
        name = self._frames.codes[code].name
        return f"{code} {(local_names() and name.local) or name.english}".strip()

    def code(self, note: Note | None) -> str:
        """The railway's own code if the note has one, or else the general one."""
        if note and (own := unmarked(note.text, self._frames.codes)[0]):
            return self.own_code(own)
        return render(CODES[note.code]) if note and note.code else ""

    def remark(self, note: Note | None) -> str:
        return unmarked(note.text, self._frames.codes)[1] if note else ""

    def incident(self, row: Any, *, marked: bool = True) -> str:
        if row.cause.text:
            return sentence(row.cause.text)
        match row.cause.kind:
            case Kind.LATE_START:
                words = tr("Late start of {train} at {place}")
            case Kind.LONG_DWELL:
                words = tr("Long dwell of {train} at {place}")
            case Kind.SLOW_RUN:
                words = tr("Slow run of {train} after {place}")
            case Kind.HELD:
                words = tr("Hold on {train} at {place}")
            case Kind.ALREADY_LATE:
                words = tr("{train} already late at {place}")
            case Kind.LOST_ON_THE_WAY:
                words = tr("Time lost by {train} after {place}")
            case _ if row.cause.other:
                words = tr("Conflict of {train} with {other} at {place}")
            case _:
                words = tr("Signal check of {train} at {place}")
        words = words.format(train=row.culprit, place=self.station(row.place), other=row.cause.other)
        return inferred(words, marked and row.inferred)

    def cost(self, row: Any) -> str:
        """What an incident did to other trains, in a sentence that a filter does not change."""
        if self._frames.observed:  # Who waited for whom is inferred, even where the railway has given the cause.
            one = many = tr("{incident}: {size}. Inferred knock-on to other trains ({count}): {lost}.")
            many = many if row.all_others else tr("{incident}: {size}. No knock-on to other trains is inferred.")
        elif not row.culprit:
            one, many = tr("{incident}: 1 train lost {lost}."), tr("{incident}: {count} trains lost {lost}.")
        elif row.all_others:
            one = tr("{incident} ({size}) cost 1 other train {lost}.")
            many = tr("{incident} ({size}) cost {count} other trains {lost}.")
        else:
            one = many = tr("{incident} ({size}) delayed no other train.")
        return (one if row.all_others == 1 else many).format(
            incident=self.incident(row),
            size=in_minutes(row.size_s or row.all_s - row.all_others_s),
            count=int(row.all_others),
            lost=in_minutes(row.all_others_s),
        )

    def selection(self, selection: Selection) -> Iterator[str]:
        for column, values in selection.wanted().items():
            words = [self.of(column, value) for value in values]
            yield f"{words[0]} – {words[-1]}" if column == "day" and len(words) > 1 else ", ".join(words)


def left_out(table: Table, shown: int) -> str:
    """What is said under a table that is not shown whole."""
    if table.frame.empty:
        return tr("Nothing to report.")
    if shown >= len(table.frame):
        return ""
    words = tr("Rows shown: {shown} of {count}. For all of them, write an Excel or CSV file with --table {name}.")
    return words.format(shown=f"{shown:,}", count=f"{len(table.frame):,}", name=table.name)
