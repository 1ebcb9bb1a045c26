"""Train information for other programs, and what the TID console and the technician enter."""

import logging
from itertools import islice
from typing import Annotated

import msgspec
from fastapi import APIRouter, Depends, Path, Query, Request, Response
from msgspec import UNSET, UnsetType
from msgspec.structs import replace

from ars.desk.views import Progress
from ctc.base.text import Text, say
from ctc.model.railway import End, Place
from ui.server.bodies import JSON, Rejected, described, read, reply
from ui.server.context import Anyone, AtDesk, Technician
from ui.server.wire import API
from ui.web import boards
from ui.web.faults import MOST_FAULTS
from ui.web.information import Information
from ui.web.journeys import Journey
from ui.web.schema import (
    MOST_NUMBER,
    Board,
    Departure,
    Direction,
    FaultReply,
    FindingEntry,
    FindingReply,
    NoticeEntry,
    NoticeReply,
)
from ui.web.typed import plain

PROTOBUF = "application/x-protobuf"
MOST_BYTES = 4096

router = APIRouter(prefix=API, tags=["train information"])
log = logging.getLogger("meetpass.server")


async def _information(request: Request) -> Information:
    information: Information = request.app.state.information
    return information


TheInformation = Annotated[Information, Depends(_information)]
Number = Annotated[int, Path(ge=1, le=MOST_NUMBER)]


def find_station(information: Information, code: str) -> Place:
    places = information.layout.railway.places
    if place := places.get(code) or places.get(plain(code)):
        return place
    raise Rejected(404, say("there is no station {station}", station=code[:40]))


@router.get("/departures/{station}", **described(gives=Board))
async def list_departures(station: str, information: TheInformation, _: Anyone) -> Response:
    """The next five trains each way, for a passenger information system."""
    station = find_station(information, station).code

    async def board() -> bytes:
        directions = []
        for way in boards.departures(information, station):
            trains = [_departure(information, coming) for coming in way.trains]
            directions.append(Direction("A" if way.end is End.A else "B", way.towards, trains))
        now = information.moment(information.now_s)
        return msgspec.json.encode(Board(station, now, directions, information.messages(station)))

    return Response(await information.shared(("departures", station), board), media_type=JSON)


@router.get("/gtfs-realtime/trip-updates", response_class=Response)
async def trip_updates(request: Request, information: TheInformation, _: Anyone) -> Response:
    """A GTFS-Realtime FeedMessage with the forecast of every train that is running or starts within an hour."""
    return Response(await information.shared("trip updates", request.app.state.trip_updates.feed), media_type=PROTOBUF)


@router.get("/notices", **described(gives=list[NoticeReply]))
async def list_notices(
    information: TheInformation, _: Anyone, train: str | None = None, station: str | None = None
) -> Response:
    """All of them, or those with this `train` and this `station`, either of which may be empty."""
    found = information.notices.current(information.moment(information.context.picture().time_s))
    if train is not None:
        found = [notice for notice in found if notice.train == information.number_of(train)]
    if station is not None:
        code = station and find_station(information, station).code
        found = [notice for notice in found if notice.station == code]
    return reply([notice.served() for notice in found])


@router.post("/notices", **described(NoticeEntry, NoticeReply))
async def enter_notice(request: Request, information: TheInformation, login: AtDesk) -> Response:
    """For dispatchers and supervisors. It changes what it names in the notice for the same train and station."""
    entry = await read(request, NoticeEntry, MOST_BYTES)
    await information.refresh()
    station = entry.station and find_station(information, entry.station).code
    entry = replace(entry, train=information.number_of(entry.train), station=station, text=_one_line(entry.text))
    journey = information.journeys.get(entry.train)
    if cause := _objection(information, entry, journey):
        raise Rejected(422, cause)
    now = information.moment(information.context.picture().time_s)
    day = information.day_of(journey.view) if journey else None
    run_ends = information.moment(journey.timings[-1].times_s[0]) if journey and journey.timings else None
    information.check_leading()
    notice = await information.notices.enter(entry, day, login.name, now, run_ends)
    information.outdate()
    log.info("%s entered notice %d: %s.", login.name, notice.number, msgspec.json.encode(entry).decode())
    return reply(notice.served())


@router.delete("/notices/{number}", **described())
async def withdraw_notice(number: Number, information: TheInformation, login: AtDesk) -> Response:
    information.check_leading()
    await information.notices.withdraw(number)
    information.outdate()
    log.info("%s withdrew notice %d.", login.name, number)
    return Response(status_code=204)


@router.get("/faults", **described(gives=list[FaultReply]))
async def list_faults(
    information: TheInformation, _: Anyone, skip: Annotated[int, Query(ge=0, le=MOST_FAULTS)] = 0
) -> Response:
    """The newest first, a thousand at a time."""
    information.context.picture()
    return reply([fault.served() for fault in islice(information.faults.newest_first(), skip, skip + 1000)])


@router.get("/faults/{number}/finding", **described(gives=FindingReply))
async def show_finding(number: Number, information: TheInformation, _: Anyone) -> Response:
    information.context.picture()
    fault = information.faults.find(number)
    return reply(FindingReply(fault.cause, fault.remark))


@router.put("/faults/{number}/finding", **described(FindingEntry))
async def explain_fault(number: Number, request: Request, information: TheInformation, login: Technician) -> Response:
    """For technicians and supervisors. It changes only what it names."""
    given = await read(request, FindingEntry, MOST_BYTES)
    information.check_leading()
    await information.faults.explain(number, FindingEntry(_one_line(given.cause), _one_line(given.remark)), login.name)
    information.outdate()
    return Response(status_code=204)


def _departure(information: Information, coming: boards.Coming) -> Departure:
    journey, timing = coming
    cancelled = timing.is_cancelled(leaving=True)
    return Departure(
        train=journey.view.number,
        class_name=journey.view.class_name,
        destination=coming.destination,
        planned=information.moment(timing.planned_s[1]),
        expected=information.moment(timing.expected_s[1]) if timing.expected_s and not cancelled else None,
        track=timing.track,
        arrived=timing.arrived and not cancelled,
        cancelled=cancelled,
        by_hand=timing.by_hand,
        unseen=journey.unseen,
        remarks=journey.remarks(timing.place),
        late_so_far_min=journey.late_so_far_min,
        expected_late_min=timing.late_min(leaving=True),
    )


def _one_line(text: str | UnsetType) -> str | UnsetType:
    """It also loses the marks that turn the direction of writing, which would turn the words round it."""
    return text if text is UNSET else "".join(filter(str.isprintable, " ".join(text.split())))


def _objection(information: Information, entry: NoticeEntry, journey: Journey | None) -> Text | None:
    place = find_station(information, entry.station) if entry.station else None
    if not entry.train:
        return None
    if journey is None:
        return say("there is no train {train} today", train=entry.train)
    if journey.view.progress is Progress.FINISHED:
        return say("{train} is no longer running", train=entry.train)
    if place is None:
        return say("a track needs a station") if entry.track else None
    if all(journey.timings[at].left for at in journey.visits.get(place.code, ())):
        return say("{place} is not ahead of {train}", train=entry.train, place=place.label)
    if entry.track and entry.track not in (t.number for t in information.layout.tracks_at.get(place.code, ())):
        return say("{place} has no track {number}", place=place.label, number=entry.track)
    return None
