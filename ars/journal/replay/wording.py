"""Puts commands, orders and indications into a dispatcher's words."""

from __future__ import annotations

from functools import reduce
from string import Formatter

from ars.desk import commands as c
from ars.handlers.radio import request_words
from ctc.base.text import Text, say, wall_clock
from ctc.layout.layout import Layout
from ctc.model.equipment_room import ROOM_FAULTS
from ctc.model.messages import Admit, Control, Form, Indication, IndicationKind, Order, State

_STATES = {
    State.UNKNOWN: say("unknown"),
    State.CLEAR: say("unoccupied"),
    State.OCCUPIED: say("occupied"),
    State.STOP: say("at stop"),
    State.PROCEED: say("at proceed"),
    State.NORMAL: say("normal"),
    State.REVERSE: say("reverse"),
    State.MOVING: say("moving"),
    State.FAILED: say("failed"),
    State.FREE: say("released"),
    State.SETTING: say("being set"),
    State.LOCKED: say("locked"),
    State.USED: say("in use"),
    State.RELEASING: say("being released"),
    State.FORWARD: say("forward"),
    State.BACKWARD: say("backward"),
    State.AUTOMATIC: say("Automatic (U)"),
    State.CENTRAL: say("Central (C)"),
    State.LOCAL: say("Local (L)"),
    State.OFF: say("off"),
    State.PENDING: say("pending"),
    State.ON: say("on"),
    State.CAUTION: say("caution"),
    State.DANGER: say("danger"),
}
# The other lamps are named well enough by their element and their state.
_LAMPS = {
    IndicationKind.DIRECTION: say("direction"),
    IndicationKind.MODE: say("mode"),
    IndicationKind.FAULT: say("fault"),
    IndicationKind.FOLLOW: say("follow control"),
    IndicationKind.SHUNT: say("shunting"),
    IndicationKind.MAINTENANCE: say("maintenance"),
    IndicationKind.CALL: say("maintenance call"),
    IndicationKind.DEPARTURE: say("departure permission"),
    IndicationKind.BLOCK: say("blocking"),
    IndicationKind.CROSSING: say("road closure"),
    IndicationKind.POWER: say("power"),
    IndicationKind.LINK: say("link"),
    IndicationKind.PROCESSOR: say("link to the ARS processor"),
    **ROOM_FAULTS,
}
# Each gap is a field of the command.
_COMMANDS: dict[type, Text] = {
    c.SetRoutes: say("set {routes}"),
    c.CancelRoute: say("cancel the route from {signal}"),
    c.StoreRoute: say("store {route}"),
    c.UnstoreRoute: say("take {route} out of storage"),
    c.Follow: say("follow control at {signal}: {on}"),
    c.ThrowPoints: say("throw {points}: {lie}"),
    c.Permit: say("{lamp} at {element}: {on}"),
    c.SetMode: say("put {place} into {mode}"),
    c.AreaAutomatic: say("put area {area} into Automatic"),
    c.BlockSegment: say("block {segment}: {reason}"),
    c.ReviseBlock: say("expect the block on {segment} to end at {until_s}"),
    c.LiftBlock: say("lift the block on {segment}"),
    c.VouchClear: say("vouch that {circuit} is clear"),
    c.VouchDirection: say("vouch that the direction of {line} is {forward}"),
    c.SignalAutomatic: say("automatic route setting at {signal}: {on}"),
    c.TrainAutomatic: say("automatic route setting for {train}: {on}"),
    c.InsertNumber: say("insert number {train} at {window}"),
    c.ChangeNumber: say("change number {train} to {number}"),
    c.MoveNumber: say("move number {train} to {window}"),
    c.SwapNumbers: say("swap numbers {train} and {other}"),
    c.DeleteNumber: say("delete number {train}"),
    c.HoldTrain: say("hold {train} at {place} until {until_s}"),
    c.ReleaseTrain: say("release {train}"),
    c.ChangeTrack: say("send {train} to {track}"),
    c.MoveMeet: say("let {train} and {other} meet at {place}"),
    c.AddStop: say("stop {train} at {place} for {dwell_s} s"),
    c.SkipStop: say("let {train} pass {place} without stopping"),
    c.TurnShort: say("end {train} at {place}"),
    c.CancelTrain: say("cancel {train}"),
    c.AddTrain: say("add train {train} at {departure_s}, calling at {stops}"),
    c.NextWorking: say("let {train} form {number}"),
    c.LoadDay: say("take up another day's timetable"),
    c.HandOver: say("hand area {area} over to {desk}"),
    c.ReportPower: say("SCADA reports the power of {element}: {on}"),
    c.Revise: say("weigh what the optimiser has found"),
    c.AnswerAdvice: say("take advice {advice}: {accept}"),
    c.SetOptimising: say("set the optimiser in area {area} to {how}"),
    c.ReportPlans: say("the plans database reports a change"),
    c.ReportConditions: say("maintenance monitoring reports a change"),
    c.ReportRadios: say("the train radio reports a change"),
    c.Acknowledge: say("acknowledge alarm {alarm}"),
    c.SetDelayThreshold: say("set the delay threshold of rank {rank} to {threshold_s} s"),
}
_ELEMENTS = (
    "routes",
    "route",
    "signal",
    "points",
    "element",
    "place",
    "segment",
    "line",
    "window",
    "track",
    "stops",
    "circuit",
)


