"""The panel of a railway that has one drawing."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

from ctc.layout.building.derive import build_layout
from ctc.layout.load import load_layout, load_source
from ctc.model.messages import IndicationKind, State
from tests.kit.command import meetpass
from tests.kit.lamps import tell, train_in
from tests.kit.shared import ROOT, SHARED, needs_shared
from tests.ui.console.panel.test_sheet import FULL_HD, LAPTOP, clashes, symbols, writing
from ui.console.panel.paper import save_plan
from ui.console.panel.shapes.plates import NumberWindow
from ui.console.panel.shapes.rails import Rails
from ui.console.panel.targets import Detail, Kind, Overview, Target, Wall
from ui.console.panel.view import composer_for
from ui.layout_editor.document import blank_graph
from ui.layout_editor.edits import track
from ui.layout_editor.edits.equipment import add_platform
from ui.layout_editor.edits.templates import TEMPLATES, add_station

pytestmark = pytest.mark.usefixtures("qapp")
MOORLAND = ROOT / "data" / "examples" / "moorland.toml"
loaded = cache(load_layout)


def assert_complete(layout, sheet):
    drawn = Counter(element for symbol in symbols(sheet) if not symbol.echo for element in symbol.elements)
    shown = {link.circuit for link in layout.links.values() if not link.hidden}
    assert {
        drawn[each] for group in (layout.railway.places, shown, layout.points, layout.signals) for each in group
    } == {1}
    entered = [key for key, each in layout.boundaries.items() if not (layout.lines[each.line].one_way and each.forward)]
    assert all(drawn[each] for each in (*layout.windows, *layout.crossings, *entered))
    assert clashes(sheet) == []


@pytest.mark.parametrize("scope", [Wall(), Overview("MOO"), Detail("ASH")])
def test_nothing_overlaps_at_any_scale(scope):
    sheet = composer_for(loaded(MOORLAND), scope).compose(*LAPTOP)
    assert clashes(sheet) == []
    assert "Ashby" in writing(sheet)


@needs_shared
@pytest.mark.parametrize("name", ["drain", "liverpool-st", "paris-montparnasse"])
def test_a_ts2_layout_is_drawn_whole_with_nothing_overlapping(name):
    layout = loaded(SHARED / "layouts" / "ts2" / f"{name}.json")
    sheet = composer_for(layout, Wall()).compose(*FULL_HD)
    assert_complete(layout, sheet)
    assert sheet.zoom >= 0.85
    assert name == "paris-montparnasse" or sheet.rect.width() * sheet.zoom <= FULL_HD[0]


def test_a_long_line_is_cut_into_strips_on_plain_track():
    graph = blank_graph("Long")
    track.lay(graph, (0, 0), (200, 0))
    for at in range(10):
        add_station(graph, TEMPLATES["loop"], (20 * at + 3, 0))
    layout = build_layout(graph)
    sheet = composer_for(layout, Wall()).compose(*LAPTOP)
    assert_complete(layout, sheet)
    assert len(sheet.bands) > 2 and "A" in writing(sheet)
    assert sheet.rect.width() * sheet.zoom <= LAPTOP[0]
    assert {
        each.elements[-1] in layout.lines for each in symbols(sheet) if each.echo and isinstance(each.shape, Rails)
    } == {True}


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_number_points_the_way_that_its_train_runs_and_keeps_to_its_block(panel, mirrored):
    graph = load_source(MOORLAND)
    graph.nodes = {key: replace(node, x=-node.x if mirrored else node.x) for key, node in graph.nodes.items()}
    layout = build_layout(graph)
    window = layout.window_of[layout.signals["D4"].rear]
    view, xs = panel(layout, Overview("MOO")), []
    for head in window.circuits:
        lamps = [
            (IndicationKind.TRACK, each, State.OCCUPIED if each == head else State.CLEAR) for each in window.circuits
        ]
        tell(view.state, *lamps, trains=(train_in(window.id),))
        symbol = view.panel.symbol_of(Target(Kind.TRAIN, "101"))
        assert isinstance(symbol.shape, NumberWindow) and symbol.look.plate.heading == (-1 if mirrored else 1)
        xs.append(symbol.spot.x() * symbol.look.plate.heading)
    assert len(xs) == 2 and xs[0] < xs[1]


def test_each_signal_and_track_is_found_where_it_is_drawn(panel):
    layout = loaded(MOORLAND)
    view = panel(layout, Wall())
    for kind, group in (
        (Kind.SIGNAL, layout.signals),
        (Kind.POINTS, layout.points),
        (Kind.PLACE, layout.railway.places),
    ):
        for target in (Target(kind, key) for key in group):
            assert view.target_at(view.position_of(target)) == target


def test_a_plan_on_paper_names_its_signals_and_keeps_names_as_text(tmp_path):
    graph = load_source(MOORLAND)
    graph.places["ASH"] = replace(graph.places["ASH"], name="<b>Ash & by")
    layout = build_layout(graph)
    for suffix in ("svg", "png", "pdf"):
        save_plan(layout, tmp_path / f"plan.{suffix}")
    words = {each.text for each in ElementTree.parse(tmp_path / "plan.svg").iterfind(".//{*}text")}
    assert {"Moorland", "<b>Ash & by", "Peat Lane", *(signal.name for signal in layout.signals.values())} <= words
    picture = QImage(str(tmp_path / "plan.png"))
    assert picture.width() > 1000 and picture.pixelColor(2, 2).name() == "#ffffff"
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "plan.pdf").read_bytes())) == 1


def test_the_command_draws_one_station_of_a_railway_of_tables(tmp_path):
    done = meetpass("layout", "draw", "--railway", "east", "--place", "taitung", "--out", tmp_path / "plan.svg")
    assert done.returncode == 0
    plan = (tmp_path / "plan.svg").read_text(encoding="utf-8")
    assert ">Taitung<" in plan and "Hualien<" not in plan.partition("</title>")[2].replace("–Hualien<", "")


def test_a_flyover_has_a_gap_and_a_diamond_has_none():
    graph = blank_graph("Cross")
    track.lay(graph, (0, 1), (20, 1))
    (slant,) = track.lay(graph, (9, 0), (11, 2))
    add_platform(graph, (3, 1))

    def pieces():
        sheet = composer_for(build_layout(graph), Wall()).compose(*LAPTOP)
        return sum(each.link == slant for s in symbols(sheet) if isinstance(s.shape, Rails) for each in s.shape.pieces)

    assert pieces() == 1
    graph.diamonds = []
    assert pieces() == 2
