import threading
from collections import Counter
from dataclasses import replace

import pytest
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication, QLabel, QToolBar, QToolButton

from ars.day.assembly import SimulatedDay
from ars.desk.commands import SetPace
from ars.desk.views import Update
from ars.runtime.live import LiveDay
from ctc.base.text import say
from ctc.layout.generate.network import generate
from ctc.model.messages import IndicationKind, State
from ctc.model.scenario import Trouble
from ctc.protocols.traffic import LinkView
from tests.kit.console import LINE, RIGHT, TRAINS, rows_of, settle, the_train
from tests.kit.railways import layout, railway, seconds
from ui.console.app import application
from ui.console.panel.targets import Detail, Overview, Wall
from ui.console.window import ConsoleWindow
from ui.language.words import language
from ui.toolkit.docks import Area, Dock


@pytest.fixture
def memory(tmp_path):
    return QSettings(str(tmp_path / "console.ini"), QSettings.Format.IniFormat)


def commands_of(seat):
    menus = [each.menu() for each in seat.window.menuBar().actions()]
    return [command for menu in menus for command in menu.actions() if not command.isSeparator()]


@pytest.mark.parametrize("words", ["taitung", "TAI TUNG", "臺東", "台東", "Ｔａｉｔ"])
def test_a_station_is_found_by_its_name_in_either_language(sit, words):
    line = railway("A:2 -5- B:2 -5- C:2")
    places = line.places | {"C": replace(line.places["C"], name="Taitung", local_name="臺東")}
    seat = sit("7:00", generate(replace(line, places=places)), ())
    seat.keys("F3")
    seat.find(words)
    assert seat.panel.scope == Detail("C")
    assert seat.panel.hasFocus()


def test_a_train_is_found_by_its_number_and_its_panel_comes_forward(sit):
    seat = sit("8:03")
    seat.find("D")
    seat.keys("F3")
    seat.find(101)
    assert seat.panel.cursor_target == the_train(101)
    assert not seat.window.docks["train"].visibleRegion().isEmpty()
    seat.find("Atlantis")
    assert "No train or station matches “Atlantis”" in seat.said


def test_the_three_views_show_the_selected_station(seat):
    seat.click("C:T1")
    for keys, scope in (("F2", Overview("C")), ("F3", Detail("C")), ("F4", Wall())):
        seat.keys(keys)
        assert seat.panel.scope == scope


def test_the_arrangement_the_views_and_the_language_are_remembered(sit, memory):
    seat = sit(memory=memory)
    seat.find("C")
    seat.keys("F3")
    seat.screen("second")
    seat.keys("Ctrl+Shift+F")
    seat.window.focus_panel()
    settle()
    seat.screen("decisions")
    seat.keys("Ctrl+W")
    next(each for each in commands_of(seat) if each.objectName() == "language_zh_TW").trigger()
    seat.window.close()
    assert (language(), memory.value("language")) == ("zh_TW", "zh_TW")

    window = sit(memory=memory).window
    assert window.docks["second"].isFloating()
    assert window.docks["decisions"].isHidden()
    assert [view.scope for view in window.panels.views] == [Detail("C"), Overview("C")]
    window.reset_arrangement()
    assert window.docks["second"].isHidden()
    assert window.panels.main.scope == Wall()


def test_what_was_remembered_of_another_railway_or_is_damaged_is_ignored(sit, memory):
    for key, value in (("scopes/main", 'Detail {"place": "Z"}'), ("docks", "rubbish"), ("geometry", 7)):
        memory.setValue(key, value)
    seat = sit("7:00", layout("A:2 -5- B:2"), (), memory)
    assert seat.panel.scope == Wall()
    assert seat.window.docks["alarms"].isVisible()


def test_every_command_has_keys_of_its_own_and_is_on_the_sheet(seat):
    keys = {command.objectName(): command.shortcut().toString() for command in commands_of(seat)}
    assert {name for name, each in keys.items() if not each} == {"reset", "language_en", "language_zh_TW"}
    used = [each for each in keys.values() if each]
    assert Counter(used).most_common(1)[0][1] == 1
    assert not {each.partition(", ")[0] for each in used if ", " in each} & set(used)
    assert len(rows_of(seat.table("keys"))) > len(used)


def test_every_screen_opens_from_the_keyboard_and_tab_reaches_its_buttons(seat):
    for name, dock in seat.window.docks.items():
        content = seat.screen(name)
        assert seat.window.dock_in_use is dock, name
        buttons = {b for b in content.findChildren(QToolButton) if b.isVisible() and b.isEnabled()}
        for key in ("Tab", "Shift+Tab"):
            seat.screen(name)
            for _ in range(20):
                if seat.window.dock_in_use is dock and (buttons := buttons - {QApplication.focusWidget()}):
                    seat.keys(key)
            if reached := seat.window.dock_in_use:
                assert not reached.visibleRegion().isEmpty()
        assert not buttons, name


def test_the_menus_open_from_the_keyboard_in_chinese_too(seat):
    seat.keys("Alt+V", "Up", "Up", "Return")
    assert language() == "zh_TW"
    titles = [each.text() for each in seat.window.menuBar().actions()]
    assert len({title.partition("&")[2][0] for title in titles}) == len(titles)
    seat.click("B:1R")
    seat.keys("Del")
    assert "未設定進路" in seat.said


