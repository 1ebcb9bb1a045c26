import csv
import json
import sys

import pytest

from tests.kit.command import meetpass
from tests.kit.field_process import Rig
from tests.kit.tables import write, write_railway
from ui.cli.main import main


@pytest.fixture
def run(tmp_path, capsys):
    railway = write_railway(tmp_path / "railway")

    def field(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main(["field", *map(str, arguments), "--railway", str(railway)])
        return stopped.value.code, "".join(capsys.readouterr())

    return field


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_a_starting_file_is_sound_and_gives_each_protocol_its_table(run, tmp_path):
    file = tmp_path / "field.toml"
    assert run("init", "--ocs", "0920", "--out", file)[0] == 0
    assert "4 links to 3 places" in run("check", "--field", file)[1]
    run("elements", "--field", file, "--out", tmp_path / "elements.csv")
    run("objects", "--field", file, "--out", tmp_path / "objects.csv")
    firsts = [row["place"] for row in rows(tmp_path / "elements.csv") if row["element_id"] == "1"]
    assert firsts == ["0900", "7360"]
    assert {row["unit"] for row in rows(tmp_path / "objects.csv")} == {"unit-0920"}


def test_a_field_file_is_not_overwritten(run, tmp_path):
    status, said = run("init", "--out", write(tmp_path / "field.toml", "mine"))
    assert (status, (tmp_path / "field.toml").read_text()) == (2, "mine")
    assert "exists already" in said


def test_a_fast_clock_needs_a_depot_link_to_carry_it(run, tmp_path):
    text = 'format = "meetpass-field"\nversion = 1\n[[krsa]]\nplace = "0900"\naddress = "pty:a"'
    status, said = run("--field", write(tmp_path / "field.toml", text), "--speed", 10)
    assert status == 1
    assert "need a [depot] link" in said


@pytest.mark.parametrize("bus", ["krsa", "ocs"])
def test_a_simulated_day_through_the_wire_leaves_a_capture_that_decodes(tmp_path, capsys, bus):
    rig, capture = Rig(tmp_path, bus), tmp_path / "day.capture"
    day = "--railway", rig.railway, "--timetable", rig.timetable, "--out", tmp_path / "out"
    for arguments in (("simulate", *day, "--bus", bus, "--capture", capture), ("decode", bus, capture)):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stopped:
            main(list(map(str, arguments)))
        assert stopped.value.code == 0
    assert {json.loads(line)["to"] for line in capsys.readouterr().out.splitlines()} == {"centre", "field"}
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert (summary["finished"], summary["within_60_s"]) == (2, 1.0)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminals")
def test_the_console_opens_on_a_field_in_another_process(tmp_path):
    with Rig(tmp_path, "mixed", 1) as rig:
        done = meetpass(
            *("console", "--railway", rig.railway, "--timetable", rig.timetable, "--field", rig.field_file),
            *("--capture", tmp_path / "capture", "--screenshot", tmp_path / "console.png"),
        )
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "console.png").stat().st_size > 10_000
    assert '"protocol":"krsa","link":"A","to":"centre"' in (tmp_path / "capture").read_text()
