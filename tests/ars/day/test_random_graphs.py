"""Random days on random track graphs. `benchmarks/stress.py graphs` runs many more."""

import pytest

from ctc.layout.building.derive import build_layout
from ctc.layout.file.graph_file import graph_from, graph_text
from ctc.layout.file.toml_text import parse
from tests.kit.graph_days import trouble_on
from tests.kit.track_graphs import FEATURES, Sketch

SEEDS = (
    *range(5),
    42,  # A halt lies beside a boundary.
    80,  # An overlap lies in the next interlocking.
    88,  # A set turns on a ring, where both ways lead to its next call.
    112,  # A route is cancelled under a train that stands across two tracks in series.
    298,  # A route is set by hand behind a train on a balloon, and its driver takes it.
    397,  # A route is set for a train before it is admitted at a halt.
    483,  # A train is late away from a platform, with its tail behind the home signal.
    1084,  # A dispatcher is warned of a route that would turn a train on a ring.
)


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_is_unsafe_and_every_train_finishes_unless_a_dispatcher_was_careless(seed):
    trouble, day = trouble_on(seed)
    assert day.trains and not trouble


def test_every_kind_of_track_is_signalled_and_comes_back_from_a_file():
    sketches = [Sketch(seed) for seed in range(24)]
    assert set().union(*(sketch.features for sketch in sketches)) == FEATURES
    for graph in (sketch.graph() for sketch in sketches):
        assert graph_from(parse(graph_text(graph), ""), "") == graph
        layout = build_layout(graph)
        assert all(signal.id in layout.routes_from for signal in layout.signals.values() if signal.controlled)
