from math import inf

import pytest
from msgspec.structs import replace

from ars.optimiser.solver.displib import read_problem
from ars.optimiser.solver.model import DelayCost, Event, Operation, Problem, Solution, Use
from ars.optimiser.solver.rules import BrokenRule, cost_of
from ars.optimiser.solver.search import Seconds, Work, prepare, solve
from ars.optimiser.solver.tables import pack
from ars.optimiser.solver.walk import Walk
from tests.kit.dispatching import optimum, problem_of, random_problem, single_line, train
from tests.kit.shared import SHARED, needs_shared


@pytest.fixture(autouse=True, scope="module")
def compiled():
    prepare()


def one_after_another(problem):
    """Each train runs by its first alternatives, and the next waits until it has left."""
    events = [Event(0, number, 0) for number in range(len(problem.trains))]
    for number, ops in enumerate(problem.trains):
        index = 0
        while ops[index].successors:
            index = ops[index].successors[0]
            events.append(Event(0, number, index))
    return events


def test_opposing_trains_cross_in_the_loop():
    problem = problem_of(train("W", "A1 A2", "E"), train("E", "A1 A2", "W"))
    assert solve(problem, Work(5)).objective_value == 180 + 180


def test_opposing_trains_never_swap_places_within_a_second():
    problem = problem_of(train("W", "E"), train("E", "W"))
    assert solve(problem, Work(5)).objective_value == 120 + 240


def test_the_heavier_train_goes_first_and_the_other_keeps_its_headway():
    problem = problem_of(train("S", release_s=30), train("S", at=10, release_s=30), weights=[1, 10])
    assert solve(problem, Work(5)).objective_value == 10 * 70 + 160


def test_a_train_does_not_wait_for_its_own_release():
    assert solve(problem_of(train("S", "T", "S", release_s=500)), Work(5)).objective_value == 180


def test_trains_that_stand_nose_to_nose_have_no_solution():
    problem = problem_of(train("W", "E", standing=True), train("E", "W", standing=True))
    assert solve(problem, Work(5)) is None
    assert solve(problem, Seconds(0.05)) is None


def test_a_train_that_ends_on_a_track_is_the_last_to_use_it():
    stabled = (Operation((1,)), Operation((), resources=(Use("S"),)))
    assert solve(problem_of(stabled, train("S", at=100)), Work(5)).objective_value == 160 + 160


def test_a_dearer_track_is_used_only_when_it_saves_more_than_it_costs():
    problem = problem_of(train("A1"), train("A1 A2"))
    for increment, cost in ((50, 60 + 60 + 50), (70, 60 + 120)):
        priced = replace(problem, objective=(*problem.objective, DelayCost(1, 2, increment=increment)))
        assert solve(priced, Work(5)).objective_value == cost


def test_a_railway_with_no_trains_costs_nothing():
    assert solve(Problem((), ()), Work(1)) == Solution(0, ())


def test_tiny_problems_are_solved_as_well_as_by_trying_every_order():
    problems = [random_problem(seed, trains=3, length=4, resources=3) for seed in range(150)]
    optima = [optimum(problem) for problem in problems]
    solutions = [solve(problem, Work(5)) for problem in problems]
    assert [solution.objective_value if solution else inf for solution in solutions] == optima
    assert 10 < optima.count(inf) < 75


def test_whatever_the_search_finds_keeps_the_rules_and_costs_what_it_reckoned():
    solved = 0
    for seed in range(150):
        problem = random_problem(seed, trains=6, length=10, resources=12)
        if solution := solve(problem, Work(3), seed=seed):
            solved += 1
            assert cost_of(problem, solution.events) == solution.objective_value
            assert solve(problem, Work(0), start=solution.events) == solution
    assert solved > 30


@pytest.mark.parametrize("seed", range(5))
def test_a_line_with_both_tracks_of_every_loop_taken_is_cleared(seed):
    assert solve(single_line(loops=8, trains=20, seed=seed, standing=16), Work(100))


def test_the_same_work_gives_the_same_answer_and_another_seed_another():
    problem = single_line(loops=6, trains=12, seed=1)
    first, again, other = (solve(problem, Work(10), seed=seed) for seed in (0, 0, 1))
    assert first == again != other


def test_the_interpreted_search_makes_the_same_moves_as_the_compiled_one():
    tables = pack(single_line(loops=3, trains=6, seed=2, standing=2))
    walks = Walk(tables, 0), Walk(tables, 0, compiled=False)
    for walk in walks:
        for step in range(60):
            walk.advance(1, step / 60)
    assert walks[0].best() == walks[1].best()
    assert walks[0].work == walks[1].work and walks[0].best_cost < inf


@pytest.mark.parametrize("budget", [Work(1), Work(20), Seconds(0), Seconds(0.1)])
def test_a_good_start_is_never_made_worse(budget):
    problem = single_line(loops=6, trains=12, seed=3)
    good = solve(problem, Work(100))
    assert solve(problem, budget, start=good.events, seed=9).objective_value <= good.objective_value


def test_a_poor_start_is_timed_as_it_stands_and_then_improved():
    problem = problem_of(train("W", "A1 A2", "E"), train("E", "A1 A2", "W"))
    start = one_after_another(problem)
    assert solve(problem, Work(0), start=start).objective_value == 180 + 360
    assert solve(problem, Work(5), start=start).objective_value == 180 + 180


def test_a_train_that_the_start_leaves_out_is_fitted_in():
    problem = single_line(loops=3, trains=4, seed=4)
    start = [event for event in one_after_another(problem) if event.train != 2]
    assert {event.train for event in solve(problem, Work(5), start=start).events} == {0, 1, 2, 3}


@pytest.mark.parametrize("budget", [Work(0), Seconds(0)])
def test_with_no_time_to_fit_them_in_trains_run_one_after_another(budget):
    problem = problem_of(train("W", "A1 A2", "E"), train("E", "A1 A2", "W"))
    assert solve(problem, budget).objective_value == 180 + 360


def test_a_start_that_cannot_be_run_is_refused():
    problem = problem_of(train("S"), train("S", standing=True))
    with pytest.raises(BrokenRule, match="train 1 still holds S"):
        solve(problem, Work(1), start=[Event(0, 1, 0), Event(0, 0, 0), Event(0, 0, 1)])
    with pytest.raises(BrokenRule, match="start_ub"):
        solve(problem, Work(1), start=[Event(0, 0, n) for n in range(3)] + [Event(0, 1, n) for n in range(2)])


@needs_shared
@pytest.mark.parametrize(("name", "best_known"), [("nor1_critical_3", 8016), ("smi_headway_0", 1483), ("swi_1", 0)])
def test_public_problems_reach_their_best_known_cost(name, best_known):
    assert solve(read_problem(SHARED / "displib" / f"{name}.json"), Work(700)).objective_value <= best_known
