"""The radios in a centre that runs a simulated day."""

import pytest

from ars.day.assembly import SimulatedDay
from ars.desk.commands import ACCEPTED, UseRadio
from ars.journal.replay.wording import command_words
from ars.runtime.session import Session
from ctc.model.alarms import AlarmKind
from ctc.model.scenario import Trouble
from ctc.protocols.otc import packets as p
from ctc.protocols.otc.codes import Channel
from ctc.protocols.otc.views import Action, Stage
from tests.kit.radio import Air
from tests.kit.railways import layout, seconds, train

LINE = layout("A:2 -5- B:2 -5- C:2")
TRAINS = (train(LINE.railway, 101, "A 8:00", "C 8:12"), train(LINE.railway, "4102A", "C 8:00", "A 8:12"))
LONG_TEXT = "a" + "本列車因行車調度須暫時停等，敬請見諒。" * 4


def started(**changes):
    session = Session(SimulatedDay(LINE, TRAINS), 0)
    session.run_until(seconds("8:01"))
    air = Air(session, **changes)
    air.run()
    return air


@pytest.fixture
def air():
    return started()


def raised(air, kind):
    return [alarm for alarm in air.session.loop.centre.traffic.alarms.all if alarm.kind is kind and alarm.active]


def view(air, number="101"):
    return air.session.publisher.detail(number).radio


def do(air, *particulars, **more):
    assert air.session.send(UseRadio("101", *particulars, **more)) == ACCEPTED
    air.run()
    return view(air)


def test_each_radio_is_linked_to_its_train_even_if_the_number_is_too_long_for_it(air):
    assert (view(air).issi, view(air).software) == (20001, "20260101.001")
    assert (view(air, "4102A").issi, view(air, "4102A").train_id) == (20002, "102A")


def test_an_emergency_is_acknowledged_only_once_the_centre_has_it(air):
    air.holding = []
    incident = air.cause(Trouble.EMERGENCY, "101", 3)
    (alarm,) = raised(air, AlarmKind.EMERGENCY)
    assert (alarm.subject, alarm.place, str(alarm.text)) == ("101", "A", "emergency on 101: smoke at sensor 1")
    assert air.radios.trains["101"].told == p.EmergencyAlarm()
    air.holding.pop()()
    air.holding = None
    air.run()
    assert air.radios.trains["101"].told == p.EmergencyAlarm(smoke=1)
    second = air.cause(Trouble.EMERGENCY, "101", 1)
    air.mend(incident)
    assert [alarm.count for alarm in raised(air, AlarmKind.EMERGENCY)] == [2]
    air.mend(second)
    assert not raised(air, AlarmKind.EMERGENCY)


def test_an_emergency_from_a_train_that_nobody_knows_is_raised_all_the_same(air):
    air.radios.trains["101"].number = "999"
    air.cause(Trouble.EMERGENCY, "101", 4)
    (alarm,) = raised(air, AlarmKind.EMERGENCY)
    assert "unknown train “999” (radio 20001)" in str(alarm.text) and view(air) is None


def test_calls_are_answered_joined_dropped_and_ended(air):
    air.cause(Trouble.INTERCOM, "101", 4)
    air.run(20)
    assert [(str(a.text), a.count) for a in raised(air, AlarmKind.INTERCOM)] == [
        ("101 is calling: intercom 4 in car B", 1)
    ]
    assert do(air, Action.ANNOUNCE).channel is Channel.ANNOUNCEMENT
    assert do(air, Action.ANSWER).talking == (44,) and not raised(air, AlarmKind.INTERCOM)
    assert "centre is talking to a passenger" in str(do(air, Action.MONITOR, 41).fates[0].words)
    air.cause(Trouble.INTERCOM, "101", 0)
    assert do(air, Action.ANSWER).talking == (5, 44) and air.radios.trains["101"].talking == {5, 44}
    assert do(air, Action.DROP, 44).talking == (5,)
    assert do(air, Action.END).channel is air.radios.trains["101"].channel is Channel.NONE
    assert "no such recording" in str(do(air, Action.PLAY, 100).fates[0].words)
    assert do(air, Action.PLAY, 7).fates[0].stage is Stage.DONE


