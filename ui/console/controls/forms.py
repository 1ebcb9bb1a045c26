"""Asking for the particulars of a command. A form leaves the window usable, and stays open if it is refused."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from ars.desk.commands import Answer, Command, Outcome
from ars.desk.what_if import WhatIf
from ctc.base.text import DAY_S, Text, say
from ui.console.desk import Desk
from ui.language.words import sentence
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label, Option
from ui.toolkit.wording import keep_worded, worded

RECENT_PAST_S = 6 * 3600


class Mistake(Exception):
    """What was typed cannot be made into a command."""

    def __init__(self, text: Text) -> None:
        super().__init__(str(text))
        self.text = text


@dataclass(frozen=True, slots=True)
class Choice:
    label: Text
    options: Sequence[Option]
    chosen: str | None = None


@dataclass(frozen=True, slots=True)
class Typed:
    label: Text
    initial: str = ""
    hint: Text | None = None
    optional: bool = False
    most_letters: int = 200


@dataclass(frozen=True, slots=True)
class Question:
    """`build` is given the fields' values, in order, and may raise `Mistake`. `sends` names the button."""

    what: Text
    fields: tuple[Choice | Typed, ...]
    build: Callable[..., Command | WhatIf]
    sends: Text | None = None


def time_of_day_s(words: str, now_s: float) -> int:
    """`HH:MM` or `HHMM` on the day's clock. Late in the evening, 00:10 means after midnight."""
    found = re.fullmatch(r"([0-9]{1,2}):?([0-5][0-9])", unicodedata.normalize("NFKC", words))
    if found is None or int(found[1]) > 47:
        raise Mistake(say("“{words}” is not a time. Write it as 14:05.", words=words))
    time_s = int(found[1]) * 3600 + int(found[2]) * 60
    return time_s + DAY_S if time_s < now_s - RECENT_PAST_S else time_s


def whole_number(words: str, least: int, most: int) -> int:
    if not (words.isdecimal() and least <= int(words) <= most):
        raise Mistake(say("Give a whole number from {least} to {most}.", least=least, most=most))
    return int(words)


class Form(QDialog):
    def __init__(self, desk: Desk, question: Question, parent: QWidget) -> None:
        super().__init__(parent)
        self._desk, self._question = desk, question
        self._done = False
        keep_worded(self, lambda: self.setWindowTitle(sentence(question.what)))
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 66)
        heading = Label(question.what, wrap=True)
        heading.enlarge(1.1)
        grid = QFormLayout(self)
        grid.addRow(heading)
        self.inputs = [self._input(field) for field in question.fields]
        for field, widget in zip(question.fields, self.inputs, strict=True):
            label = Label(field.label)
            label.setBuddy(widget)
            grid.addRow(label, widget)
        self.problem = Label(tone=Tone.BAD, wrap=True)
        grid.addRow(self.problem)
        buttons = QDialogButtonBox()
        self.send = buttons.addButton("", QDialogButtonBox.ButtonRole.AcceptRole)
        leave = buttons.addButton("", QDialogButtonBox.ButtonRole.RejectRole)
        worded(self, self.send.setText, question.sends or say("Send"))
        worded(self, leave.setText, say("Abandon"))
        buttons.accepted.connect(self._submit)
        buttons.rejected.connect(self.reject)
        grid.addRow(buttons)
        self.inputs[0].setFocus()

    def done(self, result: int) -> None:
        self._done = True
        super().done(result)
        self.deleteLater()

    def _input(self, field: Choice | Typed) -> Chooser | QLineEdit:
        if isinstance(field, Choice):
            return Chooser(field.options, field.chosen)
        line = QLineEdit(field.initial, maxLength=field.most_letters)
        line.selectAll()
        if field.hint:
            worded(line, line.setPlaceholderText, field.hint)
        return line

    def _submit(self) -> None:
        values = [each.key if isinstance(each, Chooser) else each.text().strip() for each in self.inputs]
        try:
            for field, value in zip(self._question.fields, values, strict=True):
                if isinstance(field, Typed) and not (value or field.optional):
                    raise Mistake(say("Fill in “{field}”.", field=field.label))
            command = self._question.build(*values)
        except Mistake as mistake:
            self._complain(mistake.text)
        else:
            self.send.setEnabled(False)
            if isinstance(command, WhatIf):
                self._desk.what_if(command, self._answered)
            else:
                self._desk.send(command, self._question.what, self._answered)

    def _answered(self, answer: Answer) -> None:
        if self._done:
            return
        if answer.outcome is Outcome.REFUSED and answer.refusal:
            self.send.setEnabled(True)
            self._complain(answer.refusal.text)
        else:
            self.accept()

    def _complain(self, text: Text) -> None:
        self.problem.tell(text)
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
