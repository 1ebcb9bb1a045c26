import json
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path

from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from tests.kit.railways import layout
from tests.kit.shared import ROOT
from timetable.document import Plan
from timetable.store import PlanStore
from ui.charts.train_graph.traces import Kind
from ui.editor.grid import Grid
from ui.editor.pages import exchange
from ui.editor.pages.exchange import Intake
from ui.graph.forms import Buttons

Answer = QMessageBox.StandardButton
ROWS = "train,class,station,arrival,departure\n7,local,A,,12:00\n7,local,{},12:20,\n"

# An editor that makes a train, goes on until that has been kept, and then stops in the middle of saving it.
CRASH = """
import sys, sqlalchemy as sa
from pathlib import Path
from PySide6.QtCore import QEventLoop
from tests.ui.editor.conftest import LINE, EditorWindow, PlanStore, application
from ctc.base.text import say
from timetable import edits
app, folder = application(), Path(sys.argv[1])
window = EditorWindow(LINE, PlanStore(folder / "plans.db"), recovery=folder / "recovery")
window.begin("spare3")
draft = window.draft
draft.edit(say("add"), lambda plan: edits.add(plan, [draft.timing.generate("77", "local", "A", "D", 30_000)]))
while not list(folder.glob("recovery/*.json")):
    app.processEvents(QEventLoop.WaitForMoreEvents)
sa.event.listen(sa.Engine, "commit", lambda _: (print("written", flush=True), sys.stdin.read()))
window.filing.save()
"""


def numbers(store, slot):
    return sorted(train.number for train in store.load(slot).plan.trains)


def test_an_editor_killed_in_the_middle_of_a_save_loses_neither_a_version_nor_the_unsaved_work(open_editor, tmp_path):
    with PlanStore(tmp_path / "plans.db") as store:
        saved = store.save("spare3", Plan("Before"), 0)
    command = [sys.executable, "-c", CRASH, tmp_path]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as editor:
        assert editor.stdout.readline() == "written\n"
        editor.kill()
    planner = open_editor(recovery=tmp_path / "recovery")
    assert (planner.store.versions("spare3"), planner.store.load("spare3").plan) == ([saved], Plan("Before"))
    assert (planner.draft.slot, planner.numbers, planner.draft.unsaved) == ("spare3", ["77"], True)
    assert "recovered" in planner.remark
    assert open_editor(recovery=tmp_path / "recovery").numbers == [], "a living editor's work is its own"
    planner.do("save")
    assert numbers(planner.store, "spare3") == ["77"]
    assert list(tmp_path.glob("recovery/*.json")) == []


def test_work_that_the_last_release_kept_is_recovered(open_editor, tmp_path):
    plan = {"format_version": 1, "plan": {"name": "Kept", "trains": [], "patterns": {}}}
    database = str(Path(open_editor().store.name).resolve())
    kept = {"format_version": 1, "database": database, "slot": "spare3", "version": 0, "plan": plan}
    (tmp_path / "kept.json").write_text(json.dumps(kept))
    assert open_editor(recovery=tmp_path).draft.plan == Plan("Kept")


def test_a_damaged_recovery_file_does_not_stop_the_editor(open_editor, tmp_path):
    (tmp_path / "broken.json").write_text('{"format_version": 1, "sl')
    assert not open_editor(recovery=tmp_path).draft.unsaved


def test_closing_with_unsaved_work_asks_first(busy, answers):
    answers.append(Answer.Cancel)
    assert not busy.window.close()
    answers.append(Answer.Save)
    assert busy.window.close()
    assert numbers(busy.store, "spare1") == ["101", "102"]


def test_a_save_over_someone_elses_asks_and_keeps_both(busy, answers):
    busy.store.save("spare1", Plan("Theirs"), 0, "someone")
    answers.append(Answer.Cancel)
    busy.do("save")
    assert busy.draft.unsaved
    answers.append(Answer.Save)
    busy.do("save")
    assert [version.trains for version in busy.store.versions("spare1")] == [2, 0]


def test_a_plan_with_unsaved_changes_is_not_assigned(busy):
    busy.do("assign", None)
    assert "Save it first" in busy.form.complaint.text()


