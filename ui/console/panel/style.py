"""The panel's colours, and its sizes at each of the three scales. Sizes are pixels at a zoom of 1."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen

SMALL_SIGNAL = 0.62


class Ink(StrEnum):
    GROUND = "#0b1118"
    BAND = "#101923"
    GHOST = "#243242"
    PLATFORM = "#33506b"
    DIM = "#7f93a8"
    RAIL = "#66798d"
    BLADE = "#aab9c9"
    TEXT = "#e9f0f6"
    LOCAL_TEXT = "#a5c4e0"
    POINTS_NAME = "#cdb96a"
    RED = "#ff4040"
    DEEP_RED = "#c81e28"
    STOP = "#c9444c"
    DULL_RED = "#8c363f"
    YELLOW = "#ffd43b"
    GREEN = "#35e08c"
    DEEP_GREEN = "#17573c"
    ORANGE = "#ff9633"
    BLUE = "#4d9bff"
    MARK = "#4fdcf7"
    OBSTACLE = "#ff70dc"
    UNKNOWN = "#a08ae0"


_ON_PAPER = {
    **dict.fromkeys((Ink.GROUND, Ink.BAND), "#ffffff"),
    **dict.fromkeys((Ink.TEXT, Ink.BLADE), "#000000"),
    **dict.fromkeys((Ink.DIM, Ink.RAIL), "#3d4854"),
    Ink.GHOST: "#b4bcc6",
    Ink.PLATFORM: "#8fb0d0",
    Ink.LOCAL_TEXT: "#24517a",
    Ink.POINTS_NAME: "#80620a",
    Ink.YELLOW: "#a07800",
}
_in_place: dict[Ink, str] = {}


@contextmanager
def on_paper() -> Iterator[None]:
    """Whatever is painted meanwhile is dark on white."""

    def switch(inks: dict[Ink, str]) -> None:
        _in_place.clear()
        _in_place.update(inks)
        colour.cache_clear()
        pen.cache_clear()

    switch(_ON_PAPER)
    try:
        yield
    finally:
        switch({})


@cache
def colour(ink: Ink, alpha: int = 255) -> QColor:
    found = QColor(_in_place.get(ink, ink.value))
    found.setAlpha(alpha)
    return found


@cache
def pen(ink: Ink, width: float = 1.0, dashes: tuple[float, ...] = (), alpha: int = 255) -> QPen:
    """`dashes` are lengths drawn and skipped, in pen widths."""
    found = QPen(colour(ink, alpha), width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
    if dashes:
        found.setDashPattern(list(dashes))
        found.setJoinStyle(Qt.PenJoinStyle.BevelJoin)
    return found


@dataclass(frozen=True, slots=True)
class Scale:
    """`pitch` is between tracks. A unit of a track plan is `slant` wide on a diagonal, and `straight` elsewhere.

    `window_offset` is from a running line to its number windows, of which `windows_per_slot` may have to share a slot.
    A `block_signal` is that share of another's size. The zooms bound the fit to a viewport.
    With `block_slots`, a drawn layout makes room for a number on every block.
    A `compact` scale leaves out lamps that are dark, and a `named` one names every element.
    """

    pitch: float
    slant: float
    straight: float
    rail: float
    lamp_radius: float
    signal_length: float
    block_length: float
    window_width: float
    window_height: float
    window_offset: float
    windows_per_slot: int
    title_px: int
    number_px: int
    small_px: int
    least_zoom: float
    most_zoom: float
    block_signal: float = SMALL_SIGNAL
    block_slots: bool = False
    compact: bool = False
    named: bool = False


WALL = Scale(
    pitch=18,
    slant=12,
    straight=5,
    rail=2,
    lamp_radius=3.8,
    signal_length=16,
    block_length=7,
    window_width=60,
    window_height=14,
    window_offset=15.5,
    windows_per_slot=3,
    title_px=13,
    number_px=12,
    small_px=10,
    least_zoom=0.8,
    most_zoom=1.6,
    compact=True,
)
# A railway that has one drawing has its windows on the rails, and its signals between parallel tracks.
DRAWN_WALL = replace(
    WALL, pitch=25, slant=18, straight=6, rail=2.2, lamp_radius=4.3, window_width=54, least_zoom=0.72, block_signal=0.8
)
# One that is too deep to fold into strips is narrowed instead, and on a small screen is also made lower.
DEEP_WALL = replace(DRAWN_WALL, slant=11, straight=2, window_width=52)
LOW_WALL = replace(
    DEEP_WALL,
    pitch=20,
    slant=9,
    rail=2,
    lamp_radius=3.7,
    signal_length=14,
    window_width=48,
    number_px=13,
    least_zoom=0.65,
)
OVERVIEW = Scale(
    pitch=26,
    slant=18,
    straight=8,
    rail=2.6,
    lamp_radius=4.6,
    signal_length=23,
    block_length=22,
    window_width=70,
    window_height=17,
    window_offset=22,
    windows_per_slot=1,
    title_px=15,
    number_px=13,
    small_px=11,
    least_zoom=0.8,
    most_zoom=1.6,
)
DRAWN_OVERVIEW = replace(OVERVIEW, pitch=30, slant=22, straight=9, least_zoom=0.85, block_signal=0.8, block_slots=True)
DETAIL = Scale(
    pitch=50,
    slant=36,
    straight=22,
    rail=3.4,
    lamp_radius=6,
    signal_length=36,
    block_length=56,
    window_width=92,
    window_height=22,
    window_offset=45,
    windows_per_slot=1,
    title_px=22,
    number_px=16,
    small_px=11,
    least_zoom=0.9,
    most_zoom=1.5,
    block_slots=True,
    named=True,
)
PAPER = replace(
    DETAIL, slant=34, straight=14, window_width=60, least_zoom=1, most_zoom=1, block_signal=0.8, block_slots=False
)

# Text that would be smaller than this on the screen is left out.
LEGIBLE_PX = 7.0
