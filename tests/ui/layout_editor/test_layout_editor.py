"""The layout editor, worked with mouse and keys."""

import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from ctc.layout.file.graph_file import read_graph
from ctc.layout.load import load_layout
from tests.kit.shared import ROOT
from ui.layout_editor.checking import check
from ui.layout_editor.document import Document, blank_graph
from ui.layout_editor.edits import equipment
from ui.layout_editor.edits.geometry import thing_at
from ui.layout_editor.edits.properties import fields_of
from ui.layout_editor.opening import open_graph
from ui.layout_editor.tools import STATIONS, TOOLS
from ui.layout_editor.window import LayoutEditor
from ui.toolkit.wording import set_language

LEFT = Qt.MouseButton.LeftButton
ABOVE, BELOW = -0.3, 0.3


class Desk:
    def __init__(self, window):
        self.window, self.document = window, window.document

    @property
    def graph(self):
        return self.document.graph

    @property
    def said(self):
        return self.window.remark.text()

    def press(self, name):
        self.window.findChild(QAction, name).trigger()

    def use(self, tool, *strokes):
        """Each stroke is a spot to click, or two to drag between."""
        self.press(tool)
        canvas = self.window.canvas
        for stroke in strokes:
            start, finish = stroke if isinstance(stroke[0], tuple) else (stroke, stroke)
            QTest.mousePress(canvas.viewport(), LEFT, pos=canvas.position_of(start))
            QTest.mouseMove(canvas.viewport(), canvas.position_of(finish))
            canvas.grab()
            QTest.mouseRelease(canvas.viewport(), LEFT, pos=canvas.position_of(finish))

    def enter(self, **fields):
        for name, words in fields.items():
            box = self.window.inspector.inputs[name]
            box.selectAll()
            QTest.keyClicks(box, words)
            QTest.keyClick(box, Qt.Key.Key_Return)

    def run(self, origin, destination):
        assert self.window.trial.origin.choose(origin) and self.window.trial.destination.choose(destination)
        self.press("run_train")
        assert self.window.trial.run.arrived, self.said
        return {link.partition("/")[0] for moment in self.window.trial.run.moments for link in moment.occupied}

    def link_at(self, spot):
        return thing_at(self.graph, spot).id


@pytest.fixture
def desk(qtbot, tmp_path):
    set_language("en")
    window = LayoutEditor(blank_graph("Vale"), tmp_path / "vale.toml")
    qtbot.addWidget(window, before_close_func=lambda each: each.document.history.setClean())
    window.resize(1700, 700)
    window.show()
    QApplication.processEvents()
    return Desk(window)


def draw_vale(desk):
    """A double line that ends at Vale, with a crossover and a siding there, and a loop at Mill on the way."""
    desk.use("track", ((0, 0), (30, 0)), ((0, 1), (30, 1)))
    desk.use("track", ((5, 0), (11, -1)), ((11, -1), (13, 0)), ((20, 0), (21, 1)))
    desk.use("signal", *((x, y + ABOVE) for x, y in ((4, 0), (11, 0), (11, -1), (19, 0))))
    desk.use("signal", (25, BELOW), (25, 1 + BELOW), (4, 1 + BELOW))
    desk.use("boundary", (0, 0), (0, 1))
    for name, code, spots in (("Mill", "MIL", ((8, 0), (8, -1))), ("Vale", "VAL", ((28, 0), (28, 1)))):
        desk.use("platform", *spots)
        desk.enter(name=name, code=code)
    desk.use("siding", ((23, 1), (29, 2)))


def test_a_loop_a_siding_and_a_crossover_are_drawn_and_saved_and_a_train_runs_over_them(desk):
    draw_vale(desk)
    assert desk.document.mistakes == []
    desk.press("save")
    layout = load_layout(desk.document.path)
    assert (len(layout.points), len(layout.signals)) == (5, 8)
    assert [[track.platform for track in layout.tracks_at[code]] for code in ("MIL", "VAL")] == [
        [True] * 2,
        [True, True, False],
    ]
    assert read_graph(desk.document.path).links == desk.graph.links
    assert not desk.window.windowTitle().startswith("•")

    desk.document.open(read_graph(desk.document.path), desk.document.path)
    loop, crossover, siding = (desk.link_at(spot) for spot in ((9.5, -1), (20.5, 0.5), (28.5, 2)))
    assert {loop, crossover, siding} <= desk.run("MIL 2", "VAL 3")
    assert "ran from Mill to Vale track 3" in desk.said
    assert {loop, crossover, siding}.isdisjoint(desk.run("B1 0", "VAL 1"))


def test_a_test_train_that_cannot_run_says_why(desk):
    desk.use("terminus_left", (0, 0))
    desk.use("terminus_right", (16, 0))
    desk.press("run_train")
    assert "The test train cannot run" in desk.said and "Station 2" in desk.said


def test_a_mistake_is_marked_as_it_is_made_and_undo_takes_it_back(desk):
    desk.use("terminus_left", (0, 0))
    desk.use("track", ((9, 0), (16, 0)))
    desk.use("terminus_right", (16, 0))
    before = desk.graph
    assert desk.document.mistakes == []
    desk.use("select", (20.7, 1 + BELOW))
    desk.press("delete")
    assert desk.said.endswith("Removed: S6")
    assert desk.window.mistakes.count() > 0
    assert thing_at(desk.graph, (23, 1.27)) in [each.thing for each in desk.document.mistakes]
    desk.press("undo")
    assert desk.graph is before and desk.window.mistakes.count() == 0


