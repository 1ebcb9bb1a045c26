from itertools import pairwise

from ctc.base.refusal import Reason
from ctc.model.messages import IndicationKind, State
from tests.kit.field import Cabin, double_line
from tests.kit.railways import layout, train_class
from tests.kit.shunts import LONGEST_S

BLOCKS = "A:B1-1T", "A:B1-2T", "B:A1-1T"
OPPOSING = "B:11L-A1"


def run_over(cabin, *circuits):
    """A train that is wholly in the first circuit runs on until it is wholly in the last."""
    for behind, ahead in pairwise(circuits):
        cabin.occupy(ahead)
        cabin.clear(behind)


def at_the_platform():
    cabin = Cabin()
    cabin.admit("A:T1")
    cabin.occupy("A:1T")
    return cabin


def on_the_line(blocks=2):
    cabin = at_the_platform()
    cabin.set("A:11R-B1")
    cabin.wait(20)
    run_over(cabin, "A:1T", "A:11T", *BLOCKS[:blocks])
    assert cabin.route("A:11R-B1") is State.FREE
    return cabin


def vouch(cabin, circuit):
    return cabin.control(IndicationKind.TRACK, circuit, State.CLEAR)


def test_a_block_that_loses_its_train_for_a_moment_lets_in_no_opposing_route():
    cabin = Cabin()
    cabin.occupy("A:B1-2T")
    for _ in range(3):
        cabin.read_clear("A:B1-2T")
        cabin.wait(LONGEST_S)
        assert cabin.set(OPPOSING) is Reason.OPPOSING_DIRECTION and not cabin.proceed("A:B1-2R")
        cabin.occupy("A:B1-2T")


def test_points_stay_locked_under_a_trains_tail_while_their_circuit_flickers():
    cabin = on_the_line(3)
    cabin.set("B:1R-T1")
    run_over(cabin, "B:A1-1T", "B:11T")
    cabin.occupy("B:1T")
    cabin.read_clear("B:11T")
    cabin.wait(LONGEST_S)
    assert cabin.control(IndicationKind.POINTS, "B:P11", State.REVERSE) is Reason.POINTS_LOCKED
    cabin.wait(0.02)
    assert cabin.control(IndicationKind.POINTS, "B:P11", State.REVERSE) is None


def test_a_train_that_vanishes_on_the_line_holds_its_block_until_it_is_seen_again():
    cabin = on_the_line()
    cabin.clear("A:B1-2T")
    cabin.wait(3600)
    assert cabin.set(OPPOSING) is Reason.OPPOSING_DIRECTION and not cabin.proceed("A:B1-2R")
    assert cabin.occupied("A:B1-2T") and cabin.shows(IndicationKind.FAULT, "A") is State.ON
    cabin.occupy("A:B1-2T")
    assert cabin.shows(IndicationKind.FAULT, "A") is State.OFF
    run_over(cabin, *BLOCKS[1:])
    assert cabin.proceed("A:B1-2R")


def test_a_train_that_vanishes_at_a_platform_keeps_its_track_while_another_runs_past():
    cabin = on_the_line(3)
    cabin.admit("B:T1")
    cabin.occupy("B:1T")
    cabin.set("B:1R-T2")
    cabin.occupy("B:11T")
    cabin.clear("B:1T")
    assert cabin.set("B:1L-T1") is Reason.OCCUPIED


def test_a_train_in_front_is_not_taken_for_the_one_that_has_vanished_behind_it():
    cabin = on_the_line()
    cabin.admit("A:T1")
    cabin.occupy("A:1T")
    cabin.set("A:11R-B1")
    cabin.wait(20)
    assert cabin.proceed("A:11R")
    run_over(cabin, "A:1T", "A:11T", "A:B1-1T")
    cabin.clear("A:B1-1T")
    assert cabin.occupied("A:B1-1T")


def test_a_circuit_that_cleared_before_the_next_was_occupied_is_held_until_the_train_has_left_that_one():
    for sooner_s in (2, 60):
        cabin = on_the_line(1)
        cabin.read_clear("A:B1-1T")
        cabin.wait(sooner_s)
        cabin.occupy("A:B1-2T")
        cabin.wait(600)
        assert cabin.occupied("A:B1-1T")
        run_over(cabin, *BLOCKS[1:])
        assert not cabin.occupied("A:B1-1T") and not cabin.occupied("A:B1-2T")


def test_two_circuits_that_are_heard_from_a_moment_out_of_order_are_still_in_sequence():
    cabin = on_the_line(1)
    cabin.read_clear("A:B1-1T")
    cabin.wait(0.5)
    cabin.occupy("A:B1-2T")
    cabin.wait(5)
    assert not cabin.occupied("A:B1-1T")


def test_a_train_is_protected_all_the_way_over_a_dead_block():
    cabin = on_the_line(1)
    cabin.clear("A:B1-1T")
    assert cabin.set("A:11R-B1") is Reason.OCCUPIED
    cabin.occupy("B:A1-1T")
    assert all(map(cabin.occupied, BLOCKS))
    cabin.set("B:1R-T1")
    run_over(cabin, "B:A1-1T", "B:11T")
    assert not any(map(cabin.occupied, BLOCKS))


