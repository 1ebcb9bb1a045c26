"""What the optimiser finds, as the centre is given it and as a desk is shown it."""

from __future__ import annotations

from enum import StrEnum

from msgspec import Struct

from ctc.base.text import Text

OPTIMISER = -1  # Stands in a decision where a rule's number would.


class Optimising(StrEnum):
    AUTOMATIC = "automatic"
    ADVICE = "advice"
    OFF = "off"


class Revision(Struct, frozen=True):
    """`orders` gives each segment that `trains` are to use, and the train and stage of each visit to it, in order."""

    trains: tuple[str, ...]
    orders: tuple[tuple[str, tuple[tuple[str, int], ...]], ...]


class Effect(Struct, frozen=True):
    """What a change does to one train. `calls` has each place on its path, with the new arrival and departure."""

    train: str
    gain_s: int
    calls: tuple[tuple[str, int, int], ...]


class Advice(Struct, frozen=True):
    """A change that the dispatcher may accept until `deadline_s`, when a route will be set that rules it out."""

    id: int
    text: Text
    place: str
    deadline_s: int
    effects: tuple[Effect, ...]
