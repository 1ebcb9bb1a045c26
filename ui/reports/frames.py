"""Days' timing records as pandas tables, and the part of them that a report is about."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
import pandas as pd

from ars.observed.running import Tally
from ars.statistics.codes import OwnCode
from ars.statistics.observed import ObservedRecord
from ars.statistics.record import KNOCK_ON, PRIMARY, DayRecord, Kind, Outcome, Station
from ars.statistics.source import Day, Note, Source
from ctc.base.problems import BadInput
from ctc.base.text import Name

_STOPS = ("run", "station", "due_in_s", "due_out_s", "arrival_s", "departure_s")
_CHANGES = ("run", "station", "kind", "cause", "end_s", "seconds")
_RUNS = (
    *("run", "day", "train", "train_class", "outcome", "origin", "destination", "start_s", "missed"),
    *("final_s", "near_end_s"),
)
_INCIDENTS = ("incident", "day", "key", "cause", "culprit", "place", "time_s", "inferred")
_FAULTS = ("day", "station", "fault", "start_s", "lasted_s", "incident")
_ROUTES = ("day", "station", "hour", "automatic", "by_hand")
_NUMBERS = ("run", "day", "hour", "incident", "change", "seconds", "missed", "automatic", "by_hand")


@dataclass(frozen=True, slots=True)
class Selection:
    """Each field names a column, and has the values that are wanted in it. An empty one takes all."""

    day: tuple[int, ...] = ()
    line: tuple[str, ...] = ()
    area: tuple[str, ...] = ()
    train_class: tuple[str, ...] = ()
    station: tuple[str, ...] = ()
    train: tuple[str, ...] = ()
    hour: tuple[int, ...] = ()
    kind: tuple[str, ...] = ()
    incident: tuple[int, ...] = ()

    def wanted(self) -> dict[str, tuple[Any, ...]]:
        return {field.name: values for field in fields(self) if (values := getattr(self, field.name))}

    def narrowed(self, other: Selection) -> Selection:
        return replace(self, **other.wanted())

    def of(self, frame: pd.DataFrame) -> pd.DataFrame:
        for column, values in self.wanted().items():
            if column in frame and not (kept := frame[column].isin(values)).all():
                frame = frame[kept]
        return frame


@dataclass(frozen=True, slots=True)
class Frames:
    """A `run` is one train on one day, and `day` indexes `days`. `roots` shares each loss out among `incidents`.

    Observed running has a tally of samples for each day. `codes` are the railway's own cause codes.
    """

    railway: str
    days: Sequence[Day]
    stations: Mapping[str, Station]
    local_names: Mapping[str, str]
    notes: dict[tuple[int, str], Note]
    runs: pd.DataFrame
    stops: pd.DataFrame
    changes: pd.DataFrame
    roots: pd.DataFrame
    incidents: pd.DataFrame
    faults: pd.DataFrame
    routes: pd.DataFrame
    tallies: Sequence[Tally]
    codes: Mapping[str, OwnCode]

    @property
    def observed(self) -> bool:
        return bool(self.tallies)

    def select(self, selection: Selection) -> Frames:
        names = "stops", "changes", "roots", "faults", "routes"
        parts: dict[str, Any] = {name: selection.of(getattr(self, name)) for name in names}
        if selection.incident:
            parts["changes"] = parts["roots"]
        touched = parts["changes"]["run"]
        if not (selection.kind or selection.incident):
            touched = pd.concat([touched, parts["stops"]["run"]])
        return replace(self, runs=self.runs[self.runs["run"].isin(touched)], **parts)


def load(source: Source, days: Sequence[Day], codes: Mapping[str, OwnCode] | None = None) -> Frames:
    """A damaged day is left out, and added to the source's problems."""
    stations: dict[str, Station] = {}
    railways: dict[str, None] = {}
    local_names: dict[str, str] = {}
    notes: dict[tuple[int, str], Note] = {}
    parts: list[list[pd.DataFrame]] = []
    run = change = incident = 0
    whole: list[Day] = []
    tallies, codes = [], dict(codes or {})
    for day in days:
        try:
            record = source.record(day)
        except BadInput as bad:
            source.problems.extend(bad.problems)
            continue
        index = len(whole)
        whole.append(day)
        stations |= {station.code: station for station in record.stations}
        railways[record.railway] = None
        local_names |= record.local_names
        notes |= {(index, note.incident): note for note in source.notes(day)}
        if isinstance(record, ObservedRecord):
            tallies.append(record.tally)
            codes |= {code: OwnCode(Name("", "")) for code in record.recorded.values() if code not in codes}
        parts.append(part := _day(record, index, run, change, incident))
        run, change, incident = run + len(part[0]), change + len(part[2]), incident + len(part[4])
    if not whole:
        raise BadInput(source.problems)
    runs, stops, changes, roots, incidents, faults, routes = (
        pd.concat(part, ignore_index=True) for part in zip(*parts, strict=True)
    )
    runs = runs.astype({"train": "category", "train_class": "category"})
    _add_lateness(stops, runs, observed=bool(tallies))
    changes["change"] = changes.index
    changes["time_s"] = changes["end_s"] - changes["seconds"].where(changes["kind"] != Kind.REGAINED, 0)
    for frame, time in ((stops, "due_in_s"), (changes, "time_s"), (faults, "start_s")):
        frame["hour"] = (frame[time] // 3600).astype(int)
    for frame in (stops, changes):
        for column in ("day", "train", "train_class"):
            frame[column] = runs[column].array.take(frame["run"].to_numpy())
    for frame in (stops, changes, faults, routes):
        _locate(frame, stations)
    stops["next_station"] = stops["station"].shift(-1)
    roots = changes.take(roots["change"].to_numpy()).reset_index(drop=True).assign(**roots[["incident", "seconds"]])
    for frame in (changes, roots):
        for column, kinds in (("primary_s", PRIMARY), ("knock_on_s", KNOCK_ON), ("regained_s", (Kind.REGAINED,))):
            frame[column] = frame["seconds"].where(frame["kind"].isin(kinds), 0)
    # An incident's own train may lose more by waiting afterwards, which is knock-on delay like any other train's.
    culprits = incidents["culprit"].to_numpy()[roots["incident"].to_numpy()]
    roots["other"] = roots["train"].astype(object).to_numpy() != culprits
    incidents["size_s"] = roots.groupby("incident")["primary_s"].sum().reindex(incidents.index, fill_value=0)
    # Like the size, these are of the whole incident, whatever is selected later.
    spread = (
        roots[roots["other"]].groupby("incident").agg(all_others=("run", "nunique"), all_others_s=("seconds", "sum"))
    )
    incidents = incidents.join(spread.reindex(incidents.index, fill_value=0))
    incidents["all_s"] = roots.groupby("incident")["seconds"].sum().reindex(incidents.index, fill_value=0)
    tables = runs, stops, changes, roots, incidents, faults, routes
    return Frames(", ".join(railways), whole, stations, local_names, notes, *tables, tallies, codes)


def _add_lateness(stops: pd.DataFrame, runs: pd.DataFrame, *, observed: bool) -> None:
    """`late_s` is what punctuality counts, and `end_s` the same at a destination, where it may be `estimated`.

    `change_s` is how lateness grew from `leaves_late_s` by the time that the train left its next stop, or ended there.
    """
    run = stops["run"]
    stops["first"], stops["last"] = first, last = run != run.shift(), run != run.shift(-1)
    in_s = (stops["arrival_s"] - stops["due_in_s"]).clip(lower=0)
    out_s = (stops["departure_s"] - stops["due_out_s"]).clip(lower=0)
    stops["late_s"] = in_s.fillna(out_s.mask(first)) if observed else in_s
    # The record of a train that was cut short may end at a stop that was never its destination.
    in_full = runs["outcome"].isin([Outcome.FINISHED.value, Outcome.SEEN.value]).to_numpy()[run]
    stops["end_s"] = stops["late_s"].fillna(pd.Series(runs["near_end_s"].to_numpy()[run])).where(last & in_full)
    stops["estimated"] = stops["end_s"].notna() & stops["late_s"].isna()
    stops["leaves_late_s"] = leaves_late_s = out_s.fillna(in_s).mask(last, stops["late_s"])
    stops["change_s"] = (leaves_late_s.shift(-1) - leaves_late_s).mask(last)
    stops["allowed_s"] = stops["due_out_s"].mask(last, stops["due_in_s"]).shift(-1) - stops["due_out_s"]
    if observed:
        runs["final_s"] = runs["final_s"].where(leaves_late_s.groupby(run).count() > 0)


def _day(record: DayRecord, day: int, first_run: int, first_change: int, first_incident: int) -> list[pd.DataFrame]:
    trains = list(enumerate(record.trains, first_run))
    changes = [(run, change) for run, train in trains for change in train.changes]
    incidents = list(enumerate(record.incidents, first_incident))
    of_fault = {(each.cause.element, each.cause.since_s): index for index, each in incidents}
    observed = record if isinstance(record, ObservedRecord) else None
    near_end_s = observed.near_end_s if observed else {}
    runs = (
        (
            *(run, day, t.number, t.class_name, t.outcome.value, a.place, z.place, a.due_out_s, t.missed),
            *(t.late_s, near_end_s.get(t.number)),
        )
        for run, t in trains
        for a, z in [(t.stops[0], t.stops[-1])]
    )
    stops = ((run, s.place, s.due_in_s, s.due_out_s, s.arrival_s, s.departure_s) for run, t in trains for s in t.stops)
    roots = (
        (index, first_incident + root, seconds)
        for index, (_, change) in enumerate(changes, first_change)
        for root, seconds in change.roots
    )
    faults = (
        (day, f.place, f, f.start_s, (f.end_s or record.until_s) - f.start_s, of_fault.get((f.element, f.start_s), -1))
        for f in record.faults
    )
    origins = (
        (index, day, i.key, i.cause, i.train, i.place, i.time_s, bool(observed and i.key not in observed.recorded))
        for index, i in incidents
    )
    return [
        _frame(_RUNS, runs),
        _frame(_STOPS, stops),
        _frame(_CHANGES, ((run, c.place, c.cause.kind.value, c.cause, c.end_s, c.seconds) for run, c in changes)),
        _frame(("change", "incident", "seconds"), roots),
        _frame(_INCIDENTS, origins),
        _frame(_FAULTS, faults),
        _frame(_ROUTES, ((day, r.place, r.hour, r.automatic, r.by_hand) for r in record.routes)),
    ]


def _frame(columns: Sequence[str], rows: Iterable[tuple[Any, ...]]) -> pd.DataFrame:
    """The types are given, so that a day with no rows has the same ones as any other."""
    values = list(zip(*rows, strict=True)) or [()] * len(columns)
    types = [float if name.endswith("_s") else np.int64 if name in _NUMBERS else object for name in columns]
    return pd.DataFrame(
        {
            name: pd.Series(np.array(each, kind), dtype=kind)
            for name, each, kind in zip(columns, values, types, strict=True)
        }
    )


def _locate(frame: pd.DataFrame, stations: Mapping[str, Station]) -> None:
    """Stations keep the order of the railway's own table. A fault of the centre itself has none."""
    codes = pd.Index(stations).get_indexer(pd.Index(frame["station"]))
    frame["station"] = pd.Categorical.from_codes(codes, pd.Index(stations))
    lines = [station.line for station in stations.values()]
    areas = [station.area.english if station.area else "" for station in stations.values()]
    for column, values in (("line", lines), ("area", areas)):
        frame[column] = pd.Categorical(values, list(dict.fromkeys(values))).take(codes, allow_fill=True)
