"""The cases that break other dispatching programs."""

import pytest

from ars.desk import commands as c
from ctc.model.messages import IndicationKind, State
from tests.kit.bad_days import LONG
from tests.kit.days import Day, delay, express, fault, local, of_class
from tests.kit.railways import seconds, train_class, triangle

pytestmark = pytest.mark.parametrize("policy", ["fixed", "rules"])


@pytest.mark.parametrize("late", [0, 1, 2, 3, 4])
def test_two_trains_each_way_meet_at_a_two_track_station(policy, late):
    down = [local(n, f"A 8:0{n}", f"B 8:0{n + 5} 8:0{n + 6}", f"C 8:{n + 11}") for n in (1, 3)]
    up = [local(n, f"C 8:0{n - 1}", f"B 8:0{n + 4} 8:0{n + 5}", f"A 8:{n + 10}") for n in (2, 4)]
    delays = [delay(late, "AC"[1 - late % 2], 4)] if late else []
    day = Day("A:3 -5- B:2 -5- C:3", *down, *up, *delays, policy=policy).finish()
    assert day.simulator.finished_count == 4
    assert any(day.together(one, other) == ["B"] for one in (1, 3) for other in (2, 4))


def test_a_train_that_is_longer_than_the_loop_runs_through_while_the_other_waits(policy):
    trains = of_class(LONG, 1, "g 8:01", "j 8:08"), local(2, "j 8:00", "g 8:09")
    day = Day("g -4- B:2 -4- j", *trains, classes=[LONG], policy=policy).finish()
    assert day.at(1, "B").arrival_s == day.at(1, "B").departure_s
    assert day.at(2, "B").arrival_s < day.at(1, "B").arrival_s < day.at(2, "B").departure_s


def test_two_trains_that_are_both_longer_than_the_loop_do_not_meet_there(policy):
    trains = of_class(LONG, 1, "g 8:00", "j 8:10"), of_class(LONG, 2, "j 8:00", "g 8:10")
    day = Day("g -4- B:2 -4- j", *trains, classes=[LONG], policy=policy).finish()
    assert not day.together(1, 2)


def test_a_train_that_is_longer_than_a_block_section_keeps_its_number_and_its_distance(policy):
    huge = train_class("huge", length_m=900.0, accel_ms2=0.3)
    trains = of_class(huge, 1, "g 8:00", "j 8:12"), express(3, "g 8:02", "j 8:10"), local(2, "j 8:00", "g 8:12")
    day = Day("g -3- B:2 -0.6- C:2 -0.6- D:2 -3- j", *trains, classes=[huge], policy=policy).finish()
    assert [actual.place for actual in day.traffic.workings["1"].actuals.values()] == ["B", "C", "D"]
    assert not day.alarms("track_circuit")


def test_an_opposing_train_is_kept_off_the_line_to_a_station_that_one_direction_has_filled(policy):
    down = local(1, "A 8:00", "B 8:05 8:15", "C 8:20"), local(3, "A 8:03", "B 8:08 8:18", "C 8:23")
    day = Day("A:3 -5- B:2 -5- C:3", *down, local(2, "C 8:25", "A 8:36"), delay(1, "B", 15), policy=policy)
    day.until("8:29")
    if day.simulator.whereabouts().keys() >= {"1", "3"}:
        assert day.waiting(2).startswith("2 waits at")
    day.finish()
    assert day.at(2, "C").departure_s > min(day.at(1, "C").arrival_s, day.at(3, "C").arrival_s) - 20


def test_a_train_that_is_due_to_start_at_a_full_station_waits_in_its_depot(policy):
    standing = local(1, "A 8:00", "B 8:05 8:06", "C 8:11"), local(2, "C 8:00", "B 8:05 8:06", "A 8:11")
    delays = delay(1, "B", 15), delay(2, "B", 15)
    day = Day("A:2 -5- B:2 -5- C:2", *standing, local(5, "B 8:14", "C 8:19"), *delays, policy=policy).until("8:18")
    assert "5 waits at the depot at B" in day.waiting(5)
    day.finish()
    assert day.at(5, "B").departure_s > seconds("8:21")


def test_a_train_is_not_admitted_to_the_last_track_if_an_approaching_train_needs_it(policy):
    trains = local(1, "A 8:00", "B 8:05 8:06", "C 8:11"), local(2, "C 8:02", "B 8:07 8:08", "A 8:13")
    day = Day("A:2 -5- B:2 -5- C:2", *trains, local(5, "B 8:07", "C 8:12"), delay(2, "C", 1), policy=policy).finish()
    assert day.simulator.finished_count == 3
    visits = sorted((day.at(number, "B") for number in (1, 2, 5)), key=lambda visit: visit.arrival_s)
    assert visits[2].arrival_s >= min(visit.departure_s for visit in visits[:2])


@pytest.mark.parametrize("late", [1, 2, 3])
def test_three_trains_do_not_block_each_other_round_a_triangle(policy, late):
    trains = local(1, "P 8:00", "Q 8:12"), local(2, "Q 8:00", "R 8:12"), local(3, "R 8:00", "P 8:12")
    day = Day(triangle(1), *trains, delay(late, "PQR"[late - 1], 2), policy=policy).finish()
    assert day.simulator.finished_count == 3


def test_nothing_is_reserved_beyond_a_signal_that_the_dispatcher_holds_at_stop(policy):
    day = Day("A:2 -5- B:1 -5- C:2 -5- D:2", express(1, "A 8:00", "D 8:12"), policy=policy).until("7:50")
    day.do(c.SignalAutomatic("B:11R", False)).until("8:20")
    assert [route[:4] for route, _ in day.asked] == ["A:11", "B:1R"]
    assert day.waiting(1) == "1 waits at B track 1 for the dispatcher to set its route"
    day.do(c.SignalAutomatic("B:11R", True)).finish()


def test_an_express_catches_a_local_with_an_opposing_train_at_the_next_loop(policy):
    trains = (
        local(1, "A 8:00", "B 8:06 8:07", "C 8:13 8:14", "D 8:20"),
        express(3, "A 8:13", "D 8:26"),
        local(2, "D 8:06", "C 8:12 8:23", "B 8:29 8:30", "A 8:36"),
    )
    day = Day("A:3 -6- B:2 -6- C:2 -6- D:3", *trains, delay(1, "B", 9), policy=policy).finish()
    assert day.simulator.finished_count == 3
    if policy == "rules":
        assert day.late_s(3) < 120


def test_a_train_runs_past_midnight(policy):
    trains = local(1, "A 23:55", "B 24:00 24:03", "C 24:09"), local(2, "C 23:57", "B 24:02 24:03", "A 24:09")
    day = Day("A:2 -5- B:2 -5- C:2", *trains, policy=policy).finish()
    assert day.together(1, 2) == ["B"]
    assert max(day.late_s(1), day.late_s(2)) < 10
    assert day.traffic.workings["1"].actuals[4].arrival_s > seconds("24:05")


def test_a_train_that_never_appears_holds_up_nobody_for_ever(policy):
    trains = local(1, "A 8:00", "B 8:06"), local(2, "B 8:07", "A 8:13")
    day = Day("A:2 -5- B:2", *trains, fault("cancel", 1, "7:00", value=1), policy=policy).finish()
    assert day.alarms("not_appeared")
    assert day.traffic.picture.state(IndicationKind.TRACK, "A:1T") is State.CLEAR
    assert day.late_s(2) < (10 if policy == "rules" else 4 * 3600)
