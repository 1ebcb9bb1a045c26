"""Train information for other programs, and what the TID console and the technician enter."""

import logging
from datetime import datetime, timedelta
from itertools import islice
from typing import Annotated

import msgspec
from fastapi import APIRouter, Depends, Path, Query, Request, Response
from msgspec import Struct
from msgspec.structs import replace

from ars.desk.views import Progress
from ctc.railway import End, Place
from ctc.text import Text, say
from ui.server.bodies import JSON, Rejected, described, read, reply
from ui.server.office import Anyone, AtDesk, Technician
from ui.server.wire import API
from ui.web import boards
from ui.web.faults import MOST_FAULTS, Fault, Finding
from ui.web.information import Information
from ui.web.journeys import Journey
from ui.web.notices import Notice, Wording

PROTOBUF = "application/x-protobuf"
MOST_BYTES = 4096

router = APIRouter(prefix=API, tags=["train information"])
log = logging.getLogger("meetpass.server")


async def _information(request: Request) -> Information:
    information: Information = request.app.state.information
    return information


TheInformation = Annotated[Information, Depends(_information)]
Number = Annotated[int, Path(ge=1, lt=2**31)]


class Departure(Struct, frozen=True):
    """Times are by the railway's clock. `expected` is null if it is not known, and `unseen` marks an old position."""

    train: str
    class_name: str
    destination: str
    planned: datetime
    expected: datetime | None
    track: int | None
    arrived: bool
    cancelled: bool
    by_hand: bool
    unseen: bool
    remarks: list[str]


class Direction(Struct, frozen=True):
    end: End
    towards: list[str]
    departures: list[Departure]


class Board(Struct, frozen=True):
    station: str
    time: datetime
    directions: list[Direction]
    messages: list[str]


def find_station(information: Information, code: str) -> Place:
    if place := information.layout.railway.places.get(code):
        return place
    raise Rejected(404, say("there is no station {station}", station=code[:40]))


@router.get("/departures/{station}", **described(gives=Board))
async def list_departures(station: str, information: TheInformation, _: Anyone) -> Response:
    """The next five trains each way, for a passenger information system."""
    find_station(information, station)

    async def board() -> bytes:
        directions = []
        for way in boards.departures(information, station):
            trains = [_departure(information, coming) for coming in way.trains]
            directions.append(Direction(way.end, way.towards, trains))
        now = information.moment(information.now_s)
        return msgspec.json.encode(Board(station, now, directions, information.messages(station)))

    return Response(await information.shared(("departures", station), board), media_type=JSON)


@router.get("/gtfs-realtime/trip-updates", response_class=Response)
async def trip_updates(request: Request, information: TheInformation, _: Anyone) -> Response:
    """A GTFS-Realtime FeedMessage with the forecast of every train that is running or starts within an hour."""
    return Response(await information.shared("trip updates", request.app.state.trip_updates.feed), media_type=PROTOBUF)


@router.get("/notices", **described(gives=list[Notice]))
async def list_notices(information: TheInformation, _: Anyone) -> Response:
    return reply(information.notices.current(information.moment(information.office.picture().time_s)))


@router.post("/notices", **described(Wording, Notice))
async def enter_notice(request: Request, information: TheInformation, login: AtDesk) -> Response:
    """For dispatchers and supervisors. It takes the place of a notice for the same train and station."""
    wording = await read(request, Wording, MOST_BYTES)
    wording = replace(wording, train=wording.train.strip(), text=_one_line(wording.text))
    await information.refresh()
    journey = information.journeys.get(wording.train)
    if cause := _objection(information, wording, journey):
        raise Rejected(422, cause)
    now = information.moment(information.office.picture().time_s)
    day = information.day_of(journey) if journey else None
    information.check_leading()
    notice = await information.notices.enter(
        Notice(wording, day, login.name, now, now + timedelta(hours=wording.hours))
    )
    information.outdate()
    log.info("%s entered notice %d: %r.", login.name, notice.number, wording)
    return reply(notice)


@router.delete("/notices/{number}", **described())
async def withdraw_notice(number: Number, information: TheInformation, login: AtDesk) -> Response:
    information.check_leading()
    await information.notices.withdraw(number)
    information.outdate()
    log.info("%s withdrew notice %d.", login.name, number)
    return Response(status_code=204)


@router.get("/faults", **described(gives=list[Fault]))
async def list_faults(
    information: TheInformation, _: Anyone, skip: Annotated[int, Query(ge=0, le=MOST_FAULTS)] = 0
) -> Response:
    """The newest first, a thousand at a time."""
    information.office.picture()
    return reply(list(islice(information.faults.newest_first(), skip, skip + 1000)))


@router.put("/faults/{number}/finding", **described(Finding))
async def explain_fault(number: Number, request: Request, information: TheInformation, login: Technician) -> Response:
    """For technicians and supervisors."""
    given = await read(request, Finding, MOST_BYTES)
    information.check_leading()
    await information.faults.explain(number, Finding(_one_line(given.cause), _one_line(given.remark)), login.name)
    information.outdate()
    return Response(status_code=204)


def _departure(information: Information, coming: boards.Coming) -> Departure:
    journey, timing = coming
    return Departure(
        train=journey.view.number,
        class_name=journey.view.class_name,
        destination=coming.destination,
        planned=information.moment(timing.planned_s[1]),
        expected=information.moment(timing.expected_s[1]) if timing.expected_s else None,
        track=timing.track,
        arrived=timing.arrived,
        cancelled=timing.cancelled,
        by_hand=timing.by_hand,
        unseen=journey.unseen,
        remarks=journey.remarks(timing.place),
    )


def _one_line(text: str) -> str:
    """It also loses the marks that turn the direction of writing, which would turn the words round it."""
    return "".join(filter(str.isprintable, " ".join(text.split())))


def _objection(information: Information, wording: Wording, journey: Journey | None) -> Text | None:
    place = find_station(information, wording.station) if wording.station else None
    facts = wording.cancelled or wording.late_min is not None or wording.track is not None
    if not (facts or wording.text):
        return say("give a delay, a track, a cancellation or a message")
    if not wording.train:
        return say("a delay, a track or a cancellation needs a train") if facts else None
    if journey is None:
        return say("there is no train {train} today", train=wording.train)
    if journey.view.progress is Progress.FINISHED:
        return say("{train} is no longer running", train=wording.train)
    if place is None:
        return say("a track needs a station") if wording.track else None
    if all(journey.timings[at].left for at in journey.visits.get(place.code, ())):
        return say("{place} is not ahead of {train}", train=wording.train, place=place.label)
    if wording.track and wording.track not in (t.number for t in information.layout.tracks_at.get(place.code, ())):
        return say("{place} has no track {number}", place=place.label, number=wording.track)
    return None
