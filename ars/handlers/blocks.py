"""Commands that close a track or a line, now or at a booked time, and open it again."""

from __future__ import annotations

from ars.centre import Centre
from ars.desk import commands as c
from ars.handlers.lookup import Refused, find, refused
from ars.handlers.signalling import require_link
from ars.traffic.state import Traffic
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import DAY_S, say
from ctc.model.messages import Control, IndicationKind, State
from ctc.model.possession import MOST_POSSESSIONS, MOST_REASON, Possession
from ctc.supervision.route_checks import is_on

MOST_AHEAD_S = 3 * DAY_S


def block_segment(centre: Centre, command: c.BlockSegment) -> None:
    traffic, segment, reason = centre.traffic, command.segment, " ".join(command.reason.split())
    find(traffic.layout.segments, segment)
    if not 0 < len(reason) <= MOST_REASON:
        raise refused(Reason.INVALID, say("a block needs a reason, of up to {most} characters", most=MOST_REASON))
    start_s = max(traffic.now, command.start_s or 0)
    if command.until_s is not None or start_s > traffic.now:
        _check_period(centre, segment, start_s, command.until_s)
    if start_s == traffic.now:
        require_link(traffic, segment)
        if _is_blocked(traffic, segment):
            raise refused(Reason.ALREADY, say("{track} is blocked", track=traffic.layout.describe(segment)), segment)
    if command.until_s is not None:
        centre.possessions.book(Possession(segment, start_s, command.until_s, reason))
    else:
        centre.standing.block(segment, reason)
        traffic.send(Control(IndicationKind.BLOCK, segment, State.ON))


def revise_block(centre: Centre, command: c.ReviseBlock) -> None:
    traffic, segment = centre.traffic, command.segment
    find(traffic.layout.segments, segment)
    booked = centre.possessions.find(segment, command.start_s)
    if booked is None and not (command.start_s is None and _is_blocked(traffic, segment)):
        raise refused(Reason.NOT_FOUND, say("{track} is not blocked", track=traffic.layout.describe(segment)), segment)
    _check_period(centre, segment, max(traffic.now, booked.start_s if booked else 0), command.until_s, booked)
    centre.possessions.revise(segment, command.start_s, command.until_s)


def lift_block(centre: Centre, command: c.LiftBlock) -> None:
    traffic, segment = centre.traffic, command.segment
    find(traffic.layout.segments, segment)
    name = traffic.layout.describe(segment)
    if command.start_s is not None and command.start_s > traffic.now:
        if centre.possessions.find(segment, command.start_s) is None:
            raise refused(Reason.NOT_FOUND, say("no block of {track} is booked for that time", track=name), segment)
        centre.possessions.end(segment, command.start_s)
        return
    require_link(traffic, segment)
    if not _is_blocked(traffic, segment):
        raise refused(Reason.ALREADY, say("{track} is not blocked", track=name), segment)
    if not command.confirmed:
        reason = traffic.blocks.get(segment) or say("blocked at the station")
        text = say("trains will be routed over {track} again ({reason})", track=name, reason=reason)
        raise Refused(Refusal(Reason.LIFTING_BLOCK, text, (segment,)), warning=True)
    centre.standing.lift(segment)
    centre.possessions.end(segment)
    traffic.send(Control(IndicationKind.BLOCK, segment, State.OFF))


def _is_blocked(traffic: Traffic, segment: str) -> bool:
    return segment in traffic.blocks or is_on(IndicationKind.BLOCK, segment, traffic.picture)


def _check_period(centre: Centre, segment: str, start_s: int, end_s: int | None, own: Possession | None = None) -> None:
    traffic, booked = centre.traffic, centre.possessions.booked
    if end_s is None or not start_s < end_s <= traffic.now + MOST_AHEAD_S:
        raise refused(Reason.INVALID, say("a block's end must be after its start, and within three days"))
    if len(booked) >= MOST_POSSESSIONS and own is None:
        raise refused(Reason.INVALID, say("at most {most} blocks can be booked", most=MOST_POSSESSIONS))
    for other in booked:
        if other.segment == segment and other != own and other.start_s < end_s and start_s < other.end_s:
            raise refused(Reason.ALREADY, other.words(traffic.layout.describe(segment)), segment)
