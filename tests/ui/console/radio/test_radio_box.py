"""The radio at the desk, worked with mouse and keys."""

import pytest

from ars.desk.commands import HoldTrain, UseRadio
from ctc.model.scenario import Trouble
from ctc.protocols.otc.codes import Channel
from tests.kit.console import rows_of, settle, the_train
from tests.kit.radio import Air
from tests.kit.railways import seconds


@pytest.fixture
def seat(sit):
    seat = sit("8:02")
    seat.air = Air(seat.door.session)
    relay(seat)
    seat.click(the_train(101))
    seat.box, seat.train = seat.window.train_panel.radio, seat.air.radios.trains["101"]
    assert seat.box.isVisible()
    return seat


def relay(seat):
    seat.air.run()
    seat.run(1)


def shows(qtbot, seat, words):
    relay(seat)
    qtbot.waitUntil(lambda: any(words in each.text() for each in seat.box.lines if each.isVisible()), timeout=30_000)


def mark(seat):
    cry = seat.panel.scene().symbol_of(the_train(101)).look.plate.cry
    return cry and (cry.text, cry.flashing)


def test_an_emergency_marks_the_train_until_it_is_both_over_and_acknowledged(seat, qtbot):
    incident = seat.air.cause(Trouble.EMERGENCY, "101", 1)
    shows(qtbot, seat, "Emergency: emergency stop handle 1 pulled")
    assert mark(seat) == ("SOS", True) and seat.sounds
    assert "emergency on 101" in " ".join(rows_of(seat.table("alarms"))[0]).lower()
    seat.air.mend(incident)
    relay(seat)
    assert mark(seat) == ("SOS", True)
    seat.keys(seat.window.alarms.acknowledge_all.shortcut().toString())
    assert mark(seat) is None


def test_a_call_is_answered_and_ended_with_the_mouse(seat, qtbot):
    seat.air.cause(Trouble.INTERCOM, "101", 4)
    shows(qtbot, seat, "Calling: intercom 4 in car B")
    assert mark(seat) == ("TEL", True)
    seat.press("radio_answer")
    shows(qtbot, seat, "In a call with intercom 4")
    assert seat.train.talking == {44} and mark(seat) is None
    seat.press("radio_announce")
    shows(qtbot, seat, "the train cannot, because the centre is talking to a passenger")
    seat.press("radio_end")
    shows(qtbot, seat, "confirmed by the train")
    assert seat.train.channel is Channel.NONE


def test_every_command_works_from_the_keyboard(seat, qtbot):
    seat.keys("Ctrl+O, A")
    assert seat.refused == "no such call is waiting on 101"
    seat.keys("Ctrl+O, L")
    seat.fill("47")
    shows(qtbot, seat, "Listening at intercom 7 in car C")
    seat.keys("Ctrl+O, N")
    shows(qtbot, seat, "Announcing")
    for caller in (1, 2):
        seat.air.cause(Trouble.INTERCOM, "101", caller)
    seat.keys("Ctrl+O, A")
    seat.fill("42")
    relay(seat)
    assert (seat.train.talking, seat.train.calling) == ({42}, {41})
    seat.keys("Ctrl+O, X")
    relay(seat)
    assert seat.train.channel is Channel.NONE
    seat.keys("Ctrl+O, P")
    seat.fill("12")
    shows(qtbot, seat, "Play a recording: confirmed")
    seat.keys("Ctrl+O, S")
    shows(qtbot, seat, "status: confirmed")
    seat.air.cut()
    seat.air.run(10)
    shows(qtbot, seat, "gateway cannot be reached")


def test_text_is_previewed_and_refused_unless_the_displays_can_show_it(seat, qtbot):
    seat.keys("Ctrl+O, T")
    for text, cause in (("列车<b>", "does not have 车"), ("臺" * 81, "162 bytes")):
        seat.keys("Ctrl+A")
        seat.type(text)
        assert cause in seat.box.verdict.text() and not seat.box.send.isEnabled()
        assert seat.box.preview.text()[2:] in ("列□<b>", "臺" * 80)
        seat.keys("Return")
        assert cause in seat.refused and not any(isinstance(each, UseRadio) for each in seat.door.sent)
    seat.keys("Ctrl+A")
    seat.type("下一站：臺東")
    assert seat.box.verdict.text() == "12 of 160 bytes"
    seat.press("radio_urgent")
    seat.keys("Return")
    assert seat.door.sent[-1].urgent
    shows(qtbot, seat, "Last text shown: 下一站：臺東")
    assert seat.train.shown == "下一站：臺東" and seat.box.text.text() == ""
    seat.keys("Ctrl+O, C")
    relay(seat)
    assert seat.train.shown == ""


def test_a_held_train_is_offered_a_message_with_its_delay(seat):
    seat.keys("Ctrl+O, D")
    assert "101 is not being held" in seat.said
    seat.window.desk.send(HoldTrain("101", "B", seconds("8:20")), None)
    settle()
    seat.press("radio_ready")
    assert "晚點約14分鐘" in seat.box.text.text() and "14 min late" in seat.box.preview.text()
    seat.click(the_train(102))
    assert seat.box.text.text() == ""  # It was not meant for this train.
    seat.click(the_train(101))
    seat.keys("Ctrl+O, D", "Return")
    relay(seat)
    assert "14 min late" in seat.train.shown


def test_a_railway_with_no_radio_shows_no_controls_and_says_why(sit):
    seat = sit("8:02")
    seat.click(the_train(101))
    assert not seat.window.train_panel.radio.isVisible()
    for keys in ("Ctrl+O, T", "Ctrl+O, N"):
        seat.keys(keys)
        assert seat.refused == "no radio has been heard from 101"
