"""What every format holds, trains as lists of stops, and the one way in which those are put on a railway."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from ctc.base.problems import BadInput, Problem
from ctc.base.table_reader import Findings
from ctc.base.text import DAY_S, Text, clock, say
from ctc.base.values import BadValue, Codes, fold, quote
from ctc.layout.importers.tables import place_codes
from ctc.model.railway import PlaceKind, Railway
from ctc.model.train import Appearance, Call, Train
from timetable import edits
from timetable.diagrams import Ends, Link, Workings, faults, fit, linked, respelt
from timetable.document import MOST_TRAINS, Patterns, Plan, Service
from timetable.formats.interchanges import Interchanges
from timetable.formats.unknown_stations import Beyond, UnknownStations
from timetable.formats.wording import listed
from timetable.paths import NoPath, Paths
from timetable.publisher import Publisher
from timetable.timing import Timing

MOST_STOPS = 1_000
MOST_CLASS_LETTERS = 40
LATEST_S = 3 * DAY_S

# `Line` 2 is by way of the Coast line, which means keeping off the line that runs parallel to it.
AVOIDED_LINE = {"2": "Taichung"}


class Stop(Struct, frozen=True, gc=False):
    """`station` is a code, which may be an alias or lie beyond the railway. Times count on past midnight.

    Where the train `passes`, which is never at its first or last, the two times are equal.
    """

    station: str
    arrival_s: int
    departure_s: int
    track: int = 0
    passes: bool = False


class Entry(Struct, frozen=True):
    """A train as a file has it. `row` and `sheet` say where it begins, in a file that has rows.

    `next_train` is as it was written, and may name a train that is not there or that the set cannot form.
    """

    number: str
    class_code: str
    stops: tuple[Stop, ...]
    line: str = ""
    note: str = ""
    freight: bool = False
    row: int | None = None
    sheet: str = ""
    next_train: str = ""
    turnaround_s: int | None = None
    appearance: Appearance | None = None


@dataclass(frozen=True, slots=True)
class Imported:
    """What was read from a file and what was not. With any mistake there are no `trains` at all.

    `trains` are the entries that have two stops or more on the railway, cut to the first and last of those.
    `full_codes` are the station codes that the file writes with a leading zero which the railway lacks.
    `ends` has where each of the `trains` really starts and finishes, before it was cut.
    """

    railway: Railway | None
    form: Text
    entries: tuple[Entry, ...]
    trains: tuple[Train, ...]
    problems: tuple[Problem, ...]
    full_codes: tuple[str, ...] = ()
    publisher: Publisher = field(default_factory=Publisher)
    beyond: Beyond = field(default_factory=Beyond)
    ends: dict[str, Ends] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        return all(problem.warning for problem in self.problems)

    @property
    def warnings(self) -> tuple[Problem, ...]:
        return tuple(problem for problem in self.problems if problem.warning)

    def accepted(self) -> Imported:
        if not self.ok:
            raise BadInput(problem for problem in self.problems if not problem.warning)
        return self

    def plan(self, name: str = "") -> Plan:
        """Raises `BadInput`. The passing times are only spread between the stops."""
        self.accepted()
        assert self.railway is not None
        timing = Timing(self.railway, Patterns())
        entries = {entry.number: entry for entry in self.entries}
        services = (
            replace(
                timing.service(train),
                class_code=entry.class_code or train.train_class.code,
                line=entry.line,
                note=entry.note,
            )
            for train in self.trains
            for entry in [entries[train.number]]
        )
        links = (Link(train.number, train.next_train, train.turnaround_s) for train in self.trains if train.next_train)
        return edits.with_links(edits.add(Plan(name, publisher=self.publisher), services), links)


class Timeline:
    """One train's times in turn. A time that falls back by more than half a day has wrapped at midnight."""

    def __init__(self) -> None:
        self._last_s = self._left_s = 0

    def next(self, arrival_s: int, departure_s: int, *, strict: bool = True) -> tuple[int, int]:
        """Only the stops that are `strict` have to be in order."""
        arrival_s, departure_s = self._after(arrival_s), self._after(departure_s)
        if strict:
            left_s, self._left_s = self._left_s, departure_s
            if arrival_s < left_s:
                raise BadValue(
                    f"it arrives at {clock(arrival_s)}, before it leaves the previous stop at {clock(left_s)}"
                )
            if departure_s < arrival_s:
                raise BadValue(f"it leaves at {clock(departure_s)}, before it arrives at {clock(arrival_s)}")
            if departure_s > LATEST_S:
                raise BadValue(f"it is still running at {clock(departure_s)}, and the limit is {clock(LATEST_S)}")
        return arrival_s, departure_s

    def _after(self, time_s: int) -> int:
        while self._last_s - time_s > DAY_S // 2:
            time_s += DAY_S
        self._last_s = time_s
        return time_s


