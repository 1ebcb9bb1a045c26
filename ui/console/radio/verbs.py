"""The Radio menu, whose commands act on the selected train."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from ars.desk.commands import UseRadio
from ars.desk.views import TrainDetail
from ctc.base.text import Text, say
from ctc.protocols.otc.codes import INTERCOMS
from ctc.protocols.otc.views import ACTIONS, Action, caller
from ui.console.controls.forms import Choice, Mistake, Question, Typed
from ui.console.controls.verbs import TRAIN, Subject, Use, Verb
from ui.console.desk import Desk
from ui.toolkit.theme import Tone

if TYPE_CHECKING:
    from ui.console.window import ConsoleWindow

_TRAIN = Subject(TRAIN.kind, (), TRAIN.missing, TRAIN.find)  # A train's own menu is long enough.
_KEYS = {
    Action.ANSWER: "A",
    Action.DROP: "X",
    Action.END: "E",
    Action.ANNOUNCE: "N",
    Action.PLAY: "P",
    Action.MONITOR: "L",
    Action.STATUS: "S",
    Action.CLEAR: "C",
}


def described(train: str, action: Action) -> Text:
    return say("{command} – {subject}", command=ACTIONS[action], subject=say("train {number}", number=train))


def use(desk: Desk, train: str, action: Action) -> None:
    """It asks which intercom is meant only if there is a choice."""
    what = described(train, action)

    def choose(units: Iterable[int]) -> None:
        options = [(str(unit), caller(unit)) for unit in units]
        if len(options) > 1:
            choice = Choice(say("Intercom"), options)
            desk.asked.emit(Question(what, (choice,), lambda unit: UseRadio(train, action, int(unit))))
        else:
            desk.send(UseRadio(train, action, int(options[0][0]) if options else 0), what)

    def choose_caller(detail: TrainDetail | None) -> None:
        radio = detail.radio if detail else None
        choose(() if radio is None else radio.calling if action is Action.ANSWER else radio.talking)

    if action in (Action.ANSWER, Action.DROP):
        desk.detail(train, choose_caller)
    elif action is Action.MONITOR:
        choose(INTERCOMS)
    elif action is Action.PLAY:
        number = Typed(say("Recording"), hint=say("Its number, or 0 to stop"), most_letters=6)
        desk.asked.emit(Question(what, (number,), lambda words: UseRadio(train, action, _whole(words))))
    else:
        desk.send(UseRadio(train, action), what)


def radio_menu(window: ConsoleWindow) -> QMenu:
    def write(begin: Callable[[], None], chosen: Use) -> None:
        def arrived(detail: TrainDetail | None) -> None:
            if detail is None or detail.radio is None:
                cause = say("no radio has been heard from {train}", train=chosen.id)
                chosen.desk.remark(say("Refused: {cause}", cause=cause), Tone.BAD)
            elif window.train_panel.number == chosen.id:
                window.docks["train"].summon.trigger()
                window.train_panel.radio.show_train(chosen.id, detail)
                begin()

        chosen.desk.detail(chosen.id, arrived)

    def type_text() -> None:
        window.train_panel.radio.text.setFocus()

    def use_ready() -> None:
        window.train_panel.radio.use_ready_message()

    *voice, status, clear = (
        Verb(f"radio_menu_{action}", ACTIONS[action], f"Ctrl+O, {key}", _TRAIN, partial(_run, action))
        for action, key in _KEYS.items()
    )
    texts = (
        Verb("radio_menu_text", say("Write text for the displays"), "Ctrl+O, T", _TRAIN, partial(write, type_text)),
        Verb("radio_menu_ready", say("Use the delay message"), "Ctrl+O, D", _TRAIN, partial(write, use_ready)),
    )
    return window.verbs.menu(say("Radi&o"), voice, (*texts, clear), (status,))


def _run(action: Action, chosen: Use) -> None:
    use(chosen.desk, chosen.id, action)


def _whole(words: str) -> int:
    if not (digits := unicodedata.normalize("NFKC", words)).isdecimal():
        raise Mistake(say("“{words}” is not a whole number.", words=words))
    return int(digits)
