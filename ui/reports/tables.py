"""A report's tables, each with its definition."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import pandas as pd

from ui.console.words import render, sentence, tr
from ui.reports import charts, figures, terms
from ui.reports.charts import Bar
from ui.reports.content import Chart, Column, Table, Unit
from ui.reports.drawing import FULL, Palette
from ui.reports.frames import Frames, Selection

MOST_HEAT_ROWS = 60
MOST_BARS = 12


def definitions() -> list[tuple[str, str]]:
    return [
        (
            tr("Lateness"),
            tr(
                "The time at the platform less the timetabled time, and never below zero. The centre works the time "
                "at the platform out from the nearest track circuit and the train's running time."
            ),
        ),
        (
            tr("Punctuality"),
            tr(
                "The share of arrivals that were no later than the threshold. Every timetabled stop but a train's "
                "first counts once. A stop that was not served does not count."
            ),
        ),
        (
            tr("Primary delay"),
            tr("Time that a train lost by a late start, a long dwell, a slow run, an equipment failure or a hold."),
        ),
        (
            tr("Knock-on delay"),
            tr("Time that a train lost to another train or to a block, beyond what the timetable allows for."),
        ),
        (
            tr("Time regained"),
            tr(
                "Lateness made up from the timetable's allowances. Primary and knock-on delay, less time regained, "
                "add up to each train's final lateness."
            ),
        ),
        (
            tr("Cost of an incident"),
            tr(
                "Its primary delay, and its share of all the knock-on delay that followed. A wait is shared among "
                "the incidents that had made either of the two trains late."
            ),
        ),
        (tr("Automatic routes"), tr("The share of all routes locked that automatic route setting asked for.")),
    ]


class Tables:
    def __init__(self, frames: Frames, thresholds_s: Sequence[int], palette: Palette) -> None:
        self.frames, self.thresholds_s, self.palette = frames, thresholds_s, palette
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

    def by(self, column: str) -> pd.DataFrame:
        if column not in self._by:
            self._by[column] = figures.performance(self.frames, column, self.thresholds_s)
        return self._by[column]

    def all(self) -> list[Table]:
        return [
            *(self._incidents(), self._causes(), self._codes(), self._places()),
            self._punctuality("days", tr("By day"), tr("Day"), "day"),
            self._punctuality("lines", tr("By line"), tr("Railway line"), "line"),
            self._punctuality("areas", tr("By area"), tr("Area"), "area"),
            self._punctuality("classes", tr("By class"), tr("Class"), "train_class"),
            self._punctuality("hours", tr("By hour"), tr("Hour"), "hour"),
            self._punctuality("stations", tr("By station"), tr("Station"), "station", self._heat()),
            self._punctuality("trains", tr("By train"), tr("Train"), "train"),
            *(self._often_late(), self._cancellations(), self._routes(), self._faults()),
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
            Column(tr("Late in (min)"), "late_s", Unit.MINUTES),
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
            *(Column(tr("Cause"), lambda row: terms.cause(row.cause)), *self.times),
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
            *(Column(terms.threshold(each_s), figures.within(each_s), Unit.SHARE) for each_s in self.thresholds_s),
            Column(tr("Mean late (min)"), "mean_s", Unit.MINUTES),
            Column(tr("Worst (min)"), "worst_s", Unit.MINUTES),
            *self.times,
        ]
        definition = tr("Punctuality and lateness on arrival, with the time that was lost and regained.")
        if by == "hour":
            definition = tr("An arrival counts in its timetabled hour, and a loss in the hour when it began.")
        frame = self.by(by).sort_values("mean_s", ascending=False, kind="stable") if by == "train" else self.by(by)
        return Table(name, title, definition, columns, frame, (by,), chart)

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
            Column(
                tr("Cause code"), lambda row: render(terms.CODES[row.note.code]) if row.note and row.note.code else ""
            ),
            Column(tr("Supervisor's note"), lambda row: row.note.text if row.note else ""),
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
        return Table("causes", tr("Time lost, by cause"), definition, columns, figures.causes(self.frames), ("kind",))

    def _codes(self) -> Table:
        columns = [
            Column(tr("Cause code"), lambda row: render(terms.CODES[row.code])),
            *(Column(tr("Incidents"), "incidents", Unit.COUNT), self._lost, Column(tr("Share"), "share", Unit.SHARE)),
        ]
        definition = tr("The cost of the incidents, by the codes that supervisors have given them.")
        return Table("codes", tr("Time lost, by cause code"), definition, columns, figures.codes(self.costs))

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
        frame = figures.often_late(self._runs, self.thresholds_s[-1])
        return Table("often-late", tr("Late day after day"), definition, columns, frame, ("train",))

    def _cancellations(self) -> Table:
        columns = [*self._day, *self._journey, Column(tr("Stops not served"), "missed", Unit.COUNT)]
        definition = tr("Trains that did not run, or that left out a stop of the day's timetable.")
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
