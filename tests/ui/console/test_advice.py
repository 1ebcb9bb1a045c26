import json

import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QFileDialog

from ars.day.optimising import Optimiser
from ars.desk import commands as c
from ars.desk.advice import Optimising
from ars.desk.views import Update
from ars.studies import what_if
from ctc.base.text import say
from ctc.model.messages import IndicationKind, State
from ctc.model.scenario import Trouble
from tests.kit.console import rows_of, settle, the_train
from tests.kit.railways import EXPRESS, layout, seconds, train
from ui.console.panel.targets import Kind, Target
from ui.toolkit.wording import set_language

LONG = layout("A:3 -6- B:2 -6- C:2 -6- D:2 -6- E:2 -6- F:2 -6- G:2 -6- H:2 -6- I:3")
# The meet is planned at G, further ahead than the rules look when 1 is delayed.
MEETING = (
    train(LONG.railway, 1, "A 8:00", "B 8:05 8:06", "G 8:26 8:30", "I 8:39"),
    train(LONG.railway, 2, "I 8:21", "A 8:51", train_class=EXPRESS),
)


@pytest.fixture
def advised(sit):
    seat = sit("7:50", LONG, MEETING, policy="optimise")
    seat.day.observers.append(Optimiser(seat.day))
    assert seat.window.advising.strip.isHidden()
    seat.pick(seat.screen("advice").modes.choosers[""], Optimising.ADVICE)
    assert seat.window.advising.strip.message.text() == "No advice"
    seat.height = seat.panel.height()
    seat.cause(Trouble.DELAY, "1", value=540, place="B")
    seat.run(until="8:06")
    while not seat.state.settings.advice:
        assert seat.day.now_s < seconds("8:30")
        seat.run(15)
    return seat


def test_advice_says_who_gains_counts_down_and_does_not_move_the_panel(advised):
    strip, screen = advised.window.advising.strip, advised.screen("advice")
    assert strip.message.text().startswith("Cross 2 and 1 at F, not G: 2 gains")
    assert advised.panel.height() == advised.height
    assert rows_of(screen.effects)[0][0] == "2" and rows_of(screen.effects)[0][1].startswith("Gains")
    for _ in range(2):
        left_s = advised.state.settings.advice[0].deadline_s - int(advised.state.time_s)
        assert rows_of(screen.table)[0][0] == f"{left_s // 60} min {left_s % 60:02} s"
        assert strip.countdown.text()[2:] == f"{rows_of(screen.table)[0][0]} left"
        advised.run(7)
    set_language("zh_TW")
    assert "Gains" not in rows_of(screen.effects)[0][1]


def test_one_key_accepts_advice_which_leaves_the_graph_and_is_put_down_to_the_optimiser(advised):
    advised.keys("Shift+F12")
    view = advised.window.docks["graph"].content.view
    assert {trace.number for trace in view.proposals} == {"1", "2"}
    advised.keys("F12")
    assert "Accepted: cross 2 and 1 at F" in advised.said
    assert not view.proposals
    assert rows_of(advised.table("decisions"))[0][2] == "Optimiser"
    ran = advised.finish()
    assert ran["1", "F"].arrival_s <= ran["2", "F"].departure_s <= ran["1", "F"].departure_s


def test_one_key_dismisses_advice(advised):
    advised.keys("F10")
    assert not advised.state.settings.advice and not advised.state.decisions


def test_a_key_meant_for_advice_that_has_just_gone_does_not_answer_the_next(advised, qtbot):
    offers, settings = advised.window.advising.offers, advised.state.settings
    first, sooner = settings.advice[0], replace(settings.advice[0], id=99, deadline_s=settings.advice[0].deadline_s - 9)
    advised.door.publish(Update(advised.state.time_s, settings=replace(settings, advice=(first, sooner))))
    settle()
    assert offers.current == first
    advised.keys("Ctrl+F12")
    assert offers.current == sooner
    advised.state.apply(Update(advised.state.time_s, settings=settings))
    assert offers.current == first and not offers.accept.isEnabled()
    qtbot.waitUntil(offers.accept.isEnabled, timeout=30_000)


