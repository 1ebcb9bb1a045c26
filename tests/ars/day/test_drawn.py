"""Days on track graphs: boundaries, flat crossings, overlaps, and signals close together."""

from dataclasses import replace
from itertools import pairwise

from ars.desk import commands as c
from ctc.model.motion import Slope, run_to_stand
from tests.kit.days import Day, delay, express, fault, forming, local
from tests.kit.drawn import converging, drawn, moorland
from tests.kit.railways import LOCAL, seconds


def test_a_train_comes_over_a_boundary_at_speed_and_runs_out_over_another():
    day = Day(moorland(), express(1, "WST 8:00", "EST 8:05")).finish()
    assert day.at(1, "WST").departure_s == seconds("8:00")
    assert day.at(1, "ASH").arrival_s - seconds("8:00") < 2570 / (100 / 3.6) + 5
    assert day.late_s(1) < 0 and not day.alarms()


def test_a_train_that_is_about_to_enter_is_shown_in_the_approach_window():
    day = Day(moorland(), local(1, "WST 8:00", "ASH 8:03")).until("7:59")
    assert day.layout.boundaries[day.view(1).approach].station == "WST"
    assert day.until("8:01").view(1).window and not day.view(1).approach


def test_trains_follow_each_other_in_over_a_boundary():
    day = Day(moorland(), *(express(n, f"WST 8:0{n}", f"EST 8:0{n + 6}") for n in range(3))).finish()
    entered_s = [day.at(n, "WST").departure_s for n in range(3)]
    assert all(60 <= later - sooner < 90 for sooner, later in pairwise(entered_s))


def crossing_on_the_flat():
    return local(1, "ASH 8:00", "TAR 8:05 8:06", "SUM 8:09"), express(2, "EST 8:00", "WST 8:05")


def test_the_plan_orders_two_trains_over_a_diamond():
    day = Day(moorland(), *crossing_on_the_flat())
    orders = [[claim.step.run.number for claim in order] for order in day.traffic.plan.throats.values()]
    assert ["2", "1"] in orders or ["1", "2"] in orders
    assert day.finish().late_s(2) < 0


def test_a_train_that_is_stalled_loses_its_turn_over_a_diamond():
    branch, _ = crossing_on_the_flat()
    day = Day(moorland(), branch, express(2, "EST 8:04", "WST 8:09"), fault("stall", 1, "7:59", "8:20")).finish()
    assert day.late_s(2) < 30


def test_a_set_turns_at_a_buffer_stop_and_passes_its_lateness_on():
    out, back = local(1, "WST 8:00", "ASH 8:02 8:03", "SUM 8:10"), local(2, "SUM 8:14", "ASH 8:21 8:22", "WST 8:24")
    day = Day(moorland(), forming(out, 2), back, delay(1, "WST", 6)).finish()
    assert day.at(2, "SUM").track == day.at(1, "SUM").track
    assert 180 <= day.at(2, "SUM").departure_s - day.at(1, "SUM").arrival_s < 200


def test_a_climb_takes_longer_than_the_same_line_would_on_the_level():
    stock = replace(LOCAL, accel_ms2=0.3)
    level, up, down = (run_to_stand(stock, [], 0, 0, 0, 3000, [Slope(-500, 3000, rise)])[-1] for rise in (0, 15, -15))
    assert down.end_s < level.end_s < up.end_s - 15


def test_a_train_waits_for_one_that_stands_on_a_track_that_it_must_run_over():
    trains = local(1, "B 8:00", "A 8:02 8:03", "W 8:05"), local(2, "A 8:00", "E 8:03"), delay(1, "B", 1)
    day = Day(converging(), *trains).finish()
    assert not day.alarms("deadlock")


def test_trains_keep_out_of_each_others_overlaps():
    trains = local(1, "W 8:00", "A 8:01 8:04", "E 8:07"), local(2, "W 8:02", "A 8:04 8:05", "E 8:09")
    day = Day(converging(), *trains).finish()
    assert day.at(1, "A").track != day.at(2, "A").track or day.at(2, "A").arrival_s > day.at(1, "A").departure_s
    assert day.late_s(1) < 90 and day.late_s(2) < 90 and not day.alarms()


def test_a_dispatcher_sends_a_train_up_the_branch_and_it_ends_at_the_first_station():
    day = Day(moorland(), local(1, "ASH 8:00", "EST 8:05")).until("7:58")
    day.do(c.TrainAutomatic("1", False)).until("7:59")
    branch = next(route.id for route in day.layout.routes_from["MOO:1"] if "SUM" in route.onto)
    for route in (day.layout.routes_from["ASH:3"][0].id, branch):
        day.do(c.SetRoutes((route,)))
    day.until("8:01").do(c.TrainAutomatic("1", True)).finish()
    assert day.at(1, "SUM") and day.alarms()


def test_a_train_is_not_sent_by_a_shorter_line_that_runs_only_the_other_way():
    pair = drawn("""
places = [
  { code = "W", name = "W", kind = "boundary" }, { code = "M", name = "M" },
  { code = "E", name = "E", kind = "boundary" },
]
[[track]]
y = 0
run = [
  { boundary = "W", x = 0 }, 1000, { signal = "1" }, { length_m = 300, platform = "M:1" }, { signal = "3" }, 1000,
  { boundary = "E", x = 20 },
]
[[track]]
y = 1
run = [{ boundary = "E", x = 20 }, 700, { signal = "2" }, 700, { boundary = "W", x = 0 }]
""")
    day = Day(pair, local(1, "W 8:00", "E 8:03"), local(2, "E 8:00", "W 8:03")).finish()
    assert day.at(1, "M") and not day.at(2, "M")
