import pytest
from msgspec.structs import replace

from ctc.layout.generate.network import generate
from tests.kit.days import Day, express, local
from tests.kit.railways import railway, train, train_class
from timetable.course import CannotRun, Courses
from timetable.running import running

LINE = "A:2 -5- h -3@60- B:3 =7= C:2"


@pytest.mark.parametrize("kind", [local, express])
def test_the_planned_times_are_those_that_a_driver_keeps_flat_out(kind):
    day = Day(LINE, kind(1, "A 8:00", "h 8:01 8:02", "C 8:03"))
    table = day.traffic.workings["1"].run.running
    expected = table.call_times(table.unhindered_s())
    day.finish()
    for call, (arrival_s, _) in list(zip(table.train.calls, expected, strict=True))[1:]:
        assert day.at(1, call.place).arrival_s == pytest.approx(arrival_s, abs=3)


def test_lateness_counts_each_later_stop_by_what_its_slack_leaves():
    tables = railway("A:2 -5- B:2 -5- C:2")
    table = running(Courses(generate(tables)), train(tables, 1, "A 8:00", "B 8:05 8:06", "C 8:20"))
    on_time_s = table.unhindered_s()[1]
    slack_s = table.times[2].dues_s[0] - table.unhindered_s()[2]
    assert table.lateness(1, on_time_s + slack_s) == 0
    assert table.lateness(1, on_time_s + slack_s + 100) == 100


def test_the_track_that_the_timetable_names_is_preferred():
    tables = railway(LINE)
    plain = train(tables, 1, "A 8:00", "B 8:10 8:11", "C 8:20")
    named = replace(plain, calls=tuple(replace(call, track=3) if call.place == "B" else call for call in plain.calls))
    courses = Courses(generate(tables))
    assert [running(courses, each).usual[2].segment for each in (plain, named)] == ["B:T1", "B:T3"]


def test_a_train_cannot_start_from_a_station_that_is_too_short_for_it():
    huge = train_class("huge", length_m=900.0)
    tables = railway(LINE, classes=[huge])
    with pytest.raises(CannotRun, match="train 1: it is 900 m long, and the longest track at A"):
        running(Courses(generate(tables)), train(tables, 1, "A 8:00", "C 8:20", train_class=huge))
