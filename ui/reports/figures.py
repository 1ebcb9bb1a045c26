"""The arithmetic of the reports. docs/guide/reports.md defines each figure."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ars.statistics.record import Outcome
from ars.statistics.source import Note
from ui.reports.frames import Frames

TIMES = ["primary_s", "knock_on_s", "regained_s"]
LEAST_LATE_DAYS = 2
# The timetable is judged where at least half of so many runs agree.
LEAST_RUNS, LEAST_RUNS_OF_A_TRAIN = 5, 3
TIGHT_S, SLACK_S, LATE_ENOUGH_S = 60, 120, 180


def within(threshold_s: int) -> str:
    """The name of the column that has the punctuality at a threshold."""
    return f"within_{threshold_s}"


def arrivals(frames: Frames, *columns: str) -> pd.DataFrame:
    return frames.stops[["late_s", *columns]].dropna(subset="late_s")


def performance(frames: Frames, by: str, thresholds_s: Sequence[int]) -> pd.DataFrame:
    """Punctuality, and time lost and regained, for each value of a column."""
    arrived, changes = arrivals(frames, by), frames.changes
    groups, keys = pd.factorize(pd.concat([arrived[by], changes[by]]), sort=True)
    of_arrival, of_change = np.split(groups, [len(arrived)])
    late_s, worst_s = arrived["late_s"].to_numpy(), np.full(len(keys), np.nan)
    np.fmax.at(worst_s, of_arrival, late_s)
    counts = np.bincount(of_arrival, minlength=len(keys))

    def mean(values: np.ndarray) -> np.ndarray:
        return np.bincount(of_arrival, values, len(keys)) / np.where(counts, counts, np.nan)

    found: dict[str, Any] = {by: keys, "arrivals": counts, "mean_s": mean(late_s), "worst_s": worst_s}
    found |= {within(threshold_s): mean(late_s <= threshold_s) for threshold_s in thresholds_s}
    found |= {name: np.bincount(of_change, changes[name].to_numpy(), len(keys)).astype(float) for name in TIMES}
    return pd.DataFrame({**found, "lost_s": found["primary_s"] + found["knock_on_s"]})


def destinations(frames: Frames, by: str, thresholds_s: Sequence[int]) -> pd.DataFrame:
    """Punctuality at the trains' last stops, indexed by the values of a column."""
    ends = frames.stops.loc[frames.stops["last"], [by, "end_s", "estimated"]]
    shares = {within(s): (ends["end_s"] <= s).astype(float).where(ends["end_s"].notna()) for s in thresholds_s}
    groups = ends.assign(**shares).groupby(by, observed=True)
    found = groups.agg(trains=("end_s", "size"), counted=("end_s", "count"), estimated=("estimated", "sum"))
    return found.join(groups[list(shares)].mean())


def totals(frames: Frames, thresholds_s: Sequence[int]) -> dict[str, float]:
    """Of all that is selected. A share of nothing is NaN, and `at_end` is by the widest threshold."""
    stops, outcomes = frames.stops, frames.runs["outcome"]
    late_s, end_s = stops["late_s"].dropna(), stops["end_s"].dropna()
    ran = int((~outcomes.isin([Outcome.CANCELLED.value, Outcome.DUE.value, Outcome.NOT_SEEN.value])).sum())
    found = {name: float(frames.changes[name].sum()) for name in TIMES}
    found |= {f"{name}_a_train": found[name] / ran if ran else np.nan for name in TIMES}
    found |= {within(each_s): (late_s <= each_s).mean() for each_s in thresholds_s}
    return found | {
        "days": frames.runs["day"].nunique(),
        "ran": ran,
        "arrivals": len(late_s),
        "due": int((~stops["first"]).sum()),
        "mean_s": late_s.mean(),
        "ended": len(end_s),
        "estimated": int(stops["estimated"].sum()),
        "ending": int(stops["last"].sum()),
        "at_end": (end_s <= thresholds_s[-1]).mean(),
    }


def legs(frames: Frames, *by: str) -> pd.DataFrame:
    """How lateness changed from each stop to the next, over the runs that were timed at both."""
    columns = [*by, "station", "next_station"]
    timed = frames.stops.loc[frames.stops["change_s"].notna(), [*columns, "change_s", "leaves_late_s", "allowed_s"]]
    regained_s = (0 - timed["change_s"]).where(timed["leaves_late_s"] >= LATE_ENOUGH_S)
    timed = timed.assign(loses=timed["change_s"] >= TIGHT_S, regained_s=regained_s, regains=regained_s >= SLACK_S)
    found = timed.groupby(columns, observed=True).agg(
        runs=("change_s", "size"),
        allowed_s=("allowed_s", "mean"),
        change_s=("change_s", "mean"),
        loses=("loses", "mean"),
        late_runs=("regained_s", "count"),
        regained_s=("regained_s", "mean"),
        regains=("regains", "sum"),
    )
    return found.assign(regains=found["regains"] / found["late_runs"]).reset_index()


