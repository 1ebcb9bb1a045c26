import pytest

from ctc.layout.importers.tables import read_railway
from ctc.model.train import Call
from tests.kit.shared import ROOT
from tests.kit.tables import write_railway
from timetable.formats.entries import Entry, Stop
from timetable.formats.files import examine, examine_text, write_entries, write_plan

HEADER = "train,station,arrival,departure\n"
STOPS = (Stop("0900", 28800, 28800), Stop("0920", 29100, 29100, passes=True), Stop("7360", 29760, 29760))
TABLES = {
    "a word": HEADER + "1,0900,,8:00\n1,Badu,pass,8:05\n1,7360,8:16,",
    "an arrow for the departure": HEADER + "1,0900,,8:00\n1,Badu,8:05,↓\n1,7360,8:16,",
    "printed": "車次,,1\n基隆,開,8:00\n八堵,到,通過\n,開,8:05\n瑞芳,到,8:16",
    "printed upwards": "車次,,1\n瑞芳,到,8:16\n八堵,開,8:05\n,到,レ\n基隆,開,8:00",
}


@pytest.mark.parametrize("kind", TABLES)
def test_a_time_beside_a_mark_is_a_pass(railway, kind):
    day = examine_text(TABLES[kind], railway)
    assert (day.entries[0].stops, day.trains[0].calls[2]) == (STOPS, Call("0920"))


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "1,0900,,8:00\n1,Badu,-,8:05\n1,7360,8:16,",
        "車次,,1\n基隆,開,8:00\n三坑,開,↓\n八堵,開,8:05\n暖暖,開,↓\n瑞芳,到,8:16",
    ],
)
def test_a_dash_or_a_mark_at_the_next_station_makes_no_pass(railway, text):
    assert examine_text(text, railway).trains[0].calls[2] == Call("0920", 29100, 29100)


@pytest.mark.parametrize("name", ["day.json", "day.csv", "day.xlsx", "day.zip", "printed.csv", "printed.xlsx"])
def test_a_pass_and_its_time_come_back_from_each_format(tmp_path, railway, name):
    write_entries(tmp_path / name, [Entry("1", "1131", STOPS)], railway, printed=name.startswith("printed"))
    assert examine(tmp_path / name, railway).entries[0].stops == STOPS


def test_a_pass_chooses_between_two_ways():
    taiwan = read_railway(ROOT / "data" / "railways" / "taiwan")
    for via, other in (("2200", "3300"), ("3300", "2200")):
        (train,) = examine_text(HEADER + f"1,1250,,8:00\n1,{via},pass,8:40\n1,3360,9:20,", taiwan).trains
        assert Call(via) in train.calls and Call(other) not in train.calls


def test_a_plan_that_goes_the_long_way_round_is_written_with_the_passes_that_say_so(tmp_path):
    ring = write_railway(
        tmp_path / "ring",
        stations="code,name,kind,tracks\n" + "\n".join(f"{code},{code},station,2" for code in "WNSE"),
        sections="from,from_end,to,to_end,km,tracks,max_kmh\n"
        "W,B,N,A,5,1,90\nN,B,E,A,5,1,90\nW,B,S,A,9,1,90\nS,B,E,A,9,1,90",
    )
    railway = read_railway(ring)
    day = examine_text(HEADER + "1,W,,8:00\n1,S,pass,8:10\n1,E,8:20,\n2,W,,9:00\n2,E,9:20,", railway)
    assert write_plan(tmp_path / "day.json", day.plan(), railway) == []
    back = examine(tmp_path / "day.json", railway)
    assert back.trains == day.trains and [len(entry.stops) for entry in back.entries] == [3, 2]


def test_a_train_is_cut_to_its_stops_and_not_to_its_passes(railway):
    rows = "1,5010,,7:00\n1,0900,pass,8:00\n1,0910,8:03,8:04\n1,0920,8:10,8:11\n1,7360,pass,8:20\n1,5020,9:00,"
    assert [call.place for call in examine_text(HEADER + rows, railway).trains[0].calls] == ["0910", "0920"]


def test_a_train_cannot_pass_where_it_starts_or_reverses(railway):
    day = examine_text(HEADER + "1,0900,pass,8:00\n1,0920,8:05,", railway)
    assert day.trains[0].calls[0].stops and "read as a stop" in day.warnings[0].cause
    day = examine_text(HEADER + "1,0900,,8:00\n1,0920,pass,8:05\n1,0900,8:10,", railway)
    assert "reverse at Badu, so it must stop there" in day.problems[0].cause