class Reading:
    """Takes a file's trains from its reader. Without a railway, it finds only the mistakes that need none.

    A reader may skip the trains that are not on the railway, unless the `whole` file is wanted. With `paths` off, the
    stations are matched and no train is put on the railway. `workings` take the place of the file's own links. The
    links of a `whole` file stay with its entries, whether or not this railway could work them. If `routes` are named,
    only their trains are read from a GTFS feed.
    """

    def __init__(
        self,
        file: str,
        railway: Railway | None,
        *,
        whole: bool = False,
        paths: bool = True,
        workings: Workings | None = None,
        routes: Sequence[str] = (),
    ) -> None:
        self.file, self.railway, self.whole, self.routes = file, railway, whole, routes
        self._interchanges = Interchanges(railway)
        self._workings, self._ends = workings, dict[str, Ends]()
        self.form = say("a timetable")
        self.publisher, self.unknown = Publisher(), UnknownStations(railway)
        self.place = cache(self._find_place)
        self._findings, self._warnings = Findings(), list[Problem]()
        self._entries: dict[str, Entry] = {}
        self._trains: list[Train] = []
        self._full_codes: dict[str, None] = {}
        self._paths = Paths(railway) if railway and paths else None
        self._codes = place_codes(railway.places if railway else {}, names=False)
        self._classes = Codes("class", ((code, code) for code in (railway.classes if railway else ())))
        classes, local = (list(railway.classes.values()), railway.local_names) if railway else ([], {})
        self._class_names = {fold(n): c.code for c in reversed(classes) for n in (local.get(c.name), c.name) if n}

    @property
    def stations(self) -> set[str]:
        """The codes of all that has been taken."""
        return {stop.station for entry in self._entries.values() for stop in entry.stops}

    @property
    def mistakes(self) -> int:
        return len(self._findings.problems)

    def of(self, read: Callable[[Reading], object]) -> Imported:
        try:
            read(self)
            self._link()
            if self.railway and self._paths and not self._trains and not self.mistakes:
                self.complain(f"no train has two stops on the railway {self.railway.name!r}")
            errors = self._findings.problems
        except BadInput as bad:
            errors = list(dict.fromkeys((*self._findings.problems, *bad.problems)))
        if cause := self.unknown.outdated():  # Whatever else was found follows from this.
            errors, warnings = [Problem(self.file, cause)], []
        else:
            unknown = (Problem(self.file, cause, warning=True) for cause in self.unknown.warnings(kept=self.whole))
            warnings = [*unknown, *self._warnings]
        return Imported(
            self.railway,
            self.form,
            tuple(self._entries.values()),
            () if errors else tuple(self._trains),
            (*errors, *warnings),
            tuple(self._full_codes),
            self.publisher,
            self.unknown.beyond(),
            self._ends,
        )

    def _link(self) -> None:
        workings = self._workings or Workings(self.file, links_in(self._entries.values()))
        links = list(respelt(workings.links, self._entries))
        for link, cause in faults(links):
            self._findings.add(
                Problem(f"{workings.file} [{link.sheet}]" if link.sheet else workings.file, cause, link.row)
            )
        if self._workings:
            self._entries = {entry.number: entry for entry in with_links(self._entries.values(), links)}
        if self.mistakes:
            return
        if self.whole:
            if lost := [link.train for link in links if link.train not in self._entries]:
                cause = f"the links from these trains are left out, since the timetable lacks them: {listed(lost)}"
                self._warnings.append(Problem(workings.file, cause, warning=True))
        elif self.railway and self._paths:
            links, warnings = fit(workings, self._ends, self.railway)
            self._trains = list(linked(self._trains, links))
            self._warnings[:0] = warnings

    def complain(
        self,
        cause: str,
        row: int | None = None,
        column: str | None = None,
        *,
        where: str | None = None,
        sheet: str = "",
    ) -> None:
        self._findings.add(Problem(self._file(sheet), cause, row, column, where))

    def warn(self, cause: str, row: int | None = None, *, where: str | None = None, sheet: str = "") -> None:
        self._warnings.append(Problem(self._file(sheet), cause, row, None, where, warning=True))

    def _file(self, sheet: str) -> str:
        return f"{self.file} [{sheet}]" if sheet else self.file

    def _find_place(self, code: str) -> str | None:
        if self.railway is None:
            return code
        place = self._codes.get(code)
        if place and place != code and place == code.lstrip("0"):
            self._full_codes[code] = None
        return place

    def find_class(self, text: str) -> str | None:
        """By its code or either name."""
        with suppress(BadValue):
            return self._classes.get(text) or self._class_names.get(fold(text))
        return None

    def calls_at(self, number: str, codes: Sequence[str]) -> bool:
        """A reader tells this of every train, and need read on only if the answer is that the train is wanted."""
        return self.unknown.note(number, codes, list(map(self.place, codes))) or self.whole

    def take(self, entry: Entry) -> None:
        where = f"train {entry.number}"
        if len(self._entries) >= MOST_TRAINS:
            raise BadInput([Problem(self.file, f"the timetable has more than the limit of {MOST_TRAINS:,} trains")])
        try:
            if len(entry.stops) > MOST_STOPS:
                raise BadValue(f"it has more than the limit of {MOST_STOPS:,} stops")
            for noun, code in (("class", entry.class_code), ("line", entry.line)):
                if len(code) > MOST_CLASS_LETTERS or not code.isprintable():
                    raise BadValue(f"{quote(code)} is not a {noun} of up to {MOST_CLASS_LETTERS} characters")
            if (note := one_line(entry.note)) != entry.note:
                entry = replace(entry, note=note)
            if (first := self._entries.setdefault(entry.number, entry)) is not entry:
                other = (
                    f"the one that begins in row {first.row}"
                    if first.row and first.row != entry.row
                    else "an earlier one"
                )
                raise BadValue(f"this train and {other} both have this number")
            places = self._interchanges.on_one_line([self.place(stop.station) for stop in entry.stops])
            stops = self._calls(entry, places)
            if len(stops) >= 2 and self.railway and self._paths:
                train_class = self.railway.train_class(self._classes.get(entry.class_code) or "")
                avoid_line = AVOIDED_LINE.get(entry.line, "")
                train = self._paths.train(entry.number, train_class, stops, avoid_line)
                self._trains.append(replace(train, freight=entry.freight, appearance=entry.appearance))
                start, end = entry.stops[0], entry.stops[-1]
                origin, destination = places[0] or start.station, places[-1] or end.station
                self._ends[entry.number] = Ends(origin, start.departure_s, destination, end.arrival_s)
                for cause in _too_fast(self.railway, self._paths, train):
                    self.warn(cause, entry.row, where=where, sheet=entry.sheet)
        except (BadValue, NoPath) as error:
            self.complain(str(error), entry.row, where=where, sheet=entry.sheet)

    def _calls(self, entry: Entry, places: Sequence[str | None]) -> list[Call]:
        """From its first stop on the railway to its last. A pass says which way it goes, and the ARS finds when."""
        calls: list[Call] = []
        for stop, place in zip(entry.stops, places, strict=True):
            if not place:
                continue
            if not stop.passes:
                if calls and calls[-1].place == place and not calls[-1].stops:
                    calls.pop()
                calls.append(Call(place, stop.arrival_s, stop.departure_s, stop.track))
            elif calls and calls[-1].place != place:
                calls.append(Call(place, track=stop.track))
        while calls and not calls[-1].stops:
            calls.pop()
        return calls


