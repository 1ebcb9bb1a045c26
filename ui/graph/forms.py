"""A small dialogue of labelled fields, which stays open and says why until its entries can be used."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from ctc.base.problems import BadInput
from ctc.base.text import Text, say
from ctc.base.values import BadValue
from ctc.model.railway import Railway
from timetable.document import Refused
from timetable.paths import NoPath
from ui.language.words import render
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Label

Buttons = QDialogButtonBox.StandardButton
REFUSALS = (BadInput, BadValue, NoPath, Refused)


class Form(QDialog):
    """`carry_out` does the work. It may raise one of `REFUSALS`, whose words are then shown."""

    def __init__(
        self, parent: QWidget, title: Text, fields: Iterable[tuple[Text, QWidget]], carry_out: Callable[[], object]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(render(title))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(400)
        self._carry_out = carry_out
        self.complaint = Label(tone=Tone.BAD, wrap=True)
        self.buttons = QDialogButtonBox(Buttons.Ok | Buttons.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.rows = QFormLayout(self)
        self.fields: list[QWidget] = []
        for label, field in fields:
            self.rows.addRow(render(label), field)
            self.fields.append(field)
        self.rows.addRow(self.complaint)
        self.rows.addRow(self.buttons)

    def accept(self) -> None:
        try:
            self._carry_out()
        except REFUSALS as error:
            self.complaint.tell(words_of(error))
        else:
            super().accept()


def words_of(error: Exception) -> Text:
    said = error.args[0] if error.args else None
    return said if isinstance(said, Text) else say("{words}", words=str(error))


def entry(text: str = "", hint: Text | None = None) -> QLineEdit:
    return QLineEdit(text, placeholderText=render(hint) if hint else "")


def counter(value: int, least: int, most: int) -> QSpinBox:
    made = QSpinBox(minimum=least, maximum=most)
    made.setValue(value)
    return made


def place_chooser(railway: Railway, chosen: str | None = None) -> Chooser:
    places = railway.places.values()
    return Chooser(((place.code, say("{words}", words=place.label)) for place in places), chosen)
