"""Small days that are hard to run, each through the command that a user would give."""

import csv
import shutil

from tests.kit.shared import CASES


def test_a_train_longer_than_every_track_goes_round_an_empty_ring(simulate):
    *_, (end, _) = simulate("long-train-ring-crash", "day.json")
    assert "08:31:00" < end <= "08:44:00"


def test_a_train_that_would_meet_its_own_tail_is_refused_with_its_length(run, tmp_path):
    folder = shutil.copytree(CASES / "long-train-ring-crash", tmp_path / "case")
    (classes := folder / "railway" / "classes.csv").write_text(classes.read_text().replace("700", "3900"))
    said = run(folder, "check --railway railway --timetable day.json", status=2)
    assert "train 2: it is 3900 m long and would meet its own tail" in said


def test_a_train_that_is_too_long_for_its_origin_is_refused_with_both_lengths(run):
    said = run("long-train-refusal", "check --railway railway --timetable day.json", status=2)
    assert "it is 700 m long, and the longest track at W, where it starts, is 400 m" in said


def test_a_very_long_train_is_timed_at_a_station_as_its_head_passes(simulate):
    _, (passes, _), (arrives, _), _ = simulate("long-train-times", "day.json")
    assert passes <= "08:04:59" and arrives == "08:05:59"


def test_with_no_dispatcher_the_ars_works_a_freight_train(simulate):
    assert simulate("freight-never-runs", "day.json")[-1][0] == "08:03:35"


def test_a_train_at_midnight_leaves_on_time_and_needs_no_decision(simulate, tmp_path):
    assert simulate("midnight-false-decisions", "day.json")[0][1] == "00:00:00"
    with (tmp_path / "out" / "decisions.csv").open(encoding="utf-8-sig") as file:
        assert not list(csv.DictReader(file))


def test_the_next_train_of_a_gtfs_block_waits_for_its_set(simulate):
    _, (arrives, _), (_, leaves), _ = simulate("next-working-ignored", "feed.zip", "--delays", "delays.csv")
    assert (arrives, leaves) == ("08:23:35", "08:26:35")


def test_a_day_on_which_nothing_can_move_stops_names_the_cause_and_keeps_its_records(run, tmp_path):
    line = "simulate --railway railway --timetable day.csv --scenario scenario.csv --out"
    said = run("never-repaired", line, tmp_path / "out", status=1)
    assert "points 11 at Guanshan" in said and (tmp_path / "out" / "movements.csv").exists()


def test_a_train_starts_from_a_halt_behind_one_that_is_far_ahead(simulate):
    assert "08:12:00" in [departure for _, departure in simulate("halt-start-waits", "day.json")]


def test_a_train_reverses_at_the_halt_where_its_line_ends(simulate):
    (_, starts), (_, turns), (back, _) = simulate("reverse-at-terminal-halt", "day.json")
    assert (starts, turns) == ("08:00:00", "08:10:00") and back <= "08:15:00"
