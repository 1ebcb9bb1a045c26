import csv
import io
import zipfile
from datetime import date, time, timedelta
from pathlib import Path

import pytest
from xlsxwriter import Workbook

from ctc.base.problems import BadInput
from ctc.layout.importers.tables import read_railway
from tests.kit.shared import EAST, ROOT, TAIWAN, WEEKDAY, needs_shared
from timetable.days import each_day
from timetable.formats.entries import Entry, Stop
from timetable.formats.files import examine, examine_text, write_entries, write_feed
from timetable.formats.gtfs_export import Publisher

RAILWAY = read_railway(ROOT / "data" / "railways" / "east")
FORMS = [
    ("day.json", False),
    ("day.csv", False),
    ("day.csv", True),
    ("day.xlsx", False),
    ("day.xlsx", True),
    ("day.zip", False),
]
STOPS = (Stop("6000", 29100, 29100), Stop("6110", 33330, 33480), Stop("7000", 39600, 39600))


def facts(entries):
    return [(e.number, e.class_code, e.stops, e.line, e.note, e.freight) for e in entries]


@pytest.fixture(scope="module")
def real_day():
    taiwan, east = read_railway(TAIWAN), read_railway(EAST)
    return taiwan, east, examine(WEEKDAY, taiwan, whole=True), examine(WEEKDAY, east).trains


@needs_shared
@pytest.mark.parametrize(("name", "printed"), FORMS)
def test_the_real_day_comes_back_whole_from_each_format(tmp_path, real_day, name, printed):
    taiwan, east, original, on_east = real_day
    write_entries(tmp_path / name, original.entries, taiwan, date(2026, 7, 1), printed)
    back = examine(tmp_path / name, east, whole=True).accepted()
    assert len(back.entries) == 907
    assert facts(back.entries) == facts(original.entries)
    assert back.trains == on_east


@pytest.mark.parametrize(("name", "printed"), FORMS)
def test_tracks_freight_late_starts_and_text_like_formulas_come_back(tmp_path, name, printed):
    late = (Stop("7000", 87_000, 87_060, 2), Stop("6110", 93_000, 93_600), Stop("7000", 99_000, 99_000))
    entries = [Entry("=1+1", "1131", STOPS, "0", '@SUM(A1), "x"; y'), Entry("007", "110G", late, "1", "'=x", True)]
    write_entries(tmp_path / name, entries, RAILWAY, printed=printed)
    assert facts(examine(tmp_path / name, RAILWAY).accepted().entries) == facts(entries)
    if name == "day.csv":
        cells = [cell for row in csv.reader(io.StringIO((tmp_path / name).read_text("utf-8-sig"))) for cell in row]
        assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)
    elif name == "day.xlsx":
        with zipfile.ZipFile(tmp_path / name) as book:
            assert b"<f>" not in book.read("xl/worksheets/sheet1.xml")


KEPT = {
    "codes": "train,station,arrival,departure\n401,6000,,8:05\n401,6110,09:15:30,0918\n401,7000,1100,",
    "title and merged numbers": "Summer, 2026;;;\n\nTrain No.;Station;Arr.;Dep.\n"
    "401;taitung;8:05;8:05\n;YULI;9:15:30;9:18\n;Hualien;11:00 AM;-",
    "chinese": "東線時刻表,,,\n車次,站名,到達時間,開車時間\n"
    "４０１,台東,,０８０５\n４０１,玉里站,９：１５：３０,９：１８\n４０１,花　蓮,11:00,",
    "two languages": "車次 Train,車站 Station,到 Arr,開 Dep\n"
    "401,臺東,,8:05\n401,Guanshan,↓,↓\n401,玉里,091530,918\n401,花蓮,11:00,",
    "formatted as numbers": "train;station;arr;dep\n401,00;6.000;;8:05\n401;6 110;9:15:30;9:18\n401;7000,0;11:00;",
    "sorted by station": "train,seq,station,arr,dep\n401,3,7000,11:00,\n401,1,6000,,8:05\n401,2,6110,9:15:30,9:18",
    "printed": "時刻表\n車種,,自強\n車次,,401\n臺東,開,8:05\n關山,開,レ\n玉里,到,9:15:30\n,開,9:18\n花蓮,到,11:00",
    "printed unmarked": "Station\t401\nTaitung\t0805\nYuli\t9:15:30\nYuli\t9:18\nHualien\t11:00",
    "printed upwards": "km,站名\\車次,401\n0,花蓮,11:00\n83.1,玉里,9:18\n,,9:15:30\n150.9,台東,8:05",
}


