"""A dispatcher's work on a railway that has one drawing."""

from ars.desk.views import CallView, TrainDetail
from tests.kit.command import meetpass
from tests.kit.console import rows_of, the_train
from tests.kit.drawn import moorland
from tests.kit.lamps import train_in
from tests.kit.railways import train
from ui.charts.train_graph.traces import Kind as Trace
from ui.console.graph_dock import traces_of
from ui.console.panel.targets import Detail, Kind, Target

MOORLAND = moorland()


def through(number):
    stops = "WST 8:00", "ASH 8:03 8:04", "EST 8:09"
    return train(MOORLAND.railway, number, *stops, train_class=MOORLAND.railway.classes["*"])


def route_onto(signal, track):
    return next(route.id for route in MOORLAND.routes_from[signal] if route.onto == track)


def test_a_route_is_set_with_the_mouse_and_another_with_the_keyboard(sit):
    seat = sit(plan=MOORLAND, trains=())
    seat.click("SUM:1", "SUM:T2", "SUM:T2")
    seat.run()
    assert seat.is_set(route_onto("SUM:1", "SUM:T2"))
    seat.click("ASH:2")
    seat.keys("Esc", "Return", "Space", "Space", "Return", "Return")
    seat.run()
    assert seat.is_set(route_onto("ASH:2", "ASH:T3"))


def test_a_signal_is_found_by_its_name_and_the_detail_opens_at_the_nearest_place(sit):
    seat = sit(plan=MOORLAND, trains=(through("2D41"),))
    seat.find("d4")
    assert seat.panel.cursor_target == Target(Kind.SIGNAL, "D4")
    seat.click(Target(Kind.PLACE, "TAR"))
    seat.keys("F3")
    assert seat.panel.scope == Detail("TAR") and "TAR" in seat.panel.places_in_view()


def test_a_train_goes_from_the_approach_window_to_the_far_boundary_and_its_whole_run_is_on_the_graph(sit):
    seat = sit("7:59:30", MOORLAND, (through(101),))
    seat.click(the_train(101))
    assert seat.panel.panel.symbol_of(the_train(101)).elements[0] in MOORLAND.boundaries
    assert "About to enter at West" in rows_of(seat.table("trains"))[0]
    seat.run(until="8:15")
    (actual,) = (each for each in traces_of(seat.door.detail("101").result()) if each.kind is Trace.ACTUAL)
    truth = seat.finish()
    assert [visit.place for visit in actual.visits] == ["WST", "ASH", "MOO", "EST"]
    assert all(abs(visit.departure_s - truth["101", visit.place].departure_s) < 20 for visit in actual.visits)


def test_the_graph_keeps_a_set_on_its_track_until_it_forms_the_next_train():
    calls = [
        CallView(place, True, 1, (at_s, at_s), (at_s, at_s), (None, None)) for place, at_s in (("A", 0), ("B", 90))
    ]
    detail = TrainDetail(train_in("window"), tuple(calls), (), "102")
    (forecast,) = (each for each in traces_of(detail, stays_until_s=500) if each.kind is Trace.FORECAST)
    assert forecast.visits[-1][:3] == ("B", 90, 500)


def test_the_console_opens_on_a_railway_with_no_timetable(tmp_path):
    done = meetpass("console", "--railway", "data/examples/moorland.toml", "--screenshot", tmp_path / "desk.png")
    assert done.returncode == 0 and (tmp_path / "desk.png").stat().st_size > 10_000
