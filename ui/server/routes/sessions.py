"""Logging in and out."""

import logging

from fastapi import APIRouter, Request, Response

from ars.runtime.people.accounts import MOST_PASSWORD, SHIFT_S, user_name
from ars.runtime.people.roles import Login, Role
from ctc.base.text import say
from ui.server.bodies import Rejected, described, malformed, read, reply
from ui.server.context import COOKIE, Anyone, Context, Technician, TheContext, address_of
from ui.server.wire import API, Admission, Credentials

router = APIRouter(prefix=API, tags=["sessions"])
log = logging.getLogger("meetpass.server")


@router.get("/desks", **described(gives=list[str]))
async def list_desks(context: TheContext) -> Response:
    """The desks at which one can log in. It needs no login."""
    return reply(context.territory.desks)


@router.post("/session", **described(Credentials, Admission))
async def log_in(request: Request, context: TheContext) -> Response:
    """Opens a session of 16 hours. A dispatcher or a supervisor names a desk in order to work its areas."""
    address, limits = address_of(request), context.limits
    limits.logins.spend(address)
    given = await read(request, Credentials, 4096)
    if len(given.password) > MOST_PASSWORD:
        raise malformed(f"a password has at most {MOST_PASSWORD} characters")
    name = user_name(given.name)[:50]
    # An attempt counts as wrong until it is proved right, so that many at once gain nothing.
    counts = (limits.wrong_passwords_by_name_and_address, (name, address)), (limits.wrong_passwords_by_name, name)
    for throttle, key in counts:
        throttle.spend(key)
    role = await context.logins.verify(name, given.password)
    context.metrics.logins.labels("right" if role else "wrong").inc()
    if role is None:
        log.warning("A wrong name or password came from %s.", address)
        raise Rejected(401, say("the name or the password is wrong"), {"WWW-Authenticate": "Bearer"})
    for throttle, key in counts:
        throttle.spend(key, -1)
    if given.desk:
        _check_desk(context, name, role, given.desk)
    token = await context.logins.change(lambda accounts: accounts.open_session(name, given.desk, address))
    if (login := context.logins.find(token)) is None:
        raise Rejected(401, say("the session has ended; log in again"))
    log.info("%s logged in from %s%s.", name, address, f", at {given.desk}" if given.desk else "")
    response = reply(Admission(token, login))
    response.set_cookie(COOKIE, token, SHIFT_S, secure=request.url.scheme == "https", httponly=True, samesite="strict")
    return response


def _check_desk(context: Context, name: str, role: Role, desk: str) -> None:
    if desk not in context.territory.desks:
        raise Rejected(404, say("there is no desk {desk}", desk=desk[:40]))
    if desk not in context.territory.desks_for(role):
        raise Rejected(403, say("the role {role} may not sit at {desk}", role=role.value, desk=desk))
    for feed in context.hub.feeds:
        if feed.login.desk == desk and feed.login.name != name:
            raise Rejected(409, say("{operator} is working at {desk}", operator=feed.login.name, desk=desk))


@router.get("/session", **described(gives=Login))
async def show_session(login: Anyone) -> Response:
    return reply(login)


@router.delete("/session", **described())
async def log_out(context: TheContext, login: Anyone) -> Response:
    await context.logins.change(lambda accounts: accounts.revoke(login.id))
    response = Response(status_code=204)
    response.delete_cookie(COOKIE)
    return response


@router.get("/sessions", **described(gives=list[Login]))
async def list_sessions(context: TheContext, _: Technician) -> Response:
    """For technicians and supervisors."""
    return reply(context.logins.all())


@router.delete("/sessions/{which}", **described())
async def revoke_sessions(which: str, context: TheContext, login: Technician) -> Response:
    """Ends the session with this id, or all those of the user with this name. For technicians and supervisors."""
    if not await context.logins.change(lambda accounts: accounts.revoke(which)):
        raise Rejected(404, say("there is no such session"))
    log.info("%s revoked %s.", login.name, user_name(which))
    return Response(status_code=204)
