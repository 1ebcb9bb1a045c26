"""`meetpass layout import` and `prove`, and the commands that draft a railway."""

import csv
import json
import re
import shlex
import shutil

from tests.kit.shared import ROOT
from tests.kit.track_plans import RAILML, railjson

FEED = ROOT / "data" / "examples" / "valley-feed"


def test_the_walk_through_works_as_it_is_written(run, tmp_path, qapp):
    shutil.copytree(ROOT / "data" / "examples", tmp_path / "data" / "examples")
    lines = re.findall(r"(?m)^meetpass (.*)", (ROOT / "docs" / "guide" / "railway.md").read_text("utf-8"))
    said = "".join(run(tmp_path, "", *shlex.split(line)) for line in lines if not line.startswith("layout edit"))
    assert said.count("12 of 12 finished") == said.count("100.0% of 48 within 60 s") == 2
    assert "No problems." in said and "Proved " in said
    assert "\n# Assumed: these sections have one line" in (tmp_path / "valley.toml").read_text("utf-8")


def test_the_control_table_has_a_row_for_each_route(run, tmp_path):
    said = run(tmp_path, "layout prove --out table.csv --railway", ROOT / "data" / "examples" / "harbour.toml")
    with (tmp_path / "table.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert f"Proved {len(rows)} routes" in said
    assert all(row["result"] == "proved" and row["conflicting_routes"] and row["circuits_clear"] for row in rows)


def test_a_source_with_a_mistake_leaves_the_old_file_alone(run, tmp_path):
    run(tmp_path, "layout import --out plan.toml", RAILML)
    before, source = (tmp_path / "plan.toml").read_bytes(), railjson()
    source["signals"][0]["track"] = "Q"
    (tmp_path / "bad.json").write_text(json.dumps(source))
    assert "bad.json, signal 'SA1': there is no track" in run(
        tmp_path, "layout import bad.json --out plan.toml", status=2
    )
    assert (tmp_path / "plan.toml").read_bytes() == before
    assert sorted(path.name for path in tmp_path.iterdir()) == ["bad.json", "plan.toml"]


def test_a_feed_is_converted_with_no_railway(run, tmp_path):
    assert "Wrote 4 trains" in run(
        tmp_path, "timetable convert", FEED, "lake.csv", "--route", "Lake", "--date", "2026-07-01"
    )
    assert "Wrote 4 trains" in run(tmp_path, "timetable convert", FEED, "lake.zip", "--route", "Lake")


def test_only_a_feed_can_do_without_a_railway(run, tmp_path):
    said = run(tmp_path, "simulate --out day --timetable", ROOT / "data/examples/harbour-timetable.json", status=2)
    assert "--railway" in said and "GTFS" in said
