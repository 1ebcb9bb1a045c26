"""Commands to and from the optimiser."""

from __future__ import annotations

from ars.centre import Centre
from ars.desk import commands as c
from ars.handlers.lookup import find, refused
from ctc.base.refusal import Reason
from ctc.base.text import say
from ctc.model.alarms import AlarmKind


def revise(centre: Centre, command: c.Revise) -> None:
    if command.failed:
        centre.traffic.alarm(AlarmKind.OPTIMISER, "", "", say("the optimiser has failed, and the rules carry on"))
    else:
        centre.traffic.alarms.clear(AlarmKind.OPTIMISER, "")
        centre.adviser.consider(command.revisions)


def answer_advice(centre: Centre, command: c.AnswerAdvice) -> None:
    adviser = centre.adviser
    if command.advice not in adviser.advice or (command.accept and not adviser.accept(command.advice)):
        raise refused(Reason.TOO_LATE, say("that advice no longer holds"))
    if not command.accept:
        adviser.dismiss(command.advice)


def set_optimising(centre: Centre, command: c.SetOptimising) -> None:
    if not centre.adviser.modes:
        raise refused(Reason.INVALID, say("the centre was not started with policy optimise"))
    find(centre.adviser.modes, command.area)
    centre.adviser.modes[command.area] = command.how
