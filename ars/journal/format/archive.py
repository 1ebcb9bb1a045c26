"""A recording, or one day of it, as a file.

After a mark and the format version come frames: the header, the pages, and an empty one that ends the file. Each has
its length and CRC-32 in front, so a file that is damaged or cut short gives back all that lies before the fault.
"""

from __future__ import annotations

import os
import struct
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO
from zlib import crc32

import msgspec
from msgspec.structs import replace

from ars.journal.format.records import (
    FORMAT_VERSION,
    MOST_PAGE_BYTES,
    Header,
    Page,
    Stream,
    newer,
    pack_header,
    unpack_header,
)
from ctc.base.problems import BadInput, Problem
from ctc.base.text import clock

SUFFIX = ".mpj"
JOURNAL_FILE = f"journal{SUFFIX}"
MARK = b"meetpass journal\n"
_VERSION = struct.Struct(">H")
_FRAME = struct.Struct(">II")


def write_archive(path: Path, header: Header, pages: Iterable[Page]) -> None:
    with path.open("wb") as file:
        file.write(MARK + _VERSION.pack(FORMAT_VERSION))
        _write_frame(file, pack_header(header))
        for page in pages:
            _write_frame(file, msgspec.msgpack.encode(page))
        _write_frame(file, b"")
        file.flush()
        os.fsync(file.fileno())


def _write_frame(file: BinaryIO, body: bytes) -> None:
    file.write(_FRAME.pack(len(body), _checksum(body)) + body)


def _checksum(body: bytes) -> int:
    """It starts from the mark's, so that a run of zeros is not taken for the end of the file."""
    return crc32(body, crc32(MARK))


def is_archive(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(len(MARK)) == MARK
    except OSError:
        return False


class Archive:
    """A `Recording` in a file. Opening it checks every frame."""

    def __init__(self, path: Path) -> None:
        self.source = str(path)
        self.warnings: list[Problem] = []
        self._path = path
        self._pages: list[Page] = []
        self._offsets: dict[int, int] = {}
        with self._opened() as file:
            start = file.read(len(MARK) + _VERSION.size)
            if not start.startswith(MARK):
                raise self._refuse("this is not a meetpass journal")
            if len(start) > len(MARK) + 1 and _VERSION.unpack_from(start, len(MARK))[0] > FORMAT_VERSION:
                raise newer(self.source)
            if not (body := _read_frame(file)):
                raise self._refuse("the journal is damaged or cut short at its very start, so none of it can be read")
            self.header = unpack_header(body, self.source)
            self._survey(file)
        self.name = self.header.name or self.header.date

    def index(self) -> list[Page]:
        return self._pages

    def read(self, pages: Sequence[Page]) -> Iterator[Page]:
        with self._opened() as file:
            for listed in pages:
                file.seek(self._offsets[listed.number])
                page = _as_page(_read_frame(file))
                if page is None or page.number != listed.number:
                    raise self._refuse("the journal has changed since it was opened")
                yield page

    def _survey(self, file: BinaryIO) -> None:
        while True:
            offset, body = file.tell(), _read_frame(file)
            if body == b"":
                return
            if (page := _as_page(body)) is None:
                break
            self._offsets[page.number] = offset
            self._pages.append(replace(page, data=b""))
        whole_s = max((page.last_s for page in self._pages if page.stream in (Stream.LOG, Stream.KEYFRAME)), default=0)
        cause = f"the journal is damaged or cut short here; it is whole up to {clock(whole_s)}"
        self.warnings.append(Problem(self.source, cause, where=f"byte {offset}", warning=True))

    def _opened(self) -> BinaryIO:
        try:
            return self._path.open("rb")
        except OSError as error:
            raise self._refuse(f"the journal cannot be read: {error.strerror}") from None

    def _refuse(self, cause: str) -> BadInput:
        return BadInput([Problem(self.source, cause)])


def _read_frame(file: BinaryIO) -> bytes | None:
    """None if the frame is not whole."""
    if len(lead := file.read(_FRAME.size)) < _FRAME.size:
        return None
    length, checksum = _FRAME.unpack(lead)
    if length > MOST_PAGE_BYTES:
        return None
    body = file.read(length)
    return body if len(body) == length and _checksum(body) == checksum else None


def _as_page(body: bytes | None) -> Page | None:
    try:
        return msgspec.msgpack.decode(body or b"", type=Page)
    except msgspec.DecodeError:
        return None
