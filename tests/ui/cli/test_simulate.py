import json

import pytest

from ars.day.assembly import SimulatedDay
from ctc.base.text import say
from ctc.simulator.equipment.safety import UnsafeEvent
from tests.kit.command import meetpass
from tests.kit.tables import SECTIONS, STATIONS, entry, write, write_railway, write_timetable
from ui.cli.headless import FILES
from ui.cli.main import main


@pytest.fixture
def arguments(tmp_path):
    trains = entry("1", "0900 08:00:00", "7360 08:15:00"), entry("2", "7390 09:00:00", "0910 09:10:00")
    return [
        *("simulate", "--railway", write_railway(tmp_path / "railway")),
        *("--timetable", write_timetable(tmp_path / "day.json", *trains)),
        *("--out", tmp_path / "out"),
    ]


def test_a_day_writes_its_records_and_a_delay_shows_in_them(tmp_path, arguments):
    done = meetpass(*arguments, "--delays", write(tmp_path / "delays.csv", "train,station,seconds\n1,0900,600\n"))
    assert (done.returncode, done.stderr) == (0, "")
    assert "2 of 2 finished" in done.stdout
    assert {path.name for path in (tmp_path / "out").iterdir()} == set(FILES)
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert (summary["policy"], summary["within_60_s"]) == ("rules", 0.5)


def test_codes_that_lost_their_zeros_in_every_table_get_them_back_from_the_timetable(tmp_path, arguments):
    stations = STATIONS.replace("\n09", "\n9")
    write_railway(tmp_path / "railway", stations=stations, sections=SECTIONS.replace("09", "9"))
    assert meetpass(*arguments).returncode == 0
    assert (tmp_path / "out" / "movements.csv").read_text().splitlines()[1].startswith("1,0900,")


def test_bad_input_writes_nothing(tmp_path, arguments):
    done = meetpass(*arguments, "--delays", tmp_path / "absent.csv")
    assert (done.returncode, done.stdout) == (2, "")
    assert "absent.csv: there is no such file" in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_train_that_never_finishes_fails_the_run(tmp_path, arguments):
    done = meetpass(*arguments, "--scenario", write(tmp_path / "s.csv", "trouble,target,from\nstall,1,08:08\n"))
    assert done.returncode == 1
    assert "did not finish" in done.stderr
    assert (tmp_path / "out" / "journal.mpj").exists()


def test_an_unsafe_event_fails_the_run_loudly(tmp_path, arguments, monkeypatch, capsys):
    def collide(*_):
        raise UnsafeEvent(3600, say("two trains collided"))

    monkeypatch.setattr(SimulatedDay, "run", collide)
    with pytest.raises(SystemExit) as stopped:
        main(list(map(str, arguments)))
    assert stopped.value.code == 1
    assert "UNSAFE EVENT" in (said := capsys.readouterr().err)
    assert "01:00:00 two trains collided" in said
    assert not (tmp_path / "out").exists()
