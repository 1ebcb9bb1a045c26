"""JSON and XML that other programs wrote, with their mistakes named by line. XML entities are never expanded."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING
from xml.parsers.expat import ErrorString

from ctc.base.files import decode_text, refuse

if TYPE_CHECKING:
    from defusedxml.ElementTree import DefusedXMLParser

MOST_CONTAINERS = 500_000
MOST_ATTRIBUTES = 1_500_000

# The text is decoded first, because the parser knows no Big5, and editors change an encoding but not its declaration.
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>\n]{0,200}\?>")
_ENCODING = re.compile(rb"""\A\s*<\?xml\s[^>\n]{0,100}encoding\s*=\s*["']([\w.-]{1,40})["']""")


def decode_markup(path: Path, data: bytes) -> str:
    """XML that is not Unicode is in the encoding that it declares."""
    declared = _ENCODING.match(data)
    try:
        data.decode()
    except UnicodeDecodeError:
        with suppress(LookupError, ValueError):
            data = data.decode(declared[1].decode()).encode() if declared else data
    return decode_text(path, data)


def parse_json(path: Path, text: str, what: str, number: Callable[[str], object] | None = None) -> object:
    """`what` the file should be, such as "a timetable". `number` makes each number from its digits."""
    if text.count("{") + text.count("[") > MOST_CONTAINERS:
        raise refuse(path, f"the file has more than the limit of {MOST_CONTAINERS:,} objects and lists")
    try:
        return json.loads(text, parse_int=number, parse_float=number, parse_constant=number, strict=False)
    except json.JSONDecodeError as error:
        cut_short = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file ends too soon" if cut_short else error.msg.removesuffix(" at").lower()
        raise refuse(path, f"this is not valid JSON at line {error.lineno}, character {error.colno}: {cause}") from None
    except RecursionError:
        raise refuse(path, f"the JSON is nested far deeper than {what} is") from None
    except ValueError:
        raise refuse(path, "the JSON has a number of thousands of digits") from None


def feed_xml(path: Path, text: str, parser: DefusedXMLParser) -> None:
    """Gives the whole text to a parser that forbids a DOCTYPE."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import ParseError

    if text.count("=") > MOST_ATTRIBUTES:
        raise refuse(path, f"the file has more than the limit of {MOST_ATTRIBUTES:,} attributes")
    try:
        parser.feed(_DECLARATION.sub(lambda found: re.sub(".", " ", found[0]), text))
        parser.close()
    except DefusedXmlException:
        raise refuse(path, "the XML has a DOCTYPE, which could declare entities; take it out") from None
    except ParseError as error:
        (line, column), cause = error.position, ErrorString(error.code)
        cause = "the file ends too soon" if cause in ("no element found", "unclosed token") else cause
        raise refuse(path, f"this is not valid XML at line {line}, character {column + 1}: {cause}") from None
