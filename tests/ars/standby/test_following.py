from contextlib import closing
from math import inf

import pytest

from ars.day import SimulatedDay
from ars.desk import commands as c
from ars.journal.database import Deposed, Journal
from ars.journal.keeping import Duty, begin, on_duty
from ars.standby.following import Follower
from ars.standby.lease import Lease
from ars.standby.writing import LeasedLeader
from ctc.text import say
from tests.kit.journal import DATE, LINE, TRAINS, on_line, view_of
from tests.kit.railways import seconds


def test_a_standby_knows_the_answers_from_before_and_after_it_began_to_follow(tmp_path):
    callers = [c.Caller("lin", "east", request) for request in ("before", "after")]
    with on_line(tmp_path / "db") as day, Journal(tmp_path / "db") as journal:
        follower = Follower(journal)
        for caller in callers:
            day.command(c.HoldTrain("101", "B"), caller)
            follower.catch_up()
        assert all(follower.answers.earlier(caller) for caller in callers)
        assert view_of(follower.replica.centre) == view_of(day.centre)


def test_a_standby_moves_on_to_a_new_recording(tmp_path):
    with Journal(tmp_path / "db") as journal:
        (follower := Follower(journal)).catch_up()
        assert follower.replica is None
        for name in (DATE, f"{DATE}.2"):
            with on_line(tmp_path / "db", new=True):
                follower.catch_up()
            assert follower.replica.recording.name == name


def test_a_standby_that_decides_otherwise_takes_over_from_the_leaders_last_checkpoint(tmp_path):
    with Journal(tmp_path / "db") as journal:
        with on_line(tmp_path / "db") as day:
            (follower := Follower(journal)).catch_up()
            follower.replica.centre.traffic.workings["101"].automatic = False
            day.run_until(seconds("8:02"))
            day.command(c.HoldTrain("103", "B"), c.NOBODY)
            follower.catch_up()
            assert follower.replica.diverged_s
        follower.catch_up(taking_over=True)
        assert follower.replica.diverged_s is None and view_of(follower.replica.centre) == view_of(day.centre)


@pytest.mark.parametrize("trouble", ["lease", "disk"])
def test_a_leader_that_may_not_or_cannot_write_answers_no_command(tmp_path, trouble):
    lease, day = Lease(0, inf), SimulatedDay(LINE, TRAINS)
    with Journal(tmp_path / "db") as journal, closing(LeasedLeader(journal, lease)) as leader:
        recording = begin(leader, Duty(LINE, TRAINS, "rules", DATE), None)
        with on_duty(tmp_path / "db", leader, recording, day, None):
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
