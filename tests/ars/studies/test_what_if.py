from random import Random

import msgspec
import pytest

from ars.day.assembly import SimulatedDay
from ars.desk import commands as c
from ars.desk.what_if import WhatIf
from ars.runtime.live import LiveDay
from ars.studies import what_if
from ars.studies.what_if import present_for, try_out
from ars.studies.what_if_copy import Present
from ctc.base.refusal import Reason
from tests.kit.bad_days import crowd, delays, failures, small_layout
from tests.kit.days import Day, delay, local
from tests.kit.journal import facts_of
from tests.kit.railways import seconds

SINGLE = "A:3 -6- B:2 -6- C:2 -6- D:2 -6- E:3"
CROSSING = (  # At C.
    local(1, "A 8:00", "B 8:05 8:06", "C 8:11 8:12", "D 8:17 8:18", "E 8:23"),
    local(2, "E 8:00", "D 8:05 8:06", "C 8:11 8:12", "B 8:17 8:18", "A 8:23"),
)


def state_of(day):
    plan = day.centre.traffic.plan
    forecast = [(step.time_s, step.cause) for queue in plan.queues.values() for step in queue.steps]
    return set(facts_of(day)), forecast, plan.cost, plan.work, day.centre.traffic.obstacles.all()


def tried(day, command, lifted=None):
    question = WhatIf(command, lifted and seconds(lifted))
    return try_out(present_for(day.centre.traffic, question), question)


def line_of(day, number, stage):
    return day.traffic.workings[number].run.steps[stage].segment.id


def assert_it_came_true(day, prospect):
    assert prospect.differences
    for difference in prospect.differences:
        place, arrival_s, _ = difference.calls[-1]
        assert day.at(difference.train, place).arrival_s == pytest.approx(arrival_s, abs=45)


@pytest.mark.parametrize("policy", ["rules", "fixed"])
def test_a_hold_turns_out_as_it_was_tried(policy):
    day, hold = Day(SINGLE, *CROSSING, policy=policy).until("8:02"), c.HoldTrain("1", "B", seconds("8:30"))
    prospect = tried(day, hold)
    assert_it_came_true(day.do(hold).finish(), prospect)
    losers = {difference.train for difference in prospect.differences if difference.gain_s < -120}
    assert losers == ({"1"} if policy == "rules" else {"1", "2"})


def test_a_train_whose_route_is_set_can_still_be_held():
    day, hold = Day(SINGLE, *CROSSING).until("8:05:45"), c.HoldTrain("1", "B", seconds("8:30"))
    assert day.traffic.workings["1"].run.steps[3].granted
    prospect = tried(day, hold)
    assert_it_came_true(day.do(hold).finish(), prospect)


def test_it_says_what_the_rules_would_do_about_a_hold_that_is_an_hour_away():
    day = Day(SINGLE, *CROSSING).until("7:00")
    (decision,) = tried(day, c.HoldTrain("1", "B", seconds("8:30"))).decisions
    assert str(decision.text).startswith("2 goes before 1") and decision.time_s > seconds("7:50")


def test_a_moved_meet_turns_out_as_it_was_tried():
    day, meet = Day(SINGLE, *CROSSING).until("8:01"), c.MoveMeet("1", "2", "B")
    prospect = tried(day, meet)
    assert [difference.train for difference in prospect.differences] == ["1"]
    assert_it_came_true(day.do(meet).finish(), prospect)


def blocked_until_0840(where):
    day = Day(where, *CROSSING).until("7:55")
    block = c.BlockSegment(line := line_of(day, "1", 3), "Broken rail")
    prospect = tried(day, block, "8:40")
    day.do(block).until("8:40").do(c.LiftBlock(line, confirmed=True)).finish()
    return day, prospect


def test_a_block_on_single_track_turns_out_as_it_was_tried():
    day, prospect = blocked_until_0840(SINGLE)
    assert [difference.gain_s < -1200 for difference in prospect.differences] == [True, True]
    assert_it_came_true(day, prospect)


