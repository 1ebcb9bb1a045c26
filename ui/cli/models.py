"""Finds and reads the model that a command was given."""

from __future__ import annotations

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ctc.base.files import refuse
from ctc.base.problems import BadInput
from ctc.layout.layout import Layout
from ctc.model.performance import Performance
from ctc.model.railway import Railway
from ui.cli.shipped import shipped_models


def model_of(given: Path, railway: Railway) -> Performance:
    """A file, or the name of a shipped railway. Raises `BadInput`."""
    from ars.learning.model_file import read_model

    if not os.path.exists(given):
        shipped = shipped_models()
        if str(given).lower() not in shipped:
            raise refuse(given, f"there is no such file, and the shipped models are {' and '.join(shipped)}")
        given = shipped[str(given).lower()]
    return read_model(given, railway)


def shipped_model(railway: Railway) -> Performance | None:
    """The one that was learned for this railway, if any was."""
    for path in shipped_models().values():
        with suppress(BadInput):
            return model_of(path, railway)
    return None


def with_model(layout: Layout, given: Path | None) -> Layout:
    return replace(layout, performance=model_of(given, layout.railway)) if given else layout
