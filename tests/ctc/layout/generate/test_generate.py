import random
from itertools import combinations, pairwise, product

import pytest

from ctc.base.problems import BadInput
from ctc.layout.elements import Lie, SignalKind
from ctc.layout.file.write import layout_text
from ctc.layout.generate.blocks import block_boundaries
from ctc.layout.generate.network import generate
from ctc.layout.load import load_layout, parse_layout
from ctc.model.railway import End
from tests.kit.distances import check_distances
from tests.kit.railways import layout, triangle
from tests.kit.shared import ROOT

SHAPES = {
    "single line": ["A:2 -5- h -3- B:3 -0.2- C:1"],
    "double line": ["A:4 =5= h =1= i =0.3= j =4= B:1 =2= S:2s =9= C:40"],
    "ends at halts": ["h -2- A:2 =3= i =0.2= j"],
    "like ends meet": ["A:2 =B3B= B:3 =A3A= C:2"],
    "halts point different ways": ["A:2 =3= h", "i =B2B= h", "B:2 =A2A= i"],
    "ring": ["A:2 -3- B:2 -3- C:2 -3- A"],
    "ring with one station": ["A:2 =3= h =3= i =3= A"],
    "two ways between two stations": ["A:2 -3- B:2", "A -2- h -2- B", "A -2- i -2- B"],
    "more lines than tracks": ["A:2 =3= J:2 =3= B:2", "J =2= C:2", "J -0.5- D:2"],
}


@pytest.fixture(scope="module", params=[*SHAPES, "triangle", "taiwan"])
def laid(request):
    if request.param == "taiwan":
        return load_layout(ROOT / "data" / "railways" / "taiwan")
    return generate(triangle(rails="=")) if request.param == "triangle" else layout(*SHAPES[request.param])


def test_a_train_runs_the_sections_km_between_platforms_by_any_route(laid):
    check_distances(laid)


def test_a_generated_layout_passes_the_checks_of_a_layout_file_and_comes_back_the_same(laid):
    again = parse_layout(layout_text(laid), "exported.toml")
    assert again == laid
    for name in ("circuits", "points", "signals", "routes", "tracks", "lines", "windows", "crossings", "catenary"):
        assert list(getattr(again, name)) == list(getattr(laid, name))


def test_any_network_can_be_laid_out():
    dice = random.Random(1)
    for _ in range(25):
        names = [f"P{number}" for number in range(dice.randint(2, 5))]
        pairs = {(dice.choice(names[:index]), name) for index, name in enumerate(names) if index}
        pairs |= {pair for pair in combinations(names, 2) if dice.random() < 0.3}
        tracks = {name: dice.choice((1, 2, 3, 4, 7, 12)) for name in names}
        chains = []
        for start, finish in sorted(pairs):
            rails, km = dice.choice("-="), dice.choice((0.2, 0.537, 1.3, 8))
            section = f"{rails}{dice.choice('AB')}{km}{dice.choice('AB')}{rails}"
            chains.append(f"{start}:{tracks[start]} {section} {finish}:{tracks[finish]}")
        laid = layout(*chains)
        check_distances(laid)
        assert parse_layout(layout_text(laid), "exported.toml") == laid, chains


def test_routes_that_need_points_to_lie_differently_share_a_circuit(laid):
    for route in laid.routes.values():
        assert {laid.points[points].circuit for points, _ in route.points} <= set(route.circuits)


def test_trains_keep_left(laid):
    for line in laid.lines.values():
        if line.number == 2:
            first = laid.lines[line.id[:-1] + "1"]
            for one, two, leaves in ((first.start, line.start, True), (first.finish, line.finish, False)):
                if one:
                    runs_rightwards = leaves == (one.end is End.B)
                    assert (laid.nodes[one.node].y < laid.nodes[two.node].y) == runs_rightwards


def test_every_block_and_station_track_is_in_one_window(laid):
    shown = [circuit for window in laid.windows.values() for circuit in window.circuits]
    assert sorted(shown) == sorted(laid.segment_of)
    assert max(len(window.circuits) for window in laid.windows.values()) <= 2


