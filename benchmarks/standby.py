"""Fails the leading server over and over while trains run, and times the standby. It starts PostgreSQL itself."""

import argparse
import sys
import tempfile
import time
from collections import defaultdict
from itertools import cycle, islice
from math import ceil
from pathlib import Path
from random import Random
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.kit.databases import postgresql_url
from tests.kit.field_process import PATIENCE_S
from tests.kit.killing import HEADWAY_S
from tests.kit.standby import Pair

TARGET_S = 5
ROUND_S = 5  # About how long a failover takes, with the old leader's return.
BLOWS = {"kill": "SIGKILL", "freeze": "SIGSTOP, then SIGCONT", "cut": "cut off from the database", "stop": "SIGTERM"}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--failovers", type=int, default=50)
    parser.add_argument("--blows", nargs="+", choices=BLOWS, default=["kill", "freeze", "kill", "freeze", "cut"])
    parser.add_argument("--speed", type=float, default=10, help="of the field's clock")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="a new folder for the servers' logs")
    arguments = parser.parse_args()
    dice, found = Random(arguments.seed), defaultdict(list)
    pairs = ceil(arguments.failovers * ROUND_S * arguments.speed / HEADWAY_S)
    with tempfile.TemporaryDirectory() as scratch:
        (folder := arguments.keep or Path(scratch)).mkdir(parents=True, exist_ok=True)
        with Pair(folder, postgresql_url(), pairs=pairs, speed=arguments.speed) as pair:
            pair.await_trains()
            for blow in islice(cycle(arguments.blows), arguments.failovers):
                pair.roles()
                time.sleep(dice.uniform(0.2, 1.2))
                found[blow].append(pair.fail_over(blow))
            controls = pair.finish(PATIENCE_S + pairs * HEADWAY_S / arguments.speed)

    print(f"Seconds until the standby has each, as median / worst (target: {TARGET_S})")
    print(f"{'The leader is given':28}{'times':>6}{'the field':>15}{'a desk':>15}{'a command':>15}")
    for blow, failovers in found.items():
        columns = zip(*((each.field_s, each.desk_s, each.command_s) for each in failovers), strict=True)
        figures = "".join(f"{f'{median(column):.2f} / {max(column):.2f}':>15}" for column in columns)
        print(f"{BLOWS[blow]:28}{len(failovers):6}{figures}")
    every = [failover for failovers in found.values() for failover in failovers]
    slow = sum(max(each.field_s, each.desk_s, each.command_s) > TARGET_S for each in every)
    print(f"{len(every)} failovers, {sum(bool(each.trains) for each in every)} of them with trains on the line")
    print(f"{2 * pairs} trains, {len(pair.acknowledged)} commands acknowledged, {controls} controls")
    print(f"Over {TARGET_S} s: {slow} (target: 0)")
    print(f"Two leaders, lost commands or numbers, or unfinished trains: {len(pair.faults)} (target: 0)")
    for fault in pair.faults:
        print(f"  {fault}")
    return bool(slow or pair.faults)


if __name__ == "__main__":
    sys.exit(main())
