"""The plans and the calendar. Any role reads them, and planners change them.

A route that waits for the database is a plain function, which FastAPI runs on another thread.
"""

import asyncio
from datetime import date
from threading import Lock
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from ctc.base.text import say
from timetable.document import LATEST_S, MOST_TRAINS, Plan, Refused, check_fits
from timetable.store import Holiday, Overtaken, Saved, Slot, Version
from ui.server.bodies import decoded, described, malformed, read, read_bytes, reply
from ui.server.context import Anyone, Planner, TheContext
from ui.server.filing import Replacing, Saving, Way
from ui.server.wire import API

MOST_PLAN_BYTES = 32 << 20
MOST_LETTERS = 2000
PLAN_COST = 30  # In trains, against a session's allowance.

router = APIRouter(prefix=API, tags=["plans"])
_CHANGING = Lock()


@router.get("/plans", **described(gives=list[Slot]))
def list_plans(context: TheContext, _: Anyone, today: date | None = None) -> Response:
    """The 16 base plans, and the working timetables of yesterday, today and tomorrow."""
    if today in (date.min, date.max):
        raise malformed("`today` is out of range")
    return reply(context.plans.slots(today or date.today()))


@router.get("/plans/{slot}", **described(gives=Saved))
async def load_plan(
    slot: str, context: TheContext, login: Anyone, number: Annotated[int | None, Query(ge=0, lt=1 << 31)] = None
) -> Response:
    """A slot is monday to sunday, spare1 to spare9, period1 to period4, or a date.

    With no `number`, its latest version.
    """
    context.limits.trains_by_session.spend(login.id, PLAN_COST)
    return await asyncio.to_thread(lambda: reply(context.plans.load(slot, number)))


@router.get("/plans/{slot}/versions", **described(gives=list[Version]))
def list_versions(slot: str, context: TheContext, _: Anyone) -> Response:
    """The newest first."""
    return reply(context.plans.versions(slot))


@router.put("/plans/{slot}", **described(Saving, Version))
async def save_plan(slot: str, request: Request, context: TheContext, login: Planner) -> Response:
    """Adds a version. If `based_on` is not the latest, the answer is 409, with that version as `latest`."""
    context.limits.trains_by_session.spend(login.id, PLAN_COST)
    data = await read_bytes(request, MOST_PLAN_BYTES)

    def save() -> Version:
        saving = decoded(data, Saving)
        _check(saving.plan, saving.note)
        check_fits(saving.plan, context.layout.railway)
        with _CHANGING:
            return context.plans.save(slot, saving.plan, saving.based_on, login.name, saving.note)

    return reply(await asyncio.to_thread(save))


@router.post("/plans/{slot}/replace", **described(Replacing, Version))
async def replace_plan(slot: str, request: Request, context: TheContext, login: Planner) -> Response:
    """Copies or moves another plan here, or empties this one. It too answers 409 unless `based_on` is the latest."""
    asked, store = await read(request, Replacing), context.plans

    def replace() -> Version:
        with _CHANGING:
            if (versions := store.versions(slot)) and versions[0].number != asked.based_on:
                raise Overtaken(versions[0])
            if asked.way is Way.CLEAR:
                return store.clear(slot, login.name)
            return (store.copy if asked.way is Way.COPY else store.move)(asked.source, slot, login.name)

    return reply(await asyncio.to_thread(replace))


@router.get("/calendar", **described(gives=list[Holiday]))
def list_holidays(context: TheContext, _: Anyone) -> Response:
    """The days that run to another base plan than their weekday's."""
    return reply(context.plans.calendar())


@router.post("/calendar", **described(Holiday))
async def set_holiday(request: Request, context: TheContext, _: Planner) -> Response:
    await asyncio.to_thread(context.plans.set_holiday, await read(request, Holiday, MOST_LETTERS))
    return Response(status_code=204)


@router.delete("/calendar/{day}", **described())
def clear_holiday(day: date, context: TheContext, _: Planner) -> Response:
    context.plans.clear_holiday(day)
    return Response(status_code=204)


def _check(plan: Plan, note: str) -> None:
    """What the editor never makes, and could not open."""
    if max(len(plan.name), len(note)) > MOST_LETTERS:
        raise malformed(f"a name or a note has at most {MOST_LETTERS} characters")
    if len(plan.trains) > MOST_TRAINS or len({train.id for train in plan.trains}) < len(plan.trains):
        raise malformed(f"a plan has at most {MOST_TRAINS} trains, each with an id of its own")
    for train in plan.trains:
        times_s = [time_s for visit in train.visits for time_s in (visit.arrival_s, visit.departure_s)]
        if len(train.visits) < 2 or max(map(abs, times_s)) > LATEST_S:
            raise Refused(say("{train} needs two places or more, and times before 48:00", train=train.number[:40]))
