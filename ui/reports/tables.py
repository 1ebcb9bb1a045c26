"""A report's tables, each with its definition."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import pandas as pd

from ars.observed.samples import LeftOut
from ars.statistics.source import Code
from ui.charts.drawing import FULL, Chart, Palette
from ui.language.words import render, sentence, tr
from ui.reports import allowances, charts, figures, terms
from ui.reports.charts import Bar
from ui.reports.content import Column, Table, Unit
from ui.reports.frames import Frames, Selection

MOST_HEAT_ROWS = 60
MOST_BARS = 12


class Tables:
    """`target` is a share of trains at their destination. `beside` is another period or run, to compare with."""

    def __init__(
        self,
        frames: Frames,
        thresholds_s: Sequence[int],
        palette: Palette,
        target: float | None = None,
        beside: Frames | None = None,
    ) -> None:
        self.frames, self.thresholds_s, self.palette, self.target = frames, thresholds_s, palette, target
        self.beside = Tables(beside, thresholds_s, palette) if beside else None
        self.names = terms.Names(frames)
        self.several_days = frames.runs["day"].nunique() > 1
        self._by: dict[str, pd.DataFrame] = {}
        self._day = [self._named(tr("Day"), "day")] if self.several_days else []
        self._train, self._station = Column(tr("Train"), "train"), self._named(tr("Station"), "station")
        self.times = [
            Column(tr("Primary (min)"), "primary_s", Unit.MINUTES),
            Column(tr("Knock-on (min)"), "knock_on_s", Unit.MINUTES),
            Column(tr("Regained (min)"), "regained_s", Unit.MINUTES),
        ]
        self._lost = Column(tr("Lost (min)"), "seconds", Unit.MINUTES)
        self._journey = [
            self._train,
            self._named(tr("Class"), "train_class"),
            Column(tr("Origin station"), lambda row: self.names.station(row.origin)),
            Column(tr("Last station"), lambda row: self.names.station(row.destination)),
            Column(tr("Due out"), "start_s", Unit.CLOCK),
            Column(tr("Outcome"), lambda row: render(terms.OUTCOMES[row.outcome])),
        ]

    @cached_property
    def costs(self) -> pd.DataFrame:
        return figures.incidents(self.frames)

    @cached_property
    def _runs(self) -> pd.DataFrame:
        return figures.runs(self.frames)

    @cached_property
    def totals(self) -> dict[str, float]:
        return figures.totals(self.frames, self.thresholds_s)

    @cached_property
    def ends(self) -> pd.DataFrame:
        return figures.destinations(self.frames, "day", self.thresholds_s).reset_index()

    @cached_property
    def legs(self) -> pd.DataFrame:
        return figures.legs(self.frames)

    @cached_property
    def often_late(self) -> pd.DataFrame:
        return figures.often_late(self._runs, self.thresholds_s[-1])

    def sides(self) -> list[tuple[str, Tables]]:
        """This and what is beside it, each with a name that tells it from the other."""
        both = [self, *filter(None, [self.beside])]
        names = [each.names.period() for each in both]
        if len({each.frames.observed for each in both}) > 1:
            kinds = [tr("Observed") if each.frames.observed else tr("Centre's record") for each in both]
        else:
            kinds = [tr("This run"), tr("Other run")] if len(set(names)) < len(both) else ["", ""]
        return [(f"{kind} {name}".strip(), each) for kind, name, each in zip(kinds, names, both, strict=False)]

    def by(self, column: str) -> pd.DataFrame:
        if column not in self._by:
            self._by[column] = figures.performance(self.frames, column, self.thresholds_s)
        return self._by[column]

    def all(self) -> list[Table]:
        """Observed running says nothing of routes and equipment, and has samples to account for."""
        observed = self.frames.observed
        return [
            *([self._comparison()] if self.beside else []),
            self._destinations(),
            *(self._incidents(), self._causes(), self._codes(), self._places()),
            self._punctuality("days", tr("By day"), tr("Day"), "day"),
            self._punctuality("lines", tr("By line"), tr("Railway line"), "line"),
            self._punctuality("areas", tr("By area"), tr("Area"), "area"),
            self._punctuality("classes", tr("By class"), tr("Class"), "train_class"),
            self._punctuality("hours", tr("By hour"), tr("Hour"), "hour"),
            self._punctuality("stations", tr("By station"), tr("Station"), "station", self._heat()),
            self._punctuality("trains", tr("By train"), tr("Train"), "train"),
            *(self._often_late(), *allowances.tables(self.frames, self.legs, self.names), self._cancellations()),
            *([self._samples()] if observed else [self._routes(), self._faults()]),
            *(self.runs(), self.stops(), self.changes()),
        ]

    def runs(self) -> Table:
        columns = [
            *self._day,
            *self._journey,
            *self.times,
            Column(tr("Final lateness (min)"), "final_s", Unit.MINUTES),
        ]
        definition = tr("Each train on each day, with those that lost most time first.")
        return Table("runs", tr("Each train's account"), definition, columns, self._runs, ("day", "train"), detail=True)

    def stops(self) -> Table:
        columns = [
            *(*self._day, self._train, self._station),
            Column(tr("Due in"), "due_in_s", Unit.CLOCK),
            Column(tr("Actual arrival"), "arrival_s", Unit.CLOCK),
            Column(tr("Due out"), "due_out_s", Unit.CLOCK),
            Column(tr("Actual departure"), "departure_s", Unit.CLOCK),
            Column(tr("Late (min)") if self.frames.observed else tr("Late in (min)"), "late_s", Unit.MINUTES),
        ]
        definition = tr("Timetabled and actual times at the platform, at every stop.")
        stops, chart = self.frames.stops, self.journey() if len(self.frames.runs) == 1 else None
        return Table("stops", tr("Actual against plan"), definition, columns, stops, ("day", "train"), chart, True)

    def journey(self, width: float = FULL) -> Chart:
        """For frames that hold one run."""
        stops = self.frames.stops
        out_s = (stops["departure_s"] - stops["due_out_s"]).clip(lower=0)
        points = list(zip(map(self.names.station, stops["station"]), stops["late_s"], out_s, strict=True))
        title = tr("Lateness of {train}, in minutes").format(train=self.frames.runs["train"].iloc[0])
        return charts.journey(title, points, self.palette, width)

    def changes(self) -> Table:
        columns = [
            *(*self._day, self._train, Column(tr("Time"), "time_s", Unit.CLOCK), self._station),
            *(Column(tr("Cause"), lambda row: self.names.cause(row.cause)), *self.times),
        ]
        definition = tr("Each change in a train's lateness, at a station or on the way from it.")
        title = tr("Every loss and gain")
        return Table("changes", title, definition, columns, self.frames.changes, ("day", "train"), detail=True)

    def _named(self, title: str, column: str) -> Column:
        return Column(title, lambda row: self.names.of(column, getattr(row, column)))

    def _punctuality(self, name: str, title: str, heading: str, by: str, chart: Chart | None = None) -> Table:
        columns = [
            self._named(heading, by),
            Column(tr("Arrivals"), "arrivals", Unit.COUNT),
            *self._shares(),
            Column(tr("Mean late (min)"), "mean_s", Unit.MINUTES),
            Column(tr("Worst (min)"), "worst_s", Unit.MINUTES),
            *self.times,
        ]
        definition = tr("Punctuality and lateness on arrival, with the time that was lost and regained.")
        if by == "hour":
            definition = tr("An arrival counts in its timetabled hour, and a loss in the hour when it began.")
        frame = self.by(by).sort_values("mean_s", ascending=False, kind="stable") if by == "train" else self.by(by)
        keys, widest = frame[by].astype(object), figures.within(self.thresholds_s[-1])
        if by != "day":  # Days have a table of their own for it.
            frame = frame.assign(at_end=keys.map(figures.destinations(self.frames, by, self.thresholds_s)[widest]))
            columns.append(Column(tr("At destination"), "at_end", Unit.SHARE))
        elif self.frames.observed:
            stops = self.frames.stops
            frame = frame.assign(timed=frame["arrivals"] / keys.map(stops["day"][~stops["first"]].value_counts()))
            columns.append(Column(tr("Stops timed"), "timed", Unit.SHARE))
        if self.beside and by != "day":
            theirs = self.beside.by(by)
            frame = frame.assign(theirs=keys.map(dict(zip(theirs[by], theirs[widest], strict=True))).astype(float))
            compared = tr("{within}, compared").format(within=terms.threshold(self.thresholds_s[-1]))
            columns.append(Column(compared, "theirs", Unit.SHARE))
        return Table(name, title, definition, columns, frame, (by,), chart)

    def _shares(self) -> list[Column]:
        return [Column(terms.threshold(each_s), figures.within(each_s), Unit.SHARE) for each_s in self.thresholds_s]

    def _comparison(self) -> Table:
        columns = [
            Column(tr("Period or run"), "side"),
            *(Column(tr("Days"), "days", Unit.COUNT), Column(tr("Trains"), "ran", Unit.COUNT)),
            *(Column(tr("At destination"), "at_end", Unit.SHARE), *self._shares()),
            Column(tr("Mean late (min)"), "mean_s", Unit.MINUTES),
            Column(tr("Primary per train (min)"), "primary_s_a_train", Unit.MINUTES),
            Column(tr("Knock-on per train (min)"), "knock_on_s_a_train", Unit.MINUTES),
        ]
        names, sides = zip(*self.sides(), strict=True)
        frame = pd.DataFrame([each.totals for each in sides])
        frame.loc[len(frame)] = frame.iloc[0] - frame.iloc[1]
        definition = tr("The same filters and thresholds apply to both. The difference is the first less the second.")
        return Table(
            "comparison", tr("Side by side"), definition, columns, frame.assign(side=[*names, tr("Difference")])
        )

    def _destinations(self) -> Table:
        frame, target, widest = self.ends, self.target, figures.within(self.thresholds_s[-1])
        columns = [
            self._named(tr("Day"), "day"),
            *(Column(tr("Timetabled trains"), "trains", Unit.COUNT), Column(tr("Counted"), "counted", Unit.COUNT)),
            *[Column(tr("Of those, estimated"), "estimated", Unit.COUNT)] * self.frames.observed,
            *self._shares(),
        ]
        if target is not None:
            frame = frame.assign(over=frame[widest] - target)
            columns.append(Column(tr("Above the target"), "over", Unit.SHARE))
        days = [
            (terms.short_day(self.names.of("day", day)), share, Selection(day=(day,)))
            for day, share in zip(frame["day"], frame[widest], strict=True)
        ]
        title = tr("At the destination within {limit}, day by day").format(limit=terms.limit(self.thresholds_s[-1]))
        chart = charts.shares(title, days, target, self.palette) if self.several_days else None
        definition = tr("Each train counts once, at its last stop.")
        return Table("destinations", tr("Punctuality at the destination"), definition, columns, frame, ("day",), chart)

    def _samples(self) -> Table:
        tallies = [self.frames.tallies[day] for day in self.frames.runs["day"].unique()]
        left_out = sum((tally.left_out for tally in tallies), Counter[LeftOut]())
        rows = [(tr("Used"), sum(tally.used for tally in tallies))]
        rows += [(render(terms.LEFT_OUT[reason]), count) for reason, count in left_out.most_common()]
        frame = pd.DataFrame(rows, columns=["fate", "samples"])
        columns = [
            *(Column(tr("What became of them"), "fate"), Column(tr("Samples"), "samples", Unit.COUNT)),
            Column(tr("Share"), "share", Unit.SHARE),
        ]
        definition = tr("Every sample in the records of these days, whatever the other filters.")
        frame["share"] = frame["samples"] / frame["samples"].sum()
        return Table("samples", tr("Samples used and left out"), definition, columns, frame)

    def _heat(self) -> Chart:
        arrived = figures.arrivals(self.frames, "station", "line", "hour")
        by = "station" if arrived["station"].nunique() <= MOST_HEAT_ROWS else "line"
        mean_s: Any = arrived.groupby([by, "hour"], observed=True)["late_s"].mean().to_dict()
        rows = {key: self.names.of(by, key) for key, _ in mean_s}
        return charts.heat_map(tr("Mean lateness on arrival, hour by hour"), by, rows, mean_s, self.palette)

    def _incidents(self) -> Table:
        columns = [
            *(*self._day, Column(tr("Time"), "time_s", Unit.CLOCK), Column(tr("Incident"), self.names.incident)),
            Column(tr("Cost (min)"), "seconds", Unit.MINUTES),
            self.times[0],
            Column(tr("Other trains"), "others", Unit.COUNT),
            Column(tr("Their loss (min)"), "others_s", Unit.MINUTES),
            Column(tr("Cause code"), lambda row: self.names.code(row.note)),
            Column(tr("Supervisor's note"), lambda row: self.names.remark(row.note)),
        ]
        definition = tr("Where each chain of delays began, and all the time that trains lost by it.")
        return Table("incidents", tr("Costliest incidents"), definition, columns, self.costs, ("incident",))

    def _causes(self) -> Table:
        columns = [
            self._named(tr("Cause"), "kind"),
            Column(tr("Kind of delay"), lambda row: tr("Primary") if row.primary_s else tr("Knock-on")),
            *(Column(tr("Occasions"), "times", Unit.COUNT), Column(tr("Trains delayed"), "trains", Unit.COUNT)),
            *(self._lost, Column(tr("Share"), "share", Unit.SHARE)),
        ]
        definition = tr("All time lost, by what the centre saw at the moment.")
        if self.frames.observed:
            definition = tr("All time lost, by causes that are inferred from where the trains were.")
        return Table("causes", tr("Time lost, by cause"), definition, columns, figures.causes(self.frames), ("kind",))

    def _codes(self) -> Table:
        columns = [
            Column(tr("Cause code"), lambda row: row.code or render(terms.CODES[Code.NONE])),
            *(Column(tr("Incidents"), "incidents", Unit.COUNT), self._lost, Column(tr("Share"), "share", Unit.SHARE)),
        ]
        definition = tr("The cost of the incidents, by the codes that supervisors have given them.")
        if self.frames.observed:
            definition = tr("The cost of the incidents, by the codes that the records or supervisors give them.")
        frame = figures.codes(self.costs, self.names.code)
        return Table("codes", tr("Time lost, by cause code"), definition, columns, frame)

    def _places(self) -> Table:
        palette, frame = self.palette, self.by("station")
        frame = frame[frame["lost_s"] + frame["regained_s"] > 0].sort_values("lost_s", ascending=False, kind="stable")
        items = [
            Bar(
                self.names.station(row["station"]),
                [
                    (row["primary_s"], palette.primary),
                    (row["knock_on_s"], palette.knock_on),
                    (-row["regained_s"], palette.regained),
                ],
                f"+{terms.minutes(row['lost_s'])}  −{terms.minutes(row['regained_s'])}",
                Selection(station=(row["station"],)),
            )
            for row in frame.head(MOST_BARS).to_dict("records")
        ]
        chart = charts.bars(tr("Minutes at each station"), items, palette, legend=charts.delay_legend(palette))
        net = Column(tr("Net (min)"), lambda row: row.lost_s - row.regained_s, Unit.MINUTES)
        definition = tr("Time lost or regained on the line counts at the station before.")
        title, columns = tr("Where time is lost and regained"), [self._station, *self.times, net]
        return Table("places", title, definition, columns, frame, ("station",), chart)

    def _often_late(self) -> Table:
        columns = [
            self._train,
            *(Column(tr("Days late"), "late_days", Unit.COUNT), Column(tr("Days run"), "days", Unit.COUNT)),
            *(Column(tr("Mean of worst (min)"), "mean_s", Unit.MINUTES), *self.times[:2]),
        ]
        definition = tr("Trains that were over {minutes} min late at some stop, on two days or more.")
        definition = definition.format(minutes=f"{self.thresholds_s[-1] / 60:.3g}")
        return Table("often-late", tr("Late day after day"), definition, columns, self.often_late, ("train",))

    def _cancellations(self) -> Table:
        columns = [*self._day, *self._journey, Column(tr("Stops not served"), "missed", Unit.COUNT)]
        definition = tr("Trains that did not run, or that left out a stop of the day's timetable.")
        if self.frames.observed:
            definition = tr("Only those that the records call cancelled. A train that they lack may have run or not.")
        frame = figures.cancellations(self.frames)
        return Table("cancellations", tr("Cancellations"), definition, columns, frame, ("day", "train"))

    def _routes(self) -> Table:
        columns = [
            self._station,
            *(
                Column(tr("Set automatically"), "automatic", Unit.COUNT),
                Column(tr("Set otherwise"), "by_hand", Unit.COUNT),
            ),
            Column(tr("Share"), "share", Unit.SHARE),
        ]
        definition = tr("Routes locked at each station, by automatic route setting or by anyone else.")
        return Table("routes", tr("Automatic routes"), definition, columns, figures.routes(self.frames), ("station",))

    def _faults(self) -> Table:
        columns = [
            *(*self._day, Column(tr("Time"), "start_s", Unit.CLOCK)),
            Column(tr("Fault"), lambda row: sentence(row.fault.text)),
            Column(tr("Lasted (min)"), "lasted_s", Unit.MINUTES),
            Column(tr("Put right"), lambda row: row.fault.end_s, Unit.CLOCK),
            *(Column(tr("Trains delayed"), "trains", Unit.COUNT), Column(tr("Cost (min)"), "seconds", Unit.MINUTES)),
        ]
        definition = tr("Each equipment alarm, from when it was raised until its cause had gone.")
        return Table("faults", tr("Equipment faults"), definition, columns, figures.faults(self.frames), ("incident",))
