"""Measures delay attribution against known delays, the cost of the timing record, and reports of many days."""

import argparse
import csv
import os
import signal
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory
from traceback import walk_stack

sys.path.insert(0, str(ROOT := Path(__file__).resolve().parents[1]))

from ars.day.outputs import write_day
from ars.observed.archive import Archive
from ars.statistics.folder import RECORD_FILE, Folders, write_record
from ars.statistics.observed import record_of
from ars.statistics.record import PRIMARY
from tests.kit.injected import Score, recorded, written_days
from tests.kit.observed import plain_count
from tests.kit.shared import EAST, SHARED, TAIWAN, WEEKDAY, audit
from ui.cli.inputs import read_inputs

DAYS = 30
SAMPLE_S = 0.02
SLACK_S = 15  # The centre's times at a platform differ a little from the simulator's.


def report(*arguments: object) -> tuple[float, float, float]:
    """The wall seconds, CPU seconds and peak megabytes of `meetpass report`, from the start of its process."""
    started = time.perf_counter()
    command = [sys.executable, "-m", "ui.cli", "report", *map(str, arguments)]
    process = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("The report failed.")
    peak_mb = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return time.perf_counter() - started, usage.ru_utime + usage.ru_stime, peak_mb


def tell(score: Score) -> None:
    sought = score.found + len(score.missed)
    print(f"Delays found     {score.found} of {sought}, {score.found / sought:.1%} (target 90%); {score.hidden} hidden")
    print(f"False primary    {score.false_s / score.primary_s:.2%} of {score.primary_s / 60:,.0f} min (target 5%)")
    print(f"Unbalanced       {score.unbalanced} trains (target 0)")
    for train, place, injected_s, found_s in score.missed:
        print(f"  missed: {train} at {place}, {injected_s} s injected and {found_s} s found")


def attribution(scratch: Path) -> None:
    score, gaps, kinds = Score(), [], Counter()
    for delays in sorted((SHARED / "delays").glob("east-*-[0-9].csv")):
        inputs = read_inputs(EAST, WEEKDAY, delays)
        day, record = recorded(inputs.layout, inputs.trains, inputs.incidents)
        score.add(day, record, inputs.incidents)
        write_day(day, scratch)
        write_record(scratch, record)
        report(scratch, "--table", "days", "--out", scratch / "days.csv")
        [ours] = csv.DictReader((scratch / "days.csv").read_text("utf-8-sig").splitlines())
        kinds += inferred(inputs.layout.railway, scratch / "movements.csv", record)
        theirs = audit(scratch, delays=delays)
        gaps += [abs(float(ours[f"Within {each} min"]) - theirs[f"within_{each * 60}_s"]) for each in (1, 5)]
    tell(score)
    print(f"Punctuality      at most {max(gaps) * 100:.2f} points from the audit's (target 1)")
    for kind in ("primary", "knock-on"):
        right, wrong = kinds[kind, True], kinds[kind, False]
        print(f"Inferred {kind:<8} {(right + wrong) / 60:,.0f} min, {right / (right + wrong):.0%} as the centre has it")


def inferred(railway, movements: Path, record) -> Counter:
    """The seconds lost of each kind that is inferred from times alone, by whether the centre's record agrees.

    That record has the signals to go by. Its kind is that of most of what the train lost since its last change.
    """
    archive = Archive(railway, [movements], WEEKDAY)
    theirs, found = {train.number: train.changes for train in record.trains}, Counter()
    for train in record_of(archive.day(archive.dates()[0]), railway).trains:
        since_s = 0
        for change in train.changes:
            lost = [c for c in theirs[train.number] if c.roots and since_s < c.end_s <= change.end_s + SLACK_S]
            if change.roots:
                primary = 2 * sum(c.seconds for c in lost if c.cause.kind in PRIMARY) > sum(c.seconds for c in lost)
                ours = change.cause.kind in PRIMARY
                found["primary" if ours else "knock-on", bool(lost) and ours == primary] += change.seconds
            since_s = change.end_s + SLACK_S
    return found


