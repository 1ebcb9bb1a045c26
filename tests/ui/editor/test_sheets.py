from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.kit.railways import seconds
from timetable.conflicts import Kind


def test_a_time_typed_in_the_time_sheet_shows_in_the_list_the_station_sheet_and_the_graph(busy):
    window, before = busy.window, busy.train(101)
    busy.choose(101)
    window.station.chooser.choose("B")
    grid = window.times.grid
    grid.setCurrentIndex(busy.cell(grid, 1, "Departs"))
    QTest.keyClick(grid, Qt.Key.Key_Return)
    QTest.keyClicks(grid.focusWidget(), "0815")
    QTest.keyClick(grid.focusWidget(), Qt.Key.Key_Return)
    QApplication.processEvents()
    later_s = seconds("8:15") - before.visits[1].departure_s
    assert busy.column(window.station.grid, "Departs")[0] == "08:15"
    assert seconds(busy.column(window.trains.grid, "Arrives")[0]) == before.finish_s + later_s
    assert seconds("8:15") in busy.view.scene.of([before.id])[0].times_s


def test_a_train_given_an_earlier_start_moves_up_the_list_and_stays_chosen(busy):
    grid = busy.window.trains.grid
    grid.setCurrentIndex(busy.cell(grid, 1, "Departs"))
    QTest.keyClick(grid, Qt.Key.Key_F2)
    QTest.keyClicks(grid.focusWidget(), "6:00\r")
    QApplication.processEvents()
    assert busy.column(grid, "Train") == ["102", "101"]
    assert grid.chosen == [busy.train(102)]


def test_later_times_stay_when_they_are_told_not_to_follow(busy):
    before = busy.train(102)
    busy.window.times.sheet.ripple = False
    busy.type_in(busy.window.times.grid, 0, "Departs", "８：５８")
    assert (busy.train(102).start_s, busy.train(102).finish_s) == (seconds("8:58"), before.finish_s)


def test_ten_past_midnight_typed_for_a_late_train_is_the_next_day(planner):
    planner.new_train(101, "A", "D", "23:50")
    planner.type_in(planner.window.times.grid, 1, "Departs", "0:10")
    assert planner.train(101).visits[1].departure_s == seconds("24:10")


def test_a_block_from_a_spreadsheet_is_pasted_as_one_step(busy):
    before = busy.draft.plan
    busy.paste(busy.window.times.grid, 1, "Arrives", "9:10\t9:12\t2\r\n0920\t09:20:30\t\r\n")
    visits = busy.train(102).visits
    assert [(v.arrival_s, v.departure_s) for v in visits[1:3]] == [
        (seconds("9:10"), seconds("9:12")),
        (seconds("9:20"), seconds("9:20:30")),
    ]
    assert (visits[1].track, visits[1].pinned) == (2, True)
    busy.do("undo")
    assert busy.draft.plan is before


def test_a_paste_with_one_bad_cell_changes_nothing_and_names_the_row(busy):
    before = busy.draft.plan
    busy.paste(busy.window.times.grid, 1, "Arrives", "9:10\t9:12\nsoon\t9:21\n")
    assert busy.draft.plan is before
    assert "Row 3, Arrives" in busy.remark
    busy.paste(busy.window.times.grid, 4, "Arrives", "9:40\n9:50\n")
    assert busy.draft.plan is before
    assert "does not fit" in busy.remark


def test_a_track_that_the_station_lacks_is_refused(busy):
    assert not busy.type_in(busy.window.times.grid, 1, "Trk", "3")
    assert "from 1 to 2" in busy.remark


def test_a_number_used_twice_is_a_conflict_and_copies_never_become_formulas(busy):
    grid = busy.window.trains.grid
    busy.type_in(grid, 1, "Train", "101")
    assert [conflict.kind for conflict in busy.draft.conflicts] == [Kind.NUMBER]
    busy.type_in(grid, 1, "Train", "=1+1")
    grid.setFocus()
    busy.do("copy")
    assert QApplication.clipboard().text().splitlines()[1].startswith("'=1+1\tlocal\tD\t")


def test_trains_are_copied_into_another_plan_and_get_a_free_number_in_their_own(busy):
    original = busy.train(102)
    busy.view.setFocus()
    busy.do("copy")
    busy.do("paste")
    assert busy.numbers == ["101", "102", "104"]
    busy.window.filing.open("spare2")
    busy.do("paste")
    assert busy.train(102).visits == original.visits


def test_the_list_is_narrowed_by_number_and_keeps_its_choice_when_sorted(busy):
    trains = busy.window.trains
    trains.grid.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    assert busy.column(trains.grid, "Train") == ["102", "101"]
    assert trains.grid.chosen == [busy.train(102)]
    QTest.keyClicks(trains.search, "101\r")
    assert busy.column(trains.grid, "Train") == ["101"]
    assert busy.draft.trains == [busy.train(101)]


def test_a_running_time_in_the_patterns_goes_into_retimed_trains_and_can_be_given_back(busy):
    page, before = busy.window.patterns, busy.train(101)
    busy.do("patterns")
    page.chooser.choose("local")
    usual = busy.column(page.running, "At speed (s)")[0]
    busy.type_in(page.running, 0, "At speed (s)", str(int(usual) + 600))
    busy.choose(101)
    busy.do("retime")
    assert busy.train(101).finish_s == before.finish_s + 600
    busy.type_in(page.running, 0, "At speed (s)", "")
    assert busy.column(page.running, "At speed (s)")[0] == usual
    busy.do("times_from_day")
    assert int(busy.column(page.running, "At speed (s)")[0]) > int(usual) + 500


def test_priority_routes_and_classes_are_edited_in_the_plan(busy):
    page = busy.window.patterns
    busy.do("patterns")
    busy.do("add_class", "long", "Long train", "local")
    busy.type_in(page.priorities, 1, "Tracks to use, best first", "2, 1")
    assert [(p.place, p.class_code, p.tracks) for p in busy.draft.plan.patterns.priorities] == [("B", "long", (2, 1))]
    last = page.classes.sheet.rowCount() - 1
    assert not busy.type_in(page.classes, last, "Length (m)", "-5")
    busy.type_in(page.classes, last, "Length (m)", "900")
    busy.type_in(busy.window.trains.grid, 0, "Class", "Long train")
    assert Kind.NO_WAY in {conflict.kind for conflict in busy.draft.conflicts}
    page.classes.choose(["long"])
    busy.do("remove_class")
    assert "101 is of that class" in busy.remark
