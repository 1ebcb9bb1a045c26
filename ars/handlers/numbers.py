"""Commands that correct the train numbers on the panel (specification 4.4.2)."""

from __future__ import annotations

from ars.centre import Centre
from ars.desk import commands as c
from ars.desk.views import Progress
from ars.handlers.lookup import check_number, find, find_train, refused
from ars.traffic.positions import Tracked
from ars.traffic.state import Traffic
from ars.traffic.working import Working
from ctc.base.refusal import Reason
from ctc.base.text import say
from ctc.layout.elements import Line, Window
from ctc.model.messages import IndicationKind, State


def insert_number(centre: Centre, command: c.InsertNumber) -> None:
    traffic = centre.traffic
    window = find(traffic.layout.windows, command.window)
    _check_free(traffic, command.train)
    circuit = _unnumbered(traffic, window)
    _place(centre, _working(traffic, command.train), window, circuit)


def change_number(centre: Centre, command: c.ChangeNumber) -> None:
    working, tracked = _on_panel(centre.traffic, command.train)
    _check_free(centre.traffic, command.number)
    centre.numbering.release(working)
    centre.numbering.attach(_working(centre.traffic, command.number), tracked)


def move_number(centre: Centre, command: c.MoveNumber) -> None:
    working, _ = _on_panel(centre.traffic, command.train)
    window = find(centre.traffic.layout.windows, command.window)
    circuit = _unnumbered(centre.traffic, window)
    centre.numbering.delete(working)
    _place(centre, _working(centre.traffic, command.train), window, circuit)


def swap_numbers(centre: Centre, command: c.SwapNumbers) -> None:
    one, its = _on_panel(centre.traffic, command.train)
    other, others = _on_panel(centre.traffic, command.other)
    if one is other:
        raise refused(Reason.INVALID, say("two different trains are needed"), trains=(command.train,))
    centre.numbering.release(one)
    centre.numbering.release(other)
    centre.numbering.attach(_working(centre.traffic, command.train), others)
    centre.numbering.attach(_working(centre.traffic, command.other), its)


def delete_number(centre: Centre, command: c.DeleteNumber) -> None:
    centre.numbering.delete(_on_panel(centre.traffic, command.train)[0])


def _on_panel(traffic: Traffic, number: str) -> tuple[Working, Tracked]:
    working = find_train(traffic, number)
    if working.tracked is None or not working.tracked.seen:
        raise refused(Reason.INVALID, say("{train} is not on the panel", train=number), trains=(number,))
    return working, working.tracked


def _check_free(traffic: Traffic, number: str) -> None:
    check_number(number)
    if number in traffic.workings and traffic.workings[number].tracked:
        raise refused(Reason.ALREADY, say("{train} is already on the panel", train=number), trains=(number,))


def _working(traffic: Traffic, number: str) -> Working:
    if number not in traffic.workings:
        traffic.add(Working(number, None, None, automatic=False, progress=Progress.RUNNING))
    return traffic.workings[number]


def _unnumbered(traffic: Traffic, window: Window) -> str:
    """A number can be given only to an occupation, so that no train is invented."""
    for circuit in window.circuits:
        if circuit in traffic.tracker.strays:
            return circuit
    text = say(
        "there is no train without a number in that window of {track}", track=traffic.layout.describe(window.segment)
    )
    raise refused(Reason.INVALID, text, window.id)


def _place(centre: Centre, working: Working, window: Window, circuit: str) -> None:
    traffic = centre.traffic
    segment = traffic.layout.segments[window.segment]
    if isinstance(segment, Line):
        forward = traffic.picture.state(IndicationKind.DIRECTION, segment.id) is not State.BACKWARD
    else:
        forward = centre.numbering.booked_direction(working, segment)
    centre.numbering.attach(working, traffic.tracker.place(segment, forward, circuit, traffic.now_s))
