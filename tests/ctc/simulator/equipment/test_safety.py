"""Each accident is staged by breaking the interlocking, the equipment or the driver."""

import pytest

from ctc.interlocking import proving, release, setting
from ctc.layout.elements import Lie
from ctc.model.messages import Control, IndicationKind, State
from ctc.simulator.equipment.safety import UnsafeEvent
from ctc.simulator.trains.driver import Driver
from tests.kit.field import THROUGH, single_line, started
from tests.kit.railways import train

NEAR_HOME_S = 280


def other(*stops):
    return [train(single_line().railway, 2, *stops)]


def test_a_collision_is_detected(monkeypatch):
    monkeypatch.setattr(setting, "ADMITTING_A_TRAIN", ())
    with pytest.raises(UnsafeEvent, match="00:00:10 2 ran into 1 on track circuit 1T at A"):
        started(others=other(("A", 100), ("B", 400))).admit("2", "A:T1")


def test_opposing_trains_on_one_line_are_detected(monkeypatch):
    monkeypatch.setattr(setting, "SETTING_A_ROUTE", ())
    field = started(routes=THROUGH[:1], others=other(("B", 100), ("A", 400))).admit("2", "B:T1", forward=False)
    with pytest.raises(UnsafeEvent, match="2 and 1 oppose each other on the A–B line"):
        field.run(130).set("B:11L-A1").run(400)


def test_a_driver_who_ignores_a_signal_is_detected(monkeypatch):
    field = started().run(200)
    monkeypatch.setattr(Driver, "think", lambda driver: None)
    with pytest.raises(UnsafeEvent, match="1 passed signal 1R at B at stop"):
        field.cancel("B:1R-T1").run(400)


def test_a_route_released_in_front_of_a_committed_train_is_detected(monkeypatch):
    monkeypatch.setattr(release, "CANCELLATION", ())
    with pytest.raises(UnsafeEvent, match="1 passed signal 1R at B after its route was released"):
        started().run(NEAR_HOME_S).cancel("B:1R-T1").run(400)


@pytest.mark.parametrize(("thrown_s", "words"), [(NEAR_HOME_S, "while they were moving"), (200, "which lay wrongly")])
def test_a_train_that_runs_onto_points_that_are_not_set_for_it_is_detected(monkeypatch, thrown_s, words):
    monkeypatch.setattr(setting, "MOVING_POINTS", ())
    monkeypatch.setattr(proving, "CONTROLLED_SIGNAL", (proving.route_is_locked,))
    with pytest.raises(UnsafeEvent, match=f"1 ran onto points 11 at B,? {words}"):
        started().run(thrown_s).send(Control(IndicationKind.POINTS, "B:P11", State.REVERSE)).run(400)


def test_points_that_move_under_a_train_are_detected():
    field = started().run(NEAR_HOME_S + 6)
    with pytest.raises(UnsafeEvent, match="points 11 at B moved under 1"):
        field.simulator.lineside.drive("B:P11", Lie.REVERSE)


@pytest.mark.parametrize(
    ("routes", "words"),
    [(THROUGH, "ran through the buffer stop on track circuit 1T at C"), (THROUGH[:3], "passed signal 1R at C at stop")],
)
def test_a_driver_who_overruns_his_authority_is_detected(monkeypatch, routes, words):
    look_ahead = Driver._look_ahead
    monkeypatch.setattr(Driver, "_look_ahead", lambda *arguments: (look_ahead(*arguments)[0] + 200, False))
    with pytest.raises(UnsafeEvent, match=words):
        started(routes=routes).run(1000)
