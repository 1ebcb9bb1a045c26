"""The sentences on a report's first page."""

from __future__ import annotations

from collections.abc import Iterator
from math import isnan
from typing import Any

from ars.statistics.record import Outcome
from ui.language.words import tr
from ui.reports import figures, terms
from ui.reports.tables import Tables
from ui.reports.terms import in_minutes

MOST_STORIES = 2
MOST_NOTE_LETTERS = 120
MOST_TRAINS = 3


def story(tables: Tables) -> Iterator[str]:
    for part in (_at_the_destination, _at_all_stops, _costliest, _worst_place, _recurring, _cancelled_and_failed):
        yield from part(tables)


def _joined(*sentences: str) -> str:
    return "".join(each if each.endswith("。") else f"{each} " for each in sentences).strip()


def _count(tables: Tables, *outcomes: Outcome) -> int:
    return int(tables.frames.runs["outcome"].isin([each.value for each in outcomes]).sum())


def _at_the_destination(tables: Tables) -> Iterator[str]:
    share, target, limit_s = tables.totals["at_end"], tables.target, tables.thresholds_s[-1]
    if isnan(share):
        return
    words = tr("At their destination, {share} of trains were at most {limit} late.")
    said = [words.format(share=terms.share(share), limit=terms.limit(limit_s))]
    if tables.totals["estimated"]:
        words = tr("For {share} of them, that is estimated from a place shortly before it.")
        said.append(words.format(share=terms.share(tables.totals["estimated"] / tables.totals["ended"])))
    if target is not None:
        words = tr("The target of {share} was met.") if share >= target else tr("The target of {share} was missed.")
        said.append(words.format(share=terms.share(target)))
        if len(days := tables.ends[figures.within(limit_s)].dropna()) > 1:
            said.append(
                tr("Days that met it: {met} of {days}.").format(met=int((days >= target).sum()), days=len(days))
            )
    for name, other in tables.sides()[1:]:
        said.append(tr("Compared with {other}: {share}.").format(other=name, share=terms.share(other.totals["at_end"])))
    yield _joined(*said)


def _at_all_stops(tables: Tables) -> Iterator[str]:
    totals, limit_s = tables.totals, tables.thresholds_s[-1]
    if not totals["arrivals"]:
        words = tr("No arrival was recorded.")
    elif tables.frames.observed:
        words = tr(
            "Trains seen: {ran} of {trains}. Stops timed: {arrivals} of {due}, and at {share} of those the train was "
            "at most {limit} late. The rest count as neither on time nor late."
        )
    else:
        words = tr("Trains run: {ran}. Arrivals: {arrivals}, of which {share} were at most {limit} late.")
    yield words.format(
        **{name: f"{totals[name]:,}" for name in ("ran", "arrivals", "due")},
        trains=f"{len(tables.frames.runs):,}",
        share=terms.share(totals[figures.within(limit_s)]),
        limit=terms.limit(limit_s),
    )
    if unfinished := _count(tables, Outcome.DUE, Outcome.RUNNING):
        yield tr("The record is not complete. Trains yet to finish: {count}.").format(count=f"{unfinished:,}")


def _costliest(tables: Tables) -> Iterator[str]:
    names = tables.names
    row: Any
    for row in tables.costs.head(MOST_STORIES).itertuples():
        note = " ".join(": ".join(filter(None, (names.code(row.note), names.remark(row.note)))).split())
        note = f"{note[:MOST_NOTE_LETTERS]}…" if len(note) > MOST_NOTE_LETTERS else note
        day = f"{names.of('day', row.day)} · " if tables.several_days else ""
        yield day + names.cost(row) + (f" [{note}]" if note else "")


def _worst_place(tables: Tables) -> Iterator[str]:
    if tables.totals["primary_s"] + tables.totals["knock_on_s"]:
        worst = {by: tables.by(by).sort_values("lost_s").iloc[-1] for by in ("station", "hour")}
        yield tr("Most time was lost at {place} ({there}), and in the hour {hour} ({then}).").format(
            place=tables.names.station(worst["station"]["station"]),
            there=in_minutes(worst["station"]["lost_s"]),
            hour=tables.names.of("hour", int(worst["hour"]["hour"])),
            then=in_minutes(worst["hour"]["lost_s"]),
        )


def _recurring(tables: Tables) -> Iterator[str]:
    said = []
    row: Any
    if len(tables.often_late):
        words = tr("{train} ({late} of {days} days)")
        trains = [
            words.format(train=row.train, late=row.late_days, days=row.days)
            for row in tables.often_late.head(MOST_TRAINS).itertuples()
        ]
        said.append(tr("Most often late: {trains}.").format(trains=", ".join(trains)))
    for row in figures.too_tight(tables.legs, figures.LEAST_RUNS).head(1).itertuples():
        words = tr("Trains regularly lose time on {leg}: {lost} on average.")
        said.append(words.format(leg=tables.names.leg(row), lost=terms.limit(round(row.change_s / 6) * 6)))
    if said:
        yield _joined(*said)


def _cancelled_and_failed(tables: Tables) -> Iterator[str]:
    whole, part, faults = (
        _count(tables, Outcome.CANCELLED),
        _count(tables, Outcome.CUT_SHORT),
        len(tables.frames.faults),
    )
    said = [tr("Trains cancelled: {whole} wholly and {part} in part.")] if whole or part else []
    if tables.frames.observed:  # Its silence is no proof that nothing was cancelled, or that nothing failed.
        said.append(tr("Primary and knock-on delay are inferred from where the trains were."))
    else:
        said = said or [tr("No train was cancelled.")]
        said.append(tr("Equipment faults: {faults}.") if faults else tr("No equipment failed."))
    yield _joined(*said).format(whole=whole, part=part, faults=faults)
