from contextlib import closing
from math import inf

import pytest

from ars.day.assembly import SimulatedDay
from ars.desk import commands as c
from ars.journal.format.database import Deposed, Journal
from ars.journal.recover.restart import Duty, afresh
from ars.journal.recover.start import on_duty
from ars.runtime.standby.following import Follower
from ars.runtime.standby.lease import Lease
from ars.runtime.standby.writing import LeasedLeader
from ctc.base.text import say
from tests.kit.journal import DATE, LINE, TRAINS, facts_of, on_line
from tests.kit.railways import seconds


def test_a_standby_knows_the_answers_from_before_and_after_it_began_to_follow(tmp_path):
    callers = [c.Caller("lin", "east", request) for request in ("before", "after")]
    with on_line(tmp_path / "db") as day, Journal(tmp_path / "db") as journal:
        follower = Follower(journal, LINE)
        for caller in callers:
            day.command(c.HoldTrain("101", "B"), caller)
            follower.catch_up()
        assert all(follower.answers.earlier(caller) for caller in callers)
        assert set(follower.replica.facts()) == set(facts_of(day))


def test_a_standby_moves_on_to_a_new_recording(tmp_path):
    with Journal(tmp_path / "db") as journal:
        (follower := Follower(journal, LINE)).catch_up()
        assert follower.replica is None
        for name in (DATE, f"{DATE}.2"):
            with on_line(tmp_path / "db", new=True):
                follower.catch_up()
            assert follower.replica.recording.name == name


def test_a_standby_follows_a_leader_through_its_restart(tmp_path):
    with Journal(tmp_path / "db") as journal:
        follower = Follower(journal, LINE)
        for until, train in (("8:02", "103"), ("8:09", "104")):
            with on_line(tmp_path / "db", crash=True) as day:
                day.run_until(seconds(until))
                day.command(c.HoldTrain(train, "B"), c.NOBODY)
                follower.catch_up()
                assert set(follower.replica.facts()) == set(facts_of(day))


@pytest.mark.parametrize("trouble", ["lease", "disk"])
def test_a_leader_that_may_not_or_cannot_write_answers_no_command(tmp_path, trouble):
    start = afresh(Duty(LINE, TRAINS, "rules", DATE))
    lease, day = Lease(0, inf), SimulatedDay(LINE, TRAINS, centre=start.centre)
    with Journal(tmp_path / "db") as journal, closing(LeasedLeader(journal, lease)) as leader:
        with on_duty(tmp_path / "db", leader, start, day) as recording:
            if trouble == "lease":
                lease.end(say("over"))
            else:
                with journal.database.writing() as connection:
                    connection.exec_driver_sql(
                        "CREATE TRIGGER full_disk BEFORE INSERT ON journal_pages BEGIN SELECT no_room(); END"
                    )
            stored = recording.index()
            with pytest.raises(Deposed):
                day.command(c.HoldTrain("101", "B"), c.NOBODY)
        assert recording.index() == stored and not lease.good()
