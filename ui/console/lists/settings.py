"""What dispatchers have left in force: stored routes, blocks, signals off automatic, and the delay thresholds."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from PySide6.QtWidgets import QWidget

from ars.desk import commands
from ctc.base.text import Text, say, wall_clock
from ctc.model.messages import IndicationKind, State
from ctc.model.possession import Possession
from ui.console import terms
from ui.console.controls.forms import Question, Typed, whole_number
from ui.console.controls.routes import describe_way
from ui.console.desk import Desk
from ui.console.panel.targets import Target
from ui.console.selection import target_of
from ui.language.words import render
from ui.toolkit.table import Column, Rows, Table
from ui.toolkit.widgets import action, beside, button

T = TypeVar("T")
Entry = tuple[str, T]

BLOCK_STATES = {State.ON: say("Blocked"), State.PENDING: say("Block not complete")}


class InForce(QWidget, Generic[T]):
    """A table of keys and values, with one button that acts on the chosen row."""

    def __init__(
        self,
        desk: Desk,
        columns: Sequence[Column[Entry[T]]],
        empty: Text,
        read: Callable[[], Iterable[Entry[T]]],
        command: tuple[str, Text, Callable[[Entry[T]], object]],
        target: Callable[[Entry[T]], Target | None] | None = None,
    ) -> None:
        super().__init__()
        self._desk, self._read = desk, read
        name, label, self._run = command
        rows = Rows(columns, lambda entry: entry[0], columns[0].order or columns[0].words)
        self.table = Table(rows, empty, desk.selection, target or (lambda entry: target_of(desk.layout, entry[0])))
        self.command = action(self, name, label, self._act)
        desk.guard(self.command)
        beside(self, self.table, button(self.command))
        desk.state.settings_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        self.table.rows.replace(self._read())

    def follow_blocks(self, changes: Iterable[tuple[IndicationKind, str]]) -> None:
        if any(lamp is IndicationKind.BLOCK for lamp, _ in changes):
            self.refresh()

    def _act(self) -> None:
        if (entry := self.table.chosen) is None:
            self._desk.remark(say("Choose a row first."))
        else:
            self._run(entry)


def _sender(desk: Desk, label: Text, make: Callable[[str], commands.Command]) -> Callable[[Entry[object]], None]:
    def send(entry: Entry[object]) -> None:
        desk.send(make(entry[0]), say("{command} – {subject}", command=label, subject=desk.layout.describe(entry[0])))

    return send


def stored_routes(desk: Desk) -> InForce[int]:
    layout, label = desk.layout, say("Remove stored route")
    columns: tuple[Column[Entry[int]], ...] = (
        Column(say("Order"), lambda entry: str(entry[1]), 3, lambda entry: entry[1]),
        Column(say("Entrance"), lambda entry: layout.describe(layout.routes[entry[0]].entrance), 20, grows=True),
        Column(say("Exit"), lambda entry: describe_way(layout, (entry[0],)), 20, grows=True),
    )
    return InForce(
        desk,
        columns,
        say("No stored routes"),
        lambda: ((route, order) for order, route in enumerate(desk.state.settings.stored_routes, 1)),
        ("unstore_row", label, _sender(desk, label, commands.UnstoreRoute)),
    )


class _Block(NamedTuple):
    """One with no `lamp` is booked, and has not begun."""

    segment: str
    lamp: State | None
    reason: str
    possession: Possession | None


def blocks(desk: Desk) -> InForce[_Block]:
    """Blocks that were put on at a station have no reason, and are listed too."""
    state, label = desk.state, say("Lift block")

    def read() -> Iterable[Entry[_Block]]:
        reasons, booked = dict(state.settings.block_reasons), state.settings.possessions
        for segment in desk.layout.segments:
            if (lamp := state.lamp(IndicationKind.BLOCK, segment)) in BLOCK_STATES or (
                segment in reasons and lamp is not State.OFF
            ):
                begun = (each for each in booked if each.segment == segment and each.start_s <= state.time_s)
                yield segment, _Block(segment, lamp, reasons.get(segment, ""), next(begun, None))
        for each in (each for each in booked if each.start_s > state.time_s):
            yield f"{each.segment} {each.start_s}", _Block(each.segment, None, each.reason, each)

    def condition(block: _Block) -> Text:
        if block.lamp is None and block.possession:
            return say("Booked from {time}", time=wall_clock(block.possession.start_s))
        return BLOCK_STATES.get(block.lamp or State.UNKNOWN, terms.UNKNOWN)

    def lift(entry: Entry[_Block]) -> None:
        segment, lamp, _, possession = entry[1]
        command = commands.LiftBlock(segment, possession.start_s if possession and lamp is None else None)
        desk.send(command, say("{command} – {subject}", command=label, subject=desk.layout.describe(segment)))

    columns: tuple[Column[Entry[_Block]], ...] = (
        Column(say("Track or line"), lambda entry: desk.layout.describe(entry[1].segment), 20, grows=True),
        Column(say("State"), lambda entry: condition(entry[1]), 16),
        Column(say("Reason"), lambda entry: entry[1].reason, 30, grows=True),
        Column(say("Expected end"), lambda entry: wall_clock(it.end_s) if (it := entry[1].possession) else "", 12),
    )
    made = InForce(
        desk, columns, say("No blocks"), read, ("lift_row", label, lift), lambda e: target_of(desk.layout, e[1].segment)
    )
    state.lamps_changed.connect(made.follow_blocks)
    state.stale_changed.connect(made.refresh)
    return made


def manual_signals(desk: Desk) -> InForce[None]:
    label = say("Hand back to automatic")
    return InForce(
        desk,
        (Column(say("Signal"), lambda entry: desk.layout.describe(entry[0]), 20, grows=True),),
        say("Every signal is under automatic control"),
        lambda: ((signal, None) for signal in desk.state.settings.manual_signals),
        ("hand_back_row", label, _sender(desk, label, lambda signal: commands.SignalAutomatic(signal, True))),
    )


def delay_thresholds(desk: Desk) -> InForce[int | None]:
    """Specification 4.1: how much time a train of each rank may lose before it raises an alarm."""
    classes = desk.layout.railway.classes.values()

    def read() -> Iterable[Entry[int | None]]:
        thresholds_s = dict(desk.state.settings.delay_thresholds_s)
        return ((str(each.rank), thresholds_s.get(each.rank)) for each in classes)

    def names(entry: Entry[int | None]) -> str:
        labels = (desk.layout.railway.label(each.name) for each in classes if str(each.rank) == entry[0])
        return ", ".join(dict.fromkeys(render(terms.verbatim(label)) for label in labels))

    def minutes(entry: Entry[int | None]) -> str:
        return "" if entry[1] is None else f"{entry[1] / 60:.3g}"

    def change(entry: Entry[int | None]) -> None:
        def build(words: str) -> commands.SetDelayThreshold:
            return commands.SetDelayThreshold(int(entry[0]), 60 * whole_number(words, 1, 120))

        what = say("Delay threshold of rank {rank}", rank=entry[0])
        desk.asked.emit(Question(what, (Typed(say("Minutes"), minutes(entry)),), build))

    columns: tuple[Column[Entry[int | None]], ...] = (
        Column(say("Rank"), lambda entry: entry[0], 4, lambda entry: int(entry[0])),
        Column(say("Alarm for each delay of (minutes)"), minutes, 6, lambda entry: entry[1] or 0),
        Column(say("Classes"), names, 30, grows=True),
    )
    command = ("change_threshold", say("Change threshold"), change)
    made = InForce(desk, columns, say("No classes"), read, command, lambda _: None)
    made.table.opened.connect(change)
    return made
