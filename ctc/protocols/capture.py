"""Capture files: the bytes of every link as they were read or written, in JSON Lines."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from ctc.base.files import refuse
from ctc.protocols.traffic import log

FORMAT, VERSION = "meetpass-capture", 1


class Header(Struct):
    format: str
    version: int


class Chunk(Struct):
    time_s: float
    protocol: str
    link: str
    to: Literal["centre", "field"]
    hex: str


class Capture:
    """A `Tap` that writes a new file. Each line is written at once, so a killed process leaves all that it heard."""

    def __init__(self, path: Path) -> None:
        try:
            self._file = path.open("xb", buffering=0)
        except FileExistsError:
            raise refuse(path, "this file exists already, and a capture does not overwrite one") from None
        except OSError as error:
            raise refuse(path, f"the capture cannot be written here: {error.strerror}") from None
        self._path, self._heard = path, False
        self._write(Header(FORMAT, VERSION))

    def __call__(self, time_s: float, protocol: str, link: str, to_centre: bool, data: bytes) -> None:
        self._heard = True
        self._write(Chunk(round(time_s, 3), protocol, link, "centre" if to_centre else "field", data.hex()))

    def close(self) -> None:
        """A capture that heard nothing is removed, so that the command can be given again."""
        self._file.close()
        if not self._heard:
            self._path.unlink(missing_ok=True)

    def _write(self, record: Struct) -> None:
        if self._file.closed:
            return
        try:
            self._file.write(msgspec.json.encode(record) + b"\n")
        except OSError as error:  # A full disk must not stop the railway.
            log.error("%s: the capture has stopped: %s", self._path, error.strerror)
            self._file.close()


def is_capture(start: bytes) -> bool:
    return FORMAT.encode() in start.partition(b"\n")[0][:200]


def read_capture(path: Path) -> Iterator[tuple[Chunk, bytes]]:
    """A last line that was cut short is left out. Raises `BadInput` on reaching any other bad line."""
    with path.open("rb") as file:
        for row, line in enumerate(file, 1):
            try:
                if row == 1:
                    if msgspec.json.decode(line.removeprefix(b"\xef\xbb\xbf"), type=Header).version > VERSION:
                        raise refuse(path, f"this capture is newer than version {VERSION}; upgrade meetpass")
                elif line.strip():
                    chunk = msgspec.json.decode(line, type=Chunk)
                    yield chunk, bytes.fromhex(chunk.hex)
            except (ValueError, msgspec.DecodeError) as error:
                if row == 1 or line.endswith(b"\n"):
                    raise refuse(path, f"this is not a line of a capture: {error}", row) from None
