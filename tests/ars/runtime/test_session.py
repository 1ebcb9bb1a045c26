import time

from ars.centre import Centre
from ars.day.assembly import SimulatedDay
from ars.day.loop import Loop, Observer
from ars.desk import commands as c
from ars.desk.views import Progress
from ars.runtime.live import LiveDay
from ars.runtime.session import Session
from ctc.base.text import DAY_S
from ctc.simulator.simulator import Simulator
from tests.kit.journal import LINE, TRAINS
from tests.kit.railways import seconds, train

PATIENCE_S = 60


def outside_loop():
    return Loop(Centre(LINE, TRAINS), Simulator(LINE, TRAINS), 0)


def test_a_centre_on_a_real_field_follows_its_clock_and_names_each_caller():
    callers, updates, loop = [], [], outside_loop()

    class Witness(Observer):
        def commanded(self, command, caller, answer, now_s):
            callers.append(caller.operator)

    loop.observers.append(Witness())
    door = LiveDay(loop, 0, clock=lambda: seconds("8:02"), caller=c.Caller("lin"))
    door.follow(updates.append)
    deadline = time.monotonic() + PATIENCE_S
    while door.ask(lambda session: session.loop.now_s).result(PATIENCE_S) < seconds("8:02"):
        assert time.monotonic() < deadline
    assert door.send(c.HoldTrain("101", "C")).result(PATIENCE_S) == c.ACCEPTED
    assert door.send(c.ReleaseTrain("101"), c.Caller("chen")).result(PATIENCE_S) == c.ACCEPTED
    assert door.send(c.SetPace(10)).result(PATIENCE_S).outcome is c.Outcome.REFUSED
    door.close()
    assert callers == ["lin", "chen"] and all(update.simulation is None for update in updates)


def test_a_centre_that_has_failed_tells_real_desks_nothing_more():
    session = Session(loop := outside_loop())
    session.run_until(seconds("8:02"))
    loop.field.next_event_s = lambda: 1 / 0
    session.run_until(seconds("8:03"))
    assert "ZeroDivisionError" in session.failure and session.changes() is None
    assert session.send(c.ReleaseTrain("101")).outcome is c.Outcome.REFUSED


def test_the_graph_gets_yesterday_and_tomorrow_on_todays_clock():
    session = Session(SimulatedDay(LINE, TRAINS[:1]))
    session.run_until(seconds("8:02"))
    session.send(c.LoadDay((train(LINE.railway, 101, ("A", DAY_S + 30_000), ("D", DAY_S + 31_000)),)))
    assert [detail.calls[0].planned_s[1] for day in (-1, 0, 1) for detail in session.details(day)] == [28_800, 30_000]
    for time_s in (*range(seconds("8:15"), seconds("8:20"), 5), seconds("29:00")):
        session.run_until(time_s)
        session.changes()
    (yesterday,), (today,) = session.details(-1), session.details(0, ["101", "999"])
    assert yesterday.train.progress is Progress.FINISHED and today.train.progress is Progress.DUE
    assert abs(yesterday.calls[0].actual_s[1] - (DAY_S + 28_800)) < 60