def recording(scratch: Path) -> None:
    """The timekeeper's share of the CPU is sampled, since two runs of a day differ by more than it costs."""
    inputs = read_inputs(TAIWAN, WEEKDAY, SHARED / "delays" / "taiwan-20260701-1.csv")
    samples: Counter[bool] = Counter()

    def sample(_, frame) -> None:
        samples[
            any(each.f_globals.get("__name__", "").startswith("ars.statistics") for each, _ in walk_stack(frame))
        ] += 1

    signal.signal(signal.SIGPROF, sample)
    signal.setitimer(signal.ITIMER_PROF, SAMPLE_S, SAMPLE_S)
    day, record = recorded(inputs.layout, inputs.trains, inputs.incidents)
    write_record(scratch, record)
    signal.setitimer(signal.ITIMER_PROF, 0)
    spent_s, day_s = samples[True] * SAMPLE_S, samples[False] * SAMPLE_S
    size_kb = (scratch / RECORD_FILE).stat().st_size / 1000
    print(f"Timing record    {spent_s:.1f} s on a day of {day_s:.1f} s, {spent_s / day_s:.1%}; {size_kb:,.0f} kB")
    (score := Score()).add(day, record, inputs.incidents)
    tell(score)


def month(day: Path, scratch: Path) -> None:
    source = Folders([day])
    folders = written_days(scratch, DAYS, source.record(source.days()[0]))
    for suffix in ("pdf", "html", "xlsx", "csv"):
        wall_s, cpu_s, peak_mb = report(*folders, "--out", scratch / f"month.{suffix}")
        print(f"{DAYS} days as {suffix:<5} {wall_s:.1f} s ({cpu_s:.1f} of CPU), {peak_mb:.0f} MB (target 10 s, 1 GB)")


def observed(scratch: Path) -> None:
    folder = SHARED / "observed"
    for railway in (TAIWAN, EAST):
        given = "--railway", railway, "--observed", folder / "logs", "--timetables", folder / "timetables"
        wall_s, cpu_s, peak_mb = report(*given, "--out", scratch / "observed.pdf")
        print(f"{railway.name:<7} as pdf    {wall_s:.1f} s ({cpu_s:.1f} of CPU), {peak_mb:.0f} MB (target 30 s)")
        report(*given, "--table", "days", "--out", scratch / "days.csv")
        days = list(csv.DictReader((scratch / "days.csv").read_text("utf-8-sig").splitlines()))
        plain = [plain_count(railway, folder, day["Day"].replace("-", "")) for day in days]
        ours = [(int(day["Arrivals"]), float(day["Within 5 min"]), float(day["Mean late (min)"])) for day in days]
        theirs = [
            (stops, sum(n for late, n in day.items() if late <= 5) / stops, sum(day.elements()) / stops)
            for day in plain
            for stops in [day.total()]
        ]
        for name, figures in (("report", ours), ("plain count", theirs)):
            stops = sum(day[0] for day in figures)
            share, mean = (sum(day[0] * day[column] for day in figures) / stops for column in (1, 2))
            print(f"  {name:<12} {len(days)} days, {stops:,} stops, {share:.2%} within 5 min, mean {mean:.3f} min")
        gap = max(abs(one[1] - other[1]) for one, other in zip(ours, theirs, strict=True))
        print(f"  On any one day they are at most {gap * 100:.2f} points apart.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=("east", "taiwan", "observed"), help="run only this one")
    parser.add_argument("--day", type=Path, help="a taiwan output folder for the month, instead of running the day")
    arguments = parser.parse_args()
    with TemporaryDirectory() as scratch:
        if arguments.part in (None, "east"):
            print("east, the five delay files")
            attribution(Path(scratch))
        if arguments.part in (None, "taiwan"):
            print(f"taiwan, with delays; the month is that day under {DAYS} dates")
            if not arguments.day:
                recording(Path(scratch))
            month(arguments.day or Path(scratch), Path(scratch))
        if arguments.part in (None, "observed"):
            print("the logs of real running")
            observed(Path(scratch))


if __name__ == "__main__":
    main()
