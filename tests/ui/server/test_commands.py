# ruff: noqa: F401, F811
import socket
from concurrent.futures import ThreadPoolExecutor
from random import Random

import msgspec
import pytest

from ars.desk import commands as c
from ars.journal.format.database import Journal
from ars.journal.replay.search import Query, search
from ctc.base.refusal import Reason
from ctc.model.alarms import AlarmKind
from ctc.model.scenario import Incident, Trouble
from tests.kit.databases import database_url
from tests.kit.field_process import wait_for
from tests.kit.server import START_S, Server, health
from tests.ui.server.test_rights import ANYWHERE, DISPATCHING, GAPS, ROUTES


@pytest.fixture
def server(tmp_path, request):
    with Server(tmp_path, start_s=getattr(request, "param", START_S)) as running:
        yield running


def held(client):
    return [train.number for train in client.snapshot().trains if train.held]


def holders(client):
    return {area["name"]: area["desk"] for area in client.get("/areas").json()["areas"]}


def dead(client):
    return [section["id"] for section in client.get("/catenary").json() if section["on"] is not True]


def test_a_command_that_is_sent_again_runs_once_even_after_a_restart(tmp_path, database_url):
    with Server(tmp_path, database_url) as first:
        client = first.client("dispatcher")
        with ThreadPoolExecutor(4) as pool:
            answers = set(pool.map(lambda _: client.command(c.BlockSegment("B:T2", "works"), "block"), range(4)))
        assert answers == {c.ACCEPTED}
        assert client.command(c.BlockSegment("B:T2", "works"), "new").refusal.reason is Reason.ALREADY
        assert client.command(c.HoldTrain("1", "B"), "hold") == client.command(c.ReleaseTrain("1")) == c.ACCEPTED
        assert first.client("supervisor").post("/areas/West/take", json={}).status_code == 204
        assert first.client("technician").put("/catenary/D:OH", json={"on": False}).status_code == 200
        session = client.headers
    with Server(tmp_path, database_url) as second:
        client = second.client()
        client.headers = session
        assert client.command(c.HoldTrain("1", "B"), "hold") == c.ACCEPTED
        assert held(client) == []
        assert client.give(c.HoldTrain("1", "A"), "hold").status_code == 409
        assert second.client("other").command(c.HoldTrain("2", "C"), "hold") == c.ACCEPTED
        assert held(client) == ["2"]
        assert holders(client) == {"West": "Supervisor 1", "East": "Desk 2"}
        assert dead(client) == ["D:OH"]


def test_a_centre_that_may_no_longer_lead_neither_runs_nor_acknowledges_a_command(server):
    client, verdicts = server.client("dispatcher"), [False, True, False]
    with server.context.centre_host.taken(server.live, guard=lambda: verdicts.pop(0)):
        wait_for(lambda: health(server.url)["standing"] == "leading")
        assert client.give(c.HoldTrain("1", "B"), "k").status_code == 503 and held(client) == []
        assert client.give(c.HoldTrain("1", "B"), "k").status_code == 503


def test_an_area_changes_hands_only_when_all_that_is_open_there_has_been_seen(server):
    giver, taker = server.client("dispatcher"), server.client("other")

    def shown():
        return [item["key"] for item in taker.get("/areas/West/handover").json()["items"]]

    giver.command(c.HoldTrain("1", "B"))
    assert giver.put("/areas/West/offer", json={"desk": "Desk 2"}).status_code == 204
    assert taker.delete("/areas/West/offer").status_code == 204
    assert taker.post("/areas/West/take", json={"seen": shown()}).status_code == 403
    giver.put("/areas/West/offer", json={"desk": "Desk 2"})
    seen = shown()
    assert giver.command(c.BlockSegment("B:T2", "works")) == c.ACCEPTED
    assert taker.post("/areas/West/take", json={"seen": seen}).status_code == 409
    assert taker.post("/areas/West/take", json={"seen": shown(), "desk": "Spare 1"}).status_code == 403
    assert taker.post("/areas/West/take", json={"seen": shown()}).status_code == 204
    assert giver.give(c.ReleaseTrain("1")).json()["error"] == "area West is worked from Desk 2"
    assert taker.command(c.ReleaseTrain("1")) == c.ACCEPTED

    assert server.client("supervisor").post("/areas/West/take", json={"desk": "Spare 1"}).status_code == 204
    assert taker.post("/areas/West/take", json={"seen": shown()}).status_code == 403
    assert holders(taker) == {"West": "Spare 1", "East": "Desk 2"}
    with Journal(server.database) as journal:
        entries = [entry for entry in search(journal.recordings()[-1], Query()) if "area West" in str(entry.words())]
    assert [entry.caller.operator for entry in entries if "refused" in str(entry.words())] == ["dispatcher"]
    entries = [entry for entry in entries if "refused" not in str(entry.words())]
    assert [(entry.caller.operator, entry.caller.desk) for entry in entries] == [
        ("other", "Desk 2"),
        ("supervisor", "Supervisor 1"),
    ]


