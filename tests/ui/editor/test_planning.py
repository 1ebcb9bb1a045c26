from datetime import date, timedelta

from PySide6.QtCore import QDate, Qt
from PySide6.QtTest import QTest

from ars.day.assembly import SimulatedDay
from ars.day.outputs import summary
from ars.studies.checking.check import check_plan
from ars.studies.meets import work_out
from ctc.base.text import say
from tests.kit.railways import seconds
from timetable import edits
from timetable.conflicts import Kind
from timetable.document import Patterns, Plan, trains_of
from timetable.timing import Timing
from ui.editor import commands, draft
from ui.editor.pages.exchange import Intake
from ui.toolkit.shortcuts import ShortcutSheet
from ui.toolkit.wording import set_language


def on_first_section(train):
    return (train.visits[0].departure_s + train.visits[1].arrival_s) // 2


def test_a_timetable_built_from_patterns_is_saved_assigned_to_tomorrow_and_run_by_the_ars(planner):
    window, patterns = planner.window, planner.window.patterns
    planner.do("patterns")
    patterns.chooser.choose("express")
    for row in (1, 2):
        patterns.stops.sheet.setData(planner.cell(patterns.stops, row, "Stop"), 0, Qt.ItemDataRole.CheckStateRole)
    planner.type_in(patterns.stops, 3, "Dwell (seconds)", "120")
    planner.do("graph")
    express = planner.new_train(101, "A", "D", "8:00", "express")
    assert [(v.place, v.departure_s - v.arrival_s) for v in express.visits[1:-1] if v.stops] == [("C", 120)]
    planner.do("repeat", 120, 2, 2)
    local = planner.new_train(102, "D", "A", "0900")
    assert planner.numbers == ["101", "102", "103", "105"]
    assert planner.draft.conflicts == []
    sound = planner.draft.plan

    planner.view.show_times(seconds("7:30"), seconds("10:00"))
    planner.drag(on_first_section(local), 20, -3600)
    assert planner.train(102).start_s == seconds("8:00")
    assert Kind.MEET in {conflict.kind for conflict in planner.draft.conflicts}
    assert list(planner.view.scene.mark_boxes(planner.view.frame))
    assert "Opposing trains" in planner.column(window.conflicts.grid, "Kind")

    planner.do("undo")
    assert planner.draft.plan is sound
    assert planner.view.scene.marks == ()
    planner.do("save")
    planner.do("assign", None)

    tomorrow = planner.store.load((date.today() + timedelta(days=1)).isoformat())
    assert (tomorrow.number, tomorrow.plan) == (1, sound)
    day = SimulatedDay(planner.draft.layout, trains_of(tomorrow.plan, planner.draft.railway))
    day.run()
    assert summary(day)["finished"] == 4
    assert summary(day)["weighted_lateness_s"] < 10


def test_dragging_a_stop_lengthens_the_dwell_and_moves_only_what_follows(busy):
    before = busy.train(101)
    busy.click(on_first_section(before), 4)
    assert busy.draft.chosen == (before.id,)
    busy.drag(before.visits[1].departure_s, 8, 300)
    after = busy.train(101)
    assert after.visits[1].arrival_s == before.visits[1].arrival_s
    assert after.visits[1].departure_s == before.visits[1].departure_s + 300
    assert after.finish_s == before.finish_s + 300


def test_a_dwell_cannot_be_dragged_to_less_than_nothing(busy):
    busy.choose(101)
    busy.drag(busy.train(101).visits[1].departure_s, 8, -900)
    assert busy.train(101).visits[1].departure_s == busy.train(101).visits[1].arrival_s


def test_dragging_over_a_train_that_is_not_chosen_only_moves_the_paper(busy):
    plan, start_s = busy.draft.plan, busy.view.frame.start_s
    busy.drag(on_first_section(busy.train(101)), 4, 600)
    assert busy.draft.plan is plan
    assert abs(busy.view.frame.start_s - (start_s - 600)) < 30


def test_escape_abandons_a_drag(busy):
    plan = busy.draft.plan
    busy.drag(on_first_section(busy.train(102)), 20, 600, let_go=False)
    assert busy.view.proposals[0].visits[0].departure_s == seconds("9:10")
    QTest.keyClick(busy.view, Qt.Key.Key_Escape)
    QTest.mouseRelease(busy.view.viewport(), Qt.MouseButton.LeftButton)
    assert (busy.draft.plan, busy.view.proposals) == (plan, ())


