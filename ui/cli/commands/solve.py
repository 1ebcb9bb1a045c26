"""`meetpass solve`"""

import gc
from pathlib import Path
from time import monotonic, process_time
from typing import Annotated

import typer

from ctc.base.text import counted
from ui.cli.messages import fail, note

LONGEST_S = 86_400
# Kept back for writing the solution, and for Python to shut down.
CLOSING_S = 0.3
# Starting up can take all of a very short budget, and a late answer is then better than none.
LEAST_SEARCH_S = 0.5


def solve(
    problem: Annotated[Path, typer.Argument(metavar="PROBLEM.json", help="A problem in the DISPLIB format.")],
    out: Annotated[Path, typer.Option(metavar="SOLUTION.json", help="Where to write the solution.")],
    seconds: Annotated[float, typer.Option(metavar="N", help="The wall time that the whole command may take.")] = 60,
    seed: Annotated[int, typer.Option(metavar="N", help="Another number gives another search.")] = 0,
) -> None:
    """Solve a train dispatching problem in the DISPLIB format."""
    # Starting Python kept one core busy, so the processor time so far tells when the command began.
    began = monotonic() - min(process_time(), 1.0)
    if not 0 < seconds <= LONGEST_S:
        raise typer.BadParameter(f"it must be above 0, and at most {LONGEST_S:,}.", param_hint="--seconds")

    from ars.optimiser.solver.displib import format_solution, read_problem
    from ctc.base.files import refuse
    from ctc.base.output import check_writable, staged

    given = read_problem(problem)
    check_writable(out.parent, [out.name])
    if out.exists() and out.samefile(problem):
        raise refuse(out, "this is the problem itself; give --out another name")

    from ars.optimiser.solver import search

    if not search.is_compiled():
        note("The solver is being compiled, which happens once and takes about 10 s. Until then it searches slowly.")
    left_s = max(began + seconds - CLOSING_S - monotonic(), min(seconds, LEAST_SEARCH_S))
    solution = search.solve(given, search.Seconds(left_s), seed=seed)
    gc.freeze()  # Python would otherwise spend a third of a second, as it ends, collecting numba's objects.
    if solution is None:
        fail(f"no solution was found in {seconds:g} s. The problem may have none, or may need more --seconds.")
    with staged(out.parent) as scratch:
        (scratch / out.name).write_bytes(format_solution(solution))
    trains = counted(len(given.trains), "train")
    typer.echo(f"Cost {solution.objective_value} for {trains}, in {monotonic() - began:.1f} s. Wrote {out}.")
