import json

import pytest

from ars.optimiser.solver.displib import format_solution, read_problem
from ars.optimiser.solver.search import Work, solve
from tests.kit.server import write_inputs
from tests.kit.shared import EAST, SHARED, WEEKDAY, needs_shared, run_tool
from ui.cli.main import main


def export(railway, timetable, *options):
    with pytest.raises(SystemExit) as stopped:
        main(["situation", *map(str, ("--railway", railway, "--timetable", timetable, *options))])
    return stopped.value.code


@needs_shared
def test_a_late_morning_is_exported_and_its_solution_passes_the_independent_check(tmp_path):
    problem, solution, delays = tmp_path / "p.json", tmp_path / "s.json", SHARED / "delays" / "east-20260701-1.csv"
    assert export(EAST, WEEKDAY, "--delays", delays, "--at", "9:00", "--minutes", 60, "--out", problem) == 0
    assert len(json.loads(problem.read_text())["trains"]) > 5
    solved = solve(read_problem(problem), Work(20))
    solution.write_bytes(format_solution(solved))
    checked = run_tool("displib-check", problem, solution)
    assert checked.returncode == 0, checked.stderr
    assert str(solved.objective_value) in checked.stdout


def test_nothing_is_written_when_no_train_runs_and_no_input_is_overwritten(tmp_path, capsys):
    railway, timetable = write_inputs(tmp_path)
    assert export(railway, timetable, "--at", "2:00", "--out", tmp_path / "p.json") == 1
    assert "no train runs" in capsys.readouterr().err and not (tmp_path / "p.json").exists()
    assert export(railway, timetable, "--at", "8:02", "--out", timetable) == 2
    assert "TrainInfos" in timetable.read_text()
