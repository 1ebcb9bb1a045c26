"""Pointing at the panel, with the mouse and with the keyboard."""

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent, QTextDocumentFragment
from PySide6.QtWidgets import QApplication, QToolTip

from ars.desk.views import Progress, Settings
from ctc.model.messages import IndicationKind, State
from tests.kit.lamps import tell, train_in
from tests.kit.railways import layout
from ui.console.panel import cursor
from ui.console.panel.marks import exits_from
from ui.console.panel.targets import Detail, Kind, Overview, Target, Wall

LINE = layout("A:2 -9- B:3 =4= h =4= C:2 -5- D:2 -5- E:2 -5- F:2 -5- G:2", "B -5- X:2")
SIGNAL, TRAIN = Target(Kind.SIGNAL, "B:1R"), Target(Kind.TRAIN, "101")
LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton


def heard(signal):
    news = []
    signal.connect(lambda *values: news.append(values[0] if values else None))
    return news


def in_view(view, target):
    return view.viewport().rect().contains(view.mapFromScene(view.panel.spot(view.panel.symbol_of(target))))


@pytest.mark.parametrize("scope", [Wall(), Overview(), Detail("KIN"), Detail("MIL"), Detail("WES")])
def test_a_click_picks_whatever_is_drawn_there(qtbot, panel, shipped, scope):
    view = panel(shipped("harbour"), scope)
    targets = list(dict.fromkeys(symbol.target for symbol in cursor.stops(view.panel, zoom=2)))
    picks = heard(view.picked)
    for target in targets:
        qtbot.mouseClick(view.viewport(), LEFT, pos=view.position_of(target))
    assert picks == targets
    assert {Kind.PLACE, Kind.SIGNAL, Kind.POINTS, Kind.TRACK, Kind.LINE, Kind.WINDOW} <= {t.kind for t in targets}


@pytest.mark.parametrize("train", [train_in("A-B:L1/W3"), train_in(None, origin="B", progress=Progress.OFFERED)])
def test_a_number_is_picked_as_its_train(qtbot, panel, train):
    view = panel(LINE, Wall())
    tell(view.state, trains=(train,))
    picks = heard(view.picked)
    qtbot.mouseClick(view.viewport(), LEFT, pos=view.position_of(TRAIN))
    assert picks == [TRAIN]


def test_the_other_buttons_open_a_target_or_its_menu(qtbot, panel):
    view = panel(LINE, Overview("B"))
    opened, menus, dismissals = heard(view.activated), heard(view.menu_requested), heard(view.dismissed)
    qtbot.mouseClick(view.viewport(), RIGHT, pos=view.position_of(SIGNAL))
    qtbot.mouseDClick(view.viewport(), LEFT, pos=view.position_of(SIGNAL))
    qtbot.mouseClick(view.viewport(), LEFT, pos=QPoint(2, 2))
    assert (opened, menus, len(dismissals)) == ([SIGNAL], [SIGNAL], 1)


def test_dragging_pans_and_picks_nothing(qtbot, panel):
    view = panel(LINE, Wall(), (500, 200))
    start, picks = view.position_of(SIGNAL), heard(view.picked)
    qtbot.mousePress(view.viewport(), LEFT, pos=start)
    qtbot.mouseMove(view.viewport(), start - QPoint(0, 30))
    qtbot.mouseRelease(view.viewport(), LEFT, pos=start - QPoint(0, 30))
    assert view.target_at(start - QPoint(0, 30)) == SIGNAL
    assert picks == []


@pytest.mark.parametrize("scope", [Wall(), Overview(), Detail("KIN")])
def test_the_arrow_keys_reach_every_target(panel, shipped, scope):
    view = panel(shipped("harbour"), scope, (900, 600))
    stops = cursor.stops(view.panel, view.zoom)
    reached = stops[:1]
    for here in reached:
        for way in ((1, 0), (-1, 0), (0, 1), (0, -1)):
            there = cursor.next_stop(view.panel, here, *way, view.zoom)
            if there and there not in reached:
                reached.append(there)
    assert {symbol.target for symbol in reached} == {symbol.target for symbol in stops}


