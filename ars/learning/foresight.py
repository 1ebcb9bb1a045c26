"""Teaches the forecaster: stops each day at many moments, and learns what then became of each train."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ars.forecasting.features import FEATURES, Evidence
from ars.forecasting.forecaster import AHEAD_BANDS_S, LATE_BANDS_S, LIKELY, bands
from ars.forecasting.sheet import Array, Seen, Sheet
from ars.forecasting.trees import Forest
from ars.learning.habits import Habits
from ctc.model.performance import Foresight, Tree

EVERY_S, AHEAD_S, STALE_S = 1200, 5400, 900
MOST_CASES, LEAST_CASES, LEAST_IN_BAND = 600_000, 500, 30
LATE_S = 240
FAVOUR_LATE, FAVOUR_UNSEEN = 3, 0.25  # Late trains are few, and matter most.
HELD_BACK = 12  # One train in so many is kept from the trees, to show when to stop and how wrong they are.
MOST_TREES, PATIENCE = 300, 30
LEAST_IN_LEAF, MOST_IN_LEAF = 15, 100  # The least cases in a leaf, for few records and for many.
# Huber's loss is nearly the absolute error here, so a forecast is a median, and one wrecked day does not bend it.
GROWING = {
    "objective": "huber",
    "alpha": 0.5,
    "learning_rate": 0.3,
    "num_leaves": 63,
    "max_depth": 10,
    "max_bin": 63,
    "feature_fraction": 0.5,
    "use_missing": False,
    "num_threads": 1,
    "deterministic": True,
    "force_col_wise": True,
    "verbose": -1,
}


def learn_foresight(days: Sequence[tuple[Sheet, Seen]], features: tuple[str, ...] = FEATURES) -> Foresight | None:
    """None if there is too little to learn from."""
    import lightgbm

    habits, cases = Habits(days), []
    for at, (sheet, seen) in enumerate(days):
        evidence = Evidence(sheet, seen, habits.without(at))
        cases += _cases(sheet, seen, evidence, features, at, MOST_CASES // len(days))
    if sum(len(each[0]) for each in cases) < LEAST_CASES:
        return None
    table, change_s, late_s, due_in_s, held = map(np.concatenate, zip(*cases, strict=True))
    if held.all() or not held.any():
        return None
    growing = GROWING | {"min_data_in_leaf": min(MOST_IN_LEAF, max(LEAST_IN_LEAF, len(table) // 500))}
    taught, tried = (lightgbm.Dataset(table[some], change_s[some] / 60) for some in (~held, held))
    stop = lightgbm.early_stopping(PATIENCE, verbose=False)
    booster = lightgbm.train(growing, taught, MOST_TREES, valid_sets=[tried], callbacks=[stop])
    trees = trees_of(booster.dump_model())
    forecast_s = (late_s[held] + 60 * Forest(trees).predict(table[held])).clip(0)
    errors_s = _errors_s(late_s[held] + change_s[held] - forecast_s, *bands(due_in_s[held], forecast_s))
    by_train, by_section = habits.learned()
    return Foresight(features, trees, by_train, by_section, errors_s)


def _cases(
    sheet: Sheet, seen: Seen, evidence: Evidence, features: tuple[str, ...], seed: int, most: int
) -> list[tuple[Array, ...]]:
    if not len(seen.row):
        return []
    dice, truth_s, everyone = np.random.default_rng(seed), seen.last_word_s(sheet), np.arange(len(sheet.trains))
    found = []
    for now_s in np.arange(seen.known_s.min() + dice.integers(EVERY_S), seen.known_s.max(), EVERY_S):
        outlook = evidence.outlook(now_s, everyone, AHEAD_S)
        known, late_s = outlook.features, outlook.late_s
        asked = ~np.isnan(truth_s[outlook.rows]) & (known["age"] <= STALE_S)
        favour = np.where(known["seen"], np.where(late_s >= LATE_S, FAVOUR_LATE, 1), FAVOUR_UNSEEN)
        columns = outlook.table(features), truth_s[outlook.rows] - late_s, late_s, known["due_in"]
        held = (sheet.train[outlook.rows] + seed) % HELD_BACK == 0
        found.append([each[asked] for each in (dice.random(len(asked)) / favour, *columns, held)])
    if not found:
        return []
    lots, *whole = map(np.concatenate, zip(*found, strict=True))
    kept = np.argsort(lots)[:most]
    return [tuple(each[kept] for each in whole)]


def _errors_s(errors_s: Array, ahead: Array, late: Array) -> tuple[tuple[tuple[float, float], ...], ...]:
    def likely(*choices: Array) -> tuple[float, float]:
        enough = next((errors_s[each] for each in choices if each.sum() >= LEAST_IN_BAND), np.append(errors_s, 0))
        low, high = np.quantile(enough, LIKELY).round().tolist()
        return low, high

    return tuple(
        tuple(likely((ahead == a) & (late == b), late >= b, late >= b - 1) for b in range(len(LATE_BANDS_S) + 1))
        for a in range(len(AHEAD_BANDS_S) + 1)
    )


def trees_of(dump: dict[str, Any]) -> tuple[Tree, ...]:
    return tuple(_tree(each["tree_structure"], each["num_leaves"]) for each in dump["tree_info"])


def _tree(root: dict[str, Any], leaf_count: int) -> Tree:
    def nodes(node: dict[str, Any]) -> Iterator[dict[str, Any]]:
        yield node
        if "split_index" in node:
            yield from nodes(node["left_child"])
            yield from nodes(node["right_child"])

    def index(node: dict[str, Any]) -> int:
        return int(node["split_index"] if "split_index" in node else ~node.get("leaf_index", 0))

    ordered = sorted(nodes(root), key=index)
    leaves, splits = ordered[:leaf_count][::-1], ordered[leaf_count:]
    return Tree(
        tuple(each["split_feature"] for each in splits),
        tuple(float(f"{each['threshold']:.7g}") for each in splits),  # One may lie a hair below zero.
        tuple(index(each["left_child"]) for each in splits),
        tuple(index(each["right_child"]) for each in splits),
        tuple(round(each["leaf_value"], 4) for each in leaves),
    )
