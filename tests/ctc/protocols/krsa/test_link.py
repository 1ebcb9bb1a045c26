"""The link rules of 3.4.2. B has the 70 or so elements of a two-track station; `TOTAL` is their count in hex."""

from datetime import datetime

import pytest

from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.centre_end import KrsaCentre
from ctc.protocols.krsa.elements import ElementTable
from ctc.protocols.krsa.master import Dropped, LinkLost
from ctc.protocols.krsa.settings import Settings
from ctc.protocols.krsa.station import MOST_WAITING
from ctc.protocols.krsa.station_end import KrsaStation
from tests.ctc.protocols.krsa.bench import LAYOUT, LDTS, Bench, ask, big_layout, clear, frame, occupied

TOTAL = f"{len(ElementTable(LAYOUT, 'B').ids):04X}"
INITIAL_POLL = f"06 00 10 0001 {TOTAL} {TOTAL}"
THROW = Control(IndicationKind.POINTS, "B:P11", State.REVERSE)
THROW_BYTES = "02 0004 02"
POINTS_NORMAL = Indication(IndicationKind.POINTS, "B:P11", State.NORMAL)
LINK_OFF, LINK_ON = (Indication(IndicationKind.LINK, "B", state) for state in (State.OFF, State.ON))


@pytest.fixture
def station():
    station = KrsaStation(LAYOUT, "B")
    station.connected(0.0)
    assert ask(station, INITIAL_POLL) == frame("03 00 11 0003 00")
    return station


@pytest.fixture
def centre():
    centre = KrsaCentre(LAYOUT, "B")
    centre.connected(0.0)
    return centre


def test_a_silent_station_is_asked_four_times_then_reported_once(centre):
    sent = [centre.bytes_to_send(now_s) for now_s in (0.0, 0.99, 1.0, 2.0, 3.0, 3.99)]
    assert sent == [frame(INITIAL_POLL), b"", *[frame(INITIAL_POLL)] * 3, b""]
    assert centre.take_indications() == []
    assert centre.bytes_to_send(4.0) == frame(INITIAL_POLL)
    assert centre.take_indications() == [LINK_OFF]
    assert all(centre.bytes_to_send(now_s) for now_s in range(5, 20))
    assert centre.take_indications() == []


def test_a_nak_brings_the_same_frame_at_once_three_times(centre):
    centre.bytes_to_send(0.0)
    assert [ask(centre, "00 00 41", 0.01) for _ in range(4)] == [frame(INITIAL_POLL)] * 3 + [b""]
    assert str(centre.take_notices()[0].event.cause) == "the station refuses the message"
    assert (centre.health()[0].retries, centre.next_due_s()) == (3, 0.25)


def test_a_reply_with_the_wrong_number_or_type_is_not_an_answer(centre):
    centre.bytes_to_send(0.0)
    assert ask(centre, "03 01 11 0003 67") == ask(centre, "00 00 31") == ask(centre, INITIAL_POLL) == b""
    assert ask(centre, "03 00 11 0003 67") == frame(f"04 01 60 0001 {TOTAL}")


def test_a_link_starts_with_initial_poll_scan_and_clock_and_then_polls():
    bench = Bench(epoch=datetime(2026, 7, 1, 8), delay_s=0.01)
    assert bench.run(0.6)[0] == LINK_ON
    assert bench.types() == [0x10, 0x60, 0x40, 0x20, 0x20]
    assert bench.types(from_centre=False) == [0x11, 0x61, 0x31, 0x31, 0x31]
    assert bench.traffic[4][3] == frame("06 02 40 1A 07 01 08 00 00")
    assert [time_s for time_s, _, from_centre, _ in bench.traffic if from_centre][3:] == [0.25, 0.5]
    assert bench.centre.health()[0].round_trip_s == pytest.approx(0.02)


def test_the_clock_is_set_again_at_three_each_morning_and_after_a_failure():
    bench = Bench(epoch=datetime(2026, 7, 1), skips=True).started()
    bench.run(2 * 86_400)
    assert [time_s for time_s, *_, data in bench.traffic if data[3] == 0x40] == [3 * 3600, 27 * 3600]
    assert bench.station.stations["B"].clock(30 * 3600) == datetime(2026, 7, 2, 6)
    bench.skips = False
    bench.cut(0)
    bench.run(6)
    bench.cut()
    bench.run(3)
    assert bench.types().count(0x40) == 3


def test_sequence_numbers_wrap_from_7f_to_1():
    bench = Bench()
    bench.run(33)
    numbers = [data[2] for _, _, from_centre, data in bench.traffic if from_centre]
    assert numbers[:130] == [0, *range(1, 0x80), 1, 2]
    assert bench.centre.health()[0].retries == 0


