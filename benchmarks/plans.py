"""The CPU time of the editor's data side on a real day: checking conflicts, finding a path, saving, each format."""

import argparse
import sys
import time
from collections import Counter
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from ars.studies.checking.check import Check
from ars.studies.checking.pathfinding import finished, seek_path
from ars.studies.meets import work_out
from ctc.layout.load import load_layout
from tests.kit.shared import TAIWAN, WEEKDAY
from timetable import edits
from timetable.formats.files import examine, write_plan
from timetable.store import PlanStore

EDITS = 100


def timed(label, action):
    start = time.process_time()
    result = action()
    print(f"{label:<44}{time.process_time() - start:8.3f} s")
    return result


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--railway", type=Path, default=TAIWAN)
    parser.add_argument("--timetable", type=Path, default=WEEKDAY)
    options = parser.parse_args()
    layout = load_layout(options.railway)
    railway, checker, dice = layout.railway, Check(layout), Random(1)
    imported = timed("Import", lambda: examine(options.timetable, railway).plan())
    plan = timed(f"Work out {len(imported.trains)} trains", lambda: work_out(imported, layout))
    checker.update(plan)
    timed("First conflict check, with fixes", lambda: list(checker.work))
    conflicts = checker.conflicts
    print("Conflicts:", dict(Counter(str(conflict.kind) for conflict in conflicts)) or "none")
    edited, taken_ms = plan, []
    for train in dice.choices(plan.trains, [len(train.visits) for train in plan.trains], k=EDITS):
        start = time.process_time()
        edited = edits.move(edited, [train.id], dice.randrange(60, 7200))
        checker.update(edited)
        taken_ms.append(1000 * (time.process_time() - start))
    median_ms, worst_ms = sorted(taken_ms)[EDITS // 2], max(taken_ms)
    print(f"Move a train and recheck: median {median_ms:.1f} ms, worst {worst_ms:.1f} ms (target 100)")
    longest = max(plan.trains, key=lambda train: len(train.visits))
    timed(
        f"Find a path over {len(longest.visits)} places",
        lambda: finished(seek_path(checker.rehearsal, edited, longest.id)),
    )
    with TemporaryDirectory() as folder, PlanStore(Path(folder) / "plans.db") as store:
        timed("Save a version", lambda: store.save("monday", plan, 0))
        timed("Load it", lambda: store.load("monday"))
        for path in (Path(folder) / f"day.{extension}" for extension in ("json", "csv", "xlsx", "zip")):
            timed(f"Write {path.suffix}", lambda path=path: write_plan(path, plan, railway))
            timed(f"Read {path.suffix}", lambda path=path: examine(path, railway).accepted())


if __name__ == "__main__":
    main()
