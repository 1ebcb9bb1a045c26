import pytest
from msgspec.structs import replace

from ctc.model.railway import End, PriorityRoutes
from tests.kit.railways import railway, seconds, train, train_class
from timetable import edits
from timetable.comparison import compare
from timetable.document import Patterns, Plan, Refused, RunningTime, decode, encode, railway_for, trains_of
from timetable.timing import Timing, stops_from_day, times_from_day, times_from_layout

LINE = railway("A:2 -5- B:2 -3- h -3- C:2 -6- D:2")
TIMING = Timing(LINE, Patterns(stops={"express": {"C": 120}}))
EXPRESS = TIMING.generate("101", "express", "A", "D", seconds("8:00"))
PLAN = edits.add(Plan(), [EXPRESS])


def stops(service):
    return [(visit.place, visit.arrival_s, visit.departure_s) for visit in service.visits if visit.stops]


def in_order(service):
    times = [time_s for visit in service.visits for time_s in (visit.reaches_s, visit.leaves_s)]
    return times == sorted(times)


def test_a_train_is_generated_from_its_class_s_stops_and_running_times():
    times = tuple(RunningTime("express", a, b, 200, 40, 20) for a, b in LINE.between)
    made = Timing(LINE, Patterns(stops={"express": {"C": 120}}, running_times=times)).generate(
        "1", "express", "A", "D", 0
    )
    assert stops(made) == [("A", 0, 0), ("C", 660, 780), ("D", 1050, 1050)]
    assert [visit.arrival_s for visit in made.visits[1:3]] == [240, 440]


def test_a_class_with_no_pattern_stops_everywhere_and_may_reverse_at_a_station_only():
    assert [place for place, *_ in stops(TIMING.generate("2", "local", "D", "B", 0, via=["A"]))] == [*"DChBAB"]
    with pytest.raises(Refused, match="cannot reverse at h"):
        TIMING.generate("2", "local", "A", "B", 0, via=["h"])
    with pytest.raises(Refused, match="no way leads from A to Z"):
        TIMING.generate("2", "local", "A", "Z", 0)


def test_an_extra_stop_costs_its_dwell_and_more_and_passing_again_gives_that_back():
    stopping = TIMING.with_stop(EXPRESS, 1, 60)
    assert stopping.finish_s > EXPRESS.finish_s + 60
    assert TIMING.with_stop(stopping, 1, None) == EXPRESS
    with pytest.raises(Refused, match="must stop"):
        TIMING.with_stop(EXPRESS, 0, None)


def test_a_later_departure_moves_what_follows_unless_only_the_dwell_is_dragged():
    leaves_s = EXPRESS.visits[3].departure_s + 90
    assert edits.with_times(EXPRESS, 3, departure_s=leaves_s).finish_s == EXPRESS.finish_s + 90
    assert edits.with_times(EXPRESS, 3, departure_s=leaves_s, ripple=False).finish_s == EXPRESS.finish_s


def test_passes_stretch_to_a_later_arrival():
    slower = edits.with_times(EXPRESS, 3, arrival_s=EXPRESS.visits[3].arrival_s + 600)
    assert in_order(slower)
    assert slower.visits[2].arrival_s > EXPRESS.visits[2].arrival_s + 300


@pytest.mark.parametrize(
    "edit",
    [
        lambda: edits.with_times(EXPRESS, 3, arrival_s=seconds("7:00")),
        lambda: edits.with_times(EXPRESS, 3, seconds("9:00"), seconds("8:59")),
        lambda: edits.moved(EXPRESS, -seconds("9:00")),
        lambda: edits.with_number(EXPRESS, " "),
        lambda: edits.cut(EXPRESS, 2, 2),
        lambda: edits.repeat(PLAN, 1, 3600, 48),
        lambda: edits.repeat(PLAN, 1, 1, 10**9),
        lambda: edits.put(PLAN, replace(EXPRESS, id=9)),
    ],
)
def test_an_edit_that_makes_no_train_is_refused(edit):
    with pytest.raises(Refused):
        edit()


def test_a_repeated_train_keeps_its_parity_and_skips_numbers_in_use():
    plan = edits.repeat(edits.add(PLAN, [edits.with_number(EXPRESS, "１０５")]), 1, 1800, 3)
    assert [(t.number, t.start_s - EXPRESS.start_s) for t in plan.trains[2:]] == [
        ("103", 1800),
        ("107", 3600),
        ("109", 5400),
    ]
    assert len({t.id for t in plan.trains}) == 5


def test_the_two_halves_of_a_train_join_into_one():
    plan = edits.add(Plan(), [edits.with_number(edits.cut(EXPRESS, 3, 4), "7"), edits.cut(EXPRESS, 0, 3)])
    (whole,) = edits.join(plan, 1, 2).trains
    assert (whole.number, whole.visits) == ("101", EXPRESS.visits)


@pytest.mark.parametrize(("wins", "start"), [(True, "8:01"), (False, "8:00")])
def test_merged_plans_keep_one_train_of_each_number(wins, start):
    other = edits.copy(edits.move(PLAN, [1], 60), [1], 3600)
    merged = edits.merge(PLAN, other, replace=wins)
    assert [(t.number, t.start_s) for t in merged.trains] == [("101", seconds(start)), ("103", seconds("9:01"))]


def test_patterns_taken_from_a_day_make_its_trains_again():
    published = [train(LINE, n, f"A {n}:00", f"C {n}:14 {n}:16", f"D {n}:25") for n in (8, 9)]
    day = [TIMING.service(each) for each in published]
    patterns = Patterns(stops=stops_from_day(day), running_times=times_from_day(LINE, day))
    assert stops(Timing(LINE, patterns).generate("8", "local", "A", "D", seconds("8:00"))) == stops(day[0])
    assert len(times_from_layout(LINE, ["local"])) == 8


def test_the_ars_is_given_the_plan_s_classes_priority_routes_and_chosen_tracks():
    patterns = Patterns((train_class("express", max_kmh=60),), priorities=(PriorityRoutes("B", "*", End.A, (2,)),))
    plan = edits.add(Plan(patterns=patterns), [edits.with_track(EXPRESS, 3, 2)])
    (given,) = trains_of(decode(encode(plan)), LINE)
    assert (given.train_class.max_kmh, given.calls[3].track, given.calls[1].stops) == (60, 2, False)
    assert railway_for(patterns, LINE).priorities == patterns.priorities


def test_a_plan_from_a_newer_meetpass_is_refused():
    with pytest.raises(Refused, match="newer"):
        decode(b'{"format_version": 3, "plan": []}')


def test_a_comparison_names_what_changed():
    old = edits.repeat(PLAN, 1, 3600, 3)
    new = edits.copy(edits.delete(edits.move(old, [1], 120), [2]), [4], 600)
    new = edits.put(edits.put(new, edits.with_number(new.trains[-1], "9")), edits.cut(new.train(3), 0, 3))
    found = {d.number: (d.change, str(d.details[-1])) for d in compare(old, new)}
    assert found.keys() == {"9", "101", "103", "105"}
    assert found["101"] == ("changed", "it runs 00:02:00 later")
    assert found["105"] == ("changed", "D: no longer stops")
    assert (found["9"][0], found["103"][0]) == ("added", "removed")
