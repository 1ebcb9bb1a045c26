"""Questions that are answered from a copy of the present. The centre only makes the copy."""

import asyncio
from typing import Any

from fastapi import APIRouter, Request, Response

from ars.desk.what_if import Prospect, WhatIf
from ars.studies.what_if import as_displib, present_for, try_out
from ars.studies.what_if_copy import Present
from ui.server import wire
from ui.server.bodies import JSON, described, reply
from ui.server.context import AtDesk, TheContext
from ui.server.routes.commanding import read_strictly

router = APIRouter(prefix=wire.API, tags=["what-if"])


@router.post("/what-ifs", **described(WhatIf, Prospect))
async def what_if(request: Request, context: TheContext, login: AtDesk) -> Response:
    """The next two hours with a hold, a moved meet or a block, in any desk's area. Nothing changes."""
    question = await read_strictly(request, WhatIf)
    context.limits.copies_by_user.spend(login.name)
    present = await context.centre_host.ask(lambda session: present_for(session.loop.centre.traffic, question))
    return reply(await asyncio.to_thread(try_out, present, question))


@router.get("/situation", **described(gives=dict[str, Any]))
async def get_situation(context: TheContext, login: AtDesk) -> Response:
    """The next hours as a DISPLIB problem. 204 means that no train runs in them, or that one has no path."""
    context.limits.copies_by_user.spend(login.name)
    present = await context.centre_host.ask(lambda session: Present(session.loop.centre.traffic))
    problem = await asyncio.to_thread(as_displib, present)
    return Response(problem, media_type=JSON) if problem else Response(status_code=204)
