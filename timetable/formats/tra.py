"""Taiwan Railway's daily timetable, in the JSON of its open data."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from ctc.problems import Problem
from ctc.railway import ANY_CLASS, Railway
from ctc.tables.files import MEGABYTE, read_text, refuse
from ctc.tables.railway import place_codes
from ctc.tables.reader import Findings
from ctc.tables.values import BadValue, Codes, parse_time, quote
from ctc.text import DAY_S, clock
from ctc.train import Call, Train
from timetable.paths import NoPath, Paths

MOST_BYTES = 40 * MEGABYTE
MOST_CONTAINERS = 500_000
MOST_TRAINS = 10_000
MOST_STOPS = 1_000
MOST_NUMBER_LETTERS = 16
LATEST_S = 3 * DAY_S

# `Line` 2 is by way of the Coast line, which means keeping off the line that runs parallel to it.
_AVOIDED_LINE = {"2": "Taichung"}
_TIME_KEYS = (("ARRTime", "ArrTime"), ("DEPTime", "DepTime"))


@dataclass(frozen=True, slots=True)
class Timetable:
    """`full_codes` are the station codes that the file writes with a leading zero which the railway lacks."""

    trains: tuple[Train, ...]
    warnings: tuple[Problem, ...] = ()
    full_codes: tuple[str, ...] = ()


def read_tra(path: Path, railway: Railway) -> Timetable:
    """The trains with two stops or more on the railway, cut to the first and last of those. Raises `BadInput`."""
    day = _Day(path, railway)
    day.read()
    if not day.trains:
        raise refuse(path, f"no train has two stops on the railway {quote(railway.name)}")
    return Timetable(tuple(day.trains), tuple(day.warnings), tuple(day.full_codes))


def check_tra_form(path: Path) -> None:
    """Raises `BadInput` with the mistakes that can be found without a railway."""
    _Form(path).read()


def format_tra(trains: Iterable[Train]) -> str:
    """The trains as a daily timetable, one to a line. They take the shortest way between their stops."""
    entries = (
        {
            "Train": train.number,
            "CarClass": train.train_class.code,
            "Line": "0",
            "TimeInfos": [
                {"Station": c.place, "ARRTime": clock(c.arrival_s % DAY_S), "DEPTime": clock(c.departure_s % DAY_S)}
                for c in train.calls
                if c.arrival_s is not None and c.departure_s is not None
            ],
        }
        for train in trains
    )
    return '{"TrainInfos":[\n' + ",\n".join(json.dumps(entry, separators=(",", ":")) for entry in entries) + "\n]}\n"


def _entries(path: Path) -> list[Any]:
    text = read_text(path, MOST_BYTES, guess=True)
    if text.count("{") + text.count("[") > MOST_CONTAINERS:
        raise refuse(path, f"the file has more than the limit of {MOST_CONTAINERS:,} objects and lists")
    try:
        # Numbers stay as text, so that 306 and "306" are the same train.
        document = json.loads(text, parse_int=str, parse_float=str, parse_constant=str, strict=False)
    except json.JSONDecodeError as error:
        cut_short = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file ends too soon" if cut_short else error.msg.removesuffix(" at").lower()
        raise refuse(path, f"this is not valid JSON at line {error.lineno}, character {error.colno}: {cause}") from None
    except RecursionError:
        raise refuse(path, "the JSON is nested far deeper than a timetable is") from None
    entries = document.get("TrainInfos") if isinstance(document, dict) else None
    if not isinstance(entries, list):
        raise refuse(path, "this is not a TRA daily timetable: it has no list called TrainInfos")
    if len(entries) > MOST_TRAINS:
        raise refuse(path, f"the timetable has more than the limit of {MOST_TRAINS:,} trains")
    return entries


def _field(record: dict[str, Any], *keys: str, default: str | None = None) -> str:
    """The text under whichever spelling of its key the record uses."""
    for key in keys:
        value = record.get(key)
        if isinstance(value, str):
            if value := value.strip():
                return value
        elif value is not None:
            raise BadValue(f"{key} must be text, not {quote(json.dumps(value))}")
    if default is None:
        raise BadValue(f"{keys[0]} is missing or empty")
    return default


def _stop_records(entry: dict[str, Any]) -> list[dict[str, Any]]:
    """Older files hold an object in place of the list: a lone stop, a wrapped list, or stops under their own keys."""
    stops = entry.get("TimeInfos")
    if isinstance(stops, dict):
        values = list(stops.values())
        if "Station" in stops:
            stops = [stops]
        elif len(values) == 1 and isinstance(values[0], list):
            stops = values[0]
        elif all(isinstance(stop, dict) for stop in values):
            stops = [{"Station": key, **stop} for key, stop in stops.items()]
            orders = [_field(stop, "Order", default="") for stop in stops]
            if all(order.isdecimal() and len(order) < 9 for order in orders):
                stops.sort(key=lambda stop: int(stop["Order"]))
    if not isinstance(stops, list) or not all(isinstance(stop, dict) for stop in stops):
        raise BadValue("TimeInfos must be a list of stops")
    if len(stops) > MOST_STOPS:
        raise BadValue(f"it has more than the limit of {MOST_STOPS:,} stops")
    return stops


class _Form:
    """Reads each train's number and stops."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.findings = Findings()
        self._positions: dict[str, int] = {}
        self._place, self._time = cache(self.find_place), cache(parse_time)

    def find_place(self, code: str) -> str | None:
        return code

    def take(self, number: str, entry: dict[str, Any], stops: list[Call]) -> None:
        """Each train that has two stops or more comes here."""

    def read(self) -> None:
        for position, entry in enumerate(_entries(self.path), 1):
            where = f"entry {position} of TrainInfos"
            try:
                if not isinstance(entry, dict):
                    raise BadValue("a train must be an object")
                number = _field(entry, "Train")
                if len(number) > MOST_NUMBER_LETTERS or not number.isprintable():
                    raise BadValue(f"{quote(number)} is not a train number of up to {MOST_NUMBER_LETTERS} characters")
                where = f"train {number}"
                stops = self._stops(where, _stop_records(entry))
                if len(stops) >= 2:
                    if (first := self._positions.setdefault(number, position)) != position:
                        raise BadValue(f"entries {first} and {position} of TrainInfos both have this number")
                    self.take(number, entry, stops)
            except (BadValue, NoPath) as error:
                self.findings.add(Problem(str(self.path), str(error), where=where))
        self.findings.raise_any()

    def _stops(self, where: str, records: list[dict[str, Any]]) -> list[Call]:
        """The stops on this railway. Those off it still count, to tell on which side of midnight the rest fall."""

        def complain(index: int, error: BadValue) -> None:
            station = records[index].get("Station")
            at = f" at {quote(station)}" if station and isinstance(station, str) else ""
            self.findings.add(Problem(str(self.path), str(error), where=f"{where}, stop {index + 1}{at}"))

        places = []
        for index, record in enumerate(records):
            try:
                places.append(self._place(_field(record, "Station")))
            except BadValue as error:
                complain(index, error)
                places.append(None)
        if len(places) - places.count(None) < 2:
            return []
        stops: list[Call] = []
        last_s, known = 0, len(self.findings.problems)
        for index, (place, record) in enumerate(zip(places, records, strict=True)):
            try:
                arrival_s = _after(last_s, self._time(_field(record, *_TIME_KEYS[0])))
                last_s = _after(arrival_s, self._time(_field(record, *_TIME_KEYS[1])))
                if place is not None:
                    stops.append(Call(place, arrival_s, last_s))
                    _check_order(stops[-2].departure_s or 0 if len(stops) > 1 else 0, arrival_s, last_s)
            except BadValue as error:
                complain(index, error)
        return stops if len(self.findings.problems) == known else []


