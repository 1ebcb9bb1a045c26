"""Timetables as people bring them, each through the command that they would use."""

import zipfile

import pytest

from tests.kit.feeds import write_gtfs
from tests.kit.shared import CASES
from tests.kit.tables import write_railway
from ui.cli.inputs import read_inputs


def test_a_train_stops_at_a_stop_that_has_no_time(simulate):
    _, (arrival, departure), _ = simulate("gtfs-untimed-stop", "feed.zip")
    assert arrival < departure == "08:05:00"


def test_a_train_runs_through_a_timed_pass(simulate):
    _, (arrival, departure), (end, _) = simulate("timed-pass", "day.csv")
    assert arrival == departure and end <= "08:06:40"


def test_the_station_codes_of_2019_are_refused(run):
    said = run("old-tra-codes", "check --railway taiwan --timetable day.json", status=2)
    assert "4 of its 6 station codes are unknown" in said and "2019" in said


@pytest.mark.parametrize("file", ["tdx-json/day.json", "tra-xml/day.xml"])
def test_the_other_forms_of_taiwans_timetable_give_the_train(file):
    inputs = read_inputs((CASES / file).with_name("railway"), CASES / file)
    assert [(t.calls[0].place, t.start_s, t.calls[-1].place, t.finish_s) for t in inputs.trains] == [
        ("W", 28_800, "Z", 29_400)
    ]
    assert inputs.warnings == ()


def test_a_decimal_in_a_workbook_is_no_time(run):
    said = run("xlsx-decimal-times", "check --railway railway --timetable day.xlsx", status=2)
    assert "row 2, column departure, train 401: '0.05' is a plain number, not a time" in said


def test_a_delay_that_fits_two_calls_is_told_with_a_way_to_choose_that_works(run, simulate, tmp_path):
    said = run("delay-applied-twice", "check --railway railway --timetable day.json --delays delays.csv")
    assert "row 2: this row fits 2 calls" in said and "from 08:04:59 or 08:19:59" in said
    for start, first, second in (("08:04:59", "08:08:00", "08:21:00"), ("08:19:59", "08:06:00", "08:23:00")):
        (scenario := tmp_path / "scenario.csv").write_text(f"trouble,target,from,value\ndelay,1,{start},120")
        times = simulate("delay-applied-twice", "day.json", "--scenario", scenario)
        assert (times[1][1], times[3][1]) == (first, second)


def test_a_feeds_agency_and_zone_outlast_a_conversion_and_the_database(run, tmp_path):
    write_railway(tmp_path / "railway"), write_gtfs(tmp_path / "feed")
    run(tmp_path, "timetable convert feed one.zip --railway railway")
    run(tmp_path, "timetable import feed wednesday --railway railway --database plans.db")
    run(tmp_path, "timetable export 2026-07-01 two.zip --until 2026-07-08 --railway railway --database plans.db")
    run(tmp_path, "timetable export feed three.zip --railway railway --timezone Asia/Taipei")
    for name, zone in (("one", b"Europe/Berlin"), ("two", b"Europe/Berlin"), ("three", b"Asia/Taipei")):
        with zipfile.ZipFile(tmp_path / f"{name}.zip") as feed:
            assert b"Nordbahn,https://nordbahn.example," + zone in feed.read("agency.txt")
            assert b"Badu,50.0,8.1" in feed.read("stops.txt")


def test_trips_of_one_block_are_worked_by_one_set():
    case = CASES / "next-working-ignored"
    inputs = read_inputs(case / "railway", case / "feed.zip")
    assert [(train.number, train.next_train) for train in inputs.trains] == [("101", "103"), ("103", "")]
