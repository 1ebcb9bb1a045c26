"""The proof passes a sound interlocking, and finds each check that is taken out of it."""

from dataclasses import replace

import pytest

from ctc.interlocking import proving, release, setting
from ctc.interlocking.interlocking import Interlocking
from ctc.layout.building.derive import build_layout
from ctc.layout.graph import Post, StatedRoute
from ctc.layout.importers.sources import read_source
from ctc.layout.load import load_layout
from ctc.proof.control_table import control_table, unused
from ctc.proof.trials import prove
from tests.kit.railways import layout
from tests.kit.shared import ROOT, SHARED, needs_shared
from tests.kit.track_graphs import random_layout
from tests.kit.track_plans import RAILML

LOOPS = layout("A:2 -3- B:2 -3- C:1")


def faults(tried):
    return [fault for _, fault in prove(tried, control_table(tried)) if fault]


@pytest.mark.parametrize("name", ["harbour.toml", "moorland.toml", "crossing-loop.railml"])
def test_the_examples_are_proved(name):
    example = load_layout(ROOT / "data" / "examples" / name)
    assert example.routes and faults(example) == []


@needs_shared
@pytest.mark.parametrize("name", ["railjson/small_infra.json", "railml/arna.railml", "ts2/liverpool-st.json"])
def test_real_track_plans_are_proved(name):
    assert faults(load_layout(SHARED / "layouts" / name)) == []


def test_a_route_from_a_signal_that_others_run_past_is_approach_locked():
    graph = read_source(RAILML).graph
    graph.signals["outer"] = Post("outer", "Outer", graph.links["main/8"].start, "main/8")
    graph.routes += [StatedRoute("past", "Past", "sigL", graph.links["main/8"].finish)]
    graph.routes += [StatedRoute("past2", "Past 2", "sigN", graph.links["main/8"].finish)]
    tried = build_layout(graph)
    assert "HOL:T1" in {
        tried.segment_of[c].id for c in Interlocking(tried).approaches.circuits("outer") if c in tried.segment_of
    }
    assert faults(tried) == []


@pytest.mark.parametrize("seed", [*range(6), 31])
def test_the_routes_that_are_derived_for_a_random_graph_are_proved(seed):
    assert faults(random_layout(seed)) == []


def test_routes_conflict_in_a_throat_on_a_platform_and_head_on():
    table = {controls.route.id: controls for controls in control_table(LOOPS)}
    ends = {(LOOPS.signals[c.route.entrance].rear, c.route.onto): key for key, c in table.items()}
    west, east = (LOOPS.lines[key] for key in ("A-B:L1", "B-C:L1"))
    arriving = table[ends[west.blocks[-1].circuit, "B:T1"]].conflicts
    assert ends[east.blocks[0].circuit, "B:T1"] in arriving and ends["B:2T", west.id] in arriving
    assert ends[east.blocks[0].circuit, "B:T2"] not in arriving
    assert ends["B:1T", west.id] in table[ends["A:1T", west.id]].conflicts


@pytest.mark.parametrize(
    ("module", "checks", "dropped", "found"),
    [
        (setting, "SETTING_A_ROUTE", "circuits_are_unlocked", "can be set against it"),
        (setting, "SETTING_A_ROUTE", "station_track_is_unlocked", "can be set against it"),
        (setting, "SETTING_A_ROUTE", "no_opposing_route", "can be set against it"),
        (setting, "MOVING_POINTS", "points_are_unlocked", "can be thrown while it is set"),
        (proving, "CONTROLLED_SIGNAL", "points_are_detected", "lose detection"),
        (proving, "CONTROLLED_SIGNAL", "route_is_clear", "is occupied"),
        (release, "CANCELLATION", "approach_locking_has_run_out", "it is not held"),
    ],
)
def test_a_missing_check_is_found(monkeypatch, module, checks, dropped, found):
    monkeypatch.setattr(module, checks, [each for each in getattr(module, checks) if each.__name__ != dropped])
    assert any(found in fault for fault in faults(LOOPS))


def test_a_route_that_omits_points_that_it_runs_over_fails():
    key, route = next((key, route) for key, route in LOOPS.routes.items() if route.points)
    (wrong,) = faults(replace(LOOPS, routes={**LOOPS.routes, key: replace(route, points=())}))
    assert "does not set points" in wrong


def test_equipment_that_no_route_uses_is_listed():
    routes = {key: route for key, route in LOOPS.routes.items() if route.onto != "B:T2"}
    assert list(unused(replace(LOOPS, routes=routes))) == [("B:T2", "no route leads there")]
