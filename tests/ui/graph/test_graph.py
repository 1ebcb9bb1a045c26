from itertools import pairwise
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from ctc.base.text import DAY_S, say
from tests.kit.railways import railway, seconds, triangle
from timetable.paths import NoPath
from ui.charts.train_graph import margins
from ui.charts.train_graph.axis import axis_through, usual_axes
from ui.charts.train_graph.inks import PAPER, class_inks
from ui.charts.train_graph.scene import Scene
from ui.charts.train_graph.traces import Mark, Trace, Visit
from ui.console.app import application
from ui.graph import pages
from ui.graph.forms import Form
from ui.graph.panel import GraphPanel

NETWORK = railway("A:2 -10- B:2 =10= C:2", "B -5- D:1")
INKS = class_inks(PAPER, NETWORK.classes.values())


def trace(number, *visits, class_name="Local"):
    made = (Visit(place, seconds(times[0]), seconds(times[-1])) for place, *times in map(str.split, visits))
    return Trace(number, number, class_name, tuple(made))


DOWN = trace("101", "A 8:00", "B 8:10 8:14", "C 8:24")
UP = trace("102", "C 8:02", "B 8:12 8:13", "A 8:23", class_name="Express")
BRANCH = trace("<301>", "A 9:00", "B 9:10 9:11", "D 9:20")


@pytest.fixture
def panel(qtbot):
    application()
    qtbot.addWidget(made := GraphPanel(NETWORK))
    made.resize(1000, 600)
    made.show()
    made.view.set_traces([DOWN, UP, BRANCH])
    made.view.show_times(seconds("7:30"), seconds("9:30"))
    return made


def spot(view, time, km):
    return QPointF(view.frame.x(seconds(time)), view.frame.y(km))


def test_each_named_line_is_offered_and_any_other_path_can_be_asked_for():
    assert [axis.places for axis in usual_axes(NETWORK)] == [("A", "B", "C"), ("B", "D")]
    assert axis_through(NETWORK, ["A", "D"]).km == (0, 10, 15)
    assert axis_through(NETWORK, ["C", "D"]).places == ("C", "B", "D"), "though a train would have to reverse"
    with pytest.raises(NoPath):
        axis_through(NETWORK, ["A", "C", "D"])


def test_a_train_is_drawn_only_where_it_runs_on_the_path():
    (stroke,) = Scene(axis_through(NETWORK, ["C", "A"]), [BRANCH]).strokes
    assert stroke.km == (20, 10, 10)


def test_on_a_ring_a_train_leaves_at_the_bottom_and_comes_back_at_the_top():
    ring = axis_through(triangle(), ["X", "Y", "Z", "X"])
    strokes = Scene(ring, [trace("1", "Z 8:00", "X 8:05", "Y 8:10")]).strokes
    assert [stroke.km for stroke in strokes] == [(6, 9), (0, 3)]


def test_trains_have_the_colours_of_their_classes_and_single_track_is_shaded(panel):
    view = panel.view
    view.select(["101", "102"])
    image = view.viewport().grab().toImage()

    def colour(time, km):
        return image.pixelColor(spot(view, time, km).toPoint()).name()

    assert colour("8:05", 5) == view.inks.colour("Local") != view.inks.colour("Express") == colour("8:18", 5)
    assert (colour("8:43", 5), colour("8:43", 15)) == (view.inks.palette.single, view.inks.palette.ground)


def test_pointing_tells_of_the_train_and_of_the_conflict(panel):
    view = panel.view
    view.set_marks([Mark(1, ("A", "B"), seconds("9:04"), seconds("9:06"), say("trouble"))])
    assert list(map(str, view.tips_at(spot(view, "9:04", 4)))) == ["trouble", "<301> Local", "A: 09:00:00 – 09:00:00"]
    assert view.tips_at(spot(view, "8:45", 4)) == []


def test_the_key_does_not_call_a_fragile_spot_a_conflict(tmp_path):
    fragile = Mark(1, ("A", "B"), seconds("8:04"), seconds("8:06"), say("fragile"), True)
    application()
    scene = Scene(usual_axes(NETWORK)[0], [DOWN], [fragile])
    pages.save(pages.Sheet(scene, INKS, "Test", seconds("8:00"), seconds("9:00"), 3600), path := tmp_path / "graph.svg")
    assert "Fragile spot" in path.read_text()
    assert "Conflict" not in path.read_text()


def test_zooming_keeps_the_spot_under_the_pointer(panel):
    view = panel.view
    before = spot(view, "8:12", 12)
    view.zoom(3, 2, before)
    assert (spot(view, "8:12", 12) - before).manhattanLength() < 2


def test_a_click_on_a_station_shows_the_trains_that_meet_there_on_different_tracks(panel):
    view = panel.view
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=QPointF(60, view.frame.y(10)).toPoint())
    bars = {stay.trace.number: (stay.lane, bar) for stay, bar in margins.stay_boxes(view.scene, "B", view.chart_frame)}
    assert [lane for lane, _ in bars.values()] == [1, 2, 1]
    assert view.hit_at(QPointF(*bars["102"][1].middle)).trace is UP


def test_names_of_close_stations_never_overlap(qtbot):
    qtbot.addWidget(panel := GraphPanel(railway("A:2 -0.5- b -0.5- c -0.5- D:2 -200- E:2")))
    rows = dict(margins.station_rows(panel.view.scene.axis, panel.view.frame))
    assert {0, 3, 4} <= rows.keys(), "halts are left out first"
    heights = rows.values()
    assert all(lower - upper >= margins.ROW_PX - 1e-6 for upper, lower in pairwise(heights))


def test_the_graph_follows_the_clock_past_midnight_until_it_is_moved_by_hand(qtbot):
    qtbot.addWidget(panel := GraphPanel(NETWORK, days=True))
    panel.show()
    view = panel.view
    panel.set_now(2 * DAY_S + 600)
    assert view.frame.start_s == pytest.approx(view.now_s - 1200, abs=20)
    assert view.span_s == (DAY_S, 4 * DAY_S)
    QTest.keyClick(view, Qt.Key.Key_Left)
    start_s = view.frame.start_s
    panel.set_now(2 * DAY_S + 4000)
    assert view.frame.start_s == start_s


def test_an_export_holds_only_the_chosen_times_and_stations(panel, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "graph"), "SVG (*.svg)"))
    panel.export.trigger()
    form = panel.findChild(Form)
    start, end, _, last, *_ = form.fields
    start.setText("8:45")
    end.setText("8:30")
    form.accept()
    assert "after the start" in form.complaint.text()
    end.setText("9:30")
    last.setCurrentIndex(1)
    form.accept()
    words = {
        "".join(node.itertext()).strip() for node in ElementTree.parse(tmp_path / "graph.svg").findall(".//{*}text")
    }
    assert {"<301>", "A", "B", "09:00"} <= words
    assert not {"101", "C"} & words
    assert "Local" in words and "Express" not in words, "the key has only the classes that are drawn"
    assert panel.saved.isVisible() and f"Saved {tmp_path / 'graph.svg'}" in panel.saved.text()


def test_a_pdf_has_a_page_for_each_span_of_hours_and_a_png_has_the_papers_shape(panel, tmp_path):
    sheet = pages.Sheet(panel.view.scene, INKS, "Test", seconds("6:00"), seconds("11:00"), 7200, "B")
    for name in ("graph.pdf", "graph.png"):
        pages.save(sheet, tmp_path / name)
    assert b"/Count 3" in (tmp_path / "graph.pdf").read_bytes()
    assert QImage(tmp_path / "graph.png").size().toTuple() == (4200, 2970)
