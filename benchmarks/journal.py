"""Measures the journal: what recording adds to a day, how long a seek takes, and whether a killed centre recovers."""

import argparse
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from random import Random

sys.path.insert(0, str(ROOT := Path(__file__).resolve().parents[1]))

from ars.day.assembly import SimulatedDay
from ars.day.loop import Loop
from ars.journal.format.archive import Archive
from ars.journal.format.database import Journal
from ars.journal.format.replica import Replica
from ars.journal.record.tape import Tape
from ars.journal.recover.restart import Duty, restart
from ars.journal.recover.start import recorded
from ars.journal.replay.playback import Playback
from ars.journal.replay.search import Query, search
from ars.statistics.timekeeper import Timekeeper
from ctc.base.enum_lookup import look_members_up_directly
from ctc.base.garbage_collection import collect_seldom
from ctc.simulator.simulator import Simulator
from tests.kit.killing import killed_day
from ui.cli.inputs import read_inputs

SHARED = ROOT.parent / "shared"
SLICE_S = 300
SEEKS = 30


class Stopwatch:
    def __init__(self):
        self.cpu_s = self.wall_s = 0.0

    def __enter__(self):
        self.cpu_s -= time.process_time()
        self.wall_s -= time.perf_counter()
        return self

    def __exit__(self, *_):
        self.cpu_s += time.process_time()
        self.wall_s += time.perf_counter()


def recording(arguments, folder):
    """The three days take turns, five railway minutes each, so that a busy machine slows them all alike."""
    inputs = read_inputs(SHARED / "railways" / arguments.railway, SHARED / "timetables" / "20260701.json")
    layout, trains, database = inputs.layout, inputs.trains, arguments.database or str(folder / "centre.db")
    duty = Duty(layout, trains, "rules", field_s=8 * 3600)
    plain, to_file, to_database = (Stopwatch() for _ in range(3))

    def live(start):
        """To the journal this is an outside field, so every order is on the disk before it is sent."""
        return Loop(start.centre, Simulator(layout, trains), 0)

    with ExitStack() as stack:
        with plain:
            days = {plain: SimulatedDay(layout, trains)}
        planning_s = plain.cpu_s
        with to_file:
            day = days[to_file] = SimulatedDay(layout, trains)
            day.observers.append(keeper := Timekeeper(day.centre))
            tape = Tape(day, trains, "rules")
        with to_database:
            days[to_database] = stack.enter_context(recorded(database, duty, live, new=True))
        while day.simulator.unfinished() and day.now_s < arguments.until * 3600:
            until_s = day.now_s + SLICE_S
            for watch, loop in days.items():
                with watch:
                    loop.run_until(until_s)
            if until_s == 8 * 3600:
                recovery(database, duty)
        with to_file:
            keeper.record()
            path = tape.save(folder)
        with to_database:
            stack.close()

    print(f"{arguments.railway}, not recorded: {plain.cpu_s:.1f} s of CPU, {plain.wall_s:.1f} s in all")
    print(f"planning the day took {planning_s:.1f} s of that CPU time")
    for name, watch in (("to a file", to_file), ("to a database, each order stored first", to_database)):
        cpu, wall = watch.cpu_s / plain.cpu_s - 1, watch.wall_s / plain.wall_s - 1
        print(f"recorded {name}: {cpu:+.0%} CPU, {wall:+.0%} in all (target: at most +30%)")
    print(f"the file holds {path.stat().st_size / 1e6:.1f} MB")
    reading("file", lambda: Archive(path))
    with Journal(database) as journal:
        reading("database", lambda: journal.recordings()[-1])


def recovery(database, duty):
    with Stopwatch() as watch, Journal(database) as journal:
        (replica := Replica(journal.recordings()[-1])).catch_up()
        running = len(restart(duty, replica).centre.traffic.of_tracked)
    print(f"recovery at 08:00, with {running} trains on the line: {watch.cpu_s:.1f} s of CPU")


def reading(name, open_recording):
    with Stopwatch() as opening:
        playback = Playback(open_recording())
    dice, seeks_s = Random(0), []
    for _ in range(SEEKS):
        with Stopwatch() as watch:
            playback.at(dice.uniform(playback.first_s, playback.last_s)).total()
        seeks_s.append(watch.wall_s)
    with Stopwatch() as watch:
        found = sum(1 for _ in search(playback.recording, Query(train=playback.recording.header.trains[0].number)))
    print(f"{name}: opens in {opening.wall_s:.2f} s; slowest of {SEEKS} seeks {max(seeks_s):.2f} s (target: 1 s)")
    print(f"{name}: one train's {found} entries are found in {watch.wall_s:.1f} s")


def kills(arguments, folder):
    dice, tallies = Random(arguments.seed), []
    while (left := arguments.kills - sum(tally.kills for tally in tallies)) > 0:
        (place := folder / str(len(tallies))).mkdir()
        tallies.append(tally := killed_day(place, dice, pairs=3, kills=left, speed=30, longest_life_s=2.0))
        print(f"day {len(tallies)}: {tally}", flush=True)
    for figure in ("kills", "acknowledged", "controls", "trains"):
        print(f"{figure}: {sum(getattr(tally, figure) for tally in tallies)}")
    faults = sum(len(tally.faults) for tally in tallies)
    print(f"commands lost, controls sent twice and trains unfinished: {faults} (target: 0)")
    return faults


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("recording", "kills"))
    parser.add_argument("--railway", default="taiwan", choices=("east", "taiwan"))
    parser.add_argument("--database", help="a URL to record to, in place of a new SQLite file")
    parser.add_argument("--until", type=int, default=48, metavar="HOUR", help="stop the recorded day early")
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    collect_seldom()
    look_members_up_directly()
    with tempfile.TemporaryDirectory() as folder:
        return bool((recording if arguments.what == "recording" else kills)(arguments, Path(folder)))


if __name__ == "__main__":
    sys.exit(main())
