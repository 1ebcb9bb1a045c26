from dataclasses import replace

import pytest

from ctc.protocols.ocs.codec import encode
from ctc.protocols.ocs.connection import Connection
from ctc.protocols.ocs.controller import Controller
from ctc.protocols.ocs.events import Events, Happening
from ctc.protocols.ocs.exchange import Tally
from ctc.protocols.ocs.packets import Id, Packet
from ctc.protocols.ocs.stream import Parser
from ctc.protocols.ocs.units import IPOCS, STANDARD, Kind, Timers, Unit
from ctc.protocols.ocs.variables import AlarmState, Answer, ControllerState, DisconnectReason, InputState
from ctc.protocols.ocs.wire import Wire

OBJECTS = {"P1": Kind.POINTS, "D1": Kind.DERAILER, "X1": Kind.CROSSING, "T1": Kind.INPUT, "S1": Kind.OUTPUT}
UNIT = Unit("42", "v1", OBJECTS | {"K1": Kind.LOCK})
THROW = Packet(Id.THROW_POINTS, (1,))
OFF = Packet(Id.SET_OUTPUT, (2, 0))
CLOSED = "X1", Packet(Id.SET_LEVEL_CROSSING, (3, 1, 0))  # What a controller does by itself on losing the centre.


class Host:
    def __init__(self):
        self.timers, self.events, self.tally, self.statuses = Timers(), Events(), Tally(), None

    def unit(self, unit_id):
        return UNIT if unit_id == UNIT.id else None

    def attach(self, unit, connection, now_s):
        return self.tally

    def scanned(self, unit, statuses, now_s):
        self.statuses = dict(statuses)

    def status(self, unit, name, packet, now_s):
        self.statuses[name] = packet

    def lost(self, unit, now_s):
        self.statuses = None

    def said(self, happening):
        return [str(event.text) for event in self.events if event.happening is happening]


def joined(unit=UNIT, **options):
    host = Host()
    wire = Wire(Controller(unit), Connection(host), **options)
    wire.run(0.0)
    return host, wire.centre, wire.controller, wire


def run_until(wire, time_s):
    while wire.next_due_s() <= time_s:
        wire.run(wire.next_due_s())


def packets(data):
    return [(piece.message.name, packet) for piece in Parser().feed(data) for packet in piece.message.packets]


def numbered(packet, ack):
    return Packet(packet.id, packet.values, ack, packet.tail)


def answer(ack, code=Answer.ACCEPTED):
    return Packet(Id.ACKNOWLEDGEMENT, (code,), ack)


def request(name, version, site_data):
    return encode(name, Packet(Id.CONNECTION_REQUEST, (version,), tail=site_data))


def test_a_concentrator_connects_and_reports_every_object():
    host, centre, _, _ = joined()
    assert centre.up and centre.unit is UNIT
    assert {name: packet.id for name, packet in host.statuses.items()} == {
        "P1": 17,
        "D1": 18,
        "X1": 19,
        "T1": 20,
        "K1": 21,
        "S1": 22,
    }


@pytest.mark.parametrize(
    ("name", "version", "site_data", "reason", "logged"),
    [
        ("43", 0x0100, b"v1", DisconnectReason.WRONG_SENDER_IDENTITY, "Unit 43 is refused: it is unknown"),
        ("42", 0x00FF, b"v1", DisconnectReason.WRONG_PROTOCOL_VERSION, "version 255 is too old"),
        ("42", 0x0100, b"v0", DisconnectReason.WRONG_SITE_DATA_VERSION, "version is v0, not v1"),
    ],
)
def test_a_unit_that_is_not_as_configured_is_refused_and_logged(name, version, site_data, reason, logged):
    host = Host()
    centre = Connection(host)
    centre.connected(0.0)
    centre.receive(request(name, version, site_data) + encode("T1", Packet(Id.INPUT_STATUS, (1,))), 0.0)
    assert packets(centre.bytes_to_send(0.0)) == [(name, Packet(Id.DISCONNECT, (reason,)))]
    assert centre.closing and host.statuses is None
    assert logged in host.said(Happening.REFUSED)[0]


