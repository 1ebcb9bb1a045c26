import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QPainter

from ctc.base.text import say
from tests.kit.railways import railway, train_class
from ui.charts.lines import voltages
from ui.charts.surface import Box
from ui.charts.svg import Svg
from ui.charts.train_graph.axis import usual_axes
from ui.charts.train_graph.inks import SCREEN, class_inks
from ui.charts.train_graph.plot import paint_proposals
from ui.charts.train_graph.scene import Frame, Scene, with_passes
from ui.charts.train_graph.traces import Trace, Visit
from ui.charts.train_graph.whole import TrainGraph
from ui.console.app import application
from ui.toolkit.painting import QtSurface
from ui.toolkit.pdf import pdf_file
from ui.toolkit.theme import TRADITIONAL_FONTS

LINE = railway("A:2 -10- B:2 =30= C:2")
AXIS, INKS = usual_axes(LINE)[0], class_inks(SCREEN, LINE.classes.values())
WHOLE = Box(0, 0, 800, 400)
NON_STOP = with_passes(AXIS, [Visit("C", 0, 100), Visit("A", 2100, 2100)])


def words_in(svg):
    return list(ElementTree.fromstring(svg.element(WHOLE, '"title"')).itertext())


def test_many_classes_of_one_rank_each_have_a_colour_of_their_own():
    classes = [train_class(f"unit{number}", rank=1) for number in range(9)]
    inks = class_inks(SCREEN, classes)
    assert len({inks.colour(each.name) for each in classes}) == 9


def test_a_train_that_is_not_timed_at_a_station_passes_it_at_an_even_speed():
    assert NON_STOP[1] == Visit("B", 1600, 1600, stops=False)


def test_part_of_an_axis_is_measured_from_its_own_top():
    part = AXIS.part(2, 0)
    assert (part.places, part.km, part.line_tracks) == (("C", "B", "A"), (0, 30, 40), (2, 1))


def test_a_number_or_a_class_that_looks_like_markup_stays_text():
    scene = Scene(AXIS, [Trace(1, "<b>&\x00", "</svg>", NON_STOP)])
    TrainGraph(scene, INKS, 0, 3600).draw(svg := Svg(), WHOLE)
    assert {"<b>& ", "</svg>"} <= set(words_in(svg))


def test_a_key_that_is_too_long_for_one_row_takes_another_and_loses_no_class():
    names = [f"Class number {number}" for number in range(12)]
    TrainGraph(Scene(AXIS, [Trace(name, "1", name, NON_STOP) for name in names]), INKS, 0, 3600).draw(
        svg := Svg(), WHOLE
    )
    assert set(names) <= set(words_in(svg))


def test_a_what_if_line_says_whose_it_is_and_what_it_is():
    strokes = Scene(AXIS, [Trace(1, "101", "Local", NON_STOP)]).strokes
    paint_proposals(svg := Svg(), strokes, Frame(WHOLE, 0, 0, 0.2, 9), INKS, say("What if"))
    assert words_in(svg) == ["101 · What if"]


def test_a_voltage_that_was_not_measured_leaves_a_gap():
    voltages(say("AT"), [(0, 15), (10, 15), (20, None), (30, 7), (40, 7)]).draw(svg := Svg(), WHOLE)
    assert svg.element(WHOLE).count('stroke-width="1.6"') == 3, "two runs, and the key's sample"


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler is not installed")
def test_chinese_is_copied_out_of_a_pdf_as_characters_and_not_as_radicals(tmp_path):
    application()
    words = "列車行駛玉里至長濱山線西部人民一日"
    with pdf_file(path := tmp_path / "words.pdf", "Test") as writer, QPainter(writer) as painter:
        QtSurface(painter, TRADITIONAL_FONTS).text(100, 300, words, 200, "#000000")
    copied = subprocess.run(["pdftotext", "-enc", "UTF-8", path, "-"], capture_output=True, check=True).stdout.decode()
    if not any(letter >= "\u2e80" for letter in copied):
        pytest.skip("no Chinese font is installed")
    assert copied.strip() == words
