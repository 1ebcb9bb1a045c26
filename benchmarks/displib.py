"""Solves the DISPLIB problems with `meetpass solve`, and has the independent checker cost each solution.

    python benchmarks/displib.py [--seconds 60] [--cold] [NAME ...]

Run it on a quiet machine: the solver uses two cores, and its budget is wall time.
"""

import argparse
import csv
import os
import subprocess
import sys
import time
from math import inf
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


def run(*arguments: object, **environment: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, env=os.environ | environment, capture_output=True, text=True)


def measure(problem: Path, seconds: float, cold: bool) -> tuple[float, float]:
    """The checked cost, which is infinite without a valid solution, and the command's wall time."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        out = Path(scratch) / "solution.json"
        cache = {"NUMBA_CACHE_DIR": scratch} if cold else {}
        began = time.perf_counter()
        done = run("-m", "ui.cli", "solve", problem, "--seconds", seconds, "--out", out, **cache)
        wall_s = time.perf_counter() - began
        if done.returncode == 0:
            done = run("-B", SHARED / "tools" / "displib-check", problem, out)
    if done.returncode:
        print(done.stderr.strip(), file=sys.stderr)
    return inf if done.returncode else int(done.stdout), wall_s


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help="the problems to solve (default: all)")
    parser.add_argument("--seconds", type=float, default=60, help="the budget for each (default: 60)")
    parser.add_argument("--cold", action="store_true", help="start each with nothing compiled, as after installing")
    parser.add_argument("--folder", type=Path, default=SHARED / "displib", help="the problems and best-known.csv")
    options = parser.parse_args()
    with (options.folder / "best-known.csv").open(newline="") as file:
        known = {row["instance"]: int(row["best_known"]) for row in csv.DictReader(file)}
    if unknown := set(options.names) - set(known):
        parser.error(f"best-known.csv does not list {', '.join(sorted(unknown))}")
    if not options.cold:
        run("-c", "from ars.optimiser.solver.search import prepare; prepare()")

    print(f"{'problem':<20}{'cost':>9}{'best known':>12}{'gap':>9}{'wall':>9}")
    costs, gaps = [], []
    for name in options.names or known:
        cost, wall_s = measure(options.folder.resolve() / f"{name}.json", options.seconds, options.cold)
        costs.append(cost)
        gaps.append(cost / known[name] - 1 if known[name] else inf if cost else 0)
        print(f"{name:<20}{cost:>9}{known[name]:>12}{gaps[-1]:>9.2%}{wall_s:>7.1f} s", flush=True)
    print(f"\nvalid                       {sum(cost < inf for cost in costs)} of {len(costs)} (target: all)")
    print(f"at or below the best known  {sum(gap <= 0 for gap in gaps)} (target: 9 of 16)")
    print(f"median gap                  {median(gaps):.2%} (target: at most 1%)")
    print(f"largest gap                 {max(gaps):.2%} (target: at most 15%, and none where the best is 0)")
    sys.exit(inf in costs)


if __name__ == "__main__":
    main()
