"""Writes timetable.csv: a morning at Saltmarket, on a pattern that repeats every ten minutes."""

import csv
from collections.abc import Iterator
from pathlib import Path

FIRST, LAST = 6 * 60, 10 * 60  # The pattern runs between these minutes of the day.

# Each call is a place, with the minutes at which the train arrives and leaves. 0 is its time at Saltmarket.
Calls = tuple[tuple[str, float, float], ...]
TO_QUAY: Calls = ("SAL", 0, 0), ("FOU", 2.5, 3), ("ROP", 6, 6.5), ("QUA", 9, 9)
FROM_QUAY: Calls = ("QUA", -9, -9), ("ROP", -7, -6.5), ("FOU", -3.5, -3), ("SAL", 0, 0)
SLOW_OUT: Calls = ("SAL", 0, 0), ("FOU", 2.5, 3), ("NOR", 7, 7)
SLOW_IN: Calls = ("NOR", -7.5, -7.5), ("FOU", -3.5, -3), ("SAL", 0, 0)
FAST_OUT: Calls = ("SAL", 0, 0), ("NOR", 5.5, 5.5)
FAST_IN: Calls = ("NOR", -6, -6), ("SAL", 0, 0)
TO_SIDING: Calls = ("SAL", 0, 0), ("SID", 2.5, 2.5)
FROM_SIDING: Calls = ("SID", -2.5, -2.5), ("SAL", 0, 0)

Train = tuple[int, str, Calls, float, int | None]  # Its number, class, calls and time, and the train that it forms.


def trains() -> Iterator[Train]:
    """Odd numbers leave Saltmarket, and even ones come to it."""
    for cycle, at in enumerate(range(FIRST, LAST, 10)):
        n = 2 * cycle
        yield 3001 + n, "Suburban", TO_QUAY, at, 3002 + n
        yield 3002 + n, "Suburban", FROM_QUAY, at + 22, 3007 + n if at + 30 < LAST else None
        if cycle % 3 != 2:
            yield 4000 + n, "Suburban", SLOW_IN, at + 5, 4001 + n
            yield 4001 + n, "Suburban", SLOW_OUT, at + 13, None
        if cycle % 3:
            yield 2000 + n, "Regional", FAST_IN, at + 9, 2001 + n
            yield 2001 + n, "Regional", FAST_OUT, at + 27.5, None
        elif cycle % 6 or at + 60 >= LAST:
            yield 100 + n, "Intercity", FAST_IN, at + 9, 101 + n
            yield 101 + n, "Intercity", FAST_OUT, at + 27.5, None
        else:
            # This set is cleaned in the siding, and its moves take the paths that the slow trains leave free.
            yield 100 + n, "Intercity", FAST_IN, at + 9, 901 + n
            yield 901 + n, "Intercity", TO_SIDING, at + 15.5, 902 + n
            yield 902 + n, "Intercity", FROM_SIDING, at + 56, 101 + n
            yield 101 + n, "Intercity", FAST_OUT, at + 64, None


def clock(minutes: float) -> str:
    return f"{int(minutes // 60):02}:{int(minutes % 60):02}:{round(minutes % 1 * 60):02}"


if __name__ == "__main__":
    with Path(__file__).with_name("timetable.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(("train", "class", "station", "arrival", "departure", "next"))
        for number, stock, calls, at, forms in sorted(trains(), key=lambda train: train[3] + train[2][0][2]):
            table.writerows((number, stock, place, clock(at + a), clock(at + d), forms) for place, a, d in calls)
