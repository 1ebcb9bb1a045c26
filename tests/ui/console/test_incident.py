from ctc.model.messages import IndicationKind, State
from ctc.model.scenario import Trouble
from tests.kit.console import TRAINS, rows_of, the_train


def test_points_fail_at_a_meet_and_the_dispatcher_sees_every_train_through(sit):
    seat = sit("7:56")
    instructor = seat.screen("instructor")
    seat.click("B:P11")
    seat.pick(instructor.trouble, Trouble.POINTS)
    seat.press("inject")
    seat.run()
    assert seat.field(IndicationKind.POINTS, "B:P11") is State.FAILED

    alarms = seat.screen("alarms").table
    assert rows_of(alarms)[0][2:] == ["New", "B", "", "Points 11 at B have failed"]
    assert seat.sounds
    seat.keys("F7", "F8")
    assert seat.panel.cursor_target.id == "B:P11"
    assert rows_of(alarms)[0][2] == "Acknowledged"

    seat.menu("B:T1", "Block track or line")
    seat.fill("Technicians at points 11")
    seat.menu("B:1R", "Automatic control of the signal")
    seat.run(until="8:10")
    assert seat.field(IndicationKind.BLOCK, "B:T1") is State.ON
    seat.click("B:1R", "B:T3", "B:T3")
    assert "points 11 at B have failed" in seat.refused
    seat.keys("Esc")

    seat.find(102)
    seat.keys("Ctrl+T, H")
    seat.fill("B", "")
    seat.screen("instructor")
    seat.click_row(instructor.incidents, "Points failure")
    seat.press("repair")
    seat.run()
    seat.menu(the_train(101), "Automatic control of the train")
    free = next(track for track in ("B:T3", "B:T2") if not seat.state.trains_in(seat.window_of(track)))
    seat.click("B:1R", free, free)
    assert "Accepted" in seat.said
    seat.run(until="8:14")
    assert seat.state.trains["101"].window == seat.window_of(free)

    seat.menu(the_train(101), "Automatic control of the train")
    seat.menu(the_train(102), "Release hold")
    seat.menu("B:1R", "Automatic control of the signal")
    seat.menu("B:T1", "Lift block")
    seat.press("confirm")
    made = seat.finish()
    assert f"B:T{made['101', 'B'].track}" == free
    assert all((train.number, train.calls[-1].place) in made for train in TRAINS)
    assert made["103", "D"].arrival_s <= TRAINS[2].finish_s + 60
    assert seat.field(IndicationKind.BLOCK, "B:T1") is State.OFF
    assert "Every train has finished" in seat.window.clock.note.text()
