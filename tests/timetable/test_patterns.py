from itertools import permutations

import pytest

from ctc.layout.importers.tables import read_railway
from tests.kit.railways import railway
from tests.kit.tables import problems_of, write
from timetable.formats.tra import format_tra, read_tra
from timetable.patterns import NoRoom, build_day, read_patterns
from ui.cli.shipped import DEMO_RAILWAY, DEMO_TIMETABLE

HEADER = "number,class,from,to,stops,dwell_s,departures"
LINE = railway("A:3 -8- h -8- B:2 -16- C:3")


def day(tmp_path, *rows, on=LINE):
    patterns = read_patterns(write(tmp_path / "patterns.csv", "\n".join((HEADER, *rows))), on)
    return {train.number: train for train in build_day(on, patterns)}


def at(train, place):
    return next(call for call in train.calls if call.place == place)


def test_a_train_with_the_line_to_itself_leaves_when_wanted_and_dwells_as_stated(tmp_path):
    trains = day(tmp_path, "1,local,A,C,all,30,08:00 10:00")
    assert [(number, train.start_s) for number, train in trains.items()] == [("1", 28_800), ("3", 36_000)]
    assert [call.departure_s - call.arrival_s for call in trains["1"].calls] == [0, 30, 30, 0]


def test_on_single_track_the_lower_class_waits_at_the_loop_for_the_meet(tmp_path):
    alone = day(tmp_path, "2,express,C,A,B,60,08:10")
    trains = day(tmp_path, "1,local,A,C,all,30,08:00", "2,express,C,A,B,60,08:10")
    assert trains["2"] == alone["2"]
    assert at(trains["1"], "B").arrival_s < at(trains["2"], "B").arrival_s < at(trains["1"], "B").departure_s


def test_an_express_overtakes_a_freight_train_at_a_loop(tmp_path):
    trains = day(tmp_path, "1,freight,A,C,,30,08:00", "3,express,A,C,,60,08:10")
    assert trains["1"].start_s < trains["3"].start_s
    assert trains["1"].finish_s > trains["3"].finish_s
    assert at(trains["1"], "B").stops


def test_more_trains_than_a_line_can_take_are_refused(tmp_path):
    with pytest.raises(NoRoom, match="train 2"):
        day(tmp_path, "1,express,A,B,,60,08:00", "2,local,B,A,,60,08:00", on=railway("A:2 -400- B:2"))


def test_a_pattern_keeps_to_its_way_and_its_own_numbers(tmp_path):
    problems = problems_of(day, tmp_path, "1,local,A,B,C,30,08:00 09:00", "3,local,h,C,all,30,8")
    assert [(p.row, p.column) for p in problems] == [(2, "stops"), (3, "departures"), (3, "from"), (3, "number")]


def test_the_shipped_demo_day_is_what_its_patterns_give():
    east = read_railway(DEMO_RAILWAY)
    trains = build_day(east, read_patterns(DEMO_TIMETABLE.with_name("patterns.csv"), east))
    assert format_tra(trains) == DEMO_TIMETABLE.read_text(encoding="utf-8")


def test_the_demo_day_has_every_rank_of_train_and_overtakes_and_no_run_too_fast():
    demo = read_tra(DEMO_TIMETABLE, read_railway(DEMO_RAILWAY))
    assert not demo.warnings
    assert {train.train_class.rank for train in demo.trains} == {1, 2, 3, 4}
    times = [{call.place: call.departure_s for call in train.calls if call.stops} for train in demo.trains]
    overtakes = 0
    for slow, fast in permutations(times, 2):
        common = [place for place in slow if place in fast]
        if len(common) > 1 and fast[common[0]] < fast[common[-1]]:
            overtakes += slow[common[0]] < fast[common[0]] and slow[common[-1]] > fast[common[-1]]
    assert overtakes >= 5
