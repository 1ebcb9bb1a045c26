import asyncio
import json
import re

import msgspec

from ars.desk import commands as c
from ars.desk.changes import Changes
from ars.desk.views import Update
from ars.runtime.people.roles import Login, Role
from ars.runtime.people.territory import Territory
from ars.runtime.session import Session
from ctc.base.text import say
from ctc.model.messages import Indication, IndicationKind, State
from tests.kit.railways import layout
from tests.kit.server import START_S, Server, next_message
from ui.server import hub as module
from ui.server import wire
from ui.server.hub import Feed, Hub


def test_a_stream_adds_up_to_what_the_centre_shows(tmp_path):
    with Server(tmp_path) as server, (client := server.client("dispatcher")).stream() as stream:
        total = Changes()
        total.add(next_message(stream, wire.Snapshot).update)
        for time_s in range(START_S, START_S + 420, 20):
            server.run_until(time_s)
        sequence = int(client.give(c.HoldTrain("1", "A")).headers[wire.SEQUENCE_HEADER])
        while (message := next_message(stream, wire.Changed | wire.Snapshot)).sequence <= sequence:
            total.add(message.update)
            if message.sequence == sequence:
                break
        truth = server.live.ask(lambda session: session.publisher.published()).result()
        for update in (total.total(), client.snapshot()):
            assert set(update.indications) == set(truth.indications) and set(update.trains) == set(truth.trains)


def test_a_client_that_stops_reading_holds_up_nobody_and_later_gets_a_snapshot():
    async def run():
        hub, login = Hub(Territory(layout("A:2 -5- B:2")), ""), Login("", "x", Role.VIEWER, "", "", 0, 0)
        feeds = first, second, stalled = [Feed(login, "") for _ in range(3)]
        hub.take(Update(0))
        for feed in feeds:
            hub.join(feed)
            await hub.next_for(feed)
        for count in range(3 * module.MOST_QUEUED):
            hub.take(Update(count, (Indication(IndicationKind.TRACK, f"T{count % 10}", State.OCCUPIED),)))
            (one,), (other,) = await hub.next_for(first), await hub.next_for(second)
            assert one is other, "it is encoded once"
            assert len(stalled.queue) <= module.MOST_QUEUED
        return msgspec.json.decode((await hub.next_for(stalled))[0], type=wire.Snapshot).update

    update = asyncio.run(run())
    assert update.time_s == 3 * module.MOST_QUEUED - 1 and len(update.indications) == 10


def test_with_no_centre_the_desks_and_health_are_told_why(tmp_path):
    with Server(tmp_path, hosted=False) as server, (client := server.client("dispatcher")).stream() as stream:
        assert next_message(stream).standing is wire.Standing.STARTING
        server.context.centre_host.vacate(wire.Standing.STANDBY, say("{name}", name="standing by"))
        assert str(next_message(stream, wire.Absent).cause) == "standing by"
        health = client.get(f"{server.url}/health")
        assert (health.status_code, health.json()["standing"]) == (503, "standby")
        refused = client.give(c.HoldTrain("1", "B"))
        assert (refused.status_code, refused.json()["error"]) == (503, "standing by")
        assert 'meetpass_standing{standing="standby"} 1.0' in client.get(f"{server.url}/metrics").text

        server.start_centre()
        assert not any(train.held for train in next_message(stream, wire.Snapshot).update.trains)
        assert client.get(f"{server.url}/health").status_code == 200
        client.command(c.HoldTrain("1", "B"))
        metrics = client.get(f"{server.url}/metrics").text
        assert 'meetpass_commands_total{command="HoldTrain",outcome="accepted"} 1.0' in metrics
        assert "meetpass_streams 1.0" in metrics and "meetpass_links_down 0.0" in metrics
        server.stop_centre()
        assert next_message(stream, wire.Absent).standing is wire.Standing.STOPPED


def test_the_description_of_the_api_has_every_open_command_and_no_loose_reference(tmp_path):
    with Server(tmp_path, hosted=False) as server:
        document = server.client().get(f"{server.url}/openapi.json").json()
    text, schemas = json.dumps(document), document["components"]["schemas"]
    assert set(re.findall(r'"#/components/schemas/([^"]+)"', text)) <= set(schemas) and "x-type" not in text
    assert schemas["HoldTrain"]["required"] == ["type", "train", "place"]
    assert "Snapshot" in schemas and "LoadDay" not in schemas


def test_train_graphs_share_the_times_of_a_train_until_something_happens_to_it(tmp_path, monkeypatch):
    monkeypatch.setattr("ui.server.timings.FRESH_S", 1000)
    with Server(tmp_path) as server:
        client, asked, details = server.client("dispatcher"), [], Session.details
        monkeypatch.setattr(Session, "details", lambda *a, **k: asked.append(k["trains"]) or details(*a, **k))

        def departure_s():
            return client.get("/trains?number=1&number=9").json()[0]["calls"][1]["forecast_s"][1]

        assert departure_s() == departure_s() < 9 * 3600 and asked == [["1", "9"]]
        client.command(c.HoldTrain("1", "B", 9 * 3600))
        assert departure_s() >= 9 * 3600 and asked[1:] == [["1"]]
