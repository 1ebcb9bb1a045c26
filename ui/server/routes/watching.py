"""The railway, and what it is doing. Any role may watch."""

import asyncio
import gzip
from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response, WebSocket, WebSocketDisconnect

from ars.desk.views import TrainDetail
from ctc.base.text import say
from ctc.layout.stored import GraphLayout, Layout
from ui.server import wire
from ui.server.bodies import JSON, Rejected, described, reply
from ui.server.context import Anyone, TheContext, address_of, token_of
from ui.server.hub import Feed, Hub

MOST_STREAMS = 1000
MOST_STREAMS_OF_A_SESSION = 20
MOST_NAMED = 500
CHECK_S = 0.25

router = APIRouter(prefix=wire.API, tags=["watching"])


@router.get("/layout", **described(gives=Layout))
async def get_layout(request: Request, context: TheContext, _: Anyone) -> Response:
    """A railway of two-ended stations and the lines between them. Any other gets 409, and is at /track-graph."""
    if context.zipped_layout is None:
        raise Rejected(409, say("this railway is a track graph; get it from {route}", route=f"{wire.API}/track-graph"))
    return await _layout_reply(request, context.zipped_layout, context.layout_tag)


@router.get("/track-graph", **described(gives=GraphLayout))
async def get_track_graph(request: Request, context: TheContext, _: Anyone) -> Response:
    """Every place, track, signal and route of any railway. Commands and indications name them by their ids."""
    return await _layout_reply(request, context.zipped_graph, context.layout_tag)


async def _layout_reply(request: Request, zipped: bytes, tag: str) -> Response:
    if "gzip" in request.headers.get("accept-encoding", ""):
        return Response(zipped, 200, {"ETag": tag, "Content-Encoding": "gzip"}, JSON)
    return Response(await asyncio.to_thread(gzip.decompress, zipped), 200, {"ETag": tag}, JSON)


@router.get("/snapshot", **described(gives=wire.Message))
async def get_snapshot(context: TheContext, login: Anyone) -> Response:
    """A `Snapshot` of everything. The WebSocket /api/v1/stream begins with one, and then sends the other kinds."""
    context.limits.trains_by_session.spend(login.id, min(len(context.picture().trains), MOST_NAMED) / 5)
    return Response(context.hub.snapshot(), media_type=JSON)


@router.get("/trains", **described(gives=list[TrainDetail]))
async def list_trains(
    context: TheContext,
    login: Anyone,
    day: Annotated[int, Query(ge=-1, le=1, description="-1 is yesterday, and 1 tomorrow.")] = 0,
    number: Annotated[list[str] | None, Query(max_length=MOST_NAMED, description="With none, every train.")] = None,
) -> Response:
    """Planned, forecast and actual times."""
    context.limits.trains_by_session.spend(
        login.id, len(number) if number else min(len(context.picture().trains), 1000)
    )
    return reply(await context.centre_host.details(day, number))


@router.get("/trains/{number:path}", **described(gives=TrainDetail))
async def get_train(number: str, context: TheContext, login: Anyone) -> Response:
    """One train, with the decisions that concern it."""
    context.limits.trains_by_session.spend(login.id, 3)
    if detail := await context.centre_host.ask(lambda session: session.publisher.detail(number)):
        return reply(detail)
    raise Rejected(404, say("there is no train {train}", train=number[:40]))


@router.websocket("/stream")
async def stream(socket: WebSocket, context: TheContext) -> None:
    login, hub = await context.identify(socket), context.hub
    if len(hub.feeds) >= MOST_STREAMS or sum(feed.login == login for feed in hub.feeds) >= MOST_STREAMS_OF_A_SESSION:
        raise Rejected(429, say("too many streams are open"))
    context.limits.trains_by_session.spend(login.id, 100)
    hub.join(feed := Feed(login, address_of(socket)))
    tasks: list[asyncio.Future[object]] = []
    try:
        await socket.accept()
        # A client has nothing to say here, so whatever comes from it ends the stream.
        tasks += asyncio.ensure_future(_send_all(socket, hub, feed)), asyncio.ensure_future(socket.receive())
        token = token_of(socket)
        while (valid := context.logins.find(token)) and not (await asyncio.wait(tasks[1:], timeout=CHECK_S))[0]:
            pass
    finally:
        hub.leave(feed)
        for task in tasks:
            task.cancel()
    with suppress(RuntimeError, WebSocketDisconnect, TimeoutError):
        await asyncio.wait_for(socket.close(1008 if valid else wire.SESSION_ENDED), wire.BEAT_S)


async def _send_all(socket: WebSocket, hub: Hub, feed: Feed) -> None:
    with suppress(RuntimeError, WebSocketDisconnect):
        while True:
            for message in await hub.next_for(feed):
                await socket.send_text(message)
