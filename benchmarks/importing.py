"""The CPU time, with start-up, of importing and proving each real plan and feed, and how each feed runs."""

import json
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.kit.command import meetpass
from tests.kit.shared import SHARED

DAYS = {"caltrain.zip": "2025-01-15", "septa.zip": "2023-03-15"}


def timed(*arguments):
    before = os.times()
    done = meetpass(*arguments)
    if done.returncode:
        sys.exit(done.stderr)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system, done.stdout


def main():
    plans = sorted(path for path in (SHARED / "layouts").glob("*/*") if path.suffix)
    with TemporaryDirectory() as scratch:
        out = Path(scratch) / "layout.toml"
        for source in (*plans, *(SHARED / "feeds" / name for name in DAYS)):
            import_s, _ = timed("layout", "import", source, "--out", out)
            prove_s, said = timed("layout", "prove", "--railway", out)
            print(f"{source.name:<26}import {import_s:4.1f} s   prove {prove_s:4.1f} s   {said.strip()}")
        for name, day in DAYS.items():
            day_s, _ = timed("simulate", "--timetable", SHARED / "feeds" / name, "--date", day, "--out", scratch)
            figures = json.loads((Path(scratch) / "summary.json").read_text("utf-8"))
            trains = f"{figures['finished']} of {figures['trains']} trains finished"
            print(f"{name:<26}day {day_s:4.1f} s   {trains}, {figures['within_60_s']:.2%} of arrivals within 60 s")


if __name__ == "__main__":
    main()
