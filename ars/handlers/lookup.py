"""Finds what a command names, or refuses it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TypeVar

from ars.plan.steps import Run
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.refusal import Reason, Refusal
from ctc.base.text import Text, say

T = TypeVar("T")
_NUMBER = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,11}")


class Refused(Exception):
    """A `warning` can be overruled by confirming the command."""

    def __init__(self, refusal: Refusal, *, warning: bool = False) -> None:
        super().__init__(str(refusal.text))
        self.refusal, self.warning = refusal, warning


def refused(reason: Reason, text: Text, *elements: str, trains: tuple[str, ...] = ()) -> Refused:
    return Refused(Refusal(reason, text, elements, trains))


def require(refusal: Refusal | None) -> None:
    if refusal:
        raise Refused(refusal)


def find(things: Mapping[str, T], key: str) -> T:
    if key not in things:
        raise refused(Reason.NOT_FOUND, say("this railway has no {name}", name=key[:40]))
    return things[key]


def find_train(traffic: Traffic, number: str) -> Working:
    working = traffic.workings.get(number)
    if working is None:
        raise refused(Reason.NOT_FOUND, say("there is no train {train}", train=number[:40]))
    if not working.active:
        raise refused(Reason.TOO_LATE, say("{train} is no longer running", train=number), trains=(number,))
    return working


def find_run(traffic: Traffic, number: str) -> tuple[Working, Run]:
    working = find_train(traffic, number)
    if working.run is None or (working.at >= 0 and working.tracked is None):
        text = say("{train} has no timetable for where it is", train=number)
        raise refused(Reason.INVALID, text, trains=(number,))
    return working, working.run


def find_call(traffic: Traffic, working: Working, run: Run, place: str, first_stage: int) -> tuple[int, int]:
    """The stage and the call at which a train next comes to a place, from a stage on."""
    find(traffic.layout.railway.places, place)
    for index, stage in enumerate(run.running.stages):
        for call in stage.calls:
            if index >= first_stage and run.running.train.calls[call].place == place:
                return index, call
    text = say("{place} is not ahead of {train}", place=traffic.layout.describe(place), train=working.number)
    raise refused(Reason.TOO_LATE, text, place, trains=(working.number,))


def check_number(number: str) -> None:
    if not _NUMBER.fullmatch(number):
        raise refused(Reason.INVALID, say("a train number is 1 to 12 letters and digits"))
