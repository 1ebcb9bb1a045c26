from functools import partial
from itertools import islice
from random import Random

import pytest

from ars.centre import Policy
from ars.day.assembly import SimulatedDay
from ars.day.loop import Loop, Observer
from ars.desk import commands as c
from ars.journal.format import facts as f
from ars.journal.format.facts import Facts
from ars.journal.record.noting import Notebook
from ars.journal.record.timing_facts import timekeeper_from
from ars.journal.recover.lapsed import Lapsed
from ars.journal.recover.rebuild import KnownRunningTimes, rebuild
from ars.journal.recover.simulated import situation_from
from ars.runtime.session import Session
from ars.statistics.timekeeper import Timekeeper
from ctc.model.situation import DepotTrain, Whereabouts
from tests.kit import bad_days
from tests.kit.journal import facts_of

OF_THE_FIELD = (f.Simulated, f.Setting, DepotTrain, Whereabouts)
EVIDENCE = (f.Passage, f.Wait, f.Failure)  # The timekeeper looks only now and then, and has tests of its own.


def apart_from(facts, *kinds):
    return {fact for fact in facts if not isinstance(fact, kinds)}


def careless_day(seed):
    """Yields the day after each of many unwise commands."""
    dice = Random(seed)
    layout = bad_days.small_layout(dice)
    trains = bad_days.crowd(dice, layout, 10)
    trains = bad_days.linked(dice, layout, trains[:5]) if seed % 3 == 2 else trains
    incidents = bad_days.delays(dice, trains) + bad_days.failures(dice, layout, trains, 4)
    day = SimulatedDay(layout, trains, incidents, "fixed" if seed % 4 == 3 else "rules")
    day.observers.append(Timekeeper(day.centre))
    session = Session(day)
    day.run_until(3400)
    for _ in range(70):
        day.run_until(day.now_s + dice.uniform(1, 100))
        session.carry_out(bad_days.any_command(dice, day))
        day.publish()
        yield day


def rebuilt(day, facts, lapsed=None):
    return rebuild(facts, KnownRunningTimes(day.layout), day.policy, day.now_s, lapsed or Lapsed(day.layout))


@pytest.mark.parametrize("seed", [*range(4), 43, 52, 59, 69, 109])
def test_the_amendments_add_up_to_all_the_facts_whatever_a_dispatcher_does(seed):
    notebook, facts = None, Facts()
    for day in careless_day(seed):
        facts.amend(notebook.changes() if notebook else (notebook := Notebook(day, day.observers[0])).everything())
        assert set(facts) == set(facts_of(day))


class Checker(Observer):
    """Takes notes whenever a journal would, and before every order sets them beside all the facts, read afresh."""

    def __init__(self, day, every):
        self.day, self.every, self.turns = day, every, 0
        self.notebook = Notebook(day, day.observers[0])
        self.facts = Facts(self.notebook.everything().facts)

    def sending(self, orders, now_s):
        self.turns += 1
        if self.turns % self.every == 0:
            self.day.publish()
            self.facts.amend(self.notebook.changes())
            assert set(self.facts) == set(facts_of(self.day))


@pytest.mark.parametrize("seed", [0, 2, 3, 5])
def test_no_order_goes_out_on_a_disrupted_day_before_every_fact_is_noted(seed):
    days = careless_day(seed)
    day = next(days)
    day.observers.append(checker := Checker(day, every=1 + seed % 2 * 4))
    for _ in islice(days, 20):
        pass
    day.run_until(day.now_s + 4 * 3600)
    assert checker.turns > 10


@pytest.mark.parametrize("seed", range(4, 10))
def test_a_rebuilt_centre_has_the_same_facts_and_nothing_lapses(seed):
    for turn, day in enumerate(careless_day(seed)):
        if turn % 4:
            continue
        facts, lapsed = facts_of(day), Lapsed(day.layout)
        centre = rebuilt(day, Facts(facts), lapsed)
        again = facts_of(Loop(centre, None, day.now_s), timekeeper_from(facts, centre))
        assert apart_from(again, EVIDENCE) == apart_from(facts, EVIDENCE, OF_THE_FIELD)
        assert lapsed.sentences() == []


def restarted(day):
    day.publish()
    facts = facts_of(day)
    centre = rebuilt(day, facts)
    build = partial(SimulatedDay, day.layout, day.trains, day.scenario, Policy(day.policy))
    return build(centre=centre, situation=situation_from(facts, centre, day.scenario))


@pytest.mark.parametrize("seed", range(10))
def test_restarts_on_a_crowded_day_leave_every_number_on_its_train_and_every_train_finishes(seed):
    dice = Random(seed)
    layout = bad_days.small_layout(dice)
    trains = bad_days.crowd(dice, layout, 10)
    trains = bad_days.linked(dice, layout, trains[:5]) if seed % 3 == 2 else trains
    day = SimulatedDay(layout, trains, bad_days.delays(dice, trains))
    day.run_until(3500)
    for _ in range(12):
        day.run_until(day.now_s + dice.uniform(1, 400))
        running = set(day.simulator.whereabouts())
        day = restarted(day)
        assert set(day.simulator.whereabouts()) == running
    day.run()
    assert not bad_days.left_over(day) and not day.simulator.cut_short()


def test_a_day_that_is_half_planned_is_planned_again_after_a_restart():
    dice = Random(1)
    layout = bad_days.small_layout(dice)
    day = SimulatedDay(layout, ())
    day.command(c.LoadDay(tuple(bad_days.crowd(dice, layout, 6))), c.NOBODY)
    assert not all(working.run.planned for working in day.centre.traffic.workings.values())
    (day := restarted(day)).run_until(60)
    assert [working.run.planned for working in day.centre.traffic.workings.values()] == [True] * 6
