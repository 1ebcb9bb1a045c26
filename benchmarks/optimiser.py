"""Policy `optimise` against its targets: lateness with the audit, fresh seeds, and the time of replans and what-ifs."""

import argparse
import csv
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random
from statistics import mean, median

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from ars.desk.commands import BlockSegment, HoldTrain, MoveMeet
from ars.desk.what_if import WhatIf
from ars.studies.comparing import simulated_day
from ars.studies.what_if import present_for, try_out
from ctc.base.enum_lookup import look_members_up_directly
from ctc.base.garbage_collection import collect_seldom
from tests.kit.shared import EAST, ROOT, SHARED, TAIWAN, WEEKDAY, audit, run_tool
from ui.cli.inputs import read_inputs

EAST_DELAYS = sorted((SHARED / "delays").glob("east-*-[0-9].csv"))
TAIWAN_DELAYS = SHARED / "delays" / "taiwan-20260701-1.csv"


def meetpass(name, railway, *options, **how):
    command = [sys.executable, "-m", "ui.cli", name, "--railway", railway, "--timetable", WEEKDAY, *options]
    if (done := subprocess.run(command, cwd=ROOT, text=True, check=False, **how)).returncode:
        sys.exit(f"this failed: {' '.join(map(str, command))}\n{done.stderr or ''}")


def audited_s(railway, delays, policy):
    with tempfile.TemporaryDirectory() as out:
        meetpass("simulate", railway, "--delays", delays, "--policy", policy, "--out", out, capture_output=True)
        figures = audit(out, railway, WEEKDAY, delays)
    late_s = figures["weighted_lateness_s"]
    print(f"{delays.name}, {policy}: {figures['faults']} faults (target 0), weighted lateness {late_s} s", flush=True)
    return late_s


def east(options):
    with ThreadPoolExecutor(options.jobs) as pool:
        late_s = list(pool.map(lambda delays: audited_s(EAST, delays, "optimise"), EAST_DELAYS[: options.files]))
    print(f"east: mean {mean(late_s):.1f} s over {len(late_s)} files (target 35; the floor is 28.9, and SUMO has 45.4)")


def taiwan(options):
    with ThreadPoolExecutor(options.jobs) as pool:
        optimise_s, rules_s = pool.map(lambda policy: audited_s(TAIWAN, TAIWAN_DELAYS, policy), ("optimise", "rules"))
    print(f"taiwan: {1 - optimise_s / rules_s:.1%} below rules (target 10%)")


def seeds(options):
    """The delays come from the tool that made the five files, so they are as severe as those."""
    with tempfile.TemporaryDirectory() as out:
        given = ["--policy", "rules", "--policy", "optimise", "--jobs", str(options.jobs), "--out", out]
        for seed in range(options.first_seed, options.first_seed + options.seeds):
            made = run_tool("make-delays", "--railway", EAST, "--timetable", WEEKDAY, "--seed", seed)
            (file := Path(out, f"seed-{seed}.csv")).write_text(made.stdout, encoding="utf-8")
            given += ["--delays", file]
        meetpass("compare", EAST, *given)
        (row,) = csv.DictReader(Path(out, "differences.csv").read_text(encoding="utf-8").splitlines())
    print(f"east, {options.seeds} fresh seeds: {-float(row['share']):.1%} below rules (target 15%)")


def days(options, policy):
    for name in options.railway or ("east", "taiwan"):
        inputs = read_inputs(*((EAST, WEEKDAY, EAST_DELAYS[0]) if name == "east" else (TAIWAN, WEEKDAY, TAIWAN_DELAYS)))
        yield name, simulated_day(inputs.layout, inputs.trains, inputs.incidents, policy)


def spread(times_s):
    high_s = sorted(times_s)[int(0.95 * len(times_s))]
    return f"median {median(times_s):.3f} s, 95% within {high_s:.3f} s, worst {max(times_s):.3f} s"


def replans(options):
    """From taking the situation until the plan has changed. The first also loads the solver."""
    for name, day in days(options, "optimise"):
        day.run_until(3600 * options.until)
        timings_s = day.observers[-1].timings_s
        print(f"{name}, {len(timings_s)} replans: {spread(timings_s)} (target: 95% in {2 if name == 'east' else 10} s)")


def questions(traffic, dice):
    """For a train that is running: a hold of 15 min, a block of 40 min in front of it, and a meet a station later."""
    running = [w for w in traffic.of_tracked.values() if w.run and len(w.run.steps) > w.at + 9]
    for working in dice.sample(running, min(1, len(running))):
        ahead = working.run.steps[working.at + 3 : -1]
        stops = [step for step in ahead if step.segment.id in traffic.layout.tracks]
        yield WhatIf(HoldTrain(working.number, stops[0].segment.place, stops[0].exit.time_s + 900))
        yield WhatIf(BlockSegment(stops[0].exit.segment.id, "Works"), traffic.now + 2400)
        if other := stops[0].exit.behind:
            yield WhatIf(MoveMeet(working.number, other.run.number, stops[1].segment.place))


def what_ifs(options):
    for name, day in days(options, "rules"):
        dice, copying_s, whole_s, cut_short = Random(1), [], [], 0
        for time_s in range(6 * 3600, round(3600 * min(options.until, 21)) + 1, 1800):
            day.run_until(time_s)
            for question in questions(day.centre.traffic, dice):
                started = time.perf_counter()
                present = present_for(day.centre.traffic, question)
                copying_s.append(time.perf_counter() - started)
                if not (prospect := try_out(present, question)).refusal:
                    whole_s.append(time.perf_counter() - started)
                    cut_short += prospect.cut_short_s is not None
        print(f"{name}, {len(whole_s)} what-ifs, {cut_short} cut short: {spread(whole_s)} (target 2 s)")
        print(f"{name}, of that on the centre's thread: {spread(copying_s)}", flush=True)


if __name__ == "__main__":
    collect_seldom()
    look_members_up_directly()
    parts = {part.__name__: part for part in (east, taiwan, seeds, replans, what_ifs)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts), help=f"any of {', '.join(parts)}")
    parser.add_argument("--files", type=int, default=5, help="how many of east's delay files")
    parser.add_argument("--seeds", type=int, default=30, help="how many fresh seeds")
    parser.add_argument("--first-seed", type=int, default=101)
    parser.add_argument("--jobs", type=int, default=2, help="days to run at once, where nothing is timed")
    parser.add_argument("--railway", action="append", choices=("east", "taiwan"), help="for replans and what_ifs")
    parser.add_argument("--until", type=float, default=26, help="the hour at which replans and what_ifs stop")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {', '.join(unknown)}")
    for chosen in arguments.parts:
        parts[chosen](arguments)