def test_lengths_speeds_circuits_and_addresses_are_kept(desk):
    desk.use("track", ((0, 0), (20, 0)))
    desk.enter(length="3000", speed="80", gradient="5")
    desk.use("loop", (3, 0))
    desk.use("circuit", ((0, 0), (2, 0)))
    desk.enter(circuit="AT", address="7")
    desk.use("select", (4.8, ABOVE))
    desk.enter(name="Home", address="41", overlap="fifty")
    assert "“fifty” is not a number from 0 to 2000" in desk.said
    desk.press("save")
    layout = load_layout(desk.document.path)
    addresses = {each.name: layout.addresses[each.id] for each in (*layout.signals.values(), *layout.circuits.values())}
    assert (addresses["AT"], addresses["Home"]) == (7, 41)
    main = [link for link in layout.links.values() if link.max_kmh == 80 and link.gradient == 5]
    assert sum(link.length_m for link in main) == pytest.approx(3000)


@pytest.mark.parametrize(
    ("tool", "stroke", "cause"),
    [
        ("track", ((0.5, 0), (1.5, 0)), "There is track here already"),
        ("track", ((3, 0), (5, -2)), "There are points here already"),
        ("track", ((2, 0), (4, -2)), "cannot stand on points"),
        ("signal", (0, ABOVE), "A signal needs plain track"),
        ("platform", (6, 5), "There is no track here"),
        ("boundary", (6, 0), "Click a buffer stop"),
    ],
)
def test_an_impossible_edit_is_refused_and_changes_nothing(desk, tool, stroke, cause):
    desk.use("loop", (0, 0))
    before = desk.graph
    desk.use(tool, stroke)
    assert cause in desk.said and desk.graph is before


def test_tracks_that_cross_are_a_diamond_until_one_is_made_a_flyover(desk):
    desk.use("track", ((0, 0), (9, 0)), ((0, 1), (9, 1)), ((3, 0), (5, 1)), ((3, 1), (5, 0)))
    assert len(desk.graph.diamonds) == 1
    desk.window.inspector.inputs["flyover"].click()
    assert desk.graph.diamonds == []


def test_unsaved_work_is_not_dropped_unasked(desk, monkeypatch):
    desk.use("loop", (0, 0))
    monkeypatch.setattr(QMessageBox, "exec", lambda _: QMessageBox.StandardButton.Cancel)
    assert not desk.window.close()
    monkeypatch.setattr(QMessageBox, "exec", lambda _: QMessageBox.StandardButton.Save)
    assert desk.window.close() and len(read_graph(desk.document.path).points) == 2


def test_a_railway_of_stations_and_lines_opens_as_one_drawing_and_is_not_written_over():
    harbour = ROOT / "data" / "examples" / "harbour.toml"
    graph, path, _ = open_graph(harbour)
    before, (after, mistakes) = load_layout(harbour), check(graph)
    assert (path, mistakes, len(graph.diamonds)) == (None, [], 1)
    assert (after.signals.keys(), after.points.keys()) == (before.signals.keys(), before.points.keys())
    assert {(each.entrance, each.exit, frozenset(each.points)) for each in after.routes.values()} == {
        (each.entrance, each.exit, frozenset(each.points)) for each in before.routes.values()
    }
    assert sorted(round(each.length_m) for each in after.lines.values()) == sorted(
        round(each.length_m) for each in before.lines.values()
    )
    assert all(after.addresses[key] == before.addresses[key] for key in before.points)


@pytest.mark.parametrize("seed", range(6))
def test_whatever_is_drawn_can_be_saved_and_opened_again(qapp, tmp_path, seed):
    chance, remarks = random.Random(seed), []
    graph = open_graph(ROOT / "data" / "examples" / "moorland.toml")[0] if seed % 2 else blank_graph("Any")
    document = Document(graph, None)
    document.remarked.connect(lambda text, _: remarks.append(str(text)))
    tools = [*list(TOOLS.values())[1:], *[TOOLS["track"]] * 3, STATIONS["loop"]]
    for _ in range(60):
        start, finish = ((chance.randint(0, 80) / 2, chance.randint(0, 3) + chance.uniform(-0.2, 0.2)) for _ in "ab")
        tool, thing = chance.choice(tools), thing_at(document.graph, start)
        if thing and chance.random() < 0.25:
            document.edit(tool.name, lambda graph, thing=thing: equipment.remove(graph, [thing]))
        elif thing and chance.random() < 0.3 and (fields := fields_of(document.graph, [thing])[1]):
            field = chance.choice(fields)
            typed = chance.choice([key for key, _ in field.options] or ["", "2", "40", "x y", "-1"])
            value = not field.value if isinstance(field.value, bool) else typed
            document.edit(field.label, lambda graph, field=field, value=value: field.put(graph, value))
        else:
            document.edit(tool.name, lambda graph, tool=tool, drag=(start, finish): tool.use(graph, *drag))
    assert document.save(tmp_path / "any.toml"), remarks[-1]
    opened = read_graph(tmp_path / "any.toml")
    assert (opened.links, opened.signals) == (document.graph.links, document.graph.signals)
