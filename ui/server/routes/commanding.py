"""Commands from desks, and outages from SCADA."""

import logging
from functools import reduce
from operator import or_
from typing import Annotated, Any, TypeVar

import msgspec
from fastapi import APIRouter, Header, Request, Response

from ars.desk import commands as c
from ars.runtime.people.roles import GIVEN_BY, Login
from ars.runtime.people.territory import role_objection
from ars.runtime.session import Session
from ctc.base.text import Text, say
from ctc.model.messages import IndicationKind, State
from ui.server import wire
from ui.server.bodies import Rejected, decoded, described, malformed, read, read_bytes, reply
from ui.server.context import Anyone, AtDesk, Context, Technician, TheContext

T = TypeVar("T")

MOST_BYTES = 32 << 10
MOST_LETTERS = 200
MOST_NUMBER = 1e9

router = APIRouter(prefix=wire.API, tags=["commands"])
log = logging.getLogger("meetpass.server")

_ANY: Any = c.Command | c.SimulatorCommand
_OPEN = reduce(or_, GIVEN_BY)
Key = Annotated[
    str,
    Header(
        alias=wire.REQUEST_HEADER,
        max_length=100,
        description="Any new text. A command that is sent again with it gets its first answer, and does not run again.",
    ),
]


@router.post("/commands", **described(_OPEN, c.Answer))
async def give_command(request: Request, context: TheContext, login: Anyone, key: Key = "") -> Response:
    """The answer is in the journal when it is given. 403 means the wrong role, or another desk's area.

    The header Meetpass-Sequence names a message of the stream by which the command's effect has been shown.
    """
    return await _carry_out(context, login, key, await _read_command(request))


@router.post("/previews", **described(c.SetRoutes, c.Answer))
async def preview_routes(request: Request, context: TheContext, login: AtDesk) -> Response:
    """The answer that setting these routes would get. Nothing changes."""
    command = await _read_command(request)
    if not isinstance(command, c.SetRoutes):
        raise malformed("only SetRoutes can be previewed")

    def preview(session: Session) -> c.Answer:
        if objection := context.territory.objection(session.loop.centre, login, command):
            raise Rejected(403, objection)
        return session.preview(command)

    return reply(await context.centre_host.ask(preview))


@router.get("/catenary", **described(gives=list[wire.Section]))
async def list_catenary(context: TheContext, _: Anyone) -> Response:
    lamps, live = context.picture().lamps, {State.ON: True, State.OFF: False}
    states = {
        key: live.get(lamp.state) for key in context.layout.catenary if (lamp := lamps.get((IndicationKind.POWER, key)))
    }
    return reply([wire.Section(s.id, s.name, s.place, states.get(s.id)) for s in context.layout.catenary.values()])


@router.put("/catenary/{section:path}", **described(wire.Power, c.Answer))
async def report_power(
    section: str, request: Request, context: TheContext, login: Technician, key: Key = ""
) -> Response:
    """SCADA says that a section is dead, or live again. No route is set into a dead one.

    For technicians and supervisors.
    """
    if section not in context.layout.catenary:
        raise Rejected(404, say("this railway has no {name}", name=section[:40]))
    return await _carry_out(context, login, key, c.ReportPower(section, (await read(request, wire.Power)).on))


async def _carry_out(context: Context, login: Login, key: str, command: c.Command | c.SimulatorCommand) -> Response:
    def forbid(objection: Text | None) -> None:
        if objection:
            raise Rejected(403, objection)

    def check(session: Session) -> None:
        if objection := context.territory.objection(session.loop.centre, login, command):
            session.turn_away(command, c.Caller(login.name, login.desk), objection)
            forbid(objection)

    try:
        forbid(role_objection(login.role, command))
        answer = await context.centre_host.command(login, key, command, check)
    except Rejected as rejected:
        if rejected.status == 403:
            log.warning(
                "%s at %s may not %s: %s.", login.name, login.desk or "no desk", type(command).__name__, rejected
            )
        raise
    return reply(answer, headers={wire.SEQUENCE_HEADER: str(context.hub.sequence)})


async def _read_command(request: Request) -> c.Command | c.SimulatorCommand:
    command: c.Command | c.SimulatorCommand = await read_strictly(request, _ANY)
    return command


async def read_strictly(request: Request, kind: type[T]) -> T:
    data = await read_bytes(request, MOST_BYTES)
    value = decoded(data, kind)
    _check(decoded(data, dict[str, Any]), msgspec.to_builtins(value), "$")
    return value


def _check(given: object, understood: Any, path: str) -> None:
    """A misspelt field would otherwise take its default, and the journal cannot hold every number that JSON can."""
    if isinstance(given, dict):
        for name, value in given.items():
            if name not in understood:
                raise malformed(f"there is no field `{path}.{name}`")
            _check(value, understood[name], f"{path}.{name}")
    elif isinstance(given, list):
        if len(given) > 2 * MOST_LETTERS:
            raise malformed(f"`{path}` has more than {2 * MOST_LETTERS} entries")
        for value, taken in zip(given, understood, strict=False):
            _check(value, taken, path)
    elif isinstance(given, str) and (len(given) > MOST_LETTERS or any(letter < " " for letter in given)):
        raise malformed(f"`{path}` has control characters, or more than {MOST_LETTERS} characters")
    elif isinstance(given, int | float) and abs(given) > MOST_NUMBER:
        raise malformed(f"`{path}` is out of range")
