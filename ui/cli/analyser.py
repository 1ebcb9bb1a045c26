"""Prints frames and captures as JSON."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import msgspec
import typer

from ars.runtime.links import tid_entry
from ctc.base.files import MEGABYTE, read_text, refuse
from ctc.base.problems import BadInput
from ctc.base.text import counted
from ctc.base.values import quote
from ctc.protocols.capture import is_capture, read_capture
from ctc.protocols.ends import BadFrame
from ctc.protocols.fieldbus.links import depot, krsa, ocs, ring96
from ctc.protocols.krsa.elements import ElementTable
from ctc.protocols.krsa.settings import Settings
from ctc.protocols.mss import analyser as mss
from ctc.protocols.otc import analyser as otc
from ctc.protocols.traffic import Dialect, Fields, Framer
from ui.cli.messages import fail, note

MOST_RAW_BYTES = 20 * MEGABYTE

DIALECTS = {
    "ocs": ocs.DIALECT,
    "ring96": ring96.dialect(),
    "tid": tid_entry.DIALECT,
    "mss": mss.DIALECT,
    "otc": otc.DIALECT,
    "depot": depot.DIALECT,
}

Found = tuple[dict[str, object], bytes, Fields | BadFrame]  # Where it was, its bytes, and what they mean.


def from_hex(text: str) -> bytes | None:
    """As analysers and data sheets write it: `02 00`, `0200`, `02:00` or `0x02, 0x0`."""
    words = re.split(r"[\s,:;-]+", text.strip().lower())
    try:
        return bytes.fromhex("".join(word[2:].zfill(2) if word.startswith("0x") else word for word in words))
    except ValueError:
        return None


def is_file(text: str) -> bool:
    return from_hex(text) is None and (os.path.lexists(text) or bool(re.search(r"[./\\]", text)))


class Analyser:
    def __init__(self, protocol: str, settings: list[str], railway: Path | None, place: str | None) -> None:
        if protocol != "krsa" and (settings or railway or place):
            raise typer.BadParameter("these are for KRSA only", param_hint="--set, --railway and --place")
        self._protocol, self._settings, self._place, self._layout = protocol, _settings(settings), place, None
        if railway:
            from ui.cli.inputs import read_inputs

            self._layout = read_inputs(railway).layout
        if place and (self._layout is None or place not in self._layout.interlockings):
            raise typer.BadParameter("it must be a controlled place of the --railway", param_hint="--place")

    def print_frame(self, text: str) -> None:
        if (data := from_hex(text)) is None:
            raise typer.BadParameter(f"{quote(text)} is not pairs of hexadecimal digits", param_hint="HEX")
        try:
            typer.echo(json.dumps(self._dialect(self._place).describe(data), indent=2, ensure_ascii=False))
        except BadFrame as fault:
            fail(f"bad frame: {fault}")

    def print_file(self, path: Path) -> None:
        try:
            with path.open("rb") as file:
                data = file.read(MOST_RAW_BYTES + 1)
        except OSError as error:
            raise refuse(path, f"the file cannot be read: {error.strerror}") from None
        good = bad = 0
        for where, frame, meaning in self._in_capture(path) if is_capture(data) else self._in_dump(path, data):
            if isinstance(meaning, BadFrame):
                bad += 1
                typer.echo(json.dumps(where | {"hex": frame.hex(), "error": str(meaning)}))
            else:
                good += 1
                typer.echo(json.dumps(where | {"hex": frame.hex(), "frame": meaning}, ensure_ascii=False))
        if bad or not good:
            fail(f"{path} has {counted(good, f'good {self._protocol} frame')} and {counted(bad, 'bad one')}")
        note(counted(good, "frame"))

    def _in_capture(self, path: Path) -> Iterator[Found]:
        streams: dict[tuple[str, str], tuple[Framer, dict[str, object]]] = {}
        for chunk, data in read_capture(path):
            if chunk.protocol == self._protocol and self._place in (None, chunk.link):
                key = chunk.link, chunk.to
                framer = streams[key][0] if key in streams else Framer(self._dialect(chunk.link))
                where: dict[str, object] = {"time_s": chunk.time_s, "link": chunk.link, "to": chunk.to}
                streams[key] = framer, where
                yield from ((where, *found) for found in framer.feed(data))
        for framer, where in streams.values():
            yield from ((where, *found) for found in framer.feed(b"", final=True))

    def _in_dump(self, path: Path, data: bytes) -> Iterator[Found]:
        if len(data) > MOST_RAW_BYTES:
            raise refuse(path, f"the file is larger than the limit of {MOST_RAW_BYTES // MEGABYTE} MB")
        with suppress(BadInput):  # It is not text.
            data = from_hex(re.sub("#[^\r\n]*", "", read_text(path, MOST_RAW_BYTES, guess=True))) or data
        offset = 0
        for frame, meaning in Framer(self._dialect(self._place)).feed(data, final=True):
            yield {"offset": offset}, frame, meaning
            offset += len(frame)

    def _dialect(self, place: str | None) -> Dialect:
        if self._protocol != "krsa":
            return DIALECTS[self._protocol]
        table = None
        if self._layout and place and place in self._layout.interlockings:
            try:
                table = ElementTable(self._layout, place, self._settings)
            except ValueError as error:
                raise typer.BadParameter(str(error), param_hint="--set") from None
        return krsa.dialect(self._settings, table)


def _settings(pairs: list[str]) -> Settings:
    given: dict[str, object] = {}
    for name, _, value in (pair.partition("=") for pair in pairs):
        given[name] = int(value, 16) if re.fullmatch("0[xX][0-9a-fA-F]{1,8}", value) else value
    try:
        return msgspec.convert(given, Settings, strict=False)
    except msgspec.ValidationError as error:
        known = ", ".join(Settings.__struct_fields__)
        raise typer.BadParameter(f"{error}. The settings are {known}.", param_hint="--set") from None
