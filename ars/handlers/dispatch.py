"""Hands each command to the code that carries it out, and turns the result into an answer."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ars.centre import Centre
from ars.desk import commands as c
from ars.handlers import advice, blocks, numbers, radio, running, signalling, timetable
from ars.handlers.lookup import Refused, find, refused
from ars.routing.setter import Why
from ctc.base.refusal import Reason
from ctc.base.text import say
from ctc.model.alarms import AlarmKind

LEAST_THRESHOLD_S, MOST_THRESHOLD_S = 60, 7200
_UP_TO_PEOPLE = (Why.BY_HAND, Why.HELD, Why.REFUSED)
_NO_TRAIN_WAITS_FOR = (c.Acknowledge, c.HandOver, c.UseRadio, c.ReportRadios, c.ReportConditions)


def _acknowledge(centre: Centre, command: c.Acknowledge) -> None:
    alarms = centre.traffic.alarms
    if not 0 <= command.alarm < len(alarms.all):
        raise refused(Reason.NOT_FOUND, say("there is no such alarm"))
    if alarms.all[command.alarm].acknowledged:
        raise refused(Reason.ALREADY, say("that alarm is already acknowledged"))
    alarms.acknowledge(command.alarm)


def _set_threshold(centre: Centre, command: c.SetDelayThreshold) -> None:
    if command.rank not in centre.monitor.thresholds_s:
        raise refused(Reason.NOT_FOUND, say("no class has rank {rank}", rank=command.rank))
    if not LEAST_THRESHOLD_S <= command.threshold_s <= MOST_THRESHOLD_S:
        raise refused(Reason.INVALID, say("a delay threshold is from 1 to 120 min"))
    centre.monitor.thresholds_s[command.rank] = command.threshold_s


def _hand_over(centre: Centre, command: c.HandOver) -> None:
    centre.desks[command.area] = command.desk


def _report_conditions(centre: Centre, command: c.ReportConditions) -> None:
    traffic = centre.traffic
    for each in command.conditions:
        kind = AlarmKind.POINT_MACHINE if each.subject in traffic.layout.points else AlarmKind.MAINTENANCE
        if each.text:
            traffic.alarms.sound(kind, each.subject, each.place, each.text, traffic.now_s)
        else:
            traffic.alarms.clear(kind, each.subject)


def _report_power(centre: Centre, command: c.ReportPower) -> None:
    find(centre.traffic.layout.catenary, command.element)
    centre.report_power(command.element, on=command.on)


_HANDLERS: dict[type, Callable[[Centre, Any], None]] = {
    c.SetRoutes: signalling.set_routes,
    c.CancelRoute: signalling.cancel_route,
    c.StoreRoute: signalling.store_route,
    c.UnstoreRoute: signalling.unstore_route,
    c.Follow: signalling.follow,
    c.ThrowPoints: signalling.throw_points,
    c.Permit: signalling.permit,
    c.SetMode: signalling.set_mode,
    c.AreaAutomatic: signalling.area_automatic,
    c.BlockSegment: blocks.block_segment,
    c.ReviseBlock: blocks.revise_block,
    c.LiftBlock: blocks.lift_block,
    c.SignalAutomatic: signalling.signal_automatic,
    c.VouchDirection: signalling.vouch_direction,
    c.VouchClear: signalling.vouch_clear,
    c.InsertNumber: numbers.insert_number,
    c.ChangeNumber: numbers.change_number,
    c.MoveNumber: numbers.move_number,
    c.SwapNumbers: numbers.swap_numbers,
    c.DeleteNumber: numbers.delete_number,
    c.TrainAutomatic: running.train_automatic,
    c.HoldTrain: running.hold_train,
    c.ReleaseTrain: running.release_train,
    c.ChangeTrack: running.change_track,
    c.MoveMeet: running.move_meet,
    c.AddStop: timetable.add_stop,
    c.SkipStop: timetable.skip_stop,
    c.TurnShort: timetable.turn_short,
    c.CancelTrain: timetable.cancel_train,
    c.AddTrain: timetable.add_train,
    c.NextWorking: timetable.next_working,
    c.LoadDay: timetable.load_day,
    c.ReportPlans: timetable.report_plans,
    c.Revise: advice.revise,
    c.AnswerAdvice: advice.answer_advice,
    c.SetOptimising: advice.set_optimising,
    c.Acknowledge: _acknowledge,
    c.SetDelayThreshold: _set_threshold,
    c.HandOver: _hand_over,
    c.ReportPower: _report_power,
    c.ReportConditions: _report_conditions,
    c.UseRadio: radio.use_radio,
    c.ReportRadios: radio.report_radios,
}


def carry_out(centre: Centre, command: c.Command, now_s: float) -> c.Answer:
    traffic = centre.traffic
    traffic.advance(now_s)
    try:
        _HANDLERS[type(command)](centre, command)
    except Refused as refusal:
        return _answer(refusal)
    if type(command) in _NO_TRAIN_WAITS_FOR:
        return c.ACCEPTED
    named = traffic.workings.get(getattr(command, "train", ""))
    hindered = [w for w, hindrance in centre.hindrances.items() if hindrance and hindrance.why in _UP_TO_PEOPLE]
    traffic.attend_to(*filter(None, [named]), *hindered)
    centre.work()
    return c.ACCEPTED


def preview(centre: Centre, command: c.Command) -> c.Answer:
    """The answer that setting these routes would get. Other commands are not looked at."""
    try:
        if isinstance(command, c.SetRoutes):
            signalling.check_routes(centre, command)
    except Refused as refusal:
        return _answer(refusal)
    return c.ACCEPTED


def _answer(refusal: Refused) -> c.Answer:
    return c.Answer(c.Outcome.CONFIRM if refusal.warning else c.Outcome.REFUSED, refusal.refusal)
