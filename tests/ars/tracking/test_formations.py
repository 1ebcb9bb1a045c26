"""Sets that stay on the track, and form the next train."""

from random import Random

import pytest
from pytest import approx

from ars.day.assembly import SimulatedDay
from ars.day.optimising import Optimiser, present_situation
from ars.desk import commands as c
from ars.desk.views import Progress
from ars.desk.what_if import WhatIf
from ars.optimiser.solver.search import Work, solve
from ars.studies.what_if import present_for, try_out
from ctc.base.refusal import Reason
from ctc.model.alarms import AlarmKind
from ctc.simulator.trains.driver import CHANGEOVER_S
from tests.kit import bad_days
from tests.kit.days import Day, delay, fault, forming, local, of_class
from tests.kit.railways import seconds

LINE = "A:2 -5- B:2"
DOWN, BACK = local(1, "A 8:00", "B 8:05"), local(2, "B 8:15", "A 8:20")


def told(day):
    return [str(alarm.text) for alarm in day.alarms(AlarmKind.NEXT_WORKING)]


def test_a_linked_set_stays_on_its_track_and_changes_ends():
    day = Day(LINE, forming(DOWN, 2), BACK).until("8:10")
    assert list(day.simulator.whereabouts()) == ["2"] and day.view(1).progress is Progress.FINISHED
    day.finish()
    assert day.at(2, "B").track == day.at(1, "B").track
    assert day.at(2, "B").departure_s == seconds("8:15") and not day.alarms()


@pytest.mark.parametrize(
    ("leaves", "given_s", "turnaround_s"), [("8:15", None, 180), ("8:07", None, 120), ("8:15", 420, 420)]
)
def test_a_late_set_takes_its_least_turnaround_and_passes_its_lateness_on(leaves, given_s, turnaround_s):
    day = Day(LINE, forming(DOWN, 2, given_s), local(2, f"B {leaves}", "A 8:20"), delay(1, "A", 20)).finish()
    assert day.at(2, "B").departure_s - day.at(1, "B").arrival_s == approx(turnaround_s, abs=1)
    assert [alarm.subject for alarm in day.alarms(AlarmKind.NOT_APPEARED)] == ["1"]


def test_the_forecast_knows_of_the_late_start_while_the_set_is_still_on_its_way():
    day = Day("A:2 -15- B:2", forming(local(1, "A 8:00", "B 8:11"), 2), BACK, delay(1, "A", 8)).until("8:10")
    forecast_s = day.publisher.detail("2").calls[0].forecast_s[1]
    assert day.until("8:16").waiting(2) == "2 waits at B for its set, which comes as 1"
    assert forecast_s == approx(day.finish().at(2, "B").departure_s, abs=20)


@pytest.mark.parametrize("policy", ["fixed", "rules"])
@pytest.mark.parametrize("booked", [True, False])
def test_no_train_follows_a_set_into_the_only_platform_that_it_needs_to_come_back_from(policy, booked):
    first = forming(DOWN, 2) if booked else DOWN
    day = Day("A:3 -5- B:1", first, BACK, local(3, "A 8:03", "B 8:09"), policy=policy).until("7:59")
    if not booked:
        day.do(c.NextWorking("1", "2"))
    day.finish()
    assert day.at(2, "B").arrival_s == day.at(1, "B").arrival_s + CHANGEOVER_S and not told(day)
    assert not day.at(1, "B").arrival_s < day.at(3, "B").arrival_s < day.at(2, "A").arrival_s


def test_a_link_that_would_trap_the_set_is_refused_with_the_trains_names():
    day = Day("A:3 -5- B:1", DOWN, BACK, local(3, "A 8:01:30", "B 8:09")).until("8:02:30")
    refusal = day.refusal(c.NextWorking("1", "2"))
    assert refusal.reason is Reason.DEADLOCK and {"1", "3"} <= set(refusal.trains)
    assert day.finish().at(2, "B").arrival_s > day.at(3, "B").arrival_s


def test_a_set_cannot_form_a_train_that_it_has_to_work_first():
    day = Day(LINE, forming(DOWN, 2), BACK).until("7:00")
    assert str(day.refusal(c.NextWorking("2", "1")).text) == "the set of 1 goes on to form 2"


