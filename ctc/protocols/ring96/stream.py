"""Finds frames of a fixed length, which begin with a marker that their data may also hold, in a noisy stream."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import Generic, TypeVar

from ctc.protocols.ends import BadFrame

T = TypeVar("T")


class Finder(Generic[T]):
    """It keeps less than one frame between calls. `rejected` counts each run of bad bytes once."""

    def __init__(self, marker: bytes, length: int, decode: Callable[[bytes], T]) -> None:
        self._marker, self._length, self._decode = marker, length, decode
        self.rejected = 0
        self.kept = b""
        self._lost = False

    def feed(self, data: bytes) -> list[T]:
        return [frame for _, frame in self._search(data)]

    def split(self, capture: bytes) -> list[bytes]:
        """For a new finder. Every byte is in one piece, which is a frame or the bad bytes between two."""
        edges = {edge for at, _ in self._search(capture) for edge in (at, at + self._length)}
        return [capture[start:end] for start, end in pairwise(sorted({0, *edges, len(capture)}))]

    def _search(self, data: bytes) -> list[tuple[int, T]]:
        data, at, found = self.kept + data, 0, []
        while at + self._length <= len(data):
            try:
                found.append((at, self._decode(data[at : at + self._length])))
            except BadFrame:
                self.rejected += not self._lost
                self._lost = True
                marked = data.find(self._marker, at + 1)
                at = marked if marked >= 0 else len(data) - len(self._marker) + 1
            else:
                at += self._length
                self._lost = False
        self.kept = data[at:]
        return found
