"""Reads Taiwan Railway's daily timetable in XML, which has the JSON's keys as attributes."""

from __future__ import annotations

from pathlib import Path

from defusedxml.ElementTree import DefusedXMLParser

from ctc.base.files import decode_text, refuse
from ctc.base.markup import feed_xml
from ctc.base.text import say
from ctc.base.values import BadValue, quote
from timetable.formats.entries import Reading
from timetable.formats.records import Record, Stops, check_count, in_order, stop_list
from timetable.formats.tra import KEYS, take_train

MOST_ELEMENTS = 500_000
MOST_DEPTH = 20


class _Trains:
    """Gathers each train with its line in the file, as the parser comes to them. No tree is built."""

    def __init__(self, path: Path) -> None:
        self.found: list[tuple[int, Record]] = []
        self.parser = DefusedXMLParser(target=self, forbid_dtd=True)
        self._path, self._open, self._count = path, list[str](), 0

    @property
    def line(self) -> int:
        return int(self.parser.parser.CurrentLineNumber)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name, self._count = tag.rpartition("}")[2], self._count + 1
        if not self._open and name != "TaiTrainList":
            raise refuse(self._path, f"this is not a TRA daily timetable: it has {quote(name)} for TaiTrainList")
        if self._count > MOST_ELEMENTS or len(self._open) >= MOST_DEPTH:
            limits = f"{MOST_ELEMENTS:,} elements, or {MOST_DEPTH} inside one another"
            raise refuse(self._path, f"the file has more than the limit of {limits}")
        if name in ("TrainInfo", "TimeInfo") and ("TrainInfo" in self._open) != (name == "TimeInfo"):
            place = "outside any" if name == "TimeInfo" else "inside another"
            raise refuse(self._path, f"the {name} at line {self.line} is {place} TrainInfo")
        if name == "TrainInfo":
            self.found.append((self.line, {**attributes, "TimeInfos": []}))
            check_count(self._path, self.found)
        elif name == "TimeInfo":
            self.found[-1][1]["TimeInfos"].append(attributes)
        self._open.append(name)

    def end(self, _tag: str) -> None:
        self._open.pop()


def read_xml(path: Path, data: bytes, reading: Reading) -> None:
    reading.form = say("a TRA daily timetable")
    trains = _Trains(path)
    feed_xml(path, decode_text(path, data, guess=True), trains.parser)
    stops = Stops(reading, KEYS)
    for position, (line, record) in enumerate(trains.found, 1):
        where = f"TrainInfo {position}, at line {line}"
        try:
            record["TimeInfos"] = in_order(stop_list(record["TimeInfos"], "TimeInfo"), "Order")
        except BadValue as error:
            reading.complain(str(error), where=where)
        else:
            take_train(reading, stops, record, where)
