"""Spares Python 3.11 a cost that later versions do not have."""

from enum import EnumType


def look_members_up_directly() -> None:
    """A fallback on the metaclass makes each `State.LOCKED` four times as slow, which is a tenth of a simulated day.

    No member needs it, and Python 3.12 has removed it. Like the garbage collector's settings, this is for a whole
    process, so only a program's entry point calls it.
    """
    if "__getattr__" in vars(EnumType):
        delattr(EnumType, "__getattr__")
