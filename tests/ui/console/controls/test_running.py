import pytest

from ctc.model.scenario import Trouble
from tests.kit.console import LINE, rows_of, the_train
from tests.kit.railways import seconds
from ui.console.controls.forms import Mistake, time_of_day_s


def command(seat, train, keys, *values):
    seat.find(train)
    seat.keys(keys)
    if values:
        seat.fill(*values)


def overtaken(seat, train, keys, until, *values):
    """The form is opened in good time, but the train has moved on before it is sent."""
    seat.find(train)
    seat.keys(keys)
    seat.run(until=until)
    seat.fill(*values)
    return seat.refused


def test_a_manual_train_gets_no_route_until_it_is_handed_back(seat):
    command(seat, 103, "Ctrl+T, A")
    seat.run(until="8:50")
    seat.menu(the_train(103), "Automatic control of the train")
    assert seat.finish()["103", "A"].departure_s >= seconds("8:50")
    seat.keys("Ctrl+T, A")
    assert "no longer running" in seat.refused


def test_a_held_train_leaves_when_it_is_released(seat):
    command(seat, 101, "Ctrl+T, R")
    assert "is not held" in seat.refused
    command(seat, 101, "Ctrl+T, H", "C", "")
    seat.run(until="8:25")
    seat.menu(the_train(101), "Release hold")
    assert seconds("8:25") <= seat.finish()["101", "C"].departure_s < seconds("8:26")


def test_a_train_is_held_until_a_time_that_is_still_to_come(seat):
    command(seat, 101, "Ctrl+T, H", "C", "7:00")
    assert "within the next 24 hours" in seat.refused
    seat.keys("Esc")
    command(seat, 101, "Ctrl+T, H", "C", "0820")
    assert seconds("8:19") <= seat.finish()["101", "C"].departure_s < seconds("8:21")


def test_a_train_changes_track_until_its_route_is_set(seat):
    command(seat, 101, "Ctrl+T, T", "B:T3")
    assert overtaken(seat, 103, "Ctrl+T, T", "8:41", "B:T3")
    made = seat.finish()
    assert made["101", "B"].track == 3
    assert made["103", "B"].track != 3


def test_a_meet_moves_to_another_station(seat):
    command(seat, 101, "Ctrl+T, M", "102", "C")
    made = seat.finish()
    assert made["102", "C"].departure_s >= made["101", "C"].arrival_s - 60


def test_a_meet_cannot_move_to_where_one_train_has_been(sit):
    seat = sit("8:03")
    command(seat, 101, "Ctrl+T, M", "102", "C")
    assert "C is not ahead of 102" in seat.refused


def test_stops_are_added_and_skipped_ahead_of_the_train(seat):
    command(seat, 103, "Ctrl+T, S", "C", "120")
    command(seat, 101, "Ctrl+T, K", "C")
    assert "not ahead" in overtaken(seat, 102, "Ctrl+T, K", "8:03", "C")
    seat.keys("Esc")
    assert "not ahead" in overtaken(seat, 103, "Ctrl+T, S", "8:46", "B")
    made = seat.finish()
    assert made["103", "C"].departure_s - made["103", "C"].arrival_s >= 60
    assert made["101", "C"].departure_s == made["101", "C"].arrival_s


def test_a_train_turns_short_but_not_at_its_origin(seat):
    command(seat, 101, "Ctrl+T, E", "C")
    assert "not ahead" in overtaken(seat, 102, "Ctrl+T, E", "8:03", "C")
    made = seat.finish()
    assert ("101", "C") in made
    assert ("101", "D") not in made


def test_a_cancelled_train_does_not_run(seat):
    command(seat, 103, "Ctrl+T, C", None)
    command(seat, 103, "Ctrl+T, C", None)
    assert "no longer running" in seat.refused
    assert ("103", "A") not in seat.finish()


