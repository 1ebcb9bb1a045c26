"""Keeps Python's garbage collector from going over a day's many long-lived objects again and again."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


def collect_seldom() -> None:
    gc.set_threshold(50_000, 20, 50)


def collect_briefly() -> None:
    """For a server, whose requests leave cycles behind: many short pauses, and the whole heap as seldom as before."""
    gc.set_threshold(2_000, 10, 2_500)


@contextmanager
def not_collecting() -> Iterator[None]:
    """For making many small objects at once, which would set off collections of the whole heap."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