def test_the_end_with_the_newer_version_decides():
    assert joined(replace(UNIT, profile=replace(STANDARD, version=0x0200)))[1].up
    host, centre, controller, _ = joined(
        replace(UNIT, profile=replace(STANDARD, version=0x0200, oldest_version=0x0200))
    )
    assert not centre.up
    assert "wrong protocol version" in host.said(Happening.LOST)[0]
    assert controller.take_events()[0].happening is Happening.REFUSED


def test_a_refused_unit_tries_again_at_the_attempt_interval():
    host, _, _, wire = joined(replace(UNIT, site_data_version="v0"))
    run_until(wire, 5.0)
    assert [event.time_s for event in host.events] == [0.0, 2.0, 4.0]


def test_neither_end_waits_for_ever_for_the_connection_procedure():
    for end in (Connection(Host()), Controller(UNIT)):
        end.connected(0.0)
        end.bytes_to_send(0.0)
        end.receive(encode("T1", Packet(Id.INPUT_STATUS, (1,))), 4.0)
        assert end.next_due_s() == 5.0 and not end.closing
        assert end.bytes_to_send(5.0) == b"" and end.closing


def test_an_unanswered_order_is_sent_four_times_and_then_the_unit_is_lost():
    host, centre, _, _ = joined()
    centre.post("P1", (THROW,), 0.0)
    sent = []
    for now_s in (0.0, 1.0, 2.0, 3.0, 4.0):
        centre.receive(encode("42", Packet(Id.SIGN_OF_LIFE)), now_s)
        sent.append(centre.bytes_to_send(now_s))
    assert sent == [encode("P1", numbered(THROW, 2))] * 4 + [b""]
    assert centre.closing and host.statuses is None and host.tally.retries == 3


def test_only_one_order_is_unacknowledged_and_its_number_never_repeats_the_last():
    host, centre, _, _ = joined()
    numbers = []
    for name in ["D1"] + ["P1"] * 254 + ["D1"]:
        centre.post(name, (Packet(Id.LOCAL_RELEASE, (2,)),), 0.0)
    while sent := packets(centre.bytes_to_send(0.0)):
        ((name, packet),) = sent
        centre.receive(encode(name, answer(packet.ack % 255 + 1)), 0.0)
        assert centre.bytes_to_send(0.0) == b""
        centre.receive(encode(name, answer(packet.ack)), 0.0)
        numbers.append(packet.ack)
    assert numbers == [*range(2, 256), 1, 3]
    assert host.tally.round_trip_s == 0.0


def test_a_repeated_order_is_acknowledged_again_and_not_obeyed_again():
    _, _, controller, _ = joined()
    for order in (THROW, THROW, Packet(Id.THROW_POINTS, (2,))):
        controller.receive(encode("P1", numbered(order, 7)), 0.0)
        assert packets(controller.bytes_to_send(0.0)) == [("P1", answer(7))]
    assert controller.take_orders() == [("P1", numbered(THROW, 7))]


def test_a_repeat_is_recognised_when_another_object_has_spoken_between():
    host, centre, _, _ = joined()
    alarm = encode("P1", Packet(Id.ALARM, (9, 1, 3, 0, 0), 5))
    centre.receive(alarm + encode("T1", Packet(Id.INPUT_STATUS, (1,), 5)) + alarm, 0.0)
    assert packets(centre.bytes_to_send(0.0)) == [("P1", answer(5)), ("T1", answer(5)), ("P1", answer(5))]
    assert len(host.said(Happening.ALARM)) == 1 and host.statuses["T1"].values == (1,)


