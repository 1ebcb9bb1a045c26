"""All that a chart asks of whatever it is drawn on. Lengths are pixels, and colours are #rrggbb or #rrggbbaa."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple
from unicodedata import east_asian_width

from ctc.base.text import Name, Text, say

Point = tuple[float, float]
Words = Text | Name | str
Anchor = Literal["start", "middle", "end"]

FONTS = (
    "Segoe UI",
    "Helvetica Neue",
    "Liberation Sans",
    "Arial",
    "Noto Sans CJK TC",
    "Microsoft JhengHei",
    "PingFang TC",
)
MIDDLE = 0.36  # How far the baseline is below the middle of a line of text, as a share of its size.


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def middle(self) -> Point:
        return self.left + self.width / 2, self.top + self.height / 2

    def contains(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def inset(self, left: float, top: float, right: float, bottom: float) -> Box:
        return Box(self.left + left, self.top + top, self.width - left - right, self.height - top - bottom)

    def grown(self, by: float) -> Box:
        return self.inset(-by, -by, -by, -by)


class Pen(NamedTuple):
    """`dashes` are the lengths of dash and gap, as multiples of the width."""

    colour: str
    width: float = 1
    dashes: tuple[float, ...] = ()


def faded(colour: str, alpha: int) -> str:
    return f"{colour[:7]}{alpha:02x}"


def width_of(words: str, size: float) -> float:
    """An estimate on the wide side, for when the font is whichever the reader has."""
    return size * sum(1 if east_asian_width(letter) in "WF" else 0.56 for letter in words)


class Lettering:
    """Puts words into the reader's language, and says how much room they take."""

    def __init__(self, render: Callable[[Text], str] = str) -> None:
        self._render = render

    def worded(self, words: Words) -> str:
        if isinstance(words, str):
            return words
        return self._render(words if isinstance(words, Text) else say("{words}", words=words))

    def width_of(self, words: str, size: int, *, bold: bool = False) -> float:
        return width_of(words, size) * (1.06 if bold else 1)

    def shortened(self, words: str, size: int, room: float, *, bold: bool = False) -> str:
        if self.width_of(words, size, bold=bold) <= room:
            return words
        words = words[: max(0, int(room / size * 3))]
        while words and self.width_of(f"{words}…", size, bold=bold) > room:
            words = words[:-1]
        return f"{words}…"


class Surface(Lettering, ABC):
    @abstractmethod
    def box(self, box: Box, colour: str | None, radius: float = 0, edge: Pen | None = None) -> None: ...

    @abstractmethod
    def line(self, points: Sequence[Point], pen: Pen) -> None: ...

    @abstractmethod
    def text(
        self,
        x: float,
        y: float,
        words: str,
        size: int,
        colour: str,
        anchor: Anchor = "start",
        *,
        bold: bool = False,
        angle: float = 0,
    ) -> None:
        """`y` is the baseline. The words are turned about their anchor by `angle` degrees, clockwise."""

    @abstractmethod
    def clip(self, box: Box | None) -> None:
        """Draw only inside this box from now on, or everywhere."""
