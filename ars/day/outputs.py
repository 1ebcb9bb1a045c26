"""The records of a simulated day, as files."""

from __future__ import annotations

import csv
import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ars.day.assembly import Movement, Occupation, SimulatedDay
from ctc.base.text import clock

FORMAT_VERSION = 1
_FORMULA_MARKS = ("=", "+", "-", "@", "\t", "\r")


def write_day(day: SimulatedDay, folder: Path) -> dict[str, Any]:
    """Write movements.csv, actuals.csv, decisions.csv and summary.json, and return the summary."""
    traffic = day.centre.traffic
    write_movements(folder / "movements.csv", day.simulator.movements())
    write_table(
        folder / "actuals.csv",
        ("train", "station", "track", "arrival", "departure"),
        (
            (
                number,
                a.place,
                a.track,
                clock(a.arrival_s),
                clock(a.arrival_s if a.departure_s is None else a.departure_s),
            )
            for number, working in traffic.workings.items()
            for a in working.actuals.values()
        ),
    )
    write_table(
        folder / "decisions.csv",
        ("time", "rule", "train", "other", "station", "taken", "gain_s", "loss_s", "text"),
        (
            (
                clock(d.time_s),
                d.rule,
                d.train,
                d.other,
                d.place,
                "yes" if d.taken else "no",
                d.gain_s,
                d.loss_s,
                str(d.text),
            )
            for d in traffic.decisions
        ),
    )
    figures = summary(day)
    (folder / "summary.json").write_text(json.dumps(figures, indent=2) + "\n", encoding="utf-8", newline="\n")
    return figures


def write_movements(path: Path, movements: Iterable[Movement]) -> None:
    write_table(
        path,
        ("train", "station", "track", "arrival", "departure", "line"),
        ((m.train, m.station, m.track, clock(m.arrival_s), clock(m.departure_s), m.line or "") for m in movements),
    )


def write_occupations(path: Path, occupations: Iterable[Occupation]) -> None:
    rows = ((o.unit, o.item, f"{o.enter_s:.2f}", "" if o.leave_s is None else f"{o.leave_s:.2f}") for o in occupations)
    write_table(path, ("unit", "item", "enter_s", "leave_s"), rows)


def summary(day: SimulatedDay) -> dict[str, Any]:
    """Lateness is taken at the platform, at every timetabled stop but the first."""
    arrivals = defaultdict(list)
    for movement in day.simulator.movements():
        arrivals[movement.train].append(movement)
    late = [
        (max(0, round(movement.arrival_s) - call.arrival_s), train.train_class.weight)
        for train in day.trains
        for call, movement in zip(train.calls[1:], arrivals[train.number][1:], strict=False)
        if call.arrival_s is not None and call.place == movement.station
    ]
    count, centre = max(1, len(late)), day.centre
    return {
        "format_version": FORMAT_VERSION,
        "policy": day.policy.value,
        "trains": len(day.trains),
        "finished": day.simulator.finished_count,
        "cancelled": len(day.simulator.cancelled),
        "arrivals": len(late),
        "within_60_s": round(sum(late_s <= 60 for late_s, _ in late) / count, 4),
        "within_300_s": round(sum(late_s <= 300 for late_s, _ in late) / count, 4),
        "worst_s": max((late_s for late_s, _ in late), default=0),
        "weighted_lateness_s": round(sum(s * w for s, w in late) / (sum(w for _, w in late) or 1), 1),
        "routes_set": centre.setter.routes_set,
        "decisions": sum(decision.taken for decision in centre.traffic.decisions),
        "alarms": sum(alarm.count for alarm in centre.traffic.alarms.all),
    }


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows([as_text(cell) for cell in row] for row in rows)


def as_text(cell: object) -> object:
    """A spreadsheet must not take a name from someone's file for a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_MARKS) else cell
