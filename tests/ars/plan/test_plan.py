from random import Random

import pytest

from ars.plan.opening import open_day
from ars.plan.pathing import Search
from ars.plan.plan import Deadlock, Plan
from ars.plan.replan import replan
from ars.plan.steps import Run, waits
from tests.kit.bad_days import crowd, small_layout
from tests.kit.days import Day, express, local
from timetable.course import Courses
from timetable.running import running


def planned(seed):
    dice = Random(seed)
    layout = small_layout(dice)
    plan, courses = Plan(layout), Courses(layout)
    runs = [Run(running(courses, train)) for train in crowd(dice, layout, 8)]
    open_day(plan, runs)
    return dice, plan, runs


def shape(plan):
    return [[(s.run.number, s.index, s.time_s) for s in queue.steps] for queue in plan.queues.values()], plan.cost


def disturb(dice, plan, runs):
    run = dice.choice(runs)
    index = dice.randrange(len(run.steps))
    plan.set_floor(run, index, run.steps[index].time_s + dice.randrange(900))
    replan(plan, dice.sample(runs, 2), Search())


@pytest.mark.parametrize("seed", range(12))
def test_after_any_change_each_step_is_as_early_as_the_trains_before_it_allow(seed):
    dice, plan, runs = planned(seed)
    for _ in range(6):
        disturb(dice, plan, runs)
    for step in (step for run in runs for step in run.steps):
        assert step.time_s == max([step.ready_s(), *(other.time_s + lag_s for other, lag_s in waits(step))])


@pytest.mark.parametrize("seed", range(12))
def test_a_change_that_is_not_kept_leaves_no_trace(seed):
    dice, plan, runs = planned(seed)
    before = shape(plan)
    with plan.trial():
        with plan.trial() as inner:
            disturb(dice, plan, runs)
            inner.keep()
        disturb(dice, plan, runs)
    assert shape(plan) == before


def test_two_trains_that_each_wait_for_the_other_are_refused_by_name():
    day = Day("A:2 -3- B:1 -3- C:2", local(1, "A 8:00", "C 8:08"), local(2, "C 8:30", "A 8:38"))
    plan, (one, two) = day.traffic.plan, (working.run for working in day.traffic.workings.values())
    choices = [step.choice for step in two.steps[:-1]]
    with plan.trial(), pytest.raises(Deadlock) as refusal:
        plan.cut(two)
        for index, choice in enumerate(choices):
            order = plan.queues[choice.segment].steps
            plan.extend(two, choice, order[-1] if order and index > 1 else None, 0)
        plan.settle()
    assert set(refusal.value.runs) == {one, two}


def test_the_meet_that_a_timetable_leaves_out_is_put_where_nobody_is_late():
    line = "A:2 -5- B:2 -5- C:2 -5- D:2"
    day = Day(line, express(1, "A 8:00", "D 8:11"), local(2, "D 8:01", "A 8:17"), policy="fixed").finish()
    assert day.together(1, 2) == ["C"]
    assert max(day.late_s(1), day.late_s(2)) < 10


def test_a_long_stop_in_the_timetable_is_used_to_let_an_express_by():
    stopping = local(1, "A 8:00", "B 8:05 8:12", "C 8:18")
    day = Day("A:2 =6= B:3 =6= C:2", stopping, express(3, "A 8:04", "C 8:13"), policy="fixed").finish()
    assert day.together(1, 3) == ["B"]
    assert max(day.late_s(1), day.late_s(3)) < 10
