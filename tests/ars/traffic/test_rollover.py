from msgspec.structs import replace

from ars.desk import commands as c
from ctc.base.text import DAY_S
from ctc.model.train import Call
from tests.kit.bad_days import left_over
from tests.kit.days import Day, delay, forming, local
from tests.kit.railways import seconds

LINE = "A:2 -5- B:2 -5- C:2"


def tomorrow(train):
    calls = [Call(c.place, c.arrival_s + DAY_S, c.departure_s + DAY_S) if c.stops else c for c in train.calls]
    return replace(train, calls=tuple(calls))


def arrivals(day, number, place):
    return [m.arrival_s for m in day.simulator.movements() if (m.train, m.station) == (number, place)]


def test_the_next_day_is_taken_up_without_disturbing_a_train_that_runs_past_midnight():
    trains = local(1, "A 23:55", "B 24:00 24:06", "C 24:11"), local(2, "C 0:01", "B 0:06 0:07", "A 0:12")
    day = Day(LINE, *trains).until("23:30")
    day.do(c.LoadDay(tuple(map(tomorrow, day.trains)))).until("49:00")
    for number, place, due in (("1", "C", "24:11"), ("2", "A", "0:12")):
        first_s, second_s = arrivals(day, number, place)
        assert first_s < seconds(due) + 10
        assert first_s + DAY_S - 120 < second_s < seconds(due) + DAY_S + 10
    assert not left_over(day)
    assert len(day.traffic.of_run) == 2


def test_loading_a_day_twice_changes_nothing():
    day = Day(LINE, local(1, "A 8:00", "C 8:10"), delay(1, "A", 1)).until("23:30")
    command = c.LoadDay((tomorrow(day.trains[0]),))
    day.do(command).do(command).until("60:00")
    assert len(arrivals(day, "1", "C")) == 2


def test_a_day_with_a_train_that_cannot_run_is_refused_whole():
    day = Day(LINE, local(1, "A 8:00", "C 8:10")).until("23:30")
    good = tomorrow(day.trains[0])
    bad = replace(good, number="9", calls=(good.calls[0], good.calls[-1]))
    assert "9" in str(day.refusal(c.LoadDay((good, bad))).text)
    assert day.traffic.workings["1"].booked == day.trains[0]


def test_each_days_sets_work_that_days_diagrams_even_across_midnight():
    day = Day(LINE, forming(local(1, "A 23:40", "C 23:50"), 2), local(2, "C 24:10", "A 24:20")).until("23:30")
    day.do(c.LoadDay(tuple(map(tomorrow, day.trains)))).until("49:00")
    gaps_s = [begins - ends for ends, begins in zip(arrivals(day, "1", "C"), arrivals(day, "2", "C"), strict=True)]
    assert len(gaps_s) == 2 and max(gaps_s) < 10
    assert not left_over(day) and not day.alarms()
