"""Short data messages: hexadecimal text (1.3), in parts that carry a user data header (1.2).

The text does not say how a gateway is spoken to, so the line is our own: `SDS <ISSI> [<UDH>] <text>`, and CR LF.
"""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from typing import NamedTuple

from ctc.protocols.ends import BadFrame

LONGEST_LINE = 300
LONGEST_TEXT = 256  # An SDS holds 2047 bits, and the longest message takes 106 letters.
MOST_UNFINISHED = 1000
MOST_ISSI = (1 << 24) - 1

_LINE = re.compile(rb"SDS (\d{1,8}) (?:([0-9A-Fa-f]{14}) )?([0-9A-Fa-f]+)\r?\n?")
_UDH, _UDH_START = struct.Struct(">3sHBB"), b"\x06\x08\x04"


class Part(NamedTuple):
    issi: int
    text: bytes
    reference: int = 0
    total: int = 1
    current: int = 1


def read_line(line: bytes) -> Part:
    """Raises `BadFrame`."""
    if len(line) > LONGEST_LINE or not (found := _LINE.fullmatch(line)):
        raise BadFrame("it is not a line of the form SDS, ISSI, hexadecimal text")
    part = Part(int(found[1]), found[3])
    if found[2]:
        start, reference, total, current = _UDH.unpack(bytes.fromhex(found[2].decode()))
        if start != _UDH_START:
            raise BadFrame("its user data header does not begin with 06 08 04")
        if 1 <= current <= total:  # Otherwise the header is ignored (1.2).
            return Part(part.issi, part.text, reference, total, current)
    return part


def from_text(text: bytes) -> bytes:
    if len(text) % 2:
        raise BadFrame("it has an odd number of hexadecimal digits")
    return bytes.fromhex(text.decode())


class Writer:
    def __init__(self, part_letters: int) -> None:
        self._letters, self._reference = part_letters, 0

    def lines(self, issi: int, message: bytes) -> list[bytes]:
        text = message.hex().upper()
        pieces = [text[at : at + self._letters] for at in range(0, len(text), self._letters)]
        if len(pieces) > 1:
            self._reference = (self._reference + 1) & 0xFFFF
            headers = (_UDH.pack(_UDH_START, self._reference, len(pieces), n + 1) for n in range(len(pieces)))
            pieces = [f"{header.hex().upper()} {piece}" for header, piece in zip(headers, pieces, strict=True)]
        return [f"SDS {issi} {piece}\r\n".encode() for piece in pieces]


class Reader:
    """Cuts a stream into parts, and joins them. A part is kept for `keep_s`. `rejected` counts the bad lines."""

    def __init__(self, keep_s: float) -> None:
        self.rejected = 0
        self._keep_s, self._held = keep_s, b""
        self._unfinished: dict[tuple[int, int, int], tuple[float, dict[int, bytes]]] = {}

    def restart(self) -> None:
        self._held = b""

    def parts(self, data: bytes) -> Iterator[Part]:
        *lines, rest = (self._held + data).split(b"\n")
        self._held = rest[-LONGEST_LINE:]
        for line in filter(bytes.strip, lines):
            start = max(0, line.rfind(b"SDS "))  # Noise before a good line does not spoil it.
            self.rejected += start > 0
            try:
                yield read_line(line[start:])
            except BadFrame:
                self.rejected += 1

    def join(self, part: Part, now_s: float) -> bytes | None:
        """The message, once this part completes it. Raises `BadFrame`."""
        if part.total == 1:
            return from_text(part.text)
        key = part.issi, part.reference, part.total
        until_s, texts = self._unfinished.pop(key, (now_s, {}))
        if until_s <= now_s or texts.get(part.current, part.text) != part.text:  # The reference is in use again.
            until_s, texts = now_s + self._keep_s, {}
        texts[part.current] = part.text
        if sum(map(len, texts.values())) > LONGEST_TEXT:
            raise BadFrame("its parts are longer than any message")
        if len(texts) == part.total:
            return from_text(b"".join(text for _, text in sorted(texts.items())))
        if len(self._unfinished) >= MOST_UNFINISHED:
            del self._unfinished[next(iter(self._unfinished))]
        self._unfinished[key] = until_s, texts
        return None