def test_trains_chosen_together_move_together(busy):
    busy.click(on_first_section(busy.train(101)), 4, Qt.KeyboardModifier.ControlModifier)
    assert len(busy.window.trains.grid.chosen) == 2
    busy.drag(on_first_section(busy.train(101)), 4, 600)
    assert [busy.train(number).start_s for number in (101, 102)] == [seconds("8:10"), seconds("9:10")]


def test_a_conflicts_fix_is_shown_first_and_then_cures_it(busy):
    busy.do("move", -57)
    conflict = busy.draft.conflicts[0]
    busy.do("next_conflict")
    assert set(busy.draft.chosen) == set(conflict.trains)
    assert len(busy.view.proposals) == 1
    busy.do("apply_fix")
    assert conflict not in busy.draft.conflicts
    assert busy.view.proposals == ()


def test_a_large_plan_is_checked_in_batches_and_is_never_called_clear_meanwhile(busy, monkeypatch):
    monkeypatch.setattr(draft, "TRAINS_AT_ONCE", 2)
    busy.draft.put(say("repeat"), edits.repeat(busy.draft.plan, busy.train(102).id, 120, 9, 2))
    assert "Checking" in busy.window.conflicts.summary.text()
    busy.wait()
    busy.draft.put(say("move"), edits.move(busy.draft.plan, [busy.train(101).id], 3600))
    assert "so far" in busy.window.conflicts.summary.text() and busy.draft.conflicts
    busy.wait()
    assert busy.draft.conflicts == check_plan(busy.draft.plan, busy.draft.layout) != []
    assert len(busy.view.scene.marks) == busy.window.conflicts.grid.sheet.rowCount() == len(busy.draft.conflicts)


def test_a_path_is_found_for_an_extra_train_without_moving_the_others(busy, monkeypatch):
    monkeypatch.setattr(commands, "FEW_TRAINS", 0)
    others = busy.draft.plan.trains
    busy.new_train(104, "D", "A", "8:03")
    assert busy.draft.conflicts
    busy.do("find_path")
    assert busy.draft.conflicts == []
    assert busy.draft.plan.trains[:2] == others
    assert "104 has a path" in busy.remark
    assert " min later than before" in busy.remark


def test_a_train_that_cannot_be_made_keeps_its_form_open_with_the_reason(planner):
    planner.do("new_train", "101", "local", "A", "D", "Nowhere", "8:00")
    assert "no place 'Nowhere'" in planner.form.complaint.text()
    planner.fill(None, None, None, None, "B", "8:61")
    assert "8:61" in planner.form.complaint.text()
    assert planner.numbers == []


def test_every_change_to_trains_is_undone_and_redone_in_order(busy):
    plans = [busy.draft.plan]
    for numbers, *command in (
        ([101], "duplicate", 180),
        ([103], "later"),
        ([101], "shorten", "0", "3"),
        ([101, 102], "delete_trains"),
    ):
        busy.choose(*numbers)
        busy.do(*command)
        assert busy.draft.plan != plans[-1]
        plans.append(busy.draft.plan)
    for plan in reversed(plans[:-1]):
        busy.do("undo")
        assert busy.draft.plan is plan
    for plan in plans[1:]:
        busy.do("redo")
        assert busy.draft.plan is plan
    assert [(train.number, train.start_s) for train in busy.draft.plan.trains] == [("103", seconds("11:00:30"))]


def test_two_trains_are_merged_end_to_end(busy):
    busy.choose(102, 101)
    busy.do("join")
    assert busy.numbers == ["101"]
    assert "".join(busy.train(101).way) == "ABhCDChBA"


def test_a_trial_runs_while_the_window_lives_and_goes_stale_with_the_next_edit(busy):
    trial = busy.window.trial
    trial.seeds.setValue(2)
    trial.start.trigger()
    assert busy.window.jobs.isVisible()
    busy.wait()
    assert busy.column(trial.days, "Delays") == ["None", "Day 1", "Day 2"]
    assert busy.column(trial.days, "Within 1 min")[0] == "100.0%"
    busy.do("later")
    assert "has changed" in trial.summary.text()


def test_a_stopped_trial_shows_no_results(busy):
    busy.window.trial.start.trigger()
    busy.do("stop_job")
    assert (busy.window.trial.trial, busy.remark) == (None, "Stopped")


def test_the_whole_window_turns_to_chinese(busy):
    set_language("zh_TW")
    assert busy.window.tabs.tabText(0) == "運行圖"
    assert busy.window.trains.sheet.headerData(0, Qt.Orientation.Horizontal) == "車次"


