import csv
import os
import signal
import subprocess
import sys
from multiprocessing import active_children
from xml.etree import ElementTree

import pytest

from ars.studies import comparing
from ars.studies.comparing import Case, FailedDay, Score, estimate, pairing, score, scores, student_t
from ctc.model.scenario import Incident, Trouble
from tests.kit.command import meetpass
from tests.kit.server import write_inputs
from tests.kit.shared import ROOT
from tests.kit.tables import write
from ui.cli.inputs import read_inputs
from ui.cli.main import main

TWO = ("--policy", "rules", "--policy", "fixed")


@pytest.fixture
def given(tmp_path):
    railway, timetable = write_inputs(tmp_path)
    return "--railway", railway, "--timetable", timetable


def rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(("freedom", "bound"), [(1, 12.706), (2, 4.303), (3, 3.182), (4, 2.776), (29, 2.045)])
def test_the_interval_is_students(freedom, bound):
    assert student_t(freedom) == pytest.approx(bound, abs=0.001)


def test_pairing_finds_a_small_steady_gain_among_very_different_days():
    days = {"a": (10, 9), "b": (100, 98), "c": (400, 398.5), "d": (50, 48.5)}
    found = [Score(day, p, s, 1, 1, 0, 0) for day, pair in days.items() for p, s in zip("xy", pair, strict=True)]
    paired = pairing(found, "y", "x")
    assert paired.difference_s == pytest.approx((-1.5, 0.65), abs=0.01)
    assert (paired.better, paired.worse, paired.share) == (4, 0, pytest.approx(-6 / 560))
    assert estimate([3.0]).margin is None


def test_policies_are_compared_on_files_and_seeds(given, tmp_path):
    late = write(tmp_path / "=late.csv", "train,station,seconds\n2,D,900\n")
    done = meetpass("compare", *given, *TWO, "--delays", late, "--seeds", "4-5", "--out", tmp_path / "out")
    assert done.returncode == 0 and "6 of 6" in done.stderr
    runs = rows(tmp_path / "out" / "runs.csv")
    assert [(run["day"], run["policy"]) for run in runs[:3]] == [
        *(("'=late.csv", "fixed"), ("'=late.csv", "rules"), ("seed 4", "fixed"))
    ]
    late_s = [float(run["weighted_lateness_s"]) for run in runs]
    assert late_s[1] < late_s[0]
    (difference,) = rows(tmp_path / "out" / "differences.csv")
    mean_s = (sum(late_s[1::2]) - sum(late_s[::2])) / 3
    assert float(difference["difference_s"]) == pytest.approx(mean_s, abs=0.01)
    assert "rules - fixed" in done.stdout and "may be chance" in done.stdout
    assert f"{mean_s:+.1f} ± " in "".join(ElementTree.parse(tmp_path / "out" / "comparison.svg").getroot().itertext())


@pytest.mark.parametrize(
    ("option", "cause"),
    [(("--seeds", "0"), "--seeds"), (("--seeds", "9-2"), "--seeds"), (("--delays", "absent.csv"), "absent.csv")],
)
def test_bad_input_is_refused_before_any_day_runs(given, capsys, option, cause):
    with pytest.raises(SystemExit) as stopped:
        main(["compare", *map(str, given), *option])
    assert stopped.value.code == 2 and cause in capsys.readouterr().err


def test_a_day_that_does_not_finish_fails_the_comparison_and_ends_the_others(given):
    inputs = read_inputs(given[1], given[3])
    stuck = Case("stuck", (Incident(Trouble.DELAY, "1", value=10**6, place="A"),))
    with pytest.raises(FailedDay, match="stuck, policy rules: Unfinished"):
        list(scores(inputs.layout, inputs.trains, [Case("calm", ()), stuck], ["rules"], 2))
    assert not active_children()


def test_an_unsafe_day_is_named_and_nothing_is_written(given, tmp_path, capsys, monkeypatch):
    def collide(*_):
        raise AssertionError("two trains on one track")

    monkeypatch.setattr(comparing.SimulatedDay, "run", collide)
    monkeypatch.setattr(comparing, "scores", lambda *day: (score(*day[:2], case, "rules") for case in day[2]))
    with pytest.raises(SystemExit) as stopped:
        main(["compare", *map(str, given), "--out", str(tmp_path / "out")])
    assert stopped.value.code == 1 and not (tmp_path / "out").exists()
    assert "seed 1, policy rules: AssertionError: two trains" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="it sends Ctrl+C to a process group")
def test_ctrl_c_stops_every_process_and_writes_nothing(given, tmp_path):
    command = [sys.executable, "-m", "ui.cli", "compare", *given, *TWO, "--seeds", "1000", "--out", tmp_path / "out"]
    with subprocess.Popen(
        command,
        cwd=ROOT,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job would ignore it.
    ) as process:
        while "1 of 2000" not in (line := process.stderr.readline()):
            assert line
        os.killpg(process.pid, signal.SIGINT)
        said = process.stderr.read()  # It ends only when the workers, which share the pipe, have gone too.
    assert process.returncode == 130 and "Stopped after" in said and "Traceback" not in said
    assert not (tmp_path / "out").exists()
