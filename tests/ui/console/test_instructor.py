import pytest
from PySide6.QtTest import QTest

from ctc.layout.load import load_layout
from ctc.model.messages import IndicationKind, State
from ctc.model.scenario import Trouble
from tests.kit.console import LEFT, rows_of
from tests.kit.railways import seconds
from ui.cli.shipped import DATA
from ui.console.instructor import TROUBLES
from ui.toolkit.theme import FAINT

HARBOUR = load_layout(DATA / "examples" / "harbour.toml")
# Each trouble that lights a lamp, the screen that reports it, and what that screen then says.
SHOWN = [
    (Trouble.POINTS, IndicationKind.POINTS, State.FAILED, "signalling", "have failed"),
    (Trouble.SIGNAL, IndicationKind.FAULT, State.ON, "signalling", "Signal"),
    (Trouble.TRACK_CIRCUIT, IndicationKind.TRACK, State.OCCUPIED, "signalling", "circuit"),
    (Trouble.STATION, IndicationKind.FAULT, State.ON, "links", "Fault"),
    (Trouble.WIND, IndicationKind.WIND, State.DANGER, "signalling", "over 25 m/s"),
    (Trouble.ELECTRIC_LOCK, IndicationKind.ELECTRIC_LOCK, State.REVERSE, "signalling", "lock"),
    (Trouble.CROSSING, IndicationKind.FAULT, State.ON, "crossings", "Fault"),
    (Trouble.POWER, IndicationKind.POWER, State.OFF, "catenary", "Dead"),
    (Trouble.LINK, IndicationKind.LINK, State.OFF, "links", "Link lost"),
    (Trouble.PROCESSOR, IndicationKind.PROCESSOR, State.OFF, "central", "out of action"),
    (Trouble.BLOCK, IndicationKind.BLOCK, State.ON, "blocks", "Blocked"),
]


def inject(seat, trouble, target=None):
    instructor = seat.screen("instructor")
    seat.pick(instructor.trouble, trouble)
    if target:
        seat.pick(instructor.target, target)
    seat.press("inject")
    return instructor


def test_the_instructor_has_every_trouble_of_the_scenario_format():
    assert set(TROUBLES) == set(Trouble)


def test_each_failure_lights_its_lamp_and_heads_its_screen_until_it_is_repaired(sit):
    seat = sit("7:00", HARBOUR, ())
    for trouble, lamp, state, screen, words in SHOWN:
        instructor = inject(seat, trouble)
        seat.run(100)
        (incident,) = seat.day.simulator.incidents
        assert seat.state.lamp(lamp, incident.target) is state, trouble
        assert words in " ".join(rows_of(seat.table(screen))[0]), trouble
        seat.click_row(instructor.incidents, str(TROUBLES[trouble]))
        seat.press("repair")
        seat.run(100)
        assert seat.state.lamp(lamp, incident.target) not in (state, State.UNKNOWN), trouble
        seat.keys("Shift+F8")


def test_a_station_is_unknown_as_soon_as_its_link_is_lost_and_shows_fail_after_ten_seconds(seat):
    seat.click("B")
    inject(seat, Trouble.LINK)
    seat.run(9)
    assert seat.state.lamp(IndicationKind.LINK, "B") is State.ON
    assert seat.state.lamp(IndicationKind.TRACK, "B:1T") is State.UNKNOWN
    seat.run(2)
    assert seat.state.lamp(IndicationKind.LINK, "B") is State.OFF


def test_a_lost_processor_shows_after_ten_seconds_and_again_after_ninety(seat):
    inject(seat, Trouble.PROCESSOR)
    label = seat.screen("central").processor
    for step_s, words in ((9, "Connected"), (2, "Not answering"), (78, "Not answering"), (2, "Link lost")):
        seat.run(step_s)
        assert words in label.text()


def test_a_train_is_delayed_and_another_does_not_start(seat):
    inject(seat, Trouble.DELAY, "103")
    inject(seat, Trouble.CANCEL, "104")
    made = seat.finish()
    assert made["103", "A"].departure_s >= seconds("8:45")
    assert ("104", "D") not in made


@pytest.mark.parametrize("trouble", [Trouble.STALL, Trouble.SPEED, Trouble.FLICKER, Trouble.LATE, Trouble.LOSE])
def test_a_trouble_is_set_for_later_and_for_a_time(seat, trouble):
    instructor = seat.screen("instructor")
    seat.pick(instructor.trouble, trouble)
    for box, minutes in ((instructor.wait, "30"), (instructor.length, "5")):
        box.setFocus()
        seat.keys("Ctrl+A")
        seat.type(minutes)
    seat.press("inject")
    (incident,) = seat.day.simulator.incidents
    assert (incident.trouble, incident.start_s, incident.end_s) == (trouble, seconds("8:00"), seconds("8:05"))
    assert rows_of(instructor.incidents)[0][0] == "08:00–08:05"


def test_equipment_that_the_railway_lacks_cannot_fail(seat):
    inject(seat, Trouble.WIND)
    assert "nothing here that this can happen to" in seat.said
    seat.press("repair")
    assert "Choose a row first" in seat.said
    assert seat.day.simulator.incidents == ()


def test_a_click_on_a_line_picks_the_circuit_of_that_block_whichever_station_reports_it(seat):
    instructor, panel = seat.screen("instructor"), seat.panel
    seat.pick(instructor.trouble, Trouble.TRACK_CIRCUIT)
    blocks = [block.circuit for block in seat.door.layout.lines["B-C:L1"].blocks]
    assert len(blocks) > 1
    for circuit in blocks:
        spot = panel.mapFromScene(panel.panel.spot(panel.panel.symbols_for(circuit)[0]))
        QTest.mouseClick(panel.viewport(), LEFT, pos=spot)
        assert instructor.target.key == circuit
    seat.press("inject")
    seat.run()
    assert seat.field(IndicationKind.TRACK, blocks[-1]) is State.OCCUPIED
    seat.pick(instructor.trouble, Trouble.BLOCK)
    assert instructor.target.key == "B-C:L1"
    seat.click("B:T2")
    seat.pick(instructor.trouble, Trouble.TRACK_CIRCUIT)
    assert instructor.target.key == "B:2T"


@pytest.mark.parametrize("ticked", [False, True])
def test_a_check_box_has_a_box_and_a_tick_only_when_it_is_ticked(seat, ticked):
    instructor = seat.screen("instructor")
    seat.pick(instructor.trouble, Trouble.CANCEL)
    instructor.silent.setChecked(ticked)
    image = instructor.silent.grab().toImage()
    colours = [image.pixelColor(x, y) for x in range(15) for y in range(image.height())]
    assert sum(colour.name() == FAINT for colour in colours) > 30
    assert any(colour.lightness() > 230 for colour in colours) == ticked
