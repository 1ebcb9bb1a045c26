"""Delays files and scenario files, and the rules for an incident, wherever it is entered."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from ctc.base.problems import Problem
from ctc.base.table_reader import Findings, Row, read_table
from ctc.base.text import DAY_S, clock
from ctc.base.values import BadValue, Codes, Range, parse_time, quote
from ctc.layout.importers.tables import place_codes
from ctc.layout.layout import Layout
from ctc.model.railway import Railway
from ctc.model.scenario import Incident, Trouble
from ctc.model.train import Train
from ctc.scenarios.targets import Kind, Targets

DELAY_COLUMNS = ("train", "station", "seconds")
SCENARIO_COLUMNS = ("trouble", "station", "target", "from", "until", "value")
DELAY_S = Range(0, DAY_S, whole=True)


@dataclass(frozen=True, slots=True)
class Needs:
    """What a trouble can befall, and its value, if it has one. With a `default`, the value may be left out."""

    kinds: tuple[Kind, ...]
    value: Range | None = None
    unit: str = ""
    default: float | None = None


NEEDS: Mapping[Trouble, Needs] = {
    Trouble.DELAY: Needs((Kind.TRAIN,), DELAY_S, "s"),
    Trouble.STALL: Needs((Kind.TRAIN,)),
    Trouble.CANCEL: Needs((Kind.TRAIN,), Range(0, 1, whole=True), default=0),
    Trouble.TRACK_CIRCUIT: Needs((Kind.CIRCUIT,)),
    Trouble.LOSS_OF_SHUNT: Needs((Kind.CIRCUIT,), Range(0, 3600), "s", default=2),
    Trouble.POINTS: Needs((Kind.POINTS,)),
    Trouble.POINTS_WEAR: Needs((Kind.POINTS,), Range(3, 1000, whole=True), "throws", default=8),
    Trouble.SIGNAL: Needs((Kind.SIGNAL,)),
    Trouble.BLOCK: Needs((Kind.TRACK, Kind.LINE), Range(0, 2880), "min", default=0),
    Trouble.SPEED: Needs((Kind.TRACK, Kind.LINE, Kind.CIRCUIT), Range(5, 500), "km/h"),
    Trouble.FLICKER: Needs((Kind.CIRCUIT,), Range(0.5, 600), "s", default=2),
    Trouble.LATE: Needs((Kind.PLACE,), Range(0.1, 900), "s"),
    Trouble.LOSE: Needs((Kind.PLACE, Kind.CIRCUIT)),
    Trouble.LINK: Needs((Kind.PLACE,)),
    Trouble.CABLE: Needs((Kind.PLACE,)),
    Trouble.PROCESSOR: Needs(()),
    Trouble.STATION: Needs((Kind.PLACE,)),
    Trouble.WIND: Needs((Kind.ANEMOMETER,), Range(0, 120), "m/s"),
    Trouble.CROSSING: Needs((Kind.CROSSING,)),
    Trouble.ELECTRIC_LOCK: Needs((Kind.ELECTRIC_LOCK,)),
    Trouble.POWER: Needs((Kind.CATENARY,)),
    Trouble.EMERGENCY: Needs((Kind.TRAIN,), Range(1, 5, whole=True), default=1),
    Trouble.INTERCOM: Needs((Kind.TRAIN,), Range(0, 12, whole=True), default=1),
    Trouble.DISPLAY: Needs((Kind.TRAIN,), Range(1, 24, whole=True), default=1),
    Trouble.RADIO: Needs((Kind.TRAIN,), Range(1, 100), default=100),
}


class _Trains:
    """Without a timetable, any number is taken."""

    def __init__(self, trains: Iterable[Train] | None) -> None:
        self._trains = None if trains is None else {train.number: train for train in trains}
        self._numbers = Codes("train", ((number, number) for number in self._trains or ()))

    def find(self, text: str) -> str:
        if self._trains is None:
            return text
        if (number := self._numbers.get(text)) is None:
            raise BadValue(f"the timetable has no train {quote(text)} on this railway")
        return number

    def check_departure(self, row: Row, number: str, place: str) -> None:
        """A train can be held up only where it stops and leaves again."""
        if self._trains is None:
            return
        *before, last = (call.place for call in self._trains[number].calls if call.stops)
        if place not in before:
            what = "ends its run" if place == last else "does not stop"
            row.complain("station", f"train {number} {what} at {quote(row['station'])}, so it cannot leave there late")

    def ambiguity(self, number: str, place: str) -> str:
        """What to tell of a delay at a place that the train leaves more than once."""
        calls = self._trains[number].calls[:-1] if self._trains else ()
        if len(stops := [call for call in calls if call.stops and call.place == place]) < 2:
            return ""
        departures = " and ".join(clock(call.departure_s or 0) for call in stops)
        starts = " or ".join(clock((call.arrival_s or 0) - 1) for call in stops)
        return (
            f"this row fits {len(stops)} calls of train {number}, which leave at {departures}, and delays each. "
            f"To choose one, give it in a scenario instead, as a delay with no station, from {starts}"
        )


def read_delays(
    path: Path, railway: Railway | None, trains: Iterable[Train] | None, warnings: list[Problem] | None = None
) -> tuple[Incident, ...]:
    """Raises `BadInput`, and adds to `warnings`. Without the railway or the trains, it checks only the rest."""
    findings, known = Findings(), _Trains(trains)
    find_place = place_codes(railway.places).find if railway else str
    first_rows: dict[tuple[str, str], int] = {}
    delays = []
    for row in read_table(path, findings, DELAY_COLUMNS) or ():
        number, place = row.parse("train", known.find), row.parse("station", find_place)
        seconds = row.figure("seconds", DELAY_S)
        if number and place:
            known.check_departure(row, number, place)
            if warnings is not None and (cause := known.ambiguity(number, place)):
                warnings.append(Problem(row.file, cause, row.number, warning=True))
            if (first := first_rows.setdefault((number, place), row.number)) != row.number:
                row.complain("station", f"row {first} already delays train {number} here")
            delays.append(Incident(Trouble.DELAY, number, value=seconds or 0.0, place=place))
    findings.raise_any()
    return tuple(delays)


def read_scenario(path: Path, layout: Layout | None, trains: Iterable[Train] | None) -> tuple[Incident, ...]:
    """Raises `BadInput`. Without the layout or the trains, it checks only what does not depend on them."""
    findings, form = Findings(), IncidentForm(layout, trains)
    rows = read_table(path, findings, SCENARIO_COLUMNS[:1], SCENARIO_COLUMNS[1:]) or ()
    incidents = [form.from_row(row) for row in rows]
    findings.raise_any()
    return tuple(incident for incident in incidents if incident)


class IncidentForm:
    """Turns what a person wrote into an incident, whether in a scenario file or at the instructor's panel."""

    def __init__(self, layout: Layout | None, trains: Iterable[Train] | None = None) -> None:
        self.targets = Targets(layout) if layout else None
        self._trains = _Trains(trains)

    def parse(
        self, trouble: str, station: str = "", target: str = "", start: str = "", until: str = "", value: str = ""
    ) -> Incident:
        """Raises `BadInput`, whose problems each have a `column` of `SCENARIO_COLUMNS` and a `cause`."""
        cells = map(str.strip, (trouble, station, target, start, until, value))
        row = Row("", 0, dict(zip(SCENARIO_COLUMNS, cells, strict=True)), Findings())
        incident = self.from_row(row)
        row.findings.raise_any()
        assert incident is not None
        return incident

    def from_row(self, row: Row) -> Incident | None:
        trouble = row.choice("trouble", Trouble)
        find_place = self.targets.places.find if self.targets else str
        place = row.parse("station", find_place) if row["station"] else None
        start_s, end_s = _period(row)
        if trouble is None:
            return None
        target = None if row["station"] and not place else self._target(row, trouble, place)
        value = _value(row, trouble)
        if trouble is Trouble.DELAY and row["until"]:
            row.complain("until", "a delay lasts for its value in seconds; leave this empty")
        if row.faulty or target is None:
            return None
        return Incident(trouble, target, start_s, end_s, value, (place or "") if trouble is Trouble.DELAY else "")

    def _target(self, row: Row, trouble: Trouble, place: str | None) -> str | None:
        kinds = NEEDS[trouble].kinds
        if place and trouble is not Trouble.DELAY and kinds in ((), (Kind.TRAIN,)):
            row.complain("station", f"{trouble} is not tied to a station; leave this empty")
        if not kinds:
            if row["target"]:
                row.complain("target", f"{trouble} has no target; leave this empty")
            return ""
        if Kind.TRAIN in kinds:
            number = row.parse("target", self._trains.find)
            if number and place:
                self._trains.check_departure(row, number, place)
            return number
        if not place and not row["target"]:
            row.complain("target", f"say which {' or '.join(kinds)}")
            return None
        try:
            return self.targets.find(kinds, place, row["target"]) if self.targets else row["target"]
        except BadValue as error:
            row.complain("target", str(error))
            return None


def _period(row: Row) -> tuple[float, float | None]:
    start_s = row.parse("from", parse_time) if row["from"] else 0
    end_s = row.parse("until", parse_time) if row["until"] else None
    if start_s is not None and end_s is not None:
        if start_s - end_s > DAY_S / 2:
            end_s += DAY_S
        if end_s <= start_s:
            row.complain("until", f"the end must be later than the start, {clock(start_s)}")
    return float(start_s or 0), None if end_s is None else float(end_s)


def _value(row: Row, trouble: Trouble) -> float:
    needs = NEEDS[trouble]
    if needs.value is None:
        if row["value"]:
            row.complain("value", f"{trouble} has no value; leave this empty")
        return 0.0
    if not row["value"]:
        if needs.default is None:
            row.complain("value", f"{trouble} needs a value in {needs.unit}: {needs.value}")
        return float(needs.default or 0)
    return row.figure("value", needs.value) or 0.0
