import json
from datetime import date

import pytest

from ctc.model.train import Call
from tests.kit.tables import write
from timetable.formats.files import examine

CALLS = (Call("0900", 86100, 86100), Call("0910"), Call("0920", 86400, 86460), Call("7390"), Call("7360", 87060, 87060))
FACTS = {"TrainNo": "101", "Direction": 0, "TrainTypeID": "1131", "TrainTypeCode": "6", "TripLine": 0}
STOPS = [
    {"StopSequence": 1, "StationID": "0900", "StationName": {"Zh_tw": "基隆"}, "DepartureTime": "23:55"},
    {"StopSequence": 2, "StationID": "0920", "ArrivalTime": "00:00", "DepartureTime": "00:01", "SuspendedFlag": 0},
    {"StopSequence": 10, "StationID": "7360", "ArrivalTime": "00:11", "DepartureTime": "00:11"},
]
WEEK = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def train(number="101", stops=STOPS, **facts):
    return {"TrainInfo": FACTS | {"TrainNo": number, "Note": "每日行駛。"} | facts, "StopTimes": stops}


@pytest.fixture
def read(tmp_path, railway):
    return lambda document, day=None: examine(write(tmp_path / "day.json", json.dumps(document)), railway, day)


FORMS = {
    "version 3": {"TrainDate": "2026-07-01", "TrainTimetables": [train()]},
    "stops out of order": {"TrainTimetables": [train(stops=STOPS[::-1])]},
    "version 2": [{"DailyTrainInfo": FACTS | {"Note": {"Zh_tw": "每日行駛。"}}, "StopTimes": STOPS}],
    "version 2, general": [{"GeneralTimetable": {"GeneralTrainInfo": train()["TrainInfo"], "StopTimes": STOPS}}],
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_train_past_midnight(read, form):
    day = read(FORMS[form])
    assert [(t.number, t.train_class.name, t.calls) for t in day.trains] == [("101", "Local", CALLS)]
    assert (day.entries[0].note, day.problems) == ("每日行駛。", ())


def test_suspended_trains_and_stops_are_left_out_and_named(read):
    cut = train("2", [*STOPS[:2], STOPS[2] | {"SuspendedFlag": 1}], SuspendedFlag=2)
    day = read({"TrainTimetables": [train("1", SuspendedFlag=1), cut]})
    assert [(t.number, t.calls) for t in day.trains] == [("2", CALLS[:3])]
    assert [warning.cause.rpartition(": ")[2] for warning in day.warnings] == ["1", "2"]


def test_the_general_timetable_gives_the_trains_of_a_weekday(read):
    sundays = train("2") | {"ServiceDay": {name: int(name == "Sunday") for name in WEEK}}
    document = {"TrainTimetables": [train("1") | {"ServiceDay": dict.fromkeys(WEEK, True)}, sundays]}
    assert [[t.number for t in read(document, date(2026, 7, d)).trains] for d in (4, 5)] == [["1"], ["1", "2"]]
    assert "--date" in read(document).problems[0].cause


def test_every_faulty_train_is_named_in_the_files_own_words(read):
    faulty = {
        "TrainNo is missing": train(""),
        "TrainInfo is missing": {"StopTimes": STOPS},
        "StopTimes must be a list": train("3", None),
        "StationID is missing": train("4", [*STOPS, {"ArrivalTime": "01:00"}]),
        "ArrivalTime is missing": train("5", [STOPS[0], {"StationID": "0920"}]),
        "is not a line": train("6", TripLine="\ud800"),
        "must be an object": 7,
    }
    for problem, cause in zip(read({"TrainTimetables": [*faulty.values()]}).problems, faulty, strict=True):
        assert cause in problem.cause
