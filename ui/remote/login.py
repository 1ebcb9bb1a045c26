"""The login dialog."""

from __future__ import annotations

from collections.abc import Sequence
from threading import Thread, current_thread, main_thread

from PySide6.QtCore import QSettings, Signal
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from ctc.base.text import Text, say
from ui.remote.connection import Connection, Failed
from ui.remote.stream import ENDED
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label
from ui.toolkit.wording import worded


class LoginDialog(QDialog):
    """It asks for a desk only if there are `desks`. `memory` keeps the name and the desk, never the password."""

    _tried = Signal(object)  # Why it failed, or None.

    def __init__(
        self,
        connection: Connection,
        desks: Sequence[str] = (),
        desk: str | None = None,
        memory: QSettings | None = None,
        cause: Text | None = None,
        parent: QWidget | None = None,
    ) -> None:
        super().__init__(parent)
        self._connection, self._memory = connection, memory
        name = str(memory.value("name", "")) if memory else ""
        if connection.login:
            name, desk = connection.login.name, connection.login.desk
        elif desk is None and memory:
            desk = str(memory.value("desk", ""))
        worded(self, self.setWindowTitle, say("Log in to meetpass"))
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 56)
        heading = Label(say("Log in to {url}", url=connection.preferred), wrap=True)
        heading.enlarge(1.1)
        self.name = QLineEdit(name, maxLength=40)
        self.password = QLineEdit(echoMode=QLineEdit.EchoMode.Password, maxLength=256)
        options = [("", say("No desk: only watch")), *((each, say("{name}", name=each)) for each in desks)]
        self.desk = Chooser(options, desk or "")
        self.problem = Label(cause, Tone.BAD, wrap=True)
        buttons = QDialogButtonBox()
        self.enter = buttons.addButton("", QDialogButtonBox.ButtonRole.AcceptRole)
        worded(self, self.enter.setText, say("Log in"))
        worded(self, buttons.addButton("", QDialogButtonBox.ButtonRole.RejectRole).setText, say("Abandon"))
        grid = QFormLayout(self)
        grid.addRow(heading)
        fields = (say("User name"), self.name), (say("Password"), self.password), (say("Desk"), self.desk)
        for words, field in fields if desks else fields[:2]:
            grid.addRow(label := Label(words), field)
            label.setBuddy(field)
        grid.addRow(self.problem)
        grid.addRow(buttons)
        buttons.accepted.connect(self._submit)
        buttons.rejected.connect(self.reject)
        self._tried.connect(self._conclude)
        (self.password if name else self.name).setFocus()

    def _submit(self) -> None:
        given = self.name.text(), self.password.text(), self.desk.key

        def attempt() -> None:
            try:
                self._connection.log_in(*given)
            except Failed as failed:
                self._tried.emit(failed.text)
            else:
                self._tried.emit(None)

        self.enter.setEnabled(False)
        Thread(target=attempt, daemon=True).start()

    def _conclude(self, cause: Text | None) -> None:
        self.enter.setEnabled(True)
        self.problem.tell(cause)
        if cause is not None:
            self.password.selectAll()
            self.password.setFocus()
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
            return
        if self._memory:
            self._memory.setValue("name", self.name.text())
            if len(self.desk.options) > 1:
                self._memory.setValue("desk", self.desk.key)
        self.accept()


def ask_again(connection: Connection) -> bool:
    """For a window whose session has ended, so that its unsaved work is not lost."""
    if current_thread() is not main_thread():
        return False
    return bool(LoginDialog(connection, cause=ENDED, parent=QApplication.activeWindow()).exec())
