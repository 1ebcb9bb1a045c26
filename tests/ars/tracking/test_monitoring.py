import pytest

from ars.desk import commands as c
from tests.kit.days import Day, delay, express, fault, local
from tests.kit.railways import railway, seconds

THREE = "A:2 -5- B:2 -5- C:2"


def test_a_number_steps_from_window_to_window_and_never_back():
    day, windows = Day(THREE, local(1, "A 8:00", "C 8:10")), []
    for time_s in range(seconds("7:55"), seconds("8:15"), 5):
        if (window := day.until(time_s).view(1).window) and window not in windows[-1:]:
            windows.append(window)
    assert windows[1:-1] == ["A-B:L1/W1", "A-B:L1/W2", "B:T1/W1", "B-C:L1/W1", "B-C:L1/W2"]


def test_a_train_arrives_when_it_clears_the_points_and_departs_when_it_reaches_the_next():
    day = Day(THREE, local(1, "A 8:00", "B 8:05 8:06", "C 8:11")).finish()
    actual, truth = day.traffic.workings["1"].actuals[2], day.at(1, "B")
    assert (actual.place, actual.track) == ("B", truth.track)
    assert 5 < truth.arrival_s - actual.arrival_s < 30
    assert 5 < actual.departure_s - truth.departure_s < 30


@pytest.mark.parametrize(("kind", "alarmed"), [(express, True), (local, False)])
def test_four_minutes_is_an_alarm_for_an_express_but_not_for_a_local(kind, alarmed):
    day = Day(THREE, kind(1, "A 8:00", "C 8:10"), delay(1, "A", 4)).finish()
    assert bool(day.alarms("delay")) == alarmed


def test_a_train_sent_down_the_wrong_branch_raises_both_alarms_and_is_still_tracked():
    day = Day(railway(THREE, "B -4- D:2"), local(1, "A 8:00", "B 8:05 8:07", "C 8:12")).until("8:05")
    routes = day.layout.routes_from[f"B:1{day.at(1, 'B').track}R"]
    day.do(c.SetRoutes((next(route.id for route in routes if route.onto == "B-D:L1"),))).until("8:09")
    assert str(day.alarms("wrong_direction")[0].text) == "1 has left B towards D, which is not its booked direction"
    assert day.alarms("out_of_area")
    assert day.view(1).window.startswith("B-D")
    day.finish()


def test_a_control_with_no_answer_raises_an_alarm_after_ten_seconds_which_the_answer_clears():
    day = Day(THREE, local(1, "A 8:00", "C 8:10"), fault("late", "A", "7:58:50", "7:59:05", 30)).until("7:59:09")
    assert not day.alarms("no_answer")
    assert day.until("7:59:11").alarms("no_answer")[0].active
    assert not day.until("7:59:40").alarms("no_answer")[0].active
    assert day.finish().late_s(1) < 10


def test_the_centre_says_which_train_a_standing_train_waits_for_and_until_when():
    trains = local(1, "A 8:00", "B 8:05 8:06", "C 8:11"), express(2, "C 8:04", "A 8:12")
    day = Day(THREE, *trains).until("8:06:30")
    assert day.waiting(1) == f"1 waits at B track {day.at(1, 'B').track} for 2, until about 08:07"
    assert not day.waiting(2)
    assert day.finish().at(1, "B").departure_s == pytest.approx(seconds("8:07"), abs=60)
