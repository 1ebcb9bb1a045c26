"""The train live board of Taiwan's TDX: one reply as it came, or a day's log of its entries for each train."""

from __future__ import annotations

from collections import defaultdict
from datetime import datetime, timedelta, timezone
from functools import cache
from pathlib import Path
from typing import Annotated, TypeVar

import msgspec
from msgspec import Meta, Struct

from ars.observed.samples import DAY_BEGINS_S, Batch, Batches, Event, LeftOut, Sample, day_and_time
from ctc.base.files import refuse
from ctc.base.problems import BadInput, Problem
from ctc.base.text import DAY_S
from ctc.base.values import BadValue, parse_time, quote

T = TypeVar("T")
Minutes = Annotated[float, Meta(ge=-100_000, le=100_000)]

TAIWAN = timezone(timedelta(hours=8))
LEFT_STATION = 2  # 0 is entering the station, and 1 is standing at it.
MOST_DISORDER_S = 3600
_EVENTS = Event.ARRIVAL, Event.DEPARTURE


class _Logged(Struct, rename="pascal", gc=False):
    station: str | int = msgspec.field(name="StationID")
    update: str
    delay: Minutes | None = None
    status: int = LEFT_STATION


class _LoggedTrain(Struct):
    number: str | int = msgspec.field(name="No")
    data: list[_Logged]


class _Entry(Struct, rename="pascal", gc=False):
    train_no: str | int
    station: str | int = msgspec.field(name="StationID")
    update_time: str
    delay_time: Minutes | None = None
    train_station_status: int = LEFT_STATION


class _Reply(Struct, rename="pascal"):
    train_live_boards: list[_Entry]


def read_log(path: Path, text: str) -> Batches:
    """A log has times of day and no date. Each train's samples are in the order in which they were polled."""
    batch = Batch()
    for train in _decode(path, text, list[_LoggedTrain], "a log of the live board"):
        number, samples, next_s = str(train.number), [], 2 * DAY_S
        for each in reversed(train.data):
            try:
                known_s = _time_s(each.update)
            except BadValue as error:
                raise BadInput([Problem(str(path), str(error), where=f"train {quote(number)}")]) from None
            if each.delay is None:
                batch.left_out[LeftOut.BLANK] += 1
            elif known_s > next_s + MOST_DISORDER_S:  # Yesterday's train of this number was still on the board.
                batch.left_out[LeftOut.MISTIMED] += 1
            else:
                next_s, event = known_s, _EVENTS[each.status == LEFT_STATION]
                samples.append(Sample(number, str(each.station), event, round(each.delay * 60), known_s, True))
        batch.samples += reversed(samples)
    return defaultdict(Batch, {None: batch})


def read_reply(path: Path, text: str) -> Batches:
    batches: Batches = defaultdict(Batch)
    for each in _decode(path, text, _Reply, "a reply of the live board").train_live_boards:
        number = str(each.train_no)
        try:
            moment = datetime.fromisoformat(each.update_time.strip())
            day, known_s = day_and_time(moment.astimezone(TAIWAN) if moment.tzinfo else moment)
        except (ValueError, OverflowError):
            cause = f"{quote(each.update_time)} is not a time such as 2026-07-01T08:05:00+08:00"
            raise BadInput([Problem(str(path), cause, where=f"train {quote(number)}")]) from None
        if each.delay_time is None:
            batches[day].left_out[LeftOut.BLANK] += 1
        else:
            event, late_s = _EVENTS[each.train_station_status == LEFT_STATION], round(each.delay_time * 60)
            batches[day].samples.append(Sample(number, str(each.station), event, late_s, known_s, True))
    return batches


def _decode(path: Path, text: str, shape: type[T], what: str) -> T:
    try:
        return msgspec.json.decode(text, type=shape, strict=False)
    except msgspec.ValidationError as error:
        raise refuse(path, f"this is not {what}: {error}") from None
    except (msgspec.DecodeError, RecursionError) as error:
        raise refuse(path, f"this is not valid JSON: {error}") from None


@cache
def _time_s(text: str) -> int:
    time_s = parse_time(text)
    return time_s + DAY_S * (time_s < DAY_BEGINS_S)