def test_the_clock_is_paused_and_its_speed_is_changed(seat):
    session = seat.door.session
    assert seat.window.clock.time.text() == "07:30:00"
    seat.keys("Ctrl+]")
    assert session.speed == 0
    seat.keys("Ctrl+P")
    assert session.speed == 2
    seat.pick(seat.window.clock.speed, "10.0")
    assert session.speed == 10
    seat.press("pause")
    assert session.speed == 0


def test_a_read_only_desk_says_so_and_sends_nothing_but_the_pace(sit):
    seat = sit("8:03", read_only=say("{name}", name="a replay"))
    assert seat.window.notice.isVisible()
    assert "read only" in seat.window.windowTitle()
    seat.click("C:1R", "C:T1", "C:T1", "B:P11")
    seat.keys("Ctrl+N")
    assert seat.refused == "a replay"
    seat.click("B", button=RIGHT)
    assert [each.text() for each in QApplication.activePopupWidget().actions() if each.isEnabled() and each.text()] == [
        "Station detail"
    ]
    seat.keys("Esc", "Ctrl+P")
    assert seat.door.sent == [SetPace(1)]


def test_further_docks_and_tool_bars_are_mounted(sit):
    bar = QToolBar()
    seat = sit(extras=lambda desk: [Dock("more", say("Keys"), Area.LeftDockWidgetArea, QLabel, "Ctrl+F12"), bar])
    assert isinstance(seat.screen("more"), QLabel)
    assert bar.isVisible()


def test_a_disconnected_desk_knows_nothing_sends_nothing_and_starts_afresh(sit):
    seat = sit("8:03")
    seat.cause(Trouble.POINTS, "D:P11")
    seat.menu("C:T1", "Block track or line")
    seat.door.tell_link(say("{name}", name="the cable is out"))
    seat.run()
    assert "the cable is out" in seat.window.banner.text()
    assert seat.state.lamp(IndicationKind.TRACK, "A:1T") is State.UNKNOWN
    assert not seat.window.alarms.acknowledge.isEnabled()
    assert not seat.window.clock.pause.isEnabled()
    sent = len(seat.door.sent)
    seat.fill("Broken rail")
    assert "out of touch" in seat.window.form.problem.text()
    seat.keys("Esc")

    earlier = sit("7:30").door.session.snapshot()
    seat.door.tell_link(None)
    seat.door.publish(earlier)
    settle()
    assert not seat.window.banner.isVisible()
    assert seat.window.alarms.acknowledge.isEnabled()
    assert seat.state.lamp(IndicationKind.TRACK, "A:1T") is State.CLEAR
    assert rows_of(seat.window.alarms.table) == rows_of(seat.window.docks["trains"].content.table) == []
    assert len(seat.door.sent) == sent


def test_ten_seconds_of_silence_make_everything_unknown_until_the_centre_speaks(seat):
    seat.keys("Ctrl+P")
    seat.window.desk.silence.timeout.emit()
    assert "10 seconds" in seat.window.banner.text()
    assert all("Unknown" in row[1] for row in rows_of(seat.table("links")))
    seat.run()
    assert not seat.window.banner.isVisible()
    assert all(row[1] == "Connected" for row in rows_of(seat.table("links")))


def test_a_backlog_from_the_centre_is_taken_in_order_and_in_turns_with_other_events(seat, qtbot, monkeypatch):
    monkeypatch.setattr("ui.console.desk.TURN_S", 0)
    done = []
    for number in range(20):
        seat.window.desk.detail("none", lambda _, number=number: done.append(number))
    QTimer.singleShot(0, lambda: done.append("other"))
    qtbot.waitUntil(lambda: len(done) == 21)
    assert done.index("other") < 5
    assert [each for each in done if each != "other"] == list(range(20))


def test_updates_that_have_piled_up_are_shown_as_one(seat):
    state, times = seat.window.desk.state, []
    state.time_changed.connect(times.append)
    seat.door.send(SetPace(30))
    settle()
    for _ in range(10):
        seat.door.session.run_until(seat.day.now_s + 200)
        seat.door.publish()
    settle()
    assert times == [seat.day.now_s]
    assert state.simulation.speed == 30
    picture = seat.day.centre.traffic.picture
    assert all(
        state.lamp(IndicationKind.TRACK, key) is picture.state(IndicationKind.TRACK, key)
        for key in seat.day.layout.circuits
    )


def test_no_view_of_the_links_is_lost_among_updates_that_have_piled_up(seat):
    views, heard = [LinkView(()) for _ in range(3)], []
    seat.state.links_heard.connect(heard.append)
    for view in views:
        seat.door.publish(Update(seat.state.time_s, links=view))
        seat.door.publish(Update(seat.state.time_s))
    settle()
    assert heard == views


def test_the_core_never_runs_on_the_windows_thread(qtbot):
    application()
    threads = set()

    class Watched(SimulatedDay):
        def run_until(self, *arguments):
            threads.add(threading.current_thread())
            return super().run_until(*arguments)

        def command(self, *arguments):
            threads.add(threading.current_thread())
            return super().command(*arguments)

    door = LiveDay(Watched(LINE, TRAINS), seconds("7:00"), speed=60)
    window = ConsoleWindow(door)
    qtbot.addWidget(window)
    try:
        qtbot.waitUntil(lambda: window.desk.has_snapshot, timeout=30_000)
        window.routes.propose([("B:1R-T1",)])
        window.routes.set.trigger()
        qtbot.waitUntil(lambda: window.desk.state.lamp(IndicationKind.ROUTE, "B:1R-T1") is State.LOCKED, timeout=30_000)
    finally:
        door.close()
    assert threads
    assert threading.main_thread() not in threads
