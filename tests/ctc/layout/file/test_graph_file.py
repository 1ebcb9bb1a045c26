import pytest

from ctc.base.problems import BadInput
from ctc.layout.elements import Platform
from ctc.layout.file import graph_file
from ctc.layout.file.graph_file import graph_from, graph_text, read_graph, write_graph
from ctc.layout.file.toml_text import parse
from ctc.layout.load import load_layout, parse_layout
from tests.kit.shared import ROOT

MOORLAND = ROOT / "data" / "examples" / "moorland.toml"
HEAD = """format = "meetpass-layout"
version = 2
name = "Test"
classes = [{ code = "*", name = "Any", rank = 1, weight = 1, max_kmh = 90, accel = 1, brake = 1, length_m = 80 }]
places = [{ code = "A", name = "Alpha" }]
"""
RING = """[[track]]
run = [{ facing = { id = "1", pair = "2" } }, 100, { signal = "S" }, 500, { trailing = "2" }, 900, "1"]
[[track]]
run = ["1", { length_m = 300, reversed = true, gradient = 4, platform = ["A:1", "A:2"] }, "2"]
"""
BALLOON = """[[track]]
run = [100, { facing = "A:1" }, 500, { back_signal = "S" }, 500, "A:1"]
"""


def read(text):
    return graph_from(parse(text, "t.toml"), "t.toml")


def mistakes(*edits):
    text = MOORLAND.read_text(encoding="utf-8")
    for old, new in edits:
        assert old in text
        text = text.replace(old, new, 1)
    with pytest.raises(BadInput) as bad:
        read(text)
    return [f"{problem.where}: {problem.cause}" for problem in bad.value.problems]


def test_facing_points_have_their_toe_behind_and_trailing_points_ahead():
    graph = read_graph(MOORLAND)
    lengths = {
        key: [graph.links[leg].length_m for leg in (points.toe, points.normal, points.reverse)]
        for key, points in graph.points.items()
    }
    assert lengths["MOO:11"] == [120, 150, 80]
    assert lengths["MOO:13"] == [60, 20, 10]
    assert (graph.points["MOO:11"].name, graph.points["MOO:11"].place) == ("11", "MOO")


def test_a_signal_reads_along_its_run_and_a_back_signal_against_it():
    graph = read_graph(MOORLAND)
    onward, back = graph.signals["SUM:1"], graph.signals["SUM:2"]
    assert graph.links[onward.link].start == onward.node and graph.links[back.link].finish == back.node
    assert graph.signals["D1"].automatic and graph.signals["MOO:1"].overlap_m == 100


def test_a_link_has_its_own_speed_or_else_its_tracks_or_else_the_railways():
    graph = read_graph(MOORLAND)
    branch = graph.points["MOO:11"]
    assert [graph.links[leg].max_kmh for leg in (branch.normal, branch.reverse)] == [100, 40]
    (climb,) = (link for link in graph.links.values() if link.gradient)
    assert (climb.max_kmh, climb.back_kmh, climb.gradient) == (60, 50, 12.5)
    assert graph.platforms[climb.id] == [Platform("TAR", 1, 1200)]
    assert [sorted(graph.links[key].length_m for key in pair) for pair in graph.diamonds] == [[80, 130]]


def test_trains_are_timed_on_the_last_length_before_a_boundary():
    graph = read_graph(MOORLAND)
    found = sorted((p.place, p.number, p.at_m) for on in graph.platforms.values() for p in on if p.place == "WST")
    assert found == [("WST", 1, 600), ("WST", 2, 600)] and graph.places["WST"].tracks == 2


def test_a_node_with_no_position_is_spaced_by_length():
    graph = read(
        HEAD + '[[track]]\nrun = ["J", 30, { node = "K" }, 10, { x = 8, y = 4 }]\n'
        '[[track]]\ny = 0\nrun = [{ x = 0 }, 100, { facing = "J" }, 300, { x = 16 }]'
    )
    assert [(graph.nodes[key].x, graph.nodes[key].y) for key in ("J.node", "K")] == [(4, 0), (7, 3)]


@pytest.mark.parametrize("text", [MOORLAND.read_text(encoding="utf-8"), HEAD + RING, HEAD + BALLOON], ids="mrb")
def test_a_graph_that_is_written_reads_back_the_same(text, tmp_path):
    graph = read(text)
    write_graph(graph, tmp_path / "out.toml")
    assert read_graph(tmp_path / "out.toml") == graph
    assert graph_text(read_graph(tmp_path / "out.toml")) == graph_text(graph)


