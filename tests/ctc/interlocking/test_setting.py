from dataclasses import replace

from ctc.base.refusal import Reason
from ctc.interlocking.crossings import CLOSING_S
from ctc.interlocking.interlocking import ADMISSION_S
from ctc.layout.elements import Lie
from ctc.model.messages import Control, IndicationKind, State
from tests.kit.field import Cabin, double_line, single_line


def test_a_route_locks_its_circuits_and_clears_only_once_its_points_are_detected():
    cabin = Cabin()
    cabin.prompt = False
    assert cabin.set("B:1R-T2") is None
    assert (cabin.route("B:1R-T2"), cabin.drives) == (State.SETTING, ["B:P11"])
    assert cabin.locked("B:11T") and cabin.locked("B:2T") and not cabin.proceed("B:1R")
    cabin.sense(IndicationKind.POINTS, "B:P11", State.REVERSE)
    assert cabin.route("B:1R-T2") is State.LOCKED and cabin.proceed("B:1R")


def test_points_that_were_just_ordered_away_do_not_prove_a_route_on_their_old_detection():
    cabin = Cabin()
    cabin.prompt = False
    cabin.control(IndicationKind.POINTS, "B:P11", State.REVERSE)
    cabin.set("B:1R-T1")
    assert cabin.drives == ["B:P11", "B:P11"] and not cabin.proceed("B:1R")


def test_a_refusal_names_what_is_in_the_way():
    cabin = Cabin()
    cabin.set("B:1R-T1")
    refusal = cabin.interlocking.control(Control(IndicationKind.ROUTE, "B:1R-T2", State.LOCKED), 0.0)
    assert str(refusal.text) == "track circuit 11T at B is locked by route 1R-T1 at B"
    assert refusal.elements == ("B:11T", "B:1R-T1")


def test_a_route_that_is_set_is_not_set_twice():
    cabin = Cabin()
    cabin.set("B:1R-T1")
    assert cabin.set("B:1R-T1") is Reason.ALREADY


def test_no_route_is_set_over_an_occupied_circuit():
    cabin = Cabin()
    cabin.occupy("B:11T")
    assert cabin.set("B:1R-T1") is Reason.OCCUPIED


def test_opposing_routes_conflict_even_where_their_points_agree():
    cabin = Cabin()
    cabin.set("B:1R-T1")
    assert cabin.set("B:11L-A1") is Reason.CONFLICTING_ROUTE


def test_no_route_is_set_over_failed_points_however_they_last_lay():
    cabin = Cabin()
    cabin.sense(IndicationKind.POINTS, "B:P11", State.FAILED)
    assert cabin.set("B:1R-T1") is cabin.set("B:1R-T2") is Reason.EQUIPMENT_FAILED


def test_no_route_is_set_into_an_occupied_track():
    cabin = Cabin()
    cabin.occupy("B:1T")
    assert cabin.set("B:1R-T1") is Reason.OCCUPIED
    assert cabin.set("B:1R-T2") is None


def test_two_trains_are_not_signalled_into_one_track_from_its_two_ends():
    cabin = Cabin()
    cabin.set("B:1R-T1")
    assert cabin.set("B:1L-T1") is Reason.CONFLICTING_ROUTE
    assert cabin.set("B:1L-T2") is None


def test_no_route_is_set_into_an_occupied_first_block_but_one_may_follow_a_train_beyond_it():
    cabin = Cabin()
    cabin.occupy("A:B1-1T", "A:B1-2T")
    assert cabin.set("A:11R-B1") is Reason.OCCUPIED
    cabin.clear("A:B1-1T")
    assert cabin.set("A:11R-B1") is None


def test_a_line_does_not_turn_while_any_block_of_it_is_occupied():
    cabin = Cabin()
    cabin.occupy("A:B1-1T")
    assert cabin.set("B:11L-A1") is Reason.OPPOSING_DIRECTION
    cabin.clear("A:B1-1T")
    assert cabin.set("B:11L-A1") is None
    assert cabin.shows(IndicationKind.DIRECTION, "A-B:L1") is State.BACKWARD


def test_a_line_does_not_turn_until_the_route_onto_it_from_the_other_end_is_free():
    cabin = Cabin()
    cabin.occupy("A:1T")
    cabin.set("A:11R-B1")
    cabin.wait(CLOSING_S)
    cabin.cancel("A:11R-B1")
    assert cabin.set("B:11L-A1") is Reason.OPPOSING_DIRECTION
    cabin.wait(60)
    assert cabin.set("B:11L-A1") is None


def test_double_lines_start_in_their_normal_directions_and_can_be_worked_the_wrong_way():
    cabin = Cabin(double_line())
    assert [cabin.shows(IndicationKind.DIRECTION, f"A-B:L{n}") for n in (1, 2)] == [State.FORWARD, State.BACKWARD]
    assert cabin.set("A:12R-B2") is None
    assert cabin.shows(IndicationKind.DIRECTION, "A-B:L2") is State.FORWARD


