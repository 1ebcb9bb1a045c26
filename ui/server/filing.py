"""The bodies that plans and notes travel in. Clients import this, so it loads nothing of the server."""

from __future__ import annotations

from enum import StrEnum

from msgspec import Struct

from ars.statistics.source import Code
from ctc.base.text import Text
from timetable.document import Plan
from timetable.store import Version


class Saving(Struct, frozen=True, forbid_unknown_fields=True):
    """`based_on` is the number of the version that the plan was made from, or 0 if there was none."""

    plan: Plan
    based_on: int
    note: str = ""


class Way(StrEnum):
    COPY = "copy"
    MOVE = "move"
    CLEAR = "clear"


class Replacing(Struct, frozen=True, forbid_unknown_fields=True):
    """Puts the plan `source` in the place of version `based_on`, or with `clear` an empty plan."""

    way: Way
    based_on: int
    source: str = ""


class Clash(Struct, frozen=True):
    """Someone else has saved `latest` meanwhile, so nothing was changed."""

    error: str
    text: Text
    latest: Version


class Remark(Struct, frozen=True, forbid_unknown_fields=True):
    incident: str
    code: Code
    text: str
