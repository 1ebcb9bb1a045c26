# ruff: noqa: F401, F811
import gzip
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from msgspec.structs import replace

from ars.statistics import record as stored
from ars.statistics.database import PART, StoredDays
from ars.statistics.folder import NOTES_FILE, RECORD_FILE, Folders, write_record
from ars.statistics.source import MOST_NOTE_LETTERS, Code, Note
from ctc.base.problems import BadInput
from tests.kit.databases import database_url
from tests.kit.injected import small_day, written_days
from tests.kit.shared import ROOT

FIRST = Note("late_start/1/A", Code.CREW, "司機員遲到\n'); DROP TABLE delay_notes; --", "Lin", "2026-07-01T09:00:00")
CORRECTED = replace(FIRST, code=Code.ROLLING_STOCK, text="Door fault")


def test_a_database_keeps_the_latest_record_of_each_day_and_every_note(database_url):
    with closing(StoredDays(database_url, create=True)) as centre:
        centre.save("2026-07-02", replace(small_day(), date="2026-07-02"))
        centre.save("2026-07-01", replace(small_day(), trains=()))
        for note in (FIRST, CORRECTED):
            centre.add_note(centre.days()[0], note)
        centre.save("2026-07-01", small_day())
    with closing(StoredDays(database_url)) as source:
        first, second = source.days()
        assert (first.name, second.name) == ("2026-07-01", "2026-07-02")
        assert source.record(first) == small_day()
        assert (source.notes(first), source.notes(second)) == ([FIRST, CORRECTED], [])


def test_a_database_from_a_newer_version_is_refused_untouched(tmp_path):
    StoredDays(path := tmp_path / "centre.db", create=True).close()
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute(f"UPDATE {PART.version_table} SET version_num = '9999'")
    before = path.read_bytes()
    with pytest.raises(BadInput, match="newer meetpass"):
        StoredDays(path)
    assert path.read_bytes() == before


def test_notes_in_a_folder_outlive_a_torn_line_and_do_not_pass_to_another_run(tmp_path):
    [folder] = written_days(tmp_path, 1)
    source = Folders([folder])
    [day] = source.days()
    source.add_note(day, FIRST)
    with (folder / NOTES_FILE).open("ab") as file:
        file.write('{"format_version":1,"note":"司'.encode()[:-1])
    source.add_note(day, CORRECTED)
    assert (again := Folders([folder])).notes(day) == [FIRST, CORRECTED]
    assert [problem.row for problem in again.problems] == [2]
    write_record(folder, replace(small_day(), until_s=1))
    assert Folders([folder]).notes(day) == []


def test_notes_saved_again_by_a_windows_editor_still_open(tmp_path):
    source = Folders(written_days(tmp_path, 1))
    source.add_note(day := source.days()[0], FIRST)
    path = next(tmp_path.glob(f"*/{NOTES_FILE}"))
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert source.notes(day) == [FIRST]


def test_newer_notes_are_not_added_to_and_an_endless_note_is_refused(tmp_path):
    [folder] = written_days(tmp_path, 1)
    source = Folders([folder])
    with pytest.raises(BadInput, match="at most 2,000"):
        source.add_note(source.days()[0], replace(FIRST, text="x" * (MOST_NOTE_LETTERS + 1)))
    (folder / NOTES_FILE).write_text(newer := '{"format_version":2}\n')
    with pytest.raises(BadInput, match="row 1: a newer meetpass"):
        source.add_note(source.days()[0], FIRST)
    assert (folder / NOTES_FILE).read_text() == newer


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data[:200], "cut short after 200 bytes"),
        (lambda data: b"", "cut short after 0 bytes"),
        (lambda data: data[:-6] + bytes(6), "damaged"),
        (lambda data: b"train,station\n", "damaged"),
        (lambda data: gzip.compress(b'{"format_version": 3, "trains": 7}'), "a newer meetpass"),
        (lambda data: gzip.compress(b'{"format_version": 1}'), "damaged"),
        (lambda data: stored.pack(replace(small_day(), incidents=())), "refers to something that is not in it"),
        (lambda data: gzip.compress(bytes(200_001)), "larger than the limit"),
    ],
)
def test_a_damaged_day_is_named_and_the_whole_ones_are_still_read(tmp_path, monkeypatch, damage, cause):
    monkeypatch.setattr(stored, "MOST_BYTES", 200_000)
    whole, broken = written_days(tmp_path, 2)
    (broken / RECORD_FILE).write_bytes(damage((broken / RECORD_FILE).read_bytes()))
    source = Folders([whole, broken])
    assert [day.name for day in source.days()] == ["2026-07-01"]
    [problem] = source.problems
    assert problem.file == str(broken / RECORD_FILE)
    assert cause in problem.cause
    with pytest.raises(BadInput, match=cause):
        Folders([broken])


def test_two_runs_of_one_date_go_by_their_folders(tmp_path):
    for folder in written_days(tmp_path, 2):
        write_record(folder, small_day())
    assert [day.name for day in Folders([tmp_path]).days()] == ["2026-07-01 day1", "2026-07-01 day2"]


def test_recording_does_not_load_pandas():
    code = "import sys, ars.statistics.timekeeper, ars.statistics.folder; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0
