from msgspec.structs import replace
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from ars.desk.commands import Caller, LoadDay
from ctc.base.text import DAY_S
from ctc.model.scenario import Trouble
from tests.kit.console import the_train
from tests.kit.railways import layout, seconds, train
from ui.graph.traces import Kind

LINE = layout("A:2 -5- B:2 -3- h -3- C:2 -5- D:2")
STOPPER = train(LINE.railway, 101, "A 8:00", "B 8:05 8:06", "h 8:10 8:11", "C 8:15 8:16", "D 8:21")


def shown(seat, key=(0, "101")):
    graph = seat.screen("graph")
    graph.refresh()
    seat.run(1)
    return graph, {trace.kind: trace.visits for trace in graph.view.scene.traces if trace.key == key}


def test_a_late_train_has_its_plan_its_record_and_a_forecast_that_goes_on_from_the_record(sit):
    seat = sit("7:50", LINE, [STOPPER])
    seat.cause(Trouble.DELAY, "101", value=300, place="A")
    seat.run(until="8:17")
    graph, lines = shown(seat)
    assert lines[Kind.FORMER][0].departure_s == seconds("8:00")
    assert lines[Kind.ACTUAL][0].departure_s >= seconds("8:05")
    assert "".join(visit.place for visit in lines[Kind.ACTUAL]) == "ABhC"
    assert lines[Kind.FORECAST][0][:2] == lines[Kind.ACTUAL][-1][:2]
    assert [visit.place for visit in lines[Kind.FORECAST]] == ["C", "D"]
    assert lines[Kind.FORECAST][-1].arrival_s > seat.state.time_s
    assert abs(graph.view.frame.x(seat.state.time_s) - graph.view.frame.box.center().x()) < 2


def test_a_train_chosen_on_the_graph_is_the_desks_train_and_an_alternative_can_be_laid_over_it(sit):
    seat = sit("7:55", LINE, [STOPPER])
    graph, lines = shown(seat)
    frame = graph.view.frame
    spot = QPointF(frame.x(lines[Kind.FORECAST][1].arrival_s), frame.y(5)).toPoint()
    QTest.mouseClick(graph.view.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert seat.window.desk.selection.target == the_train(101)
    graph.propose(seat.door.session.details())
    assert [(trace.number, trace.kind) for trace in graph.view.proposals] == [("101", Kind.PROPOSAL)]


def test_tomorrows_train_becomes_todays_overnight_and_todays_record_becomes_yesterdays(sit):
    seat = sit("23:40", LINE, [STOPPER])
    calls = (replace(c, arrival_s=c.arrival_s + DAY_S, departure_s=c.departure_s + DAY_S) for c in STOPPER.calls)
    seat.day.command(LoadDay((replace(STOPPER, calls=tuple(calls)),)), Caller())
    _, tomorrow = shown(seat, (1, "101"))
    assert tomorrow[Kind.FORMER][0].departure_s == seconds("32:00")
    seat.run(until="28:00")
    assert shown(seat)[1][Kind.FORMER][0].departure_s == seconds("32:00")
    assert abs(shown(seat, (-1, "101"))[1][Kind.ACTUAL][0].departure_s - seconds("8:00")) < 60
