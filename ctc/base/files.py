"""From a file on disk to its text, whichever way it was saved."""

from __future__ import annotations

import codecs
import unicodedata
from collections.abc import Callable
from pathlib import Path
from statistics import fmean

from ctc.base.problems import BadInput, Problem

MEGABYTE = 1_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it has to be tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_TEXT = (
    (b"PK\x03\x04", "an Excel workbook or a zip archive"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"%PDF", "a PDF document"),
)
# The codes of the punctuation and the everyday characters, in Big5 and in the code pages that can pass for it.
_BIG5_EVERYDAY = range(0xA140, 0xC67F)
_GB2312_EVERYDAY = range(0xB0A1, 0xD7FA)
_KANA, _EUC_JP_EVERYDAY = range(0xA4A1, 0xA5F7), range(0xB0A1, 0xCFD4)


def refuse(path: Path, cause: str, row: int | None = None) -> BadInput:
    return BadInput([Problem(str(path), cause, row)])


def read_text(path: Path, most_bytes: int, *, guess: bool = False) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Big5.

    Other code pages cannot be told apart with certainty, and are refused. `guess` takes the likeliest one, for
    a caller that uses only the file's ASCII.
    """
    return decode_text(path, read_bytes(path, most_bytes), guess=guess)


def decode_text(path: Path, data: bytes, *, guess: bool = False) -> str:
    for start, kind in _NOT_TEXT:
        if data.startswith(start):
            raise refuse(path, f"this is {kind}, not text; unpack it, or save it as CSV UTF-8")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        legacy = None if encoding else _big5(data) or (_likeliest(data) if guess else None)
        if legacy is None:
            row = data[: error.start].decode(encoding or "utf-8", "replace").count("\n") + 1
            expected = (
                f"valid {encoding.removesuffix('-sig').upper()}" if encoding else "UTF-8, UTF-16 or recognisably Big5"
            )
            raise refuse(path, f"the text is not {expected}; save the file again as UTF-8", row) from None
        text = legacy
    # Joined files carry a mark in the middle, and DOS programs end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    text = unicodedata.normalize("NFC", text)  # A Mac may keep accents, and the parts of Korean syllables, apart.
    if "\x00" in text:
        raise refuse(path, "this is a binary file, not text")
    if not text.strip():
        raise refuse(path, "the file is empty")
    return text


def read_bytes(path: Path, most_bytes: int) -> bytes:
    try:
        if path.is_dir():
            raise refuse(path, "this is a folder, and a file is needed")
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except FileNotFoundError:
        raise refuse(path, "there is no such file") from None
    except OSError as error:
        raise refuse(path, f"the file cannot be read: {error.strerror}") from None
    if len(data) > most_bytes:
        raise refuse(path, f"the file is larger than the limit of {most_bytes / MEGABYTE:g} MB")
    return data


def _unmarked_utf16(data: bytes) -> str | None:
    """Mostly ASCII text in UTF-16 has a zero in every other byte."""
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) * 4 <= len(data[:2000]) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _big5(data: bytes) -> str | None:
    """Other code pages often decode as Big5 too, but then they give its rare characters."""
    try:
        text = data.decode("cp950")
    except UnicodeDecodeError:
        return None
    codes = [_code(letter, "cp950") for letter in set(text) if not letter.isascii()]
    everyday = fmean(code in _BIG5_EVERYDAY for code in codes)
    # Two in three Big5 characters lie where Korean and simplified Chinese code pages have no everyday ones.
    telling = any(0xA400 <= code < 0xB000 or not code & 0x80 for code in codes)
    rivals = (_share(data, "gbk", _is_everyday_chinese), _share(data, "euc_jp", _is_everyday_japanese))
    return text if telling and everyday >= 0.75 and everyday > max(rivals) else None


def _share(data: bytes, encoding: str, is_everyday: Callable[[str], bool]) -> float:
    try:
        return fmean(is_everyday(letter) for letter in set(data.decode(encoding)) if not letter.isascii())
    except UnicodeDecodeError:
        return 0


def _is_everyday_chinese(letter: str) -> bool:
    """GBK has traditional characters as well."""
    return _code(letter, "gb2312") in _GB2312_EVERYDAY or _code(letter, "cp950") in _BIG5_EVERYDAY


def _is_everyday_japanese(letter: str) -> bool:
    return (code := _code(letter, "euc_jp")) in _KANA or code in _EUC_JP_EVERYDAY


def _code(letter: str, encoding: str) -> int:
    return int.from_bytes(letter.encode(encoding, "ignore"))


def _likeliest(data: bytes) -> str | None:
    from charset_normalizer import from_bytes

    best = from_bytes(data).best()
    return str(best) if best else None
