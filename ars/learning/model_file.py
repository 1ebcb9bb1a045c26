"""A model file: a `Performance` as JSON, in gzip if its name ends in `.gz`."""

from __future__ import annotations

import zlib
from itertools import pairwise
from pathlib import Path

import msgspec
from msgspec import Struct

from ars.forecasting.features import FEATURES
from ars.forecasting.forecaster import AHEAD_BANDS_S, LATE_BANDS_S
from ars.observed.files import content
from ctc.base.files import refuse
from ctc.base.values import quote
from ctc.model.performance import ANYWHERE, FORMAT_VERSION, Foresight, Performance, Tree
from ctc.model.railway import Railway

LEAST_SHARED = 0.9  # A railway that has gained or lost a few places is still the same one.
MOST_TREES, MOST_SPLITS = 2000, 255
_GZIP = 31


class _Heading(Struct):
    format_version: int


def write_model(performance: Performance, path: Path) -> None:
    """The same model gives the same bytes."""
    text = msgspec.json.encode(performance)
    path.write_bytes(zlib.compress(text, 9, wbits=_GZIP) if path.suffix.lower() == ".gz" else text)


def read_model(path: Path, railway: Railway) -> Performance:
    """Raises `BadInput`."""
    text = content(path)
    try:
        if msgspec.json.decode(text, type=_Heading).format_version > FORMAT_VERSION:
            raise refuse(path, "a newer meetpass wrote this model; upgrade meetpass, or learn the model again")
        model = msgspec.json.decode(text, type=Performance)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise refuse(path, f"this is not a model that `meetpass learn` wrote, or it is damaged: {error}") from None
    if flaw := _flaw(model):
        raise refuse(path, f"the model is damaged: {flaw}")
    shared = len(railway.places.keys() & set(model.places))
    if shared < LEAST_SHARED * max(len(model.places), len(railway.places)):
        counts = f"it has {len(model.places):,} places, this has {len(railway.places):,}, and they share {shared:,}"
        raise refuse(path, f"the model was learned for another railway, {quote(model.railway)}: {counts}")
    return model


def _flaw(model: Performance) -> str:
    tables = {
        "running": model.running,
        "dwells": model.dwells,
        "starts": {place: risk.seconds for place, risk in model.starts.items()},
        "delays": {place: risk.seconds for place, risk in model.delays.items()},
    }
    for name, spreads in tables.items():
        if ANYWHERE not in spreads:
            return f"`{name}` has no entry for {quote(ANYWHERE)}"
        for key, spread in spreads.items():
            if any(a > b for a, b in pairwise(spread)):
                return f"the figures of {quote(key)} in `{name}` do not rise"
    return _foresight_flaw(model.foresight) if model.foresight else ""


def _foresight_flaw(foresight: Foresight) -> str:
    if not 0 < len(set(foresight.features) & set(FEATURES)) == len(foresight.features):
        return "`features` are not the forecaster's"
    if [len(row) for row in foresight.errors_s] != [len(LATE_BANDS_S) + 1] * (len(AHEAD_BANDS_S) + 1):
        return "`errors_s` has the wrong shape"
    if len(foresight.trees) > MOST_TREES:
        return f"it has more than the limit of {MOST_TREES:,} trees"
    unsound = (at for at, tree in enumerate(foresight.trees, 1) if not _is_sound(tree, len(foresight.features)))
    return next((f"tree {at} is not a tree of at most {MOST_SPLITS} splits" for at in unsound), "")


def _is_sound(tree: Tree, features: int) -> bool:
    """Each child comes after its parent, so every way down ends at a leaf."""
    splits = len(tree.feature)
    return (
        len(tree.bound) == len(tree.left) == len(tree.right) == len(tree.leaves) - 1 == splits <= MOST_SPLITS
        and all(0 <= feature < features for feature in tree.feature)
        and all(
            at < child < splits or 0 <= ~child <= splits
            for children in (tree.left, tree.right)
            for at, child in enumerate(children)
        )
    )
