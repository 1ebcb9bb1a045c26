"""Supervisors' notes in a file, a line for each."""

from __future__ import annotations

import os
from codecs import BOM_UTF8
from pathlib import Path

import msgspec
from msgspec import Struct

from ars.statistics.record import MOST_BYTES
from ars.statistics.source import Note, check_note
from ctc.base.files import read_bytes, refuse
from ctc.base.problems import Problem

NOTES_FILE = "notes.jsonl"
NOTES_VERSION = 1


class _Line(Struct):
    """`record` tells which day or run the note is about, since one file can serve several."""

    format_version: int
    record: str = ""
    note: msgspec.Raw = msgspec.Raw()


def read_notes(path: Path, record: str, problems: list[Problem]) -> list[Note]:
    """A damaged line is left out, and added to `problems`."""
    notes = []
    if not path.exists():
        return []
    # Each line is decoded alone, so that one which was cut short in the middle of a letter spoils no other.
    for row, text in enumerate(read_bytes(path, MOST_BYTES).removeprefix(BOM_UTF8).splitlines(), 1):
        try:
            line = msgspec.json.decode(text, type=_Line) if text.strip() else _Line(NOTES_VERSION)
            if line.format_version > NOTES_VERSION:
                raise refuse(path, "a newer meetpass wrote this note; upgrade meetpass to open it", row)
            if line.record == record:
                notes.append(msgspec.json.decode(line.note, type=Note))
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            if (problem := Problem(str(path), f"this note is damaged: {error}", row)) not in problems:
                problems.append(problem)
    return notes


def append_note(path: Path, record: str, note: Note) -> None:
    check_note(note, str(path))
    read_notes(path, record, [])  # Refuses a file that a newer release has written to.
    line = msgspec.json.encode(_Line(NOTES_VERSION, record, msgspec.Raw(msgspec.json.encode(note))))
    try:
        with path.open("a+b") as file:
            # A line that was cut short must not take this one with it.
            file.seek(max(0, file.tell() - 1))
            file.write((b"" if file.read(1) in (b"", b"\n") else b"\n") + line + b"\n")
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise refuse(path, f"the note cannot be written: {error.strerror}") from None
