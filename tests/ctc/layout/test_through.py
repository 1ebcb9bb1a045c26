from ctc.layout.generate.network import generate
from ctc.layout.through import MOST_CHOICES, route_choices
from tests.kit.railways import layout, triangle

SINGLE = layout("A:2 -5- B:2 -5- C:2")


def ends(plan, choice):
    return [plan.routes[route].onto for route in choice]


def test_a_home_route_ends_at_a_track_or_at_its_starting_signal():
    assert route_choices(SINGLE, "B:1R", "B:T2") == route_choices(SINGLE, "B:1R", "B:12R") == [("B:1R-T2",)]


def test_a_starting_route_ends_at_the_line_or_at_any_signal_along_it():
    line = SINGLE.lines["B-C:L1"]
    for exit in (line.id, line.blocks[-1].forward_signal, "C:1R"):
        assert route_choices(SINGLE, "B:12R", exit) == [("B:12R-B1",)]


def test_a_signal_that_faces_the_other_way_is_no_exit():
    assert route_choices(SINGLE, "B:12R", "B:1L") == []
    assert route_choices(SINGLE, "B:12R", SINGLE.lines["B-C:L1"].blocks[0].backward_signal) == []


def test_nothing_leads_backwards_or_from_a_block_signal():
    assert route_choices(SINGLE, "B:12R", "A:T1") == []
    assert route_choices(SINGLE, SINGLE.lines["A-B:L1"].blocks[1].forward_signal, "B:T1") == []


def test_a_through_route_takes_the_straight_track_first_and_the_loop_as_its_alternative():
    assert [ends(SINGLE, choice) for choice in route_choices(SINGLE, "A:11R", "C:T1")] == [
        ["A-B:L1", "B:T1", "B-C:L1", "C:T1"],
        ["A-B:L1", "B:T2", "B-C:L1", "C:T1"],
    ]


def test_the_wrong_line_is_offered_only_after_the_right_one():
    double = layout("A:2 =5= B:2")
    assert [ends(double, choice)[0] for choice in route_choices(double, "A:12R", "B:T2")] == ["A-B:L1", "A-B:L2"]


def test_a_through_route_finds_the_branch_at_a_junction():
    plan = generate(triangle())
    best = route_choices(plan, "P:11R", "R:T1")[0]
    assert [plan.routes[route].place for route in best] == ["P", "X", "X", "Z", "Z", "R"]


def test_a_long_through_route_has_a_short_list_of_distinct_alternatives():
    plan = layout(" =3= ".join(f"S{number}:4" for number in range(8)))
    choices = route_choices(plan, "S0:11R", "S7:T1")
    assert len(set(choices)) == len(choices) == MOST_CHOICES