def test_no_route_is_set_into_a_blocked_track_or_line():
    cabin = Cabin()
    for segment, route in (("B:T1", "B:1R-T1"), ("A-B:L1", "B:12L-A1")):
        cabin.control(IndicationKind.BLOCK, segment, State.ON)
        assert cabin.set(route) is Reason.BLOCKED


def test_a_block_is_pending_until_routes_and_trains_have_left():
    cabin = Cabin()
    cabin.set("A:11R-B1")
    cabin.control(IndicationKind.BLOCK, "A-B:L1", State.ON)
    assert cabin.shows(IndicationKind.BLOCK, "A-B:L1") is State.PENDING
    cabin.occupy("A:B1-2T")
    cabin.cancel("A:11R-B1")
    assert cabin.shows(IndicationKind.BLOCK, "A-B:L1") is State.PENDING
    cabin.clear("A:B1-2T")
    assert cabin.shows(IndicationKind.BLOCK, "A-B:L1") is State.ON


def test_shunting_and_maintenance_each_exclude_routes_and_are_excluded_by_them():
    for lamp, reason in ((IndicationKind.SHUNT, Reason.SHUNTING), (IndicationKind.MAINTENANCE, Reason.MAINTENANCE)):
        cabin = Cabin()
        cabin.control(lamp, "B", State.ON)
        assert cabin.set("B:1R-T1") is reason
        cabin.control(lamp, "B", State.OFF)
        assert cabin.set("B:1R-T1") is None
        assert cabin.control(lamp, "B", State.ON) is Reason.CONFLICTING_ROUTE
        assert cabin.control(lamp, "A", State.ON) is None


def test_single_points_are_thrown_only_when_unlocked_and_clear():
    cabin = Cabin()
    cabin.set("B:1R-T1")
    assert cabin.control(IndicationKind.POINTS, "B:P11", State.REVERSE) is Reason.POINTS_LOCKED
    cabin.cancel("B:1R-T1")
    cabin.occupy("B:11T")
    assert cabin.control(IndicationKind.POINTS, "B:P11", State.REVERSE) is Reason.OCCUPIED
    cabin.clear("B:11T")
    assert cabin.control(IndicationKind.POINTS, "B:P11", State.REVERSE) is None
    assert cabin.shows(IndicationKind.POINTS, "B:P11") is State.REVERSE


def test_flank_points_are_held_as_long_as_the_route_that_they_guard():
    plain = single_line()
    home = plain.routes["B:1R-T1"]
    guarded = replace(home, points=(*home.points, ("B:P21", Lie.NORMAL)))
    cabin = Cabin(replace(plain, routes={**plain.routes, home.id: guarded}))
    cabin.set("B:1R-T1")
    assert cabin.set("B:1L-T2") is Reason.POINTS_LOCKED
    cabin.cancel("B:1R-T1")
    assert cabin.set("B:1L-T2") is None


def test_points_that_are_first_heard_of_lying_reverse_need_no_throw():
    cabin = Cabin()
    cabin.sense(IndicationKind.POINTS, "B:P11", State.UNKNOWN)
    assert cabin.set("B:1R-T2") is Reason.EQUIPMENT_FAILED
    cabin.sense(IndicationKind.POINTS, "B:P11", State.REVERSE)
    assert cabin.set("B:1R-T2") is None and not cabin.drives


def test_routes_and_points_answer_to_the_centre_or_the_local_panel_but_never_both():
    cabin = Cabin()
    assert cabin.shows(IndicationKind.MODE, "B") is State.AUTOMATIC
    assert cabin.set("B:1R-T1", local=True) is Reason.WRONG_MODE
    cabin.control(IndicationKind.MODE, "B", State.LOCAL)
    assert cabin.set("B:1R-T1") is cabin.control(IndicationKind.POINTS, "B:P11", State.REVERSE) is Reason.WRONG_MODE
    assert cabin.set("B:1R-T1", local=True) is None and cabin.proceed("B:1R")


def test_a_station_cannot_permit_its_own_departures():
    cabin = Cabin()
    cabin.control(IndicationKind.MODE, "B", State.LOCAL)
    assert cabin.control(IndicationKind.DEPARTURE, "B:11R", State.ON, local=True) is Reason.NO_PERMISSION


def test_follow_and_the_maintenance_call_are_only_stored_and_shown():
    cabin = Cabin()
    for lamp, element in ((IndicationKind.FOLLOW, "B:1R"), (IndicationKind.CALL, "B")):
        cabin.control(lamp, element, State.ON)
        assert cabin.shows(lamp, element) is State.ON
    assert cabin.set("B:1R-T1") is None


