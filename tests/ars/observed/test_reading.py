import gzip
import json
from datetime import date, datetime, time
from zipfile import ZipFile
from zoneinfo import ZoneInfo

import pytest
from google.protobuf.json_format import MessageToJson
from google.transit import gtfs_realtime_pb2 as gtfs
from xlsxwriter import Workbook

from ars.observed import archive as archives
from ars.observed import files
from ars.observed.archive import Archive, unknown_names
from ars.observed.samples import LeftOut
from ars.observed.table import parse_date
from ars.observed.timetables import Timetables
from ctc.base.problems import BadInput
from ctc.base.values import BadValue
from tests.kit.feeds import write_gtfs
from tests.kit.observed import DAY, LINE, TRAINS, archive, lateness, log, timetables, written
from tests.kit.railways import railway, seconds, train
from timetable.formats.tra import format_tra

LOG = log({1: "A 0 7:50, A 1 8:01, B 2 8:07, B 2 8:07, B 4 8:10, C 3 8:19, A 0 0:20", 9: "C 5 0:14"})
TABLE = "train,station,arrival,departure\n1,A,,8:01\n1,B,8:07,8:09:30\n9,C,0:10,\n"
FROM_TABLE = {"1": {"A departure": 1, "B arrival": 2, "B departure": 3.5}, "9": {"C arrival": 2}}


@pytest.mark.parametrize(
    ("name", "data"),
    [("20260701.json", LOG), ("log-2026-07-01.json.gz", gzip.compress(LOG.encode()))],
    ids=["plain", "gzip"],
)
def test_the_last_sample_at_a_stop_counts_and_every_other_is_accounted_for(tmp_path, name, data):
    day = archive(tmp_path, {name: data}, "20260630", "20260701").day(DAY)
    assert lateness(day) == {"1": {"A departure": 1, "B departure": 4, "C departure": 3}, "9": {"C departure": 5}}
    left_out = dict.fromkeys((LeftOut.BEFORE_START, LeftOut.REPEATED, LeftOut.SUPERSEDED, LeftOut.MISTIMED), 1)
    assert (day.tally.used, day.tally.left_out, day.tally.read) == (4, left_out, 8)


def test_a_day_as_it_stood_has_only_what_was_known_by_then(tmp_path):
    day = archive(tmp_path, {"20260701.json": LOG}).day(DAY)
    assert lateness(day.as_at(seconds("8:09"))) == {"1": {"A departure": 1, "B departure": 2}}
    assert "9" not in lateness(day.as_at(seconds("24:13")))
    assert lateness(day.as_at(seconds("24:14"))) == lateness(day)


def test_yesterdays_train_that_lingers_on_the_board_is_not_todays(tmp_path):
    day = archive(tmp_path, {"20260701.json": log({9: "B 0 23:58, A 0 6:00, A 7 23:57"})}).day(DAY)
    assert lateness(day) == {"9": {"A departure": 7}}


def test_a_train_is_timed_at_a_place_that_it_passes(tmp_path):
    [_, express, _] = archive(tmp_path, {"20260701.json": log({2: "B 3 8:29"})}).day(DAY).trains
    assert express.time_s(express.timings()[0]) == seconds("8:17") + round(16 * 60 * 8 / 14) + 180


def test_a_place_that_is_visited_twice_is_told_by_the_time(tmp_path):
    there_and_back = train(LINE, 5, "A 9:00", "B 9:06 9:07", "C 9:16 9:30", "B 9:39 9:40", "A 9:46")
    [seen] = archive(tmp_path, {"20260701.json": log({5: "B 2 9:42"})}, trains=[there_and_back]).day(DAY).trains
    assert [each.call for each in seen.timings()] == [5]


def reply(*entries):
    keys = "TrainNo", "StationID", "TrainStationStatus", "DelayTime", "UpdateTime"
    return json.dumps({"TrainLiveBoards": [dict(zip(keys, each, strict=True)) for each in entries]})


