"""Times `meetpass simulate` on the east day beside SUMO, and on the whole network, and audits every run."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean, median

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from ars.day.assembly import SimulatedDay
from ctc.base.enum_lookup import look_members_up_directly
from ctc.base.garbage_collection import collect_seldom
from tests.kit.shared import EAST, ROOT, SATURDAY, SHARED, TAIWAN, WEEKDAY, audit, run_tool
from ui.cli.inputs import read_inputs

TAIWAN_DELAYS = SHARED / "delays" / "taiwan-20260701-1.csv"


def simulate(railway, timetable=WEEKDAY, delays=None, policy="rules", workings=None):
    """The whole command's wall time in seconds and peak memory in MB, and the audit's figures."""
    with tempfile.TemporaryDirectory() as out:
        options = ["--railway", railway, "--timetable", timetable, "--policy", policy, "--out", out]
        options += ["--workings", workings] if workings else []
        command = [sys.executable, "-m", "ui.cli", "simulate", *options, *(["--delays", delays] if delays else [])]
        started = time.perf_counter()
        process = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        wall_s = time.perf_counter() - started
        if status:
            sys.exit(f"this failed: {' '.join(map(str, command))}")
        return wall_s, usage.ru_maxrss / 1024, audit(out, railway, timetable, delays, workings=workings)


def show(name, wall_s, memory_mb, figures):
    print(
        f"{name:<24}{wall_s:7.1f} s{memory_mb:6.0f} MB  {figures['ran']} of {figures['trains']} ran, "
        f"{figures['faults']} faults, {figures['within_60_s']:.2%} within 60 s, "
        f"weighted lateness {figures['weighted_lateness_s']} s",
        flush=True,
    )


def sumo_s():
    with tempfile.TemporaryDirectory() as out:
        done = run_tool("sumo-peer", "--railway", EAST, "--timetable", WEEKDAY, "--out", out)
    found = re.search(r"wall\D*([\d.]+)", done.stdout)
    if not found:
        sys.exit(f"SUMO did not run (pip install eclipse-sumo):\n{done.stdout}{done.stderr}")
    return float(found[1])


def speed():
    rounds = [(sumo_s(), simulate(EAST)) for _ in range(3)]
    peer_s, east = median(peer for peer, _ in rounds), sorted((run for _, run in rounds), key=lambda run: run[0])[1]
    show("east", *east)
    print(f"SUMO takes {peer_s:.1f} s, and meetpass {east[0] / peer_s:.2f} times that (target 3, under 300 MB)")
    show("taiwan", *(taiwan := simulate(TAIWAN)))
    print(f"taiwan costs {taiwan[0] / east[0]:.1f} east days (target 20, under 1,000 MB)")


def lateness():
    show("east, 20260704", *simulate(EAST, SATURDAY))
    for policy in ("fixed", "rules"):
        runs = [simulate(EAST, WEEKDAY, path, policy) for path in sorted((SHARED / "delays").glob("east-*-[0-9].csv"))]
        for number, run in enumerate(runs, 1):
            show(f"east, {policy}, delays {number}", *run)
        print(f"{policy}: mean {mean(run[2]['weighted_lateness_s'] for run in runs):.1f} s")
    show("taiwan, rules, delays", *simulate(TAIWAN, WEEKDAY, TAIWAN_DELAYS))


def sets():
    (workings,) = (SHARED / "workings").glob("*.csv")
    show("taiwan, links", *simulate(TAIWAN, workings=workings))
    show("taiwan, links, delays", *simulate(TAIWAN, WEEKDAY, TAIWAN_DELAYS, workings=workings))


def latency():
    """Each indication is charged the whole time of the batch that it came in, replanning included."""
    collect_seldom()
    look_members_up_directly()
    inputs = read_inputs(TAIWAN, WEEKDAY, TAIWAN_DELAYS)
    day, spent_ms = SimulatedDay(inputs.layout, inputs.trains, inputs.incidents), []
    day.run_until(0)
    receive = day.centre.receive

    def timed(reports, now_s):
        started = time.perf_counter()
        receive(reports, now_s)
        spent_ms.extend([1000 * (time.perf_counter() - started)] * len(reports))

    day.centre.receive = timed
    day.run()
    spent_ms.sort()
    middle, high, worst = (spent_ms[int(share * (len(spent_ms) - 1))] for share in (0.5, 0.99, 1))
    print(
        f"taiwan with delays, {len(spent_ms):,} indications: median {middle:.2f} ms, "
        f"99% within {high:.2f} ms (target 10), worst {worst:.0f} ms"
    )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, lateness, sets, latency)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts), help=f"any of {', '.join(parts)}")
    for name in parser.parse_args().parts:
        parts[name]()
