"""A train's fastest run to a stand, in closed form: constant acceleration, constant speed and constant braking."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

from ctc.model.railway import TrainClass

KMH = 1 / 3.6
GRAVITY_MS2 = 9.81
LEAST_PULL = 0.1  # A train is taken to keep this share of its acceleration on any bank.
_TINY_M = 1e-6


class Limit(NamedTuple):
    """No part of a train may be between `start_m` and `end_m` at more than `speed_ms`."""

    start_m: float
    end_m: float
    speed_ms: float


class Slope(NamedTuple):
    """The track rises by `rise` metres in a kilometre. That changes how a train accelerates, and not how it brakes."""

    start_m: float
    end_m: float
    rise: float


class Phase(NamedTuple):
    """A stretch at one acceleration. Distances are those of the train's head."""

    start_s: float
    end_s: float
    start_m: float
    end_m: float
    speed_ms: float
    accel_ms2: float

    def time_at(self, position_m: float) -> float:
        distance = max(0.0, position_m - self.start_m)
        speed = sqrt(max(0.0, self.speed_ms**2 + 2 * self.accel_ms2 * distance))
        return self.start_s + (2 * distance / (self.speed_ms + speed) if distance else 0.0)

    def state_at(self, time_s: float) -> tuple[float, float]:
        """Position and speed."""
        lapse = min(time_s, self.end_s) - self.start_s
        speed = max(0.0, self.speed_ms + self.accel_ms2 * lapse)
        return self.start_m + (self.speed_ms + speed) / 2 * lapse, speed


def eased(stock: TrainClass, top_kmh: float) -> TrainClass:
    """A train whose driver keeps to this speed."""
    return stock if top_kmh >= stock.max_kmh else replace(stock, max_kmh=top_kmh)


def run_to_stand(
    stock: TrainClass,
    limits: Iterable[Limit],
    now_s: float,
    position_m: float,
    speed_ms: float,
    stop_m: float,
    slopes: Sequence[Slope] = (),
) -> list[Phase]:
    """The fastest way to stand at `stop_m`.

    A train that is too fast for a limit, or for the stop, brakes at once. It then overruns, and the last phase
    ends beyond `stop_m`.
    """
    accel, brake = stock.accel_ms2, stock.brake_ms2
    stop_m = max(stop_m, position_m + speed_ms**2 / (2 * brake))
    stretches = _stretches(stock, limits, position_m, stop_m)
    if slopes:
        stretches = _cut_at(stretches, [edge + stock.length_m / 2 for slope in slopes for edge in slope[:2]])
    exits, allowed = [], 0.0
    for start, end, top in reversed(stretches):
        exits.append(min(top, allowed))
        allowed = min(top, sqrt(exits[-1] ** 2 + 2 * brake * (end - start)))

    phases = []
    for (start, end, top), leave in zip(stretches, reversed(exits), strict=True):
        if slopes:
            accel = _pull(stock, slopes, (start + end - stock.length_m) / 2)
        length, square = end - start, speed_ms**2
        leave = max(min(leave, sqrt(square + 2 * accel * length)), sqrt(max(0.0, square - 2 * brake * length)))
        peak = sqrt((2 * accel * brake * length + brake * square + accel * leave**2) / (accel + brake))
        peak = max(leave, min(top, peak))
        rate = accel if peak >= speed_ms else -brake
        cruise_from = start + (peak**2 - square) / (2 * rate)
        cruise_to = end - (peak**2 - leave**2) / (2 * brake)
        for a, b, enter, finish, change in (
            (start, cruise_from, speed_ms, peak, rate),
            (cruise_from, cruise_to, peak, peak, 0.0),
            (cruise_to, end, peak, leave, -brake),
        ):
            if b - a > _TINY_M:
                phases.append(Phase(now_s, now_s := now_s + 2 * (b - a) / (enter + finish), a, b, enter, change))
        speed_ms = leave
    return phases


def _cut_at(stretches: list[tuple[float, float, float]], edges: list[float]) -> list[tuple[float, float, float]]:
    return [
        (near, far, top)
        for start, end, top in stretches
        for near, far in pairwise([start, *sorted({edge for edge in edges if start < edge < end}), end])
    ]


def _pull(stock: TrainClass, slopes: Sequence[Slope], middle_m: float) -> float:
    rise = next((slope.rise for slope in slopes if slope.start_m <= middle_m < slope.end_m), 0.0)
    return max(stock.accel_ms2 - GRAVITY_MS2 * rise / 1000, LEAST_PULL * stock.accel_ms2)


def safe_speed_ms(stock: TrainClass, limits: Iterable[Limit], position_m: float, stop_m: float) -> float:
    """The most at which a train could keep to every limit ahead, and still stand at `stop_m`."""
    ahead = [(start, speed) for start, end, speed in limits if end + stock.length_m > position_m] + [(stop_m, 0.0)]
    speeds = (sqrt(speed**2 + 2 * stock.brake_ms2 * max(0.0, at_m - position_m)) for at_m, speed in ahead)
    return min(stock.max_kmh * KMH, *speeds)


def _stretches(
    stock: TrainClass, limits: Iterable[Limit], start_m: float, stop_m: float
) -> list[tuple[float, float, float]]:
    """The head's path, cut where its top speed changes. A limit holds until the tail has left it."""
    top = stock.max_kmh * KMH
    spans = [
        (max(a, start_m), min(b + stock.length_m, stop_m), speed)
        for a, b, speed in limits
        if speed < top and a < stop_m and b + stock.length_m > start_m
    ]
    stretches: list[tuple[float, float, float]] = []
    for a, b in pairwise(sorted({start_m, stop_m, *(edge for span in spans for edge in span[:2])})):
        speed = min([speed for start, end, speed in spans if start <= a and b <= end], default=top)
        if stretches and stretches[-1][2] == speed:
            a = stretches.pop()[0]
        stretches.append((a, b, speed))
    return stretches


def time_at(phases: Sequence[Phase], position_m: float) -> float:
    """When the head reaches a position, or comes to rest short of it."""
    for phase in phases:
        if position_m < phase.end_m:
            return phase.time_at(position_m)
    return phases[-1].end_s


def braking_time(phases: Sequence[Phase], brake_ms2: float, stop_m: float) -> float:
    """The last moment at which the train could still brake to a stand at `stop_m`."""
    for phase in phases:
        reach = phase.start_m + phase.speed_ms**2 / (2 * brake_ms2)
        gain = 1 + phase.accel_ms2 / brake_ms2
        if reach >= stop_m:
            return phase.start_s
        if reach + gain * (phase.end_m - phase.start_m) > stop_m:
            return phase.time_at(phase.start_m + (stop_m - reach) / gain)
    return phases[-1].end_s
