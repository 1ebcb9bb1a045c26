"""Opening and saving, without ever dropping someone's work unasked."""

from __future__ import annotations

from collections.abc import Callable

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from ctc.base.text import Text, say
from timetable.store import Overtaken
from ui.editor.draft import Draft
from ui.editor.terms import every_slot, saved_at, slot_name
from ui.graph.forms import Form, entry
from ui.language.words import sentence
from ui.toolkit.theme import Tone
from ui.toolkit.widgets import Chooser, Option

Answer = QMessageBox.StandardButton


def ask(parent: QWidget, question: Text, answers: Answer) -> Answer:
    box = QMessageBox(QMessageBox.Icon.Question, "meetpass", sentence(question), answers, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    answer = Answer(box.exec())
    box.deleteLater()
    return answer


def slot_options(draft: Draft) -> list[Option]:
    def label(slot: str, name: str) -> Text:
        return say("{slot}: {name}", slot=slot_name(slot), name=name) if name else slot_name(slot)

    names = {slot.key: slot.version.name if slot.version else "" for slot in every_slot(draft.store)}
    return [(slot, label(slot, name)) for slot, name in ({**names, draft.slot: names.get(draft.slot, "")}).items()]


class Filing:
    def __init__(self, window: QWidget, draft: Draft, opened: Callable[[], object]) -> None:
        self._window, self._draft, self._opened = window, draft, opened

    def may_leave(self) -> bool:
        """Whether the open plan is saved, or may be dropped."""
        if not self._draft.unsaved:
            return True
        question = say("Save the changes to {plan}?", plan=slot_name(self._draft.slot))
        answer = ask(self._window, question, Answer.Save | Answer.Discard | Answer.Cancel)
        return self.save() if answer == Answer.Save else answer == Answer.Discard

    def open(self, slot: str) -> bool:
        opened = self.may_leave() and self._draft.attempt(lambda: self._draft.open(slot))
        if opened:
            self._opened()
        return opened

    def save(self) -> bool:
        if self._draft.unsaved:
            self._draft.attempt(lambda: self._save(self._draft.slot, self._draft.version, ""))
        return not self._draft.unsaved

    def ask_save_as(self) -> None:
        draft = self._draft
        slot, name, note = Chooser(slot_options(draft), draft.slot), entry(draft.plan.name), entry()

        def take() -> None:
            draft.put(say("rename the plan"), replace(draft.plan, name=name.text().strip()))
            latest = max((version.number for version in draft.store.versions(slot.key)), default=0)
            self._save(slot.key, draft.version if slot.key == draft.slot else latest, note.text().strip())

        Form(self._window, say("Save as"), [(say("Plan"), slot), (say("Name"), name), (say("Note"), note)], take).open()

    def _save(self, slot: str, based_on: int, note: str) -> None:
        draft = self._draft
        try:
            draft.save(note, slot=slot, based_on=based_on)
        except Overtaken as error:
            question = say(
                "Version {number} was saved at {time} by {author}, after you opened this plan. "
                "Save yours over it? Both versions are kept.",
                number=error.latest.number,
                time=saved_at(error.latest),
                author=error.latest.author or "?",
            )
            if ask(self._window, question, Answer.Save | Answer.Cancel) == Answer.Save:
                self._save(slot, error.latest.number, note)
        else:
            text = say("Saved {plan} as version {number}.", plan=slot_name(slot), number=draft.version)
            draft.remarked.emit(text, Tone.GOOD)
