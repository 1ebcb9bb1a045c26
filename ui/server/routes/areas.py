"""Handing an area over: one desk offers it, and the other reads what is open there and takes it."""

from fastapi import APIRouter, Request, Response

from ars.desk.commands import HandOver
from ars.runtime.people.handover import open_items
from ars.runtime.people.roles import Role
from ars.runtime.session import Session
from ctc.base.text import say
from ui.server import wire
from ui.server.bodies import Rejected, described, read, reply
from ui.server.context import Anyone, AtDesk, Context, TheContext
from ui.server.routes.commanding import Key

router = APIRouter(prefix=wire.API, tags=["territory"])


@router.get("/areas", **described(gives=wire.Staffing))
async def list_areas(context: TheContext, _: Anyone) -> Response:
    """The desk of each area, and who is at each desk."""
    context.picture()
    return reply(context.hub.staffing())


@router.get("/areas/{area:path}/handover", **described(gives=wire.Handover))
async def show_handover(area: str, context: TheContext, login: Anyone) -> Response:
    """The area's open blocks, holds, alarms and settings."""
    view = _find(context, area)
    context.limits.trains_by_session.spend(login.id, 10)
    items = await context.centre_host.ask(lambda session: open_items(session.loop.centre, context.territory, area))
    return reply(wire.Handover(view, items))


@router.put("/areas/{area:path}/offer", **described(wire.Offering))
async def offer_area(area: str, request: Request, context: TheContext, login: AtDesk) -> Response:
    """The desk that has the area offers it to another, and goes on working it until it is taken."""
    desk = (await read(request, wire.Offering)).desk
    if (view := _find(context, area)).desk != login.desk:
        raise _not_yours(context, view)
    _check_receiver(context, area, desk, view.desk)
    context.hub.offers[area] = desk
    context.hub.restaff()
    return Response(status_code=204)


@router.delete("/areas/{area:path}/offer", **described())
async def end_offer(area: str, context: TheContext, login: AtDesk) -> Response:
    """One desk withdraws its offer, or the other declines it."""
    view = _find(context, area)
    if not login.desk or login.desk not in (view.desk, view.offered_to):
        raise _not_yours(context, view)
    context.hub.offers.pop(area, None)
    context.hub.restaff()
    return Response(status_code=204)


@router.post("/areas/{area:path}/take", **described(wire.Taking))
async def take_area(area: str, request: Request, context: TheContext, login: AtDesk, key: Key = "") -> Response:
    """The desk that was offered the area takes it. 409 means that something is open which it has not seen.

    A supervisor needs no offer and need have seen nothing, and may give the area to any desk.
    """
    taking = await read(request, wire.Taking)
    view, desk, supervises = _find(context, area), taking.desk or login.desk, login.role is Role.SUPERVISOR
    command = HandOver(area, desk, forced=supervises)

    def check(session: Session) -> None:
        centre = session.loop.centre
        holder = context.territory.holders(centre.desks)[area]
        if not supervises and not (desk == login.desk == view.offered_to != "" and holder == view.desk):
            raise Rejected(403, say("area {area} is not offered to this desk", area=context.territory.label(area)))
        _check_receiver(context, area, desk, holder)
        vital = {item.key for item in open_items(centre, context.territory, area) if item.vital}
        if not supervises and not vital.issubset(taking.seen):
            raise Rejected(409, say("something new is open in this area; read the list again"))

    await context.centre_host.command(login, key, command, check)
    if _find(context, area).desk != view.desk:
        context.hub.offers.pop(area, None)
        context.hub.restaff()
    return Response(status_code=204)


def _find(context: Context, area: str) -> wire.AreaView:
    context.picture()
    for view in context.hub.staffing().areas:
        if view.name == area:
            return view
    raise Rejected(404, say("there is no area {area}", area=area[:40]))


def _check_receiver(context: Context, area: str, desk: str, holder: str) -> None:
    if desk not in context.territory.desks:
        raise Rejected(404, say("there is no desk {desk}", desk=desk[:40]) if desk else say("log in at a desk first"))
    if desk == holder:
        raise Rejected(409, say("{desk} already has area {area}", desk=desk, area=context.territory.label(area)))


def _not_yours(context: Context, view: wire.AreaView) -> Rejected:
    area = context.territory.label(view.name)
    return Rejected(403, say("area {area} is worked from {desk}", area=area, desk=view.desk))
