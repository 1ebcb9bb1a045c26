from random import Random

import pytest

from ars.day.assembly import SimulatedDay
from ars.desk import commands as c
from ctc.base.refusal import Reason
from ctc.layout.elements import Lie
from ctc.model.messages import IndicationKind, State
from ctc.model.scenario import Trouble
from tests.kit.bad_days import TRANSMISSION, crowd, crowded_day, delays, failures, left_over, misplaced, small_layout
from tests.kit.days import Day, delay, express, fault, local
from tests.kit.railways import seconds

THREE = "A:2 -5- B:2 -5- C:2"
MEET = local(1, "A 8:00", "B 8:05 8:06", "C 8:11"), local(2, "C 8:00", "B 8:05 8:06", "A 8:11")


@pytest.mark.parametrize(
    ("trouble", "target", "alarm"),
    [("points", "B:P11", "points"), ("signal", "B:1R", "signal"), ("track_circuit", "B:11T", "track_circuit")],
)
def test_with_no_way_round_a_train_is_held_at_a_platform_and_goes_on_after_the_repair(trouble, target, alarm):
    day = Day(THREE, express(1, "A 8:00", "C 8:08"), fault(trouble, target, "7:50", "8:30")).until("8:20")
    assert day.simulator.whereabouts()["1"] in (("A:1T",), ("A:2T",))
    assert "until this ends" in day.waiting(1) or "until about" in day.waiting(1)
    assert day.alarms(alarm)[0].active
    day.finish()
    assert not any(each.active for each in day.alarms())
    assert day.at(1, "C").arrival_s < seconds("8:40")


@pytest.mark.parametrize("failure", [("track_circuit", "B:B1-2T"), ("signal", "B:B1-2R"), ("block", "B-C:L1")])
def test_on_double_track_both_directions_share_the_line_that_is_left(failure):
    trains = express(1, "A 8:00", "D 8:12"), express(2, "D 8:00", "A 8:12")
    day = Day("A:2 =5= B:2 =5= C:2 =5= D:2", *trains, fault(*failure, "7:50", "10:00")).finish()
    assert day.at(1, "B").line == day.at(2, "C").line == 2
    assert max(day.late_s(1), day.late_s(2)) < 420


def test_a_route_that_a_failed_circuit_leaves_locked_behind_a_train_is_cancelled():
    trains = local(1, "A 8:00", "C 8:10"), local(2, "C 8:15", "B 8:20")
    day = Day(THREE, *trains, fault("track_circuit", "B:A1-1T", "8:03:10", "8:14")).finish()
    assert day.late_s(2) < 10


def test_a_stalled_train_is_reported_and_others_pass_it_on_the_wrong_line():
    trains = local(1, "A 8:00", "C 8:10"), express(3, "A 8:10", "C 8:18")
    day = Day("A:2 =5= B:2 =5= C:2", *trains, fault("stall", 1, "8:01:30", "9:00")).finish()
    assert day.alarms("overdue")[0].subject == "1"
    assert day.at(3, "A").line == 2
    assert day.late_s(3) < 300


def test_a_cancelled_train_frees_its_path_at_once():
    day = Day(THREE, *MEET, fault("cancel", 2, "7:55"), policy="fixed").finish()
    assert day.late_s(1) < 10
    assert "cancelled" in str(day.decisions()[0].text)


def test_a_train_that_waits_its_turn_is_not_overdue():
    day = Day(THREE, local(1, "A 8:00", "C 8:16"), local(2, "C 8:02", "B 8:10 8:11", "A 8:16"), delay(2, "C", 2))
    assert not day.finish().alarms("overdue")


def test_a_link_that_drops_for_a_moment_changes_no_plan():
    day = Day("A:2 =5= B:2 =5= C:2", *MEET, fault("link", "B", "8:01", "8:01:05")).finish()
    assert not day.decisions()
    assert max(day.late_s(1), day.late_s(2)) < 10


@pytest.mark.parametrize("start", ["7:59:30", "8:00:10", "8:02:30", "8:03:40", "8:06:05"])
@pytest.mark.parametrize(
    "trouble",
    [("flicker", "B:1T", 3), ("flicker", "B:A1-1T", 8), ("late", "B", 60), ("lose", "B", 0), ("link", "B", 0)],
)
def test_bad_indications_make_no_phantom_and_lose_or_swap_no_number(trouble, start):
    kind, target, value = trouble
    follower = local(3, "A 8:02", "B 8:09 8:10", "C 8:15")
    day = Day(THREE, *MEET, follower, fault(kind, target, start, seconds(start) + 150, value))
    for time_s in range(seconds(start) + 240, seconds("8:30"), 30):
        assert not misplaced(day.until(time_s))
    assert list(day.finish().traffic.workings) == ["1", "2", "3"]


@pytest.mark.parametrize("trouble", ["link", "lose"])
def test_a_train_that_finishes_unseen_does_not_take_the_number_of_the_one_behind(trouble):
    trains = local(1, "A 8:00", "B 8:06"), local(3, "A 8:02", "B 8:08")
    day = Day("A:3 =6= B:2", *trains, fault(trouble, "B", "8:03", "8:15")).until("8:15:05")
    assert not misplaced(day)
    day.finish()


def test_a_number_that_ran_onto_a_failed_circuit_is_not_deleted_while_its_train_waits_outside():
    faults = fault("late", "B", "8:00:30", "8:07", 60), fault("track_circuit", "B:11T", "8:00:10", "8:25")
    day = Day("A:2 -2- B:2", local(1, "A 8:00", "B 8:06"), *faults).finish()
    assert day.at(1, "B").arrival_s > seconds("8:25")


