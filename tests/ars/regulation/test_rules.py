"""The 25 rules of specification 4.5. docs/guide/regulation.md says how each was read."""

import re

import pytest

from ars import centre
from ars.desk import commands as c
from ars.desk.views import Progress
from ars.regulation.rules import Rules
from ctc.model.messages import State
from ctc.model.railway import End, PriorityRoutes
from tests.kit.days import Day, delay, express, fault, freight, local
from tests.kit.railways import railway, seconds

THREE = "A:2 -5- B:2 -5- C:2"
SINGLE = "A:3 -6- B:2 -6- C:2 -6- D:2 -6- E:3"
DOUBLE = "A:3 =6= B:4 =6= C:4 =6= D:4 =6= E:3"
STOPPER = local(1, "A 8:00", "B 8:05 8:06", "C 8:11 8:12", "D 8:17 8:18", "E 8:23")


def table(place, *tracks):
    return {"priorities": [PriorityRoutes(place, "*", End.A, tracks)]}


@pytest.mark.parametrize("mode", [State.CENTRAL, State.LOCAL])
def test_rule_1_a_station_that_is_not_in_cpu_mode_is_left_alone(mode):
    day = Day(THREE, express(1, "A 8:00", "C 8:08")).until("7:50").do(c.SetMode("B", mode)).until("8:15")
    assert day.asked_s("B:") is None
    day.do(c.SetMode("B", State.AUTOMATIC)).finish()


def test_rule_1_a_track_that_the_priority_table_does_not_list_is_never_chosen():
    day = Day(THREE, express(1, "A 8:00", "C 8:08"), fault("block", "B:T2", "7:00", "8:30"), **table("B", 2)).finish()
    assert day.at(1, "B").track == 2
    assert day.at(1, "B").arrival_s > seconds("8:30")


def test_rule_2_a_cancelled_route_is_not_set_again_for_that_train_but_is_for_the_next():
    day = Day(THREE, local(1, "A 8:00", "C 8:10"), local(3, "A 8:30", "C 8:40")).until("8:00:30")
    day.do(c.CancelRoute("B:1R")).until("8:12")
    assert sum(route.startswith("B:1R") for route, _ in day.asked) == 1
    day.do(c.SetRoutes(("B:1R-T1",))).finish()
    assert day.late_s(3) < 10


def test_rule_3_a_number_is_red_or_yellow_by_its_train_whatever_the_mode():
    day = Day(THREE, local(1, "A 8:00", "C 8:10")).until("7:59").do(c.SetMode("A", State.LOCAL))
    assert day.view(1).automatic
    assert not day.do(c.TrainAutomatic("1", False)).view(1).automatic


def test_rule_4_three_routes_are_set_ahead_of_a_train_and_no_more():
    day = Day(SINGLE, express(1, "A 8:00", "E 8:16")).until("8:00")
    assert [day.layout.routes[route].onto for route, _ in day.asked] == ["A-B:L1", "B:T1", "B-C:L1"]


def test_rule_5_the_next_home_signal_follows_the_starting_signal_of_the_station_before():
    passing = Day(SINGLE, express(1, "A 8:00", "E 8:16")).finish()
    assert passing.asked_s("C:1R") == pytest.approx(passing.at(1, "A").departure_s, abs=45)
    stopping = Day(SINGLE, STOPPER).finish()
    assert stopping.asked_s("C:1R") == stopping.asked_s("B:11R")


def test_rule_6_a_stopping_train_gets_its_signal_a_minute_before_time_or_on_arrival_if_late():
    train = local(1, "A 8:00", "B 8:05 8:09", "C 8:14")
    assert Day(THREE, train).finish().asked_s("B:11R") == seconds("8:08")
    late = Day(THREE, train, delay(1, "A", 6)).finish()
    assert late.asked_s("B:11R") == late.traffic.workings["1"].actuals[2].arrival_s


