"""A dispatcher's seat: the real window on a real simulated day, worked with mouse and keys, with no thread or clock."""

from concurrent.futures import Future

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QContextMenuEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu, QTableView, QToolButton

from ars.day.assembly import SimulatedDay
from ars.desk.commands import Inject, Repair
from ars.runtime.session import Session
from ars.studies.what_if import as_displib, present_for, try_out
from ars.studies.what_if_copy import Present
from ctc.model.messages import IndicationKind, State
from ctc.model.scenario import Incident
from tests.kit.railways import EXPRESS, layout, seconds, train
from ui.console.panel.targets import Kind, Target
from ui.console.selection import target_of
from ui.console.window import ConsoleWindow

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
LINE = layout("A:2 -5- B:3 -5- C:2 -5- D:2")
# 101 and 102 cross at B, and 103 follows, passing B and C.
TRAINS = (
    train(LINE.railway, 101, "A 8:00", "B 8:05 8:06", "C 8:11 8:12", "D 8:17"),
    train(LINE.railway, 102, "D 7:54", "C 7:59 8:00", "B 8:05 8:06", "A 8:11"),
    train(LINE.railway, 103, "A 8:40", "D 8:52", train_class=EXPRESS),
    train(LINE.railway, 104, "D 9:10", "A 9:25"),
)


class SteppedDoor:
    """Answers at once, and time passes only when the test says so."""

    def __init__(self, day, start_s):
        self.session = Session(day, speed=0)
        self.session.run_until(start_s)
        self.session.changes()
        self.layout = day.layout
        self.sent, self._listeners = [], []

    def follow(self, listener):
        self._listeners.append(listener)
        listener(self.session.snapshot())

    def watch_link(self, listener):
        self.tell_link = listener

    def send(self, command):
        self.sent.append(command)
        return self._answer(self.session.send(command))

    def preview(self, command):
        return self._answer(self.session.preview(command))

    def detail(self, number):
        return self._answer(self.session.loop.publisher.detail(number))

    def details(self, day=0, trains=None):
        return self._answer(self.session.details(day, trains))

    def what_if(self, question):
        return self._answer(try_out(present_for(self.session.loop.centre.traffic, question), question))

    def situation(self):
        return self._answer(as_displib(Present(self.session.loop.centre.traffic)))

    def close(self):
        self._listeners.clear()

    def publish(self, update=None):
        if update := update or self.session.changes():
            for listener in self._listeners:
                listener(update)

    def _answer(self, result):
        self.publish()
        future = Future()
        future.set_result(result)
        return future


def the_train(number):
    return Target(Kind.TRAIN, str(number))


def settle():
    for _ in range(4):
        QApplication.processEvents()


