"""Numbers, times and codes as people and spreadsheets write them."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

LATEST_HOUR = 47

_MOST_SUGGESTIONS = 25
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_ONE_GROUP = re.compile(r"[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_GROUPS = re.compile(r"[1-9]\d{0,2}([ ',.])\d{3}(\1\d{3})*(?!\1)([.,]\d+)?", re.ASCII)
_TIME = re.compile(r"(上午|下午)? ?(\d{1,2}):(\d\d)(?::(\d\d)(?:\.0+)?)? ?([ap]m)?", re.ASCII)
_DIGITS = re.compile(r"0*(\d+?)(?:[.,]0+)?", re.ASCII)


class BadValue(ValueError):
    """One value cannot be used. The message is the cause; whoever catches it knows the place."""


@dataclass(frozen=True, slots=True)
class Range:
    least: float
    most: float
    whole: bool = False

    def __contains__(self, value: float) -> bool:
        return self.least <= value <= self.most and not (self.whole and value % 1)

    def __str__(self) -> str:
        return f"a {'whole ' * self.whole}number from {self.least:g} to {self.most:g}"


def quote(value: object) -> str:
    """A value in a message: short, and with nothing that a terminal would act on."""
    text = str(value)
    return repr(text if len(text) <= 40 else f"{text[:40]}…")


def fold(text: str) -> str:
    """What is left of a word without its letter case, full-width forms and stray spaces. 臺 is also 台."""
    return " ".join(unicodedata.normalize("NFKC", text).replace("’", "'").replace("臺", "台").casefold().split())


@lru_cache(1024)
def keyword(text: str) -> str:
    """A heading or a fixed word, so that `Max km-h` and `max_km_h` are one."""
    return re.sub(r"[\s_-]+", "_", fold(text))


def suggestion(word: str, choices: Iterable[str]) -> str:
    close = get_close_matches(word, list(choices), n=1, cutoff=0.75)
    return f"; did you mean {quote(close[0])}?" if close else ""


def parse_number(text: str, allowed: Range, *, point_may_group: bool = False) -> float:
    """A number with a decimal point or comma. `1,200` is taken only if just one of its readings is allowed."""
    plain = fold(text).replace("−", "-")
    if _ONE_GROUP.fullmatch(plain):
        readings = [float(plain.replace(",", "."))]
        if "," in plain or point_may_group:
            readings.append(float(re.sub("[.,]", "", plain)))
    else:
        if groups := _GROUPS.fullmatch(plain):
            plain = plain.replace(groups[1], "")
        plain = plain.replace(",", ".")
        readings = [float(plain)] if _NUMBER.fullmatch(plain) else []
    fitting = [value for value in readings if value in allowed]
    if len(fitting) > 1:
        raise BadValue(f"{quote(text)} could be {fitting[0]:g} or {fitting[1]:g}; write it in one of those ways")
    if not fitting:
        raise BadValue(f"{quote(text)} is not {allowed}")
    return fitting[0]


def parse_time(text: str) -> int:
    """Seconds from the midnight that begins the day. Hours run on past 24."""
    if found := _TIME.fullmatch(text if text.isascii() and text[-1:].isdigit() else fold(text)):
        hours, minutes, seconds = int(found[2]), int(found[3]), int(found[4] or 0)
        half = found[1] or found[5]
        if minutes < 60 and seconds < 60 and hours <= (12 if half else LATEST_HOUR):
            if half:
                hours = hours % 12 + 12 * (half in ("pm", "下午"))
            return hours * 3600 + minutes * 60 + seconds
    raise BadValue(f"{quote(text)} is not a time; write HH:MM or HH:MM:SS, up to {LATEST_HOUR}:59:59")


def bare_code(code: str) -> str:
    """A code as it is after a spreadsheet has taken it for a number: `0900` and `900.0` are both `900`."""
    digits = _DIGITS.fullmatch(folded := fold(code))
    return digits[1] if digits else folded


class Codes:
    """Finds what a code or name stands for. An exact code wins; any other spelling has to fit just one thing."""

    def __init__(self, noun: str, codes: Iterable[tuple[str, str]], names: Iterable[tuple[str, str]] = ()) -> None:
        self._noun = noun
        self._misses = 0
        self._exact = dict(codes)
        self._loose: dict[str, dict[str, None]] = defaultdict(dict)
        self._spellings = [*self._exact.items(), *names]
        for spelling, meaning in self._spellings:
            if spelling:
                self._loose[bare_code(spelling)][meaning] = None

    def get(self, text: str) -> str | None:
        if text in self._exact:
            return self._exact[text]
        found = list(self._loose.get(bare_code(text), ()))
        if len(found) > 1:
            raise BadValue(f"{quote(text)} could be {self._noun} {' or '.join(found[:5])}; write its full code")
        return found[0] if found else None

    def find(self, text: str) -> str:
        if (found := self.get(text)) is None:
            # Each suggestion compares every spelling, which is too slow for a file that is wrong throughout.
            self._misses += 1
            worth_it = self._misses <= _MOST_SUGGESTIONS and not text.isdigit()
            hint = suggestion(text, (spelling for spelling, _ in self._spellings)) if worth_it else ""
            raise BadValue(f"there is no {self._noun} {quote(text)}{hint}")
        return found
