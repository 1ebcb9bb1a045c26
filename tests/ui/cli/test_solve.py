import json

import pytest

from ars.optimiser.solver.displib import format_problem
from ars.optimiser.solver.search import prepare
from tests.kit.command import meetpass
from tests.kit.dispatching import problem_of, train
from tests.kit.shared import SHARED, needs_shared, run_tool


@pytest.fixture(autouse=True, scope="module")
def compiled():
    prepare()


def saved(tmp_path, *trains):
    path = tmp_path / "problem.json"
    path.write_bytes(format_problem(problem_of(*trains)))
    return path


@needs_shared
def test_the_independent_checker_accepts_the_solution_and_its_cost(tmp_path):
    problem, out = SHARED / "displib" / "smi_headway_4.json", tmp_path / "new" / "solution.json"
    done = meetpass("solve", problem, "--seconds", 1, "--out", out)
    checked = run_tool("displib-check", problem, out)
    assert (done.returncode, checked.returncode) == (0, 0)
    assert f"Cost {checked.stdout.strip()} for 5 trains" in done.stdout


def test_with_no_solution_it_says_so_and_leaves_the_old_file(tmp_path):
    problem = saved(tmp_path, train("W", "E", standing=True), train("E", "W", standing=True))
    (out := tmp_path / "solution.json").write_text("yesterday's")
    done = meetpass("solve", problem, "--seconds", 0.1, "--out", out)
    assert done.returncode == 1 and "no solution was found in 0.1 s" in done.stderr
    assert out.read_text() == "yesterday's"


def test_a_malformed_problem_is_named_and_nothing_is_written(tmp_path):
    (problem := tmp_path / "problem.json").write_text(json.dumps({"trains": [[{}]], "objective": []}))
    done = meetpass("solve", problem, "--out", tmp_path / "solution.json")
    assert done.returncode == 2 and "trains[0][0]: it has no successors" in done.stderr
    assert list(tmp_path.iterdir()) == [problem]


def test_the_problem_is_never_overwritten_by_its_solution(tmp_path):
    problem = saved(tmp_path, train("S"))
    done = meetpass("solve", problem, "--out", problem)
    assert done.returncode == 2 and "this is the problem itself" in done.stderr


def test_a_budget_that_is_no_number_of_seconds_is_refused(tmp_path):
    done = meetpass("solve", saved(tmp_path, train("S")), "--seconds", "nan", "--out", tmp_path / "solution.json")
    assert done.returncode == 2 and "--seconds" in done.stderr


def test_the_first_run_after_installing_answers_without_waiting_for_the_compiler(tmp_path):
    problem = saved(tmp_path, train("W", "A1 A2", "E"), train("E", "A1 A2", "W"))
    # This makes the compiling process end at once, so that nothing outlives the test.
    (tmp_path / "sitecustomize.py").write_text("import os, sys\nif sys.argv == ['-c']:\n    os._exit(1)\n")
    cold = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(tmp_path)}
    done = meetpass("solve", problem, "--seconds", 19, "--out", tmp_path / "solution.json", **cold)
    assert done.returncode == 0 and "Cost 360 " in done.stdout and "being compiled" in done.stderr
    assert not list((tmp_path / "cache").rglob("*.nbc"))
