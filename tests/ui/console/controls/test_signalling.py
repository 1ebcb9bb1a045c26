import pytest

from ars.desk.commands import Acknowledge, SignalAutomatic, VouchClear, VouchDirection
from ars.desk.views import Update
from ctc.model.messages import Indication, IndicationKind, State
from ctc.model.scenario import Trouble
from tests.kit.console import rows_of, settle


def test_points_are_thrown_unless_a_route_locks_them(seat):
    seat.menu("B:P11", "Throw points reverse")
    seat.run()
    assert seat.field(IndicationKind.POINTS, "B:P11") is State.REVERSE
    seat.keys("Ctrl+N")
    seat.run()
    assert seat.field(IndicationKind.POINTS, "B:P11") is State.NORMAL
    seat.click("B:1R", "B:T1", "B:T1", "B:P11")
    seat.keys("Ctrl+Shift+N")
    seat.run()
    assert "locked by route" in seat.refused
    assert "B:1R-T1" in seat.panel.marks.elements
    assert seat.field(IndicationKind.POINTS, "B:P11") is State.NORMAL


def test_follow_needs_a_route_and_is_switched_on_and_off(seat):
    seat.menu("B:1R", "Follow")
    assert "no route is set" in seat.refused
    seat.click("B:1R", "B:T1", "B:T1")
    seat.run()
    seat.menu("B:1R", "Follow")
    seat.run()
    assert seat.field(IndicationKind.FOLLOW, "B:1R") is State.ON
    seat.keys("Ctrl+L")
    seat.run()
    assert seat.field(IndicationKind.FOLLOW, "B:1R") is State.OFF


@pytest.mark.parametrize(
    ("element", "label", "keys", "lamp"),
    [
        ("B", "Shunt permission", "Ctrl+S, S", IndicationKind.SHUNT),
        ("B", "Maintenance area", "Ctrl+S, M", IndicationKind.MAINTENANCE),
        ("B", "Maintenance call", "Ctrl+S, K", IndicationKind.CALL),
        ("B:12R", "Departure permission", "Ctrl+D", IndicationKind.DEPARTURE),
    ],
)
def test_a_permission_is_given_and_withdrawn_but_not_over_a_dead_link(seat, element, label, keys, lamp):
    seat.menu(element, label)
    seat.run()
    assert seat.field(lamp, element) is State.ON
    seat.keys(keys)
    seat.run()
    assert seat.field(lamp, element) is State.OFF
    seat.cause(Trouble.LINK, "B")
    seat.keys(keys)
    assert "link to B is down" in seat.refused
    seat.mend()
    assert seat.field(lamp, element) is State.OFF


def test_a_station_changes_mode_from_anything_that_it_works(seat):
    seat.menu("B:P11", "B", "Mode: Central (C)")
    seat.run()
    assert seat.field(IndicationKind.MODE, "B") is State.CENTRAL
    for keys, mode in (("Ctrl+S, L", State.LOCAL), ("Ctrl+S, U", State.AUTOMATIC)):
        seat.keys(keys)
        seat.run()
        assert seat.field(IndicationKind.MODE, "B") is mode
    seat.keys("Ctrl+S, U")
    assert "nothing to change" in seat.refused


@pytest.mark.parametrize("segment", ["B:T2", "B-C:L1"])
def test_a_block_needs_a_reason_and_lifting_it_needs_confirmation(seat, segment):
    seat.menu(segment, "Block track or line")
    seat.fill("")
    assert "Fill in “Reason”" in seat.window.form.problem.text()
    seat.window.form.inputs[0].setFocus()
    seat.fill("<b>rail</b> & {sleeper}")
    seat.run()
    assert seat.field(IndicationKind.BLOCK, segment) is State.ON
    blocks = seat.screen("blocks").table
    assert rows_of(blocks)[0][1:] == ["Blocked", "<b>rail</b> & {sleeper}", ""]
    seat.keys("Ctrl+Shift+B")
    assert "<b>rail</b> & {sleeper}" in seat.said
    seat.keys("Esc", "Ctrl+Y")
    seat.run()
    assert seat.field(IndicationKind.BLOCK, segment) is State.ON
    seat.click_row(blocks, "Blocked")
    seat.press("lift_row")
    seat.press("confirm")
    seat.run()
    assert seat.field(IndicationKind.BLOCK, segment) is State.OFF
    assert rows_of(blocks) == []
    seat.keys("Ctrl+Shift+B")
    assert "is not blocked" in seat.refused


