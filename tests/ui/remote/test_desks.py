from functools import partial

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

from ars.desk import commands as c
from ctc.model.messages import IndicationKind, State
from tests.kit.field_process import PATIENCE_S
from tests.kit.server import PASSWORD
from ui.console.app import application
from ui.console.window import ConsoleWindow
from ui.remote.connection import Connection
from ui.remote.door import RemoteDoor
from ui.remote.login import LoginDialog
from ui.remote.territory import Shift, territory_parts
from ui.toolkit.wording import set_language


@pytest.fixture
def until(qtbot):
    application()
    set_language("en")
    return lambda condition: qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_S * 1000)


@pytest.fixture
def sit(log_in, until, monkeypatch):
    monkeypatch.setattr("ui.remote.stream.SILENCE_S", PATIENCE_S)
    windows = []

    def open_desk(name):
        door = RemoteDoor(log_in(name))
        windows.append(window := ConsoleWindow(door, extras=partial(territory_parts, door)))
        window.shift, window.sounds = window.desk.findChild(Shift), []
        window.annunciator.speaker.play = window.sounds.append
        window.show()
        until(lambda: window.desk.bar is None and window.shift.staffing.areas)
        return window

    yield open_desk
    for window in windows:
        window.desk.door.close()
        window.close()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def test_the_login_dialog_stays_open_until_the_password_is_right(server, until, qtbot):
    connection = Connection([server.url])
    qtbot.addWidget(dialog := LoginDialog(connection, ["Desk 1", "Desk 2"], "Desk 2"))
    dialog.show()
    qtbot.keyClicks(dialog.name, "other")
    qtbot.keyClicks(dialog.password, "guess")
    qtbot.keyClick(dialog.password, Qt.Key.Key_Return)
    until(lambda: "The name or the password is wrong" in dialog.problem.text())
    qtbot.keyClicks(dialog.password, PASSWORD)
    qtbot.keyClick(dialog.password, Qt.Key.Key_Return)
    until(dialog.isHidden)
    assert (connection.admitted.name, connection.admitted.desk) == ("other", "Desk 2")
    connection.close()
    assert server.context.logins.all() == []


def test_an_area_is_offered_read_and_taken_and_its_alarms_go_with_it(server, sit, until):
    giver, taker = sit("dispatcher"), sit("other")
    assert giver.shift.summary.text() == "Dispatcher (dispatcher) at Desk 1, working West"
    giver.desk.send(c.HoldTrain("1", "B"), None)
    server.client("technician").put("/catenary/B:OH", json={"on": False})
    until(lambda: giver.sounds and taker.desk.state.alarms and giver.desk.state.trains["1"].held)
    assert not taker.sounds and not taker.annunciator.unacknowledged

    panel = giver.docks["territory"].content
    assert panel.area.name == "West" and not panel.take.isEnabled()
    assert panel.receiver.choose("Desk 2")
    panel.offer.trigger()
    until(taker.docks["territory"].isVisible)
    panel = taker.docks["territory"].content
    until(panel.take.isEnabled)
    assert {"1 is held at Birch", "catenary section OH at Birch is dead"} <= {
        str(i.text) for i in panel.items.rows.items()
    }
    panel.take.trigger()
    until(lambda: "West, East" in taker.shift.summary.text() and "no area" in giver.shift.summary.text())
    assert taker.annunciator.unacknowledged and not giver.annunciator.unacknowledged
    assert "Area West is now worked from Desk 2" in giver.prompt.message.text()


def test_a_desk_greys_out_without_its_centre_or_its_session_and_catches_up(server, sit, until):
    window = sit("dispatcher")
    state, answers = window.desk.state, []
    server.stop_centre()
    until(window.banner.isVisible)
    assert "the centre has stopped" in window.banner.text() and state.lamp(IndicationKind.MODE, "B") is State.UNKNOWN
    window.desk.send(c.HoldTrain("1", "B"), None, answers.append)
    assert answers[0].outcome is c.Outcome.REFUSED
    server.start_centre()
    until(lambda: window.desk.bar is None)
    assert state.lamp(IndicationKind.MODE, "B") is State.AUTOMATIC and not state.trains["1"].held

    server.client("supervisor").delete("/sessions/dispatcher")
    until(lambda: window.shift.dialog and window.desk.bar)
    window.shift.dialog.password.setText(PASSWORD)
    window.shift.dialog.enter.click()
    until(lambda: window.desk.bar is None)
    window.desk.send(c.HoldTrain("1", "B"), None)
    until(lambda: state.trains["1"].held)
