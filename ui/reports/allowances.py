"""Where the timetable allows too little time, or more than trains need."""

from __future__ import annotations

import pandas as pd

from ui.language.words import tr
from ui.reports import figures
from ui.reports.content import Column, Table, Unit
from ui.reports.frames import Frames
from ui.reports.terms import Names


def tables(frames: Frames, legs: pd.DataFrame, names: Names) -> list[Table]:
    leg, allowed = Column(tr("From stop to stop"), names.leg), Column(tr("Timetabled (min)"), "allowed_s", Unit.MINUTES)
    losing = [
        *(leg, allowed, Column(tr("Runs timed"), "runs", Unit.COUNT)),
        *(
            Column(tr("Lost 1 min or more"), "loses", Unit.SHARE),
            Column(tr("Mean loss (min)"), "change_s", Unit.MINUTES),
        ),
    ]
    regaining = [
        *(leg, allowed, Column(tr("Late runs"), "late_runs", Unit.COUNT)),
        Column(tr("Regained 2 min or more"), "regains", Unit.SHARE),
        Column(tr("Mean regained (min)"), "regained_s", Unit.MINUTES),
    ]
    return [
        Table(
            "tight",
            tr("Where the timetable is too tight"),
            tr(
                "From leaving one stop to leaving the next, at least half of five or more runs lost a minute, and so "
                "did the average run."
            ),
            losing,
            figures.too_tight(legs, figures.LEAST_RUNS),
            ("station",),
        ),
        Table(
            "tight-trains",
            tr("Trains timed too tightly"),
            tr("The same for one train, over three days or more."),
            [Column(tr("Train"), "train"), *losing],
            figures.too_tight(figures.legs(frames, "train"), figures.LEAST_RUNS_OF_A_TRAIN),
            ("train",),
        ),
        Table(
            "slack",
            tr("Where the timetable is slack"),
            tr(
                "Of five or more runs that left a stop 3 minutes late or more, at least half had regained 2 minutes "
                "on leaving the next, and so had the average one."
            ),
            regaining,
            figures.too_slack(legs),
            ("station",),
        ),
    ]
