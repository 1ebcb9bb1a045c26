"""A dispatcher's work on a railway that has one drawing."""

from ctc.layout.load import load_layout
from tests.kit.shared import ROOT
from ui.console.panel.targets import Detail, Kind, Target

MOORLAND = load_layout(ROOT / "data" / "examples" / "moorland.toml")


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
    seat = sit(plan=MOORLAND, trains=())
    seat.find("d4")
    assert seat.panel.cursor_target == Target(Kind.SIGNAL, "D4")
    seat.click(Target(Kind.PLACE, "TAR"))
    seat.keys("F3")
    assert seat.panel.scope == Detail("TAR") and "TAR" in seat.panel.places_in_view()
