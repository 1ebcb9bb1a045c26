"""The map of the whole network."""

from itertools import combinations
from math import dist

import pytest
from PySide6.QtCore import QSizeF
from PySide6.QtTest import QTest

from ctc.layout.load import load_layout
from ctc.model.railway import Area
from ctc.model.scenario import Trouble
from tests.kit.console import LEFT, TRAINS, settle, the_train
from tests.kit.railways import layout, railway
from ui.cli.shipped import DATA
from ui.console.app import application
from ui.console.map.geography import spots
from ui.console.map.marks import Whereabouts, incidents, whereabouts
from ui.console.map.picture import MapPicture
from ui.console.panel.targets import Kind, Target, Wall

WEST, EAST = Area("West", "西", "Desk 1", ("A", "B")), Area("East", "東", "Desk 2", ("C", "D"))
LINE = layout("A:2 -5- B:3 -5- C:2 -5- D:2", areas=[WEST, EAST])
TAIWAN = DATA / "railways" / "taiwan"


def click(seat, thing):
    network = seat.window.docks["map"].content
    network.repaint()
    QTest.mouseClick(network, LEFT, pos=network.position_of(thing))
    settle()


@pytest.mark.parametrize(
    "chains",
    [
        ("A:2 -5- B:2",),
        ("A:2 -5- B:2 -5- C:2 -5- A",),
        ("A:2 -5- B:2 -5- h -5- C:2 -5- D:2", "B -5- i -5- C"),
        ("A:2 -5- B:2 -5- C:2", "B -5- X:2", "B -5- Y:2"),
        ("A:2 -5- B:2", "C:2 -5- D:2"),
    ],
)
def test_every_place_has_a_spot_of_its_own_on_a_line_a_ring_a_loop_a_star_or_two_islands(chains):
    plan = railway(*chains)
    found = spots(plan)
    assert set(found) == set(plan.places)
    assert min(dist(one, other) for one, other in combinations(found.values(), 2)) > 0.1


def test_taiwan_is_an_open_ring_whose_areas_can_all_be_told_apart_on_a_small_map(qapp):
    application()
    plan = load_layout(TAIWAN)
    found = spots(plan.railway)
    assert max(y for _, y in found.values()) > 0.5
    assert max(dist(found[each.start], found[each.finish]) for each in plan.railway.sections) < 0.1
    boxes = MapPicture(plan, found, QSizeF(360, 190)).area_boxes
    assert list(boxes) == list(plan.railway.areas)
    assert not any(one.intersects(other) for one, other in combinations(boxes.values(), 2))


def test_a_train_points_the_way_that_it_runs():
    assert whereabouts(LINE, "B:T1/W1", True) == Whereabouts("B", "C", 0)
    assert whereabouts(LINE, "B:T1/W1", False) == Whereabouts("B", "A", 0)
    assert whereabouts(LINE, "D:T1/W1", True) == Whereabouts("C", "D", 1)
    out, back = (whereabouts(LINE, "B-C:L1/W1", forward) for forward in (True, False))
    assert (out.ahead, back.ahead, out.share + back.share) == ("C", "B", pytest.approx(1))
    assert 0 < out.share < 0.5


def test_the_map_leads_to_each_area_by_mouse_and_by_keys(sit):
    seat = sit("8:03", LINE, TRAINS)
    click(seat, EAST)
    assert seat.panel.scope == Wall(("East",))
    click(seat, the_train(101))
    assert (seat.panel.scope, seat.window.desk.selection.target) == (Wall(("West",)), the_train(101))
    seat.keys("F9", "Right", "Right", "Return")
    assert seat.panel.scope == Wall(("East",))
    assert seat.panel.places_in_view() == {"C", "D"}


def test_an_incident_and_the_train_that_it_delays_are_shown_until_it_is_over(sit):
    seat = sit("7:50", LINE, TRAINS)
    network = seat.window.docks["map"].content
    network.soon.stop()
    seat.cause(Trouble.POINTS, "B:P11")
    assert network.soon.isActive()
    seat.run(until="8:12")
    seat.keys("Shift+F8")
    assert list(incidents(seat.state)) == ["B"]
    assert "Points 11 at B have failed" in network.tip(WEST)
    assert "of which late: 0" not in network.tip(WEST)
    assert "min late" in network.tip(the_train(101))
    click(seat, Target(Kind.PLACE, "B"))
    assert seat.panel.cursor_target == Target(Kind.PLACE, "B")
    seat.mend()
    assert not incidents(seat.state)
    seat.cause(Trouble.BLOCK, "D:T2")
    assert "Blocked" in network.tip(Target(Kind.PLACE, "D"))
    seat.state.stale = True
    assert "State unknown" in network.tip(EAST)
