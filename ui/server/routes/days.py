"""The recorded days that reports and replays are made from, and the supervisors' notes on them."""

import asyncio
import shutil
from datetime import datetime
from pathlib import Path
from tempfile import mkdtemp

from fastapi import APIRouter, Request, Response
from fastapi.responses import FileResponse
from msgspec.structs import replace
from starlette.background import BackgroundTask

from ars.journal.format.archive import JOURNAL_FILE, write_archive
from ars.journal.format.database import Journal
from ars.journal.format.days import days_of
from ars.journal.format.records import Stream
from ars.statistics.record import pack
from ars.statistics.source import MOST_NOTE_LETTERS, Day, Note
from ctc.base.text import say
from ui.server.bodies import Rejected, described, malformed, read, reply
from ui.server.context import Anyone, Context, Supervisor, TheContext
from ui.server.filing import Remark
from ui.server.wire import API

RECORD_COST, JOURNAL_COST = 10, 1000  # In trains, against a session's allowance.

router = APIRouter(prefix=API, tags=["days"])


@router.get("/days", **described(gives=list[Day]))
def list_days(context: TheContext, _: Anyone) -> Response:
    return reply(context.days.days())


@router.get("/days/{key}/record", response_class=Response)
async def get_record(key: str, context: TheContext, login: Anyone) -> Response:
    """The day's timing record, as the file timing.json.gz. Today's is saved every five minutes."""
    context.limits.trains_by_session.spend(login.id, RECORD_COST)
    data = await asyncio.to_thread(lambda: pack(context.days.record(_find(context, key))))
    return Response(data, media_type="application/gzip")


@router.get("/days/{key}/journal", response_class=FileResponse)
async def get_journal(key: str, context: TheContext, login: Supervisor) -> Response:
    """The day's journal, as a file for `meetpass replay`. For supervisors."""
    context.limits.trains_by_session.spend(login.id, JOURNAL_COST)
    folder = Path(mkdtemp(prefix="meetpass-"))
    try:
        await asyncio.to_thread(_write_journal, context, key, folder / JOURNAL_FILE)
    except BaseException:
        shutil.rmtree(folder)
        raise
    return FileResponse(folder / JOURNAL_FILE, filename=JOURNAL_FILE, background=BackgroundTask(shutil.rmtree, folder))


@router.get("/days/{key}/notes", **described(gives=list[Note]))
def list_notes(key: str, context: TheContext, _: Anyone) -> Response:
    return reply(context.days.notes(_find(context, key)))


@router.post("/days/{key}/notes", **described(Remark, Note))
async def add_note(key: str, request: Request, context: TheContext, login: Supervisor) -> Response:
    """A supervisor says what was behind an incident. The server signs and dates the note."""
    remark = await read(request, Remark)
    if max(len(remark.text), len(remark.incident)) > MOST_NOTE_LETTERS:
        raise malformed(f"a note has at most {MOST_NOTE_LETTERS} characters")
    written = datetime.now().astimezone().isoformat(timespec="seconds")
    note = Note(remark.incident, remark.code, remark.text, login.name, written)
    await asyncio.to_thread(lambda: context.days.add_note(_find(context, key), note))
    return reply(note)


def _find(context: Context, key: str) -> Day:
    for day in context.days.days():
        if day.key == key:
            return day
    raise _no_day(key)


def _write_journal(context: Context, key: str, path: Path) -> None:
    with Journal(context.database) as journal:
        named = (each for each in journal.recordings() if each.name == key.partition("+")[0])
        day = next((day for each in named for day in days_of(each) if day.name == key), None)
        if day is None:
            raise _no_day(key)
        recording = day.recording
        pages = recording.read([page for page in day.pages if page.stream != Stream.CHECKPOINT])
        write_archive(path, replace(recording.header, name=recording.name), pages)


def _no_day(key: str) -> Rejected:
    return Rejected(404, say("there is no recorded day {day}", day=key[:40]))
