"""Reads the terminals without a browser."""

from datetime import datetime
from html import unescape
from re import findall, sub

from google.transit import gtfs_realtime_pb2 as gtfs

from ars.desk.commands import ACCEPTED, Inject
from ctc.model.scenario import Incident
from tests.kit.server import START_S, TABLES, Server
from tests.kit.tables import write_railway, write_timetable
from ui.cli.inputs import read_inputs

MIDNIGHT = int(datetime.fromisoformat("2026-07-01T00:00+08:00").timestamp())


def serving(folder, *trains, start_s=START_S, **tables):
    railway = write_railway(folder / "railway", **TABLES | tables)
    return Server(folder, inputs=read_inputs(railway, write_timetable(folder / "day.json", *trains)), start_s=start_s)


def at(hours, minutes, seconds=0):
    return hours * 3600 + minutes * 60 + seconds


def words(markup):
    return " ".join(unescape(sub("<[^>]*>", " ", markup)).split())


def live(client, screen, **query):
    response = client.get(f"{client.url}/terminals/{screen}/live", params=query)
    assert response.status_code == 200, response.text
    return response.text


def rows(client, screen, **query):
    found = findall("<tr.*?</tr>", live(client, screen, **query))
    return [words(row) for row in found if "<td" in row]


def departures(client, station):
    """By the next place along."""
    directions = client.get(f"/departures/{station}").json()["directions"]
    return {each["towards"][0]: each["departures"] for each in directions}


def feed(server):
    response = server.client("viewer").get("/gtfs-realtime/trip-updates")
    assert response.headers["content-type"] == "application/x-protobuf"
    message = gtfs.FeedMessage.FromString(response.content)
    assert message.IsInitialized()
    return message


def updates(server):
    return {entity.trip_update.trip.trip_id: entity.trip_update for entity in feed(server).entity}


def enter(client, **entry):
    response = client.post("/notices", json=entry)
    assert response.status_code == 200, response.text
    return response.json()


def inject(server, *arguments, **keywords):
    incident = Incident(*arguments, **keywords)
    assert server.live.send(Inject(incident)).result() == ACCEPTED
    return incident