def test_rule_6_a_passing_train_gets_its_starting_signal_as_it_enters_the_station_before():
    day = Day(SINGLE, express(1, "A 8:00", "E 8:16")).finish()
    assert day.asked_s("C:11R") == pytest.approx(day.at(1, "B").arrival_s, abs=20)


def test_rule_7_freight_trains_and_extra_trains_start_as_manual():
    day = Day(THREE, freight(7, "A 8:00", "C 8:15")).until("7:50")
    day.do(c.AddTrain("X1", "local", ("C", "A"), seconds("8:01"))).until("8:05")
    assert not day.asked
    assert "for the dispatcher" in day.waiting(7)
    day.do(c.TrainAutomatic("7", True)).do(c.TrainAutomatic("X1", True)).finish()


def test_rule_8_a_late_local_lets_both_of_the_next_two_trains_by():
    followers = express(3, "A 8:14", "E 8:29"), express(5, "A 8:17", "E 8:32")
    day = Day(DOUBLE, STOPPER, *followers, delay(1, "B", 10)).finish()
    assert day.together(1, 3) and day.together(1, 5)
    assert max(day.late_s(3), day.late_s(5)) < 30


def test_rule_9_a_change_of_track_waits_for_a_conflicting_route_to_be_released():
    trains = express(1, "A 8:00", "C 8:09"), local(2, "C 7:58", "B 8:03 8:04", "A 8:09")
    day = Day("A:2 =6= B:2 =6= C:2", *trains, fault("block", "B:T1", "7:59:00", "9:00")).finish()
    assert day.at(1, "B").track == day.at(2, "B").track == 2
    assert day.asked_s("B:1R-T2") > day.at(2, "B").departure_s


def test_rule_10_an_overtake_is_given_up_when_the_express_is_late():
    slow = local(1, "A 8:00", "B 8:05 8:10", "C 8:15")
    trains = slow, express(3, "A 8:04", "C 8:12"), delay(3, "A", 15)
    fixed, ruled = (Day("A:2 =6= B:3 =6= C:2", *trains, policy=policy).finish() for policy in ("fixed", "rules"))
    assert fixed.late_s(1) > 600
    assert ruled.late_s(1) < 10
    assert ruled.decisions(10)


def test_rule_10_a_train_that_does_not_move_gives_its_route_up():
    trains = local(1, "A 8:00", "B 8:05 8:06", "C 8:11"), express(2, "C 8:12", "A 8:20")
    day = Day(THREE, *trains, delay(1, "B", 30)).finish()
    assert "gives its route at B up to 2" in str(day.decisions(10)[0].text)
    assert day.late_s(2) < 60


def test_rule_10_a_stalled_train_gives_up_a_route_that_crosses_another_at_a_junction():
    trains = local(1, "D 8:00", "B 8:04", "A 8:10"), local(3, "A 8:05", "C 8:15"), fault("stall", 1, "8:01", "9:00")
    junction = railway("A:2 =5= B:3 -5- C:2", "B -4- D:2", priorities=[PriorityRoutes("B", "*", End.B, (1,))])
    day = Day(junction, *trains).finish()
    assert "gives its route at B up to 3" in str(day.decisions(10)[0].text)
    assert day.late_s(3) < 60


def test_rule_10_a_train_that_has_given_its_route_up_does_not_win_it_straight_back():
    trains = express(1, "A 8:00", "B 8:05 8:06", "C 8:11"), local(2, "C 8:05", "B 8:10 8:11", "A 8:16")
    day = Day("A:3 -6- B:3 -6- C:3", *trains, fault("stall", 1, "8:04", "8:16")).finish()
    assert day.late_s(2) < 180
    assert len(day.decisions()) <= 2


@pytest.mark.parametrize(("automatic", "overdue"), [(True, ["1"]), (False, ["1", "2"])])
def test_rule_10_a_train_that_the_ars_keeps_at_a_red_signal_is_not_taken_for_overdue(automatic, overdue):
    trains = local(1, "A 8:00", "B 8:05 8:08", "C 8:13"), express(2, "A 8:02", "B 8:07 8:08", "C 8:13")
    day = Day("A:3 -6- B:3 -6- C:3", *trains, fault("stall", 1, "8:01", "8:14")).until("8:01")
    if not automatic:
        day.do(c.TrainAutomatic("2", False))
    assert sorted(alarm.subject for alarm in day.until("8:30").alarms("overdue")) == overdue


