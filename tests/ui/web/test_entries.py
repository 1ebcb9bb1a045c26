"""What is entered by hand, and the log of faults."""

import asyncio
from datetime import datetime, timedelta
from unittest.mock import patch

import pytest
from msgspec import json

from ars.desk import commands as c
from ctc.base.problems import BadInput, Problem
from ctc.base.text import say
from ctc.model.alarms import Alarm, AlarmKind
from ctc.model.scenario import Trouble
from tests.kit.databases import database_url  # noqa: F401
from tests.kit.field_process import wait_for
from tests.kit.server import Server
from tests.kit.tables import entry
from tests.ui.web.reading import at, departures, enter, inject, live, rows, serving, words
from ui.cli.running import Running
from ui.web import faults, information, notices
from ui.web.store import Shelf, Store

# ruff: noqa: F811


def opened(store):
    return faults.FaultLog(store, lambda time_s: datetime(2026, 7, 1) + timedelta(seconds=time_s))


def stored_faults(client, count):
    wait_for(lambda: sum("number" in each for each in client.get("/faults").json()) == count)


def test_a_delay_by_hand_holds_from_its_station_on_and_a_track_only_there(server):
    desk = server.client("dispatcher")
    enter(desk, train="1", station="B", late_min=7, track=2, text="Rear\ncoach\u202e only")
    [before], [there], [after] = (departures(desk, code)[towards] for code, towards in ("AB", "BH", "CD"))
    assert (before["by_hand"], before["remarks"]) == (False, [])
    assert (there["expected"], there["track"], there["remarks"]) == ("2026-07-01T08:17:00", 2, ["Rear coach only"])
    assert (after["expected"], after["remarks"]) == ("2026-07-01T08:22:00", [])
    server.run_until(at(8, 12))
    assert departures(desk, "B")["H"] == [], "a notice holds no train back"


def test_a_train_has_one_notice_for_a_station_and_a_message_runs_out(server):
    desk = server.client("dispatcher")
    enter(desk, train="1", station="D", late_min=5)
    enter(desk, train="1", station="D", cancelled=True)
    for _ in range(2):
        enter(desk, station="B", text="The lift is out of order", hours=1)
    assert len(desk.get("/notices").json()) == 2
    assert departures(desk, "B")["H"][0]["destination"] == "C"
    assert "lift" in live(desk, "board", station="B") and "lift" not in live(desk, "board", station="C")
    server.run_until(at(9, 0))
    assert "lift" not in live(desk, "board", station="B")


def test_an_entry_changes_only_what_it_names(server):
    desk = server.client("dispatcher")
    first = enter(desk, train="1", cancelled=True)
    server.run_until(at(7, 59, 50))
    second = enter(desk, train="１", text="Buses run")
    assert second["wording"] == first["wording"] | {"text": "Buses run"}
    assert (second["number"], second["until"]) == (first["number"], first["until"])
    [train] = departures(desk, "B")["H"]
    assert (train["cancelled"], train["remarks"]) == (True, ["Buses run"])
    assert enter(desk, train="1", cancelled=False, late_min=3)["wording"]["text"] == "Buses run"
    assert desk.post("/notices", json={"train": "1"}).status_code == 422
    enter(desk, train="1", late_min=None, text="")
    assert desk.get("/notices").json() == []


def test_the_later_of_two_delays_holds_whatever_else_is_entered(server):
    desk = server.client("dispatcher")
    for given, minutes in (
        ({"late_min": 2}, 2),
        ({"station": "C", "late_min": 9}, 9),
        ({"text": "Sorry"}, 9),
        ({"late_min": 4}, 4),
    ):
        enter(desk, train="1", **given)
        assert departures(desk, "C")["D"][0]["expected_late_min"] == minutes


def test_a_remark_on_a_fault_leaves_its_cause(server):
    technician = server.client("technician")
    inject(server, Trouble.STATION, "A")
    stored_faults(technician, 1)
    for given, cause, remark in (
        ({"cause": "A fuse"}, "A fuse", ""),
        ({"remark": "Changed"}, "A fuse", "Changed"),
        ({"cause": ""}, "", "Changed"),
    ):
        assert technician.put("/faults/1/finding", json=given).status_code == 204
        assert technician.get("/faults/1/finding").json() == {"cause": cause, "remark": remark}


