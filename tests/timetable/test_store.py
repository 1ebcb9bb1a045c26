import shutil
import subprocess
import sys
from datetime import date, timedelta

import pytest

from tests.kit.databases import database_url
from tests.kit.railways import railway
from tests.kit.shared import ROOT
from timetable import edits
from timetable.document import Patterns, Plan, Refused
from timetable.publisher import Publisher
from timetable.store import Holiday, Overtaken, PlanStore, Saved
from timetable.timing import Timing

# ruff: noqa: F401, F811

ONE = edits.add(Plan("夏季'); --"), [Timing(railway("A:2 -5- B:2"), Patterns()).generate("1", "local", "A", "B", 0)])
TWO = edits.copy(ONE, [1], 3600)
WEDNESDAY = date(2026, 7, 1)


@pytest.fixture
def store(database_url):
    with PlanStore(database_url) as store:
        yield store


def test_every_saved_version_is_kept(store):
    assert store.load("monday") == Saved(Plan(), 0)
    store.save("monday", ONE, 0, "Lin", "first")
    store.save("monday", TWO, 1)
    store.move("monday", "spare9")
    assert [(v.number, v.trains, v.author) for v in store.versions("monday")] == [(3, 0, ""), (2, 2, ""), (1, 1, "Lin")]
    assert (store.load("monday", 1).plan, store.load("spare9").plan) == (ONE, TWO)


def test_a_save_does_not_overwrite_another_planner_s_unawares(store, database_url):
    with PlanStore(database_url) as other:
        other.save("friday", ONE, 0, "Lin")
    with pytest.raises(Overtaken) as overtaken:
        store.save("friday", TWO, 0)
    assert (overtaken.value.latest.author, store.load("friday").plan) == ("Lin", ONE)
    assert store.save("friday", TWO, overtaken.value.latest.number).number == 2


def test_a_day_follows_the_calendar_until_it_begins(store):
    today = WEDNESDAY.isoformat()
    store.save("wednesday", ONE, 0)
    store.save("spare1", TWO, 0)
    assert store.load(today).plan == ONE
    store.set_holiday(Holiday(WEDNESDAY, "spare1", "端午節"))
    assert store.calendar() == [Holiday(WEDNESDAY, "spare1", "端午節")]
    assert store.begin_day(WEDNESDAY) == Saved(TWO, 1)
    store.clear_holiday(WEDNESDAY)
    store.clear("spare1")
    assert store.load(today).plan == TWO
    store.assign(WEDNESDAY + timedelta(1), "wednesday")
    slots = store.slots(WEDNESDAY)
    assert [(s.follows, s.version and s.version.trains) for s in slots[16:]] == [("tuesday", None), ("", 2), ("", 1)]


def test_what_is_no_plan_is_refused(store):
    for attempt in (
        lambda: store.save("spare10", ONE, 0),
        lambda: store.load("20260701"),
        lambda: store.load("monday", 1),
        lambda: store.assign(WEDNESDAY, "spare2"),
        lambda: store.set_holiday(Holiday(WEDNESDAY, "2026-07-02")),
    ):
        with pytest.raises(Refused):
            attempt()


# The plan is too large for SQLite's cache, so much of it is in the file when the process is killed.
KILLED_WHILE_SAVING = """
import os, sys, sqlalchemy as sa
from timetable.document import Plan, Service
from timetable.store import PlanStore
store = PlanStore(sys.argv[1])
sa.event.listen(sa.Engine, "commit", lambda _: (print("written", flush=True), sys.stdin.read()))
store.save("monday", Plan("", (Service(1, "1", "", (), note=os.urandom(3_000_000).hex()),)), 1)
"""


def test_a_save_that_is_killed_half_way_loses_no_version(store, database_url):
    store.save("monday", ONE, 0)
    store.close()
    command = [sys.executable, "-c", KILLED_WHILE_SAVING, database_url]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as saving:
        assert saving.stdout.readline() == "written\n"
        saving.kill()
    with PlanStore(database_url) as again:
        assert again.load("monday") == Saved(ONE, 1)
        assert again.save("monday", TWO, 1).number == 2


def test_plans_of_format_1_open_and_are_saved_on_top_of(tmp_path):
    """The file has the plans of a database that a release wrote."""
    with PlanStore(shutil.copy(ROOT / "tests" / "timetable" / "plans-format-1.db", tmp_path), create=False) as store:
        old = store.load("monday").plan
        assert (old.name, len(old.trains), old.trains[4].finish_s, old.publisher) == ("later", 5, 36_720, Publisher())
        store.save("monday", new := Plan("zoned", old.trains, publisher=Publisher(timezone="Europe/Oslo")), 2)
        assert [store.load("monday", number).plan for number in (2, 3)] == [old, new]
