import csv

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QPdfWriter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ars.day.assembly import SimulatedDay
from ars.desk import commands as c
from ars.journal.format.archive import Archive
from ars.journal.record.tape import Tape
from ars.journal.replay.playback import Playback
from tests.kit.console import the_train
from tests.kit.journal import DATE, LINE, TRAINS
from tests.kit.railways import seconds
from ui.console.window import ConsoleWindow
from ui.replay import paper
from ui.replay.window import Replay

PATIENCE_MS = 60_000


@pytest.fixture(scope="module")
def playback(tmp_path_factory):
    day = SimulatedDay(LINE, TRAINS)
    tape = Tape(day, TRAINS, "rules", DATE)
    day.run_until(seconds("8:20"))
    day.command(c.CancelTrain("104"), c.Caller("<b>lin</b>", "east"))
    day.run()
    return Playback(Archive(tape.save(tmp_path_factory.mktemp("replay"))))


@pytest.fixture
def replay(qtbot, playback):
    made = Replay(playback, seconds("8:02"), "101")
    made.window = ConsoleWindow(made.door, size=(1366, 768), read_only=made.notice, extras=made.parts)
    made.state = made.window.desk.state
    qtbot.addWidget(made.window)
    made.window.show()
    QApplication.processEvents()
    yield made
    made.door.close()


def press(replay, name):
    replay.window.findChild(QAction, name).trigger()
    QApplication.processEvents()


def shown_is_recorded(replay):
    recorded = replay.door.playback.at(replay.state.time_s)
    lamps = all(replay.state.lamp(*key) is lamp.state for key, lamp in recorded.lamps.items())
    return lamps and replay.state.trains == recorded.trains and list(replay.state.decisions) == recorded.decisions


def test_a_replay_opens_paused_on_the_train_that_was_asked_for_and_offers_to_resume(qtbot, replay):
    qtbot.waitUntil(lambda: replay.window.desk.selection.target == the_train(101))
    assert replay.window.clock.pause.iconText() == "Resume"
    press(replay, "pause")
    qtbot.waitUntil(lambda: replay.window.clock.pause.iconText() == "Pause")


def test_a_replay_is_marked_and_takes_no_command(replay):
    assert f"replay of {DATE}" in replay.window.notice.text() and replay.window.notice.isVisible()
    assert replay.door.send(c.CancelTrain("103")).result().outcome is c.Outcome.REFUSED
    assert replay.state.trains["101"].window and shown_is_recorded(replay)


def test_going_back_forgets_what_had_not_yet_happened(replay, qtbot):
    QTest.keyClick(replay.transport.slider, Qt.Key.Key_End)
    qtbot.waitUntil(lambda: bool(replay.state.decisions), timeout=PATIENCE_MS)
    QTest.keyClicks(replay.transport.go, "8:10\r")
    QApplication.processEvents()
    assert replay.state.time_s == replay.transport.slider.value() == seconds("8:10")
    assert not replay.state.decisions and shown_is_recorded(replay)


def test_single_steps_visit_the_same_moments_both_ways(replay):
    moments_s = []
    for name in ["step_on"] * 4 + ["step_back"] * 3:
        press(replay, name)
        moments_s.append(replay.state.time_s)
        assert shown_is_recorded(replay)
    assert moments_s[:4] == sorted(set(moments_s)) and moments_s == moments_s[::-1]


def test_it_plays_to_the_end_of_the_recording_and_pauses(replay, qtbot):
    replay.door.seek(replay.door.playback.last_s - 300)
    replay.window.desk.send(c.SetPace(600), None)
    qtbot.waitUntil(lambda: replay.state.time_s == replay.door.playback.last_s, timeout=PATIENCE_MS)
    assert replay.state.simulation.speed == 0 and shown_is_recorded(replay)


def test_an_entry_is_found_opened_exported_and_printed(replay, qtbot, tmp_path, monkeypatch):
    finder = replay.finder
    finder.kind.choose("command")
    with qtbot.waitSignal(finder.finished, timeout=PATIENCE_MS):
        QTest.keyClicks(finder.train, "104\r")
    finder.table.selectRow(0)
    QTest.keyClick(finder.table, Qt.Key.Key_Return)
    assert replay.door.time_s == seconds("8:20")

    with qtbot.waitSignal(finder.finished, timeout=PATIENCE_MS):
        finder.export(tmp_path / "found.csv")
    with (tmp_path / "found.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["Entry"] for row in csv.DictReader(file)] == ["cancel 104: accepted"]

    printed = []

    class Watched(paper.QTextDocument):
        def print_(self, printer):
            printed.append(self.toPlainText())
            super().print_(printer)

    monkeypatch.setattr(paper, "QTextDocument", Watched)
    finder.print_on(QPdfWriter(str(tmp_path / "found.pdf")))
    assert "<b>lin</b>" in printed[0] and (tmp_path / "found.pdf").read_bytes().startswith(b"%PDF")