def test_an_extra_train_runs_once_it_is_put_on_automatic(seat):
    seat.keys("Ctrl+T, X")
    seat.fill("101", "a, b，d", "10:00", "local")
    assert "already a train 101" in seat.refused
    seat.keys("Esc", "Ctrl+T, X")
    seat.fill("900", "a, Atlantis", "10:00")
    assert "No station is called “Atlantis”" in seat.window.form.problem.text()
    seat.keys("Esc", "Ctrl+T, X")
    seat.fill("９００", "a, b，d", "10:00", "local")
    assert not seat.state.trains["900"].automatic
    command(seat, 900, "Ctrl+T, A")
    made = seat.finish()
    assert made["900", "A"].departure_s == pytest.approx(seconds("10:00"), abs=30)
    assert made["900", "B"].departure_s > made["900", "B"].arrival_s


def test_a_train_stays_on_its_track_to_form_its_next_working(seat):
    command(seat, 103, "Ctrl+T, W", "104")
    command(seat, 101, "Ctrl+T, W", "104")
    assert "already has its stock" in seat.refused
    seat.run(until="9:00")
    assert len(seat.day.simulator.whereabouts()) == 1
    made = seat.finish()
    assert made["104", "D"].track == made["103", "D"].track


def test_a_number_is_deleted_and_put_back_but_never_on_an_empty_track(sit):
    seat = sit("8:05:40")
    window = seat.state.trains["101"].window
    seat.menu(the_train(101), "Delete number")
    assert seat.state.trains_in(window) == []
    seat.menu("D:T1", "Insert number")
    seat.fill("101")
    assert "no train without a number" in seat.refused
    seat.keys("Esc")
    seat.menu(LINE.windows[window].segment, "Insert number")
    seat.fill("101")
    assert seat.state.trains["101"].window == window
    assert ("101", "D") in seat.finish()


def test_a_number_is_changed_but_not_to_one_in_use(sit):
    seat = sit("8:05:40")
    window = seat.state.trains["101"].window
    seat.menu(the_train(101), "Change number")
    seat.fill("102")
    assert "already on the panel" in seat.refused
    seat.keys("Esc", "Ctrl+U, C")
    seat.fill("777")
    assert [train.number for train in seat.state.trains_in(window)] == ["777"]
    command(seat, 103, "Ctrl+U, D")
    assert "not on the panel" in seat.refused


def test_two_numbers_are_swapped_if_both_are_on_the_panel(sit):
    seat = sit("8:05:40")
    before = [seat.state.trains[number].window for number in ("101", "102")]
    seat.menu(the_train(101), "Swap numbers")
    seat.fill("102")
    assert [seat.state.trains[number].window for number in ("102", "101")] == before
    command(seat, 103, "Ctrl+U, S", "101")
    assert "not on the panel" in seat.refused


def test_a_number_moves_only_to_an_occupied_window(sit):
    seat = sit("8:05:40")
    seat.cause(Trouble.TRACK_CIRCUIT, "D:2T")
    command(seat, 101, "Ctrl+U, M", seat.window_of("D:T1"))
    assert "no train without a number" in seat.refused
    seat.keys("Esc")
    command(seat, 101, "Ctrl+U, M", seat.window_of("D:T2"))
    assert seat.state.trains["101"].window == seat.window_of("D:T2")


def test_the_train_panel_shows_plan_actual_forecast_meets_and_why_it_waits(seat, qtbot):
    command(seat, 101, "Ctrl+T, H", "B", "8:15")
    seat.run(until="8:10")
    panel = seat.screen("train")
    qtbot.waitUntil(lambda: panel.waiting.isVisible() and "~08:05" not in str(rows_of(panel.calls)))
    calls = {cells[0]: cells for cells in rows_of(panel.calls)}
    assert calls["B"][2] == "08:05 08:06"
    assert calls["B"][3].startswith("08:0")
    assert calls["B"][3].endswith("~08:15")
    assert calls["B"][4] == "102"
    assert "held" in panel.waiting.text().lower()
    assert "101 is held at B until 08:15" in panel.decisions.item(panel.decisions.count() - 1).text()
    assert [row[2] for row in rows_of(seat.table("decisions")) if "101 is held at B" in row[4]] == ["Dispatcher"]


def test_a_time_late_in_the_evening_can_mean_after_midnight():
    assert time_of_day_s("00:10", seconds("23:50")) == seconds("24:10")
    assert time_of_day_s("２０：００", seconds("7:00")) == seconds("20:00")
    for wrong in ("8", "8:60", "noon", "99:00"):
        with pytest.raises(Mistake):
            time_of_day_s(wrong, 0)
