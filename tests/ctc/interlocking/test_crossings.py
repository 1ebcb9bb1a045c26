from ctc.messages import Lamp, State
from tests.kit.field import Cabin


def closed(cabin, crossing):
    return cabin.shows(Lamp.CROSSING, crossing) is State.ON


def test_a_crossing_is_closed_from_a_trains_approach_until_it_has_passed():
    cabin = Cabin()
    cabin.occupy("A:B1-1T")
    assert not closed(cabin, "B:X1")
    cabin.occupy("A:B1-2T")
    assert closed(cabin, "B:X1")
    cabin.occupy("B:A1-1T")
    cabin.clear("A:B1-1T", "A:B1-2T")
    assert closed(cabin, "B:X1")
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
