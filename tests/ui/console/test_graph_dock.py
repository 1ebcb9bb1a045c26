import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ars.desk.commands import Caller, LoadDay
from ctc.base.text import DAY_S
from ctc.model.scenario import Trouble
from tests.kit.console import the_train
from tests.kit.railways import layout, seconds, train
from ui.charts.train_graph.traces import Kind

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
    _, lines = shown(seat)
    assert lines[Kind.FORMER][0].departure_s == seconds("8:00")
    assert lines[Kind.ACTUAL][0].departure_s >= seconds("8:05")
    assert "".join(visit.place for visit in lines[Kind.ACTUAL]) == "ABhC"
    assert lines[Kind.FORECAST][0][:2] == lines[Kind.ACTUAL][-1][:2]
    assert [visit.place for visit in lines[Kind.FORECAST]] == ["C", "D"]
    assert lines[Kind.FORECAST][-1].arrival_s > seat.state.time_s


def test_the_graph_opens_on_the_next_two_hours_however_wide_it_is(sit):
    seat = sit("7:55", LINE, [STOPPER])
    graph, _ = shown(seat)
    for width in (1366, 1920):
        seat.window.resize(width, 800)
        QTest.qWait(20)
        frame = graph.view.frame
        assert (frame.start_s, frame.end_s) == pytest.approx((seconds("7:35"), seconds("9:55")), abs=20)


def test_a_trains_line_has_the_trains_menu(sit):
    seat = sit("7:55", LINE, [STOPPER])
    graph, lines = shown(seat)
    frame, selection, asked = graph.view.frame, seat.window.desk.selection, []
    selection.menu_wanted.disconnect()
    selection.menu_wanted.connect(lambda _: asked.append(selection.target))
    for time_s in (seconds("9:00"), lines[Kind.FORECAST][1].arrival_s):
        spot = QPointF(frame.x(time_s), frame.y(5)).toPoint()
        QApplication.sendEvent(graph.view.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spot, spot))
    assert asked == [the_train(101)]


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
