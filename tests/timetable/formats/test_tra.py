import json
import subprocess
import sys

import pytest

from ctc.base.markup import MOST_CONTAINERS
from ctc.layout.importers.tables import read_railway
from ctc.model.train import Call
from tests.kit.shared import EAST, SATURDAY, SHARED, TAIWAN, WEEKDAY, needs_shared
from tests.kit.tables import entry, problems_of, write, write_timetable
from timetable.formats.tra import format_tra, read_tra

LOCAL = entry("101", "0900 08:00:00", "0920 08:05:00 08:06:00", "7360 08:16:00")
CALLS = (Call("0900", 28800, 28800), Call("0910"), Call("0920", 29100, 29160), Call("7390"), Call("7360", 29760, 29760))


@pytest.fixture
def read(tmp_path, railway):
    return lambda *entries: read_tra(write_timetable(tmp_path / "day.json", *entries), railway)


def older(stops):
    return [
        {"Station": s["Station"], "Order": order, "ArrTime": s["ARRTime"][:5], "DepTime": s["DEPTime"][:5]}
        for order, s in enumerate(stops, 9)
    ]


@pytest.mark.parametrize(
    "stops",
    [
        LOCAL["TimeInfos"],
        older(LOCAL["TimeInfos"]),
        {"TimeInfo": older(LOCAL["TimeInfos"])},
        {stop["Station"]: stop for stop in reversed(older(LOCAL["TimeInfos"]))},
    ],
)
def test_older_files_give_the_same_train(read, stops):
    (train,) = read(LOCAL | {"Train": 101, "TimeInfos": stops}).trains
    assert (train.number, train.train_class.name, train.calls) == ("101", "Local", CALLS)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp950", "gbk"])
def test_the_encoding_of_the_notes_does_not_matter(tmp_path, railway, encoding):
    text = json.dumps({"TrainInfos": [LOCAL | {"Note": "每日行駛。成功許可。"}]}, ensure_ascii=False)
    assert read_tra(write(tmp_path / "day.json", text.encode(encoding)), railway).trains[0].calls == CALLS


def test_a_train_is_cut_to_this_railway_and_counts_on_from_a_midnight_passed_elsewhere(read):
    through = entry("1", "1000 23:50:00", "0901 00:10:00", "0920 00:15:00", "9999 00:40:00", car_class="1106")
    (train,) = read(through, entry("2", "0900 09:00:00", "1000 09:30:00")).trains
    assert train.calls == (Call("0900", 87_000, 87_000), Call("0910"), Call("0920", 87_300, 87_300))
    assert train.train_class.code == "*"


def test_a_run_faster_than_the_tables_allow_is_only_a_warning(read):
    day = read(entry("1", "0900 08:00:00", "0920 08:01:00"))
    (warning,) = day.warnings
    assert len(day.trains) == 1
    assert (warning.where, warning.warning) == ("train 1", True)
    assert "60 s from Keelung to Badu and needs 187 s" in warning.cause


def test_every_faulty_train_is_named_at_once(read):
    faulty = {
        "both have this number": LOCAL,
        "'8h' is not a time": entry("2", "0900 8h", "0920 08:05:00"),
        "before it leaves the previous stop": entry("3", "0900 08:10:00", "0920 08:05:00"),
        "before it arrives": entry("4", "0900 08:00:00", "0920 08:06:00 08:05:00"),
        "reverse at Sankeng": entry("5", "0900 08:00:00", "0910 08:05:00", "0900 08:10:00"),
        "Train is missing": entry("", "0900 08:00:00", "0920 08:05:00"),
        "must be a list of stops": LOCAL | {"Train": "7", "TimeInfos": "none"},
        "CarClass must be text": LOCAL | {"Train": "8", "CarClass": []},
        "must be an object": None,
    }
    problems = problems_of(read, LOCAL, *faulty.values())
    for problem, cause in zip(problems, faulty, strict=True):
        assert cause in problem.cause
    assert problems[2].where == "train 3, stop 2 at '0920'"


REFUSED = {
    "line 1, character 17: the file ends too soon": '{"TrainInfos": [',
    "no list called TrainInfos": "[]",
    "no train has two stops": '{"TrainInfos": []}',
    "nested far deeper": "[" * 200_000,
    "limit of 500,000": "[" + "[]," * MOST_CONTAINERS + "0]",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_that_is_no_timetable_is_refused(tmp_path, railway, cause):
    (problem,) = problems_of(read_tra, write(tmp_path / "day.json", REFUSED[cause]), railway)
    assert cause in problem.cause


def test_a_written_timetable_reads_back_past_midnight(tmp_path, railway, read):
    trains = read(LOCAL, entry("2", "7360 23:55:00", "0900 00:15:00")).trains
    assert read_tra(write(tmp_path / "again.json", format_tra(trains)), railway).trains == trains


AS_THE_AUDIT_READS = """
import json, pathlib, sys, railway
trains = railway.Railway(pathlib.Path(sys.argv[1])).trains(pathlib.Path(sys.argv[2]))
print(json.dumps([[t.number, t.stock.length, [[c.station, c.arrival, c.departure] for c in t.calls]] for t in trains]))
"""


@needs_shared
@pytest.mark.parametrize("folder", [EAST, TAIWAN], ids=["east", "taiwan"])
@pytest.mark.parametrize("day", [WEEKDAY, SATURDAY], ids=["weekday", "saturday"])
def test_a_real_day_has_the_paths_and_times_that_the_audit_gives_it(folder, day):
    theirs = subprocess.check_output([sys.executable, "-Bc", AS_THE_AUDIT_READS, folder, day], cwd=SHARED / "tools")
    assert json.loads(theirs) == [
        [train.number, train.train_class.length_m, [[c.place, c.arrival_s, c.departure_s] for c in train.calls]]
        for train in read_tra(day, read_railway(folder)).trains
    ]
