"""Finds the files in a folder, unpacks them, and tells a file's day from its name."""

from __future__ import annotations

import gzip
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from ctc.base.files import MEGABYTE, read_bytes, refuse
from ctc.base.problems import BadInput, Problem

MOST_BYTES = 40 * MEGABYTE  # Packed or unpacked. A day's log of Taiwan Railway unpacks to 2 MB.
MOST_FILES = 50_000
_GZIP = b"\x1f\x8b"
# A time of day may follow, as in 20260701083000.pb.
_DATE = re.compile(r"(?<!\d)((?:19|20)\d\d)([-_.]?)(\d\d)\2(\d\d)(?=\D|$|\d{4}(?:\d\d)?(?!\d))")


def files_in(given: Path) -> list[Path]:
    """The file itself, or those in a folder and the folders under it, in order of name and without hidden ones."""
    if not given.is_dir():
        if not os.path.exists(given):
            raise refuse(given, "there is no such folder or file")
        return [given]
    found = []
    for folder, inner, names in os.walk(given):
        inner[:] = (name for name in inner if not name.startswith((".", "__MACOSX")))
        found += [path for name in names if not name.startswith((".", "~$")) and (path := Path(folder, name)).is_file()]
        if len(found) > MOST_FILES:
            raise refuse(given, f"the folder holds more than the limit of {MOST_FILES:,} files")
    return sorted(found)


def stamp(path: Path) -> tuple[int, int]:
    with suppress(OSError):  # Whoever reads it will say what is wrong.
        found = path.stat()
        return found.st_size, found.st_mtime_ns
    return 0, 0


def date_in_name(path: Path) -> date | None:
    for found in _DATE.finditer(path.name):
        with suppress(ValueError):
            return date(int(found[1]), int(found[3]), int(found[4]))
    return None


def suffix_of(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def content(path: Path, most: int | None = None) -> bytes:
    """A file's bytes, unpacked if it is gzipped. With `most`, only so many from its start."""
    data = read_bytes(path, MOST_BYTES)
    if data.startswith(_GZIP):
        try:
            data = gzip.GzipFile(fileobj=BytesIO(data)).read(most or MOST_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise refuse(path, "the gzip archive is damaged or cut short") from None
        if len(data) > MOST_BYTES:
            raise refuse(path, f"the file unpacks to more than the limit of {MOST_BYTES // MEGABYTE} MB")
    return data[:most]


@contextmanager
def unpacked(path: Path) -> Iterator[Path]:
    """For a reader that opens the file itself. What it refuses is told under the packed file's name."""
    if path.suffix.lower() != ".gz":
        yield path
        return
    with TemporaryDirectory() as scratch:
        (plain := Path(scratch, path.stem)).write_bytes(content(path))

        def renamed(problem: Problem) -> Problem:
            return replace(problem, file=problem.file.replace(str(plain), str(path)))

        try:
            yield plain
        except BadInput as bad:
            raise BadInput(map(renamed, bad.problems)) from None
