"""The arithmetic of the reports. docs/reports.md defines each figure."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ars.statistics.record import Outcome
from ui.reports.frames import Frames

TIMES = ["primary_s", "knock_on_s", "regained_s"]
LEAST_LATE_DAYS = 2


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


def codes(costs: pd.DataFrame) -> pd.DataFrame:
    """The cost of `incidents` by the supervisors' cause codes."""
    coded = costs.assign(code=[note.code.value if note else "" for note in costs["note"]])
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
