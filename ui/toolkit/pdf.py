"""Writes a PDF whose Chinese can be searched for and copied."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from unicodedata import normalize

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QFont, QPdfWriter, QRawFont

from ui.toolkit.theme import TRADITIONAL_FONTS

_RADICALS, _IDEOGRAPHS = range(0x2E80, 0x2FE0), range(0x4E00, 0xA000)
_CHARACTER_MAP = re.compile(rb"beginbfrange\n[<>\[\]0-9A-Fa-f\s]*endbfrange")
_LIST = re.compile(rb"\[[^\]]*\]")
_RADICAL = re.compile(rb"<(2[EF][0-9A-F]{2})>", re.IGNORECASE)


@contextmanager
def pdf_file(path: Path, title: str) -> Iterator[QPdfWriter]:
    """Raises `OSError`. Qt says nothing when a file cannot be written, so it writes to memory."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("meetpass")
    yield writer
    path.write_bytes(_without_radicals(bytes(buffer.data().data())))


def mend_printed(name: str) -> None:
    """For a printer's `outputFileName`, which is empty unless it printed to a file."""
    if name and (path := Path(name)).is_file():
        with suppress(OSError):  # The file is whole as it is.
            path.write_bytes(_without_radicals(path.read_bytes()))


def _without_radicals(pdf: bytes) -> bytes:
    """Qt gives a glyph the lowest character that has it, and a font draws 車 and the radical ⾞ with one glyph.

    Each code is replaced by one of the same length, so the file's offsets stay true.
    """

    def ideograph(found: re.Match[bytes]) -> bytes:
        code = int(found[1], 16)
        return b"<%04X>" % _ideographs().get(code, code)

    def mended(ranges: re.Match[bytes]) -> bytes:
        return _LIST.sub(lambda codes: _RADICAL.sub(ideograph, codes[0]), ranges[0])

    return _CHARACTER_MAP.sub(mended, pdf)


@cache
def _ideographs() -> dict[int, int]:
    """Unicode pairs the Kangxi radicals with their ideographs. For the others, only the font can tell."""
    font = QRawFont.fromFont(QFont(list(TRADITIONAL_FONTS)))
    radicals, ideographs = (font.glyphIndexesForString("".join(map(chr, each))) for each in (_RADICALS, _IDEOGRAPHS))
    by_glyph = dict(zip(ideographs, _IDEOGRAPHS, strict=False))
    drawn = zip(_RADICALS, radicals, strict=False)
    paired = {code: ord(normalize("NFKC", chr(code))) for code in _RADICALS}
    return paired | {code: by_glyph[glyph] for code, glyph in drawn if glyph and glyph in by_glyph}
