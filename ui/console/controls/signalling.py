"""The controls of specification 4.2 that work signals, points, tracks and stations."""

from __future__ import annotations

from ars.desk import commands
from ctc.base.text import Text, say, wall_clock
from ctc.layout.elements import Lie
from ctc.model.messages import IndicationKind, State
from ui.console import terms
from ui.console.controls.forms import Choice, Typed, time_of_day_s
from ui.console.controls.verbs import (
    LINE_IN_DOUBT,
    POINTS,
    SEGMENT,
    SIGNAL,
    STARTING_SIGNAL,
    STATION,
    Subject,
    Use,
    Verb,
)


def _unstore(use: Use) -> None:
    layout = use.desk.layout
    stored = [route for route in use.desk.state.settings.stored_routes if layout.routes[route].entrance == use.id]
    if len(stored) == 1:
        use.send(commands.UnstoreRoute(stored[0]))
    else:
        use.ask(commands.UnstoreRoute, Choice(say("Stored route"), [(each, layout.describe(each)) for each in stored]))


def _block(use: Use) -> None:
    def build(reason: str, until: str, start: str) -> commands.BlockSegment:
        start_s = time_of_day_s(start, use.desk.state.time_s) if start else None
        until_s = time_of_day_s(until, start_s or use.desk.state.time_s) if until else None
        return commands.BlockSegment(use.id, reason, start_s, until_s)

    until = Typed(say("Expected end"), "", say("HH:MM, or leave empty if it is not known"), optional=True)
    use.ask(
        build, Typed(say("Reason")), until, Typed(say("From"), "", say("HH:MM, or leave empty for now"), optional=True)
    )


def _revise_block(use: Use) -> None:
    """Of the block that is in force, or else of the next that is booked."""
    state = use.desk.state
    booked = next((each for each in state.settings.possessions if each.segment == use.id), None)
    in_force = state.lamp(IndicationKind.BLOCK, use.id) in (State.ON, State.PENDING)
    start_s = booked.start_s if booked and not in_force else None
    use.ask(
        lambda until: commands.ReviseBlock(use.id, time_of_day_s(until, start_s or state.time_s), start_s),
        Typed(say("Expected end"), wall_clock(booked.end_s) if booked else "", say("HH:MM")),
    )


def _vouch(use: Use) -> None:
    layout = use.desk.layout
    first, *_, last = layout.lines[use.id].places
    towards = Choice(say("Trains on it run towards"), terms.place_options(layout, (first, last)))
    use.ask(lambda place: commands.VouchDirection(use.id, place == last), towards)


def _vouch_clear(use: Use) -> None:
    layout, state = use.desk.layout, use.desk.state
    here = (circuit.id for circuit in layout.circuits.values() if circuit.place == use.id)
    occupied = [
        (each, layout.describe(each)) for each in here if state.lamp(IndicationKind.TRACK, each) is State.OCCUPIED
    ]
    use.ask(commands.VouchClear, Choice(say("Occupied track circuit"), occupied))


def _permit(lamp: IndicationKind, label: Text, shortcut: str, subject: Subject) -> Verb:
    return Verb(
        lamp.value,
        label,
        shortcut,
        subject,
        lambda use: use.send(commands.Permit(lamp, use.id, use.on)),
        lambda use: use.desk.state.lamp(lamp, use.id) is State.ON,
    )


def _mode(mode: State, shortcut: str) -> Verb:
    return Verb(
        f"mode_{mode}",
        say("Mode: {mode}", mode=terms.MODES[mode]),
        shortcut,
        STATION,
        lambda use: use.send(commands.SetMode(use.id, mode)),
        lambda use: use.desk.state.lamp(IndicationKind.MODE, use.id) is mode,
        exclusive=True,
    )


def _area_automatic(use: Use) -> None:
    (area,) = (area for area in use.desk.layout.areas if use.id in area.places)
    use.send(commands.AreaAutomatic(area.name))


def _throw(lie: Lie, label: Text, shortcut: str) -> Verb:
    return Verb(f"points_{lie}", label, shortcut, POINTS, lambda use: use.send(commands.ThrowPoints(use.id, lie)))


SIGNALS = (
    Verb("cancel_route", say("Cancel route"), "Del", SIGNAL, lambda use: use.send(commands.CancelRoute(use.id))),
    Verb("unstore_route", say("Remove stored route"), "Shift+Del", SIGNAL, _unstore),
    Verb(
        "follow",
        say("Follow"),
        "Ctrl+L",
        SIGNAL,
        lambda use: use.send(commands.Follow(use.id, use.on)),
        lambda use: use.desk.state.lamp(IndicationKind.FOLLOW, use.id) is State.ON,
    ),
    Verb(
        "signal_automatic",
        say("Automatic control of the signal"),
        "Ctrl+M",
        SIGNAL,
        lambda use: use.send(commands.SignalAutomatic(use.id, use.on)),
        lambda use: use.id not in use.desk.state.settings.manual_signals,
    ),
    _permit(IndicationKind.DEPARTURE, say("Departure permission"), "Ctrl+D", STARTING_SIGNAL),
)
TRACKSIDE = (
    _throw(Lie.NORMAL, say("Throw points normal"), "Ctrl+N"),
    _throw(Lie.REVERSE, say("Throw points reverse"), "Ctrl+Shift+N"),
    Verb(
        "block",
        say("Block track or line"),
        "Ctrl+B",
        SEGMENT,
        _block,
    ),
    Verb("revise_block", say("Expected end of block"), "Ctrl+S, B", SEGMENT, _revise_block),
    Verb("lift_block", say("Lift block"), "Ctrl+Shift+B", SEGMENT, lambda use: use.send(commands.LiftBlock(use.id))),
    Verb("vouch_direction", say("Vouch for the direction"), "Ctrl+Shift+D", LINE_IN_DOUBT, _vouch),
)
MODES = (_mode(State.AUTOMATIC, "Ctrl+S, U"), _mode(State.CENTRAL, "Ctrl+S, C"), _mode(State.LOCAL, "Ctrl+S, L"))
AREA = (Verb("area_automatic", say("Whole area to Automatic"), "Ctrl+S, A", STATION, _area_automatic),)
PERMISSIONS = (
    _permit(IndicationKind.SHUNT, say("Shunt permission"), "Ctrl+S, S", STATION),
    _permit(IndicationKind.MAINTENANCE, say("Maintenance area"), "Ctrl+S, M", STATION),
    _permit(IndicationKind.CALL, say("Maintenance call"), "Ctrl+S, K", STATION),
    Verb("vouch_clear", say("Vouch that a circuit is clear"), "Ctrl+S, V", STATION, _vouch_clear),
)
