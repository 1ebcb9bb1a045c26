"""The terminals and the API on a railway that has one drawing, with boundaries, a junction and a siding."""

from dataclasses import replace

import pytest

from tests.kit.server import Server
from tests.ui.web.reading import at, departures, live, rows
from ui.cli.inputs import read_inputs
from ui.cli.shipped import TERMINUS_RAILWAY, TERMINUS_TIMETABLE
from ui.web.menus import SCREENS


@pytest.fixture(scope="module")
def terminus(tmp_path_factory):
    inputs = read_inputs(TERMINUS_RAILWAY, TERMINUS_TIMETABLE)
    inputs = replace(inputs, trains=tuple(train for train in inputs.trains if train.start_s < at(6, 40)))
    with Server(tmp_path_factory.mktemp("terminus"), inputs=inputs, start_s=at(6, 16)) as server:
        yield server


def test_every_screen_opens_at_every_kind_of_place(terminus):
    supervisor = terminus.client("supervisor")
    one_of_each = {place.kind: code for code, place in terminus.inputs.layout.railway.places.items()}
    assert len(one_of_each) >= 3
    for code in one_of_each.values():
        assert all(live(supervisor, screen, station=code) for screen in SCREENS)
        assert departures(supervisor, code)


def test_the_running_diagram_is_the_railways_own_track_with_its_trains(terminus):
    viewer, layout = terminus.client("viewer"), terminus.inputs.layout
    platforms = {track.id for track in layout.tracks_at["SAL"]}
    standing = [
        t.number for t in viewer.snapshot().trains if t.window and layout.windows[t.window].segment in platforms
    ]
    plan = live(viewer, "running", station="SAL").partition("</svg>")[0]
    assert standing and all(f"train={number}" in plan for number in standing)
    assert plan.count('class="occupied"') >= len(standing) and plan.count('class="track"') >= len(platforms)
    assert not any("Saltmarket → Saltmarket" in row for row in rows(viewer, "trains"))


def test_a_number_on_the_diagram_leads_to_its_train(terminus, browser):
    browser.visit(terminus, "running?station=SAL")
    browser.click(".plan .number text")
    browser.see("#live", "Next stop")
