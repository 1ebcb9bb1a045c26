"""Why something cannot be done: one value that the interlocking, the centre, the console and the tests share."""

from __future__ import annotations

from enum import StrEnum

from msgspec import Struct

from ctc.base.text import Text


class Reason(StrEnum):
    NOT_FOUND = "not_found"
    INVALID = "invalid"
    NO_INDICATION = "no_indication"
    WRONG_MODE = "wrong_mode"
    ALREADY = "already"
    CONFLICTING_ROUTE = "conflicting_route"
    OCCUPIED = "occupied"
    POINTS_LOCKED = "points_locked"
    EQUIPMENT_FAILED = "equipment_failed"
    OPPOSING_DIRECTION = "opposing_direction"
    BLOCKED = "blocked"
    SHUNTING = "shunting"
    MAINTENANCE = "maintenance"
    FOLLOWING = "following"
    NO_PERMISSION = "no_permission"
    NO_POWER = "no_power"
    HIGH_WIND = "high_wind"
    HELD = "held"
    STORAGE_FULL = "storage_full"
    TOO_LATE = "too_late"
    DEADLOCK = "deadlock"
    LIFTING_BLOCK = "lifting_block"


class Refusal(Struct, frozen=True):
    """`elements` and `trains` are what is in the way, for a panel to highlight."""

    reason: Reason
    text: Text
    elements: tuple[str, ...] = ()
    trains: tuple[str, ...] = ()
