"""The radio's part of a train's panel: its state, its calls, and text for its displays."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLineEdit, QWidget

from ars.desk.commands import Answer, Outcome, UseRadio
from ars.desk.views import TrainDetail
from ctc.base.text import Text, say
from ctc.model.alarms import AlarmKind
from ctc.protocols.otc import display
from ctc.protocols.otc.codes import Channel
from ctc.protocols.otc.views import ACTIONS, GATEWAY, Action, RadioView, Stage, caller, faults, listed
from ui.console.desk import Desk
from ui.console.radio import verbs
from ui.console.radio.ready import ready_message
from ui.console.state import DeskState
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Label, action, button, row, stack
from ui.toolkit.wording import worded

MOST_LINES = 5
MOST_TYPED = 400
_BUTTONS = {
    Action.ANSWER: say("Answer"),
    Action.END: say("Hang up"),
    Action.ANNOUNCE: say("Announce"),
    Action.MONITOR: say("Listen"),
    Action.STATUS: say("Status"),
}
_TONES = {Stage.SENT: Tone.NOTE, Stage.DONE: Tone.GOOD, Stage.REFUSED: Tone.BAD, Stage.LOST: Tone.BAD}


def _lines(radio: RadioView, state: DeskState) -> Iterator[tuple[Text, Tone]]:
    """The most pressing come first."""
    if radio.emergencies:
        yield say("Emergency: {causes}", causes=listed(radio.emergencies)), Tone.BAD
    if (index := state.alarm_ids.get((AlarmKind.RADIO_GATEWAY, GATEWAY))) is not None and state.alarms[index].active:
        yield say("the radio gateway cannot be reached"), Tone.BAD
    if radio.calling:
        yield say("Calling: {callers}", callers=listed(map(caller, radio.calling))), Tone.WARN
    if radio.silent:
        yield say("The radio's status is overdue"), Tone.BAD
    yield from ((fate.words, _TONES[fate.stage]) for fate in radio.fates)
    if radio.channel is Channel.ANNOUNCEMENT:
        yield say("Announcing: the passengers can hear you"), Tone.NOTE
    elif radio.channel is Channel.MONITOR:
        yield say("Listening at {callers}", callers=listed(map(caller, radio.talking))), Tone.NOTE
    elif radio.talking:
        yield say("In a call with {callers}", callers=listed(map(caller, radio.talking))), Tone.NOTE
    if radio.with_driver:
        yield say("The crew is talking to {callers}", callers=listed(map(caller, radio.with_driver))), Tone.NOTE
    if found := faults(radio):
        yield listed(found), Tone.WARN
    if radio.shown:
        yield say("Last text shown: {text}", text=radio.shown), Tone.QUIET


class RadioBox(QWidget):
    """It is hidden for a train with no radio. What has been typed is dropped when another train is chosen."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._number: str | None = None
        self._detail: TrainDetail | None = None
        self.heading = Label(tone=Tone.QUIET)
        self.lines = [Label(wrap=True) for _ in range(MOST_LINES)]
        self.commands = {each: self._action(each, label) for each, label in _BUTTONS.items()}
        self.text = QLineEdit(maxLength=MOST_TYPED)
        worded(self, self.text.setPlaceholderText, say("Text for the displays"))
        self.preview, self.verdict = Label(wrap=True), Label(wrap=True)
        self.preview.setStyleSheet("background: black; color: #ffb52e; padding: 4px 6px; border-radius: 3px")
        self.urgent = action(self, "radio_urgent", say("Urgent"), self.text.setFocus)
        self.urgent.setCheckable(True)
        self.send = action(self, "radio_send", say("Send"), self._send_text)
        self.ready = action(self, "radio_ready", say("Use the delay message"), self.use_ready_message)
        self._ready = button(self.ready)
        self.commands[Action.CLEAR] = self._action(Action.CLEAR, ACTIONS[Action.CLEAR])
        *calls, self._clear = map(button, self.commands.values())
        # The buttons come first, so that they stay under the pointer as lines come and go.
        voice = self.heading, row(*calls, None), *self.lines
        displays = row(self.text, button(self.urgent), button(self.send)), self.preview, self.verdict
        stack(self, *voice, *displays, row(self._ready, self._clear, None)).setContentsMargins(0, 0, 0, 0)
        self.text.textChanged.connect(self._refresh)
        self.text.returnPressed.connect(self._send_text)
        desk.barred.connect(self._refresh)
        self.hide()

    def show_train(self, number: str | None, detail: TrainDetail | None) -> None:
        changed, self._number, self._detail = number != self._number, number, detail
        if changed:
            self.text.clear()
            self.urgent.setChecked(False)
        self._refresh()

    def use_ready_message(self) -> None:
        if message := self._detail and ready_message(self._detail, self._desk.state):
            self.text.setText(message)
        else:
            self._desk.remark(say("{train} is not being held.", train=self._number or ""))
        self.text.setFocus()

    def _action(self, which: Action, label: Text) -> QAction:
        return action(self, f"radio_{which}", label, partial(self._press, which))

    def _press(self, which: Action) -> None:
        if self._number:
            verbs.use(self._desk, self._number, which)

    def _send_text(self) -> None:
        text = self.text.text().strip()

        def answered(answer: Answer) -> None:
            if answer.outcome is Outcome.ACCEPTED and self.text.text().strip() == text:
                self.text.clear()

        if objection := display.objection(text):
            self._desk.remark(say("Refused: {cause}", cause=objection), Tone.BAD)
        elif self._number:
            command = UseRadio(self._number, Action.DISPLAY, text=text, urgent=self.urgent.isChecked())
            self._desk.send(command, verbs.described(self._number, Action.DISPLAY), answered)

    def _refresh(self) -> None:
        detail = self._detail
        self.setVisible(bool(detail and detail.radio))
        if detail is None or (radio := detail.radio) is None:
            return
        heading = say("Radio {issi}", issi=radio.issi)
        if radio.software:
            heading = say("{radio}, software {version}", radio=heading, version=radio.software)
        self.heading.tell(say("{train} (in test mode)", train=heading) if radio.testing else heading)
        lines = _lines(radio, self._desk.state)
        for label in self.lines:
            label.tell(*(line := next(lines, (None, Tone.PLAIN))))
            label.setVisible(line[0] is not None)
        text = self.text.text().strip()
        objection = self._show_preview(text)
        free = self._desk.bar is None
        for command in self.commands.values():
            command.setEnabled(free)
        self.commands[Action.ANSWER].setEnabled(free and bool(radio.calling))
        self.send.setEnabled(free and objection is None)
        self._ready.setVisible(not text and ready_message(detail, self._desk.state) is not None)
        self._clear.setVisible(not text and bool(radio.shown))

    def _show_preview(self, text: str) -> Text | None:
        """Letters that the displays lack are boxes, and the preview stops where they are full."""
        shown = "".join(letter if display.is_big5(letter) else "□" for letter in text)
        while display.size_of(shown) > display.MOST_BYTES:
            shown = shown[:-1]
        self.preview.tell(say("▸ {text}", text=shown))
        objection = display.objection(text)
        size = say("{size} of {most} bytes", size=display.size_of(text), most=display.MOST_BYTES)
        self.verdict.tell(objection or size, Tone.BAD if objection else Tone.QUIET)
        self.preview.setVisible(bool(text))
        self.verdict.setVisible(bool(text))
        return objection
