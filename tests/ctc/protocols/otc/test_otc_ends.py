"""Each end against messages that are written out here."""

import tracemalloc
from random import Random

from ctc.protocols.otc import codes, display, sds
from ctc.protocols.otc import packets as p
from ctc.protocols.otc.centre import CentreEnd
from ctc.protocols.otc.codes import Channel
from ctc.protocols.otc.messages import FromCentre, FromTrain, Message, decode, encode
from ctc.protocols.otc.train import TrainEnd
from ctc.protocols.otc.views import Action, Stage
from tests.kit.radio import settings

ISSI, SMOKE = 20001, p.EmergencyAlarm(smoke=1)


def line(packet, count, issi=ISSI, train="408"):
    return b"".join(sds.Writer(132).lines(issi, encode(Message(FromTrain(train, 1, "0", "0", count), packet))))


class Centre:
    """It has met one radio, and has nothing left to ask of it."""

    def __init__(self):
        self.end, self.count = CentreEnd(settings()), 100
        self.end.connected(0)
        greeting = self.hear(p.PassengerCalls(frozenset()))
        assert [each.packet for each in greeting] == [p.CentreReset(p.RESET), p.StatusRequest()]
        self.hear(p.TrainReset(p.RESET_DONE))
        (versions,) = self.hear(codes.status_of((), 0))
        assert self.hear(p.Versions("A", 3, "20121210.012", "", versions.header.count)) == []

    @property
    def view(self):
        return self.end.radios[ISSI].view

    def sent(self, now_s=0):
        return [decode(sds.from_text(part.text)) for part in sds.Reader(1).parts(self.end.bytes_to_send(now_s))]

    def hear(self, packet, count=None, now_s=0):
        self.count += 1
        self.end.receive(line(packet, self.count if count is None else count), now_s)
        return self.sent(now_s)

    def ask(self, action, number=0, text=""):
        self.end.request(ISSI, action, number, text, False, 0)
        (message,) = self.sent()
        return message


def test_a_command_goes_four_times_ten_seconds_apart_and_is_then_given_up():
    centre = Centre()
    first = centre.ask(Action.ANNOUNCE)
    centre.hear(p.AnnounceReady(10, 0, 0, first.header.count + 1))
    assert {s: sent for s in range(40) if (sent := centre.sent(s))} == {10: [first], 20: [first], 30: [first]}
    assert centre.view.fates[0].stage is Stage.SENT and centre.sent(40) == []
    assert centre.view.fates[0].stage is Stage.LOST and centre.end.health().retries == 3


def test_a_repeated_report_is_acknowledged_again_and_taken_once():
    centre = Centre()
    failure = p.EquipmentChange("A", 61, 1)
    assert centre.hear(failure, 7)[0].packet == p.EquipmentAck(7) and centre.view.failed == (61,)
    centre.hear(codes.status_of({11}, 0))
    assert centre.view.failed == (11, 61)  # The status has no bit for a switch.
    centre.hear(p.EquipmentChange("A", 61, 0), 8)
    assert centre.hear(failure, 7)[0].packet == p.EquipmentAck(7) and centre.view.failed == (11,)
    assert centre.hear(p.DriverAnswers(5, "A", 1), 9)[0].packet == p.DriverAnswersAck(9)
    assert centre.hear(p.DriverTalks(5, "A", frozenset({44})), 10)[0].packet == p.DriverTalksAck(10)
    assert centre.view.with_driver == (44,)


def test_a_late_all_clear_does_not_end_a_newer_emergency_and_a_brief_one_is_not_missed():
    centre = Centre()
    centre.hear(SMOKE, 1)
    centre.hear(p.EmergencyAlarm(), 65535)
    assert centre.view.emergencies
    centre.hear(p.EmergencyAlarm(), 2)
    (view,), _, alarms = centre.end.take_news()
    assert str(view.emergencies[0]) == "smoke at sensor 1" and alarms == {ISSI: [1, 65535, 2]}
    assert centre.end.take_news()[0][0].emergencies == ()


def test_a_restarted_radio_may_use_its_counts_again():
    centre = Centre()
    centre.hear(SMOKE, 1)
    centre.hear(p.EmergencyAlarm(), 2)
    assert centre.hear(p.TrainReset(p.RESET), 0)[0].packet == p.CentreReset(p.RESET_DONE)
    centre.hear(SMOKE, 1)
    assert centre.view.emergencies