@pytest.mark.parametrize("caller", [0, 1])
def test_a_caller_who_gives_up_leaves_the_list(air, caller):
    incident = air.cause(Trouble.INTERCOM, "101", caller)
    assert raised(air, AlarmKind.INTERCOM)
    air.mend(incident)
    assert not raised(air, AlarmKind.INTERCOM)


def test_a_missing_status_is_noticed_and_a_finished_trains_silence_is_not(air):
    incident = air.cause(Trouble.RADIO, "101", 100)
    air.run(90)
    assert not raised(air, AlarmKind.RADIO)
    air.run(10)
    assert [str(alarm.text) for alarm in raised(air, AlarmKind.RADIO)] == ["radio of 101: its status is overdue"]
    air.mend(incident)
    air.run(10)
    assert not raised(air, AlarmKind.RADIO)
    air.session.run_until(seconds("9:00"))
    air.run(110)
    assert not raised(air, AlarmKind.RADIO) and air.session.loop.centre.radios == {}


def test_text_that_never_arrives_and_a_failed_display_are_alarms(air):
    air.mend(air.cause(Trouble.DISPLAY, "101", 7))
    assert "display 7 in car B has failed" in str(air.session.loop.centre.traffic.alarms.all[-1].text)
    air.cause(Trouble.RADIO, "101", 100)
    do(air, Action.DISPLAY, text="Hello")
    air.run(125)
    assert "displays: the train did not answer" in str(raised(air, AlarmKind.RADIO)[0].text)


@pytest.mark.parametrize("letters", [132, 100])
def test_texts_arrive_intact_when_a_fifth_of_the_messages_are_lost(letters):
    air = started(part_letters=letters, answer_s=1)
    air.cause(Trouble.RADIO, "101", 20)
    texts = [f"{number}{LONG_TEXT}" for number in range(15)]
    for text in texts:
        do(air, Action.DISPLAY, text=text)
        while view(air).fates[-1].stage is Stage.SENT:
            air.run()
        assert view(air).shown == air.radios.trains["101"].shown == text
    assert air.link.end.health().retries > 15


def test_a_dead_gateway_is_one_alarm_and_nothing_is_sent_late(air):
    air.cut()
    do(air, Action.ANNOUNCE)
    air.run(200)
    assert raised(air, AlarmKind.RADIO_GATEWAY) and not raised(air, AlarmKind.RADIO)
    assert "gateway cannot be reached" in str(air.session.send(UseRadio("101", Action.STATUS)).refusal.text)
    air.connect()
    air.run(20)
    assert not raised(air, AlarmKind.RADIO_GATEWAY) and not view(air).silent
    assert air.radios.trains["101"].channel is Channel.NONE


def test_a_new_link_carries_on_from_what_the_centre_knows(air):
    incident = air.cause(Trouble.EMERGENCY, "101", 1)
    air.session.loop.observers.pop()
    air = Air(air.session, air.radios)
    air.run()
    assert [alarm.count for alarm in raised(air, AlarmKind.EMERGENCY)] == [1]
    air.mend(incident)
    assert not raised(air, AlarmKind.EMERGENCY)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (UseRadio("7", Action.STATUS), "no radio has been heard from 7"),
        (UseRadio("101", Action.ANSWER), "no such call"),
        (UseRadio("101", Action.DROP, 41), "not in a call"),
        (UseRadio("101", Action.MONITOR, 300), "41 to 52"),
        (UseRadio("101", Action.PLAY, -1), "from 1 to"),
        (UseRadio("101", Action.ANNOUNCE, text="Hello"), "only the displays"),
        (UseRadio("101", Action.DISPLAY, text="列车"), "Big5, which does not have 车"),
        (UseRadio("101", Action.DISPLAY, text="a" * 161), "161 bytes"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused_and_nothing_is_sent(air, command, cause):
    assert cause in str(air.session.send(command).refusal.text)
    assert air.link.end.bytes_to_send(air.now_s) == b""
    assert str(command_words(LINE, command)).startswith(f"radio of {command.train}: ")
