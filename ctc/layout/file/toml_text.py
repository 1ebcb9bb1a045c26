"""The text of a layout file, of either version: from TOML to tables, and from rows to TOML."""

from __future__ import annotations

import json
import re
import tomllib
import unicodedata
from collections.abc import Container, Iterator
from pathlib import Path
from typing import Any

from ctc.base.files import MEGABYTE
from ctc.base.problems import BadInput, Problem
from ctc.layout.file.graph_schema import VERSION
from ctc.layout.file.schema import FORMAT, Row, keys_of

MOST_BYTES = 50 * MEGABYTE
_HEADING = "# A meetpass layout. After editing it, run: meetpass check --railway THIS_FILE"


def parse(text: str, file: str) -> dict[str, Any]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    try:
        raw = tomllib.loads(text)
    except RecursionError:
        cause = "is not valid TOML: its brackets are nested too deeply"
    except ValueError as error:
        cause = f"is not valid TOML: {error}{_lookalike(text, str(error))}"
    else:
        version = raw.get("version")
        if raw.get("format") != FORMAT:
            cause = f'is not a layout file: it must begin with format = "{FORMAT}"'
        elif type(version) is not int or version < 1:
            cause = f"needs version = 1 or version = {VERSION} after its format, with no quotes"
        elif version > VERSION:
            cause = f"is in a newer format than version {VERSION}, which this meetpass reads; upgrade meetpass"
        else:
            return raw
    raise BadInput([Problem(file, cause)])


def _lookalike(text: str, error: str) -> str:
    """Word processors and Chinese keyboards give spaces, quotes and commas that look right and are not."""
    if at := re.search(r"line (\d+), column (\d+)", error):
        found = text.split("\n")[int(at[1]) - 1][int(at[2]) - 1 :][:1]
        if not found.isascii() and not found.isalnum():
            return f"; that is a {unicodedata.name(found, 'special character').lower()}, so type a plain one"
    return ""


def save(text: str, path: Path) -> None:
    """Leaves `path` as it was if the file cannot be written whole."""
    draft = path.with_name(f".{path.name}.part")
    try:
        draft.write_text(text, encoding="utf-8", newline="\n")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def document_text(document: Row, headed: Container[str]) -> str:
    """Each row of the `headed` lists is written as a [[table]]."""
    lines = [_HEADING]
    for key, value in _stated(document):
        if key in headed:
            for row in value:
                lines += ["", f"[[{key}]]", *(_entry(*pair) for pair in _stated(row))]
        elif isinstance(value, dict):
            lines += ["", f"[{key}]", *(_entry(_value(name), each) for name, each in value.items())] if value else []
        else:
            lines += ["", _entry(key, value)] if isinstance(value, tuple) else [_entry(key, value)]
    return "\n".join(lines) + "\n"


def _stated(row: Row) -> Iterator[tuple[str, Any]]:
    """A row's keys and values, without those that are at their defaults."""
    for key, info in keys_of(type(row)).items():
        if (value := getattr(row, info.name)) != info.default:
            yield key, value


def _entry(key: str, value: object) -> str:
    """Each table of a list gets a line of its own, which TOML libraries do not offer and which keeps diffs small."""
    if isinstance(value, tuple) and any(isinstance(each, Row) for each in value):
        return "\n".join((f"{key} = [", *(f"  {_value(row)}," for row in value), "]"))
    return f"{key} = {_value(value)}"


def _value(value: object) -> str:
    if isinstance(value, Row):
        return "{ " + ", ".join(f"{key} = {_value(each)}" for key, each in _stated(value)) + " }"
    if isinstance(value, tuple):
        return "[" + ", ".join(map(_value, value)) + "]"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    # JSON's strings, numbers and booleans are TOML's too, except that TOML also escapes DEL.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
