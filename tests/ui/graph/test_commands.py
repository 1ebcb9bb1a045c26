from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

from tests.kit.command import meetpass
from timetable.store import PlanStore
from ui.cli.main import main

NO_DISPLAY = {"DISPLAY": None, "WAYLAND_DISPLAY": None, "QT_QPA_PLATFORM": None}
DAY = """train,class,station,arrival,departure
4511,1131,Taitung,,8:00
4511,1131,Guanshan,8:40,
4513,1131,Taitung,,18:00
4513,1131,Guanshan,18:40,
"""


@pytest.fixture
def day(tmp_path):
    (file := tmp_path / "day.csv").write_text(DAY)
    return file


def test_a_graph_of_chosen_stations_and_hours_is_drawn_with_no_display(day, tmp_path):
    out = tmp_path / "graph.svg"
    options = (
        "--stations",
        "台東,Yuli",
        "--start",
        "7:00",
        "--end",
        "1000",
        "--tracks",
        "Guanshan",
        "--language",
        "zh_TW",
    )
    done = meetpass("graph", "--railway", "east", "--timetable", day, "--out", out, *options, **NO_DISPLAY)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.endswith("Taitung – Yuli, 1 train\n")
    words = {"".join(node.itertext()).strip() for node in ElementTree.parse(out).findall(".//{*}text")}
    assert {"4511", "關山", "第 1 股", "10:00"} <= words
    assert not {"4513", "花蓮"} & words


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--stations", "Taitung,Yulli"], "Yuli"),
        (["--line", "Circle"], "South Link"),
        (["--line", "Taitung", "--tracks", "Dawu"], "not on the path"),
        (["--start", "dawn"], "dawn"),
        (["--plan", "monday"], "one of"),
    ],
)
def test_a_graph_that_cannot_be_drawn_says_why_and_writes_nothing(
    day, tmp_path, capsys, monkeypatch, options, complaint
):
    monkeypatch.setenv("COLUMNS", "200")
    with pytest.raises(SystemExit) as ended:
        main(["graph", "--railway", "east", "--timetable", str(day), "--out", str(tmp_path / "g.pdf"), *options])
    assert ended.value.code == 2
    assert complaint in " ".join(capsys.readouterr().err.replace("│", " ").split())
    assert list(tmp_path.iterdir()) == [day]


def test_the_editor_opens_a_file_without_saving_it(day, tmp_path):
    picture, database = tmp_path / "editor.png", tmp_path / "plans.db"
    options = "--database", database, "--plan", "spare1", "--screenshot", picture, "--size", "1366x768"
    done = meetpass("editor", "--timetable", day, *options, **NO_DISPLAY)
    assert (done.returncode, done.stderr) == (0, "")
    assert QImage(picture).size().toTuple() == (1366, 768)
    with PlanStore(database) as store:
        assert store.versions("spare1") == []
