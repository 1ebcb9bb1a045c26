import re
from pathlib import Path

from tests.kit.console import the_train
from tests.kit.railways import seconds, train
from ui.cli.inputs import read_inputs


def test_with_a_model_the_train_panel_gives_likely_times_at_the_next_stop_and_the_last(sit, qtbot):
    east = read_inputs(Path("east"), model=Path("east")).layout
    named = {place.name: code for code, place in east.railway.places.items()}
    stops = [(named[name], seconds(at)) for name, at in (("Fangliao", "8:00"), ("Jialu", "8:07"), ("Fangshan", "8:18"))]
    booked = train(east.railway, 1, *stops, train_class=east.railway.train_class("*"))
    seat = sit(at="8:03", plan=east, trains=[booked])
    seat.window.desk.selection.select(the_train(1))
    panel = seat.screen("train")
    qtbot.waitUntil(panel.likely.isVisible)
    assert re.fullmatch(
        r"Likely to leave Jialu.* 08:0.*\nLikely to reach Fangshan.* 08:1\d–08:\d\d", panel.likely.text()
    )
