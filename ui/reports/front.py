"""A report's first page, which tells the day's story at a glance."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import isnan, nan
from typing import Any

import pandas as pd

from ars.statistics.record import KNOCK_ON, PRIMARY, Kind, Outcome
from ui.charts.drawing import HALF, Chart, Palette
from ui.language.words import tr
from ui.reports import charts, figures, terms
from ui.reports.charts import Bar, Lead, Period, Tile
from ui.reports.content import Headline, Report, Unit
from ui.reports.definitions import definitions
from ui.reports.frames import Frames, Selection
from ui.reports.incident_graph import incident_graph
from ui.reports.story import story
from ui.reports.tables import Tables
from ui.reports.terms import in_minutes

MOST_BARS = 7


def compose(
    frames: Frames,
    selection: Selection,
    thresholds_s: Sequence[int],
    palette: Palette,
    target: float | None = None,
    beside: Frames | None = None,
) -> Report:
    """The widest threshold is the one by which a train counts as late. All the days `beside` are compared with."""
    beside = beside and beside.select(replace(selection, day=()))
    tables = Tables(frames.select(selection), sorted(set(thresholds_s)), palette, target, beside)
    front = _Front(tables)
    days = Selection(day=tuple(range(len(frames.days)))).narrowed(selection)
    charts = [*front.side_by_side(), [front.timeline()], [front.incidents()], [front.causes(), front.classes()]]
    graph = incident_graph(frames, tables)
    return Report(
        tr("Punctuality and delays"),
        "  ·  ".join([frames.railway, *[tr("Observed running")] * frames.observed, *tables.names.selection(days)]),
        front.headlines(),
        front.tiles(),
        list(story(tables)),
        [*charts, [graph]] if graph else charts,
        tables.all(),
        definitions(frames),
    )


class _Front:
    def __init__(self, tables: Tables) -> None:
        self._tables, self._names, self._palette = tables, tables.names, tables.palette
        self._totals, self._observed, self._limit_s = tables.totals, tables.frames.observed, tables.thresholds_s[-1]
        automatic, by_hand = map(int, tables.frames.routes[["automatic", "by_hand"]].sum())
        self._automatic = automatic / (automatic + by_hand) if automatic + by_hand else nan
        self._timed = self._totals["arrivals"] / (self._totals["due"] or nan)

    def headlines(self) -> list[Headline]:
        tables, totals, outcomes = self._tables, self._totals, self._tables.frames.runs["outcome"]
        found = [
            Headline(tr("Trains seen") if self._observed else tr("Trains run"), totals["ran"], Unit.COUNT),
            Headline(tr("Arrivals"), totals["arrivals"], Unit.COUNT),
            *(Headline(terms.threshold(s), totals[figures.within(s)], Unit.SHARE) for s in tables.thresholds_s),
            Headline(tr("Primary (min)"), totals["primary_s"], Unit.MINUTES),
            Headline(tr("Knock-on (min)"), totals["knock_on_s"], Unit.MINUTES),
            Headline(tr("Regained (min)"), totals["regained_s"], Unit.MINUTES),
            Headline(tr("Wholly cancelled"), int((outcomes == Outcome.CANCELLED.value).sum()), Unit.COUNT),
            Headline(tr("Partly cancelled"), int((outcomes == Outcome.CUT_SHORT.value).sum()), Unit.COUNT),
        ]
        if self._observed:
            found.append(Headline(tr("Stops timed"), self._timed, Unit.SHARE))
        else:
            found.append(Headline(tr("Automatic routes"), self._automatic, Unit.SHARE))
            found.append(Headline(tr("Equipment faults"), len(tables.frames.faults), Unit.COUNT))
        found.append(Headline(tr("At destination"), totals["at_end"], Unit.SHARE))
        found += [Headline(tr("Target"), tables.target, Unit.SHARE)] * (tables.target is not None)
        return [each._replace(value=None) if pd.isna(each.value) else each for each in found]

    def tiles(self) -> Chart:
        palette, everything, totals = self._palette, Selection(), self._totals
        items = [
            Tile(terms.share(totals[figures.within(each_s)]), terms.threshold(each_s), palette.plain, everything)
            for each_s in dict.fromkeys([self._limit_s, self._tables.thresholds_s[0]])
        ]
        items += [
            Tile(in_minutes(totals[name]), label, colour, Selection(kind=kinds))
            for name, label, colour, kinds in (
                ("primary_s", tr("Primary delay"), palette.primary, PRIMARY),
                ("knock_on_s", tr("Knock-on delay"), palette.knock_on, KNOCK_ON),
                ("regained_s", tr("Time regained"), palette.regained, (Kind.REGAINED,)),
            )
        ]
        if self._observed:
            items.append(Tile(terms.share(self._timed), tr("Stops timed"), palette.faint, everything))
        else:
            items.append(Tile(terms.share(self._automatic), tr("Automatic routes"), palette.faint, everything))
        return charts.tiles(self._lead(), items, palette)

    def _lead(self) -> Lead:
        tables, totals = self._tables, self._totals
        label = tr("of trains reached their destination within {limit}").format(limit=terms.limit(self._limit_s))
        counts = {name: f"{totals[name]:,}" for name in ("ended", "ending", "estimated")}
        remarks = [tr("Counted: {ended} of {ending}").format(**counts)]
        if totals["estimated"]:
            remarks.append(tr("Estimated: {estimated}").format(**counts))
        if tables.target is not None:
            remarks.append(tr("Target: {share}").format(share=terms.share(tables.target)))
        if tables.beside:
            remarks.append(tr("Compared: {share}").format(share=terms.share(tables.beside.totals["at_end"])))
        return Lead(totals["at_end"], tables.target, label, "  ·  ".join(remarks))

    def side_by_side(self) -> Iterator[list[Chart]]:
        if not self._tables.beside:
            return
        palette = self._palette
        sides = list(zip(self._tables.sides(), (palette.plain, palette.faint), strict=True))

        measures = (tr("At destination"), "at_end"), (tr("At all stops"), figures.within(self._limit_s))
        items = [
            Bar(f"{label} · {name}", [(0 if isnan(share) else share, colour)], terms.share(share), Selection())
            for label, figure in measures
            for (name, side), colour in sides
            for share in [side.totals[figure]]
        ]
        yield [charts.bars(" · ".join([tr("Side by side"), terms.threshold(self._limit_s)]), items, palette, most=1)]

    def timeline(self) -> Chart:
        by = "day" if self._tables.several_days else "hour"
        frame = self._tables.by(by).set_index(by)
        if by == "hour" and len(frame):
            frame = frame.reindex(range(frame.index.min(), frame.index.max() + 1))
        frame = frame.fillna(dict.fromkeys(figures.TIMES, 0))
        periods = [
            Period(
                f"{key:02}" if by == "hour" else terms.short_day(self._names.of(by, key)),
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
            when = terms.short_day(self._names.of("day", row.day)) if self._tables.several_days else ""
            label = f"{when or Unit.CLOCK.words(row.time_s)[:5]} · {self._names.incident(row, marked=False)}"
            figure = in_minutes(row.seconds)
            if row.culprit and row.others:
                others = tr("1 other train") if row.others == 1 else tr("{count} other trains")
                figure += " · " + others.format(count=int(row.others))
            elif row.trains > 1:
                figure += " · " + tr("{count} trains").format(count=row.trains)
            parts = (row.primary_s, palette.primary), (row.knock_on_s, palette.knock_on)
            items.append(Bar(label, parts, figure, Selection(incident=(row.incident,))))
        title = terms.inferred(tr("Costliest incidents"), self._observed)
        return charts.bars(title, items, palette, legend=charts.delay_legend(palette)[:2])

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
        title = terms.inferred(tr("Time lost, by cause"), self._observed)
        return charts.bars(title, items, palette, HALF)

    def classes(self) -> Chart:
        column = figures.within(self._limit_s)
        busiest = self._tables.by("train_class").dropna().nlargest(MOST_BARS, "arrivals").sort_values(column)
        items = [
            Bar(
                self._names.of("train_class", name),
                [(share, self._palette.plain)],
                terms.share(share),
                Selection(train_class=(name,)),
            )
            for name, share in zip(busiest["train_class"], busiest[column], strict=True)
        ]
        title = tr("{within}, by class").format(within=terms.threshold(self._limit_s))
        return charts.bars(title, items, self._palette, HALF, most=1)