def lamp_words(layout: Layout, message: Indication | Control) -> Text:
    state = _STATES[message.state]
    if message.lamp in _LAMPS:
        state = say("{lamp} {state}", lamp=_LAMPS[message.lamp], state=state)
    subject = layout.describe(message.element)
    return say("{subject}: {state}", subject=subject, state=state) if message.element else state


def order_words(layout: Layout, order: Order) -> Text:
    if isinstance(order, Control):
        if order.lamp is not IndicationKind.ROUTE:
            return lamp_words(layout, order)
        route = layout.describe(order.element)
        return say("set {routes}", routes=route) if order.state is State.LOCKED else say("cancel {route}", route=route)
    if isinstance(order, Admit):
        return say("admit {train} to {track}", train=order.train, track=layout.describe(order.segment))
    if isinstance(order, Form) and not order.next_train:
        return say("send the set of {train} to the depot", train=order.train)
    if isinstance(order, Form):
        return say("let {train} form {number}", train=order.train, number=order.next_train)
    return say("tell {train} its calls", train=order.train.number)


def command_words(layout: Layout, command: c.Command | c.SimulatorCommand) -> Text:
    match command:
        case c.HandOver(area, desk, forced=True):
            return say("as a supervisor, give area {area} to {desk}", area=area, desk=desk)
        case c.UseRadio():
            return request_words(command)
        case c.WorkLocally(control):
            return say("at the station's own panel: {control}", control=order_words(layout, control))
        case c.Inject(incident) | c.Repair(incident):
            words = say("the instructor causes {trouble} at {target}")
            if isinstance(command, c.Repair):
                words = say("the instructor ends {trouble} at {target}")
            return Text(words.template, (("trouble", incident.trouble), ("target", layout.describe(incident.target))))
    template = _COMMANDS[type(command)].template
    gaps = (name for _, name, _, _ in Formatter().parse(template) if name)
    return Text(template, tuple((name, _value(layout, name, getattr(command, name))) for name in gaps))


def elements_of(layout: Layout, command: c.Command | c.SimulatorCommand) -> list[str]:
    """The elements and places that a command names."""
    match command:
        case c.WorkLocally(control):
            return [control.element]
        case c.Inject(incident) | c.Repair(incident):
            return [incident.place or incident.target]
    return [element for name in _ELEMENTS for element in _named(layout, getattr(command, name, ()))]


def _named(layout: Layout, value: str | tuple[str, ...]) -> list[str]:
    ids = [value] if isinstance(value, str) else value
    windows = {} if not ids or ids[0] in layout.place_of else layout.windows
    return [windows[each].segment if each in windows else each for each in ids]


def _value(layout: Layout, name: str, value: object) -> str | Text:
    if name in _ELEMENTS and isinstance(value, str | tuple):
        names = [layout.describe(element) for element in _named(layout, value)]
        return reduce(lambda one, other: say("{one}, {other}", one=one, other=other), names) if names else ""
    if name in ("until_s", "departure_s"):
        return wall_clock(value) if isinstance(value, int) else say("it is released")
    if isinstance(value, IndicationKind):
        return _LAMPS.get(value, str(value))
    if name == "forward":
        return _STATES[State.FORWARD if value else State.BACKWARD]
    if name in ("on", "accept", "lie", "mode"):
        return _STATES[State(str(value)) if name in ("lie", "mode") else State.ON if value else State.OFF]
    return str(value)