class _Day(_Form):
    """Puts the trains on a railway."""

    def __init__(self, path: Path, railway: Railway) -> None:
        super().__init__(path)
        self.railway = railway
        self.trains: list[Train] = []
        self.warnings: list[Problem] = []
        self.full_codes: dict[str, None] = {}
        self._paths = Paths(railway)
        self._codes = place_codes(railway.places, names=False)
        self._classes = Codes("class", ((code, code) for code in railway.classes))

    def find_place(self, code: str) -> str | None:
        place = self._codes.get(code)
        if place and place != code and place == code.lstrip("0"):
            self.full_codes[code] = None
        return place

    def take(self, number: str, entry: dict[str, Any], stops: list[Call]) -> None:
        train_class = self.railway.classes[self._classes.get(_field(entry, "CarClass", default="")) or ANY_CLASS]
        avoid_line = _AVOIDED_LINE.get(_field(entry, "Line", default=""), "")
        train = self._paths.train(number, train_class, stops, avoid_line)
        self.trains.append(train)
        for cause in self._too_fast(train, stops, avoid_line):
            self.warnings.append(Problem(str(self.path), cause, where=f"train {number}", warning=True))

    def _too_fast(self, train: Train, stops: list[Call], avoid_line: str) -> Iterator[str]:
        for here, there in pairwise(stops):
            way = self._paths.between(here.place, there.place, avoid_line)
            least_s = int(self._paths.least_running_s(train.train_class, way))
            allowed_s = (there.arrival_s or 0) - (here.departure_s or 0)
            if allowed_s < least_s:
                start, finish = self.railway.places[here.place].name, self.railway.places[there.place].name
                yield f"it has {allowed_s} s from {start} to {finish} and needs {least_s} s, so it will run late"


def _after(last_s: int, time_s: int) -> int:
    """A time that falls back by more than half a day has wrapped at midnight."""
    while last_s - time_s > DAY_S // 2:
        time_s += DAY_S
    return time_s


def _check_order(left_s: int, arrival_s: int, departure_s: int) -> None:
    if arrival_s < left_s:
        raise BadValue(f"it arrives at {clock(arrival_s)}, before it leaves the previous stop at {clock(left_s)}")
    if departure_s < arrival_s:
        raise BadValue(f"it leaves at {clock(departure_s)}, before it arrives at {clock(arrival_s)}")
    if departure_s > LATEST_S:
        raise BadValue(f"it is still running at {clock(departure_s)}, and the limit is {clock(LATEST_S)}")