def test_rule_10_a_train_that_is_offered_late_is_not_taken_for_overdue_before_it_is_ready():
    day = Day(THREE, local(1, "A 8:00", "C 8:10"), delay(1, "A", 10)).until("8:09:50")
    assert day.traffic.workings["1"].overdue_s is None


def test_rule_11_a_late_local_is_put_in_a_loop_for_an_express():
    trains = STOPPER, express(3, "A 8:14", "C 8:22 8:23", "E 8:31"), fault("stall", 1, "8:01", "8:13")
    fixed, ruled = (Day(SINGLE, *trains, policy=policy).finish() for policy in ("fixed", "rules"))
    assert fixed.late_s(3) > 120
    assert ruled.late_s(3) < 60
    assert ruled.decisions(11) or ruled.decisions(22)
    assert ruled.together(1, 3)


def test_rule_12_a_meet_moves_towards_the_late_train_and_the_record_says_why():
    trains = express(1, "A 8:00", "E 8:16"), local(2, "E 7:54", "D 7:59 8:00", "C 8:05 8:09", "B 8:14 8:15", "A 8:20")
    assert Day(SINGLE, *trains).finish().together(1, 2) == ["C"]
    day = Day(SINGLE, *trains, fault("stall", 2, "7:56", "8:05")).finish()
    assert day.together(1, 2) == ["D"]
    assert day.late_s(1) < 30
    decision = day.decisions(12)[0]
    assert re.fullmatch(
        r"2 waits at D track \d for 1, which would otherwise lose \d+ min \(rule 12\)", str(decision.text)
    )
    assert (decision.train, decision.other, decision.place) == ("2", "1", "D")
    assert decision.gain_s > 60


@pytest.mark.parametrize(("first", "second"), [(1, 2), (2, 1)])
def test_rule_13_the_first_to_arrive_at_a_meet_takes_the_loop(first, second):
    starts = {first: "8:00", second: "8:03"}
    day = Day(THREE, local(1, f"A {starts[1]}", "C 8:11"), local(2, f"C {starts[2]}", "A 8:11")).finish()
    assert (day.at(first, "B").track, day.at(second, "B").track) == (2, 1)
    assert day.at(second, "B").arrival_s == day.at(second, "B").departure_s


def test_rule_13_a_freight_train_waits_at_the_station_that_it_reaches_first():
    day = Day(SINGLE, freight(7, "A 8:00", "E 8:23"), local(2, "E 8:03", "A 8:20")).until("7:50")
    day.do(c.TrainAutomatic("7", True)).finish()
    assert day.late_s(2) < 10
    (place,) = day.together(7, 2)
    assert day.at(7, place).arrival_s < day.at(2, place).arrival_s


def test_rule_14_a_train_takes_the_wrong_line_round_a_block_and_comes_back():
    day = Day(DOUBLE, express(1, "A 8:00", "E 8:16"), fault("block", "B-C:L1", "7:59", "9:00")).finish()
    assert [day.at(1, place).line for place in "ABCD"] == [1, 2, 1, 1]
    assert "B–C line 2" in str(day.decisions(14)[0].text)


def test_rule_14_a_train_takes_the_wrong_line_round_a_queue_behind_a_stalled_train():
    queue = local(1, "A 8:00", "B 8:09 8:10", "C 8:15"), local(3, "A 8:03", "B 8:12 8:13", "C 8:18")
    day = Day("A:4 =12= B:4 =6= C:3", *queue, express(5, "A 8:12", "C 8:24"), fault("stall", 1, "8:05", "8:40"))
    assert day.finish().at(5, "A").line == 2
    assert day.late_s(5) < 30


