import wave

from ctc.layout.load import load_layout
from ctc.model.alarms import Severity
from ctc.model.scenario import Trouble
from tests.kit.console import rows_of, the_train
from ui.cli.shipped import DEMO_RAILWAY
from ui.console.panel.targets import Kind, Target
from ui.console.sound import write_tune
from ui.toolkit.wording import set_language


def test_a_repeating_alarm_is_one_row_with_a_count_and_sounds_each_time(seat):
    for _ in range(3):
        seat.mend()
        seat.keys("F8")
        seat.cause(Trouble.POINTS, "C:P11")
    (row,) = rows_of(seat.table("alarms"))
    assert (row[0], row[2], row[4]) == ("■ Urgent", "New", "×3")
    assert seat.sounds == [Severity.URGENT] * 3


def test_an_alarm_stays_listed_until_it_is_both_over_and_acknowledged(seat):
    seat.cause(Trouble.STATION, "A")
    seat.cause(Trouble.POINTS, "C:P11")
    alarms = seat.table("alarms")
    assert [row[0] for row in rows_of(alarms)] == ["■ Urgent", "▲ Warning"]
    assert "New alarms: 2" in seat.window.alarm_summary.text()
    seat.click_row(alarms, "Warning")
    seat.press("acknowledge")
    seat.mend()
    assert [row[2] for row in rows_of(alarms)] == ["New, now over"]
    seat.press("acknowledge_all")
    assert rows_of(alarms) == []
    assert "No new alarms" in seat.window.alarm_summary.text()
    assert len(rows_of(seat.table("signalling"))) == 2


def test_an_urgent_alarm_sounds_again_until_it_is_acknowledged_unless_muted(seat):
    reminder = seat.window.annunciator.reminder
    seat.cause(Trouble.POINTS, "C:P11")
    assert reminder.isActive()
    reminder.timeout.emit()
    seat.keys("Ctrl+F8")
    reminder.timeout.emit()
    assert seat.sounds == [Severity.URGENT] * 2
    assert "muted" in seat.window.alarm_summary.text()
    seat.keys("F8")
    assert not reminder.isActive()


def test_a_desk_sounds_only_for_the_places_that_it_answers_for(seat):
    desk = seat.window.desk
    desk.places = frozenset("AB")
    seat.cause(Trouble.POINTS, "C:P11")
    assert seat.sounds == []
    desk.places = frozenset("C")
    desk.places_changed.emit()
    assert seat.sounds == [Severity.URGENT]


def test_each_severity_has_a_tune_of_its_own(tmp_path):
    lengths = set()
    for severity in Severity:
        write_tune(tmp_path / "tune.wav", severity)
        with wave.open(str(tmp_path / "tune.wav")) as tune:
            lengths.add(tune.getnframes())
    assert len(lengths) == len(Severity)


def test_a_double_click_on_an_alarm_goes_to_its_place(seat):
    seat.find("A")
    seat.keys("F3")
    seat.cause(Trouble.POINTS, "C:P11")
    seat.click_row(seat.table("alarms"), "Points 11", twice=True)
    assert (seat.panel.scope.place, seat.panel.cursor_target.id) == ("C", "C:P11")


def test_the_positions_screen_says_where_each_train_is_and_why_it_waits(seat):
    seat.find(101)
    seat.keys("Ctrl+T, H")
    seat.fill("B", "")
    seat.run(until="8:10")
    positions = seat.screen("positions")
    row = rows_of(positions.table)[0]
    assert (row[0], row[2], row[3][:7], row[6]) == ("101", "A → D", "B track", "Held")
    assert row[5].startswith("+")
    assert "until the dispatcher releases it" in row[7]
    seat.pick(positions.filter, "due")
    assert [row[3] for row in rows_of(positions.table)] == ["08:40 from A", "09:10 from D"]


def test_a_train_in_a_list_has_the_same_commands_as_on_the_panel(sit):
    seat = sit("8:03")
    seat.click_row(seat.table("trains"), "102", menu=True)
    seat.choose("Automatic control of the train")
    assert not seat.state.trains["102"].automatic


def test_opening_a_list_keeps_the_selection_and_its_rows_are_worked_with_keys(sit):
    seat = sit("8:03")
    seat.find(102)
    seat.screen("positions")
    assert seat.window.desk.selection.target == the_train(102)
    seat.keys("Down", "Ctrl+T, A")
    assert [seat.state.trains[number].automatic for number in ("101", "102")] == [False, True]


def test_the_cursor_goes_to_what_is_chosen_in_a_list(sit):
    seat = sit("8:07")
    seat.click(the_train(102))
    seat.click_row(seat.table("trains"), "101")
    assert seat.panel.cursor_target == the_train(101)


def test_a_train_that_runs_in_under_the_cursor_does_not_take_the_selection(sit):
    seat = sit("8:07")
    window = Target(Kind.WINDOW, seat.window_of("C:T1"))
    seat.window.desk.selection.select(window)
    seat.run(until="8:11:30")
    assert seat.panel.cursor_target == the_train(101)
    assert seat.window.desk.selection.target == window


def test_a_delay_threshold_decides_when_a_late_train_raises_an_alarm(seat):
    thresholds = seat.table("thresholds")
    seat.click_row(thresholds, "Express", twice=True)
    seat.fill("0")
    assert "from 1 to 120" in seat.window.form.problem.text()
    seat.window.form.inputs[0].setFocus()
    seat.fill("60")
    assert rows_of(thresholds)[0] == ["1", "60", "Express"]
    seat.cause(Trouble.DELAY, "103", value=900)
    seat.cause(Trouble.DELAY, "104", value=900)
    seat.finish()
    assert {alarm.subject for alarm in seat.state.alarms.values() if alarm.kind == "delay"} == {"104"}


def test_classes_are_named_in_the_desks_language(sit):
    seat = sit(plan=load_layout(DEMO_RAILWAY), trains=())
    set_language("zh_TW")
    assert rows_of(seat.table("thresholds"))[1][2] == "莒光"