def test_a_set_that_is_too_long_for_the_station_forms_nothing_there():
    long = of_class(bad_days.LONG, 1, "h 8:00", "B 8:05")
    day = Day("h -3- B:2 -5- C:2", forming(long, 2), local(2, "B 8:15", "C 8:20"), classes=[bad_days.LONG]).finish()
    assert told(day) == ["1 no longer forms 2, as no track at B suits both"] and day.late_s(2) < 10


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (c.CancelTrain("1"), "1 is cancelled"),
        (c.TurnShort("1", "B"), "it does not end at C"),
        (c.NextWorking("1", "4"), "it forms 4"),
    ],
)
def test_a_train_whose_set_will_not_come_has_one_from_the_depot_and_the_dispatcher_is_told(command, cause):
    trains = forming(local(1, "A 8:00", "C 8:10"), 2), local(2, "C 8:20", "A 8:30"), local(4, "C 8:40", "A 8:50")
    day = Day("A:2 -5- B:2 -5- C:2", *trains).until("7:50").do(command).finish()
    assert told(day) == [f"1 no longer forms 2, as {cause}"] and day.late_s(2) < 10


def test_the_set_of_a_cancelled_train_is_taken_off():
    day = Day(LINE, forming(DOWN, 2), BACK).until("8:01").do(c.CancelTrain("2")).until("8:07")
    assert not day.simulator.whereabouts() and not told(day)


def test_a_set_that_is_taken_away_unannounced_does_not_keep_its_platform():
    later = local(3, "A 8:30", "B 8:35")
    day = Day("A:2 -5- B:1", forming(DOWN, 2), BACK, later, fault("cancel", 2, "8:02", value=1)).finish()
    assert told(day) == ["2 now comes from the depot, as its set is not on B track 1"] and day.late_s(3) < 10


def test_changing_the_track_of_a_train_changes_that_of_the_one_that_forms_it():
    day = Day(LINE, forming(DOWN, 2), BACK).until("7:50")
    other = 3 - day.publisher.detail("2").calls[0].track
    day.do(c.ChangeTrack("2", f"B:T{other}")).finish()
    assert day.at(1, "B").track == day.at(2, "B").track == other


def test_a_what_if_shows_what_holding_a_train_costs_the_next_that_its_set_works():
    day = Day("A:2 -5- B:2 -5- C:2", forming(local(1, "A 8:00", "B 8:05", "C 8:10"), 2), local(2, "C 8:15", "A 8:25"))
    question = WhatIf(c.HoldTrain("1", "B", seconds("8:25")))
    prospect = try_out(present_for(day.until("8:01").traffic, question), question)
    assert {each.train for each in prospect.differences if each.gain_s < -600} == {"1", "2"}


def linked_day(seed, policy):
    dice = Random(seed)
    layout = bad_days.small_layout(dice)
    trains = bad_days.linked(dice, layout, bad_days.crowd(dice, layout, 5))
    return SimulatedDay(layout, trains, bad_days.delays(dice, trains, 0.4), policy)


@pytest.mark.parametrize(("seed", "policy"), enumerate(["fixed", "rules", "rules", "optimise"] * 2))
def test_every_set_works_its_diagram_on_a_random_railway_whatever_the_delays(seed, policy):
    day = linked_day(seed, policy)
    if policy == "optimise":
        day.observers.append(Optimiser(day))
    day.run()
    ends = {(move.train, move.station): move for move in day.simulator.movements()}
    starts = {(move.train, move.station): move for move in reversed(day.simulator.movements())}
    links = [(train.number, train.next_train, train.calls[-1].place) for train in day.trains if train.next_train]
    assert links and not bad_days.left_over(day)
    assert all(
        ends[one, place].arrival_s + CHANGEOVER_S == starts[other, place].arrival_s for one, other, place in links
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_plan_of_a_day_with_diagrams_is_a_valid_start_for_the_solver(seed):
    day = linked_day(seed, "rules")
    for time_s in range(3600, 7200, 200):
        day.run_until(time_s)
        present = present_situation(day.centre.traffic, 600 * (1 + time_s % 7))
        timed = solve(present.problem, Work(0), start=present.start)
        assert present.orders(timed.events) == present.orders(present.start)