def test_the_direction_of_a_line_can_be_vouched_for_only_while_it_is_unknown(seat):
    seat.click("B-C:L1")
    seat.keys("Ctrl+Shift+D")
    assert "whose direction is unknown" in seat.said
    seat.door.publish(Update(seat.day.now_s, (Indication(IndicationKind.DIRECTION, "B-C:L1", State.UNKNOWN),)))
    settle()
    seat.menu("B-C:L1", "Vouch for the direction")
    seat.fill("C")
    assert seat.door.sent == [VouchDirection("B-C:L1", forward=True)]
    assert "nothing to change" in seat.refused  # The simulated field itself never loses a direction.


def test_an_occupied_circuit_of_a_station_is_vouched_for_after_a_warning(seat):
    seat.cause(Trouble.TRACK_CIRCUIT, "B:11T")
    seat.menu("B", "Vouch that a circuit is clear")
    seat.fill("B:11T")
    seat.press("confirm")
    assert seat.door.sent[1:] == [VouchClear("B:11T"), VouchClear("B:11T", confirmed=True)]


def test_a_refused_form_stays_open_with_what_was_typed(seat):
    seat.cause(Trouble.LINK, "B")
    seat.menu("B:T2", "Block track or line")
    seat.fill("Broken rail")
    assert "link to B is down" in seat.window.form.problem.text()
    assert seat.window.form.inputs[0].text() == "Broken rail"
    seat.keys("Esc")
    assert seat.window.form is None


def test_a_signal_off_automatic_stays_at_stop_until_it_is_handed_back(seat):
    seat.menu("C:1L", "Automatic control of the signal")
    seat.run(until="8:05")
    assert seat.field(IndicationKind.SIGNAL, "C:1L") is State.STOP
    assert not any(circuit.endswith((":1T", ":2T")) for circuit in seat.day.simulator.whereabouts()["102"])
    assert rows_of(seat.screen("manual").table) == [["Signal 1L at C"]]
    seat.keys("Down", "Tab", "Space")
    assert seat.finish()["102", "C"].arrival_s > 8 * 3600 + 300


def test_a_signal_that_another_desk_has_just_taken_off_automatic_is_refused(seat):
    seat.door.session.send(SignalAutomatic("C:1L", False))
    seat.menu("C:1L", "Automatic control of the signal")
    assert "nothing to change" in seat.refused.lower()
    seat.run(until="8:05")
    assert seat.field(IndicationKind.SIGNAL, "C:1L") is State.STOP


def test_an_alarm_that_another_desk_has_just_acknowledged_is_refused(seat):
    seat.cause(Trouble.POINTS, "C:P11")
    seat.click_row(seat.table("alarms"), "Urgent")
    seat.door.session.send(Acknowledge(0))
    seat.press("acknowledge")
    assert "already acknowledged" in seat.refused


def test_a_shortcut_says_what_it_needs_selected(seat):
    seat.click(seat.door.layout.lines["A-B:L1"].id)
    seat.keys("Ctrl+M")
    assert "Select a home or starting signal first" in seat.said
    assert seat.door.sent == []


def test_the_local_panel_works_a_station_only_in_local_mode(seat):
    seat.menu("B", "Local panel")
    local = seat.window.docks["local"].content
    seat.click_row(local.routes, "1R → B track 2")
    seat.press("local_set")
    assert "not in Local mode" in seat.refused
    seat.keys("Ctrl+S, L")
    seat.run()
    seat.press("local_set")
    seat.run()
    assert seat.is_set("B:1R-T2")
    seat.press("local_cancel")
    seat.run()
    assert not seat.is_set("B:1R-T2")
    seat.click_row(local.points, "21")
    for key, lie in (("local_reverse", State.REVERSE), ("local_normal", State.NORMAL)):
        seat.press(key)
        seat.run()
        assert seat.field(IndicationKind.POINTS, "B:P21") is lie
    seat.click("B:1R", "B:T1", "B:T1")
    assert "is in Local mode" in seat.refused
