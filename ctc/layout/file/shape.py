"""Checks a parsed file's keys and types. msgspec stops at the first mistake, so a failure is narrowed down here."""

from __future__ import annotations

import reprlib
from collections.abc import Callable
from types import UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

import msgspec

from ctc.layout.file.mistakes import Mistakes, unknown
from ctc.layout.file.schema import LineRow, PlaceRow, Row, keys_of

_Document = TypeVar("_Document", bound=Row)

# Left at their defaults when mistaken, these cannot make anything else look wrong.
_HARMLESS = frozenset(
    {"address", "forward_address", "backward_address", "local_name", "alias", "line", "max_kmh", "throw_s"}
    | {"platform", "at_departure", "windows", "halts", "speeds", "routes", "areas", "priorities"}
    | {"crossings", "anemometers", "electric_locks", "catenary", "addresses"}
)
_NOUNS = {
    "classes": "class",
    "priorities": "priority",
    "points": "points",
    "catenary": "catenary section",
    "run": "entry",
}


def shaped(kind: type[_Document], raw: dict[str, Any], mistakes: Mistakes, most_in: Callable[[str], int]) -> _Document:
    """The rows that are well formed. Raises `BadInput` if too little is left to check any further."""
    _check_sizes(raw, "", mistakes, most_in)
    mistakes.raise_any()
    document = _row(kind, raw, "", mistakes)
    if not isinstance(document, kind):
        mistakes.raise_any()
    assert isinstance(document, kind)
    return document


def _check_sizes(
    table: dict[str, Any], where: str, mistakes: Mistakes, most_in: Callable[[str], int], depth: int = 0
) -> None:
    for key, rows in table.items():
        if not isinstance(rows, list):
            continue
        most = most_in(key)
        if len(rows) > most:
            mistakes.add(where, f"{key} has {len(rows)} entries, and the limit is {most}")
        elif depth < 2:
            for index, row in enumerate(rows, 1):
                if isinstance(row, dict) and any(isinstance(value, list) for value in row.values()):
                    _check_sizes(row, _title(where, key, index, row), mistakes, most_in, depth + 1)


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
        whole, converted = _value(key, fields[key].type, value, where, mistakes)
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


def _value(key: str, kind: Any, value: object, where: str, mistakes: Mistakes) -> tuple[bool, object]:
    """Whether all of the value is well formed, and as much of it as is."""
    try:
        return True, msgspec.convert(value, kind)
    except msgspec.ValidationError:
        kind = _meant(kind, value)
    if _is_row(kind):
        row = _row(kind, value, f"{where}, {key}", mistakes)
        return row is not None, row
    if get_origin(kind) is dict and isinstance(value, dict):
        for name, each in value.items():
            _value(name[:60], get_args(kind)[1], each, key, mistakes)
        return False, None
    if get_origin(kind) is not tuple:
        mistakes.add(where, f"{key} must be {_wanted(kind)}, not {_shown(value)}")
        return False, None
    if not isinstance(value, list):
        form = f"written as [[{key}]] tables" if not where and key in ("place", "line", "track") else "a list in [ ]"
        mistakes.add(where, f"{key} must be {form}, not {_shown(value)}")
        return False, None
    listed, items = get_args(kind)[0], []
    for index, item in enumerate(value, 1):
        if _is_row(each := _meant(listed, item)):
            items.append(_row(each, item, _title(where, key, index, item), mistakes))
            continue
        try:
            items.append(msgspec.convert(item, each))
        except msgspec.ValidationError:
            mistakes.add(where, f"each of {key} must be {_wanted(each)}, not {_shown(item)}")
            items.append(None)
    found = tuple(item for item in items if item is not None)
    return None not in items, found if None not in items or _is_row(listed) else None


def _is_row(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Row)


def _meant(kind: Any, value: object) -> Any:
    """Of the forms that a value may take, the one that this looks like."""
    if get_origin(kind) not in (Union, UnionType):
        return kind
    for option in get_args(kind):
        base = get_args(option)[0] if get_origin(option) is Annotated else get_origin(option) or option
        if type(value) in ((dict,) if _is_row(base) else {tuple: (list,), float: (int, float)}.get(base, (base,))):
            return option
    return get_args(kind)[0]


def _wanted(kind: Any) -> str:
    if get_origin(kind) is Annotated:
        return str(get_args(kind)[1].description)
    if get_origin(kind) is dict:
        return "a table"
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
    if key == "run":
        name = str(index)
    elif isinstance(raw, dict):
        if "from" in raw and "to" in raw:
            words = [raw["from"], raw["to"]]
        elif key == "line" and isinstance(raw.get("places"), list):
            words = raw["places"][:1] + raw["places"][-1:]
        else:
            labels = ("name",) if key == "track" else ("code", "id", "name", "number", "circuit")
            words = [raw[label] for label in labels if label in raw][:1]
        if words and all(isinstance(word, str) or (isinstance(word, int) and word.bit_length() < 64) for word in words):
            name = "-".join(str(word)[:60] for word in words)
    noun = _NOUNS.get(key, key.removesuffix("s").replace("_", " "))
    return f"{parent}, {noun} {name}".removeprefix(", ")
