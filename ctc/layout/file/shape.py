"""Checks a parsed file's keys and types. msgspec stops at the first mistake, so a failure is narrowed down here."""

from __future__ import annotations

import reprlib
from typing import Annotated, Any, Literal, get_args, get_origin

import msgspec
from msgspec.structs import FieldInfo

from ctc.layout.file.mistakes import Mistakes, unknown
from ctc.layout.file.schema import Document, LineRow, PlaceRow, Row, keys_of

MOST_ROWS = 10_000
MOST_ROWS_IN_A_PLAN = {"nodes": 1000, "circuits": 1000, "points": 500, "signals": 500, "links": 1000}

# Left at their defaults when mistaken, these cannot make anything else look wrong.
_HARMLESS = frozenset(
    {"address", "forward_address", "backward_address", "local_name", "alias", "line", "max_kmh", "throw_s"}
    | {"platform", "at_departure", "windows", "halts", "speeds", "routes", "areas", "priorities"}
    | {"crossings", "anemometers", "electric_locks", "catenary"}
)
_NOUNS = {"classes": "class", "priorities": "priority", "points": "points", "catenary": "catenary section"}


def shaped(raw: dict[str, Any], mistakes: Mistakes) -> Document:
    """The rows that are well formed. Raises `BadInput` if too little is left to check any further."""
    _check_sizes(raw, "", mistakes)
    mistakes.raise_any()
    document = _row(Document, raw, "", mistakes)
    if not isinstance(document, Document):
        mistakes.raise_any()
    assert isinstance(document, Document)
    return document


def _check_sizes(table: dict[str, Any], where: str, mistakes: Mistakes, depth: int = 0) -> None:
    for key, rows in table.items():
        if not isinstance(rows, list):
            continue
        most = MOST_ROWS_IN_A_PLAN.get(key, MOST_ROWS)
        if len(rows) > most:
            mistakes.add(where, f"{key} has {len(rows)} entries, and the limit is {most}")
        elif depth < 2:
            for index, row in enumerate(rows, 1):
                if isinstance(row, dict) and any(isinstance(value, list) for value in row.values()):
                    _check_sizes(row, _title(where, key, index, row), mistakes, depth + 1)


def _row(kind: type[Row], raw: object, where: str, mistakes: Mistakes) -> Row | None:
    try:
        return msgspec.convert(raw, kind)
    except msgspec.ValidationError:
        pass
    if not isinstance(raw, dict):
        mistakes.add(where, f"must be a table such as {{ key = value }}, not {_shown(raw)}")
        return None
    fields = keys_of(kind)
    values: dict[str, object] = {}
    lost = False
    for key, value in raw.items():
        if key not in fields:
            mistakes.add(where, unknown("key", key, fields))
            lost |= isinstance(value, list | dict)
            continue
        whole, converted = _value(fields[key], value, where, mistakes)
        harmless = key in _HARMLESS and not fields[key].required
        lost |= not whole and not harmless
        if whole or (converted is not None and key != "routes"):
            values[fields[key].name] = converted
    for key, info in fields.items():
        if info.required and key not in raw:
            mistakes.add(where, f"{key} is missing")
    if any(info.required and info.name not in values for info in fields.values()):
        return None
    if lost and kind is PlaceRow and ("kind" not in raw or "kind" in values):
        mistakes.spoiled.add(str(values["code"]))
    elif lost and kind is LineRow:
        mistakes.spoiled.update(values["places"])  # type: ignore[arg-type]
        values["blocks"] = ()
    elif lost:
        return None
    return kind(**values)


def _value(info: FieldInfo, value: object, where: str, mistakes: Mistakes) -> tuple[bool, object]:
    """Whether all of the value is well formed, and as much of it as is."""
    try:
        return True, msgspec.convert(value, info.type)
    except msgspec.ValidationError:
        pass
    key, kind = info.encode_name, _without_none(info.type)
    if get_origin(kind) is not tuple:
        mistakes.add(where, f"{key} must be {_wanted(kind)}, not {_shown(value)}")
        return False, None
    if not isinstance(value, list):
        form = f"written as [[{key}]] tables" if not where and key in ("place", "line") else "a list in [ ]"
        mistakes.add(where, f"{key} must be {form}, not {_shown(value)}")
        return False, None
    each = get_args(kind)[0]
    if isinstance(each, type) and issubclass(each, Row):
        rows = [_row(each, raw, _title(where, key, index, raw), mistakes) for index, raw in enumerate(value, 1)]
        return None not in rows, tuple(row for row in rows if row is not None)
    for item in value:
        try:
            msgspec.convert(item, each)
        except msgspec.ValidationError:
            mistakes.add(where, f"each of {key} must be {_wanted(each)}, not {_shown(item)}")
    return False, None


def _without_none(kind: Any) -> Any:
    options = get_args(kind)
    return options[0] if type(None) in options else kind


def _wanted(kind: Any) -> str:
    if get_origin(kind) is Annotated:
        return str(get_args(kind)[1].description)
    if kind is bool:
        return "true or false"
    choices = get_args(kind) if get_origin(kind) is Literal else [member.value for member in kind]
    return " or ".join(f'"{choice}"' for choice in choices)


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) and value.bit_length() > 64:
        return "a number so long"
    return reprlib.repr(value) if isinstance(value, str | list | dict) else str(value)


def _title(parent: str, key: str, index: int, raw: object) -> str:
    """A row by its own name if it has one, and by its position if not."""
    name = f"no. {index}"
    if isinstance(raw, dict):
        if "from" in raw and "to" in raw:
            words = [raw["from"], raw["to"]]
        elif key == "line" and isinstance(raw.get("places"), list):
            words = raw["places"][:1] + raw["places"][-1:]
        else:
            words = [raw[label] for label in ("code", "id", "name", "number", "circuit") if label in raw][:1]
        if words and all(isinstance(word, str) or (isinstance(word, int) and word.bit_length() < 64) for word in words):
            name = "-".join(str(word)[:60] for word in words)
    noun = _NOUNS.get(key, key.removesuffix("s").replace("_", " "))
    return f"{parent}, {noun} {name}".removeprefix(", ")
