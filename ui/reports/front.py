"""A report's first page, which tells the day's story at a glance."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import nan
from typing import Any

import pandas as pd

from ars.statistics.record import KNOCK_ON, PRIMARY, Kind, Outcome
from ui.console.words import render, tr
from ui.reports import charts, figures, terms
from ui.reports.charts import Bar, Period, Tile
from ui.reports.content import Chart, Headline, Report, Unit
from ui.reports.drawing import HALF, Palette
from ui.reports.frames import Frames, Selection
from ui.reports.tables import Tables, definitions
from ui.reports.terms import in_minutes

MOST_BARS = 7
MOST_STORIES = 2


def compose(frames: Frames, selection: Selection, thresholds_s: Sequence[int], palette: Palette) -> Report:
    """The widest threshold is the one by which a train counts as late."""
    tables = Tables(frames.select(selection), sorted(set(thresholds_s)), palette)
    front = _Front(tables)
    days = Selection(day=tuple(range(len(frames.days)))).narrowed(selection)
    return Report(
        tr("Punctuality and delays"),
        "  ·  ".join([frames.railway, *tables.names.selection(days)]),
        front.headlines(),
        front.tiles(),
        list(front.story()),
        [[front.timeline()], [front.incidents()], [front.causes(), front.classes()]],
        tables.all(),
        definitions(),
    )


class _Front:
    def __init__(self, tables: Tables) -> None:
        self._tables, self._names, self._palette = tables, tables.names, tables.palette
        frames = tables.frames
        self._late_s = figures.arrivals(frames)["late_s"]
        self._within = {each_s: float((self._late_s <= each_s).mean()) for each_s in tables.thresholds_s}
        self._limit_s = tables.thresholds_s[-1]
        self._primary_s, self._knock_on_s, self._regained_s = map(float, frames.changes[figures.TIMES].sum())
        self._outcomes = {each: int((frames.runs["outcome"] == each.value).sum()) for each in Outcome}
        self._ran = len(frames.runs) - self._outcomes[Outcome.CANCELLED] - self._outcomes[Outcome.DUE]
        automatic, by_hand = map(int, frames.routes[["automatic", "by_hand"]].sum())
        self._automatic = automatic / (automatic + by_hand) if automatic + by_hand else None

    def headlines(self) -> list[Headline]:
        arrived = len(self._late_s)
        return [
            Headline(tr("Trains run"), self._ran, Unit.COUNT),
            Headline(tr("Arrivals"), arrived, Unit.COUNT),
            *(
                Headline(terms.threshold(s), share if arrived else None, Unit.SHARE)
                for s, share in self._within.items()
            ),
            Headline(tr("Primary (min)"), self._primary_s, Unit.MINUTES),
            Headline(tr("Knock-on (min)"), self._knock_on_s, Unit.MINUTES),
            Headline(tr("Regained (min)"), self._regained_s, Unit.MINUTES),
            Headline(tr("Wholly cancelled"), self._outcomes[Outcome.CANCELLED], Unit.COUNT),
            Headline(tr("Partly cancelled"), self._outcomes[Outcome.CUT_SHORT], Unit.COUNT),
            Headline(tr("Automatic routes"), self._automatic, Unit.SHARE),
            Headline(tr("Equipment faults"), len(self._tables.frames.faults), Unit.COUNT),
        ]

    def tiles(self) -> Chart:
        palette, everything = self._palette, Selection()
        items = [
            Tile(self._share(self._within[each_s]), terms.threshold(each_s), palette.plain, everything)
            for each_s in dict.fromkeys([self._limit_s, self._tables.thresholds_s[0]])
        ]
        items += [
            Tile(in_minutes(self._primary_s), tr("Primary delay"), palette.primary, Selection(kind=PRIMARY)),
            Tile(in_minutes(self._knock_on_s), tr("Knock-on delay"), palette.knock_on, Selection(kind=KNOCK_ON)),
            Tile(in_minutes(self._regained_s), tr("Time regained"), palette.regained, Selection(kind=(Kind.REGAINED,))),
            Tile(Unit.SHARE.words(self._automatic) or "—", tr("Automatic routes"), palette.faint, everything),
        ]
        return charts.tiles(items, palette)

    def story(self) -> Iterator[str]:
        tables = self._tables
        if self._late_s.empty:
            yield tr("No arrival was recorded.")
        else:
            yield tr("Trains run: {trains}. Of {arrivals} arrivals, {share} were at most {limit} late.").format(
                trains=f"{self._ran:,}",
                arrivals=f"{len(self._late_s):,}",
                share=self._share(self._within[self._limit_s]),
                limit=tr("{minutes} min").format(minutes=f"{self._limit_s / 60:.3g}"),
            )
        if unfinished := self._outcomes[Outcome.DUE] + self._outcomes[Outcome.RUNNING]:
            yield tr("The record is not complete. Trains yet to finish: {count}.").format(count=f"{unfinished:,}")
        row: Any
        for row in tables.costs.head(MOST_STORIES).itertuples():
            said = [render(terms.CODES[row.note.code]) if row.note.code else "", row.note.text] if row.note else []
            note = " ".join(": ".join(filter(None, said)).split())
            note = f"{note[:120]}…" if len(note) > 120 else note
            day = f"{self._names.of('day', row.day)} · " if tables.several_days else ""
            yield day + self._names.cost(row) + (f" [{note}]" if note else "")
        if self._primary_s + self._knock_on_s:
            worst = {by: tables.by(by).sort_values("lost_s").iloc[-1] for by in ("station", "hour")}
            yield tr("Most time was lost at {place} ({there}), and in the hour {hour} ({then}).").format(
                place=self._names.station(worst["station"]["station"]),
                there=in_minutes(worst["station"]["lost_s"]),
                hour=self._names.of("hour", int(worst["hour"]["hour"])),
                then=in_minutes(worst["hour"]["lost_s"]),
            )
        whole, part = self._outcomes[Outcome.CANCELLED], self._outcomes[Outcome.CUT_SHORT]
        cancelled = (
            tr("Trains cancelled: {whole} wholly and {part} in part.")
            if whole or part
            else tr("No train was cancelled.")
        )
        failed = tr("Equipment faults: {faults}.") if len(tables.frames.faults) else tr("No equipment failed.")
        gap = "" if cancelled.endswith("。") else " "
        yield f"{cancelled}{gap}{failed}".format(whole=whole, part=part, faults=len(tables.frames.faults))

    def timeline(self) -> Chart:
        by = "day" if self._tables.several_days else "hour"
        frame = self._tables.by(by).set_index(by)
        if by == "hour" and len(frame):
            frame = frame.reindex(range(frame.index.min(), frame.index.max() + 1))
        frame = frame.fillna(dict.fromkeys(figures.TIMES, 0))
        periods = [
            Period(
                f"{key:02}" if by == "hour" else _short(self._names.of(by, key)),
                self._names.of(by, key),
                row["primary_s"],
                row["knock_on_s"],
                row["regained_s"],
                row.get(figures.within(self._limit_s), nan),
                Selection(hour=(key,)) if by == "hour" else Selection(day=(key,)),
            )
            for key, row in zip(frame.index, frame.to_dict("records"), strict=True)
        ]
        title = (
            tr("Minutes lost and regained, hour by hour")
            if by == "hour"
            else tr("Minutes lost and regained, day by day")
        )
        return charts.timeline(title, periods, terms.threshold(self._limit_s), self._palette)

    def incidents(self) -> Chart:
        palette, items = self._palette, []
        row: Any
        for row in self._tables.costs.head(MOST_BARS).itertuples():
            when = _short(self._names.of("day", row.day)) if self._tables.several_days else ""
            label = f"{when or Unit.CLOCK.words(row.time_s)[:5]} · {self._names.incident(row)}"
            figure = in_minutes(row.seconds)
            if row.trains > 1:
                figure += " · " + tr("{count} trains").format(count=row.trains)
            parts = (row.primary_s, palette.primary), (row.knock_on_s, palette.knock_on)
            items.append(Bar(label, parts, figure, Selection(incident=(row.incident,))))
        return charts.bars(tr("Costliest incidents"), items, palette, legend=charts.delay_legend(palette)[:2])

    def causes(self) -> Chart:
        palette = self._palette
        items = [
            Bar(
                self._names.of("kind", row["kind"]),
                [(row["seconds"], palette.primary if row["primary_s"] else palette.knock_on)],
                in_minutes(row["seconds"]),
                Selection(kind=(row["kind"],)),
            )
            for row in figures.causes(self._tables.frames).head(MOST_BARS).to_dict("records")
        ]
        return charts.bars(tr("Time lost, by cause"), items, palette, HALF)

    def classes(self) -> Chart:
        column = figures.within(self._limit_s)
        busiest = self._tables.by("train_class").dropna().nlargest(MOST_BARS, "arrivals").sort_values(column)
        items = [
            Bar(
                self._names.of("train_class", name),
                [(share, self._palette.plain)],
                self._share(share),
                Selection(train_class=(name,)),
            )
            for name, share in zip(busiest["train_class"], busiest[column], strict=True)
        ]
        title = tr("{within}, by class").format(within=terms.threshold(self._limit_s))
        return charts.bars(title, items, self._palette, HALF, most=1)

    @staticmethod
    def _share(share: float) -> str:
        return "—" if pd.isna(share) else Unit.SHARE.words(share)


def _short(day: str) -> str:
    """A day's name without its year."""
    return day[5:] if day[:4].isdigit() and day[4:5] == "-" else day
