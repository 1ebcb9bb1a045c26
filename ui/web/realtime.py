"""The forecasts as GTFS-Realtime trip updates."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time
from typing import Any

from google.transit import gtfs_realtime_pb2 as gtfs

from ars.desk.views import Progress
from ctc.base.problems import BadInput
from ctc.base.text import DAY_S, clock
from ui.server.published import StopTime, Trip, trips_of
from ui.web.information import Information
from ui.web.journeys import Journey, Timing

AHEAD_S = 3600  # A train is in the feed from this long before it starts, and a cancelled one all day.
AFTER_S = 600
TRAINS_AT_ONCE = 10

log = logging.getLogger("meetpass.server")


class TripUpdates:
    def __init__(self, information: Information) -> None:
        self._information = information
        self._trips: dict[date, dict[str, Trip]] = {}

    async def feed(self) -> bytes:
        information, now_s = self._information, self._information.now_s
        journeys = sorted(filter(self._is_news, information.journeys.values()), key=lambda each: each.view.number)
        days = {information.day_of(journey.view) for journey in journeys}
        trips = self._trips = {day: self._trips.get(day) or await self._published(day) for day in days}
        message = gtfs.FeedMessage()
        message.header.gtfs_realtime_version = "2.0"
        message.header.incrementality = gtfs.FeedHeader.FULL_DATASET
        message.header.timestamp = self._midnight(information.first_day) + now_s
        for count, journey in enumerate(journeys):
            day = information.day_of(journey.view)
            trip = trips[day].get(journey.view.number)
            self._add(message, journey, day, trip)
            for part in trip.onward if trip else ():
                self._add(message, journey, day, part, f"-{part.id}")
            if count % TRAINS_AT_ONCE == 0:
                await information.context.centre_host.give_way()
        return bytes(message.SerializeToString())

    def _is_news(self, journey: Journey) -> bool:
        if not journey.timings:
            return False
        now_s, last = self._information.now_s, journey.timings[-1]
        if last.cancelled or journey.view.progress is Progress.FINISHED:
            ends_s = max(last.times_s[0], last.told_until_s)
            return ends_s > now_s - AFTER_S or journey.view.progress is Progress.RUNNING
        return bool(journey.notices) or journey.view.start_s < now_s + AHEAD_S

    async def _published(self, day: date) -> dict[str, Trip]:
        published = self._information.context.published
        try:
            if published.feed:
                return await asyncio.to_thread(published.read, day)
        except BadInput as bad:
            log.warning(
                "The trip updates for %s follow its plan, and not the GTFS feed: %s.", day, bad.problems[0].cause
            )
        return await asyncio.to_thread(trips_of, await self._information.planned(day))

    def _midnight(self, day: date) -> int:
        """GTFS counts a day's times from twelve hours before its noon."""
        return int(datetime.combine(day, time(12), self._information.context.published.zone).timestamp()) - DAY_S // 2

    def _add(self, message: Any, journey: Journey, day: date, trip: Trip | None, suffix: str = "") -> None:
        assert journey.train is not None
        stops = [timing for timing in journey.timings if timing.stops]
        cancelled = all(timing.cancelled for timing in stops[1:])
        if trip is None and (cancelled or journey.train.freight):
            return
        trip_id = trip.id if trip else journey.view.number
        update = message.entity.add(id=f"{day:%Y%m%d}-{journey.view.number}{suffix}").trip_update
        update.trip.trip_id, update.trip.start_date = trip_id, f"{day:%Y%m%d}"
        if trip and trip.start_s is not None:
            update.trip.start_time = clock(trip.start_s)
        update.trip.schedule_relationship = gtfs.TripDescriptor.SCHEDULED
        if not journey.unseen:
            update.timestamp = message.header.timestamp
        if cancelled:
            update.trip.schedule_relationship = gtfs.TripDescriptor.CANCELED
            return
        midnight, shift_s = self._midnight(day), journey.day * DAY_S
        if trip is None:
            update.trip.schedule_relationship = gtfs.TripDescriptor.NEW
            update.trip.route_id = journey.train.train_class.code
            last = self._information.layout.railway.places[journey.destination or stops[-1].place]
            update.trip_properties.trip_headsign = last.local_name or last.name
            update.trip_properties.trip_short_name = journey.view.number
            booked = (
                StopTime(each.place, each.place, n, each.planned_s[0] - shift_s, each.planned_s[1] - shift_s)
                for n, each in enumerate(stops, 1)
            )
        for stop, timing in _paired(trip.stops if trip else booked, journey.timings):
            if trip and timing and timing.left and not timing.expected_s:
                continue
            entry = update.stop_time_update.add(stop_id=stop.stop_id, stop_sequence=stop.sequence)
            if timing is None or timing.cancelled or not timing.stops:
                entry.schedule_relationship = entry.SKIPPED
                continue
            entry.schedule_relationship = entry.SCHEDULED if timing.expected_s else entry.NO_DATA
            for leaving, booked_s in enumerate((stop.arrival_s, stop.departure_s)):
                event = entry.departure if leaving else entry.arrival
                if trip is None:
                    event.scheduled_time = midnight + booked_s
                if timing.expected_s:
                    time_s = timing.expected_s[leaving] - shift_s
                    event.time, event.delay = midnight + time_s, time_s - booked_s
        if not update.stop_time_update:
            del message.entity[-1]


def _paired(stops: Iterable[StopTime], timings: tuple[Timing, ...]) -> Iterator[tuple[StopTime, Timing | None]]:
    """Each published stop with the journey's next call there, if it has one."""
    places, start = [timing.place for timing in timings], 0
    for stop in stops:
        if stop.place in places[start:]:
            start = places.index(stop.place, start) + 1
            yield stop, timings[start - 1]
        else:
            yield stop, None