def test_message_102_refuses_the_waiting_command_or_else_ends_the_call():
    centre = Centre()
    centre.ask(Action.MONITOR, 41)
    centre.hear(p.CommandFailed(10, 15, 41, Channel.MONITOR))
    assert "intercom cannot be reached" in str(centre.view.fates[0].words) and centre.sent(10) == []
    centre.hear(p.DriverCalls(6, "B"))
    answer = centre.ask(Action.ANSWER)
    centre.hear(p.CallReady(10, 6, 0, 0, answer.header.count))
    assert answer.packet == p.AnswerCall(6) and (centre.view.calling, centre.view.talking) == ((), (6,))
    centre.hear(p.CommandFailed(10, 17, 6, Channel.DRIVER))
    assert centre.view.channel is Channel.NONE and "control panel" in str(centre.view.fates[0].words)


def test_a_call_after_an_unconfirmed_hang_up_is_answered_and_not_joined():
    centre = Centre()
    centre.hear(p.CallReady(10, 41, 0, 0, centre.ask(Action.ANSWER, 41).header.count))
    assert centre.ask(Action.ANSWER, 42).packet == p.JoinCall(42)
    centre.ask(Action.END)
    answer = centre.ask(Action.ANSWER, 43)
    centre.hear(p.CallReady(10, 43, 0, 0, answer.header.count))
    assert answer.packet == p.AnswerCall(43) and centre.view.talking == (43,)


def test_text_is_not_called_shown_until_the_displays_say_so():
    centre = Centre()
    count = centre.ask(Action.DISPLAY, text="Hello").header.count
    centre.hear(p.DisplayResult(10, p.PART_RECEIVED, 0, count))
    assert centre.view.fates[0].stage is Stage.SENT
    centre.hear(p.DisplayResult(10, p.TEXT_NOT_SHOWN, 16, count))
    assert centre.view.fates[0].stage is Stage.REFUSED and not centre.view.shown


def test_a_radio_outside_the_range_is_dropped_and_counted():
    centre = Centre()
    centre.end.receive(line(SMOKE, 1, issi=30_000), 0)
    assert list(centre.end.radios) == [ISSI] and centre.end.health().rejected == 1 and centre.sent() == []


def test_floods_and_garbage_take_bounded_memory_and_hide_no_emergency(monkeypatch):
    monkeypatch.setattr("ctc.protocols.otc.centre.MOST_RADIOS", 100)
    monkeypatch.setattr(sds, "MOST_UNFINISHED", 100)
    centre, chance = Centre(), Random(1)
    centre.hear(SMOKE)

    def flood(first):
        for n in range(first, first + 300):
            part = f"SDS {20002 + n} 060804{n:04X}FF01 {'AB' * 60}\r\n".encode()
            whole = line(p.PassengerCalls(frozenset({41})), n, 20002 + n) + line(SMOKE, n)
            centre.end.receive(chance.randbytes(50) + part + whole + whole[:20] + b"x" * 400, 0)
            centre.end.bytes_to_send(0)
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        assert flood(0) * 1.2 > flood(300)
    finally:
        tracemalloc.stop()
    assert len(centre.end.radios) == 100 and centre.end.take_news()[0][0].emergencies


def train_hears(*messages):
    sent = []
    train = TrainEnd(ISSI, "408", settings(), lambda message: sent.append(message.packet), 0)
    for count, packet, *console in messages:
        train.hear(FromCentre(1, *console or [10], count), packet, 0)
    return train, sent[1:]


def test_a_train_joins_text_that_comes_out_of_order_or_twice():
    text = "a" + "臺" * 50
    one, two, three = enumerate(display.parts_of(text, urgent=True))
    train, sent = train_hears(three, one, three, one, two, two)
    assert train.shown == text and [each.status for each in sent] == [1, 1, 1, 1, 1, 2, 1, 2]
    abandoned = enumerate(display.parts_of("b" * 100, urgent=True)[:2], 10)
    assert train_hears(*abandoned, one, two, three)[0].shown == text


def test_a_call_interrupts_an_announcement_and_only_its_console_can_end_it():
    train, sent = train_hears(
        (1, p.Announce(0, 0)),
        (2, p.AnswerCall(41)),
        (2, p.AnswerCall(41)),
        (3, p.MonitorCar(42)),
        (4, p.Terminate(), 11),
    )
    assert sent == [
        p.AnnounceReady(10, 0, 0, 1),
        p.AnnouncementInterrupted(10, 11),
        *[p.CallReady(10, 41, 0, 0, 2)] * 2,
        p.MonitorReady(10, 1, 11, 3),
        p.CommandFailed(11, 5, 0, Channel.PASSENGER),
    ]
    train.hear(FromCentre(1, 11, 5), p.ResetIntercom(), 0)
    assert train.channel is Channel.NONE
    assert train_hears((1, p.PanelRequest()))[1] == [p.PanelStatus(5, 0b1001)]
