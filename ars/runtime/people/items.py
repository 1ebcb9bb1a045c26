"""An area as it is shown to the dispatcher who is about to take it."""

from __future__ import annotations

from enum import StrEnum

from msgspec import Struct

from ctc.base.text import Text


class Kind(StrEnum):
    BLOCK = "block"
    HOLD = "hold"
    ALARM = "alarm"
    SETTING = "setting"


class Item(Struct, frozen=True):
    """Something that is still open. Whoever accepts the area has to have been shown each one that is `vital`."""

    key: str
    kind: Kind
    text: Text
    vital: bool = True
