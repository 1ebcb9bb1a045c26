"""Kills a server on `east` again and again, with KRSA's extensions off and the timetable edited each time.

`kills` starts the one server again, on SQLite. `failovers` has a standby, on a PostgreSQL that it starts itself.
It runs the demo day from 16:45, so it needs no other data.
"""

import argparse
import json
import sys
import tempfile
import time
from pathlib import Path
from random import Random
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.kit.databases import postgresql_url
from tests.kit.field_process import wait_for
from tests.kit.restarts import Ordeal
from ui.cli.shipped import DEMO_RAILWAY, DEMO_TIMETABLE


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("kills", "failovers"))
    parser.add_argument("--count", type=int, default=20)
    parser.add_argument("--speed", type=float, default=15, help="of the field's clock")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="a new folder for the servers' logs")
    arguments = parser.parse_args()
    dice, trains = Random(arguments.seed), json.loads(DEMO_TIMETABLE.read_text(encoding="utf-8"))["TrainInfos"]
    late = [each["Train"] for each in trains if each["TimeInfos"][0]["DEPTime"] > "19"]
    database = postgresql_url() if arguments.what == "failovers" else None
    with tempfile.TemporaryDirectory() as scratch:
        (folder := arguments.keep or Path(scratch)).mkdir(parents=True, exist_ok=True)
        options = {"speed": arguments.speed, "at": "16:45", "railway": DEMO_RAILWAY, "database": database}
        with Ordeal(folder, dice, trains, late, **options) as ordeal:
            wait_for(lambda: any(train.window for train in [*ordeal.desk.seen().trains.values()]), "a train")
            for _ in range(arguments.count):
                time.sleep(dice.uniform(1, 8))
                ordeal.kill()
            trains = [*ordeal.desk.seen().trains.values()]
    outages_s, late_s = ordeal.outages_s, [train.late_s for train in trains if train.window]
    print(f"{ordeal.kills} {arguments.what}, {ordeal.with_trains} of them with trains on the line")
    print(f"Until a desk had the whole picture again: median {median(outages_s):.1f} s, worst {max(outages_s):.1f} s")
    print(f"{len(late_s)} trains were running at the end, and the latest was {max(late_s, default=0)} s late")
    print(f"Entries, modes, edits or numbers lost: {len(ordeal.faults)} (target: 0)", *ordeal.faults, sep="\n  ")
    return bool(ordeal.faults)


if __name__ == "__main__":
    sys.exit(main())
