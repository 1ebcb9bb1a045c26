"""What passes between a server and its clients, as JSON. Clients import this, so it loads nothing of the server."""

from __future__ import annotations

from enum import StrEnum

from msgspec import Struct

from ars.desk.views import Update
from ars.runtime.people.items import Item
from ars.runtime.people.roles import Login
from ctc.base.text import Text

API = "/api/v1"
REVISION = "1.1"  # It moves on with each release that adds to the API. Nothing is ever taken out.
REQUEST_HEADER = "Idempotency-Key"
SEQUENCE_HEADER = "Meetpass-Sequence"
SESSION_ENDED = 4401  # The code with which a stream is then closed.
BEAT_S = 1.0


class Trouble(Struct, frozen=True):
    """The body of every 4xx and 5xx. `error` is `text` in English."""

    error: str
    text: Text


class Standing(StrEnum):
    STARTING = "starting"
    LEADING = "leading"
    STANDBY = "standby"
    STOPPED = "stopped"


class Health(Struct, frozen=True):
    """`cause` says why there is no centre here, and `database_fault` why the database cannot be used."""

    standing: Standing
    cause: str | None
    database_fault: str | None
    railway: str
    time_s: float | None
    version: str


class Credentials(Struct, frozen=True, forbid_unknown_fields=True):
    name: str
    password: str
    desk: str = ""


class Admission(Struct, frozen=True):
    token: str
    login: Login


class DeskView(Struct, frozen=True):
    """`operator` is whoever is connected there."""

    name: str
    operator: str


class AreaView(Struct, frozen=True):
    name: str
    local_name: str
    places: tuple[str, ...]
    desk: str
    offered_to: str


class Handover(Struct, frozen=True):
    area: AreaView
    items: tuple[Item, ...]


class Offering(Struct, frozen=True, forbid_unknown_fields=True):
    desk: str


class Taking(Struct, frozen=True, forbid_unknown_fields=True):
    """`seen` has the keys of the items that were shown. A supervisor may name a `desk` other than their own."""

    seen: tuple[str, ...] = ()
    desk: str = ""


class Power(Struct, frozen=True, forbid_unknown_fields=True):
    on: bool


class Section(Struct, frozen=True):
    """A catenary section. `on` is null while its state is unknown."""

    id: str
    name: str
    place: str
    on: bool | None


class Snapshot(Struct, frozen=True, tag=True):
    """Forget everything, and begin again from this. `layout` is the ETag of the layout that it belongs to."""

    sequence: int
    layout: str
    update: Update


class Changed(Struct, frozen=True, tag=True):
    sequence: int
    update: Update


class Staffing(Struct, frozen=True, tag=True):
    areas: tuple[AreaView, ...]
    desks: tuple[DeskView, ...]


class Absent(Struct, frozen=True, tag=True):
    """There is no centre here, so nothing is known. A snapshot follows if one comes."""

    standing: Standing
    cause: Text


class Beat(Struct, frozen=True, tag=True):
    """Sent when there has been nothing else for a second."""


Message = Snapshot | Changed | Staffing | Absent | Beat