def test_rule_15_an_obstructed_track_is_given_five_minutes_before_the_next_priority():
    line, train = "A:2 -15- B:3 -5- C:2", local(1, "A 8:00", "B 8:11 8:12", "C 8:17")
    brief = Day(line, train, fault("track_circuit", "B:1T", "7:58", "8:03"), **table("B", 1, 3, 2)).finish()
    assert brief.at(1, "B").track == 1
    lasting = Day(line, train, fault("track_circuit", "B:1T", "7:58", "9:00"), **table("B", 1, 3, 2)).finish()
    assert lasting.at(1, "B").track == 3
    assert lasting.decisions(15)[0].time_s == pytest.approx(seconds("8:05"), abs=30)


def test_rule_16_a_blocked_track_is_given_up_five_minutes_after_the_train_leaves_the_station_before():
    train = local(1, "A 8:00", "B 8:11 8:12", "C 8:17")
    day = Day("A:2 -15- B:3 -5- C:2", train, fault("block", "B:T1", "7:58", "9:00"), **table("B", 1, 3, 2)).finish()
    assert day.at(1, "B").track == 3
    assert day.decisions(16)[0].time_s == pytest.approx(seconds("8:05"), abs=30)
    assert day.late_s(1) < 30


def test_rule_17_after_a_manual_start_on_the_wrong_line_the_next_home_signal_is_automatic():
    day = Day("A:2 =5= B:2 =5= C:2", local(1, "A 8:00", "C 8:10")).until("7:58:45")
    day.do(c.SetRoutes((f"A:1{day.traffic.workings['1'].actuals[0].track}R-B2",))).finish()
    assert (day.at(1, "A").line, day.at(1, "B").line) == (2, 1)


@pytest.mark.parametrize(("kind", "leaves"), [(local, True), (freight, False)])
def test_rule_17_a_train_sent_to_another_track_by_hand_leaves_automatically_unless_it_is_freight(kind, leaves):
    day = Day(THREE, kind(1, "A 8:00", "C 8:15"), **table("B", 1)).until("7:50")
    if kind is freight:
        day.do(c.TrainAutomatic("1", True))
    day.do(c.SignalAutomatic("B:1R", False)).until("8:01").do(c.SetRoutes(("B:1R-T2",))).until("8:20")
    assert (day.asked_s("B:12R") is not None) == leaves


def test_rule_18_a_terminating_train_takes_the_second_priority_and_then_the_third():
    line, train = "A:2 -15- B:3", local(1, "A 8:00", "B 8:11")
    assert Day(line, train, **table("B", 1, 3, 2)).finish().at(1, "B").track == 3
    day = Day(line, train, fault("track_circuit", "B:3T", "7:58", "9:00"), **table("B", 1, 3, 2)).finish()
    assert day.at(1, "B").track == 2
    assert day.decisions(18)[0].time_s == pytest.approx(seconds("8:05"), abs=30)


def test_rule_19_a_number_is_deleted_at_its_terminus_unless_the_dispatcher_gives_the_next():
    trains = local(1, "A 8:00", "B 8:05"), local(2, "B 8:15", "A 8:20")
    day = Day("A:2 -5- B:2", *trains).until("8:08")
    assert (day.view(1).progress, day.view(1).window, day.view(2).window) == (Progress.FINISHED, None, None)
    day = Day("A:2 -5- B:2", *trains).until("8:01").do(c.NextWorking("1", "2")).until("8:08")
    assert day.view(2).window == f"B:T{day.at(1, 'B').track}/W1"
    assert day.finish().late_s(2) < 10


def test_rule_20_a_stored_route_comes_before_the_automatic_one_and_the_departure_follows_it():
    day = Day(THREE, local(1, "A 8:00", "C 8:10"), local(3, "A 8:04", "C 8:14")).until("7:58")
    day.do(c.StoreRoute("B:1R-T2")).finish()
    assert (day.at(1, "B").track, day.at(3, "B").track) == (2, 1)
    assert not day.traffic.stored


