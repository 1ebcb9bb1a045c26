"""Real processes. How soon the standby leads is for benchmarks/standby.py to say."""

import signal
import sys
from contextlib import closing

import pytest

from ars.desk import commands as c
from ars.journal.format.database import Journal
from tests.kit.databases import postgresql_url
from tests.kit.field_process import PATIENCE_S, wait_for
from tests.kit.server import TRAINS, add_users, write_inputs
from tests.kit.standby import Desk, Pair, Server
from tests.kit.tables import write_timetable

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="servers are forked, and frozen by a signal")


@pytest.mark.parametrize("blows", [("kill", "stop"), ("freeze", "cut")], ids=" then ".join)
def test_the_standby_takes_over_alone_loses_nothing_and_finishes_the_day(tmp_path, blows):
    with Pair(tmp_path, postgresql_url(), pairs=1, speed=20) as pair:
        pair.await_trains()
        for blow in blows:
            pair.fail_over(blow)
        assert pair.finish()
    assert pair.faults == []


def test_with_the_database_down_the_desks_are_told_and_nothing_is_sent_until_it_is_back(tmp_path):
    with Pair(tmp_path, postgresql_url(), pairs=1, speed=30) as pair:
        pair.await_trains()
        pair.roles()
        for server in pair.servers:
            server.to_database.refuse()
        for server in pair.servers:
            wait_for(lambda server=server: "the database cannot be used" in (server.health()["cause"] or ""))
        wait_for(lambda: pair.desk.picture is None and "the database cannot be used" in pair.desk.told[-1])
        wait_for(lambda: not any(server.to_field.is_used() for server in pair.servers), "quiet")
        acknowledged, sent = len(pair.acknowledged), [len(server.to_field.sent) for server in pair.servers]
        wait_for(lambda: all(server.health()["database_fault"] for server in pair.servers))
        assert (len(pair.acknowledged), [len(server.to_field.sent) for server in pair.servers]) == (acknowledged, sent)
        for server in pair.servers:
            server.to_database.mend()
        assert pair.finish()
    assert pair.faults == []


def test_a_standby_takes_up_the_leaders_simulated_day_and_refuses_another_railway(tmp_path):
    railway, timetable = write_inputs(tmp_path)
    add_users(database := postgresql_url())
    tomorrow = write_timetable(tmp_path / "20260702.json", TRAINS[0])
    options = "--database", database, "--railway", railway, "--timetable"
    with (
        closing(Server(tmp_path / "one.log", *options, timetable, "--at", "08:02").start()) as one,
        closing(Server(tmp_path / "two.log", *options, tomorrow, "--new")) as two,
        closing(Server(tmp_path / "stranger.log", "--database", database)) as stranger,
    ):
        one.become("leading")
        stranger.start().process.join(PATIENCE_S)
        assert stranger.process.exitcode == 1 and "cannot stand by" in stranger.log.read_text()
        two.start()
        wait_for(lambda: "standby" in (one.health()["standing"], two.health()["standing"]))
        with closing(Desk([one, two])) as desk:
            wait_for(lambda: desk.door.send(c.HoldTrain("1", "B")).result() == c.ACCEPTED)
            one.signal(signal.SIGKILL)
            wait_for(lambda: desk.connection.preferred == two.url)
            trains = desk.seen().trains
            assert trains["1"].held and trains["2"].window
    with Journal(database) as journal:
        assert [recording.name for recording in journal.recordings()] == ["2026-07-01"]


def test_a_second_server_on_one_sqlite_file_is_refused_and_the_first_works_on(tmp_path):
    railway, timetable = write_inputs(tmp_path)
    options = "--database", tmp_path / "centre.db", "--railway", railway, "--timetable", timetable
    with closing(Server(tmp_path / "one.log", *options).start()) as one:
        one.become("leading")
        with closing(Server(tmp_path / "two.log", *options).start()) as two:
            two.process.join(PATIENCE_S)
        assert two.process.exitcode == 2 and "a standby needs PostgreSQL" in two.log.read_text()
        assert "Serving" not in two.log.read_text()
        assert one.health()["standing"] == "leading"
