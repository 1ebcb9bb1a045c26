from datetime import datetime

import pytest

from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.protocols.krsa import bits
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.broadcast import Broadcaster
from ctc.protocols.krsa.centre_end import KrsaCentre
from ctc.protocols.krsa.frames import FrameReader
from ctc.protocols.krsa.master import LineLost
from ctc.protocols.krsa.port import Line
from ctc.protocols.krsa.settings import DEFAULTS
from ctc.protocols.krsa.station_end import KrsaStation
from tests.ctc.protocols.krsa.bench import CONCENTRATOR, LAYOUT, OUTSIDE, Bench, ask, clear, frame, occupied

THROW = Control(IndicationKind.POINTS, "B:P11", State.REVERSE)
CAME_AND_WENT = [occupied("B:1T"), clear("B:1T")]


@pytest.fixture
def bench():
    return Bench(LAYOUT, {2: "B"}, CONCENTRATOR, standby=True).started(clear("B:1T"))


def test_each_station_on_a_line_answers_to_its_own_number():
    bench = Bench(LAYOUT, {1: "A", 2: "B", 5: "C"}, CONCENTRATOR).started()
    bench.control(THROW)
    bench.report(occupied("C:1T"))
    assert bench.run(0.25) == [occupied("C:1T")]
    assert bench.traffic[0][3] == frame("04 06 30 02  02 0004 02")
    assert bench.executed() == [THROW]


def test_a_dead_station_does_not_hold_up_the_others_on_its_line():
    bench = Bench(LAYOUT, {1: "A", 2: "B"}, CONCENTRATOR)
    bench.station = KrsaStation(LAYOUT, {2: "B"}, CONCENTRATOR)
    bench.run(4.1)
    bench.report(occupied("B:1T"))
    assert bench.run(0.25) == [occupied("B:1T")]
    assert (bench.picture[IndicationKind.LINK, "A"], bench.picture[IndicationKind.LINK, "B"]) == (State.OFF, State.ON)


def test_a_frame_from_an_unknown_station_is_refused_and_counted(bench):
    ask(bench.centre, "03 06 21 04  0004 01", bench.now_s)
    assert bench.centre.take_indications() == []
    assert (bench.centre.last_fault, bench.centre.health()[0].rejected) == ("station number 4 is not on this line", 1)


@pytest.mark.parametrize(
    ("places", "settings"),
    [({6: "B"}, CONCENTRATOR), ({}, CONCENTRATOR), ({1: "B", 2: "B"}, CONCENTRATOR), ({1: "B"}, DEFAULTS)],
)
def test_station_numbers_are_one_to_five_and_only_for_a_concentrator(places, settings):
    with pytest.raises(ValueError, match="station numbers"):
        KrsaCentre(LAYOUT, places, settings)


def test_the_standby_line_carries_only_its_own_poll_and_acks(bench):
    bench.control(THROW)
    bench.report(*CAME_AND_WENT)
    assert bench.run(1) == CAME_AND_WENT
    assert (bench.types(1), bench.types(1, from_centre=False)) == ([0x22] * 4, [0x31] * 4)


def test_the_standby_line_takes_over_and_hands_back_with_nothing_lost(bench):
    bench.cut(0)
    bench.report(*CAME_AND_WENT)
    assert bench.run(5) == CAME_AND_WENT
    assert [event.line for event in bench.notices(LineLost)] == [Line.MAIN]
    assert 0x10 not in bench.types(1)
    bench.control(THROW)
    bench.run(0.5)
    assert bench.types(1)[-3:] == [0x30, 0x20, 0x20]
    bench.cut()
    assert bench.run(2) == []
    assert (bench.types(0)[-1], bench.types(1)[-1], bench.executed()) == (0x20, 0x22, [THROW])


@pytest.mark.parametrize("update_arrives", [False, True])
def test_the_last_update_on_a_failing_line_reaches_the_centre_exactly_once(bench, update_arrives):
    bench.spoil = lambda line, from_centre, data: data if line or from_centre or update_arrives else b""
    bench.report(*CAME_AND_WENT)
    found = bench.run(0.25)
    bench.cut(0)
    assert found + bench.run(6) == CAME_AND_WENT


