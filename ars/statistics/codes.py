"""A railway's own cause codes.

A note keeps one at the start of its text, as in "[S21] Lamp out", beside the general code that it falls under. So the
note still reads correctly to anyone who does not have the railway's list.
"""

from __future__ import annotations

import re
from collections.abc import Container
from pathlib import Path
from typing import NamedTuple

from ars.statistics.source import Code
from ctc.base.files import refuse
from ctc.base.table_reader import Findings, read_table
from ctc.base.text import Name
from ctc.base.values import BadValue, keyword, quote

_MARKED = re.compile(r"\[(.+?)\](?: |$)")


class OwnCode(NamedTuple):
    name: Name
    group: Code = Code.OTHER


def read_codes(path: Path) -> dict[str, OwnCode]:
    """From a table of `code,name`, with `local_name` and `group` if wanted. Raises `BadInput`."""
    findings, codes = Findings(), dict[str, OwnCode]()
    for row in read_table(path, findings, ("code", "name"), ("local_name", "group")) or ():
        code, name = row.text("code"), row.text("name")
        group = row.parse("group", _group) if row["group"] else Code.OTHER
        if code in codes:
            row.complain("code", f"{quote(code)} is in the table twice")
        elif code and "]" in code:
            row.complain("code", "a code cannot hold a square bracket")
        elif code and name and group:
            codes[code] = OwnCode(Name(name, row["local_name"]), group)
    findings.raise_any()
    if not codes:
        raise refuse(path, "the table has no codes")
    return codes


def _group(text: str) -> Code:
    groups = [code.value for code in Code if code]
    if keyword(text) not in groups:
        raise BadValue(f"{quote(text)} is not one of {', '.join(groups)}")
    return Code(keyword(text))


def marked(code: str, text: str) -> str:
    return f"[{code}] {text}".rstrip()


def unmarked(text: str, codes: Container[str]) -> tuple[str, str]:
    """The own code that a note's text begins with, if any, and the rest."""
    found = _MARKED.match(text)
    return (found[1], text[found.end() :]) if found and found[1] in codes else ("", text)