def test_live_board_replies_go_to_the_day_of_their_trains(tmp_path):
    at_b = "9", "B", 2, 1, "2026-07-01T23:59:00+08:00"
    replies = {
        "a": reply(at_b),
        "b": reply(at_b),
        "20260702-0020.json": reply(("9", "D", 1, 2, "2026-07-01T16:19:00Z")),
    }
    records = archive(tmp_path, replies)
    assert records.dates() == [DAY]
    assert lateness(day := records.day(DAY)) == {"9": {"B departure": 1, "D arrival": 2}}
    assert day.tally.left_out == {LeftOut.REPEATED: 1}


def moment(clock, zone):
    return int(datetime.combine(DAY, time(), ZoneInfo(zone)).timestamp()) + seconds(clock)


def feed(at, trip, *stops, zone="Asia/Taipei", **descriptor):
    """A stop is its stop_id or stop_sequence, and its time or delay on arrival."""
    message = gtfs.FeedMessage(header={"gtfs_realtime_version": "2.0", "timestamp": moment(at, zone)})
    update = message.entity.add(id="1", trip_update={"trip": {"trip_id": trip, **descriptor}}).trip_update
    for stop, when in stops:
        arrival = {"time": moment(when, zone)} if isinstance(when, str) else {"delay": when}
        update.stop_time_update.add(**{"stop_id" if isinstance(stop, str) else "stop_sequence": stop}, arrival=arrival)
    return message


def test_a_trip_updates_forecast_is_not_an_observation(tmp_path):
    messages = {
        "1.pb": feed("8:08", "1", ("B", "8:07"), ("h", "8:12"), ("C", 120)).SerializeToString(),
        "2.json": MessageToJson(feed("8:14", "1_20260701", (3, 180), ("C", 180), start_date="20260701")),
        "3": feed("8:15", "1", ("B", "8:07")).SerializeToString(),
        "4.pb": feed("8:15", "2", schedule_relationship="CANCELED").SerializeToString(),
    }
    day = archive(tmp_path, messages).day(DAY)
    assert lateness(day) == {"1": {"B arrival": 2, "h arrival": 3}}
    assert day.tally.left_out == {LeftOut.FORECAST: 3, LeftOut.REPEATED: 1}
    assert len(day.trains[1].missed()) == 3


def test_trip_updates_take_their_trips_platforms_and_time_zone_from_the_feed(tmp_path):
    tables = {
        "agency": "agency_name,agency_timezone\nLine,America/New_York",
        "routes": "route_id,route_type\nlocal,2",
        "calendar_dates": "service_id,date,exception_type\ns,20260701,1",
        "trips": "route_id,service_id,trip_id,trip_short_name\nlocal,s,trip-x,41",
        "stops": "stop_id,stop_name,parent_station\nA,A,\nB,B,\nC,C,\n7001,B north,B",
        "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
        "trip-x,8:00:00,8:00:00,A,10\ntrip-x,8:06:00,8:07:00,7001,20\ntrip-x,8:16:00,8:16:00,C,30",
    }
    with ZipFile(path := tmp_path / "gtfs-20260101.zip", "w") as packed:
        for name, text in tables.items():
            packed.writestr(f"{name}.txt", text)
    message = feed("8:20", "trip-x", ("7001", "8:08"), (30, "8:19"), zone="America/New_York")
    day = Archive(LINE, [written(tmp_path, {"a.pb": message.SerializeToString()})], path).day(DAY)
    assert lateness(day) == {"41": {"B arrival": 2, "C arrival": 3}}


def test_two_trips_of_one_train_each_have_their_own_sequences(tmp_path):
    path = write_gtfs(
        tmp_path / "gtfs.zip",
        trips="route_id,service_id,trip_id,trip_short_name,block_id\nr1,day,in,41,x\nr1,day,out,41,x",
        stops="stop_id,stop_name\nA,A\nB,B\nC,C",
        stop_times="trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
        "in,8:00:00,8:00:00,A,1\nin,8:06:00,8:06:00,B,2\nout,8:07:00,8:07:00,B,1\nout,8:16:00,8:16:00,C,2",
    )
    messages = {
        f"{trip}.pb": feed("8:20", trip, (2, at), zone="Europe/Berlin").SerializeToString()
        for trip, at in (("in", "8:08"), ("out", "8:19"))
    }
    day = Archive(LINE, [written(tmp_path, messages)], path).day(DAY)
    assert lateness(day) == {"41": {"B arrival": 2, "C arrival": 3}}


