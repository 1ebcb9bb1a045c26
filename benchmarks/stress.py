"""Runs many bad days, and fails if any is unsafe, does not finish, misplaces a number or has an audit fault."""

import argparse
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from multiprocessing import Pool
from pathlib import Path
from random import Random
from statistics import mean

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from ars.day.assembly import SimulatedDay
from ars.day.outputs import write_day
from ctc.layout.generate.network import generate
from tests.kit import bad_days, graph_days
from tests.kit.exhaustive import Exploration, every_traffic, with_turnarounds
from tests.kit.railways import LOCAL, layout, triangle
from tests.kit.shared import EAST, SATURDAY, WEEKDAY, audit, run_tool
from ui.cli.inputs import read_inputs

FAILURES = 6
SMALL_LAYOUTS = [
    (layout("A:2 -3- B:2 -3- C:1"), "AC", 3, [LOCAL]),
    (layout("A:1 -3- B:1 -1- C:2"), "ABC", 3, [LOCAL]),
    (layout("A:2 =1= B:2 -3- h"), "Ah", 3, [LOCAL]),
    (layout("g -2- B:2 -2- j"), "gj", 4, [LOCAL]),
    (layout("g -2- h -2- B:2 -2- i -2- j", classes=[bad_days.LONG]), "gj", 3, [LOCAL, bad_days.LONG]),
    (generate(triangle(1)), "XYZ", 3, [LOCAL]),
]


def east_day(seed: int, policy: str, failures: int) -> tuple[str, float]:
    """Days with delays alone are audited. The audit knows nothing of failures, so those are checked against truth."""
    timetable = SATURDAY if seed % 4 > 1 else WEEKDAY
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        delays = folder / "delays.csv"
        delays.write_text(run_tool("make-delays", "--railway", EAST, "--timetable", timetable, "--seed", seed).stdout)
        inputs = read_inputs(EAST, timetable, delays)
        faults = bad_days.failures(Random(seed), inputs.layout, inputs.trains, failures)
        day = SimulatedDay(inputs.layout, inputs.trains, [*inputs.incidents, *faults], policy)
        trouble = checked_run(day, max((fault.end_s for fault in faults), default=0))
        figures = write_day(day, folder)
        if not failures:
            trouble += audit(folder, EAST, timetable, delays)["details"]
        return "; ".join(trouble), figures["weighted_lateness_s"]


def checked_run(day: SimulatedDay, repaired_s: float) -> list[str]:
    day.run_until(repaired_s + 300)
    trouble = [f"{number} is misplaced" for number in bad_days.misplaced(day)]
    day.run()
    day.run_until(day.now_s + 1800)
    return trouble + [f"{thing} is left over" for thing in bad_days.left_over(day)]


def rules(seed: int) -> tuple[str, float]:
    return east_day(seed, "rules", FAILURES * (seed % 2))


def fixed(seed: int) -> tuple[str, float]:
    return east_day(seed, "fixed", 0)


def small(seed: int, *, links: bool = False) -> tuple[str, float]:
    day, repaired_s = bad_days.crowded_day(seed, links=links)
    return "; ".join(checked_run(day, repaired_s)), len(day.trains)


def graphs(seed: int) -> tuple[str, float]:
    trouble, day = graph_days.trouble_on(seed)
    return trouble, len(day.trains)


def exhaustive(index: int) -> tuple[str, float]:
    railway, *traffic = SMALL_LAYOUTS[index]
    ends, count, classes = traffic
    turning = with_turnarounds(railway, every_traffic(railway, ends, count - 1))
    searches = [Exploration(railway, trains) for trains in (*every_traffic(railway, ends, count, classes), *turning)]
    return "; ".join(str(state) for s in searches for state in s.stuck), sum(len(s.states) for s in searches)


SUITES: dict[str, tuple[Callable[[int], tuple[str, float]], int, str]] = {
    "rules": (rules, 200, "s mean weighted lateness"),
    "fixed": (fixed, 50, "s mean weighted lateness"),
    "small": (small, 500, "trains a day"),
    "sets": (partial(small, links=True), 500, "trains a day"),
    "graphs": (graphs, 600, "trains a day"),
    "exhaustive": (exhaustive, len(SMALL_LAYOUTS), "states a layout"),
}


def attempt(job: tuple[str, int]) -> tuple[str, float]:
    try:
        return SUITES[job[0]][0](job[1])
    except Exception as error:
        return repr(error), 0


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", default=list(SUITES), help=f"any of {', '.join(SUITES)}")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, help="how many seeds")
    parser.add_argument("--jobs", type=int, default=2)
    options, failed = parser.parse_args(arguments), 0
    with Pool(options.jobs) as pool:
        for suite in options.suites:
            _, count, unit = SUITES[suite]
            seeds, figures, bad = range(options.first, options.first + (options.count or count)), [], 0
            for seed, (trouble, figure) in zip(seeds, pool.imap(attempt, [(suite, s) for s in seeds]), strict=True):
                figures.append(figure)
                if trouble:
                    bad += 1
                    print(f"{suite} {seed}: {trouble}", flush=True)
            print(f"{suite}: {len(seeds) - bad} of {len(seeds)} sound, {mean(figures):,.1f} {unit}", flush=True)
            failed += bad
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
