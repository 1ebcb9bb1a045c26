"""Times, numbers and headings, as they stand in the cells of a timetable."""

from __future__ import annotations

import re
import unicodedata

from ctc.base.text import DAY_S
from ctc.base.values import LATEST_HOUR, BadValue, Range, fold, parse_number, parse_time, quote
from timetable.document import MOST_NUMBER_LETTERS

PASS = "pass"

_PACKED = re.compile(r"(\d{1,2})(\d\d)|(\d{1,2})(\d\d)(\d\d)", re.ASCII)
_DAY_FRACTION = re.compile(r"0[.,]\d{3,}|1[.,]\d{4,}", re.ASCII)
_DECIMAL = re.compile(r"\d{1,2}[.,]\d+", re.ASCII)
_EXACT_DECIMALS = 5  # Fewer cannot hold a time of day to the second.
_FORMATTED = re.compile(r"([1-9]\d{0,2}(?:[ ,.']\d{3})+|\d+)(?:[.,]00?)?", re.ASCII)
_EXPONENT = re.compile(r"\d[.,]\d+E\+\d+", re.ASCII | re.IGNORECASE)
_PASSES = {PASS, "passes", "p", "通過", "通", "レ", "不停", *"↓↑→⇓▼▽|│┃"}
_OTHER_WAY = "経由なし"
_ONLY_MARKS = re.compile(r"[-|‖│┃∥↓↑→⇓▼▽…‥.·・‧—–―─=/]*")
_YES, _NO = {"yes", "y", "true", "1", "是"}, {"", "no", "n", "false", "0", "否"}

_HEADINGS = {
    "train": "train|trains|train no|train number|number|no|車次|列車|列車車次|車次號碼",
    "class": "class|class code|car class|train class|train type|type|車種|車種代碼|列車種類|等級|列車等級",
    "station": "station|stop|place|車站|站別|站",
    "code": "code|station code|station id|stop id|車站代碼|站碼|代碼",
    "name": "name|station name|stop name|english name|local name|站名|車站名稱",
    "arrival": "arrival|arrival time|arrive|arrives|arr|arr time|a|"
    "到|到達|到站|抵達|到達時間|到站時間|到達時刻|抵達時間",
    "departure": "departure|departure time|depart|departs|dep|dep time|d|"
    "開|發|開車|出發|離站|發車|開車時間|出發時間|離站時間|發車時間|開車時刻|出發時刻",
    "time": "time|時刻|時間",
    "mark": "arr/dep|a/d|到開|到/開",
    "km": "km|distance|公里|里程",
    "track": "track|股道",
    "line": "line|tra line|山海線",
    "freight": "freight|貨物",
    "note": "note|notes|remarks|備註",
    "next": "next|next train|next working|forms|接續車次|折返車次",
    "turnaround": "turnaround|turnaround s|折返秒數",
    "order": "order|sequence|stop sequence|seq|順序|站序",
}
_FILLERS = re.compile(r"[\s_.:#-]+")
_MEANINGS = {_FILLERS.sub("", word): meaning for meaning, words in _HEADINGS.items() for word in words.split("|")}
_TWO_LANGUAGES = re.compile(r"([^\x00-\x7f]+)[/(]?([a-z/]+)\)?|([a-z/]+?)[/(]?([^\x00-\x7f]+)\)?")


def heading(text: str) -> str:
    """What a heading means, in English, Chinese or both, or nothing if it is not known."""
    word = _FILLERS.sub("", fold(text[:60]))
    both = _TWO_LANGUAGES.fullmatch(word)
    return next((_MEANINGS[part] for part in (word, *(both.groups() if both else ())) if part in _MEANINGS), "")


def parse_clock(text: str) -> int:
    """`8:05`, `08:05:30`, `0805`, `080530`, or the fraction of a day that a spreadsheet keeps for a time."""
    plain = fold(text).replace("︰", ":")
    if _DAY_FRACTION.fullmatch(plain):
        time_s = round(float(plain.replace(",", ".")) * DAY_S)
        if len(plain) - 2 >= _EXACT_DECIMALS or time_s % 60 == 0:
            return time_s
    if packed := _PACKED.fullmatch(plain.removesuffix(".0")):
        plain = ":".join(filter(None, packed.groups()))
    if _DECIMAL.fullmatch(plain):  # 0.05 may be five past midnight, three minutes past, or a twentieth of a day.
        raise BadValue(f"{quote(text)} is a plain number, not a time; write it with a colon, as in 8:05")
    try:
        return parse_time(plain)
    except BadValue:
        raise BadValue(
            f"{quote(text)} is not a time; write 8:05, 08:05:30 or 0805, up to {LATEST_HOUR}:59:59"
        ) from None


def is_no_stop(text: str) -> bool:
    """Empty, or one of the marks that timetables print where a train passes or does not come."""
    return is_pass(text) or text == _OTHER_WAY or bool(_ONLY_MARKS.fullmatch(fold(text).replace(" ", "")))


def is_pass(text: str) -> bool:
    """One of the marks that say that a train runs through. A dash may only mean that there is nothing to say."""
    return fold(text) in _PASSES


def parse_track(text: str) -> int:
    return int(parse_number(text, Range(0, 99, whole=True))) if text else 0


def parse_flag(text: str) -> bool:
    if fold(text) not in _YES | _NO:
        raise BadValue(f"{quote(text)} is neither yes nor no")
    return fold(text) in _YES


def is_number(text: str) -> bool:
    return 0 < len(text) <= MOST_NUMBER_LETTERS and text.isprintable()


def check_number(number: str) -> str:
    if not is_number(number):
        raise BadValue(f"{quote(number)} is not a train number of up to {MOST_NUMBER_LETTERS} characters")
    return number


def as_typed(text: str) -> str:
    """A number or code without the decimals and thousands marks that a spreadsheet may have given it."""
    text = unicodedata.normalize("NFKC", text)
    found = _FORMATTED.fullmatch(text)
    return re.sub(r"\D", "", found[1]) if found else text


def parse_train(text: str) -> str:
    if not text:
        raise BadValue("a train number is needed")
    if _EXPONENT.fullmatch(text):  # It may have been rounded, so the number cannot be had back.
        raise BadValue(f"{quote(text)} is a spreadsheet's scientific form; format the train numbers as text")
    return check_number(as_typed(text))


def parse_next(text: str) -> str:
    """The train that a set forms, or nothing. A dash says that there is none."""
    return "" if _ONLY_MARKS.fullmatch(fold(text)) else parse_train(text)


def parse_turnaround(text: str) -> int | None:
    if _ONLY_MARKS.fullmatch(fold(text)):
        return None
    if ":" in fold(text):
        raise BadValue(f"{quote(text)} is not a turnaround; write it in seconds, as in 300")
    return int(parse_number(text, Range(0, DAY_S, whole=True)))
