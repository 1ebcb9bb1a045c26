"""A simulation of the ts2 signalling simulator, format 0.7, as far as meetpass reads it."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

from msgspec import Meta, Struct, ValidationError, convert, field

from ctc.base.files import MEGABYTE, read_text, refuse
from ctc.base.markup import parse_json
from ctc.base.values import quote
from ctc.layout.importers.naming import plain

MOST_BYTES = 50 * MEGABYTE
MOST_ITEMS = 20_000
LINES = ("LineItem", "InvisibleLinkItem")
PIXELS = 25  # To a track spacing.
PERSISTENT = 2  # The `initialState` of a route that stays set behind each train.

Figure = Annotated[float, Meta(ge=0, le=1e6)]
Pixels = Annotated[float, Meta(ge=-1e7, le=1e7)]
Speed = Annotated[float, Meta(ge=0, le=275)]  # Metres a second. An item with none of its own has 0.
TopSpeed = Annotated[float, Meta(ge=1.5, le=138)]
Rate = Annotated[float, Meta(ge=0.05, le=5)]
Code = Annotated[str, Meta(max_length=80, pattern=r"\A[^\x00-\x1f\x7f-\x9f]*\Z")]


class Item(Struct, rename="camel"):
    """A line is drawn from `x` to `xf`. Points stand at `x`, and the ends of their toe and legs are relative to it."""

    kind: str = field(name="__type__")
    name: str | None = None
    x: Pixels = 0
    y: Pixels = 0
    xf: Pixels = 0
    yf: Pixels = 0
    xn: Pixels = 0
    yn: Pixels = 0
    xr: Pixels = 0
    yr: Pixels = 0
    previous_ti_id: Code | None = None
    next_ti_id: Code | None = None
    reverse_ti_id: Code | None = None
    conflict_ti_id: Code | None = None
    real_length: Figure = 0
    max_speed: Speed | None = None
    place_code: Code | None = None
    track_code: Code | None = None
    signal_type: str | None = None

    def __post_init__(self) -> None:
        self.name = self.name and plain(self.name)

    @property
    def neighbours(self) -> tuple[str | None, ...]:
        both = self.previous_ti_id, self.next_ti_id
        return (*both, self.reverse_ti_id) if self.kind == "PointsItem" else both


class Route(Struct, rename="camel"):
    begin_signal: Code
    end_signal: Code
    directions: dict[str, int] = {}
    initial_state: int = 0


class TrainType(Struct, rename="camel"):
    length: Annotated[float, Meta(ge=5, le=4000)]
    max_speed: TopSpeed
    std_accel: Rate
    std_braking: Rate
    description: str | None = None

    def __post_init__(self) -> None:
        self.description = self.description and plain(self.description)


class ServiceLine(Struct, rename="camel"):
    place_code: Code
    must_stop: bool = False
    scheduled_arrival_time: str | None = None
    scheduled_departure_time: str | None = None
    track_code: Code | None = None


class Action(Struct, rename="camel"):
    action_code: Code
    action_param: Code | None = None


class Service(Struct, rename="camel"):
    lines: list[ServiceLine]
    description: str | None = None
    post_actions: list[Action] = []

    @property
    def next_service(self) -> str | None:
        return next((each.action_param for each in self.post_actions if each.action_code == "SET_SERVICE"), None)


class Position(Struct, rename="camel"):
    track_item: Code
    previous: Code = field(name="previousTI")


class Unit(Struct, rename="camel"):
    train_type_code: Code
    train_head: Position
    train_id: Code | None = None
    service_code: Code | None = None
    appear_time: str | None = None
    initial_speed: Figure = 0


class Options(Struct, rename="camel"):
    default_max_speed: Annotated[float, Meta(ge=1, le=275)]
    title: str | None = None

    def __post_init__(self) -> None:
        self.title = self.title and plain(self.title)


class Simulation(Struct, rename="camel"):
    options: Options
    track_items: dict[Code, Item]
    routes: dict[Code, Route] = {}
    train_types: dict[Code, TrainType] = {}
    services: dict[Code, Service] = {}
    trains: list[Unit] = []

    def diagram(self, unit: Unit) -> Iterator[tuple[str, Service]]:
        """The services that a unit works, in order."""
        code, seen = unit.service_code, set()
        while code is not None and code in self.services and code not in seen:
            seen.add(code)
            yield code, self.services[code]
            code = self.services[code].next_service


def is_simulation(document: object) -> bool:
    return isinstance(document, dict) and "trackItems" in document


def simulation_of(path: Path, document: Any) -> Simulation:
    """The numbers of the `document` may be text."""
    if is_simulation(document) and isinstance(items := document["trackItems"], dict) and len(items) > MOST_ITEMS:
        raise refuse(path, f"it has {len(items):,} track items, and the limit is {MOST_ITEMS:,}")
    try:
        return convert(document, Simulation, strict=False)
    except ValidationError as error:
        raise refuse(path, f"this is not a ts2 simulation of format 0.7: {_culprit(document) or error}") from None


def _culprit(document: Any) -> str | None:
    """The library's own message does not give a mapping's key."""
    for key, kind in (("trackItems", Item), ("routes", Route), ("trainTypes", TrainType), ("services", Service)):
        found = document.get(key) if isinstance(document, dict) else None
        for name, each in found.items() if isinstance(found, dict) else ():
            try:
                convert(name, Code)
                convert(each, kind, strict=False)
            except ValidationError as error:
                return f"{key} {quote(name)}: {error}"
    return None


def read_simulation(path: Path) -> Simulation:
    return simulation_of(path, parse_json(path, read_text(path, MOST_BYTES), "a ts2 simulation", str))