def too_tight(each_leg: pd.DataFrame, least_runs: int) -> pd.DataFrame:
    """Of `legs`, those on which most runs lose time. Where most is lost in all comes first."""
    found = each_leg[(each_leg["runs"] >= least_runs) & (each_leg["loses"] >= 0.5) & (each_leg["change_s"] >= TIGHT_S)]
    return found.iloc[np.argsort(-found["runs"] * found["change_s"], kind="stable")]


def too_slack(each_leg: pd.DataFrame) -> pd.DataFrame:
    """Of `legs`, those on which most late runs regain time. Where most is regained in all comes first."""
    regaining = (each_leg["regains"] >= 0.5) & (each_leg["regained_s"] >= SLACK_S)
    found = each_leg[(each_leg["late_runs"] >= LEAST_RUNS) & regaining]
    return found.iloc[np.argsort(-found["late_runs"] * found["regained_s"], kind="stable")]


def incidents(frames: Frames) -> pd.DataFrame:
    """The costliest first. `others` counts the trains that it delayed besides its own, and `others_s` their loss."""
    roots = frames.roots
    found = roots.groupby("incident")[["seconds", "primary_s", "knock_on_s"]].sum()
    found["trains"] = roots.groupby("incident")["run"].nunique()
    others = roots[roots["other"]].groupby("incident").agg(others=("run", "nunique"), others_s=("seconds", "sum"))
    found = found.join(others).fillna(0).reset_index().merge(frames.incidents, on="incident")
    notes = [frames.notes.get(key) for key in zip(found["day"], found["key"], strict=True)]
    found["note"] = pd.Series(notes, dtype=object)
    return found.sort_values("seconds", ascending=False, kind="stable")


def causes(frames: Frames) -> pd.DataFrame:
    lost = frames.changes[frames.changes["regained_s"] == 0]
    found = lost.groupby("kind").agg(
        times=("run", "size"), trains=("run", "nunique"), seconds=("seconds", "sum"), primary_s=("primary_s", "sum")
    )
    found["share"] = found["seconds"] / found["seconds"].sum()
    return found.sort_values("seconds", ascending=False).reset_index()


def codes(costs: pd.DataFrame, code_of: Callable[[Note], str]) -> pd.DataFrame:
    """The cost of `incidents` by the supervisors' cause codes."""
    coded = costs.assign(code=[code_of(note) if note else "" for note in costs["note"]])
    found = coded.groupby("code").agg(incidents=("seconds", "size"), seconds=("seconds", "sum"))
    found["share"] = found["seconds"] / found["seconds"].sum()
    return found.sort_values("seconds", ascending=False).reset_index()


def runs(frames: Frames) -> pd.DataFrame:
    """Those that lost most come first. `moment_s` is when a train's greatest loss began, or else when it started."""
    changes = frames.changes
    lost = changes[changes["regained_s"] == 0].sort_values("seconds", kind="stable")
    found = (
        frames.runs.join(changes.groupby("run")[TIMES].sum(), on="run")
        .join(frames.stops.groupby("run")["late_s"].max().rename("worst_s"), on="run")
        .join(lost.groupby("run")["time_s"].last().rename("moment_s"), on="run")
        .fillna(dict.fromkeys(TIMES, 0))
    )
    found.loc[found["final_s"].isna(), TIMES] = np.nan  # It was never timed, so it is not known to have lost nothing.
    found["moment_s"] = found["moment_s"].fillna(found["start_s"])
    found["lost_s"] = found["primary_s"] + found["knock_on_s"]
    return found.sort_values(["lost_s", "worst_s"], ascending=False, kind="stable")


def often_late(each_run: pd.DataFrame, threshold_s: int) -> pd.DataFrame:
    """Of `runs`, the trains that were later than the threshold at some stop on several days."""
    ran = each_run[each_run["worst_s"].notna()]
    found = (
        ran.assign(late=ran["worst_s"] > threshold_s)
        .groupby("train", observed=True)
        .agg(
            days=("late", "size"),
            late_days=("late", "sum"),
            mean_s=("worst_s", "mean"),
            primary_s=("primary_s", "sum"),
            knock_on_s=("knock_on_s", "sum"),
        )
    )
    found = found[found["late_days"] >= LEAST_LATE_DAYS]
    return found.sort_values(["late_days", "mean_s"], ascending=False).reset_index()


def cancellations(frames: Frames) -> pd.DataFrame:
    return frames.runs[frames.runs["outcome"].isin([Outcome.CANCELLED.value, Outcome.CUT_SHORT.value])]


def routes(frames: Frames) -> pd.DataFrame:
    """Where most routes were set by hand comes first."""
    found = frames.routes.groupby("station", observed=True)[["automatic", "by_hand"]].sum()
    found["share"] = found["automatic"] / (found["automatic"] + found["by_hand"])
    return found.sort_values("by_hand", ascending=False, kind="stable").reset_index()


def faults(frames: Frames) -> pd.DataFrame:
    costs = frames.roots.groupby("incident").agg(trains=("run", "nunique"), seconds=("seconds", "sum"))
    found = frames.faults.join(costs, on="incident").fillna({"trains": 0, "seconds": 0})
    return found.sort_values(["seconds", "lasted_s"], ascending=False, kind="stable")
