"""Loads a layout from whatever `--railway` names."""

from __future__ import annotations

from pathlib import Path

from ctc.layout.generate import generate
from ctc.layout.layout import Layout
from ctc.tables.railway import read_railway


def load_layout(path: Path) -> Layout:
    return generate(read_railway(path))