@pytest.mark.parametrize("server", [START_S - 600], indirect=True)
def test_no_train_enters_a_section_that_scada_has_as_dead_whatever_the_field_says(server):
    scada, instructor = server.client("technician"), server.client("supervisor")
    assert scada.put("/catenary/B:OH", json={"on": False}).json()["outcome"] == "accepted"
    instructor.command(c.Inject(Incident(Trouble.LINK, "B", end_s=START_S + 20)))  # A scan follows, with the power on.
    server.run_until(START_S + 900)
    update = scada.snapshot()
    assert dead(scada) == ["B:OH"]
    assert [alarm.subject for alarm in update.alarms if alarm.kind is AlarmKind.POWER and alarm.active] == ["B:OH"]
    assert scada.get("/trains/1").json()["calls"][1]["actual_s"] == [None, None]

    outage = Incident(Trouble.POWER, "B:OH", end_s=START_S + 1000)
    instructor.command(c.Inject(outage))
    scada.put("/catenary/B:OH", json={"on": True})
    assert dead(scada) == ["B:OH"]
    server.run_until(START_S + 4000)
    assert dead(scada) == [] and scada.snapshot().simulation.finished
    assert scada.put("/catenary/Z:OH", json={"on": False}).status_code == 404


def test_a_malformed_command_is_told_its_fault_and_changes_nothing(server):
    client = server.client("dispatcher")
    before, hold = client.snapshot(), b'{"type":"HoldTrain","train":"1","place":"B"'
    for body, status, cause in [
        (b"", 422, "truncated"),
        (b"\xff\xfe{}", 422, "malformed"),
        (b"[" * 20_000, 422, "Expected `object`"),
        (b'{"type":"Launch"}', 422, "Launch"),
        (b'{"type":"HoldTrain","train":"1"}', 422, "`place`"),
        (hold + b',"until":30000}', 422, "no field `$.until`"),
        (hold + b',"until_s":"soon"}', 422, "$.until_s"),
        (hold + b',"until_s":' + b"9" * 30 + b"}", 422, "out of range"),
        (hold + b',"x":' + b"[" * 15_000 + b"]" * 15_000 + b"}", 422, "malformed"),
        (b'{"type":"BlockSegment","segment":"B:T2","reason":"a\\u0000"}', 422, "control characters"),
        (b" " * 40_000, 413, "32 kB"),
        (iter([b" " * 20_000] * 3), 413, "32 kB"),
    ]:
        response = client.post("/commands", content=body)
        assert response.status_code == status and cause in response.json()["error"], response.text
    with socket.create_connection(("127.0.0.1", client.base_url.port)) as raw:
        raw.sendall(b"POST /api/v1/session HTTP/1.1\r\nHost: x\r\nContent-Length: 9999999999\r\n\r\n")
        assert raw.recv(20).startswith(b"HTTP/1.1 413")
    assert client.snapshot() == before


ODD = ("", "A", "H", "1", "2", "B:T1", "B-C:L1", "<b>{x}</b>", "é" * 200, 0, -1, 10**9, -(10**9), 0.5, None, [], ["A"])


def spoilt(value, random):
    if isinstance(value, dict) and (names := [name for name in value if name != "type"]):
        name = random.choice(names)
        return value | {name: spoilt(value[name], random)}
    return random.choice([odd for odd in ODD if type(odd) is type(value)] * 5 + list(ODD))


def test_no_value_in_a_command_stops_the_centre(server):
    client, random = server.client("supervisor"), Random(1)
    for area in ("West", "East"):
        client.post(f"/areas/{area}/take", json={})
    for command in [each for each in (*DISPATCHING, *ANYWHERE) if not isinstance(each, c.SetPace)] * 8:
        body = spoilt(msgspec.json.decode(msgspec.json.encode(command)), random)
        assert client.post("/commands", json=body).status_code in (200, 403, 422), (body, server.live.failure)
    server.run_until(START_S + 3600)
    assert server.live.failure is None


def test_no_value_in_a_path_or_a_body_is_an_error_of_the_server(server):
    clients, random = {name: server.client(name) for name in ("supervisor", "planner")}, Random(2)
    for (method, path), (admitted, body) in ROUTES.items():
        client = clients["supervisor" if "supervisor" in admitted else "planner"]
        for odd in ("%00", "%ff%7Bx%7D", "9" * 300, "0001-01-01") if "{" in path or method == "GET" else ():
            url = server.url + path.format_map(dict.fromkeys(GAPS, odd)) + f"?today={odd}&number={odd}&day={odd}"
            assert client.request(method, url, json=body).status_code < 500, (method, url)
        for _ in range(5 if body else 0):
            response = client.request(method, server.url + path.format_map(GAPS), json=spoilt(body, random))
            assert response.status_code < 500, (method, path, response.request.content)