def test_a_planner_gives_trains_their_days_and_sees_each_kind_of_day(busy):
    grid, days = busy.window.trains.grid, busy.window.day_chooser
    assert not busy.type_in(grid, 0, "Runs on", "Mon-Fri") and "give it a period" in busy.remark
    busy.do("set_period", QDate(2026, 7, 1), QDate(2026, 7, 31))
    assert busy.type_in(grid, 0, "Runs on", "mon-fri")
    assert [str(text) for _, text in days.options] == ["Mon–Fri (trains: 2)", "Sat, Sun (trains: 1)"]
    days.setCurrentIndex(1)
    days.activated.emit(1)
    assert [trace.number for trace in busy.view.scene.traces] == ["102"]
    busy.choose(102)
    busy.do("split_days", "Sun")
    busy.do("move", 10)
    assert busy.column(grid, "Runs on") == ["Mon–Fri", "Mon–Sat", "Sun"] and not busy.draft.conflicts
    busy.do("save_as", "period1")
    assert [train.start_s for train in busy.store.load("2026-07-05").plan.trains] == [seconds("9:10")]


def test_paths_are_found_for_several_trains_in_one_step(busy):
    busy.new_train(104, "D", "A", "8:03")
    busy.new_train(106, "D", "A", "8:04")
    busy.choose(104, 106)
    busy.do("find_path")
    assert busy.draft.conflicts == [] and "2 trains have paths" in busy.remark


def test_the_graph_has_most_of_the_window_and_can_show_published_times_alone(busy):
    window, paper = busy.window, busy.view.viewport()
    assert paper.width() * paper.height() > window.width() * window.height() / 2
    busy.draft.put(say("move trains"), work_out(busy.draft.plan, busy.draft.layout))
    booked = [visit.arrival_s for visit in busy.train(101).visits]
    assert [visit.arrival_s for visit in busy.view.scene.traces[0].visits] != booked
    busy.do("published_times")
    assert [visit.arrival_s for visit in busy.view.scene.traces[0].visits] == booked


def test_an_import_says_that_it_is_loading_and_brings_its_patterns(planner):
    express = Timing(planner.draft.railway, Patterns(stops={"express": {"C": 90}})).generate(
        "1", "express", "A", "D", 0
    )
    planner.window.exchange.take(edits.add(Plan(), [express]), "", Intake.REPLACE)
    assert "Loading" in planner.window.conflicts.summary.text() and not planner.window.welcome.isVisible()
    planner.wait()
    assert "No conflicts" in planner.window.conflicts.summary.text()
    assert [visit.stops for visit in planner.new_train(3, "A", "D", "9:00", "express").visits[1:4]] == [0, 0, 1]


def test_help_lists_the_keys_of_the_menus(planner):
    planner.do("keys")
    rows = planner.window.findChild(ShortcutSheet).model()
    assert "F7" in [rows.index(row, 0).data() for row in range(rows.rowCount())]


def test_resolving_all_shows_its_changes_first_and_is_one_step_to_undo(busy):
    busy.new_train(104, "D", "A", "8:03")
    before = busy.draft.plan
    busy.do("resolve_all")
    assert busy.draft.plan is before and busy.view.proposals
    busy.fill()
    assert busy.draft.conflicts == [] and not busy.view.proposals
    busy.do("undo")
    assert busy.draft.plan is before and busy.draft.conflicts


def test_the_graph_shows_blocking_times_when_asked(busy):
    assert not any(trace.stairs for trace in busy.view.scene.traces)
    busy.do("stairs")
    busy.view.grab()
    assert all(len(trace.stairs) > 10 for trace in busy.view.scene.traces)


def test_a_possession_that_a_planner_books_is_drawn_makes_a_conflict_and_is_saved(planner):
    planner.new_train(101, "A", "D", "8:00", "express")
    planner.do("possessions")
    planner.do("book_possession", "A-B:L1", "7:30", "8:30", "Tamping")
    assert planner.column(planner.window.possessions.grid, "Reason") == ["Tamping"]
    assert [conflict.kind for conflict in planner.draft.conflicts] == [Kind.POSSESSION]
    assert [mark.warning for mark in planner.view.scene.marks] == [True, False]
    planner.do("save")
    assert planner.store.load(planner.draft.slot).plan.possessions == planner.draft.plan.possessions
    planner.window.possessions.grid.selectRow(0)
    planner.do("cancel_possession")
    assert planner.draft.conflicts == []
