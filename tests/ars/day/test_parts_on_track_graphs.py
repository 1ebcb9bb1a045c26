"""The buses, the timing record and a restart, on railways that have one drawing."""

from dataclasses import replace
from itertools import pairwise

import pytest

from ars.day.assembly import SimulatedDay
from ars.day.outputs import summary
from ars.desk import commands as c
from ars.desk.views import Progress
from ars.statistics.record import Outcome
from ars.statistics.timekeeper import Timekeeper
from ctc.layout.building.derive import build_layout
from ctc.layout.elements import Lie, Link, Node, Platform, Points
from ctc.layout.graph import Post, StatedRoute
from ctc.layout.importers.sources import read_source
from ctc.model.railway import PlaceKind
from ctc.proof.control_table import control_table
from ctc.proof.trials import prove
from tests.kit.bad_days import misplaced
from tests.kit.days import delay
from tests.kit.journal import news, on_line
from tests.kit.railways import seconds, train
from tests.kit.track_plans import RAILML
from timetable.course import Courses

HOLM = build_layout(read_source(RAILML).graph)
STOCK = HOLM.railway.train_class("*")
MEET = (
    train(HOLM.railway, 1, "West 8:00", "HOL 8:03 8:08", "East 8:11", train_class=STOCK),
    train(HOLM.railway, 2, "East 8:02", "HOL 8:05 8:06", "West 8:09", train_class=STOCK),
)


@pytest.mark.parametrize("bus", ["krsa", "ocs", "ring96"])
def test_trains_meet_at_an_imported_station_over_each_bus(bus):
    day = SimulatedDay(HOLM, MEET, bus=bus)
    day.run()
    assert [summary(day)[key] for key in ("finished", "within_60_s", "alarms")] == [2, 1, 0]


def test_a_train_that_passes_no_signal_is_timed_and_not_taken_for_cancelled():
    graph = read_source(RAILML).graph
    graph.places["MIL"] = replace(graph.places["HOL"], code="MIL", name="Mill", kind=PlaceKind.HALT)
    graph.platforms["main/2"] = [Platform("MIL", 1, 200)]
    layout = build_layout(graph)
    day = SimulatedDay(
        layout, [train(layout.railway, 1, "West 8:00", "MIL 8:02", train_class=STOCK)], [delay(1, "West", 5)]
    )
    day.observers.append(keeper := Timekeeper(day.centre))
    day.run()
    [timed], arrival = keeper.record().trains, day.simulator.movements()[-1]
    assert timed.outcome is Outcome.FINISHED
    assert timed.stops[-1].arrival_s == pytest.approx(arrival.arrival_s, abs=15)


def test_a_through_train_is_not_offered_a_loop_from_which_it_could_not_go_on():
    graph = read_source(RAILML).graph
    graph.routes.append(StatedRoute("spur", "Spur", "sigN", graph.links["siding/2"].finish, (("sw3", Lie.REVERSE),)))
    layout = build_layout(graph)
    through = train(layout.railway, 1, "West 8:00", "HOL 8:03", "East 8:08", train_class=STOCK)
    for stage, onward in pairwise(Courses(layout).stages(through)):
        assert {(c.segment, c.forward) for found in stage.choices.values() for c in found} <= onward.choices.keys()


def with_a_siding():
    """Holm, with new points and a siding at the foot of the old one."""
    graph = read_source(RAILML).graph
    old = graph.links["siding/1"]
    graph.nodes |= {key: Node(key, "", 17, y) for key, y in (("fork", 2), ("post", 3), ("stop", 4))}
    graph.links |= {
        "siding/0": Link("siding/0", old.start, "fork", 20),
        old.id: replace(old, start="fork", length_m=30),
        "new/1": Link("new/1", "fork", "post", 40),
        "new/2": Link("new/2", "post", "stop", 200),
    }
    graph.points["sw3"] = replace(graph.points["sw3"], reverse="siding/0")
    graph.points["sw4"] = Points("sw4", "4", "", "", "fork", "siding/0", old.id, "new/1")
    graph.signals["sigT"] = Post("sigT", "T", "post", "new/1")
    return build_layout(graph)


def test_a_centre_takes_a_changed_layout_with_one_restart_and_keeps_its_state(tmp_path):
    changed = with_a_siding()
    assert not any(fault for _, fault in prove(changed, control_table(changed)))
    with on_line(tmp_path / "centre.db", MEET, layout=HOLM, crash=True) as day:
        day.run_until(seconds("8:04"))
        assert day.command(c.HoldTrain("1", "HOL", seconds("8:15")), c.NOBODY) == c.ACCEPTED
    with on_line(tmp_path / "centre.db", MEET, layout=changed) as day:
        workings = day.centre.traffic.workings
        assert len(news(day)) == 1 and {each.progress for each in workings.values()} == {Progress.RUNNING}
        day.run_until(seconds("8:14"))
        assert misplaced(day) == [] and [w.progress for w in workings.values()] == [Progress.RUNNING, Progress.FINISHED]
        day.run()
        assert summary(day)["finished"] == 2
