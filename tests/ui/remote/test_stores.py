from contextlib import closing
from datetime import date
from pathlib import Path

import pytest
from msgspec.structs import replace

from ars.journal.format.archive import Archive
from ars.statistics.source import Code, Note
from ctc.base.problems import BadInput
from timetable.document import Plan, Refused, Service, Visit
from timetable.store import Holiday, Overtaken
from ui.remote.days import RemoteDays
from ui.remote.plans import RemotePlans

TODAY = date(2026, 7, 1)
PLAN = Plan("Summer", (Service(1, "1", "1131", (Visit("A", 100, 100), Visit("B", 400, 400))),))


def test_a_servers_plans_are_worked_as_a_database_is(server, log_in):
    remote, near = RemotePlans(log_in("planner")), server.context.plans
    assert remote.save("monday", PLAN, 0, "someone else", "first").author == "planner"
    remote.copy("monday", "spare1")
    remote.move("spare1", "spare2")
    remote.amend("spare2", lambda plan: replace(plan, name="Festival"))
    remote.set_holiday(Holiday(TODAY, "spare2", "端午節"))
    assert remote.begin_day(TODAY) == near.load(TODAY.isoformat()) and near.load(TODAY.isoformat()).number == 1
    remote.clear("monday")
    assert (near.load("monday").plan, near.load("monday", 1).plan) == (Plan(), PLAN)
    for ask in (
        lambda store: store.slots(TODAY),
        lambda store: store.versions("spare2"),
        lambda store: store.load("monday", 1),
        lambda store: store.calendar(),
        lambda store: store.base_for(TODAY),
    ):
        assert ask(remote) == ask(near)
    remote.clear_holiday(TODAY)
    assert remote.base_for(TODAY) == "wednesday"
    astray = Plan("", (Service(1, "1", "1131", (Visit("A", 100, 100), Visit("Z", 400, 400))),))
    with pytest.raises(Refused, match="no such section"):
        remote.save("friday", astray, 0)
    with pytest.raises(Refused, match="viewer may not"):
        RemotePlans(log_in("viewer")).save("friday", PLAN, 0)
    server.__exit__()
    with pytest.raises(BadInput, match="does not answer"):
        remote.load("monday")


def test_two_planners_cannot_overwrite_each_other_unawares(log_in):
    one, other = RemotePlans(log_in("planner")), RemotePlans(log_in("planner"))
    other.save("sunday", replace(PLAN, name="Other"), 0)
    for overwrite in (
        lambda seen: other.save("monday", Plan(), seen),
        lambda seen: other.copy("sunday", "monday"),
        lambda seen: other.move("sunday", "monday"),
        lambda seen: other.clear("monday"),
    ):
        other.slots(TODAY)
        latest = one.save("monday", PLAN, seen := one.load("monday").number)
        with pytest.raises(Overtaken) as overtaken:
            overwrite(seen)
        assert overtaken.value.latest == latest and one.load("monday").plan == PLAN
    assert other.clear("monday").trains == 0


def test_a_supervisor_reads_notes_and_replays_a_servers_day(server, log_in):
    server.run_until(9 * 3600)
    server.stop_centre()
    with closing(RemoteDays(log_in("supervisor"))) as days, closing(RemoteDays(log_in("viewer"))) as viewer:
        (day,) = days.days()
        assert days.record(day) == server.context.days.record(day)
        days.add_note(day, note := Note("x", Code.CREW, "<b>late</b>", "someone else", ""))
        with pytest.raises(BadInput, match="viewer may not"):
            viewer.add_note(day, note)
        assert [(each.text, each.author) for each in viewer.notes(day)] == [("<b>late</b>", "supervisor")]
        archive = Archive(Path(*days.replay_arguments(day)))
        assert (archive.name, archive.warnings, archive.index()[-1].last_s) == (day.key, [], 9 * 3600)