def test_a_new_status_is_not_lost_when_its_number_has_come_round_again():
    host, centre, _, _ = joined()
    for name, packet in ("T1", Packet(20, (1,), 5)), ("42", Packet(23, (), 4)), ("T1", Packet(20, (2,), 5)):
        centre.receive(encode(name, packet), 0.0)
    assert host.statuses["T1"].values == (2,)


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (encode("P9", numbered(THROW, 7)), Answer.UNKNOWN_RECEIVER),
        (bytes.fromhex("08 503100 63040701"), Answer.UNKNOWN_PACKET),
        (encode("T1", numbered(THROW, 7)), Answer.WRONG_PACKET_FOR_RECEIVER),
        (encode("S1", Packet(Id.LOCAL_RELEASE, (1,), 7)), Answer.WRONG_PACKET_FOR_RECEIVER),
        (encode("P1", Packet(Id.THROW_POINTS, (3,), 7)), Answer.UNKNOWN_STATE),
    ],
)
def test_a_controller_says_why_it_rejects_an_order(data, code):
    _, _, controller, _ = joined()
    controller.receive(data, 0.0)
    assert [packet for _, packet in packets(controller.bytes_to_send(0.0))] == [answer(7, code)]
    assert controller.take_orders() == []


@pytest.mark.parametrize(
    ("name", "order"),
    [("P1", THROW), ("D1", Packet(Id.SET_DERAILER, (1,))), ("X1", Packet(Id.SET_LEVEL_CROSSING, (3, 10, 0)))],
)
def test_an_object_that_is_released_for_local_control_takes_no_orders_from_the_centre(name, order):
    host, centre, controller, wire = joined()
    for release, obeyed in (1, []), (2, [order.values]):
        centre.post(name, (Packet(Id.LOCAL_RELEASE, (release,)),), 0.0)
        centre.post(name, (order,), 0.0)
        wire.run(0.0)
        assert host.statuses[name].values[1] == release
        assert [packet.values for _, packet in controller.take_orders()] == obeyed
    assert "locally released" in host.said(Happening.REJECTED)[0]


def test_an_order_that_could_arrive_more_than_ten_seconds_late_is_never_sent():
    _, centre, _, _ = joined()
    centre.post("P1", (THROW,), 0.0)
    for now_s in (3.0, 5.9):
        centre.receive(encode("42", Packet(Id.SIGN_OF_LIFE)), now_s)
    assert centre.bytes_to_send(6.0) == b"" and centre.closing


@pytest.mark.parametrize("last_ran_s", [0.0, 1.0])
def test_an_order_held_up_in_the_network_is_not_obeyed(last_ran_s):
    _, centre, controller, _ = joined()
    centre.set_output("S1", True, 0.0)
    held_up = centre.bytes_to_send(0.0)
    controller.bytes_to_send(last_ran_s)
    controller.receive(held_up, 10.0)
    assert controller.closing and controller.take_orders() == [CLOSED]


def test_an_order_is_not_kept_for_the_next_connection():
    _, centre, controller, wire = joined()
    centre.post("P1", (THROW,), 0.0)
    wire.drop(0.0)
    centre.post("P1", (THROW,), 1.0)
    run_until(wire, 3.0)
    assert centre.up and controller.take_orders() == [CLOSED]


def test_an_output_order_that_has_not_gone_is_replaced_by_its_opposite():
    _, centre, controller, wire = joined()
    centre.set_output("S1", True, 0.0)
    centre.set_output("S1", False, 0.0)
    wire.run(0.0)
    assert controller.take_orders() == []


def test_signs_of_life_keep_an_idle_link_up():
    seen = []
    _, centre, _, wire = joined(skip_idle=False, tap=lambda now_s, _, data: seen.append((now_s, packets(data))))
    run_until(wire, 300.0)
    assert [now_s for now_s, sent in seen if sent[0][1].id == Id.SIGN_OF_LIFE] == list(range(1, 301))
    assert centre.up


@pytest.mark.parametrize("skip_idle", [False, True])
def test_both_ends_notice_a_cut_and_the_controller_puts_its_outputs_off(skip_idle):
    host, centre, controller, wire = joined(skip_idle=skip_idle)
    centre.set_output("S1", True, 0.0)
    wire.run(0.0)
    assert host.statuses["S1"].values == (1,) and len(controller.take_orders()) == 1
    run_until(wire, 100.5)
    wire.cut(100.5)
    run_until(wire, 120.0)
    assert (host.events[-1].time_s, host.events[-1].happening, host.statuses) == (104.0, Happening.LOST, None)
    assert (controller.take_events()[-1].time_s, controller.take_orders()) == (105.0, [CLOSED, ("S1", OFF)])
    controller.report("T1", InputState.ON, 120.0)
    wire.mend(120.0)
    run_until(wire, 122.0)
    assert host.statuses["T1"].values == (1,) and host.statuses["S1"].values == (2,)


