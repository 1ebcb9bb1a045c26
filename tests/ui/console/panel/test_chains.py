import pytest

from tests.kit.railways import layout
from ui.console.panel.chains import Network
from ui.console.panel.folding import Measure, fit, fold

LINE = "A:2 -5- B:2 -5- C:2 -5- D:2 -5- E:2 -5- F:2 -5- G:2"
STATION = Measure(width=100, joined=50, opening=20, closing=60, top=-30, bottom=44)


def places(chain):
    return "".join(stop.place for stop in chain)


def test_a_double_track_main_line_runs_on_and_the_branch_is_a_chain_of_its_own():
    network = Network(layout("A:2 =5= B:3 -5- X:2 -5- Y:2", "B =5= C:2"))
    assert [places(chain) for chain in network.chains()] == ["ABC", "XY"]


def test_a_station_entered_by_end_b_is_turned():
    (chain,) = Network(layout("A:2 -B5B- B:2 -A5A- C:2")).chains()
    assert [stop.turned for stop in chain] == [False, True, False]


def test_a_ring_is_opened_once_and_both_ends_lead_to_each_other():
    (chain,) = Network(layout("A:2 -5- B:2 -5- C:2 -5- A")).chains()
    assert (places(chain), chain[0].left.far_place, chain[-1].right.far_place) == ("ABC", "C", "A")


def test_a_region_ends_at_its_last_station_and_points_beyond():
    (chain,) = Network(layout(LINE)).chains(["C", "D"])
    assert (places(chain), chain[0].left.far_place, chain[-1].right.far_place) == ("CD", "B", "E")


@pytest.mark.parametrize(("place", "shown"), [("A", "ABCDE"), ("D", "BCDEF"), ("G", "CDEFG")])
def test_an_overview_keeps_its_length_at_the_ends_of_the_line(place, shown):
    assert places(Network(layout(LINE)).around(place, 5)) == shown


def test_taiwans_chains_hold_every_station_once(shipped):
    taiwan = shipped("taiwan")
    assert sorted(stop.place for chain in Network(taiwan).chains() for stop in chain) == sorted(taiwan.tracks_at)


def test_a_line_is_folded_into_even_strips():
    strips = fold([[STATION] * 10], 700)
    assert sorted(run.stop - run.first for strip in strips for run in strip.runs) == [3, 3, 4]
    assert all(strip.width <= 700 for strip in strips)


def test_short_branches_share_a_strip():
    assert [len(strip.runs) for strip in fold([[STATION]] * 4, 700)] == [3, 1]


def test_a_tall_viewport_gets_more_strips_than_a_wide_one():
    wide, tall = (fit([[STATION] * 12], *size, 0.9, 1.5)[1] for size in ((2400, 300), (700, 1000)))
    assert len(wide) == 1 < len(tall)


def test_a_railway_too_large_for_the_viewport_scrolls_at_full_size():
    zoom, strips = fit([[STATION] * 100], 700, 400, 0.9, 1.5)
    assert zoom == 1
    assert all(strip.width <= 700 for strip in strips)