def test_a_repeated_control_gets_the_same_reply_and_runs_once(station):
    station.report(POINTS_NORMAL, 0.0)
    replies = [ask(station, f"04 01 30 {THROW_BYTES}", now_s) for now_s in (0, 1, 2, 3)]
    assert replies == [frame("03 01 21 0004 01")] * 4
    assert station.take_controls() == [THROW]
    assert ask(station, "00 02 20", 3) == frame("00 02 31")


@pytest.mark.parametrize("sequence", ["00", "01", "03"])
def test_a_control_out_of_sequence_gets_nak_with_its_own_number(station, sequence):
    ask(station, "00 01 20")
    assert ask(station, f"04 {sequence} 30 {THROW_BYTES}") == frame(f"00 {sequence} 41")
    assert station.take_controls() == []


def test_a_bad_crc_gets_nak(station):
    station.receive(frame(f"04 01 30 {THROW_BYTES}", register=1), 0.0)
    assert station.bytes_to_send(0.0) == frame("00 01 41")
    assert station.take_controls() == []
    assert ask(station, f"04 01 30 {THROW_BYTES}") == frame("00 01 31")


def test_a_frame_with_no_etx_gets_nak_after_one_second(station):
    station.receive(frame("00 01 20")[:-1], 0.5)
    assert (station.bytes_to_send(1.49), station.next_due_s()) == (b"", 1.5)
    assert station.bytes_to_send(1.5) == frame("00 01 41")


def test_a_station_does_not_answer_an_echo_of_its_own_reply(station):
    assert ask(station, "00 01 41") == b""


def test_an_update_that_was_never_confirmed_is_sent_again_after_a_new_start(station):
    station.report(POINTS_NORMAL, 0.0)
    assert ask(station, "00 01 20") == frame("03 01 21 0004 01")
    assert ask(station, "00 00 20", 4) == frame("03 00 21 0004 01")
    assert ask(station, "00 01 20", 4) == frame("00 01 31")


def test_a_station_reports_only_the_elements_that_the_initial_poll_named(station):
    ask(station, f"06 00 10 0005 0005 {TOTAL}")
    station.report(POINTS_NORMAL, 0.0)
    station.report(Indication(IndicationKind.POINTS, "B:P21", State.REVERSE), 0.0)
    assert ask(station, "00 01 20") == frame("03 01 21 0005 02")


def test_a_scan_beyond_the_stations_elements_gets_nak(station):
    assert ask(station, "04 01 60 0001 0100") == frame("00 01 41")


def test_two_ends_with_different_element_tables_never_come_up():
    bench = Bench()
    bench.station = KrsaStation(LAYOUT, "B", Settings(extensions=False))
    assert bench.run(5) == [LINK_OFF]