def _too_fast(railway: Railway, paths: Paths, train: Train) -> Iterator[str]:
    calls, way = train.calls, tuple(call.place for call in train.calls)
    for here, there in pairwise(at for at, call in enumerate(calls) if call.arrival_s is not None):
        if any(railway.places[way[at]].kind is PlaceKind.BOUNDARY for at in (here, there)):
            continue
        least_s = int(paths.least_running_s(train.train_class, way[here : there + 1]))
        allowed_s = (calls[there].arrival_s or 0) - (calls[here].departure_s or 0)
        if allowed_s < least_s:
            start, finish = railway.places[way[here]].name, railway.places[way[there]].name
            yield f"it has {allowed_s} s from {start} to {finish} and needs {least_s} s, so it will run late"


def links_in(entries: Iterable[Entry]) -> tuple[Link, ...]:
    return tuple(Link(e.number, e.next_train, e.turnaround_s, e.row, e.sheet) for e in entries if e.next_train)


def with_links(entries: Iterable[Entry], links: Iterable[Link]) -> list[Entry]:
    """With these links, and no others."""
    of, none = {link.train: link for link in links}, Link("", "")
    return [
        replace(entry, next_train=link.next_train, turnaround_s=link.turnaround_s)
        for entry in entries
        for link in [of.get(entry.number, none)]
    ]


