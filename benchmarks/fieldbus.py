"""Runs the east day through each protocol, quiet and noisy, and holds Taiwan's links live in two processes."""

import argparse
import json
import os
import subprocess
import sys
import time
from collections import defaultdict
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from ars.centre import Centre  # noqa: E402
from ars.day.assembly import FieldDay, SimulatedDay  # noqa: E402
from ars.day.outputs import write_day  # noqa: E402
from ctc.protocols.fieldbus.field_file import read_field  # noqa: E402
from ctc.protocols.fieldbus.real import RealField  # noqa: E402
from ctc.protocols.fieldbus.starter import starting_file  # noqa: E402
from ctc.protocols.krsa.settings import DEFAULTS, PERIODS_S  # noqa: E402
from ctc.simulator.peers.noise import Noise  # noqa: E402
from tests.kit.field_process import free_ports, wait_for  # noqa: E402
from tests.kit.numbers import numbers_lost  # noqa: E402
from tests.kit.shared import EAST, TAIWAN, WEEKDAY, audit  # noqa: E402
from ui.cli.inputs import read_inputs  # noqa: E402

BUSES = ("krsa", "ocs")


def command(*arguments):
    return [sys.executable, "-m", "ui.cli", *map(str, arguments)]


def days(options, folder):
    """The whole command's CPU time, as a user runs it."""

    def simulate(bus):
        before = os.times()
        arguments = "--railway", EAST, "--timetable", options.timetable, "--bus", bus, "--out", folder / bus
        subprocess.run(command("simulate", *arguments), cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
        return sum(os.times()[2:4]) - sum(before[2:4])

    simulate("direct")  # A first run may compile, which would flatter the others.
    direct_s = None
    for bus in ("direct", *BUSES):
        cpu_s = simulate(bus)
        direct_s = direct_s or cpu_s
        within = json.loads((folder / bus / "summary.json").read_text())["within_60_s"]
        faults = audit(folder / bus, timetable=options.timetable)["details"]
        print(
            f"{bus:<7}{cpu_s:5.1f} s, {cpu_s / direct_s:.1f} times direct (at most 10); "
            f"{within:.1%} within 60 s (at least 97%); audit faults: {faults or 'none'}"
        )


def noise(options, folder):
    inputs = read_inputs(EAST, options.timetable)
    for seed in range(1, options.seeds + 1):
        for bus in BUSES:
            bad = Noise(bit_errors=1e-5, drop_every_s=2 * 3600, cut_every_s=6 * 3600, seed=seed)
            day = SimulatedDay(inputs.layout, inputs.trains, bus=bus, noise=bad)
            lost = numbers_lost(day)
            figures = write_day(day, folder)
            links = day.simulator if bus == "krsa" else day.simulator.centre
            faults = audit(folder, timetable=options.timetable, record=False)["details"]
            print(
                f"{bus:<7}seed {seed}: {len(bad.cuts(inputs.layout, inputs.trains))} cuts, "
                f"{sum(link.retries for link in links.health()):,} retries; "
                f"{figures['finished']} of {figures['trains']} finished, {figures['within_60_s']:.1%} within 60 s; "
                f"numbers lost: {lost or 'none'}; audit faults: {faults or 'none'}"
            )


def live(options, folder):
    """A poll misses its deadline if it comes later after the last than the standard allows, or has to be repeated."""
    inputs = read_inputs(TAIWAN, options.timetable)
    layout, file = inputs.layout, folder / "field.toml"
    port = free_ports(2 + options.tcp * len(layout.tracks_at))
    file.write_text(starting_file(layout, (), port, terminals=not options.tcp), encoding="utf-8")
    trains = ("--timetable", options.timetable, "--at", "06:00") if options.trains else ()
    field_command = command("field", "--railway", TAIWAN, "--field", file, *trains)
    sent_s = defaultdict(list)

    def tap(time_s, protocol, link, to_centre, _):
        if protocol == "krsa" and not to_centre:
            sent_s[link].append(time_s)

    with subprocess.Popen(field_command, cwd=ROOT, stdout=subprocess.PIPE) as process:
        try:
            process.stdout.readline()
            with RealField(read_field(file, layout), inputs.trains if options.trains else (), capture=tap) as field:
                day = FieldDay(Centre(layout, field.trains), field)
                wait_for(lambda: (view := field.take_view()) and all(link.up for link in view.health))
                day.run_until(field.now_s())
                before, began_s, cpu_s = wait_for(field.take_view).health, field.now_s(), time.process_time()
                while field.now_s() < began_s + options.seconds:
                    time.sleep(0.04)
                    day.run_until(field.now_s())
                share = (time.process_time() - cpu_s) / (field.now_s() - began_s)
                after = wait_for(field.take_view).health
        finally:
            process.terminate()
    gaps_s = [b - a for times in sent_s.values() for a, b in pairwise(times) if a >= began_s]
    missed = sum(gap_s > PERIODS_S[DEFAULTS.form][1] for gap_s in gaps_s)
    missed += sum(link.retries for link in after) - sum(link.retries for link in before)
    print(
        f"live   {sum(link.up for link in after)} links (173), {len(gaps_s) / options.seconds:.0f} polls a second; "
        f"centre {share:.0%} of a core (under 100%); {missed} missed deadlines (0); "
        f"longest gap between polls {max(gaps_s) * 1000:.0f} ms (at most 500)"
    )


def main():
    parts = {part.__name__: part for part in (days, noise, live)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--timetable", type=Path, default=WEEKDAY)
    parser.add_argument("--seeds", type=int, default=1, help="how many noisy days to run on each protocol")
    parser.add_argument("--seconds", type=float, default=30, help="how long to hold the live links")
    parser.add_argument("--tcp", action="store_true", help="carry the live links over TCP, not pseudo-terminals")
    parser.add_argument("--trains", action="store_true", help="run the timetable from 06:00 behind the live links")
    options = parser.parse_args()
    if strangers := set(options.parts) - set(parts):
        parser.error(f"there is no part {strangers.pop()}")
    for name in options.parts or parts:
        with TemporaryDirectory() as folder:
            parts[name](options, Path(folder))


if __name__ == "__main__":
    main()