class Seat:
    def __init__(self, at="7:30", plan=LINE, trains=TRAINS, memory=None, size=(1366, 768), policy="rules", **options):
        self.day = SimulatedDay(plan, trains, policy=policy)
        self.door = SteppedDoor(self.day, seconds(at))
        self.window = ConsoleWindow(self.door, memory, size, **options)
        self.panel = self.window.panels.main
        self.state = self.window.desk.state
        self.sounds = []
        self.window.annunciator.speaker.play = self.sounds.append
        self.window.show()
        self.window.activateWindow()
        settle()

    def run(self, for_s=20, until=None):
        self.door.session.run_until(seconds(until) if until else self.day.now_s + for_s)
        self.door.publish()
        settle()
        assert self.door.session.failure is None

    def finish(self):
        """Runs to the end of the morning, and returns where each train called or passed."""
        self.run(until="12:00")
        assert self.day.simulator.unfinished() == []
        return {(row.train, row.station): row for row in self.day.simulator.movements()}

    def cause(self, trouble, target, **particulars):
        self.door.send(Inject(Incident(trouble, target, self.day.now_s, **particulars)))
        self.run()

    def mend(self):
        for incident in self.day.simulator.incidents:
            self.door.send(Repair(incident))
        self.run()

    def field(self, lamp, element):
        """What the station equipment itself says, not what the centre believes."""
        return next(each.state for each in self.day.simulator.scan() if (each.lamp, each.element) == (lamp, element))

    def is_set(self, route):
        return self.field(IndicationKind.ROUTE, route) is State.LOCKED

    @property
    def said(self):
        return self.window.prompt.message.text()

    @property
    def refused(self):
        """Why the last command was refused, or nothing."""
        return self.said.partition("Refused: ")[2]

    def click(self, *things, button=LEFT):
        for thing in things:
            target = thing if isinstance(thing, Target) else target_of(self.door.layout, thing)
            spot = self.panel.position_of(target)
            assert spot is not None, f"{target} is not on the panel"
            QTest.mouseClick(self.panel.viewport(), button, pos=spot)
            settle()

    def keys(self, *sequences):
        for sequence in map(QKeySequence, sequences):
            for index in range(sequence.count()):
                receiver = QApplication.activePopupWidget() or QApplication.focusWidget() or self.window
                QTest.keyClick(receiver, sequence[index].key(), sequence[index].keyboardModifiers())
                settle()

    def type(self, words):
        box = QApplication.focusWidget()
        if words.isascii():
            QTest.keyClicks(box, words)
        else:
            box.insert(words)  # As an input method does.
        settle()

    def menu(self, thing, *labels):
        self.click(thing, button=RIGHT)
        self.choose(*labels)

    def choose(self, *labels):
        shown = QApplication.activePopupWidget()
        for label in labels:
            (entry,) = (each for each in shown.actions() if each.text() == label and each.isEnabled())
            spot = shown.actionGeometry(entry).center()
            for step in range(8):  # A menu ignores a click unless the mouse has travelled since it opened.
                QTest.mouseMove(shown.windowHandle(), spot + QPoint(step, 0))
            clicked, shown = shown, QMenu.menuInAction(entry)
            QTest.mouseClick(clicked, LEFT, pos=spot)
            settle()

    def press(self, name):
        """Clicks the button of the action that has this name."""
        command = self.window.findChild(QAction, name)
        (button,) = (b for b in self.window.findChildren(QToolButton) if b.defaultAction() is command and b.isVisible())
        QTest.mouseClick(button, LEFT)
        settle()

    def pick(self, chooser, key):
        """Goes to an entry of a drop-down list with the arrow keys."""
        steps = [each for each, _ in chooser.options].index(key) - chooser.currentIndex()
        for _ in range(abs(steps)):
            QTest.keyClick(chooser, Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
        settle()

    def fill(self, *values):
        """Fills in the open form, leaving a field alone for None, and sends it with Enter."""
        for widget, value in zip(self.window.form.inputs, values, strict=False):
            assert widget.hasFocus()
            if isinstance(widget, QLineEdit) and value is not None:
                self.keys("Ctrl+A", "Backspace")
                self.type(value)
            elif value is not None:
                self.pick(widget, value)
            self.keys("Tab")
        self.keys("Return")

    def find(self, words):
        self.keys("Ctrl+F")
        self.type(str(words))
        self.keys("Return")

    def screen(self, name):
        dock = self.window.docks[name]
        self.keys(dock.summon.shortcut().toString())
        assert not dock.visibleRegion().isEmpty()
        return dock.content

    def table(self, name):
        """Opens a screen, and returns its first table."""
        content = self.screen(name)
        return content if isinstance(content, QTableView) else content.findChild(QTableView)

    def window_of(self, track):
        return self.door.layout.window_of[self.door.layout.tracks[track].circuit].id

    def click_row(self, table, words, *, twice=False, menu=False):
        (row,) = (index for index, cells in enumerate(rows_of(table)) if words in " | ".join(cells))
        table.scrollTo(table.rows.index(row, 0))
        spot = table.visualRect(table.rows.index(row, 0)).center()
        QTest.mouseClick(table.viewport(), RIGHT if menu else LEFT, pos=spot)
        if twice:
            QTest.mouseDClick(table.viewport(), LEFT, pos=spot)
        if menu:
            event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spot, table.viewport().mapToGlobal(spot))
            QApplication.sendEvent(table.viewport(), event)
        settle()


def rows_of(table):
    model = table.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]
