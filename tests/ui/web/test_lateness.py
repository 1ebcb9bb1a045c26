"""Late and cancelled trains, as every screen and feed tells of them."""

import pytest

from ars.desk import commands as c
from ctc.model.scenario import Trouble
from tests.kit.tables import entry
from tests.ui.web.reading import at, departures, enter, inject, live, rows, serving, updates, words
from ui.server.published import Published


def row_of(client, screen, word, **query):
    [found] = (row for row in rows(client, screen, **query) if word in row)
    return found


def test_a_train_that_is_missing_at_its_origin_is_as_late_and_as_unconfirmed_on_every_screen(tmp_path):
    with serving(tmp_path, entry("1", "A 08:30:00", "B 08:35:00")) as server:
        viewer = server.client("viewer")
        inject(server, Trouble.DELAY, "1", value=1800, place="A")
        server.run_until(at(8, 41, 10))
        for screen, station in (("board", "A"), ("timetable", "A"), ("arrivals", "B")):
            [row] = rows(viewer, screen, station=station)
            assert "11 min late so far" in row and "Unconfirmed" in row, screen
        assert "Late so far 11 min Next stop Birch Expected there Unconfirmed" in words(
            live(viewer, "train", train="1")
        )
        [board] = departures(viewer, "A")["B"]
        assert (board["late_so_far_min"], board["expected_late_min"]) == (11, None)


def test_a_train_that_arrives_on_time_and_leaves_late_is_not_called_on_time(server):
    viewer = server.client("viewer")
    assert server.live.send(c.HoldTrain("1", "B", at(8, 17))).result() == c.ACCEPTED
    assert "Leaves On time Arrives" in row_of(viewer, "timetable", "1 Local", station="A")
    server.run_until(at(8, 1))
    for screen, word in (("arrivals", "1 Local"), ("train", "Birch")):
        assert row_of(viewer, screen, word, station="B", train="1").endswith("Arrives On time Leaves 7 min late")


def test_the_minutes_late_are_the_difference_of_the_times_beside_them(tmp_path):
    with serving(tmp_path, entry("1", "A 08:00:00", "B 08:04:00 08:05:30", "C 08:10:00")) as server:
        assert server.live.send(c.HoldTrain("1", "B", at(8, 7, 10))).result() == c.ACCEPTED
        server.run_until(at(8, 1))
        [row] = rows(server.client("viewer"), "board", station="B")
        assert row.startswith("08:05 08:07") and row.endswith("2 min late")


def cancel(server, way, train, station=""):
    if way != "notice":
        assert server.live.send(c.TurnShort(train, station) if station else c.CancelTrain(train)).result() == c.ACCEPTED
    if way != "desk":
        enter(server.client("dispatcher"), train=train, station=station, cancelled=True)


@pytest.mark.parametrize("way", ["desk", "notice"])
def test_a_late_train_that_is_cancelled_stays_on_the_boards_with_its_message(tmp_path, way):
    with serving(tmp_path, entry("1", "A 08:30:00", "B 08:35:00 08:36:00", "C 08:41:00")) as server:
        server.context.published = Published(server.inputs.layout.railway, server.inputs.trains)
        desk = server.client("dispatcher")
        inject(server, Trouble.DELAY, "1", value=7000, place="A")
        server.run_until(at(8, 55))
        enter(desk, train="1", text="Take the bus")
        cancel(server, way, "1")
        server.run_until(at(9, 4))
        for screen, station in (("board", "A"), ("board", "B"), ("arrivals", "C")):
            [row] = rows(desk, screen, station=station)
            assert "Take the bus" in row and row.endswith("Cancelled")
        assert rows(desk, "timetable", station="A")[0].endswith("Cancelled")
        trip = updates(server)["1"].trip
        assert trip.schedule_relationship == trip.CANCELED
        server.run_until(at(9, 10))
        assert rows(desk, "board", station="A") == []


def test_a_cancelled_train_stays_on_the_board_until_the_time_that_passengers_were_told(server):
    desk = server.client("dispatcher")
    assert server.live.send(c.HoldTrain("1", "B", at(9, 0))).result() == c.ACCEPTED
    server.run_until(at(8, 20))
    assert departures(desk, "C")["D"][0]["expected"] > "2026-07-01T09:03"
    cancel(server, "desk", "1")
    for hour, minute, shown in ((8, 21, [True]), (9, 3, [True]), (9, 15, [])):
        server.run_until(at(hour, minute))
        assert [each["cancelled"] for each in departures(desk, "C")["D"]] == shown


@pytest.mark.parametrize("way", ["desk", "notice", "both"])
def test_a_train_that_is_cancelled_from_a_station_still_arrives_there_and_goes_no_further(server, way):
    viewer = server.client("viewer")
    cancel(server, way, "1", "B")
    server.run_until(at(8, 0))
    for to, verdict in (("B", "On time"), ("", "On time"), ("C", "Cancelled"), ("D", "Cancelled")):
        [row] = rows(viewer, "timetable", at="A", to=to)
        assert {"C": "08:14 Cedar", "D": "08:19 Damson"}.get(to, "08:04 Birch") in row
        assert "Ends at Birch Alder → Birch" in row and row.endswith(verdict), to
    assert row_of(viewer, "arrivals", "1 Local", station="B").replace("✎ ", "").endswith("Ends here On time")
    assert row_of(viewer, "arrivals", "1 Local", station="C").endswith("Cancelled")
    [first], [second] = departures(viewer, "A")["B"], departures(viewer, "B")["H"]
    assert [(each["destination"], each["cancelled"]) for each in (first, second)] == [("B", False), ("D", True)]
    stops = updates(server)["1"].stop_time_update
    assert [stop.stop_id for stop in stops if stop.schedule_relationship == stop.SKIPPED] == ["C", "D"]


def test_a_delay_beyond_a_cancellation_changes_nothing_before_it(server):
    desk = server.client("dispatcher")
    enter(desk, train="1", station="B", cancelled=True)
    enter(desk, train="1", station="C", late_min=20)
    assert departures(desk, "A")["B"][0]["expected_late_min"] == 0
