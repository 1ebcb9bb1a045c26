"""Stored and following routes: their checks, their place in the plan, and rings of waiting trains."""

from dataclasses import replace
from pathlib import Path

import pytest

from ars.day.assembly import SimulatedDay
from ars.desk import commands as c
from ctc.base.refusal import Reason
from ctc.layout.elements import Anemometer
from ctc.layout.generate.network import generate
from ctc.model.alarms import AlarmKind
from ctc.model.messages import IndicationKind, State
from ctc.model.scenario import Trouble
from tests.kit import days
from tests.kit.bad_days import left_over
from tests.kit.days import Day, fault, local
from tests.kit.railways import seconds
from ui.cli.inputs import read_inputs
from ui.cli.shipped import DEMO_RAILWAY, DEMO_SCENARIO, DEMO_TIMETABLE

THREE = "A:2 -5- B:2 -5- C:2"
DOWN, UP = local(1, "A 8:00", "B 8:05 8:06", "C 8:11"), local(2, "C 8:00", "B 8:05 8:06", "A 8:11")
ROUTE = "B:1R-T2"


@pytest.fixture(params=[Trouble.WIND, Trouble.POWER])
def hazard(request, monkeypatch):
    """Gives the incident that makes B track 2 unfit between two times."""

    def with_anemometer(tables):
        return replace(generate(tables), anemometers={"B:W1": Anemometer("B:W1", "W1", "B", "B:2T")})

    monkeypatch.setattr(days, "generate", with_anemometer)
    sections = Day(THREE).layout.catenary.values()
    target = "B:W1" if request.param is Trouble.WIND else next(s.id for s in sections if "B:2T" in s.circuits)
    return lambda start, end: fault(request.param, target, start, end, 30)


def is_set(day, route=ROUTE):
    return day.traffic.picture.state(IndicationKind.ROUTE, route) is not State.FREE


def test_storing_a_route_into_wind_or_dead_catenary_needs_the_same_confirmation_as_setting_it(hazard):
    day = Day(THREE, hazard("7:00", "9:00")).until("7:10")
    warning = day.command(c.SetRoutes((ROUTE,)), c.NOBODY)
    assert warning.outcome is c.Outcome.CONFIRM and day.command(c.StoreRoute(ROUTE), c.NOBODY) == warning
    assert not day.traffic.stored and not is_set(day.until("7:11"))
    assert is_set(day.do(c.StoreRoute(ROUTE, confirmed=True)))


def test_a_stored_route_waits_for_a_hazard_that_came_after_it_was_stored(hazard):
    day = Day(THREE, fault("block", "B:T2", "7:00", "7:20"), hazard("7:10", "7:30")).until("7:05")
    assert not is_set(day.do(c.StoreRoute(ROUTE)).until("7:29"))
    assert is_set(day.until("7:31"))


def test_a_following_route_is_not_set_again_into_a_hazard_and_the_train_says_why(hazard):
    day = Day(THREE, DOWN, local(3, "A 8:30", "B 8:35 8:36", "C 8:41"), hazard("8:20", "9:00")).until("7:50")
    day.do(c.SetRoutes((ROUTE,))).do(c.Follow("B:1R", True)).until("8:55")
    assert day.at(1, "B").track == 2 and day.at(3, "B") is None and not is_set(day)
    assert "25 m/s" in day.waiting(3) or "is dead" in day.waiting(3)
    assert day.until("9:10").at(3, "B").track == 2


def test_follow_is_confirmed_when_it_is_switched_on_in_a_hazard(hazard):
    day = Day(THREE, hazard("7:05", "9:00")).until("7:00").do(c.SetRoutes((ROUTE,))).until("7:10")
    assert day.command(c.Follow("B:1R", True), c.NOBODY).outcome is c.Outcome.CONFIRM


def test_a_stored_route_waits_for_a_failed_signal_as_a_set_one_is_refused():
    day = Day(THREE, fault("signal", "B:1R", "7:00", "7:30")).until("7:10")
    assert day.refusal(c.SetRoutes((ROUTE,))).reason is Reason.EQUIPMENT_FAILED
    assert not is_set(day.do(c.StoreRoute(ROUTE)).until("7:29")) and is_set(day.until("7:31"))


