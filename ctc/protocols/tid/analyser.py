"""Records in the specification's own field names, for people. The results are ready for JSON."""

from __future__ import annotations

from ctc.protocols.tid.records import FIELDS, SYNC, decode, finder


def describe(block: bytes) -> dict[str, object]:
    """A sync word and its record. Raises `BadFrame` with the cause."""
    record = decode(block)
    fields = {title: getattr(record, name) for title, name, _ in FIELDS if name != "check"}
    return {"A": SYNC.hex(), "name": record.kind.name.lower().replace("_", " "), **fields, "資訊類別": int(record.kind)}


def split_capture(capture: bytes) -> list[bytes]:
    """A run of bad bytes is a piece too, which `describe` refuses."""
    return finder().split(capture)