def test_on_double_track_a_train_would_take_the_wrong_line_round_a_block():
    day, prospect = blocked_until_0840(SINGLE.replace("-", "="))
    assert [d.text for d in prospect.decisions if d.rule == 14] == [d.text for d in day.decisions(14)] != []
    assert not prospect.differences and day.late_s(1) < 15


def test_no_train_passes_a_block_that_stays():
    day = Day(SINGLE, *CROSSING).until("7:55")
    prospect = tried(day, c.BlockSegment(line_of(day, "1", 3), "Landslide"))
    assert [difference.calls[-1][1] > seconds("9:55") for difference in prospect.differences] == [True, True]


def test_what_the_rules_would_gain_anyway_is_not_put_down_to_the_change():
    day = Day(SINGLE, *CROSSING, delay(1, "A", 12)).until("8:03")
    prospect = tried(day, c.HoldTrain("2", "D", seconds("8:04")))
    assert (prospect.refusal, prospect.differences, prospect.decisions) == (None, (), ())


def test_when_the_work_runs_out_it_says_so(monkeypatch):
    monkeypatch.setattr(what_if, "MOST_WORK", 0)
    prospect = tried(Day(SINGLE, *CROSSING).until("8:02"), c.HoldTrain("1", "B", seconds("8:30")))
    assert prospect.cut_short_s == seconds("8:02") and prospect.differences


@pytest.mark.parametrize(
    "command",
    [c.HoldTrain("9", "B"), c.HoldTrain("1", "E"), c.MoveMeet("1", "2", "D"), c.BlockSegment("nowhere", "Works")],
)
def test_a_change_is_refused_in_the_words_that_its_command_would_be(command):
    day = Day(SINGLE, *CROSSING).until("8:07")
    assert tried(day, command).refusal == day.refusal(command)


def test_a_block_cannot_be_lifted_in_the_past():
    day = Day(SINGLE, *CROSSING).until("8:02")
    assert tried(day, c.BlockSegment(line_of(day, "1", 3), "Works"), "8:00").refusal.reason is Reason.INVALID


def test_a_live_centre_answers_and_goes_on():
    live = LiveDay(Day(SINGLE, *CROSSING), seconds("8:02"), speed=0)
    try:
        assert live.what_if(WhatIf(c.HoldTrain("1", "B"))).result(60).differences[0].train == "1"
        assert len(msgspec.json.decode(live.situation().result(60))["trains"]) == 2
        assert not live.detail("1").result(60).train.held
    finally:
        live.close()


def random_change(dice, traffic):
    runs = [run for run in traffic.of_run if run.steps]
    if len(runs) < 2 or dice.random() < 0.4:
        return c.BlockSegment(dice.choice(list(traffic.layout.segments)), "Works")
    one, other = dice.sample(runs, 2)
    place = dice.choice(one.running.train.calls).place
    until_s = dice.choice((None, traffic.now + 900))
    return dice.choice((c.HoldTrain(one.number, place, until_s), c.MoveMeet(one.number, other.number, place)))


@pytest.mark.parametrize("seed", range(8))
def test_on_any_bad_day_the_copy_is_true_and_the_real_centre_is_left_exactly_as_it_was(seed):
    dice = Random(seed)
    layout = small_layout(dice)
    trains = crowd(dice, layout, dice.randint(4, 10))
    day = SimulatedDay(layout, trains, [*delays(dice, trains, 0.5), *failures(dice, layout, trains, seed % 3)])
    traffic = day.centre.traffic
    for time_s in range(3500, 6500, 500):
        day.run_until(time_s)
        before = state_of(day)
        for run in Present(traffic).centre().traffic.of_run:
            real = traffic.workings[run.number].run
            assert [(s.time_s, repr(s.cause)) for s in run.steps] == [(s.time_s, repr(s.cause)) for s in real.steps]
        for _ in range(2):
            tried(day, command := random_change(dice, traffic))
        assert state_of(day) == before
        if dice.random() < 0.3:
            assert tried(day, command).refusal == day.command(command, c.NOBODY).refusal
