"""Adds up boosted trees, so that a forecast needs nothing of the library that grew them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ars.forecasting.sheet import Array
from ctc.model.performance import Tree

CASES_AT_ONCE = 256


class Forest:
    """All the nodes are in one list, where a leaf is a node that leads to itself."""

    def __init__(self, trees: Sequence[Tree]) -> None:
        roots, nodes = [], list[tuple[int, float, int, int, float]]()
        for tree in trees:
            roots.append(root := len(nodes))
            leaves = root + len(tree.feature)
            for feature, bound, *children in zip(tree.feature, tree.bound, tree.left, tree.right, strict=True):
                left, right = (root + child if child >= 0 else leaves + ~child for child in children)
                nodes.append((feature, bound, left, right, 0))
            nodes += [(0, 0, at, at, value) for at, value in enumerate(tree.leaves, leaves)]
        table = np.array(nodes, dtype=float).reshape(-1, 5)
        self._roots, self._bound, self._value = np.array(roots, dtype=int), table[:, 1].copy(), table[:, 4].copy()
        self._feature, self._children = table[:, 0].astype(int), table[:, 2:4].astype(int).ravel()

    def predict(self, cases: Array) -> Array:
        found = np.zeros(len(cases))
        for first in range(0, len(cases), CASES_AT_ONCE):
            some = cases[first : first + CASES_AT_ONCE]
            starts, values = np.arange(len(some))[:, None] * some.shape[1], some.ravel()
            at, before = np.tile(self._roots, (len(some), 1)), None
            while before is None or (at != before).any():
                before, at = at, self._children[2 * at + (values[starts + self._feature[at]] > self._bound[at])]
            found[first : first + CASES_AT_ONCE] = self._value[at].sum(axis=1)
        return found
