"""Measures what is learned from real running: forecasts, the simulator's likeness, and the commands' speed."""

import argparse
import json
import os
import subprocess
import sys
import time
from dataclasses import replace
from datetime import date
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

sys.path.insert(0, str(ROOT := Path(__file__).resolve().parents[1]))

import msgspec
import numpy as np

from ars.centre import Centre
from ars.day.assembly import SimulatedDay
from ars.day.outputs import write_day
from ars.forecasting.features import SOURCES
from ars.forecasting.forecaster import Forecaster
from ars.forecasting.sheet import Seen, Sheet
from ars.learning.foresight import learn_foresight
from ars.observed.archive import Archive
from ars.observed.running import ObservedDay
from ars.studies.comparing import estimate
from ars.studies.trial import random_delays
from ctc.base.enum_lookup import look_members_up_directly
from ctc.base.garbage_collection import collect_seldom
from ctc.model.performance import Performance
from ctc.model.railway import Railway
from tests.kit.shared import EAST, SHARED, TAIWAN, WEEKDAY
from ui.cli.inputs import read_inputs

OBSERVED = SHARED / "observed"
LAST_LEARNED = date(2026, 7, 21)
HOURS = (8, 11, 14, 17, 19, 21)
MEETPASS = (sys.executable, "-m", "ui.cli")


def tool(name: str, *arguments: object) -> dict:
    command = [sys.executable, str(SHARED / "tools" / name), *map(str, arguments)]
    return json.loads(subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.splitlines()[-1])


def check() -> None:
    """The shipped model has seen none of these days."""
    days = [path.name[:8] for path in sorted((OBSERVED / "logs").iterdir()) if path.name[:8] > f"{LAST_LEARNED:%Y%m%d}"]
    command = *MEETPASS, "forecast", "--railway", "taiwan", "--model", "taiwan"
    print(tool("forecast-check", "--folder", OBSERVED, *(f"--day={day}" for day in days), "--", *command))


def sources() -> None:
    """Each source of knowledge is added in turn. The questions are much like those of `forecast-check`."""
    layout = read_inputs(TAIWAN, model=Path("taiwan")).layout
    railway, archive = layout.railway, Archive(layout.railway, [OBSERVED / "logs"], OBSERVED / "timetables")
    earlier, later = [], []
    for day in map(archive.day, archive.dates()):
        if day.date > LAST_LEARNED:
            later.append(day)
        else:
            earlier.append((sheet := Sheet(railway, day.trains, day.date), Seen(sheet, day.trains)))
    features = ()
    for name, more in SOURCES.items():
        features, model = features + more, layout.performance
        if features != model.foresight.features:
            model = msgspec.structs.replace(model, foresight=learn_foresight(earlier, features))
        now, answer, truth, within = np.array([each for day in later for each in answers(railway, model, day)]).T
        ratios = [abs(answer - truth)[some].sum() / abs(now - truth)[some].sum() for some in (now >= 0, now >= 5)]
        print(f"+ {name}: all {ratios[0]:.3f}, late {ratios[1]:.3f}, in range {within.mean():.1%}", flush=True)


def answers(railway: Railway, model: Performance, day: ObservedDay) -> list[tuple[int, int, int, bool]]:
    """Minutes late now, as forecast and in truth, and whether the true minute touches the likely range."""
    forecaster, found = Forecaster(railway, model, day.trains, day.date), []
    for now_s in (hour * 3600 for hour in HOURS):
        latest = {at: it.sightings[-1] for at, it in enumerate(day.as_at(now_s).trains) if it.sightings}
        fresh = [at for at, sighting in latest.items() if sighting.known_s >= now_s - 600]
        for at, stops in forecaster.forecast(now_s, fresh).items():
            train, late_s = day.trains[at], latest[at].late_s
            truths_s = {each.call: each.late_s for each in train.timings()}
            for stop in stops[:-1]:
                due_s = train.due_s[stop.call][1]
                if stop.call in truths_s and 600 <= due_s + late_s - now_s <= 3600:
                    truth, answer, low, high = (
                        (s - due_s) // 60 for s in (due_s + truths_s[stop.call], stop.departure_s, *stop.likely_s)
                    )
                    found.append((late_s // 60, answer, truth, low <= truth <= high))
    return found


def likeness(seeds: int) -> None:
    """The same drawn days on east, worked by a centre that has the model and by one that has not."""
    inputs = read_inputs(EAST, WEEKDAY, model=Path("east"))
    layout, trains, given = inputs.layout, inputs.trains, ("--railway", EAST, "--timetable", WEEKDAY)
    late_s = {}
    with TemporaryDirectory() as scratch:
        for name, known in (("learned", layout), ("plain", replace(layout, performance=None))):
            folders, audits = [Path(scratch, f"{name}-{seed}") for seed in range(1, seeds + 1)], []
            for seed, folder in enumerate(folders, 1):
                delays = random_delays(trains, seed, layout.performance)
                day = SimulatedDay(layout, trains, delays, centre=Centre(known, trains), seed=seed)
                day.run()
                folder.mkdir()
                write_day(day, folder)
                audits.append(tool("audit", *given, folder))
                print(name, seed, audits[-1], flush=True)
            late_s[name] = [each["weighted_lateness_s"] for each in audits]
            print(f"{name}: {fmean(late_s[name]):.1f} s, {sum(each['faults'] for each in audits)} faults")
            if known is layout:
                print(tool("likeness", *given, "--folder", OBSERVED, *folders), flush=True)
    print("learned less plain:", estimate([a - b for a, b in zip(*late_s.values(), strict=True)]))


def speed() -> None:
    logs, timetables = OBSERVED / "logs", OBSERVED / "timetables"
    with TemporaryDirectory() as scratch:
        model, table, day = Path(scratch, "model.json.gz"), Path(scratch, "forecast.csv"), "20260722.json.gz"
        timed("learn", "--observed", logs, "--timetables", timetables, "--out", model)
        today = "--observed", logs / day, "--timetable", timetables / day
        timed("forecast", *today, "--model", model, "--at", "08:00", "--out", table)


def timed(name: str, *arguments: object) -> None:
    started, command = time.perf_counter(), [*MEETPASS, name, "--railway", "taiwan", *map(str, arguments)]
    _, status, usage = os.wait4(subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL).pid, 0)
    if status:
        sys.exit(f"`meetpass {name}` failed.")
    peak_mb, cpu_s = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), usage.ru_utime + usage.ru_stime
    print(f"{name}: {time.perf_counter() - started:.1f} s, {cpu_s:.1f} s of CPU, {peak_mb:.0f} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("check", "sources", "likeness", "speed"))
    parser.add_argument("--seeds", type=int, default=20)
    options = parser.parse_args()
    collect_seldom()
    look_members_up_directly()
    {"check": check, "sources": sources, "likeness": lambda: likeness(options.seeds), "speed": speed}[options.what]()
