"""Blocks that have a start and an expected end."""

from datetime import date

import pytest
from msgspec.structs import replace

from ars.desk import commands as c
from ars.journal.recover.lapsed import Lapsed
from ars.journal.recover.rebuild import KnownRunningTimes, rebuild
from ars.statistics.timekeeper import Timekeeper
from ars.studies.checking.check import check_plan
from ctc.base.problems import BadInput
from ctc.base.refusal import Reason
from ctc.model.possession import Possession
from ctc.scenarios.possessions import read_possessions
from tests.ars.journal.recover.test_facts import facts_of
from tests.kit.days import Day, fault, local
from tests.kit.railways import layout, seconds, train
from timetable import edits
from timetable.conflicts import Kind, apply_fix
from timetable.days import Period
from timetable.document import Patterns, Plan
from timetable.timing import Timing

SINGLE, LINE = "A:2 -5- B:2 -5- C:2", "B-C:L1"
THROUGH = local(1, "A 8:00", "B 8:05 8:06", "C 8:11")


def book(day, start, until, segment=LINE):
    return day.do(c.BlockSegment(segment, "tamping", seconds(start), seconds(until)))


def forecast_s(day, number=1):
    return day.publisher.detail(str(number)).calls[-1].forecast_s[0]


def test_a_train_that_could_not_be_clear_in_time_waits_for_a_booked_possession_and_is_forecast_so():
    day = book(Day(SINGLE, THROUGH).until("7:00"), "8:08", "9:00")
    assert seconds("9:03") < forecast_s(day) < seconds("9:06")
    assert "is closed from 08:08 until 09:00" in day.until("8:07").waiting(1)
    assert LINE in day.until("8:09").traffic.blocks
    assert seconds("9:00") <= day.finish().at(1, "B").departure_s < seconds("9:01")


def test_a_train_that_is_clear_before_a_possession_begins_is_not_held():
    assert book(Day(SINGLE, THROUGH).until("7:00"), "8:13", "9:00").finish().late_s(1) < 0


def test_on_double_track_a_train_goes_round_a_possession():
    day = book(Day("A:2 =5= B:2 =5= C:2", THROUGH).until("7:00"), "8:08", "9:00").finish()
    assert day.late_s(1) < 30 and day.at(1, "B").line == 2


def test_only_a_person_lifts_a_block_and_is_reminded_at_its_end():
    day = book(Day(SINGLE, THROUGH).until("7:00"), "8:00", "8:30").until("8:40")
    assert LINE in day.traffic.blocks and "due to end" in str(day.alarms("overdue")[0].text)
    day.do(c.ReviseBlock(LINE, seconds("10:00"))).until("8:41")
    assert forecast_s(day) > seconds("10:03") and not day.alarms("overdue")[0].active
    day.do(c.ReviseBlock(LINE, seconds("9:00"))).until("8:42")
    assert forecast_s(day) < seconds("9:06")
    day.do(c.LiftBlock(LINE, confirmed=True)).finish()
    assert day.at(1, "C").arrival_s < seconds("8:48")


def test_a_booking_can_be_cancelled_but_may_not_overlap_another_or_lack_an_end():
    day = book(Day(SINGLE, THROUGH).until("7:00"), "8:00", "9:00")
    assert day.refusal(c.BlockSegment(LINE, "more", seconds("8:30"), seconds("10:00"))).reason is Reason.ALREADY
    assert day.refusal(c.BlockSegment(LINE, "more", seconds("11:00"))).reason is Reason.INVALID
    assert day.do(c.LiftBlock(LINE, seconds("8:00"))).finish().late_s(1) < 0


def test_a_station_that_blocks_a_line_says_for_how_long():
    day = Day(SINGLE, THROUGH, fault("block", LINE, "7:50", "10:00", 130)).until("8:01")
    assert seconds("10:03") < forecast_s(day) < seconds("10:06")
    assert not day.finish().centre.possessions.booked


def test_a_booking_survives_a_restart():
    day = Day(SINGLE, THROUGH)
    day.observers.insert(0, Timekeeper(day.centre))
    book(day.until("7:00"), "8:08", "9:00").publish()
    centre = rebuild(facts_of(day), KnownRunningTimes(day.layout), day.policy, day.now_s, Lapsed(day.layout))
    assert centre.possessions.booked == day.centre.possessions.booked
    assert centre.traffic.workings["1"].run.steps[3].time_s == seconds("9:00")


def test_the_check_names_a_possession_and_its_day_and_the_fix_clears_it():
    railway = layout(SINGLE)
    service = Timing(railway.railway, Patterns()).service(train(railway.railway, 1, *THROUGH[1]))
    closed = Possession(LINE, seconds("8:00"), seconds("8:30"), "tamping", date(2026, 7, 2))
    plan = replace(
        edits.add(Plan(), [service]), period=Period(date(2026, 7, 1), date(2026, 7, 9)), possessions=(closed,)
    )
    (conflict,) = check_plan(plan, railway)
    assert (conflict.kind, conflict.dates) == (Kind.POSSESSION, {date(2026, 7, 2)})
    assert "closed from 08:00 until 08:30 (tamping), so 1 is" in str(conflict.text)
    assert not check_plan(apply_fix(plan, conflict.fix), railway)


def test_a_file_names_tracks_as_a_scenario_does_and_runs_past_midnight(tmp_path):
    (path := tmp_path / "p.csv").write_text("station,target,from,until,reason\nB,C,23:00,4:30,\nA,2,1:00,2:00,rails\n")
    assert read_possessions(path, layout(SINGLE)) == (
        Possession(LINE, seconds("23:00"), seconds("28:30"), "possession"),
        Possession("A:T2", seconds("1:00"), seconds("2:00"), "rails"),
    )
    path.write_text("station,target,from,until,date\nB,Z,1:00,1:00,tomorrow\n")
    with pytest.raises(BadInput) as refused:
        read_possessions(path, layout(SINGLE))
    assert {problem.column for problem in refused.value.problems} == {"target", "until", "date"}
