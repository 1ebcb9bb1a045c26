"""Saved GTFS-Realtime trip updates (gtfs.org/documentation/realtime/reference), as protocol buffers or as JSON."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time, tzinfo
from pathlib import Path
from typing import Any

from google.protobuf import json_format
from google.protobuf.message import DecodeError
from google.transit import gtfs_realtime_pb2 as gtfs

from ars.observed.samples import AHEAD_S, Batch, Batches, Event, LeftOut, Sample, day_and_time
from ctc.base.files import refuse
from ctc.base.text import DAY_S
from ctc.base.values import quote


class TripUpdates:
    """Reads one feed's messages in turn. Each repeats most of the one before, so only what is new is kept."""

    def __init__(self, zone: tzinfo) -> None:
        self._zone = zone
        self._times_s: dict[tuple[date, str, str, int | None, Event], int] = {}

    def read(self, path: Path, content: bytes | str) -> Batches:
        message, batches = _parse(path, content), defaultdict[date | None, Batch](Batch)
        for update in (entity.trip_update for entity in message.entity if entity.HasField("trip_update")):
            if not (published := message.header.timestamp or update.timestamp):
                raise refuse(path, "the message has no timestamp, so what has happened cannot be told from a forecast")
            day = self._day(path, update.trip.start_date, published)
            # GTFS counts a day's times from twelve hours before its noon.
            midnight = int(datetime.combine(day, time(12), self._zone).timestamp()) - DAY_S // 2
            for sample in _samples(update, published - midnight, midnight):
                if isinstance(reason := sample if isinstance(sample, LeftOut) else self._judge(day, sample), LeftOut):
                    batches[day].left_out[reason] += 1
                else:
                    batches[day].samples.append(reason)
        return batches

    def _day(self, path: Path, start_date: str, published: int) -> date:
        try:
            return date.fromisoformat(start_date) if start_date else self._day_at(published)
        except (ValueError, OverflowError, OSError):
            raise refuse(path, f"{quote(start_date or published)} is not a date or time as GTFS gives one") from None

    def _day_at(self, published: int) -> date:
        return day_and_time(datetime.fromtimestamp(published, self._zone))[0]

    def _judge(self, day: date, sample: Sample) -> Sample | LeftOut:
        if sample.time_s is None or sample.known_s is None:
            return sample
        if sample.time_s > sample.known_s + AHEAD_S:
            return LeftOut.FORECAST
        key = day, sample.train, sample.station, sample.sequence, sample.event
        if self._times_s.get(key) == sample.time_s:
            return LeftOut.REPEATED
        self._times_s[key] = sample.time_s
        return sample


def _parse(path: Path, content: bytes | str) -> Any:
    message = gtfs.FeedMessage()
    try:
        if isinstance(content, str):
            json_format.Parse(content, message, ignore_unknown_fields=True)
        else:
            message.ParseFromString(content)
    except (DecodeError, json_format.ParseError, RecursionError):
        raise refuse(path, "this GTFS-Realtime message is damaged or cut short") from None
    return message


def _samples(update: Any, known_s: int, midnight: int) -> Iterator[Sample | LeftOut]:
    trip = update.trip.trip_id
    if update.trip.schedule_relationship == gtfs.TripDescriptor.CANCELED:
        yield Sample(trip, "", Event.CANCELLED, known_s=known_s)
        return
    if not update.stop_time_update:
        yield LeftOut.BLANK
    for stop in update.stop_time_update:
        sequence = stop.stop_sequence if stop.HasField("stop_sequence") else None
        if stop.schedule_relationship == stop.SKIPPED:
            yield Sample(trip, stop.stop_id, Event.SKIPPED, known_s=known_s, sequence=sequence)
            continue
        events = [
            (event, given.delay if given.HasField("delay") else None, given.time - midnight if given.time else None)
            for event, given in ((Event.ARRIVAL, stop.arrival), (Event.DEPARTURE, stop.departure))
            if stop.schedule_relationship != stop.NO_DATA and (given.time or given.HasField("delay"))
        ]
        if not events:
            yield LeftOut.BLANK
        for event, late_s, time_s in events:
            yield Sample(trip, stop.stop_id, event, late_s, known_s, time_s=time_s, sequence=sequence)