def test_an_interval_of_zero_stops_signs_of_life():
    _, _, controller, _ = joined()
    controller.receive(encode("42", Packet(Id.SIGN_OF_LIFE_TIMER, (0,))), 0.0)
    assert controller.bytes_to_send(60.0) == b"" and controller.next_due_s() == float("inf")


def test_an_output_with_a_duration_goes_off_by_itself():
    host, centre, controller, wire = joined()
    centre.post("S1", (Packet(Id.SET_OUTPUT, (1, 25)),), 0.0)
    wire.run(0.0)
    assert wire.next_due_s() == 2.5
    wire.run(2.5)
    assert [packet.values[0] for _, packet in controller.take_orders()] == [1, 2]
    assert host.statuses["S1"].values == (2,)


def test_a_reset_puts_outputs_off_and_brings_a_new_scan():
    host, centre, controller, wire = joined()
    centre.set_output("S1", True, 0.0)
    centre.post("42", (Packet(Id.RESET_CONTROLLER),), 0.0)
    wire.run(0.0)
    assert host.said(Happening.CONTROLLER_STATE) == ["42 is restarting", "42 is operational"]
    assert centre.up and host.statuses["S1"].values == (2,) and controller.take_orders()[-1] == ("S1", OFF)


def test_an_object_whose_controller_is_unavailable_is_unknown_until_it_is_operational():
    host, _, controller, wire = joined()
    for state, known in (ControllerState.UNAVAILABLE, False), (ControllerState.OPERATIONAL, True):
        controller.report_controller("T1", state)
        wire.run(0.0)
        assert (host.statuses["T1"] is not None) == known


def test_alarms_and_application_data_are_passed_on():
    host, centre, controller, wire = joined()
    controller.alarm("P1", 17, 2, AlarmState.ACTIVE, 0.0, (-1, 5))
    controller.send_data("42", 1, b"up", 0.0)
    centre.send_data("P1", 1, b"down", 0.0)
    wire.run(0.0)
    assert host.said(Happening.ALARM) == ["Alarm 17 of level 2 at P1: active"]
    assert (host.events[-1].packet.tail, controller.take_events()[-1].packet.tail) == (b"up", b"down")


def test_bad_bytes_end_the_connection_since_they_may_have_been_a_status():
    host, centre, _, _ = joined()
    centre.receive(b"\x01" + encode("T1", Packet(Id.INPUT_STATUS, (1,))), 0.0)
    assert centre.closing and host.statuses is None and host.tally.rejected == 1


def test_a_unit_that_will_not_put_an_output_off_is_disconnected():
    _, centre, _, _ = joined()
    centre.set_output("S1", False, 0.0)
    (_, order), _ = packets(centre.bytes_to_send(0.0))
    centre.receive(encode("S1", answer(order.ack, Answer.REJECTED)), 0.0)
    assert centre.closing


def test_a_unit_that_closes_down_says_so():
    host, _, controller, wire = joined()
    controller.close_down(0.0)
    wire.run(0.0)
    assert host.said(Happening.LOST) == ["The other end of unit 42 disconnected: closing down"]


@pytest.mark.parametrize("timers", [{"retries": 9}, {"silence_s": 10}, {"sign_of_life_s": 3}, {"scan_s": 0}])
def test_timers_that_would_hide_a_dead_link_are_refused(timers):
    with pytest.raises(ValueError, match=r"_s|OCS"):
        Timers(**timers)


def test_a_firmware_unit_cannot_have_an_object_that_the_firmware_lacks():
    with pytest.raises(ValueError, match="has no derailer for D1"):
        replace(UNIT, profile=IPOCS)