def test_a_cancellation_outlasts_its_hours_until_the_train_is_due_but_a_timed_message_does_not(tmp_path):
    with serving(tmp_path, entry("1", "A 23:05:00", "B 23:10:00"), start_s=at(18, 2)) as server:
        desk = server.client("dispatcher")
        assert enter(desk, train="1", cancelled=True, hours=4)["until"] > "2026-07-01T23:10"
        enter(desk, train="1", station="A", text="For an hour", hours=1)
        enter(desk, train="1", station="B", text="For the run")
        server.run_until(at(23, 0))
        assert departures(desk, "A")["B"][0]["cancelled"]
        assert [each["wording"]["text"] for each in desk.get("/notices").json()] == ["", "For the run"]


def test_a_notice_stays_with_a_train_that_is_hours_later_than_anyone_expected(server):
    desk = server.client("dispatcher")
    enter(desk, train="1", station="C", track=2, hours=1)
    inject(server, Trouble.DELAY, "1", value=3 * 3600, place="B")
    server.run_until(at(11, 0))
    assert departures(desk, "C")["D"][0]["by_hand"]
    server.run_until(at(12, 0))
    assert desk.get("/notices").json() == []


def test_the_notices_and_faults_of_version_1_open_and_are_served_as_they_were():
    notice = (
        b'{"wording":{"train":"1","station":"A","text":"Lift","late_min":null,"track":null,"cancelled":false,"hours":2},'
        b'"day":"2026-07-01","author":"kim","entered":"2026-07-01T08:03:01","until":"2026-07-01T10:03:01","number":7}'
    )
    fault = (
        b'{"kind":"points","subject":"P","place":"A","text":{"type":"Text","template":"{a} {b}","values":[["a",'
        b'{"type":"Name","english":"Alder","local":"A"}],["b",{"type":"Text","template":"failed","values":[]}]]},'
        b'"raised":"2026-07-01T08:00:00","count":1,"finding":{"cause":"Ice","remark":""},"technician":"lee","number":7}'
    )
    for kind, body, added in ((notices.Notice, notice, {"whole_run": False}), (faults.Fault, fault, {})):
        record = kind.from_stored(body, 7)
        assert json.decode(json.encode(record.served())) == json.decode(body) | added
        assert kind.from_stored(json.encode(record.stored()), 7) == record


@pytest.mark.parametrize(
    ("wording", "status", "cause"),
    [
        ({"train": "1", "text": " "}, 422, "give a delay"),
        ({"late_min": 5}, 422, "needs a train"),
        ({"train": "3", "late_min": 5}, 422, "no train 3"),
        ({"train": "1", "track": 1}, 422, "needs a station"),
        ({"train": "1", "station": "B", "track": 3}, 422, "Birch has no track 3"),
        ({"station": "Z", "text": "x"}, 404, "no station Z"),
        ({"train": "1", "late_min": -1}, 422, "late_min"),
        ({"text": "x" * 201}, 422, "text"),
        ({"text": "x" * 5000}, 413, "larger"),
        ({"text": "x", "author": "another"}, 422, "author"),
    ],
)
def test_a_wrong_notice_is_refused_with_its_cause(shared_server, wording, status, cause):
    desk = shared_server.client("dispatcher")
    response = desk.post("/notices", json=wording)
    assert response.status_code == status and cause in response.json()["error"]
    assert desk.get("/notices").json() == []


def test_a_notice_is_refused_for_a_station_that_is_behind_and_beyond_the_limit(server, monkeypatch):
    monkeypatch.setattr(notices, "MOST_NOTICES", 1)
    desk = server.client("dispatcher")
    server.run_until(at(8, 5))
    assert "not ahead" in desk.post("/notices", json={"train": "1", "station": "A", "late_min": 1}).json()["error"]
    number = enter(desk, text="one")["number"]
    assert desk.post("/notices", json={"text": "two"}).status_code == 409
    assert [desk.delete(f"/notices/{number}").status_code for _ in range(2)] == [204, 404]