def test_a_plan_for_another_railway_is_not_opened(busy, open_editor, tmp_path):
    busy.do("save")
    other = open_editor(layout("X:2 -5- Y:2"), recovery=tmp_path / "recovery")
    assert other.numbers == []
    assert not other.window.filing.open("spare1")
    assert "no such section" in other.remark


def test_whole_plans_are_copied_merged_moved_and_deleted_and_each_can_be_undone(busy):
    store, page = busy.store, busy.window.plans
    busy.do("save")
    busy.do("delete_trains")
    busy.new_train(201, "A", "C", "12:00")
    busy.do("save_as", "monday", "Summer", "first try")
    busy.do("plans")
    busy.do("copy_plan", "spare1", "spare2")
    busy.do("merge_plan", "monday", "spare2")
    assert numbers(store, "spare2") == ["101", "102", "201"]
    busy.do("move_plan", "spare2", "friday")
    assert (numbers(store, "spare2"), numbers(store, "friday")) == ([], ["101", "102", "201"])
    page.slots.choose(["monday"])
    busy.do("clear_plan")
    assert busy.numbers == []
    for _ in range(3):
        busy.do("undo")
    assert busy.numbers == ["101", "201"]
    assert (numbers(store, "spare2"), numbers(store, "friday")) == (["101", "102"], [])


def test_two_versions_are_compared_and_the_older_is_brought_back(busy):
    page = busy.window.plans
    busy.do("save")
    busy.do("move", 10)
    busy.do("save")
    busy.do("plans")
    page.versions.selectAll()
    busy.do("compare")
    grid = busy.form.findChild(Grid)
    assert (busy.column(grid, "Train"), busy.column(grid, "Change")) == (["102"], ["Changed"])
    busy.fill(None, None, True)
    assert [trace.number for trace in busy.view.scene.traces if trace.kind is Kind.FORMER] == ["102"]
    busy.do("plans")
    page.versions.selectRow(1)
    busy.do("restore")
    assert (busy.draft.version, busy.draft.plan) == (3, busy.store.load("spare1", 1).plan)


def test_a_holiday_runs_another_plan(planner):
    tomorrow = date.today() + timedelta(days=1)
    planner.do("plans")
    planner.do("add_holiday", tomorrow, "spare4", "Festival")
    assert planner.column(planner.window.plans.slots, "Name")[18] == "Follows Spare 4"
    planner.do("undo")
    assert planner.store.calendar() == []


def test_an_import_with_a_bad_row_shows_the_row_and_takes_nothing(busy, tmp_path):
    (file := tmp_path / "day.csv").write_text(ROWS.format("C") + "8,local,A,,noon\n8,local,B,13:00,\n")
    busy.window.exchange.import_file(file)
    busy.wait()
    grid = busy.form.findChild(Grid)
    assert busy.column(grid, "Row")[0] == "4"
    assert "noon" in busy.column(grid, "What was found")[0]
    assert not busy.form.buttons.button(Buttons.Ok).isEnabled()


def test_whole_trains_are_pasted_from_a_spreadsheet(busy):
    QApplication.clipboard().setText(ROWS.format("C").replace(",", "\t"))
    busy.view.setFocus()
    busy.do("paste")
    busy.fill()
    assert busy.numbers == ["101", "102", "7"]
    busy.do("undo")
    assert busy.numbers == ["101", "102"]


def test_trains_on_their_way_in_do_not_land_in_a_plan_that_was_opened_meanwhile(busy):
    busy.window.exchange.take(busy.draft.plan, "", Intake.REPLACE)
    busy.window.filing.open("spare2")
    busy.wait()
    assert busy.numbers == []


def test_an_exported_plan_is_imported_again(busy, tmp_path, monkeypatch):
    def stops():
        trains = sorted(busy.draft.plan.trains, key=lambda train: train.number)
        return [(t.number, v.place, v.arrival_s, v.departure_s) for t in trains for v in t.visits if v.stops]

    before, file = stops(), tmp_path / "plan.xlsx"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(file), ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(file)], ""))
    monkeypatch.setattr(exchange, "FEW_TRAINS", 0)
    busy.do("export", "printed.xlsx")
    busy.do("move", 10)
    busy.do("import")
    busy.fill()
    assert stops() == before
