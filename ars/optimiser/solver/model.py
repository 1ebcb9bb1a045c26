"""The train dispatching problem and its solutions. The names are DISPLIB's, and times are whole seconds."""

from __future__ import annotations

from typing import Annotated, Literal

from msgspec import Meta, Struct

LARGEST = 10**12
Amount = Annotated[int, Meta(ge=0, le=LARGEST)]


class Use(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True, gc=False):
    """A resource that an operation has to itself. Other trains stay off it for `release_time` afterwards."""

    resource: str
    release_time: Amount = 0


class Operation(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True, gc=False):
    """One step of a train. It lasts, and holds its resources, until the train starts one of its successors."""

    successors: tuple[int, ...]
    min_duration: Amount = 0
    resources: tuple[Use, ...] = ()
    start_lb: Amount = 0
    start_ub: Amount | None = None


class DelayCost(Struct, frozen=True, forbid_unknown_fields=True, gc=False):
    """Starting the operation at `threshold` or later costs `increment`, and `coeff` for each second past it."""

    train: int
    operation: int
    threshold: Amount = 0
    coeff: Amount = 0
    increment: Amount = 0
    type: Literal["op_delay"] = "op_delay"


class Problem(Struct, frozen=True):
    """A train enters by its first operation and leaves by its last. Successors always lie later in its list."""

    trains: tuple[tuple[Operation, ...], ...]
    objective: tuple[DelayCost, ...]


class Event(Struct, frozen=True, gc=False):
    """A train starts an operation."""

    time: int
    train: int
    operation: int


class Solution(Struct, frozen=True):
    """The events are in the order in which they happen, which also settles those of the same second."""

    objective_value: int
    events: tuple[Event, ...]