def test_notices_and_faults_outlive_the_server(tmp_path, database_url):
    with Server(tmp_path, database_url) as server:
        desk = server.client("supervisor")
        notice = enter(desk, train="2", late_min=9, text="落石")
        for minute in (1, 3):
            fault = inject(server, Trouble.STATION, "C")
            server.run_until(at(8, minute))
            assert desk.command(c.Repair(fault)) == c.ACCEPTED
            server.run_until(at(8, minute + 1))
        inject(server, Trouble.STATION, "A")
        stored_faults(desk, 3)
        assert desk.put("/faults/1/finding", json={"cause": "A fuse"}).status_code == 204
        assert desk.put("/faults/9/finding", json={"cause": "A fuse"}).status_code == 404
        before = desk.get("/faults").json()
    assert [(each["subject"], "cleared" in each) for each in before] == [("A", False), ("C", True), ("C", True)]
    with Server(tmp_path, database_url) as server:
        viewer = server.client("viewer")
        assert wait_for(lambda: viewer.get("/notices").json()) == [notice]
        assert "9 min late" in words(live(viewer, "board", station="B"))
        after = wait_for(lambda: len(found := viewer.get("/faults").json()) > 3 and found)
        assert [each for each in after if each["kind"] == "station"] == before


def test_a_depot_sees_the_faults_of_its_own_area_and_a_district_all(server):
    viewer = server.client("viewer")
    inject(server, Trouble.STATION, "A")
    inject(server, Trouble.STATION, "D")
    stored_faults(viewer, 2)
    [own] = rows(viewer, "faults", type="D", station="H", show="East")
    assert own.endswith("the station equipment at Alder has a fault West Signalling equipment A Present")
    assert len(rows(viewer, "faults", type="E", station="H")) == 2


def test_while_the_database_is_down_faults_are_shown_and_stored_later_and_notices_are_refused(server, monkeypatch):
    monkeypatch.setattr(information, "RETRY_S", 0.05)
    desk = server.client("supervisor")
    with patch.object(Shelf, "write", side_effect=BadInput([Problem("centre.db", "the disk is full")])):
        inject(server, Trouble.STATION, "A")
        wait_for(lambda: "the disk is full" in live(desk, "faults"))
        assert "Alder has a fault" in rows(desk, "faults")[0]
        assert desk.post("/notices", json={"text": "x"}).status_code == 503
        assert desk.get("/notices").json() == []
    stored_faults(desk, 1)


def test_a_server_that_has_lost_the_lead_stores_nothing(tmp_path):
    with Server(tmp_path, hosted=False) as server:
        leading = [True]
        running = Running(server.inputs, "rules", "2026-07-01", server.database)
        with (
            running.simulated(at(8, 0), 0) as server.live,
            server.context.centre_host.taken(server.live, lambda: leading[0]),
        ):
            wait_for(lambda: server.context.hub.picture)
            desk = server.client("supervisor")
            notice = enter(desk, text="one")
            leading[0] = False
            assert desk.post("/notices", json={"text": "two"}).status_code == 503
            assert desk.delete(f"/notices/{notice['number']}").status_code == 503
            assert desk.put("/faults/1/finding", json={}).status_code == 503
            assert desk.get("/notices").json() == [notice]


def test_a_fault_that_an_earlier_server_left_open_ends_when_the_same_thing_fails_again(tmp_path):
    store = Store(str(tmp_path / "centre.db"))

    async def serve(now_s):
        log, alarms = opened(store), [Alarm(0, AlarmKind.POINTS, "P", "A", say("Fault"), now_s, now_s)]
        log.take(alarms, now_s, whole=True)
        await log.load()
        log.take(alarms, now_s, whole=True)
        await log.save()
        return [(fault.number, fault.cleared is None) for fault in log.newest_first()]

    assert [asyncio.run(serve(now_s)) for now_s in (10, 10, 20)] == [[(1, True)], [(1, True)], [(2, True), (1, False)]]
    store.close()


def test_only_the_latest_faults_are_kept_and_never_at_the_cost_of_a_present_one(database_url, monkeypatch):
    monkeypatch.setattr(faults, "MOST_FAULTS", 5)
    store = Store(database_url)

    async def subjects():
        log, text = opened(store), say("Fault")
        log.take([Alarm(0, AlarmKind.POINTS, "old", "A", text, 0, 0)], 0, whole=True)
        for n in range(1, 9):
            log.take([Alarm(n, AlarmKind.SIGNAL, f"S{n}", "A", text, n, n, active=False)], n, whole=False)
            log.take([Alarm(20 + n, AlarmKind.DELAY, "1", "A", text, n, n)], n, whole=False)
            await log.save()
        await (again := opened(store)).load()
        return [[fault.subject for fault in each.newest_first()] for each in (log, again)]

    assert asyncio.run(subjects()) == [["S8", "S7", "S6", "S5", "old"]] * 2
    store.close()