def test_a_route_is_released_behind_a_short_train_whose_first_circuit_cleared_before_the_one_in_rear():
    cabin = on_the_line(3)
    cabin.set("B:1R-T1")
    cabin.occupy("B:11T")
    cabin.read_clear("B:11T")
    cabin.wait(0.5)
    cabin.occupy("B:1T")
    cabin.clear("B:A1-1T")
    cabin.wait(5)
    assert cabin.route("B:1R-T1") is State.FREE


def test_a_circuit_that_had_only_failed_clears_by_itself_ahead_of_a_train_behind_it_or_far_from_any():
    cabin = on_the_line(1)
    for failed in ("A:B1-2T", "B:2T"):
        cabin.occupy(failed)
        cabin.clear(failed)
        assert not cabin.occupied(failed)
    cabin.occupy("A:B1-2T")
    run_over(cabin, *BLOCKS[1:])
    cabin.clear("A:B1-1T")
    assert [cabin.occupied(block) for block in BLOCKS] == [False, False, True]


def test_a_train_that_runs_on_to_a_failed_block_is_followed_there():
    cabin = on_the_line(1)
    cabin.occupy("B:A1-1T")
    run_over(cabin, *BLOCKS[:2])
    cabin.clear("A:B1-2T")
    assert not cabin.occupied("A:B1-2T")
    cabin.clear("B:A1-1T")
    assert cabin.occupied("B:A1-1T")


def test_a_train_leaves_its_platform_by_either_end():
    cabin = Cabin(double_line())
    cabin.admit("B:T1", forward=True)
    cabin.occupy("B:1T")
    route = cabin.layout.routes_from["B:11L"][0]
    cabin.set(route.id)
    run_over(cabin, "B:1T", route.circuits[0])
    assert not cabin.occupied("B:1T")


def test_the_depots_word_frees_the_track_of_a_train_that_it_takes_off_whenever_that_word_comes():
    for late in (False, True):
        cabin = at_the_platform()
        if late:
            cabin.clear("A:1T")
        cabin.interlocking.take_off(["A:1T"], cabin.now_s)
        cabin.clear("A:1T")
        assert not cabin.occupied("A:1T") and cabin.shows(IndicationKind.FAULT, "A") is State.OFF


def test_a_persons_word_clears_only_a_circuit_that_is_held():
    cabin = on_the_line()
    assert vouch(cabin, "A:B1-2T") is Reason.OCCUPIED
    cabin.read_clear("A:B1-2T")
    assert vouch(cabin, "A:B1-2T") is Reason.OCCUPIED and cabin.occupied("A:B1-2T")
    cabin.wait(5)
    assert vouch(cabin, "A:B1-2T") is None and cabin.set(OPPOSING) is None


def test_a_train_may_have_left_a_circuit_while_it_was_silent_but_a_hold_outlasts_a_silence():
    for held in (False, True):
        cabin = on_the_line()
        if held:
            cabin.clear("A:B1-2T")
        cabin.sense(IndicationKind.TRACK, "A:B1-2T", State.UNKNOWN)
        cabin.read_clear("A:B1-2T")
        assert cabin.set(OPPOSING) is Reason.OPPOSING_DIRECTION
        cabin.wait(5)
        assert cabin.occupied("A:B1-2T") is held


def test_a_starting_signal_goes_to_stop_when_anything_appears_on_its_line():
    cabin = Cabin()
    cabin.set(OPPOSING)
    assert cabin.proceed("B:11L")
    cabin.occupy("A:B1-1T")
    assert not cabin.proceed("B:11L")
    cabin.clear("A:B1-1T")
    assert cabin.proceed("B:11L")


def test_approach_locking_reaches_a_train_that_has_just_run_unseen_into_braking_distance():
    """At 40 m/s this train needs 1,600 m to stop, and runs 200 m in the clear delay."""
    cabin = Cabin(layout("A:2 -5.6- B:2", classes=[train_class(max_kmh=144, brake_ms2=0.5)]))
    *_, outer, last = cabin.layout.lines["A-B:L1"].blocks
    cabin.set("B:1R-T1")
    cabin.occupy(outer.circuit)
    cabin.cancel("B:1R-T1")
    assert 1600 < last.length_m < 1800 and cabin.route("B:1R-T1") is State.RELEASING


def test_no_train_has_gone_on_past_a_signal_that_never_cleared():
    cabin = on_the_line(3)
    cabin.sense(IndicationKind.FAULT, "B:1R", State.ON)
    cabin.set("B:1R-T1")
    run_over(cabin, "B:A1-1T", "B:11T")
    assert cabin.occupied("B:A1-1T")


def test_a_train_from_another_interlockings_throat_is_followed_from_its_first_block():
    cabin = Cabin(elsewhere=["A"])
    cabin.occupy("A:11T")
    run_over(cabin, "A:11T", "A:B1-1T")
    cabin.clear("A:B1-1T")
    assert cabin.occupied("A:B1-1T") and not cabin.occupied("A:11T")


def test_a_train_that_vanished_at_a_platform_has_not_been_lifted_off_if_it_is_seen_leaving():
    cabin = Cabin(lifted_off_unannounced=True)
    cabin.admit("B:T1")
    cabin.occupy("B:1T")
    cabin.set("B:11R-B1")
    cabin.clear("B:1T")
    cabin.occupy("B:21T")
    cabin.wait(60)
    assert cabin.occupied("B:1T")
