import zipfile

import pytest

from ctc.model.train import Call
from tests.kit.tables import write
from timetable.formats import tra_xml
from timetable.formats.files import examine

CALLS = (Call("0900", 28800, 28800), Call("0910"), Call("0920", 29100, 29160))
DAY = """<?xml version="1.0" encoding="utf-8"?>
<TaiTrainList><TrainInfo CarClass="1131" Line="0" LineDir="0" Note="每日行駛。成功許可 &amp; 否" Route="" Train="101">
<TimeInfo ARRTime="08:05:00" DEPTime="08:06:00" Order="10" Route="" Station="0920" />
<TimeInfo ARRTime="08:00:00" DEPTime="08:00:00" Order="9" Route="" Station="0900"></TimeInfo>
</TrainInfo></TaiTrainList>"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp950"])
def test_a_day_is_read_in_the_order_of_its_stops_whatever_its_encoding(tmp_path, railway, encoding):
    day = examine(write(tmp_path / "day.xml", DAY.encode(encoding)), railway)
    assert [(t.number, t.train_class.name, t.calls) for t in day.trains] == [("101", "Local", CALLS)]
    assert day.entries[0].note == "每日行駛。成功許可 & 否"


def test_a_day_is_read_from_the_zip_in_which_it_was_published(tmp_path, railway):
    with zipfile.ZipFile(path := tmp_path / "20260701.zip", "w") as archive:
        archive.writestr("20260701.xml", DAY)
    assert examine(path, railway).trains[0].calls == CALLS


@pytest.mark.parametrize("declared", ['"Local"', 'SYSTEM "beside.txt"'])
def test_an_entity_is_never_expanded(tmp_path, railway, declared):
    write(tmp_path / "beside.txt", "Local")
    text = DAY.replace("<TaiTrainList>", f"<!DOCTYPE TaiTrainList [<!ENTITY e {declared}>]><TaiTrainList>&e;")
    day = examine(write(tmp_path / "day.xml", text), railway)
    assert not day.entries and "DOCTYPE" in day.problems[0].cause


REFUSED = {
    "line 5, character 13: the file ends too soon": DAY.removesuffix("</TaiTrainList>"),
    "undefined entity": DAY.replace("&amp;", "&e;"),
    "it has 'railml' for TaiTrainList": "<railml/>",
    "TimeInfo at line 2 is outside any TrainInfo": "<TaiTrainList>\n<TimeInfo/></TaiTrainList>",
    "TrainInfo 1, at line 2: Train is missing": DAY.replace('Train="101"', ""),
    "train 101, stop 2 at '0920': '8h05' is not a time": DAY.replace("08:05:00", "8h05"),
    "20 inside one another": "<TaiTrainList>" + "<a>" * 100_000,
    "limit of 1,500,000 attributes": "<TaiTrainList " + 'a="" ' * 1_500_001,
    "limit of 100 elements": "<TaiTrainList>" + "<a/>" * 100,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_faulty_file_is_refused_with_the_place_and_the_cause(tmp_path, railway, monkeypatch, cause):
    monkeypatch.setattr(tra_xml, "MOST_ELEMENTS", 100)
    (problem,) = examine(write(tmp_path / "day.xml", REFUSED[cause]), railway).problems
    assert cause in str(problem)
