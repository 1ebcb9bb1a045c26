"""Days on railways whose tables go beyond single and double track between two ends."""

import csv
from functools import partial

import pytest

from tests.kit.tables import entry, write_railway, write_timetable

STATIONS, SECTIONS = "code,name,kind,tracks,track_m\n", "from,from_end,to,to_end,km,tracks,max_kmh\n"


@pytest.fixture
def movements(run, tmp_path):
    return partial(_movements, partial(run, tmp_path), tmp_path)


def _movements(run, tmp_path, stations, sections, *trains):
    write_railway(tmp_path / "railway", stations=STATIONS + stations, sections=SECTIONS + sections)
    write_timetable(tmp_path / "day.json", *trains)
    run("layout export --railway railway --out out.toml")
    run("check --railway out.toml --timetable day.json")
    run("simulate --railway railway --timetable day.json --out out")
    with open(tmp_path / "out" / "movements.csv", encoding="utf-8") as file:
        return {(row["train"], row["station"]): row for row in csv.DictReader(file)}


def test_a_train_goes_round_an_oval_of_two_stations(simulate):
    assert simulate("oval-two-stations", "day.json")[-1][0] <= "08:11:00"


def test_the_two_sides_of_an_oval_may_differ_and_be_listed_the_same_way(movements):
    trains = entry("1", "A 08:00", "B 08:05 08:06", "A 08:11"), entry("2", "B 08:00", "A 08:10")
    ran = movements("A,A,station,2,\nB,B,station,2,\n", "A,B,B,A,5,1,100\nA,A,B,B,6,1,100\n", *trains)
    assert ran["1", "A"]["arrival"] <= "08:11:00" and ran["2", "A"]["arrival"] <= "08:10:00"


def test_on_four_tracks_two_trains_run_each_way_at_once(movements):
    trains = [entry(str(n), f"{'AB'[n % 2]} 08:00", f"{'BA'[n % 2]} 08:05") for n in range(4)]
    ran = movements("A,A,station,8,\nB,B,station,8,\n", "A,B,B,A,6,4,100\n", *trains)
    assert [ran[str(n), "AB"[n % 2]]["line"] in ("13", "24")[n % 2] for n in range(4)] == [True] * 4
    assert max(ran[str(n), "BA"[n % 2]]["arrival"] for n in range(4)) < "08:06:00"


def test_trains_come_in_over_a_boundary_and_meet_where_the_loop_is_long_enough(movements):
    stations = "W,West,boundary,1,\nA,A,station,2,300 120\nB,B,station,2,300\nE,East,boundary,2,\n"
    sections = "W,B,A,A,4,1,100\nA,B,B,A,4,1,100\nB,B,E,A,4,2,100\n"
    trains = entry("1", "W 08:00", "E 08:12"), entry("2", "E 08:02", "W 08:15")
    ran = movements(stations, sections, *trains)
    assert ran["1", "A"]["arrival"] <= "08:02:30"  # It enters at line speed.
    assert ran["1", "A"]["track"] == ran["2", "A"]["track"] == "1"
    assert ran["1", "E"]["arrival"] <= "08:12:00" and ran["2", "W"]["arrival"] <= "08:15:00"
