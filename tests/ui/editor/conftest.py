"""A planner's desk: the real window on a real database, worked through its menus, forms and mouse."""

import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QDateEdit, QLineEdit, QMessageBox, QSpinBox

from tests.kit.railways import layout, seconds
from timetable.store import PlanStore
from ui.editor import filing
from ui.editor.app import application
from ui.editor.window import EditorWindow
from ui.graph.forms import Buttons, Form
from ui.toolkit.wording import set_language

LINE = layout("A:2 -8- B:2 -4- h -4- C:2 -8- D:2")


class Planner:
    def __init__(self, qtbot, store, plan, **options):
        self._qtbot = qtbot
        self.window = window = EditorWindow(plan, store, **options)
        self.store, self.draft, self.view = store, window.draft, window.graph.view
        window.show()
        window.activateWindow()
        window.begin(None if "recovery" in options else "spare1")
        QApplication.processEvents()

    @property
    def remark(self):
        return self.window.remark.text()

    @property
    def numbers(self):
        return sorted(train.number for train in self.draft.plan.trains)

    @property
    def form(self):
        return next((form for form in self.window.findChildren(Form) if form.isVisible()), None)

    def train(self, number):
        return next(train for train in self.draft.plan.trains if train.number == str(number))

    def choose(self, *numbers):
        self.draft.choose(self.train(number).id for number in numbers)

    def do(self, name, *entries):
        """Give a command. With entries, fill in its form and confirm it. None leaves a field as it is."""
        command = self.window.findChild(QAction, name)
        assert command.isEnabled(), name
        command.trigger()
        if entries:
            self.fill(*entries)
        self.wait()

    def fill(self, *entries):
        form = self.form
        for field, entry in zip(form.fields, entries, strict=False):
            if entry is None:
                continue
            if isinstance(field, QLineEdit):
                field.setText(entry)
            elif isinstance(field, QSpinBox):
                field.setValue(entry)
            elif isinstance(field, QCheckBox):
                field.setChecked(entry)
            elif isinstance(field, QDateEdit):
                field.setDate(entry)
            else:
                assert field.choose(entry), entry
        form.buttons.button(Buttons.Ok).click()
        self.wait()

    def wait(self):
        if self.window.jobs.busy or self.draft.checking:
            self._qtbot.waitUntil(lambda: not (self.window.jobs.busy or self.draft.checking), timeout=120_000)

    def new_train(self, number, origin, destination, time, kind="local", fit=False):
        self.do("new_train", str(number), kind, origin, destination, "", time, fit)
        assert self.form is None, self.form.complaint.text()
        return self.train(number)

    def type_in(self, grid, row, title, text):
        return grid.sheet.setData(self.cell(grid, row, title), text)

    def cell(self, grid, row, title):
        return grid.sheet.index(row, [str(field.title) for field in grid.sheet.fields].index(title))

    def column(self, grid, title):
        return [self.cell(grid, row, title).data() for row in range(grid.sheet.rowCount())]

    def paste(self, grid, row, title, text):
        QApplication.clipboard().setText(text)
        grid.setFocus()
        grid.setCurrentIndex(self.cell(grid, row, title))
        self.do("paste")

    def spot(self, time, km):
        frame = self.view.frame
        return QPointF(frame.x(seconds(time)), frame.y(km)).toPoint()

    def click(self, time, km, keys=Qt.KeyboardModifier.NoModifier):
        QTest.mouseClick(self.view.viewport(), Qt.MouseButton.LeftButton, keys, self.spot(time, km))

    def drag(self, time, km, by_s, let_go=True):
        paper, end = self.view.viewport(), self.spot(seconds(time) + by_s, km)
        QTest.mousePress(paper, Qt.MouseButton.LeftButton, pos=self.spot(time, km))
        QTest.mouseMove(paper, end)
        if let_go:
            QTest.mouseRelease(paper, Qt.MouseButton.LeftButton, pos=end)


@pytest.fixture
def answers(monkeypatch):
    """What the planner will say to the next questions. With nothing to say, they discard their work."""
    waiting = []
    monkeypatch.setattr(filing, "ask", lambda *_: waiting.pop(0) if waiting else QMessageBox.StandardButton.Discard)
    return waiting


@pytest.fixture
def open_editor(qtbot, tmp_path, answers):
    application()
    set_language("en")
    planners = []
    with PlanStore(tmp_path / "plans.db") as store:

        def open_one(plan=LINE, **options):
            planners.append(Planner(qtbot, store, plan, **options))
            return planners[-1]

        yield open_one
        answers.clear()
        for planner in planners:
            planner.window.close()
            planner.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QApplication.clipboard().clear()
    set_language("en")


@pytest.fixture
def planner(open_editor):
    return open_editor()


@pytest.fixture
def busy(planner):
    """101 runs from A to D at 8:00, and 102 back at 9:00, on single track."""
    planner.new_train(101, "A", "D", "8:00")
    planner.new_train(102, "D", "A", "9:00")
    planner.view.show_times(seconds("7:30"), seconds("10:00"))
    return planner
