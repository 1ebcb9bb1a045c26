"""Text for the on-board displays: Big5, in up to four parts of 40 bytes (2.1.18)."""

from __future__ import annotations

from ctc.base.text import Text, say
from ctc.protocols.otc.packets import DisplayText

PART_BYTES, MOST_PARTS = 40, 4
MOST_BYTES = PART_BYTES * MOST_PARTS
URGENT, ORDINARY = 1, 2
TIMES = 3
MOST_NAMED = 6


def is_big5(letter: str) -> bool:
    """Python's table also has kana and Cyrillic from C6A1 to C8FE, which is left to each maker to fill."""
    code = letter.encode("big5", "ignore")
    return bool(code) and (letter.isprintable() or letter == "\u3000") and not b"\xc6\xa1" <= code <= b"\xc8\xfe"


def size_of(text: str) -> int:
    return sum(1 if letter.isascii() else 2 for letter in text)


def objection(text: str) -> Text | None:
    if not text.strip():
        return say("there is no text to show")
    if foreign := [letter for letter in dict.fromkeys(text) if not is_big5(letter)]:
        named = (letter if letter.isprintable() else f"U+{ord(letter):04X}" for letter in foreign[:MOST_NAMED])
        return say("the displays show only Big5, which does not have {letters}", letters=" ".join(named))
    if (size := size_of(text)) > MOST_BYTES:
        return say(
            "the text takes {size} bytes, and the displays hold {most}; a Chinese character takes two",
            size=size,
            most=MOST_BYTES,
        )
    return None


def parts_of(text: str, *, urgent: bool) -> tuple[DisplayText, ...]:
    """The train joins the bytes before it reads them, so a character may lie across two parts."""
    data, level = text.encode("big5"), URGENT if urgent else ORDINARY
    pieces = [data[at : at + PART_BYTES] for at in range(0, len(data), PART_BYTES)]
    return tuple(DisplayText(level, TIMES, len(pieces), current, piece) for current, piece in enumerate(pieces, 1))
