from dataclasses import replace

from ctc.layout.elements import Crossing
from ctc.model.messages import IndicationKind, State
from tests.kit.field import Cabin, single_line


def closed(cabin, crossing):
    return cabin.shows(IndicationKind.CROSSING, crossing) is State.ON


def test_a_crossing_is_closed_from_a_trains_approach_until_it_has_passed():
    cabin = Cabin()
    cabin.occupy("A:B1-1T")
    assert not closed(cabin, "B:X1")
    cabin.occupy("A:B1-2T")
    assert closed(cabin, "B:X1")
    cabin.occupy("B:A1-1T")
    cabin.clear("A:B1-1T", "A:B1-2T")
    assert closed(cabin, "B:X1")
    cabin.set("B:1R-T1")
    cabin.occupy("B:11T")
    cabin.clear("B:A1-1T")
    assert not closed(cabin, "B:X1")


def test_a_crossing_stays_open_behind_a_train_that_is_going_away():
    cabin = Cabin()
    cabin.set("B:11L-A1")
    cabin.occupy("A:B1-2T")
    assert not closed(cabin, "B:X1")


def test_a_crossing_in_a_station_closes_only_for_a_train_that_is_signalled_over_it():
    cabin = Cabin()
    cabin.occupy("B:A1-1T")
    assert not closed(cabin, "B:X2")
    cabin.set("B:1R-T1")
    assert closed(cabin, "B:X2")


def test_a_departure_crossing_closes_with_its_starting_route():
    cabin = Cabin()
    assert not closed(cabin, "A:X1")
    cabin.set("A:11R-B1")
    assert closed(cabin, "A:X1")
    cabin.cancel("A:11R-B1")
    assert not closed(cabin, "A:X1")


def test_a_starting_signal_waits_for_its_crossing_to_close():
    cabin = Cabin()
    cabin.set("A:11R-B1")
    cabin.wait(19.9)
    cabin.occupy("A:1T")
    assert not cabin.proceed("A:11R")
    cabin.wait(0.2)
    assert cabin.proceed("A:11R")


def test_a_signal_stays_at_stop_while_its_crossing_has_failed_or_reports_open():
    for lamp, bad, good in (
        (IndicationKind.FAULT, State.ON, State.OFF),
        (IndicationKind.CROSSING, State.OFF, State.ON),
    ):
        cabin = Cabin()
        cabin.set("A:11R-B1")
        cabin.sense(lamp, "A:X1", bad)
        cabin.wait(60)
        assert not cabin.proceed("A:11R")
        cabin.sense(lamp, "A:X1", good)
        assert cabin.proceed("A:11R")


def test_a_home_signal_waits_for_a_crossing_in_the_throat_only_if_its_train_is_already_near():
    on = replace(single_line(), crossings={"B:X": Crossing("B:X", "X", "B", "B:11T", at_departure=True)})
    early, late = Cabin(on), Cabin(on)
    early.set("B:1R-T1")
    assert early.proceed("B:1R") and not closed(early, "B:X")
    for cabin in (early, late):
        cabin.occupy("B:A1-1T")
    late.set("B:1R-T1")
    early.control(IndicationKind.CALL, "B", State.ON)
    assert closed(early, "B:X") and early.proceed("B:1R") and not late.proceed("B:1R")
    late.wait(20)
    assert late.proceed("B:1R")