def test_a_control_that_means_nothing_is_refused():
    cabin = Cabin()
    assert cabin.control(IndicationKind.SIGNAL, "B:1R", State.PROCEED) is Reason.INVALID
    assert cabin.control(IndicationKind.ROUTE, "B:1R-T1", State.USED) is Reason.INVALID
    assert cabin.set("nowhere") is cabin.control(IndicationKind.DEPARTURE, "B:1R", State.ON) is Reason.NOT_FOUND


def test_a_train_is_admitted_only_to_a_track_that_is_clear_unlocked_and_unblocked():
    cabin = Cabin()
    cabin.occupy("A:1T")
    cabin.set("B:1R-T1")
    cabin.control(IndicationKind.BLOCK, "C:T1", State.ON)
    reasons = [cabin.admit(f"{place}:T1") for place in "ABC"]
    assert reasons == [Reason.OCCUPIED, Reason.CONFLICTING_ROUTE, Reason.BLOCKED]


def test_a_track_is_kept_for_an_admitted_train_for_a_while():
    cabin = Cabin()
    assert cabin.admit("B:T1") is None
    assert cabin.admit("B:T1") is Reason.OCCUPIED
    assert cabin.set("B:1R-T1") is Reason.OCCUPIED
    cabin.wait(ADMISSION_S)
    assert cabin.set("B:1R-T1") is None


def test_admission_at_a_halt_needs_the_whole_line_and_takes_its_direction():
    cabin = Cabin()
    cabin.set("B:11R-B1")
    assert cabin.admit("B-C:L1", forward=False) is Reason.CONFLICTING_ROUTE
    cabin.cancel("B:11R-B1")
    assert cabin.admit("B-C:L1", forward=False) is None
    assert cabin.shows(IndicationKind.DIRECTION, "B-C:L1") is State.BACKWARD


def test_while_shunting_is_permitted_the_station_throws_its_points_and_the_centre_does_not():
    cabin = Cabin()
    cabin.control(IndicationKind.SHUNT, "B", State.ON)
    assert cabin.control(IndicationKind.POINTS, "B:P11", State.REVERSE) is Reason.SHUNTING
    assert cabin.control(IndicationKind.POINTS, "B:P11", State.REVERSE, local=True) is None and cabin.drives == [
        "B:P11"
    ]
    assert cabin.set("B:1R-T2", local=True) is Reason.WRONG_MODE
    cabin.occupy("B:11T")
    assert cabin.control(IndicationKind.POINTS, "B:P11", State.NORMAL, local=True) is Reason.OCCUPIED
    cabin.control(IndicationKind.SHUNT, "B", State.OFF)
    assert cabin.control(IndicationKind.POINTS, "B:P21", State.REVERSE, local=True) is Reason.WRONG_MODE


def test_the_centre_throws_no_points_where_people_are_maintaining_them():
    cabin = Cabin()
    cabin.control(IndicationKind.MAINTENANCE, "B", State.ON)
    assert cabin.control(IndicationKind.POINTS, "B:P11", State.REVERSE) is Reason.MAINTENANCE
    cabin.control(IndicationKind.MODE, "B", State.LOCAL)
    assert cabin.control(IndicationKind.POINTS, "B:P11", State.REVERSE, local=True) is None


def test_departure_permission_ends_when_the_station_leaves_local_mode():
    for mode in (State.AUTOMATIC, State.CENTRAL):
        cabin = Cabin()
        for place in "AB":
            cabin.control(IndicationKind.MODE, place, State.LOCAL)
            cabin.control(IndicationKind.DEPARTURE, f"{place}:11R", State.ON)
        cabin.control(IndicationKind.MODE, "B", mode)
        assert [cabin.shows(IndicationKind.DEPARTURE, signal) for signal in ("A:11R", "B:11R")] == [State.ON, State.OFF]


def test_undetected_points_can_be_thrown_while_they_are_free_and_clear():
    cabin = Cabin()
    cabin.prompt = False
    cabin.set("B:1R-T1")
    cabin.sense(IndicationKind.POINTS, "B:P11", State.FAILED)
    assert cabin.control(IndicationKind.POINTS, "B:P11", State.NORMAL) is Reason.POINTS_LOCKED
    cabin.cancel("B:1R-T1")
    cabin.occupy("B:11T")
    assert cabin.control(IndicationKind.POINTS, "B:P11", State.NORMAL) is Reason.OCCUPIED
    cabin.clear("B:11T")
    assert cabin.control(IndicationKind.POINTS, "B:P11", State.NORMAL) is None and cabin.drives == ["B:P11"]
    assert cabin.set("B:1R-T1") is Reason.EQUIPMENT_FAILED
    cabin.sense(IndicationKind.POINTS, "B:P11", State.NORMAL)
    assert cabin.set("B:1R-T1") is None and cabin.proceed("B:1R")