def test_a_big_station_is_scanned_in_several_long_frames():
    bench = Bench(big_layout())
    last_route = [route.id for route in big_layout().routes.values() if route.place == "B"][-1]
    bench.report(Indication(IndicationKind.ROUTE, last_route, State.USED))
    bench.run(0.1)
    pieces = -(-len(bench.centre.tables["B"].ids) // 495)
    assert pieces > 1
    assert bench.types() == [0x10] * pieces + [0x60] * pieces
    assert max(len(data) for *_, data in bench.traffic) == 506
    assert bench.picture[IndicationKind.ROUTE, last_route] is State.USED


def test_more_changes_than_fit_a_frame_follow_without_waiting_for_the_next_poll():
    bench = Bench().started(clear("B:1T"))
    flicker = [occupied("B:1T"), clear("B:1T")] * 200
    bench.report(*flicker)
    assert bench.run(0.25) == flicker


def test_a_station_that_nobody_polls_keeps_a_bounded_queue_and_the_last_state(station):
    for _ in range(MOST_WAITING):
        station.report(Indication(IndicationKind.POINTS, "B:P11", State.REVERSE), 0.0)
        station.report(POINTS_NORMAL, 0.0)
    replies = [ask(station, f"00 {sequence:02X} 20") for sequence in range(1, 28)]
    assert replies[-1][3] == 0x31
    assert [reply for reply in replies if reply[3] == 0x21][-1][-6:-3] == bytes.fromhex("0004 01")


def test_a_cut_link_goes_off_and_comes_back_with_a_full_scan_of_the_present():
    bench = Bench().started(occupied("B:1T"), clear("B:2T"))
    bench.cut(0)
    bench.report(clear("B:1T"), occupied("B:2T"), clear("B:2T"), occupied("B:2T"))
    assert bench.run(120) == [LINK_OFF]
    assert bench.centre.state("B", 1) is None
    bench.cut()
    found = bench.run(3)
    assert found[:2] == [LINK_ON, occupied("B:2T")]
    assert clear("B:1T") in found
    assert len(found) == 1 + len(bench.centre.tables["B"].slots)


def test_a_station_that_restarts_unnoticed_is_scanned_again():
    bench = Bench().started(occupied("B:1T"))
    bench.station = KrsaStation(LAYOUT, "B")
    bench.report(clear("B:1T"))
    assert bench.run(1)[:2] == [LINK_OFF, LINK_ON]
    assert bench.picture[IndicationKind.TRACK, "B:1T"] is State.CLEAR


def test_a_closed_stream_is_reported_at_once_and_nothing_is_sent_to_it():
    centre = Bench().started().centre
    centre.disconnected(1.1)
    assert centre.take_indications() == [LINK_OFF]
    assert (centre.bytes_to_send(9.0), centre.next_due_s()) == (b"", float("inf"))
    centre.connected(9.0)
    assert centre.bytes_to_send(9.0) == frame(INITIAL_POLL)


def test_two_different_answers_to_one_poll_restart_the_link():
    centre = Bench().started().centre
    sequence = centre.bytes_to_send(1.25)[2]
    ask(centre, f"00 {sequence:02X} 31", 1.25)
    ask(centre, f"03 {sequence:02X} 21 0004 01", 1.25)
    assert centre.take_indications() == [LINK_OFF]


def test_a_control_does_not_wait_for_the_next_poll():
    bench = Bench().started()
    bench.control(THROW)
    bench.run(1)
    assert bench.controls == [(1.1, THROW)]


def test_a_control_whose_replies_are_all_lost_runs_once():
    bench = Bench().started()
    bench.spoil = lambda line, from_centre, data: data if from_centre else b""
    bench.control(THROW)
    bench.run(4.5)
    bench.cut()
    bench.run(5)
    assert bench.types().count(0x30) == 4
    assert bench.executed() == [THROW]
    assert [type(notice.event) for notice in bench.centre.take_notices()][:2] == [Dropped, LinkLost]


@pytest.mark.parametrize(("outage_s", "delivered"), [(2, [THROW]), (11, [])])
def test_a_control_outlasts_a_short_outage_but_not_a_long_one(outage_s, delivered):
    bench = Bench()
    bench.cut(0)
    bench.control(THROW)
    bench.run(outage_s)
    bench.cut()
    bench.run(5)
    assert bench.executed() == delivered
    assert len(bench.notices(Dropped)) == 1 - len(delivered)


def test_a_control_held_up_in_a_stalled_stream_is_refused(station):
    station.receive(frame(f"04 01 30 {THROW_BYTES}") * 4, 10.5)
    assert station.bytes_to_send(10.5) == frame("00 01 41")
    assert station.take_controls() == []


def test_a_centre_that_has_stalled_does_not_repeat_an_old_control():
    centre = Bench().started().centre
    centre.control(THROW, 1.1)
    assert centre.bytes_to_send(1.1)[3] == 0x30
    assert centre.bytes_to_send(11.2) == frame(INITIAL_POLL)


def test_after_a_pause_a_poll_goes_first_so_that_the_station_takes_the_control():
    bench = Bench().started()
    bench.now_s = 60.0
    bench.control(THROW)
    bench.run(0.2)
    assert (bench.types(), bench.executed()) == ([0x20, 0x30, 0x20], [THROW])


def test_a_scan_on_request_loses_no_change_and_repeats_none():
    bench = Bench().started(clear("B:1T"))
    bench.report(occupied("B:1T"), clear("B:1T"))
    bench.centre.rescan("B", bench.now_s)
    assert bench.run(1) == [occupied("B:1T"), clear("B:1T")]
    assert bench.types()[:2] == [0x20, 0x60]


def test_an_ldts_changes_over_reports_it_and_starts_again():
    bench = Bench(settings=LDTS).started()
    bench.centre.send("B", m.Changeover(0), bench.now_s)
    assert bench.run(2) == []
    assert bench.types() == [0x70, 0x10, 0x20, 0x60, 0x20]
    assert bench.traffic[2][3][2] == 0
    assert bench.notices(m.Message) == [m.LdtsStatus(0b0001_0011), m.LdtsResponse(0b0001_0011)]


def test_a_reset_ldts_system_hands_over_goes_down_and_comes_back():
    bench = Bench(settings=LDTS).started()
    bench.centre.send("B", m.RemoteReset(1), bench.now_s)
    bench.run(2)
    assert bench.notices(m.LdtsStatus) == [m.LdtsStatus(0b0000_0011), m.LdtsStatus(0b0001_0011)]


@pytest.mark.parametrize("message", [m.Changeover(1), m.POLL, m.ACK, m.Command(0x07, 0, 1), m.Command(0x0B, 0, 1)])
def test_a_message_that_is_not_for_this_link_is_refused_before_it_is_queued(centre, message):
    with pytest.raises(ValueError, match=r"has no|cannot be queued"):
        centre.send("B", message, 0.0)
