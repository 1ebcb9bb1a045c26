import pytest

from ctc.model.train import Call
from tests.kit.railways import LOCAL, railway, train, train_class
from timetable.paths import NoPath, Paths, build_train

PARALLEL = railway("A:2 -5- m -5- B:2", "A -6- c -6- B")
FORK = railway("A:2 -3- h -3- J:2 -4- B:2", "J -5- C:2")


def places(run):
    return "".join(call.place for call in run.calls)


def test_a_train_takes_the_shortest_way_and_passes_the_places_between():
    assert train(PARALLEL, 1, "A 8:00", "B 8:10").calls[1] == Call("m")


def test_an_avoided_line_is_used_only_to_reach_a_stop_on_it():
    assert Paths(PARALLEL).between("A", "B", "Main") == ("A", "c", "B")
    assert Paths(PARALLEL).between("A", "m", "Main") == ("A", "m")


def test_a_train_reverses_at_a_junction_only_if_it_stops_there():
    assert places(train(FORK, 1, "B 8:00", "J 8:05 8:10", "C 8:20")) == "BJC"
    with pytest.raises(NoPath, match="no way leads from B to C"):
        train(FORK, 1, "B 8:00", "C 8:20")


def test_a_train_may_start_at_a_halt_but_not_reverse_at_one():
    assert places(train(FORK, 1, "h 8:00", "C 8:20")) == "hJC"
    with pytest.raises(NoPath, match="reverse at h, a halt"):
        train(FORK, 1, "A 8:00", "h 8:05", "A 8:20")


@pytest.mark.parametrize("stops", ["A", "AA", "AZ"])
def test_a_run_needs_two_different_known_stops(stops):
    with pytest.raises(NoPath):
        build_train(FORK, "1", LOCAL, [Call(place, 0, 0) for place in stops])


def test_the_least_running_time_is_cruising_plus_starting_and_stopping():
    stock = train_class(max_kmh=72, accel_ms2=0.5, brake_ms2=1.0)
    assert Paths(FORK).least_running_s(stock, ("J", "B")) == pytest.approx(4000 / 20 + 20 + 10)