def test_an_update_lost_with_the_main_line_is_not_replayed_after_a_scan_on_the_standby(bench):
    bench.spoil = lambda line, from_centre, data: data if from_centre and not line else b""
    bench.report(*CAME_AND_WENT)
    bench.run(0.25)
    bench.cut(0, 1)
    bench.report(occupied("B:1T"))
    bench.run(10)
    bench.cut(0)
    assert [each for each in bench.run(5) if each in CAME_AND_WENT] == [occupied("B:1T")]


def test_a_control_unanswered_on_the_main_line_is_not_repeated_on_the_standby(bench):
    bench.spoil = lambda line, from_centre, data: data if line or from_centre else b""
    bench.control(THROW)
    bench.run(8)
    assert bench.executed() == [THROW]


def test_the_station_is_lost_only_with_both_lines_and_the_standby_alone_brings_it_back(bench):
    bench.cut(0, 1)
    assert bench.run(20) == [Indication(IndicationKind.LINK, "B", State.OFF)]
    bench.cut(0)
    assert bench.run(3)[0] == Indication(IndicationKind.LINK, "B", State.ON)


def test_a_concentrator_sets_a_clock_only_when_told_to():
    time = datetime(2026, 7, 1, 8)
    bench = Bench(LAYOUT, {1: "B"}, CONCENTRATOR, epoch=time).started()
    assert bench.station.stations["B"].clock(1.1) is None
    bench.centre.send("B", m.MasterClock.at(time), 1.1)
    bench.run(1)
    assert bench.station.stations["B"].clock(1.1) == time


def test_events_reach_the_concentrator(bench):
    bench.station.stations["B"].raise_event(11, 2, 7)
    bench.station.stations["B"].raise_event(51, 1)
    bench.run(1)
    assert bench.notices(m.Events) == [m.Events(((11, 2, 7), (51, 1, 0)))]


def test_each_change_of_train_numbers_is_answered_with_all_of_them(bench):
    one, two = (bench.centre.tables["B"].id_of(bits.TRACK, circuit) for circuit in ("B:1T", "B:2T"))
    for message, numbers in [
        (m.EnterTrain(two, "A0234"), [(two, "A0234")]),
        (m.EnterTrain(one, "A0234"), [(one, "A0234")]),
        (m.EnterTrain(two, "00306"), [(one, "A0234"), (two, "00306")]),
        (m.SwapTrains("A0234", "00306"), [(one, "00306"), (two, "A0234")]),
        (m.RenumberTrain("00306", "B0307"), [(one, "B0307"), (two, "A0234")]),
        (m.DeleteTrain("A0234"), [(one, "B0307")]),
        (m.DeleteTrain("B0307"), []),
    ]:
        bench.centre.send("B", message, bench.now_s)
        bench.run(1)
        assert [report.numbers() for report in bench.notices(m.TrainNumbers)] == [sorted(numbers)]


def test_no_signal_is_asked_to_clear_while_the_station_holds_all_at_stop(bench):
    bench.station.stations["B"].show(bench.station.tables["B"].id_of(bits.ALL_STOP), 0x01)
    bench.run(1)
    cancel = Control(IndicationKind.ROUTE, "B:1R-T2", State.FREE)
    bench.control(Control(IndicationKind.ROUTE, "B:1R-T2", State.LOCKED))
    bench.control(cancel)
    bench.run(1)
    assert bench.executed() == [cancel]


def test_an_outside_system_gets_a_scan_each_half_second_and_then_the_train_numbers():
    line, listener = Broadcaster(LAYOUT, "B"), FrameReader(OUTSIDE)

    def hear(now_s):
        return [heard.message for heard in listener.feed(line.bytes_to_send(now_s), now_s)]

    assert hear(0.0) == []
    line.connected(0.0)
    line.report(Indication(IndicationKind.POINTS, "B:P11", State.REVERSE), 0.0)
    [scan] = hear(0.0)
    assert (scan.first, scan.last, scan.states[3]) == (1, line.table.ids[-1], 0x02)
    line.windows.apply(m.EnterTrain(30, "A0234"))
    line.raise_event(b"fuse", 0.2)
    assert (line.next_due_s(), hear(0.2), line.next_due_s()) == (0.2, [m.MakersEvent(b"fuse")], 0.5)
    assert hear(0.5) == [scan, m.TrainNumbers(((30, 65, 2, 34),))]
    assert hear(1.0) == [scan]
