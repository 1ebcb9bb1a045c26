"""The trip updates, read with the official bindings and set against the exported feed."""

import csv
import io
import json
import zipfile
from datetime import UTC, date, datetime

import pytest
from google.transit import gtfs_realtime_pb2 as gtfs
from msgspec.structs import replace

from ars.desk import commands as c
from ctc.base.problems import BadInput
from ctc.base.text import clock
from ctc.model.scenario import Trouble
from tests.kit.feeds import write_gtfs
from tests.kit.server import TABLES, Server
from tests.kit.tables import entry, write_railway, write_timetable
from tests.ui.web.reading import MIDNIGHT, at, enter, feed, inject, updates
from timetable.formats.entries import Stop
from timetable.formats.files import examine, write_feed
from timetable.formats.gtfs_export import Publisher
from ui.cli.inputs import read_inputs
from ui.server.published import Published

DAY = date(2026, 7, 1)
SKIPPED = gtfs.TripUpdate.StopTimeUpdate.SKIPPED


def export(server, folder, days=None, publisher=None):
    """The file, and its stop times by trip and stop."""
    railway, path = server.inputs.layout.railway, folder / "feed.zip"
    entries = examine(folder / "20260701.json", railway).entries
    write_feed(path, days(entries) if days else {DAY: entries}, railway, publisher or Publisher())
    with zipfile.ZipFile(path) as archive:
        table = csv.DictReader(io.StringIO(archive.read("stop_times.txt").decode()))
        return path, {(row["trip_id"], row["stop_id"]): row for row in table}


def check_against(stop_times, trips, midnight):
    for trip_id, update in trips.items():
        times = []
        for stop in update.stop_time_update:
            row = stop_times[trip_id, stop.stop_id]
            assert not stop.HasField("stop_sequence") or stop.stop_sequence == int(row["stop_sequence"])
            for event, column in ((stop.arrival, "arrival_time"), (stop.departure, "departure_time")):
                assert event.time - event.delay == midnight + at(*map(int, row[column].split(":")))
                times.append(event.time)
        assert times and times == sorted(times)


def test_the_forecasts_name_the_trips_stops_and_times_of_the_export(server, tmp_path):
    inject(server, Trouble.DELAY, "1", value=600, place="B")
    server.run_until(at(8, 16))
    header, trips = feed(server).header, updates(server)
    assert (header.gtfs_realtime_version, header.timestamp) == ("2.0", MIDNIGHT + at(8, 16))
    assert {key: update.trip.start_date for key, update in trips.items()} == {"1": "20260701", "2": "20260701"}
    check_against(export(server, tmp_path)[1], trips, MIDNIGHT)
    assert [stop.arrival.delay >= 300 for stop in trips["1"].stop_time_update] == [False, False, True, True]
    server.run_until(at(9, 0))
    assert updates(server) == {}


def test_a_seasons_feed_gives_its_own_trip_ids_sequences_and_time_zone(server, tmp_path):
    def season(entries):
        longer = [replace(each, stops=(Stop("Z", at(7, 0), at(7, 0)), *each.stops)) for each in entries]
        return {date(2026, 6, 30): entries[:1], DAY: longer}

    path, stop_times = export(server, tmp_path, season, Publisher(timezone="Asia/Seoul"))
    server.context.published = Published(server.inputs.layout.railway, feed=path, day="2026-07-01")
    trips = updates(server)
    assert set(trips) == {"1_20260701", "2"}
    assert [stop.stop_sequence for stop in trips["2"].stop_time_update] == [2, 3, 4, 5]
    check_against(stop_times, trips, MIDNIGHT - 3600)
    with pytest.raises(BadInput, match="no train runs on 2026-08-01"):
        Published(server.inputs.layout.railway, feed=path, day="2026-08-01")


@pytest.mark.parametrize("server", [at(7, 50)], indirect=True)
def test_a_dispatchers_changes_are_told_as_gtfs_has_them(server):
    changes = c.CancelTrain("2"), c.TurnShort("1", "C"), c.AddTrain("9", "1131", ("A", "B"), at(8, 30))
    for command in changes:
        assert server.live.send(command).result() == c.ACCEPTED
    server.run_until(at(8, 1))
    trips = updates(server)
    assert trips["2"].trip.schedule_relationship == gtfs.TripDescriptor.CANCELED and not trips["2"].stop_time_update
    assert [stop.stop_id for stop in trips["1"].stop_time_update if stop.schedule_relationship == SKIPPED] == ["D"]
    added = trips["9"]
    assert (added.trip.schedule_relationship, added.trip.route_id) == (gtfs.TripDescriptor.NEW, "1131")
    assert [(stop.stop_sequence, stop.stop_id) for stop in added.stop_time_update] == [(1, "A"), (2, "B")]
    assert added.stop_time_update[0].departure.scheduled_time == MIDNIGHT + at(8, 30)


