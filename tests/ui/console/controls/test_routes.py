from PySide6.QtTest import QTest

from ctc.model.messages import IndicationKind, State
from ctc.model.scenario import Trouble
from tests.kit.console import LEFT, LINE, rows_of, settle
from tests.kit.railways import layout, train
from ui.console.selection import target_of


def test_a_route_is_traced_before_it_is_set_and_then_cancelled(seat):
    seat.click("B:1R", "B:T2")
    assert seat.panel.marks.routes == ("B:1R-T2",)
    assert "Ready to set: signal 1R at B → B track 2" in seat.said
    assert seat.door.sent == []
    seat.press("set_route")
    seat.run()
    assert seat.is_set("B:1R-T2")
    assert seat.field(IndicationKind.SIGNAL, "B:1R") is State.PROCEED
    assert seat.panel.marks.routes == ()
    seat.menu("B:1R", "Cancel route")
    seat.run()
    assert seat.field(IndicationKind.ROUTE, "B:1R-T2") is State.FREE
    seat.keys("Del")
    assert "no route is set" in seat.refused


def test_escape_abandons_a_route_and_sends_nothing(seat):
    seat.click("B:1R", "B:12R")
    seat.keys("Esc", "Ctrl+G")
    assert (seat.panel.marks.entrance, seat.panel.marks.routes, seat.door.sent) == (None, (), [])


def test_a_double_click_on_the_exit_sets_the_route(seat):
    seat.click("B:12R", "B-C:L1")
    QTest.mouseDClick(seat.panel.viewport(), LEFT, pos=seat.panel.position_of(target_of(LINE, "B-C:L1")))
    seat.run()
    assert seat.is_set("B:12R-B1")


def test_a_route_is_set_with_the_keyboard_alone(seat):
    def go(arrow, wanted):
        for _ in range(30):
            if (target := seat.panel.cursor_target) and wanted(target):
                return target.id
            seat.keys(arrow)
        raise AssertionError("the cursor never got there")

    seat.find("A")
    seat.keys("Down")
    entrance = go("Right", lambda target: target.id in ("A:11R", "A:12R"))
    seat.keys("Return")
    go("Right", lambda _: seat.window.desk.selection.segment == "A-B:L1")
    seat.keys("Return", "Return")
    seat.run()
    assert seat.is_set(f"{entrance}-B1")


def test_a_signal_offers_its_routes_in_its_menu(seat):
    seat.menu("B:1L", "Route to", "B track 3")
    seat.keys("Ctrl+G")
    seat.run()
    assert seat.is_set("B:1L-T3")


def test_a_through_route_can_take_its_alternative(seat):
    seat.click("A:11R", "C:T1")
    assert "B:1R-T2" in seat.panel.marks.routes
    seat.keys("Ctrl+J")
    assert "B:1R-T1" in seat.panel.marks.routes
    seat.pick(seat.window.routes.ways, "3")
    seat.click("C:T1")
    seat.run()
    assert all(map(seat.is_set, ("A:11R-B1", "B:1R-T3", "B:13R-B1", "C:1R-T1")))


def test_a_refused_through_route_sets_nothing_shows_the_obstacle_and_can_go_another_way(seat):
    seat.cause(Trouble.TRACK_CIRCUIT, "B:2T")
    seat.click("A:11R", "C:T1")
    assert "Cannot be set now" in seat.said
    seat.keys("Ctrl+G")
    seat.run()
    assert "is occupied" in seat.refused
    assert {"B:2T", "B:T2"} & set(seat.panel.marks.elements)
    assert not seat.is_set("A:11R-B1")
    seat.keys("Ctrl+J", "Ctrl+G")
    seat.run()
    assert seat.is_set("B:1R-T1")
    assert seat.panel.marks.elements == ()


def test_an_exit_that_cannot_be_reached_is_said_to_be_so(seat):
    seat.click("B:12R", "A:T1")
    assert "No route leads from signal 12R at B to A track 1" in seat.said


def test_a_stored_route_is_listed_and_is_set_once_its_way_is_free(seat):
    seat.click("B:1R", "B:T1", "B:T1")
    seat.click("B:1L", "B:T1")
    seat.press("store_route")
    seat.run()
    stored = seat.screen("stored").table
    assert rows_of(stored) == [["1", "Signal 1L at B", "B track 1"]]
    assert not seat.is_set("B:1L-T1")
    seat.menu("B:1R", "Cancel route")
    seat.run()
    assert seat.is_set("B:1L-T1")
    assert rows_of(stored) == []


def test_a_station_stores_three_routes_and_they_can_be_removed(seat):
    seat.menu("B", "Shunt permission")
    for entrance, exit in (("B:1R", "B:T1"), ("B:1R", "B:T2"), ("B:1L", "B:T3"), ("B:1L", "B:T2")):
        seat.click(entrance, exit)
        seat.keys("Ctrl+K")
    assert "already has three" in seat.refused
    seat.menu("B:1R", "Remove stored route")
    seat.fill("B:1R-T1")
    seat.click_row(seat.screen("stored").table, "B track 3")
    seat.press("unstore_row")
    seat.menu("B", "Shunt permission")
    seat.run()
    assert [route for route in LINE.routes if seat.is_set(route)] == ["B:1R-T2"]
    seat.menu("B:1L", "Remove stored route")
    assert "there is no “Stored route” to choose" in seat.said


def test_a_route_into_deadlock_names_the_trains_and_is_set_only_when_confirmed(sit):
    plan = layout("A:2 -5- B:1 -5- C:2")
    trains = (train(plan.railway, 1, "A 8:00", "C 8:12"), train(plan.railway, 2, "C 8:01", "A 8:30"))
    seat = sit("7:00", plan, trains)
    seat.find(2)
    seat.keys("Ctrl+T, A")
    seat.run(until="8:01")
    track = plan.tracks[plan.windows[seat.state.trains["2"].window].segment]
    seat.menu("B:11R", "Automatic control of the signal")
    if plan.routes_from["B:11R"][0].id in [route for route in plan.routes if seat.is_set(route)]:
        seat.keys("Del")
        seat.run(100)
    route = plan.routes_from[track.signal_a][0].id
    seat.click(track.signal_a, "B-C:L1", "B-C:L1")
    assert "Warning" in seat.said
    assert set(seat.panel.marks.trains) == {"1", "2"}
    seat.keys("Return")
    settle()
    assert not seat.is_set(route)
    seat.click(track.signal_a, "B-C:L1", "B-C:L1")
    seat.keys("Ctrl+Y")
    seat.run()
    assert seat.is_set(route)
