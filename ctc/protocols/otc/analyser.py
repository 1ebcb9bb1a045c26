"""Describes a message, or a line of the gateway, in the specification's own field names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress

from ctc.protocols.ends import BadFrame
from ctc.protocols.otc.codes import EQUIPMENT_CODES, Error
from ctc.protocols.otc.messages import CRC_START, END, decode, fields_of, stated_size
from ctc.protocols.otc.sds import from_text, read_line
from ctc.protocols.traffic import Dialect, Fields

_UNITS = ("D_PISI", "D_PI", "D_TRCP", "D_Equipment", "N_Target", "N_TROU", "TRCPID", "Master TROUID")
_ERRORS = {error.value: error.name for error in Error}
_LINE_START = re.compile(rb"(?:\xef\xbb\xbf)?\s{0,80}(?=SDS )")
_LINE_END = re.compile(rb"[\r\n]\s*|(?=SDS )|\Z")


def describe(data: bytes) -> Fields:
    """One part of a longer message gives only its header and its text. Raises `BadFrame`."""
    if not (start := _LINE_START.match(data)):
        return _message(data)
    part = read_line(data[start.end() :].rstrip())
    if part.total == 1:
        return {"ISSI": part.issi, **_message(from_text(part.text))}
    if not data[-1:].isspace():  # A part has no length or CRC to show that it is whole.
        raise BadFrame("the line has no end")
    header = {"CSMS": part.reference, "Total": part.total, "Current": part.current}
    return {
        "ISSI": part.issi,
        "name": f"Part {part.current} of {part.total}",
        "UDH": header,
        "text": part.text.decode(),
    }


def split_capture(data: bytes) -> Iterator[bytes]:
    """Lines of the gateway, or bare messages end to end."""
    at = 0
    while at < len(data):
        start = _LINE_START.match(data, at)
        size = None if start else stated_size(data[at : at + 16])
        if size is None or data[at + size - 1 : at + size] != bytes((END,)):
            found = _LINE_END.search(data, (start.end() if start else at) + 1)
            size = (found.end() if found else len(data)) - at
        yield data[at : at + size]
        at += size


def _message(data: bytes) -> dict[str, object]:
    start = CRC_START
    try:
        header, packet = decode(data)
    except BadFrame:
        for start in (0, 0x1D0F):  # The text does not give it.
            with suppress(BadFrame):
                header, packet = decode(data, start)
                break
        else:
            raise
    name = re.sub("(?<=.)([A-Z])", r" \1", type(packet).__name__).capitalize()
    fields: dict[str, object] = {"name": name}
    for part in (header, packet):
        shown: dict[str, object] = {"Packet Num.": packet.number, "Length": 0} if part is packet else {}
        for wire, value in fields_of(part):
            shown[wire.name] = _plain(value)
            if wire.name in _UNITS and value in EQUIPMENT_CODES:
                shown["OTC Equipment Code"] = EQUIPMENT_CODES[value]
            elif wire.name in ("Error Code", "Reason") and value in _ERRORS:
                shown["Error"] = _ERRORS[value]
        if part is packet:
            shown["Length"] = 2 + sum(wire.size for wire, _ in fields_of(part))
        fields["Packet" if part is packet else "Header"] = shown
    return fields | {"CRC Code": data[-3:-1][::-1].hex().upper(), "CRC start": f"{start:04X}"}


def _plain(value: object) -> object:
    if isinstance(value, bytes):
        return value.decode("big5", "backslashreplace")
    return sorted(value) if isinstance(value, frozenset) else value


def _headline(fields: Fields) -> str:
    return f"{fields['name']}, radio {fields['ISSI']}" if "ISSI" in fields else str(fields["name"])


DIALECT = Dialect("otc", split_capture, describe, _headline)