def test_the_example_in_the_manual_is_drawn_and_signalled(tmp_path):
    manual = (ROOT / "docs" / "reference" / "layout-file.md").read_text(encoding="utf-8")
    (tmp_path / "tarn.toml").write_text(manual.split("```")[1].removeprefix("toml"), encoding="utf-8")
    laid = load_layout(tmp_path / "tarn.toml")
    assert [route.name for route in laid.routes_from["T:1"]] == ["1-T1", "1-T2"]
    assert len({(node.x, node.y) for node in laid.nodes.values()}) == len(laid.nodes)


def test_no_route_leads_the_wrong_way_along_a_line_that_is_signalled_one_way():
    laid = load_layout(ROOT / "data" / "terminus" / "layout.toml")
    assert [route.exit for route in laid.routes_from["QUA:62"]] == ["B4"]
    assert [route.exit for route in laid.routes_from["SAL:4"]] == ["SAL:21", None]
    assert all(line.one_way for line in laid.lines.values())


def test_points_are_paired_both_ways():
    assert read(HEAD + RING).points["2"].pair == "1"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('["MOO:12", 45', '["MOO:21", 45', 'track no. 4: there is no node, points or signal "MOO:21"'),
        ("1300, { signal", "{ signal", "track Down, entry 9: follows another node"),
        ("1300,", "-5,", "track Down: each of run must be metres, from 0 to 1000000, not -5"),
        ("overlap_m = 100", "overlap = 100", 'track Down, entry 12, signal: there is no key "overlap"; did you mean'),
        ('facing = "SUM:11"', 'node = "SUM:11"', "track Branch, entry 12: three links meet here"),
        ("{ x = 26.5 }", '{ facing = "9", x = 26.5 }', "points 9: have no reverse leg"),
        ('signal = "U1"', 'signal = "D1"', "track Up, entry 20: D1 is written twice"),
        ('130, diamond = "Moor"', "130", "diamond Moor: must be named by two links, not 1"),
        ('"TAR:1"', '"TARN:1"', 'track Branch, entry 8: there is no place "TARN"; did you mean "TAR"?'),
        ('"SUM:1" }, { x = 44 }', '"SUM:1" }', "track Branch, entry 15: needs x"),
        ('"SUM:1" }, { x = 44 }', '"SUM:1" }, { x = 44, signal = "Z" }', "signal Z: no track leads on from it"),
        (
            "{ x = 28 }",
            '{ x = 28, boundary = "EST" }',
            "track Branch, entry 3: a boundary must be where the track ends",
        ),
        ("{ x = 28 }", "{ x = 28, gradient = 3 }", "track Branch, entry 3: gradient is a key of a link"),
        ("length_m = 80, d", 'circuit = "Z", length_m = 80, d', "points MOO:11: their three links must be in one"),
        ('circuit = "SUM:LaneT" }]', 'circuit = "Lane" }]', 'crossing SUM:X1: there is no circuit "Lane"'),
        ("crossings =", 'routes = [{ from = "D9", to = "D2" }]\ncrossings =', 'route D9-D2: there is no signal "D9"'),
        ("crossings =", "addresses = { D1 = 0 }\ncrossings =", "addresses: D1 must be a whole number from 1 to"),
    ],
)
def test_one_mistake_is_reported_once_with_its_element(old, new, expected):
    (found,) = mistakes((old, new))
    assert found.replace("'", '"').startswith(expected)


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ("addresses = { D9 = 4 }", "addresses: D9 is not an interlocking, or anything that one works"),
        ("addresses = { ASH = 4, SUM = 4 }", "SUM: address 4 already belongs to ASH"),
        ('areas = [{ name = "All", places = ["ASH", "MOO"] }]', "areas: SUM must be in one area, and is in 0"),
        ('areas = [{ name = "All", places = ["ASH", "MOO", "SUM", "TAR"] }]', "TAR has no interlocking of its own"),
    ],
)
def test_addresses_and_areas_are_checked_against_the_interlockings(more, cause):
    with pytest.raises(BadInput, match=cause):
        parse_layout(MOORLAND.read_text(encoding="utf-8").replace("crossings =", f"{more}\ncrossings ="), "t.toml")


def test_mistakes_are_reported_together():
    assert len(mistakes(('"TAR:1"', '"TARN:1"'), ('code = "*"', 'code = "2"'), ('facing = "SUM', 'node = "SUM'))) == 3


def test_too_much_track_is_refused_with_the_limit(monkeypatch):
    monkeypatch.setattr(graph_file, "MOST_ENTRIES", 50)
    assert "the limit is 50" in mistakes()[0]
