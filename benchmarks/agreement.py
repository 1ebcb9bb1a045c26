"""Compares the planner's check with simulated days, on many random railways and timetables."""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.kit.timetables import disagreements


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=300)
    seeds, differing = parser.parse_args().seeds, 0
    for seed in range(seeds):
        if found := disagreements(seed):
            differing += 1
            print(f"seed {seed}: {'; '.join(found)}")
    print(f"{seeds - differing} of {seeds} agree")


if __name__ == "__main__":
    main()