@pytest.mark.parametrize("server", [at(7, 50)], indirect=True)
def test_an_independent_validator_accepts_a_disrupted_morning(server, tmp_path):
    api = pytest.importorskip("gtfs_rt_validator.api")
    published, found = api.prepare_feed(export(server, tmp_path)[0], mode=api.Mode.MODERN), set()
    inject(server, Trouble.DELAY, "1", value=600, place="B")
    for command in (c.SkipStop("2", "C"), c.AddTrain("9", "1131", ("A", "B"), at(8, 40))):
        assert server.live.send(command).result() == c.ACCEPTED
    for minute, notice in (
        (0, {"train": "2", "late_min": 3}),
        (6, {"train": "1", "station": "C", "cancelled": True}),
        (12, {"train": "2", "cancelled": True}),
        (18, {"train": "1", "cancelled": True}),
    ):
        server.run_until(at(8, minute))
        enter(server.client("dispatcher"), **notice)
        (path := tmp_path / "updates.pb").write_bytes(feed(server).SerializeToString())
        now = datetime.fromtimestamp(MIDNIGHT + at(8, minute), UTC)
        api.validate(api.Request(api.Mode.MODERN, published, api.resolve(str(path)), at=now)).write(tmp_path / "said")
        for each in json.loads((tmp_path / "said" / "report.json").read_text())["notices"]:
            found |= {(each["code"], sample["prefix"]) for sample in each["sampleNotices"]}
    # E003 is older than NEW trips, W002 wants the vehicles' numbers, and P008 wants a run that is over left out.
    assert {each for each in found if each[0] not in ("W002", "P008")} == {("E003", "trip_id 9")}


def test_a_delay_that_is_entered_by_hand_is_published(server):
    assert server.client("dispatcher").post("/notices", json={"train": "2", "late_min": 4}).status_code == 200
    assert {stop.departure.delay for stop in updates(server)["2"].stop_time_update} == {240}


def test_after_midnight_each_train_keeps_the_date_on_which_it_started(tmp_path):
    railway = write_railway(tmp_path / "railway", **TABLES)
    inputs = read_inputs(railway, write_timetable(tmp_path / "day.json", entry("1", "A 23:58:00", "D 00:12:00")))
    early = examine(
        write_timetable(tmp_path / "next.json", entry("2", "D 00:30:00", "C 00:35:00")), inputs.layout.railway
    )
    with Server(tmp_path, inputs=inputs, start_s=at(23, 59)) as server:
        server.context.published = Published(inputs.layout.railway, inputs.trains)
        server.context.plans.save("2026-07-02", early.plan(), 0)
        [train] = early.trains
        calls = (
            replace(x, arrival_s=x.arrival_s + at(24, 0), departure_s=x.departure_s + at(24, 0)) for x in train.calls
        )
        assert server.live.send(c.LoadDay((replace(train, calls=tuple(calls)),))).result() == c.ACCEPTED
        server.run_until(at(24, 5))
        trips = updates(server)
    assert [(each.trip.start_date, each.trip.schedule_relationship) for each in trips.values()] == [
        ("20260701", gtfs.TripDescriptor.SCHEDULED),
        ("20260702", gtfs.TripDescriptor.SCHEDULED),
    ]
    for update, booked_s in ((trips["1"], at(24, 12)), (trips["2"], at(24, 35))):
        arrival = update.stop_time_update[-1].arrival
        assert arrival.time - arrival.delay == MIDNIGHT + booked_s and abs(arrival.delay) < 600


def test_another_publishers_feed_gives_its_own_platforms_and_sequences(server, tmp_path):
    railway = server.inputs.layout.railway
    calls = [call for call in server.inputs.trains[0].calls if call.stops]
    stops = [f"p{c.place},,s{c.place}\ns{c.place},{railway.places[c.place].name}," for c in calls]
    times = [f"t,p{c.place},{clock(c.arrival_s)},{clock(c.departure_s)},{n * 5}" for n, c in enumerate(calls)]
    path = write_gtfs(
        tmp_path / "theirs",
        stops="\n".join(("stop_id,stop_name,parent_station", *stops)),
        trips="route_id,service_id,trip_id,trip_short_name\nr1,day,t,1",
        stop_times="\n".join(("trip_id,stop_id,arrival_time,departure_time,stop_sequence", *times)),
    )
    server.context.published = Published(railway, feed=path, day="2026-07-01")
    told = [(stop.stop_id, stop.stop_sequence) for stop in updates(server)["t"].stop_time_update]
    assert told == [("pA", 0), ("pB", 5), ("pC", 10), ("pD", 15)]


@pytest.mark.parametrize("server", [at(7, 50)], indirect=True)
def test_a_train_that_was_published_as_two_trips_updates_both(server, tmp_path):
    railway = server.inputs.layout.railway
    calls = [call for call in server.inputs.trains[0].calls if call.stops]
    halves = {"in": calls[:2], "out": calls[1:]}
    times = [
        f"{trip},{c.place},{clock(c.arrival_s)},{clock(c.departure_s)},{n}"
        for trip, half in halves.items()
        for n, c in enumerate(half)
    ]
    path = write_gtfs(
        tmp_path / "theirs",
        stops="\n".join(("stop_id,stop_name", *(f"{c.place},{railway.places[c.place].name}" for c in calls))),
        trips="route_id,service_id,trip_id,trip_short_name,block_id\nr1,day,in,1,x\nr1,day,out,1,x",
        stop_times="\n".join(("trip_id,stop_id,arrival_time,departure_time,stop_sequence", *times)),
    )
    server.context.published = Published(railway, feed=path, day="2026-07-01")
    trips = updates(server)
    assert [[stop.stop_id for stop in trips[trip].stop_time_update] for trip in halves] == [["A", "B"], ["B", "C", "D"]]
