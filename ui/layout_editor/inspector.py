"""The form for whatever is selected."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget

from ui.language.words import render
from ui.layout_editor.document import Document
from ui.layout_editor.edits.properties import Field, fields_of
from ui.toolkit.widgets import Chooser, Label, stack
from ui.toolkit.wording import keep_worded


class Inspector(QWidget):
    """`inputs` has the widget of each field, by its name. What is typed is taken on Enter, or on leaving the box."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._heading, self._sheet = document, Label(), QWidget()
        self._heading.enlarge(1.1)
        self._fields: dict[str, Field] = {}
        self._shape: object = None
        self.inputs: dict[str, QWidget] = {}
        self._box = stack(self, self._heading, self._sheet)
        self._box.addStretch()
        document.changed.connect(self._refresh)
        document.chosen.connect(self._refresh)
        keep_worded(self, self._refresh)

    def _refresh(self) -> None:
        """The widgets stay while the fields do, so that Tab goes on to the next after an edit."""
        heading, fields = fields_of(self._document.graph, self._document.selection)
        self._heading.tell(heading)
        self._fields = {field.name: field for field in fields}
        if (shape := [(field.name, render(field.label)) for field in fields]) != self._shape:
            self._shape = shape
            self._build()
        for field in fields:
            widget = self.inputs[field.name]
            if isinstance(widget, Chooser):
                widget.offer(field.options, str(field.value))
            elif isinstance(widget, QCheckBox):
                widget.setChecked(bool(field.value))
            elif isinstance(widget, QLineEdit):
                widget.setText(str(field.value))
                widget.setPlaceholderText(render(field.blank) if field.blank else "")

    def _build(self) -> None:
        for widget in self.inputs.values():
            widget.blockSignals(True)
        old, self._sheet, self.inputs = self._sheet, QWidget(), {}
        form = QFormLayout(self._sheet)
        form.setContentsMargins(0, 4, 0, 0)
        for field in self._fields.values():
            self.inputs[field.name] = widget = self._input(field)
            widget.setAccessibleName(render(field.label))
            form.addRow(Label(field.label), widget)
        self._box.replaceWidget(old, self._sheet)
        old.hide()
        old.deleteLater()

    def _input(self, field: Field) -> QWidget:
        put = partial(self._put, field.name)
        if field.options:
            chooser = Chooser(letters=10)
            chooser.activated.connect(lambda: put(chooser.key))
            return chooser
        if isinstance(field.value, bool):
            box = QCheckBox()
            box.clicked.connect(lambda: put(box.isChecked()))
            return box
        entry = QLineEdit()
        entry.editingFinished.connect(lambda: put(entry.text().strip()))
        return entry

    def _put(self, name: str, value: str | bool) -> None:
        field = self._fields[name]
        if value != field.value:
            self._document.edit(field.label, lambda graph: field.put(graph, value))
            self._refresh()
