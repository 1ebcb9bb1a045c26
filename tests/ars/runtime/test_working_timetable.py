from contextlib import closing
from datetime import date

import pytest

from ars.centre import Centre, Policy
from ars.day.assembly import SimulatedDay
from ars.day.loop import Loop
from ars.desk import commands as c
from ars.journal.recover.restart import Duty
from ars.journal.recover.start import recorded
from ars.runtime.session import Session
from ars.runtime.working_timetable import WorkingTimetable
from ars.statistics.database import StoredDays
from ctc.base.problems import BadInput, Problem
from ctc.base.text import DAY_S
from ctc.model.alarms import AlarmKind
from ctc.model.scenario import Incident, Trouble
from ctc.simulator.simulator import Simulator
from tests.kit.railways import layout, seconds, train
from timetable import edits
from timetable.comparison import compare
from timetable.document import Patterns, Plan, trains_of
from timetable.store import PlanStore
from timetable.timing import Timing
from ui.cli.inputs import Inputs
from ui.cli.running import Running

LINE = layout("A:2 -5- B:2 -5- C:2")
TIMING = Timing(LINE.railway, Patterns())
TRAINS = (
    (1, "A 0:20", "C 0:35"),
    (2, "C 9:00", "A 9:15"),
    (3, "A 23:55", "B 24:02 24:04", "C 24:11"),
    (4, "C 24:50", "A 25:05"),
)
PLAN = edits.add(Plan(), [TIMING.service(train(LINE.railway, *each)) for each in TRAINS])


@pytest.fixture
def store(tmp_path):
    with PlanStore(tmp_path / "plans.db") as store:
        store.save("wednesday", PLAN, 0)
        store.save("thursday", PLAN, 0)
        yield store


def running_from(store):
    day = SimulatedDay(LINE, trains_of(PLAN, LINE.railway))
    day.observers.append(WorkingTimetable(store, date(2026, 7, 1), day))
    return day


def send(day, command):
    assert day.command(command, c.Caller("Lin")) == c.ACCEPTED


def changes(store, slot):
    return {difference.number: difference.change for difference in compare(PLAN, store.load(slot).plan)}


def test_a_dispatcher_s_changes_go_to_the_working_timetable_only(store):
    day = running_from(store)
    send(day, c.CancelTrain("1"))
    send(day, c.AddStop("2", "B", 60))
    send(day, c.ChangeTrack("4", LINE.tracks_at["B"][1].id))
    send(day, c.AddTrain("7", "local", ("A", "C"), seconds("12:00")))
    assert changes(store, "2026-07-01") == {"1": "removed", "2": "changed", "4": "changed", "7": "added"}
    assert store.versions("2026-07-01")[0].author == "Lin"
    assert changes(store, "wednesday") == changes(store, "2026-07-02") == {}


def test_the_day_rolls_over_without_disturbing_trains_past_midnight(store):
    alone, day = SimulatedDay(LINE, trains_of(PLAN, LINE.railway)), running_from(store)
    for each in (alone, day):
        each.run_until(seconds("24:45"))
    assert [m for m in day.simulator.movements() if m.train == "3"][:3] == [
        m for m in alone.simulator.movements() if m.train == "3"
    ]
    assert day.centre.traffic.workings["1"].actuals[0].departure_s == pytest.approx(seconds("24:20"), abs=60)
    send(day, c.CancelTrain("4"))
    send(day, c.TurnShort("2", "B"))
    assert (changes(store, "2026-07-01"), changes(store, "2026-07-02")) == ({"4": "removed"}, {"2": "changed"})
    assert store.load("2026-07-02").plan.train(2).start_s == seconds("9:00")


def test_a_day_with_no_trains_raises_an_alarm_until_a_plan_is_assigned(store):
    store.clear("thursday")
    day = running_from(store)
    day.run_until(seconds("23:40"))
    assert day.centre.traffic.alarms.is_active(AlarmKind.JOURNAL, "plans")
    store.assign(date(2026, 7, 2), "wednesday")
    day.run_until(seconds("23:45"))
    assert not day.centre.traffic.alarms.is_active(AlarmKind.JOURNAL, "plans")
    assert day.centre.traffic.workings["2"].booked.start_s == DAY_S + seconds("9:00")


def test_a_change_is_written_when_the_database_is_back(store, monkeypatch):
    def fail(*_):
        raise BadInput([Problem("plans.db", "the disk is full")])

    day = running_from(store)
    with monkeypatch.context() as patch:
        patch.setattr(store, "amend", fail)
        send(day, c.CancelTrain("2"))
    day.run_until(120)
    assert changes(store, "2026-07-01") == {"2": "removed"}


