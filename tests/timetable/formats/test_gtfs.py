import csv
import io
import zipfile
from datetime import date

import pytest

from ctc.base.text import clock
from ctc.layout.importers.tables import read_railway
from ctc.model.train import Call
from tests.kit.feeds import TABLES, stop_times, write_gtfs
from tests.kit.shared import SHARED, needs_shared
from tests.kit.tables import write_railway
from timetable import edits
from timetable.document import Plan, decode, encode
from timetable.formats import gtfs_tables
from timetable.formats.files import examine, write_plan
from timetable.publisher import Publisher

TRIPS = "route_id,service_id,trip_id,trip_short_name\n"
LONG = "de:nordbahn:2026:r1:trip:"


@pytest.fixture
def read(tmp_path, railway):
    return lambda **tables: examine(write_gtfs(tmp_path / "feed.zip", **tables), railway)


def arrivals(train):
    return {call.place: clock(call.arrival_s) for call in train.calls if call.stops}


def table(path, name):
    with zipfile.ZipFile(path) as feed:
        return list(csv.DictReader(io.StringIO(feed.read(f"{name}.txt").decode())))


def test_a_route_is_of_the_class_that_has_its_name(read):
    day = read()
    assert (day.trains[0].train_class.code, day.problems) == ("1131", ())
    day = read(routes="route_id,route_long_name\nr1,Night Owl")
    assert day.trains[0].train_class.code == "*"
    assert "run as class *: 'Night Owl'" in day.warnings[0].cause


@pytest.mark.parametrize("inside", [".", "gtfs"])
def test_an_unpacked_feed_is_as_good_as_a_zip(tmp_path, railway, read, inside):
    write_gtfs(tmp_path / "unpacked" / inside)
    unpacked, zipped = examine(tmp_path / "unpacked", railway).accepted(), read()
    assert (unpacked.trains, unpacked.publisher) == (zipped.trains, zipped.publisher)


def test_a_folder_that_is_no_feed_or_is_too_large_is_refused(tmp_path, railway, monkeypatch):
    assert "it has no stop_times.txt" in examine(tmp_path, railway).problems[0].cause
    monkeypatch.setattr(gtfs_tables, "MOST_UNPACKED_BYTES", 100)
    assert "larger than the limit" in examine(write_gtfs(tmp_path / "feed"), railway).problems[0].cause


def test_a_stop_with_no_time_gets_one_by_its_distance_along_the_railway(read):
    day = read(stop_times=stop_times("t1 k 8:00", "t1 s -", "t1 b -", "t1 r 8:32"))
    assert arrivals(day.trains[0]) == {"0900": "08:00:00", "0910": "08:03:45", "0920": "08:09:45", "7360": "08:32:00"}
    (warning,) = day.warnings
    assert warning.row == 3 and "estimated by distance for 2 stops" in warning.cause


@pytest.mark.parametrize(("distance", "time"), [("500", "08:16:00"), ("nan", "08:09:45"), ("2000", "08:09:45")])
def test_the_feeds_own_distances_are_used_where_they_make_sense(read, distance, time):
    rows = stop_times("t1 k 8:00 0", f"t1 b - {distance}", "t1 r 8:32 1000", extra="shape_dist_traveled")
    assert arrivals(read(stop_times=rows).trains[0])["0920"] == time


def test_a_stop_whose_next_time_is_beyond_the_railway_is_timed_by_positions(read):
    day = read(stops=TABLES["stops"] + "\nx,Afar,50,8.4", stop_times=stop_times("t1 k 8:00", "t1 b -", "t1 x 8:40"))
    assert arrivals(day.trains[0]) == {"0900": "08:00:00", "0920": "08:10:00"}


def test_a_last_stop_with_no_time_is_left_out_with_a_warning(read):
    day = read(stop_times=stop_times("t1 k 8:00", "t1 b 8:06", "t1 r -"))
    assert list(arrivals(day.trains[0])) == ["0900", "0920"]
    assert (day.warnings[0].row, "begin and end with a time" in day.warnings[0].cause) == (4, True)


def test_a_train_passes_where_nobody_may_get_on_or_off(read):
    rows = stop_times("t1 k 8:00 0 1", "t1 b 8:06 1 1", "t1 r 8:16 1 0", extra="pickup_type,drop_off_type")
    assert read(stop_times=rows).trains[0].calls[2] == Call("0920")


def test_every_trip_gets_a_short_number_of_its_own_whatever_the_railway(tmp_path, read):
    names = {"t1": "101", "t2": "Pacific Surfliner 562", "t3": "S1", f"{LONG}4": "S1", f"{LONG}5": "S1", f"{LONG}6": ""}
    names |= {"101": "", f"{LONG}7": "The Long Way Round Express"}
    trips = TRIPS + "\n".join(f"r1,day,{trip},{name}" for trip, name in names.items())
    day = read(trips=trips, stop_times=stop_times(*(f"{t} {at}" for t in names for at in ("k 8:00", "r 8:16"))))
    numbers = ["101", "562", "t3", "S1-0800", "S1-0800.2", "Local-0800", "Local-0800.2", "The Long Wa-0800"]
    assert [train.number for train in day.trains] == numbers
    assert "'Pacific Surfliner 562' is 562" in day.warnings[0].cause
    assert [entry.number for entry in examine(tmp_path / "feed.zip", None).entries] == numbers


def test_a_faulty_trip_that_is_not_on_the_railway_stops_nothing(read):
    rows = stop_times("t1 k 8:00", "t1 r 8:16", "far x 99:00", "far k 8:00")
    day = read(stops=TABLES["stops"] + "\nx,Afar,,", trips=TABLES["trips"] + "\nr1,day,far,", stop_times=rows)
    assert [train.number for train in day.trains] == ["101"]
    assert "1 whole train" in day.warnings[0].cause


