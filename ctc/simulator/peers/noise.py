"""What a bad line does to a simulated day. The same seed gives the same faults."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import inf, log, log1p
from random import Random

from ctc.layout.layout import Layout
from ctc.model.scenario import Incident, Trouble
from ctc.model.train import Train


@dataclass(frozen=True, slots=True)
class Noise:
    """`bit_errors` is the share of a serial line's bits that are flipped.

    Each TCP connection is dropped, and each place's link is cut for `cut_s`, at random with the given mean interval.
    """

    bit_errors: float = 0.0
    drop_every_s: float = inf
    cut_every_s: float = inf
    cut_s: float = 120.0
    seed: int = 0

    def cuts(self, layout: Layout, trains: Iterable[Train]) -> list[Incident]:
        until_s = last_finish_s(trains)
        return [
            Incident(Trouble.LINK, place, start_s, start_s + self.cut_s)
            for place in layout.interlockings
            for start_s in self.times(f"cut {place}", self.cut_every_s, until_s)
        ]

    def times(self, what: str, every_s: float, until_s: float) -> Iterator[float]:
        random, time_s = Random(f"{self.seed} {what}"), 0.0
        while every_s < inf and (time_s := time_s + random.expovariate(1 / every_s)) < until_s:
            yield time_s


QUIET = Noise()


def last_finish_s(trains: Iterable[Train]) -> float:
    return max((train.finish_s for train in trains), default=0)


class BitErrors:
    """One serial line's flips. `clean_bits` is how many bits will pass before the next."""

    def __init__(self, noise: Noise, line: str) -> None:
        self._rate, self._random = noise.bit_errors, Random(f"{noise.seed} bits {line}")
        self.clean_bits = self._gap() if self._rate else inf
        self.flipped = 0

    def spoil(self, data: bytes) -> bytes:
        bits = 8 * len(data)
        if self.clean_bits < bits:
            spoilt = bytearray(data)
            while self.clean_bits < bits:
                byte, bit = divmod(int(self.clean_bits), 8)
                spoilt[byte] ^= 1 << bit
                self.flipped += 1
                self.clean_bits += 1 + self._gap()
            data = bytes(spoilt)
        self.clean_bits -= bits
        return data

    def _gap(self) -> float:
        return log(1 - self._random.random()) // log1p(-self._rate)