def link_cells(entries: Sequence[Entry]) -> dict[str, list[str]]:
    """By heading, a cell for each train. A heading that no train needs is left out."""
    cells = {
        "next": [entry.next_train for entry in entries],
        "turnaround": ["" if entry.turnaround_s is None else str(entry.turnaround_s) for entry in entries],
    }
    return {heading: each for heading, each in cells.items() if any(each)}


def entries_of(plan: Plan, railway: Railway) -> tuple[list[Entry], list[str]]:
    """A plan's trains as files hold them, with passes only where their stops do not tell which way they go.

    With them come the numbers of any that take a section which is not even the shortest way between its own ends.
    """
    paths, entries, astray = Paths(railway), [], []
    for train in plan.trains:
        line = next((line for line in (train.line, "0", *AVOIDED_LINE) if not _detours(line, train, paths)), train.line)
        detours, way = _detours(line, train, paths), train.way
        if any(len(paths.between(way[at - 1], way[at], AVOIDED_LINE.get(line, ""))) > 2 for at in detours):
            astray.append(train.number)
        stops = tuple(
            Stop(v.place, v.arrival_s if v.stops else v.departure_s, v.departure_s, v.track * v.pinned, not v.stops)
            for at, v in enumerate(train.visits)
            if v.stops or at in detours
        )
        entries.append(Entry(train.number, train.class_code, _in_order(stops), line, train.note, train.freight))
    return entries, astray


def _detours(line: str, train: Service, paths: Paths) -> set[int]:
    """The visits on each run from stop to stop that is not by the shortest way."""
    way, found = train.way, set[int]()
    for a, b in pairwise(at for at, visit in enumerate(train.visits) if visit.stops):
        with suppress(NoPath):
            if paths.between(way[a], way[b], AVOIDED_LINE.get(line, "")) != way[a : b + 1]:
                found.update(range(a + 1, b + 1))
    return found


def _in_order(stops: Sequence[Stop]) -> tuple[Stop, ...]:
    """A train that is planned to run late may pass a place after it is due at its next stop, which no file allows."""
    found = list(stops)
    for at in reversed(range(len(found) - 1)):
        if found[at].passes and found[at].departure_s > (due_s := found[at + 1].arrival_s):
            found[at] = replace(found[at], arrival_s=due_s, departure_s=due_s)
    return tuple(found)


def one_line(note: str) -> str:
    """Text as every format can keep it: printable, with single spaces."""
    words = ("".join(filter(str.isprintable, word)) for word in note.split())
    return " ".join(filter(None, words))