@pytest.mark.parametrize("track", [1, 2])
@pytest.mark.parametrize("policy", ["fixed", "rules"])
def test_the_ars_leaves_a_stored_routes_track_to_the_train_that_it_is_for(track, policy):
    day = Day(
        THREE, DOWN, local(2, "C 8:03", "B 8:08 8:09", "A 8:14"), fault("signal", "B:1R", "8:01", "8:15"), policy=policy
    ).until("8:01:10")
    day.do(c.StoreRoute(f"B:1R-T{track}")).finish()
    assert day.at(1, "B").track == track and not day.alarms("route_given_up")


def test_a_stored_route_into_the_track_of_the_train_that_waits_for_it_gives_way_with_an_alarm():
    day = Day(THREE, DOWN, UP, fault("signal", "B:1R", "8:01", "8:15")).until("8:10")
    day.do(c.StoreRoute(f"B:1R-T{day.at(2, 'B').track}")).finish()
    (alarm,) = day.alarms("route_given_up")
    assert "is given up for 1" in str(alarm.text) and not alarm.acknowledged


def test_a_following_route_that_would_lock_the_line_is_ended_with_an_alarm():
    day = Day(THREE, local(9, "A 7:30", "C 7:40"), DOWN, UP).until("7:20")
    day.do(c.SetRoutes((ROUTE,))).do(c.Follow("B:1R", True)).until("7:45")
    day.simulator.inject(fault("signal", "B:1R", "7:45", "8:15"), day.now_s)
    starter = day.do(c.SetRoutes(("B:1L-T2",))).until("7:59:50").traffic.workings["1"].tracked.signal
    day.do(c.SetRoutes((day.layout.routes_from[starter][0].id,), confirmed=True)).finish()
    assert "follow control" in str(day.alarms("route_given_up")[0].text)
    assert day.traffic.picture.state(IndicationKind.FOLLOW, "B:1R") is State.OFF


def test_trains_that_a_confirmed_route_leaves_in_a_ring_raise_an_alarm_whose_way_out_works():
    day = Day("A:2 -5- B:1 -5- C:2", DOWN, local(2, "C 8:12", "A 8:30")).until("7:50")
    day.do(c.HoldTrain("1", "B")).do(c.HoldTrain("2", "C")).until("8:15")
    (route,) = (r.id for r in day.layout.routes_from[day.traffic.workings["2"].tracked.signal])
    assert day.refusal(c.SetRoutes((route,))).reason is Reason.DEADLOCK
    day.do(c.SetRoutes((route,), confirmed=True))
    assert "cancel route" in str(day.alarms("deadlock")[-1].text)
    alarms = day.do(c.ReleaseTrain("1")).until("8:25").alarms("deadlock")
    assert all(alarm.active for alarm in alarms)
    assert "turn 1 short at B" in str(alarms[-1].text)
    day.do(c.TurnShort("1", "B")).finish()
    assert not any(alarm.active for alarm in day.alarms("deadlock"))


@pytest.mark.parametrize("pause", ["17:22:05", "17:25", "17:30"])
def test_the_manuals_tutorial_ends_with_every_train_at_its_destination(pause):
    inputs = read_inputs(Path(DEMO_RAILWAY), DEMO_TIMETABLE, None, DEMO_SCENARIO)
    trains = [
        train for train in inputs.trains if train.finish_s > seconds("17:00") and train.start_s < seconds("18:00")
    ]
    day = SimulatedDay(inputs.layout, trains, inputs.incidents)
    day.run_until(seconds(pause))
    (alarm,) = (alarm for alarm in day.centre.traffic.alarms.all if alarm.kind is AlarmKind.POINTS)
    assert day.command(c.Acknowledge(alarm.id), c.NOBODY) == c.ACCEPTED
    route = f"{alarm.place}:1R-T1"
    assert "have failed" in str(day.command(c.SetRoutes((route,)), c.NOBODY).refusal.text)
    assert day.command(c.StoreRoute(route), c.NOBODY) == c.ACCEPTED
    day.run()
    assert not left_over(day) and not day.centre.traffic.stored
    (track,) = (m.track for m in day.simulator.movements() if (m.train, m.station) == ("4005", alarm.place))
    assert track == 1 or any(each.kind is AlarmKind.ROUTE_GIVEN_UP for each in day.centre.traffic.alarms.all)
