"""Databases that release fbde33c wrote, on the railway of `tests/kit/journal.py`, with many kinds of entry.

At 08:02 a dispatcher gave the commands of ENTRIES. The centre was then stopped, or killed, at 08:07:30.
"""

import shutil
from contextlib import closing
from pathlib import Path

import pytest

from ars.desk import commands as c
from ars.desk.views import Progress
from ars.journal.format import facts as f
from ars.statistics.database import StoredDays
from ctc.model.messages import IndicationKind, State
from ctc.model.scenario import Incident, Trouble
from tests.kit.bad_days import left_over
from tests.kit.journal import news, on_line, stored_facts
from tests.kit.railways import seconds

FAULT = Incident(Trouble.SIGNAL, "D:12L")
ENTRIES = (
    c.BlockSegment("B:T3", "broken rail"),
    c.StoreRoute("B:1L-T3"),
    c.AddStop("103", "C"),
    c.HoldTrain("103", "C", seconds("9:10")),
    c.AddTrain("X9", "local", ("D", "A"), seconds("8:50")),
    c.MoveMeet("103", "X9", "C"),
    c.ChangeTrack("103", "B:T2"),
    c.CancelTrain("104"),
    c.SetMode("A", State.CENTRAL),
    c.SignalAutomatic("A:1L", False),
    c.SetDelayThreshold(1, 120),
    c.Inject(FAULT),
)


@pytest.fixture(params=["stopped", "killed"])
def database(request, tmp_path):
    return shutil.copy(Path(__file__).parent / "fbde33c-entries" / f"{request.param}.db", tmp_path)


def test_every_entry_is_upgraded_and_the_day_is_finished(database):
    with on_line(database) as day:
        day.run_until(day.now_s)
        traffic = day.centre.traffic
        express, extra = traffic.workings["103"], traffic.workings["X9"]
        assert len(news(day)) == 1 and FAULT in day.simulator.incidents
        assert (traffic.blocks, [route.id for route in traffic.stored]) == ({"B:T3": "broken rail"}, ["B:1L-T3"])
        assert express.booked.calls[2].stops and express.holds == {5: seconds("9:10")} and express.run.pins
        assert extra.extra and not extra.automatic and traffic.workings["104"].progress is Progress.CANCELLED
        assert traffic.picture.state(IndicationKind.MODE, "A") is State.CENTRAL and list(traffic.manual_signals) == [
            "A:1L"
        ]
        assert day.centre.monitor.thresholds_s[1] == 120
        for command in (
            *(c.UnstoreRoute("B:1L-T3"), c.SetMode("A", State.AUTOMATIC)),
            *(c.SignalAutomatic("A:1L", True), c.TrainAutomatic("X9", True)),
        ):
            assert day.command(command, c.NOBODY) == c.ACCEPTED
        day.run()
        moved = {(each.train, each.station): each for each in day.simulator.movements()}
        assert not left_over(day) and moved["103", "B"].track == 2
        assert moved["X9", "C"].arrival_s < moved["103", "C"].departure_s
    with closing(StoredDays(database)) as days:
        stops = days.record(*days.days()).trains[0].stops
        assert [stop.departure_s for stop in stops[:2]] == pytest.approx([seconds("8:00"), seconds("8:06")], abs=10)


def test_a_centre_that_was_stopped_hands_on_its_orders_of_trains(tmp_path):
    facts = stored_facts(shutil.copy(Path(__file__).parent / "fbde33c-entries" / "stopped.db", tmp_path))
    assert facts.get(f.Visit, "103", 3).behind == ("101", 3)