def test_the_keyboard_picks_opens_and_asks_for_the_menu(qtbot, panel):
    view = panel(LINE, Detail("B"))
    picks, opened, menus = heard(view.picked), heard(view.activated), heard(view.menu_requested)
    moves = heard(view.cursor_moved)
    view.show_element("B:12R")
    qtbot.keyClick(view, Qt.Key.Key_Down)
    qtbot.keyClick(view, Qt.Key.Key_Return)
    qtbot.keyClick(view, Qt.Key.Key_Return, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(view, Qt.Key.Key_Menu)
    assert picks == opened == menus == [Target(Kind.SIGNAL, "B:13R")]
    assert [target.id for target in moves] == ["B:12R", "B:13R"]


def test_the_cursor_reads_on_to_the_last_strip_and_the_view_follows(qtbot, panel):
    view = panel(LINE, Wall(), (600, 200))
    view.show_place("A")
    for _ in range(150):
        qtbot.keyClick(view, Qt.Key.Key_Right)
    assert view.cursor_target.id.startswith("X")
    assert in_view(view, view.cursor_target)


def test_the_cursor_stays_on_a_train_as_it_steps(panel):
    view = panel(LINE, Overview("B"))
    tell(view.state, trains=(train_in("B:T1/W1"),))
    view.show_train("101")
    tell(view.state, trains=(train_in("B-C:L1/W1"), train_in("B:T1/W1", "103")))
    assert view.cursor_target == TRAIN


def test_plus_and_minus_zoom_and_nought_fits_again(qtbot, panel):
    view = panel(LINE, Wall())
    zooms = [view.zoom]
    for key in (Qt.Key.Key_Plus, Qt.Key.Key_0, Qt.Key.Key_Minus):
        qtbot.keyClick(view, key)
        zooms.append(view.zoom)
    assert zooms[1] > zooms[0] == zooms[2] > zooms[3]


def test_page_down_steps_an_overview_along_the_line_and_stops_at_its_end(qtbot, panel):
    view = panel(LINE, Overview("A", stations=4))
    shown = []
    for _ in range(5):
        qtbot.keyClick(view, Qt.Key.Key_PageDown)
        shown.append("".join(code for code in "ABCDEFG" if view.position_of(Target(Kind.PLACE, code))))
    assert shown == ["BCDE", "CDEF", "DEFG", "DEFG", "DEFG"]


@pytest.mark.parametrize("scope", [Wall(), Overview("G", stations=4), Detail("G")])
def test_a_place_or_a_train_elsewhere_is_brought_into_view(panel, scope):
    view = panel(LINE, scope, (600, 250))
    tell(view.state, trains=(train_in("X:T1/W1"),))
    assert view.show_place("h")
    assert in_view(view, Target(Kind.PLACE, "h"))
    assert view.show_train("101")
    assert in_view(view, TRAIN)
    assert not any((view.show_place("nowhere"), view.show_train("999"), view.show_element("nothing")))


def test_what_the_cursor_is_on_stays_in_view_when_the_panel_is_refolded(panel):
    view = panel(LINE, Wall(), (1300, 250))
    view.show_place("F")
    view.resize(500, 200)
    view.hold_flash()
    assert in_view(view, Target(Kind.PLACE, "F"))


def test_marks_show_and_go_again(panel):
    view = panel(LINE, Overview("B"))
    tell(view.state, trains=(train_in("B:T1/W1"),))
    plain = view.grab().toImage()
    for mark, clear in (
        (lambda: view.highlight(["B:P11"]), view.highlight),
        (lambda: view.highlight(["B:1R-T2"]), view.highlight),
        (lambda: view.highlight(trains=["101"]), view.highlight),
        (lambda: view.preview(["B:1R-T2", "B:12R-B1"]), view.preview),
        (lambda: view.mark_entrance("B:1R"), lambda: view.mark_entrance(None)),
    ):
        mark()
        assert view.grab().toImage() != plain
        clear()
        assert view.grab().toImage() == plain


def test_a_home_signal_leads_to_starting_signals_and_those_to_lines():
    assert set(exits_from(LINE, "B:1R")) == {"B:11R", "B:12R", "B:13R"}
    assert set(exits_from(LINE, "B:11R")) == {"B-C:L1", "B-C:L2", "B-X:L1"}


@pytest.mark.parametrize(
    ("target", "words"),
    [
        (Target(Kind.POINTS, "B:P11"), "Points 11 at B\nPoints failed"),
        (SIGNAL, "Signal 1R at B\nState unknown"),
        (Target(Kind.TRACK, "B:T2"), "B track 2\nTrack circuit 2T at B\nTrack clear\nBlocked\n<b>Broken rail</b>"),
        (TRAIN, "101 Express\n4 min late so far\nHeld"),
    ],
)
def test_a_tooltip_names_an_element_and_its_state_in_plain_text(panel, target, words):
    view = panel(LINE, Detail("B"))
    tell(
        view.state,
        (IndicationKind.POINTS, "B:P11", State.FAILED),
        (IndicationKind.SIGNAL, "B:1R", State.UNKNOWN),
        (IndicationKind.BLOCK, "B:T2", State.ON),
        trains=(train_in("B:T1/W1", late_s=250, held=True),),
        settings=Settings(block_reasons=(("B:T2", "<b>Broken rail</b>"),)),
    )
    position = view.position_of(target)
    QApplication.sendEvent(view.viewport(), QHelpEvent(QEvent.Type.ToolTip, position, view.mapToGlobal(position)))
    assert QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText() == words
