from ctc.model.messages import IndicationKind, State
from tests.kit.field import Cabin, double_line, harbour
from tests.kit.railways import layout, train_class

HOME = "B:1R-T1"


def approached():
    cabin = Cabin()
    cabin.set(HOME)
    cabin.occupy("B:A1-1T")
    return cabin


def entered_across_the_throat():
    """A train is wholly in the first circuit of a route that has two."""
    cabin = Cabin(double_line())
    route = next(route for route in cabin.layout.routes_from["B:1R"] if len(route.circuits) == 2)
    rear = cabin.layout.signals["B:1R"].rear
    cabin.set(route.id)
    cabin.occupy(rear, route.circuits[0])
    cabin.clear(rear)
    return cabin, route.id, *route.circuits, cabin.layout.tracks[route.onto].circuit


def test_a_route_is_released_circuit_by_circuit_behind_its_train():
    cabin, route, first, second, track = entered_across_the_throat()
    assert cabin.route(route) is State.USED
    cabin.occupy(second)
    assert cabin.locked(first)
    cabin.clear(first)
    assert [cabin.locked(circuit) for circuit in (first, second, track)] == [False, True, True]
    cabin.occupy(track)
    cabin.clear(second)
    assert cabin.route(route) is State.FREE and not cabin.locked(track) and not cabin.proceed("B:1R")


def test_a_circuit_that_loses_its_train_for_a_moment_stays_locked():
    cabin, route, first, *_ = entered_across_the_throat()
    cabin.clear(first)
    assert cabin.locked(first) and cabin.route(route) is State.USED and not cabin.proceed("B:1R")


def test_a_circuit_that_bobs_ahead_of_a_train_is_not_released():
    cabin, _, first, second, track = entered_across_the_throat()
    cabin.occupy(second, track)
    cabin.clear(second)
    assert cabin.locked(first) and cabin.locked(second)


def test_false_occupancies_that_imitate_a_train_release_nothing_in_front_of_a_real_one():
    cabin = approached()
    cabin.occupy("B:11T", "B:1T")
    cabin.clear("B:11T")
    assert cabin.route(HOME) is State.LOCKED and cabin.locked("B:11T")


def test_a_circuit_that_bobs_in_rear_does_not_use_the_route():
    cabin = approached()
    cabin.clear("B:A1-1T")
    assert cabin.route(HOME) is State.LOCKED and cabin.proceed("B:1R")


def test_no_train_can_have_used_a_route_whose_signal_never_cleared():
    cabin = Cabin()
    cabin.sense(IndicationKind.FAULT, "B:1R", State.ON)
    cabin.set(HOME)
    cabin.occupy("B:A1-1T", "B:11T")
    cabin.clear("B:A1-1T")
    assert cabin.route(HOME) is State.LOCKED


def test_circuits_that_come_back_in_order_after_a_silence_are_not_taken_for_a_train():
    cabin = Cabin()
    cabin.set(HOME)
    circuits = "B:A1-1T", "B:11T", "B:1T"
    for circuit in circuits:
        cabin.sense(IndicationKind.TRACK, circuit, State.UNKNOWN)
    cabin.clear(*circuits)
    assert cabin.route(HOME) is State.LOCKED and cabin.proceed("B:1R")


def test_a_route_to_a_second_home_signal_is_held_until_the_train_goes_on():
    cabin = Cabin(harbour())
    outer = cabin.layout.routes["KIN:1L-3L"]
    inner = cabin.layout.routes_from["KIN:3L"][0]
    rear = cabin.layout.signals["KIN:1L"].rear
    cabin.set(outer.id)
    cabin.occupy(rear, *outer.circuits)
    cabin.clear(rear, *outer.circuits[:-1])
    cabin.set(inner.id)
    assert cabin.route(outer.id) is State.USED
    cabin.occupy(inner.circuits[0])
    cabin.clear(outer.circuits[-1])
    assert (cabin.route(outer.id), cabin.route(inner.id)) == (State.FREE, State.USED)


def test_a_route_that_no_train_is_near_is_cancelled_at_once():
    cabin = Cabin()
    cabin.set(HOME)
    cabin.occupy("A:B1-2T")
    cabin.cancel(HOME)
    assert cabin.route(HOME) is State.FREE and not cabin.proceed("B:1R") and not cabin.locked("B:11T")


def test_a_route_whose_signal_never_cleared_is_cancelled_at_once():
    cabin = Cabin()
    cabin.prompt = False
    cabin.occupy("B:A1-1T")
    cabin.set("B:1R-T2")
    cabin.cancel("B:1R-T2")
    assert cabin.route("B:1R-T2") is State.FREE


def test_a_route_cancelled_in_front_of_a_train_is_held_for_a_minute():
    cabin = approached()
    cabin.cancel(HOME)
    assert not cabin.proceed("B:1R")
    cabin.wait(59)
    cabin.cancel(HOME)
    assert cabin.route(HOME) is State.RELEASING and cabin.locked("B:11T")
    cabin.wait(1)
    assert cabin.route(HOME) is State.FREE


def test_approach_locking_reaches_back_through_the_station_for_a_braking_distance():
    cabin = Cabin()
    cabin.set("B:11R-B1")
    cabin.occupy("B:A1-1T")
    cabin.cancel("B:11R-B1")
    assert cabin.route("B:11R-B1") is State.RELEASING


def test_approach_locking_lasts_as_long_as_the_worst_class_takes_to_stop():
    cabin = Cabin(layout("A:2 -5- B:2", classes=[train_class(max_kmh=108, brake_ms2=0.25)]))
    cabin.set(HOME)
    cabin.occupy("A:B1-2T")
    cabin.cancel(HOME)
    cabin.wait(120)
    assert cabin.route(HOME) is State.RELEASING
    cabin.wait(5)
    assert cabin.route(HOME) is State.FREE


def test_the_timer_releases_nothing_under_or_ahead_of_a_train_that_ran_in():
    cabin = approached()
    cabin.cancel(HOME)
    cabin.occupy("B:11T")
    cabin.wait(600)
    assert cabin.locked("B:11T") and cabin.locked("B:1T")
    cabin.occupy("B:1T")
    cabin.clear("B:A1-1T", "B:11T")
    assert cabin.route(HOME) is State.FREE


def test_cancelling_a_route_with_a_train_in_it_releases_nothing():
    cabin, route, _, second, _ = entered_across_the_throat()
    cabin.cancel(route)
    cabin.wait(600)
    assert cabin.route(route) is State.USED and cabin.locked(second)


def test_a_route_whose_train_has_vanished_is_released_only_when_someone_has_seen_that_it_is_empty():
    cabin, route, first, *_ = entered_across_the_throat()
    cabin.clear(first)
    cabin.cancel(route)
    assert cabin.route(route) is State.USED
    cabin.control(IndicationKind.TRACK, first, State.CLEAR)
    assert cabin.route(route) is State.FREE


def test_a_used_route_that_is_stuck_can_be_cancelled():
    cabin, route, first, *_ = entered_across_the_throat()
    cabin.sense(IndicationKind.TRACK, first, State.UNKNOWN)
    cabin.clear(first)
    assert cabin.route(route) is State.USED
    cabin.cancel(route)
    assert cabin.route(route) is State.FREE


def test_a_failed_circuit_that_no_train_can_be_in_does_not_stop_a_cancellation():
    cabin = Cabin()
    cabin.set(HOME)
    cabin.occupy("B:11T")
    cabin.cancel(HOME)
    assert cabin.route(HOME) is State.FREE
