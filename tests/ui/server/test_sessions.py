import sqlite3
from contextlib import closing

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from ars.desk import commands as c
from ars.journal.record import writer
from ars.runtime.people.accounts import Accounts
from ctc.base.problems import BadInput
from tests.kit.field_process import wait_for
from tests.kit.server import Server, health, next_message
from ui.server import wire
from ui.server.throttle import Throttle


@pytest.fixture
def server(tmp_path):
    with Server(tmp_path, limited=True) as running:
        yield running


def test_guessing_a_password_is_stopped_and_a_wrong_name_looks_like_a_wrong_password(server):
    client = server.client()
    assert client.log_in("viewer", "guess").json() == client.log_in("nobody", "guess").json()
    assert [client.log_in("viewer", "guess").status_code for _ in range(5)] == [401] * 4 + [429]
    refused = client.log_in("VIEWER")
    assert refused.status_code == 429 and int(refused.headers["Retry-After"]) > 0
    assert [client.log_in("planner").status_code for _ in range(8)] == [200] * 8


def test_a_flood_of_commands_is_refused_and_the_next_desk_is_served(server):
    server.context.limits.changes_by_user = Throttle(1e-6, 3)
    client = server.client("dispatcher")
    assert [client.give(c.ReleaseTrain("1")).status_code for _ in range(5)] == [200, 200, 200, 429, 429]
    assert server.client("other").command(c.HoldTrain("2", "C")) == c.ACCEPTED
    server.context.limits.requests = Throttle(1e-6, 1)
    assert [client.get("/desks").status_code for _ in range(2)] == [200, 429]


def test_a_session_that_is_revoked_from_outside_loses_its_stream_and_its_commands(server):
    client = server.client("dispatcher")
    with client.stream() as stream, Accounts(server.database) as accounts:
        next_message(stream, wire.Snapshot)
        assert accounts.revoke("dispatcher") == 1
        with pytest.raises(ConnectionClosed) as closed:
            next_message(stream, wire.Snapshot)
        assert closed.value.rcvd.code == wire.SESSION_ENDED
        assert client.give(c.HoldTrain("1", "B")).status_code == 401
        token = accounts.open_session("technician")
    assert client.get("/sessions", headers={"Authorization": f"Bearer {token}"}).status_code == 200


def test_a_desk_has_one_person_at_a_time(server):
    first, second = server.client("dispatcher"), server.client()
    with first.stream() as stream:
        assert wire.DeskView("Desk 1", "dispatcher") in next_message(stream, wire.Staffing).desks
        assert second.log_in("other", desk="Desk 1").json()["error"] == "dispatcher is working at Desk 1"
    wait_for(lambda: not server.context.hub.feeds)
    assert second.log_in("other", desk="Desk 1").status_code == 200
    assert first.get("/session").status_code == 401
    places = [("viewer", "Desk 2"), ("dispatcher", "Supervisor 1"), ("dispatcher", "Desk 9")]
    assert [second.log_in(name, desk=desk).status_code for name, desk in places] == [403, 403, 404]


def test_another_sites_page_can_use_neither_the_cookie_nor_the_stream(server):
    browser, desk = server.client(), server.client("viewer")
    cookie = browser.log_in("technician").headers["set-cookie"].lower()
    assert "httponly" in cookie and "samesite=strict" in cookie
    for origin in ("http://127.0.0.1:1", "null", server.url.replace("http", "https")):
        assert browser.put("/catenary/A:OH", json={"on": False}, headers={"Origin": origin}).status_code == 403
        with pytest.raises(InvalidStatus, match="403"), desk.stream(origin=origin):
            pass
    assert all(section["on"] for section in browser.get("/catenary", headers={"Origin": server.url}).json())
    with desk.stream(origin=server.url) as stream:
        assert isinstance(next_message(stream), wire.Snapshot)


def test_health_and_metrics_show_a_database_that_can_be_read_and_not_written(server, monkeypatch):
    monkeypatch.setattr(writer, "RETRY_S", 0)
    client = server.client("dispatcher")
    with closing(sqlite3.connect(server.database, isolation_level=None)) as other:
        other.execute("CREATE TRIGGER full BEFORE INSERT ON journal_pages BEGIN SELECT no_room(); END")
        assert client.command(c.HoldTrain("1", "B")) == c.ACCEPTED
        wait_for(lambda: "the journal cannot be written" in (health(server.url)["database_fault"] or ""))
        assert client.get(f"{server.url}/health").status_code == 503
        assert "meetpass_database_up 0.0" in client.get(f"{server.url}/metrics").text
        other.execute("DROP TRIGGER full")
    assert client.command(c.ReleaseTrain("1")) == c.ACCEPTED
    wait_for(lambda: client.get(f"{server.url}/health").status_code == 200)
    assert "meetpass_database_up 1.0" in client.get(f"{server.url}/metrics").text


def test_desks_work_on_while_the_database_is_down(server, monkeypatch):
    client, accounts = server.client("dispatcher"), server.context.logins.accounts

    def down(*_):
        raise accounts._database.refuse("connection refused")

    with monkeypatch.context() as broken:
        broken.setattr(accounts._database, "_transaction", lambda write: down())
        wait_for(lambda: health(server.url)["database_fault"] == "connection refused")
        with pytest.raises(BadInput):
            accounts.users()
        assert client.command(c.HoldTrain("1", "B")) == c.ACCEPTED
        assert server.client().log_in("viewer").status_code == 503
        assert "meetpass_database_up 0.0" in client.get(f"{server.url}/metrics").text
    wait_for(lambda: health(server.url)["database_fault"] is None)
