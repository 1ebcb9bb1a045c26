import csv
import struct

import pytest

from ars.day.assembly import SimulatedDay
from ars.statistics.timekeeper import Timekeeper
from ctc.model.alarms import AlarmKind
from tests.kit.command import meetpass
from tests.kit.railways import seconds
from tests.kit.shared import audit, needs_shared
from tests.kit.tables import entry, write_railway, write_timetable
from ui.cli.display import qt_obstacle
from ui.cli.inputs import read_inputs
from ui.cli.shipped import DEMO_RAILWAY, DEMO_SCENARIO, DEMO_TIMETABLE, TERMINUS_RAILWAY, TERMINUS_TIMETABLE


@pytest.fixture
def console(tmp_path):
    day = write_timetable(tmp_path / "day.json", entry("1", "0900 08:00:00", "7360 08:15:00"))
    return "console", "--railway", write_railway(tmp_path / "railway"), "--timetable", day


def test_with_no_display_the_demo_says_so_and_runs_its_day_headless():
    done = meetpass("demo", QT_QPA_PLATFORM="offscreen")
    assert done.returncode == 0
    assert "no display" in done.stderr
    assert "80 of 80 finished" in done.stdout


def test_the_demos_incident_raises_an_alarm_holds_a_train_up_and_is_over_within_a_quarter_of_an_hour():
    inputs = read_inputs(DEMO_RAILWAY, DEMO_TIMETABLE, scenario=DEMO_SCENARIO)
    (incident,) = inputs.incidents
    trains = [train for train in inputs.trains if train.start_s < incident.start_s < train.finish_s]
    day = SimulatedDay(inputs.layout, trains, inputs.incidents)
    day.observers.append(keeper := Timekeeper(day.centre))
    day.run_until(incident.start_s + 900)
    alarms = {alarm.kind: alarm for alarm in day.centre.traffic.alarms.all}
    assert (alarms[AlarmKind.POINTS].subject, alarms[AlarmKind.POINTS].active) == (incident.target, False)
    assert AlarmKind.HELD in alarms
    day.run_until(incident.start_s + 3600)
    # 408 is put behind 604 a station short of the points. That is no conflict in the timetable.
    since = [each.cause.element for each in keeper.record().incidents if each.time_s >= incident.start_s]
    assert since == [incident.target]


def test_the_morning_at_the_terminus_runs_with_its_turnarounds_and_gets_over_its_incident(run, tmp_path):
    assert "134 of 134 finished" in run(tmp_path, "demo terminus --out day")
    with (tmp_path / "day" / "movements.csv").open(encoding="utf-8-sig") as file:
        ran = {(row["train"], row["station"]): row for row in csv.DictReader(file)}
    trains = read_inputs(TERMINUS_RAILWAY, TERMINUS_TIMETABLE).trains
    for train in trains:
        end = ran[train.number, train.calls[-1].place]
        assert seconds(end["arrival"]) <= train.finish_s + 90 or "08:02" < end["arrival"] < "09:00"
        if train.next_train:
            assert ran[train.next_train, end["station"]]["track"] == end["track"]
    assert {"SID", "QUA", "NOR"} < {place for _, place in ran}


@needs_shared
def test_the_demo_day_runs_on_time_by_the_independent_audit(tmp_path):
    assert meetpass("simulate", "--railway", "east", "--timetable", DEMO_TIMETABLE, "--out", tmp_path).returncode == 0
    figures = audit(tmp_path, DEMO_RAILWAY, DEMO_TIMETABLE)
    assert figures["details"] == []
    assert figures["within_60_s"] >= 0.99


def test_with_no_display_the_console_fails_and_points_to_simulate(console):
    done = meetpass(*console, QT_QPA_PLATFORM="offscreen")
    assert done.returncode == 1
    assert "meetpass simulate" in done.stderr


def test_a_screenshot_needs_no_display_and_has_the_size_that_was_asked_for(tmp_path, console):
    if obstacle := qt_obstacle(offscreen=True):
        pytest.skip(obstacle)
    picture = tmp_path / "console.png"
    options = "--at", "08:05", "--size", "1366x768", "--screenshot", picture
    assert meetpass(*console, *options, QT_QPA_PLATFORM=None, DISPLAY=None).returncode == 0
    assert struct.unpack(">II", picture.read_bytes()[16:24]) == (1366, 768)


@pytest.mark.parametrize(
    ("option", "value", "cause"),
    [("--at", "8h", "is not a time"), ("--size", "1x1", "WIDTHxHEIGHT"), ("--screenshot", "a.csv", "end in .png")],
)
def test_a_mistaken_option_is_refused_before_any_window_opens(console, option, value, cause):
    done = meetpass(*console, option, value)
    assert done.returncode == 2
    assert cause in done.stderr
