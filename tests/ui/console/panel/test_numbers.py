"""Where each train's number is drawn."""

from itertools import combinations

import pytest
from PySide6.QtCore import Qt

from ars.desk.views import Progress
from ctc.model.messages import IndicationKind, State
from tests.kit.lamps import tell, train_in
from tests.kit.railways import layout
from ui.console.panel.targets import Detail, Kind, Overview, Target, Wall

LINE = layout("A:2 -12- B:3 =9= h =4= C:2 -5- D:2", "B -5- X:2")
RINGS = layout("A:2 -5- B:2 =B5B= C:2 -A5A- A", "A -2- h -2- B")


def drawn(view, number):
    return [symbol for symbol in view.panel.tile_of if symbol.target == Target(Kind.TRAIN, number)]


@pytest.mark.parametrize("scope", [Wall(), Overview("B"), Detail("B")])
def test_every_train_of_a_queue_has_its_own_number_that_can_be_clicked(qtbot, panel, scope):
    view = panel(LINE, scope, (1000, 700))
    windows = [w for w in LINE.windows.values() if w.segment in ("A-B:L1", "B-C:L1", "B-C:L2", "B:T2")]
    trains = [train_in(w.id, f"{n}{place}", position=place) for n, w in enumerate(windows, 10) for place in (0, 1)]
    trains += [train_in(None, f"9{n}", origin="B", progress=Progress.OFFERED) for n in range(3)]
    tell(view.state, trains=tuple(trains))
    boxes = [view.panel.outline(symbol) for train in trains for symbol in drawn(view, train.number)]
    assert len(boxes) == len(trains)
    assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
    assert all(map(view.sceneRect().contains, boxes))
    picks = []
    view.picked.connect(lambda target: picks.append(target.id))
    for train in trains:
        spot = view.position_of(Target(Kind.TRAIN, train.number))
        qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert picks == [train.number for train in trains]


def test_a_queue_leaves_nothing_behind_when_it_has_gone(panel):
    view = panel(LINE, Wall())
    plain = view.grab().toImage()
    tell(view.state, trains=tuple(train_in("A-B:L1/W1", str(n), position=n) for n in range(3)))
    assert view.grab().toImage() != plain
    tell(view.state, removed=("0", "1", "2"))
    assert view.grab().toImage() == plain


@pytest.mark.parametrize("plan", [LINE, RINGS])
@pytest.mark.parametrize("width", [450, 800, 1600])
def test_a_train_is_drawn_once_and_on_the_row_of_the_signal_ahead_of_it(panel, plan, width):
    view = panel(plan, Wall(), (width, 400))
    scene = view.panel
    for line in plan.lines.values():
        for forward in (True, False):
            blocks = line.blocks_along(forward)
            signals = [block.forward_signal if forward else block.backward_signal for block in blocks[1:]]
            for block, signal in zip(blocks, [*signals, line.exit_signal(forward)], strict=True):
                train = train_in(plan.window_of[block.circuit].id, forward=forward)
                tell(view.state, (IndicationKind.TRACK, block.circuit, State.OCCUPIED), trains=(train,))
                (number,), (post,) = drawn(view, "101"), scene.symbols_for(signal)
                assert scene.tile_of[number].strip == scene.tile_of[post].strip, signal
                if signal == line.exit_signal(forward):
                    assert number.look.plate.heading * (scene.spot(post) - scene.spot(number)).x() > 0
                tell(view.state, (IndicationKind.TRACK, block.circuit, State.CLEAR))