def test_trip_updates_of_another_time_zone_are_refused_until_it_is_named(tmp_path):
    messages = {"a.pb": feed("8:08", "1", ("B", "8:07"), zone="Asia/Tokyo").SerializeToString()}
    with pytest.raises(BadInput, match="time zone"):
        archive(tmp_path, messages).day(DAY)
    assert lateness(archive(tmp_path, messages, zone="Asia/Tokyo").day(DAY)) == {"1": {"B arrival": 2}}


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        "Running of 1 July\n\n車次;車站;實際到達;實際開車\n1;A;-;0801\n;B;8:07;8:09:30\n9;C;24:10;\n",
        "Train,Station,Arr,Actual arrival,Actual departure\n1,A,8:00,,8:01\n1,B,8:05,8:07,8:09:30\n9,C,0:08,0:10,\n",
        "train,station,arrival delay,departure delay\n1,A,,1\n1,B,2,3.5\n9,C,2 min,\n",
        "train,station,arrival,departure\n1,A,,2026-07-01 08:01\n1,B,2026-07-01T00:07:00Z,2026/7/1 8:09:30\n"
        "9,C,2026-07-02 00:10,\n",
    ],
)
def test_a_table_gives_times_or_lateness_as_people_write_them(tmp_path, text):
    assert lateness(archive(tmp_path, {"running.csv": text}).day(DAY)) == FROM_TABLE


def test_a_workbook_of_minutes_late_holds_several_days_and_a_blank_is_not_on_time(tmp_path):
    with Workbook(path := tmp_path / "july.xlsx", {"default_date_format": "d/m/yyyy"}) as book:
        rows = [("Date", "Train", "Station", "Minutes late"), (DAY, 1, "A", 3), (DAY, 1, "B", 0), (DAY, 1, "C", "")]
        sheet = book.add_worksheet()
        for number, row in enumerate([*rows, (date(2026, 7, 2), 2, "A", 6)]):
            sheet.write_row(number, 0, row)
    records = Archive(LINE, [path], timetables(tmp_path, "20260701", "20260702"))
    first, second = map(records.day, records.dates())
    assert (lateness(first), lateness(second)) == ({"1": {"A departure": 3, "B arrival": 0}}, {"2": {"A arrival": 6}})
    assert first.tally.left_out == {LeftOut.BLANK: 1}


def test_a_date_is_read_in_any_form_that_has_one_meaning():
    forms = "2026-07-13", "2026/7/13 0:00", "20260713", "115/07/13", "13.07.2026", "7/13/2026", "13-Jul-2026", "46216"
    assert set(map(parse_date, forms)) == {date(2026, 7, 13)}
    with pytest.raises(BadValue, match="could be 2026-01-07 or 2026-07-01"):
        parse_date("01/07/2026")


def test_each_unknown_train_and_station_is_listed_once(tmp_path):
    text = log({1: "A 0 8:00, Z 0 8:03, Z 0 8:04, B 0 8:06, C 0 8:16", 77: "B 0 9:00, C 0 9:10"})
    records = archive(tmp_path, {"20260701.json": text, "20260702.json": text}, "20260701", "20260702")
    first, second = (records.day(day).tally for day in records.dates())
    assert unknown_names(first + second) == ["trains that the timetable lacks (1): '77'", "unknown stations (1): 'Z'"]


