"""A verb is a command that acts on the selection. Menus, context menus and shortcuts are all made from verbs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ars.desk.commands import Command
from ars.desk.what_if import WhatIf
from ctc.base.text import Text, say
from ctc.layout.elements import SignalKind
from ctc.model.messages import IndicationKind, State
from ui.console.controls.forms import Choice, Question, Typed
from ui.console.desk import Desk
from ui.console.panel.targets import Kind, Target
from ui.console.selection import describe


@dataclass(frozen=True, slots=True)
class Subject:
    """What a verb acts on. `find` gets it from the selection, and a target of `menus` has the verb in its menu."""

    kind: Kind
    menus: tuple[Kind, ...]
    missing: Text
    find: Callable[[Desk], str | None]


@dataclass(frozen=True, slots=True)
class Use:
    """One use of a verb, on the element or train `id`."""

    desk: Desk
    verb: Verb
    id: str

    @property
    def what(self) -> Text:
        if self.verb.subject is None:
            return self.verb.label
        subject = describe(self.desk.layout, Target(self.verb.subject.kind, self.id))
        if self.verb.ticked is None:
            return say("{command} – {subject}", command=self.verb.label, subject=subject)
        if self.on:
            return say("{command} on – {subject}", command=self.verb.label, subject=subject)
        return say("{command} off – {subject}", command=self.verb.label, subject=subject)

    @property
    def on(self) -> bool:
        """The state that a switch is being put in."""
        return self.verb.ticked is None or self.verb.exclusive or not self.verb.ticked(self)

    def send(self, command: Command) -> None:
        self.desk.send(command, self.what)

    def ask(self, build: Callable[..., Command | WhatIf], *fields: Choice | Typed, sends: Text | None = None) -> None:
        empty = next((field for field in fields if isinstance(field, Choice) and not field.options), None)
        if empty:
            self.desk.remark(say("{command}: there is no “{field}” to choose.", command=self.what, field=empty.label))
        else:
            self.desk.asked.emit(Question(self.what, fields, build, sends))


@dataclass(frozen=True, slots=True)
class Verb:
    """A verb with `ticked` is a switch, or if `exclusive` one position of a switch. One that `looks` sends nothing."""

    name: str
    label: Text
    shortcut: str
    subject: Subject | None
    run: Callable[[Use], object]
    ticked: Callable[[Use], bool] | None = None
    exclusive: bool = False
    looks: bool = False


def _signal(desk: Desk, *kinds: SignalKind) -> str | None:
    signal = desk.layout.signals.get(desk.selection.id_of(Kind.SIGNAL) or "")
    return signal.id if signal and signal.kind in kinds else None


def _line_in_doubt(desk: Desk) -> str | None:
    line = desk.selection.segment or ""
    return (
        line if line in desk.layout.lines and desk.state.lamp(IndicationKind.DIRECTION, line) is State.UNKNOWN else None
    )


SIGNAL = Subject(
    Kind.SIGNAL,
    (Kind.SIGNAL,),
    say("Select a home or starting signal first."),
    lambda desk: _signal(desk, SignalKind.HOME, SignalKind.STARTING),
)
STARTING_SIGNAL = Subject(
    Kind.SIGNAL, (Kind.SIGNAL,), say("Select a starting signal first."), lambda desk: _signal(desk, SignalKind.STARTING)
)
POINTS = Subject(Kind.POINTS, (Kind.POINTS,), say("Select points first."), lambda d: d.selection.id_of(Kind.POINTS))
SEGMENT = Subject(
    Kind.TRACK,
    (Kind.TRACK, Kind.LINE, Kind.WINDOW),
    say("Select a station track or a line first."),
    lambda desk: desk.selection.segment,
)
LINE_IN_DOUBT = Subject(
    Kind.LINE, (Kind.LINE, Kind.WINDOW), say("Select a line whose direction is unknown first."), _line_in_doubt
)
STATION = Subject(Kind.PLACE, (Kind.PLACE,), say("Select a station first."), lambda desk: desk.selection.station)
WINDOW = Subject(
    Kind.WINDOW,
    (Kind.WINDOW, Kind.TRACK),
    say("Select a train number window first."),
    lambda desk: desk.selection.window,
)
TRAIN = Subject(Kind.TRAIN, (Kind.TRAIN,), say("Select a train first."), lambda d: d.selection.id_of(Kind.TRAIN))
