"""What only a track graph has: overlaps, tracks that are run over, routes with no circuits, and turning back."""

from ctc.base.refusal import Reason
from ctc.model.messages import IndicationKind, State
from tests.kit.drawn import converging
from tests.kit.field import Cabin
from tests.kit.railways import layout

LAYOUT = converging()
(OVERLAP,) = LAYOUT.routes["A:Home-T1"].overlap
SPUR = layout("A:2 -6- h")
(LINE,) = SPUR.lines
BLOCKS = SPUR.circuits_of(LINE)


def test_no_route_is_set_while_its_overlap_is_occupied():
    cabin = Cabin(LAYOUT)
    cabin.occupy(OVERLAP)
    assert cabin.set("A:Home-T1") is Reason.OCCUPIED


def test_a_signal_goes_back_when_its_overlap_is_fouled():
    cabin = Cabin(LAYOUT)
    assert cabin.set("A:Home-T1") is None and cabin.proceed("Home")
    cabin.occupy(OVERLAP)
    assert not cabin.proceed("Home")


def test_an_overlap_is_not_set_over_another_route():
    cabin = Cabin(LAYOUT)
    cabin.set("A:Start2-Out")
    assert cabin.set("A:Home-T1") is Reason.CONFLICTING_ROUTE and cabin.set("A:Home-T2") is None


def test_only_the_route_that_carries_on_may_be_set_over_an_overlap():
    cabin = Cabin(LAYOUT)
    cabin.set("A:Home-T1")
    assert cabin.set("A:Start2-Out") is Reason.CONFLICTING_ROUTE and cabin.set("A:Start1-Out") is None


def test_an_overlap_goes_with_its_route():
    cabin = Cabin(LAYOUT)
    cabin.set("A:Home-T1")
    cabin.cancel("A:Home-T1")
    assert cabin.set("A:Start2-Out") is None


def test_no_route_runs_over_a_track_that_is_blocked_or_awaits_a_train():
    cabin = Cabin(LAYOUT)
    cabin.control(IndicationKind.BLOCK, "B:T3", State.ON)
    assert cabin.set("A:Start1-Out") is Reason.BLOCKED
    cabin.control(IndicationKind.BLOCK, "B:T3", State.OFF)
    assert cabin.admit("B:T3", False) is None and cabin.set("A:Start1-Out") is Reason.OCCUPIED


def test_no_train_is_admitted_to_a_track_that_a_route_runs_over():
    cabin = Cabin(LAYOUT)
    cabin.set("A:Start1-Out")
    assert cabin.admit("B:T3", False) is Reason.CONFLICTING_ROUTE


def test_a_route_with_no_circuits_is_released_when_the_train_has_passed_its_signal():
    cabin, rear, beyond = Cabin(LAYOUT), LAYOUT.signals["Out"].rear, LAYOUT.circuits_of("A-E:L1")[0]
    cabin.set("A:Out-Auto")
    cabin.occupy(rear, beyond)
    assert not cabin.proceed("Out") and cabin.route("A:Out-Auto") is State.LOCKED
    cabin.clear(rear)
    assert cabin.route("A:Out-Auto") is State.FREE


def at_the_end_of_the_spur():
    cabin = Cabin(SPUR)
    cabin.admit(LINE)
    cabin.occupy(BLOCKS[-1])
    return cabin


def test_a_train_is_admitted_behind_one_that_is_going_away_but_not_behind_an_unknown_occupation():
    cabin = at_the_end_of_the_spur()
    assert cabin.interlocking.admit(LINE, False, 0, 1) and not cabin.interlocking.admit(LINE, True, 0, 1)
    cabin = Cabin(SPUR)
    cabin.occupy(BLOCKS[-1])
    assert cabin.interlocking.admit(LINE, True, 0, 1).reason is Reason.OCCUPIED


def test_a_driver_turns_a_line_only_at_its_dead_end():
    cabin = at_the_end_of_the_spur()
    assert cabin.interlocking.turn_back(LINE, 0) is None
    assert cabin.shows(IndicationKind.DIRECTION, LINE) is State.BACKWARD
    assert cabin.interlocking.turn_back(LINE, 0)


def test_a_line_is_not_turned_against_a_second_train():
    cabin = at_the_end_of_the_spur()
    cabin.occupy(BLOCKS[0])
    assert cabin.interlocking.turn_back(LINE, 0)


def test_a_line_is_not_turned_against_a_route():
    cabin = at_the_end_of_the_spur()
    assert cabin.set(next(key for key, route in SPUR.routes.items() if route.onto == LINE)) is None
    assert cabin.interlocking.turn_back(LINE, 0)
