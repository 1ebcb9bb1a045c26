"""Times `meetpass simulate` on east beside SUMO, on taiwan and at Liverpool Street, and audits every run."""

import argparse
import json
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
from tests.kit.shared import EAST, LIVERPOOL, ROOT, SATURDAY, SHARED, TAIWAN, WEEKDAY, audit, run_tool
from ui.cli.inputs import read_inputs

LIVERPOOL_DELAYS = SHARED / "delays" / "liverpool-st-1.csv"
EAST_DELAYS = SHARED / "delays" / "east-20260701-1.csv"
TAIWAN_DELAYS = SHARED / "delays" / "taiwan-20260701-1.csv"


def timed_command(out, railway, timetable, delays, *options):
    """The whole command's wall time in seconds and peak memory in MB."""
    options = ("--railway", railway, "--timetable", timetable, "--out", out, *options)
    command = [sys.executable, "-m", "ui.cli", "simulate", *options, *(["--delays", delays] if delays else [])]
    started = time.perf_counter()
    process = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    wall_s = time.perf_counter() - started
    if status:
        sys.exit(f"this failed: {' '.join(map(str, command))}")
    return wall_s, usage.ru_maxrss / 1024


def simulate(railway, timetable=WEEKDAY, delays=None, policy="rules", workings=None, bus="direct"):
    """Time, memory and the audit's figures."""
    with tempfile.TemporaryDirectory() as out:
        options = ["--policy", policy, "--bus", bus, *(["--workings", workings] if workings else [])]
        cost = timed_command(out, railway, timetable, delays, *options)
        return *cost, audit(out, railway, timetable, delays, workings=workings)


def liverpool_street(delays=None):
    """Prints the figures of `ts2-audit`, and returns the time."""
    with tempfile.TemporaryDirectory() as out:
        wall_s, memory_mb = timed_command(out, LIVERPOOL, LIVERPOOL, delays, "--occupations")
        done = run_tool("ts2-audit", LIVERPOOL, out, *(["--delays", delays] if delays else []))
    figures, name = json.loads(done.stdout.splitlines()[-1]), "Liverpool St" + (", delays" if delays else "")
    print(
        f"{name:<24}{wall_s:7.1f} s{memory_mb:6.0f} MB  {figures['ran']} of {figures['services']} ran, "
        f"{figures['faults']} faults, {figures['within_180_s']:.2%} within 180 s, mean {figures['mean_lateness_s']} s, "
        f"{figures['on_booked_platform']:.1%} at the booked platform",
        flush=True,
    )
    return wall_s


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
    print(f"SUMO takes {peer_s:.1f} s, and meetpass {east[0] / peer_s:.2f} times that (target 1.7)")
    show("taiwan", *(taiwan := simulate(TAIWAN)))
    print(f"taiwan costs {taiwan[0] / east[0]:.1f} east days (target 15, under 500 MB)")
    print(f"Liverpool Street costs {liverpool_street() / east[0]:.1f} east days (target 10)")


def lateness():
    show("east, 20260704", *simulate(EAST, SATURDAY))
    for policy in ("fixed", "rules"):
        runs = [simulate(EAST, WEEKDAY, path, policy) for path in sorted((SHARED / "delays").glob("east-*-[0-9].csv"))]
        for number, run in enumerate(runs, 1):
            show(f"east, {policy}, delays {number}", *run)
        print(f"{policy}: mean {mean(run[2]['weighted_lateness_s'] for run in runs):.1f} s")
    show("taiwan, rules, delays", *simulate(TAIWAN, WEEKDAY, TAIWAN_DELAYS))
    liverpool_street(LIVERPOOL_DELAYS)


def buses():
    for name, railway, delays in (("east", EAST, EAST_DELAYS), ("taiwan", TAIWAN, TAIWAN_DELAYS)):
        for bus in ("krsa", "ocs", "ring96"):
            show(f"{name}, delays, {bus}", *simulate(railway, WEEKDAY, delays, bus=bus))


def sets():
    (workings,) = (SHARED / "workings").glob("*.csv")
    show("taiwan, links", *simulate(TAIWAN, workings=workings))
    show("taiwan, links, delays", *simulate(TAIWAN, WEEKDAY, TAIWAN_DELAYS, workings=workings))


def latency():
    collect_seldom()
    look_members_up_directly()
    time_indications("east", read_inputs(EAST, WEEKDAY, EAST_DELAYS))
    time_indications("Liverpool Street", read_inputs(LIVERPOOL, LIVERPOOL, LIVERPOOL_DELAYS))
    time_indications("taiwan", read_inputs(TAIWAN, WEEKDAY, TAIWAN_DELAYS))


def time_indications(name, inputs):
    """Each indication is charged the whole time of the batch that it came in, replanning included."""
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
        f"{name} with delays, {len(spent_ms):,} indications: median {middle:.2f} ms, "
        f"99% within {high:.2f} ms (target 10), worst {worst:.0f} ms"
    )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, lateness, buses, sets, latency)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts), help=f"any of {', '.join(parts)}")
    for name in parser.parse_args().parts:
        parts[name]()
