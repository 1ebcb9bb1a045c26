"""The files of release fbde33c, and what it showed of them in `shown.json`."""

import csv
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import typer

from ars.desk import commands as c
from ars.journal.format.days import find_day, opened
from ars.journal.replay.playback import Playback
from ars.statistics.database import StoredDays
from ctc.layout.load import load_layout
from tests.kit.bad_days import left_over
from tests.kit.command import meetpass
from tests.kit.field_process import wait_for
from tests.kit.journal import news, on_line
from tests.kit.railways import seconds
from tests.kit.server import Client, serve_process
from timetable.store import PlanStore
from ui.cli.inputs import read_inputs
from ui.cli.main import application

RELEASE = Path(__file__).parent / "fbde33c"
SHOWN = json.loads((RELEASE / "shown.json").read_text())


@pytest.fixture
def files(tmp_path):
    return Path(shutil.copytree(RELEASE, tmp_path / "release"))


def keys(value, path=""):
    """As in `shown.json`, where `*` stands for any id."""
    found = {path}
    for each in value if isinstance(value, list) else ():
        found |= keys(each, path)
    for name, each in value.items() if isinstance(value, dict) else ():
        found |= keys(each, f"{path}/{name}") | keys(each, f"{path}/*")
    return found


def test_the_killed_server_recovers_and_has_every_route_and_reply_key(files):
    options = "--railway", files / "railway", "--timetable", files / "day.csv", "--date", "2026-07-01"
    with (
        serve_process(files / "log", *options, "--database", files / "centre.db", "--speed", 0) as server,
        Client(server.url) as client,
    ):
        login = {"name": "supervisor1", "password": "for-rehearsals-only", "desk": "Desk 1"}
        client.headers["Authorization"] = f"Bearer {client.post('/session', json=login).json()['token']}"
        update = wait_for(lambda: (found := client.get("/snapshot").json()["update"]).get("indications") and found)
        trains, lamps = update["trains"], update["indications"]
        assert SHOWN["working"] == {
            "running": [each["number"] for each in trains if each["progress"] == "running" and each["window"]],
            "cancelled": [each["number"] for each in trains if each["progress"] == "cancelled"],
            "manual": [each["number"] for each in trains if not each["automatic"]],
            "blocked": [each["element"] for each in lamps if (each["lamp"], each["state"]) == ("block", "on")],
            "notices": bool(client.get("/notices").json()),
        }
        paths = client.get(f"{server.url}/openapi.json").json()["paths"]
        found = {f"{method.upper()} {path}" for path, methods in paths.items() for method in methods}
        for path in {each.partition(":")[0] for each in SHOWN["routes"] if each.startswith("/")}:
            found |= keys(client.get(path).json(), f"{path}:")
        assert set(SHOWN["routes"]) - found == set()
    assert "has recovered" in (said := (files / "log").read_text()) and "ot carried over" not in said


def test_the_recovered_day_runs_to_its_end_in_the_same_recording_with_all_its_times(files):
    inputs, database = read_inputs(files / "railway", files / "day.csv"), files / "centre.db"
    with on_line(database, inputs.trains, layout=inputs.layout) as day:
        assert news(day) == ["the centre was out of action from 08:03 to 08:03, and has recovered"]
        assert day.command(c.TrainAutomatic("3", True), c.NOBODY) == c.ACCEPTED
        day.run()
        assert not left_over(day) and day.simulator.cancelled == ("4",)
    with closing(StoredDays(database)) as days:
        (only,) = days.days()
        first = days.record(only).trains[0]
        assert (only.key, first.stops[0].departure_s, first.outcome) == ("2026-07-01", seconds("8:00"), "finished")
    with opened(str(database)) as (recording,):
        for time in ("8:02", "8:08"):
            assert Playback(recording).at(seconds(time)).trains["1"].window
    with closing(sqlite3.connect(database)) as connection:
        assert connection.execute("SELECT version FROM journal_recordings").fetchall() == [(2,)]


def test_its_journals_replay_and_are_searched(files):
    done = meetpass("journal", "search", files / "day", "--out", files / "found.csv")
    assert done.returncode == 0, done.stderr
    with (files / "found.csv").open(encoding="utf-8-sig") as file:
        assert [row[:2] for row in csv.reader(file)][1:] == SHOWN["stored"]["journal"]
    assert meetpass("journal", "archive", files / "centre.db", "--out", files / "old", "--keep", 0).returncode == 0
    for source in ("day", "centre.db", "old"):
        with opened(str(files / source)) as recordings:
            playback = Playback(find_day(recordings, None, source).recording)
            assert playback.layout.routes == load_layout(files / "railway").routes
            assert playback.at(seconds("8:02:30")).trains["2"].window


def test_its_day_is_reported(files):
    done = meetpass("report", files / "day", "--out", files / "report.html")
    assert done.returncode == 0, done.stderr
    assert "66.7" in (files / "report.html").read_text(encoding="utf-8")


def test_its_plans_open(files):
    with PlanStore(files / "centre.db", create=False) as store:
        for name, rows in SHOWN["stored"]["plans"].items():
            slot, number = name.split("@")
            stops = (
                (train.number, visit.arrival_s, visit.departure_s)
                for train in store.load(slot, int(number)).plan.trains
                for visit in train.visits
                if visit.stops
            )
            assert list(stops) == [(train, seconds(arrival), seconds(departure)) for train, arrival, departure in rows]


def test_its_capture_layout_and_field_file_open(files):
    done = meetpass("decode", "krsa", "--file", files / "day.capture")
    assert done.returncode == 0 and len(done.stdout.splitlines()) == SHOWN["stored"]["frames"]
    assert (
        meetpass("field", "check", "--railway", files / "layout.toml", "--field", files / "field.toml").returncode == 0
    )


def test_simulate_writes_every_column_and_key_that_it_did(files):
    options = "--railway", files / "railway", "--timetable", files / "day.csv", "--delays", files / "delays.csv"
    assert meetpass("simulate", *options, "--out", files / "now").returncode == 0
    for name in ("actuals.csv", "decisions.csv", "movements.csv"):
        before, now = ((files / day / name).read_text(encoding="utf-8-sig").split("\n")[0] for day in ("day", "now"))
        assert now.startswith(before)
    before, now = (json.loads((files / day / "summary.json").read_text()) for day in ("day", "now"))
    assert before.keys() <= now.keys()


def test_every_option_remains():
    def options(command, context, words):
        for parameter in command.get_params(context):
            yield from (" ".join([*words, name]) for name in (*parameter.opts, *parameter.secondary_opts))
        for name in command.list_commands(context) if hasattr(command, "list_commands") else ():
            inner = command.get_command(context, name)
            yield from options(inner, typer.Context(inner, parent=context), [*words, name])

    root = typer.main.get_command(application(None))
    assert set(SHOWN["options"]) - set(options(root, typer.Context(root), [])) == set()
