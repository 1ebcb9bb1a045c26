import os
from random import Random

import pytest

from ars.day import optimising as planner
from ars.day.assembly import SimulatedDay
from ars.day.optimising import LiveOptimiser, Optimiser, present_situation, search
from ars.desk import commands as c
from ars.desk.advice import OPTIMISER, Optimising
from ars.optimiser.solver.search import Work, solve
from tests.kit.bad_days import crowd, delays, failures, left_over, small_layout
from tests.kit.days import Day, delay, express, local
from tests.kit.railways import seconds

LINE = "A:3 -6- B:2 -6- C:2 -6- D:2 -6- E:2 -6- F:2 -6- G:2 -6- H:2 -6- I:3"
# The meet is planned at G, further ahead than the rules look when 1 is delayed.
TRAINS = (
    local(1, "A 8:00", "B 8:05 8:06", "G 8:26 8:30", "I 8:39"),
    express(2, "I 8:21", "A 8:51"),
    delay(1, "B", 9),
)


def day_with(how=Optimising.AUTOMATIC, optimiser=Optimiser):
    day = Day(LINE, *TRAINS, policy="optimise").until("7:50").do(c.SetOptimising("", how))
    day.observers.append(optimiser(day))
    return day


def first_advice(day):
    for time_s in range(seconds("8:05"), seconds("8:30"), 5):
        if advice := day.until(time_s).publisher.snapshot().settings.advice:
            return advice[0]
    raise AssertionError("no advice was given")


def test_the_optimiser_moves_a_meet_once_and_says_who_gains():
    day = day_with().finish()
    (decision,) = day.decisions(OPTIMISER)
    assert str(decision.text).startswith("cross 2 and 1 at F, not G: 2 gains")
    assert day.together(1, 2) == ["F"]
    assert day.late_s(2) < 30


def test_advice_changes_nothing_until_it_is_accepted():
    day = day_with(Optimising.ADVICE)
    advice = first_advice(day)
    assert advice.deadline_s > day.now_s
    assert {effect.train for effect in advice.effects} == {"1", "2"}
    assert not day.decisions()
    day.do(c.AnswerAdvice(advice.id, accept=True))
    assert str(day.decisions(OPTIMISER)[0].text).endswith("(advice accepted)")
    assert "no longer holds" in str(day.refusal(c.AnswerAdvice(advice.id, accept=True)).text)
    assert day.finish().late_s(2) < 30


def test_dismissed_advice_is_not_given_again():
    day = day_with(Optimising.ADVICE)
    advice = first_advice(day)
    day.do(c.AnswerAdvice(advice.id, accept=False))
    for time_s in range(round(day.now_s), seconds("8:50"), 10):
        offered = day.until(time_s).centre.adviser.advice.values()
        assert all(other.text.values[0] != advice.text.values[0] for other in offered)
    assert not day.decisions(OPTIMISER)


def test_advice_is_withdrawn_by_its_deadline():
    day = day_with(Optimising.ADVICE)
    advice = first_advice(day)
    assert advice.id not in day.until("8:35").centre.adviser.advice


def test_an_area_with_the_optimiser_off_is_left_to_the_rules():
    day = day_with(Optimising.OFF).finish()
    assert not day.decisions(OPTIMISER)
    assert day.decisions(12)


def test_a_meet_that_the_dispatcher_has_fixed_stays():
    day = day_with().do(c.MoveMeet("1", "2", "G")).finish()
    assert day.together(1, 2) == ["G"]
    assert day.late_s(2) > 60


def test_a_revision_that_comes_after_its_routes_are_set_is_dropped():
    day = Day(LINE, *TRAINS, policy="optimise").until("8:17")
    found = search(present_situation(day.traffic))
    assert found
    day.do(c.MoveMeet("1", "2", "G")).until("8:33").do(c.Revise(tuple(found))).finish()
    assert not day.decisions(OPTIMISER)


def test_the_live_optimiser_answers_from_another_process():
    day = day_with(optimiser=LiveOptimiser).until("8:09")
    live = day.observers[-1]
    try:
        live._job.answer.result(timeout=240)
        day.until("8:14")
        assert live.timings_s and not live.failures
    finally:
        live.close()


def test_when_the_optimisers_process_dies_the_rules_carry_on(monkeypatch):
    monkeypatch.setattr(planner, "PATIENCE_S", 0)
    day = day_with(optimiser=lambda loop: LiveOptimiser(loop, work=os._exit))
    try:
        assert day.finish().late_s(2) < 30
    finally:
        day.observers[-1].close()
    assert day.alarms("optimiser") and day.decisions(12)


@pytest.mark.parametrize("seed", range(25))
def test_on_any_layout_the_present_plan_is_a_solution_and_the_day_finishes(seed):
    dice = Random(seed)
    layout = small_layout(dice)
    trains = crowd(dice, layout, dice.randint(4, 10))
    incidents = [*delays(dice, trains, 0.5), *failures(dice, layout, trains, seed % 3)]
    day = SimulatedDay(layout, trains, incidents, "optimise")
    day.observers.append(Optimiser(day))
    for time_s in range(3500, 7000, 250):
        day.run_until(time_s)
        if present := present_situation(day.centre.traffic, dice.choice((200, 600, 7200))):
            timed = solve(present.problem, Work(0), start=present.start)
            assert present.orders(timed.events) == present.orders(present.start)
    day.run()
    day.run_until(day.now_s + 1800)
    assert not left_over(day)
    assert not [alarm for alarm in day.centre.traffic.alarms.all if alarm.kind == "optimiser"]


@pytest.mark.parametrize(("minutes", "keeps_route"), [(8, True), (20, False)])
def test_on_double_track_an_overdue_train_keeps_its_route_until_the_next_train_needs_it(minutes, keeps_route):
    trains = local(1, "A 8:00", "B 8:05 8:06", "C 8:11"), local(3, "A 8:13", "B 8:18 8:19", "C 8:24")
    day = Day("A:2 =6= B:4 =6= C:3", *trains, delay(1, "B", minutes), policy="optimise").finish()
    assert (day.at(1, "B").departure_s < day.at(3, "B").departure_s) == keeps_route
    assert day.late_s(3) < 30
    assert day.late_s(1) < 60 * minutes