@pytest.mark.parametrize("encoding", ["utf-8", "cp950"])
@pytest.mark.parametrize("kind", KEPT)
def test_a_table_is_read_as_people_keep_it(tmp_path, kind, encoding):
    (path := tmp_path / "day.csv").write_bytes(
        KEPT[kind].replace("レ", "｜" if encoding == "cp950" else "レ").encode(encoding)
    )
    (entry,) = examine(path, RAILWAY).accepted().entries
    assert (entry.number, entry.stops) == ("401", STOPS)


def test_a_train_number_that_a_spreadsheet_has_rounded_is_refused():
    read = examine_text("train,station,time\n4.50E+03,Taitung,8:00\n4.50E+03,Yuli,9:30", RAILWAY)
    assert not read.entries
    assert "format the train numbers as text" in read.problems[0].cause


def test_a_workbook_is_read_with_its_time_cells_numbers_and_merged_title(tmp_path):
    with Workbook(path := tmp_path / "day.xlsx") as book:
        book.add_worksheet("Notes").write(0, 0, "From July")
        sheet, clock = book.add_worksheet("North"), book.add_format({"num_format": "h:mm"})
        sheet.merge_range(1, 1, 1, 5, "東線")
        sheet.write_row(2, 1, ["車次", "車種", "車站", "到", "開"])
        sheet.write_row(3, 1, [401, "區間車", 6000, "", 2305])
        sheet.write_row(4, 3, ["關山", time(23, 45, 30), 0.99166666667])
        sheet.write_datetime(4, 4, time(23, 45, 30), clock)
        sheet.write_row(5, 3, ["玉里", 25])
        sheet.write_datetime(5, 5, timedelta(hours=24, minutes=27), clock)
        sheet.write(6, 3, "花蓮")
        sheet.write_datetime(6, 4, timedelta(hours=26), book.add_format({"num_format": "[h]:mm"}))
    read = examine(path, RAILWAY).accepted()
    times = [(stop.arrival_s, stop.departure_s) for stop in read.entries[0].stops]
    assert times == [(83_100, 83_100), (85_530, 85_680), (87_900, 88_020), (93_600, 93_600)]
    assert read.entries[0].class_code == "1131"
    assert [warning.file for warning in read.warnings] == [f"{path} [Notes]"]


@pytest.mark.parametrize("name", ["night.xls", "night.ods"])
def test_old_excel_and_open_document_sheets_keep_their_times_past_midnight(name):
    """Each has a merged title, a class and stations by name, and time cells of 23:05, 24:15:30 and 26:00."""
    (entry,) = examine(Path(__file__).with_name(name), RAILWAY).accepted().entries
    assert (entry.number, entry.class_code) == ("401", "1107")
    assert entry.stops == (Stop("6000", 83_100, 83_100), Stop("6110", 87_330, 87_480), Stop("7000", 93_600, 93_600))


def test_a_sheet_of_times_whose_header_is_misspelt_stops_the_import(tmp_path):
    with Workbook(path := tmp_path / "day.xlsx") as book:
        for name, heading in (("Down", "Station"), ("Up", "Staton")):
            sheet = book.add_worksheet(name)
            for y, row in enumerate(([heading, 1, 3], ["Taitung", "8:05", "9:05"], ["Yuli", "9:15", "10:15"])):
                sheet.write_row(y, 0, row)
    (problem,) = examine(path, RAILWAY).problems
    assert (problem.file, problem.warning) == (f"{path} [Up]", False)


def test_text_under_a_workbook_s_name_is_read_as_text(tmp_path):
    (path := tmp_path / "day.xls").write_text(KEPT["printed unmarked"], "utf-16")
    assert examine(path, RAILWAY).accepted().entries[0].stops == STOPS


def test_an_import_names_every_bad_row_and_takes_nothing():
    rows = (
        "1,Taitung,,8:00",
        "1,Yuli,9:30,",
        "2,Taitong,,8:00",
        "2,Yuli,8.65,",
        "3,Yuli,,9:00",
        "3,Hualien,8:00,",
        "4,Yuli,,9:00",
    )
    read = examine_text("\n".join(("train,station,arrival,departure", *rows)), RAILWAY)
    assert [entry.number for entry in read.entries] == ["1"]
    causes = {
        4: "did you mean 'Taitung'",
        5: "'8.65' is a plain number",
        7: "before it leaves",
        8: "at least two stops",
    }
    assert [problem.row for problem in read.problems] == list(causes)
    assert all(causes[problem.row] in problem.cause for problem in read.problems)
    assert read.trains == ()
    with pytest.raises(BadInput):
        read.plan()


