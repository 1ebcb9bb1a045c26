import csv
import shutil
import subprocess
from contextlib import closing

import pytest
from msgspec.structs import replace
from typer import BadParameter
from typer.testing import CliRunner

from ars.day.outputs import write_day
from ars.statistics.database import StoredDays
from ars.statistics.folder import RECORD_FILE, write_record
from ctc.base.problems import BadInput
from tests.kit.command import meetpass
from tests.kit.injected import Score, recorded, small_day, written_days
from tests.kit.shared import EAST, SHARED, WEEKDAY, audit, needs_shared
from ui.cli.display import qt_obstacle
from ui.cli.inputs import read_inputs
from ui.cli.main import application

NO_DISPLAY = {"DISPLAY": None, "WAYLAND_DISPLAY": None, "QT_QPA_PLATFORM": None}


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def with_qt():
    if obstacle := qt_obstacle(offscreen=True):
        pytest.skip(obstacle)


@needs_shared
def test_on_a_real_day_the_injected_delays_are_found_and_punctuality_agrees_with_the_audit(tmp_path):
    delays, out = SHARED / "delays" / "east-20260701-1.csv", tmp_path
    inputs, score = read_inputs(EAST, WEEKDAY, delays), Score()
    day, record = recorded(inputs.layout, inputs.trains, inputs.incidents)
    write_day(day, out)
    write_record(out, record)
    assert not meetpass("report", out, "--table", "days", "--out", tmp_path / "days.csv").returncode
    [ours], theirs = rows(tmp_path / "days.csv"), audit(out, delays=delays)
    assert (ours["Day"], int(ours["Arrivals"])) == ("2026-07-01", theirs["arrivals"])
    assert float(ours["Within 1 min"]) == pytest.approx(theirs["within_60_s"], abs=0.01)
    assert float(ours["Within 5 min"]) == pytest.approx(theirs["within_300_s"], abs=0.01)

    score.add(day, record, inputs.incidents)
    assert score.found >= max(10, 9 * len(score.missed))
    assert score.false_s <= 0.05 * score.primary_s
    assert score.unbalanced == 0


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler is not installed")
def test_a_pdf_is_written_from_a_database_with_no_display(tmp_path, with_qt):
    with closing(StoredDays(tmp_path / "centre.db", create=True)) as centre:
        for date in ("2026-07-01", "2026-07-02"):
            centre.save(date, replace(small_day(), date=date))
    done = meetpass("report", tmp_path / "centre.db", "--out", pdf := tmp_path / "new" / "day.PDF", **NO_DISPLAY)
    assert (done.returncode, done.stderr) == (0, "")
    first_page = subprocess.run(["pdftotext", "-l", "1", pdf, "-"], capture_output=True, encoding="utf-8", check=True)
    for words in ("Punctuality and delays", "cost 2 other trains", "Costliest incidents", "Time lost, by cause"):
        assert words in first_page.stdout


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler is not installed")
def test_the_figures_in_a_chinese_pdf_can_be_copied(tmp_path, with_qt):
    [day] = written_days(tmp_path, 1)
    done = meetpass("report", day, "--language", "zh_TW", "--out", pdf := tmp_path / "a.pdf", **NO_DISPLAY)
    assert not done.returncode
    text = subprocess.run(["pdftotext", "-l", "1", pdf, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    assert "2026-07-01" in text


def test_days_and_filters_are_chosen_and_a_damaged_day_is_left_out_aloud(tmp_path):
    *_, broken = written_days(tmp_path, 4)
    (broken / RECORD_FILE).write_bytes((broken / RECORD_FILE).read_bytes()[:99])
    options = "--from", "2026/07/02", "--class", "express", "--within", "10", "--table", "days", "--language", "zh_TW"
    done = meetpass("report", tmp_path, *options, "--out", tmp_path / "days.csv", **NO_DISPLAY)
    assert "cut short after 99 bytes" in done.stderr
    found = [(row["日期"], row["到站次數"], row["10 分內準點率"]) for row in rows(tmp_path / "days.csv")]
    assert found == [("2026-07-02", "2", "1.0000"), ("2026-07-03", "2", "1.0000")]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("day1 --out r.docx", "must end in .pdf"),
        ("day1 --out r.html --table stops", "written as .xlsx or .csv"),
        ("day1 --out day1/timing.json.gz/r.csv", "a folder is needed"),
        ("nowhere --out r.csv", "no such folder or database"),
        ("empty --out r.csv", "there is no timing.json.gz here"),
        ("letter.txt --out r.csv", "not a meetpass database"),
        ("day1 letter.txt --out r.csv", "or else one database"),
        ("day1 --out r.csv --from July", "is not a date"),
        ("day1 --out r.csv --from 2026-08-01", "the source has 2026-07-01"),
        ("day1 --out r.csv --class Expres", "did you mean Express?"),
        ("day1 --out r.csv --within nan", "from 0 to 1440 minutes"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(tmp_path, monkeypatch, arguments, cause):
    written_days(tmp_path, 1)
    (tmp_path / "empty").mkdir()
    (tmp_path / "letter.txt").write_text("Dear supervisor")
    before = sorted(tmp_path.rglob("*"))
    monkeypatch.chdir(tmp_path)
    done = CliRunner().invoke(application(), ["report", *arguments.split()], standalone_mode=False)
    assert isinstance(done.exception, BadInput | BadParameter)
    assert cause in str(done.exception)
    assert sorted(tmp_path.rglob("*")) == before


def test_the_supervisors_window_is_photographed_with_no_display(tmp_path, with_qt):
    [folder] = written_days(tmp_path, 1)
    done = meetpass("supervisor", folder, "--screenshot", tmp_path / "window.png", **NO_DISPLAY)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "window.png").stat().st_size > 20_000