def test_names_and_addresses_tell_things_of_one_kind_apart_at_a_place(laid):
    for kind in (laid.circuits, laid.points, laid.signals, laid.routes, laid.catenary):
        assert len({(each.place, each.name) for each in kind.values()}) == len(kind)
        assert len({(each.place, laid.addresses[each.id]) for each in kind.values()}) == len(kind)
    assert set(laid.addresses) == set(laid.place_of)


def test_a_train_waits_for_a_block_signal_in_the_block_before_it(laid):
    for line in laid.lines.values():
        assert line.blocks[0].forward_signal is None and line.blocks[-1].backward_signal is None
        for near, far in pairwise(line.blocks):
            assert laid.signals[far.forward_signal].rear == near.circuit
            assert laid.signals[near.backward_signal].rear == far.circuit


@pytest.mark.parametrize("tracks", [2, 3, 4, 6])
def test_on_double_track_an_arrival_and_a_departure_run_side_by_side(tracks):
    laid = layout(f"A:2 =5= B:{tracks} =5= C:2")
    upper, lower = range(1, tracks // 2 + 1), range(tracks // 2 + 1, tracks + 1)
    for up, down in product(upper, lower):
        for one, other in ((f"1R-T{up}", f"1{down}L-A2"), (f"1{up}R-B1", f"2L-T{down}")):
            assert not set(laid.routes[f"B:{one}"].circuits) & set(laid.routes[f"B:{other}"].circuits)


def test_the_main_line_runs_straight_through_with_all_points_normal():
    route = layout("A:2 =5= B:4 =5= C:2", "B -3- D:1").routes["B:12R-B1"]
    assert route.onto == "B-C:L1"
    assert {lie for _, lie in route.points} == {Lie.NORMAL}


def test_a_terminus_has_buffer_stops_and_no_signals_at_its_dead_end():
    laid = layout("A:2 -5- B:2")
    assert (laid.tracks["A:T1"].signal_a, laid.routes["A:1L-T1"].exit) == (None, None)
    assert {s.name for s in laid.signals.values() if s.place == "A" and s.kind is not SignalKind.BLOCK} == {
        "1L",
        "11R",
        "12R",
    }


def test_a_station_shrinks_beside_a_short_section():
    laid = layout("A:2 -5- B:2 -0.5- C:2")
    assert [laid.tracks[f"{code}:T1"].length_m for code in "ABC"] == [400, 300, 300]


def test_speed_changes_at_a_halts_platform_and_a_route_takes_that_of_its_section():
    laid = layout("A:2 -3@60- h -4@110- B:2")
    assert laid.lines["A-B:L1"].speeds == ((2700, 60), (6400, 110))
    assert [laid.routes[key].max_kmh for key in ("A:11R-B1", "A:1L-T2", "B:1R-T1")] == [60, 60, 110]


def test_a_signal_place_has_no_platforms():
    laid = layout("A:1 -3- S:2s -3- B:1")
    assert [track.platform for track in laid.tracks.values()] == [True, False, False, True]


def test_blocks_are_short_enough_and_keep_clear_of_halts():
    dice = random.Random(2)
    for _ in range(300):
        stops_m = [0.0]
        for _ in range(dice.randint(1, 5)):
            stops_m.append(stops_m[-1] + dice.choice((400, 600, 900, 1300, 1700, 2500, 9000)))
        *halts_m, length_m = stops_m[1:]
        boundaries = block_boundaries(length_m, halts_m, dice.randint(1, 2))
        assert all(400 <= far - near <= 2000 for near, far in pairwise(boundaries))
        assert all(abs(boundary - halt) >= 200 for boundary in boundaries for halt in halts_m)
        assert all(sum(near < halt < far for halt in halts_m) <= 1 for near, far in pairwise(boundaries))
        assert len(boundaries) > 2 or length_m <= 1200


@pytest.mark.parametrize(
    ("chains", "cause"),
    [
        (["A:2 -3- h -3- B:2", "h -3- C:2"], "no points"),
        (["h -3- i -3- j -3- h"], "only halts"),
        ([f"J:2 =3= P{number}:1" for number in range(9)], "limit of 16 lines"),
    ],
)
def test_a_railway_that_cannot_be_signalled_is_refused(chains, cause):
    with pytest.raises(BadInput, match=cause):
        layout(*chains)
