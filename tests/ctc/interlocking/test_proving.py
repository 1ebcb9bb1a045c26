from ctc.interlocking.crossings import CLOSING_S
from ctc.interlocking.detection import CLEAR_DELAY_S
from ctc.model.messages import IndicationKind, State
from tests.kit.field import Cabin


def drops_and_reclears(cabin, signal, lamp, element, bad, good):
    seen = [cabin.proceed(signal)]
    for state in (bad, good):
        cabin.sense(lamp, element, state)
        cabin.wait(CLEAR_DELAY_S * (state is State.CLEAR))
        seen.append(cabin.proceed(signal))
    return seen == [True, False, True]


def with_route(route):
    cabin = Cabin()
    assert cabin.set(route) is None
    cabin.wait(CLOSING_S)
    return cabin


def test_a_false_occupancy_in_the_route_drops_the_signal_only_while_it_lasts():
    assert drops_and_reclears(with_route("B:1R-T1"), "B:1R", IndicationKind.TRACK, "B:11T", State.OCCUPIED, State.CLEAR)


def test_a_signal_proves_the_station_track_or_first_block_that_it_reads_into():
    assert drops_and_reclears(with_route("B:1R-T1"), "B:1R", IndicationKind.TRACK, "B:1T", State.OCCUPIED, State.CLEAR)
    assert drops_and_reclears(
        with_route("A:11R-B1"), "A:11R", IndicationKind.TRACK, "A:B1-1T", State.OCCUPIED, State.CLEAR
    )


def test_an_unknown_circuit_is_not_clear():
    assert drops_and_reclears(with_route("B:1R-T1"), "B:1R", IndicationKind.TRACK, "B:1T", State.UNKNOWN, State.CLEAR)


def test_a_signal_drops_while_its_points_are_not_detected_the_right_way():
    for bad in (State.FAILED, State.REVERSE):
        assert drops_and_reclears(with_route("B:1R-T1"), "B:1R", IndicationKind.POINTS, "B:P11", bad, State.NORMAL)


def test_a_failed_signal_stays_at_stop():
    assert drops_and_reclears(with_route("B:1R-T1"), "B:1R", IndicationKind.FAULT, "B:1R", State.ON, State.OFF)
    assert drops_and_reclears(Cabin(), "A:B1-2R", IndicationKind.FAULT, "A:B1-2R", State.ON, State.OFF)


def test_no_signal_clears_over_an_electric_lock_that_is_not_normal():
    assert drops_and_reclears(
        with_route("B:1R-T2"), "B:1R", IndicationKind.ELECTRIC_LOCK, "B:K1", State.REVERSE, State.NORMAL
    )
    assert drops_and_reclears(Cabin(), "A:B1-2R", IndicationKind.ELECTRIC_LOCK, "A:K1", State.REVERSE, State.NORMAL)


def test_a_starting_signal_does_not_trust_that_the_direction_has_stayed_as_its_route_set_it():
    cabin = with_route("A:11R-B1")
    cabin.interlocking.relays.forward["A-B:L1"] = False
    cabin.occupy("A:1T")
    assert not cabin.proceed("A:11R")


def test_a_cancelled_route_never_clears_its_signal_again():
    cabin = with_route("B:1R-T1")
    cabin.occupy("B:A1-1T")
    cabin.cancel("B:1R-T1")
    cabin.occupy("B:1T")
    cabin.clear("B:1T")
    assert cabin.route("B:1R-T1") is State.RELEASING and not cabin.proceed("B:1R")


def test_in_local_mode_a_starting_signal_needs_the_centres_permission():
    cabin = with_route("A:11R-B1")
    cabin.control(IndicationKind.MODE, "A", State.LOCAL)
    assert not cabin.proceed("A:11R")
    cabin.control(IndicationKind.DEPARTURE, "A:11R", State.ON)
    assert cabin.proceed("A:11R")


def test_a_block_signal_protects_its_block():
    assert drops_and_reclears(Cabin(), "A:B1-2R", IndicationKind.TRACK, "A:B1-2T", State.OCCUPIED, State.CLEAR)


def test_block_signals_clear_only_in_the_direction_of_the_line():
    cabin = Cabin()
    assert (cabin.proceed("A:B1-2R"), cabin.proceed("A:B1-2L")) == (True, False)
    cabin.set("B:11L-A1")
    assert (cabin.proceed("A:B1-2R"), cabin.proceed("A:B1-2L")) == (False, True)
