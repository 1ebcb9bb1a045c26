"""The console, each terminal, the API and GTFS-Realtime, at the same instants of a disrupted morning."""

from datetime import datetime

import pytest

from ars.desk import commands as c
from ctc.base.text import wall_clock
from ctc.model.scenario import Trouble
from tests.kit.field_process import PATIENCE_S
from tests.kit.server import DESKS, PASSWORD, TRAINS
from tests.kit.tables import entry
from tests.ui.web.reading import MIDNIGHT, at, departures, inject, live, rows, serving, updates, words
from ui.console.app import application
from ui.console.lists.trains import TrainList
from ui.console.panel.targets import Kind, Target
from ui.console.train_panel import TrainPanel
from ui.console.window import ConsoleWindow
from ui.remote.connection import Connection
from ui.remote.door import RemoteDoor
from ui.server.published import Published
from ui.toolkit.wording import set_language
from ui.web import information

MISSING = entry("3", "A 08:22:00", "B 08:26:00")


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setattr(information, "ROUND_S", 0)
    with serving(tmp_path, *TRAINS, MISSING) as running:
        running.context.published = Published(running.inputs.layout.railway, running.inputs.trains)
        yield running


class Console:
    """The real window, at a desk that is connected to the server."""

    def __init__(self, window, qtbot):
        self.window, self._qtbot = window, qtbot
        self.panel, self.list = window.findChild(TrainPanel), TrainList(window.desk, full=True)
        self.list.filter.setCurrentIndex(self.list.filter.count() - 1)
        self.list.filter.activated.emit(self.list.filter.currentIndex())

    def until(self, condition):
        self._qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_S * 1000)

    def shows(self, wanted, read):
        def check():
            assert wanted in read()

        self._qtbot.waitUntil(check, timeout=PATIENCE_S * 1000)

    def listed(self, number):
        return row_with(self.list.rows, number)

    def call(self, number, place):
        self.window.desk.selection.select(Target(Kind.TRAIN, number))
        return row_with(self.panel.calls.rows, place) if self.panel.number == number else []


def row_with(model, first):
    cells = ([model.index(row, at).data() for at in range(model.columnCount())] for row in range(model.rowCount()))
    return next((each for each in cells if each[0] == first), [])


@pytest.fixture
def console(server, qtbot, monkeypatch):
    monkeypatch.setattr("ui.remote.stream.SILENCE_S", PATIENCE_S)
    application()
    set_language("en")
    connection = Connection([server.url])
    connection.log_in("dispatcher", PASSWORD, DESKS["dispatcher"])
    window = ConsoleWindow(RemoteDoor(connection))
    window.annunciator.speaker.play = lambda _: None
    window.show()
    yield Console(window, qtbot)
    window.desk.door.close()
    connection.close()
    window.close()
    window.deleteLater()


def row_of(client, screen, word, **query):
    [found] = (row for row in rows(client, screen, **query) if word in row)
    return found


def late_so_far(console, viewer, number, time_s):
    """In minutes, once the console, the API and the look-up are seen to agree on it."""
    minutes = viewer.get(f"/trains/{number}").json()["train"].get("late_s", 0) // 60
    [pushed] = (train for train in viewer.snapshot().trains if train.number == number)
    console.until(lambda: console.window.desk.state.time_s == time_s)
    assert (pushed.late_s // 60, console.window.desk.state.trains[number].late_s // 60) == (minutes, minutes)
    assert f"+{minutes}" in console.listed(number)
    assert f"Late so far {minutes} min" in words(live(viewer, "train", train=number))
    return minutes


def expected_at_cedar(console, viewer, server, so_far):
    """Train 1's minutes late on arrival, once all are seen to agree on its times there."""
    [call] = (each for each in viewer.get("/trains/1").json()["calls"] if each["place"] == "C")
    [stop] = (each for each in updates(server)["1"].stop_time_update if each.stop_id == "C")
    assert [stop.arrival.time - MIDNIGHT, stop.departure.time - MIDNIGHT] == call["forecast_s"]
    arrives, leaves = stop.arrival.delay // 60, stop.departure.delay // 60
    arrives_at, leaves_at = map(wall_clock, call["forecast_s"])
    console.shows(f"~{arrives_at} ~{leaves_at}", lambda: console.call("1", "Cedar"))
    console.shows(f" {so_far} min late so far", console.panel.late.text)

    [board] = departures(viewer, "C")["D"]
    assert (board["late_so_far_min"], board["expected_late_min"]) == (so_far, leaves)
    assert datetime.fromisoformat(board["expected"] + "+08:00").timestamp() == stop.departure.time

    there = f"08:14 {arrives_at}"
    for screen in ("trains", "area", "running"):
        assert row_of(viewer, screen, "1 Local", station="B").endswith(f"{so_far} min Cedar {there} {arrives} min late")
    assert f">+{so_far}</em>" in live(viewer, "running", station="B")
    assert f"Next stop Cedar Expected there {arrives} min late" in words(live(viewer, "train", train="1"))
    coming = row_of(viewer, "arrivals", "1 Local", station="C")
    assert coming.startswith(there) and f"{so_far} min late so far" in coming and f" {arrives} min late" in coming
    for screen in ("board", "timetable"):
        leaving = row_of(viewer, screen, "1 Local", station="C")
        assert leaving.startswith(f"08:15 {leaves_at}") and f" {leaves} min late" in leaving
    return arrives


def test_all_agree_on_a_delayed_train_a_missing_one_and_its_cancellation(server, console):
    viewer, seen = server.client("viewer"), []
    inject(server, Trouble.DELAY, "1", value=600, place="B")
    inject(server, Trouble.DELAY, "3", value=3600, place="A")
    for time_s in (at(8, 12, 20), at(8, 13, 35), at(8, 16, 20), at(8, 19, 50), at(8, 21, 20)):
        server.run_until(time_s)
        so_far = late_so_far(console, viewer, "1", time_s)
        seen.append((so_far, expected_at_cedar(console, viewer, server, so_far)))
    assert len(set(seen)) == len(seen) and any(so_far != expected for so_far, expected in seen)

    for minutes, seconds in ((1, 0), (2, 59), (11, 10)):
        server.run_until(time_s := at(8, 22 + minutes, seconds))
        assert late_so_far(console, viewer, "3", time_s) == minutes
        [board] = departures(viewer, "A")["B"]
        assert board["late_so_far_min"] == minutes

    assert server.live.send(c.CancelTrain("3")).result() == c.ACCEPTED
    console.shows("Cancelled", lambda: console.listed("3"))
    trip, [board] = updates(server)["3"].trip, departures(viewer, "A")["B"]
    assert trip.schedule_relationship == trip.CANCELED and board["cancelled"]
    assert viewer.get("/trains/3").json()["train"]["progress"] == "cancelled"
    for screen, station in (("board", "A"), ("timetable", "A"), ("arrivals", "B")):
        assert row_of(viewer, screen, "3 Local", station=station).endswith("Cancelled")
