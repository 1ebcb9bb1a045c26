import pytest

from ars.day.assembly import SimulatedDay
from ars.desk import commands as c
from ars.desk.advice import Advice
from ars.runtime.people.handover import open_items
from ars.runtime.people.roles import Login, Role
from ars.runtime.people.territory import Territory
from ctc.base.text import say
from ctc.layout.load import load_layout
from ctc.model.alarms import AlarmKind
from ctc.model.messages import State
from tests.kit.railways import layout, seconds
from tests.kit.server import write_inputs
from ui.cli.inputs import read_inputs
from ui.cli.shipped import DEMO_RAILWAY


@pytest.fixture
def day(tmp_path):
    inputs = read_inputs(*write_inputs(tmp_path))
    day = SimulatedDay(inputs.layout, inputs.trains)
    day.run_until(seconds("7:59:30"))
    return day


def desks(day, command, role=Role.DISPATCHER):
    """Those from which it would be taken."""
    territory = Territory(day.layout)
    logins = (Login("", "x", role, desk, "", 0, 0) for desk in ("", "Desk 1", "Desk 2", "Spare 1"))
    return [login.desk for login in logins if territory.objection(day.centre, login, command) is None]


def test_everything_on_a_railway_is_in_some_area():
    for plan in (load_layout(DEMO_RAILWAY), layout("h -2- A:2 -5- g -2- B:2")):
        territory = Territory(plan)
        assert all(territory.areas_of(key) for key in (*plan.place_of, *plan.windows, *plan.railway.places))


def test_a_through_route_needs_every_station_on_it(day):
    assert desks(day, c.SetRoutes(("A:11R-B1", "B:1R-T1"))) == ["Desk 1"]
    assert desks(day, c.SetRoutes(("B:11R-B1", "C:1R-T1"))) == []


def test_either_end_blocks_a_boundary_line_and_one_end_lifts_the_block(day):
    assert desks(day, c.BlockSegment("B-C:L1", "works")) == ["Desk 1", "Desk 2"]
    assert desks(day, c.AddStop("1", "H")) == ["Desk 1", "Desk 2"]
    assert desks(day, c.LiftBlock("B-C:L1")) == ["Desk 1"]


def test_a_train_passes_from_desk_to_desk_as_it_runs(day):
    seen = []
    for time in ("8:02", "8:12", "8:17"):
        day.run_until(seconds(time))
        seen.append(desks(day, c.TrainAutomatic("1", False)))
    assert seen == [["Desk 1"], ["Desk 1", "Desk 2"], ["Desk 2"]]


def test_a_hold_is_released_by_the_desk_where_it_is_not_where_the_train_is(day):
    assert day.command(c.HoldTrain("1", "C"), c.NOBODY) == c.ACCEPTED
    assert desks(day, c.ReleaseTrain("1")) == ["Desk 2"]


def test_advice_is_answered_by_the_desk_of_its_place(day):
    day.centre.adviser.advice[7] = Advice(7, say("{name}", name=""), "C", 0, ())
    assert desks(day, c.AnswerAdvice(7, True)) == ["Desk 2"]


def test_the_centres_own_alarms_are_for_any_working_desk_and_the_technician(day):
    day.centre.traffic.alarm(AlarmKind.JOURNAL, "", "", say("{name}", name=""))
    day.centre.traffic.alarm(AlarmKind.STATION, "C", "C", say("{name}", name=""))
    assert [desks(day, c.Acknowledge(n)) for n in (0, 1)] == [["Desk 1", "Desk 2"], ["Desk 2"]]
    assert [bool(desks(day, c.Acknowledge(n), Role.TECHNICIAN)) for n in (0, 1)] == [True, False]


def test_a_handover_lists_what_is_open_in_that_area_and_no_other(day):
    for command in (
        c.BlockSegment("C:T2", "broken rail"),
        c.BlockSegment("B-C:L1", "works", confirmed=True),
        c.HoldTrain("1", "B", seconds("8:30")),
        c.SetMode("D", State.CENTRAL),
        c.ReportPower("A:OH", on=False),
    ):
        assert day.command(command, c.NOBODY) == c.ACCEPTED
    day.run_until(day.now_s + 10)
    west, east = ({str(i.text) for i in open_items(day.centre, Territory(day.layout), a)} for a in ("West", "East"))
    line = "the Birch–Cedar line is blocked (works)"
    assert {line, "1 is held at Birch until 08:30"} < west and any("dead" in text for text in west)
    assert {line, "Cedar track 2 is blocked (broken rail)", "routes at Damson are set by hand"} <= east
    assert west & east == {line}