def test_the_part_of_a_run_that_lies_beyond_the_railway_is_not_called_unknown(tmp_path):
    text = log({2: "D 0 8:07, C 4 8:21"})
    day = archive(tmp_path, {"20260701.json": text}, line=railway("A:2 -6- B:2 -4- h -4- C:2")).day(DAY)
    assert (day.tally.left_out, day.tally.unknown_stations) == ({LeftOut.ELSEWHERE: 1}, ())
    assert [each.starts_here for each in day.trains] == [True, False, True]


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("20260704.json", LOG, r"no timetable of 2026-07-04 .*samples: 8, trains: 2.*is of 2026-07-01"),
        ("20260701.json", log({701: "X 0 9:00, Y 0 9:05"}), "used: 0 of 2 .*2 beyond this railway"),
        ("20260701.json", log({1: "B 0 8:06, A 0 13:00, h 0 13:10, C 0 13:15, D 0 13:20"}), "used: 1 of 5 .*4 stale"),
        ("20260701.json", LOG[:-9], "not valid JSON"),
        ("20260701.json", LOG.replace("8:10", "noon"), "train '1': 'noon' is not a time"),
        ("20260701.json", '[{"No": "1"}]', "missing required field `data`"),
        ("20260701.json.gz", gzip.compress(LOG.encode())[:-30], "damaged or cut short"),
        ("20260701.json", format_tra(TRAINS), "this is a timetable"),
        ("a.pb", feed("8:08", "1", ("B", "8:07")).SerializeToString()[:-3], "damaged or cut short"),
        ("a.csv", "train,station,seconds\n1,A,60\n", "needs the columns train and station"),
        ("a.csv", TABLE.replace("8:07", "8:77"), "row 3, column arrival: '8:77' is not a time"),
        ("a.csv", "train,station,delay\n1,B,2,5\n", "row 2: the row has more values"),
    ],
    ids=range(12),
)
def test_records_that_are_damaged_or_do_not_fit_are_refused_with_the_cause(tmp_path, name, data, cause):
    with pytest.raises(BadInput, match=cause):
        records = archive(tmp_path, {name: data})
        records.day(records.dates()[0])


def test_a_log_under_the_wrong_date_is_told_by_the_trains_that_differ(tmp_path):
    extras = [train(LINE, 100 + hour, f"A {hour}:00", f"B {hour}:06") for hour in range(10, 16)]
    text = log({1: "A 0 8:00, B 0 8:06, C 0 8:16"} | {100 + hour: f"A 0 {hour}:00" for hour in range(10, 16)})
    records = archive(tmp_path, {"20260701.json": text})
    records.day(DAY)
    assert "may be another day's running: 20260701.json.gz lacks 6 of its 7 trains" in str(records.problems[0])
    timetables(tmp_path, "20260704", trains=[*TRAINS, *extras])
    with pytest.raises(BadInput, match=r"is another day's running.*20260704.json.gz lacks 0"):
        archive(tmp_path, {}).day(DAY)


def test_a_file_that_cannot_be_used_is_named_and_the_rest_are_read(tmp_path):
    records = archive(tmp_path, {"20260701.csv": TABLE, "undated.csv": TABLE, "x.txt": "Hello"}, "20260701", "20260702")
    assert [problem.cause.split(";")[0] for problem in records.problems] == [
        "the day is not known",
        "no header was found",
    ]
    assert lateness(records.day(DAY)) == FROM_TABLE


def test_records_past_a_limit_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "MOST_SAMPLES", 3)
    with pytest.raises(BadInput, match="limit of 3 samples"):
        archive(tmp_path, {"a.csv": TABLE})
    (packed := tmp_path / "big.gz").write_bytes(gzip.compress(bytes(files.MOST_BYTES + 1), 1))
    with pytest.raises(BadInput, match="unpacks to more than the limit of 40 MB"):
        files.content(packed)


def test_each_day_has_its_own_trains_though_most_were_read_the_day_before(tmp_path):
    retimed = train(LINE, 1, "A 9:00", "B 9:06")
    days = {1: TRAINS, 2: (retimed, TRAINS[2]), 3: (*TRAINS, retimed)}
    for day, trains in days.items():
        folder = timetables(tmp_path, f"2026070{day}", trains=trains)
    known = Timetables(LINE, folder)
    first, second, third = known.dated.items()
    assert [known.read(path, day).read.trains for day, path in (first, second)] == [days[1], days[2]]
    with pytest.raises(BadInput, match=r"20260703.json.gz, train 1: .*both have this number"):
        known.read(third[1], third[0])
