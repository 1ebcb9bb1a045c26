import csv

import pytest

from ars.learning.model_file import read_model
from ctc.layout.load import load_layout
from tests.kit.observed import log
from tests.kit.railways import seconds
from tests.kit.tables import entry, write_railway, write_timetable
from ui.cli.shipped import shipped_models, shipped_railways

GIVEN = "--railway railway --timetable 20260701.json"


@pytest.fixture
def folder(tmp_path):
    write_railway(tmp_path / "railway")
    trains = [entry(str(hour), f"0900 {hour:02}:00:00", f"7360 {hour:02}:15:00") for hour in range(5, 23)]
    write_timetable(tmp_path / "20260701.json", *trains)
    (tmp_path / "log-20260701.json").write_text(log({8: "0900 7 8:07:10", 9: "0900 3 9:03:10"}))
    return tmp_path


def rows(path):
    with path.open(encoding="utf-8-sig") as file:
        return {(row["train"], row["station"]): row for row in csv.DictReader(file)}


def test_the_centre_learns_from_its_own_days_and_then_runs_by_the_model(run, folder):
    for seed in (1, 2, 3):
        run(folder, f"simulate {GIVEN} --seed {seed} --out day{seed}")
    assert "learning needs 100" in run(folder, "learn day1 --railway railway --out model.json", status=2)
    assert "3 days, 108 timings" in run(folder, "learn day1 day2 day3 --railway railway --out model.json")
    assert "18 of 18 finished" in run(folder, f"simulate {GIVEN} --model model.json --seed 4 --plain-centre --out day4")
    assert "another railway" in run(folder, "learn day1 --railway east --out model.json", status=2)


def test_a_forecast_is_from_the_log_as_it_stood(run, folder):
    run(folder, f"forecast {GIVEN} --observed log-20260701.json --at 08:10 --out ahead.csv")
    ahead = rows(folder / "ahead.csv")
    assert (ahead["8", "7360"]["arrival"], ahead["8", "7360"]["seen"]) == ("08:22:30", "yes")
    assert (ahead["9", "0900"]["departure"], ahead["9", "0900"]["seen"]) == ("09:00:00", "no")
    assert not ahead.keys() & {("7", "7360"), ("8", "0900")}


def test_a_real_days_late_starts_are_replayed(run, folder):
    assert "2 inferred primary delays" in run(folder, f"simulate {GIVEN} --observed log-20260701.json --out day")
    assert seconds(rows(folder / "day" / "movements.csv")["8", "0900"]["departure"]) == seconds("8:07:30")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"simulate {GIVEN} --model east --out day", "learned for another railway"),
        (f"simulate {GIVEN} --model west --out day", "the shipped models are east and taiwan"),
        (f"simulate {GIVEN} --plain-centre --out day", "goes with --model"),
        (f"forecast {GIVEN} --observed log-20260701.json --date 2026-07-02 --at 8:00 --out a.csv", "no records of"),
        ("learn --railway railway --out model.json", "give --observed"),
    ],
)
def test_a_mistake_is_refused(run, folder, line, cause):
    assert cause in run(folder, line, status=2)


@pytest.mark.parametrize("name", shipped_railways())
def test_each_shipped_railway_has_a_model_with_its_credit(name):
    model = read_model(shipped_models()[name], load_layout(shipped_railways()[name]).railway)
    assert "Taiwan Railway" in model.credit
    assert model.foresight