def test_a_desk_is_offered_only_the_advice_of_its_own_places(advised):
    desk = advised.window.desk
    desk.places = frozenset("AB")
    desk.places_changed.emit()
    advised.keys("F12")
    assert advised.window.advising.offers.current is None and advised.state.settings.advice


def test_under_another_policy_the_modes_cannot_be_changed(seat):
    modes = seat.screen("advice").modes
    assert "not started with policy optimise" in modes.note.text() and not modes.choosers[""].isEnabled()


def test_a_hold_is_tried_shown_and_only_then_applied(sit):
    seat = sit("7:52")
    seat.find(102)
    seat.keys("Ctrl+I, H")
    assert seat.window.form.send.text() == "Try"
    seat.fill("C", "08:15")
    screen, view = seat.window.docks["what_if"].content, seat.window.docks["graph"].content.view
    assert screen.heading.text().endswith("What if 102 is held at C until 08:15?")
    assert rows_of(screen.table)[0][0] == "102" and rows_of(screen.table)[0][4].startswith("Loses 1")
    assert "102" in {trace.number for trace in view.proposals}
    assert not seat.door.sent
    seat.run(150)
    assert "trains have moved since" in screen.age.text()
    seat.keys("Ctrl+I, T")
    assert screen.age.text() == "Two hours from 07:54"
    seat.keys("Ctrl+I, A")
    assert seat.door.sent == [c.HoldTrain("102", "C", seconds("8:15"))]
    assert not view.proposals and not rows_of(screen.table)


def test_a_rough_answer_gives_way_to_a_thorough_one_unless_it_has_been_discarded(sit, monkeypatch):
    monkeypatch.setattr(what_if, "MOST_WORK", -1)
    seat, totals = sit("7:52"), []
    screen, trial = seat.screen("what_if"), seat.window.advising.trial
    trial.changed.connect(lambda: totals.append(screen.total.text()))
    seat.find(102)
    seat.keys("Ctrl+I, H")
    seat.fill("C", "08:15")
    assert ["rough figure" in total for total in totals] == [True, False]
    question, prospect = trial.tried
    seat.keys("Ctrl+I, D")
    seat.window.desk.tried.emit(replace(question, thorough=True), prospect)
    assert trial.tried is None


def test_a_block_that_is_discarded_never_reaches_the_field(sit):
    seat = sit("7:52")
    seat.click(Target(Kind.LINE, line := next(key for key in seat.door.layout.lines if key.startswith("A-B"))))
    seat.keys("Ctrl+I, B")
    seat.fill("Broken rail", "08:20")
    assert {"101", "102"} <= {cells[0] for cells in rows_of(seat.window.docks["what_if"].content.table)}
    seat.keys("Ctrl+I, D", "Ctrl+I, A")
    assert not seat.door.sent and seat.field(IndicationKind.BLOCK, line) is not State.ON


def test_a_meet_that_cannot_be_moved_is_refused_in_its_form(sit):
    seat = sit("8:03")
    seat.click(the_train(101))
    seat.keys("Ctrl+I, M")
    seat.fill("102", "C")
    assert "C is not ahead of 102" in seat.window.form.problem.text()
    assert seat.window.advising.trial.tried is None


def test_the_situation_is_exported_from_the_menu(seat, tmp_path, monkeypatch):
    names = [tmp_path / "no folder" / "now.json", tmp_path / "now.json"]
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(names.pop(0)), ""))
    for said in ("cannot be written", "Saved"):
        seat.keys("Alt+D")
        seat.choose("Export the situation as a DISPLIB problem…")
        assert said in seat.said
    assert len(json.loads((tmp_path / "now.json").read_text())["trains"]) == 4


def test_a_desk_that_only_watches_can_try_nothing(sit):
    seat = sit("7:52", read_only=say("read only"))
    seat.find(102)
    seat.keys("Ctrl+I, H")
    assert seat.window.form is None and not seat.window.advising.export.isEnabled()
