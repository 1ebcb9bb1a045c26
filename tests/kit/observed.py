"""A small railway's records of its running, and a plain count of real logs that shares no code with the product."""

import csv
import gzip
import json
from collections import Counter
from datetime import date

from ars.observed.archive import Archive
from tests.kit.railways import EXPRESS, railway, train
from timetable.formats.tra import format_tra

LINE = railway("A:2 -6- B:2 -4- h -4- C:2 =8= D:2")
TRAINS = (
    train(LINE, 1, "A 8:00", "B 8:05 8:06", "h 8:10 8:11", "C 8:15 8:16", "D 8:24"),
    train(LINE, 2, "D 8:07", "C 8:14 8:17", "A 8:33", train_class=EXPRESS),
    train(LINE, 9, "A 23:50", "B 23:56 23:58", "C 24:08 24:09", "D 24:17"),
)
DAY = date(2026, 7, 1)


def timetables(parent, *days, trains=TRAINS):
    (folder := parent / "timetables").mkdir(exist_ok=True)
    for day in days or ["20260701"]:
        (folder / f"{day}.json.gz").write_bytes(gzip.compress(format_tra(trains).encode()))
    return folder


def log(samples):
    """`{1: "A 0 8:00:30, B 2 8:08"}` has train 1's samples, each a station, its minutes late and the time."""
    return json.dumps(
        [
            {"No": str(number), "data": [_logged(*each.split()) for each in own.split(",")]}
            for number, own in samples.items()
        ]
    )


def _logged(station, minutes, time):
    return {"StationID": station, "Status": 2, "Delay": int(minutes), "Update": time}


def written(parent, files):
    (folder := parent / "records").mkdir(exist_ok=True)
    for name, data in files.items():
        (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return folder


def archive(parent, files, *days, line=LINE, trains=TRAINS, **options):
    return Archive(line, [written(parent, files)], timetables(parent, *days, trains=trains), **options)


def lateness(day):
    """For each train that was timed, its minutes late at each place, as in `{"1": {"B arrival": 2}}`."""
    return {
        each.train.number: {f"{each.train.calls[t.call].place} {t.event.name.lower()}": t.late_s / 60 for t in timings}
        for each in day.trains
        if (timings := each.timings())
    }


def plain_count(railway_folder, observed, day):
    """How many stops were so many minutes late, by the log's last word at each stop but a train's first.

    It leaves no sample out for being early or stale, so it can differ from a report by the few that are.
    """
    with (railway_folder / "stations.csv").open(encoding="utf-8-sig") as file:
        codes = {code for row in csv.DictReader(file) for code in (row["code"], row["alias"])}
    logged, timetable = (
        json.loads(gzip.decompress((observed / kind / f"{day}.json.gz").read_bytes()))
        for kind in ("logs", "timetables")
    )
    last = {(each["No"], sample["StationID"]): sample["Delay"] for each in logged for sample in each["data"]}
    found = Counter()
    for each in timetable["TrainInfos"]:
        stops = [(each["Train"], stop["Station"]) for stop in each["TimeInfos"] if stop["Station"] in codes]
        found.update(last[stop] for stop in stops[1:] if stop in last)
    return found
