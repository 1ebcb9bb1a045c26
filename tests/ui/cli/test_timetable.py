import json

import pytest
from python_calamine import CalamineWorkbook

from tests.kit.command import meetpass
from tests.kit.shared import EAST, WEEKDAY, needs_shared
from ui.cli.main import main

DAY = """train,class,station,arrival,departure
1,Local,Taitung,,8:00
1,,Shanli,8:10,
2,Local,Shanli,,8:20
2,,Taitung,8:30,
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run(line, status=0):
        with pytest.raises(SystemExit) as stopped:
            main(line.split())
        said = "".join(capsys.readouterr())
        assert stopped.value.code == status, said
        return said

    monkeypatch.chdir(tmp_path)
    (tmp_path / "day.csv").write_text(DAY)
    return run


def test_a_planner_imports_assigns_compares_and_runs_a_plan(run, tmp_path):
    here = "--database plans.db --railway east"
    assert "Saved tuesday version 1, with 2 trains" in run(f"timetable import day.csv monday tuesday {here}")
    (tmp_path / "day.csv").write_text(DAY.replace("8:20", "8:05").replace("8:30", "8:15"))
    run(f"timetable import day.csv monday {here}")
    assert "it runs 00:15:00 earlier" in run(f"timetable compare monday@1 monday {here}")
    run("timetable holiday 2026-07-01 tuesday --name Festival --database plans.db")
    run("timetable assign tuesday tomorrow --database plans.db")
    assert "2026-07-01 runs to tuesday" in run("timetable list --database plans.db")
    assert "0 conflicts among 2 trains" in run(f"timetable check tomorrow --seeds 1 {here}")
    assert "7 days" in run(f"timetable export 2026-07-01 week.zip --until 2026-07-07 {here}")
    for source in ("plans.db", "week.zip"):
        run(f"simulate --railway east --timetable {source} --date 2026-07-01 --out out")
        assert json.loads((tmp_path / "out" / "summary.json").read_text())["finished"] == 2
    assert "base plan is thursday" in run("check --railway east --timetable plans.db --date 2026-07-02", 2)


def test_a_bad_file_leaves_no_output_and_no_database(run, tmp_path):
    (tmp_path / "day.csv").write_text(DAY.replace("8:30", "soon"))
    assert "row 5, column arrival" in run("timetable convert day.csv day.xlsx --railway east", 2)
    run("timetable import day.csv monday --database plans.db --railway east", 2)
    assert "no such database" in run("timetable list --database plans.db", 2)
    assert [file.name for file in tmp_path.iterdir()] == ["day.csv"]


@needs_shared
def test_the_real_day_simulates_the_same_after_going_through_gtfs(tmp_path):
    assert (
        "Wrote 907 trains" in meetpass("timetable", "convert", WEEKDAY, tmp_path / "day.zip", "--railway", EAST).stdout
    )
    for name, timetable in (("json", WEEKDAY), ("gtfs", tmp_path / "day.zip")):
        assert (
            meetpass("simulate", "--railway", EAST, "--timetable", timetable, "--out", tmp_path / name).returncode == 0
        )
    assert (tmp_path / "gtfs" / "movements.csv").read_bytes() == (tmp_path / "json" / "movements.csv").read_bytes()


def test_a_planner_finds_the_diagrams_and_saves_them_with_the_plan(run, tmp_path):
    here = "--database plans.db --railway east"
    assert "1 set for 2 trains" in run("timetable diagrams day.csv sets.csv --railway east --turnaround 300")
    assert (tmp_path / "sets.csv").read_text("utf-8-sig").split() == ["train,next,turnaround", "1,2,300"]
    run(f"timetable import day.csv wednesday {here}")
    check = "check --railway east --timetable plans.db --date 2026-07-01"
    assert "Diagrams" not in run(check) and "1 link between trains, 1 set" in run(f"{check} --workings sets.csv")
    run(f"timetable import day.csv wednesday --workings sets.csv {here}")
    assert "1 link between trains, 1 set" in run(check)
    assert "its set now forms 2" in run(f"timetable compare wednesday@1 wednesday {here}")
    assert "2 sets for 2 trains" in run(f"timetable diagrams wednesday sets.csv --longest-stand 599 {here}")
    (tmp_path / "sets.csv").write_text("train,next\n1,2\n2,1")
    assert "ring" in run(f"timetable import day.csv wednesday --workings sets.csv {here}", 2)
    assert "version 3" not in run("timetable list wednesday --database plans.db")
    assert "this is the timetable" in run("timetable diagrams day.csv day.csv --railway east", 2)


def test_daily_files_are_imported_as_a_period_whose_conflicts_name_their_days(run, tmp_path):
    here = "--database plans.db --railway east"
    for day in range(6, 13):
        clashing = DAY.replace("8:20", "8:02").replace("8:30", "8:12")
        (tmp_path / f"202607{day:02}.csv").write_text((clashing if day > 10 else DAY).replace("Shanli", "Zhiben"))
    files = " ".join(sorted(path.name for path in tmp_path.glob("2026*")))
    assert "Saved period1 version 1, with 3 trains" in run(f"timetable import {files} period1 {here}")
    assert "2026-07-06 to 2026-07-12" in run("timetable list --database plans.db")
    assert "(Sat, Sun)" in run(f"timetable check period1 {here}", 1)
    run(f"timetable check period1 --date 2026-07-06 {here}")
    assert "not for 2026-08-01" in run(f"timetable export period1 out.csv --date 2026-08-01 {here}", 2)
    run(f"timetable export period1 week.zip {here}")
    assert "0 differences" in run(f"timetable compare period1 week.zip {here}")
    assert "--date and --until" in run(f"timetable import day.csv period2 {here}", 2)
    run(f"timetable import day.csv period2 --date 2026-08-01 --until 2026-08-31 {here}")
    assert "0 differences" in run(f"timetable compare 2026-08-09 day.csv {here}")


def test_passengers_get_a_line_timetable_and_a_poster_with_footnotes(run, tmp_path):
    (tmp_path / "20260706.csv").write_text(DAY.replace("\n2,", "\n<b>,"))
    (tmp_path / "20260707.csv").write_text(DAY)
    (tmp_path / "day.csv").unlink()
    assert "2 line timetables and 2 posters" in run("timetable public . --railway east --out all.html")
    page = (tmp_path / "all.html").read_text()
    assert "Shanli → Taitung" in page and "Runs Tue" in page and "&lt;b&gt;" in page
    assert "no passenger trains" in run("timetable public . --railway east --station Yuli --out none.html", 2)
    assert "must end in .pdf or .html" in run("timetable public . --railway east --out all.doc", 2)
    out = tmp_path / "poster.pdf"
    meetpass(
        "timetable", "public", tmp_path, "--railway", "east", "--station", "臺東", "--language", "zh_TW", "--out", out
    )
    assert out.read_bytes().startswith(b"%PDF")


def test_the_capacity_sheet_names_the_bottleneck(run, tmp_path):
    said = run("timetable capacity day.csv --railway east --out load.xlsx")
    assert "The bottleneck is" in said and "Shanli" in said and "08:00" in said
    rows = CalamineWorkbook.from_path(tmp_path / "load.xlsx").get_sheet_by_name("Details").to_python()
    assert sorted(row[4] for row in rows[1:]) == ["1", "2"] and all(0 < row[3] < 0.2 for row in rows[1:])