def test_rule_20_stored_routes_are_set_in_their_order_in_ctc_mode_too():
    day = Day(THREE, local(1, "A 8:00", "C 8:10"), local(3, "A 8:04", "C 8:14")).until("7:50")
    day.do(c.SetMode("B", State.CENTRAL)).do(c.StoreRoute("B:1R-T2")).do(c.StoreRoute("B:1R-T1")).until("8:15")
    assert day.simulator.whereabouts() == {"1": ("B:2T",), "3": ("B:1T",)}


def test_rule_21_the_delay_alarm_repeats_for_each_further_threshold():
    day = Day(SINGLE, STOPPER, delay(1, "B", 3), delay(1, "D", 3)).until("7:50")
    (alarm,) = day.do(c.SetDelayThreshold(4, 120)).finish().alarms("delay")
    assert alarm.count == 2
    assert str(alarm.text) == "1 is 4 min late at D"


def test_rule_21_a_train_that_an_obstruction_delays_raises_no_delay_alarm():
    day = Day(THREE, express(1, "A 8:00", "C 8:08"), fault("block", "B-C:L1", "7:00", "8:20")).finish()
    assert day.late_s(1) > 600
    assert day.alarms("held") and not day.alarms("delay")


def test_rule_22_a_local_that_is_about_to_leave_waits_for_an_express_less_than_three_minutes_behind():
    def day_with(minutes):
        return Day(DOUBLE, STOPPER, express(3, "A 8:12", "E 8:27"), delay(1, "B", minutes)).finish()

    assert not day_with(1).together(1, 3)
    day = day_with(8)
    assert day.together(1, 3)
    assert day.late_s(3) < 30


def test_rule_23_an_overtaken_train_leaves_at_least_a_minute_after_the_other():
    day = Day(
        "A:2 =6= B:3 =0.8= C:3 =6= D:2", local(1, "A 8:00", "B 8:05 8:08", "D 8:17"), express(3, "A 8:04", "D 8:13")
    )
    day.finish()
    assert day.together(1, 3) == ["B"]
    assert day.at(1, "B").departure_s >= day.at(3, "B").departure_s + 60


def test_rule_24_the_forecast_is_the_timetable_plus_the_delay_less_what_can_be_regained():
    day = Day(SINGLE, STOPPER, delay(1, "B", 10)).until("8:18")
    forecast_s = day.publisher.detail("1").calls[-1].forecast_s[0]
    assert seconds("8:30") < forecast_s <= seconds("8:33")
    assert day.finish().at(1, "E").arrival_s == pytest.approx(forecast_s, abs=15)


def test_rule_25_no_route_is_set_past_a_stop_or_into_an_obstruction():
    train = local(1, "A 8:00", "B 8:05 8:06", "C 8:11")
    day = Day(THREE, train, fault("points", "C:P11", "7:00", "8:30")).finish()
    assert day.asked_s("B:11R") >= seconds("8:04")
    assert day.asked_s("C:1R") >= seconds("8:30")


def test_a_proposal_that_would_deadlock_is_not_taken_and_the_record_says_so():
    trains = (
        local(1, "A 8:00", "B 8:05 8:06", "C 8:11 8:12", "D 8:17"),
        express(3, "A 8:09", "D 8:21"),
        fault("stall", 1, "8:02", "8:12"),
    )
    day = Day("A:2 -6- B:1 -6- C:1 -6- D:2", *trains).finish()
    assert "would deadlock" in str(day.decisions(taken=False)[0].text)
    assert day.at(1, "D").arrival_s < day.at(3, "D").arrival_s


def test_rules_that_never_settle_do_not_keep_the_centre_from_setting_routes(monkeypatch):
    turns = []

    def restless(rules, working):
        turns.append(working)
        assert len(turns) < 1000 * centre.MOST_TURNS
        rules._traffic.replanned([working.run])

    monkeypatch.setattr(Rules, "regulate", restless)
    assert Day(THREE, express(1, "A 8:00", "C 8:08")).finish().late_s(1) < 10