def test_a_planner_s_edit_to_a_running_day_is_put_to_the_dispatcher_until_the_centre_matches_it(store):
    day = running_from(store)
    alarms = day.centre.traffic.alarms
    send(day, c.AddStop("2", "B", 60))
    send(day, c.TurnShort("3", "B"))
    send(day, c.AddTrain("7", "local", ("A", "C"), seconds("12:00")))
    day.run_until(seconds("0:25"))
    assert not alarms.is_active(AlarmKind.TIMETABLE, "plans")
    store.amend("2026-07-01", lambda plan: edits.delete(plan, [2]), "Chen")
    day.run_until(seconds("0:30"))
    (alarm,) = (each for each in alarms.all if each.kind is AlarmKind.TIMETABLE)
    assert alarm.active and alarm.count == 1 and str(alarm.text).endswith("as before: 2")
    send(day, c.CancelTrain("2"))
    day.run_until(seconds("0:40"))
    assert not alarms.is_active(AlarmKind.TIMETABLE, "plans")


def test_a_centre_that_starts_after_midnight_names_yesterday_s_trains_that_are_still_out(store):
    loop = Loop(Centre(LINE, (), Policy.RULES), Simulator(LINE, ()), seconds("0:30"))
    loop.observers.append(WorkingTimetable(store, date(2026, 7, 2), loop))
    loop.run_until(seconds("0:31"))
    assert any(str(alarm.text).endswith("to have finished: 4") for alarm in loop.centre.traffic.alarms.all)


def test_the_graph_has_tomorrow_s_working_timetable_as_it_is_edited(store):
    session = Session(running_from(store))
    session.run_until(seconds("9:05"))
    assert [each.train.number for each in session.details(1)] == ["1", "2", "3", "4"]
    assert session.details(-1) == ()
    store.amend("2026-07-02", lambda plan: edits.move(plan, [2], 600))
    (moved,) = session.details(1, ["2"])
    assert [call.place for call in moved.calls] == ["C", "B", "A"]
    assert moved.calls[0].planned_s[1] == seconds("9:10")


def test_each_day_of_a_centre_that_runs_on_has_its_own_record_which_is_the_next_day_s_yesterday(store, tmp_path):
    where, trains = str(tmp_path / "plans.db"), trains_of(PLAN, LINE.railway)
    late = [Incident(Trouble.DELAY, "2", value=600, place="C")]
    duty = Duty(LINE, trains, "rules", "2026-07-01")
    with recorded(where, duty, lambda start: SimulatedDay(LINE, trains, late, centre=start.centre)) as loop:
        loop.observers.append(WorkingTimetable(store, date(2026, 7, 1), loop))
        loop.run_until(seconds("33:30"))
    with closing(StoredDays(where)) as source:
        assert [(day.key, day.date) for day in source.days()] == [
            ("2026-07-01", "2026-07-01"),
            ("2026-07-01+1", "2026-07-02"),
        ]
        first, second = ({t.number: t for t in source.record(day).trains} for day in source.days())
    assert [first[number].outcome for number in "1234"] == ["finished"] * 4
    assert [second[number].outcome for number in "1234"] == ["finished", "finished", "due", "due"]
    assert first["2"].stops[0].departure_s == pytest.approx(seconds("9:10"), abs=20)
    assert second["1"].stops[0].departure_s == pytest.approx(seconds("0:20"), abs=20)
    assert first["4"].stops[0].departure_s == pytest.approx(seconds("24:50"), abs=20)

    day = SimulatedDay(LINE, trains)
    day.observers.append(WorkingTimetable(store, date(2026, 7, 2), day, where))
    (yesterday,) = Session(day).details(-1, ["2"])
    assert (yesterday.calls[0].planned_s[1], yesterday.calls[0].actual_s[1]) == (
        32_400,
        first["2"].stops[0].departure_s,
    )


def test_a_centre_recovers_although_a_dispatcher_has_amended_the_working_timetable_that_it_starts_from(store, tmp_path):
    def start():
        where, trains = str(tmp_path / "plans.db"), trains_of(store.load("2026-07-01").plan, LINE.railway)
        inputs = Inputs(LINE, trains, (), (), (where, date(2026, 7, 1)))
        return Running(inputs, "rules", "2026-07-01", where).simulated(seconds("0:25"), 0)

    with start() as door:
        for command in (c.CancelTrain("2"), c.HoldTrain("3", "B")):
            assert door.send(command).result() == c.ACCEPTED
    with start() as door:
        assert door.detail("3").result().train.held
        assert door.detail("2").result().train.progress == "cancelled"