@pytest.mark.parametrize("name", ["day.csv", "day.xlsx", "day.xls", "day.zip", "day.json", "day.pdf"])
@pytest.mark.parametrize("data", [b"", b"hello,world\n1,2", b"PK\x03\x04broken", bytes(range(256))])
def test_a_file_that_is_no_timetable_gets_one_message(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    (problem,) = examine(tmp_path / name, RAILWAY).problems
    assert not problem.warning


def test_a_stray_cell_at_the_far_corner_of_a_sheet_is_refused(tmp_path):
    with Workbook(path := tmp_path / "day.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "train")
        sheet.write(90_000, 16_000, "x")
    assert "past the limit" in examine(path, RAILWAY).problems[0].cause


def test_a_season_s_feed_has_calendars_and_gives_each_day_its_own_trains(tmp_path):
    weekday, weekend = [Entry("1", "1131", STOPS), Entry("2", "1131", STOPS[:2])], [Entry("1", "1131", STOPS[1:])]
    holiday = date(2026, 7, 15)
    days = {
        d: weekend if d.weekday() > 4 or d == holiday else weekday
        for d in each_day(date(2026, 7, 1), date(2026, 7, 31))
    }
    write_feed(path := tmp_path / "feed.zip", days, RAILWAY, Publisher())
    for day in (date(2026, 7, 1), date(2026, 7, 4), holiday, date(2026, 7, 31)):
        assert facts(examine(path, RAILWAY, day).entries) == facts(days[day])
    with zipfile.ZipFile(path) as feed:
        assert [row["trip_id"] for row in csv.DictReader(io.StringIO(feed.read("trips.txt").decode()))] == [
            "1",
            "2",
            "1_20260704",
        ]
        assert b"service1,1,1,1,1,1,0,0,20260701,20260731" in feed.read("calendar.txt")
    assert "--date" in examine(path, RAILWAY).problems[0].cause
    assert "covers 2026-07-01 to 2026-07-31" in examine(path, RAILWAY, date(2026, 8, 1)).problems[0].cause


def test_another_publisher_s_feed_is_read_by_its_parent_stations_and_frequencies(tmp_path):
    tables = {
        "stops": "stop_id,stop_name,parent_station\nS,台東,\nS1,Platform 1,S\nG,Guanshan,\nY,Yuli,",
        "routes": "route_id,route_type\n1131,2\nbus,3",
        "trips": "\ufeffroute_id,service_id,trip_id\n1131,s,T\nbus,s,B",
        "calendar_dates": "service_id,date,exception_type\ns,20260701,1",
        "stop_times": "trip_id,stop_sequence,stop_id,arrival_time,departure_time\n"
        "T,10,Y,1:30:00,1:30:00\nT,2,S1,0:00:00,0:00:00\nT,5,G,,\nB,1,S,8:00:00,8:00:00\nB,2,Y,9:00:00,9:00:00",
        "frequencies": "trip_id,start_time,end_time,headway_secs\nT,23:30:00,24:30:00,1800",
    }
    with zipfile.ZipFile(path := tmp_path / "feed.zip", "w") as feed:
        for name, text in tables.items():
            feed.writestr(f"feed/{name}.txt", text)
    trains = examine(path, RAILWAY).accepted().trains
    assert [(t.number, t.calls[0].place, t.finish_s) for t in trains] == [
        ("T-2330", "6000", 90_000),
        ("T-2400", "6000", 91_800),
    ]


@pytest.mark.parametrize(
    ("value", "time_s"), [(0.375, 32_400), (29_101 / 86_400, 29_101), (0.5, None), (0.337, None), (8.05, None)]
)
def test_a_decimal_is_a_time_only_if_it_can_be_nothing_but_a_fraction_of_a_day(tmp_path, value, time_s):
    with Workbook(path := tmp_path / "day.xlsx") as book:
        sheet = book.add_worksheet()
        for y, row in enumerate((["train", "station", "time"], [1, "Taitung", value], [1, "Yuli", "14:00"])):
            sheet.write_row(y, 0, row)
    read = examine(path, RAILWAY)
    assert [train.start_s for train in read.trains] == ([time_s] if time_s else [])
    assert time_s or f"'{value}' is a plain number" in read.problems[0].cause