@pytest.mark.parametrize(("kind", "mode"), [(4, "ferry"), ("1000.0", "ferry"), (1200, "ferry"), (714, "bus")])
def test_a_ferry_or_a_bus_between_two_stations_is_no_train(read, kind, mode):
    day = read(
        routes=TABLES["routes"] + f"\nr2,N,Other,{kind},",
        trips=TABLES["trips"] + "\nr2,day,t2,",
        stop_times=stop_times("t1 k 8:00", "t1 r 8:16", "t2 k 9:00", "t2 r 9:30"),
    )
    assert [train.number for train in day.trains] == ["101"]
    assert f"1 trip by {mode}" in day.warnings[0].cause


def test_a_platform_is_the_track_to_prefer_if_the_station_has_it(read):
    stops = "stop_id,stop_name,parent_station,platform_code\nK,Keelung,,\nk,,K,3b\nb,Badu,,7\nr,Ruifang,,A"
    day = read(stops=stops)
    assert [call.track for call in day.trains[0].calls if call.stops] == [3, 0, 0]
    assert "'7' at Badu, 'A' at Ruifang" in day.warnings[0].cause


def test_a_name_is_matched_without_the_agency_and_the_direction_and_the_guess_is_told(read):
    day = read(stops="stop_id,stop_name\nk,Keelung Nordbahn Station Northbound\nb,八堵車站\nr,Ruifang")
    assert list(arrivals(day.trains[0])) == ["0900", "0920", "7360"]
    assert "Northbound' as Keelung, '八堵車站' as Badu" in day.warnings[0].cause


def test_no_stop_is_guessed_to_be_a_station_that_another_stop_is(read):
    day = read(stops="stop_id,stop_name\nk,Keelung\nb,Badu\nr,Badu Station")
    assert list(arrivals(day.trains[0])) == ["0900", "0920"]
    assert "'Badu Station' (r)" in day.warnings[0].cause


def test_a_terminus_that_matches_no_station_is_told_with_a_cure_that_works(tmp_path, read):
    summary, hint = read(stops="stop_id,stop_name\nk,Keelung Harbour\nb,Badu\nr,Ruifang").warnings
    assert "leaves out 1 of 3 stops" in summary.cause
    assert "did you mean 'Keelung'? If so, give 0900 the alias 'k'" in hint.cause
    stations = write_railway(tmp_path / "mended") / "stations.csv"
    stations.write_text(stations.read_text("utf-8").replace("0901", "k"), "utf-8")
    assert examine(tmp_path / "feed.zip", read_railway(stations.parent)).problems == ()


FAULTS = {
    "row 2 has the same trip_id": {"trips": TABLES["trips"] + "\nr1,day,t1,102"},
    "stops.txt has no stop 'q'": {"stop_times": stop_times("t1 k 8:00", "t1 q -", "t1 r 8:16")},
    "the header lacks stop_id": {"stops": "stop_id;stop_name\nk;Keelung"},
    "no trains, only 1 trip by ferry": {"routes": "route_id,route_type\nr1,4"},
    "'t1' has more than the limit of 1,000 stops": {"stop_times": stop_times(*["t1 k -"] * 1001)},
    "limit of 1,000,000 stops": {
        "stop_times": stop_times(*["t1 k 8:00", "t1 b 8:00"] * 500),
        "frequencies": "trip_id,start_time,end_time,headway_secs\nt1,0:00:00,40:00:00,60",
    },
    "limit of 100,000 trains": {
        "frequencies": "trip_id,start_time,end_time,headway_secs" + "\nt1,0:00:00,40:00:00,60" * 50
    },
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_faulty_feed_is_refused_with_the_cause(read, cause):
    day = read(**FAULTS[cause])
    assert not day.trains and cause in day.problems[0].cause


def test_a_saved_plan_keeps_the_feeds_agency_zone_positions_and_colours(tmp_path, railway, read):
    plan = decode(encode(edits.merge(Plan(), read().plan())))
    assert write_plan(out := tmp_path / "out.zip", plan, railway, publisher=Publisher(url="https://new.example")) == []
    assert list(table(out, "agency")[0].values()) == ["1", "Nordbahn", "https://new.example", "Europe/Berlin"]
    assert [(row["stop_lat"], row["stop_lon"]) for row in table(out, "stops")] == [
        ("50.0", lon) for lon in ("8.0", "8.1", "8.2")
    ]
    assert [(row["route_short_name"], row["route_color"]) for row in table(out, "routes")] == [("Local", "CE202F")]


@needs_shared
def test_caltrain_keeps_its_main_terminus_on_a_railway_with_codes_of_its_own(tmp_path):
    folder = write_railway(
        tmp_path / "peninsula",
        stations="code,name,kind,tracks\nSF,San Francisco,station,4\nTS,22nd Street,halt,2\nBA,Bay Shore,station,2",
        sections="from,from_end,to,to_end,km,tracks,max_kmh\nSF,B,TS,A,2.2,2,120\nTS,B,BA,A,5.6,2,120",
    )
    day = examine(SHARED / "feeds" / "caltrain.zip", read_railway(folder), date(2025, 1, 15)).accepted()
    assert len(day.trains) == 104 and all("SF" in arrivals(train) for train in day.trains)
    assert any("did you mean 'Bay Shore'" in warning.cause for warning in day.warnings)
    assert (day.publisher.timezone, day.publisher.positions["SF"]) == ("America/Los_Angeles", (37.776404, -122.394911))