def test_a_train_that_finishes_before_it_is_seen_to_leave_the_station_before_is_deleted():
    day = Day("A:2 -1- B:2", local(1, "A 8:00", "B 8:02"), fault("late", "A", "7:59:55", "8:10", 180))
    assert not left_over(day.until("8:10"))


def test_a_number_that_has_run_ahead_of_its_train_is_brought_back():
    day = Day(THREE, local(1, "A 8:00", "C 8:10"), fault("stall", 1, "8:01", "8:15")).until("8:03")
    day.simulator.inject(fault("track_circuit", "B:1T", "8:03", "8:03:30"), day.now_s)
    day.until("8:03:20").do(c.MoveNumber("1", "B:T1/W1")).until("8:08")
    assert not misplaced(day)
    assert "check its number" in " ".join(str(alarm.text) for alarm in day.alarms())
    day.run()


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(322, id="a cancelled route shows locked after a train from the depot took its track"),
        pytest.param(535, id="a route locks onto the track of a train from the depot"),
        pytest.param(1028, id="a train ends at a halt behind one that waits at a failed circuit"),
        pytest.param(1125, id="a number is left outside its terminus"),
        pytest.param(1551, id="a number steps back from its terminus"),
        pytest.param(2128, id="a flicker is taken for a train from the depot"),
        pytest.param(3689, id="a long train stands on a route that was cancelled too late"),
        pytest.param(5466, id="taking a lost train out of the plan sets two others against each other"),
        pytest.param(5695, id="two trains enter a line in the opposite order to the plan's"),
    ],
)
def test_a_day_on_which_faults_put_the_centre_at_odds_with_the_railway_still_finishes(seed):
    day, _ = crowded_day(seed, failing_clear=False)
    day.run()
    assert not day.simulator.unfinished()
    day.run_until(day.now_s + 1800)
    assert not left_over(day)


@pytest.mark.parametrize(
    ("seed", "links"),
    [
        pytest.param(7825, False, id="a train runs its whole journey unseen, from a failed circuit"),
        pytest.param(7971, False, id="a train runs on from its halt with its admission unseen"),
        pytest.param(8227, False, id="a train comes to the terminus under the number of one that has finished"),
        pytest.param(8671, False, id="a train runs unseen from a halt to its last stop"),
        pytest.param(9546, False, id="a late answer makes a route of the ARS look like a dispatcher's"),
        pytest.param(9901, False, id="a route that is left over keeps the next train from being admitted"),
        pytest.param(83, True, id="a set forms its next train under the number of one that has finished"),
        pytest.param(101, True, id="taking a route back brings out a cycle that it had hidden"),
    ],
)
def test_lost_indications_leave_no_train_stranded_and_no_number_behind(seed, links):
    day, _ = crowded_day(seed, links=links)
    day.run()
    day.run_until(day.now_s + 1800)
    assert not left_over(day)


@pytest.mark.parametrize("seed", range(60))
def test_a_crowded_day_with_delays_and_failures_finishes_with_every_number_on_its_train(seed):
    dice = Random(seed)
    layout = small_layout(dice)
    trains = crowd(dice, layout, dice.randint(4, 10))
    troubles = (None, TRANSMISSION, [Trouble.TRACK_CIRCUIT])[seed % 3]
    incidents = [*delays(dice, trains, 0.4), *failures(dice, layout, trains, 4, troubles)]
    day = SimulatedDay(layout, trains, incidents, "rules" if seed % 4 else "fixed")
    day.run_until(max(incident.end_s or 0 for incident in incidents) + 300)
    assert not misplaced(day)
    day.run()
    day.run_until(day.now_s + 1800)
    assert not left_over(day)


@pytest.mark.parametrize("circuit", ["A:1T", "A:11T", "A:B1-2T", "B:A1-1T", "B:11T", "B:1T", "B:2T"])
@pytest.mark.parametrize("lost_s", [4.9, 0])
def test_trains_meet_safely_and_keep_their_numbers_over_a_circuit_that_fails_clear(circuit, lost_s):
    day = Day(THREE, *MEET, fault("loss_of_shunt", circuit, "7:59:50", "8:20", lost_s)).finish()
    assert list(day.traffic.workings) == ["1", "2"] and not day.simulator.cut_short()
    if lost_s:
        assert max(day.late_s(1), day.late_s(2)) < 10 and not day.alarms()


def test_a_dispatcher_is_warned_before_he_vouches_for_a_circuit():
    day = Day(THREE, local(1, "A 8:00", "C 8:10"), fault("loss_of_shunt", "A:1T", "7:59", "7:59:40")).until("7:59:20")
    assert day.alarms("station") and not misplaced(day)
    assert "take your word" in str(day.refusal(c.VouchClear("A:1T")).text)
    assert "nothing to change" in str(day.refusal(c.VouchClear("A:2T", confirmed=True)).text)
    assert (
        day.do(c.VouchClear("A:1T", confirmed=True)).traffic.picture.state(IndicationKind.TRACK, "A:1T") is State.CLEAR
    )


def test_a_dispatcher_may_throw_undetected_points_but_none_where_there_is_shunting_or_maintenance():
    day = Day(THREE, local(1, "A 8:00", "C 8:10"), fault("points", "B:P11", "7:00", "7:10")).until("7:05")
    day.do(c.ThrowPoints("B:P11", Lie.REVERSE)).until("7:11")
    assert day.traffic.picture.state(IndicationKind.POINTS, "B:P11") is State.REVERSE
    for lamp, reason in (IndicationKind.SHUNT, Reason.SHUNTING), (IndicationKind.MAINTENANCE, Reason.MAINTENANCE):
        assert day.do(c.Permit(lamp, "B", True)).refusal(c.ThrowPoints("B:P11", Lie.NORMAL)).reason is reason
        day.do(c.Permit(lamp, "B", False))
